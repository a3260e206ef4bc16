"""What a valid certificate confirms, as fields of the log's outcome."""

from typing import NamedTuple, TypedDict

from senproof.replay.certificates.curves import Figure


class Requirement(NamedTuple):
    """`text` is the log's, and may hold any character."""

    text: str
    verdict: str  # met, violated or undecided
    confirmed: bool  # whether the figures allow no other verdict


class EndState(NamedTuple):
    """A sequence of an event tree, with its probability at each time."""

    initiating_event: str
    name: str
    time: tuple[float, ...]
    probability: tuple[float, ...]


class Confirmed(TypedDict, total=False):
    instants: int
    chains: int
    trusted: int
    figures: tuple[Figure, ...]
    requirements: tuple[Requirement, ...]
    sequences: int
    cut_sets: int
    end_states: tuple[EndState, ...]
