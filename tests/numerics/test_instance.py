"""Binding proved statements: a user's own models, the hypotheses, and what is refused."""

import math
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

from senproof import *
from senproof.errors import InputError
from senproof.numerics import Exponential, Fixed, Lognormal, Spare, Weibull, instantiate
from senproof.theorems import report

X, S, t = lifetimes("X"), index_sets("S"), instant("t")
J, L, V = index_set("J"), index_set("L"), lifetime("V")
UNIT = Exponential(1)
GATE = ("Y", "Ys_a", "Ys_d")
NETWORK = {"L1": [30], "L2": [31], "L3": [32], "L4": [33], "L": [5, 6], "X": UNIT}


@cache
def theorem(name):
    return prove(report()[name], witness=False)


def proved(claim, *assume):
    result = prove(Statement("mine", assume, claim), witness=False)
    assert result.verdict == "proved", result
    return result


@cache
def series():
    return derive(nr_and(L, X), t)


def near(value):
    return pytest.approx(value, rel=1e-12, abs=0)


def test_only_what_the_kernel_proved_is_evaluated():
    false = Statement("false", [], eq(rel(V, t), cdf(V, t)))
    vacuous = Statement("vacuous", [le(1, t), le(t, 0)], false.claim)
    forged = SimpleNamespace(verdict="proved", statement=false)
    for result in (false, prove(false), prove(vacuous), forged):
        with pytest.raises(InputError, match="proved"):
            instantiate(result, V=UNIT)


def test_a_right_hand_side_must_be_a_closed_form():
    with pytest.raises(InputError, match="no equation between reals"):
        instantiate(theorem("2.1"), s=[1], X=UNIT)
    gate = rel(r_and(X[0], X[1]), t)
    with pytest.raises(InputError, match="no law of its own"):
        instantiate(proved(eq(gate, gate)), X=UNIT)


def test_a_family_of_sets():
    result = derive(nr_or(J, lambda j: nr_and(S[j], X)), t)
    paths = {0: [0, 1], 4: range(2, 5), 7: {9}}
    rates = np.arange(1, 11) / 10
    curve = instantiate(result, {J: paths.keys(), S: paths, X: Exponential(rates)}).curve(
        [1e-60, 2]
    )
    totals = np.array([0.3, 1.2, 1.0])
    assert curve.unreliability == near([totals.prod() * 1e-180, (1 - np.exp(-2 * totals)).prod()])
    with pytest.raises(InputError, match=r"S\[0\] and S\[1\] share the index 3"):
        instantiate(result, J=[0, 1], S=[[1, 3], [3, 4]], X=UNIT)
    with pytest.raises(InputError, match=r"S\[99\] and S\[199\] share the index 99"):
        instantiate(result, J=range(200), S=lambda j: [j if j < 199 else 99], X=UNIT)
    with pytest.raises(InputError, match=r"S\[2\] has no value"):
        instantiate(result, J=range(3), S=[[1], [2]], X=UNIT)


def test_every_way_to_give_each_switch_its_own_law():
    scales = np.linspace(1, 9, 700)
    laws = [Weibull(2, scale) for scale in scales]
    times = np.linspace(1e-9, 2, 200)
    hazard = (times[:, None] ** 2 / scales[1:] ** 2).sum(axis=1)
    for family in (
        laws,
        dict(enumerate(laws)),
        laws.__getitem__,
        Weibull(2, scales),
        stats.weibull_min(2, scale=scales),
        [stats.weibull_min(2, scale=1), stats.weibull_min(2, scale=scales[1]), *laws[2:]],
    ):
        curve = instantiate(series(), L=range(1, 700), X=family).curve(times)
        assert curve.reliability == near(np.exp(-hazard))
        assert curve.unreliability == near(-np.expm1(-hazard))


def test_a_function_is_asked_once_for_each_switch():
    rates = iter([1, 2, 3])
    instance = instantiate(series(), L=range(3), X=lambda _: Exponential(next(rates)))
    assert [instance.curve(1).reliability[0] for _ in range(2)] == near([math.exp(-6)] * 2)


