"""Hints carry true claims to a proof, never a false one, and say what went wrong."""

import runpy
from dataclasses import replace
from pathlib import Path

import pytest

from senproof import *
from senproof.prover import Proof, find_proof
from senproof.prover.hints.matching import as_term, matches, unknown_for
from senproof.prover.hints.sites import Sites
from senproof.terms import var

CASES = runpy.run_path(str(Path(__file__).with_name("hint_statements.py")))
TRUE = {statement.name: statement for statement in CASES["TRUE"]}
HARD, under_exp = CASES["HARD"], CASES["under_exp"]
x, y, n, L, p = (CASES[name] for name in ("x", "y", "n", "L", "p"))
SHARP = under_exp.at({x: Fraction(1, 32), n: 32})


def pasted(result):
    return eval(result.goal_left, dict(CASES))


@pytest.mark.parametrize("name", TRUE)
def test_a_true_claim_is_proved_by_its_hints(name):
    result = prove(TRUE[name], witness=False)
    assert result, result
    used = {getattr(remark, "lemma", "") for remark in result.proof.outline}
    assert used >= {hint.lemma.name for hint in TRUE[name].using}


@pytest.mark.parametrize(
    "name", ["instance_under_a_sum", "set_with_a_member", "base_case_above_zero"]
)
def test_the_second_checker_accepts_it(name, proved_and_replayed):
    proved_and_replayed(TRUE[name])


def test_no_variable_is_matched_with_the_instant_of_a_law_or_an_integral():
    A, unknown = lifetime("A"), as_term(unknown_for(y.data))
    law, area = exponential(A, x), integral(A, x, lambda s: cdf(A, s))
    assert list(matches(exponential(A, unknown), law, {})) == [{unknown.data: x}]
    assert list(matches(integral(A, x, lambda s: cdf(A, unknown)), area, {})) == []
    sites = Sites(var)
    sites.add([law, area], 1)
    assert area in sites.terms and not any(term.loose for term in sites.terms)


@pytest.mark.parametrize("statement", CASES["FALSE"], ids=lambda statement: statement.name)
def test_a_false_claim_is_refuted_whatever_its_hints(statement):
    assert prove(statement).verdict == "refuted"


@pytest.mark.parametrize(("statement", "hint", "words", "false"), CASES["UNKNOWN"])
def test_a_hint_that_fails_is_named(statement, hint, words, false):
    result = prove(statement)
    assert (result.verdict, result.obligation.hint) == ("unknown", hint)
    assert words in str(result.obligation)
    assert hint.removeprefix("using ") in str(result.obligation)
    assert bool(result.obligation.counterexample) == false == ("is false" in result.trace[0])


@pytest.mark.parametrize(
    "statement",
    [
        Statement("part", [], le(0, x * x) & HARD),
        Statement("member", [], forall(L, lambda i: le(p[i] + HARD.args[0], p[i] + HARD.args[1]))),
        Statement("case", [], forall(L, lambda i: eq(i, 0) | HARD), have=[le(0, x * x)]),
    ],
    ids=lambda statement: statement.name,
)
def test_the_goal_that_is_left_can_be_pasted_and_is_enough(statement):
    stopped = prove(statement)
    assert stopped.trace[-1].endswith(stopped.goal_left)
    step = pasted(stopped)
    assert prove(replace(statement, have=[step])).obligation.hint == "have 1"
    assert prove(replace(statement, have=[HARD, step], using=[SHARP]), witness=False)
    assert prove(Statement("enough", [step], statement.claim), witness=False)


def test_hints_stay_when_a_hypothesis_is_dropped():
    statement = Statement("s", [le(0, y), le(1, x)], HARD & le(1, x), using=[SHARP], have=[HARD])
    assert prove(statement, hypotheses=True).needs == ("not needed", "needed")


def test_a_hypothesis_that_only_a_hint_needs_is_not_needed():
    statement = Statement("s", [le(0, y)], le(0, y * y), have=[le(0, y + 1)])
    assert prove(statement, hypotheses=True).needs == ("not needed",)


def test_without_their_theorems_lemmas_become_part_of_the_proof():
    assert isinstance(find_proof(Statement("s", [], HARD, using=[SHARP])), Proof)
    stop = find_proof(Statement("s", [], HARD, using=[CASES["beyond"]]))
    assert stop.hint == "using beyond"
