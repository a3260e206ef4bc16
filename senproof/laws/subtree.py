"""The law of a static subtree that is an input of a PAND, through a binary decision diagram.

A PAND needs the subtree's density. Differentiating a closed form would subtract nearly equal
numbers; here the event that a leaf is critical gets a diagram of its own.
"""

from collections.abc import Mapping

import numpy as np

from senproof.gate_graphs.counted import ALWAYS, NEVER, CountedDiagram, OutOfSteps
from senproof.gate_graphs.graph import graph_of
from senproof.gate_graphs.order_search import good_order
from senproof.laws.densities import Curve, Inaccurate, Values
from senproof.laws.parameters import Floats
from senproof.terms import Term, deep_recursion

MAX_NODES = 5000
_STEPS = 40 * MAX_NODES
_CELLS = 1 << 22  # nodes times instants that are held at once


class Subtree:
    """`laws` has the law of each leaf of the event."""

    def __init__(self, event: Term, laws: Mapping[Term, Curve]) -> None:
        self.landmarks = np.unique(np.concatenate([law.landmarks for law in laws.values()]))
        try:
            with deep_recursion():
                self._build(event, laws)
        except OutOfSteps:
            message = f"the decision diagram of an input is past the limit of {MAX_NODES} nodes"
            raise Inaccurate(message) from None

    def _build(self, event: Term, laws: Mapping[Term, Curve]) -> None:
        order = good_order(event, laws, MAX_NODES)
        if order is None:
            raise OutOfSteps
        diagram = CountedDiagram(graph_of(event, order), _STEPS)
        self._leaves, self._nodes = [laws[leaf] for leaf in order], diagram.nodes
        self._failed, self._working = diagram.root, diagram.choose(diagram.root, NEVER, ALWAYS)
        self._critical = {
            node: diagram.choose(self._nodes[node][2], NEVER, self._nodes[node][1])
            for node in diagram.below(diagram.root)
        }
        self._needed = diagram.below(self._failed, self._working, *self._critical.values())

    def at(self, times: Floats) -> Values:
        distinct = {curve: np.array(curve.at(times)) for curve in dict.fromkeys(self._leaves)}
        parts = np.array_split(np.arange(len(times)), 1 + len(times) * len(self._needed) // _CELLS)
        found = [
            self._values([distinct[curve][:, part] for curve in self._leaves], len(part))
            for part in parts
        ]
        return Values(*np.hstack(found))

    def _values(self, leaves: list[Floats], count: int) -> Floats:
        probability = {NEVER: np.zeros(count), ALWAYS: np.ones(count)}
        for node in self._needed:
            k, high, low = self._nodes[node]
            probability[node] = leaves[k][0] * probability[high] + leaves[k][1] * probability[low]
        slope = dict.fromkeys((NEVER, ALWAYS), probability[NEVER])
        for node, critical in self._critical.items():
            k, high, low = self._nodes[node]
            failed, working, own = leaves[k]
            slope[node] = failed * slope[high] + working * slope[low] + own * probability[critical]
        return np.array(
            [probability[self._failed], probability[self._working], slope[self._failed]]
        )
