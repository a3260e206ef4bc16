"""The top event's probability over a stretch of time: where it jumps, and its mean.

docs/spec/measures.md has the method.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.laws.base import Law, Tails
from senproof.laws.densities import Basic
from senproof.laws.parameters import Floats, quietly
from senproof.laws.quadrature import Rows, integrate
from senproof.trees import static
from senproof.trees.laws.basic_events import Unavailability, basic_law
from senproof.trees.laws.jumps import MARGIN, Jumps, Schedule, is_plain, schedules
from senproof.trees.laws.leaves import LeafTails, Leaves, leaf_tails
from senproof.trees.model.arrays import Evaluation, as_probability
from senproof.trees.model.built_ins import LAWS, MAX_TESTS
from senproof.trees.model.expressions import Call
from senproof.trees.structure.blocks import basic_events

ROUGH = "the curve has too many steps, or too much noise, to be followed to 1e-8"
_WORST_ERROR = 1e-8
_PANELS = 1024  # at once
_CELLS = 1 << 21  # leaves times instants, at once
_MOST_DRAWN, _ENOUGH_DRAWN = 300_000, 4000  # instants


@dataclass(frozen=True)
class _InFloats(Law):
    """The same law on whole arrays. Where that has no value, the exact one decides."""

    exact: Unavailability

    def tails(self, t: Floats) -> Tails:
        found = as_probability(Evaluation(t, len(t)).of(self.exact.expression))
        failed, working = found.value + 0 * t, found.rest + 0 * t
        if (bad := found.moved | np.isnan(failed)).any():
            working[bad], failed[bad] = self.exact.tails(t[bad])
        return Tails(working, failed)


class Timeline:
    """With a range, it is that of the worst case unless `least`."""

    def __init__(self, leaves: Leaves, diagrams: static.Solution, least: bool = False) -> None:
        self.leaves, self.diagrams = leaves, diagrams
        self.exact = [leaves.law(leaf, least) for leaf in leaves.top.leaves]
        self.laws = [_InFloats(x) if isinstance(x, Unavailability) else x for x in self.exact]
        found = (law.expression for law in self.exact if isinstance(law, Unavailability))
        self._expressions = list(dict.fromkeys(found))

    @cached_property
    def schedules(self) -> set[Schedule]:
        return {each for law in self._expressions for each in schedules(law)}

    @cached_property
    def written_out(self) -> bool:
        """Whether some law is more than a built-in one, and so may have any shape."""
        return not all(
            isinstance(law, Call) and law.name in LAWS and is_plain(law)
            for law in self._expressions
        )

    def of_leaves(self, time: Floats) -> LeafTails:
        return leaf_tails(self.laws, time)

    @quietly
    def tails(self, time: Floats) -> Tails:
        parts = np.array_split(time, 1 + len(time) * len(self.laws) // _CELLS)
        failed, working = np.hstack([self.diagrams.tails(*self.of_leaves(x)) for x in parts])
        return Tails(working, failed)

    def jumps(self, start: float, end: float, most: int = MAX_TESTS) -> Floats:
        return Jumps(start, end, most).of(self._expressions)

    def edges(self, marks: Sequence[float] | Floats) -> Floats:
        """The sorted marks, and cuts that leave no jump and no narrow hump inside a panel."""
        start, end = float(marks[0]), float(marks[-1])
        cuts = [np.asarray(marks, float), self.jumps(start, end)]
        if end > 0 and (self.written_out or not self.diagrams.coherent):
            soonest = min([end, *(np.median(each) for each in self._landmarks)])
            lowest = math.frexp(max(start, soonest * 2.0**-30, 1e-300))[1]
            cuts += [*self._landmarks, 2.0 ** np.arange(lowest, math.frexp(end)[1])]
        found = np.unique(np.concatenate(cuts))
        return found[(found >= start) & (found <= end)]

    @cached_property
    @quietly
    def _landmarks(self) -> list[Floats]:
        tree, values = self.leaves.tree, self.leaves.values
        laws = {basic_law(tree, event, values) for event in basic_events(self.leaves.top.leaves)}
        return [marks for law in laws if len(marks := Basic(law).landmarks)]

    def means(
        self, curve: Callable[[Floats], Floats], edges: Floats, floor: float = 1e-320
    ) -> Iterator[tuple[Floats, Floats, Floats]]:
        """For each run of panels: its edges, the curve's mean in each, and the errors of those."""
        for first in range(0, len(edges) - 1, _PANELS):
            progress.note(f"time {edges[first]:.3g} of {edges[-1]:.3g}")
            part = edges[first : first + _PANELS + 1]
            yield part, *self._means(curve, part[:-1], part[1:], floor)

    @quietly
    def _means(
        self, curve: Callable[[Floats], Floats], low: Floats, high: Floats, floor: float
    ) -> tuple[Floats, Floats]:
        width = high - low
        # Rounding must not carry an instant across a jump, nor its noise be taken for detail.
        first, last = low + np.minimum(MARGIN * low, width / 2), high * (1 - MARGIN)
        noise = np.maximum(1e-10 if self.leaves.dynamic else 1e-12, 32 * np.spacing(high) / width)

        def integrand(share: Floats, rows: Rows) -> Floats:
            time = np.minimum(low[rows, None] + width[rows, None] * share, last[rows, None])
            return curve(np.maximum(time, first[rows, None]).ravel()).reshape(1, *share.shape)

        means, errors = integrate(integrand, np.tile([0.0, 1.0], (len(low), 1)), 0, noise, floor)
        return means[0], errors[0]

    @quietly
    def average(self, time: Floats) -> Floats:
        """The mean from 0 to each instant; at 0, the value there. Raises InputError."""
        edges = self.edges(np.sort(np.append(0, time)))
        start = self.of_leaves(np.zeros(1))
        areas = [np.zeros((2, 1))]
        for part, *found in self.means(lambda x: self.tails(x).unreliability, edges):
            areas.append(found * np.diff(part))
        total, error = np.cumsum(np.hstack(areas), axis=1)[:, np.searchsorted(edges, time)]
        if not np.all(error <= _WORST_ERROR * total + 1e-280 * time):
            raise InputError(ROUGH)
        return np.where(time > 0, np.minimum(total / time, 1), self.diagrams.tails(*start)[0])

    def corners(self, end: float, most: int = _MOST_DRAWN) -> Floats:
        """At most so many instants, beside and between the jumps, that draw every tooth."""
        if not len(jumps := self.jumps(0, end, min(most, _MOST_DRAWN) // 3)):
            return jumps
        edges = np.concatenate([[0], jumps, [end]])
        shares = np.linspace(0, 1, min(max(min(most, _ENOUGH_DRAWN) // len(edges), 3), 24))
        low, high = edges[:-1] * (1 + MARGIN), edges[1:] * (1 - MARGIN)
        found = (low[:, None] + (high - low)[:, None] * shares).ravel()
        return np.sort(found[found <= end])
