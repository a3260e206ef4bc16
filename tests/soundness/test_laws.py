"""A seeded sample of law_soak.py, and evidence that it would notice a fault."""

from collections import Counter
from itertools import islice

import pytest

from senproof import *
from senproof import kernel
from senproof.finite_models import continuous as continuous_diagrams
from senproof.finite_models import find_witness
from senproof.kernel import events, laws, logic, solvers
from senproof.replay import Solver


@pytest.fixture(scope="module")
def solver():
    with Solver() as running:
        yield running


def test_none_false_is_proved_and_none_true_refuted(random_integrals, law_trials, solver):
    tally = Counter()
    for seed in range(1, 13):
        statement, _, alteration = random_integrals.law_statement(seed)
        trial = law_trials.law_trial(statement, solver, altered=False)
        assert not (trial.false and (trial.verdict == "proved" or alteration == "none")), statement
        assert trial.rejection is None, statement
        tally.update({"false" if trial.false else trial.verdict: 1, "compared": trial.compared})
    assert min(tally["false"], tally["proved"]) >= 3 and tally["compared"] >= 8, tally


def test_the_oracles_would_show_a_wrong_density(law_trials, monkeypatch):
    A, B, t = lifetime("A"), lifetime("B"), instant("t")
    claim = eq(cdf(pand(A, B), t), integral(B, t, lambda y: cdf(A, y)))
    given = [independent_lifetimes(A, B), exponential(A, 1), exponential(B, 2)]
    model = find_witness(Statement("pand", given, claim)).model
    assert law_trials.compare_with_oracles(claim, model) == 2
    right = continuous_diagrams.derivative
    monkeypatch.setattr(continuous_diagrams, "derivative", lambda f, x: right(f, x) * x.value)
    with pytest.raises(AssertionError):
        law_trials.compare_with_oracles(claim, model)


def test_an_accepted_step_holds(law_trials):
    for rule in law_trials.STEPS:
        trials = (law_trials.step_trial(rule, seed) for seed in range(100))
        tested = list(islice((trial for trial in trials if trial.models), 3))
        assert [trial.false for trial in tested] == [False] * 3, rule


@pytest.mark.parametrize("rule", ["generalise_real", "conditioning", "exchange", "grouping"])
def test_a_rule_without_its_conditions_is_caught(rule, law_trials, monkeypatch):
    def lax(condition, name, problem):
        kernel.theorem.require(condition or name == rule, name, problem)

    for module in (events, laws, logic, solvers):
        monkeypatch.setattr(module, "require", lax)
    assert any(law_trials.step_trial(rule, seed).false for seed in range(200))
