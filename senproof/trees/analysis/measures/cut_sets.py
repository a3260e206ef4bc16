"""The number of minimal cut sets, and the likeliest of them."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from senproof.site.markup import counted
from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis, CutSets
from senproof.trees.analysis.report import Asked, Measure, Table
from senproof.trees.evidence.standing import Part, listing_parts


@dataclass(frozen=True)
class MinimalCutSets(Measure):
    name = "Cut sets"
    flags: ClassVar = {
        "--cut-sets": {
            "nargs": "?",
            "type": int,
            "const": 20,
            "metavar": "N",
            "help": "count the minimal cut sets, and list the N likeliest (default: 20)",
        }
    }
    unasked: ClassVar = {"cut_sets": 20}

    found: CutSets
    logged: list[list[int]]
    when: str = ""

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if (count := asked.flags["cut_sets"]) is None:
            return None
        from senproof.trees.sequences.certificate import certified_sets

        found = analysis.cut_sets(count, asked.last)
        numbers = {leaf.name: k for k, leaf in enumerate(analysis.event.block.leaves)}
        sets = ([numbers[name] for name in each.events] for each in found.likeliest)
        return cls(found, certified_sets(sets, analysis.event.negated), asked.when)

    def to_json(self) -> dict[str, Any]:
        likeliest = [each._asdict() for each in self.found.likeliest]
        return {
            "cut_sets": self.found._asdict() | {"likeliest": likeliest, "checked": len(self.logged)}
        }

    def certificate(self) -> dict[str, Any]:
        return {"cut_sets": self.logged} if self.logged else {}

    def unlogged(self) -> Self:
        return replace(self, logged=[])

    def parts(self) -> list[Part]:
        return listing_parts("cut set", len(self.logged), len(self.found.likeliest))

    def lines(self) -> list[str]:
        orders = ", ".join(f"{n:,} of order {order}" for order, n in self.found.by_order.items())
        total = counted(self.found.count, "minimal cut set")
        return [f"{total}: {orders}." if orders else f"{total}.", *self.found.remarks]

    def table(self) -> Table:
        rows: list[list[str | int | float]] = []
        for events, value in self.found.likeliest:
            names = ", ".join(map(text_name, events)) or "(none: it occurs without a failure)"
            rows.append([*([] if value is None else [value]), len(events), names])
        part = f" (only {len(rows):,} of {self.found.count:,})" * (len(rows) < self.found.count)
        if all(each.probability is not None for each in self.found.likeliest):
            title = f"The likeliest{self.when}{part}"
            return Table(title, ["probability", "order", "events"], rows, whole=True)
        return Table(f"The shortest{part}", ["order", "events"], rows, whole=True)
