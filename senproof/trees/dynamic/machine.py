"""The step of docs/spec/dynamic.md, on many states at once.

A `State` is a list of planes. The n-th says where cell n has failed; the machine's tables give the
positions of the others. `everywhere` is the plane that holds in all the states.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, pairwise

from senproof.errors import InputError
from senproof.runtime.limits import check_time
from senproof.trees.dynamic.circuit import ALWAYS, START, Cell, Circuit
from senproof.trees.dynamic.interference import Interference
from senproof.trees.dynamic.planes import any_of, at_least, twice
from senproof.trees.model import Tree, quoted

State = list[int]

MAX_RACE = 20_000  # partial outcomes of one step


class EndlessRace(Exception):
    """Too many spare gates claim in one step. The argument is one of them."""

    def refusal(self, tree: Tree, circuit: Circuit) -> InputError:
        gate = circuit.elements[self.args[0]]
        message = "has too many rivals that claim a spare at the same instant"
        return tree.error(gate, f"{quoted(gate.name)} {message}")


class Machine:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit, self.cells = circuit, circuit.cells
        self.order = order = Interference(circuit)
        self.gates = [(n, cell) for n, cell in enumerate(self.cells) if cell.kind != "event"]
        mortal = {c.event for c in circuit.clocks} | {d.target for d in circuit.demands}
        self.immortal = [
            n for n, cell in enumerate(self.cells) if cell.kind == "event" and n not in mortal
        ]
        place = count(len(self.cells))
        self.blocked = {n: next(place) for n in self.immortal}  # where it can never fail
        for n, cell in self.gates:
            hopeless = sum(lower in self.blocked for lower in cell.inputs)
            if cell.kind in ("pand", "por") or (
                cell.kind == "vote" and hopeless > len(cell.inputs) - cell.threshold
            ):
                self.blocked[n] = next(place)
        self.uses = {g: [next(place) for _ in self.cells[g].inputs] for g in order.spares}
        self.taken = {u: next(place) for u, gates in order.listers.items() if len(gates) > 1}
        self.resting: dict[int, list[int]] = defaultdict(list)  # what a dormant group holds back
        for n in (*order.spares, *(clock.event for clock in circuit.clocks if clock.dorm != 1)):
            if self.cells[n].group != ALWAYS:
                self.resting[self.cells[n].group].append(n)
        self.dormant = {group: next(place) for group in self.resting}
        self.spent = {d: next(place) for d, x in enumerate(circuit.demands) if x.probability != 1}
        self.live = [next(place) for _ in circuit.restrictions]
        self._after: dict[int, list[tuple[int, int]]] = defaultdict(list)  # in a seq, and its place
        for live, restriction in zip(self.live, circuit.restrictions, strict=True):
            for left, right in pairwise(restriction.inputs) if restriction.kind == "seq" else ():
                self._after[right].append((live, left))
        self.phases = {  # the bits of a counter, the lowest first
            clock.event: [next(place) for _ in range((clock.phases - 1).bit_length())]
            for clock in circuit.clocks
            if clock.phases > 1
        }
        self.size = next(place)

    def start(self, everywhere: int) -> State:
        state = [0] * self.size
        primaries = (self.cells[gate].inputs[0] for gate in self.uses)
        for place in (
            *(self.blocked[event] for event in self.immortal),
            *(places[0] for places in self.uses.values()),
            *(self.taken[unit] for unit in primaries if unit in self.taken),
            *self.dormant.values(),
            *self.live,
        ):
            state[place] = everywhere
        self._activate(state)
        return state

    def asleep(self, state: State, cell: int) -> int:
        place = self.dormant.get(self.cells[cell].group)
        return 0 if place is None else state[place]

    def pending(self, state: State, everywhere: int) -> list[int]:
        """Where each demand is due, unless the failure of its target is forbidden."""
        found = [
            (everywhere if trigger == START else state[trigger]) & ~state[target]
            for trigger, target, _ in self.circuit.demands
        ]
        for demand, place in self.spent.items():
            found[demand] &= ~state[place]
        return found

    def due(self, state: State, everywhere: int) -> list[int]:
        pending = zip(self.circuit.demands, self.pending(state, everywhere), strict=True)
        return [
            where & ~self.forbidden(state, demand.target, where, everywhere)
            for demand, where in pending
        ]

    def step(self, state: State, failing: Mapping[int, int], everywhere: int) -> tuple[int, int]:
        """Fail each event where its plane holds, with the gates in their own order.

        Returns where the outcome is invalid, and where there was a race, so that it is one of many.
        """
        fresh = [0] * len(self.cells)
        for event, where in failing.items():
            fresh[event] = where
            state[event] |= where
        claims = {}
        for n, cell in self.gates:
            if any(map(fresh.__getitem__, cell.inputs)):
                if cell.kind == "spare":
                    claims[n] = self._wanting(state, n)
                self._update(state, fresh, n, everywhere)
        self._activate(state)
        races = (twice(claims.get(gate, 0) for gate in gates) for gates in self.order.contests)
        return self._invalid(state, fresh), any_of(races)

    def forbidden(self, state: State, event: int, where: int, everywhere: int) -> int:
        """Where, among the states in `where`, the event's failure is forbidden."""
        if not where or event not in self.order.guarded:
            return 0
        waiting = any_of(state[live] & ~state[left] for live, left in self._after[event]) & where
        if waiting == where:
            return where
        invalid, raced = self.step(state.copy(), {event: where ^ waiting}, everywhere)
        for column in columns(invalid & raced):
            if self.outcomes(single(state, column), event):
                invalid ^= 1 << column
        return invalid & where | waiting

    def outcomes(self, state: Sequence[int], event: int) -> list[State]:
        """The valid outcomes of one step from one state, over all orders of the gates."""
        failing = [int(n == event) for n in range(len(self.cells))]
        first = [plane | (n == event) for n, plane in enumerate(state)]
        rivals = {gate for gates in self.order.contests for gate in gates}
        pending, seen, found = [(first, failing, [n for n, _ in self.gates])], set(), {}
        while pending:
            check_time()
            now, fresh, gates = pending.pop()
            waiting: dict[int, bool] = {}  # whether its inputs are settled
            for n in gates:
                ready = waiting.keys().isdisjoint(self.cells[n].inputs)
                if not ready or (n in rivals and self._wanting(now, n)):
                    waiting[n] = ready
                elif any(map(fresh.__getitem__, self.cells[n].inputs)):
                    self._update(now, fresh, n, 1)
            if (key := (tuple(now), tuple(waiting))) in seen:
                continue
            seen.add(key)
            if len(seen) > MAX_RACE:
                raise EndlessRace(next(iter(waiting), gates[0] if gates else event))
            for n in (n for n, ready in waiting.items() if ready):
                after, failed = now.copy(), fresh.copy()
                self._update(after, failed, n, 1)
                pending.append((after, failed, [other for other in waiting if other != n]))
            if not waiting and not self._invalid(now, fresh):
                self._activate(now)
                found[tuple(now)] = now
        return list(found.values())

    def _wanting(self, state: State, gate: int) -> int:
        units = zip(self.uses[gate], self.cells[gate].inputs, strict=True)
        return any_of(state[place] & state[unit] for place, unit in units)

    def _update(self, state: State, fresh: list[int], n: int, everywhere: int) -> None:
        cell = self.cells[n]
        inputs = [state[lower] for lower in cell.inputs]
        if cell.kind == "spare":
            fails = self._claim(state, n)
        elif cell.kind == "vote":
            fails = at_least(cell.threshold, inputs, everywhere)
        elif cell.kind == "pand":
            tied = 0 if cell.inclusive else twice(fresh[lower] for lower in cell.inputs)
            state[self.blocked[n]] |= (_out_of_order(inputs) | tied) & ~state[n]
            fails = at_least(len(inputs), inputs, everywhere)
        else:
            first = inputs[0] if cell.inclusive else 0
            state[self.blocked[n]] |= any_of(inputs[1:]) & ~first & ~state[n]
            fails = inputs[0]
        if n in self.blocked:
            fails &= ~state[self.blocked[n]]
        fresh[n] = fails & ~state[n]
        state[n] |= fails

    def _claim(self, state: State, gate: int) -> int:
        """Returns where nothing is left to claim."""
        wanting = self._wanting(state, gate)
        keeping = ~wanting
        for place, unit in zip(self.uses[gate], self.cells[gate].inputs, strict=True):
            claimed = wanting & ~state[unit]
            if unit in self.taken:
                claimed &= ~state[self.taken[unit]]
                state[self.taken[unit]] |= claimed
            state[place] = state[place] & keeping | claimed
            wanting ^= claimed
        return wanting

    def _activate(self, state: State) -> None:
        changed = bool(self.dormant)
        while changed:
            changed = False
            for gate, places in reversed(self.uses.items()):
                awake = ~self.asleep(state, gate)
                for place, unit in zip(places, self.cells[gate].inputs, strict=True):
                    if woken := self.asleep(state, unit) & state[place] & awake:
                        state[self.dormant[self.cells[unit].group]] ^= woken
                        changed = True

    def _invalid(self, state: State, fresh: list[int]) -> int:
        circuit = self.circuit
        invalid = any_of(fresh[e] for e in circuit.transient) & ~state[circuit.outputs[0]]
        for place, restriction in zip(self.live, circuit.restrictions, strict=True):
            if any(map(fresh.__getitem__, restriction.inputs)):
                invalid |= state[place] & self._violated(restriction, state, fresh)
        return invalid

    def _violated(self, restriction: Cell, state: State, fresh: list[int]) -> int:
        inputs = [state[lower] for lower in restriction.inputs]
        if restriction.kind == "mutex":
            return twice(inputs)
        return _out_of_order(inputs) | any_of(
            fresh[left] & fresh[right]
            for left, right in pairwise(restriction.inputs)
            if self.cells[right].kind == "event"
        )


def _out_of_order(inputs: list[int]) -> int:
    return any_of(right & ~left for left, right in pairwise(inputs))


def columns(plane: int) -> Iterator[int]:
    """The numbers of the states in which a plane holds."""
    return (n for n, digit in enumerate(f"{plane:b}"[::-1]) if digit == "1")


def single(state: State, column: int) -> State:
    return [plane >> column & 1 for plane in state]
