"""The gates of a network, by Gaussian elimination of its nodes (docs/spec/diagrams.md).

Paths are never listed. A node is taken out, and each way through it becomes a link between its
neighbours, in parallel with any that is there. So series becomes OR, and parallel AND.
"""

import heapq
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from senproof.errors import InputError
from senproof.trees.model import Gate
from senproof.trees.model.limits import MAX_DETOURS, MAX_ELEMENTS
from senproof.trees.model.network import Network
from senproof.walks import post_order, reachable

_NEVER, _ALWAYS = 0, 1


class _Cause(NamedTuple):
    """A basic event, a constant or a gate. A gate's `name` need not be its own alone."""

    kind: str
    name: str
    inputs: tuple[int, ...] = ()
    depth: int = 0


class _Causes:
    """Each cause of a lost connection has a number, and equal gates have the same."""

    def __init__(self) -> None:
        self.rows = [_Cause("false", ""), _Cause("true", "")]
        self.numbers: dict[object, int] = {}

    def event(self, name: str | None) -> int:
        return _NEVER if name is None else self._number(name, _Cause("event", name))

    def gate(self, kind: str, name: str, inputs: Iterable[int]) -> int:
        deciding, idle = (_ALWAYS, _NEVER) if kind == "or" else (_NEVER, _ALWAYS)
        parts = tuple(part for part in dict.fromkeys(inputs) if part != idle)
        if deciding in parts or len(parts) < 2:
            return deciding if deciding in parts else parts[0] if parts else idle
        depth = max(self.rows[n].depth + (self.rows[n].kind != kind) for n in parts)
        return self._number((kind, frozenset(parts)), _Cause(kind, name, parts, depth))

    def _number(self, key: object, cause: _Cause) -> int:
        if self.numbers.setdefault(key, len(self.rows)) == len(self.rows):
            self.rows.append(cause)
        return self.numbers[key]

    def gates(self, top: int, name: str, taken: Container[str]) -> list[Gate]:
        """The top gate first. A gate that only one gate of its kind uses is merged into that."""
        rows = self.rows
        below = post_order(top, lambda n: rows[n].inputs)
        uses = Counter(part for n in below for part in rows[n].inputs)

        def inputs(gate: int) -> Iterator[int]:
            pending = list(rows[gate].inputs[::-1])
            while pending:
                if rows[part := pending.pop()].kind == rows[gate].kind and uses[part] == 1:
                    pending += rows[part].inputs[::-1]
                else:
                    yield part

        names = {n: rows[n].name for n in below if rows[n].kind == "event"}
        namer = Namer(taken)
        if top in names:
            return [Gate(namer.fresh(name), 0, "or", (names[top],))]
        names[top], kept, gates = namer.fresh(name), [top], []
        for gate in kept:
            parts = list(dict.fromkeys(inputs(gate)))
            kept += (new := [part for part in parts if part not in names])
            names |= {part: namer.fresh(rows[part].name) for part in new}
            gates.append(Gate(names[gate], 0, rows[gate].kind, tuple(names[n] for n in parts)))
        return gates


class Namer:
    """Gives out names that are not taken: `a`, then `a#2`, and so on."""

    def __init__(self, taken: Container[str]) -> None:
        self.taken, self.given, self.last = taken, set[str](), Counter[str]()

    def fresh(self, stem: str) -> str:
        name = stem
        while name in self.taken or name in self.given:
            self.last[stem] += 1
            name = f"{stem}#{self.last[stem] + 1}"
        self.given.add(name)
        return name


class _Supply(NamedTuple):
    """It feeds one source, and stays when all nodes are gone."""

    source: str


_End = str | _Supply


