"""Prove a relation between reals or indices, with one round of the table of facts after another."""

from collections.abc import Iterable
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.hypotheses import in_reals
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.arithmetic.system import System, relation_atoms
from senproof.prover.context import Context
from senproof.prover.conversions import normal_real, simplify
from senproof.prover.equations import converted, in_relation
from senproof.prover.lemmas.signs import plain_bounds
from senproof.prover.models import is_false
from senproof.prover.propositions import is_relation, mentions
from senproof.terms import FALSE, INDEX, REAL, Term
from senproof.terms.coercion import as_real

COMPOUND = ("product", "total", "power", "exp", "to_real")
MAX_NESTING = 6


def quickly(goal: Term, context: Context) -> Theorem | None:
    """A relation that a lemma asks for, if little effort proves it."""

    def prove() -> Theorem | None:
        depth = 1 + sum(is_relation(each, REAL, INDEX) for each in context.search.pending)
        if not context.budget.within(
            MAX_NESTING, depth, "side conditions, each for the one before"
        ):
            return None
        if mentions(COMPOUND, goal) and is_false(goal, context):
            return None
        with context.search.working_on(goal), context.aside():
            return Problem(goal, context, quick=True).solve()
        return None

    return context.remember(("quickly", goal), prove)


class Problem:
    """One goal in one context. After a failure, `cases` has conditions that may help."""

    def __init__(self, goal: Term, context: Context, *, quick: bool = False) -> None:
        self.goal, self.context, self.quick = goal, context, quick
        self.cases: list[Term] = []
        self.facts: dict[Term, Theorem] = {}
        self.stated: dict[Term, None] = {}  # the atoms in normal form, before they were simplified
        self._seen: set[Term] = set()
        self.target = _real_goal(goal)
        self.simple, self._equations = in_relation(self.target, partial(simplify, context=context))

    def solve(self) -> Theorem | None:
        strategy, tried = self.context.search.strategy, -1
        rounds = strategy.quick_rounds if self.quick else list(strategy.number_facts)
        self.state(self.target)
        for name in rounds:
            self.learn(name)
            if self.simple in self.facts:
                return self.restored(self.facts[self.simple])
            thorough = name == rounds[-1] and not self.quick
            if thorough or len(self.facts) > tried:
                self._bound(relation_atoms(self.simple, *self.facts))
                tried, system = len(self.facts), System(self.facts.values(), self.context.budget)
                if found := system.prove(self.simple, quick=not thorough):
                    return self.restored(found)
        return None

    def learn(self, name: str) -> None:
        """Add the facts of one round."""
        for row in self.context.search.strategy.number_facts[name]:
            if not row.on or mentions(row.on, *self.stated, *self.atoms()):
                self.add(row.source(self), stated=row.stated)

    def restored(self, found: Theorem | None) -> Theorem | None:
        """The goal, from its simple form."""
        if found and self.simple is not self.target:
            found = kernel.rewrite(found, self.target, *self._equations)
        return found and (found if self.target is self.goal else linearly(self.goal, found))

    def add(self, facts: Iterable[Theorem | None], *, stated: bool = False) -> None:
        for fact in facts:
            if fact is None or fact.conclusion in self._seen:
                continue
            self._seen.add(fact.conclusion)
            fact = in_reals(fact)
            if stated:
                self.state(fact.conclusion)
            fact = converted(fact, partial(simplify, context=self.context))
            self.facts.setdefault(fact.conclusion, fact)

    def state(self, relation: Term) -> None:
        atoms = relation_atoms(in_relation(relation, partial(normal_real, context=self.context))[0])
        if relation is self.target or not self.quick:
            self.stated |= dict.fromkeys(atoms)
        self._bound(atoms)

    def _bound(self, atoms: Iterable[Term]) -> None:
        self.add(fact for atom in atoms for fact in plain_bounds(atom))

    def atoms(self) -> list[Term]:
        """The atoms of the simple goal, and those that facts tie to them."""
        reached = dict.fromkeys(relation_atoms(self.simple))
        if self.quick:  # so that the conditions of its facts are about smaller terms
            return list(reached)
        groups = [relation_atoms(fact) for fact in self.facts]
        if self.goal is FALSE or not reached:
            return list(dict.fromkeys(atom for group in groups for atom in group))
        while more := [g for g in groups if _related(g, reached) and not reached.keys() >= set(g)]:
            reached |= dict.fromkeys(atom for group in more for atom in group)
        return list(reached)

    def all_atoms(self) -> list[Term]:
        return list(dict.fromkeys([*self.stated, *self.atoms()]))


def _related(group: list[Term], reached: dict[Term, None]) -> bool:
    names = {name for atom in reached for name in atom.free}
    return any(not atom.free or not names.isdisjoint(atom.free) for atom in group)


def _real_goal(goal: Term) -> Term:
    if goal is FALSE or is_relation(goal, REAL):
        return goal
    if goal.op == "not":
        return ~_real_goal(goal.args[0])
    return Term(goal.op, map(as_real, goal.args))
