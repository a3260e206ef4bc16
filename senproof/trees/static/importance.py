"""The importance of each leaf for the top event.

The measures are differences and ratios of probabilities that may agree to hundreds of digits. So
they are computed in fixed point, with so many bits that the error is less than the smallest float
times the top event's probability: what is zero comes out as zero, and the rest keeps every digit.
Fewer bits are tried first, and are enough if nothing comes near the error.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from senproof.gate_graphs.levels import FlatDiagram
from senproof.trees.static.modules import Module

Integers = NDArray[np.object_]

_NOISE_BITS = 56  # each node and level adds a unit of error at most
_SURE_BITS = _NOISE_BITS + 56
_SPARE_BITS = _SURE_BITS + 64, _NOISE_BITS + 1076
_MOST_ZEROS = 1 << 14  # a probability with more leading zero bits counts as 0


@dataclass(frozen=True)
class Importance:
    """Q is the top event's probability; Q1 and Q0 are that with the leaf failed and working.

    A ratio is infinite if only its divisor is 0, and NaN if both parts are.
    """

    birnbaum: float  # Q1 − Q0
    criticality: float  # (Q − Q0)/Q
    diagnosis: float  # the probability of the leaf, given the top event
    achievement_worth: float  # Q1/Q
    reduction_worth: float  # Q/Q0


def importance(
    modules: Sequence[Module], failed: Sequence[float], working: Sequence[float]
) -> list[Importance]:
    zeros = -_likeliest_path(modules, failed, working)
    tested = _tested(modules, len(failed))
    for spare in _SPARE_BITS:
        bits = spare + (math.ceil(zeros) if zeros <= _MOST_ZEROS else 0)
        found = _parts(modules, failed, working, bits)
        # A leaf that no diagram tests has a slope of exactly 0.
        needed = (parts if k in tested else parts[2:] for k, parts in enumerate(found))
        if all(part.bit_length() > _SURE_BITS for parts in needed for part in parts):
            break
    return [
        Importance(
            birnbaum=_ratio(slope, 1 << bits),
            criticality=_ratio(drop, top),
            diagnosis=_ratio(both, top),
            achievement_worth=_ratio(with_it, top),
            reduction_worth=_ratio(top, without_it),
        )
        for slope, drop, top, with_it, without_it, both in found
    ]


def _tested(modules: Sequence[Module], leaves: int) -> set[int]:
    tested = {leaves + len(modules) - 1}
    for n, module in reversed(list(enumerate(modules, leaves))):
        if n in tested:
            tested.update(module.variables[level.variable] for level in module.diagram.levels)
    return tested


def _parts(
    modules: Sequence[Module], failed: Sequence[float], working: Sequence[float], bits: int
) -> list[tuple[int, ...]]:
    """For each leaf: Q1 − Q0, Q − Q0, Q, Q1, Q0, and the probability of it and the top event."""
    one = 1 << bits
    probabilities = [
        _fixed(down, bits) if down <= up else one - _fixed(up, bits)
        for down, up in zip(failed, working, strict=True)
    ]
    local = []
    for module in modules:
        probability, slopes = _slopes(
            module.diagram, [probabilities[k] for k in module.variables], bits
        )
        probabilities.append(probability)
        local.append(slopes)
    slope = [0] * (len(probabilities) - 1) + [one]
    for n in reversed(range(len(modules))):
        for variable, inner in zip(modules[n].variables, local[n], strict=True):
            slope[variable] = inner * slope[len(failed) + n] >> bits
    top, found = probabilities[-1], list[tuple[int, ...]]()
    for k in range(len(failed)):
        drop = probabilities[k] * slope[k] >> bits
        with_it = top - drop + slope[k]
        found.append((slope[k], drop, top, with_it, top - drop, probabilities[k] * with_it >> bits))
    return found


def _ratio(above: int, under: int) -> float:
    above, under = (part if part.bit_length() > _NOISE_BITS else 0 for part in (above, under))
    try:
        return above / under
    except (ZeroDivisionError, OverflowError):
        return math.inf if above > 0 else -math.inf if above else math.nan


def _fixed(value: float, bits: int) -> int:
    above, under = value.as_integer_ratio()
    return (above << bits) // under


def _times(values: Integers, factor: int, bits: int) -> Any:
    zeros = (factor & -factor).bit_length() - 1 if factor else 0  # a leaf's probability has many
    return values * (factor >> zeros) >> bits - zeros


def _slopes(diagram: FlatDiagram, probabilities: list[int], bits: int) -> tuple[int, list[int]]:
    """A module's probability, and its derivative in that of each variable."""
    values: Integers = np.zeros(diagram.size, object)
    values[1] = 1 << bits
    diagram.fold(values, lambda n, high, low: low + _times(high - low, probabilities[n], bits))
    probability = values[diagram.root]
    reach: Integers = np.zeros(diagram.size, object)  # the probability of passing a node
    reach[diagram.root] = 1 << bits
    slopes = [0] * len(probabilities)
    for variable, nodes, high, low in reversed(diagram.levels):
        here = reach[nodes]
        slopes[variable] = here.dot(values[high] - values[low]) >> bits
        share = _times(here, probabilities[variable], bits)
        np.add.at(reach, high, share)
        np.add.at(reach, low, here - share)
        reach[nodes] = values[nodes] = 0
    return probability, slopes


def _likeliest_path(
    modules: Sequence[Module], failed: Sequence[float], working: Sequence[float]
) -> float:
    """A lower bound on log2 of the top event's probability; −inf only if that is 0."""
    with np.errstate(divide="ignore"):
        logs = list(np.log2(np.array([failed, working], float)).T)
    for module in modules:
        logs.append(_likeliest_paths(module.diagram, [logs[k] for k in module.variables]))
    return float(logs[-1][0])


def _likeliest_paths(diagram: FlatDiagram, logs: list[Any]) -> Any:
    values = np.zeros((diagram.size, 2))
    values[0, 0] = values[1, 1] = -math.inf
    diagram.fold(values, lambda n, high, low: np.maximum(high + logs[n][0], low + logs[n][1]))
    return values[diagram.root].copy()
