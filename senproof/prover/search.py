"""One search for a proof: it runs the tactics in order, and takes back what a failed one did."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from senproof.kernel import Theorem
from senproof.prover.budget import Budget, OutOfEffort
from senproof.prover.tables import Strategy, Tactic, head
from senproof.prover.trace import Obligation, Stuck
from senproof.runtime.limits import OutOfTime
from senproof.terms import Term

if TYPE_CHECKING:
    from senproof.prover.context import Context
    from senproof.prover.hints.guide import Guide

DOUBT_EFFORT = 40_000  # about what it costs to ask

Doubt = Callable[[Obligation], bool]  # whether the statement is known to be false


@dataclass(frozen=True)
class Remark:
    """One line of a proof's outline: words, the formula they lead to (or TRUE), and its step."""

    words: str
    formula: Term
    theorem: Theorem | None = None


class Disproved(Exception):
    """The caller has a counterexample. The argument is the obligation that led to it."""


class Search:
    """What all parts of one search share."""

    def __init__(
        self, strategy: Strategy, hypotheses: Sequence[Term], goal: Term, doubt: Doubt | None = None
    ) -> None:
        self.strategy, self.hypotheses, self.doubt = strategy, frozenset(hypotheses), doubt
        self.budget = Budget()
        self.taken = {variable.name for term in (*hypotheses, goal) for variable in term.free}
        # The outline so far, and the side conditions for lack of which a rewrite was left out.
        self.trail: list[Remark | Stuck] = []
        self.pending: list[Term] = []  # what is being expanded or proved, against going in circles
        self.interrupted: Stuck | None = None  # where the effort or the time ran out
        self.guide: Guide | None = None  # the statement's hints, if it has any

    def solve(self, goal: Term, context: Context, level: str) -> Theorem:
        """The proof by the first tactic of the level that finds one. Raises Stuck."""
        self.budget.spend()
        if goal in context.proved:
            return context.proved[goal]
        kind, start = head(goal), len(self.trail)
        tried: list[tuple[Tactic, Stuck, int]] = []
        for tactic in self.strategy.tactics[level]:
            if tactic.on and kind not in tactic.on:
                continue
            mark, effort = len(self.trail), self.budget.effort
            try:
                if (found := tactic.run(goal, context)) is not None:
                    self.rewind(start, keep=Remark)
                    return found
            except Stuck as stuck:
                tried.append((tactic, stuck.with_traceback(None), self.budget.effort - effort))
                if tactic.final:
                    break
            except (OutOfEffort, OutOfTime):
                inner = self.interrupted or Stuck("it had not finished", goal, context)
                tried.append((tactic, inner, self.budget.effort - effort))
                self.interrupted = Stuck("it had not finished", goal, context, tried)
                raise
            self.rewind(mark, keep=Stuck)
        self.rewind(start, keep=Stuck)
        raise Stuck("no tactic takes it", goal, context, tried)

    def any_of(self, ways: Iterable[Callable[[], Theorem]]) -> Theorem | None:
        """The first way that is not Stuck. If all are, so is this; if there are none, None."""
        stops = []
        for way in ways:
            mark = len(self.trail)
            try:
                return way()
            except Stuck as stuck:
                self.rewind(mark, keep=Stuck)
                stops.append(stuck)
        if stops:
            raise stops[0]
        return None

    def rewind(self, mark: int, keep: type | tuple[()] = ()) -> None:
        self.trail[mark:] = [note for note in self.trail[mark:] if isinstance(note, keep)]

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Try something that may be Stuck, and that leaves no mark either way."""
        mark = len(self.trail)
        try:
            yield
        except Stuck:
            pass
        finally:
            self.rewind(mark)

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Keep what is proved here out of the outline."""
        mark = len(self.trail)
        yield
        self.rewind(mark, keep=Stuck)

    @contextmanager
    def working_on(self, term: Term) -> Iterator[None]:
        self.pending.append(term)
        try:
            yield
        finally:
            self.pending.pop()

    @property
    def outline(self) -> tuple[Remark, ...]:
        return tuple(dict.fromkeys(note for note in self.trail if isinstance(note, Remark)))

    def suspect(self, stuck: Stuck) -> None:
        """The direct way has failed. If the others take long, `doubt` is asked once."""
        if (doubt := self.doubt) is None:
            return
        self.doubt, obligation = None, self.blame(stuck)

        def ask() -> None:
            if doubt(obligation):
                raise Disproved(obligation)

        self.budget.alarm = self.budget.effort + DOUBT_EFFORT, ask

    def blame(self, stuck: Stuck) -> Obligation:
        """What to report. A side condition that failed says more than the mismatch it caused."""
        found = stuck.obligation()
        if unmet := next((note for note in self.trail if isinstance(note, Stuck)), None):
            found = replace(unmet.obligation(), needed_for=found)
        return replace(found, cutoffs=tuple(self.budget.cutoffs))

    def stopped(self, reason: str, goal: Term) -> Obligation:
        """What to report if the search was ended from outside."""
        found = self.interrupted.obligation() if self.interrupted else Obligation(reason, goal)
        return replace(found, reason=reason, cutoffs=tuple(self.budget.cutoffs))
