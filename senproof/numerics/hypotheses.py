"""Check a statement's hypotheses on an instance. Each one holds, fails, or stays an assumption."""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from senproof.errors import InputError
from senproof.language import Statement
from senproof.laws.parameters import Floats, exact, floats
from senproof.numerics.bindings import UnboundError
from senproof.numerics.compiler import compile_formula
from senproof.numerics.formula import values
from senproof.numerics.lifetimes import Lifetimes, Source
from senproof.numerics.plan import Step
from senproof.numerics.scope import NeedsTimeError, Scope, UndecidedError
from senproof.terms import LIFE, REAL, Term, apply, nat, subterms
from senproof.terms.laws import always_body
from senproof.terms.printing import text

_PROBES = np.geomspace(1e-12, 1e15, 28)
_CLOSE = 1e-9


class _ClashError(Exception):
    """Why a hypothesis is false on the instance."""


class _ImproperError(_ClashError):
    """A lifetime that must be proper has a law that is not."""


@dataclass
class Hypotheses:
    """The numbers of the hypotheses, from 1, by what became of them.

    `improper` ones fail only because a law reaches +∞ or below 0. `timed` ones are among the
    `checked`, and are checked anew at each instant.
    """

    statement: Statement
    scope: Scope
    lifetimes: Lifetimes
    checked: list[int] = field(default_factory=list)
    assumed: list[int] = field(default_factory=list)
    improper: dict[int, InputError] = field(default_factory=dict)
    timed: list[int] = field(default_factory=list)
    _comparisons: list[tuple[int, str, Step, Step]] = field(default_factory=list)

    def __post_init__(self) -> None:
        for number in range(1, len(self.statement.assume) + 1):
            try:
                holds = self._check(self.scope, number)
            except NeedsTimeError:
                self.timed.append(number)
                holds = self._decidable(number)
            except _ImproperError as clash:
                self.improper[number] = self._failure(number, str(clash))
                continue
            except _ClashError as clash:
                raise self._failure(number, str(clash)) from None
            (self.checked if holds else self.assumed).append(number)

    def check_at(self, time: Floats) -> None:
        """Check what depends on the instant."""
        for number in self.timed:
            for now in time:
                try:
                    self._check(self.scope.at(exact(now)), number)
                except _ClashError as clash:
                    raise self._failure(number, f"{clash}, at time {now:g}") from None
        for number, op, *sides in self._comparisons:
            a, b = (values(side, time).value for side in sides)
            wrong = ~np.isclose(a, b, rtol=_CLOSE, atol=0) & ((a > b) | (op == "eq"))
            for n in np.flatnonzero(wrong):
                reason = f"at time {time[n]:g} its sides are {a[n]:.12g} and {b[n]:.12g}"
                raise self._failure(number, reason)

    def _decidable(self, number: int) -> bool:
        parts = subterms(self.statement.assume[number - 1])
        return not any(part.sort is LIFE or part.op == "forall_real" for part in parts)

    def _failure(self, number: int, reason: str) -> InputError:
        fact = text(self.statement.assume[number - 1], self.statement.names)
        return InputError(
            f"hypothesis H{number} of {self.statement.name} fails: {reason}. It is {fact:.400}"
        )

    def _check(self, scope: Scope, number: int) -> bool:
        """True if the hypothesis holds, False if it cannot be checked; raises if it fails."""

        def check(scope: Scope, fact: Term) -> bool:
            args = fact.args
            try:
                match fact.op:
                    case "and":
                        return False not in [check(scope, arg) for arg in args]
                    case "forall":
                        return False not in [found for _, found in scope.each(fact, check)]
                    case "where":
                        return check(scope, scope.branch(fact))
                    case "implies":
                        return not scope.holds(args[0]) or check(scope, args[1])
                    case "le" if (
                        args[1] is scope.time and args[0].op == "num" and args[0].data <= 0
                    ):
                        return True  # a curve takes no negative time
                    case "independent" | "independent_lifetimes" | "distinct":
                        return False
                    case "forall_real":  # assumed, but watched at the instants of the curve
                        if scope.time is not None:
                            body = always_body(fact)
                            check(scope, apply(args[0] if body is None else body, scope.time))
                        return False
                    case "proper":
                        return self._proper(scope, args[0])
                    case "eq" | "le" if args[0].sort is LIFE:
                        self._compare_laws(scope, fact)
                        return False
                if not scope.holds(fact):
                    raise _ClashError(_reason(scope, fact))
            except UndecidedError:
                if fact.op in ("eq", "le") and args[0].sort is REAL and scope.now is None:
                    self._watch(scope, fact, number)
                return False
            return True

        return check(scope, self.statement.assume[number - 1])

    def _source(self, scope: Scope, lifetime: Term) -> Source:
        try:
            return self.lifetimes.source(scope, lifetime)
        except UnboundError as error:  # the formula does not need this lifetime, or it says so
            raise UndecidedError(str(error)) from None

    def _proper(self, scope: Scope, lifetime: Term) -> bool:
        proper = self._source(scope, lifetime).proper
        if proper is False:
            raise _ImproperError("a law gives a lifetime that can be infinite or negative")
        return bool(proper)

    def _compare_laws(self, scope: Scope, fact: Term) -> None:
        """Laws cannot show that a relation holds at every outcome, but they can rule it out."""
        sides = [
            scope.real(side.args[0]) if side.op == "at" else self._source(scope, side)
            for side in fact.args
        ]
        laws = [side for side in sides if isinstance(side, Source)]
        if len(laws) == 2 and laws[0].law is laws[1].law:
            return
        if any(side.switches is not None for side in laws):
            scope.only()
        marks = [float(side) for side in sides if not isinstance(side, Source)]
        probes = np.concatenate([_PROBES, marks, np.nextafter(marks, -np.inf)])
        a, b = (
            side.law.tails(probes).unreliability
            if isinstance(side, Source)
            else floats(probes >= float(side))
            for side in sides
        )
        if ((b - a if fact.op == "le" else np.abs(b - a)) > _CLOSE).any():
            raise _ClashError("the laws of its two sides rule it out" + _place(scope, fact))

    def _watch(self, scope: Scope, fact: Term, number: int) -> None:
        """A relation between probabilities stays assumed, but a plain contradiction is an error."""
        try:
            a, b = (compile_formula(side, scope, self.lifetimes) for side in fact.args)
        except (UndecidedError, UnboundError):
            return
        if a.rows or b.rows:
            scope.only()
        self._comparisons.append((number, fact.op, a, b))