def test_every_way_to_give_spares_their_laws():
    rates = np.array([9, 1, 2, 3.0])
    spared = np.exp(-rates[1:3]) * (1 + (1 - np.exp(-rates[1:3] / 4)) * 4)
    each = Exponential(rates)
    for laws in (
        {GATE: Spare(each, 0.25)},
        {GATE: [Spare(Exponential(rate), 0.25) for rate in rates]},
        {GATE: Spare(Weibull(1, 1 / rates), [0, 0.25, 0.25])},
        {"Y": each, "Ys_a": each, "Ys_d": lambda i: Exponential(rates[i] / 4)},
    ):
        curve = instantiate(theorem("4.5"), laws, L1=[1, 2], L2=[3], X=each).curve(1)
        assert curve.reliability[0] == near(spared.prod() * np.exp(-3))


def test_a_hypothesis_that_defines_a_lifetime_gives_it_its_law():
    Y, Ya, Yd = map(lifetimes, GATE)
    defined = forall(J, lambda i: eq(X[i], r_wsp(Y[i], Ya[i], Yd[i])))
    result = proved(series().statement.claim, series().statement.assume, defined)
    instance = instantiate(result, {(Y, Ya, Yd): Spare(UNIT, 0), X: UNIT}, L=range(5), J=[1, 3, 8])
    curve = instance.curve(2)
    assert curve.reliability[0] == near(math.exp(-10) * 9)
    assert any("X[i] = R_WSP" in line for line in curve.basis.assumed)


@pytest.mark.parametrize(
    ("changes", "clash"),
    [
        ({"L2": [40, 30]}, "H12 of 4.7 fails: L1 and L2 share the index 30"),
        ({"L3": []}, "L3 is empty"),
        ({"L4": [13]}, "L4 and .* share the index 13"),
        ({"L": range(3, 10**12)}, r"\{0, 1, 3, 4\} and L share the index 3"),
        ({"L": [2]}, "share the index 4"),
        ({"L1": [0]}, r"\{0\} and L1 share the index 0"),
        ({"L1": [7, 7]}, "7 more than once"),
        ({"L1": [-1]}, "natural numbers"),
        ({"L1": [1.5]}, "whole numbers"),
        ({"L1": 6}, "range, list or set"),
        ({"L5": [1]}, "not a variable of the statement"),
        ({"X": 0.1}, "X: 0.1 is no law"),
        ({"X": {30: UNIT}}, "switch 31 has no law"),
        ({"Y": UNIT}, "Y has a law of its own"),
    ],
)
def test_a_clash_is_named(changes, clash):
    with pytest.raises(InputError, match=clash):
        instantiate(theorem("4.7"), {GATE: Spare(UNIT, 0.1), **NETWORK, **changes})


def test_missing_values_are_named():
    with pytest.raises(InputError, match="lifetime Y has no law"):
        instantiate(theorem("4.7"), NETWORK)
    with pytest.raises(InputError, match="set L has no value"):
        instantiate(series(), X=UNIT)
    with pytest.raises(InputError, match="switch 2 has no law"):
        instantiate(series(), L=range(3), X=Exponential([1, 2])).curve(1)
    with pytest.raises(InputError, match="one law"):
        instantiate(theorem("4.7"), NETWORK, Y=[UNIT], Ys_a=UNIT, Ys_d=UNIT)


def test_the_basis_accounts_for_every_hypothesis():
    basis = instantiate(theorem("4.3"), {GATE: Spare(UNIT, 0.1), **NETWORK}).curve(1).basis
    assert basis.proved[0].startswith("Theorem 4.3")
    assert "warm_spare_exponential_dft" in basis.proved[1]
    worn = instantiate(theorem("4.3"), {GATE: Spare(Weibull(2, 1), 0.1), **NETWORK})
    assert len(worn.curve(1).basis.proved) == 1
    assert "The integral of a spare gate" in worn.curve(1).basis.assumed[-1]
    assert basis.computed[0] == "Checked on this instance: H1 to H12, H14."
    assert basis.assumed[0] == "H13: the components that it lists fail independently."
    assert "keeps that age" in basis.assumed[-1]


