"""Two ways to keep a chain small: forget what cannot matter, and fix orders that cannot matter.

docs/spec/dynamic-certificate.md states both, under "Keeping the chains small".
"""

from collections import defaultdict

from senproof.trees.dynamic.circuit import START
from senproof.trees.dynamic.machine import Machine, State
from senproof.trees.dynamic.planes import any_of, at_least


class Reductions:
    def __init__(self, machine: Machine, giving_up: bool = True) -> None:
        self._machine, self._giving_up = machine, giving_up
        circuit, order = machine.circuit, machine.order
        self._watched = [  # the events whose failure each restriction may forbid
            [n for n in circuit.below(inputs[kind == "seq" :]) if not circuit.cells[n].inputs]
            for kind, inputs, *_ in circuit.restrictions
        ]
        self._wakers: dict[int, list[int]] = defaultdict(list)  # the spare gates of each group
        for unit, gates in order.listers.items():
            self._wakers[circuit.cells[unit].group] += gates
        self._certain = [  # demands that have one outcome, which is valid
            number
            for number, (_, target, probability) in enumerate(circuit.demands)
            if probability == 1 and target not in order.guarded and target not in order.racing
        ]

    def simplify(self, state: State, everywhere: int) -> None:
        """Carry out the demands that need no toss and no choice; then forget."""
        machine, demands = self._machine, self._machine.circuit.demands
        while self._certain:
            alone = machine.order.alone(machine.pending(state, everywhere))
            failing: dict[int, int] = defaultdict(int)
            for demand in self._certain:
                if alone[demand]:
                    failing[demands[demand].target] |= alone[demand]
            if not failing:
                break
            machine.step(state, failing, everywhere)
        if self._giving_up:
            self._give_up(state, everywhere)
        self._forget(state, everywhere)

    def _give_up(self, state: State, everywhere: int) -> None:
        """Block each gate that blocked inputs keep from failing."""
        blocked = self._machine.blocked
        for n, place in blocked.items():
            cell = self._machine.cells[n]
            inputs = cell.inputs[:1] if cell.kind == "por" else cell.inputs
            lost = [state[blocked[lower]] for lower in inputs if lower in blocked]
            if cell.kind == "vote":
                too_many = len(inputs) - cell.threshold + 1
                state[place] |= at_least(too_many, lost, everywhere) & ~state[n]
            else:
                state[place] |= any_of(lost) & ~state[n]

    def _forget(self, state: State, everywhere: int) -> None:
        """What is not needed is marked as failed, which nothing that is open will notice."""
        machine = self._machine
        running = self._open(state, everywhere)
        for gate, places in machine.uses.items():
            for place in places:
                state[place] &= running[gate]
        for unit, place in machine.taken.items():
            state[place] &= ~state[unit]
        for group, place in machine.dormant.items():
            state[place] &= any_of(running[n] for n in machine.resting[group])
        for demand, place in machine.spent.items():
            state[place] &= running[machine.circuit.demands[demand].target]
        for event, places in machine.phases.items():
            for place in places:
                state[place] &= running[event]

    def _open(self, state: State, everywhere: int) -> list[int]:
        """Where each cell is open. Marks what is not needed, and the restrictions that are live."""
        machine, circuit = self._machine, self._machine.circuit
        able = [everywhere ^ plane for plane in state[: len(machine.cells)]]
        for n, place in machine.blocked.items():
            able[n] &= ~state[place]
        needed, running = [0] * len(able), [0] * len(able)
        for output in circuit.outputs:
            needed[output] = everywhere
        changed = True
        while changed:
            changed = False
            for n in range(len(able) - 1, -1, -1):
                if (where := needed[n] & able[n]) != running[n]:
                    running[n], changed = where, True
                    self._need_inputs(state, n, where, needed)
            if changed:
                self._need_others(state, running, needed)
        for n, where in enumerate(needed):
            state[n] |= everywhere ^ where
        for n, place in machine.blocked.items():
            state[place] &= needed[n]
        for place, events in zip(machine.live, self._watched, strict=True):
            state[place] &= any_of(running[event] for event in events)
        return running

    def _need_inputs(self, state: State, n: int, where: int, needed: list[int]) -> None:
        machine = self._machine
        for position, lower in enumerate(machine.cells[n].inputs):
            if n in machine.uses and lower in machine.taken:
                free = where & ~(state[machine.taken[lower]] | state[lower])
                needed[lower] |= free | where & state[machine.uses[n][position]]
                for rival in machine.order.listers[lower]:
                    needed[rival] |= free
            else:
                needed[lower] |= where

    def _need_others(self, state: State, running: list[int], needed: list[int]) -> None:
        machine, circuit = self._machine, self._machine.circuit
        for group, place in machine.dormant.items():
            if where := state[place] & any_of(running[n] for n in machine.resting[group]):
                for gate in self._wakers[group]:
                    needed[gate] |= where
        for number, (trigger, target, _) in enumerate(circuit.demands):
            if trigger != START:
                spent = state[machine.spent[number]] if number in machine.spent else 0
                needed[trigger] |= running[target] & ~spent
        for restriction, events in zip(circuit.restrictions, self._watched, strict=True):
            if where := any_of(running[event] for event in events):
                for lower in restriction.inputs:
                    needed[lower] |= where
