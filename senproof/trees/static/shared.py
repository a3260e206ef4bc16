"""Several events over the same leaves, as the roots of one decision diagram."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from senproof import progress
from senproof.gate_graphs.graph import ROOTS, Connective, GateGraph
from senproof.terms import Term
from senproof.trees.static.building import build, check_room
from senproof.trees.static.certificate import certificate
from senproof.trees.static.managers import TooLarge
from senproof.trees.static.modules import Floats, Module, all_tails, graphs_of, root_tails, solved

SHARED_NODES = 1 << 21  # past this, the events are better off with orders of their own


class RootTooLarge(TooLarge):
    """The diagram of the event at `position` is too large even by itself."""

    def __init__(self, cause: str, position: int) -> None:
        super().__init__(cause)
        self.position = position


@dataclass(frozen=True, eq=False, repr=False)
class SharedDiagram:
    """`top` has a root for each event at `positions`, over the leaves and the other modules."""

    positions: list[int]
    modules: tuple[Module, ...]
    top: Module

    @property
    def nodes(self) -> int:
        return sum(m.built.size - 2 if m.built else len(m.variables) for m in self._all)

    def tails(self, failed: Floats, working: Floats) -> Floats:
        """Indexed by root, then 0 for its event and 1 for the complement, then instant."""
        below = all_tails(self.modules, failed, working)
        return root_tails(self.top.diagram, below[self.top.variables])

    def certificate(self, failed: Floats, working: Floats) -> dict[str, Any]:
        """As docs/spec/event-tree-certificate.md specifies it."""
        below = all_tails(self.modules, failed, working)
        variables, (*gates, roots) = self.top.graph
        graph = GateGraph(variables, (*gates, Connective("at_least", roots.inputs, 1)))
        modules = [*self.modules, replace(self.top, graph=graph)]
        unused = np.zeros((1, *below.shape[1:]))
        found = certificate(modules, len(failed), np.concatenate([below, unused]))
        del found["modules"][-1]["curve"]
        return {"sequences": self.positions, **found}

    @property
    def _all(self) -> tuple[Module, ...]:
        return (*self.modules, self.top)


def solve_together(
    events: Mapping[int, Term], groups: Sequence[Sequence[int]], leaves: int, max_nodes: int | None
) -> list[SharedDiagram]:
    """The events, by position: in one diagram, or else in one for each group or each event.

    Raises RootTooLarge.
    """
    check_room(max_nodes)

    def diagrams(parts: Sequence[Sequence[int]]) -> Iterator[SharedDiagram]:
        if len(parts) == 1:
            parts = [[position] for position in parts[0]]
        positions = [position for part in parts for position in part]
        room = max_nodes or (SHARED_NODES if len(parts) > 1 else None)
        try:
            yield _shared([events[n] for n in positions], positions, leaves, room)
            return
        except TooLarge as error:
            if len(parts) == 1:
                raise RootTooLarge(str(error), positions[0]) from None
        for part in parts:
            yield from diagrams([part])

    with progress.working("Building decision diagrams"):
        return list(diagrams(groups)) if groups else []


def _shared(
    events: Sequence[Term], positions: list[int], leaves: int, room: int | None
) -> SharedDiagram:
    """A vote holds the roots together, since no regrouping changes its inputs or their order."""
    *below, (graph, variables) = graphs_of(Term("at_least", events, 1), leaves)
    roots = Connective(ROOTS, graph.gates[-1].inputs)
    built = build(GateGraph(graph.variables, (*graph.gates[:-1], roots)), room)
    top = Module([variables[n] for n in built.order], built.graph, built.diagram)
    return SharedDiagram(positions, solved(below, room), top)
