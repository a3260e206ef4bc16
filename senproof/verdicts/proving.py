"""Reach a verdict: look for a proof, and for a model of the hypotheses or a counterexample."""

import math
from collections.abc import Sequence
from dataclasses import replace

from senproof import kernel
from senproof.finite_models import Counterexample, find_counterexample, find_witness
from senproof.kernel import Theorem
from senproof.language import Statement
from senproof.prover import Interrupted, Obligation, Proof, find_conflict, find_proof
from senproof.prover.hints.stops import Unmet
from senproof.runtime.limits import OutOfTime, check_time, left, ran_out, time_limit
from senproof.runtime.z3_calls import calls_cut_short
from senproof.terms import PROP, Term, deep_recursion
from senproof.terms.coercion import describe
from senproof.verdicts.lemmas import Known, proved_lemmas
from senproof.verdicts.models import finite_ranges
from senproof.verdicts.record import CITED, Record


def prove(
    statement: Statement,
    *,
    hypotheses: bool = False,
    witness: bool = True,
    timeout: float | None = None,
    known: Known | None = None,
) -> Record:
    """All of the work, that on lemmas and hypotheses included, shares the one limit.

    Without a `timeout`, that is the caller's limit, whose end the caller handles. `known` keeps
    the records of lemmas from one call to the next.
    """
    if not isinstance(statement, Statement):
        raise TypeError(f"prove: statement must be a Statement, not {describe(statement)}")
    seconds = math.inf if timeout is None else timeout
    with time_limit(seconds), deep_recursion():
        lateness = ran_out(seconds)
        lemmas = proved_lemmas(statement, lambda s, own: _in_time(s, own, True, lateness), known)
        record = _in_time(statement, lemmas, witness, lateness)
        if timeout is None and record.timed_out:
            check_time()
        if not hypotheses or record.verdict != "proved":
            return record
        without = []
        for number in range(1, len(statement.assume) + 1):
            # One hypothesis that stalls must leave time for those after it.
            with time_limit(left() / 2):
                without.append(_without(statement, number, lemmas))
        return replace(record, without=tuple(without), timed_out=any(r.timed_out for r in without))


def cut_short(statement: Statement, reason: str) -> Record:
    """The verdict when the work was cut short."""
    return Record(statement, "unknown", obligation=Obligation(reason, statement.claim))


def _in_time(
    statement: Statement, lemmas: Sequence[Record], witness: bool, lateness: str
) -> Record:
    record = _verdict(statement, lemmas, witness, lateness)
    late = record.timed_out or any(lemma.timed_out and not lemma for lemma in lemmas)
    return replace(record, lemmas=tuple(lemmas), timed_out=late) if lemmas else record


def _cited(lemmas: Sequence[Record]) -> dict[str, Theorem]:
    names = {lemma.statement.name: lemma.proof for lemma in lemmas}
    return {name: kernel.lemma(CITED + name, p.theorem) for name, p in names.items() if p}


def _unproved(lemmas: Sequence[Record]) -> Unmet | None:
    """A lemma is never assumed, so one that is not proved stops the proof."""
    lemma = next((lemma for lemma in lemmas if not lemma), None)
    if lemma is None:
        return None
    problem = {"refuted": "is false", "vacuous": "has hypotheses that contradict each other"}
    name, claim = lemma.statement.name, lemma.statement.claim
    stop = Unmet.of_lemma(name, problem.get(lemma.verdict, "is not proved"), claim)
    model = lemma.counterexample
    return stop if model is None else stop.refuted_by(model.lines(), "the lemma")


def _verdict(
    statement: Statement, lemmas: Sequence[Record], witness: bool, lateness: str
) -> Record:
    found: Proof | Obligation | None = _unproved(lemmas)
    early: Counterexample | None = None
    earlier = calls_cut_short.get()

    def doubt(stopped: Obligation) -> bool:
        nonlocal early
        early = find_counterexample(statement, _hint(stopped), brief=True)
        return early is not None

    try:
        check_time()
        found = found or find_proof(statement, doubt, _cited(lemmas))
        if early and isinstance(found, Obligation):
            return Record(statement, "refuted", counterexample=early, obligation=found)
        record = judge(statement, found, witness=witness, lemmas=lemmas)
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


def judge(
    statement: Statement,
    found: Proof | Obligation,
    *,
    witness: bool = True,
    lemmas: Sequence[Record] = (),
) -> Record:
    """The verdict on a statement, given the outcome of the search for a proof."""
    with deep_recursion():
        if isinstance(found, Obligation) and (refutation := _refutation(statement, found, lemmas)):
            return Record(statement, "refuted", counterexample=refutation, obligation=found)
        model = find_witness(statement) if witness else None
    if model is None and (contradiction := find_conflict(statement.assume)):
        return Record(statement, "vacuous", contradiction=contradiction)
    if isinstance(found, Obligation):
        return Record(statement, "unknown", obligation=_diagnosed(found))
    return Record(statement, "proved", proof=found, witness=model)


def _diagnosed(stop: Obligation) -> Obligation:
    """Say whether what a hint needs is false, given all that was known where it was needed."""
    if not isinstance(stop, Unmet) or stop.needed is None:
        return stop
    model = find_counterexample(Statement("hint", stop.known, stop.needed), _hint(stop))
    if model is None:
        return replace(stop, reason=f"{stop.reason}, though no counterexample to it was found")
    false = Unmet(f"{stop.subject} is false", stop.needed, stop.known, hint=stop.hint)
    return false.refuted_by(model.lines(), "the hint")


def _refutation(
    statement: Statement, stopped: Obligation, lemmas: Sequence[Record]
) -> Counterexample | None:
    if stopped.goal.op == "finite" and all(lemmas):
        # If the claim holds whenever the sets are finite, no finite model refutes it.
        all_finite = [*statement.assume, *finite_ranges(statement.claim)]
        again = find_proof(statement.assuming(all_finite, statement.name), None, _cited(lemmas))
        if isinstance(again, Proof):
            return None
        stopped = again
    return find_counterexample(statement, _hint(stopped))


def _hint(stopped: Obligation) -> tuple[Sequence[Term], Term] | None:
    useful = stopped.goal.sort is PROP and stopped.goal.op != "finite"
    return (stopped.facts, stopped.goal) if useful else None


def _without(statement: Statement, number: int, lemmas: Sequence[Record]) -> Record:
    """A hint may need a hypothesis that the claim does not, so the prover also tries alone."""
    weaker = statement.assuming(
        [fact for n, fact in enumerate(statement.assume, 1) if n != number],
        f"{statement.name}-without-H{number}",
        f"{statement.name} without its hypothesis H{number}",
    )
    lateness = "its share of the time limit ran out"
    record = _in_time(weaker, lemmas, True, lateness)
    if record.verdict == "unknown" and weaker.hinted and not record.timed_out:
        alone = _in_time(weaker.without_hints(), (), True, lateness)
        return alone if alone or alone.timed_out else record
    return record
