"""The first time at which the top event's probability reaches a level, even if it falls again.

docs/spec/measures.md has the method.
"""

import math
from bisect import bisect_left
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

import numpy as np

from senproof.errors import InputError
from senproof.laws.base import Law, Tails
from senproof.laws.parameters import LARGEST, Floats, floats, quietly
from senproof.laws.quantiles import crossings
from senproof.trees.analysis.timeline import ROUGH, Timeline
from senproof.trees.laws.basic_events import Unavailability
from senproof.trees.laws.jumps import is_plain, schedules
from senproof.trees.laws.lifetimes import why_no_lifetime
from senproof.trees.model import BasicEvent
from senproof.trees.model.built_ins import MAX_TESTS
from senproof.trees.model.expressions import Call

_LADDER = 16.0 ** np.arange(-41, 250)
_SCANNED, _IN_A_CYCLE = 100_000, 5000  # tests
_FLAT, _STEADY = 1e-9, 1e-7  # relative


@quietly
def first_crossing(line: Timeline, level: Fraction) -> float:
    """inf if there is none. Raises InputError if that cannot be told."""
    search = _Search(line, level)
    if search.excess(np.zeros(1))[0] >= -1e-13:
        return 0.0
    found = search.first()
    # A level that is only approached is reached by rounding.
    if found < math.inf and search.excess(floats([0.999 * found]))[0] >= -_FLAT:
        higher = _Search(line, level + Fraction(_FLAT) * min(level, 1 - level))
        return found if higher.first() < math.inf else math.inf
    return found


def _never_falls(leaf: object, law: Law) -> bool:
    if not isinstance(law, Unavailability) or not isinstance(leaf, BasicEvent):
        return True
    match law.expression:
        case Call("GLM", (Fraction() as start, Fraction() as rate, Fraction() as repair, _)) as glm:
            return is_plain(glm) and start * (rate + repair) <= rate
    return not why_no_lifetime(leaf)


@dataclass(frozen=True)
class _Limit(Law):
    """A law's value in the long run, at any time."""

    law: Law

    def tails(self, t: Floats) -> Tails:
        return Tails(*(tail + 0 * t for tail in self.law.tails(floats([LARGEST]))))


