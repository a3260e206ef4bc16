"""What a search that failed has to say: the smallest goal left, and what was tried on it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from senproof.prover.propositions import size
from senproof.prover.tables import Tactic
from senproof.terms import PROP, Term
from senproof.terms.printing import text

if TYPE_CHECKING:
    from senproof.prover.context import Context

MAX_SHOWN = 2000  # characters of one formula
MAX_LEVELS = 2  # of attempts inside attempts, in the lines for a reader

Names = Mapping[Term, str] | None


@dataclass(frozen=True)
class Attempt:
    """A tactic that took a goal and gave up. What it had `left` may be that goal, or another."""

    tactic: str
    left: Obligation
    effort: int


@dataclass(frozen=True)
class Obligation:
    """Where a proof stopped: a goal that did not follow from the facts."""

    reason: str
    goal: Term
    facts: tuple[Term, ...] = ()  # all that bear on the goal, hypotheses and `local` ones alike
    local: tuple[Term, ...] = ()  # what was assumed on the way from the claim: members and cases
    indices: tuple[Term, ...] = ()  # the variables that stand for any member of their sets
    attempts: tuple[Attempt, ...] = ()
    needed_for: Obligation | None = None  # if the goal is a side condition: the goal behind it
    cutoffs: tuple[str, ...] = ()  # what the search left out to stay small

    def __str__(self) -> str:
        return f"{self.reason}: {_shown(self.goal, None)}"

    def lines(self, names: Names = None) -> Iterator[str]:
        """The trace, with the subterms in `names` written as their names."""
        yield f"{self.reason}: {_shown(self.goal, names)}"
        yield from self._work(names, (), 1)
        if self.needed_for:
            yield f"needed for {_shown(self.needed_for.goal, names)}"
            yield from self.needed_for._work(names, (), 1)
        yield from (f"cut off: {words}" for words in self.cutoffs)

    def _work(self, names: Names, known: Sequence[Term], level: int) -> Iterator[str]:
        indent = "  " * level
        yield from (f"{indent}given {_shown(f, names)}" for f in self.local if f not in known)
        for attempt in self.attempts if level <= MAX_LEVELS else ():
            left = attempt.left
            other = "" if left.goal is self.goal else f": {_shown(left.goal, names, 300)}"
            yield f"{indent}tried {attempt.tactic}, but {left.reason}{other}"
            yield from left._work(names, self.local, level + 1)

    def to_json(self, names: Names = None) -> dict[str, Any]:
        found = {
            "reason": self.reason,
            "goal": _shown(self.goal, names),
            "given": [_shown(fact, names) for fact in self.local],
            "attempts": [
                {"tactic": each.tactic, "effort": each.effort, **each.left.to_json(names)}
                for each in self.attempts
            ],
            "needed_for": self.needed_for and self.needed_for.to_json(names),
            "cutoffs": list(self.cutoffs),
        }
        return {key: value for key, value in found.items() if value}


def _shown(term: Term, names: Names, most: int = MAX_SHOWN) -> str:
    shown = text(term, names) if names else repr(term)
    return shown if len(shown) <= most else shown[:most] + "…"


class Stuck(Exception):
    """A goal was not proved; another tactic may yet do so. It costs little until it is read."""

    def __init__(
        self,
        reason: str,
        goal: Term,
        context: Context,
        tried: Sequence[tuple[Tactic, Stuck, int]] = (),
    ) -> None:
        super().__init__(reason)
        self.reason, self.goal, self.context, self.tried = reason, goal, context, tried

    def obligation(self) -> Obligation:
        found, context = self._smallest()
        return replace(found, facts=tuple(context.related(found.goal)))

    def _smallest(self) -> tuple[Obligation, Context]:
        """Follow the tactic that had the last word, or else the first, while the goal shrinks."""
        context = self.context
        own = Obligation(self.reason, self.goal, local=context.local, indices=context.scope)
        if not self.tried:
            return own, context
        lefts = [stuck._smallest() for _, stuck, _ in self.tried]
        made = [
            Attempt(t.name, left, n) for (t, _, n), (left, _) in zip(self.tried, lefts, strict=True)
        ]
        attempts: list[Attempt] = []
        for each in made:  # a tactic that hands the goal on gives way to those that took it
            same = (each.left.goal, each.left.local) == (own.goal, own.local)
            attempts += (same and each.left.attempts) or [each]
        decisive = self.tried[-1][0].final or len(lefts) == 1
        lead, place = lefts[-1 if decisive else 0]
        if lead.goal.sort is PROP and (lead.goal, lead.local) != (own.goal, own.local):
            if lead.attempts and size(lead.goal) <= size(own.goal):
                return lead, place
            if decisive and size(lead.goal) < size(own.goal):
                return replace(lead, attempts=tuple(attempts)), place
        if not decisive and not lead.attempts:  # the reason is of the tactic that got furthest
            lead = max(made, key=lambda each: (bool(each.left.attempts), each.effort)).left
        return replace(own, reason=lead.reason, attempts=tuple(attempts)), context
