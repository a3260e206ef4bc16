"""Prove a relation between reals or indices, with more and more facts about its atoms."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic import identities
from senproof.prover.arithmetic.bounds import Bounds, plain_bounds
from senproof.prover.arithmetic.elimination import converted, in_relation
from senproof.prover.arithmetic.hypotheses import in_reals, instances, is_relation, range_bounds
from senproof.prover.arithmetic.index_forms import as_index
from senproof.prover.arithmetic.pairs import by_pairs
from senproof.prover.arithmetic.regions import Regions
from senproof.prover.arithmetic.simplify import simplify
from senproof.prover.arithmetic.steps import linearly, to_real
from senproof.prover.arithmetic.system import System, relation_atoms
from senproof.prover.context import Context, is_nonlinear
from senproof.prover.family import LEAVES
from senproof.prover.lemmas import eq
from senproof.prover.reals import normal_real
from senproof.prover.tactics import Equation
from senproof.prover.worlds import is_false
from senproof.terms import FALSE, INDEX, REAL, Sort, Term, subterms
from senproof.terms.coercion import as_real

COMPOUND = ("product", "total", "power", "exp", "to_real")
MAX_NESTING = 6  # of conditions that are proved for the facts of other conditions


def side_condition(goal: Term, context: Context) -> Theorem | None:
    """A relation that a lemma asks for, if little effort proves it."""
    key = ("shown", goal)
    if key not in context.reduced:
        context.reduced[key] = None
        pending = context.attempt.expanding
        plain = not any(part.op in COMPOUND for part in subterms(goal))
        if sum(map(is_goal, pending)) < MAX_NESTING and (plain or not is_false(goal, context)):
            pending.append(goal)
            try:
                with context.attempt.aside():
                    context.reduced[key] = Problem(goal, context, quick=True).solve()
            finally:
                pending.pop()
    return context.reduced[key]


def is_goal(term: Term) -> bool:
    return is_relation(term, REAL, INDEX)


class Problem:
    """One goal in one context. After a failure, `cases` has conditions that may help."""

    def __init__(self, goal: Term, context: Context, *, quick: bool = False) -> None:
        self.goal, self.context, self.quick = goal, context, quick
        self.cases: list[Term] = []
        self.facts: dict[Term, Theorem] = {}
        self.raw: dict[Term, None] = {}  # the atoms as they were stated, in normal form
        self.seen: set[Term] = set()
        self.tried = -1
        self.target = _real_goal(goal)
        self.simple, self.equations = in_relation(self.target, self._simplify)

    def _simplify(self, term: Term) -> Equation:
        return simplify(term, self.context)

    def _normal(self, term: Term) -> Equation:
        return normal_real(term, self.context)

    def solve(self) -> Theorem | None:
        stages: list[Callable[[], None]] = [self._hypotheses, self._identities, self._bounds]
        stages += (
            [self._stated, self._hints] if self.quick else [self._hints, self._stated, self._rest]
        )
        for stage in stages:
            stage()
            if found := self._attempt(quick=self.quick or stage != stages[-1]):
                return found
            if stage == self._identities and not self.quick and (found := self._by_cells()):
                return self.restored(found)
        return None

    def _attempt(self, *, quick: bool) -> Theorem | None:
        if self.tried == len(self.facts) and quick:
            return None
        self._add(
            fact for atom in relation_atoms(self.simple, *self.facts) for fact in plain_bounds(atom)
        )
        self.tried = len(self.facts)
        system = System(self.facts.values(), self.context.attempt)
        return self.restored(system.prove(self.simple, quick=quick))

    def _by_cells(self) -> Theorem | None:
        """A linear relation between the probabilities of gates, whose sums have been cut."""
        from senproof.prover.measure.additivity import by_additivity

        atoms = relation_atoms(self.simple)
        gates = [atom for atom in atoms if atom.op == "prob" and atom.args[0].op not in LEAVES]
        if not gates or is_nonlinear(self.simple) or all(atom.op != "total" for atom in atoms):
            return None
        facts = [fact for claim, fact in self.facts.items() if not is_nonlinear(claim)]
        return self.context.attempt.maybe(partial(by_additivity, self.simple, facts, self.context))

    def restored(self, found: Theorem | None) -> Theorem | None:
        """The goal, from its simple form."""
        if found and self.simple is not self.target:
            found = kernel.rewrite(found, self.target, *self.equations)
        return found and (found if self.target is self.goal else linearly(self.goal, found))

    def _add(self, facts: Iterable[Theorem | None], *, stated: bool = False) -> None:
        for fact in list(facts):
            if fact is None or fact.conclusion in self.seen:
                continue
            self.seen.add(fact.conclusion)
            fact = in_reals(fact)
            if stated:
                self._state(fact.conclusion)
            fact = converted(fact, self._simplify)
            self.facts.setdefault(fact.conclusion, fact)

    def _state(self, relation: Term) -> None:
        atoms = relation_atoms(in_relation(relation, self._normal)[0])
        if relation is self.target or not self.quick:
            self.raw |= dict.fromkeys(atoms)
        self._add(fact for atom in atoms for fact in plain_bounds(atom))

    def _atoms(self) -> list[Term]:
        """The atoms of the goal, and those that facts tie to them."""
        reached = dict.fromkeys(relation_atoms(self.simple))
        if self.quick:  # so that the conditions of its facts are about smaller terms
            return list(reached)
        groups = [relation_atoms(fact) for fact in self.facts]
        if self.goal is FALSE or not reached:
            return list(dict.fromkeys(atom for group in groups for atom in group))
        while more := [g for g in groups if _related(g, reached) and not reached.keys() >= set(g)]:
            reached |= dict.fromkeys(atom for group in more for atom in group)
        return list(reached)

    def _hypotheses(self) -> None:
        context = self.context
        self._state(self.target)
        plain = [f for f in context.facts if is_relation(f, REAL) and f.op != "forall"]
        terms = [self.target, self.simple, *plain]
        for _ in range(2):
            counted = self.goal is FALSE or any(p.op == "to_real" for p in subterms(*terms))
            sorts = (REAL, INDEX) if counted else (REAL,)
            found = instances(terms, context, partial(self._wanted, sorts))
            self._add([*found.relations, *(range_bounds(context) if counted else ())], stated=True)
            terms = [*terms, *self.facts]
        self.cases += found.cases

    def _wanted(self, sorts: tuple[Sort, ...], relation: Term) -> bool:
        """A side condition that has no sum or product does without the hypotheses on them."""
        folded = self.quick and _has_folds(relation) and not _has_folds(self.target)
        return relation.args[0].sort in sorts and not folded

    def _identities(self) -> None:
        context, cases = self.context, self.cases
        if any(part.op == "at_least_of" for part in subterms(*self._atoms())):
            from senproof.prover.votes.probabilities import vote_probabilities

            self._add(vote_probabilities([*self._atoms(), *self.raw], self._bounder()), stated=True)
        if not any(atom.op in COMPOUND for atom in (*self.raw, *self._atoms())):
            return
        self._add(identities.of_expansions(self._atoms(), every=False))
        self._add(identities.of_rows(self._atoms(), context, cases))
        self._add(identities.of_series(self._atoms(), context, cases))
        atoms = [*self.raw, *self._atoms()]
        sizes = [
            to_real(p) for p in subterms(*atoms, *context.facts) if p.op == "card" and not p.loose
        ]
        self._add(
            Regions(list(dict.fromkeys([*atoms, *sizes])), context, cases).facts(),
            stated=bool(sizes),
        )
        if sizes and any(atom.op == "power" for atom in atoms):
            context = context.knowing(list(filter(None, map(_on_indices, self.facts.values()))))
        self._add(identities.of_exponentials(self._atoms()))
        self._add(identities.of_choices(self._atoms(), context, cases))
        self._add(identities.of_powers(self._atoms(), context, cases))

    def _bounder(self) -> Bounds:
        strict = any(claim.op == "not" for claim in (self.simple, *self.facts, *self.context.facts))
        return Bounds(self.context, side_condition, self.cases, strict)

    def _compare(self, atoms: Sequence[Term]) -> None:
        bounds = self._bounder()
        self._add(fact for atom in atoms for fact in bounds.of(atom))
        self._add(bounds.between(atoms))

    def _bounds(self) -> None:
        self._hypotheses()
        self._compare(self._atoms())

    def _stated(self) -> None:
        if not set(self.raw) <= set(self._atoms()):
            self._compare(list(self.raw))
        self._add(self._bounder().tangents(list(self.raw)))

    def _hints(self) -> None:
        from senproof.prover.relations import hints

        atoms = [
            a
            for a in dict.fromkeys([*self.raw, *self._atoms()])
            if a.op in ("prob", "product", "total")
        ]
        if any(part.op == "prob" for part in subterms(*atoms)):
            with self.context.attempt.aside():
                self._add(hints(atoms, self.context), stated=True)
            if any(_is_vote(atom) and atom not in atoms for atom in self._atoms()):
                self._identities()

    def _rest(self) -> None:
        self._add(identities.of_exponentials(self._atoms()))
        if not any(atom.op == "power" for atom in relation_atoms(self.simple)):
            self._add(identities.of_powers(self._atoms(), self.context, []))
        if self.goal.op != "eq":
            self._add(identities.of_expansions(self._atoms(), every=True))
            self._add(self._bounder().summands(list(dict.fromkeys([*self.raw, *self._atoms()]))))
            self._add(by_pairs(self.simple, self.facts, self._bounder()))
        self._compare(self._atoms())


def _on_indices(fact: Theorem) -> Theorem | None:
    """An equation between sums of sizes, as one between indices."""
    sides = [as_index(side) for side in fact.conclusion.args if fact.conclusion.op == "eq"]
    plain = [side for side in sides if side is not None and side.op != "monus"]
    return linearly(eq(*plain), fact) if len(plain) == 2 and plain[0] is not plain[1] else None


def _is_vote(atom: Term) -> bool:
    return atom.op == "prob" and atom.args[0].op == "at_least_of"


def _has_folds(relation: Term) -> bool:
    return any(part.op in ("product", "total") for part in subterms(relation))


def _related(group: list[Term], reached: dict[Term, None]) -> bool:
    names = {name for atom in reached for name in atom.free}
    return any(not atom.free or not names.isdisjoint(atom.free) for atom in group)


def _real_goal(goal: Term) -> Term:
    if goal is FALSE or is_relation(goal, REAL):
        return goal
    if goal.op == "not":
        return ~_real_goal(goal.args[0])
    return Term(goal.op, map(as_real, goal.args))
