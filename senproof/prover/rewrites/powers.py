"""One step towards the simplest form of a power, or of `exp`, whose arguments are simple."""

from collections import Counter
from math import gcd, lcm

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import (
    TooLarge,
    ascending,
    factorise,
    in_order,
    multiplied,
    number,
    rational,
)
from senproof.prover.arithmetic.steps import same
from senproof.prover.budget import Budget
from senproof.prover.conditions import applied, holds
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import Equation, then, with_args
from senproof.prover.lemmas import fold_lemmas
from senproof.prover.lemmas import power_lemmas as laws
from senproof.prover.lemmas.index_lemmas import power_of_multiple
from senproof.prover.linear import Linear, difference, linear, written
from senproof.prover.notation import NOUGHT, UNIT, exp
from senproof.prover.polynomials import size
from senproof.prover.propositions import eq, le
from senproof.prover.rewrites.indices import spelled
from senproof.prover.rules import instance, matched
from senproof.terms import ONE, ZERO, Term, num

MAX_TERMS = 300  # of a polynomial that is factored
MAX_POWER = 1024  # the largest literal exponent that is multiplied out


def respelled(term: Term, other: Term) -> Equation:
    return None if other is term else kernel.ring(term, other)


def factors_of(term: Term, budget: Budget) -> list[Term]:
    """A polynomial's factors, with its number as primes and their inverses. 1 has none."""
    from sympy import factorint

    if not budget.within(MAX_TERMS, size(term), "terms of a polynomial to factor"):
        return [term]
    algebra = in_order(term)
    try:
        polynomial = algebra.polynomial(term)
    except TooLarge:
        return [term]
    scale, found = factorise(polynomial)
    if not scale or (len(polynomial) > 1 and sum(n for _, n in found) == 1):
        return [algebra.term(polynomial)]
    factors = []
    for factor, n in found:
        whole = rational(lcm(*[value.denominator for value in factor.values()]))
        whole /= gcd(*[(value * whole).numerator for value in factor.values()])
        whole *= -1 if scale < 0 and n % 2 and len(factor) > 1 else 1
        scale /= whole**n
        factors += [algebra.term(factor.mul_ground(whole))] * n
    primes = factorint(int(scale.numerator), limit=1000, multiple=True)
    inverses = factorint(int(scale.denominator), limit=1000, multiple=True)
    return [*(num(int(p)) for p in primes), *(number(rational(1, p)) for p in inverses), *factors]


def power_in_parts(term: Term, first: Term, second: Term, *facts: Theorem) -> Theorem:
    """xⁿ = xᵃ · xᵇ, where the facts make n the sum of a and b."""
    base, exponent = term.args
    law = instance(laws.power_of_sum(), x=base, j=first, n=second)
    if exponent is first + second:
        return law
    return kernel.rewrite(
        law, eq(term, law.conclusion.args[1]), same(exponent, first + second, *facts)
    )


def reduce_power(term: Term, context: Context, _: Form) -> Equation:
    base, exponent = term.args
    if exponent is NOUGHT or exponent is UNIT:
        return laws.zeroth(base) if exponent is NOUGHT else instance(laws.first_power(), x=base)
    if base is ONE:
        return matched(laws.power_of_one(), term)
    if halves := _halves(linear(exponent), context.budget):
        return power_in_parts(term, *halves)
    if exponent.op == "index_mul":
        return instance(power_of_multiple(), x=base, j=exponent.args[0], n=exponent.args[1])
    if exponent.op == "monus" and linear(exponent.args[0])[None]:
        less = difference(exponent.args[0], exponent.args[1] + 1)
        if fact := holds(le(written(-less), written(+less)), context):
            return power_in_parts(term, UNIT, spelled(less), fact)
    if base.op == "power" and _rank(exponent, context) < _rank(base.args[1], context):
        return matched(laws.powers_commute(), term)
    first, *rest = factors_of(base, context.budget) or [ONE]
    step = with_args(term, [respelled(base, first * multiplied(rest) if rest else first), None])
    if not rest:
        return step
    law = instance(laws.power_of_product(), x=first, y=multiplied(rest), n=exponent)
    return then(step, law) if step else law


def _rank(exponent: Term, context: Context) -> tuple[int, str]:
    """Of two nested powers, the outer has the exponent that a binder varies."""
    return context.binder_depth(exponent), repr(exponent)


def _halves(form: Linear, budget: Budget) -> tuple[Term, Term] | None:
    parts = sorted((part for part in form if form[part]), key=repr)
    if parts[1:]:
        first: Linear = Counter({parts[0]: form[parts[0]]})
    elif form[parts[0]] > 1 and budget.within(MAX_POWER, form[parts[0]], "equal factors"):
        first = Counter({parts[0]: form[parts[0]] // 2})
    else:
        return None
    return written(first), written(form - first)


def reduce_exp(term: Term, context: Context, _: Form) -> Equation:
    (argument,) = term.args
    if not context.budget.within(MAX_TERMS, size(argument), "terms in an exponent"):
        return None
    algebra = in_order(argument)
    polynomial = algebra.polynomial(argument)
    if not polynomial:
        step = with_args(term, [respelled(argument, ZERO)])
        return then(step, laws.exp_zero()) if step else laws.exp_zero()
    monomial, value = ascending(polynomial)[0]
    first = algebra.ring({monomial: value})
    count = abs(value.numerator) if len(polynomial) == 1 else 1
    if count > 1 and context.budget.within(MAX_POWER, count, "equal factors"):
        first = first.mul_ground(rational(count // 2, count))
    if first != polynomial:
        return laws.exp_in_parts(algebra.term(first), algebra.term(polynomial - first), argument)
    for atom in algebra.factors(monomial):
        if atom.op in ("to_real", "total"):
            rest = algebra.term(polynomial.exquo(algebra.polynomial(atom)))
            if law := _repeated(atom, rest, context):
                step = with_args(term, [respelled(argument, law.conclusion.args[0].args[0])])
                return then(step, law) if step else law
    return with_args(term, [respelled(argument, algebra.term(polynomial))])


def _repeated(atom: Term, rest: Term, context: Context) -> Equation:
    """exp(n · x) as a power, and exp(x · Σ f) as a product."""
    if atom.op == "to_real":
        return instance(laws.exp_of_multiple(), n=atom.args[0], x=rest)
    over, body = atom.args
    scaled = applied(instance(fold_lemmas.total_of_multiples(), S=over, f=body, x=rest), context)
    law = applied(instance(fold_lemmas.exp_of_total(), S=over, f=rest * body), context)
    return (
        scaled and law and kernel.rewrite(law, eq(exp(rest * atom), law.conclusion.args[1]), scaled)
    )
