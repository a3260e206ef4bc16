"""Finite sets of indices. An arithmetic progression costs the same whatever its length."""

from collections.abc import Iterable, Iterator
from math import gcd
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray

from senproof.errors import InputError

# Indices in increasing order, without repeats.
Run = range | NDArray[np.int64]

_MAX_LISTED = 10**8
_MAX_RUNS = 32


def count(run: Run) -> int:
    try:
        return len(run)
    except OverflowError:  # a range of 2^63 indices or more
        return int((run[-1] - run[0]) // (run[1] - run[0]) + 1)


def listed(run: Run) -> NDArray[np.int64]:
    if not isinstance(run, range):
        return run
    if count(run) > _MAX_LISTED or (run and run[-1] >= 2**63):
        raise InputError(f"the indices in {run} are too many or too large to go through one by one")
    return np.arange(count(run), dtype=np.int64) * (run.step if run[1:] else 1) + run.start


def single(index: int) -> range:
    return range(index, index + 1)


def scaled(run: Run, scale: int, offset: int) -> Run:
    """{scale·i + offset | i in run}, for a run that is not empty."""
    if scale == 0:
        return single(offset)
    if isinstance(run, range):
        return range(scale * run.start + offset, scale * run[-1] + offset + 1, scale * run.step)
    if scale * max(int(run[-1]), 1) + offset >= 2**63:
        raise InputError(f"the index {scale}·{run[-1]} + {offset} is too large")
    return scale * run + offset


def _common(a: Run, b: Run) -> Run:
    if not count(a) or not count(b) or a[-1] < b[0] or b[-1] < a[0]:
        return range(0)
    if not isinstance(a, range):
        return a[_inside(a, b)]
    if not isinstance(b, range):
        return b[_inside(b, a)]
    divisor = gcd(a.step, b.step)
    if (b.start - a.start) % divisor:
        return range(0)
    period = b.step // divisor  # the Chinese remainder theorem gives one common member
    member = a.start + a.step * (
        (b.start - a.start) // divisor * pow(a.step // divisor, -1, period)
    )
    step, low = a.step * period, max(a.start, b.start)
    return range(low + (member - low) % step, min(a.stop, b.stop), step)


def _inside(indices: NDArray[np.int64], run: Run) -> NDArray[np.bool_]:
    if not isinstance(run, range):
        return np.asarray(run[np.minimum(np.searchsorted(run, indices), len(run) - 1)] == indices)
    within = (indices >= run.start) & (indices <= run[-1])
    return np.asarray(within & ((indices - run.start) % min(run.step, 2**63 - 1) == 0))


def _without(a: Run, b: Run) -> list[Run]:
    shared = _common(a, b)
    if count(shared) in (0, count(a)):
        return [] if count(shared) else [a]
    if isinstance(a, range) and (isinstance(shared, range) or len(shared) == 1):
        first, last = a.index(int(shared[0])), a.index(int(shared[-1]))
        stride = (last - first) // max(count(shared) - 1, 1)
        if stride <= _MAX_RUNS:
            between = [a[first + k : last : stride] for k in range(1, stride)]
            return [part for part in (a[:first], *between, a[last + 1 :]) if part]
    indices = listed(a)
    return [indices[~_inside(indices, shared)]]


class IndexSet:
    """Runs that are not empty and share no index."""

    __slots__ = ("runs",)

    def __init__(self, runs: tuple[Run, ...] = ()) -> None:
        self.runs: Final = runs

    @property
    def size(self) -> int:
        return sum(map(count, self.runs))

    @property
    def least(self) -> int:
        return min(int(run[0]) for run in self.runs)

    def __bool__(self) -> bool:
        return bool(self.runs)

    def __iter__(self) -> Iterator[int]:
        return (index for run in self.runs for index in listed(run).tolist())

    def __and__(self, other: "IndexSet") -> "IndexSet":
        shared = [_common(a, b) for a in self.runs for b in other.runs]
        return IndexSet(tuple(filter(count, shared)))

    def __sub__(self, other: "IndexSet") -> "IndexSet":
        rest = list(self.runs)
        for b in other.runs:
            rest = [part for a in rest for part in _without(a, b)]
        return IndexSet(tuple(rest))

    def preimage(self, scale: int, offset: int, within: Run) -> "IndexSet":
        """The i of `within` for which scale·i + offset is a member; scale is positive."""
        found: list[Run] = []
        for run in (IndexSet((scaled(within, scale, offset),)) & self).runs:
            if isinstance(run, range):
                ends = (run.start - offset) // scale, (run[-1] - offset) // scale + 1
                found.append(range(*ends, max(run.step // scale, 1)))
            else:
                found.append((run - offset) // scale)
        return IndexSet(tuple(found))


def united(runs: Iterable[Run]) -> IndexSet:
    """The union of runs, which may overlap."""
    parts = list(filter(count, runs))
    if len(parts) < 2:
        return IndexSet(tuple(parts))
    if len(parts) > _MAX_RUNS:
        short = [listed(run) for run in parts if count(run) <= 10**6]
        parts = [run for run in parts if count(run) > 10**6]
        parts += [_compact(np.concatenate(short))] if short else []
    result: tuple[Run, ...] = ()
    for run in parts:
        rest, first, last = [run], run[0], run[-1]
        for other in result:
            if first <= other[-1] and other[0] <= last:
                rest = [part for piece in rest for part in _without(piece, other)]
        result += tuple(rest)
    return IndexSet(result)


def _compact(indices: NDArray[np.int64]) -> Run:
    ordered = np.sort(indices)
    ordered = ordered[np.append(True, ordered[1:] != ordered[:-1])]
    steps = np.diff(ordered)
    if (steps == steps[:1]).all():
        return range(int(ordered[0]), int(ordered[-1]) + 1, int(steps[0]) if len(steps) else 1)
    return np.asarray(ordered)


def index_set(value: Any, name: str) -> IndexSet:
    """A user's range, list, set or array of natural numbers."""
    run: Run
    if isinstance(value, range):
        run = value if value.step > 0 else value[::-1]
    elif isinstance(value, Iterable) and not isinstance(value, str | bytes):
        array = value if isinstance(value, np.ndarray) else np.array(list(value), dtype=object)
        whole = array.dtype.kind in "iu" or all(
            isinstance(x, int | np.integer) and not isinstance(x, bool) for x in array.flat
        )
        if array.ndim != 1 or not whole or (array.size and np.abs(array).max() >= 2**63):
            raise InputError(f"{name} must hold whole numbers below 2^63, not {value!r:.60}")
        run = _compact(array.astype(np.int64)) if array.size else range(0)
        if count(run) < array.size:
            values, times = np.unique(array, return_counts=True)
            raise InputError(f"{name} lists the index {values[times > 1][0]} more than once")
    else:
        raise InputError(f"{name} must be a range, list or set of indices, not {value!r:.60}")
    if count(run) and run[0] < 0:
        raise InputError(f"{name} must hold natural numbers, not {run[0]}")
    return united([run])
