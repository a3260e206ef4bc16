"""Run the two sides of a piece together, the shortest sequences first."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from senproof.runtime.limits import check_time
from senproof.trees.comparison.pieces import Piece
from senproof.trees.comparison.sides import Failure, Side
from senproof.trees.dynamic.machine import EndlessRace
from senproof.trees.sequences.automaton import Automaton, TooManyStates, sequence_circuit
from senproof.trees.structure.parts import Cut
from senproof.trees.structure.wiring import Node

Pair = tuple[int, ...]  # a state of each machine; there is only one if the sides are the same
Value = tuple[bool, ...]

MAX_VALUES, MAX_OUTPUTS = 5000, 200  # of one piece, for the decision diagram to hold


class TooManyValues(Exception):
    """A piece is read by the rest of the trees in too many ways."""


class Conflict(NamedTuple):
    """After these failures, an event that matters to both trees ages at two speeds."""

    history: tuple[str, ...]
    event: str
    old: str
    new: str


class _Machine:
    """One side's automaton, with the piece's numbers for its events."""

    def __init__(self, side: Side, outputs: list[Node], piece: Piece, limit: int) -> None:
        self._tree = side.tree
        self._circuit = circuit = sequence_circuit(side.partition, list(map(Cut, outputs)), True)
        try:
            self.automaton = Automaton(circuit, limit, speeds=True)
        except EndlessRace as race:
            raise race.refusal(side.tree, circuit) from None
        numbers = {failure: n for n, failure in enumerate(piece.failures)}
        names = (circuit.elements[clock.event].name for clock in circuit.clocks)
        self.events = [numbers[side.failure(name)] for name in names]
        self.heeded: dict[int, dict[int, tuple[str, tuple[int, ...]]]] = {}  # speed, and outcomes

    def expand(self, states: set[int]) -> None:
        automaton, fresh = self.automaton, states - self.heeded.keys()
        try:
            automaton.expand(fresh)
        except EndlessRace as race:
            raise race.refusal(self._tree, self._circuit) from None
        for state in fresh:
            after, slowed = automaton.after[state], automaton.slowed.get(state, {})
            self.heeded[state] = {
                self.events[n]: (slowed.get(n, "1"), after.get(n, ())) for n in after | slowed
            }


class Exploration:
    """`values` has each value that is known to be possible, with a shortest sequence that gives it.

    Any other takes at least `bound` failures, unless the exploration is `complete`.
    """

    def __init__(self, piece: Piece, sides: tuple[Side, Side], limit: int) -> None:
        if piece.width > MAX_OUTPUTS:
            raise TooManyValues
        self.piece, self._limit = piece, limit
        both = list(zip(sides, piece.outputs, strict=True))[: 2 - piece.same]
        self._machines = [_Machine(side, nodes, piece, limit) for side, nodes in both if nodes]
        self.values: dict[Value, list[Failure]] = {}
        self.conflict: Conflict | None = None
        self.moves = self.bound = 0
        self.complete = False
        self._layer: list[Pair] = []
        starts = list(product(*(machine.automaton.start for machine in self._machines)))
        self._waiting = defaultdict(list, {0: starts})
        # The length of the shortest way to each pair, and its last move.
        self._ways: dict[Pair, tuple[int, Pair, int]] = dict.fromkeys(starts, (0, (), 0))
        self._advance()

    @property
    def free(self) -> bool:
        """Whether all values are possible, so that nothing is left to find out."""
        return len(self.values) == 1 << self.piece.width

    def deepen(self) -> None:
        """What is known stays true after TooManyStates, TooManyValues or OutOfTime."""
        for n, machine in enumerate(self._machines):
            machine.expand({pair[n] for pair in self._layer})
        failures, ways = self.piece.failures, self._ways
        for pair in self._layer:
            check_time()
            if len(ways) > self._limit:
                raise TooManyStates
            for event, target in self._moves(pair):
                self.moves += 1
                length = self.bound - 1 + len(failures[event])
                if target not in ways or length < ways[target][0]:
                    ways[target] = length, pair, event
                    self._waiting[length].append(target)
        self._advance()

    def is_certain(self, sequence: list[Failure]) -> bool:
        """Whether the sequence gives one value, however open orders are taken."""
        events = list(map(self.piece.failures.index, sequence))
        return all(
            len(each.automaton.ends(each.events.index(e) for e in events if e in each.events)) == 1
            for each in self._machines
        )

    def _advance(self) -> None:
        self.complete = not self._waiting
        if self._waiting:
            length = min(self._waiting)
            self._layer = [p for p in self._waiting.pop(length) if self._ways[p][0] == length]
            outputs = [machine.automaton.outputs for machine in self._machines]
            for pair in self._layer:
                value = sum((table[state] for table, state in zip(outputs, pair, strict=True)), ())
                if value not in self.values:
                    if len(self.values) == MAX_VALUES:
                        raise TooManyValues
                    self.values[value] = self._sequence(pair)
            self.bound = length + 1

    def _moves(self, pair: Pair) -> Iterator[tuple[int, Pair]]:
        old = self._machines[0].heeded[pair[0]]
        if len(pair) == 1:
            yield from ((event, (state,)) for event, (_, after) in old.items() for state in after)
            return
        new = self._machines[1].heeded[pair[1]]
        for event in sorted(old | new):
            here, there = old.get(event), new.get(event)
            if here and there and here[0] != there[0] and not self.conflict:
                history = sum(self._sequence(pair), ())
                self.conflict = Conflict(history, self.piece.failures[event][-1], here[0], there[0])
            for target in product(here[1] if here else pair[:1], there[1] if there else pair[1:]):
                yield event, target

    def _sequence(self, pair: Pair) -> list[Failure]:
        found = []
        while self._ways[pair][0]:
            _, pair, event = self._ways[pair]
            found.append(self.piece.failures[event])
        return found[::-1]
