"""Draw Open-PSA's random deviates, and evaluate expressions for many runs at once."""

from collections.abc import Sequence
from functools import partial
from statistics import NormalDist
from typing import Any

import numpy as np

from senproof.trees.model.arithmetic import DEVIATES, bins_of, check_deviate, require
from senproof.trees.model.arrays import Evaluation, Values, as_probability, plain
from senproof.trees.model.built_ins import TEST
from senproof.trees.model.expressions import Call, Expression, rewritten

# For each argument of a law: "+" if it is 0 or more, "p" if a probability, "." if no end will do.
_RANGES = {
    ("exponential", 2): "+.",
    ("Weibull", 4): "..+.",
    ("GLM", 4): "p++.",
    (TEST, 4): "+.+.",
    (TEST, 5): "++.+.",
    (TEST, 11): "+++.+p+.pp.",
}

Streams = dict[Call, np.random.Generator]


def is_deviate(part: Expression) -> bool:
    return isinstance(part, Call) and (part.name in DEVIATES or part.name.startswith("histogram"))


def has_deviate(expression: Expression, known: dict[Expression, bool]) -> bool:
    return rewritten(expression, lambda part, inner: is_deviate(part) or any(inner), known)


def streams(parts: Sequence[Expression], seed: int) -> Streams:
    """One for each deviate, by its place in the file. So all top events see the same draws."""
    deviates = (part for part in parts if isinstance(part, Call) and is_deviate(part))
    return {part: np.random.default_rng([seed, int(part.label)]) for part in deviates}


class Draws(Evaluation):
    """The next `size` runs. A deviate is one part, however many expressions hold it."""

    def __init__(self, time: float, size: int, sources: Streams) -> None:
        super().__init__(time, size)
        self._sources = sources

    def is_random(self, part: Call) -> bool:
        return part in self._sources

    def applied(self, part: Call, args: Sequence[Values]) -> Values:
        if part in self._sources:
            return self.where_defined(partial(_drawn, part.name, self._sources[part]), args)
        if not (ranges := _RANGES.get((part.name, len(args)))):
            return super().applied(part, args)
        args = [_within(arg, kind) for arg, kind in zip(args, ranges, strict=True)]
        moved = np.any([np.broadcast_to(arg.moved, self.size) for arg in args], axis=0)
        return super().applied(part, args)._replace(moved=moved)


def _within(arg: Values, kind: str) -> Values:
    if kind == "+":
        return plain(np.maximum(arg.value, 0))._replace(moved=arg.value < 0)
    return as_probability(arg) if kind == "p" else arg


def _drawn(name: str, source: np.random.Generator, size: int, *args: Any) -> Values:
    if name not in DEVIATES:
        return plain(_from_bins(name.endswith("weights"), source, size, args))
    check_deviate(name, *args)
    a, b, *level = args
    if level:  # the mean, and the ratio of that quantile to the median
        require(name, "a confidence level above 0.5 to be drawn", level[0] > 0.5)
        b = np.log(b) / np.vectorize(NormalDist().inv_cdf)(level[0])
        a = np.log(a) - b * b / 2
    require(name, "parameters that floating point can hold", np.isfinite(b - a))
    return plain(getattr(source, name.removesuffix("-deviate"))(a, b, size))


def _from_bins(weighted: bool, source: np.random.Generator, size: int, args: Sequence[Any]) -> Any:
    spans, weights, values = bins_of(weighted, *args)
    place, found = source.random(size) * sum(weights), np.zeros(size)
    for (low, high), weight, value in zip(spans, weights, values, strict=True):
        own = low + (high - low) * np.minimum(place / weight, 1) if weighted else value
        found, place = np.where((place >= 0) & (weight > 0), own, found), place - weight
    return found
