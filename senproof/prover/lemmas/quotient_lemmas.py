"""Lemmas about reciprocals, and the small steps on signs and products that the laws need."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import same
from senproof.prover.equations import left, right
from senproof.prover.lemmas import definition, lemma, lemma_given
from senproof.prover.lemmas.order_lemmas import a, positive_is_nonnegative, product_sign, x, y
from senproof.prover.lemmas.power_lemmas import following, zeroth
from senproof.prover.measure.monomials import by_monomials
from senproof.prover.notation import div, power
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rules import apply_law, calculate, detach, under
from senproof.terms import FALSE, ONE, REAL, ZERO, Term, make, nat, var

w = var("w", REAL)


def scaled(equation: Theorem, factor: Term) -> Theorem:
    return kernel.congruence(factor * left(equation), factor * right(equation), equation)


def at_least_zero(term: Term, *facts: Theorem) -> Theorem:
    return by_monomials(le(ZERO, term), *facts)


def signed_value(sign: Theorem) -> Term:
    """The x of 0 ≤ x or of 0 < x."""
    claim = sign.conclusion
    return claim.args[0].args[0] if claim.op == "not" else claim.args[1]


def times(first: Theorem, second: Theorem) -> Theorem:
    """The sign of a product, from 0 ≤ x or 0 < x for each factor."""
    signs = first, second
    strict = all(sign.conclusion.op == "not" for sign in signs)
    law = product_sign("positive" if strict else "nonnegative")
    values = [signed_value(sign) for sign in signs]
    facts = [
        sign
        if strict or sign.conclusion.op == "le"
        else apply_law(positive_is_nonnegative(), sign, x=value)
        for sign, value in zip(signs, values, strict=True)
    ]
    return apply_law(law, *facts, x=values[0], y=values[1])


def reciprocal(nonzero: Theorem) -> Theorem:
    """(1 / y) · y = 1, from y ≠ 0."""
    value = nonzero.conclusion.args[0].args[0]
    return apply_law(definition("div"), nonzero, x=ONE, y=value)


def positive_reciprocal(positive: Theorem) -> tuple[Theorem, Theorem]:
    """(1 / y) · y = 1 and 0 < 1 / y, from 0 < y."""
    value = signed_value(positive)
    unit = reciprocal(by_monomials(~eq(value, ZERO), positive))
    weak = apply_law(positive_is_nonnegative(), positive, x=value)
    return unit, apply_law(inverse_positive(), unit, weak, w=div(ONE, value), y=value)


@lemma_given(eq(w * y, ONE), le(ZERO, y))
def inverse_positive(unit: Theorem, sign: Theorem) -> Theorem:
    contrary = kernel.assume(le(w, ZERO))
    absurd = by_monomials(FALSE, unit, times(at_least_zero(-w, contrary), sign))
    return kernel.smt(lt(ZERO, w), kernel.discharge(absurd, contrary.conclusion))


@lemma_given(eq(w * y, ONE), le(ZERO, y))
def invertible_positive(unit: Theorem, sign: Theorem) -> Theorem:
    zero = kernel.assume(eq(y, ZERO))
    absurd = by_monomials(FALSE, unit, scaled(zero, w))
    return kernel.smt(lt(ZERO, y), sign, kernel.discharge(absurd, zero.conclusion))


@lemma_given(eq(w * y, ONE), eq(y * a, x))
def by_inverse(unit: Theorem, product: Theorem) -> Theorem:
    return by_monomials(eq(a, x * w), scaled(unit, a), scaled(product, w))


@lemma_given(eq(w * y, ONE))
def quotient_as_product(unit: Theorem) -> Theorem:
    zero = under([eq(y, ZERO)], lambda fact: by_monomials(FALSE, unit, scaled(fact, w)))
    defined = detach(definition("div"), zero)
    turned = kernel.rewrite(
        defined, eq(y * div(x, y), x), kernel.ring(left(defined), y * div(x, y))
    )
    return apply_law(by_inverse(), unit, turned, a=div(x, y))


@lemma_given(eq(x - y, ZERO))
def equal_by_difference(zero: Theorem) -> Theorem:
    return kernel.smt(eq(x, y), zero)


@lemma
def literal_power(count: int) -> Theorem:
    if count == 0:
        return zeroth(x)
    goal = eq(power(x, nat(count)), make("mul", *[x] * count) if count > 1 else x)
    fewer = nat(count - 1)
    steps = same(nat(count), fewer + 1), following(x, fewer), literal_power(count - 1)
    return calculate(goal, *steps)
