"""The first time at which the top event's probability reaches some percentage."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure, Table


@dataclass(frozen=True)
class BLife(Measure):
    name = "B-life"
    flags: ClassVar = {
        "--b-life": {
            "type": float,
            "metavar": "PERCENT",
            "help": "add the first time at which the probability reaches that",
        }
    }

    percent: float
    ends: tuple[float, ...]  # the value, or the earliest and the latest
    cause: str  # of a range

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if (percent := asked.flags["b_life"]) is None:
            return None
        first, cause = analysis.b_life(percent), "; ".join(analysis.leaves.causes)
        last = analysis.b_life(percent, latest=True) if cause else first
        same = math.isclose(first, last, rel_tol=1e-8)
        return cls(percent, (first,), "") if same else cls(percent, (first, last), cause)

    def to_json(self) -> dict[str, Any]:
        span = {"range": {"b_life": self.ends, "cause": self.cause}}
        return {"b_life": self.ends[0]} | (span if self.cause else {})

    def lines(self) -> list[str]:
        ends = " to ".join("never" if math.isinf(end) else f"{end:.10g}" for end in self.ends)
        what = f"B{self.percent:.15g} life, when the probability first reaches {self.percent:.15g}%"
        return [f"{what}: {ends}" + f", only a range since {self.cause}" * bool(self.cause)]

    def csv(self) -> Table:
        columns = ["percent", "b_life", "latest"][: 1 + len(self.ends)]
        return Table(self.name, columns, [[self.percent, *self.ends]])
