"""The child process, with lib-bdd and without it."""

import math
from importlib.util import find_spec

import pytest

from senproof.errors import InputError
from senproof.replay.certificates.gates import GateRow
from senproof.replay.certificates.static import checker, worker
from senproof.replay.certificates.static.diagrams import LibBdd, Plain, build
from senproof.replay.certificates.static.modules import Module

needs_lib_bdd = pytest.mark.skipif(not find_spec("biodivine_aeon"), reason="it has no wheel here")


def curve(p):
    return {"failed": [p], "working": [1 - p]}


@pytest.fixture(autouse=True)
def always_apart(monkeypatch):
    monkeypatch.setattr(checker, "MAX_STEPS", 0)


@pytest.fixture
def replace_lib_bdd(tmp_path, monkeypatch):
    def replace(code):
        (tmp_path / "biodivine_aeon.py").write_text(code)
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


@needs_lib_bdd
def test_lib_bdd_agrees_with_brute_force(check, mixed, altered, monkeypatch):
    monkeypatch.setattr(worker, "PLAIN_STEPS", 0)
    assert check(mixed).reason is None
    assert "module 0 gives" in check(altered(mixed, "diagram.modules.0.curve", curve(0.5))).reason


@needs_lib_bdd
def test_lib_bdd_stops_at_its_node_limit(check, explosive, monkeypatch):
    monkeypatch.setattr(worker, "MAX_NODES", 1000)
    assert "more than 1000 nodes" in check(explosive).reason


def test_a_log_that_needs_the_extra_names_it(check, mixed, explosive, replace_lib_bdd, monkeypatch):
    replace_lib_bdd("")
    monkeypatch.setattr(worker, "PLAIN_STEPS", 1000)
    assert check(mixed).reason is None
    with pytest.raises(InputError, match=r"more than 1000 steps .* '.\[large\]'"):
        check(explosive)


def test_a_crash_is_a_rejection(check, mixed, replace_lib_bdd):
    replace_lib_bdd("raise SystemExit('out of order')")
    assert "died (status 1): 'out of order'" in check(mixed).reason


def test_the_time_limit(check, explosive, monkeypatch):
    monkeypatch.setattr(worker, "MAX_SECONDS", 0.3)
    assert "more than 0.3 s" in check(explosive).reason


def test_a_vote_of_many(check, tree_log):
    top = curve(sum(math.comb(200, k) for k in range(110, 201)) / 2**200)
    gates, curves = [["at_least", 110, *range(200)]], [curve(0.5)] * 200 + [top]
    log = tree_log(gates, [0.5] * 200, {200: [*range(200)][::-1]}, curves=curves)
    assert check(log).reason is None


@pytest.mark.parametrize("op", [["union"], ["inter"], ["at_least", 3]])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("shared_first", [True, False])
def test_a_wide_gate_takes_steps_in_step_with_its_width(op, way, shared_first):
    n = 600
    gates = {n + 1 + k: GateRow("inter", (n, k)) for k in range(n)}
    gates[2 * n + 1] = GateRow(op[0], tuple(gates), *op[1:])
    own = tuple(range(n))[::way]
    module = Module(2 * n + 1, (n, *own) if shared_first else (*own, n), gates)
    [table] = build(module, Plain(40 * n))
    assert n < len(table.rows) <= 3 * n


@needs_lib_bdd
@pytest.mark.parametrize(("op", "root"), [("union", 0), ("inter", 1)])
def test_a_constant_has_no_rows(op, root):
    module = Module(0, (), {0: GateRow(op, ())})
    for manager in (Plain(10), LibBdd(0, 10)):
        [table] = build(module, manager)
        assert (table.roots, table.rows.shape) == ([root], (0, 4))
