"""The prover proves no random statement that fails in a finite model of its hypotheses."""

import random
from collections import Counter

from senproof import Statement, le, parameter
from senproof.replay import Solver
from senproof.terms import subterms
from senproof.terms.signature import FORMAT_2


def test_no_false_statement_is_proved_and_replay_accepts_each_proof(random_statements, trials):
    tally = Counter()
    with Solver() as solver:
        for seed in range(20, 50):
            statement, _, alteration = random_statements.random_statement(seed)
            trial = trials.trial(statement, solver, altered=False, judged=False, patience=1)
            assert not (trial.false and trial.verdict == "proved"), statement
            assert not (trial.false and alteration == "none"), statement
            assert trial.rejection is None, statement
            tally["false" if trial.false else trial.verdict] += trial.models > 0
    assert tally["proved"] >= 3 and tally["false"] >= 5, tally


def test_no_hint_gets_a_false_statement_proved(random_hints, trials):
    tally, kinds = Counter(), set()
    with Solver() as solver:
        for seed in (
            3,
            4,
            10,
            18,
            21,
            22,
            27,
            28,
            29,
            1046,
            3725,
            8264,
        ):  # whose searches are short
            statement, _, alteration = random_hints.hinted_statement(seed)
            trial = trials.trial(statement, solver, altered=False, judged=False)
            assert not (trial.false and trial.verdict == "proved"), statement
            assert not (trial.false and alteration == "none"), statement
            assert trial.rejection is None and not trial.refused, statement
            tally["false" if trial.false else trial.verdict] += 1
            kinds |= {"using"} if statement.using else set()
            kinds |= {"have"} if statement.have else set()
            kinds |= {"induct"} if statement.induct is not None else set()
    assert tally["proved"] >= 3 and tally["false"] >= 3 and len(kinds) == 3, tally


def test_replay_confirms_a_side_condition_on_the_image_of_a_range(random_statements, trials):
    statement = random_statements.random_statement(3153)[0]
    assert "index_range" in {part.op for part in subterms(statement.term)}
    with Solver() as solver:
        trial = trials.trial(statement, solver, altered=False, judged=False)
    assert (trial.verdict, trial.rejection) == ("proved", None)


def test_the_laws_are_true_and_use_every_new_operator(random_laws, trials):
    rng, seen = random.Random(0), set()
    for name in [*random_laws.LAWS] * 12:
        statement = random_laws.true_law(rng, name)
        assert not trials.evidence(statement, 0)[1], statement
        seen |= {part.op for part in subterms(statement.term)}
    assert seen >= {op for op, *_ in FORMAT_2}


def test_the_evidence_would_show_a_false_theorem(trials):
    x = parameter("x")
    assert trials.evidence(Statement("false", [le(0, x)], le(x * x, x)), trials.QUICK_STEPS)[1]
