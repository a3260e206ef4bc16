"""A module as a Boolean function of parts that are independent, each with a chain of its own.

The outputs of one part depend on each other. They are drawn one after another: for each history of
the earlier ones there is a toss with the conditional probability of the next. All tosses are
independent, so the decision-diagram engine can sum over them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter

import numpy as np

from senproof.laws.base import Law
from senproof.laws.densities import Basic
from senproof.laws.parameters import Floats
from senproof.terms import CERTAIN, IMPOSSIBLE, Term, make
from senproof.trees import static
from senproof.trees.dynamic.solutions import Course
from senproof.trees.model import STATIC_KINDS, BasicEvent, Gate
from senproof.trees.structure.blocks import Block, equations, failure_of, gather, substituted
from senproof.trees.structure.parts import Cut, Part, Partition
from senproof.trees.structure.wiring import Node, name_of

_CELLS = 1 << 22  # tosses times instants that are held at once


@dataclass(frozen=True)
class Layout:
    """`block` has a leaf for each free event, toss and output. `parts` has each part's outputs,
    by the position of their leaf.
    """

    block: Block
    parts: list[dict[int, Cut]]


def layout_of(partition: Partition, cut: Cut) -> Layout | None:
    """None if the module is all one part, once that has taken in the gates that read only it."""
    wiring, elements = partition.wiring, partition.tree.elements
    nodes = partition.reach(cut.inputs or [cut.node])
    owner: dict[Node, Part] = {n: partition.part_of[n] for n in nodes if n in partition.part_of}
    plain: dict[Node, Sequence[Node]] = {
        node: wiring.reads(node)
        for node in nodes
        if node not in owner
        and node == wiring.own(name_of(node)) == name_of(node)
        and isinstance(gate := elements[name_of(node)], Gate)
        and gate.kind in STATIC_KINDS
    }
    for node in TopologicalSorter(plain).static_order():
        owners = {owner.get(read) for read in plain.get(node, ())}
        if len(owners) == 1 and (only := owners.pop()):
            owner[node] = only
    roots = cut.inputs or ([cut.node] if cut.node in owner else wiring.reads(cut.node))
    if all(root in owner for root in roots) and len({owner[root] for root in roots}) == 1:
        return None
    block = equations(partition, cut, [Cut(node) for node in owner])
    parts: dict[Part, dict[int, Cut]] = {}
    for k, leaf in enumerate(block.leaves):
        if output := getattr(leaf, "cut", None):
            parts.setdefault(owner[output.node], {})[k] = output
    return Layout(block, list(parts.values()))


class Combination:
    """The extremes of a module, from the law of each free leaf and the course of each part.

    A part with several outputs has a complete chain without choices. Raises static.TooLarge.
    """

    def __init__(
        self, layout: Layout, courses: Sequence[Course], law: Callable[[BasicEvent], Law]
    ) -> None:
        leaves = layout.block.leaves
        self._count = len(leaves)
        self._laws = {k: law(e) for k, e in enumerate(leaves) if isinstance(e, BasicEvent)}
        self._single: dict[int, Course] = {}
        self._draws: list[tuple[Course, _Draws]] = []
        drawn: dict[Term, Term] = {}
        for outputs, course in zip(layout.parts, courses, strict=True):
            if len(outputs) == 1:
                self._single[next(iter(outputs))] = course
                continue
            draws = _Draws(course.chain.outputs, self._count)
            self._count += len(draws.forks)
            self._draws.append((course, draws))
            drawn.update(zip(map(failure_of, outputs), draws.events, strict=True))
        self._ranged = any(c.chain.has_choices or not c.chain.complete for c in courses)
        self._diagram = static.solve(substituted(layout.block.event, drawn), self._count)

    def extremes(self, times: Floats) -> Floats:
        chunks = np.array_split(times, 1 + len(times) * self._count // _CELLS)
        return np.hstack([self._extremes(chunk) for chunk in chunks])

    def density(self, times: Floats) -> Floats:
        """At positive times, if no part has a range."""
        (failed, working), slopes = self._certain(times), np.zeros((self._count, len(times)))
        for k, law in self._laws.items():
            slopes[k] = Basic(law).at(times).slope / times
        for course, draws in self._draws:
            slopes[draws.leaves] = draws.slopes(course.labels(times), course.label_slopes(times))
        for k, course in self._single.items():
            failed[k], working[k] = course.extremes(times)[::2]
            slopes[k] = course.density(times)
        return self._diagram.slope(failed, working, slopes)

    def _certain(self, times: Floats) -> tuple[Floats, Floats]:
        """The tails of the leaves that cannot have a range."""
        failed, working = np.zeros((self._count, len(times))), np.ones((self._count, len(times)))
        known = {law: law.tails(times) for law in set(self._laws.values())}
        for k, law in self._laws.items():
            working[k], failed[k] = known[law]
        for course, draws in self._draws:
            failed[draws.leaves], working[draws.leaves] = draws.tails(course.labels(times))
        return failed, working

    def _extremes(self, times: Floats) -> Floats:
        (failed, working), found = self._certain(times), np.empty((4, len(times)))
        for side in range(1 + self._ranged):
            for k, course in self._single.items():
                failed[k], working[k] = course.extremes(times)[side::2]
            found[1::2] = found[side::2] = self._diagram.tails(failed, working)
        return found


class _Draws:
    """`events` has each output as a function of new leaves, one for each fork between the rows."""

    def __init__(self, rows: list[tuple[bool, ...]], first: int) -> None:
        self._order = sorted(range(len(rows)), key=rows.__getitem__)
        self.forks: list[tuple[int, int, int]] = []  # rows in order: working, then failed
        self.events: list[Term] = []
        runs = [(0, len(rows), CERTAIN)]  # rows that agree so far, and the event of that history
        for output in range(len(rows[0])):
            cases, later = [], []
            for low, high, history in runs:
                middle = low + sum(not rows[row][output] for row in self._order[low:high])
                working, failed = (history, IMPOSSIBLE) if middle == high else (IMPOSSIBLE, history)
                if low < middle < high:
                    toss = failure_of(first + len(self.forks))
                    self.forks.append((low, middle, high))
                    failed = gather("inter", [history, toss])
                    working = gather("inter", [history, make("complement", toss)])
                cases.append(failed)
                later += [(low, middle, working), (middle, high, failed)]
            self.events.append(gather("union", cases))
            runs = [run for run in later if run[0] < run[1]]
        self.leaves = slice(first, first + len(self.forks))

    def _sides(self, rows: Floats) -> tuple[Floats, Floats]:
        """The sums of the working and of the failed rows of each fork."""
        ordered = np.vstack([rows[self._order], rows[:1]])
        sums = (
            np.add.reduceat(ordered, np.ravel(self.forks).astype(np.intp))
            if self.forks
            else rows[:0]
        )
        return sums[0::3], sums[1::3]

    def slopes(self, rows: Floats, changes: Floats) -> Floats:
        """The derivative of each toss's probability, from those of the rows."""
        (failed, working), (up, down) = self.tails(rows), self._sides(changes)
        total = np.add(*self._sides(rows))
        return np.asarray((down * working - up * failed) / np.where(total > 0, total, np.inf))

    def tails(self, rows: Floats) -> tuple[Floats, Floats]:
        """Both tails of each toss, from the probabilities of the rows."""
        working, failed = self._sides(rows)
        total = working + failed
        possible = np.where(total > 0, total, 1)
        return failed / possible, np.where(total > 0, working / possible, 1)
