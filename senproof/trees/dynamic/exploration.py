"""Find the states of a circuit, a whole frontier at a time, and the likeliest first."""

import math
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from senproof import progress
from senproof.laws.parameters import Floats
from senproof.runtime.limits import check_time
from senproof.trees.dynamic.circuit import Circuit
from senproof.trees.dynamic.machine import Machine, State, columns
from senproof.trees.dynamic.planes import (
    Indices,
    Rows,
    any_of,
    distinct,
    flags,
    planes_of,
    rows_of,
)
from senproof.trees.dynamic.reductions import Reductions
from senproof.trees.dynamic.symmetries import Mirrors, Swap
from senproof.trees.dynamic.values import ONE, Value, combined

TIMED, TOSS, CHOICE = range(3)  # edges have rates, have probabilities, or are options
UNKNOWN = -1  # the label of a state that was not explored

_BATCH_CELLS = 1 << 24  # states, times the moves and the bytes of each, that are expanded at once
_EDGES_PER_STATE = 12  # the limit on edges, for each state that the limit allows


class Move(NamedTuple):
    """One way to leave a state. An option of a choice has a demand, or else it follows a race."""

    event: int
    weight: Value = ONE
    demand: int | None = None
    action: str = "fail"  # or: age, by one phase; spend, the demand


@dataclass(frozen=True, eq=False)
class Graph:
    """A timed node's label is its row in `outputs`, which say what has failed."""

    kinds: Indices
    labels: Indices
    outputs: list[tuple[bool, ...]]
    sources: Indices
    targets: Indices
    edge_moves: Indices
    moves: list[Move]
    states: int  # that were explored

    @property
    def complete(self) -> bool:
        return not np.any(self.labels == UNKNOWN)


class Limits(NamedTuple):
    """Past a limit, a `partial` search has gone to the states that are likeliest by `horizon`."""

    states: int
    deadline: float  # a reading of time.monotonic()
    horizon: float
    partial: bool
    any_edges: bool = False


def explore(circuit: Circuit, swaps: list[Swap], limits: Limits) -> Graph:
    """Node 0 is the first."""
    explorer = _Explorer(circuit, swaps, limits.horizon)
    while (
        len(explorer.waiting)
        and explorer.states < limits.states
        and (limits.any_edges or explorer.edge_count < _EDGES_PER_STATE * limits.states + 100_000)
        and time.monotonic() < limits.deadline
        and (limits.partial or len(explorer.numbers) <= limits.states)
    ):
        check_time()
        progress.note(f"{explorer.states:,} states")
        explorer.expand(limits.states - explorer.states)
    return explorer.graph()


