"""The one budget of a search. Effort is counted, so a verdict does not depend on the machine."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from senproof.runtime.limits import check_time

MAX_EFFORT = 2_000_000
QUERY_EFFORT = 400  # of one question to z3

Item = TypeVar("Item")


class OutOfEffort(Exception):
    """The search reached its limit; no other tactic is tried."""


class Exhausted(Exception):
    """One job has used its share."""


@dataclass(frozen=True)
class Allowance:
    """What arithmetic may still begin on the goal at hand."""

    cases: int = 0  # splits, one inside the other
    induction: bool = False
    until: int = 0  # the effort at which it begins neither


class Budget:
    def __init__(self) -> None:
        self.effort, self.limit = 0, MAX_EFFORT
        self.wasted = 0  # the part of the effort that went into arithmetic that failed
        self.allowance = Allowance()
        self.cutoffs: dict[str, None] = {}  # what was left out to stay small, for the trace
        self.alarm: tuple[int, Callable[[], None]] | None = None  # at what effort to call what

    def spend(self, effort: int = 1) -> None:
        self.effort += effort
        check_time()
        if self.alarm and self.effort > self.alarm[0]:
            (_, ring), self.alarm = self.alarm, None
            ring()
        if self.effort > self.limit:
            raise OutOfEffort

    def cut_off(self, words: str) -> None:
        self.cutoffs[words] = None

    def within(self, limit: int, number: int, things: str) -> bool:
        """Whether a number keeps to a limit. If not, the trace says so."""
        if number > limit:
            self.cut_off(f"{things}, beyond {limit}")
        return number <= limit

    def first(self, limit: int, items: Sequence[Item], things: str) -> list[Item]:
        """The first of some items. If any are left out, the trace says so."""
        self.within(limit, len(items), things)
        return list(items[:limit])

    @contextmanager
    def allowing(self, **changes: Any) -> Iterator[None]:
        before, self.allowance = self.allowance, replace(self.allowance, **changes)
        try:
            yield
        finally:
            self.allowance = before


class Share:
    """The work that one search for a certificate may do. Its caller charges it to the budget."""

    def __init__(self, work: int, budget: Budget) -> None:
        self.left, self.used, self.budget = work, 0, budget

    def use(self, work: int) -> None:
        self.left, self.used = self.left - work, self.used + work
        if self.left < 0:
            self.budget.cut_off("the search for a certificate, at the end of its share of effort")
            raise Exhausted
