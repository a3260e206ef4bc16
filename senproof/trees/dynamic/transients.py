"""Solve a system at any times, with about nine digits in each probability, however small.

Three methods share the work. Uniformisation adds only terms of one sign, but takes a step for each
mean stay in the fastest state. Squaring does the same for all times at once, in a small chain.
Collocation takes long steps through a large stiff chain, and follows choices that change with time.
"""

import math
from functools import cached_property

import numpy as np

from senproof import progress
from senproof.laws import spare_chain
from senproof.laws.parameters import Floats
from senproof.runtime.limits import check_time
from senproof.trees.dynamic.collocation import Collocation
from senproof.trees.dynamic.equations import System
from senproof.trees.dynamic.exploration import CHOICE, TIMED

MAX_WORK = 6e9  # multiplications in passes over one system
_FEW_JUMPS, _MAX_JUMPS = 40, 60_000
_MAX_DENSE = 300
_CELLS = 1 << 22
_VANISHED = 1e-295
# With this many expected jumps, choosing by the number of jumps is as good as choosing by the time.
_NO_JUMPS = 1e-11


class TooMuchWork(Exception):
    pass


class Transient:
    def __init__(self, system: System) -> None:
        self._system, self._y = system, system.first
        self._seen = [system.observe(system.first)]  # after 0, 1, … jumps
        self._ended = False
        self._choosing = any(stage.kind == CHOICE for stage in system.stages)

    def at(self, times: Floats) -> Floats:
        """A row for each probability that the system observes, and a column for each time."""
        system = self._system
        if not system.fastest or not len(times):
            return np.repeat(self._seen[0][:, None], len(times), axis=1)
        times = np.clip(times, 0, system.settled)
        small = len(system.exits) <= _MAX_DENSE and not self._choosing
        reach = _NO_JUMPS if self._choosing else _FEW_JUMPS if small else self._affordable(times)
        near = times * system.fastest <= reach
        found = np.empty((len(self._seen[0]), len(times)))
        if near.any():
            found[:, near] = self._uniformised(times[near] * system.fastest)
        if not near.all():
            later = self._squared if small else self._collocated
            found[:, ~near] = later(times[~near])
        return np.where(found < _VANISHED, 0, np.minimum(found, 1))

    def slopes(self, times: Floats) -> Floats:
        """The derivatives of `at`, for a forward system."""
        if not self._system.fastest:
            return 0 * self.at(times)
        inflow, outflow = np.split(self._flows.at(times), 2)
        return np.asarray((inflow - outflow) * self._system.fastest)

    @cached_property
    def _flows(self) -> "Transient":
        return Transient(self._system.flows())

    def _affordable(self, times: Floats) -> float:
        """Up to how many expected jumps uniformisation is the better method."""
        system = self._system
        most = min(_MAX_JUMPS, MAX_WORK / system.size, 5000 + 100 * system.depth)
        return most if self._ended or times.max() * system.fastest <= most else _FEW_JUMPS

    def _jumps(self, mean: float) -> int:
        return int(mean + 9 * math.sqrt(mean)) + 15 + self._system.depth

    def _uniformised(self, means: Floats) -> Floats:
        system, count = self._system, self._jumps(float(means.max()))
        while len(self._seen) < count:
            check_time()
            if not self._ended:
                progress.note(f"step {len(self._seen):,} of {count:,}")
                self._y = system.jump(self._y)
                if len(self._seen) % 64 == 0:
                    self._y[np.abs(self._y) < 1e-305] = 0  # subnormal numbers are slow
                    self._ended = not self._choosing and not self._y[system.exits > 0].any()
            self._seen.append(system.observe(self._y))
        seen = np.array(self._seen[:count])
        parts = np.array_split(means, 1 + len(means) * count // _CELLS)
        return np.vstack([_poisson(part, count) @ seen for part in parts]).T

    @cached_property
    def _dense(self) -> tuple[spare_chain.Chain, Floats]:
        """The chain between timed nodes as a matrix, and what each of them is observed as."""
        system = self._system
        units = np.eye(len(system.exits))
        seen = np.array([system.observe(unit[:, None]) for unit in units])
        flows, rates, first = system.resolve(units), np.zeros_like(units), system.first[:, 0].copy()
        for stage in system.stages:
            if stage.kind == TIMED:
                rates[stage.entries] = stage.inflow(flows)
            else:
                first[stage.entries] = 0
        return spare_chain.Chain(first, rates.T.copy()), seen

    def _squared(self, times: Floats) -> Floats:
        chain, seen = self._dense
        return (chain.occupation(times) @ seen).T

    @cached_property
    def _collocation(self) -> Collocation:
        system = self._system
        mean = _NO_JUMPS if self._choosing else _FEW_JUMPS
        y, total = system.first, np.zeros_like(system.first)
        for weight in _poisson(np.array([mean]), self._jumps(mean))[0]:
            check_time()
            total += weight * y
            y = system.jump(y)
        return Collocation(system, mean / system.fastest, total)

    def _collocated(self, times: Floats) -> Floats:
        collocation = self._collocation
        while collocation.now < times.max():
            check_time()
            progress.note(f"time {collocation.now:.3g} of {times.max():.3g}")
            if collocation.work > MAX_WORK:
                raise TooMuchWork
            collocation.advance()
        return collocation.at(times)


def _poisson(means: Floats, count: int) -> Floats:
    """For each mean, the probabilities of 0, …, count − 1."""
    jumps = np.arange(count)
    factorials = np.array([math.lgamma(n + 1) for n in range(count)])
    logs = np.log(np.maximum(means, 5e-324))[:, None] * jumps - factorials - means[:, None]
    return np.asarray(np.exp(logs), float)
