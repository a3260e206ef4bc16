"""The average against closed forms."""

from itertools import pairwise
from math import exp, expm1, gamma

import mpmath
import numpy as np
import pytest
from pytest import approx

from senproof.errors import InputError
from senproof.trees.analysis.timeline import Timeline

from .models import (
    BOTH,
    COMMON,
    COMPLETE,
    ONLY_A,
    RACE,
    TIME,
    ageing,
    model,
    one,
    proof_test,
    repaired,
    solved,
    tag,
)  # fmt: skip


def pair_mean(x):
    """Of (1 − exp(−s))² over [0, x]."""
    with mpmath.workdps(60):
        x = mpmath.mpf(x)
        return float(1 + (2 * mpmath.expm1(-x) - mpmath.expm1(-2 * x) / 2) / x)


@pytest.mark.parametrize(("rate", "period"), [(2e-6, 8760), (2e-6, 24), (1e-12, 24), (0.5, 24)])
def test_ten_years_of_tests_lose_no_digit(rate, period, monkeypatch):
    law, counts, tails = proof_test(rate, period, period), [], Timeline.tails
    monkeypatch.setattr(Timeline, "tails", lambda x, t: counts.append(len(t)) or tails(x, t))
    found = solved(model(BOTH, A=law, B=law)).average([87600, period])
    assert found == approx([pair_mean(rate * period)] * 2, rel=1e-12, abs=0)
    assert rate > 0.1 or sum(counts) == 25 * 87600 / period


def test_a_sawtooth_that_is_written_out_is_found():
    age = tag("sub", TIME, tag("mul", 24, tag("floor", tag("div", TIME, 24))))
    law = tag("sub", 1, tag("exp", tag("mul", -1e-12, age)))
    assert solved(model(BOTH, A=law, B=law)).average(8760) == approx(pair_mean(24e-12), 1e-11, 0)


def test_a_narrow_pulse_is_found():
    down = tag("ite", tag("lt", tag("abs", tag("sub", TIME, 500)), 1e-3), 1, 0)
    assert one(down).average(9000) == approx(2e-3 / 9000, rel=1e-9, abs=0)
    assert one(tag("ite", tag("lt", tag("mod", TIME, 100), 1), 1, 0)).average(1000) == approx(0.01)


@pytest.mark.parametrize(
    "text",
    [
        model(BOTH, A=proof_test(1e-3, 50, 20), B=proof_test(2e-3, 0.1, 50, 24)),
        model(ONLY_A, A=proof_test(*COMPLETE), B=repaired(0.01, 0.1, 0.3)),
        model("{A}", A=proof_test(*COMPLETE[:7], 0, *COMPLETE[8:])),
        model(BOTH, COMMON.format(proof_test(1e-3, 50, 20))),
        model("{A}", A=tag("periodic-test", 1e-3, 50, 30, tag("add", TIME, 10))),
    ],
    ids=["staggered", "negated", "unavailable", "common cause", "shifted"],
)
def test_against_the_exact_curve(text):
    analysis, (nodes, weights) = solved(text), np.polynomial.legendre.leggauss(14)
    area = sum(
        weights @ analysis.curve((a + b + (b - a) * nodes) / 2).unreliability * (b - a) / 2
        for a, b in pairwise([0, 20, 24, 70, 74, 120, 124, 130])
    )
    assert analysis.average(130) == approx(area / 130, rel=1e-11, abs=0)


def test_other_laws():
    assert one(ageing(2)).average([0, 1, 1e9]) == approx([0, 1 + expm1(-2) / 2, 1 - 5e-10], 1e-12)
    assert one(repaired(1, 3, 1)).average([0, 2]) == approx([1, 0.25 - 0.75 * expm1(-8) / 8], 1e-12)
    root = solved("toplevel A; A rate=1 shape=0.5;")
    assert root.average(1) == approx(4 / exp(1) - 1, rel=1e-12)
    cold = solved("toplevel T; T csp A B; A lambda=1; B lambda=1 dorm=0;")
    assert cold.average(2) == approx(2 * exp(-2), rel=1e-10)


def test_a_narrow_hump_under_a_negation():
    worn = {name: tag("Weibull", 1000, 500, 0, TIME) for name in "AB"}
    area = 1000 * gamma(1.002) * (1 - 2**-0.002)
    assert solved(model(ONLY_A, **worn)).average(1e9) == approx(area / 1e9, rel=1e-9, abs=0)


def test_a_range_has_two_averages():
    analysis = solved(RACE)
    assert analysis.average(1e7, least=True) == approx(1 / 3, rel=1e-6)
    assert analysis.average(1e7) == approx(2 / 3, rel=1e-6)


def test_refusals():
    with pytest.raises(InputError, match="more than 1,000,000 tests"):
        one(proof_test(1e-6, 1, 1)).average(1e12)
    with pytest.raises(InputError, match="must be between 0 and 1"):
        one(tag("mul", 0.01, TIME)).average(200)
    with pytest.raises(InputError, match="too many steps"):
        one(tag("pow", tag("sin", tag("mul", TIME, 1e6)), 2)).average(1)
