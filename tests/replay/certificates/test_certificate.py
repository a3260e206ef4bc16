"""Certificates to accept and to reject, some written here and some by `senproof analyze`."""

import json
import subprocess
import sys

import pytest

from senproof.cli import main
from senproof.replay import check_log

TREE = """toplevel T; T or A V; A and a b; V 2of3 b c d;
a lambda=1e-3; b prob=0.25; c lambda=2e-3 phases=2; d shape=2 rate=900;"""
DYNAMIC = "toplevel T; T and a b; S seq a b; a lambda=1e-3; b lambda=2e-3;"


def curve(p):
    return {"failed": [p], "working": [1 - p]}


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    def analyse(text, *flags):
        folder = tmp_path_factory.mktemp("tree")
        (folder / "tree.dft").write_text(text)
        arguments = [str(folder / "tree.dft"), "--time", "1000", "--out", str(folder), *flags]
        assert main(["analyze", *arguments]) == 0
        return json.loads((folder / "tree.dft.json").read_text()) | {"name": "log"}

    return analyse


@pytest.fixture
def ranged(example):
    """Leaf 4 lies between 0 and 0.5."""
    certificate = example["certificate"]
    certificate["leaves"][4] |= {"law": {"kind": "given"}, "low": curve(0)}
    certificate["low"] = curve(1 - 0.6 * (1 - 0.3 * 0.28))
    return example


def test_the_outcome_says_what_was_checked(check, example, altered):
    outcome = check(example)
    assert (outcome.standing, outcome.steps, outcome.instants) == ("checked", 0, 1)
    assert (outcome.chains, outcome.trusted) == (0, 0)
    assert check(altered(example, "leaves.0.law", {"kind": "given"})).trusted == 1


def test_an_ordinary_log_loads_nothing_for_certificates(check, draft, tmp_path):
    outcome = check(draft.script("given: p").log())
    assert (outcome.reason, outcome.standing, outcome.instants) == (None, "proved", None)
    code = """import pathlib, sys; from senproof.replay import Solver, check_log
print(check_log(pathlib.Path(sys.argv[1]), Solver()).reason, *sys.modules)"""
    command = [sys.executable, "-c", code, tmp_path / "log.json"]
    reason, *loaded = subprocess.check_output(command, text=True).split()
    assert reason == "None"
    heavy = {"biodivine_aeon", "numpy", "mpmath", "senproof.replay.certificates.checker"}
    assert not heavy & set(loaded)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        ("curve", curve(0.7252 + 2e-8), "the top event's curve: 'failed' at time 1"),
        ("curve", curve(0.7252 + 5e-9), "the top event's curve: 'working' at time 1"),
        ("curve.failed", [0.5], "do not add up to 1"),
        ("curve", curve(-0.5), "negative"),
        ("times", [1, 2], "a value for each time"),
        ("times", [-1], "negative"),
        ("times", [10**400], "finite"),
        ("leaves.1.law.prob", 0.21, "leaf 1 ('e1'): 'failed' at time 1 is"),
        ("leaves.1.law", {"kind": "exponential", "lambda": 0.2}, "its law gives 0.18"),
        ("leaves.1.law.kind", "gamma", "unknown law 'gamma'"),
        ("leaves.1.law.kind", "chain", "needs 'dynamic'"),
        ("leaves.1.low", curve(0), "only a 'chain' or 'given' leaf"),
        ("leaves.4", ..., "the 4 leaves are independent"),
        ("low", curve(0.1), "no leaf has one"),
        ("diagram", ..., "must have a 'diagram'"),
        ("dynamic", None, "dynamic"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_an_altered_certificate_is_rejected(check, example, altered, path, value, reason):
    assert reason in check(altered(example, path, value)).reason


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"format": 1}, "must have format 2"),
        ({"verdict": "proved"}, "the proof has no steps"),
        ({"steps": [{}]}, "a checked log has no steps"),
        ({"certificate": None}, "hold an object"),
    ],
)
def test_an_altered_header_is_rejected(check, example, keys, reason):
    assert reason in check(example | keys).reason


