"""Reach a verdict: look for a proof, and for a model of the hypotheses or a counterexample."""

import math
from collections.abc import Sequence
from dataclasses import replace

from senproof.finite_models import Counterexample, find_counterexample, find_witness
from senproof.language import Statement
from senproof.prover import Interrupted, Obligation, Proof, find_conflict, find_proof
from senproof.runtime.limits import OutOfTime, check_time, left, ran_out, time_limit
from senproof.runtime.z3_calls import calls_cut_short
from senproof.terms import PROP, Term, deep_recursion
from senproof.terms.coercion import describe
from senproof.verdicts.models import finite_ranges
from senproof.verdicts.record import Record


def prove(
    statement: Statement,
    *,
    hypotheses: bool = False,
    witness: bool = True,
    timeout: float | None = None,
) -> Record:
    """All of the work, that on the hypotheses included, shares the one limit.

    Without a `timeout`, that is the caller's limit, whose end the caller handles.
    """
    if not isinstance(statement, Statement):
        raise TypeError(f"prove: statement must be a Statement, not {describe(statement)}")
    seconds = math.inf if timeout is None else timeout
    with time_limit(seconds), deep_recursion():
        record = _in_time(statement, witness, ran_out(seconds))
        if timeout is None and record.timed_out:
            check_time()
        if not hypotheses or record.verdict != "proved":
            return record
        without = []
        for number in range(1, len(statement.assume) + 1):
            # One hypothesis that stalls must leave time for those after it.
            with time_limit(left() / 2):
                weaker = _without(statement, number)
                without.append(_in_time(weaker, True, "its share of the time limit ran out"))
        return replace(record, without=tuple(without), timed_out=any(r.timed_out for r in without))


def cut_short(statement: Statement, reason: str) -> Record:
    """The verdict when the work was cut short."""
    return Record(statement, "unknown", obligation=Obligation(reason, statement.claim))


def _in_time(statement: Statement, witness: bool, lateness: str) -> Record:
    found: Proof | Obligation | None = None
    early: Counterexample | None = None
    earlier = calls_cut_short.get()

    def doubt(stopped: Obligation) -> bool:
        nonlocal early
        early = find_counterexample(statement, _hint(stopped), brief=True)
        return early is not None

    try:
        check_time()
        found = find_proof(statement, doubt)
        if early and isinstance(found, Obligation):
            return Record(statement, "refuted", counterexample=early, obligation=found)
        record = judge(statement, found, witness=witness)
        clocked = record.verdict == "unknown" and calls_cut_short.get() > earlier
        return replace(record, timed_out=True) if clocked else record
    except OutOfTime as stop:
        if isinstance(found, Obligation):
            reason = f"{lateness} in the search for a counterexample, and the proof had stopped"
            late = replace(found, reason=f"{reason} because {found.reason}")
            return Record(statement, "unknown", obligation=late, timed_out=True)
        aim = "a proof" if found is None else "a model of the hypotheses"
        traced = found is None and isinstance(stop, Interrupted)
        left_open = stop.args[0] if traced else Obligation("", statement.claim)
        late = replace(left_open, reason=f"{lateness} in the search for {aim}")
        return Record(statement, "unknown", obligation=late, timed_out=True)


def judge(statement: Statement, found: Proof | Obligation, *, witness: bool = True) -> Record:
    """The verdict on a statement, given the outcome of the search for a proof."""
    with deep_recursion():
        if isinstance(found, Obligation) and (refutation := _refutation(statement, found)):
            return Record(statement, "refuted", counterexample=refutation, obligation=found)
        model = find_witness(statement) if witness else None
    if model is None and (contradiction := find_conflict(statement.assume)):
        return Record(statement, "vacuous", contradiction=contradiction)
    if isinstance(found, Obligation):
        return Record(statement, "unknown", obligation=found)
    return Record(statement, "proved", proof=found, witness=model)


def _refutation(statement: Statement, stopped: Obligation) -> Counterexample | None:
    if stopped.goal.op == "finite":
        # If the claim holds whenever the sets are finite, no finite model refutes it.
        all_finite = [*statement.assume, *finite_ranges(statement.claim)]
        again = find_proof(Statement(statement.name, all_finite, statement.claim))
        if isinstance(again, Proof):
            return None
        stopped = again
    return find_counterexample(statement, _hint(stopped))


def _hint(stopped: Obligation) -> tuple[Sequence[Term], Term] | None:
    useful = stopped.goal.sort is PROP and stopped.goal.op != "finite"
    return (stopped.facts, stopped.goal) if useful else None


def _without(statement: Statement, number: int) -> Statement:
    return Statement(
        f"{statement.name}-without-H{number}",
        [fact for n, fact in enumerate(statement.assume, 1) if n != number],
        statement.claim,
        title=f"{statement.name} without its hypothesis H{number}",
        abbreviations=statement.abbreviations,
    )
