"""An `unknown` names the smallest goal left, what was tried on it, and what was cut off."""

import json

import pytest

from senproof import *
from senproof.cli import main
from senproof.prover import budget, find_proof
from senproof.prover.tactics import arithmetic
from senproof.runtime.limits import OutOfTime

X, L, J, S, t = lifetimes("X"), index_set("L"), index_set("J"), index_sets("S"), instant("t")
r, m, n, p = parameter("r"), natural("m"), natural("n"), parameters("p")
HARD = le(1 - (1 - r**n) ** m, (1 - (1 - r) ** m) ** n)
UNIT = [le(0, r), le(r, 1)]


@pytest.fixture(autouse=True)
def little_patience(monkeypatch):
    monkeypatch.setattr(arithmetic, "PATIENCE", 1)


def test_the_part_that_failed_is_named_with_each_attempt():
    stopped = find_proof(Statement("s", UNIT, le(0, r**n) & HARD))
    assert stopped.goal is HARD and set(stopped.facts) == set(UNIT) and not stopped.local
    assert [(each.tactic, each.left.reason) for each in stopped.attempts] == [
        ("a certificate", "no certificate was found"),
        ("induction", "too much effort was in vain before"),
    ]
    assert any("cases and inductions" in words for words in stopped.cutoffs)


def test_a_goal_keeps_its_indices_and_what_was_assumed_of_them():
    stopped = find_proof(Statement("s", [], forall(L, lambda i: ~le(0, p[i]) | le(1, p[i]))))
    (index,) = stopped.indices
    assert stopped.goal is le(1, p[index])
    assert stopped.local == (member(index, L), ~~le(0, p[index]))


def test_a_side_condition_comes_first_and_then_the_goal_that_needed_it():
    claim = forall(J, lambda j: eq(rel(nr_and(S[j], X), t), product(S[j], lambda i: rel(X[i], t))))
    stopped = find_proof(
        Statement("s", [independent(union(J, S), lambda i: drbd_event(X[i], t))], claim)
    )
    assert list(stopped.lines())[:4] == [
        "a set is not known to be finite: FINITE(S[k])",
        "  given k ∈ J",
        "  tried finiteness, but a set is not known to be finite",
        "needed for Rel(nR_AND(X[i] | i ∈ S[k]), t) = ∏[i ∈ S[k]](Rel(X[i], t))",
    ]


def test_a_side_condition_of_a_part_that_was_proved_is_not_blamed():
    gate = cdf(n_or(L, X), t)
    assert find_proof(Statement("s", [], eq(gate, gate) & le(r, 0))).goal is le(r, 0)


def test_a_limit_that_was_passed_is_named():
    many = [le(p[i], 0) | le(1, p[i]) for i in range(4)]
    stopped = find_proof(Statement("s", [*many, *UNIT], HARD & le(p[0], p[1]) & le(p[2], p[3])))
    assert "cases of the hypotheses, beyond 8" in stopped.cutoffs


@pytest.mark.parametrize("limit", [budget.OutOfEffort, OutOfTime])
def test_a_search_that_is_stopped_tells_where_it_was(limit, monkeypatch):
    def stop(*_):
        raise limit

    monkeypatch.setattr(arithmetic.Problem, "solve", stop)
    statement = Statement("s", UNIT, HARD & le(0, r))
    stopped = prove(statement).obligation if limit is OutOfTime else find_proof(statement)
    assert stopped.goal is HARD and "limit" in stopped.reason
    assert list(stopped.lines())[1] == "  tried a certificate, but it had not finished"


def test_the_terminal_and_the_logs_use_the_statement_s_names(tmp_path, capsys):
    (tmp_path / "open.py").write_text(
        "from senproof import *\n"
        "X, L, t = lifetimes('X'), index_set('L'), instant('t')\n"
        "system, up = nr_and(L, X), lambda i: drbd_event(X[i], t)\n"
        "claim = eq(rel(system, t), product(L, lambda i: rel(X[i], t)))\n"
        "s = Statement('s', [independent(L, up)], claim, abbreviations={'system': system})\n"
    )
    assert main(["verify", str(tmp_path / "open.py"), "--out", str(tmp_path), "--jobs", "1"]) == 1
    goal = "Rel(system, t) = ∏[i ∈ L](Rel(X[i], t))"
    for shown in (capsys.readouterr().out, (tmp_path / "s.md").read_text(encoding="utf-8")):
        assert f"needed for {goal}" in shown and "tried additivity, but" in shown
    trace = json.loads((tmp_path / "s.json").read_text(encoding="utf-8"))["trace"]
    assert (trace["goal"], trace["needed_for"]["goal"]) == ("FINITE(L)", goal)
    assert trace["needed_for"]["attempts"][0]["tactic"] == "equal normal forms"
