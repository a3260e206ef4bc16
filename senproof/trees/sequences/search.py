"""The minimal cut sequences of one module, one length after another."""

import math
from contextlib import suppress
from typing import NamedTuple

from senproof.runtime.limits import check_time
from senproof.trees.sequences.automaton import Automaton

States = frozenset[int]

_NOTHING, _SETS, _ORDERS = range(3)  # a prefix leads to: no entry, only whole sets, single orders


class Found(NamedTuple):
    events: tuple[int, ...]
    any_order: bool


class _Enough(Exception):
    """As many entries of this length are found as anyone will ask for."""


class Search:
    """`by_length` has up to `wanted` entries of each length that has been searched.

    A prefix is followed with the states that it reaches, and with those of its rivals, its
    proper subsequences. It is dropped once a rival has failed the module, or reaches its states.
    """

    def __init__(self, automaton: Automaton, wanted: int) -> None:
        self._automaton, self._wanted = automaton, wanted
        self._start = frozenset(automaton.start)
        failed = self._fails(self._start)
        self.by_length: list[list[Found]] = [[Found((), False)] * failed]
        self._layer = set() if failed else set(self._start)  # working, after so many failures
        self._alone: set[int] = set()  # events that are cut sequences, and so in no longer one
        self._too_few: dict[int, int] = {}  # so many failures cannot fail a state
        self._enough: dict[int, int] = {}  # and so many can
        self._dead: set[tuple[States, States, int]] = set()
        self._told: set[tuple[States, States, frozenset[int]]] = set()
        self._any_order: dict[frozenset[int], bool] = {}
        self._found: list[Found] = []

    @property
    def order(self) -> float:
        """The length of the shortest sequence, or else a lower bound on it."""
        lengths = (length for length, found in enumerate(self.by_length) if found)
        return next(lengths, math.inf if self.exhausted else len(self.by_length))

    @property
    def exhausted(self) -> bool:
        """Whether there is no longer sequence."""
        return not self._layer

    def of_length(self, length: int) -> list[Found]:
        while length >= len(self.by_length) and not self.exhausted:
            self._deepen()
        return self.by_length[length] if length < len(self.by_length) else []

    def _deepen(self) -> None:
        automaton, length = self._automaton, len(self.by_length)
        automaton.expand(self._layer)
        self._found, self._told = [], set()
        with suppress(_Enough):
            self._extend((), self._start, frozenset(), length)
        self.by_length.append(self._found)
        if length == 1:
            moves = (move for state in self._start for move in automaton.after[state].items())
            self._alone = {event for event, reached in moves if self._fails(reached)}
        self._layer = {
            target
            for state in self._layer
            for event, reached in automaton.after[state].items()
            if event not in self._alone
            for target in reached
            if not automaton.outputs[target][0]
        }

    def _fails(self, states: States | tuple[int, ...]) -> bool:
        outputs = self._automaton.outputs
        return any(outputs[state][0] for state in states)

    def _within(self, state: int, failures: int) -> bool:
        """Whether so many more failures can fail the module."""
        if self._automaton.outputs[state][0] or self._enough.get(state, math.inf) <= failures:
            return True
        if failures <= self._too_few.get(state, 0):
            return False
        for event, reached in self._automaton.after[state].items():
            for target in reached if event not in self._alone else ():
                if self._within(target, failures - 1):
                    self._enough[state] = failures
                    return True
        self._too_few[state] = failures
        return False

    def _next(self, states: States, event: int) -> set[int]:
        after = self._automaton.after
        return {target for state in states for target in after[state].get(event, ())}

    def _extend(self, prefix: tuple[int, ...], reached: States, rivals: States, left: int) -> int:
        """Find the entries that have so many more events."""
        if not left:
            return self._enter(prefix)
        if (reached, rivals, left) in self._dead or self._fails(reached):
            return _NOTHING
        if (reached, rivals, frozenset(prefix)) in self._told:
            return _SETS
        check_time()
        best, earlier, after = _NOTHING, reached | rivals, self._automaton.after
        kept = frozenset(state for state in earlier if self._within(state, left - 1))
        for event in sorted({event for state in reached for event in after[state]} - self._alone):
            own = {s for s in self._next(reached, event) - kept if self._within(s, left - 1)}
            if own and not self._fails(others := frozenset(self._next(rivals, event))):
                others = kept.union(s for s in others if self._within(s, left - 1))
                if own := own - others:
                    best = max(
                        best, self._extend((*prefix, event), frozenset(own), others, left - 1)
                    )
        if best == _NOTHING:
            self._dead.add((reached, rivals, left))
        elif best == _SETS:
            self._told.add((reached, rivals, frozenset(prefix)))
        return best

    def _enter(self, events: tuple[int, ...]) -> int:
        members = frozenset(events)
        if self._any_order.get(members):
            return _SETS
        if members not in self._any_order:
            self._any_order[members] = self._in_each_order(members)
        self._found.append(Found(events, self._any_order[members]))
        if len(self._found) >= self._wanted:
            raise _Enough
        return _SETS if self._any_order[members] else _ORDERS

    def _in_each_order(self, members: frozenset[int]) -> bool:
        """Each order of the set fails the module, and no order of a part of it does."""
        pending = [(members, self._start)]
        seen = set(pending)
        while pending:
            check_time()
            rest, states = pending.pop()
            if not states or self._fails(states) == bool(rest):
                return False
            fresh = {(rest - {e}, frozenset(self._next(states, e))) for e in rest} - seen
            seen |= fresh
            pending += fresh
        return True
