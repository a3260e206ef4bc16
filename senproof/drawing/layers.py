"""Place a graph in columns from left to right, by Sugiyama's method."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

_SWEEPS = 12


def ordered(columns: list[list[int]], around: Sequence[Sequence[int]]) -> list[list[int]]:
    """The items of each column from top to bottom, with few crossings of the wires between them."""
    column = {item: n for n, items in enumerate(columns) for item in items}
    row = {item: n for items in columns for n, item in enumerate(items)}

    def crossings() -> int:
        total = 0
        for n, items in enumerate(columns):
            wires = sorted((row[a], row[b]) for a in items for b in around[a] if column[b] > n)
            ends = np.array([end for _, end in wires])
            total += int(np.triu(ends[:, None] > ends).sum())
        return total

    best, fewest = list(columns), crossings()
    for sweep in range(_SWEEPS):
        step = -1 if sweep % 2 else 1
        for n in range(len(columns))[::step]:
            pulls = {a: [row[b] for b in around[a] if column[b] == n - step] for a in columns[n]}
            centre = {a: sum(rows) / len(rows) if rows else row[a] for a, rows in pulls.items()}
            columns[n] = sorted(columns[n], key=centre.__getitem__)
            row |= {item: k for k, item in enumerate(columns[n])}
        if (found := crossings()) < fewest:
            best, fewest = list(columns), found
    return best


def heights(
    columns: Sequence[Sequence[int]], around: Sequence[Sequence[int]], sizes: Sequence[int]
) -> list[int]:
    """Each item's centre: near those of its neighbours, and with `sizes` of room."""
    from scipy.optimize import isotonic_regression

    stacks = [np.cumsum([0, *((sizes[a] + sizes[b]) / 2 for a, b in pairwise(c))]) for c in columns]
    centre = np.zeros(len(sizes))
    for items, stack in zip(columns, stacks, strict=True):
        centre[list(items)] = stack[: len(items)] - stack[-1] / 2
    for sweep in range(_SWEEPS):
        for items, stack in list(zip(columns, stacks, strict=True))[:: -1 if sweep % 2 else 1]:
            if items:
                wanted = [centre[list(around[a]) or [a]].mean() for a in items]
                centre[list(items)] = isotonic_regression(wanted - stack).x + stack
    top = min(centre - np.array(sizes) / 2)
    return [round(y - top) for y in centre.tolist()]