class Elimination:
    """`cut_off` has the pairs of source and target that no path joins. Raises InputError."""

    def __init__(self, network: Network, where: str) -> None:
        self.where, self.causes, self.detours = where, _Causes(), 0
        self.cut_off: list[tuple[str, str]] = []
        sources, targets = network.terminals
        if not any(link.directed for link in network.links):  # one source then stands for all
            sources, targets = sources[:1], targets + sources[1:]
        self.down = {name: self.causes.event(v.event) for name, v in network.vertices.items()}
        # What loses the link from u to v is both ahead[u][v] and behind[v][u].
        self.ahead: dict[_End, dict[str, int]] = {}
        self.behind: dict[str, dict[_End, int]] = {}
        self.depth = Counter[_End]()
        self._lay_out(network, sources, targets)
        last = list(dict.fromkeys([targets[0], sources[0]]))
        feeds = {node: self._take_out(node) for node in self._turns(last)}
        losses = [cause for s in sources for cause in self._losses(s, set(targets), feeds)]
        self.top = self.causes.gate("or", "", losses)

    def gates(self, top: str, taken: Container[str]) -> list[Gate]:
        """The top gate comes first. Each has a name that is not taken."""
        gates = self.causes.gates(self.top, top, taken)
        if len(gates) > MAX_ELEMENTS:
            raise self._too_dense(f"{MAX_ELEMENTS:,} gates")
        return gates

    def _too_dense(self, limit: str) -> InputError:
        return InputError(f"{self.where}: the diagram is too densely linked: it takes over {limit}")

    def _spend(self, detours: int) -> None:
        self.detours += detours
        if len(self.causes.rows) > 2 * MAX_ELEMENTS:
            raise self._too_dense(f"{MAX_ELEMENTS:,} gates")
        if self.detours > MAX_DETOURS:
            raise self._too_dense(f"{MAX_DETOURS:,} steps to write it as gates")

    def _lay_out(self, network: Network, sources: Sequence[str], targets: Sequence[str]) -> None:
        arcs = [(link.start, link.end, link.event) for link in network.links]
        arcs += [(link.end, link.start, link.event) for link in network.links if not link.directed]
        after: dict[str, list[str]] = {name: [] for name in network.vertices}
        before: dict[str, list[str]] = {name: [] for name in network.vertices}
        for u, v, _ in arcs:
            after[u].append(v)
            before[v].append(u)
        useful = set(reachable(before, targets))
        between = [node for node in reachable(after, sources) if node in useful]
        for node in (*between, *sources, *targets):
            self.ahead[node], self.behind[node] = {}, {}
        for source in sources:
            self.ahead[_Supply(source)] = {}
            self._join(_Supply(source), source, _NEVER)
        for u, v, event in arcs:
            if u != v and u in self.behind and v in self.behind:
                self._join(u, v, self.causes.event(event))

    def _join(self, u: _End, v: str, cause: int) -> None:
        both = [self.ahead[u].get(v, _ALWAYS), cause]
        lost = self.ahead[u][v] = self.behind[v][u] = self.causes.gate("and", _way(u, v), both)
        for end in (u, v):
            self.depth[end] = max(self.depth[end], self.causes.rows[lost].depth)

    def _turns(self, last: Sequence[str]) -> Iterator[str]:
        """The node with the fewest ways through it; of those, one that keeps the tree shallow."""
        left = {node: n for n, node in enumerate(self.behind) if node not in last}

        def cost(node: str) -> tuple[int, int, int, str]:
            ways = len(self.behind[node]) * len(self.ahead[node])
            return ways, self.depth[node], left[node], node

        heap = sorted(map(cost, left))
        while heap:
            entry = heapq.heappop(heap)
            if (node := entry[-1]) in left and entry == cost(node):
                del left[node]
                neighbours = {*self.behind[node], *self.ahead[node]}
                yield node
                for other in neighbours:
                    if isinstance(other, str) and other in left:
                        heapq.heappush(heap, cost(other))
        yield from last

    def _take_out(self, node: str) -> dict[_End, int]:
        """Returns its links from the nodes that are left."""
        entries, exits = self.behind.pop(node), self.ahead.pop(node)
        self._spend(len(entries) * len(exits))
        for v in exits:
            del self.behind[v][node]
        for u, entry in entries.items():
            del self.ahead[u][node]
            for v, leaving in exits.items():
                if u != v:
                    name, series = f"{_way(u, v)} via {node}", [entry, self.down[node], leaving]
                    self._join(u, v, self.causes.gate("or", name, series))
        return entries

    def _losses(
        self, source: str, targets: Container[str], feeds: dict[str, dict[_End, int]]
    ) -> Iterator[int]:
        """What cuts each target off from this source, by substituting back."""
        gate, lost = self.causes.gate, dict[_End, int]({_Supply(source): _NEVER})
        for node, entries in reversed(feeds.items()):
            self._spend(len(entries))
            ways = [
                gate("or", f"{node} fed by {_named(u)}", [lost.get(u, _ALWAYS), link])
                for u, link in entries.items()
            ]
            unfed = gate("and", f"all ways to {node}", ways)
            lost[node] = gate("or", f"{node} cut off", [unfed, self.down[node]])
            if node in targets:
                self.cut_off += [(source, node)] * (lost[node] == _ALWAYS)
                yield lost[node]
                lost[node] = _NEVER  # or the top event holds already


def _named(end: _End) -> str:
    return end if isinstance(end, str) else end.source


def _way(start: _End, end: str) -> str:
    return f"{_named(start)} to {end}"
