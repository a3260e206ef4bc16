"""Cutting a tree into modules, large modules, and their certificates."""

import json
from pathlib import Path

import numpy as np
import pytest

from senproof.replay import Solver, check_log
from senproof.trees import analyze
from senproof.trees.dynamic import modules
from senproof.trees.structure.blocks import decompose

EXAMPLE = Path(__file__).parents[3] / "examples" / "pumps.dft"


def triads(count, odd_rate=1):
    """Triads that each share a spare, with one supply for each position in all of them."""
    body = f"T or {' '.join(f'V{n}' for n in range(count))};"
    for n in range(count):
        body += f"V{n} 2of3 G{n}a G{n}b G{n}c; S{n} lambda={odd_rate if n else 1} dorm=0;"
        body += "".join(f"G{n}{k} csp P{n}{k} S{n}; P{n}{k} lambda=1;" for k in "abc")
    for k in "abc":
        body += f"N{k} lambda=0.1; F{k} fdep N{k} {' '.join(f'P{n}{k}' for n in range(count))};"
    return body


@pytest.mark.parametrize(
    ("body", "leaves"),
    [
        ("T or L R E; L csp A C; R csp B C;", ["L or R", "E"]),
        ("T 2of3 L R E; L csp A C; R csp B C;", ["T"]),
        ("T and G E; G or A H; H and B D; M mutex A B;", ["G", "E"]),
        ("T or G H; G and P C; H and P D; P por A B;", ["P", "C", "D"]),
        ("T and P E; P por A B; F fdep E P;", ["P", "E"]),
        ("T and A B; F pdep=0.5 A B;", ["A", "B", "F"]),
        ("T or A; G and A B; S seq C D;", ["A"]),
        ("T or A B E; M mutex A B; F fdep T A;", ["T"]),
    ],
)
def test_modules_are_as_small_as_is_sound(body, leaves, tree):
    assert [leaf.name for leaf in decompose(tree(body))[0].leaves] == leaves


@pytest.mark.parametrize("odd_rate", [1, 1.5])
def test_only_true_symmetries_are_used(odd_rate, module, monkeypatch):
    engine, leaf = module(triads(2, odd_rate))
    plain = engine.solve(leaf)
    monkeypatch.setattr(modules, "_SMALL", 0)
    engine, leaf = module(triads(2, odd_rate))
    mirrored, times = engine.solve(leaf), np.array([0.5])
    assert mirrored.states < plain.states / 3
    assert any(["V0", "V1"] in swap for swap in mirrored.swaps) == (odd_rate == 1)
    np.testing.assert_allclose(mirrored.high.tails(times), plain.high.tails(times), rtol=1e-12)


def test_demands_that_reach_a_gate_the_same_way_need_no_order(module):
    body = f"T por G A; G or {' '.join(f'P{n}' for n in range(30))};"
    engine, leaf = module(body + "".join(f"P{n} prob=0.0{n + 10};" for n in range(30)))
    assert engine.solve(leaf).states < 40
    working = engine.solve(leaf).high.tails(np.ones(1)).reliability[0]
    assert working == pytest.approx(np.prod(1 - np.arange(10, 40) / 1000), rel=1e-12)


def test_bounds_close_in_on_the_value(tree):
    value, gaps = analyze(tree(triads(3)), quick=True).curve(0.1).unreliability[0], []
    for states in (1, 20, 60):
        analysis = analyze(tree(triads(3)), quick=True, max_states=states)
        low, high, cause = analysis.range(0.1)
        assert low[0] < value < high[0]
        assert analysis.verdict == "computed"
        assert f"likeliest {states} states" in cause
        gaps.append(high[0] - low[0])
    assert gaps[0] > 5 * gaps[1] > 25 * gaps[2]


def test_a_chain_too_large_to_replay_is_only_computed(tree, tmp_path, monkeypatch):
    monkeypatch.setattr(modules, "MAX_REPLAYED", 1)
    analysis = analyze(tree("T por A B;"), quick=True)
    certificate = json.loads(analysis.write(tmp_path, [1]).read_text())["certificate"]
    assert (analysis.verdict, analysis.range(1)) == ("computed", None)
    assert certificate["leaves"][0]["law"] == {"kind": "given"}


def test_many_gates_that_share_a_spare_are_solved_by_parts(module, monkeypatch):
    body = f"T vot8 {' '.join(f'C{n}' for n in range(8))}; S lambda=2 dorm=0.5;"
    for n in range(8):
        body += f"C{n} or M{n} X{n}; M{n} wsp P{n} S; P{n} lambda=1.{n}; X{n} lambda={n + 1};"
    monkeypatch.setattr(modules, "_SMALL", 100)
    engine, leaf = module(body)
    parts, times = engine.solve(leaf), np.array([1e-4, 1, 30])
    monkeypatch.setattr(modules, "_SMALL", 100_000)
    engine, leaf = module(body)
    whole = engine.solve(leaf)
    assert (parts.method, whole.method) == ("parts", "chain")
    np.testing.assert_allclose(parts.high.tails(times), whole.high.tails(times), rtol=1e-10)


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    path = analyze(EXAMPLE).write(tmp_path_factory.mktemp("log"), [1, 5])
    assert check_log(path, Solver()).chains == 2
    return path


def element(certificate, name):
    return next(e for e in certificate["dynamic"]["elements"] if e["name"] == name)


def shift(curve):
    curve["failed"][0] += 1e-7
    curve["working"][0] -= 1e-7


@pytest.mark.parametrize(
    "alter",
    [
        lambda c: element(c, "standby").update({"lambda": "401/1000"}),
        lambda c: element(c, "standby").update(dorm="0"),
        lambda c: element(c, "water damage").update(probability="1/4"),
        lambda c: element(c, "no pumping").update(kind="or"),
        lambda c: element(c, "no feedwater").update(kind="and"),
        lambda c: element(c, "line 2")["inputs"].reverse(),
        lambda c: c["dynamic"]["modules"][0]["closed_form"][1].__setitem__(0, "-7"),
        lambda c: shift(c["leaves"][0]["curve"]),
        lambda c: shift(c["curve"]),
    ],
)
def test_replay_rejects_an_altered_certificate(alter, log, tmp_path):
    altered = json.loads(log.read_text(encoding="utf-8"))
    alter(altered["certificate"])
    (tmp_path / log.name).write_text(json.dumps(altered), encoding="utf-8")
    assert not check_log(tmp_path / log.name, Solver()).accepted
