"""Formulas with integrals, quotients and sums of lifetimes, against their closed forms."""

import math
import runpy
from pathlib import Path

import numpy as np
import pytest

from senproof import *
from senproof import exp
from senproof.laws import Exponential, Fixed, Weibull
from senproof.numerics import instantiate
from senproof.numerics.bindings import bind
from senproof.numerics.compiler import compile_formula
from senproof.numerics.formula import values
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.scope import Scope

LAWS = runpy.run_path(str(Path(__file__).parents[1] / "prover" / "law_statements.py"))["TRUE_LAWS"]

A, B, C, X, t, n = *map(lifetime, "ABC"), lifetimes("X"), instant("t"), natural("n")
TIMES = np.array([0, 1e-3, 1, 40])


def proved(name):
    return prove(LAWS[name], witness=False)


def value(formula, time=1.0, **given):
    scope = Scope(bind(formula.free, given), t)
    return values(compile_formula(formula, scope, Lifetimes()), np.array([time])).value[0]


def test_the_pand_integral_has_the_value_of_its_closed_form():
    integral = instantiate(proved("pand_integral"), A=Exponential(1), B=Exponential(2))
    closed = instantiate(proved("exponential_pand"), a=1, b=2).curve(TIMES)
    assert closed.unreliability[-1] == pytest.approx(1 / 3)
    assert integral.curve(TIMES).unreliability == pytest.approx(closed.unreliability, rel=1e-8)
    assert "quadrature" in repr(integral.curve(1).basis)
    with pytest.raises(InputError, match="no interval can be guaranteed"):
        integral.interval(1, 5)


def test_a_warm_spare():
    laws = {"Y": Exponential(1), "Z": Exponential(1), "Xd": Exponential(0.5)}
    found = instantiate(proved("warm_spare_integral"), laws).curve(1).reliability[0]
    assert found == pytest.approx(math.exp(-1) * (1 + (1 - math.exp(-0.5)) / 0.5), rel=1e-9)
    gate = rel(wsp(A, A + B, C), t)
    assert value(gate, A=laws["Y"], B=laws["Z"], C=laws["Xd"]) == pytest.approx(found, rel=1e-9)


def test_a_law_that_contradicts_its_hypothesis_is_an_error():
    theorem = proved("exponential_pand")
    assert "H3: ∀s ≥ 0" in repr(instantiate(theorem, a=1, b=2, A=Exponential(1)).curve(1).basis)
    with pytest.raises(InputError, match="hypothesis H3"):
        instantiate(theorem, a=1, b=2, A=Exponential(3)).curve(1)


def test_a_race_and_a_mean_life():
    assert instantiate(proved("race_of_two"), a=1, b=3).probability()[0] == [0.25]
    mean = proved("mean_life_of_two_stages")
    assert instantiate(mean, a=Fraction(1, 4)).mean_time_to_failure() == 8
    with pytest.raises(InputError, match="give a value to a"):
        instantiate(mean)


def test_values_of_formulas():
    alike = dict.fromkeys("ABC", Weibull(shape=0.5, scale=1))
    three = integral(C, t, lambda z: integral(B, z, lambda y: cdf(A, y)))
    assert value(three, **alike) == pytest.approx((1 - math.exp(-1)) ** 3 / 6, rel=1e-7)
    assert value(integral(A, t, lambda y: -5 * y), 1e3, A=Exponential(2)) == pytest.approx(-2.5)
    assert value(integral(A, t, lambda y: 3 + y), A=Fixed(0.25)) == pytest.approx(0.75)
    each = total(indices(0, 1), lambda i: integral(X[i], t, lambda y: i + 1))
    assert value(each, 99, X=[Exponential(1), Exponential(2)]) == pytest.approx(3)
    assert value(rel(A + B, t), A=Exponential(1), B=Exponential(1)) == pytest.approx(2 / math.e)
    assert value(card(index_range(0, n * 2 ** (n - 1))) / exp(t), n=3) == pytest.approx(12 / math.e)


@pytest.mark.parametrize("formula", [1 / (t - 1), t / (n - 3), 1 / (1 - exp(t - 1))])
def test_a_quotient_by_0_has_no_value(formula):
    with pytest.raises(InputError, match="divides by"):
        value(formula + n, n=3)
