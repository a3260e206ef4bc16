"""Entries of the table "laws" that reach to infinity: failing at all, and the mean life."""

from fractions import Fraction
from functools import reduce

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import added
from senproof.prover.conditions import require
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import Equation, left, result, right, then
from senproof.prover.laws.cases import at_all_instants, from_zero, known
from senproof.prover.laws.closed_forms import in_full, inverted, same_as
from senproof.prover.laws.families import dispatch, each_position, positions
from senproof.prover.laws.integrals import in_full_by
from senproof.prover.laws.parts import evaluate, puts_in_laws
from senproof.prover.laws.summands import Summand, summands
from senproof.prover.lemmas import axiom
from senproof.prover.lemmas import integral_lemmas as laws
from senproof.prover.lemmas.quotient_lemmas import invertible_positive, times
from senproof.prover.notation import cdf, rel
from senproof.prover.propositions import eq, finite, le, lt
from senproof.prover.rules import apply_law, assume, instance, smt
from senproof.terms import ONE, ZERO, Term, apply, nat, num

MAX_TERMS = 130  # of a reliability whose mean life is taken


def _in_waves(tail: Term, y: Term, context: Context) -> tuple[Theorem, list[Summand]] | None:
    """`cdf` or `rel` at y as a sum of terms c · yᵐ · exp(x · y), if it is one."""
    step = in_full_by(evaluate, tail, context)
    terms = summands(result(tail, step), y, context)
    if step is None or terms is None or any(each.degree is None for each in terms):
        return None
    return step, terms


def _decay(summand: Summand, context: Context) -> Theorem | None:
    """0 < g for a term with exp(−g · y). Raises Undecided if g may be 0."""
    rate = in_full(-summand.growth, context)
    if found := known(lt(ZERO, rate), context):
        return found
    one = inverted(rate, context)
    if one is None or (sign := known(le(ZERO, rate), context)) is None:
        return None
    return apply_law(invertible_positive(), one, sign, w=left(one).args[0], y=rate)


def of_failure(term: Term, context: Context, form: Form) -> Equation:
    """P(Q fails) is the constant term of F(Q, y), since y times the others stays bounded."""
    if term.args[0].op != "fails" or not puts_in_laws(form):
        return None
    life = term.args[0].args[0]
    if life.op in ("before", "simultaneous") and life.args[1].op == "at":  # it is about an instant
        return None
    y, inner = from_zero(context)
    if (found := _in_waves(cdf(life, y), y, inner)) is None:
        return None
    step, terms = found
    limit = added([each.coefficient for each in terms if each.function is ONE])
    bounds = [smt(laws.within(ZERO, ZERO))]
    for each in terms:
        if each.function is not ONE:
            if (positive := _decay(each, context)) is None:
                return None
            bounds.append(_bounded(each, positive, y))
    whole = reduce(lambda a, b: _both(laws.within_sum(), a, b), bounds)
    value, bound = _sides(whole)
    same = same_as(value, y * (right(step) - limit), inner)
    near = kernel.rewrite(whole, laws.within(right(same), bound), same)
    near = kernel.rewrite(near, laws.within(y * (left(step) - limit), bound), step)
    return apply_law(laws.limit_of_cdf(), at_all_instants(near, y), Y=life, c=limit, M=bound)


def _sides(bounded: Theorem) -> tuple[Term, Term]:
    value, bound = bounded.conclusion.args[1].args
    return value, bound


def _both(law: Theorem, first: Theorem, second: Theorem) -> Theorem:
    (x, m), (y, n) = _sides(first), _sides(second)
    return apply_law(law, first, second, x=x, M=m, y=y, N=n)


def _bounded(summand: Summand, positive: Theorem, y: Term) -> Theorem:
    """c · yᵐ⁺¹ · exp(−g · y) is c times m + 1 factors y · exp(−g · y / (m + 1))."""
    count = (summand.degree or 0) + 1
    share = times(smt(lt(ZERO, num(Fraction(1, count)))), positive) if count > 1 else positive
    rate = share.conclusion.args[0].args[0]
    factor = apply_law(laws.within_decay(), share, assume(le(ZERO, y)), r=rate, s=y)
    found = instance(laws.within_square(), x=summand.coefficient)
    for _ in range(count):
        found = _both(laws.within_product(), found, factor)
    return found


def of_mean_life(term: Term, context: Context, form: Form) -> Equation:
    (life,) = term.args
    y, inner = from_zero(context)
    if (found := _in_waves(rel(life, y), y, inner)) is None:
        return None
    step, terms = found
    if not terms or not context.budget.within(MAX_TERMS, len(terms), "terms of a reliability"):
        return None
    signs = [_decay(each, context) for each in terms]
    for each, sign in zip(terms, signs, strict=True):
        if sign is None:
            reason = (
                "a mean life may be infinite, since this term of the reliability does not decay"
            )
            lasting = in_full(each.coefficient * each.function, inner)
            context.unmet(context.stuck(reason, lasting))
            return None
    positive = list(filter(None, signs))
    over = positions(len(terms))
    law = instance(
        axiom("mean_life"),
        S=over,
        a=life,
        f=dispatch([each.coefficient for each in terms]),
        m=dispatch([nat(each.degree or 0) for each in terms]),
        g=dispatch([sign.conclusion.args[0].args[0] for sign in positive]),
    )
    _, decays, series = law.conclusion.args[0].args
    listed = apply(series.args[0], y).args[1].args[1]
    written = evaluate(listed, inner)
    same = then(step, same_as(right(step), result(listed, written), inner))
    same = kernel.rewrite(same, eq(left(step), listed), *filter(None, [written]))
    facts = require(finite(over), context), each_position(decays.args[1], positive, context)
    value = kernel.cut(law, *facts, at_all_instants(same, y))
    return then(value, evaluate(right(value), context))
