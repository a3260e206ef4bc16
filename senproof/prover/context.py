"""One point of a proof: what is known there, and a table entry's way to the rest of the search."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any, NoReturn, TypeVar, cast

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.budget import QUERY_EFFORT
from senproof.prover.cores import needed
from senproof.prover.linear import truth
from senproof.prover.propositions import bodies, conjuncts, is_nonlinear, multiplies_indices, topics
from senproof.prover.rules import assume, smt
from senproof.prover.search import Remark, Search
from senproof.prover.trace import Stuck
from senproof.terms import INDEX, PROP, TRUE, Sort, Term, abstract, make, var

Found = TypeVar("Found")


class Context:
    """The hypotheses, and the memberships and case conditions assumed on the way down."""

    def __init__(self, search: Search, facts: Sequence[Theorem], scope: Sequence[Term] = ()):
        self.search, self.budget = search, search.budget
        self.aside, self.quietly = search.aside, search.quietly
        self.facts = {fact.conclusion: fact for fact in facts}
        self.scope = tuple(scope)  # the index variables of the binders that were entered
        self.proved: dict[Term, Theorem] = dict(self.facts)
        self.parent: Context | None = None
        self._children: dict[Term, Context] = {}
        self._grounds: dict[tuple[Term, bool], list[Theorem] | None] = {}
        self._memory: dict[object, tuple[Any, tuple[Remark | Stuck, ...]]] = {}

    def solve(self, goal: Term, level: str = "goal") -> Theorem:
        """Prove a goal by the tactics of a level. Raises Stuck."""
        return self.search.solve(goal, self, level)

    def stuck(self, reason: str, goal: Term) -> Stuck:
        return Stuck(reason, goal, self)

    def give_up(self, reason: str, goal: Term) -> NoReturn:
        raise self.stuck(reason, goal)

    def unmet(self, condition: Stuck) -> None:
        """Go on without a side condition. If the proof fails, that is named as the cause."""
        self.search.trail.append(condition)

    def remark(self, words: str, formula: Term, theorem: Theorem | None = None) -> None:
        self.search.trail.append(Remark(words, self.generalised(formula), theorem))

    def remember(self, key: object, compute: Callable[[], Found]) -> Found | None:
        """Compute once in this context, but leave the same trail each time. A circle gives None."""
        trail = self.search.trail
        if key in self._memory:
            trail += self._memory[key][1]
        else:
            self.budget.spend()
            self._memory[key], mark = (None, ()), len(trail)
            try:
                self._memory[key] = compute(), tuple(dict.fromkeys(trail[mark:]))
            except BaseException:
                del self._memory[key]
                raise
        return cast("Found | None", self._memory[key][0])

    @property
    def local(self) -> tuple[Term, ...]:
        """What is assumed here besides the hypotheses."""
        assumed = (claim for claim, fact in self.facts.items() if claim in fact.context)
        return tuple(claim for claim in assumed if claim not in self.search.hypotheses)

    @property
    def has_independence(self) -> bool:
        return any("independent" in topics(fact) for fact in self.facts)

    def fresh(self, stems: str, sort: Sort) -> Term:
        taken = self.search.taken | {index.data.name for index in self.scope}
        names = (f"{stem}{n or ''}" for n in count() for stem in stems)
        return var(next(name for name in names if name not in taken), sort)

    def unused(self, stem: str, sort: Sort) -> Term:
        """A variable that this search has not used, and will not use again."""
        found = self.fresh(stem, sort)
        self.search.taken.add(found.data.name)
        return found

    def binder_depth(self, term: Term) -> int:
        """How far in the innermost binder lies whose index the term has."""
        return max((n for n, k in enumerate(self.scope, 1) if k.data in term.free), default=0)

    def assuming(self, fact: Term, *index: Term) -> Context:
        if fact not in self._children:
            facts = [*self.facts.values(), assume(fact)]
            self._children[fact] = Context(self.search, facts, (*self.scope, *index))
            self._children[fact].parent = self
        return self._children[fact]

    def knowing(self, derived: Sequence[Theorem]) -> Context:
        """The context with more facts, which were proved in it."""
        if not derived:
            return self
        key = make("and", TRUE, *[fact.conclusion for fact in derived])
        if key not in self._children:
            facts = [*self.facts.values(), *derived]
            self._children[key] = Context(self.search, facts, self.scope)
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

    def generalised(self, formula: Term) -> Term:
        """A proposition about the indices in scope, said of all members of their sets."""
        for index in reversed(self.scope) if formula.sort is PROP else ():
            over = next(f.args[1] for f in self.facts if f.op == "member" and f.args[0] is index)
            if index.data in formula.free:
                formula = make("forall", over, abstract(formula, index))
        return formula

    def grounds(self, goal: Term, *, thorough: bool = False) -> list[Theorem] | None:
        """A few facts from which z3 gets the goal, or None."""
        if goal in self.facts:
            return [self.facts[goal]]
        if truth(goal):
            return []
        if is_nonlinear(goal):
            return None
        if (goal, thorough) not in self._grounds:
            self.budget.spend(QUERY_EFFORT)
            facts = self.relevant(goal, everything=thorough)
            facts = [fact for fact in facts if not is_nonlinear(fact.conclusion)]
            claims = (goal, *[fact.conclusion for fact in facts])
            if any(map(multiplies_indices, claims)):
                facts += self.search.strategy.index_facts(claims, self)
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
            self.proved[goal] = smt(goal, *self.firm_grounds(goal, reason))
        return self.proved[goal]

    def try_show(self, goal: Term) -> Theorem | None:
        if goal not in self.proved and (facts := self.grounds(goal)) is not None:
            self.proved[goal] = smt(goal, *facts)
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
        related = self.related(goal, everything=everything)
        return [self.facts.get(fact) or self._conjunct(fact) for fact in related]

    def related(self, goal: Term, *, everything: bool = False) -> list[Term]:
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
        return [fact for fact in waiting if fact in chosen]

    def _conjunct(self, part: Term) -> Theorem:
        if part not in self.proved:
            whole = next(fact for fact in self.facts if part in conjuncts(fact))
            self.proved[part] = smt(part, self.facts[whole])
        return self.proved[part]
