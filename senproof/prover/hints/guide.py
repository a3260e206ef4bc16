"""What the hints of one statement share, and their way to the rest of the prover.

Each goal gets a search of its own, so that one that is in vain costs the next no patience. All of
them are charged to the statement's budget.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count

from senproof import kernel
from senproof.kernel import KernelError, Theorem
from senproof.language import Statement
from senproof.prover.budget import MAX_EFFORT, OutOfEffort
from senproof.prover.context import Context
from senproof.prover.hints.premises import Lemma, Premises
from senproof.prover.hints.spelling import as_spelled
from senproof.prover.hints.stops import Failed, Unmet
from senproof.prover.search import Remark, Search
from senproof.prover.trace import Obligation, Stuck
from senproof.runtime.limits import OutOfTime
from senproof.terms import Sort, Term, var

# Limits of effort: for a try that is one of many, and for one that has a good chance.
BRIEF, LONG = 15_000, 150_000


@dataclass(frozen=True)
class Milestone(Remark):
    """A line of the outline that comes from a hint. `lemma` names the lemma that it uses."""

    lemma: str = ""


class Guide:
    def __init__(self, statement: Statement, lemmas: Mapping[str, Theorem], search: Search) -> None:
        self.statement, self.search, self.budget = statement, search, search.budget
        self.lemmas = tuple(
            Lemma(number, hint.lemma.name, lemmas[hint.lemma.name], hint.values)
            for number, hint in enumerate(statement.using)
        )
        chosen = [value for hint in statement.using for _, value in hint.values]
        # An instance may keep a lemma's own variable, so no new one may have its name.
        stated = (*statement.have, *chosen, *(hint.lemma.term for hint in statement.using))
        self.taken = search.taken | {variable.name for term in stated for variable in term.free}
        self.remarks: list[tuple[Theorem, Remark]] = []  # each with the theorem that it is about
        self.steps: list[Theorem] = []  # the entries of `have` that are proved
        self.applied: set[int] = set()  # the lemmas that have had an instance
        self.unapplied: dict[int, Unmet] = {}  # why one had none, at the last try
        self.conditions: dict[Term, list[Theorem]] = defaultdict(list)  # those that were proved
        self._answers: dict[tuple[object, ...], tuple[int, Theorem | Obligation]] = {}

    def fresh(self, stems: str, sort: Sort) -> Term:
        names = (f"{stem}{n or ''}" for n in count() for stem in stems)
        name = next(name for name in names if name not in self.taken)
        self.taken.add(name)
        return var(name, sort)

    @contextmanager
    def working_on(self, part: str) -> Iterator[None]:
        """If the time runs out here, the trace says where."""
        try:
            yield
        except OutOfTime:
            self.budget.cut_off(f"the search for {part}")
            raise

    def remark(self, words: str, formula: Term, theorem: Theorem, lemma: str = "") -> None:
        self.remarks.append((theorem, Milestone(words, formula, theorem, lemma)))

    def prove(
        self, claim: Term, premises: Premises, effort: int = MAX_EFFORT, level: str = "claim"
    ) -> Theorem:
        """The claim, by the other tactics alone. Raises Failed."""
        facts = premises.facts

        def automatically(goal: Term) -> Theorem:
            if goal in facts:
                return facts[goal]
            theorem = self.from_terms(goal, list(facts), effort, level, told=premises.main)
            derived = [f for c, f in facts.items() if c in theorem.context and f.rule != "assume"]
            if not derived:
                return theorem
            return kernel.cut(kernel.discharge(theorem, *[f.conclusion for f in derived]), *derived)

        return as_spelled(claim, automatically)

    def try_prove(
        self, claim: Term, premises: Premises, effort: int, level: str = "claim"
    ) -> Theorem | None:
        with suppress(Failed):
            return self.prove(claim, premises, effort, level)
        return None

    def from_terms(
        self, goal: Term, facts: list[Term], effort: int, level: str = "claim", told: bool = False
    ) -> Theorem:
        """The goal, with some of the facts as its context. Raises Failed."""
        key = level, goal, *facts
        if key not in self._answers or self._answers[key][0] < effort:
            search = Search(self.search.strategy, facts, goal, self.search.doubt)
            search.budget.limit = min(effort, self.budget.limit - self.budget.effort)
            found = self._run(search, goal, facts, level)
            self._answers[key] = effort if search.budget.effort > effort else MAX_EFFORT, found
            if told and isinstance(found, Theorem):
                self.remarks += [(found, remark) for remark in search.outline]
        found = self._answers[key][1]
        if isinstance(found, Obligation):
            raise Failed(found)
        return found

    def _run(
        self, search: Search, goal: Term, facts: list[Term], level: str
    ) -> Theorem | Obligation:
        try:
            return Context(search, [kernel.assume(fact) for fact in facts]).solve(goal, level)
        except Stuck as stuck:
            return search.blame(stuck)
        except OutOfEffort:
            return search.stopped("the search reached its limit of effort", goal)
        except OutOfTime:
            self.search.interrupted = search.interrupted
            raise
        except (KernelError, ValueError) as error:
            return Obligation(f"a step was refused ({error})", goal)
        finally:
            self.budget.effort += search.budget.effort
            if search.doubt is None and search.budget.alarm is None:  # it is asked only once
                self.search.doubt = None
