"""A finished decision diagram as arrays, so that a whole level is evaluated at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, compress, count, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from senproof.gate_graphs.graph import GateGraph

Nodes = NDArray[np.int32]
Values = NDArray[Any]

_BATCH = 1 << 16  # nodes between two looks for an interrupt


class Level(NamedTuple):
    """The nodes that test one variable, and their branches with it and without it."""

    variable: int
    nodes: slice
    high: Nodes
    low: Nodes


@dataclass(frozen=True, eq=False)
class FlatDiagram:
    """Nodes 0 and 1 are the terminals. The others follow by level, from the bottom up."""

    variable: Nodes
    high: Nodes
    low: Nodes
    roots: tuple[int, ...]
    levels: tuple[Level, ...]

    @property
    def root(self) -> int:
        (only,) = self.roots
        return only

    @property
    def size(self) -> int:
        return len(self.variable)

    def fold(self, values: Values, rule: Callable[[int, Values, Values], Any]) -> Values:
        """Fill in `values` above the terminals, by `rule(variable, at high, at low)`."""
        for variable, nodes, high, low in self.levels:
            values[nodes] = rule(variable, values.take(high, 0), values.take(low, 0))
        return values


def of_nodes(variable: Nodes, high: Nodes, low: Nodes, roots: list[int]) -> FlatDiagram:
    """From nodes in any order after the terminals, whose variable is −1."""
    order = np.concatenate([[0, 1], 2 + np.argsort(-variable[2:], kind="stable")])
    number = np.empty(len(order), np.int32)
    number[order] = np.arange(len(order))
    variable, high, low = variable[order], number[high[order]], number[low[order]]
    starts = (np.flatnonzero(variable[1:] != variable[:-1]) + 1).tolist()
    parts = [slice(start, stop) for start, stop in pairwise([*starts, len(variable)])]
    levels = [Level(int(variable[part.start]), part, high[part], low[part]) for part in parts]
    return FlatDiagram(variable, high, low, tuple(number[roots].tolist()), tuple(levels))


def reached(nodes: Sequence[tuple[int, int, int]], root: int) -> FlatDiagram:
    """The part below the root, of nodes that are a variable and two branches."""
    number = {0: 0, 1: 1}
    pending, rows = [root] * (root > 1), [(-1, 0, 0), (-1, 1, 1)]
    top = number.setdefault(root, 2)
    for node in pending:
        variable, high, low = nodes[node]
        for branch in (high, low):
            if branch not in number:
                number[branch] = len(number)
                pending.append(branch)
        rows.append((variable, number[high], number[low]))
    variables, highs, lows = np.array(rows, np.int32).T
    return of_nodes(variables, highs, lows, [top])


def chained(tests: Sequence[tuple[int, bool]], early: int, late: int) -> FlatDiagram:
    """A diagram that ends in `early` if some variable has its given value, and else in `late`."""
    rows, rest = [(-1, 0, 0), (-1, 1, 1)], late
    for variable, value in sorted(tests, reverse=True):
        rows.append((variable, early, rest) if value else (variable, rest, early))
        rest = len(rows) - 1
    return reached(rows, rest)


def of_plain(graph: GateGraph) -> FlatDiagram:
    op, inputs, _ = graph.gates[0]
    some = op == "union"
    tests = [(k, some) if k >= 0 else (~k, not some) for k in inputs]
    return chained(tests, int(some), int(not some))


def flattened(*roots: Any) -> FlatDiagram:
    """A diagram of OxiDD. Complemented edges become nodes of their own.

    No Python code runs for a single node. For a large diagram, `exported` is faster still.
    """
    kind, manager = type(roots[0]), roots[0].manager
    ticket = {manager.false(): 0, manager.true(): 1}  # the place at which a node was first met
    tops = [ticket.setdefault(root, len(ticket)) for root in roots]
    waiting, met = list(ticket)[2:], len(ticket)
    found: list[Values] = [np.arange(met)]
    levels, branches = [np.full(2, -1)], [np.array([0, 0, 1, 1])]
    done = 0
    while batch := waiting[done : done + _BATCH]:
        done += len(batch)
        levels.append(np.fromiter(map(kind.node_var, batch), np.int32, len(batch)))
        parts = list(chain.from_iterable(map(kind.cofactors, batch)))
        tickets = np.fromiter(map(ticket.setdefault, parts, count(met)), np.int32, len(parts))
        new = tickets == np.arange(met, met + len(parts))
        met += len(parts)
        waiting += compress(parts, new.tolist())
        found.append(tickets[new])
        branches.append(tickets)
    del ticket, waiting
    number = np.zeros(met, np.int32)
    number[np.concatenate(found)] = np.arange(2 + done)
    pairs = number[np.concatenate(branches)]
    return of_nodes(np.concatenate(levels, dtype=np.int32), pairs[::2], pairs[1::2], tops)
