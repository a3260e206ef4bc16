"""A limit on work that counts steps, so that no result depends on the machine or its load."""

from typing import Any

from senproof.runtime.limits import check_time
from senproof.terms import Term


class Exhausted(Exception):
    """The work needs more steps than its budget has."""


class Undecided(Exhausted):
    """A value is beyond the exact arithmetic, whatever the budget."""


class Undefined(Undecided):
    """A value rests on x / 0 or on a mean life that diverges. `term` is that, under `scope`."""

    def __init__(self, term: Term, scope: tuple[Any, ...]) -> None:
        super().__init__("a divisor is 0" if term.op == "div" else "a mean life diverges")
        self.term, self.scope = term, scope


class Budget:
    """Steps that may still be taken. Those of a share also count against the whole."""

    def __init__(self, steps: int, whole: "Budget | None" = None) -> None:
        self.left, self.whole = steps, whole

    def spend(self, steps: int = 1) -> None:
        self.left -= steps
        if self.whole is not None:
            self.whole.spend(steps)
        else:
            check_time()
        if self.left < 0:
            raise Exhausted("the budget of steps is used up")
