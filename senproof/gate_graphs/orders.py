"""Orders of a module's variables. The size of a diagram depends on little else.

No order is best for all trees. The first four did best together on the Aralia set.
"""

import math
from collections.abc import Callable, Iterator
from functools import cached_property

from senproof.gate_graphs.graph import GateGraph, node_of
from senproof.walks import pre_order

_MOST_WEIGHING = 1_000_000  # variables times inputs
_MOST_DRAWN = 1500  # variables and gates
_SUPPORT_BITS = 4096  # supports are told apart up to this size


def orders(graph: GateGraph, *, thorough: bool = False) -> Iterator[list[int]]:
    """Different orders, the most promising first. Each is found only when it is asked for.

    There are up to six. `thorough` adds variants that seldom win, for a search to which a smaller
    diagram is worth many trials.
    """
    seen: list[list[int]] = []
    for order in _Shape(graph).orders(thorough):
        if order not in seen:
            seen.append(order)
            yield order


class _Shape:
    def __init__(self, graph: GateGraph) -> None:
        self.count = graph.variables
        self.inputs: list[list[int]] = [[] for _ in range(self.count)]
        self.inputs += [list(dict.fromkeys(map(node_of, gate.inputs))) for gate in graph.gates]
        self.users: list[list[int]] = [[] for _ in self.inputs]
        for gate, parts in enumerate(self.inputs):
            for part in parts:
                self.users[part].append(gate)

    def orders(self, thorough: bool) -> Iterator[list[int]]:
        walks = []
        for walk, compact in self.walks():
            walks.append([node for node in walk if node < self.count])
            yield self.compacted(walks[-1]) if compact else walks[-1]
        if thorough:
            most_used_first = self.depth_first(lambda node: (-len(self.users[node]), 0))
            walks.insert(0, [node for node in most_used_first if node < self.count])
            yield from (self.compacted(walks[0]), *walks)

    def walks(self) -> Iterator[tuple[list[int], bool]]:
        """Sequences of nodes, and whether each is better compacted."""
        users, sizes = self.users, self.sizes
        yield self.depth_first(lambda node: (-len(users[node]), sizes[node])), True
        if self.count * sum(map(len, self.inputs)) <= _MOST_WEIGHING:
            yield self.heaviest_first(), True
        heights: list[int] = []
        for parts in self.inputs:
            heights.append(1 + max(map(heights.__getitem__, parts), default=0))
        yield self.depth_first(lambda node: (-heights[node], -len(users[node]))), False
        yield (largest_first := self.depth_first(lambda node: (-sizes[node], 0))), True
        yield list(range(self.count)), True  # as the tree is written
        if len(self.inputs) <= _MOST_DRAWN:
            yield self.drawn_together(largest_first), True

    @cached_property
    def sizes(self) -> list[int]:
        """How many variables each node depends on."""
        supports = [1 << variable % _SUPPORT_BITS for variable in range(self.count)]
        for parts in self.inputs[self.count :]:
            support = 0
            for part in parts:
                support |= supports[part]
            supports.append(support)
        return [support.bit_count() for support in supports]

    def depth_first(self, key: Callable[[int], tuple[int, int]]) -> list[int]:
        top = len(self.inputs) - 1
        return list(pre_order([top], lambda node: sorted(self.inputs[node], key=key)))

    def heaviest_first(self) -> list[int]:
        """Minato's rule: gates share a weight among their inputs; the heaviest variable goes."""
        inputs = [list(parts) for parts in self.inputs]
        gates = range(len(inputs) - 1, self.count - 1, -1)
        left, order = list(range(self.count)), []
        while left:
            weights = [0.0] * (len(inputs) - 1) + [1.0]
            for gate in gates:
                if parts := inputs[gate]:
                    share = weights[gate] / len(parts)
                    for part in parts:
                        weights[part] += share
            order.append(max(left, key=weights.__getitem__))
            left.remove(order[-1])
            gone = order[-1:]
            for node in gone:
                for gate in self.users[node]:
                    inputs[gate].remove(node)
                    if not inputs[gate]:
                        gone.append(gate)
        return order

    def drawn_together(self, nodes: list[int]) -> list[int]:
        """FORCE (Aloul, Markov and Sakallah): move each node to the centre of its gates."""
        edges = [[gate, *parts] for gate, parts in enumerate(self.inputs)]
        ties = [[*gates, n] if n >= self.count else gates for n, gates in enumerate(self.users)]
        for _ in range(30):
            place = {node: n for n, node in enumerate(nodes)}
            centres = [sum(map(place.__getitem__, edge)) / len(edge) for edge in edges]
            goals = [math.fsum(map(centres.__getitem__, gates)) / len(gates) for gates in ties]
            nodes = sorted(nodes, key=goals.__getitem__)
        return nodes

    def compacted(self, order: list[int]) -> list[int]:
        """The variables, but a gate is finished at once when it waits only for one of its own."""
        placed: dict[int, None] = {}
        waiting = list(map(len, self.inputs))
        pending = order[::-1]
        while pending:
            node = pending.pop()
            if node in placed:
                continue
            placed[node] = None
            for gate in self.users[node]:
                waiting[gate] -= 1
                if waiting[gate] <= 1:
                    rest = [part for part in self.inputs[gate] if part not in placed]
                    if all(part < self.count and len(self.users[part]) == 1 for part in rest):
                        pending += [gate, *rest]
        return [node for node in placed if node < self.count]
