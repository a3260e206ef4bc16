"""Exact rates and probabilities: fractions, and arithmetic over fractions and parameters."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from senproof.trees.model.quantities import Operation, Quantity, parameters_of, value_of

Number = TypeVar("Number")

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_MAX_EXPONENT = 16


class Formula(NamedTuple):
    """The right side of `^` is a whole number."""

    symbol: str
    left: "Value"
    right: "Value"


Value = Fraction | str | Formula  # a string is a parameter

ZERO, ONE = Fraction(0), Fraction(1)


def fraction(number: float) -> Fraction:
    """A number as it is written: the float 0.1 is one tenth."""
    return Fraction(repr(float(number)))


def exact(quantity: Quantity, values: Mapping[str, float]) -> Value | None:
    """The quantity with its parameters kept, or failing that its number; None if it has neither.

    The number stands in for a root, and for a formula that floating point gives another value.
    """
    formula = _rational(quantity)
    if isinstance(formula, Fraction) or any(name not in values for name in parameters_of(quantity)):
        return formula
    number = value_of(quantity, values)
    if not math.isfinite(number):
        return None
    try:
        if formula is not None and math.isclose(at(formula, values), number, rel_tol=1e-12):
            return formula
    except ArithmeticError:
        pass
    return fraction(number)


def _rational(quantity: Quantity) -> Value | None:
    if isinstance(quantity, str):
        return quantity
    if not any(parameters_of(quantity)):
        number = value_of(quantity, {})
        return fraction(number) if math.isfinite(number) else None
    if not isinstance(quantity, Operation):
        return None
    left, right = _rational(quantity.left), _rational(quantity.right)
    if left is None or right is None:
        return None
    whole = isinstance(right, Fraction) and right.denominator == 1 and abs(right) <= _MAX_EXPONENT
    if quantity.symbol == "^" and not (whole and not _has_power(left)):
        return None
    return Formula(quantity.symbol, left, right)


def _has_power(value: Value) -> bool:
    return isinstance(value, Formula) and (value.symbol == "^" or any(map(_has_power, value[1:])))


def combined(symbol: str, left: Value, right: Value) -> Value:
    if isinstance(left, Fraction) and isinstance(right, Fraction):
        return Fraction(_OPERATORS[symbol](left, right))
    return left if symbol == "*" and right == 1 else Formula(symbol, left, right)


def names_in(value: Value) -> Iterator[str]:
    if isinstance(value, Formula):
        yield from names_in(value.left)
        yield from names_in(value.right)
    elif isinstance(value, str):
        yield value


def evaluate(value: Value, atom: Callable[[Fraction | str], Number]) -> Number:
    """The value in any field, given its fractions and parameters there."""
    if not isinstance(value, Formula):
        return atom(value)
    left: Any = evaluate(value.left, atom)
    if value.symbol == "^" and isinstance(value.right, Fraction):
        result: Number = left ** int(value.right)
    else:
        result = _OPERATORS[value.symbol](left, evaluate(value.right, atom))
    return result


def at(value: Value, values: Mapping[str, float]) -> Fraction:
    return evaluate(value, lambda atom: fraction(values[atom]) if isinstance(atom, str) else atom)


def encoded(value: Value) -> Any:
    """The value as a certificate has it."""
    if isinstance(value, Formula):
        if value.symbol == "^" and isinstance(value.right, Fraction):
            return ["^", encoded(value.left), int(value.right)]
        return [value.symbol, encoded(value.left), encoded(value.right)]
    return ["param", value] if isinstance(value, str) else str(value)
