"""A proved theorem, bound to concrete sets and laws, and the numbers that it gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from senproof.errors import InputError
from senproof.language import Statement
from senproof.laws import Tails, summaries
from senproof.laws.parameters import Floats, Parameter, exact, instants, quietly
from senproof.numerics import formula
from senproof.numerics.basis import Basis, describe
from senproof.numerics.bindings import bind
from senproof.numerics.claims import Claim, read_claim, variables_of
from senproof.numerics.compiler import compile_formula
from senproof.numerics.hypotheses import Hypotheses
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.plan import Step, steps
from senproof.numerics.scope import Scope
from senproof.terms import deep_recursion

if TYPE_CHECKING:
    from senproof.result import Result


@dataclass(frozen=True, eq=False)
class Curve:
    """Reliability and unreliability at each instant of `time`."""

    time: Floats
    reliability: Floats
    unreliability: Floats
    _instance: Instance = field(repr=False)
    _values: formula.Values = field(repr=False)

    @cached_property
    def basis(self) -> Basis:
        """What is proved, what is assumed and what is computed."""
        source = self._instance
        return describe(source._hypotheses, source._plan, self._values, source.result.assumed)


@dataclass(frozen=True)
class Interval:
    """Decimals (low, high) between which each tail is guaranteed to lie."""

    reliability: formula.Bounds
    unreliability: formula.Bounds


@dataclass(frozen=True, eq=False)
class Instance:
    """Made by `instantiate`. `result` is the proved result whose right-hand side it evaluates."""

    result: Result = field(repr=False)
    _claim: Claim = field(repr=False)
    _hypotheses: Hypotheses = field(repr=False)
    _plan: Step = field(repr=False)

    def __repr__(self) -> str:
        return f"<an instance of {self.result.statement.name}>"

    def curve(self, times: Parameter) -> Curve:
        """Both tails at one instant or several."""
        time = instants(times)
        found = self._values(time)
        return Curve(time, *self._claim.as_tails(found.value, found.complement), self, found)

    def probability(self, times: Parameter = 0) -> tuple[Floats, Floats]:
        """The theorem's left-hand side and its complement, even if it is neither of the tails."""
        found = self._values(instants(times))
        return found.value, found.complement

    @quietly
    def interval(self, time: Parameter, digits: int) -> Interval:
        """Guaranteed bounds with `digits` significant digits, for laws with a closed form.

        A float is read as the decimal that it prints as, so 1e-5 is exactly 1/100000.
        """
        if np.ndim(time):
            raise InputError("an interval is for one instant at a time")
        with deep_recursion():
            self._hypotheses.check_at(instants(time))
        return Interval(*self._claim.as_tails(*formula.bounds(self._plan, exact(time), digits)))

    def mean_time_to_failure(self) -> float:
        """The integral of reliability over all time; inf if the system may never fail."""
        if self._claim.mean:
            return float(self.probability()[0][0])
        sources = [step.data.source for step in steps(self._plan) if step.op == "atom"]
        return summaries.mean_time(self._tails, (law for one in sources for law in one.blocks()))

    def time_to(self, reliability: Parameter) -> float:
        """The first instant at which reliability is down to this value; inf if it never is."""
        return summaries.time_to(self._tails, reliability)

    def _tails(self, time: Floats) -> Tails:
        found = self._values(time)
        return Tails(*self._claim.as_tails(found.value, found.complement))

    @quietly
    def _values(self, time: Floats) -> formula.Values:
        with deep_recursion():
            self._hypotheses.check_at(time)
        return formula.values(self._plan, time)


@quietly
def instantiate(
    result: Result, values: Mapping[Any, Any] | None = None, /, **named: Any
) -> Instance:
    """Bind the variables of a proved closed form, check its hypotheses, and compile it.

    A key of `values` is a variable or its name; a name can also be a keyword. An index set takes a
    range, list or set, and a lifetime takes a law. A family takes one law for all, or a list, dict
    or function. The three lifetimes of a spare gate, as a tuple, take the gate's law.
    """
    statement = _proved_statement(result)
    if values is not None and not isinstance(values, Mapping):
        raise InputError(f"the values must be a dict from variables, not {values!r:.60}")
    if twice := named.keys() & {key for key in values or () if isinstance(key, str)}:
        raise InputError(f"{min(twice)} is given a value twice")
    bindings = bind(variables_of(statement), {**(values or {}), **named})
    claim = read_claim(statement, frozenset(bindings.reals))
    scope, lifetimes = Scope(bindings, claim.time), Lifetimes()
    with deep_recursion():
        for hypothesis in statement.assume:
            lifetimes.define(hypothesis)
        hypotheses = Hypotheses(statement, scope, lifetimes)
        if hypotheses.improper:
            # A fixed probability or a rate of 0 is not `proper`, and few proofs need it to be.
            result = _without(statement, tuple(hypotheses.improper))
            if result.verdict != "proved":
                raise next(iter(hypotheses.improper.values()))
            hypotheses = Hypotheses(_proved_statement(result), scope, lifetimes)
        return Instance(result, claim, hypotheses, compile_formula(claim.formula, scope, lifetimes))


def _proved_statement(result: Result) -> Statement:
    from senproof.result import Result

    if not isinstance(result, Result):
        raise InputError(
            f"only a proved result is evaluated: pass what `prove` or `derive` returns, not a "
            f"{type(result).__name__}"
        )
    # A Result cannot be built with this verdict unless it holds the kernel's theorem.
    if result.verdict != "proved":
        raise InputError(f"{result.statement.name} is not proved: its verdict is {result.verdict}")
    return result.statement


@lru_cache(maxsize=32)
def _without(statement: Statement, dropped: tuple[int, ...]) -> Result:
    from senproof.api import prove

    kept = [fact for number, fact in enumerate(statement.assume, 1) if number not in dropped]
    name = f"{statement.name}-without-" + "-".join(f"H{number}" for number in dropped)
    weaker = statement.assuming(kept, name, statement.title)
    result = in_time(prove(weaker, witness=False))
    if result.verdict == "unknown" and weaker.hinted:  # a hint may need what the claim does not
        return in_time(prove(weaker.without_hints(), witness=False))
    return result


def in_time(result: Result) -> Result:
    """The result, unless the clock cut it short: a cache must not remember that."""
    if result.timed_out:
        raise InputError(f"the proof of {result.statement.name} ran out of time; try again")
    return result