def _place(scope: Scope, fact: Term) -> str:
    return f" for the index {scope.run[0]}" if fact.loose else ""


def _reason(scope: Scope, fact: Term) -> str:
    """Name the clash, for the first index of the scope's run."""
    if fact.loose:
        first = range(int(scope.run[0]), int(scope.run[0]) + 1)
        scope = Scope(scope.bindings, scope.time, scope.now, first, scope.outer, scope.root)

    def name(term: Term) -> str:
        for index in (int(scope.run[0]), *scope.outer) if term.loose else ():
            term = apply(term, nat(index))
        while term.op == "where":
            term = scope.branch(term)
        return f"{text(term):.120}"

    match fact.op:
        case "nonempty":
            return f"{name(fact.args[0])} is empty"
        case "subset":
            stray = (scope.set(fact.args[0]) - scope.set(fact.args[1])).least
            return f"the index {stray} is in {name(fact.args[0])} but not in {name(fact.args[1])}"
        case "disjoint":
            for a, b in combinations(fact.args, 2):
                if shared := scope.set(a) & scope.set(b):
                    return f"{name(a)} and {name(b)} share the index {shared.least}"
        case "pairwise_disjoint" if clash := scope.overlap(fact):
            a, b = (apply(fact.args[1], nat(member)) for member in clash[:2])
            return f"{name(a)} and {name(b)} share the index {clash[2]}"
    return f"{name(fact)} is false"
