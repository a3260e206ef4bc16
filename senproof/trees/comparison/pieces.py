"""Both top events as Boolean functions of independent things: shared events, and pieces.

A piece joins the dynamic parts of the two trees that have events in common.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import TopologicalSorter

from senproof.trees.comparison.sides import Failure, Side
from senproof.trees.model import Gate
from senproof.trees.structure.blocks import Block, EntangledModule, equations
from senproof.trees.structure.parts import Cut, Part
from senproof.trees.structure.wiring import Node, name_of
from senproof.walks import pre_order


@dataclass(eq=False)
class Piece:
    """A value of the piece has a truth for each output: the old ones, and unless `same` the new."""

    parts: list[Part]
    failures: list[Failure]
    same: bool = False
    outputs: tuple[list[Node], list[Node]] = field(default_factory=lambda: ([], []))

    @property
    def width(self) -> int:
        return len(self.outputs[0]) + len(self.outputs[1]) * (not self.same)


@dataclass(frozen=True)
class Place:
    """One truth in the value of a piece."""

    piece: Piece
    position: int


@dataclass(frozen=True)
class Division:
    """For each tree, its top event and what each leaf of that is."""

    pieces: list[Piece]
    blocks: tuple[Block, ...]
    sources: tuple[list[Failure | Place], ...]


def divide(old: Side, new: Side) -> Division:
    sides, pieces = (old, new), list(_pieces(old, new))
    owners = [_owners(side, pieces) for side in sides]
    members = [_members(side, owner, pieces) for side, owner in zip(sides, owners, strict=True)]
    for piece in pieces:
        piece.same = old.shape(members[0][piece]) == new.shape(members[1][piece])
    taken = [_absorbed(side, owner) for side, owner in zip(sides, owners, strict=True)]
    blocks, sources = [], []
    for n, (side, other) in enumerate((sides, sides[::-1])):
        # A piece stays the same in both only if it takes in the same gates.
        owner = owners[n] | {
            name: piece
            for name, piece in taken[n].items()
            if not piece.same or other.named.get(side.marks[name]) in taken[1 - n]
        }
        blocks.append(equations(side.partition, Cut(side.tree.top), [Cut(node) for node in owner]))
        sources.append(
            [
                _place(owner[leaf.cut.node], leaf.cut.node, sides, n)
                if isinstance(leaf, EntangledModule)
                else side.failure(leaf.name)
                for leaf in blocks[-1].leaves
            ]
        )
    return Division(pieces, tuple(blocks), tuple(sources))


def _pieces(*sides: Side) -> Iterator[Piece]:
    near: dict[Part | Failure, list[Part | Failure]] = defaultdict(list)
    parts = [(side, part) for side in sides for part in side.partition.parts]
    for side, part in parts:
        for name in filter(side.is_event, dict.fromkeys(map(name_of, part.nodes))):
            near[part].append(side.failure(name))
            near[side.failure(name)].append(part)
    seen: set[Part | Failure] = set()
    for _, part in parts:
        if part not in seen:
            first: list[Part | Failure] = [part]
            joined = list(pre_order(first, near.__getitem__))
            seen.update(joined)
            failures = [each for each in joined if not isinstance(each, Part)]
            yield Piece([each for each in joined if isinstance(each, Part)], failures)


def _owners(side: Side, pieces: list[Piece]) -> dict[Node, Piece]:
    """The piece of each part's output, and of each free event that the other tree binds."""
    of_part = {part: piece for piece in pieces for part in piece.parts}
    of_failure = {failure: piece for piece in pieces for failure in piece.failures}
    found = {}
    for node in side.partition.reach([side.tree.top]) if pieces else ():
        name = name_of(node)
        free = side.is_event(name) and node == side.wiring.own(name)
        if part := side.partition.part_of.get(node):
            found[node] = of_part[part]
        elif free and side.failure(name) in of_failure:
            found[node] = of_failure[side.failure(name)]
    return found


def _members(side: Side, owner: dict[Node, Piece], pieces: list[Piece]) -> dict[Piece, set[Node]]:
    found: dict[Piece, set[Node]] = {piece: set() for piece in pieces}
    for node, piece in owner.items():
        if node not in found[piece]:
            found[piece].update(side.partition.module(Cut(node)))
    return found


def _absorbed(side: Side, owner: dict[Node, Piece]) -> dict[str, Piece]:
    """The static gates that read only one piece. With them, it has fewer outputs and states."""
    wiring, found = side.wiring, dict[str, Piece]()
    nodes = side.partition.reach([side.tree.top]) if owner else {}
    gates = {
        name: wiring.inputs[name]
        for name in nodes
        if isinstance(name, str)
        and name not in owner
        and not wiring.causes(name)
        and isinstance(gate := side.tree.elements[name], Gate)
        and gate.kind in ("and", "or", "vote")
    }
    for name in TopologicalSorter(gates).static_order():
        read = {owner.get(lower) or found.get(lower) for lower in gates.get(name, ())}
        if len(read) == 1 and (only := read.pop()):
            found[name] = only
    return found


def _place(piece: Piece, node: Node, sides: tuple[Side, Side], n: int) -> Place:
    """Make the node of the n-th tree an output. All of the old tree's come first."""
    if not piece.same:
        piece.outputs[n].append(node)
        return Place(piece, piece.width - 1)
    side, other, name = sides[n], sides[1 - n], name_of(node)
    if node not in piece.outputs[n]:
        twin = other.named[side.marks[name]]
        piece.outputs[n].append(node)
        piece.outputs[1 - n].append(
            other.wiring.own(twin) if node == side.wiring.own(name) else twin
        )
    return Place(piece, piece.outputs[n].index(node))
