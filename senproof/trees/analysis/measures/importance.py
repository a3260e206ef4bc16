"""The leaves, ranked by their importance at the last instant."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, Self

from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure, Table
from senproof.trees.static import Importance

_OTHERS = ("diagnosis", "achievement_worth", "reduction_worth")


@dataclass(frozen=True)
class Ranking(Measure):
    """Any curve comes with two of the measures, unless it is to be quick."""

    name = "Importance"
    flags: ClassVar = {
        "--importance": {"action": "store_true", "help": "rank the events by five measures"},
    }
    unasked: ClassVar = {"importance": True}

    time: float
    timed: bool
    events: dict[str, Importance]
    full: bool
    modules: int = 0  # how many of the leaves are dynamic

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        full = asked.flags["importance"]
        if not full and (analysis.event.quick or analysis.event.bounded or not asked.times):
            return None
        last = asked.instants("--importance")[-1]
        events, modules = analysis.measures(last), len(analysis.leaves.dynamic)
        return cls(last, bool(asked.times), events, full, modules)

    def to_json(self) -> dict[str, Any]:
        slopes = {name: each.birnbaum for name, each in self.events.items()}
        every = {"importance": {name: asdict(each) for name, each in self._ranked()}}
        return {"birnbaum": {"time": self.time, "events": slopes}} | (every if self.full else {})

    def lines(self) -> list[str]:
        pointer = "--importance ranks the basic events inside dynamic modules."
        return [pointer] * bool(self.modules and not self.full)

    def table(self) -> Table | None:
        if len(self.events) == self.modules == 1:  # it would read as a single point of failure
            return None
        return self._table(["criticality", "birnbaum", *_OTHERS * self.full], text_name)

    def csv(self) -> Table | None:
        return self._table(["birnbaum", "criticality", *_OTHERS], str) if self.full else None

    def _ranked(self) -> list[tuple[str, Importance]]:
        share = {
            n: 0 if math.isnan(e.criticality) else e.criticality for n, e in self.events.items()
        }
        return sorted(self.events.items(), key=lambda item: -share[item[0]])

    def _table(self, keys: Sequence[str], write: Callable[[str], str]) -> Table:
        rows = [[write(name), *(getattr(e, key) for key in keys)] for name, e in self._ranked()]
        when = f" at t = {self.time:.12g}" * self.timed
        title = f"Importance{when}, by criticality (the share that goes if the event cannot fail)"
        return Table(title, ["event", *keys], rows, bar="criticality")
