"""The entry of the table "laws" for an integral: linearity, and the moments of an exponential."""

from functools import partial, reduce

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.laws import is_integrand
from senproof.prover.connectives import by_logic
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import Equation, chain, left, replacing, result, right, then
from senproof.prover.laws import parts
from senproof.prover.laws.cases import from_zero, integrated, is_true, known, with_cases
from senproof.prover.laws.closed_forms import expanded, identity, inverted, same_as
from senproof.prover.laws.parts import Exponential, puts_in_laws
from senproof.prover.laws.summands import Summand, summands
from senproof.prover.lemmas import axiom
from senproof.prover.lemmas import integral_lemmas as laws
from senproof.prover.lemmas.quotient_lemmas import by_inverse
from senproof.prover.measure.monomials import linearly
from senproof.prover.notation import integral
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rules import apply_law, assume, instance
from senproof.terms import FALSE, ONE, ZERO, Term, abstract, apply


def in_full_by(form: Form, term: Term, context: Context) -> Equation:
    """Evaluate a real, and expand its value."""
    step = form(term, context)
    return chain(step, expanded(result(term, step), context))


def of_integral(term: Term, context: Context, form: Form) -> Equation:
    life, end, body = term.args
    y, inner = from_zero(context, end)
    integrand = apply(body, y)
    if not known(le(ZERO, end), context) and (early := known(lt(end, ZERO), context)):
        absurd = linearly(FALSE, early, assume(le(ZERO, y)), assume(le(y, end)))
        nothing = integrated(by_logic(eq(integrand, ZERO), absurd), y, life, end)
        return then(nothing, instance(laws.integral_of_zero(), Y=life, t=end))
    pointwise = with_cases(integrand, inner, partial(in_full_by, form), y)
    value = result(integrand, pointwise)
    terms = summands(value, y, inner)
    if terms is None or not all(is_integrand(abstract(each.function, y)) for each in terms):
        return pointwise and integrated(pointwise, y, life, end)
    varying = [each for each in terms if each.function is not ONE]
    waves = puts_in_laws(form) and any(each.degree is not None for each in varying)
    law = parts.exponential(life, context) if waves else None
    if law is None and len(terms) == 1 and terms[0].function is value is not ONE:
        return pointwise and integrated(pointwise, y, life, end)
    fixed = next((each.coefficient for each in terms if each.function is ONE), ZERO)
    pairs = [(each.coefficient, _function(each, y, law)) for each in varying]
    combination = reduce(lambda rest, pair: pair[0] * pair[1] + rest, reversed(pairs), fixed)
    same = same_as(value, combination, inner)
    step = integrated(then(pointwise, same) if pointwise else same, y, life, end)
    step = then(step, _term_by_term(right(step), len(pairs), context, form))
    if law is not None:
        moments = [_moment(each, life, end, law, context) for each in varying]
        step = then(step, replacing(right(step), list(filter(None, moments))))
    return then(step, expanded(right(step), context))


def _function(summand: Summand, y: Term, law: Exponential | None) -> Term:
    plain = law is None or summand.degree is None
    return summand.function if plain else laws.wave(summand.degree or 0, summand.growth, y)


def _term_by_term(term: Term, count: int, context: Context, form: Form) -> Theorem:
    """The integral of c · f + (… + a constant)."""
    life, end, body = term.args
    if count:
        (factor, function), rest = body.args[0].args, body.args[1]
        step = kernel.linearity(life, end, factor, function, rest)
        others = _term_by_term(right(step).args[1], count - 1, context, form)
        return kernel.rewrite(step, eq(term, right(step).args[0] + right(others)), others)
    if body is ZERO:
        return instance(laws.integral_of_zero(), Y=life, t=end)
    step = instance(axiom("integral_constant"), Y=life, t=end, x=body)
    window = form(right(step).args[1], context)
    return kernel.rewrite(step, eq(term, body * right(window)), window) if window else step


def _moment(
    summand: Summand, life: Term, end: Term, law: Exponential, context: Context
) -> Theorem | None:
    """The integral of yⁿ · exp(x · y), by parts. Raises Undecided if x may be the rate."""
    if summand.degree is None:
        return None
    facts = law.sign, law.law, is_true(le(ZERO, end), context)[1]
    values = {"Y": life, "r": law.rate, "t": end, "x": summand.growth}
    gap = law.rate - summand.growth
    if (one := inverted(gap, context)) is None:
        zero = identity(gap, ZERO, context) or context.show(eq(gap, ZERO), "two rates may differ")
        return apply_law(laws.moment_at_equal_rates(summand.degree), *facts, zero, **values)

    def of_degree(degree: int) -> Theorem:
        step = apply_law(laws.moment_by_parts(degree), *facts, **values)
        moment = integral(life, end, laws.wave(degree, summand.growth))
        inverse = left(one).args[0]
        step = apply_law(by_inverse(), one, step, w=inverse, y=gap, a=moment, x=right(step))
        return then(step, replacing(right(step), [of_degree(degree - 1)])) if degree else step

    return of_degree(summand.degree)
