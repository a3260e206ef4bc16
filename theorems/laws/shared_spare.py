"""A spare that two gates share."""

from senproof import (
    Statement,
    cdf,
    continuous,
    d_and,
    d_or,
    eq,
    exponential,
    independent_lifetimes,
    integral,
    le,
    lifetime,
    parameter,
    rel,
    where,
    wsp,
)
from senproof.terms import Term

from .notation import Xd, Z, b, d, lasts, t

Y1, Y2 = lifetime("Y1"), lifetime("Y2")
a1, a2 = parameter("a1"), parameter("a2")

FIRST, SECOND = wsp(Y1, Y1 + Z, d_or(Xd, Y2)), wsp(Y2, Y2 + Z, d_or(Xd, Y1))
INDEPENDENT = independent_lifetimes(Y1, Y2, Z, Xd)
EXPONENTIAL = [exponential(Y1, a1), exponential(Y2, a2), exponential(Z, b), exponential(Xd, d)]

SHARING = (
    "The main parts fail at Y1 and Y2. The spare serves the first of them for Z, unless it has "
    "failed while waiting, at Xd. So a gate loses the spare at Xd, or when the other takes it."
)


def spare_is_gone(y: Term) -> Term:
    """The probability that a spare which is called on at y has failed by t."""
    return cdf(Xd, y) + rel(Xd, y) * cdf(Z, t - y)


one_gate = Statement(
    "shared_spare_law",
    title="The law of one of two gates that share a spare, for any laws of the parts",
    assume=[INDEPENDENT, le(0, Y1), le(0, Z)],
    claim=eq(cdf(FIRST, t), integral(Y1, t, lambda y: cdf(Y2, y) + rel(Y2, y) * spare_is_gone(y))),
    notes=[SHARING],
)


def both_fail(earlier: Term, later: Term) -> Term:
    return integral(earlier, t, lambda y: (cdf(later, t) - cdf(later, y)) * spare_is_gone(y))


both_gates = Statement(
    "shared_spare_both_fail",
    title="The probability that two gates which share a spare have both failed, for any laws",
    assume=[INDEPENDENT, le(0, Y1), le(0, Y2), le(0, Z), continuous(Y1)],
    claim=eq(cdf(d_and(FIRST, SECOND), t), both_fail(Y1, Y2) + both_fail(Y2, Y1)),
    notes=[SHARING],
)

ANY = a1 + a2 + d  # the rate of the first failure

one_gate_exponential = Statement(
    "shared_spare_exponential",
    title="The reliability of one of two gates that share a spare, for exponential parts",
    assume=[INDEPENDENT, EXPONENTIAL, le(0, t)],
    claim=eq(
        rel(FIRST, t),
        lasts(a1) + where(eq(ANY, b), a1 * t * lasts(b), a1 * (lasts(b) - lasts(ANY)) / (ANY - b)),
    ),
    notes=[SHARING],
)
