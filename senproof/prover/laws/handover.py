"""Hand what is left of a claim to the rest of the prover, which cannot read a law itself."""

from collections.abc import Iterator
from functools import reduce

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import multiplied
from senproof.prover.arithmetic.certificates import sides
from senproof.prover.budget import OutOfEffort
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import converted, then
from senproof.prover.facts.gates import depends_on_order
from senproof.prover.laws import families, parts
from senproof.prover.laws.cases import is_true
from senproof.prover.laws.closed_forms import as_fraction, same_as
from senproof.prover.laws.fractions import unit
from senproof.prover.laws.hypotheses import at_instants, instants_in, without_laws
from senproof.prover.laws.symmetry import facts_on_orders
from senproof.prover.lemmas import order_lemmas
from senproof.prover.lemmas.quotient_lemmas import (
    equal_by_difference,
    inverse_positive,
    signed_value,
    times,
)
from senproof.prover.measure.monomials import by_monomials, linearly
from senproof.prover.measure.readings import reading
from senproof.prover.notation import prob
from senproof.prover.polynomials import agree
from senproof.prover.propositions import (
    eq,
    has_probabilities,
    le,
    mentions,
)
from senproof.prover.rules import apply_law
from senproof.prover.tactics.reals import about_numbers
from senproof.prover.trace import Stuck
from senproof.terms import (
    LIFE,
    ONE,
    REAL,
    ZERO,
    Term,
    apply,
    subterms,
)

MAX_INSTANTS = 4  # at which the laws are given
BRIEF, LONG = 15_000, 300_000  # of effort

PROBABILITIES = ("prob", "cdf", "rel")


def has_random_parts(*claims: Term) -> bool:
    return mentions((*PROBABILITIES, "integral", "mean_life"), *claims)


def informed(goal: Term, context: Context, form: Form | None) -> Context:
    """The facts without the laws, but with what those say of the probabilities that are left."""

    def gather() -> Context:
        facts = list(without_laws(context).facts.values())
        if form is not None:
            facts = [_with_laws(fact, context, form) for fact in facts]
        claims = [goal, *[fact.conclusion for fact in facts if has_probabilities(fact.conclusion)]]
        if has_random_parts(*claims):
            facts += _instances(claims, context, form)
        return Context(context.search, facts, context.scope)

    return context.remember(("informed", goal, form), gather) or without_laws(context)


def _with_laws(fact: Theorem, context: Context, form: Form) -> Theorem:
    if not has_random_parts(fact.conclusion):
        return fact
    with context.aside():
        return converted(fact, lambda side: form(side, context) if side.sort is REAL else None)
    return fact


def _instances(claims: list[Term], context: Context, form: Form | None) -> Iterator[Theorem]:
    instants = context.budget.first(MAX_INSTANTS, instants_in(*claims), "instants of the laws")
    named = {variable for claim in claims for variable in claim.free if variable.sort is LIFE}
    for fact in at_instants(instants, ["independent_lifetimes", "forall_real"], context):
        if not named.isdisjoint(fact.conclusion.free) and not mentions(("fails",), fact.conclusion):
            found = fact if form is None else _with_laws(fact, context, form)
            if found.conclusion.op != "eq" or not agree(*found.conclusion.args):
                yield found
    closed = [part for part in subterms(*claims) if not part.loose]
    events = [e for p in closed if p.op in PROBABILITIES and (e := reading(p)) is not None]
    yield from facts_on_orders(
        [e for e in events if depends_on_order(e) or mentions(("plus", "fails"), e)], context
    )
    for vote in [part for part in closed if part.op == "at_least_of"]:
        yield from _of_inputs(vote.args[0], vote.args[1], context)


def _of_inputs(over: Term, body: Term, context: Context) -> list[Theorem]:
    """The inputs of a vote are independent, and each has the probability that the laws give."""
    found = []
    with context.aside():
        found.append(families.independent(over, body, context))
    index, inner = context.inside(over)
    if step := parts.evaluate(prob(apply(body, index)), inner):
        found.append(kernel.generalise(step, index, over))
    return found


def by_the_rest(goal: Term, context: Context) -> Theorem:
    """Where a law or a hypothesis is seen to be missing, it gets little effort. Raises Stuck."""
    search, budget = context.search, context.budget
    noted = any(isinstance(note, Stuck) for note in search.trail)
    open_gate = goal.op == "eq" and depends_on_order(goal)
    lacking = (noted or open_gate) and mentions(("exp", "integral"), goal)
    limit, mark = budget.limit, len(search.trail)
    budget.limit = min(limit, budget.effort + (BRIEF if lacking else LONG))
    try:
        return about_numbers(goal, context) or context.give_up("no tactic takes it", goal)
    except Stuck:
        search.rewind(mark)  # the conditions that it missed come from reading no laws
        raise
    except OutOfEffort:
        search.rewind(mark)
        if budget.effort > limit:
            raise
        search.interrupted = None
        raise context.stuck("it was not proved with its share of effort", goal) from None
    finally:
        budget.limit = limit


def by_difference(goal: Term, sign: Theorem, context: Context) -> Theorem:
    low, high, strict = sides(goal)
    value = signed_value(sign)
    law = order_lemmas.order_by_difference("positive" if strict else "nonnegative")
    return apply_law(law, sign, same_as(high - low, value, context), a=low, b=high, x=value)


def without_denominators(goal: Term, context: Context, facts: Context) -> Theorem:
    low, high, strict = sides(goal)
    fraction = as_fraction(high - low, context)
    top = fraction.numerator
    if goal.op == "eq":
        zero = by_the_rest(eq(top, ZERO), facts)
        rest = -multiplied(list(fraction.reciprocals))
        step = same_as(low - high, top * rest, context)
        step = kernel.rewrite(step, eq(low - high, ZERO * rest), zero)
        step = then(step, kernel.ring(ZERO * rest, ZERO))
        return apply_law(equal_by_difference(), step, x=low, y=high)
    signs = []
    for inverse in fraction.reciprocals:
        divisor = inverse.args[1]
        one = unit(inverse, context) or context.give_up("a divisor may be 0", goal)
        positive, sign = is_true(le(ZERO, divisor), context)
        if not positive:
            top, inverse, divisor = -top, -inverse, -divisor
            one, sign = (
                by_monomials(eq(inverse * divisor, ONE), one),
                linearly(le(ZERO, divisor), sign),
            )
        signs.append(apply_law(inverse_positive(), one, sign, w=inverse, y=divisor))
    found = by_the_rest(order_lemmas.below(ZERO, top, strict), facts)
    return by_difference(goal, reduce(times, signs, found), context)
