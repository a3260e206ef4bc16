"""Tactics for claims about laws, and for claims that rest on them."""

from functools import cache, partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.laws import is_integrand
from senproof.prover.arithmetic.algebra import added, in_order
from senproof.prover.context import Context
from senproof.prover.conversions import normal
from senproof.prover.equations import in_relation, result, right
from senproof.prover.facts.gates import depends_on_order
from senproof.prover.laws import families, parts
from senproof.prover.laws.atoms import by_equal_atoms
from senproof.prover.laws.cases import each_case, from_zero, integrated
from senproof.prover.laws.closed_forms import identity, in_full
from senproof.prover.laws.comparisons import inputs, is_basic
from senproof.prover.laws.fractions import by_powers_of
from senproof.prover.laws.handover import (
    PROBABILITIES,
    by_difference,
    by_the_rest,
    has_random_parts,
    informed,
    without_denominators,
)
from senproof.prover.laws.hypotheses import has_laws, without_laws
from senproof.prover.laws.parts import Evaluation
from senproof.prover.lemmas import definition, order_lemmas
from senproof.prover.lemmas.integral_lemmas import integral_of_zero
from senproof.prover.lemmas.measure_lemmas import monotone
from senproof.prover.lemmas.null_lemmas import (
    all_null,
    almost,
    null_event,
)
from senproof.prover.measure.readings import reading
from senproof.prover.models import is_false
from senproof.prover.notation import cdf, prob
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import (
    compares,
    eq,
    has_probabilities,
    is_relation,
    le,
    mentions,
    operands_of,
)
from senproof.prover.rules import apply_law, instance, matched
from senproof.prover.tactics.pointwise import inclusion
from senproof.terms import BINDERS, FALSE, ONE, REAL, TRUE, ZERO, Term, abstract, apply
from senproof.walks import pre_order

_OF_LAWS = ("integral", "mean_life", "div")
_LAWLESS = "no law gives one of these probabilities"
_DIFFERENT = "the two sides are different formulas"


def any_instant(goal: Term, context: Context) -> Theorem:
    s = context.unused("s", REAL)
    return kernel.generalise_real(context.solve(apply(goal.args[0], s)), s)


def separate_parts(goal: Term, context: Context) -> Theorem | None:
    """Independence of lifetimes, or of events, from that of their parts."""
    if goal.op == "independent" and not has_laws(context):
        return None
    found = families.independent(goal.args[0], goal.args[1], context)
    context.remark("Each of them is built from different independent lifetimes", TRUE, found)
    return found


def by_laws(goal: Term, context: Context) -> Theorem | None:
    """Hand a relation between reals to the level "laws", in each case that it depends on."""
    if not compares(goal, REAL) or not (has_laws(context) or mentions(_OF_LAWS, goal)):
        return None
    if not has_probabilities(goal) and (found := context.try_show(goal)):
        return found
    return each_case(goal, context, lambda inner: inner.solve(goal, "laws"))


def inconsistent(goal: Term, context: Context) -> Theorem | None:
    """`false`, with the laws put into the facts."""

    def prove(inner: Context) -> Theorem:
        return informed(FALSE, inner, parts.evaluate).solve(goal, "contradiction")

    return each_case(goal, context, prove) if has_laws(context) else None


def _form(goal: Term, context: Context) -> Evaluation:
    """The claim's integrals say on which lifetimes to condition."""
    levels: dict[int, list[Term]] = {}

    @cache
    def visit(term: Term, depth: int, inner: Context) -> None:
        if not mentions(("integral",), term):
            return
        if term.op == "integral":
            life = term.args[0]
            levels.setdefault(depth, []).append(result(life, normal(life, inner)))
        if term.op in BINDERS:
            index, inside = inner.inside(term.args[0])
            visit(apply(term.args[1], index), depth, inside)
        for arg in () if term.op in BINDERS else term.args:
            visit(apply(arg, ZERO) if arg.loose else arg, depth + (term.op == "integral"), inner)

    visit(goal, 0, context)
    return Evaluation(integrated=tuple(map(tuple, levels.values())))


def _evaluated(goal: Term, context: Context) -> tuple[Term, list[Theorem]]:
    return in_relation(goal, partial(_form(goal, context), context=context))


def _back(found: Theorem, goal: Term, steps: list[Theorem]) -> Theorem:
    return kernel.rewrite(found, goal, *steps) if steps else found


def by_inclusion(goal: Term, context: Context) -> Theorem | None:
    """One event lies inside the other, at least where no part of a sum is negative."""
    if any(side.op not in PROBABILITIES for side in goal.args):
        return None
    small, large = [event for event in map(reading, goal.args) if event is not None]
    sums = [part for part in pre_order([small, large], inputs) if part.op == "plus"]
    lives = [result(p, normal(p, context)) for p in pre_order(sums, inputs) if is_basic(p)]
    nulls = list(filter(None, [parts.nonnegative(life, context) for life in lives]))
    sure = small - null_event(all_null(nulls)) if nulls else small
    if (inside := inclusion(sure, large, without_laws(context))) is None:
        raise context.stuck("the event on the left is not shown to lie inside the other", goal)
    found = monotone(inside)
    words = "The event on the left lies inside the other, but for outcomes of probability 0"
    context.remark(words, TRUE, inside)
    if nulls:
        found = kernel.rewrite(found, le(prob(small), prob(large)), almost(small, sure, nulls))
    return _back(found, goal, [matched(definition(s.op), s) for s in goal.args if s.op != "prob"])


