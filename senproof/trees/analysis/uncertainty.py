"""The distribution of the top event's probability, when the file's random deviates are drawn.

docs/spec/measures.md has the method.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.laws.parameters import Floats, quietly
from senproof.trees import static
from senproof.trees.formats.assembly import listed
from senproof.trees.laws.leaves import Leaves
from senproof.trees.model import BasicEvent, quoted
from senproof.trees.model.arrays import as_probability
from senproof.trees.model.deviates import Draws, has_deviate, streams
from senproof.trees.model.expressions import Call, Expression
from senproof.trees.static.runs import Runs

MAX_RUNS = 10_000_000
LEVELS = (0.05, 0.5, 0.95)
_SCORE = 1.959963984540054  # of a 95% confidence interval
_BINS = 40
_CELLS, _BATCH = 1 << 22, 2500  # at once: parts of expressions times runs, and runs


class Histogram(NamedTuple):
    edges: list[float]
    counts: list[int]
    logarithmic: bool


@dataclass(frozen=True, eq=False)
class Sample:
    """`values` has the top event's probability in each run that counts."""

    values: Floats = field(repr=False)
    seed: int
    clipped: int  # runs in which a draw was moved to the end of its range
    left_out: int  # runs in which some event has no probability
    warnings: tuple[str, ...]

    @property
    def runs(self) -> int:
        return len(self.values)

    @cached_property
    def _sorted(self) -> Floats:
        return np.sort(self.values)

    @property
    def mean(self) -> float:
        return float(np.clip(self.values.mean(), self._sorted[0], self._sorted[-1]))

    @property
    @quietly
    def sd(self) -> float:
        spread = float(self._sorted[-1] - self._sorted[0])  # the squares may underflow
        return spread and spread * float(np.std((self.values - self.mean) / spread, ddof=1))

    @property
    def standard_error(self) -> float:
        """Of the mean."""
        return self.sd / math.sqrt(self.runs)

    @property
    def mean_interval(self) -> tuple[float, float]:
        reach = _SCORE * self.standard_error
        return max(self.mean - reach, 0.0), min(self.mean + reach, 1.0)

    @property
    def quantiles(self) -> dict[float, float]:
        places = np.multiply(LEVELS, self.runs - 1)
        found = np.interp(places, np.arange(self.runs), self._sorted)
        return dict(zip(LEVELS, found.tolist(), strict=True))

    def interval(self, level: float) -> tuple[float, float]:
        """For a quantile, from the binomial number of runs below it. Too few give 0 or 1."""
        middle, reach = self.runs * level, _SCORE * math.sqrt(self.runs * level * (1 - level))
        low, high = math.floor(middle - reach - 0.5), math.ceil(middle + reach - 0.5)
        return (
            float(self._sorted[low]) if low >= 0 else 0.0,
            float(self._sorted[high]) if high < self.runs else 1.0,
        )

    @property
    @quietly
    def histogram(self) -> Histogram:
        low, high = self._sorted[0], self._sorted[-1]
        skewed = bool(low > 0 and high > 10 * self.quantiles[0.5])
        spaced = np.geomspace if skewed else np.linspace
        edges = spaced(low, high, 1 + (_BINS if high - low > 1e-12 * high else 1))
        counts = np.diff([0, *np.searchsorted(self._sorted, edges[1:-1]), self.runs])
        return Histogram(edges.tolist(), counts.tolist(), skewed)


def sample(leaves: Leaves, diagrams: static.Solution, time: float, runs: int, seed: int) -> Sample:
    """Raises InputError."""
    if type(runs) is not int or not 2 <= runs <= MAX_RUNS:
        raise InputError(f"the uncertainty needs from 2 to {MAX_RUNS:,} runs, not {runs!r}")
    if type(seed) is not int or seed < 0:
        raise InputError(f"the seed must be a whole number from 0, not {seed!r}")
    if leaves.tree.format != "xml":
        cause = "the uncertainty comes from random deviates, which only Open-PSA's XML has"
        raise InputError(f"{leaves.tree.source}: {cause}")
    parts: dict[Expression, bool] = {}
    random = {
        k: (leaf, law)
        for k, leaf in enumerate(leaves.top.leaves)
        if isinstance(leaf, BasicEvent) and isinstance(leaf.law, Call)
        if has_deviate(law := leaf.law, parts)
    }
    sources, given = streams(list(parts), seed), np.array(leaves.at(np.array([time])))
    batch = min(max(_CELLS // (1 + len(leaves.top.leaves) + sum(parts.values())), 64), _BATCH)
    top = Runs(diagrams.modules, runs)
    found, clipped, moved, faults = [], 0, dict[str, None](), dict[str, str]()
    for start in range(0, runs, batch):
        progress.note(f"run {start:,} of {runs:,}")
        draws = Draws(time, size := min(batch, runs - start), sources)
        tails, outside = np.repeat(given, size, axis=2), np.zeros(size, bool)
        for k, (event, law) in random.items():
            tails[0, k], tails[1, k], own, cause = as_probability(draws.of(law))
            outside |= own
            moved |= {event.name: None} if np.any(own) else {}
            if cause:
                faults.setdefault(
                    event.name, leaves.tree.about(event, f"{quoted(event.name)}: {cause}")
                )
        kept = ~np.isnan(tails[0]).any(axis=0)
        clipped += int(np.count_nonzero(outside & kept))
        found.append(top.probability(*(tails if kept.all() else tails[:, :, kept])))
    values, fault = np.concatenate(found), next(iter(faults.values()), "")
    if (left_out := runs - len(values)) > min(runs - 2, runs / 2):
        raise InputError(f"{fault}, in {left_out:,} of the {runs:,} runs")

    def warnings() -> Iterator[str]:
        if not random:
            yield "no random deviate bears on the top event, so all runs are alike"
        if clipped:
            yield (
                f"in {clipped:,} of the {runs:,} runs, a drawn probability or rate was outside its "
                f"range, and was moved to the nearer end, for {listed(list(moved))}"
            )
        if fault:
            yield f"{left_out:,} of the {runs:,} runs have no value, and are left out: {fault}"

    return Sample(values, seed, clipped, left_out, tuple(warnings()))
