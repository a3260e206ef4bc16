"""PAND and POR gates."""

from senproof import (
    Statement,
    cdf,
    continuous,
    eq,
    exponential,
    independent_lifetimes,
    integral,
    le,
    lt,
    pand,
    por,
    rel,
)

from .notation import A, B, a, b, lasts, t

NESTED = "An input may be a gate over parts of its own. A longer gate nests from the left."
EXPONENTIAL = [
    independent_lifetimes(A, B),
    exponential(A, a),
    exponential(B, b),
    lt(0, a + b),
    le(0, t),
]

pand_law = Statement(
    "pand_law",
    title="The law of a PAND gate, for any laws of its inputs",
    assume=[independent_lifetimes(A, B), le(0, B)],
    claim=eq(cdf(pand(A, B), t), integral(B, t, lambda y: cdf(A, y))),
    notes=[NESTED],
)

por_law = Statement(
    "por_law",
    title="The law of a POR gate, for any laws of its inputs",
    assume=[independent_lifetimes(A, B), le(0, A), continuous(B)],
    claim=eq(cdf(por(A, B), t), integral(A, t, lambda y: rel(B, y))),
    notes=[NESTED],
)

pand_exponential = Statement(
    "pand_exponential",
    title="The law of a PAND gate whose inputs fail at the rates a and b",
    assume=EXPONENTIAL,
    claim=eq(cdf(pand(A, B), t), a / (a + b) - lasts(b) + b / (a + b) * lasts(a + b)),
)

por_exponential = Statement(
    "por_exponential",
    title="The law of a POR gate whose inputs fail at the rates a and b",
    assume=EXPONENTIAL,
    claim=eq(cdf(por(A, B), t), a / (a + b) * (1 - lasts(a + b))),
)
