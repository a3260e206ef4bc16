"""Count minimal cut sets by order without listing them, and list the likeliest."""

import heapq
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from senproof.gate_graphs.levels import FlatDiagram
from senproof.runtime.limits import check_time
from senproof.trees.static.families import Family

_IMPOSSIBLE = 1e9  # the cost of a leaf that cannot fail: more than all others together

NEGATIONS = (
    "the tree has negations: these are the minimal sets of failures that fail the top event while "
    "all else works, not its prime implicants"
)

Chain = tuple[Any, "Chain"] | None  # a linked list, which many partial sets share


@dataclass(frozen=True)
class CutSet:
    leaves: tuple[int, ...]
    probability: float | None  # that all of them have failed


@dataclass(frozen=True)
class CutSets:
    """Without probabilities, `likeliest` are the shortest. `remark` is for the reader."""

    count: int
    by_order: dict[int, int]
    likeliest: tuple[CutSet, ...]
    remark: str | None = None


def by_order(families: Sequence[Family], leaves: int) -> dict[int, int]:
    """The number of minimal cut sets of each size that has any, in ascending order."""
    if families[-1].at_rest:
        return {0: 1}
    counts = [{1: 1}] * leaves
    for family in families:
        parts = [counts[k] for k in family.variables]
        if family.form == "all":
            counts.append(_product([parts[level.variable] for level in family.diagram.levels]))
        elif family.form == "any":
            counts.append(_sum(parts))
        else:
            counts.append(_counts(family.diagram, parts))
    return dict(sorted(counts[-1].items()))


def _sum(parts: list[dict[int, int]]) -> dict[int, int]:
    total = Counter[int]()
    for part in parts:
        total.update(part)
    return total


def _product(factors: list[dict[int, int]]) -> dict[int, int]:
    total = {0: 1}
    for factor in factors:
        check_time()
        before, total = total, Counter()
        for size, many in factor.items():
            for other, more in before.items():
                total[size + other] += many * more
    return total


def _counts(diagram: FlatDiagram, parts: list[dict[int, int]]) -> dict[int, int]:
    """A node's counts are the digits of one number, from its smallest order up."""
    smallest = [min(part, default=math.inf) for part in parts]
    least = _least_costs(diagram, smallest)
    if least[diagram.root] == math.inf:
        return {}
    values = np.zeros(diagram.size, object)
    values[1] = 1
    totals = [sum(part.values()) for part in parts]
    diagram.fold(values, lambda n, high, low: high * totals[n] + low)
    width = values[diagram.root].bit_length() // 8 + 1  # in bytes: no digit overflows

    def aligned(branches: Any, extra: float, nodes: slice) -> Any:
        with np.errstate(invalid="ignore"):  # a branch without sets has no smallest order
            places = least[branches] + extra - least[nodes]
        return values[branches] << np.where(np.isfinite(places), places, 0).astype(int) * 8 * width

    for n, nodes, high, low in diagram.levels:
        weight = sum(
            many << 8 * width * (size - int(smallest[n])) for size, many in parts[n].items()
        )
        values[nodes] = aligned(high, smallest[n], nodes) * weight + aligned(low, 0, nodes)
    digits = values[diagram.root].to_bytes(values[diagram.root].bit_length() // 8 + 1, "little")
    starts = range(0, len(digits), width)
    counts = (int.from_bytes(digits[start : start + width], "little") for start in starts)
    return {size: many for size, many in enumerate(counts, int(least[diagram.root])) if many}


def likeliest(
    families: Sequence[Family], leaves: int, wanted: int, failed: Sequence[float] | None
) -> tuple[CutSet, ...]:
    if families[-1].at_rest:
        sets: list[tuple[int, ...]] = [()] if wanted else []
    elif failed is None:
        sets = list(cheapest(families, [1.0] * leaves, wanted))
    else:
        costs = [-math.log(probability) if probability else _IMPOSSIBLE for probability in failed]
        sets = list(cheapest(families, costs, wanted))
    found = [
        CutSet(
            members,
            None if failed is None else math.prod(sorted(failed[k] for k in members), start=1.0),
        )
        for members in sets
    ]
    return tuple(sorted(found, key=lambda c: (-(c.probability or 0), len(c.leaves), c.leaves)))


def _least_costs(diagram: FlatDiagram, costs: list[float]) -> Any:
    values = np.zeros(diagram.size)
    values[0] = math.inf
    return diagram.fold(values, lambda n, high, low: np.minimum(high + costs[n], low))


def cheapest(
    families: Sequence[Family], leaf_costs: list[float], wanted: int
) -> Iterator[tuple[int, ...]]:
    """Complete the cheapest partial set by its best branches, and queue every branch not taken.

    A partial set has its leaves so far, and the nodes of modules from which it has yet to go on.
    """
    leaves, costs, least = len(leaf_costs), list(leaf_costs), []
    for family in families:
        least.append(_least_costs(family.diagram, [costs[k] for k in family.variables]))
        costs.append(float(least[-1][family.diagram.root]))
    turn, dearest = count(1), math.inf
    start: Chain = ((len(families) - 1, families[-1].diagram.root), None)
    queue: list[tuple[float, int, Chain, Chain]] = [(costs[-1], 0, None, start)]
    while wanted and queue and queue[0][0] < math.inf:
        check_time()
        cost, _, members, pending = heapq.heappop(queue)
        while pending:
            (n, node), pending = pending
            if node == 1:
                continue
            diagram = families[n].diagram
            variable = families[n].variables[diagram.variable.item(node)]
            high, low = diagram.high.item(node), diagram.low.item(node)
            onward: Chain = ((n, high), pending)
            taken: tuple[Chain, Chain] = (variable, members), onward
            if (inner := variable - leaves) >= 0:
                taken = members, ((inner, families[inner].diagram.root), onward)
            left: tuple[Chain, Chain] = members, ((n, low), pending)
            extra = least[n].item(high) + costs[variable] - least[n].item(low)
            (members, pending), other = (taken, left) if extra <= 0 else (left, taken)
            if cost + abs(extra) < dearest:
                heapq.heappush(queue, (cost + abs(extra), next(turn), *other))
        yield tuple(sorted(_members(members)))
        wanted -= 1
        if len(queue) > 2 * wanted > 0:  # each entry leads to a set of its cost
            queue = heapq.nsmallest(wanted, queue)
            dearest = queue[-1][0]


def _members(chain: Chain) -> Iterator[int]:
    while chain:
        member, chain = chain
        yield member
