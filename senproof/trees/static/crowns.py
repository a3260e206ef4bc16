"""A module that is too large for one diagram, as small diagrams under a crown of gates.

Once some variables have values, what is left of the module is a **state**: one node of each small
diagram. States are the rows of an array.
"""

from collections import defaultdict
from collections.abc import Generator, Iterable
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from senproof.gate_graphs.graph import Connective, GateGraph, node_of
from senproof.gate_graphs.levels import Nodes, flattened
from senproof.trees.static.managers import TooLarge, attempt
from senproof.trees.static.modules import Floats
from senproof.walks import post_order

Indices = NDArray[np.intp]

_SIZES = (2048, 128, 8, 0)  # of one small diagram: the first is taken with which all fit the room
_DUAL = {"inter": "union", "union": "inter", "at_least": "at_least"}
_NEVER, _OPEN, _ALWAYS = 0, 1, 2  # so that AND is a minimum, and OR a maximum
_MOST_VALUES = 1 << 22


class Crown:
    """The small diagrams are the roots of `diagram`, and the gates are numbered after them."""

    def __init__(self, graph: GateGraph, room: int) -> None:
        self.variables, self._coherent = graph.variables, not graph.negates
        steps = (partial(_cut, graph, size) for size in _SIZES)
        tries = (attempt(s, graph.variables, room + graph.variables, every=256) for s in steps)
        if not (found := next(filter(None, (each.result for each in tries)), None)):
            raise TooLarge("there is not enough memory for bounds")
        roots, gates = found
        self.diagram = flattened(*roots)
        self.size = len(roots) + len(gates)
        self.edges = len(roots) + sum(len(gate.inputs) for gate in gates)
        self._upward, self._downward = _upward(len(roots), gates), _downward(len(roots), gates)
        self.layers = len(self._upward) + len(self._downward)
        self._truth = np.full(self.diagram.size, _OPEN, np.int8)
        self._truth[:2] = _NEVER, _ALWAYS
        self._mixers = np.random.default_rng(0).integers(0, 1 << 32, self.size + 1, np.uint32)

    def merged(self, states: Nodes) -> tuple[Nodes, Indices]:
        """One state of each kind, and the kind of each. Parts that no longer matter become false.

        Two states are of one kind if the same gates are open and matter, with the same nodes below.
        """
        roots = states.shape[1]
        truth = np.empty((self.size, len(states)), np.int8)
        truth[:roots] = self._truth.take(states).T
        marks = np.ones((self.size - roots, len(states)), np.int32)
        for op, threshold, gates, inputs in self._upward:
            parts = truth.take(inputs, 0)
            if op == "at_least":
                sure, possible = (parts == _ALWAYS).sum(0), (parts != _NEVER).sum(0)
                truth[gates] = (sure >= threshold).astype(np.int8) + (possible >= threshold)
                marks[gates - roots] += sure
            else:
                truth[gates] = parts.min(0) if op == "inter" else parts.max(0)
        matters = truth == _OPEN
        for nodes, users in self._downward:
            matters[nodes] &= matters.take(users, 0).any(0)
        marks *= matters[roots:]
        keys = np.empty((len(states), self.size + 1), np.int32)
        np.multiply(states, matters[:roots].T, out=keys[:, :roots])
        keys[:, roots:-1], keys[:, -1] = marks.T, truth[-1]
        hashes = np.einsum("ij,j", keys.view(np.uint32), self._mixers, dtype=np.uint64)
        _, first, kinds = np.unique(hashes, return_index=True, return_inverse=True)
        others = np.flatnonzero(first[kinds] != np.arange(len(states)))
        clashes = others[(keys[others] != keys[first[kinds[others]]]).any(1)]
        kinds[clashes] = len(first) + np.arange(len(clashes))
        first = np.concatenate([first, clashes])
        return keys[first, :roots] + (states[first] == 1), kinds

    def enclose(self, states: Nodes, values: Floats) -> Floats:
        """The least and the greatest probability of each state, from that of each node.

        Indexed by the end, the state and the instant.
        """
        width = max(1, _MOST_VALUES // (2 * self.edges * values.shape[1]))
        parts = (states[start : start + width] for start in range(0, len(states), width))
        return np.concatenate([self._enclose(part, values) for part in parts], 1)

    def _enclose(self, states: Nodes, values: Floats) -> Floats:
        roots = states.shape[1]
        least, most = ends = np.empty((2, self.size, len(states), values.shape[1]))
        least[:roots] = most[:roots] = values.take(states.T, 0)
        for op, threshold, gates, inputs in self._upward:
            lows, highs = least.take(inputs, 0), most.take(inputs, 0)
            if op == "inter":
                least[gates], most[gates] = self._all(lows), highs.min(0)
            elif op == "union":
                least[gates], most[gates] = lows.max(0), self._any(highs)
            else:  # its likeliest inputs are enough, and one of the others is needed
                least[gates] = self._all(np.sort(lows, 0)[-threshold:])
                needed = self._any(np.sort(highs, 0)[: len(highs) - threshold + 1])
                most[gates] = np.minimum(needed, highs.sum(0) / threshold)
        return ends[:, -1].copy()

    # Without negations, any events are positively correlated (Harris). With them, nothing is known.
    def _all(self, lows: Floats) -> Floats:
        if self._coherent:
            return np.asarray(lows.prod(0))
        return np.asarray(reduce(lambda one, other: np.maximum(_both(one, other), 0), lows))

    def _any(self, highs: Floats) -> Floats:
        if self._coherent:
            return np.asarray(reduce(lambda one, other: one + other * (1 - one), highs))
        return np.asarray(np.minimum(highs.sum(0), 1))


def _both(one: Floats, other: Floats) -> Floats:
    """one + other − 1, less what rounding may have added to the larger."""
    rest = 1 - np.maximum(one, other)
    return np.asarray(np.minimum(one, other) - rest - 1e-13 * (rest > 0))


def _cut(graph: GateGraph, size: int, manager: Any) -> Generator[None, None, Any]:
    """The diagrams of up to `size` nodes, and the gates above them, which negate nothing."""

    def inputs(literal: int) -> Iterable[int]:
        if node_of(literal) < graph.variables:
            return ()
        written = graph.gates[node_of(literal) - graph.variables].inputs
        return written if literal >= 0 else [~each for each in written]

    top = graph.variables + len(graph.gates) - 1
    made: dict[int, Any] = {}
    crown: dict[int, tuple[str, int, list[Any], list[int]]] = {}
    for literal in post_order(top, inputs):
        if node_of(literal) < graph.variables:
            made[literal] = manager.var(literal) if literal >= 0 else ~manager.var(~literal)
            continue
        op, written, threshold = graph.gates[node_of(literal) - graph.variables]
        if literal < 0:
            op, threshold = _DUAL[op], len(written) - threshold + 1
        if op != "at_least":
            threshold = len(written) if op == "inter" else 1
        parts = [made[each] for each in inputs(literal) if each in made]
        gates = [each for each in inputs(literal) if each not in made]
        if not 1 <= threshold <= len(written):
            op, parts, gates = "union", [manager.true() if threshold < 1 else manager.false()], []
        elif op != "at_least":
            parts = yield from _joined(op, parts, size)
        elif not gates and (vote := (yield from _vote(threshold, parts, size, manager))):
            op, parts = "union", vote
        if len(parts) == 1 and not gates and literal != top:
            made[literal] = parts[0]
        else:
            crown[literal] = op, threshold * (op == "at_least"), parts, gates
    roots = dict.fromkeys(part for _, _, parts, _ in crown.values() for part in parts)
    place = {root: n for n, root in enumerate(roots)}
    number = {literal: n for n, literal in enumerate(crown, len(roots))}
    rows = [
        Connective(op, (*map(place.__getitem__, parts), *map(number.__getitem__, gates)), threshold)
        for op, threshold, parts, gates in crown.values()
    ]
    return list(roots), rows


def _joined(op: str, parts: list[Any], size: int) -> Generator[None, None, list[Any]]:
    """The inputs of an AND or OR, with neighbours joined while they stay small."""
    if not size:
        return parts
    found = parts[:1]
    for part in parts[1:]:
        both = found[-1] & part if op == "inter" else found[-1] | part
        found[-1:] = [both] if both.node_count() <= size else [found[-1], part]
        yield
    return found


def _vote(needed: int, parts: list[Any], size: int, manager: Any) -> Generator[None, None, Any]:
    """A list of the vote's diagram, or an empty one if that is not small."""
    if needed * (len(parts) - needed + 1) > size:
        return []
    reached = [manager.true(), *[manager.false()] * needed]
    for part in parts:
        for count in range(needed, 0, -1):
            reached[count] = part.ite(reached[count - 1], reached[count])
            if reached[count].node_count() > size:
                return []
            yield
    return reached[-1:]


def _upward(roots: int, gates: list[Connective]) -> list[tuple[str, int, Indices, Indices]]:
    """Like gates that can be evaluated at once, with a row for each of their inputs."""
    heights = [0] * roots
    groups: dict[tuple[int, str, int, int], list[int]] = defaultdict(list)
    for gate, (op, inputs, threshold) in enumerate(gates, roots):
        heights.append(1 + max(map(heights.__getitem__, inputs)))
        groups[heights[-1], op, threshold, len(inputs)].append(gate)
    return [
        (op, threshold, np.array(group), np.transpose([gates[n - roots].inputs for n in group]))
        for (_, op, threshold, _), group in sorted(groups.items())
    ]


def _downward(roots: int, gates: list[Connective]) -> list[tuple[Indices, Indices]]:
    """The same from the top, with rows of users. Some are repeated, so that groups are few."""
    users: list[list[int]] = [[] for _ in range(roots + len(gates))]
    for gate, (_, inputs, _) in enumerate(gates, roots):
        for part in inputs:
            users[part].append(gate)
    depths = [0] * len(users)
    groups: dict[tuple[int, int], list[int]] = defaultdict(list)
    for node in range(len(users) - 2, -1, -1):
        if users[node]:
            depths[node] = 1 + max(map(depths.__getitem__, users[node]))
            groups[depths[node], 1 << (len(users[node]) - 1).bit_length()].append(node)
    return [
        (np.array(group), np.transpose([np.resize(users[node], count) for node in group]))
        for (_, count), group in sorted(groups.items())
    ]
