"""Try one statement: the prover, the second checker, and finite models that never see the proof."""

import math
import random
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from random_terms import random_evaluator

from senproof import kernel
from senproof.finite_models.budget import Budget, Exhausted
from senproof.finite_models.counterexamples import Search
from senproof.logs.citations import lemma_records
from senproof.logs.json_log import json_log
from senproof.prover import Proof, find_proof
from senproof.replay import check_log
from senproof.runtime.limits import OutOfTime, check_time, time_limit
from senproof.terms import deep_recursion
from senproof.verdicts.proving import judge, prove
from senproof.verdicts.record import CITED, Record

RANDOM_MODELS = 12
QUICK_STEPS = 2_500
THOROUGH_STEPS = 30_000
JUDGING = 3  # seconds for all of `prove` on a statement with hints


@dataclass(frozen=True)
class Trial:
    verdict: str
    models: int  # finite models that met the hypotheses, and in which the claim was evaluated
    false: bool  # the claim failed in one of them
    rejection: str | None = None  # why the second checker refused the proof
    refused: bool = False  # the prover offered the kernel a wrong step
    compared: int = 0  # exact values that the oracles confirmed


def claim_values(statement, steps):
    """The claim's value in models of the hypotheses: random ones, and then the search's."""
    rng = random.Random(0)
    for _ in range(RANDOM_MODELS):
        evaluator = random_evaluator(rng)
        with suppress(Exhausted):
            if all(evaluator.value(fact) for fact in statement.assume):
                yield evaluator.value(statement.claim)
    budget = Budget(steps)
    with suppress(Exhausted):
        search = Search(statement, budget)
        for draft in search.drafts(None):
            if evaluator := search.admits(draft.model(budget), budget):
                yield evaluator.value(statement.claim)


def evidence(statement, steps):
    models = 0
    with deep_recursion():
        for models, holds in enumerate(claim_values(statement, steps), 1):
            if not holds:
                return models, True
    return models, False


def rejection(record, solver):
    with tempfile.TemporaryDirectory() as folder:
        for each in (*lemma_records(record), record):
            path = Path(folder, f"{each.statement.name}.json")
            path.write_text(json_log(each), encoding="utf-8")
        return check_log(path, solver).reason


def search(statement):
    """The record of a proof, or an obligation. Unlike `prove`, it looks for no model."""
    lemmas = {hint.lemma.name: search(hint.lemma) for hint in statement.using}
    for lemma in lemmas.values():
        if not isinstance(lemma, Record):
            return lemma
    cited = {name: kernel.lemma(CITED + name, each.proof.theorem) for name, each in lemmas.items()}
    found = find_proof(statement, None, cited)
    if not isinstance(found, Proof):
        return found
    return Record(statement, "proved", found, lemmas=tuple(lemmas.values()))


def trial(statement, solver, *, altered=True, judged=True, patience=math.inf):
    """The search for models goes furthest where it matters: an altered statement that is proved.

    With `judged`, a statement that is not proved goes through all of `prove`, which has its own
    search for a counterexample and its own way with a lemma that is not proved. Without, it counts
    as "not proved". After `patience` seconds the prover is "cut short".
    """
    # Whether an unproved statement is false only shows that the trials have teeth.
    unproved_steps = 0 if statement.hinted else QUICK_STEPS
    try:
        with time_limit(patience):
            found = search(statement)
    except OutOfTime:
        check_time()
        return Trial("cut short", *evidence(statement, unproved_steps))
    if not isinstance(found, Record):
        refused = "refused" in found.reason
        if judged:
            hinted = partial(prove, witness=False, timeout=JUDGING, known={})
            found = (
                hinted(statement) if statement.hinted else judge(statement, found, witness=False)
            )
        if not (judged and found):
            verdict = found.verdict if judged else "not proved"
            return Trial(verdict, *evidence(statement, unproved_steps), refused=refused)
    models, false = evidence(statement, THOROUGH_STEPS if altered else QUICK_STEPS)
    return Trial("proved", models, false, rejection(found, solver))
