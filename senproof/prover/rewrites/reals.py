"""Rewrites to the normal form of reals.

That is a polynomial in products, sums and probabilities that do not split.
"""

from senproof import kernel
from senproof.prover.conditions import use
from senproof.prover.context import Context
from senproof.prover.conversions import Form, arguments, normal, normal_apart
from senproof.prover.equations import Equation, chain, result, right, with_args
from senproof.prover.independence.factoring import by_independence
from senproof.prover.independence.family import LEAVES
from senproof.prover.independence.merging import merge_overlaps
from senproof.prover.independence.overlaps import Overlaps
from senproof.prover.independence.shannon import cancellation
from senproof.prover.lemmas import axiom, definition, set_lemmas
from senproof.prover.lemmas import event_lemmas as laws
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq
from senproof.prover.rules import matched
from senproof.prover.tactics.conditions import halves
from senproof.terms import CERTAIN, EVENT, IMPOSSIBLE, ONE, REAL, Term, subterms


def polynomial(term: Term, context: Context, form: Form) -> Equation:
    step = arguments(term, context, form)
    return chain(step, cancellation(result(term, step)))


def mixed_arguments(term: Term, context: Context, form: Form) -> Equation:
    return with_args(term, [(form if a.sort is REAL else normal)(a, context) for a in term.args])


def as_it_is(term: Term, context: Context, form: Form) -> Equation:
    return None


def unfold(term: Term, context: Context, form: Form) -> Equation:
    return matched(definition(term.op), term)


def normal_event(term: Term, context: Context, form: Form) -> Equation:
    step = normal_apart(term.args[0], context)
    if step and right(step).op not in LEAVES:
        context.remark("With its gates unfolded, the event is", right(step), step)
    return with_args(term, [step])


def plain_event(term: Term, context: Context, form: Form) -> Equation:
    (event,) = term.args
    if event is CERTAIN or event is IMPOSSIBLE:
        return axiom("total_mass") if event is CERTAIN else laws.prob_impossible()
    return matched(laws.prob_survival(), term) if event.op == "drbd_event" else None


def compound_event(term: Term, context: Context, form: Form) -> Equation:
    """By independence: as the gates stand, with like ones merged, or by inclusion and exclusion."""
    (event,) = term.args
    if event.op in ("dft_event", "at_least_of", "where"):
        return None
    if (outer := context.around(event)) is not context:
        return form(term, outer)
    if step := by_independence(event, context):
        return step
    merged = merge_overlaps(event, context)
    if merged is not event and (same := context.try_show(eq(event, merged))):
        return with_args(term, [same])
    if context.has_independence and (step := by_independence(event, context, Overlaps)):
        return step
    # Of an event that does not split and its complement, keep the one that starts with a failure.
    leaves = [part for part in subterms(event) if part.sort is EVENT and part.op in LEAVES]
    if event.op == "complement":
        return matched(laws.prob_complement(), term)
    if event.op != "at_least" and leaves and leaves[0].op == "drbd_event":
        other = prob(opposite(event))
        return kernel.smt(eq(term, ONE - other), matched(laws.prob_complement(), other))
    return None


def split_fold(term: Term, context: Context, form: Form) -> Equation:
    op, over = term.op, term.args[0]
    match over.op, len(over.args):
        case "indices", 0:
            return matched(definition(f"{op}_empty"), term)
        case "indices", 1:
            return matched(set_lemmas.fold_singleton(op), term)
        case "union", 2:
            return use(set_lemmas.fold_union(op), term, context)
        case "indices" | "union", _:
            step = with_args(term, [halves(over), None])
            rest = split_fold(result(term, step), context, form)
            return rest and chain(step, rest)
        case "image", _:
            return use(set_lemmas.fold_image(op), term, context)
        case "big_union", _:
            return use(set_lemmas.fold_big_union(op), term, context)
    return None
