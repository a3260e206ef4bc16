"""The minimal cut sets of each module, as a zero-suppressed diagram over its variables.

A variable stands for "differs from its value when no leaf has failed". With that reading, the
minimal cut sets of the tree are those of the top module, with each module among their members
replaced by one of its own, and that holds with negations too.
"""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from senproof import progress
from senproof.gate_graphs.graph import GateGraph
from senproof.gate_graphs.levels import FlatDiagram, chained, reached
from senproof.runtime.limits import check_time
from senproof.trees.static.managers import TooLarge
from senproof.trees.static.modules import Module

_NODES_FOR_A_STEP = 2  # a step that is remembered takes more memory than a node in OxiDD
_STEPS_BETWEEN_CHECKS = 1 << 10


@dataclass(frozen=True)
class Family:
    """The minimal sets of variables that change a module from its value `at_rest`."""

    variables: list[int]
    diagram: FlatDiagram
    at_rest: bool
    form: Literal["all", "any", "other"] = "other"  # one set; each variable by itself


def families(modules: Sequence[Module], leaves: int, max_nodes: int) -> list[Family]:
    at_rest = [False] * leaves
    known: dict[tuple[FlatDiagram, tuple[bool, ...]], tuple[FlatDiagram, bool]] = {}
    found = []
    for module in modules:
        resting = tuple(at_rest[k] for k in module.variables)
        if module.built is None:
            found.append(_plain(module.variables, module.graph, resting))
        else:
            key = module.built, resting
            if key not in known:
                known[key] = _minimal(*key, module.graph.negates, max_nodes // _NODES_FOR_A_STEP)
            found.append(Family(module.variables, *known[key]))
        at_rest.append(found[-1].at_rest)
    return found


def _plain(variables: list[int], graph: GateGraph, resting: Sequence[bool]) -> Family:
    op, inputs, _ = graph.gates[0]
    some = op == "union"
    literals = [(k, resting[k]) if k >= 0 else (~k, not resting[~k]) for k in inputs]
    # The inputs that decide the gate at rest must all change. If none does, any one is enough.
    if deciding := [(k, False) for k, value in literals if value == some]:
        return Family(variables, chained(deciding, 0, 1), some, "all")
    return Family(variables, chained([(k, True) for k, _ in literals], 1, 0), not some, "any")


def _minimal(
    diagram: FlatDiagram, resting: Sequence[bool], negates: bool, most_steps: int
) -> tuple[FlatDiagram, bool]:
    """Rauzy's recursion: the sets with a variable, but for those that hold a set without it."""
    node = diagram.root
    while node > 1:
        node = (diagram.high if resting[diagram.variable[node]] else diagram.low)[node]
    at_rest = bool(node)
    sets = _Sets(len(resting), most_steps)
    # In a monotone function, a set that holds a minimal one of the low branch is that very set.
    without = sets.without if negates or any(resting) else sets.difference
    made = [1, 0] if at_rest else [0, 1]
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + 2 * len(resting))
    try:
        for variable, _, high, low in diagram.levels:
            if diagram.size > _STEPS_BETWEEN_CHECKS:
                progress.note(f"{100 * len(made) // diagram.size}% of {diagram.size:,} nodes")
            changed, same = (low, high) if resting[variable] else (high, low)
            for one, other in zip(changed.tolist(), same.tolist(), strict=True):
                made.append(sets.node(variable, without(made[one], made[other]), made[other]))
    finally:
        sys.setrecursionlimit(limit)
    return reached(sets.nodes, made[diagram.root]), at_rest


class _Sets:
    """Families in which no set holds another. 0 has no set, and 1 has only the empty set.

    OxiDD has no operation like `without`, and one made of those that it has is far slower.
    """

    def __init__(self, variables: int, most_steps: int) -> None:
        self.nodes = [(variables, 0, 0), (variables, 1, 1)]
        self.numbers: dict[tuple[int, int, int], int] = {}
        self.known: dict[int, int] = {}
        self.most_steps = most_steps

    def node(self, variable: int, high: int, low: int) -> int:
        if not high:
            return low
        row = variable, high, low
        number = self.numbers.setdefault(row, len(self.nodes))
        if number == len(self.nodes):
            self.nodes.append(row)
        return number

    def without(self, family: int, others: int) -> int:
        """The sets of the family that hold none of the others."""
        if not others:
            return family
        if not family or others == 1 or family == others:
            return 0
        if family == 1:
            return 1
        key = family << 32 | others
        found = self.known.get(key)
        if found is None:
            variable, high, low = self.nodes[family]
            first, other_high, other_low = self.nodes[others]
            if first < variable:
                found = self.without(family, other_low)
            elif first > variable:
                found = self.node(variable, self.without(high, others), self.without(low, others))
            else:
                high = self.without(self.without(high, other_high), other_low)
                found = self.node(variable, high, self.without(low, other_low))
            self.remember(key, found)
        return found

    def difference(self, family: int, others: int) -> int:
        if family == others:
            return 0
        if family < 2 or others < 2:
            return family
        key = family << 32 | others
        found = self.known.get(key)
        if found is None:
            variable, high, low = self.nodes[family]
            first, other_high, other_low = self.nodes[others]
            if first < variable:
                found = self.difference(family, other_low)
            elif first > variable:
                found = self.node(variable, high, self.difference(low, others))
            else:
                high = self.difference(high, other_high)
                found = self.node(variable, high, self.difference(low, other_low))
            self.remember(key, found)
        return found

    def remember(self, key: int, found: int) -> None:
        self.known[key] = found
        if not len(self.known) % _STEPS_BETWEEN_CHECKS:
            check_time()
            if len(self.known) > self.most_steps:
                raise TooLarge(f"finding the minimal cut sets takes over {self.most_steps:,} steps")
