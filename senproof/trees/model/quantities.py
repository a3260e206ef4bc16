"""The numbers in a file, and the values that each attribute can have."""

import math
import re
from collections.abc import Callable, Mapping
from decimal import Context, Decimal
from fractions import Fraction

from senproof.trees.model.arithmetic import Undefined, bounded
from senproof.trees.model.expressions import Quantity, value, written
from senproof.trees.model.limits import MAX_PHASES

NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")

_Range = tuple[Callable[[Fraction], bool], str]
_NOT_NEGATIVE: _Range = (lambda x: x >= 0, "0 or more")
_POSITIVE: _Range = (lambda x: x > 0, "above 0")
RANGES: dict[str, _Range] = {
    "lambda": _NOT_NEGATIVE,
    "dorm": _NOT_NEGATIVE,
    "repair": _NOT_NEGATIVE,
    "prob": (lambda x: 0 <= x <= 1, "between 0 and 1"),
    "phases": (
        lambda x: x.denominator == 1 and 1 <= x <= MAX_PHASES,
        f"a whole number from 1 to {MAX_PHASES}",
    ),
    "rate": _POSITIVE,
    "shape": _POSITIVE,
    "mean": (lambda x: abs(x) <= 700, "between -700 and 700: it is the mean of ln(life)"),
    "stddev": _POSITIVE,
}


def number(text: str) -> float:
    """Raises ValueError where a float would round the number to 0 or to infinity."""
    found = float(text)
    mantissa = Decimal(text.lower().partition("e")[0])
    if not math.isfinite(found) or (mantissa != 0 and found == 0):
        raise ValueError(f"the number {text[:40]} is outside the range of floating point")
    return found


def literal(text: str) -> float | Fraction:
    """The decimal exactly: as a float if that prints as it. Raises ValueError."""
    if not (found := number(text)) or Decimal(repr(found)) == Decimal(text):
        return found + 0.0  # −0 becomes 0
    return bounded(Fraction(Context(prec=340).create_decimal(text)))


def checked_value(attribute: str, quantity: Quantity, values: Mapping[str, float]) -> Fraction:
    """Raises ValueError if the attribute cannot have the value."""
    try:
        found = value(quantity, values)
    except Undefined:
        raise ValueError(f"{attribute}={written(quantity)} is no finite number") from None
    allows, allowed = RANGES[attribute]
    if not allows(found):
        raise ValueError(f"{attribute}= is {written(found)}, but must be {allowed}")
    return found
