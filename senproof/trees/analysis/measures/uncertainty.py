"""The spread of the top event's probability at the last instant, from the file's deviates."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self

from senproof.trees.analysis import RUNS, Analysis
from senproof.trees.analysis.report import Asked, Measure, Table
from senproof.trees.evidence.standing import Part

if TYPE_CHECKING:
    from senproof.trees.analysis.uncertainty import Histogram, Sample

_COLUMNS = ("statistic", "estimate", "low", "high")


@dataclass(frozen=True)
class Uncertainty(Measure):
    name = "Uncertainty"
    flags: ClassVar = {
        "--uncertainty": {
            "nargs": "?",
            "type": int,
            "const": RUNS,
            "metavar": "RUNS",
            "help": f"draw the random deviates, and give the spread (default: {RUNS} runs)",
        }
    }

    found: Sample
    time: float | None

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if (runs := asked.flags["uncertainty"]) is None:
            return None
        time = asked.instants("--uncertainty")[-1]
        found = analysis.uncertainty(time, runs, seed=asked.flags["seed"] or 0)
        return cls(found, time if asked.times else None)

    def to_json(self) -> dict[str, Any]:
        found, quantiles = self.found, self.found.quantiles
        keys = ("runs", "mean", "sd", "standard_error", "seed", "clipped", "left_out")
        intervals = {str(level): found.interval(level) for level in quantiles}
        return {
            "uncertainty": {key: getattr(found, key) for key in keys}
            | {
                "quantiles": {str(level): value for level, value in quantiles.items()},
                "intervals": {"mean": found.mean_interval, **intervals},
                "histogram": found.histogram._asdict(),
                "time": self.time,
            }
        }

    def lines(self) -> list[str]:
        found, when = self.found, "" if self.time is None else f" at t = {self.time:.12g}"
        return [
            f"Uncertainty{when}: over {found.runs:,} runs, the probability has the mean "
            f"{found.mean:.4g}, with a standard error of {found.standard_error:.2g}, and the "
            f"standard deviation {found.sd:.4g}.",
            *(f"{text[0].upper()}{text[1:]}." for text in found.warnings),
        ]

    def table(self) -> Table:
        rows = [
            [name, *(float(f"{x:.4g}") if x < 0.999 else x for x in row)]
            for name, *row in self._rows()
        ]
        return Table("With 95% confidence intervals for the sampling error", _COLUMNS, rows)

    def csv(self) -> Table:
        return Table(
            self.name, _COLUMNS, [*self._rows(), ["sd", self.found.sd, math.nan, math.nan]]
        )

    def _rows(self) -> list[list[Any]]:
        found = self.found
        quantiles = [[f"quantile {p}", x, *found.interval(p)] for p, x in found.quantiles.items()]
        return [["mean", found.mean, *found.mean_interval], *quantiles]

    def histogram(self) -> Histogram | None:
        return found if len((found := self.found.histogram).counts) > 1 else None

    def warnings(self) -> tuple[str, ...]:
        return self.found.warnings

    def parts(self) -> list[Part]:
        runs = f"{self.found.runs:,} runs with the seed {self.found.seed}"
        return [Part("computed", f"The uncertainty, from {runs}. The deviates are independent.")]
