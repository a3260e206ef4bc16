"""An expanded real as a sum of constants times functions of one instant y."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from senproof.prover.arithmetic.algebra import (
    TooLarge,
    added,
    ascending,
    in_order,
    multiplied,
    number,
)
from senproof.prover.context import Context
from senproof.prover.laws.closed_forms import MAX_TERMS, in_full
from senproof.prover.notation import exp
from senproof.prover.polynomials import size
from senproof.terms import ZERO, Term


@dataclass(frozen=True)
class Summand:
    """coefficient · function. If it has a degree, the function is y ** degree · exp(growth · y)."""

    coefficient: Term
    function: Term
    degree: int | None
    growth: Term


def summands(value: Term, y: Term, context: Context) -> list[Summand] | None:
    """None if the value is too large to expand."""
    groups: dict[tuple[tuple[Term, ...], Term], list[Term]] = defaultdict(list)
    with suppress(TooLarge):
        if size(value) > MAX_TERMS:
            return None
        algebra = in_order(value)
        for monomial, scale in ascending(algebra.polynomial(value)):
            fixed, moving, exponent = [number(scale)], list[Term](), ZERO
            for factor in algebra.factors(monomial):
                if factor.op == "exp" and y.data in factor.free and exponent is ZERO:
                    start, exponent = _apart(factor.args[0], y, context)
                    fixed += [] if start is ZERO else [exp(start)]
                else:
                    (moving if y.data in factor.free else fixed).append(factor)
            groups[tuple(moving), exponent].append(multiplied(fixed))
        return [_summand(added(terms), *key, y, context) for key, terms in groups.items()]
    return None


def _apart(exponent: Term, y: Term, context: Context) -> tuple[Term, Term]:
    """The terms without y, and those with it."""
    algebra = in_order(exponent)
    whole = algebra.polynomial(exponent)
    fixed = {
        m: c for m, c in whole.items() if all(y.data not in f.free for f in algebra.factors(m))
    }
    start = algebra.ring(fixed)
    return algebra.term(start), in_full(algebra.term(whole - start), context)


def _summand(
    coefficient: Term, factors: tuple[Term, ...], exponent: Term, y: Term, context: Context
) -> Summand:
    function = multiplied([*factors, *[exp(exponent)] * (exponent is not ZERO)])
    algebra = in_order(exponent, y)
    growth, rest = algebra.polynomial(exponent).div(algebra.polynomial(y))
    slope = algebra.term(growth)
    if rest or y.data in slope.free or any(factor is not y for factor in factors):
        return Summand(coefficient, function, None, ZERO)
    return Summand(coefficient, function, len(factors), in_full(slope, context))
