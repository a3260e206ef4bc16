"""The probabilities of the modules, as sums of products over their diagrams."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from senproof.replay.certificates.curves import Curve
from senproof.replay.certificates.static.diagrams import Table
from senproof.replay.certificates.static.modules import Module
from senproof.replay.proofs.terms import require

MAX_VALUES = 10**10  # nodes, times the instants at which each is evaluated
_AT_ONCE = 2**23

Tails = NDArray[np.float64]  # two rows, failed and working, with a column for each case and time


def module_curves(
    modules: Sequence[Module],
    cases: Sequence[Sequence[Curve]],
    instants: int,
    tables_of: Callable[[Module], Iterable[Table]],
) -> list[list[Curve]]:
    """For each result of each module, its curve in each case. A case has a curve for each leaf."""
    tails = {
        leaf: np.hstack([(curve.failed, curve.working) for curve in curves], dtype=np.float64)
        for leaf, curves in enumerate(zip(*cases, strict=True))
    }
    columns, work, results = len(cases) * instants, 0, []
    for module in modules:
        variables = [tails[node] for node in module.order]
        for table in tables_of(module):
            work += len(table.rows) * columns
            require(work <= MAX_VALUES, "its diagrams are too large for so many times")
            for result in _evaluate(table, variables, columns):
                tails[module.gate] = result  # a module with several results is no variable
                each = [case.tolist() for case in np.hsplit(result, len(cases))]
                results.append([Curve(tuple(failed), tuple(working)) for failed, working in each])
    return results


def _evaluate(table: Table, variables: Sequence[Tails], columns: int) -> NDArray[np.float64]:
    """The tails of each root."""
    rows = table.rows[np.argsort(-table.rows[:, 1], kind="stable")]  # branches are deeper
    layers = np.split(rows, np.flatnonzero(np.diff(rows[:, 1])) + 1) if len(rows) else []
    result = np.empty((len(table.roots), 2, columns))
    width = max(1, _AT_ONCE // (len(rows) + 2))
    for start in range(0, columns, width):
        some = slice(start, start + width)
        # For each node, the probability of its function and that of the complement.
        values = np.full((len(rows) + 2, *result[0, :, some].shape), np.nan)
        values[0], values[1] = [[0], [1]], [[1], [0]]
        for layer in layers:
            nodes, levels, high, low = layer.T
            failed, working = variables[levels[0]][:, some]
            values[nodes] = failed * values[high] + working * values[low]
        result[:, :, some] = values[table.roots]
    return result