class _Explorer:
    def __init__(self, circuit: Circuit, swaps: list[Swap], horizon: float) -> None:
        self.machine = machine = Machine(circuit)
        self.reductions, self.circuit = Reductions(machine), circuit
        self.mirrors = Mirrors(machine, swaps)
        self.moves = list(self._moves())
        self.racing = {event: len(self.moves) + n for n, event in enumerate(machine.order.racing)}
        self.moves += [Move(event) for event in self.racing]
        weights = (move.weight for move in self.moves)
        self.weights = np.array([float(w) if isinstance(w, Fraction) else 1.0 for w in weights])
        self.haste = 1 / horizon if horizon > 0 else math.inf
        self.numbers: dict[bytes, int] = {}
        self.outputs: dict[tuple[bool, ...], int] = {}
        self.nodes = self.states = self.edge_count = 0
        self.likelihood: Floats = np.zeros(64)  # a guess, for the order of exploration alone
        self.marks: list[tuple[Indices, Indices, Indices]] = []  # nodes, kinds, labels
        self.edges: list[tuple[Indices, Indices, Indices]] = []
        first = machine.start(1)
        self.waiting: Indices = np.zeros(0, np.intp)
        self.rows: Rows = rows_of(first, 1)[:0]
        self.likelihood[self._register(first, 1)] = 1

    def _moves(self) -> Iterator[Move]:
        for clock in self.circuit.clocks:
            for rate in (clock.rate, combined("*", clock.rate, clock.dorm)):
                yield Move(clock.event, rate)
                yield Move(clock.event, rate, action="age")
        for number, (_, target, probability) in enumerate(self.circuit.demands):
            yield Move(target, probability, number)
            yield Move(target, combined("-", ONE, probability), number, "spend")

    def _enabled(self, state: State, everywhere: int) -> tuple[list[int], int]:
        """Where each move is made, in the order of `_moves`; and where a demand is due."""
        machine = self.machine
        due = machine.due(state, everywhere)
        urgent = any_of(due)
        enabled = []
        for clock in self.circuit.clocks:
            where = everywhere & ~(urgent | state[clock.event])
            where &= ~machine.forbidden(state, clock.event, where, everywhere)
            last = everywhere
            for bit, place in enumerate(machine.phases.get(clock.event, ())):
                last &= state[place] if (clock.phases - 1) >> bit & 1 else ~state[place]
            asleep = where & machine.asleep(state, clock.event)
            for speed in (where ^ asleep, asleep if clock.dorm != 0 else 0):
                enabled += [speed & last, speed & ~last]
        for number, chosen in enumerate(machine.order.chosen(due)):
            enabled += [chosen, chosen if number in machine.spent else 0]
        return enabled, urgent

    def expand(self, most: int) -> None:
        nodes, rows = self._take(most)
        width, machine = len(nodes), self.machine
        state = planes_of(rows, machine.size)
        enabled, urgent = self._enabled(state, (1 << width) - 1)
        kinds = np.where(flags([urgent], width)[0], CHOICE, TIMED)
        self.marks.append((nodes, kinds, self._labels(state, width)))
        self.states += width
        used = np.array([n for n, where in enumerate(enabled) if where], np.intp)
        if not len(used):
            return
        which, origins = np.nonzero(flags([enabled[n] for n in used], width))
        moves, count = used[which], len(origins)
        after = planes_of(rows[origins], machine.size)
        raced = self._apply(after, used, np.bincount(which))
        if raced:
            # These steps have several outcomes.
            positions = np.fromiter(columns(raced), np.intp)
            before = flags(state, width)[:, origins[positions]].T.astype(int).tolist()
            events = [self.moves[n].event for n in moves[positions]]
            targets = self._races(after, count, positions, list(zip(before, events, strict=True)))
        else:
            targets = self._register(after, count)
        weights = self.weights[moves]
        exits = np.bincount(origins, weights, width) + min(self.haste, 1e300)
        shares = self.likelihood[nodes] / np.where(kinds == TIMED, np.maximum(exits, 1e-300), 1)
        np.add.at(self.likelihood, targets, shares[origins] * weights)
        self._join(nodes[origins], targets, moves)

    def _take(self, most: int) -> tuple[Indices, Rows]:
        """The next states to expand: all that wait, or else the likeliest of them."""
        size = len(self.moves) // 4 * self.rows.shape[1] + 64
        most = min(most, max(_BATCH_CELLS // size, 256), max(self.states // 4, 4096))
        taken = np.ones(len(self.waiting), bool)
        if len(taken) > most:
            likelihood = self.likelihood[self.waiting]
            least = np.partition(likelihood, -most)[-most]
            taken = likelihood > least  # ties go by position, so every machine takes the same
            taken[np.flatnonzero(likelihood == least)[: most - taken.sum()]] = True
        found = self.waiting[taken], self.rows[taken]
        self.waiting, self.rows = self.waiting[~taken], self.rows[~taken]
        return found

    def _apply(self, state: State, used: Indices, counts: Indices) -> int:
        """Make each move in its own run of states. Returns where there was a race."""
        machine, offset = self.machine, 0
        failing: dict[int, int] = defaultdict(int)
        for number, count in zip(used.tolist(), counts.tolist(), strict=True):
            move, where = self.moves[number], ((1 << count) - 1) << offset
            offset += count
            if move.action == "fail":
                failing[move.event] |= where
            elif move.demand is not None:
                state[machine.spent[move.demand]] |= where
            else:
                for place in machine.phases[move.event]:
                    state[place], where = state[place] ^ where, state[place] & where
        return machine.step(state, failing, (1 << offset) - 1)[1]

    def _races(
        self, after: State, count: int, positions: Indices, steps: list[tuple[State, int]]
    ) -> Indices:
        """The target of each move, with a new choice for each step that had a race."""
        outcomes = [self.machine.outcomes(*step) for step in steps]
        sizes = [len(found) for found in outcomes]
        table = np.array([outcome for found in outcomes for outcome in found], np.uint8)
        extra = planes_of(np.packbits(table, axis=1, bitorder="little"), self.machine.size)
        plain = np.ones(count, bool)
        plain[positions] = False
        rows = np.vstack([rows_of(after, count)[plain], rows_of(extra, len(table))])
        found = self._register(planes_of(rows, self.machine.size), len(rows))
        targets, choices = np.empty(count, np.intp), self._add(len(steps), CHOICE)
        targets[plain], targets[positions] = found[: -len(table)], choices
        moves = np.repeat([self.racing[event] for _, event in steps], sizes)
        self.edges.append((np.repeat(choices, sizes), found[-len(table) :], moves))
        self.likelihood[found[-len(table) :]] += self.likelihood[: self.nodes].mean()
        return targets

    def _join(self, sources: Indices, targets: Indices, moves: Indices) -> None:
        """Add the edges. The two ends of a demand that may be spent hang from a new toss."""
        self.edge_count += len(sources)
        first = 4 * len(self.circuit.clocks)
        if self.machine.spent and moves.max() >= first:
            spending = (moves >= first) & (moves % 2 == 1)
            failing = np.isin(moves + 1, moves[spending])
            tosses = self._add(int(spending.sum()), TOSS)
            self.edges.append((sources[failing], tosses, moves[failing]))
            sources[failing] = sources[spending] = tosses
        self.edges.append((sources, targets, moves))

    def _add(self, count: int, kind: int | None = None) -> Indices:
        nodes = np.arange(self.nodes, self.nodes + count)
        self.nodes += count
        if self.nodes > len(self.likelihood):
            self.likelihood = np.concatenate([self.likelihood, np.zeros(self.nodes)])
        if kind is not None:
            self.marks.append((nodes, np.full(count, kind), np.zeros(count, np.intp)))
        return nodes

    def _register(self, state: State, width: int) -> Indices:
        """The node of each state. New ones are left to wait."""
        self.reductions.simplify(state, (1 << width) - 1)
        self.mirrors.sort(state)
        rows = rows_of(state, width)
        first, kinds = distinct(rows)
        rows = rows[first]
        keys = rows.view(f"V{rows.shape[1]}").ravel().tolist()
        nodes = np.array([self.numbers.get(key, -1) for key in keys], np.intp)
        new = np.flatnonzero(nodes < 0)
        nodes[new] = self._add(len(new))
        self.numbers.update(
            zip(map(keys.__getitem__, new.tolist()), nodes[new].tolist(), strict=True)
        )
        self.waiting = np.concatenate([self.waiting, nodes[new]])
        self.rows = np.concatenate([self.rows, rows[new]])
        return nodes[kinds]

    def _labels(self, state: State, width: int) -> Indices:
        planes = [state[output] for output in self.circuit.outputs]
        first, kinds = distinct(rows_of(planes, width))
        patterns = map(tuple, flags(planes, width)[:, first].T.tolist())
        return np.array([self.outputs.setdefault(p, len(self.outputs)) for p in patterns])[kinds]

    def graph(self) -> Graph:
        kinds, labels = np.full(self.nodes, TIMED), np.full(self.nodes, UNKNOWN)
        for nodes, their_kinds, their_labels in self.marks:
            kinds[nodes], labels[nodes] = their_kinds, their_labels
        if len(self.waiting) and len(self.circuit.outputs) == 1:
            byte, bit = divmod(self.circuit.outputs[0], 8)
            failed = self.waiting[self.rows[:, byte] >> bit & 1 == 1]
            labels[failed] = self.outputs.setdefault((True,), len(self.outputs))
        empty = (np.zeros(0, np.intp),) * 3
        sources, targets, moves = map(np.concatenate, zip(empty, *self.edges, strict=True))
        outputs = list(self.outputs)
        return Graph(kinds, labels, outputs, sources, targets, moves, self.moves, self.states)
