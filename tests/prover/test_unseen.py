"""The prover handles the whole class of statements, and the second checker agrees with it."""

from pathlib import Path

import pytest

from senproof import *
from senproof.cli import main
from senproof.cli.statement_files import load_statements
from senproof.prover import Obligation, budget, find_proof

FILE = str(Path(__file__).with_name("unseen_statements.py"))
STATEMENTS = load_statements([FILE])


@pytest.mark.parametrize("name", STATEMENTS)
def test_proved_and_replayed(name, tmp_path):
    result = prove(STATEMENTS[name], witness=False)
    assert result.verdict == "proved", result
    assert main(["replay", str(result.write(tmp_path))]) == 0


def test_the_search_stops_at_its_limit_of_effort(monkeypatch):
    monkeypatch.setattr(budget, "MAX_EFFORT", 5)
    stopped = find_proof(STATEMENTS["three_levels"])
    assert isinstance(stopped, Obligation) and "limit of effort" in stopped.reason


def test_hypotheses_that_go_in_a_circle_end():
    X, Y, L, t = lifetimes("X"), lifetimes("Y"), index_set("L"), instant("t")
    circle = forall(L, lambda i: eq(X[i], Y[i]) & eq(Y[i], X[i + 1]) & member(i + 1, L))
    claim = eq(cdf(X[0], t), 0)
    assert isinstance(find_proof(Statement("circle", [circle, member(0, L)], claim)), Obligation)
