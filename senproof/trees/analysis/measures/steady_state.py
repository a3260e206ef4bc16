"""The unavailability of a repaired tree in the long run."""

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from senproof.display import probability
from senproof.errors import InputError
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure


@dataclass(frozen=True)
class SteadyState(Measure):
    name = "Steady state"
    flags: ClassVar = {
        "--availability": {
            "action": "store_true",
            "help": "for a static tree whose events are repaired",
        }
    }

    value: float | None
    missing: tuple[str, ...] = ()  # why there is none

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        try:
            return cls(analysis.steady_unavailability()) if analysis.availability else None
        except InputError as error:
            if not asked.times:
                raise
            return cls(None, (str(error),))

    def to_json(self) -> dict[str, Any]:
        return {"steady_unavailability": self.value}

    def lines(self) -> list[str]:
        return [] if self.value is None else [f"Steady unavailability: {probability(self.value)}"]

    def warnings(self) -> tuple[str, ...]:
        return self.missing