class _Search:
    def __init__(self, line: Timeline, level: Fraction) -> None:
        self._line, self._level = line, level
        self._size = float(min(level, 1 - level))  # of the smaller tail, which has the digits
        self._low = 2 * level <= 1

    def _tail(self, time: Floats) -> Floats:
        return self._line.tails(time)[self._low]

    def _excess(self, tail: Floats) -> Floats:
        return (tail - self._size if self._low else self._size - tail) / self._size

    def excess(self, time: Floats) -> Floats:
        """How far the curve is past the level, as a share of the smaller tail."""
        return self._excess(self._tail(time))

    def first(self) -> float:
        line = self._line
        if line.diagrams.coherent and all(map(_never_falls, line.leaves.top.leaves, line.exact)):
            # A large chain is costly to follow for longer than it takes.
            tried = _LADDER[36:60].tolist() if line.leaves.dynamic else []
            end = next((t for t in tried if self.excess(floats([t]))[0] >= 0), math.inf)
            return self._between(0, end)
        stops, refusal = self._stops()
        for start, end in pairwise(stops):
            if (found := self._scan(start, end)) < math.inf:
                return found
            if cycles := self._cycles(end):
                return self._by_cycles(end, *cycles)
        if refusal:
            raise InputError(f"it is not reached by t = {stops[-1]:g}, and {refusal}")
        return math.inf

    def _between(self, low: float, high: float) -> float:
        """The curve crosses the level once. It has done so by `high`, unless that is inf."""
        levels, end = (floats([1 - self._level]), floats([self._level])), min(high, LARGEST)
        found = crossings(lambda t: self._line.tails(np.clip(t, low, end)), *levels)[0]
        return float(min(max(found, low), high))

    def _stops(self) -> tuple[list[float], str]:
        """The ends of the stretches to scan, and why nothing is known after the last."""
        line, ladder, refusal = self._line, np.append(0, _LADDER), ""
        if line.schedules:
            end = float(_SCANNED / sum(1 / period for period in {s.period for s in line.schedules}))
            ladder = np.append(ladder[ladder < end], end)
            refusal = f"the search ends after {_SCANNED:,} tests, as their pattern does not settle"
        if self._fault(ladder):
            count = bisect_left(
                range(len(ladder)), True, key=lambda n: bool(self._fault(ladder[: n + 1]))
            )
            low, high = ladder[count - 1 : count + 1]
            refusal = f"has no value later: {self._fault(floats([high]))}"
            for _ in range(60):
                middle = (low + high) / 2
                low, high = (low, middle) if self._fault(floats([middle])) else (middle, high)
            ladder = np.append(ladder[:count], low)
        # The top event's probability moves by no more than those of its leaves together.
        tails = np.array(line.of_leaves(ladder))
        begun, unsettled = (self._moved(tails, tails[..., [k]]) for k in (0, -1))
        needed = (begun > -1e-3 * self.excess(np.zeros(1))).cumsum() > 0
        if line.schedules or line.written_out:
            needed |= ladder > 1e-6
        else:
            needed &= np.append(True, (unsettled > 1e-13)[::-1].cumsum()[::-1][:-1] > 0)
        needed[-1] |= bool(refusal)
        return [0.0, *ladder[needed].tolist()], refusal

    def _moved(self, tails: Floats, others: Floats) -> Floats:
        failed, working = abs(tails - others)
        return floats(np.where(others[0] < 0.5, failed, working).sum(axis=0) / self._size)

    def _fault(self, time: Floats) -> str:
        try:
            self._line.of_leaves(time)
        except InputError as error:
            return str(error)
        return ""

    def _scan(self, start: float, end: float) -> float:
        """The quadrature samples the curve until it has resolved every hump."""
        seen: list[Floats] = []

        def sampled(time: Floats) -> Floats:
            seen.append(np.array([time, self._tail(time)]))
            return floats(seen[-1][1])

        line = self._line
        for edges, means, errors in line.means(
            sampled, line.edges([start, end]), 1e-12 * self._size
        ):
            sampled(edges)
            time, tail = np.hstack(seen)
            seen.clear()
            time, places = np.unique(time, return_index=True)
            found = self._among(time, self._excess(tail[places]))
            if np.any((errors > 1e-6 * (means + self._size)) & (edges[1:] < found)):
                raise InputError(ROUGH)
            if found < math.inf:
                return found
        return math.inf

    def _among(self, time: Floats, excess: Floats) -> float:
        """The first crossing, from close samples. A peak may lie between two of them."""
        reached = int(np.argmax(np.append(excess, 0) >= 0))
        if not reached:
            return float(time[0])
        padded = np.pad(excess, 1, mode="edge")
        sides = np.array([padded[:-2], padded[2:]])
        rise = np.where(excess >= sides.max(axis=0), excess - sides.min(axis=0), 0)
        peaks = np.flatnonzero(((rise > 1e-13) & (excess > -0.1))[:reached])
        before = low = time[np.maximum(peaks - 1, 0)]
        high, rows = time[np.minimum(peaks + 1, len(time) - 1)], np.arange(len(peaks))
        tops = np.full(len(peaks), np.inf)
        for _ in range(10 if len(peaks) else 0):
            grid = np.linspace(low, high, 9, axis=1)
            values = self.excess(grid.ravel()).reshape(grid.shape)
            best = values.argmax(axis=1)
            tops = np.minimum(tops, np.where(values[rows, best] >= 0, grid[rows, best], np.inf))
            low, high = (grid[rows, np.clip(best + step, 0, 8)] for step in (-1, 1))
        for k in np.flatnonzero(tops < np.inf):
            return self._between(before[k], tops[k])
        if reached == len(time):
            return math.inf
        return self._between(time[reached - 1], time[reached])

    def _cycles(self, end: float) -> tuple[float, int, bool] | None:
        """The tests' common period, if from `end` on no such cycle is below the one before.

        With it come the number of cycles that can be followed, and whether the tests' effect has
        settled by then.
        """
        line = self._line
        if not (periods := {each.period for each in line.schedules}):
            return None
        above, under = zip(*(period.as_integer_ratio() for period in periods), strict=True)
        common = Fraction(math.lcm(*above), math.gcd(*under))
        begun = all(each.first + common < end for each in line.schedules)
        if not begun or sum(common / period for period in periods) > _IN_A_CYCLE:
            return None
        cycle = float(common)
        last = int((0.99 * MAX_TESTS * min(periods) - end) / cycle)
        edges = np.concatenate([[end], line.jumps(end, end + cycle), [end + cycle]])
        phases = (edges[:-1] + np.diff(edges) / 2)[np.argsort(-np.diff(edges))[:32]]
        time = np.add.outer(cycle * np.append(0, np.geomspace(1, last, 24).round()), phases)
        try:
            failed = line.of_leaves(time.ravel()).failed.reshape(-1, *time.shape)
        except InputError:
            return None
        steps = np.diff(failed, axis=1)
        steady = abs(steps) <= _STEADY * failed[:, 1:].max(axis=2, keepdims=True)
        if not np.all(steady | ((steps > 0) & line.diagrams.coherent)):
            return None
        ending = steady[:, -1].all(axis=1)
        return cycle, last, all(ending[k] for k, law in enumerate(line.exact) if _is_tested(law))

    def _by_cycles(self, start: float, cycle: float, last: int, settled: bool) -> float:
        def within(n: int) -> float:
            return self._scan(start + n * cycle, start + (n + 1) * cycle)

        if within(last) < math.inf:
            return within(bisect_left(range(last), True, key=lambda n: within(n) < math.inf))
        aged, end = copy(self._line), start + last * cycle
        pairs = zip(aged.laws, aged.exact, strict=True)
        aged.laws = [law if _is_tested(exact) else _Limit(law) for law, exact in pairs]
        if not settled or _Search(aged, self._level)._scan(end, end + cycle) < math.inf:
            raise InputError(f"it is not reached by t = {end:g}, after about a million tests")
        return math.inf


def _is_tested(law: Law) -> bool:
    return isinstance(law, Unavailability) and any(schedules(law.expression))
