"""What is known at one point of a proof, and the side conditions that follow from it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import count
from typing import Any

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.search import needed
from senproof.prover.tactics import Equation
from senproof.runtime.limits import check_time
from senproof.terms import (
    EVENT,
    INDEX,
    LIFE,
    PROP,
    REAL,
    TRUE,
    Sort,
    Term,
    abstract,
    make,
    subterms,
    var,
)

# Effort is counted, so that a verdict does not depend on the machine.
MAX_EFFORT = 2_000_000
QUERY_EFFORT = 400
DOUBT_EFFORT = 15_000


@dataclass(frozen=True)
class Obligation:
    """Where a proof stopped: a goal that did not follow from the facts."""

    reason: str
    goal: Term
    facts: tuple[Term, ...] = ()

    def __str__(self) -> str:
        shown = repr(self.goal)
        return f"{self.reason}: {shown if len(shown) <= 2000 else shown[:2000] + '…'}"


class Stuck(Exception):
    """An obligation was not met. Another route may still succeed."""

    def __init__(self, obligation: Obligation) -> None:
        super().__init__(obligation.reason)
        self.obligation = obligation


class Disproved(Exception):
    """The caller has a counterexample. The argument is the obligation that led to it."""


class OutOfEffort(Exception):
    """The search reached its limit; no other route is tried."""


@dataclass(frozen=True)
class Remark:
    """One line of a proof's outline: words, the formula they lead to (or TRUE), and its step."""

    words: str
    formula: Term
    theorem: Theorem | None = None