def test_a_law_that_is_not_proper_gets_a_theorem_that_does_not_need_it():
    instance = instantiate(theorem("2.2"), s=range(3), X=Fixed(0.1))
    assert instance.result.statement.name == "2.2-without-H4"
    assert instance.curve(5).unreliability[0] == near(0.271)
    assert instance.mean_time_to_failure() == math.inf
    assert (instance.time_to(0.8), instance.time_to(0.7)) == (0, math.inf)


def test_hypotheses_on_the_instant_are_checked_at_each_instant():
    instance = instantiate(proved(eq(rel(V, t), 1 - cdf(V, t)), le(t, 10)), V=UNIT)
    assert instance.curve(10).reliability[0] == near(math.exp(-10))
    with pytest.raises(InputError, match=r"H1 .* at time 11"):
        instance.curve([1, 11])


def test_laws_that_contradict_a_hypothesis_are_refused():
    claim, r = eq(rel(X[0], t), rel(X[0], t)), instant("r")
    for fact in (eq(X[0], V), le(V, X[0]), le(1, X[0]), eq(cdf(X[0], t), cdf(V, t))):
        with pytest.raises(InputError, match="H1 of mine fails"):
            instantiate(proved(claim, fact, le(0, cdf(V, t))), X=Exponential(2), V=UNIT).curve(1)
    given = proved(eq(rel(V, t), r), eq(rel(V, t), r))
    assert instantiate(given, V=Fixed(0.25), r=0.75).curve(3).unreliability[0] == 0.25
    with pytest.raises(InputError, match="all but one of r, t"):
        instantiate(given, V=UNIT)


def test_other_instants_and_conditions_on_time():
    both = prob(drbd_event(X[0], t) & dft_event(X[1], 2 * t + 1))
    events = independent(
        indices(0, 1), lambda i: where(eq(i, 0), drbd_event(X[0], t), dft_event(X[1], 2 * t + 1))
    )
    instance = instantiate(proved(eq(both, rel(X[0], t) * cdf(X[1], 2 * t + 1)), events), X=UNIT)
    assert instance.probability(2)[0][0] == near(math.exp(-2) * (1 - math.exp(-5)))
    with pytest.raises(InputError, match="neither the reliability nor the unreliability"):
        instance.curve(2)
    chosen = rel(where(le(t, 1), X[0], X[1]), t)
    instance = instantiate(proved(eq(chosen, chosen)), X=Exponential([1, 2]))
    assert instance.curve([1, 2]).reliability == near(np.exp([-1, -4]))


@pytest.mark.parametrize("law", [UNIT, stats.expon()])
def test_a_form_that_cancels_gets_more_bits(law):
    a, b = rel(X[0], t), rel(X[1], t)
    events = independent(indices(0, 1), lambda i: drbd_event(X[i], t))
    result = proved(eq(rel(r_or(X[0], X[1]), t), a + b - a * b), events)
    curve = instantiate(result, X=law).curve([0, 1e-140, 600])
    assert curve.unreliability == near([0, 1e-280, 1])
    assert curve.reliability == near([1, 1, 2 * math.exp(-600)])
    assert "as many bits" in curve.basis.computed[-1]


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (Exponential(1e-290), 1e290),
        (Exponential(1e300), 1e-300),
        (Lognormal(1, 4), math.exp(9)),
        (Lognormal(3, 1e-4), math.exp(3 + 0.5e-8)),
        (stats.uniform(2, 6), 5),
        (stats.pareto(1.5), 3),
        (stats.pareto(1), math.inf),
        (stats.pareto(0.5), math.inf),
        (Fixed(1), 0),
    ],
)
def test_mean_time_to_failure(law, mean):
    assert instantiate(series(), L=[0], X=law).mean_time_to_failure() == pytest.approx(
        mean, rel=1e-10, abs=0
    )


@pytest.mark.parametrize("times", [-1, [1, math.nan], math.inf, "soon", [[1, 2]]])
def test_bad_times(times):
    with pytest.raises(InputError, match="time"):
        instantiate(series(), L=[0], X=UNIT).curve(times)
