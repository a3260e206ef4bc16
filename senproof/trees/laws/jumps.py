"""The instants at which a law that is an expression jumps or bends."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from senproof.errors import InputError
from senproof.laws.parameters import Floats, floats, quietly
from senproof.trees.model.arithmetic import COMPARISONS
from senproof.trees.model.arrays import Evaluation
from senproof.trees.model.built_ins import TEST, schedule
from senproof.trees.model.expressions import MISSION_TIME, Call, Expression, parts_of, rewritten

MARGIN = 4e-15  # relative; an instant this far from a test is not taken for the test's own


class TooManyJumps(InputError):
    def __init__(self, most: int, end: float) -> None:
        super().__init__(f"the laws have more than {most:,} tests or jumps up to t = {end:g}")


class Schedule(NamedTuple):
    period: Fraction
    first: Fraction
    duration: Fraction


def _tests_passed(*args: Any) -> Any:
    period, first, duration = schedule(args)
    return sum(np.maximum((args[-1] - first - lag) // period, -1) for lag in (0, duration))


# From a call's arguments, a number that changes just where the call is not smooth.
_STAGES: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(COMPARISONS, lambda a, b: np.sign(a - b)),
    "floor": np.floor,
    "ceil": np.ceil,
    "mod": lambda a, b: np.trunc(a) + np.trunc(b),
    "abs": np.sign,
    "min": lambda *args: np.argmin(np.broadcast_arrays(*args), axis=0),
    "max": lambda *args: np.argmax(np.broadcast_arrays(*args), axis=0),
    "Weibull": lambda scale, shape, shift, time: time > shift,
    TEST: _tests_passed,
}


def is_plain(law: Call) -> bool:
    """Whether it is a call on some numbers and the mission time."""
    return law.args[-1:] == (MISSION_TIME,) and not any(isinstance(a, Call) for a in law.args[:-1])


def _schedule_of(part: Expression) -> Schedule | None:
    regular = isinstance(part, Call) and part.name == TEST and is_plain(part)
    return Schedule(*schedule(part.args)) if regular and isinstance(part, Call) else None


def schedules(law: Expression) -> Iterator[Schedule]:
    return filter(None, map(_schedule_of, parts_of(law)))


class Jumps:
    """Those between `start` and `end`, in order. Past `most` of them, it raises TooManyJumps."""

    def __init__(self, start: float, end: float, most: int) -> None:
        self._start, self._end, self._most = start, end, most
        self._done: dict[Expression, Floats] = {}
        self._tests: dict[Schedule, Floats] = {}

    @quietly
    def of(self, laws: list[Expression]) -> Floats:
        return self._merged([rewritten(law, self._part, self._done) for law in laws])

    def _merged(self, parts: list[Floats]) -> Floats:
        found = np.zeros(0)
        for part in {id(part): part for part in parts if len(part)}.values():
            if len(found):
                part = np.sort(np.append(found, part))
                part = part[np.diff(part, prepend=0) > MARGIN * part]
            found = self._counted(part)
        return found

    def _counted(self, found: Floats) -> Floats:
        if len(found) > self._most:
            raise TooManyJumps(self._most, self._end)
        return found

    def _part(self, part: Expression, inner: list[Floats]) -> Floats:
        if regular := _schedule_of(part):
            if regular not in self._tests:
                period, first, duration = regular
                lags = sorted({Fraction(0), duration})
                self._tests[regular] = self._merged([self._every(period, first + x) for x in lags])
            return self._tests[regular]
        found = self._merged(inner)
        if isinstance(part, Call) and part.name in _STAGES:
            return self._merged([found, self._changes(part, found)])
        return found

    def _every(self, period: Fraction, first: Fraction) -> Floats:
        low, high = ((Fraction(time) - first) / period for time in (self._start, self._end))
        counts = max(math.floor(low) + 1, 0), max(math.ceil(high), 0)
        if counts[1] - counts[0] > self._most:
            raise TooManyJumps(self._most, self._end)
        found = float(first) + float(period) * np.arange(*counts)
        return found[(found > self._start) & (found < self._end)]

    def _changes(self, part: Call, known: Floats) -> Floats:
        """By bisection, wherever the stage differs between two neighbours of a grid."""

        def stage(time: Floats) -> Floats:
            evaluation = Evaluation(time, len(time))
            found = _STAGES[part.name](*(evaluation.of(arg).value for arg in part.args))
            return floats(np.nan_to_num(np.broadcast_to(floats(found), len(time)), nan=-0.5))

        start, end = self._start, self._end
        sides = [known * (1 - MARGIN), known * (1 + MARGIN), end * 2 ** -np.arange(0, 60, 0.25)]
        grid = np.sort(np.clip(np.concatenate([np.linspace(start, end, 1025), *sides]), start, end))
        points, found = np.array([grid, stage(grid)]), [np.zeros(0)]
        low, high = points[:, :-1], points[:, 1:]
        while (differ := low[1] != high[1]).any():
            narrow = high[0] - low[0] <= np.maximum(2 * np.spacing(high[0]), 1e-30 * end)
            found.append(low[0, differ & narrow])
            low, high = low[:, differ & ~narrow], high[:, differ & ~narrow]
            time = self._counted(low[0] / 2 + high[0] / 2)
            middle = np.array([time, stage(time)])
            low, high = np.hstack([low, middle]), np.hstack([middle, high])
        instants = np.sort(np.concatenate(found))
        return np.extract(instants > start, instants)
