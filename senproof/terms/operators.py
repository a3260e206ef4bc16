"""Python's operators on terms: arithmetic, `|`, `&`, `~`, and guards against truth tests."""

from __future__ import annotations

import sys
from collections.abc import Callable
from fractions import Fraction
from numbers import Number
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from senproof.terms.core import Term


def _apply(symbol: str, *operands: object) -> Term:
    from senproof.terms.coercion import operate

    return operate(symbol, *operands)


def _refused(message: str) -> Callable[..., NoReturn]:
    def method(*_: object) -> NoReturn:
        raise TypeError(message)

    return method


class Operators:
    """The base class of Term. It only spells constructors; the kernel relies on none of it."""

    __slots__ = ()
    __hash__ = object.__hash__

    def __add__(self, other: Term | int | Fraction) -> Term:
        return _apply("+", self, other)

    def __radd__(self, other: int | Fraction) -> Term:
        return _apply("+", other, self)

    def __sub__(self, other: Term | int | Fraction) -> Term:
        return _apply("-", self, other)

    def __rsub__(self, other: int | Fraction) -> Term:
        return _apply("-", other, self)

    def __mul__(self, other: Term | int | Fraction) -> Term:
        return _apply("*", self, other)

    def __rmul__(self, other: int | Fraction) -> Term:
        return _apply("*", other, self)

    def __truediv__(self, other: Term | int | Fraction) -> Term:
        return _apply("/", self, other)

    def __rtruediv__(self, other: int | Fraction) -> Term:
        return _apply("/", other, self)

    def __neg__(self) -> Term:
        return _apply("negative", self)

    def __pow__(self, exponent: Term | int) -> Term:
        return _apply("**", self, exponent)

    def __rpow__(self, base: int | Fraction) -> Term:
        caller = sys._getframe(1)
        if caller.f_code is Fraction.__pow__.__code__:  # older Pythons pass the base on as a float
            base = caller.f_locals[caller.f_code.co_varnames[0]]
        return _apply("**", base, self)

    def __or__(self, other: Term) -> Term:
        return _apply("|", self, other)

    def __and__(self, other: Term) -> Term:
        return _apply("&", self, other)

    def __ror__(self, other: object) -> Term:
        return _apply("|", other, self)

    def __rand__(self, other: object) -> Term:
        return _apply("&", other, self)

    # Python turns `0 <= r` round into `r >= 0`, so one message serves for all four.
    __le__ = __lt__ = __ge__ = __gt__ = _refused(
        "<=, <, >= and > do not state anything: write le(a, b) or lt(a, b), and subset(A, B) for "
        "sets and events"
    )
    __floordiv__ = __rfloordiv__ = __mod__ = _refused(
        "terms have no // or %: write a / b for a quotient of reals, or multiply out, as in "
        "eq(m, 2 * n)"
    )
    __contains__ = _refused("`in` does not state anything: write member(i, S)")
    __float__ = _refused(
        "a term is not a number: for exp write `from senproof import exp`, and for values use "
        "senproof.numerics.instantiate"
    )

    def __invert__(self) -> Term:
        return _apply("~", self)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a term has no Python truth value: write where(condition, a, b) instead of `if`, "
            "and &, |, ~ instead of `and`, `or`, `not`"
        )

    def __eq__(self, other: object) -> bool:
        """Whether two terms are the same term. `a if i == 0 else b` would silently pick b."""
        if self is other:
            return True
        from senproof.terms.coercion import compares_arguments

        if isinstance(other, Number) or compares_arguments(self, other):
            raise TypeError(
                "== and != cannot compare a term's value: write eq(a, b) or le(a, b), and "
                "where(eq(i, 0), a, b) instead of `if`"
            )
        return False

    def __repr__(self) -> str:
        from senproof.terms.printing import text

        return text(self)  # type: ignore[arg-type]

    def _repr_latex_(self) -> str:
        from senproof.terms.printing import latex

        return f"$\\displaystyle {latex(self)}$"  # type: ignore[arg-type]
