"""The stable states of a module of a lawless tree, and where the failure of each event leads."""

from collections.abc import Iterable, Sequence

import numpy as np

from senproof.runtime.limits import check_time
from senproof.trees.dynamic.circuit import Circuit, circuit_of
from senproof.trees.dynamic.machine import Machine, State, columns
from senproof.trees.dynamic.planes import Indices, Rows, distinct, flags, planes_of, rows_of
from senproof.trees.dynamic.reductions import Reductions
from senproof.trees.dynamic.values import ONE, ZERO, Value
from senproof.trees.model import Element
from senproof.trees.model.expressions import Quantity, reduced, written
from senproof.trees.structure.parts import Cut, Partition

_BATCH_BYTES = 1 << 24  # of the states that one batch of moves leads to
_MOVES_PER_STATE = 8  # the limit on moves, for each state that the limit allows


class TooManyStates(Exception):
    """The automaton is past its limit."""


def sequence_circuit(partition: Partition, outputs: Sequence[Cut], speeds: bool = False) -> Circuit:
    """With `speeds`, a positive dormancy is its text, even 1. Otherwise it counts as 1."""

    def value(_: Element, attribute: str, quantity: Quantity) -> Value:
        if reduced(quantity) == 0:
            return ZERO
        if attribute == "dorm" and speeds:
            return quantity if isinstance(quantity, str) else written(quantity)
        return ONE

    return circuit_of(partition, outputs, value)