@dataclass
class Attempt:
    """What all parts of one proof search share."""

    taken: set[str]
    outline: list[Remark] = field(default_factory=list)
    setbacks: list[Obligation] = field(default_factory=list)
    expanding: list[Term] = field(default_factory=list)
    effort: int = 0
    wasted: int = 0  # the part of the effort that went into arithmetic that failed

    doubt: Callable[[Obligation], bool] | None = None  # whether the statement is known to be false
    suspicion: tuple[int, Obligation] | None = None  # when to ask that, and on what grounds

    def suspect(self, obligation: Obligation) -> None:
        """The direct way has failed. If the others take long, `doubt` is asked once."""
        self.suspicion = self.suspicion or (self.effort + DOUBT_EFFORT, obligation)

    def spend(self, effort: int = 1) -> None:
        self.effort += effort
        check_time()
        if self.doubt and self.suspicion and self.effort > self.suspicion[0]:
            doubt, self.doubt = self.doubt, None
            if doubt(self.suspicion[1]):
                raise Disproved(self.suspicion[1])
        if self.effort > MAX_EFFORT:
            raise OutOfEffort

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """Keep what is proved here out of the outline."""
        mark = len(self.outline)
        try:
            yield
        finally:
            del self.outline[mark:]

    def maybe(self, route: Callable[[], Theorem | None]) -> Theorem | None:
        """Try a route, whose remarks stay only if it succeeds."""
        found, mark = None, len(self.outline)
        with self.aside():
            found, remarks = route(), self.outline[mark:]
        if found is not None:
            self.outline += remarks
        return found

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Try something that leaves no mark on the outline, and may be Stuck."""
        marks = len(self.outline), len(self.setbacks)
        try:
            yield
        except Stuck:
            pass
        finally:
            del self.outline[marks[0] :], self.setbacks[marks[1] :]


class Context:
    """The hypotheses, and the memberships and case conditions assumed on the way down."""

    def __init__(self, attempt: Attempt, facts: Sequence[Theorem], scope: Sequence[Term] = ()):
        self.attempt = attempt
        self.facts = {fact.conclusion: fact for fact in facts}
        self.scope = tuple(scope)  # the index variables of the binders that were entered
        self.reduced: dict[tuple[str, Term], Equation] = {}
        self.proved: dict[Term, Theorem] = dict(self.facts)
        self.parent: Context | None = None
        self.explored: dict[tuple[Term, ...], Any] = {}  # Venn diagrams, by their events
        self._children: dict[Term, Context] = {}
        self._grounds: dict[tuple[Term, bool], list[Theorem] | None] = {}

    @property
    def has_independence(self) -> bool:
        return any("independent" in topics(fact) for fact in self.facts)

    def fresh(self, stems: str, sort: Sort) -> Term:
        taken = self.attempt.taken | {index.data.name for index in self.scope}
        names = (f"{stem}{n or ''}" for n in count() for stem in stems)
        return var(next(name for name in names if name not in taken), sort)

    def assuming(self, fact: Term, *index: Term) -> Context:
        if fact not in self._children:
            facts = [*self.facts.values(), kernel.assume(fact)]
            self._children[fact] = Context(self.attempt, facts, (*self.scope, *index))
            self._children[fact].parent = self
        return self._children[fact]

    def knowing(self, derived: Sequence[Theorem]) -> Context:
        """The context with more facts, which were proved in it."""
        if not derived:
            return self
        key = make("and", TRUE, *[fact.conclusion for fact in derived])
        if key not in self._children:
            facts = [*self.facts.values(), *derived]
            self._children[key] = Context(self.attempt, facts, self.scope)
            self._children[key].parent = self
        return self._children[key]

    def around(self, event: Term) -> Context:
        """The widest context that knows as much about the event, so that work on it is shared.

        It lacks only facts about probabilities, and members of sets that the event does not name.
        """
        parent = self.parent
        if parent is None:
            return self
        entered = {index.data for index in self.scope[len(parent.scope) :]}
        added = [fact for fact in self.facts if fact not in parent.facts]
        if entered:
            return parent.around(event) if entered.isdisjoint(event.free) else self
        return parent.around(event) if all("probability" in topics(f) for f in added) else self

    def inside(self, over: Term) -> tuple[Term, Context]:
        """An arbitrary member of a set, and the context in which it is one."""
        index = self.fresh("kmn", INDEX)
        return index, self.assuming(make("member", index, over), index)

    def remark(self, words: str, formula: Term, theorem: Theorem | None = None) -> None:
        self.attempt.outline.append(Remark(words, self.generalised(formula), theorem))

    def generalised(self, formula: Term) -> Term:
        """A proposition about the indices in scope, said of all members of their sets."""
        for index in reversed(self.scope) if formula.sort is PROP else ():
            over = next(f.args[1] for f in self.facts if f.op == "member" and f.args[0] is index)
            if index.data in formula.free:
                formula = make("forall", over, abstract(formula, index))
        return formula

    def stuck(self, reason: str, goal: Term) -> Stuck:
        return Stuck(Obligation(reason, goal, tuple(f.conclusion for f in self.relevant(goal))))

    def grounds(self, goal: Term, *, thorough: bool = False) -> list[Theorem] | None:
        """A few facts from which z3 gets the goal, or None."""
        if goal in self.facts:
            return [self.facts[goal]]
        if is_nonlinear(goal):
            return None
        if (goal, thorough) not in self._grounds:
            self.attempt.spend(QUERY_EFFORT)
            facts = self.relevant(goal, everything=thorough)
            facts = [fact for fact in facts if not is_nonlinear(fact.conclusion)]
            core = needed([fact.conclusion for fact in facts], goal, thorough=thorough)
            self._grounds[goal, thorough] = None if core is None else [facts[n] for n in core]
        return self._grounds[goal, thorough]

    def firm_grounds(self, goal: Term, reason: str) -> list[Theorem]:
        """As `grounds`, trying harder, for a goal without which the proof stops."""
        for thorough in (False, True):
            if (facts := self.grounds(goal, thorough=thorough)) is not None:
                return facts
        parts = goal.args if goal.op == "and" else ()
        raise self.stuck(reason, next((p for p in parts if self.grounds(p) is None), goal))

    def show(self, goal: Term, reason: str) -> Theorem:
        if goal not in self.proved:
            self.proved[goal] = kernel.smt(goal, *self.firm_grounds(goal, reason))
        return self.proved[goal]

    def try_show(self, goal: Term) -> Theorem | None:
        if goal not in self.proved and (facts := self.grounds(goal)) is not None:
            self.proved[goal] = kernel.smt(goal, *facts)
        return self.proved.get(goal)

    def instances(self, op: str, indices: Iterable[Term] = ()) -> Iterator[Theorem]:
        """The facts with this operator, also those that hold for all members of a set."""
        candidates = list(dict.fromkeys([*indices, *reversed(self.scope)]))
        for fact in self.facts.values():
            yield from self._instances(fact, op, candidates)

    def _instances(self, fact: Theorem, op: str, indices: list[Term]) -> Iterator[Theorem]:
        claim = fact.conclusion
        if claim.op == op:
            yield fact
        elif claim.op == "and" and any(part.op == op for part in bodies(claim)):
            for part in claim.args:
                yield from self._instances(kernel.smt(part, fact), op, indices)
        elif claim.op == "forall" and any(part.op == op for part in bodies(claim)):
            for index in indices:
                if inside := self.try_show(make("member", index, claim.args[0])):
                    yield from self._instances(kernel.specialise(fact, inside), op, indices)

    def relevant(self, goal: Term, *, everything: bool = False) -> list[Theorem]:
        """The facts that keep to the goal's topics, and are linked to its variables."""
        allowed = topics(goal) | ({"nonempty"} if everything or "life" in topics(goal) else set())
        waiting = [
            part
            for fact in self.facts
            for part in ([fact] if topics(fact) <= allowed else conjuncts(fact))
            if topics(part) <= allowed
        ]
        linked, chosen = set(goal.free), {fact for fact in waiting if not fact.free}
        while fresh := [f for f in waiting if f not in chosen and not linked.isdisjoint(f.free)]:
            chosen.update(fresh)
            linked.update(*(fact.free for fact in fresh))
        return [self.facts.get(f) or self._conjunct(f) for f in waiting if f in chosen]

    def _conjunct(self, part: Term) -> Theorem:
        if part not in self.proved:
            whole = next(fact for fact in self.facts if part in conjuncts(fact))
            self.proved[part] = kernel.smt(part, self.facts[whole])
        return self.proved[part]


