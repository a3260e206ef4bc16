"""Bounds for one module, from the likeliest part of its decision diagram (docs/spec/static.md).

A sweep gives the variables their values one by one, and follows only the states that weigh most.
Each of the others counts with the least and the greatest probability that its gates allow.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from senproof import progress
from senproof.gate_graphs.graph import GateGraph, arranged
from senproof.gate_graphs.levels import Nodes
from senproof.gate_graphs.orders import orders
from senproof.runtime.limits import check_time
from senproof.trees.static.crowns import Crown
from senproof.trees.static.modules import Floats

# Ends are indexed by 0 for the best case and 1 for the worst, then by the tail, then by instant.
GREATEST = np.array([[[False], [True]], [[True], [False]]])  # which of them are upper bounds
ROUNDING = 1e-12  # relative; what is not followed to its end is widened by it

_ROOM = 1 << 21  # nodes, for the small diagrams
_MOST_CELLS = 1 << 24  # states at one variable, times the size of each; also nodes times instants
_CELLS_PER_NODE = 64
_LAYER = 3000  # the work of one array operation, however short
_TRIAL_WIDTH, _FIRST_SHARE, _MOST_REFINED = 32, 1 / 4096, 64
_CLOSE = 1e-9  # relative to the smaller tail


class _Sweep(NamedTuple):
    ends: Floats
    work: int
    crowded: bool  # whether most of the gap comes from a lack of room, and not from the floor


def enclosure(graph: GateGraph, given: Floats, max_nodes: int, work: int) -> Floats:
    """The module's ends, from its variables' tails, within about so many operations on numbers."""
    ends = np.where(GREATEST, 1.0, np.zeros(given.shape[2]))
    left, best = work, None
    for order in orders(graph):
        crown = Crown(arranged(graph, order), min(max_nodes, _ROOM))
        trial = _in_parts(crown, given[order], None, _TRIAL_WIDTH, left)
        ends, left = _tighter(ends, trial.ends), left - trial.work
        score = float(np.log(_gap(trial.ends) + math.ulp(0)).sum())
        if best is None or score < best[0]:
            best = score, crown, given[order]
        if 4 * left < 3 * work or _closed(ends):
            break
    if best is None:
        return ends
    _, crown, given = best
    width = max(_TRIAL_WIDTH, min(_MOST_CELLS, _CELLS_PER_NODE * max_nodes) // crown.size)
    floor, factor = _gap(ends) * _FIRST_SHARE, 2.0
    while left > 0 and factor >= 2 and not _closed(ends):
        progress.note(f"{ends[0, 0, -1]:.3g} to {ends[1, 0, -1]:.3g} for a module")
        found = _in_parts(crown, given, floor, width, left)
        ends, left = _tighter(ends, found.ends), left - found.work
        if found.crowded or not floor.any():
            break
        factor = min(_MOST_REFINED, left / found.work)  # the states grow more slowly than that
        floor = floor / max(factor, 1)
    return ends


def _gap(ends: Floats) -> Floats:
    """From the smaller tail, which has the digits."""
    gaps = np.abs(ends[1] - ends[0])
    return np.asarray(np.where(ends[1, 0] < ends[0, 1], gaps[0], gaps[1]))


def _closed(ends: Floats) -> bool:
    return bool(np.all(_gap(ends) <= _CLOSE * np.minimum(ends[1, 0], ends[0, 1])))


def _tighter(one: Floats, other: Floats) -> Floats:
    return np.where(GREATEST, np.minimum(one, other), np.maximum(one, other))


def _in_parts(crown: Crown, given: Floats, floor: Floats | None, width: int, work: int) -> _Sweep:
    """One sweep serves as many instants as memory allows."""
    step = max(1, _MOST_CELLS // max(crown.diagram.size, width))
    parts = [slice(start, start + step) for start in range(0, given.shape[2], step)]
    share = work // len(parts)
    found = [
        _sweep(crown, given[:, :, part], None if floor is None else floor[part], width, share)
        for part in parts
    ]
    ends, works, crowded = zip(*found, strict=True)
    return _Sweep(np.concatenate(ends, 2), sum(works), all(crowded))


def _sweep(crown: Crown, given: Floats, floor: Floats | None, width: int, work: int) -> _Sweep:
    """Follow at most `width` states at each variable, of those that leave more than `floor` open.

    Each state is weighed by the probability of reaching it, and is counted exactly once.
    """
    diagram, instants, last = crown.diagram, given.shape[2], crown.variables
    values = np.empty((diagram.size, instants))
    values[:2] = [[0], [1]]
    diagram.fold(values, lambda n, high, low: given[n, 0] * high + given[n, 1] * low)
    np.minimum(values, 1, out=values)
    tested = np.where(diagram.variable < 0, last, diagram.variable)
    waiting: dict[int, list[tuple[Nodes, Floats]]] = defaultdict(list)  # by their next variable

    def put(states: Nodes, weights: Floats) -> None:
        following = tested.take(states).min(1)
        order = np.argsort(following, kind="stable")
        states, weights, following = states[order], weights[order], following[order]
        for start, stop in pairwise([*np.flatnonzero(np.diff(following, prepend=-1)), len(order)]):
            waiting[following[start]].append((states[start:stop].copy(), weights[start:stop]))

    put(np.array([diagram.roots], np.int32), np.ones((1, instants)))
    ends, done, forced = np.zeros((2, 2, instants)), 0, np.zeros(instants)
    cost = 2 * crown.edges * (1 + instants)
    while waiting:
        check_time()
        levels = [min(waiting)] if done < work else sorted(waiting)
        parts = [part for level in levels for part in waiting.pop(level)]
        states, kinds = crown.merged(np.concatenate([part[0] for part in parts]))
        weights = np.zeros((len(states), instants))
        np.add.at(weights, kinds, np.concatenate([part[1] for part in parts]))
        least, most = crown.enclose(states, values)
        spent, done = done >= work, done + len(kinds) * cost + crown.layers * _LAYER
        unsure = tested.take(states).min(1, keepdims=True) < last
        least *= 1 - ROUNDING * unsure
        most = np.minimum(most * (1 + ROUNDING * unsure), 1)
        gaps = weights * (most - least)
        scale = gaps.sum(0) if floor is None else floor
        with np.errstate(over="ignore"):
            urgency = (gaps / np.maximum(scale, math.ulp(0))).max(1)
        wanted = np.flatnonzero((urgency > (floor is not None)) & unsure[:, 0])
        ranked = wanted[np.argsort(-urgency[wanted], kind="stable")]
        kept, lost = np.split(ranked, [0 if spent else width])
        forced += gaps[lost].sum(0)
        states, followed = states[kept], weights[kept]
        weights[kept] = 0
        for end, failed in zip(ends, (least, most), strict=True):
            end += (weights * failed).sum(0), (weights * (1 - failed)).sum(0)
        if len(kept):
            here, (fails, works) = tested.take(states) == levels[0], given[levels[0]]
            split = here.any(1)
            high = np.where(here[split], diagram.high.take(states[split]), states[split])
            low = np.where(here, diagram.low.take(states), states)
            shares = [followed[split] * fails, followed * np.where(split[:, None], works, 1)]
            put(np.concatenate([high, low]), np.concatenate(shares))
    return _Sweep(np.minimum(ends, 1), done, bool(np.all(2 * forced >= _gap(ends))))
