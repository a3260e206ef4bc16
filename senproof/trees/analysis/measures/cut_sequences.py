"""The shortest orders of failures that fail the top event."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, Self

from senproof.site.markup import counted
from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.report import Asked, Measure, Table
from senproof.trees.evidence.standing import Part, listing_parts
from senproof.trees.formats.assembly import listed
from senproof.trees.sequences.structures import certain_events

if TYPE_CHECKING:
    from senproof.trees.sequences.shortest import CutSequences


def certain_failures(analysis: Analysis) -> tuple[str, ...]:
    """A remark, if an order may count failures that are sure to happen."""
    names = certain_events(analysis.leaves.tree, analysis.leaves.values)
    remark = "A failure of probability 1 counts towards the order, so fewer may be enough"
    return (f"{remark}: {listed(names)}.",) * bool(names)


@dataclass(frozen=True)
class ShortestSequences(Measure):
    name = "Cut sequences"
    flags: ClassVar = {
        "--cut-sequences": {
            "nargs": "?",
            "type": int,
            "const": 20,
            "metavar": "N",
            "help": "list the N shortest minimal orders of failures of basic events (default: 20)",
        }
    }

    found: CutSequences
    wanted: int
    logged: dict[str, Any]
    remarks: tuple[str, ...] = ()

    @classmethod
    def find(cls, analysis: Analysis, asked: Asked) -> Self | None:
        if (count := asked.flags["cut_sequences"]) is None:
            return None
        from senproof.trees.sequences.certificate import certified_sequences

        found, leaves = analysis.cut_sequences(count), analysis.leaves
        logged = certified_sequences(leaves.tree, leaves.values, found.shortest)
        return cls(found, count, logged, certain_failures(analysis))

    def to_json(self) -> dict[str, Any]:
        order, shortest, stopped, searched = self.found
        found = {
            "order": order,
            "shortest": [each.events for each in shortest],
            "any_order": [each.any_order for each in shortest],
            "checked": len(self.logged["listed"]),
            "stopped": {"limit": stopped, "searched": searched} if stopped else None,
        }
        return {"cut_sequences": found}

    def lines(self) -> list[str]:
        order, shortest, stopped, _ = self.found
        if order is None:
            return self.warnings() or ["The top event cannot occur: it has no cut sequence."]
        lines = [f"The shortest cut sequence has {counted(order, 'failure')}."]
        if stopped:
            lines += self.warnings()
        elif len(shortest) < self.wanted:
            lines.append("The list has all minimal ones.")
        else:
            lines.append(f"The list stops at {self.wanted:,}, and there may be more.")
        return [*lines, *self.remarks]

    def table(self) -> Table:
        rows: list[list[str | int | float]] = []
        for events, any_order in self.found.shortest:
            names = (", " if any_order else ", then ").join(map(text_name, events))
            names = names or "(none: it occurs without a failure)"
            rows.append([len(events), names + " (in any order)" * any_order])
        return Table("The shortest cut sequences", ["order", "failures"], rows, whole=True)

    def warnings(self) -> list[str]:
        order, _, stopped, searched = self.found
        extent = f"all those of up to {counted(searched, 'failure')} are listed"
        if order is None:
            extent = f"there is none of up to {counted(searched, 'failure')}"
        extent = extent if searched >= 0 else "nothing is known of them"
        return [f"The search for cut sequences stopped at {stopped}: {extent}."] * bool(stopped)

    def certificate(self) -> dict[str, Any]:
        return {"cut_sequences": self.logged} if self.logged["listed"] else {}

    def unlogged(self) -> Self:
        return replace(self, logged={"listed": []})

    def parts(self) -> list[Part]:
        return listing_parts("cut sequence", len(self.logged["listed"]), len(self.found.shortest))
