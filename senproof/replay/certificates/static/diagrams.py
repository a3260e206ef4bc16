"""Build a module's binary decision diagram, in plain Python or with lib-bdd."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from senproof.replay.certificates.gates import GateRow
from senproof.replay.certificates.static.modules import Module

WIDE = 16  # inputs; a gate with more takes the deepest first


class TooLarge(Exception):
    """A manager has reached its limit."""


@dataclass(frozen=True)
class Table:
    """Finished diagrams. Nodes 0 and 1 are false and true, and the rest have a row each."""

    roots: list[int]
    rows: NDArray[np.intp]  # node, level, the node with that variable, the node without it


class Manager(Protocol):
    """Makes diagrams over numbered levels, the first at the root."""

    false: Any
    true: Any

    def variable(self, level: int) -> Any: ...

    def ite(self, condition: Any, then: Any, otherwise: Any, /) -> Any: ...

    def tables(self, diagrams: Sequence[Any], /) -> Iterable[Table]:
        """Their roots, one table after another, are the diagrams."""


class Plain:
    """Diagrams as positions in a list of nodes, from which nothing is ever freed."""

    false, true = 0, 1

    def __init__(self, steps: int) -> None:
        self._steps = steps
        self._nodes = [(2**62, 0, 0), (2**62, 1, 1)]
        self._positions: dict[tuple[int, int, int], int] = {}
        self._results: dict[tuple[int, int, int], int] = {}

    def variable(self, level: int) -> int:
        return self._node(level, 1, 0)

    def ite(self, f: int, g: int, h: int, /) -> int:
        self._steps -= 1
        if self._steps < 0:
            raise TooLarge
        if f == 1 or g == h:
            return g
        if f == 0:
            return h
        if g == 1 and h == 0:
            return f
        result = self._results.get((f, g, h))
        if result is None:
            a, b, c = self._nodes[f], self._nodes[g], self._nodes[h]
            level = min(a[0], b[0], c[0])
            _, f1, f0 = a if a[0] == level else (0, f, f)
            _, g1, g0 = b if b[0] == level else (0, g, g)
            _, h1, h0 = c if c[0] == level else (0, h, h)
            result = self._node(level, self.ite(f1, g1, h1), self.ite(f0, g0, h0))
            self._results[f, g, h] = result
        return result

    def tables(self, roots: Sequence[int], /) -> Iterable[Table]:
        numbers = {node: number for number, node in enumerate(dict.fromkeys([0, 1, *roots]))}
        todo, rows = list(numbers)[2:], []
        while todo:
            node = todo.pop()
            level, high, low = self._nodes[node]
            for branch in (high, low):
                if branch not in numbers:
                    numbers[branch] = len(numbers)
                    todo.append(branch)
            rows.append((numbers[node], level, numbers[high], numbers[low]))
        return [Table([numbers[root] for root in roots], np.array(rows, np.intp).reshape(-1, 4))]

    def _node(self, level: int, high: int, low: int) -> int:
        if high == low:
            return low
        node = (level, high, low)
        position = self._positions.setdefault(node, len(self._nodes))
        if position == len(self._nodes):
            self._nodes.append(node)
        return position


class LibBdd:
    """The diagrams of lib-bdd, from the package biodivine-aeon. Raises ImportError without it.

    They share no nodes, so an operation takes as long as its result is large.
    """

    def __init__(self, levels: int, nodes: int) -> None:
        from biodivine_aeon import BddVariableSet

        if levels >= 2**16 - 2:
            raise TooLarge
        self._variables, self._nodes = BddVariableSet(levels), nodes
        self._levels = self._variables.variable_ids()
        self.false, self.true = self._variables.mk_false(), self._variables.mk_true()

    def variable(self, level: int) -> Any:
        return self._variables.mk_literal(self._levels[level], True)

    def ite(self, f: Any, g: Any, h: Any, /) -> Any:
        most = self._nodes
        try:
            if g.is_true():
                return f.l_or(h, most)
            if h.is_false():
                return f.l_and(g, most)
            return f.l_and(g, most).l_or(h.l_and_not(f, most), most)
        except InterruptedError:  # how it reports a result with more nodes than that
            raise TooLarge from None

    def tables(self, diagrams: Sequence[Any], /) -> Iterable[Table]:
        return map(self._table, diagrams)

    def _table(self, diagram: Any) -> Table:
        """Its nodes start with false and true, and end with the root."""
        layout = np.dtype([("level", "<u2"), ("low", "<u4"), ("high", "<u4")])
        nodes = np.frombuffer(diagram.data_bytes(), layout)
        columns = [np.arange(len(nodes)), nodes["level"], nodes["high"], nodes["low"]]
        return Table([len(nodes) - 1], np.column_stack(columns).astype(np.intp)[2:])


def operations(module: Module) -> int:
    """About how often `build` calls `ite`."""
    sizes = [(len(gate.inputs), gate.threshold) for gate in module.gates.values()]
    return sum(n * max(1, min(k, n - k + 1)) for n, k in sizes)


def build(module: Module, manager: Manager) -> Iterable[Table]:
    diagrams = {node: manager.variable(level) for level, node in enumerate(module.order)}
    depth = {node: float(level) for level, node in enumerate(module.order)}
    last_use = {a: node for node, gate in module.gates.items() for a in gate.inputs}
    last_use |= dict.fromkeys(module.roots, module.gate)
    for node, gate in module.gates.items():
        inputs = list(gate.inputs)
        depth[node] = sum(depth[a] for a in inputs) / max(1, len(inputs))
        if len(inputs) > WIDE:  # an input below those so far would copy their whole diagram
            inputs.sort(key=depth.__getitem__, reverse=True)
        diagrams[node] = _combine(gate, [diagrams[a] for a in inputs], manager)
        for a in set(inputs):
            if last_use[a] == node:
                del diagrams[a]
    return manager.tables([diagrams[node] for node in module.results])


def _combine(gate: GateRow, inputs: list[Any], manager: Manager) -> Any:
    ite, true, false = manager.ite, manager.true, manager.false
    if gate.op == "complement":
        return ite(inputs[0], false, true)
    k = gate.threshold
    if k > len(inputs):
        return false
    reached = [true] + [false] * k  # j or more of the inputs so far
    for seen, diagram in enumerate(inputs, 1):
        least = max(1, k - (len(inputs) - seen))  # a smaller count can no longer grow to k
        for j in range(min(k, seen), least - 1, -1):
            reached[j] = ite(diagram, reached[j - 1], reached[j])
        if least > 1:
            reached[least - 1] = None
    return reached[k]
