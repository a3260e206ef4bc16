"""Statements about laws: near misses are refuted, with their cause, and true ones get a witness."""

import json

import pytest

from senproof import *
from senproof import exp
from senproof.finite_models import FiniteModel, evaluate, find_counterexample, find_witness
from senproof.finite_models.budget import Undecided, Undefined
from senproof.finite_models.model import Cell, Continuous, Random

A, B, C, Y, Z, Xd = map(lifetime, ["A", "B", "C", "Y", "Z", "Xd"])
X, L, rates = lifetimes("X"), index_set("L"), parameters("rate")
s, t, a, b, d, r = map(parameter, "stabdr")
k, n = natural("k"), natural("n")

APART = independent_lifetimes(A, B)
LAWS = [exponential(A, a), exponential(B, b)]
PAND = eq(cdf(pand(A, B), t), a / (a + b) - exp(-b * t) + b / (a + b) * exp(-(a + b) * t))
COLD = eq(rel(wsp(A, A + B, NEVER), t), (b * exp(-a * t) - a * exp(-b * t)) / (b - a))
WARM = [independent_lifetimes(Y, Z, Xd), exponential(Y, a), exponential(Z, b), exponential(Xd, d)]
WARM_LAW = exp(-a * t) + a / (a + d - b) * (exp(-b * t) - exp(-(a + d) * t))
AT_T = [eq(rel(A, t), exp(-a * t)), eq(rel(B, t), exp(-b * t)), lt(0, a), lt(0, b), le(0, t)]
PAND_INTEGRAL = eq(cdf(pand(A, B), t), integral(B, t, lambda y: cdf(A, y)))
HALF = eq(2 * cdf(pand(A, B), t), cdf(d_and(A, B), t))
SERIES = eq(rel(nr_and(L, X), t), exp(-total(L, rates) * t))
MEMORYLESS = eq(rel(A, s + t), rel(A, s) * rel(A, t))


def weibull(part, coefficient, shape):
    return always(lambda u: eq(rel(part, u), exp(-coefficient * u**shape)))


def read_back(found):
    return FiniteModel.from_json(json.loads(json.dumps(found.to_json(), allow_nan=False)))


