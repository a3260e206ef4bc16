"""Write a product of a polynomial as one product for each of its irreducible factors."""

from fractions import Fraction
from functools import reduce
from typing import Any

from senproof.prover import set_lemmas
from senproof.prover.context import Context, Stuck
from senproof.prover.conversions import under_binder
from senproof.prover.finiteness import use
from senproof.prover.polynomials import ARITHMETIC, atoms, identity, parts, size
from senproof.prover.tactics import Equation, chain, result, right, then, with_args
from senproof.terms import ONE, ZERO, Term, make, num

MAX_TERMS = 300


def factor_products(term: Term, context: Context) -> Equation:
    context.attempt.spend()
    if term.op in ARITHMETIC:
        return with_args(term, [factor_products(arg, context) for arg in term.args])
    if term.op != "product":
        return None
    step = under_binder(term, context, _factor_body)
    return chain(step, _distribute(result(term, step), context))


def _factor_body(body: Term, context: Context) -> Equation:
    step = factor_products(body, context)
    body = result(body, step)
    if size(body) > MAX_TERMS:
        return step
    context.attempt.spend(100)
    factored = reduce(lambda a, b: a * b, _factors(body))
    return chain(step, None if factored is body else identity(body, factored))


def _distribute(term: Term, context: Context) -> Equation:
    body = term.args[1]
    try:
        if body is ONE or body is ZERO:
            law = set_lemmas.product_of_ones() if body is ONE else set_lemmas.product_of_zeros()
            return use(law, term, context)
        if body.op != "mul" or len(body.args) != 2:
            return None
        step = use(set_lemmas.product_of_products(), term, context)
    except Stuck as stuck:
        context.attempt.setbacks.append(stuck.obligation)
        return None
    both = right(step)
    return then(step, with_args(both, [_distribute(part, context) for part in both.args]))


def _factors(body: Term) -> list[Term]:
    """A constant, unless it is 1, and the irreducible factors, each with one choice of sign."""
    from sympy import QQ
    from sympy.polys.rings import PolyRing

    unknowns = sorted(atoms(body), key=repr)
    ring = PolyRing([f"x{n}" for n in range(len(unknowns) + 1)], QQ)
    values: dict[Term, Any] = dict(zip(unknowns, ring.gens, strict=False))
    for part in parts(body):
        if part.op == "num":
            values[part] = ring(QQ(part.data.numerator, part.data.denominator))
        elif part.op in ARITHMETIC:
            combine = {"add": "__add__", "sub": "__sub__", "mul": "__mul__"}[part.op]
            values[part] = reduce(getattr(type(ring.one), combine), [values[a] for a in part.args])
    constant, irreducible = values[body].factor_list()
    factors = []
    for polynomial, power in irreducible:
        # A probability is positive near 0, so take the sign that makes the lowest term so.
        lowest = min(polynomial.terms(), key=lambda entry: (sum(entry[0]), entry[0]))[1]
        constant *= lowest**power
        factors += [_written(polynomial.quo_ground(lowest), unknowns)] * power
    scale = _number(constant)
    return factors if scale is ONE and factors else [scale, *factors]


def _number(value: Any) -> Term:
    return num(Fraction(int(value.numerator), int(value.denominator)))


def _written(polynomial: Any, unknowns: list[Term]) -> Term:
    monomials = []
    for powers, coefficient in sorted(polynomial.terms()):
        factors = [
            atom for atom, power in zip(unknowns, powers, strict=False) for _ in range(power)
        ]
        if coefficient != 1 or not factors:
            factors.insert(0, _number(coefficient))
        monomials.append(make("mul", *factors) if factors[1:] else factors[0])
    return make("add", *monomials) if monomials[1:] else monomials[0]
