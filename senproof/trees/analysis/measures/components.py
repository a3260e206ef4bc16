"""The basic events, ranked by their importance, wherever they are in the tree."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure, Table
from senproof.trees.formats.assembly import listed

if TYPE_CHECKING:
    from senproof.trees.analysis.components import Components


@dataclass(frozen=True)
class ComponentRanking(Measure):
    """It comes with --importance. Without dynamic modules, that table says it all."""

    name = "Components"

    found: Components
    dynamic: bool
    when: str = ""

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if not asked.flags["importance"] or asked.last is None:
            return None
        return cls(analysis.components(asked.last), bool(analysis.leaves.dynamic), asked.when)

    def to_json(self) -> dict[str, Any]:
        return {"components": {name: each._asdict() for name, each in self.found.events.items()}}

    def table(self) -> Table | None:
        rows = [(text_name(name), *each) for name, each in self.found.events.items()]
        title = f"The basic events, inside dynamic modules too, by criticality{self.when}"
        columns = ["event", "criticality", "reduction_worth"]
        return Table(title, columns, rows, bar="criticality") if self.dynamic else None

    def csv(self) -> None:
        """The leaves' table stays the only one of --importance."""

    def warnings(self) -> list[str]:
        limits = "their module was not solved without them, within --timeout and --max-states"
        names = list(self.found.unsolved)
        return [f"the importance of {listed(names)} is not known: {limits}"] if names else []
