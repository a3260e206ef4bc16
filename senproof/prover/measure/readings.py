"""Read a formula as the probability of an event: 1 − x as a complement, a product as an
intersection, a sum as a union. Then prove how the formula and that probability compare.
"""

from fractions import Fraction
from itertools import product as tuples
from math import prod

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import conclude, require
from senproof.prover.context import Context
from senproof.prover.equations import right, then
from senproof.prover.independence.factoring import independent_groups, independent_parts
from senproof.prover.independence.modules import joined
from senproof.prover.lemmas import definition
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.lemmas.event_lemmas import prob_complement, product_law
from senproof.prover.measure import association
from senproof.prover.measure.monomials import Expander, linearly
from senproof.prover.notation import opposite, prob
from senproof.prover.polynomials import ARITHMETIC
from senproof.prover.propositions import eq, le
from senproof.prover.rules import instance, matched
from senproof.prover.tactics.pointwise import firmly
from senproof.prover.tactics.reals import compare_reals
from senproof.terms import IMPOSSIBLE, ONE, Term, apply, make

MAX_TABLE = 4  # unknowns of a polynomial that is read from its values at 0 and 1

_EVENTS = {"cdf": "dft_event", "rel": "drbd_event"}
_BIG = {"product": "big_inter", "total": "big_union"}


def reading(term: Term) -> Term | None:
    op, args = term.op, term.args
    if op == "prob":
        return args[0]
    if op in _EVENTS:
        return make(_EVENTS[op], *args)
    if op in _BIG:
        body = reading(args[1])
        return None if body is None else make(_BIG[op], args[0], body)
    if op == "sub" and args[0] is ONE:
        inner = reading(args[1])
        return None if inner is None else opposite(inner)
    if op == "mul":
        parts = [part for part in map(reading, _factors(term)) if part is not None]
        return make("inter", *parts) if 1 < len(set(parts)) == len(_factors(term)) else None
    return _from_table(term) if op in ARITHMETIC else None


def _factors(term: Term) -> list[Term]:
    if term.op != "mul":
        return [] if term is ONE else [term]
    return [part for arg in term.args for part in _factors(arg)]


def _from_table(term: Term) -> Term | None:
    """The event of a polynomial such as a + b − a·b, whose value at each corner is 0 or 1."""
    expander = Expander()
    polynomial = expander.value(term)
    events = [event for event in map(reading, expander.atoms) if event is not None]
    if polynomial is None or not 0 < len(events) == len(expander.atoms) <= MAX_TABLE:
        return None
    cases = []
    for corner in tuples((1, 0), repeat=len(events)):
        value = sum((c * prod(corner[n] for n in m) for m, c in polynomial.items()), Fraction())
        if value not in (0, 1):
            return None
        literals = [e if bit else opposite(e) for e, bit in zip(events, corner, strict=True)]
        cases += [joined("inter", literals)] * int(value)
    return joined("union", cases) if cases else IMPOSSIBLE


def needs_independence(term: Term) -> bool:
    return term.op in ("mul", "product")


def compared(claim: Term, term: Term, context: Context) -> Theorem | None:
    """term ≤ P(reading), or the reverse, whichever the claim is; or else their equality."""
    with context.aside():
        return exactly(term, context)
    below = claim.args[0] is term
    with context.aside():
        if term.op == "total" and not below:
            return _of_union(laws.union_bound(), term, context)
        if needs_independence(term) and (below or len(_factors(term)) == 2):
            same = _by_parts(term, context)
            pair = right(same), claim.args[below]
            found = association.prove(le(*(pair if below else pair[::-1])), context)
            return kernel.rewrite(found, claim, same)
    return None


def exactly(term: Term, context: Context) -> Theorem:
    """term = P(reading). Raises Stuck."""
    context.budget.spend()
    event = reading(term)
    if event is None:
        raise context.stuck("a formula is not a probability", term)
    goal = eq(term, prob(event))
    if goal not in context.proved:
        context.proved[goal] = _same(goal, context)
    return context.proved[goal]


def _same(goal: Term, context: Context) -> Theorem:
    term, probability = goal.args
    (event,) = probability.args
    if term is probability:
        return kernel.congruence(term, term)
    if term.op in _EVENTS:
        return matched(definition(term.op), term)
    if term.op == "total":
        return linearly(goal, _of_union(laws.prob_exclusive_union(), term, context))
    if term.op == "sub" and term.args[0] is ONE:
        return linearly(
            goal, exactly(term.args[1], context), matched(prob_complement(), probability)
        )
    if not needs_independence(term):
        return compare_reals(goal, context)
    same = _by_parts(term, context)
    if term.op == "mul":
        law = independent_parts(event.args, context)
    else:
        groups = independent_groups(make("independent", *event.args), context)
        law = conclude(matched(product_law(), probability), context, groups)
    return kernel.rewrite(same, goal, law)


def _by_parts(term: Term, context: Context) -> Theorem:
    """A product or sum equals the same with each part written as a probability."""
    if term.op == "mul":
        flat = make("mul", *_factors(term))
        parts = [exactly(factor, context) for factor in flat.args]
        step = kernel.congruence(flat, make("mul", *map(right, parts)), *parts)
        return step if flat is term else then(kernel.ring(term, flat), step)
    over, body = term.args
    index, inner = context.inside(over)
    each = kernel.generalise(exactly(apply(body, index), inner), index, over)
    return kernel.congruence(term, make(term.op, over, each.conclusion.args[1].args[1]), each)


def _of_union(law: Theorem, term: Term, context: Context) -> Theorem:
    """A lemma that compares the probability of a union with the sum, for this sum."""
    same = _by_parts(term, context)
    over, body = right(same).args
    special = instance(law, S=over, E=body.args[0])
    finite, *others = special.conclusion.args[0].args
    facts = [firmly(other, context, "two of the events may occur together") for other in others]
    found = kernel.cut(special, require(finite, context), *facts)
    claim = make(found.conclusion.op, found.conclusion.args[0], term)
    return found if claim is found.conclusion else kernel.rewrite(found, claim, same)
