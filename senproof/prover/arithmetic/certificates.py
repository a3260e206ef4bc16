"""Why a polynomial is not negative, and how the kernel is told.

A certificate is a sum of products of facts, squares and numbers. Its sign follows from fixed
lemmas, and `ring` checks that it is the polynomial. No solver is asked anything nonlinear.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, reduce
from typing import Any

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import Algebra, Polynomial, number
from senproof.prover.lemmas import order_lemmas as laws
from senproof.prover.lemmas.order_lemmas import below
from senproof.prover.propositions import le
from senproof.prover.rules import apply_law, instance
from senproof.terms import ZERO, Term


@dataclass(frozen=True, eq=False)
class Certificate:
    """A polynomial is at least 0, or above 0 if `strict`.

    | kind     | data                  | parts                               |
    |----------|-----------------------|-------------------------------------|
    | number   | a rational            |                                     |
    | fact     | a theorem, ≤ or <     |                                     |
    | square   | its root              |                                     |
    | multiple | a factor, an equation |                                     |
    | sum      |                       | the terms                           |
    | product  |                       | the factors                         |
    | cases    | g, the polynomial     | where 0 ≤ g is assumed, and g ≤ 0   |
    """

    kind: str
    data: Any = None
    parts: tuple[Certificate, ...] = ()
    strict: bool = False


@dataclass(frozen=True, eq=False)
class Known:
    """A polynomial that is not negative. With an `equation` it is zero: that left less right."""

    polynomial: Polynomial
    certificate: Certificate
    equation: Theorem | None = None

    @property
    def strict(self) -> bool:
        return self.certificate.strict

    def times(self, factor: Polynomial) -> Certificate:
        """Any multiple of an equation."""
        return Certificate("multiple", (factor, self.equation))


def sides(relation: Term) -> tuple[Term, Term, bool]:
    """The lower side, the upper side, and whether the inequality is strict."""
    if relation.op == "not":
        return relation.args[0].args[1], relation.args[0].args[0], True
    return relation.args[0], relation.args[1], False


def known(theorem: Theorem, algebra: Algebra) -> Known:
    low, high, strict = sides(theorem.conclusion)
    difference = algebra.polynomial(high) - algebra.polynomial(low)
    if theorem.conclusion.op == "eq":
        return Known(-difference, Certificate("multiple", (algebra.ring.one, theorem)), theorem)
    return Known(difference, Certificate("fact", theorem, strict=strict))


@cache
def constant(value: Any) -> Certificate:
    return Certificate("number", value, strict=bool(value > 0))


def square(root: Polynomial) -> Certificate:
    return Certificate("square", root)


def plus(*parts: Certificate) -> Certificate:
    kept = [part for part in parts if part is not constant(0)]
    kept.sort(key=lambda part: not part.strict)
    if len(kept) < 2:
        return kept[0] if kept else constant(0)
    return Certificate("sum", None, tuple(kept), kept[0].strict)


def times(*parts: Certificate) -> Certificate:
    kept = tuple(part for part in parts if part is not constant(1))
    if constant(0) in kept:
        return constant(0)
    if len(kept) < 2:
        return kept[0] if kept else constant(1)
    return Certificate("product", None, kept, all(part.strict for part in kept))


def _word(strict: bool) -> str:
    return "positive" if strict else "nonnegative"


def _value(sign: Theorem) -> Term:
    return sides(sign.conclusion)[1]


@cache
def _number_sign(value: Term, strict: bool) -> Theorem:
    return kernel.smt(below(ZERO, value, strict))


class Checker:
    """Takes certificates through the kernel."""

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self._signs: dict[tuple[Certificate, bool], Theorem] = {}
        self._pairs: dict[tuple[Theorem, Theorem, Theorem], Theorem] = {}

    def inequality(self, goal: Term, certificate: Certificate) -> Theorem:
        """The goal, from a certificate for the difference of its sides."""
        low, high, strict = sides(goal)
        sign = self.sign(certificate, strict)
        if sign.conclusion is goal:
            return sign
        same = kernel.ring(high - low, _value(sign))
        law = laws.order_by_difference(_word(strict))
        return apply_law(law, sign, same, a=low, b=high, x=_value(sign))

    def absurdity(self, certificate: Certificate) -> Theorem:
        """`false`, from a strict certificate for the zero polynomial."""
        sign = self.sign(certificate, True)
        zero = kernel.ring(_value(sign), ZERO)
        return apply_law(laws.positive_is_not_zero(), sign, zero, x=_value(sign))

    def sign(self, certificate: Certificate, strict: bool) -> Theorem:
        if (certificate, strict) not in self._signs:
            self._signs[certificate, strict] = self._sign(certificate, strict)
        return self._signs[certificate, strict]

    def _sign(self, certificate: Certificate, strict: bool) -> Theorem:
        data, parts = certificate.data, certificate.parts
        match certificate.kind:
            case "number":
                return _number_sign(number(data), strict)
            case "square":
                return instance(laws.square_sign(), x=self.algebra.term(data))
            case "multiple":
                a, b = data[1].conclusion.args
                factor = self.algebra.term(data[0])
                return apply_law(laws.multiple_of_equation(), data[1], a=a, b=b, x=factor)
            case "product":
                law = laws.product_sign(_word(strict))
                signs = [self.sign(part, strict) for part in parts]
                return reduce(lambda x, y: self._pair(law, x, y), signs)
            case "sum":
                first, *rest = parts
                others = self._total([self.sign(part, False) for part in rest])
                return self._pair(laws.sum_sign(_word(strict)), self.sign(first, strict), others)
            case "cases":
                pivot, whole = map(self.algebra.term, data)
                goal = below(ZERO, whole, strict)
                cases = zip(parts, (le(ZERO, pivot), le(pivot, ZERO)), strict=True)
                both = [kernel.discharge(self.inequality(goal, part), c) for part, c in cases]
                return apply_law(laws.either_sign(), *both, x=pivot, p=goal)
        if certificate.strict and not strict:
            sign = self.sign(certificate, True)
            return apply_law(laws.positive_is_nonnegative(), sign, x=_value(sign))
        low, high, _ = sides(data.conclusion)
        law = laws.difference_sign(_word(strict))
        return data if low is ZERO else apply_law(law, data, a=low, b=high)

    def _total(self, signs: list[Theorem]) -> Theorem:
        if len(signs) == 1:
            return signs[0]
        half = len(signs) // 2
        law = laws.sum_sign(_word(False))
        return self._pair(law, self._total(signs[:half]), self._total(signs[half:]))

    def _pair(self, law: Theorem, x: Theorem, y: Theorem) -> Theorem:
        if (law, x, y) not in self._pairs:
            self._pairs[law, x, y] = apply_law(law, x, y, x=_value(x), y=_value(y))
        return self._pairs[law, x, y]
