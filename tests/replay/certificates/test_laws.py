"""Each law against its definition, computed with 400 digits."""

import math
from itertools import product

import mpmath
import pytest

from senproof.replay.certificates.laws import law_curve
from senproof.replay.proofs.terms import Rejected, Terms

mp = mpmath.MPContext()
mp.dps = 400
TIMES = [0, 1e-30, 1e-3, 1, 2.9, 3, 3.1, 100, 1e5]
KEYS = {
    "fixed": "prob",
    "exponential": "lambda",
    "erlang": "lambda phases",
    "weibull": "scale shape",
    "lognormal": "mean stddev",
    "repaired": "lambda repair",
}


def computed(kind, values, times):
    law = {"kind": kind, **dict(zip(KEYS[kind].split(), values, strict=False))}
    return law_curve(law, times, Terms(10**6))


def failed(kind, t, a, b=None):
    match kind:
        case "fixed":
            return a
        case "exponential":
            return 1 - mp.exp(-a * t)
        case "erlang":
            return 1 - mp.exp(-a * t) * sum((a * t) ** j / math.factorial(j) for j in range(int(b)))
        case "weibull":
            return 1 - mp.exp(-((t / a) ** b))
        case "lognormal":
            return mp.ncdf((mp.log(t) - a) / b) if t else 0
    return a / (a + b) * (1 - mp.exp(-(a + b) * t))


@pytest.mark.parametrize(
    "case",
    [
        ("fixed", 1e-20),
        ("exponential", 0),
        ("exponential", 2),
        ("erlang", 2, 1),
        ("erlang", 1, 3),
        ("erlang", 100, 300),
        ("weibull", 3, 0.01),
        ("weibull", 3, 40),
        ("lognormal", 1, 0.2),
        ("lognormal", -5, 30),
        ("repaired", 1, 1e-30),
        ("repaired", 1e-9, 2),
    ],
    ids=str,
)
def test_both_tails_have_their_digits(case):
    kind, *values = case
    curve = computed(kind, values, TIMES)
    exact = [failed(kind, mp.mpf(t), *map(mp.mpf, values)) for t in TIMES]
    assert curve.failed == pytest.approx([float(p) for p in exact], rel=1e-11, abs=1e-300)
    assert curve.working == pytest.approx([float(1 - p) for p in exact], rel=1e-11, abs=1e-300)


@pytest.mark.parametrize("kind", [kind for kind in KEYS if kind != "fixed"])
def test_extreme_parameters_give_probabilities(kind):
    sizes = [5e-324, 1, 1.7e308]
    for values in product(sizes, [1, 10**9] if kind == "erlang" else sizes):
        curve = computed(kind, values, [0, *sizes])
        assert list(curve.failed) == sorted(curve.failed) and curve.failed[0] == 0
        assert curve.working == pytest.approx([1 - p for p in curve.failed])


@pytest.mark.parametrize(
    "case",
    [
        ("fixed", 1.5),
        ("fixed", True),
        ("exponential", -1),
        ("exponential", "1"),
        ("exponential", 10**400),
        ("erlang", 1),
        ("erlang", 1, 0),
        ("erlang", 1, 2.5),
        ("erlang", 1, 1e300),
        ("weibull", 0, 1),
        ("weibull", 1, 0),
        ("lognormal", 1, 0),
        ("repaired", 1, -1),
    ],
)
def test_inadmissible_parameters(case):
    with pytest.raises(Rejected, match="of its law"):
        computed(case[0], case[1:], [])


def test_a_fixed_law_may_give_its_other_tail():
    def curve(working):
        return law_curve({"kind": "fixed", "prob": 1.0, "working": working}, [1], Terms(100))

    assert (curve(1e-20).failed, curve(1e-20).working) == ((1.0,), (1e-20,))
    for wrong in (1e-14, -1e-20, "0", None):
        with pytest.raises(Rejected, match="'working'"):
            curve(wrong)
