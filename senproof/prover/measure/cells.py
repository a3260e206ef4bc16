"""The cells of the Venn diagram of some events, and each event's probability as a sum of cells.

z3 finds which cells can hold an outcome. The others are left out, and the kernel checks that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any, TypeVar

from senproof import kernel
from senproof.kernel import KernelError, Theorem
from senproof.kernel.smtlib import Script
from senproof.prover.budget import QUERY_EFFORT, Budget, Exhausted
from senproof.prover.context import Context
from senproof.prover.conversions import normal
from senproof.prover.equations import chain, result, right, then, with_args
from senproof.prover.facts.gates import about, informed
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.lemmas.event_lemmas import prob_alternatives, prob_impossible
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq
from senproof.prover.rules import matched
from senproof.prover.tactics.pointwise import equal_normal_events
from senproof.runtime.z3_calls import NoAnswer, new_solver, with_z3
from senproof.terms import CERTAIN, IMPOSSIBLE, ZERO, Term, make

MAX_CELLS = 128
_RLIMIT, _SECONDS = 60_000, 10.0

Found = TypeVar("Found")
Literals = Sequence[tuple[int, bool]]  # positions of events, and whether each occurs


def explore(
    events: Sequence[Term],
    context: Context,
    job: Callable[[Callable[[Literals], bool]], Found],
    *,
    thorough: bool = True,
) -> Found | None:
    """Run a job that asks whether some of the normal events can occur, or not, together."""
    context.budget.spend(4 * QUERY_EFFORT)
    facts = informed(events, context).relevant(about(events), everything=True)
    script = Script()
    try:
        assertions = [script.proposition(fact.conclusion) for fact in facts]
        assertions += [f"(= occurs{n} {script.term(event)})" for n, event in enumerate(events)]
    except KernelError:
        return None
    script.always("true")
    constants = ["w Outcome", *(f"occurs{n} Bool" for n in range(len(events)))]
    script.declarations |= dict.fromkeys(f"(declare-const {each})" for each in constants)

    answers: list[Any] = []

    def run(z3_context: Any) -> Found:
        import z3

        solver = new_solver(z3_context, _RLIMIT // (1 if thorough else 6))
        solver.set("mbqi", thorough, "mbqi.max_iterations", 2)
        solver.from_string(script.text(assertions))
        names = [z3.Bool(f"occurs{n}", z3_context) for n in range(len(events))]
        signed = [(z3.Not(name), name) for name in names]

        def possible(case: Literals) -> bool:
            answers.append(solver.check([signed[n][value] for n, value in case]))
            return bool(answers[-1] != z3.unsat)

        return job(possible)

    try:
        return with_z3(run, _SECONDS)
    except NoAnswer:
        return None
    finally:  # a question that z3 gives up on has used all of its allowance
        given_up = sum(str(answer) == "unknown" for answer in answers)
        context.budget.effort += given_up * (QUERY_EFFORT if thorough else QUERY_EFFORT // 6)


@dataclass(frozen=True)
class Fork:
    """The outcomes so far, split by one more event. A cell is a tuple: which events occur in it."""

    position: int
    inside: Fork | tuple[bool, ...]
    outside: Fork | tuple[bool, ...]


Tree = Fork | tuple[bool, ...]


def _grow(size: int, budget: Budget, possible: Callable[[Literals], bool]) -> Tree | None:
    with suppress(Exhausted):
        return _below((), size, count(2), budget, possible)
    return None


def _below(
    values: tuple[bool, ...],
    size: int,
    cells: Iterator[int],
    budget: Budget,
    possible: Callable[[Literals], bool],
) -> Tree:
    """A recursive closure here would keep `possible`, and z3's 17 MB, until a collection."""
    if len(values) == size:
        return values
    below = partial(_below, size=size, cells=cells, budget=budget, possible=possible)
    cases = [(*values, value) for value in (True, False)]
    for case, other in (cases, cases[::-1]):
        if not possible(list(enumerate(case))):
            return below(other)
    if not budget.within(MAX_CELLS, next(cells), "cells in a Venn diagram"):
        raise Exhausted
    return Fork(len(values), below(cases[0]), below(cases[1]))


def _leaves(tree: Tree) -> Iterator[tuple[bool, ...]]:
    if isinstance(tree, Fork):
        yield from _leaves(tree.inside)
        yield from _leaves(tree.outside)
    else:
        yield tree


@dataclass(frozen=True)
class Venn:
    """`events` are as given, `normals` their normal forms, and the first is the certain event."""

    events: tuple[Term, ...]
    normals: tuple[Term, ...]
    tree: Tree
    context: Context

    @staticmethod
    def of(events: Sequence[Term], context: Context) -> Venn | None:
        listed = tuple(dict.fromkeys([CERTAIN, *events]))
        normals = tuple(result(event, normal(event, context)) for event in listed)
        grow = partial(_grow, len(normals), context.budget)
        tree = context.remember(normals, lambda: explore(normals, context, grow))
        return None if tree is None else Venn(listed, normals, tree, context)

    @property
    def rows(self) -> list[tuple[bool, ...]]:
        return list(_leaves(self.tree))

    def cells(self, tree: Tree | None = None, region: Term = CERTAIN) -> Iterator[Term]:
        """The cells as events, in the order of `rows`."""
        tree = self.tree if tree is None else tree
        if not isinstance(tree, Fork):
            yield region
            return
        pivot = self.normals[tree.position]
        for branch, case in ((tree.inside, pivot), (tree.outside, opposite(pivot))):
            yield from self.cells(branch, case if tree is self.tree else region & case)

    def sums(self) -> list[Term]:
        """For each event, the claim that `proof` gives, but for brackets and zeros."""
        weights = [(row, prob(cell)) for row, cell in zip(self.rows, self.cells(), strict=True)]
        return [
            eq(prob(event), make("add", ZERO, ZERO, *[cell for row, cell in weights if row[n]]))
            for n, event in enumerate(self.events)
        ]

    def proof(self, position: int) -> Theorem:
        """P(event) = the sum of the probabilities of its cells."""
        event, formula = self.events[position], self._formula(self.tree, position)
        same = normal(event, self.context)
        if formula is not self.normals[position]:
            same = chain(same, equal_normal_events(self.normals[position], formula, self.context))
        step = kernel.congruence(prob(event), prob(formula), *filter(None, [same]))
        if formula.op == "union":
            return then(step, _summed(matched(prob_alternatives(), prob(formula))))
        return then(step, prob_impossible() if formula is IMPOSSIBLE else None)

    def _formula(self, tree: Tree, position: int) -> Term:
        if not isinstance(tree, Fork):
            return CERTAIN if tree[position] else IMPOSSIBLE
        high, low = (self._formula(branch, position) for branch in (tree.inside, tree.outside))
        if high is IMPOSSIBLE and low is IMPOSSIBLE:
            return IMPOSSIBLE
        return laws.in_cases(self.normals[tree.position], high, low)


def _summed(step: Theorem) -> Theorem:
    """Go on with each term P(region ∩ formula) on the right, down to the cells."""
    parts = []
    for probability in right(step).args:
        kind = probability.args[0].args[1].op
        part = matched(laws.prob_within(kind), probability)
        parts.append(_summed(part) if kind == "union" else part)
    return then(step, with_args(right(step), parts))
