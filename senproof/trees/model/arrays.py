"""An expression in floating point, for many instants or runs at once.

Each value comes with 1 minus it, so that 1 − exp(−x) and a probability near 1 keep their digits.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from senproof.laws.parameters import Floats, quietly
from senproof.trees.model.arithmetic import Undefined
from senproof.trees.model.built_ins import LAWS, law_tails
from senproof.trees.model.expressions import (
    MISSION_TIME,
    RESIDUE,
    Call,
    Expression,
    reduced,
    rewritten,
)


class Values(NamedTuple):
    """Each is one number, or an array. It is NaN where the expression has no value."""

    value: Any
    rest: Any  # 1 − value
    moved: Any = False  # where it rests on a draw that was moved into its range
    cause: str = ""  # of some NaN


def plain(value: Any) -> Values:
    value = np.float64(value)
    return Values(value, 1 - value)


def _add(a: Values, b: Values) -> Values:
    rest = np.where(abs(a.rest) < abs(b.rest), a.rest - b.value, b.rest - a.value)
    return Values(a.value + b.value, rest)


def _sub(a: Values, b: Values) -> Values:
    return Values(np.where(b.value > 0.5, b.rest - a.rest, a.value - b.value), a.rest + b.value)


def _mul(a: Values, b: Values) -> Values:
    value = a.value * b.value
    return Values(value, np.where(abs(a.rest) < 0.5, a.rest + a.value * b.rest, 1 - value))


def _exp(x: Any) -> Values:
    return Values(np.exp(x), -np.expm1(x))


def _log(a: Values) -> Any:
    return np.where(abs(a.rest) < 0.5, np.log1p(-a.rest), np.log(a.value))


def _pow(a: Values, b: Values) -> Values:
    near, far = _exp(b.value * _log(a)), plain(a.value**b.value)
    return _chosen(abs(a.rest) < 0.5, near, far)


def _chosen(test: Any, yes: Values, no: Values) -> Values:
    value, rest, moved = (np.where(test, a, b) for a, b in zip(yes[:3], no[:3], strict=True))
    return Values(value, rest, moved)


def _fold(step: Callable[[Values, Values], Values]) -> Callable[..., Values]:
    return lambda *args: reduce(step, args)


def _of_values(function: Callable[..., Any]) -> Callable[..., Values]:
    return lambda *args: plain(function(*(arg.value for arg in args)))


_SAME_NAME = "acos asin atan cos cosh log10 sin sinh tan tanh ceil floor abs sqrt"
_RENAMED = {
    "neg": np.negative, "not": np.logical_not, "eq": np.equal, "df": np.not_equal,
    "lt": np.less, "gt": np.greater, "leq": np.less_equal, "geq": np.greater_equal,
}  # fmt: skip
FUNCTIONS: dict[str, Callable[..., Values]] = {
    **{name: _of_values(getattr(np, name)) for name in _SAME_NAME.split()},
    **{name: _of_values(function) for name, function in _RENAMED.items()},
    "exp": lambda a: _exp(a.value),
    "log": lambda a: plain(_log(a)),
    "add": _fold(_add),
    "total": _fold(_add),
    "sub": _fold(_sub),
    "mul": _fold(_mul),
    "div": _fold(_of_values(np.divide)),
    "min": _fold(lambda a, b: _chosen(b.value < a.value, b, a)),
    "max": _fold(lambda a, b: _chosen(b.value > a.value, b, a)),
    "mean": _of_values(lambda *numbers: sum(numbers) / len(numbers)),
    "mod": _of_values(lambda a, b: np.fmod(np.trunc(a), np.trunc(b))),
    "pow": _pow,
    "and": _of_values(lambda *numbers: reduce(np.logical_and, numbers, True)),
    "or": _of_values(lambda *numbers: reduce(np.logical_or, numbers, False)),
}


class Evaluation:
    """Of Open-PSA's expressions, each part once. `time` is one instant, or `size` of them."""

    def __init__(self, time: Floats | float, size: int) -> None:
        self.size = size
        self._done: dict[Expression, Values] = {MISSION_TIME: plain(time)}

    @quietly
    def of(self, expression: Expression) -> Values:
        return rewritten(expression, self._part, self._done)

    def is_random(self, part: Call) -> bool:
        """Whether it varies even if its arguments do not."""
        return False

    def applied(self, part: Call, args: Sequence[Values]) -> Values:
        if part.name in LAWS:
            return self.where_defined(lambda _, *given: law_tails(part.name, given), args)
        return FUNCTIONS[part.name](*args)

    def where_defined(self, function: Callable[..., Any], args: Sequence[Values]) -> Values:
        """`function(size, *arguments)` gives a value and its rest, or raises Undefined."""
        found, cause = np.full((2, self.size), np.nan), ""
        kept = np.broadcast_to(_defined(args), self.size).copy()
        while size := np.count_nonzero(kept):
            given = (arg.value[kept] if arg.value.ndim else arg.value[()] for arg in args)
            try:
                found[0, kept], found[1, kept] = function(size, *given)[:2]
                break
            except Undefined as error:
                kept[kept.copy()], cause = error.holds, cause or str(error)
        return Values(found[0], found[1], cause=cause)

    def _part(self, part: Expression, args: list[Values]) -> Values:
        varies = isinstance(part, Call) and (
            self.is_random(part) or any(a.value.ndim for a in args)
        )
        if not varies and isinstance(number := reduced(part), Fraction):
            return Values(np.float64(number), np.float64(1 - number))
        if not isinstance(part, Call):
            return plain(np.nan)._replace(cause=f"{part} has no value")
        if part.name == "parameter":
            return args[0]
        if part.name == "ite":  # the branch that is not taken needs no value
            found, needed = _chosen(args[0].value != 0, *args[1:]), args[:1]
        else:
            found, needed = self.applied(part, args), args
        defined = np.isfinite(found.value) & _defined(needed)
        causes = [*(each.cause for each in [*args, found]), f"{part.name} is no finite number"]
        return Values(
            np.where(defined, found.value, np.nan),
            np.where(defined, found.rest, np.nan),
            reduce(np.logical_or, (arg.moved for arg in needed), found.moved),
            "" if defined.all() else next(filter(None, causes)),
        )


def _defined(args: Sequence[Values]) -> Any:
    return reduce(np.logical_and, (np.isfinite(arg.value) for arg in args), np.True_)


def as_probability(found: Values) -> Values:
    """Between 0 and 1. It counts as moved where it was outside by more than rounding."""
    moved = found.moved | (np.minimum(found.value, found.rest) < -RESIDUE)
    return Values(np.clip(found.value, 0, 1), np.clip(found.rest, 0, 1), moved, found.cause)
