"""The mean of the top event's probability since time 0: PFDavg, with its SIL band."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from senproof.display import figure
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure, Table, by_time

_LIMITS = (1e-1, 1e-2, 1e-3, 1e-4)  # below which IEC 61508 has SIL 1 to 4, for low demand


def band(average: float) -> int:
    """0 for none. A figure that is printed as a limit is not below it."""
    return sum(float(f"{average:.10g}") < limit for limit in _LIMITS)


def _named(average: float) -> str:
    return f"SIL {level}" if (level := band(average)) else "no SIL"


@dataclass(frozen=True)
class Average(Measure):
    name = "Average"
    flags: ClassVar = {
        "--average": {
            "action": "store_true",
            "help": "add the mean probability from 0 to each time (PFDavg), and its SIL band",
        }
    }

    times: Sequence[float]
    values: list[float]
    least: list[float]
    cause: str  # of a range
    banded: bool = True

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if not asked.flags["average"]:
            return None
        return replace(cls.of(analysis, asked.instants("--average")), times=asked.times)

    @classmethod
    def of(cls, analysis: Analysis, times: Sequence[float]) -> Self:
        least = values = analysis.average(times).tolist()
        if cause := "; ".join(analysis.leaves.causes):
            least = analysis.average(times, least=True).tolist()
        if all(low >= high * (1 - 1e-9) for low, high in zip(least, values, strict=True)):
            return cls(times, values, values, "")
        return cls(times, values, list(map(min, least, values)), cause)

    def unlogged(self) -> Self:
        """A sequence is no safety function, and has no SIL."""
        return replace(self, banded=False)

    def to_json(self) -> dict[str, Any]:
        span = {"average": list(zip(self.least, self.values, strict=True)), "cause": self.cause}
        bands = {"sil": list(map(band, self.values))} if self.banded else {}
        return {"average": self.values, **bands} | ({"range": span} if self.cause else {})

    def lines(self) -> list[str]:
        last, when = self.values[-1], f" up to t = {self.times[-1]:.12g}" if self.times else ""
        bands = (
            f"PFDavg{when} is {figure(last)}: {_named(last)}, in the bands of IEC 61508 for low "
            "demand. The standard also limits the architecture and systematic faults."
        )
        span = f"The average has only a range, and is its worst case: {self.cause}."
        return [bands] * self.banded + [span] * bool(self.cause)

    def table(self) -> Table:
        columns: dict[str, Sequence[str | float]] = {"average": self.values}
        columns |= {"least": self.least} if self.cause else {}
        if self.banded:
            columns["band"] = list(map(_named, self.values))
        title = "The average probability since time 0" + " (PFDavg)" * self.banded
        return by_time(title, self.times, columns)
