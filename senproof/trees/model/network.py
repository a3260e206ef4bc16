"""A block diagram or network as data. It works while every source reaches every target."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from senproof.walks import reachable


class Vertex(NamedTuple):
    """`event` is None for a part that cannot fail. `label` is what an editor shows."""

    event: str | None
    label: str = ""


class Link(NamedTuple):
    start: str
    end: str
    directed: bool
    event: str | None


class Terminals(NamedTuple):
    sources: tuple[str, ...] = ()
    targets: tuple[str, ...] = ()


@dataclass(frozen=True)
class Network:
    vertices: Mapping[str, Vertex]
    links: tuple[Link, ...]
    terminals: Terminals
    chosen: Terminals  # those that the user named, in place of the file's own

    def sweep(self) -> dict[str, int]:
        """Each event's turn in a sweep from one end, which keeps a decision diagram narrow."""
        around: dict[str, list[str]] = {name: [] for name in self.vertices}
        for link in self.links:
            around[link.start].append(link.end)
            around[link.end].append(link.start)
        farthest = reachable(around, self.terminals.sources[:1])[-1]
        turn = {name: n for n, name in enumerate(reachable(around, [farthest]))}
        parts = [([n], self.vertices[name].event) for name, n in turn.items()]
        parts += [(sorted([turn[u], turn[v]]), e) for u, v, _, e in self.links if u in turn]
        events = dict.fromkeys(e for _, e in sorted(parts, key=lambda part: part[0]) if e)
        return {event: n for n, event in enumerate(events)}
