"""Evaluate a top event in many cases at once, with a bit for each case."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from senproof.replay.certificates.dynamic.logic import FALSE, TRUE, least_solution
from senproof.replay.certificates.dynamic.parts import Equations
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_EVENTS = 18  # of an entry whose subsets must all be tried
MAX_CASES = 1_000_000
MAX_BITS = 2**33  # the cases, times the size of the equations


class Cases:
    """A case says which of the things without an equation have failed. They are numbered from 0.

    As an algebra, a function has bit 0 set, and bit j + 1 unless it holds in case j. So TRUE is
    1, FALSE is −1, and −f is the complement of f.
    """

    def __init__(self, equations: Equations, work: Work) -> None:
        self._equations, self._work = equations, work
        self._size = sum(1 + len(node.inputs) for node in equations.values())
        self._monotone = all(node.kind != "not" for node in equations.values())
        self._failed: dict[int, int] = defaultdict(int)  # the cases in which each thing has
        self._count = 0

    def add(self, cases: Iterable[Sequence[int]]) -> slice:
        start = self._count
        for failed in cases:
            case = self._make_room(1, len(failed))
            for thing in failed:
                self._failed[thing] |= 1 << case
        return slice(start, self._count)

    def add_shorter(self, things: Sequence[int]) -> slice:
        """Enough proper subsets: if the top event holds in none of these, it does in none."""
        if not self._monotone:
            require_short(things)
            return self.add(some for k in range(len(things)) for some in combinations(things, k))
        start = self._make_room(len(things), len(things))
        each = (1 << self._count) - (1 << start)
        for case, thing in enumerate(things, start):
            self._failed[thing] |= each ^ 1 << case
        return slice(start, self._count)

    def _make_room(self, cases: int, things: int) -> int:
        self._count += cases
        bits = self._count * (self._size + len(self._failed) + things)
        require(self._count <= MAX_CASES and bits <= MAX_BITS, "there are too many cases to try")
        self._spend(2 + things)
        return self._count - cases

    def _spend(self, operations: int) -> None:
        self._work.spend(operations * (1 + self._count // 10_000))

    def holds(
        self, top: int, constant: Callable[[int], bool | None] = lambda _: None
    ) -> list[bool]:
        """Whether the top event holds, in each case."""

        def given(thing: int) -> int:
            value = constant(thing)
            return ~(self._failed[thing] << 1) if value is None else TRUE if value else FALSE

        holding = ~least_solution(self._equations, top, self, given) >> 1
        digits = bin(holding & (1 << self._count) - 1 | 1 << self._count)[3:]
        return [digit == "1" for digit in reversed(digits)]

    def vote(self, threshold: int, operands: Sequence[int]) -> int:
        spare = len(operands) - threshold  # how many of them need not hold
        if spare < 0:
            return FALSE
        self._spend(1 + len(operands) * min(threshold, spare + 1))
        reached = [TRUE] + [FALSE] * threshold  # reached[k]: k or more of the operands so far hold
        for seen, f in enumerate(operands, 1):
            for k in range(min(seen, threshold), max(0, seen - spare - 1), -1):
                reached[k] &= f | reached[k - 1]
        return reached[threshold]


def require_short(entry: Sequence[object]) -> None:
    reason = f"it has more than {MAX_EVENTS} events, and all their subsets would have to be tried"
    require(len(entry) <= MAX_EVENTS, reason)
