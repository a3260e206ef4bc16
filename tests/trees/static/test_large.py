"""Shapes whose answers are known by formula, the race between orders, and its limits."""

import math
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from senproof.errors import InputError
from senproof.terms import Term, make
from senproof.trees import read
from senproof.trees.static import TooLarge, building, proof_limits, solve, within_proof_limits
from senproof.trees.structure.blocks import decompose, failure_of

ARALIA = Path(__file__).parents[4] / "shared" / "open-psa" / "Aralia"
X = [failure_of(k) for k in range(1200)]


def some(parts):
    return make("union", *parts)


def every(parts):
    return make("inter", *parts)


def alike(chance, leaves):
    return np.full((leaves, 1), chance), np.full((leaves, 1), 1 - chance)


def tangle(leaves, gates, seed=0):
    """Random triples, for which no order is good."""
    chance = random.Random(seed)
    return some([every(chance.sample(X[:leaves], 3)) for _ in range(gates)])


def test_cut_sets_are_counted_without_listing():
    event = every([some([X[k], every(X[k + 1 : k + 3])]) for k in range(0, 300, 3)])
    found = solve(event, 300).cut_sets(2, alike(0.1, 300)[0])
    assert found.count == 2**100
    assert found.by_order == {100 + k: math.comb(100, k) for k in range(101)}
    assert found.likeliest[0].leaves == tuple(range(0, 300, 3))
    assert found.likeliest[1].probability == pytest.approx(1e-101, rel=1e-12, abs=0)
    with pytest.raises(InputError, match="at most 1,000,000 cut sets"):
        solve(event, 300).cut_sets(10**9)


def test_a_large_vote():
    solution = solve(Term("at_least", X[:100], 40), 100)
    exact = sum(math.comb(100, k) * 0.01**k * 0.99 ** (100 - k) for k in range(40, 101))
    assert solution.tails(*alike(0.01, 100))[0] == pytest.approx(exact, rel=1e-12, abs=0)
    assert solution.cut_sets(1).by_order == {40: math.comb(100, 40)}


def test_a_diagram_deeper_than_pythons_stack():
    solution = solve(some([every(X[k : k + 2]) for k in range(1199)]), 1200)
    assert solution.cut_sets(0).by_order == {2: 1199}
    # The rows without two neighbouring failures are counted by a Fibonacci number.
    before, rows = 1, 2
    for _ in range(1199):
        before, rows = rows, before + rows
    assert solution.tails(*alike(0.5, 1200))[1] == pytest.approx(rows / 2**1200, rel=1e-11, abs=0)


def test_importance_where_the_probability_is_below_every_float():
    first, *_ = solve(every(X[:200]), 200).importance(*alike(1e-3, 200))
    assert (first.criticality, first.diagnosis, first.reduction_worth) == (1, 1, math.inf)
    assert first.achievement_worth == pytest.approx(1000)


def test_interleaved_groups_of_inputs_are_modules():
    halves = [every([X[3 * k], X[3 * k + side]]) for side in (1, 2) for k in range(40)]
    solution = solve(some(halves), 120)
    assert [len(module.variables) for module in solution.modules] == [3] * 40 + [40]


def test_a_curve_in_parts_is_the_same_curve(monkeypatch):
    solution, failed = solve(tangle(12, 20), 12), np.random.default_rng(0).random((12, 7))
    whole = solution.certificate(failed, 1 - failed)
    monkeypatch.setattr("senproof.trees.static.modules._MOST_VALUES", 2 * solution.nodes)
    assert solution.certificate(failed, 1 - failed) == whole


def test_later_rounds_give_the_same_value_and_always_the_same_certificate(monkeypatch):
    event, tails = tangle(30, 70), alike(0.1, 30)
    direct = solve(event, 30).tails(*tails)[0]
    for name, room in (("_TRIAL", 256), ("_HEAT", 1024), ("_SEMIFINAL", 2048)):
        monkeypatch.setattr(building, name, room)
    first, second = (solve(event, 30, 10**6).certificate(*tails) for _ in range(2))
    assert first == second
    assert first["modules"][-1]["curve"]["failed"] == pytest.approx(direct.tolist(), rel=1e-13)


def test_past_the_limit_is_a_refusal():
    with pytest.raises(TooLarge, match=r"60 events or modules .* fills 2,000 nodes after \d+%"):
        solve(tangle(60, 200), 60, 2000)


def test_a_hopeless_module_is_refused_early(monkeypatch):
    monkeypatch.setattr(building, "_TRIAL", 512)
    monkeypatch.setattr(building, "_HEAT", 1000)
    with pytest.raises(TooLarge, match="fills 1,000 nodes"):
        solve(Term("at_least", X[:100], 50), 100)
    assert solve(Term("at_least", X[:100], 50), 100, 100_000).nodes == 50 * 51


def test_cut_sets_past_the_limit_are_a_refusal():
    solution = solve(tangle(30, 70), 30)
    with pytest.raises(TooLarge, match="minimal cut sets takes over 50 steps"):
        type(solution)(30, solution.modules, 100).cut_sets(1)


@pytest.mark.parametrize("limit", [0, 999, 2**31, 1e6, True])
def test_a_bad_limit_is_named(limit):
    with pytest.raises(InputError, match="limit on nodes"):
        solve(X[0], 1, limit)


def test_the_estimate_looks_at_entanglement_and_not_at_size(monkeypatch):
    monkeypatch.setattr(proof_limits, "_ROOM", 5000)
    assert within_proof_limits(some([every(X[k : k + 2]) for k in range(1199)]), 1200)
    assert not within_proof_limits(tangle(60, 200), 60)


@pytest.mark.skipif(not ARALIA.is_dir(), reason="needs ../shared")
@pytest.mark.parametrize(
    ("name", "value", "cut_sets"),
    [("edf9202", 0.7813024513333079, 130112), ("edfpa15b", 0.3627365168966791, 2910473)],
)
def test_industrial_trees(name, value, cut_sets):
    block, _ = decompose(read(ARALIA / f"{name}.xml"))
    solution = solve(block.event, len(block.leaves))
    assert solution.tails(*alike(0.01, len(block.leaves)))[0] == pytest.approx(value, rel=1e-12)
    assert solution.cut_sets(0).count == cut_sets


def test_oxidd_is_loaded_without_its_package_which_still_imports():
    program = (
        "import sys; from senproof.trees.static.managers import _manager_type as kind; kind()\n"
        "print('oxidd' in sys.modules)\n"
        "from oxidd.bcdd import BCDDManager; print(kind() is BCDDManager)"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert done.stdout.split() == [b"False", b"True"]
