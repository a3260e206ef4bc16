"""Try one statement or one kernel step on laws, against exact models, the oracles and replay."""

import math
import random
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from unittest.mock import patch

from oracles import oracle_value
from random_integrals import parts
from random_law_steps import STEPS, LawTerms, law_evaluator
from trials import Trial, rejection, search

from senproof import Statement, kernel
from senproof.finite_models import find_counterexample
from senproof.finite_models.attempts import STAND_INS
from senproof.finite_models.budget import Budget, Exhausted
from senproof.finite_models.counterexamples import Search
from senproof.finite_models.evaluation import Evaluator
from senproof.finite_models.model import Continuous, FiniteModel
from senproof.finite_models.quotients import near
from senproof.prover import Proof, budget
from senproof.terms import LIFE, REAL, deep_recursion, subterms
from senproof.verdicts.record import Record

EFFORT = 20_000  # for the prover; most proofs need less, and a search that fails uses far more
QUICK, THOROUGH = (6, 10_000), (30, 40_000)  # models, and steps in all
STEP_MODELS = 10


def admitted(statement, most, steps):
    """Evaluators of the search's models. None of them has a stand-in in a hypothesis."""
    whole = Budget(steps)
    with suppress(Exhausted):
        attempts = Search(statement, whole)
        found = (attempts.admits(draft.model(whole), whole) for draft in attempts.drafts(None))
        yield from islice(filter(None, found), most)


def exponential_twin(model, rng):
    """The model, with independent exponential parts for the lifetimes that are something else."""
    values = dict(model.values)
    for source, (cell, value) in enumerate(values.items(), 1000):
        if cell.variable.sort is LIFE and not isinstance(value, Continuous):
            values[cell] = Continuous(source, Fraction(rng.choice((1, 2, 4))))
    return FiniteModel((), values)


def compare_with_oracles(claim, model):
    """How many of the claim's sides have a value both ways. It is the same, or this raises."""
    relations = [p for p in subterms(claim) if p.op in ("eq", "le") and not p.loose]
    compared = 0
    for side in {side for p in relations for side in p.args if side.sort is REAL and parts(side)}:
        with suppress(Exhausted):
            if (expected := oracle_value(side, model)) is not None:
                exact = near(Evaluator(model, Budget(THOROUGH[1])).value(side))
                assert math.isclose(exact, expected, rel_tol=1e-6, abs_tol=1e-7), (side, expected)
                compared += 1
    return compared


def evidence(statement, limits, stand_ins):
    """The number of models, whether the claim fails in one, and the oracles' confirmations."""
    models = compared = 0
    for evaluator in admitted(statement, *limits):
        evaluator.undefined, holds = stand_ins, True
        with suppress(Exhausted):
            holds = evaluator.value(statement.claim)
            models += 1
        if not compared and (models == 1 or not holds):
            with suppress(ValueError):  # an event that varies
                twin = exponential_twin(evaluator.model, random.Random(0))
                compared = compare_with_oracles(statement.claim, twin)
        if not holds:
            return models, True, compared
    return models, False, compared


def law_trial(statement, solver, *, altered=True, judged=False, effort=EFFORT):
    """What is proved or true must hold whatever x / 0 is, so its claim gets stand-ins."""
    with patch.object(budget, "MAX_EFFORT", effort):
        found = search(statement)
    proved = isinstance(found, Record)
    limits = THOROUGH if proved and altered else QUICK
    with deep_recursion():
        models, false, compared = evidence(statement, limits, STAND_INS[len(statement.name) % 2])
    if proved:
        return Trial("proved", models, false, rejection(found, solver), compared=compared)
    verdict = "cut short" if "limit of effort" in found.reason else "not proved"
    verdict = "refuted" if judged and find_counterexample(statement) else verdict
    return Trial(verdict, models, false, refused="refused" in found.reason, compared=compared)


def step_trial(rule, seed, solver=None):
    """A step that the kernel accepts counts as proved."""
    rng = random.Random(seed)
    try:
        theorem = STEPS[rule](LawTerms(rng))
    except (kernel.KernelError, TypeError):  # TypeError: the step's terms could not even be built
        return Trial("not proved", 0, False)
    context, values = sorted(theorem.context, key=repr), []
    for _ in range(STEP_MODELS):
        evaluator = law_evaluator(rng)
        with suppress(Exhausted):
            if all(evaluator.value(fact) for fact in context):
                values.append(evaluator.value(theorem.conclusion))
    trial = Trial("proved", len(values), not all(values))
    if solver is None or any(fact.op == "and" for fact in context):  # a Statement would split it
        return trial
    proof = Proof(kernel.discharge(theorem, *context))
    record = Record(Statement("step", context, theorem.conclusion), "proved", proof)
    return replace(trial, rejection=rejection(record, solver))