@lru_cache(maxsize=4096)
def conjuncts(fact: Term) -> tuple[Term, ...]:
    """A fact in parts, with each `forall` moved inside the conjunctions."""
    if fact.op == "and":
        return tuple(part for arg in fact.args for part in conjuncts(arg))
    if fact.op == "forall":
        return tuple(make("forall", fact.args[0], part) for part in conjuncts(fact.args[1]))
    return (fact,)


@lru_cache(maxsize=4096)
def is_nonlinear(claim: Term) -> bool:
    """Whether a claim compares products of reals. Those take a certificate, and not a solver."""
    if claim.op == "mul" and sum(arg.op != "num" for arg in claim.args) > 1:
        return claim.sort is REAL
    parts = claim.args if claim.sort is PROP or claim.op in ("add", "sub", "mul", "where") else ()
    return any(is_nonlinear(part) for part in parts)


def bodies(fact: Term) -> Iterator[Term]:
    """What a fact says, under its conjunctions and quantifiers."""
    if fact.op in ("and", "forall"):
        for part in fact.args[fact.op == "forall" :]:
            yield from bodies(part)
    else:
        yield fact


@lru_cache(maxsize=4096)
def topics(claim: Term) -> frozenset[str]:
    """What a proposition speaks of besides sets and indices."""
    found: set[str] = set()
    for part in subterms(claim):
        if part.op == "independent":
            return frozenset([part.op])
        if part.sort in (LIFE, EVENT):
            found |= {"life", "real"}
        elif part.sort is REAL:
            found.add("real")
        if part.op in ("prob", "cdf", "rel", "product", "total"):
            found.add("probability")
    found.update(part.op for part in bodies(claim) if part.op in ("finite", "nonempty"))
    return frozenset(found)
