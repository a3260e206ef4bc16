"""Adaptive quadrature on Chebyshev panels, for many integrals in each numpy call.

scipy's adaptive rules take one integral at a time, or share one absolute tolerance among many.
A curve needs hundreds of integrals of very different sizes, each to a relative tolerance.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from senproof.laws.parameters import Floats

Rows = NDArray[np.intp]

DEGREE = 24
# On [0, 1]. They all but reach the ends of a panel, where a steep flank would otherwise hide, and
# stop short of them, so that a jump at an end belongs to neither side.
NODES = (chebyshev.chebpts2(DEGREE + 1) * (1 - 2e-10) + 1) / 2
TO_SAMPLES = chebyshev.chebvander(2 * NODES - 1, DEGREE).T
TO_SERIES = np.linalg.inv(TO_SAMPLES)
TO_PRIMITIVE = chebyshev.chebint(np.eye(DEGREE + 1), lbnd=-1, scl=0.5, axis=1)
MAX_HALVINGS = 60

_NOISE = 1e-11
_MORE_PANELS = 400  # for one row at a time, beyond those that it starts with


def error_of(series: Floats) -> Floats:
    """For a smooth function, this estimate is far above the true error."""
    return np.asarray(np.abs(series[..., -3:]).sum(axis=-1))


def mean_of(series: Floats) -> Floats:
    return np.asarray(series @ TO_PRIMITIVE.sum(axis=1))


def integrate(
    f: Callable[[Floats, Rows], Floats],
    edges: Floats,
    known: Floats | float = 0.0,
    tolerance: Floats | float = 1e-13,
    floor: float = 1e-320,
) -> tuple[Floats, Floats]:
    """`known` plus the integrals over each row of sorted `edges`, and their estimated errors.

    `f(x, rows)` gives k non-negative integrands, stacked on a new first axis; x[n] belongs to row
    rows[n]. Both results have shape (k, number of rows). A panel aims at a relative error of
    `tolerance`, which may be one for each row, or an absolute one of `floor`; the caller must judge
    the error that was reached.
    """

    def by_row(values: Floats, rows: Rows) -> Floats:
        return np.array([np.bincount(rows, v, len(edges)) for v in values], dtype=np.float64)

    rows, columns = np.nonzero(edges[:, 1:] > edges[:, :-1])
    low, high = edges[rows, columns], edges[rows, columns + 1]
    total, error, before = np.asarray(known), np.zeros(1), np.full(1, np.inf)
    for left in range(MAX_HALVINGS, -1, -1):
        width = high - low
        series = f(low[:, None] + width[:, None] * NODES, rows) @ TO_SERIES
        areas, errors = mean_of(series) * width, error_of(series) * width
        # A panel is judged against what is already certain, so that no rough estimate excuses it.
        certain = total + by_row(np.where(errors < 1e-3 * areas, areas, 0), rows)
        # Halving cuts the error of a smooth function by far more than 8, and that of noise by 2.
        noisy = (errors > before / 8) & (errors < _NOISE * certain[:, rows])
        again = ((errors > (tolerance * certain)[:, rows] + floor) & ~noisy).any(axis=0) & (
            left > 0
        )
        again &= width > 4 * np.spacing(np.abs(high))
        again &= np.bincount(rows, again)[rows] < edges.shape[1] + _MORE_PANELS
        total = total + by_row(areas[:, ~again], rows[~again])
        error = error + by_row(errors[:, ~again], rows[~again])
        if not again.any():
            break
        rows, low, high = rows[again], low[again], high[again]
        before = np.tile(errors[:, again], 2)
        middle = (low + high) / 2
        rows, low, high = np.tile(rows, 2), np.append(low, middle), np.append(middle, high)
    return np.maximum(total, 0), error
