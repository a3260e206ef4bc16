"""The functions that a file can use, on fractions: exact wherever the result is a short fraction.

Any other result has the digits of a float, counted from 1 if it is near 1, so that the complement
of a probability keeps its digits too. Given floats, the functions compute in binary floating point.
"""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial, reduce
from itertools import pairwise
from typing import Any

from senproof.trees.model.limits import MAX_BITS

Number = Fraction | float
MANY = 1 << 30
NEAR = 1e-3


class Undefined(ValueError):
    """An expression has no value."""

    holds: Any = False  # of arrays: where it may have one


class Overflow(Undefined):
    """A value is past the range of floating point."""


def require(name: str, what: str, *conditions: Any) -> None:
    """A condition may be an array."""
    for holds in conditions:
        if not (holds.all() if hasattr(holds, "all") else holds):
            error = Undefined(f"{name} needs {what}")
            error.holds = holds
            raise error


def fraction(number: Number) -> Fraction:
    """A number as it is written: the float 0.1 is one tenth."""
    if isinstance(number, float):
        return _decimal(float(number))
    return number if isinstance(number, Fraction) else Fraction(number)


@lru_cache(maxsize=1 << 12)
def _decimal(number: float) -> Fraction:
    return Fraction(Decimal(repr(number)))


def _bits(number: Fraction) -> int:
    return number.numerator.bit_length() + number.denominator.bit_length()


def bounded(number: Number) -> Number:
    """Rounded if its digits are too many. Raises OverflowError."""
    if not math.isfinite(number):
        raise OverflowError
    if isinstance(number, Fraction) and _bits(number) > MAX_BITS:
        near = abs(number - 1) < NEAR
        return near + fraction(float(number - near))
    return number


def _fold(step: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *numbers: reduce(lambda a, b: bounded(step(a, b)), numbers)


def _total(*numbers: Number) -> Any:
    return math.fsum(numbers) if isinstance(numbers[0], float) else _fold(operator.add)(*numbers)


def _exp(x: Number) -> Number:
    return 1 + fraction(math.expm1(x)) if isinstance(x, Fraction) and abs(x) < NEAR else math.exp(x)


def _log(x: Number) -> float:
    return math.log1p(x - 1) if isinstance(x, Fraction) and abs(x - 1) < NEAR else math.log(x)


def _power(base: Number, exponent: Number) -> Number:
    if isinstance(base, float) or isinstance(exponent, float):
        return math.pow(base, exponent)
    above, below = exponent.as_integer_ratio()
    if _bits(base) * abs(above) <= 2 * MAX_BITS and below <= 16:
        if below == 1:
            return base**above
        root = Fraction(f"{math.pow(base, exponent):.14e}")
        if root**below == base**above:
            return root
    if base > 0 and abs(logarithm := exponent * fraction(_log(base))) < 1:
        return _exp(logarithm)
    return math.exp(logarithm) if abs(base - 1) < NEAR else math.pow(base, exponent)


def check_deviate(name: str, a: Any, b: Any, *level: Any) -> None:
    if name == "uniform-deviate":
        require(name, "a lower bound that is not above the upper one", a <= b)
    elif level:
        require(name, "a mean above 0, an error factor from 1 up", a > 0, b >= 1)
        require(name, "a confidence level between 0 and 1", level[0] > 0, level[0] < 1)
    elif name in ("normal-deviate", "lognormal-deviate"):
        require(name, "a standard deviation that is not negative", b >= 0)
    else:
        require(name, "parameters above 0", a > 0, b > 0)


def _deviate(name: str, a: Number, b: Number, *level: Number) -> Number:
    """Its mean."""
    check_deviate(name, a, b, *level)
    if name == "uniform-deviate":
        return (a + b) / 2
    if level or name == "normal-deviate":
        return a
    if name == "lognormal-deviate":
        return math.exp(a + b * b / 2)
    return a * b if name == "gamma-deviate" else a / (a + b)


def bins_of(weighted: bool, start: Any, *bins: Any) -> tuple[Any, Any, Any]:
    """A histogram's spans, weights and means. After its upper bound, a bin has one of the two."""
    spans, given = list(pairwise([start, *bins[::2]])), bins[1::2]
    require("histogram", "bounds that rise", *(low <= high for low, high in spans))
    weights = given if weighted else [high - low for low, high in spans]
    signs = [*(weight >= 0 for weight in weights), reduce(operator.or_, (w > 0 for w in weights))]
    require("histogram", "weights that are not negative or all 0", *signs)
    return spans, weights, [(low + high) / 2 for low, high in spans] if weighted else given


def _histogram(weighted: bool, *args: Number) -> Any:
    """Its mean."""
    _, weights, values = bins_of(weighted, *args)
    return _total(*map(operator.mul, values, weights)) / _total(*weights)


_UNARY = "acos asin atan cos cosh log10 sin sinh tan tanh ceil floor"
COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}
JUMPING = (*COMPARISONS, "ceil", "floor", "mod", "not", "and", "or")
DEVIATES = [f"{law}-deviate" for law in ("uniform", "normal", "lognormal", "gamma", "beta")]
INFIX: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "^": _power,
}  # fmt: skip

# Open-PSA's name -> (the least and the greatest number of arguments, the function)
FUNCTIONS: dict[str, tuple[int, int, Callable[..., Any]]] = {
    **{name: (1, 1, getattr(math, name)) for name in _UNARY.split()},
    **{name: (2, 2, getattr(operator, twin)) for name, twin in COMPARISONS.items()},
    **{name: (2, 2 + name.startswith("log"), partial(_deviate, name)) for name in DEVIATES},
    "pi": (0, 0, lambda: math.pi),
    "neg": (1, 1, operator.neg),
    "abs": (1, 1, abs),
    "exp": (1, 1, _exp),
    "log": (1, 1, _log),
    "sqrt": (1, 1, lambda x: math.sqrt(x) if isinstance(x, float) else _power(x, Fraction(1, 2))),
    "add": (1, MANY, _fold(operator.add)),
    "sub": (1, MANY, _fold(operator.sub)),
    "mul": (1, MANY, _fold(operator.mul)),
    "div": (1, MANY, _fold(operator.truediv)),
    "min": (1, MANY, _fold(min)),
    "max": (1, MANY, _fold(max)),
    "mean": (1, MANY, lambda *numbers: _total(*numbers) / len(numbers)),
    "mod": (2, 2, lambda a, b: Fraction(abs(int(a)) % abs(int(b)) * (1 if a > 0 else -1))),
    "pow": (2, 2, _power),
    "not": (1, 1, operator.not_),
    "and": (1, MANY, lambda *numbers: all(numbers)),
    "or": (1, MANY, lambda *numbers: any(numbers)),
}
OPERATIONS: dict[str, Callable[..., Any]] = {
    **INFIX,
    **{name: function for name, (_, _, function) in FUNCTIONS.items()},
    "total": _total,
    "histogram of weights": partial(_histogram, True),
    "histogram of values": partial(_histogram, False),
}
