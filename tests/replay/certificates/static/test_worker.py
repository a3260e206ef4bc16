"""The child process, with CUDD and without it."""

import math
from importlib.util import find_spec

import pytest

from senproof.replay.certificates.static import checker, worker

needs_cudd = pytest.mark.skipif(
    not (find_spec("dd") and find_spec("dd.cudd")), reason="dd has no CUDD on this platform"
)


def curve(p):
    return {"failed": [p], "working": [1 - p]}


@pytest.fixture(autouse=True)
def always_apart(monkeypatch):
    monkeypatch.setattr(checker, "QUICK_STEPS", 0)


@pytest.fixture
def replace_dd(tmp_path, monkeypatch):
    def replace(code):
        (tmp_path / "dd.py").write_text(code)
        monkeypatch.syspath_prepend(tmp_path)

    return replace


@pytest.fixture
def mixed(tree_log):
    gates = [["complement", 0], ["at_least", 2, 6, 1, 2, 1], ["inter", 0, 2], ["union", 7, 8]]
    gates += [["complement", 9], ["at_least", 2, 3, 4, 5, 10], ["complement", 11]]
    return tree_log(gates, [0.1, 0.2, 0.3, 0.4, 0.6, 0.7], {10: [2, 0, 1], 12: [4, 10, 3, 5]})


@pytest.fixture
def explosive(tree_log):
    """The union of 40 pairs, in the order that takes 2^40 nodes."""
    gates = [*[["inter", k, 40 + k] for k in range(40)], ["union", *range(80, 120)]]
    curves = [curve(0.5)] * 120 + [curve(1 - 0.75**40)]
    return tree_log(gates, [0.5] * 80, {120: list(range(80))}, curves=curves)


@needs_cudd
def test_cudd_agrees_with_brute_force(check, mixed, altered, monkeypatch):
    monkeypatch.setattr(worker, "PLAIN_STEPS", 0)
    assert check(mixed).reason is None
    assert "module 0 gives" in check(altered(mixed, "diagram.modules.0.curve", curve(0.5))).reason


@needs_cudd
def test_cudd_stops_at_its_memory_limit(check, explosive, monkeypatch):
    monkeypatch.setattr(worker, "CUDD_MEMORY", 2**24)
    assert "more than 16 MiB in CUDD" in check(explosive).reason


def test_without_cudd(check, mixed, explosive, replace_dd, monkeypatch):
    replace_dd("")
    monkeypatch.setattr(worker, "PLAIN_STEPS", 1000)
    assert check(mixed).reason is None
    assert "more than 1000 steps, and CUDD (dd.cudd) is not installed" in check(explosive).reason


def test_a_crash_is_a_rejection(check, mixed, replace_dd):
    replace_dd("raise SystemExit('out of order')")
    assert "died (status 1): 'out of order'" in check(mixed).reason


def test_the_time_limit(check, explosive, monkeypatch):
    monkeypatch.setattr(worker, "MAX_SECONDS", 0.3)
    assert "more than 0.3 s" in check(explosive).reason


def test_a_vote_of_many(check, tree_log):
    top = curve(sum(math.comb(200, k) for k in range(110, 201)) / 2**200)
    gates, curves = [["at_least", 110, *range(200)]], [curve(0.5)] * 200 + [top]
    log = tree_log(gates, [0.5] * 200, {200: [*range(200)][::-1]}, curves=curves)
    assert check(log).reason is None
