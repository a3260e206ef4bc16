"""The three tactics. The first hint that a statement has takes its claim, and calls on the others.

`induct` proves steps of `have` in its step, and `using` serves every goal that the two leave.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.hints.guide import Guide
from senproof.prover.hints.have import with_steps
from senproof.prover.hints.induct import by_induction_on
from senproof.prover.hints.premises import Premises
from senproof.prover.hints.stops import Failed, Unmet
from senproof.prover.hints.using import with_lemmas
from senproof.prover.search import Remark
from senproof.prover.trace import Obligation
from senproof.terms import Term
from senproof.walks import pre_order


def by_induct(claim: Term, context: Context) -> Theorem | None:
    if (guide := context.search.guide) is None or (subject := guide.statement.induct) is None:
        return None
    steps = dict(enumerate(guide.statement.have, 1))
    return _guided(lambda at: by_induction_on(subject, claim, steps, at, guide), guide, context)


def by_have(claim: Term, context: Context) -> Theorem | None:
    if (guide := context.search.guide) is None or not guide.statement.have:
        return None
    steps = dict(enumerate(guide.statement.have, 1))
    return _guided(
        lambda at: with_lemmas(claim, with_steps(steps, at, guide), guide), guide, context
    )


def by_using(claim: Term, context: Context) -> Theorem | None:
    if (guide := context.search.guide) is None:
        return None
    return _guided(lambda at: with_lemmas(claim, at, guide), guide, context)


def _guided(prove: Callable[[Premises], Theorem], guide: Guide, context: Context) -> Theorem:
    """Raises Failed, which ends the search: a hint is never passed over in silence."""
    try:
        theorem = prove(Premises(lemmas=guide.lemmas, main=True).given(*context.facts.values()))
    except Failed as failed:
        raise Failed(_blamed(failed.stop, guide)) from None
    for lemma in guide.lemmas:
        if lemma.values and lemma.number in guide.unapplied.keys() - guide.applied:
            raise Failed(guide.unapplied[lemma.number])
    context.search.trail += _outline(theorem, guide)
    return theorem


def _blamed(stop: Obligation, guide: Guide) -> Unmet:
    """Unless a step of `have` failed, a lemma that never applied is the likeliest cause."""
    given = [f"have {number}" for number, _ in enumerate(guide.statement.have, 1)]
    given += dict.fromkeys(f"the lemma {lemma.name}" for lemma in guide.lemmas)
    stop = Unmet.at(f"the claim is not proved, even with {', '.join(given)}", stop)
    idle = [lemma for lemma in guide.lemmas if lemma.number not in guide.applied]
    if stop.needed is not None or not idle:
        return stop
    for lemma in idle:
        if lemma.number in guide.unapplied:
            return guide.unapplied[lemma.number]
    name = idle[0].name
    reason = f"no instance of the lemma {name} was found (give one with at), and {stop.reason}"
    return replace(stop, reason=reason, hint=f"using {name}")


def _outline(theorem: Theorem, guide: Guide) -> Iterator[Remark]:
    """The remarks on what the proof rests on, and on every step of `have`."""
    used = pre_order([theorem], lambda step: () if step.rule == "lemma" else step.premises)
    for subject, remark in guide.remarks:
        if subject in used:
            yield remark
        elif subject in guide.steps:
            yield replace(remark, words=f"{remark.words}, but is not needed", theorem=None)
