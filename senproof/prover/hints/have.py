"""The hint `have`: prove propositions in turn, each with those before it at hand."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from senproof.prover.hints.guide import Guide
from senproof.prover.hints.premises import Premises
from senproof.prover.hints.spelling import spelled
from senproof.prover.hints.stops import Failed, Unmet
from senproof.prover.hints.using import with_lemmas
from senproof.terms import Term, replace

Steps = Mapping[int, Term]  # by their numbers in `have`, from 1


def with_step(number: int, step: Term, premises: Premises, guide: Guide) -> Premises:
    """The premises with one more step. Raises Failed, with an obligation that names the step."""
    hint = f"have {number}"
    try:
        with guide.working_on(hint):
            theorem = with_lemmas(step, premises.aside, guide)
    except Failed as failed:
        raise Failed(Unmet.of(hint, hint, step, failed.stop, premises.facts)) from None
    guide.remark(f"Have {number} holds", spelled(step), theorem)
    guide.steps.append(theorem)
    return premises.knowing(theorem)


def with_steps(steps: Steps, premises: Premises, guide: Guide) -> Premises:
    for number, step in steps.items():
        premises = with_step(number, step, premises, guide)
    return premises


def with_those_that_hold(
    steps: Iterable[Term], values: Mapping[Term, Term], premises: Premises, guide: Guide
) -> Premises:
    """For the edges of an induction, at which a step that was meant for the rest may be false."""
    for step in steps:
        with suppress(Failed):
            premises = premises.knowing(with_lemmas(replace(step, values), premises.aside, guide))
    return premises