def same_formulas(goal: Term, context: Context) -> Theorem:
    return _same(goal, context, _form(goal, context))


def same_integrals(goal: Term, context: Context) -> Theorem | None:
    """Gates whose laws are unknown may still be the same integral."""
    plain, found = _evaluated(goal, context)[0], None
    if all(depends_on_order(side) or mentions(("plus",), side) for side in plain.args):
        form = Evaluation(integrated=_form(goal, context).integrated, any_part=True)
        with context.aside():
            found = _same(goal, context, form)
    return found


def _same(goal: Term, context: Context, form: Evaluation) -> Theorem:
    plain, steps = in_relation(goal, partial(form, context=context))
    found = identity(plain.args[0], plain.args[1], context) or by_equal_atoms(plain, context)
    if found is None:
        tidy = eq(*[in_full(side, context) for side in plain.args])
        lawless = mentions(("exp",), goal) and mentions(PROBABILITIES, tidy)
        raise context.stuck(_LAWLESS if lawless else _DIFFERENT, tidy)
    found = _back(found, goal, steps)
    if not context.scope:
        words = "With independent parts multiplied or conditioned on, and with their laws, both are"
        context.remark(words, in_full(plain.args[1], context), found)
    return found


def under_the_integral(goal: Term, context: Context) -> Theorem | None:
    """The difference of the sides is c · Rel(Y, t) + ∫ g dF_Y, with c and g not negative."""
    if mentions(("mean_life", "fails"), goal):
        return None
    if not (mentions(("integral", "plus"), goal) or depends_on_order(goal)):
        return None
    form = Evaluation(integrated=_form(goal, context).integrated, any_part=True, closed=False)
    plain, steps = goal, list[Theorem]()
    with context.aside():
        plain, steps = in_relation(goal, partial(form, context=context))
    gap = in_full(plain.args[1] - plain.args[0], context)
    integrals = [atom for atom in atoms(gap) if atom.op == "integral"]
    if len({each.args[:2] for each in integrals}) != 1:
        return None
    life, end = integrals[0].args[:2]
    y, inner = from_zero(context, end)
    algebra = in_order(gap, cdf(life, end))
    bodies = {cdf(life, end): ONE} | {each: apply(each.args[2], y) for each in integrals}
    places = [algebra.atoms.index(atom) for atom in bodies]
    groups = by_powers_of(algebra.polynomial(gap), places)
    if any(sum(powers) > 1 for powers in groups):
        return None
    functions = list(bodies.values())
    terms = [
        algebra.term(c) * (functions[p.index(1)] if any(p) else ONE) for p, c in groups.items()
    ]
    fixed = algebra.term(groups.get((0,) * len(places), algebra.ring.zero))
    body = in_full(added(terms), inner)
    if not is_integrand(abstract(body, y)):
        return None
    with context.quietly():
        pointwise = inner.solve(le(ZERO, body))
        rest = context.solve(le(ZERO, fixed * (ONE - cdf(life, end))))
    area = integrated(pointwise, y, life, end)
    zero, value = instance(integral_of_zero(), Y=life, t=end), form(right(area), context)
    area = kernel.rewrite(area, le(ZERO, result(right(area), value)), zero, *filter(None, [value]))
    law = order_lemmas.sum_sign("nonnegative")
    sign = apply_law(law, rest, area, x=right(rest), y=right(area))
    found = _back(by_difference(plain, sign, context), goal, steps)
    context.remark("Under one integral, it is enough that", pointwise.conclusion, found)
    return found


def in_small_models(goal: Term, context: Context) -> None:
    """Proves nothing. If the closed forms differ, nothing else is worth trying."""
    plain = _evaluated(goal, context)[0]
    if not has_random_parts(plain):
        facts = informed(plain, context, _form(goal, context))
        if not has_random_parts(*facts.facts) and is_false(plain, facts):
            relation = plain.args[0] if plain.op == "not" else plain
            tidy = Term(relation.op, [in_full(side, context) for side in relation.args])
            shown = tidy if relation is plain else ~tidy
            raise context.stuck(
                "with the laws put in, it is false for some rates and instants", shown
            )


def by_arithmetic(goal: Term, context: Context) -> Theorem:
    """The rest of the prover takes the closed forms, without their denominators."""
    plain, steps = _evaluated(goal, context)
    facts = informed(plain, context, _form(goal, context))
    if is_relation(plain, REAL) and any(atom.op == "div" for atom in atoms(*operands_of(plain))):
        found = without_denominators(plain, context, facts)
    else:
        found = by_the_rest(plain, facts)
    if steps and not context.scope:
        context.remark("That is the claim, with the laws of the parts put in", TRUE, found)
    return _back(found, goal, steps)


def at_the_instants(goal: Term, context: Context) -> Theorem | None:
    """The rest of the prover takes the claim as it is stated, with instances of the laws."""
    if _evaluated(goal, context)[0] is goal or mentions(("integral", "mean_life"), goal):
        return None
    if goal.op == "eq" and depends_on_order(goal) and mentions(("exp",), goal):
        return None
    return by_the_rest(goal, informed(goal, context, None))
