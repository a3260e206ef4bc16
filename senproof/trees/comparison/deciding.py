"""For each of two trees: does it never fail alone, or what is the shortest way for it to?

One decision diagram answers both. If its cheapest answer gives a piece a value that is not known to
be possible, that piece is explored further, and the diagram is asked again.
"""

import math
import time
from dataclasses import dataclass, field
from typing import NamedTuple

from senproof import progress
from senproof.runtime.limits import OutOfTime, check_time, time_limit
from senproof.trees.comparison.pairs import Conflict, Exploration, TooManyValues
from senproof.trees.comparison.pieces import Division, Piece
from senproof.trees.comparison.question import Question
from senproof.trees.comparison.sides import Failure, Side
from senproof.trees.sequences.automaton import TooManyStates

_FIRST_MOVES = 500  # of each piece, before the diagram is asked which ones matter


class Limits(NamedTuple):
    seconds: float
    states: int
    nodes: int | None


@dataclass(frozen=True)
class Answer:
    """With neither `never` nor a `witness`, it is not known whether the tree can fail alone."""

    never: bool = False
    witness: tuple[str, ...] | None = None
    certain: bool = True  # whether the witness holds however open orders are taken
    shortest: bool = True
    conflict: Conflict | None = None


@dataclass
class Decision:
    """`explored` has the moves of each piece whose values an inclusion rests on."""

    answers: dict[int, Answer] = field(default_factory=dict)  # 0 for the old tree, 1 for the new
    explored: dict[Piece, int] = field(default_factory=dict)
    order: list[Failure] = field(default_factory=list)
    stopped: str = ""  # the limit that was reached


def decide(
    division: Division, sides: tuple[Side, Side], limits: Limits, deadline: float
) -> Decision:
    """`deadline` is a reading of time.monotonic(). Raises TooLarge."""
    return _Decider(division, sides, limits, deadline).run()


class _Decider:
    def __init__(
        self, division: Division, sides: tuple[Side, Side], limits: Limits, deadline: float
    ) -> None:
        self.division, self.sides, self.limits = division, sides, limits
        self.deadline = deadline
        self.explorations: dict[Piece, Exploration] = {}
        self.stuck: set[Piece] = set()  # at a limit
        self.decision = Decision()

    def run(self) -> Decision:
        decision, pieces = self.decision, self.division.pieces
        while len(decision.answers) < 2:
            hopes = {p: self.explorations[p].bound for p in self.explorations if self.can_deepen(p)}
            try:  # the first diagram is as large as the trees make it; later ones may grow
                with time_limit(self.limits.seconds if self.explorations else math.inf):
                    question = Question(self.division, self.explorations, hopes, self.limits.nodes)
            except OutOfTime:
                self._out_of_time()
                decision.answers = {0: Answer(), 1: Answer()} | decision.answers
                break
            wanted: set[Piece] = set()
            for side in {0, 1} - decision.answers.keys():
                if (failed := question.cheapest(side)) is None:
                    decision.answers[side] = Answer(never=True)
                    decision.explored |= {p: e.moves for p, e in question.closed.items()}
                    decision.order = question.order()
                    continue
                chosen = {piece: question.chosen(piece, failed) for piece in pieces}
                unknown = [piece for piece, sequence in chosen.items() if sequence is None]
                if hopeful := list(filter(self.can_deepen, unknown)):
                    wanted.update(hopeful)
                else:
                    decision.answers[side] = self._answer(question.free_in(failed), chosen)
            for piece in pieces:
                if piece in wanted or (wanted and piece not in self.explorations):
                    self._explore(piece)
        return decision

    def can_deepen(self, piece: Piece) -> bool:
        found = self.explorations.get(piece)
        return piece not in self.stuck and not (found and found.complete)

    def _explore(self, piece: Piece) -> None:
        """Go on until the work on the piece has doubled."""
        try:
            with time_limit(self.deadline - time.monotonic()):
                if piece not in self.explorations:
                    self.explorations[piece] = Exploration(piece, self.sides, self.limits.states)
                found = self.explorations[piece]
                enough = max(_FIRST_MOVES, 2 * found.moves)
                while not (found.complete or found.free or found.moves > enough):
                    progress.note(f"{found.moves:,} moves, now sequences of {found.bound} events")
                    found.deepen()
        except OutOfTime:
            self.stuck.add(piece)
            self._out_of_time()
        except TooManyValues:
            self.stuck.add(piece)
            self.decision.stopped = "the limit on what the rest of a tree reads of one dynamic part"
        except TooManyStates:
            self.stuck.add(piece)
            self.decision.stopped = f"--max-states {self.limits.states}"

    def _out_of_time(self) -> None:
        check_time()  # an outer limit is the caller's
        self.decision.stopped = f"--timeout {self.limits.seconds:g}"

    def _answer(self, free: list[Failure], chosen: dict[Piece, list[Failure] | None]) -> Answer:
        known = {piece: sequence for piece, sequence in chosen.items() if sequence is not None}
        if len(known) < len(chosen):
            doubtful = (self.explorations.get(piece) for piece in chosen if piece not in known)
            return Answer(conflict=next((e.conflict for e in doubtful if e and e.conflict), None))
        witness = sum((*sorted(free), *(f for each in known.values() for f in each)), ())
        bounds = (getattr(self.explorations.get(piece), "bound", 0) for piece in self.stuck)
        try:
            certain = all(p.same or self.explorations[p].is_certain(s) for p, s in known.items())
        except TooManyStates:
            certain = False
        return Answer(False, witness, certain, len(witness) <= min(bounds, default=math.inf))
