"""Exact arithmetic on the reals c1·exp(q1) + … + cn·exp(qn), with rational c and q.

By the Lindemann–Weierstrass theorem, the exp(q) of different q are linearly independent over the
rationals. So two such sums are equal only if their terms are, and intervals find the sign of any
other difference.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from functools import lru_cache
from typing import Any

from senproof.finite_models.budget import Exhausted, Undecided

MAX_EXPONENT = 2000
MAX_PRODUCTS = 10_000
DIGITS = (30, 120, 480, 1920)

Pair = tuple[Fraction, Fraction]

_TERM = re.compile(r"(-?\d+(?:/\d+)?)\*exp\((-?\d+(?:/\d+)?)\)")


class Number:
    """A real that is no Fraction. Differences and order follow from +, · and the sign."""

    __hash__ = object.__hash__

    def __add__(self, other: Any) -> Any:
        raise NotImplementedError

    def __mul__(self, other: Any) -> Any:
        raise NotImplementedError

    def sign(self) -> int:
        raise NotImplementedError

    def bits(self) -> int:
        raise NotImplementedError

    def __sub__(self, other: Any) -> Any:
        return self + other * Fraction(-1)

    def __rsub__(self, other: Any) -> Any:
        return self * Fraction(-1) + other

    def _against(self, other: Any) -> int:
        if other is self:
            return 0
        return -sign(other) if isinstance(other, float) else sign(self - other)  # a float is ±∞

    def __eq__(self, other: object) -> bool:
        return self._against(other) == 0

    def __lt__(self, other: Any) -> bool:
        return self._against(other) < 0

    def __le__(self, other: Any) -> bool:
        return self._against(other) <= 0

    def __gt__(self, other: Any) -> bool:
        return self._against(other) > 0

    def __ge__(self, other: Any) -> bool:
        return self._against(other) >= 0


@dataclass(frozen=True)
class Exponential(Number):
    """An irrational sum, as its pairs (q, c) in the order of q. A rational one is a Fraction."""

    terms: tuple[Pair, ...]

    def __add__(self, other: Real) -> Real:
        if not isinstance(other, Exponential | Fraction | int):
            return NotImplemented
        return summed([*self.terms, *_terms(other)])

    def __mul__(self, other: Real) -> Real:
        if not isinstance(other, Exponential | Fraction | int):
            return NotImplemented
        if len(self.terms) * len(_terms(other)) > MAX_PRODUCTS:
            raise Exhausted("a product of exponentials is too long")
        return summed((p + q, c * d) for p, c in self.terms for q, d in _terms(other))

    __radd__, __rmul__ = __add__, __mul__

    def sign(self) -> int:
        return sign(self.near())

    def bits(self) -> int:
        return sum(512 + bits(c) for _, c in self.terms)

    def near(self) -> Fraction:
        """A rational of the same sign that is right to ten digits."""
        for digits in DIGITS:
            ends = [sorted(c * end for end in bounds(q, digits)) for q, c in self.terms]
            low, high = (sum(side, Fraction(0)) for side in zip(*ends, strict=True))
            if (high - low) * 10**10 < min(abs(low), abs(high)):
                return low
        raise Exhausted("a sum of exponentials is too close to 0")

    def __str__(self) -> str:
        return " + ".join(f"{c}*exp({q})" for q, c in self.terms)


Real = Fraction | Exponential


def exp(x: Real) -> Real:
    if isinstance(x, Number):
        raise Undecided("exp is evaluated at rationals only")
    return summed([(x, Fraction(1))])


def read_real(written: str) -> Real:
    """What `str` wrote."""
    found = [_TERM.fullmatch(part) for part in written.split(" + ")]
    pairs = [(Fraction(match[2]), Fraction(match[1])) for match in found if match]
    return summed(pairs) if len(pairs) == len(found) else Fraction(written)


def sign(x: Number | Fraction | float) -> int:
    return x.sign() if isinstance(x, Number) else (x > 0) - (x < 0)


def bits(x: Number | Fraction | int) -> int:
    """The length of a number, by which the cost of arithmetic is judged."""
    if isinstance(x, Number):
        return x.bits()
    return x.numerator.bit_length() + x.denominator.bit_length()


@lru_cache(maxsize=1024)
def bounds(q: Fraction, digits: int) -> Pair:
    """Rationals below and above exp(q). `decimal` rounds exp to the nearest, so one step serves."""
    if abs(q) > MAX_EXPONENT:
        raise Undecided("an exponent is too large")
    down, up = (Context(prec=digits, rounding=way) for way in (ROUND_FLOOR, ROUND_CEILING))
    low = down.next_minus(down.exp(down.divide(q.numerator, q.denominator)))
    high = up.next_plus(up.exp(up.divide(q.numerator, q.denominator)))
    return Fraction(low), Fraction(high)


def _terms(x: Real) -> tuple[Pair, ...]:
    return x.terms if isinstance(x, Exponential) else ((Fraction(0), Fraction(x)),)


def summed(pairs: Iterable[Pair]) -> Real:
    collected: dict[Fraction, Fraction] = {}
    for q, c in pairs:
        collected[q] = collected.get(q, 0) + c
    kept = tuple(sorted((q, c) for q, c in collected.items() if c))
    return Exponential(kept) if any(q for q, _ in kept) else collected.get(Fraction(0), Fraction(0))
