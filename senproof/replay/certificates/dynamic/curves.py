"""The probabilities of a chain's labels at given times, each to about ten digits."""

from collections.abc import Sequence
from fractions import Fraction
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from senproof.replay.certificates.dynamic.arrays import MAX_ENTRIES, Array, Moves
from senproof.replay.certificates.dynamic.chain import Chain, Choice, Wait
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_SPREAD = 1e280  # of a rate times the last time, and of the last time over another
MAX_JUMPS = 1_000_000

Law = dict[int, Array]  # by label, its probability at each time


def laws(chain: Chain, times: Sequence[float], work: Work) -> tuple[Law, Law]:
    """The least and the greatest probability of each label."""
    horizon = max(times) or 1.0
    require(all(t == 0 or horizon / t <= MAX_SPREAD for t in times), "the times are too far apart")
    clock = np.array(times, dtype=float) / horizon
    waits = {n: place for n, place in enumerate(chain.places) if isinstance(place, Wait)}
    labels = sorted({wait.label for wait in waits.values()})
    require(len(labels) * len(times) <= MAX_ENTRIES, "it has too many times")
    # Time is counted in horizons, so that a rate too small for a float is also too small to matter.
    scaled = {r: r * Fraction(horizon) for wait in waits.values() for _, r in wait.rates}
    require(all(r <= MAX_SPREAD for r in scaled.values()), "a rate times a time is too large")
    rounded = {r: float(product) for r, product in scaled.items()}
    edges = [(n, m, rounded[r]) for n, wait in waits.items() for m, r in wait.rates]
    work.spend(200 + 5 * len(edges))
    sources, targets, rates = np.array(edges).reshape(-1, 3).T
    moves = (sources.astype(int), targets.astype(int), rates)
    exits = np.bincount(moves[0], rates, len(chain.places)).astype(float)
    heights = _heights(chain)

    # Uniformisation takes a jump for each unit of the fastest rate, and collocation some thousands
    # of steps for each level.
    if len(waits) == len(chain.places) and exits.max() <= min(2000 * max(heights), MAX_JUMPS):
        column = {label: n for n, label in enumerate(labels)}
        columns = np.array([column[wait.label] for wait in waits.values()])
        least = greatest = _uniformise(chain, moves, exits, columns, clock, work)
    else:
        from senproof.replay.certificates.dynamic.collocation import Backward

        least, greatest = Backward(chain, labels, heights, moves, exits, work).solve(clock)
    return dict(zip(labels, least, strict=True)), dict(zip(labels, greatest, strict=True))


def _heights(chain: Chain) -> list[int]:
    heights: list[int] = []
    for place in chain.places:
        mixes = place.options if isinstance(place, Choice) else [place.rates]
        heights.append(max((heights[m] + 1 for mix in mixes for m, _ in mix), default=0))
    return heights


def _uniformise(
    chain: Chain, moves: Moves, exits: Array, columns: NDArray[np.int_], clock: Array, work: Work
) -> Array:
    """Sums of products of positive numbers, so that a tiny probability keeps its digits."""
    (sources, targets, rates), size, count = moves, len(exits), int(columns.max()) + 1
    speed = 1.0 + 1.01 * float(exits.max())
    jumps = int(speed + 40 * sqrt(speed) + 200)  # more have a probability below 1e-305
    require(jumps * count <= MAX_ENTRIES, "its chain has too many outputs for its rates")
    work.spend(jumps * (10 + (size + len(rates)) // 100) + len(clock) * (30 + jumps * count // 50))
    stay, shares = 1 - exits / speed, rates / speed
    mass = np.zeros(size)
    for place, probability in chain.start:
        mass[place] = float(probability)
    after = np.empty((jumps, count))
    for k in range(jumps):
        after[k] = np.bincount(columns, mass, count)
        mass = stay * mass + np.bincount(targets, shares * mass[sources], size)
    return np.array([_poisson(speed * t, jumps) @ after for t in clock]).T


def _poisson(mean: float, count: int) -> Array:
    """The first weights, each from its neighbour, outwards from the largest."""
    mode = int(mean)
    above = np.cumprod(mean / np.arange(mode + 1, count))
    below = np.cumprod(np.arange(mode, 0, -1) / mean)[::-1]
    weights: Array = np.concatenate([below, [1.0], above])
    return weights / float(weights.sum())
