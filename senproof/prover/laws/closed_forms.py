"""The form "expanded" of a real: a sum of fractions in lowest terms, each times its own `exp`.

A quotient becomes a product with reciprocals 1 / f of irreducible polynomials f. So two formulas in
rates and instants that are the same function become the same term.
"""

from collections import defaultdict
from contextlib import suppress

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover import polynomials
from senproof.prover.arithmetic.algebra import (
    Polynomial,
    TooLarge,
    added,
    factorise,
    in_order,
    multiplied,
    number,
)
from senproof.prover.conditions import applied
from senproof.prover.context import Context
from senproof.prover.conversions import Form, arguments, simplify
from senproof.prover.equations import (
    Equation,
    chain,
    flipped,
    left,
    present,
    result,
    right,
    then,
    with_args,
)
from senproof.prover.laws.cases import Undecided, in_body
from senproof.prover.laws.fractions import Fraction, by_powers_of, in_lowest_terms, nonzero, unit
from senproof.prover.lemmas import definition, fold_lemmas, power_lemmas
from senproof.prover.lemmas import quotient_lemmas as laws
from senproof.prover.notation import div, exp
from senproof.prover.polynomials import agree, atoms, parts, size
from senproof.prover.propositions import eq, mentions
from senproof.prover.rules import apply_law, calculate, instance
from senproof.terms import ONE, ZERO, Term

MAX_TERMS = 4000  # a larger polynomial keeps its shape, and only its parts are expanded
MAX_POWER = 32  # the largest literal exponent that is multiplied out

expanded = Form("expanded")


def in_full(term: Term, context: Context) -> Term:
    return result(term, expanded(term, context))


def _with_leaves(term: Term, steps: dict[Term, Equation]) -> Equation:
    """Rewrite some parts of a polynomial, but nothing inside its atoms."""
    new: dict[Term, Term] = {}
    for part in parts(term, opaque=steps):
        inner = part.op in polynomials.ARITHMETIC and part not in steps
        new[part] = (
            Term(part.op, [new[a] for a in part.args]) if inner else result(part, steps.get(part))
        )
    return (
        None if new[term] is term else kernel.congruence(term, new[term], *present(steps.values()))
    )


def _respelled(step: Equation, term: Term, other: Term) -> Equation:
    current = result(term, step)
    return step if current is other else chain(step, kernel.ring(current, other))


def polynomial(term: Term, context: Context, form: Form) -> Equation:
    step = _with_leaves(term, {atom: form(atom, context) for atom in atoms(term)})
    if size(result(term, step)) > MAX_TERMS:
        step = arguments(term, context, form)
    value = result(term, step)
    if context.budget.within(MAX_TERMS, size(value), "terms of a closed form"):
        with suppress(TooLarge):
            step = chain(step, _collected(value, context))
    return None if result(term, step) is term else step


def _collected(term: Term, context: Context) -> Equation:
    algebra = in_order(term)
    whole = algebra.polynomial(term)
    context.budget.spend(len(whole))
    places = [n for n, atom in enumerate(algebra.atoms) if atom.op == "exp"]
    # First each product of exponentials becomes one.
    products: dict[Term, Equation] = {}
    summands, sums = [], defaultdict[Term, Polynomial](lambda: algebra.ring.zero)
    for powers, coefficient in by_powers_of(whole, places).items():
        factors = [algebra.atoms[p] for p, n in zip(places, powers, strict=True) for _ in range(n)]
        product, merged = _merged(factors, context)
        products[product] = merged
        summands.append(algebra.term(coefficient) * product)
        sums[result(product, merged)] += coefficient
    step = None
    if any(products.values()):
        spread = added(summands)
        each = [with_args(s, [None, products[s.args[1]]]) for s in summands]
        step = chain(
            _respelled(None, term, spread), with_args(spread, each) if each[1:] else each[0]
        )
    # Then each coefficient gets one denominator.
    inverses = [atom for atom in algebra.atoms if _is_rational(atom) and unit(atom, context)]
    terms = {e: algebra.term(sums[e]) for e in sorted(sums, key=repr) if sums[e]}
    lower = {
        c: in_lowest_terms(c, inverses, context).step if inverses else None for c in terms.values()
    }
    values = {e: result(c, lower[c]) for e, c in terms.items()}
    if any(lower.values()):
        before, after = (added([c * e for e, c in side.items()]) for side in (terms, values))
        step = _respelled(step, term, before)
        step = chain(step, kernel.congruence(before, after, *filter(None, lower.values())))
    shown = [
        multiplied([p for p in (c, e) if p is not ONE]) for e, c in values.items() if c is not ZERO
    ]
    return _respelled(step, term, added(shown))


def _is_rational(atom: Term) -> bool:
    """Whether a quotient's divisor is free of `exp`, so that it can stay in a coefficient."""
    return atom.op == "div" and all(part.op != "exp" for part in atoms(atom.args[1]))


def _merged(factors: list[Term], context: Context) -> tuple[Term, Equation]:
    """The product of some exponentials, and that it is one exponential, or 1."""
    if not factors[1:]:
        return multiplied(factors), None
    first, step = _merged(factors[:-1], context)
    product, head, last = first * factors[-1], result(first, step), factors[-1]

    def merge() -> Theorem:
        if head is ONE:
            found = kernel.ring(head * last, last)
        else:
            law = instance(definition("exp_add"), x=head.args[0], y=last.args[0])
            found = then(flipped(law), expanded(left(law), context))
        return kernel.rewrite(found, eq(product, right(found)), step) if step else found

    return product, context.remember(("merged", product), merge)


