"""Draw the variables of a gate graph at random, given that its top gate holds."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from senproof.gate_graphs.graph import GateGraph
from senproof.gate_graphs.levels import FlatDiagram, chained
from senproof.gate_graphs.modules import split
from senproof.trees.static.modules import Floats, all_tails, solved

Flags = NDArray[np.bool_]

_ROOM = 1 << 20


class Condition:
    """A graph without negations. A module that is too large counts as true, which weakens it."""

    def __init__(self, graph: GateGraph) -> None:
        self.modules = [
            replace(module, built=chained([], 0, 1)) if module.too_large else module
            for module in solved(split(graph), _ROOM, refusals=[])
        ]

    def probabilities(self, tails: Floats) -> Floats:
        """`tails` are indexed by variable, then 0 for true and 1 for false, then instant."""
        return np.asarray(all_tails(self.modules, tails[:, 0], tails[:, 1])[-1, 0])


class Draws:
    """`tails` has a row for each variable: the probabilities that it is true and that it is not."""

    def __init__(self, condition: Condition, tails: Floats) -> None:
        self._modules = [(module.variables, module.diagram) for module in condition.modules]
        self.tails, self._variables = tails, len(tails)
        self._tails, self._values = list(tails), list[Floats]()
        for variables, diagram in self._modules:
            self._values.append(_values(diagram, [self._tails[k] for k in variables]))
            self._tails.append(self._values[-1][diagram.root])
        self.probability = float(self._tails[-1][0])

    def draw(self, count: int, source: np.random.Generator, holds: bool = True) -> Flags:
        """A row for each variable. A branch is taken with its probability, given the end."""
        drawn = {len(self._tails) - 1: np.full(count, holds)}
        for n in range(len(self._modules) - 1, -1, -1):
            (variables, diagram), values = self._modules[n], self._values[n]
            tail = (~drawn.pop(self._variables + n)).astype(np.intp)
            node = np.full(count, diagram.root)
            for level, variable in enumerate(variables):
                true, false = self._tails[variable]
                tested = diagram.variable[node] == level
                high = np.where(tested, diagram.high[node], node)
                low = np.where(tested, diagram.low[node], node)
                yes, no = true * values[high, tail], false * values[low, tail]
                drawn[variable] = (source.random(count) * (yes + no) < yes) | (no == 0)
                node = np.where(drawn[variable], high, low)
        rows = [
            drawn[k] if k in drawn else source.random(count) < self._tails[k][0]
            for k in range(self._variables)
        ]
        return np.reshape(rows, (self._variables, count))


def _values(diagram: FlatDiagram, given: list[Floats]) -> Floats:
    values = np.empty((diagram.size, 2))
    values[:2] = [[0, 1], [1, 0]]
    return diagram.fold(values, lambda n, high, low: given[n][0] * high + given[n][1] * low)
