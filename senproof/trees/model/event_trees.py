"""A model's event trees, followed from each initiating event to its sequences."""

from dataclasses import dataclass
from typing import NamedTuple


class Turn(NamedTuple):
    """A path's state at a fork. Without a function it is a link: the state is its sequence."""

    tree: str
    function: str
    state: str


class Path(NamedTuple):
    """`factors` are the basic events that stand for the expressions which it collects."""

    turns: tuple[Turn, ...]
    sequence: str
    factors: tuple[str, ...]

    @property
    def states(self) -> tuple[str, ...]:
        return tuple(f"{turn.function}={turn.state}" for turn in self.turns if turn.function)


@dataclass(frozen=True)
class InitiatingEvent:
    """`columns` are the trees and functions of its paths' turns, in the order of the files."""

    name: str
    event_tree: str
    columns: tuple[tuple[str, str], ...]
    paths: tuple[Path, ...]


@dataclass(frozen=True)
class EndState:
    """A sequence, given an initiating event. `element` is the gate or event that stands for it."""

    initiating_event: str
    name: str
    element: str
    paths: tuple[Path, ...]
    arithmetic: bool  # its paths collect expressions, and not formulas

    @property
    def label(self) -> str:
        return f"{self.initiating_event}.{self.name}"


@dataclass(frozen=True)
class EventTrees:
    initiating_events: tuple[InitiatingEvent, ...]
    sequences: tuple[EndState, ...]

    def named(self, name: str) -> list[EndState]:
        """The sequences that a user may mean: with the initiating event's name, or without."""
        exact = [each for each in self.sequences if each.label == name]
        return exact or [each for each in self.sequences if each.name == name]
