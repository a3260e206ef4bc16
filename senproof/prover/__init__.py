"""The automatic prover. Nothing here is trusted: it searches, and the kernel checks each step.

`strategy` lists all that it tries, and is the place to start reading.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from senproof import kernel
from senproof.kernel import KernelError, Theorem
from senproof.language import Statement
from senproof.language.hints import with_lemmas
from senproof.prover.budget import OutOfEffort
from senproof.prover.context import Context
from senproof.prover.hints.stops import Failed, Unmet
from senproof.prover.rules import assume
from senproof.prover.search import Disproved, Doubt, Remark, Search
from senproof.prover.trace import Obligation, Stuck
from senproof.runtime.limits import OutOfTime
from senproof.terms import FALSE, Term, deep_recursion

__all__ = ["Obligation", "Proof", "Remark", "Unmet", "attempt", "find_conflict", "find_proof"]

Found = TypeVar("Found")


@dataclass(frozen=True)
class Proof:
    """The kernel's theorem, and the prover's outline of the argument for readers."""

    theorem: Theorem
    outline: tuple[Remark, ...] = ()


class Interrupted(OutOfTime):
    """The time ran out in a search. The argument is the obligation that it was working on."""


def attempt(
    facts: Sequence[Term],
    goal: Term,
    search: Callable[[Context], Found],
    doubt: Doubt | None = None,
) -> Found | Obligation:
    """Run a search from the facts, and turn each way of failing into an obligation."""
    from senproof.prover.strategy import STRATEGY  # a hundred modules, which only a search needs

    shared = Search(STRATEGY, facts, goal, doubt)
    with deep_recursion():
        try:
            return search(Context(shared, [assume(fact) for fact in facts]))
        except Stuck as stuck:
            return shared.blame(stuck)
        except (Disproved, Failed) as stop:
            obligation: Obligation = stop.args[0]
            return obligation
        except OutOfEffort:
            return shared.stopped("the search reached its limit of effort", goal)
        except OutOfTime:
            raise Interrupted(shared.stopped("the time ran out", goal)) from None
        except RecursionError:
            return Obligation("the statement is nested too deep", goal)
        except (KernelError, ValueError) as error:
            return Obligation(f"a step was refused ({error})", goal)


def find_proof(
    statement: Statement, doubt: Doubt | None = None, lemmas: Mapping[str, Theorem] | None = None
) -> Proof | Obligation:
    """A proof of exactly this statement, or the obligation at which the search stopped.

    A search that grows long asks `doubt` once whether the statement is false, and then stops.
    `lemmas` has the theorems of `using` by name. Without it, they become part of this proof.
    """
    from senproof.prover.hints.guide import Guide

    if lemmas is None:
        lemmas = theorems = dict[str, Theorem]()
        for lemma in with_lemmas(hint.lemma for hint in statement.using):
            found = find_proof(lemma, None, theorems)
            if isinstance(found, Obligation):
                return Unmet.of_lemma(lemma.name, "is not proved", lemma.claim)
            theorems[lemma.name] = found.theorem

    def search(context: Context) -> Proof:
        context.search.guide = (
            Guide(statement, lemmas, context.search) if statement.hinted else None
        )
        theorem = kernel.discharge(context.solve(statement.claim, "claim"), *statement.assume)
        return Proof(theorem, context.search.outline)

    return attempt(statement.assume, statement.claim, search, doubt)


def find_conflict(facts: Sequence[Term]) -> Theorem | None:
    """A theorem `false` whose context is a set of the facts from which none could be dropped."""
    from senproof.prover.tactics.logic import contradiction

    def refute(among: Sequence[Term]) -> Theorem | None:
        found = attempt(among, FALSE, contradiction)
        return found if isinstance(found, Theorem) else None

    conflict = refute(facts)
    for fact in facts:
        if conflict is not None and fact in conflict.context:
            rest = [other for other in facts if other in conflict.context and other is not fact]
            conflict = refute(rest) or conflict
    return conflict