def test_a_checked_log_needs_a_certificate(check, example):
    del example["certificate"]
    assert "has no certificate" in check(example).reason


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("implies(and_(H), eq(prob(E), '1'))", "prob(E) = prob(E)"),
        ("implies(and_(H), le(prob(E), prob(E)))", "must be eq"),
        ("implies(and_(H), eq(t, t))", "must be prob"),
        ("implies(and_(), eq(prob(E), prob(E)))", "one hypothesis"),
        ("implies(and_(H, or_()), eq(prob(E), prob(E)))", "one hypothesis"),
        ("implies(and_(H), eq(prob(A), prob(A)))", "not about one of the leaves"),
    ],
)
def test_a_statement_of_another_shape_is_rejected(check, tree_log, draft, statement, reason):
    log = tree_log([["inter", 0]], [0.5], {1: [0]})
    statement = statement.replace("H", "independent(indices(0), dft_event(X[_0], t))")
    log |= {"statement": draft.term(statement.replace("E", "dft_event(X[0], t)"))}
    assert reason in check(log | {"terms": draft.rows}).reason


def test_a_checked_log_is_compared_with_the_expected_event(example, tree_log, tmp_path, solver):
    path = tmp_path / "log.json"
    path.write_text(json.dumps(example))
    other = tree_log([["inter", 0, 1]], [0.5] * 5, {5: [0, 1]})
    for log, reason in (example, None), (other, "not the expected statement: the claim differs"):
        expected = log["terms"], log["statement"]
        assert check_log(path, solver, expected, any_right_side=True).reason == reason


def test_a_range(check, ranged, altered):
    assert check(ranged).reason is None
    assert "the top event's low" in check(altered(ranged, "low", curve(0.5))).reason
    assert "'low' must be present" in check(altered(ranged, "low", ...)).reason
    assert "is above its 'curve'" in check(altered(ranged, "leaves.4.low", curve(0.6))).reason


def test_no_range_under_a_complement(check, tree_log):
    for leaf, reason in (0, "complement above a leaf with a 'low'"), (1, ""):
        log = tree_log(
            [["inter", 0, 0], ["complement", 2], ["inter", 3, 1]], [0.5] * 2, {4: [0, 1]}
        )
        log["certificate"]["leaves"][leaf] |= {"law": {"kind": "given"}, "low": curve(0.25)}
        log["certificate"]["low"] = curve(0.375 if leaf == 0 else 0.125)
        outcome = check(log)
        assert reason in outcome.reason if reason else outcome.accepted


def test_no_part_of_a_certificate_can_be_nonsense(ranged, accepted_nonsense):
    assert not accepted_nonsense(ranged, (None, True, -1, 10**400, [[]], {"kind": []}))


@pytest.mark.parametrize(("flags", "standing"), [([], "proved"), (["--quick"], "checked")])
def test_the_logs_of_analyze(check, analysed, altered, flags, standing):
    log = analysed(TREE, *flags)
    outcome = check(log)
    assert (outcome.reason, outcome.standing, outcome.instants) == (None, standing, 1)
    assert "the top event's curve" in check(altered(log, "curve", curve(0.5))).reason
    assert "its law gives" in check(altered(log, "times", [999])).reason
    leaves = log["certificate"]["leaves"]
    assert " gives " in check(altered(log, "leaves", leaves[1:] + leaves[:1])).reason


def test_a_range_from_the_formula(check, analysed, altered):
    log = analysed("toplevel T; T and a b; a prob=0.5; b prob=0.5;")
    log["certificate"].pop("diagram", None)
    log["certificate"]["leaves"][0] |= {"law": {"kind": "given"}, "low": curve(0.25)}
    assert check(altered(log, "low", curve(0.125))).reason is None
    assert "the formula gives 0.125" in check(altered(log, "low", curve(0.25))).reason


def test_a_chain_is_confirmed_from_the_dynamic_tree(check, analysed, altered):
    log = analysed(DYNAMIC)
    outcome = check(log)
    assert (outcome.reason, outcome.chains, outcome.trusted) == (None, 1, 0)
    assert "needs 'dynamic'" in check(altered(log, "dynamic", ...)).reason
    assert "dynamic" in check(altered(log, "times", [999])).reason
