"""The least and the greatest probability of an event with a module that has no diagram."""

import numpy as np

from senproof import progress
from senproof.gate_graphs.levels import FlatDiagram
from senproof.trees.static.building import MAX_NODES
from senproof.trees.static.modules import Floats, Module
from senproof.trees.static.solution import Solution
from senproof.trees.static.sweeps import GREATEST, ROUNDING, enclosure

WORK = 1 << 33  # operations on numbers, for all the instants that are asked for at once

_MOST_VALUES = 1 << 20  # nodes times instants, at once


class Bounds:
    """The bounds at an instant are found once. They are wider if many instants share the work."""

    def __init__(self, solution: Solution) -> None:
        self._solution = solution
        self._known: dict[bytes, Floats] = {}

    def tails(self, failed: Floats, working: Floats, least: bool) -> tuple[Floats, Floats]:
        """As `Solution.tails`, in the best case or in the worst."""
        columns = np.stack([failed, working], 1).transpose(2, 0, 1)
        keys = [column.tobytes() for column in columns]
        if new := {key: n for n, key in enumerate(keys) if key not in self._known}:
            with progress.working("Finding bounds"), np.errstate(under="ignore"):
                found = self._ends(columns[list(new.values())].transpose(1, 2, 0))
            self._known.update(zip(new, found.transpose(2, 0, 1), strict=True))
        occurs, does_not = np.reshape([self._known[key][1 - least] for key in keys], (-1, 2)).T
        return occurs, does_not

    def _ends(self, leaves: Floats) -> Floats:
        modules, max_nodes = self._solution.modules, self._solution.max_nodes
        work = WORK * max(max_nodes, MAX_NODES) // MAX_NODES // sum(m.too_large for m in modules)
        ends = np.empty((len(leaves) + len(modules), 2, *leaves.shape[1:]))
        ends[: len(leaves)] = leaves[:, None]
        for n, module in enumerate(modules, len(leaves)):
            given = ends[module.variables]
            if module.too_large:
                ends[n] = _swept(module, given, max_nodes, work)
                continue
            width = max(1, _MOST_VALUES // module.diagram.size)
            for start in range(0, leaves.shape[2], width):
                part = slice(start, start + width)
                ends[n, ..., part] = _folded(module.diagram, given[..., part])
        return np.asarray(ends[-1])


def _swept(module: Module, given: Floats, max_nodes: int, work: int) -> Floats:
    best, worst = given.swapaxes(0, 1)
    if np.array_equal(best, worst):
        return enclosure(module.graph, best, max_nodes, work)
    if module.graph.negates:  # no event moves by more than all its variables together
        found = enclosure(module.graph, best, max_nodes, work)
        slack = np.abs(worst - best).max(1).sum(0) * (1 + ROUNDING) + ROUNDING * found
        return np.asarray(np.clip(found + np.where(GREATEST, slack, -slack), 0, 1))
    both = enclosure(module.graph, np.concatenate([best, worst], 2), max_nodes, work)
    return np.array([both[0, :, : best.shape[2]], both[1, :, best.shape[2] :]])


def _folded(diagram: FlatDiagram, given: Floats) -> Floats:
    """Each node takes whichever end of its variable is the outer one for it."""

    def outer(variable: int, high: Floats, low: Floats) -> Floats:
        one, other = (failed * high + working * low for failed, working in given[variable])
        return np.asarray(np.where(GREATEST, np.maximum(one, other), np.minimum(one, other)))

    values = np.empty((diagram.size, *given.shape[1:]))
    values[0], values[1] = [[0], [1]], [[1], [0]]
    return np.asarray(np.minimum(diagram.fold(values, outer)[diagram.root], 1))
