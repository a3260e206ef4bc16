"""An event's probability in many thousands of runs, where a smaller diagram pays for its search."""

from collections.abc import Sequence

import numpy as np

from senproof.gate_graphs.levels import FlatDiagram
from senproof.trees.static.building import smaller
from senproof.trees.static.modules import Floats, Module, all_tails

_MANY_RUNS = 5000  # which take as long as trying a few orders does
_CHEAP = 10**8  # nodes times runs
_LARGEST = 1 << 18  # nodes; a larger diagram has won a race already
_CELLS = 1 << 18  # nodes times runs, at once


class Runs:
    def __init__(self, modules: Sequence[Module], runs: int) -> None:
        self._modules = [_shrunk(module, runs) for module in modules]

    def probability(self, failed: Floats, working: Floats) -> Floats:
        """A column is a run."""
        return np.array(all_tails(self._modules, failed, working, _tails)[-1, 0])


def _shrunk(module: Module, runs: int) -> Module:
    if not module.built or runs < _MANY_RUNS or module.built.size > _LARGEST:
        return module
    if built := smaller(module.graph, module.built.size, _CHEAP // runs):
        return Module([module.variables[n] for n in built.order], built.graph, built.diagram)
    return module


def _tails(diagram: FlatDiagram, given: Floats) -> Floats:
    """The second tail takes a pass of its own only in the runs in which it is the smaller."""
    failed = _reaching(diagram, given, 1)
    working, high = 1 - failed, failed > 0.5
    working[high] = _reaching(diagram, given[:, :, high], 0)
    return np.array([[np.where(high, 1 - working, failed), working]])


def _reaching(diagram: FlatDiagram, given: Floats, terminal: int) -> Floats:
    found, width = (
        np.empty(given.shape[2]),
        max(_CELLS // diagram.size, 1 if diagram.size > _LARGEST else 16),
    )
    branches = [np.array([level.high, level.low], np.intp) for level in diagram.levels]
    for start in range(0, len(found), width):
        shares = given[:, :, start : start + width].copy()
        values = np.empty((diagram.size, shares.shape[2]))
        values[terminal], values[1 - terminal] = 1, 0
        for level, both in zip(diagram.levels, branches, strict=True):
            below = values.take(both, 0)
            np.einsum("bnr,br->nr", below, shares[level.variable], out=values[level.nodes])
        found[start : start + width] = values[diagram.root]
    return found
