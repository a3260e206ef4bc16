"""The law of a static subtree that is an input of a PAND, through a binary decision diagram.

A PAND needs the subtree's density. Differentiating a closed form would subtract nearly equal
numbers; here the event that a leaf is critical gets a diagram of its own.
"""

from collections.abc import Sequence
from functools import reduce
from operator import and_, or_

import numpy as np
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from senproof.galileo.modules.curve import Array, Curve, Inaccurate, Values
from senproof.terms import Term, subterms

MAX_NODES = 20_000
_CELLS = 1 << 22  # nodes times instants that are held at once


class Subtree:
    """`event` is over dft_event(X[k], t), and `leaves[k]` is the law of X[k]."""

    def __init__(self, event: Term, leaves: Sequence[Curve]) -> None:
        self._leaves = leaves
        self.landmarks = np.unique(np.concatenate([leaf.landmarks for leaf in leaves]))
        manager = BDDManager(50 * MAX_NODES, 1 << 16, 1)
        manager.add_vars(len(leaves))
        self._positions = {manager.false(): 0, manager.true(): 1}
        self._nodes: list[tuple[int, int, int]] = []  # leaf, if it has failed, if it works
        try:
            root = _diagram(event, manager)
            self._failed = self._add(root)
            own = list(self._positions)[2:]
            self._critical = [self._add(high & ~low) for high, low in map(_branches, own)]
            self._working = self._add(~root)
        except DDMemoryError:
            raise _too_large() from None
        self._positions.clear()

    def _add(self, root: BDDFunction) -> int:
        positions, pending = self._positions, [root]
        while pending:
            node = pending.pop()
            if node in positions:
                continue
            high, low = _branches(node)
            if high in positions and low in positions:
                positions[node] = len(positions)
                self._nodes.append((node.node_var() or 0, positions[high], positions[low]))
            else:
                pending += [node, high, low]
            if len(positions) > MAX_NODES:
                raise _too_large()
        return positions[root]

    def at(self, times: Array) -> Values:
        parts = np.array_split(times, 1 + len(times) * len(self._nodes) // _CELLS)
        return Values(*np.hstack([self._values(part) for part in parts]))

    def _values(self, times: Array) -> Array:
        distinct = {curve: curve.at(times) for curve in dict.fromkeys(self._leaves)}
        leaves = [distinct[curve] for curve in self._leaves]
        chance = [np.zeros_like(times), np.ones_like(times)]
        for k, high, low in self._nodes:
            chance.append(leaves[k].failed * chance[high] + leaves[k].working * chance[low])
        slope = [chance[0], chance[0]]
        for (k, high, low), critical in zip(self._nodes, self._critical, strict=False):
            failed, working, own = leaves[k]
            slope.append(failed * slope[high] + working * slope[low] + own * chance[critical])
        return np.array([chance[self._failed], chance[self._working], slope[self._failed]])


def _too_large() -> Inaccurate:
    return Inaccurate(f"the diagram of an input is past the limit of {MAX_NODES} nodes")


def _branches(node: BDDFunction) -> tuple[BDDFunction, BDDFunction]:
    return node.cofactors() or (node, node)


def _diagram(event: Term, manager: BDDManager) -> BDDFunction:
    diagrams: dict[Term, BDDFunction] = {}
    for term in subterms(event):
        parts = [diagrams[arg] for arg in reversed(term.args) if arg in diagrams]
        match term.op:
            case "dft_event":
                diagrams[term] = manager.var(term.args[0].args[0].data)
            case "union" | "impossible":
                diagrams[term] = reduce(or_, parts, manager.false())
            case "inter":
                diagrams[term] = reduce(and_, parts)
            case "at_least":
                if term.data * (len(parts) - term.data) > MAX_NODES:
                    raise _too_large()
                reached = [manager.true(), *[manager.false()] * term.data]
                for part in parts:
                    reached[1:] = [
                        part.ite(*pair) for pair in zip(reached, reached[1:], strict=False)
                    ]
                diagrams[term] = reached[-1]
    return diagrams[event]
