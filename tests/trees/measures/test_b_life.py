"""The first crossing of a level, also where the curve falls again."""

from math import inf, log, log1p, nan, sqrt

import numpy as np
import pytest
from pytest import approx

from senproof.errors import InputError

from .models import (
    BOTH,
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

HUMP = model(ONLY_A, A=ageing(1e-3), B=ageing(1e-3))  # its top is 25%
TESTED = proof_test(1e-4, 24, 24)


@pytest.mark.parametrize(
    ("text", "percent", "expected"),
    [
        ("toplevel A; A lambda=1e-3;", 1e-18, 1e-17),
        ("toplevel A; A lambda=1;", 99.999999999999, 14 * log(10)),
        ("toplevel A; A prob=0.1;", 10, 0),
        ("toplevel A; A prob=0.1;", 11, inf),
        ("toplevel T; T and A B; A prob=0.1; B lambda=1;", 10, inf),
        ("toplevel T; T pand A B; A lambda=1; B lambda=1;", 50, inf),
        ("toplevel T; T pand A B; A lambda=1; B lambda=1;", 12.5, log(2)),
        (model("{A}", A=repaired(1, 9)), 10, inf),
        (model("{A}", A=repaired(1, 9)), 5, log(2) / 10),
        (model("{A}", A=repaired(1, 9, 0.5)), 20, 0),
        (model("{A}", A=repaired(1, 9, 0.5)), 60, inf),
        (HUMP, 16, -1000 * log(0.8)),
        (HUMP, 24.999999, -1000 * log(0.5 + sqrt(1e-8))),
        (HUMP, 25.000001, inf),
        (model("{A}", A=tag("mul", 1e-3, TIME)), 99, 990),
        (model("{A}", A=tag("ite", tag("lt", TIME, 70), 0, 0.1)), 10, 70),
        (model("{A}", A=TESTED), 0.2, -1e4 * log1p(-0.002)),
        (model("{A}", A=TESTED), 0.24, inf),
        (model("{A}", A=proof_test(1e-4, 100, 5)), 0.9, 5 - 1e4 * log1p(-0.009)),
        (model("{A}", A=proof_test(*COMPLETE[:7], 0, *COMPLETE[8:])), 90, 20),
        (model("{A}", A=proof_test(*COMPLETE)), 20, inf),
        (model(BOTH, A=TESTED, B=proof_test(1e-4, 24, 12)), 0.0003, inf),
        (model(BOTH, A=TESTED, B=ageing(1e-9)), 0.24, inf),
        (model(ONLY_A, A=TESTED, B=0.5), 0.12, inf),
    ],
    ids=lambda value: "" if isinstance(value, str) else None,
)
def test_closed_forms(text, percent, expected):
    assert solved(text).b_life(percent) == approx(expected, rel=1e-10, abs=0)


def test_the_first_of_many_teeth():
    hazard = -log1p(-0.1)
    tooth = np.ceil((hazard - 24e-4) / 24e-8) - 1
    age = (hazard - 24e-8 * tooth) / (1e-4 + 1e-8)
    found = solved(model(EITHER, A=TESTED, B=ageing(1e-8))).b_life(10)
    assert tooth > 400_000 and found == approx(24 * tooth + age, rel=1e-12)


def test_a_level_at_the_end_of_a_bracket():
    analysis = solved("toplevel T; T por A B C; A lambda=0.4; B lambda=0.2; C lambda=0.2;")
    for time in (1 / 16, 1, 16):
        level = 100 * float(analysis.curve(time).unreliability[0])
        assert analysis.b_life(level) == approx(time, rel=1e-9)


def test_a_range_has_two_lives():
    analysis = solved(RACE)
    assert analysis.curve(analysis.b_life(10)).unreliability == approx(0.1)
    assert analysis.curve(analysis.b_life(10, latest=True), least=True).unreliability == approx(0.1)
    assert analysis.b_life(50) < analysis.b_life(50, latest=True) == inf


def test_never_is_not_said_where_the_search_ends(monkeypatch):
    monkeypatch.setattr("senproof.trees.analysis.crossing._SCANNED", 100)
    with pytest.raises(InputError, match="after about a million tests"):
        solved(model(EITHER, A=TESTED, B=ageing(1e-12))).b_life(10)
    with pytest.raises(InputError, match="does not settle"):
        solved(model(BOTH, A=TESTED, B=proof_test(1e-4, 24.0001, 12))).b_life(0.0005)
    with pytest.raises(InputError, match="not reached by t = 9, and has no value later"):
        one(tag("div", tag("sqrt", tag("sub", 9, TIME)), 10)).b_life(50)


@pytest.mark.parametrize("percent", [0, 100, -1, 101, nan, [1, 2], "10", 1e-300])
def test_a_percentage_is_needed(percent):
    with pytest.raises(InputError, match="percentage"):
        one(TESTED).b_life(percent)
