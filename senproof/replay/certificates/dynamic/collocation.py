"""Integrate the backward equation of a chain that has choices or stiff rates.

The method is Radau IIA, which damps a fast rate at any length of step. A chain has no cycles, so a
step solves it level by level, and a choice takes its best option at each stage anew.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.polynomial import legendre
from scipy.sparse import csr_array

from senproof.replay.certificates.dynamic.arrays import MAX_ENTRIES, Array, Moves
from senproof.replay.certificates.dynamic.chain import Chain, Choice, Mix, Wait
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

STAGES = 12
SMALLEST = 1e-296  # below this, a probability agrees with 0

# How far the polynomial through a step's stages may miss the step's start. The error at the end
# is far smaller. At a choice this finds a change of the best option, which costs its square.
TOLERANCE = 1e-9
CHOICE_TOLERANCE = 1e-6


def _radau() -> tuple[Array, Array]:
    """From values at the stages: their polynomial's integrals up to each, and its value at 0."""
    points = np.sort(legendre.legroots([0] * (STAGES - 1) + [-1, 1]).real)
    points[-1] = 1
    basis = np.linalg.inv(legendre.legvander(points, STAGES - 1))
    integrals = legendre.legval(points, legendre.legint(basis, lbnd=-1)).T / 2
    return integrals, legendre.legval(-1, basis)


_INTEGRALS, _AT_START = _radau()


class Backward:
    """Values have a row for each place. Columns are the labels' least, then their greatest."""

    def __init__(
        self,
        chain: Chain,
        labels: Sequence[int],
        heights: Sequence[int],
        moves: Moves,
        exits: Array,
        work: Work,
    ) -> None:
        size, count = len(chain.places), len(labels)
        require(size * STAGES * (STAGES + 2 * count) <= MAX_ENTRIES, "its chain is too large")
        self._size, self._count, self._work = size, count, work
        self._exits, self._exit_of = np.unique(exits, return_inverse=True)
        self._start = self._matrix([chain.start])
        self._first = np.zeros((size, 2 * count))
        self._tolerances = np.full((size, 1), TOLERANCE)
        waits: dict[int, list[int]] = defaultdict(list)
        choices: dict[int, dict[int, Choice]] = defaultdict(dict)
        for n, place in enumerate(chain.places):
            if isinstance(place, Wait):
                waits[heights[n]].append(n)
                self._first[n, labels.index(place.label) :: count] = 1
            else:
                choices[heights[n]][n] = place
                self._tolerances[n] = CHOICE_TOLERANCE
        rates = csr_array((moves[2], moves[:2]), shape=(size, size))
        work.spend(500 * max(heights))
        self._levels = []
        for height in range(1, max(heights) + 1):
            rows, options = (
                np.array(waits[height], int),
                [c.options for c in choices[height].values()],
            )
            offsets = np.cumsum([0, *map(len, options)])[:-1]
            matrix = self._matrix([mix for mixes in options for mix in mixes])
            self._levels.append((rows, rates[rows], list(choices[height]), matrix, offsets))
        entries = size * 20 + sum(level[1].nnz + level[3].nnz for level in self._levels)
        self._cost = 200 + 100 * len(self._levels) + 15 * len(self._exits) + entries * count // 30

    def _matrix(self, mixes: Sequence[Mix]) -> csr_array:
        shares = np.array([float(p) for mix in mixes for _, p in mix])
        places = np.array([place for mix in mixes for place, _ in mix], int)
        starts = np.cumsum([0, *map(len, mixes)])
        return csr_array((shares, places, starts), shape=(len(mixes), self._size))

    def solve(self, clock: Array) -> tuple[Array, Array]:
        """The least and the greatest probability of each label at each time."""
        # An error that is small beside a place's value, or beside the result, is small in the
        # result. So values below a floor need no digits, if no result is below the floor.
        floor = 1e-15
        while True:
            found = self._run(sorted(set(clock)), floor)
            results = np.array([found[t] for t in clock]).T
            smallest = results[results > 0].min(initial=1.0)
            if smallest >= floor or floor == SMALLEST:
                return results[: self._count], results[self._count :]
            floor = max(SMALLEST, min(smallest / 1000, floor**2))

    def _run(self, times: Sequence[float], floor: float) -> dict[float, Array]:
        values = self._stages(self._first, 0.0)[:, -1]
        now, length = 0.0, 0.1 / (1 + self._exits[-1])
        found = {}
        for time in times:
            while now < time:
                end = min(now + length, time)
                require(end > now, "the integration of its chain does not converge")
                stages = self._stages(values, end - now)
                allowed = self._tolerances * np.maximum(stages[:, -1], floor)
                with np.errstate(over="ignore"):
                    error = float((abs(_AT_START @ stages - values) / allowed).max())
                factor = min(4.0, max(0.1, 0.8 * max(error, 1e-30) ** (-1 / STAGES)))
                if error <= 1:
                    length = length if end == time else (end - now) * factor
                    now, values = end, stages[:, -1]
                else:
                    length = (end - now) * min(factor, 0.5)
            found[time] = (self._start @ values)[0]
        return found

    def _stages(self, values: Array, length: float) -> Array:
        """Solve Y = y + length · A · (inflow − exit · Y), for each place after its successors."""
        self._work.spend(self._cost)
        count, shape = self._count, (-1, STAGES, 2 * self._count)
        inverses = np.linalg.inv(np.eye(STAGES) + length * self._exits[:, None, None] * _INTEGRALS)
        stages = np.repeat(values[:, None, :], STAGES, axis=1)
        flat = stages.reshape(self._size, -1)
        for rows, rates, choices, options, offsets in self._levels:
            inflow = (rates @ flat).reshape(shape)
            solved = inverses[self._exit_of[rows]] @ (stages[rows] + length * _INTEGRALS @ inflow)
            stages[rows] = abs(solved)  # so that noise below the floor cannot pass for a true 0
            if choices:
                offered = (options @ flat).reshape(shape)
                stages[choices, :, :count] = np.minimum.reduceat(offered[..., :count], offsets)
                stages[choices, :, count:] = np.maximum.reduceat(offered[..., count:], offsets)
        return stages