# The hypotheses, the claim, and words that the counterexample has.
FALSE = {
    "a wrong coefficient": (
        [APART, LAWS, le(0, t)],
        eq(cdf(por(A, B), t), b * (1 - exp(-(a + b) * t)) / (a + b)),
        "B is exponential with rate 2",
    ),
    "no independence": ([LAWS, lt(0, a + b), le(0, t)], PAND, "B = 1/2·A at every outcome"),
    "no independence, any laws": ([le(0, B)], PAND_INTEGRAL, "(A, B) is"),
    "no independence in a family": (
        [finite(L), forall(L, lambda i: exponential(X[i], rates[i])), le(0, t)],
        SERIES,
        "at every outcome",
    ),
    "pairwise only": (
        [APART, independent_lifetimes(A, C), independent_lifetimes(B, C)],
        independent_lifetimes(A, B, C),
        "∩ DFT_event(",
    ),
    "a shared input": (
        [independent_lifetimes(A, B, C)],
        independent_lifetimes(pand(A, B), d_or(B, C)),
        "∩ DFT_event(",
    ),
    "independent at one instant": (
        [independent_events(dft_event(A, t), dft_event(B, t))],
        APART,
        "∩ DFT_event(",
    ),
    "a negative instant": ([APART, LAWS, lt(0, a + b)], PAND, "t = −1"),
    "a negative lifetime": ([APART], PAND_INTEGRAL, "−1"),
    "a negative lifetime in a sum": ([], le(A, A + B), "B = −"),
    "negative on a null set": ([exponential(A, a)], le(0, A), "but −1 with probability 0"),
    "ties": ([APART, same_law(A, B)], HALF, "each of A, B is"),
    "different laws": ([APART, continuous(A), continuous(B)], HALF, "exponential"),
    "a tie under an integral": (
        [APART, le(0, A)],
        eq(cdf(por(A, B), t), integral(A, t, lambda y: rel(B, y))),
        "the left side is",
    ),
    "equal rates": ([APART, LAWS, le(0, t)], COLD, "the cause is a quotient by 0"),
    "rates that cancel": (
        [WARM, lt(0, a), lt(0, b), lt(0, d), le(0, t), lt(7 * d, a)],
        eq(rel(wsp(Y, Y + Z, Xd), t), WARM_LAW),
        "the cause is a quotient by 0",
    ),
    "x / x": ([], eq(a / a, 1), "a = 0"),
    "x / 0 is not 0": ([], eq(a / 0, 0), "with 1 for it"),
    "a plain fault comes before a quotient by 0": ([], eq(a / b, a), "the left side is 1/2"),
    "a mean life that diverges": (
        [exponential(A, a)],
        eq(a * mean_life(A), 1),
        "the cause is a mean life that diverges",
    ),
    "a PAND may never fail": (
        [APART, LAWS, lt(0, a), lt(0, b)],
        eq(mean_life(pand(A, B)), 1 / a + 1 / b),
        "the cause is a mean life that diverges",
    ),
    "a wrong mean life": (
        [APART, LAWS, lt(0, a), lt(0, b)],
        eq(mean_life(r_or(A, B)), 1 / a + 1 / b),
        "the left side is 7/6, the right side 3/2",
    ),
    "a wrong race": (
        [APART, LAWS, lt(0, a)],
        eq(prob(fails(before(A, B))), b / (a + b)),
        "the left side is 1/3, the right side 2/3",
    ),
    "a maximum is not exponential": ([APART, LAWS], exponential(d_and(A, B), a + b), ", 1)"),
    "Weibull has a memory": ([weibull(A, a, k), le(0, s), le(0, t)], MEMORYLESS, "Weibull"),
    "only early": (
        [exponential(A, 1)],
        always(lambda u: le(1, u) | le(1000 * cdf(A, u), 1)),
        "is false",
    ),
    "only between two samples": (
        [],
        always(lambda u: le(u, 1234) | le(1235, u)),
        "2469/2",
    ),
    "a conditional probability": (
        [APART, LAWS, lt(0, a), lt(0, b), lt(0, t)],
        eq(cdf(pand(A, B), t) / cdf(d_and(A, B), t), a / (a + b)),
        "they differ by",
    ),
    "gates differ": ([APART, LAWS], eq(pand(A, B), d_and(A, B)), "probability 2/3"),
    "a gate by name": (
        [APART, LAWS, eq(C, d_or(A, B))],
        exponential(C, a),
        "C: as the hypotheses define",
    ),
    "every lifetime fails": ([], eq(prob(fails(A)), 1), "+∞"),
    "a size": ([], eq(card(index_range(0, n * 2 ** (n - 1))), n * n), "n = 3"),
    "a law at one instant": ([APART, AT_T], PAND, "write exponential(X, rate)"),
    "events at one instant": (
        [independent_events(dft_event(A, t), dft_event(B, t)), AT_T],
        eq((a + b) * cdf(por(A, B), t), a * (1 - exp(-(a + b) * t))),
        "and independent_lifetimes",
    ),
}


@pytest.mark.parametrize("name", FALSE)
def test_a_near_miss_is_refuted(name):
    assume, claim, words = FALSE[name]
    statement = Statement("false", assume, claim)
    found = find_counterexample(statement)
    assert words in "\n".join(found.lines()) and found.reason in str(found)
    model = read_back(found)
    assert evaluate(claim, model) is False
    bare = FiniteModel(model.factors, model.values)
    assert all(evaluate(fact, bare) is True for fact in statement.assume)
    assert bool(model.undefined) == ("the cause is" in found.reason)
    if model.undefined:
        with pytest.raises(Undefined):
            evaluate(claim, bare)


@pytest.mark.parametrize("assume", [[APART, AT_T[1:], le(0, A)], [AT_T]])
def test_one_instant_is_not_blamed_for_another_fault(assume):
    assert find_counterexample(Statement("false", assume, PAND)).note == ""