class Automaton:
    """States are numbers, and events are positions in the circuit's clocks.

    Once a state is expanded, `after` has the events that can fail there and still matter, each with
    the stable states that may follow. With `speeds`, for a circuit that has them, `slowed` has the
    speed of each event that still matters and does not age at speed 1. What matters is then just
    what docs/spec/dynamic-certificate.md calls open, so that a checker finds the same.
    """

    def __init__(self, circuit: Circuit, limit: int, speeds: bool = False) -> None:
        self._circuit, self._limit, self._speeds = circuit, limit, speeds
        self._machine = machine = Machine(circuit)
        self._reductions = Reductions(machine, giving_up=not speeds)
        self.after: dict[int, dict[int, tuple[int, ...]]] = {}
        self.slowed: dict[int, dict[int, str]] = {}
        self.outputs: list[tuple[bool, ...]] = []  # which of them have failed in each state
        self._keys: list[bytes] = []
        self._numbers: dict[bytes, int] = {}
        self._settled: list[tuple[int, ...]] = []
        self._moves = 0
        first = self._register(machine.start(1), 1)[0]
        self._settle()
        self.start = self._settled[first]

    def expand(self, states: Iterable[int]) -> None:
        """Raises TooManyStates or EndlessRace."""
        waiting = sorted({state for state in states if state not in self.after})
        size = 1 + _BATCH_BYTES // ((len(self._keys[0]) + 64) * (len(self._circuit.clocks) + 1))
        for first in range(0, len(waiting), size):
            check_time()
            if len(self.after) > self._limit or self._moves > _MOVES_PER_STATE * self._limit:
                raise TooManyStates
            self._expand(waiting[first : first + size])

    def ends(self, events: Iterable[int]) -> set[tuple[bool, ...]]:
        """The outputs after each run of a sequence, which passes over an event that cannot fail."""
        states = set(self.start)
        for event in events:
            self.expand(states)
            states = {end for state in states for end in self.after[state].get(event, [state])}
        return {self.outputs[state] for state in states}

    def _expand(self, states: list[int]) -> None:
        machine, rows, width = self._machine, self._rows(states), len(states)
        state, everywhere = planes_of(rows, machine.size), (1 << width) - 1
        after: list[dict[int, tuple[int, ...]]] = [{} for _ in states]
        enabled = []
        for n, clock in enumerate(self._circuit.clocks):
            where = everywhere & ~state[clock.event]
            stopped = machine.forbidden(state, clock.event, where, everywhere)
            asleep = where & ~stopped & machine.asleep(state, clock.event)
            enabled.append(where & ~stopped & ~(asleep if clock.dorm == 0 else 0))
            for plane, speed in ((stopped, "0"), (asleep, str(clock.dorm))):
                for column in columns(plane) if self._speeds and speed != "1" else ():
                    self.slowed.setdefault(states[column], {})[n] = speed
        steps = self._steps(rows, [clock.event for clock in self._circuit.clocks], enabled)
        self._settle()
        for origin, event, target in steps:
            known, reached = after[origin].get(event), self._settled[target]
            after[origin][event] = tuple(sorted({*known, *reached})) if known else reached
        self._moves += len(steps)
        self.after.update(zip(states, after, strict=True))

    def _settle(self) -> None:
        """Find the stable states that each new state leads to."""
        machine, first = self._machine, len(self._settled)
        targets = [demand.target for demand in self._circuit.demands]
        onward: dict[int, list[int]] = {}
        while states := range(len(self._settled), len(self._keys)):
            check_time()
            self._settled += [(state,) for state in states]
            rows, everywhere = self._rows(states), (1 << len(states)) - 1
            planes = planes_of(rows, machine.size)
            failed = flags([planes[n] for n in self._circuit.outputs], len(states))
            self.outputs += map(tuple, failed.T.tolist())
            chosen = machine.order.chosen(machine.due(planes, everywhere))
            for origin, _, target in self._steps(rows, targets, chosen):
                onward.setdefault(states[origin], []).append(target)
        pending = [state for state in range(first, len(self._settled)) if state in onward]
        while pending:
            state = pending.pop()
            if unsettled := [target for target in onward.get(state, ()) if target in onward]:
                pending += [state, *unsettled]
            elif state in onward:
                reached = {end for target in onward.pop(state) for end in self._settled[target]}
                self._settled[state] = tuple(sorted(reached))

    def _steps(self, rows: Rows, cells: list[int], planes: list[int]) -> list[tuple[int, int, int]]:
        """Fail each cell where its plane holds. Gives rows, cells' positions and outcomes."""
        if not any(planes):
            return []
        machine = self._machine
        moves, origins = np.nonzero(flags(planes, len(rows)))
        failing: dict[int, int] = {}
        width = 0
        for cell, plane in zip(cells, planes, strict=True):
            failing[cell] = failing.get(cell, 0) | ((1 << plane.bit_count()) - 1) << width
            width += plane.bit_count()
        state = planes_of(rows[origins], machine.size)
        if raced := list(columns(machine.step(state, failing, (1 << width) - 1)[1])):
            before = np.unpackbits(rows[origins[raced]], 1, machine.size, "little").tolist()
            found = [
                machine.outcomes(one, cells[moves[n]]) for one, n in zip(before, raced, strict=True)
            ]
            table = np.array([outcome for each in found for outcome in each], np.uint8)
            extra = planes_of(np.packbits(table, axis=1, bitorder="little"), machine.size)
            plain = np.delete(np.arange(width), raced)
            kept = np.concatenate([plain, np.repeat(raced, list(map(len, found)))])
            both = np.vstack([rows_of(state, width)[plain], rows_of(extra, len(table))])
            state, moves, origins = planes_of(both, machine.size), moves[kept], origins[kept]
        targets = self._register(state, len(moves))
        return list(zip(origins.tolist(), moves.tolist(), targets.tolist(), strict=True))

    def _register(self, state: State, width: int) -> Indices:
        self._reductions.simplify(state, (1 << width) - 1)
        rows = rows_of(state, width)
        first, kinds = distinct(rows)
        keys = rows[first].view(f"V{rows.shape[1]}").ravel().tolist()
        fresh = [key for key in keys if key not in self._numbers]
        self._numbers.update((key, n) for n, key in enumerate(fresh, len(self._keys)))
        self._keys += fresh
        return np.array([self._numbers[key] for key in keys], np.intp)[kinds]

    def _rows(self, states: Sequence[int]) -> Rows:
        joined = b"".join([self._keys[state] for state in states])
        return np.frombuffer(joined, np.uint8).reshape(len(states), -1)
