"""The expected number of failures of the top event per unit of time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure, Table, by_time


@dataclass(frozen=True)
class Frequency(Measure):
    name = "Frequency"
    flags: ClassVar = {
        "--frequency": {
            "action": "store_true",
            "help": "add the expected number of failures per unit of time, at each time",
        }
    }
    not_for_sequences = "a sequence's frequency is its probability times its initiating event's"

    times: Sequence[float]
    values: list[float]
    timeless: bool

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if not asked.flags["frequency"]:
            return None
        values = analysis.frequency(asked.instants("--frequency")).tolist()
        return cls(asked.times, values, analysis.timeless)

    def to_json(self) -> dict[str, Any]:
        return {"frequency": self.values}

    def lines(self) -> list[str]:
        return ["All probabilities are fixed, and those only enable a failure."] * self.timeless

    def table(self) -> Table:
        title = "The frequency: expected failures per unit of time"
        return by_time(title, self.times, {"frequency": self.values})
