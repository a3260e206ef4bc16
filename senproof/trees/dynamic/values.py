"""Exact rates and probabilities: fractions, and arithmetic over fractions and parameters."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeVar

from senproof.trees.model.arithmetic import INFIX, Undefined, fraction
from senproof.trees.model.expressions import (
    Call,
    Expression,
    Quantity,
    call,
    parameters_of,
    parts_of,
    reduced,
    value,
)

Number = TypeVar("Number")
Value = Expression  # infix arithmetic, in which each exponent is a whole number

ZERO, ONE = Fraction(0), Fraction(1)
_MAX_EXPONENT = 16


def exact(quantity: Quantity, values: Mapping[str, float]) -> Value | None:
    """The quantity with its parameters kept, or failing that its number; None if it has neither.

    The number stands in for a root, and for a formula whose value was lost to rounding.
    """
    if isinstance(quantity, float):
        return fraction(quantity)
    formula = reduced(quantity) if all(map(_rational, parts_of(reduced(quantity)))) else None
    if any(name not in values for name in parameters_of(quantity)):
        return formula
    try:
        number = value(quantity, values)
    except Undefined:
        return None
    with suppress(ArithmeticError):
        if formula is not None and abs(at(formula, values) - number) * 10**12 <= abs(number):
            return formula
    return number


def _rational(part: Expression) -> bool:
    match part:
        case Call("^", (base, Fraction(denominator=1) as n)) if not part.fault:
            nested = any(isinstance(x, Call) and x.name == "^" for x in parts_of(base))
            return abs(n) <= _MAX_EXPONENT and not nested
        case Call(name):
            return name in INFIX and name != "^" and not part.fault
    return True


def combined(symbol: str, left: Value, right: Value) -> Value:
    if isinstance(left, Fraction) and isinstance(right, Fraction):
        return Fraction(INFIX[symbol](left, right))
    return left if symbol == "*" and right == 1 else call(symbol, (left, right))


def evaluate(formula: Value, atom: Callable[[Fraction | str], Number]) -> Number:
    """The value in any field, given its fractions and parameters there."""
    if not isinstance(formula, Call):
        return atom(formula)
    left: Any = evaluate(formula.args[0], atom)
    if formula.name == "^" and isinstance(formula.args[1], Fraction):
        result: Number = left ** int(formula.args[1])
    else:
        result = INFIX[formula.name](left, evaluate(formula.args[1], atom))
    return result


def at(formula: Value, values: Mapping[str, float]) -> Fraction:
    return evaluate(formula, lambda atom: fraction(values[atom]) if isinstance(atom, str) else atom)


def encoded(formula: Value) -> Any:
    """The value as a certificate has it."""
    match formula:
        case Call("^", (base, Fraction() as exponent)):
            return ["^", encoded(base), int(exponent)]
        case Call(symbol, args):
            return [symbol, *map(encoded, args)]
    return ["param", formula] if isinstance(formula, str) else str(formula)
