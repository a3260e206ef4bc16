"""The frequency against closed forms, enumeration and the slope of the curve."""

import random
from itertools import product
from math import exp, expm1, inf, prod

import numpy as np
import pytest
from pytest import approx

from senproof.errors import InputError

from .models import (
    BOTH,
    COMMON,
    COMPLETE,
    EITHER,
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

EVENTS = "A lambda=1; B lambda=2 dorm=0.5; C lambda=3 dorm=0.2; D lambda=0.5 phases=2; E prob=0.3;"


def slope(analysis, time):
    near = analysis.curve(time * (1 + 1e-3 * np.array([-2, -1, 1, 2]))).unreliability
    return near @ [1, -8, 8, -1] / (12e-3 * time)


def formula(chosen, depth):
    """As text, and as a function of the events' states."""
    if not depth:
        name = chosen.choice("ABCD")
        return f"{{{name}}}", lambda state: state[name]
    (left, f), (right, g) = formula(chosen, depth - 1), formula(chosen, chosen.randrange(depth))
    kinds = {"and": min, "or": max, "xor": int.__ne__, "nand": lambda a, b: not (a and b)}
    kind = "or" if left == right else chosen.choice(list(kinds))
    return tag(kind, left, right), lambda state: kinds[kind](int(f(state)), int(g(state)))


@pytest.mark.parametrize("seed", range(25))
def test_negations_and_repair_against_enumeration(seed):
    chosen = random.Random(seed)
    text, holds = formula(chosen, 3)
    rates = {name: (10.0 ** -chosen.randrange(12), chosen.randrange(3)) for name in "ABCD"}
    down = {n: -a / (a + b) * expm1(-(a + b)) for n, (a, b) in rates.items()}
    states = [dict(zip("ABCD", row, strict=True)) for row in product((0, 1), repeat=4)]
    expected = sum(
        prod(down[n] if s[n] else 1 - down[n] for n in s) * rates[name][s[name]]
        for s in states
        for name in s
        if not holds(s) and holds(s | {name: 1 - s[name]})
    )
    analysis = solved(model(text, **{name: repaired(*pair) for name, pair in rates.items()}))
    assert analysis.frequency(1) == approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("gates", "method"),
    [
        ("T or G D E; G wsp A B C;", None),
        ("T pand G D; G and A W; W rate=1 shape=2;", None),
        ("T wsp W V; W rate=1 shape=2; V mean=0 stddev=1 dorm=0.3;", None),
        ("T and G H; G wsp A C; H wsp B C;", "chain"),
        ("T and G E; G por A B; P pdep=0.4 D A;", "chain"),
        ("T or G H; G pand A F; H pand F D; F lambda=900;", "chain"),
        ("T 2of3 G H K; G wsp A C; H wsp B C; K and D L M; L or G E; M por X Y;", "parts"),
    ],
)
def test_a_dynamic_tree_fails_at_the_slope_of_its_curve(gates, method, monkeypatch):
    if method == "parts":
        monkeypatch.setattr("senproof.trees.dynamic.modules._SMALL", 1)
        gates += "X lambda=1; Y lambda=2;"
    analysis = solved(f"toplevel T; {gates} {EVENTS}")
    assert analysis.frequency([0.01, 0.7]) == approx(
        [slope(analysis, t) for t in (0.01, 0.7)], 1e-6
    )
    assert analysis.frequency(0) == approx(analysis.frequency(1e-12), abs=1e-9)
    assert method in ({each.method for each in analysis.leaves.solutions.values()} or {None})


def test_far_tails_keep_their_digits():
    pool = solved(
        "toplevel T; T and G H; G csp A C; H csp B C; A lambda=1; B lambda=1; C lambda=1 dorm=0;"
    )
    # The first two of three failures come at the rate 2, and the last at the rate 1.
    assert pool.frequency([1e-20, 200]) == approx([2e-40, 4 * exp(-200)], rel=1e-9, abs=0)


def test_a_fixed_probability_only_enables():
    assert solved(model(BOTH, A=0.1, B=ageing(2))).frequency([0, 1]) == approx([0.2, 0.2 * exp(-2)])
    assert solved(model(EITHER, A=0.1, B=0.2)).frequency(1) == [0]
    assert solved(model(ONLY_A, A=0.1, B=ageing(2))).frequency(1) == [0]
    assert solved("toplevel A; A rate=1 shape=0.5;").frequency(0) == [inf]


def test_at_a_test_it_is_the_value_just_before():
    law, (lost, kept) = proof_test(0.01, 0.1, 0.1), (-expm1(-0.001), exp(-0.001))
    assert solved(model(BOTH, A=law, B=law)).frequency(0.3) == approx(0.02 * kept * lost, 1e-12, 0)
    shared = solved(model(BOTH, COMMON.format(law)))
    critical = 0.1 * (1 - (0.9 * lost) ** 2) + 2 * 0.9 * 0.9 * lost * (1 - 0.1 * lost)
    assert shared.frequency(0.3) == approx(0.01 * kept * critical, rel=1e-12, abs=0)
    off = one(proof_test(*COMPLETE[:7], 0, *COMPLETE[8:]))
    assert off.frequency(70) == approx(1e-3 * off.curve(70 - 1e-9).reliability, rel=1e-9)


@pytest.mark.parametrize("time", [10, 22, 72, 90])
@pytest.mark.parametrize("available", [0, 1])
def test_failures_less_repairs_are_the_slope_of_a_complete_test(time, available):
    law = proof_test(*COMPLETE[:7], available, *COMPLETE[8:])
    failing, mending = one(law), solved(model("<not>{A}</not>", A=law))
    net = failing.frequency(time) - mending.frequency(time)
    assert net == approx(slope(failing, time), rel=1e-6, abs=1e-12)


def test_refusals():
    with pytest.raises(InputError, match="only a range"):
        solved(RACE).frequency(1)
    with pytest.raises(InputError, match='"A" has no frequency at t = 1: its probability falls'):
        one(tag("exp", tag("neg", TIME))).frequency(1)
    with pytest.raises(InputError, match="parameters that do not change"):
        one(repaired(TIME, 1)).frequency(1)
