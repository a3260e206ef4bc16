"""The values of attributes: arithmetic over numbers and parameters."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from senproof.trees.model.expressions import MISSION_TIME, Call
from senproof.trees.model.limits import MAX_PHASES


@dataclass(frozen=True)
class Operation:
    symbol: str
    left: "Quantity"
    right: "Quantity"


Quantity = float | str | Operation | Call  # a string is a parameter; a Call depends on the time

_OPERATORS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
}

_VARIABLES = ("t", "s", "n")  # of time, integrals and sums, in the laws that are printed

_Range = tuple[Callable[[float], bool], str]
_NOT_NEGATIVE: _Range = (lambda value: value >= 0, "0 or more")
_POSITIVE: _Range = (lambda value: value > 0, "above 0")
RANGES: dict[str, _Range] = {
    "lambda": _NOT_NEGATIVE,
    "dorm": _NOT_NEGATIVE,
    "repair": _NOT_NEGATIVE,
    "prob": (lambda value: 0 <= value <= 1, "between 0 and 1"),
    "phases": (
        lambda value: value.is_integer() and 1 <= value <= MAX_PHASES,
        f"a whole number from 1 to {MAX_PHASES}",
    ),
    "rate": _POSITIVE,
    "shape": _POSITIVE,
    "mean": (lambda value: abs(value) <= 700, "between -700 and 700: it is the mean of ln(life)"),
    "stddev": _POSITIVE,
}


def number(text: str) -> float:
    """Raises ValueError where a float would round the number to 0 or to infinity."""
    value = float(text)
    mantissa = Decimal(text.lower().partition("e")[0])
    if not math.isfinite(value) or (mantissa != 0 and value == 0):
        raise ValueError(f"the number {text[:40]} is outside the range of floating point")
    return value


def parameters_of(quantity: Quantity) -> Iterator[str]:
    if isinstance(quantity, Operation):
        yield from parameters_of(quantity.left)
        yield from parameters_of(quantity.right)
    elif isinstance(quantity, str):
        yield quantity


def value_of(quantity: Quantity, values: Mapping[str, float]) -> float:
    """NaN where the arithmetic is undefined."""
    if isinstance(quantity, Call):
        return math.nan
    if not isinstance(quantity, Operation):
        return values[quantity] if isinstance(quantity, str) else quantity
    left, right = value_of(quantity.left, values), value_of(quantity.right, values)
    try:
        return _OPERATORS[quantity.symbol](left, right)
    except (ArithmeticError, ValueError):
        return math.nan


def checked_value(attribute: str, quantity: Quantity, values: Mapping[str, float]) -> float:
    """Raises ValueError if the attribute cannot have the value."""
    value = float(value_of(quantity, values)) + 0.0  # −0 becomes 0
    allows, allowed = RANGES[attribute]
    if not math.isfinite(value):
        raise ValueError(f"{attribute}={written(quantity)} is no finite number")
    if not allows(value):
        raise ValueError(f"{attribute}= is {written(value)}, but must be {allowed}")
    return value


def written(quantity: Quantity) -> str:
    """The quantity as a factor of a formula. A parameter that looks like a variable gets quotes."""
    if isinstance(quantity, Operation):
        return f"({written(quantity.left)}{quantity.symbol}{written(quantity.right)})"
    if isinstance(quantity, Call):
        args = ", ".join(map(written, quantity.args))
        return "t" if quantity == MISSION_TIME else f"{quantity.name}({args})"
    if isinstance(quantity, str):
        return f'"{quantity}"' if quantity in _VARIABLES else quantity
    digits = repr(quantity).removesuffix(".0")
    return f"({digits})" if quantity < 0 else digits
