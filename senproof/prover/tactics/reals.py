"""Tactics for relations between numbers: bring both sides to normal form, and close the rest."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.conversions import decide, normal_real, open_condition
from senproof.prover.equations import Equation, replacing, restore, result
from senproof.prover.independence.factoring import NO_INDEPENDENCE
from senproof.prover.independence.family import LEAVES
from senproof.prover.lemmas import by_cases
from senproof.prover.models import is_false
from senproof.prover.polynomials import agree, atoms, identity
from senproof.prover.propositions import (
    NONLINEAR,
    bodies,
    compares,
    eq,
    has_probabilities,
    mentions,
    topics,
)
from senproof.prover.rewrites.events import OVERLAPPING_RANGE
from senproof.prover.tactics.arithmetic import by_arithmetic
from senproof.prover.tactics.pointwise import equal_events
from senproof.prover.trace import Stuck
from senproof.terms import INDEX, ONE, REAL, TRUE, Term, apply, make, subterms
from senproof.terms.printing import text


def about_numbers(goal: Term, context: Context) -> Theorem | None:
    """Hand a relation between reals, or one that counts, to the level that suits it."""
    counts = compares(goal, INDEX) and mentions(
        ("card", "choose", *NONLINEAR), goal, *context.facts
    )
    if not counts and not compares(goal, REAL):
        return None
    trail, mark = context.search.trail, len(context.search.trail)
    try:
        level = "probabilities" if has_probabilities(goal, *context.facts) else "numbers"
        return context.solve(goal, level)
    except Stuck:
        if not context.has_independence and not _multiplies(goal):  # so it needed no independence
            beside_the_point = (NO_INDEPENDENCE, OVERLAPPING_RANGE)
            trail[mark:] = [
                n for n in trail[mark:] if getattr(n, "reason", "") not in beside_the_point
            ]
        raise


def _multiplies(goal: Term) -> bool:
    """Whether the claim has a product of unknowns, as one that needs independence must."""
    products = [part.args for part in subterms(goal) if part.op == "mul" and part.sort is REAL]
    unknowns = (sum(arg.op not in ("num", "to_real") for arg in args) for args in products)
    return mentions(("product", "power"), goal) or any(count > 1 for count in unknowns)


def counting(claim: Term, context: Context) -> Theorem | None:
    """A claim about sets alone, which may follow from their sizes."""
    counted = topics(claim) <= {"nonempty"} and mentions(("card",), claim, *context.facts)
    return by_arithmetic(claim, context) if counted else None


def same_normal_forms(goal: Term, context: Context) -> Theorem:
    return _compare(goal, context, thorough=False)


def compare_reals(goal: Term, context: Context) -> Theorem:
    """A relation between reals or indices, or a combination of such. Raises Stuck."""
    if goal.op in ("eq", "le") and goal.args[0].sort is REAL:
        return _compare(goal, context, thorough=True)
    return by_arithmetic(goal, context)


def _compare(goal: Term, context: Context, thorough: bool) -> Theorem:
    drbd = any(part.op in ("rel", "drbd_event") for part in subterms(goal.args[0]))
    measure = "rel" if drbd else "cdf"
    first = normal_real(goal.args[0], context)
    a = result(goal.args[0], first)
    if first is not None and not context.scope:
        words = "The left side is"
        if context.search.outline:
            words = (
                "Independent events multiply, over a generic set by induction, and a union is the "
                "complement of an intersection. So the left side is"
            )
        context.remark(words, readable(a, measure), first)
    second = normal_real(goal.args[1], context)
    b = result(goal.args[1], second)
    if a is b and goal.op == "eq":
        proof = restore(None, goal, first, second)
        if not context.scope:
            context.remark("The right side is that very formula", TRUE, proof)
        return proof
    if not context.scope and not _same_but_for_brackets(a, b):
        context.remark("In the same terms, the right side is", readable(b, measure), second)
    return restore(_close(make(goal.op, a, b), context, thorough), goal, first, second)


def _same_but_for_brackets(a: Term, b: Term) -> bool:
    return a.depth < 40 and text(a) == text(b)


def _close(goal: Term, context: Context, thorough: bool) -> Theorem:
    """A relation between normal reals. Unless `thorough`, only as an identity of polynomials."""
    sides = goal.args
    steps: list[Equation] = [None, None]
    if not agree(*sides):
        condition = open_condition(*sides)
        if condition is not None and decide(condition, context) is None:
            cases = [context.assuming(case) for case in (condition, ~condition)]
            return by_cases(condition, *[_compare(goal, case, thorough) for case in cases])
        equations = context.remember(("atoms", goal), lambda: _matching_atoms(goal, context)) or []
        steps = [replacing(side, equations) for side in sides]
        sides = tuple(map(result, sides, steps))
    if goal.op == "eq" and sides[0] is sides[1]:
        return restore(None, goal, *steps)
    if goal.op == "eq" and agree(*sides):
        return restore(_as_polynomials(goal, sides[0], sides[1], context), goal, *steps)
    if not thorough:
        raise context.stuck("the two sides are different formulas", goal)
    return restore(by_arithmetic(Term(goal.op, sides), context), goal, *steps)


def _as_polynomials(goal: Term, a: Term, b: Term, context: Context) -> Theorem:
    middle = identity(a, b, context.budget)
    if middle is None:
        raise context.stuck("the polynomial identity is too large to expand", goal)
    if not context.scope:
        plain = middle.premises[0] if middle.rule == "instantiate" else middle
        shown = plain.conclusion if plain.rule == "ring" else TRUE
        words = "sympy confirms that the two sides are equal as polynomials"
        if _same_but_for_brackets(*goal.args):
            words = "The right side only groups its factors differently, as sympy confirms"
            shown = TRUE
        context.remark(words, shown, plain)
    return middle


def _matching_atoms(goal: Term, context: Context) -> list[Theorem]:
    """Equations between products, or probabilities, that are spelled differently."""
    left, right = map(atoms, goal.args)
    one_sided = set(left) ^ set(right)
    kept: list[Term] = []
    equations = []
    for atom in atoms(*goal.args):
        rivals = [other for other in kept if other.op == atom.op]
        rivals.sort(key=lambda other: other.args[:1] != atom.args[:1])
        for other in rivals:
            # Asking z3 about two different ranges pays only if each side lacks one of them.
            unlike = {atom, other} <= one_sided and (atom in left) != (other in left)
            context.budget.spend()
            if found := _same_atom(atom, other, context, unlike):
                equations.append(found)
                break
        else:
            kept.append(atom)
    return equations


def _same_atom(a: Term, b: Term, context: Context, compare_ranges: bool) -> Theorem | None:
    if a.op == "prob" and (not compare_ranges or is_false(eq(a, b), context)):
        return None
    with context.aside():
        if a.op == "prob" and {a.args[0].op, b.args[0].op} - {*LEAVES}:
            return kernel.congruence(a, b, equal_events(eq(a.args[0], b.args[0]), context))
        if a.op == "prob" and _speaks_of_lifetimes(context):
            same = context.try_show(eq(a.args[0], b.args[0]))
            return same and kernel.congruence(a, b, same)
        if a.op == "product":
            return _same_product(a, b, context, compare_ranges)
    return None


def _speaks_of_lifetimes(context: Context) -> bool:
    return any(
        body.op != "proper" and topics(body) & {"life", "probability"} == {"life"}
        for fact in context.facts
        for body in bodies(fact)
    )


def _same_product(a: Term, b: Term, context: Context, compare_ranges: bool) -> Theorem | None:
    over = a.args[0]
    ranges = None
    if over is not b.args[0]:
        ranges = context.try_show(eq(over, b.args[0])) if compare_ranges else None
        if ranges is None:
            return None
    index, inner = context.inside(over)
    factors = _compare(eq(apply(a.args[1], index), apply(b.args[1], index)), inner, False)
    each = kernel.generalise(factors, index, over)
    step = kernel.congruence(a, make("product", over, b.args[1]), each)
    return kernel.rewrite(step, eq(a, b), ranges) if ranges else step


def readable(formula: Term, measure: str) -> Term:
    """A normal real written with "cdf", as for a DFT, or with "rel", as for a DRBD."""
    new: dict[Term, Term] = {}
    for part in subterms(formula):
        args = [new[arg] for arg in part.args]
        if part.op == "prob" and args[0].op == "dft_event":
            leaf = make(measure, *args[0].args)
            new[part] = leaf if measure == "cdf" else ONE - leaf
        elif part.op == "sub" and args[0] is ONE and args[1].op == "sub" and args[1].args[0] is ONE:
            new[part] = args[1].args[1]
        else:
            new[part] = Term(part.op, args, part.data)
    return new[formula]
