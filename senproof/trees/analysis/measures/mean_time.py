"""The mean time to failure."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure


@dataclass(frozen=True)
class MeanTime(Measure):
    name = "Mean time to failure"
    flags: ClassVar = {"--mttf": {"action": "store_true", "help": "add the mean time to failure"}}

    ends: tuple[float, ...]  # the value, or the least and the greatest
    cause: str  # of a range

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        return cls.of(analysis) if asked.flags["mttf"] else None

    @classmethod
    def of(cls, analysis: Analysis) -> Self:
        least, cause = analysis.mean_time_to_failure(), "; ".join(analysis.leaves.causes)
        most = analysis.mean_time_to_failure(greatest=True) if cause else least
        same = math.isclose(least, most, rel_tol=1e-8)
        return cls((least,), "") if same else cls((least, most), cause)

    def to_json(self) -> dict[str, Any]:
        span = {"range": {"mean_time_to_failure": self.ends, "cause": self.cause}}
        return {"mean_time_to_failure": self.ends[0]} | (span if self.cause else {})

    def lines(self) -> list[str]:
        ends = " to ".join("infinite" if math.isinf(end) else f"{end:.10g}" for end in self.ends)
        return [f"{self.name}: {ends}" + f", only a range since {self.cause}" * bool(self.cause)]
