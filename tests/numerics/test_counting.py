"""Formulas with sizes, sums, powers and exp, and the laws of votes and ordering gates."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from senproof import *
from senproof import exp
from senproof.numerics import Exponential, Fixed, Weibull, formula, instantiate
from senproof.numerics.bindings import bind
from senproof.numerics.compiler import compile_formula
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.scope import Scope

X, L, M, t = lifetimes("X"), index_set("L"), index_set("M"), instant("t")
A, B, C = map(lifetime, "ABC")
k, n, r, p = natural("k"), natural("n"), parameter("r"), parameters("p")
TAIL = total(index_range(k, n + 1), lambda j: choose(n, j) * r**j * (1 - r) ** (n - j))


def tails(term, time=1.0, **values):
    scope = Scope(bind(term.free, values), t)
    found = formula.values(compile_formula(term, scope, Lifetimes()), np.array([time]))
    return found.value[0], found.complement[0]


def close(value, digits=12):
    return pytest.approx(value, rel=10.0**-digits, abs=0)


def test_the_binomial_formula_keeps_both_tails():
    law = stats.binom(200, 0.99)
    assert tails(TAIL, k=150, n=200, r=0.99) == (close(law.sf(149)), close(law.cdf(149), 9))
    assert tails(TAIL, k=3, n=2, r=0.5) == (0, 1)


def test_exp_keeps_the_digits_of_a_small_unreliability():
    series = exp(-total(L, p) * t)
    assert tails(series, 2.0, L=[0, 2], p=[1e-30, 5, 2e-30])[1] == close(6e-30)
    assert tails(exp(-r * t) ** card(L), L=range(10**12), r=1e-13)[0] == close(math.exp(-0.1))


@pytest.mark.parametrize("values", [0.25, [0.25] * 4, dict.fromkeys((1, 3), 0.25), lambda i: 0.25])
def test_a_family_of_reals(values):
    assert tails(total(L - M, p), L=range(4), M=[0, 2], p=values) == (0.5, 0.5)


def test_a_sum_over_different_laws():
    bound = total(L & index_range(1, n), lambda i: cdf(X[i], t))
    assert tails(bound, L=range(4), n=3, X=Fixed([0.5, 0.125, 0.25, 0.5]))[0] == 0.375


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"n": 2.5, "p": 1}, "n must be a natural number"),
        ({"n": -1, "p": 1}, "n must be a natural number"),
        ({"p": 1}, "the index n has no value"),
        ({"n": 2}, "the real p has no value"),
        ({"n": 2, "p": [0.5]}, r"p\[1\] has no value"),
        ({"n": 2, "p": ["a", "b"]}, r"p\[0\]"),
    ],
)
def test_a_bad_value_is_named(values, message):
    with pytest.raises(InputError, match=message):
        tails(total(index_range(0, n), p), **values)


@pytest.mark.parametrize("needed", range(6))
def test_a_vote_of_different_parts(needed):
    chances, counts = [0.1, 0.2, 0.3, 1e-20], np.ones(1)
    for q in chances:
        counts = np.convolve(counts, [1 - q, q])
    found = tails(cdf(vote(k, L, X), t), k=needed, L=range(4), X=Fixed(chances))
    assert found == (close(counts[needed:].sum()), close(counts[:needed].sum()))


@pytest.mark.parametrize(
    ("gate", "density"),
    [
        (pand(A, B), lambda y: -math.expm1(-y) * 2 * math.exp(-2 * y)),
        (por(A, B, C), lambda y: math.exp(-y) * math.exp(-2 * y - y * y)),
        (
            pand(A, B, C),
            lambda y: (
                (1 / 3 - math.exp(-2 * y) + 2 / 3 * math.exp(-3 * y)) * 2 * y * math.exp(-y * y)
            ),
        ),
        (
            pand(C, d_and(A, B)),
            lambda y: (
                -math.expm1(-y * y) * (math.exp(-y) + 2 * math.exp(-2 * y) - 3 * math.exp(-3 * y))
            ),
        ),
    ],
)
def test_an_ordering_gate_has_its_integral(gate, density):
    laws = {A: Exponential(1), B: Exponential(2), C: Weibull(2, 1)}
    values = {life: law for life, law in laws.items() if life.data in gate.free}
    curve = instantiate(derive(gate, t), values).curve([0, 1.5])
    assert list(curve.unreliability) == [0, close(integrate.quad(density, 0, 1.5)[0], 8)]
    assert any("fail independently" in line for line in curve.basis.assumed)


def test_a_gate_over_a_set_below_a_pand():
    one = tails(cdf(pand(n_or(L, X), B), t), L=range(3), X=Exponential(1), B=Exponential(2))
    assert one == close(tails(cdf(pand(A, B), t), A=Exponential(3), B=Exponential(2)), 8)


@pytest.mark.parametrize(
    "gate", [pand(X[0], d_or(X[1], X[0])), vote(1, indices(0, 1), lambda _: X[0])]
)
def test_a_gate_that_uses_a_part_twice_has_no_law(gate):
    with pytest.raises(InputError, match=r"uses X\[0\] twice"):
        tails(cdf(gate, t), X=Exponential(1))


def test_a_pand_of_parts_that_can_tie_is_refused():
    with pytest.raises(InputError, match="continuous"):
        tails(cdf(pand(A, B), t), A=Fixed(0.5), B=Fixed(0.5))


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (d_or(A, vote(k, L, X)), 0.5 + 0.5 * stats.binom(5, 0.1).sf(1)),
        (vote(k, L, lambda i: fdep(A, X[i])), 0.5 + 0.5 * stats.binom(5, 0.1).sf(1)),
        (
            r_or(A, vote(k, L, lambda i: r_or(X[2 * i], X[2 * i + 1]))),
            stats.binom(5, 0.01).sf(1) / 2,
        ),
    ],
)
def test_a_derived_vote(model, expected):
    instance = instantiate(derive(model, t), k=2, L=range(1, 6), A=Fixed(0.5), X=Fixed(0.1))
    curve = instance.curve(1)
    assert curve.unreliability[0] == close(expected)
    assert "The inputs of a vote fail independently." in curve.basis.assumed


def test_the_proved_binomial_formula_with_exponential_parts():
    def up(i):
        return drbd_event(X[i], t)

    works = exp(-r * t)
    tail = total(index_range(k, n + 1), lambda j: choose(n, j) * works**j * (1 - works) ** (n - j))
    same = forall(L, lambda i: eq(prob(up(i)), works))
    assume = [finite(L), eq(card(L), n), independent(L, up), same]
    result = prove(Statement("k_of_n", assume, eq(prob(at_least_of(k, L, up)), tail)))
    curve = instantiate(result, L=range(4), n=4, k=3, r=0.5, X=Exponential(0.5)).curve(2)
    assert curve.reliability[0] == close(stats.binom(4, math.exp(-1)).sf(2))
    with pytest.raises(InputError, match="H2 of k_of_n fails"):
        instantiate(result, L=range(4), n=5, k=3, r=0.5)
    with pytest.raises(InputError, match="H4 of k_of_n fails"):
        instantiate(result, L=range(4), n=4, k=3, r=0.5, X=Exponential(1)).curve(2)
