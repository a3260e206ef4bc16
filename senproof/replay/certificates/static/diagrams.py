"""Build a module's binary decision diagram, with CUDD or in plain Python."""

from array import array
from dataclasses import dataclass
from typing import Any, Protocol

from senproof.replay.certificates.gates import Gate
from senproof.replay.certificates.static.modules import Module


class TooLarge(Exception):
    """A manager has reached its limit."""


class Manager(Protocol):
    """Makes diagrams. Two that are in use have the same `int` only if they are the same."""

    false: Any
    true: Any

    def variable(self, level: int) -> Any: ...

    def ite(self, condition: Any, then: Any, otherwise: Any, /) -> Any: ...

    def split(self, diagram: Any) -> tuple[int, Any, Any]:
        """The level of the first variable, and the diagrams with it and without it."""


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

    def split(self, diagram: int) -> tuple[int, int, int]:
        return self._nodes[diagram]

    def _node(self, level: int, high: int, low: int) -> int:
        if high == low:
            return low
        node = (level, high, low)
        position = self._positions.setdefault(node, len(self._nodes))
        if position == len(self._nodes):
            self._nodes.append(node)
        return position


class Cudd:
    """CUDD's diagrams, in a fixed order. Raises ImportError where `dd` comes without CUDD."""

    def __init__(self, memory: int) -> None:
        from dd import cudd

        self._manager = cudd.BDD(memory_estimate=2**29)
        self._manager.configure(reordering=False, max_memory=memory)
        self.false, self.true = self._manager.false, self._manager.true

    def variable(self, level: int) -> Any:
        self._manager.add_var(str(level), level)
        return self._manager.var(str(level))

    def ite(self, f: Any, g: Any, h: Any, /) -> Any:
        try:
            return self._manager.ite(f, g, h)
        except ValueError:  # how dd reports that CUDD has no memory left
            raise TooLarge from None

    def split(self, diagram: Any) -> tuple[int, Any, Any]:
        if diagram.negated:
            return diagram.level, ~diagram.high, ~diagram.low
        return diagram.level, diagram.high, diagram.low


@dataclass(frozen=True)
class Table:
    """A finished diagram. Nodes 0 and 1 are false and true, and the rest have a row each."""

    root: int
    rows: "array[int]"  # node, level, the node with that variable, the node without it; and so on


def build(module: Module, manager: Manager) -> Table:
    diagrams = {node: manager.variable(level) for level, node in enumerate(module.order)}
    last_use = {a: node for node, gate in module.gates.items() for a in gate.inputs}
    for node, gate in module.gates.items():
        diagrams[node] = _combine(gate, [diagrams[a] for a in gate.inputs], manager)
        for a in set(gate.inputs):
            if last_use[a] == node:
                del diagrams[a]
    return _table(diagrams[module.gate], manager)


def _combine(gate: Gate, inputs: list[Any], manager: Manager) -> Any:
    ite, true, false = manager.ite, manager.true, manager.false
    if gate.op == "complement":
        return ite(inputs[0], false, true)
    k = {"inter": len(inputs), "union": 1, "at_least": gate.k}[gate.op]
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


def _table(root: Any, manager: Manager) -> Table:
    numbers = {int(manager.false): 0, int(manager.true): 1}
    rows, todo = array("i"), []

    def number(diagram: Any) -> int:
        key = int(diagram)
        if key not in numbers:
            numbers[key] = len(numbers)
            todo.append((numbers[key], diagram))
        return numbers[key]

    top = number(root)
    while todo:
        node, diagram = todo.pop()
        level, high, low = manager.split(diagram)
        rows.extend((node, level, number(high), number(low)))
    return Table(top, rows)
