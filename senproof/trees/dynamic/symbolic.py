"""The closed form of a small chain as a function of its parameters."""

import random
from fractions import Fraction
from functools import reduce
from typing import Any

from senproof.trees.dynamic.chains import Chain
from senproof.trees.dynamic.closed_forms import Term, exact_terms, terms_in
from senproof.trees.dynamic.ratios import Field, Ratio, TooLong
from senproof.trees.dynamic.values import ONE, ZERO, Value, evaluate
from senproof.trees.model.expressions import call

MAX_STATES, MAX_TERMS, MAX_PARAMETERS = 60, 16, 8
_MAX_MONOMIALS = 120  # of a numerator

Condition = tuple[Value, Value]  # two sides that must differ


def symbolic_terms(
    chain: Chain, names: list[str]
) -> tuple[tuple[Term, ...], tuple[Condition, ...]] | None:
    """The terms, and the conditions under which no divisor in them is 0."""
    if chain.has_choices or not chain.complete or chain.states > MAX_STATES:
        return None
    if not names:  # the module's parameters have no effect
        constant = exact_terms(chain)
        return None if constant is None or len(constant) > MAX_TERMS else (constant, ())
    source = random.Random(0)
    point = {name: Fraction(source.randrange(1, 10**9), 10**9) for name in names}

    def sample(atom: Fraction | str) -> Fraction:
        return point[atom] if isinstance(atom, str) else atom

    # A quick count of the terms comes before sympy is loaded.
    if len(names) > MAX_PARAMETERS or terms_in(chain, sample, MAX_TERMS, lambda _: True) is None:
        return None
    try:
        terms = terms_in(
            chain, Field(names).atom, MAX_TERMS, lambda x: len(x.above) <= _MAX_MONOMIALS
        )
    except TooLong:
        return None
    if terms is None:
        return None
    writer = Writer(names)
    found = [Term(writer.factored(c), k, writer.rate(r)) for c, k, r in terms]
    found.sort(key=lambda term: (evaluate(term.rate, sample), term.power))
    return tuple(found), tuple(writer.conditions)


class Writer:
    """Turns rational functions into values, and notes each divisor."""

    def __init__(self, names: list[str]) -> None:
        self._names = names
        self.conditions: dict[Condition, None] = {}

    def rate(self, ratio: Ratio) -> Value:
        return self.factored(ratio) if ratio.below else self._polynomial(ratio.above)

    def factored(self, ratio: Ratio, *, unsigned: bool = False) -> Value:
        """With `unsigned`, a minus sign in front goes into a difference, as in (1 − p)/a."""
        constant, tops = ratio.field.factors(ratio.above)
        bottoms = sorted(ratio.below, key=lambda power: power[0].terms(), reverse=True)
        for divisor, _ in bottoms:
            left = divisor.new({m: c for m, c in divisor.items() if c > 0})
            self.conditions[self._polynomial(left), self._polynomial(left - divisor)] = None
        tops = list(tops)
        for factors in (bottoms, tops) if unsigned else ():
            for n, (factor, times) in enumerate(factors):
                if constant < 0 and times % 2 and min(factor.values()) < 0:
                    constant, factors[n] = -constant, (-factor, times)
        top, bottom = (
            [_power(self._polynomial(factor), times) for factor, times in factors]
            for factors in (tops, bottoms)
        )
        if not bottom:
            return _product(_fraction(constant), top)
        upper, lower = map(Fraction, _fraction(constant).as_integer_ratio())
        return call("/", (_product(upper, top), _product(lower, bottom)))

    def _polynomial(self, polynomial: Any) -> Value:
        total: Value = ZERO
        for powers, factor in sorted(polynomial.terms(), key=lambda term: term[1] < 0):
            parts = [_power(name, n) for name, n in zip(self._names, powers, strict=True) if n]
            number = _fraction(factor)
            if total == 0:
                total = _product(number, parts)
            else:
                total = call("-" if number < 0 else "+", (total, _product(abs(number), parts)))
        return total


def _fraction(number: Any) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def _power(base: Value, exponent: int) -> Value:
    return base if exponent == 1 else call("^", (base, Fraction(exponent)))


def _product(constant: Fraction, factors: list[Value]) -> Value:
    parts: list[Value] = factors if constant == ONE and factors else [constant, *factors]
    return reduce(lambda left, right: call("*", (left, right)), parts)