def exponential(term: Term, context: Context, form: Form) -> Equation:
    step = arguments(term, context, form)
    return chain(step, power_lemmas.exp_zero()) if result(term, step).args[0] is ZERO else step


def inverse_of(value: Term, context: Context) -> Term | None:
    """A product w for which w · value = 1, or None if the value is 0. Raises Undecided."""
    plain = in_full(value, context)
    if plain is ZERO or size(plain) > MAX_TERMS:
        return None
    algebra = in_order(plain)
    places = [n for n, atom in enumerate(algebra.atoms) if atom.op == "exp"]
    scale, found = factorise(algebra.polynomial(plain))
    if len(by_powers_of(algebra.polynomial(plain), places)) > 1:
        scale, found = scale / scale, [(algebra.polynomial(plain), 1)]
    factors = [] if scale == 1 else [number(1 / scale)]
    for part, count in found:
        factor = in_full(algebra.term(part), context)
        if factor.op == "exp":
            factors += [exp(-factor.args[0])] * count
        elif unit(factor, context):
            factors += [factor.args[1]] * count
        elif nonzero(factor, context):
            factors += [div(ONE, factor)] * count
        else:
            return None
    return multiplied(factors)


def inverted(value: Term, context: Context) -> Theorem | None:
    """w · value = 1, unless the value is 0."""
    inverse = inverse_of(value, context)
    return None if inverse is None else identity(inverse * value, ONE, context)


def quotient(term: Term, context: Context, form: Form) -> Equation:
    top, bottom = term.args
    if inverse_of(bottom, context) is term or bottom is ZERO:
        return None
    if (one := inverted(bottom, context)) is None:
        context.unmet(context.stuck("a divisor may be 0", ~eq(bottom, ZERO)))
        return arguments(term, context, form)
    return apply_law(laws.quotient_as_product(), one, w=left(one).args[0], x=top, y=bottom)


def power(term: Term, context: Context, form: Form) -> Equation:
    base, exponent = term.args
    if exponent.op == "nat" and exponent.data <= MAX_POWER:
        return instance(laws.literal_power(exponent.data), x=base)
    if step := with_args(term, [None, simplify(exponent, context)]):
        return step
    if base.op == "exp":
        return flipped(instance(power_lemmas.exp_of_multiple(), n=exponent, x=base.args[0]))
    if mentions(("exp", "div"), base):
        return with_args(term, [form(base, context), None])
    return simplify(term, context)


def product(term: Term, context: Context, form: Form) -> Equation:
    over, body = term.args
    if step := in_body(term, context, form):
        return step
    if not body.loose:
        return applied(instance(fold_lemmas.product_of_equals(), S=over, x=body), context)
    if body.op != "exp":
        return None
    law = applied(instance(fold_lemmas.exp_of_total(), S=over, f=body.args[0]), context)
    return law and flipped(law)


def total(term: Term, context: Context, form: Form) -> Equation:
    if mentions(("exp", "div"), term.args[1]) and (step := in_body(term, context, form)):
        return step
    return None if mentions(("exp",), term.args[1]) else simplify(term, context)


def of_index(term: Term, context: Context, _: Form) -> Equation:
    return simplify(term, context)


def open_case(term: Term, context: Context, _: Form) -> Equation:
    """A `where` that the facts do not decide."""
    raise Undecided(term.args[0])


def as_fraction(term: Term, context: Context) -> Fraction:
    """A real over one denominator, whose numerator is expanded and has no reciprocal."""
    step = expanded(term, context)
    value = result(term, step)
    inverses = [atom for atom in atoms(value) if unit(atom, context)]
    with suppress(TooLarge):
        if inverses and size(value) <= MAX_TERMS:
            algebra = in_order(value)
            plain = algebra.term(algebra.polynomial(value))
            found = in_lowest_terms(plain, inverses, context)
            step = chain(_respelled(step, term, plain), found.step)
            top = expanded(found.numerator, context)
            step = chain(step, _with_leaves(result(term, step), {found.numerator: top}))
            return Fraction(result(found.numerator, top), found.reciprocals, step)
    return Fraction(value, (), step)


def identity(a: Term, b: Term, context: Context) -> Theorem | None:
    """a = b, if they are the same function of their atoms. Raises Undecided."""
    if a is b:
        return kernel.congruence(a, b)
    if agree(a, b):
        return polynomials.identity(a, b, context.budget)
    step = expanded(a - b, context)
    if any(atom.op == "div" and not _is_rational(atom) for atom in atoms(result(a - b, step))):
        step = as_fraction(a - b, context).step
    value = result(a - b, step)
    if value is not ZERO and agree(value, ZERO):
        sides = value.args if value.op == "sub" else (value, ZERO)
        if (same := polynomials.identity(sides[0], sides[1], context.budget)) is not None:
            step = chain(step, calculate(eq(value, ZERO), same) if sides[1] is not ZERO else same)
    if step is None or right(step) is not ZERO:
        return None
    return apply_law(laws.equal_by_difference(), step, x=a, y=b)


def same_as(a: Term, b: Term, context: Context) -> Theorem:
    """As `identity`, for two that were built to be the same. Raises Stuck."""
    return identity(a, b, context) or context.give_up("a formula is too large to expand", eq(a, b))
