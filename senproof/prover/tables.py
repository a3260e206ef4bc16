"""The shape of an entry in each of the three tables. `strategy` fills them.

An entry reaches the rest of the prover only through the context that it is given.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Generic, TypeVar

from senproof.kernel import Theorem
from senproof.terms import Term

if TYPE_CHECKING:
    from senproof.prover.arithmetic.problem import Problem
    from senproof.prover.context import Context
    from senproof.prover.conversions import Form
    from senproof.prover.facts.gates import Gates

    Rewrite = Callable[[Term, Context, Form], Theorem | None]

Subject = TypeVar("Subject")


@dataclass(frozen=True)
class Tactic:
    """`run` returns a theorem, or None for "not mine", or raises Stuck with its reason.

    It proves its subgoals by `context.solve`.
    """

    name: str
    run: Callable[[Term, Context], Theorem | None]
    on: tuple[str, ...] = ()  # the heads of the goals that it takes; if empty, all
    final: bool = False  # if it gives up, no later tactic could do better


def head(goal: Term) -> str:
    """The operator of a goal. A comparison also has its sort, as in "le real"."""
    return f"{goal.op} {goal.args[0].sort.value}" if goal.op in ("eq", "le") else goal.op


@dataclass(frozen=True)
class Finish:
    """A rewrite whose result is in normal form. After any other, rewriting goes on."""

    rewrite: Rewrite


def by_head(*rows: tuple[str | Collection[str], *tuple[Rewrite | Finish, ...]]) -> Rewrites:
    """Each row has operators, then their rewrites. "*" stands for all other operators."""
    return {op: rest for ops, *rest in rows for op in ([ops] if isinstance(ops, str) else ops)}


@dataclass(frozen=True)
class Facts(Generic[Subject]):
    """`source` is asked if the goal has one of the operators, or always if none is listed."""

    on: Sequence[str]
    source: Callable[[Subject], Iterable[Theorem | None]]
    stated: bool = False  # whether their atoms deserve facts before they are simplified


Rewrites = Mapping[str, Sequence["Rewrite | Finish"]]


@dataclass(frozen=True)
class Strategy:
    tactics: Mapping[str, Sequence[Tactic]]  # by level
    rewrites: Mapping[str, Rewrites]  # by normal form
    gate_facts: Sequence[Facts[Gates]]
    number_facts: Mapping[str, Sequence[Facts[Problem]]]  # by round
    quick_rounds: Sequence[str]  # those that a side condition gets
    index_facts: Callable[[tuple[Term, ...], Context], list[Theorem]]  # for nonlinear indices
