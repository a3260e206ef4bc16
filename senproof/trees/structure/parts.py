"""Split a tree into parts that run independently, and find the smallest module around each.

docs/spec/dynamic-certificate.md defines the terms: bound, part, output, source.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from senproof.gate_graphs.articulations import Articulations
from senproof.trees.model import (
    PRIORITY_KINDS,
    RESTRICTION_KINDS,
    SPARE_KINDS,
    BasicEvent,
    Gate,
    quoted,
)
from senproof.trees.structure.dormancy import Dormancy
from senproof.trees.structure.wiring import Node, Wiring, label, name_of
from senproof.walks import pre_order


@dataclass(eq=False)
class Part:
    """The nodes include its restrictions. The outputs are those that the rest of the tree reads."""

    nodes: list[Node]
    outputs: list[Node] = field(default_factory=list)


@dataclass(frozen=True)
class Cut:
    """A node that alone reads a piece of the tree; or some inputs of an AND or OR that do so."""

    node: Node
    inputs: tuple[str, ...] = ()


Vertex = Node | Part


class Partition:
    """Construction raises InputError for what cannot be in a part."""

    def __init__(self, wiring: Wiring) -> None:
        self.wiring, self.tree = wiring, wiring.tree
        self.dormancy = Dormancy(wiring)
        self.part_of: dict[Node, Part] = {}
        self.parts: list[Part] = []
        ties = self._ties()
        for first in ties:
            if first not in self.part_of:
                self._gather(first, ties)
        self.unbound: list[Node] = []  # the top event's equations, depth first
        if self.parts:
            for node in self.reach([self.tree.top]):
                part = self.part_of.get(node)
                (part.outputs if part else self.unbound).append(node)

    def reach(self, roots: Sequence[Node]) -> dict[Node, None]:
        """The nodes that the roots read, depth first, down to the outputs of parts."""
        return pre_order(roots, lambda n: () if n in self.part_of else self.wiring.reads(n))

    def module(self, cut: Cut) -> list[Node]:
        """All nodes that decide the cut's event."""
        nodes = self.reach(cut.inputs or [cut.node])
        for part in dict.fromkeys(self.part_of[node] for node in nodes if node in self.part_of):
            nodes.update(dict.fromkeys(part.nodes))
        return list(nodes)

    def cuts(self) -> list[Cut]:
        """The smallest module around each part. One may lie inside another."""
        cuts = [Cut(part.outputs[0]) for part in self.parts if len(part.outputs) == 1]
        if several := [part for part in self.parts if len(part.outputs) > 1]:
            cuts += map(_Cuts(self).cut, several)
        return list(dict.fromkeys(cuts))

    def _seeds(self) -> Iterator[Sequence[Node]]:
        wiring = self.wiring
        for gate in wiring.gates:
            if gate.kind in (*SPARE_KINDS, *PRIORITY_KINDS, *RESTRICTION_KINDS):
                yield [wiring.own(gate.name)]
        group_of = self.dormancy.group_of
        for gate in self.dormancy.gates:
            if gate.name in group_of:
                yield [group_of[gate.name], wiring.own(gate.name)]
        for unit, members in self.dormancy.groups.items():
            yield [unit, *(n for n in members if isinstance(self.tree.elements[n], BasicEvent))]
        elements = (self.tree.elements[name] for name in wiring.relevant)
        if any(isinstance(element, BasicEvent) and element.transient for element in elements):
            yield list(wiring.relevant)

    def _ties(self) -> dict[Node, list[Node]]:
        """The bound nodes, each with its neighbours."""
        ties: dict[Node, list[Node]] = {}
        pending = list(self._seeds())
        while pending:
            first, *others = tied = pending.pop()
            for node in tied:
                if node not in ties:
                    ties[node] = []
                    pending.append([node, *self.wiring.reads(node), *self._tossed(node)])
            ties[first] += others
            for node in others:
                ties[node].append(first)
        return ties

    def _tossed(self, node: Node) -> Iterable[str]:
        element = self.tree.elements[name_of(node)]
        if isinstance(element, Gate) and element.kind == "pdep":
            return [name for name in element.inputs[1:] if name in self.wiring.relevant]
        return ()

    def _gather(self, first: Node, ties: dict[Node, list[Node]]) -> None:
        part = self.part_of[first] = Part([first])
        self.parts.append(part)
        for node in part.nodes:  # grows as it is read
            for other in ties[node]:
                if other not in self.part_of:
                    self.part_of[other] = part
                    part.nodes.append(other)
        self.check(part.nodes)

    def check(self, nodes: Sequence[Node]) -> None:
        """Raises InputError unless all failures in a dynamic module last."""
        elements = [self.tree.elements[name_of(node)] for node in nodes]
        for element in elements:
            if isinstance(element, Gate) and element.kind == "not":
                problem = f"{label(element)} can stop having failed"
            elif isinstance(element, BasicEvent) and element.distribution == "expression":
                problem = f"{quoted(element.name)} has a probability but no time of failure"
            else:
                continue
            dynamic = (*SPARE_KINDS, *PRIORITY_KINDS, *RESTRICTION_KINDS)
            gate = next((e for e in elements if isinstance(e, Gate) and e.kind in dynamic), None)
            where = f"one module with {label(gate)}" if gate else "a tree with a transient event"
            raise self.tree.error(element, f"{problem}, so it cannot be in {where}")


class _Cuts:
    """The equations as a graph in which a part is one vertex.

    A node heads a module where removing it parts the module from the top event.
    """

    def __init__(self, partition: Partition) -> None:
        self._partition, self._reads = partition, partition.wiring.reads
        edges: list[tuple[Vertex, Vertex]] = [
            (node, read) for node in partition.unbound for read in self._reads(node)
        ]
        edges += [(output, part) for part in partition.parts for output in part.outputs]
        self._search = Articulations[Vertex](partition.tree.top, edges)
        self._order = list(self._search.entered)

    def cut(self, part: Part) -> Cut:
        node: Vertex = part
        while True:
            node = self._search.parent[node]
            if (
                not isinstance(node, Part)
                and (piece := self._search.piece(node, part))
                and (found := self._cut_at(node, piece))
            ):
                return found

    def _cut_at(self, node: Node, piece: range) -> Cut | None:
        partition, reads = self._partition, self._reads(node)
        if node in partition.part_of:
            return None
        element = partition.tree.elements[name_of(node)]
        chosen = [read for read in dict.fromkeys(reads) if self._search.entered[read] in piece]
        inside = self._order[piece.start : piece.stop]
        if (
            isinstance(element, Gate)
            and element.kind in ("and", "or")
            and node == partition.wiring.own(element.name)
            and len(chosen) < len(set(reads))
            and not any(
                node in self._reads(v) for v in inside if not isinstance(v, Part)
            )  # through a cycle of dependencies
        ):
            return Cut(node, tuple(map(name_of, chosen)))
        whole = all(read == node or self._search.piece(node, read) for read in reads)
        return Cut(node) if whole else None
