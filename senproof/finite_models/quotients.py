"""Exact quotients, also by a divisor that is irrational."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from senproof.finite_models.exponentials import Exponential, Number, bits, exp, sign


@dataclass(frozen=True, eq=False)
class Quotient(Number):
    """The bottom is not 0, and neither side is a Quotient. It is not in lowest terms."""

    top: Any
    bottom: Any

    def __add__(self, other: Any) -> Any:
        top, bottom = sides(other)
        if bottom is self.bottom:
            return _quotient(self.top + top, bottom)
        return _quotient(self.top * bottom + top * self.bottom, self.bottom * bottom)

    def __mul__(self, other: Any) -> Any:
        top, bottom = sides(other)
        return _quotient(self.top * top, self.bottom * bottom)

    __radd__, __rmul__ = __add__, __mul__

    def sign(self) -> int:
        return sign(self.top) * sign(self.bottom)

    def bits(self) -> int:
        return bits(self.top) + bits(self.bottom)

    def near(self) -> Fraction:
        """A rational that is right to nine digits."""
        return near(self.top) / near(self.bottom)


def sides(x: Any) -> tuple[Any, Any]:
    return (x.top, x.bottom) if isinstance(x, Quotient) else (x, Fraction(1))


def near(x: Any) -> Fraction:
    return x.near() if isinstance(x, Exponential | Quotient) else Fraction(x)


def divide(x: Any, y: Any) -> Any:
    """x / y, where y is not 0."""
    top, bottom = sides(y)
    return x * _quotient(bottom, top)


def _quotient(top: Any, bottom: Any) -> Any:
    """Without a bottom, if the quotient is plain to see."""
    if isinstance(bottom, Fraction):
        return top * (1 / bottom)
    if isinstance(top, Fraction) and not top:
        return top
    if isinstance(bottom, Exponential):
        q, c = bottom.terms[0]
        if len(bottom.terms) == 1:
            return top * exp(-q) * (1 / c)
        if isinstance(top, Exponential):
            ratio = exp(top.terms[0][0] - q) * (top.terms[0][1] / c)
            if ratio * bottom == top:
                return ratio
    return Quotient(top, bottom)
