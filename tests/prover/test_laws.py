"""Laws are proved and replayed, and a near miss ends with the name of what it lacks."""

import runpy
from pathlib import Path

import pytest

from senproof import *
from senproof.prover import Obligation, budget, find_proof

FILE = runpy.run_path(str(Path(__file__).with_name("law_statements.py")))
TRUE_LAWS, NEAR_MISSES = FILE["TRUE_LAWS"], FILE["NEAR_MISSES"]


@pytest.mark.parametrize("name", TRUE_LAWS)
def test_proved_and_replayed(name, proved_and_replayed):
    proved_and_replayed(TRUE_LAWS[name])


@pytest.mark.parametrize("name", NEAR_MISSES)
def test_a_near_miss_names_what_it_lacks_with_little_effort(name, monkeypatch):
    monkeypatch.setattr(budget, "MAX_EFFORT", 150_000)
    statement, reason = NEAR_MISSES[name]
    stopped = find_proof(statement)
    assert isinstance(stopped, Obligation) and reason in "\n".join(stopped.lines())


def test_a_law_serves_as_a_lemma():
    A, B, C, t = *map(lifetime, "ABC"), instant("t")
    lemma, either = TRUE_LAWS["pand_integral"], d_or(A, C)
    claim = eq(cdf(pand(either, B), t), integral(B, t, lambda y: cdf(either, y)))
    assume = [independent_lifetimes(A, B, C), le(0, B)]
    assert prove(Statement("cites", assume, claim, using=lemma.at({A: either})), witness=False)


def test_a_fact_that_the_laws_contradict_makes_a_statement_vacuous():
    A, a = lifetime("A"), parameter("a")
    assume = [exponential(A, a), lt(rel(A, 0), 1)]
    assert prove(Statement("vacuous", assume, eq(a, 7))).verdict == "vacuous"