TRUE = {
    "PAND": ([APART, LAWS, lt(0, a + b), le(0, t)], PAND),
    "an integral": ([APART, le(0, B)], PAND_INTEGRAL),
    "identical inputs": ([APART, same_law(A, B), continuous(A)], HALF),
    "a cold spare": ([APART, LAWS, ~eq(a, b), le(0, t)], COLD),
    "a warm spare": ([WARM, ~eq(a + d, b), le(0, t)], eq(rel(wsp(Y, Y + Z, Xd), t), WARM_LAW)),
    "a guarded quotient": ([], eq(a, 0) | eq(a / a, 1)),
    "a quotient in a hypothesis": ([eq(a / b, 0)], eq(a * b, 0)),
    "Weibull": ([APART, weibull(A, a, 3), weibull(B, b, 3)], weibull(r_and(A, B), a + b, 3)),
    "a family": (
        [independent(L, X), forall(L, lambda i: exponential(X[i], rates[i])), le(0, t)],
        SERIES,
    ),
    "stochastic order": (
        [LAWS, always(lambda u: le(rel(A, u), rel(B, u))), ~eq(a, b), distinct(A, B), proper(A)],
        lt(b, a),
    ),
    "named values": (
        [exponential(A, a), eq(rel(A, t), r), eq(mean_life(A), d), le(0, t)],
        eq(r, exp(-t / d)),
    ),
    "a network of 16 inputs": (
        [
            eq(card(L), n * 2 ** (n - 1)),
            le(4, n),
            independent(L, X),
            forall(L, lambda i: exponential(X[i], a)),
            le(0, t),
        ],
        eq(rel(nr_and(L, X), t), exp(-a * t) ** (n * 2 ** (n - 1))),
    ),
}


@pytest.mark.parametrize("name", TRUE)
def test_a_true_statement_has_a_witness_and_no_counterexample(name):
    statement = Statement("true", *TRUE[name])
    model = read_back(find_witness(statement))
    assert all(evaluate(fact, model) is True for fact in (*statement.assume, statement.claim))
    assert find_counterexample(statement, brief=name != "a guarded quotient") is None


@pytest.mark.parametrize(
    "assume",
    [
        [exponential(A, 1), exponential(A, 2)],
        [exponential(A, 1), independent_lifetimes(A, A)],
        [exponential(A, 1), le(A, 1000)],
        [always(lambda u: le(u, 10**6))],
        [eq(a / 0, 0)],
    ],
)
def test_what_holds_only_at_samples_or_by_a_stand_in_is_no_witness(assume):
    assert find_witness(Statement("none", assume, eq(a, a))) is None


def model(**values):
    cells = {Cell(lifetime(name).data): value for name, value in values.items()}
    return FiniteModel(((Fraction(1, 3), Fraction(2, 3)),), cells)


def test_atoms_and_densities_in_one_lifetime():
    mixed = model(A=Random(0, (Fraction(1), Continuous(0, Fraction(1), start=Fraction(-1)))))
    for claim in [
        eq(integral(A, 1, lambda y: y), Fraction(1, 3) + 2 * (exp(-1) - 2 * exp(-2)) / 3),
        eq(integral(A, 0, lambda y: 1) + integral(A, -1, lambda y: 1), 0),
        eq(mean_life(A), (1 + 2 * exp(-1)) / 3),
        ~continuous(A) & ~le(0, A) & ~independent_lifetimes(A, A),
        always(lambda u: le(rel(A, u), 1 / (1 + u))),
    ]:
        assert evaluate(claim, mixed) is True, claim


def test_what_is_beyond_exact_arithmetic_has_no_value():
    parts = model(A=Continuous(0, Fraction(1), 2), B=Continuous(1, Fraction(1)))
    for term in [mean_life(A), cdf(A + B, 1), always(lambda u: le(0, (u * u - 2) ** 2))]:
        with pytest.raises(Undecided):
            evaluate(term, parts)


@pytest.mark.parametrize(
    "value",
    [
        {"source": 0, "rate": "0", "shape": 1, "start": "0"},
        {"source": 0, "rate": "1", "shape": 0, "start": "0"},
        {"source": "0", "rate": "1", "shape": 1, "start": "0"},
        {"source": 0, "rate": "1"},
    ],
)
def test_a_malformed_law_is_refused(value):
    rows = [{"name": "A", "sort": "lifetime", "value": value}]
    with pytest.raises(ValueError, match=r"needs a|no value"):
        FiniteModel.from_json({"factors": [], "tables": [], "values": rows})
