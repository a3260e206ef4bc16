"""Exact rational functions of the parameters.

A divisor is kept as a product of the polynomials that were divided by. Those need not be prime, so
one function can have several quotients, and two are compared by their difference.
"""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from heapq import heapify, heappop, heappush

from senproof.replay.certificates.dynamic.values import Number, cost
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_MONOMIALS = 200_000

Monomial = tuple[int, ...]  # parameters in rising order, each as often as its power says
Polynomial = dict[Monomial, Fraction]  # no coefficient is 0
Factor = frozenset[tuple[Monomial, Fraction]]  # a polynomial that is no constant, and leads with 1

_PRIME = 2**61 - 1


@dataclass(frozen=True, eq=False)
class Quotient:
    field: "Quotients"
    numerator: Polynomial
    factors: Counter[Factor]

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Quotient | Fraction | int) and not self - other

    def __hash__(self) -> int:
        """From the value at one point, which is the same for all quotients of a function."""
        value = _value(self.numerator)
        for factor, power in self.factors.items():
            value = value * pow(_value(dict(factor)) or 1, -power, _PRIME) % _PRIME
        return value

    def __add__(self, other: Number) -> "Quotient":
        field, other = self.field, self.field.constant(other)
        if not (self and other):
            return self or other
        common = self.factors | other.factors
        total = dict(field.expand(self.numerator, common - self.factors))
        for monomial, c in field.expand(other.numerator, common - other.factors).items():
            field.add(total, monomial, c)
        return field.reduced(total, common)

    def __sub__(self, other: Number) -> "Quotient":
        other = self.field.constant(other)
        negated = {monomial: -c for monomial, c in other.numerator.items()}
        return self + Quotient(self.field, negated, other.factors)

    def __rsub__(self, other: Number) -> "Quotient":
        return self.field.constant(other) - self

    def __mul__(self, other: Number) -> "Quotient":
        field, other = self.field, self.field.constant(other)
        product = field.product(self.numerator, other.numerator)
        return field.reduced(product, self.factors + other.factors)

    def __truediv__(self, other: "Quotient") -> "Quotient":
        field = self.field
        lead, factors = field.factorise(other.numerator)
        numerator = field.expand(field.product(self.numerator, {(): 1 / lead}), other.factors)
        return field.reduced(numerator, self.factors + factors)


class Quotients:
    """The field, and the arithmetic of its polynomials."""

    def __init__(self, work: Work) -> None:
        self._work = work
        self._parameters: dict[str, int] = {}
        self._factors: list[Factor] = []

    def constant(self, number: Number) -> Quotient:
        if isinstance(number, Quotient):
            return number
        return Quotient(self, {(): Fraction(number)} if number else {}, Counter())

    def parameter(self, name: str) -> Quotient:
        n = self._parameters.setdefault(name, len(self._parameters))
        return Quotient(self, {(n,): Fraction(1)}, Counter())

    def checked(self, number: Number) -> Number:
        self._work.spend(20 + 2 * len(number.numerator))
        return number

    def add(self, polynomial: Polynomial, monomial: Monomial, c: Fraction) -> None:
        if monomial in polynomial:
            c += polynomial.pop(monomial)
        if c:
            polynomial[monomial] = c
        self._work.spend(2 + cost(c) + len(monomial) // 4)
        require(len(polynomial) <= MAX_MONOMIALS, "a polynomial is too large")

    def product(self, left: Polynomial, right: Polynomial) -> Polynomial:
        result: Polynomial = {}
        for first, a in left.items():
            for second, b in right.items():
                self.add(result, tuple(sorted(first + second)), a * b)
        return result

    def expand(self, polynomial: Polynomial, factors: Counter[Factor]) -> Polynomial:
        for factor in factors.elements():
            polynomial = self.product(polynomial, dict(factor))
        return polynomial

    def reduced(self, numerator: Polynomial, factors: Counter[Factor]) -> Quotient:
        self._work.spend(20)
        left: Counter[Factor] = Counter()
        for factor, power in factors.items() if numerator else ():
            while power and (quotient := self._divided(numerator, dict(factor))):
                numerator, power = quotient, power - 1
            left[factor] = power
        return Quotient(self, numerator, +left)

    def factorise(self, polynomial: Polynomial) -> tuple[Fraction, Counter[Factor]]:
        """A number and factors whose product it is. Factors met before are split off."""
        require(polynomial, "a value divides by zero")
        factors: Counter[Factor] = Counter()
        single = [frozenset([((n,), Fraction(1))]) for n in self._parameters.values()]
        for factor in single + self._factors:
            while quotient := self._divided(polynomial, dict(factor)):
                polynomial = quotient
                factors[factor] += 1
        leading = min(polynomial, key=_rank)
        if leading:
            self._factors.append(
                frozenset((m, c / polynomial[leading]) for m, c in polynomial.items())
            )
            factors[self._factors[-1]] += 1
        return polynomial[leading], factors

    def _divided(self, polynomial: Polynomial, factor: Polynomial) -> Polynomial | None:
        """The quotient, if long division leaves no remainder."""
        self._work.spend(10 + len(polynomial) // 2 + len(factor))
        leading = min(factor, key=_rank)
        rest, ranks, quotient = dict(polynomial), [_rank(m) for m in polynomial], {}
        heapify(ranks)
        while ranks:
            monomial = heappop(ranks)[1]
            if monomial in rest:
                others = list(monomial)
                for n in leading:
                    if n not in others:
                        return None
                    others.remove(n)
                c = quotient[tuple(others)] = rest[monomial]
                for term, a in factor.items():
                    product = tuple(sorted([*others, *term]))
                    self.add(rest, product, -a * c)
                    heappush(ranks, _rank(product))
        return quotient


def _rank(monomial: Monomial) -> tuple[int, Monomial]:
    """The graded lexicographic order, with the leading monomial least."""
    return -len(monomial), monomial


def _value(polynomial: Polynomial) -> int:
    total = 0
    for monomial, c in polynomial.items():
        term = c.numerator * pow(c.denominator % _PRIME or 1, -1, _PRIME)
        for n in monomial:
            term = term * hash((n, 1)) % _PRIME
        total += term
    return total % _PRIME
