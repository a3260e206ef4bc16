"""The probability of an event whose gates share components, as far as independence goes.

Parts that share nothing multiply, and one that shares nothing with the others is split into its
two cases. Gates that each say "all of these components do" go by inclusion and exclusion, because
an intersection of such gates is one again. What is left stays a probability of its own.
"""

from collections.abc import Sequence
from itertools import combinations

from senproof import kernel
from senproof.kernel import Theorem
from senproof.kernel.events import CONNECTIVES, operands, support
from senproof.prover.context import Context
from senproof.prover.conversions import in_cases
from senproof.prover.equations import Equation, chain, right, then, with_args
from senproof.prover.independence.factoring import Factoring
from senproof.prover.independence.modules import joined, outline
from senproof.prover.lemmas import event_lemmas as laws
from senproof.prover.lemmas import lemma
from senproof.prover.lemmas.event_lemmas import A, B
from senproof.prover.lemmas.measure_lemmas import C, prob_within, x
from senproof.prover.lemmas.measure_lemmas import in_cases as cases_of
from senproof.prover.measure.monomials import linearly
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq
from senproof.prover.rules import instance, matched
from senproof.prover.tactics.pointwise import show
from senproof.prover.trace import Stuck
from senproof.terms import BOUND, CERTAIN, IMPOSSIBLE, ZERO, Term, make

MAX_PARTS = 16
MAX_GATES = 5  # in one inclusion and exclusion, which has a term for each subset of them

Members = tuple[list[Term], list[Term]]  # the sets whose components all occur, and all do not


class Overlaps(Factoring):
    words = (
        "Parts that use different ones of these indices are independent, and gates that share some "
        "go by inclusion and exclusion"
    )

    def __init__(self, independent: Theorem) -> None:
        super().__init__(independent)
        self.done: dict[tuple[Term, Context], Equation] = {}

    def note(self, condition: Term, context: Context) -> None:
        """The outline lists no condition: one may belong to a single case, or to a failed try."""

    def of(self, event: Term, context: Context) -> Equation:
        if (event, context) not in self.done:
            self.done[event, context] = None
            try:
                self.done[event, context] = super().of(event, context)
            except Stuck:
                with context.aside():
                    self.done[event, context] = self.untangle(event, context)
        return self.done[event, context]

    def leaf(self, event: Term, context: Context) -> Equation:
        if event.op == "big_union":
            dual = make("big_inter", event.args[0], opposite(event.args[1]))
            if self.of(dual, context) is None:
                return None
        with context.aside():
            return super().leaf(event, context)
        with context.aside():
            return self.merged(event, context) if _members(event) else None
        return None

    def through(self, same: Theorem, context: Context) -> Theorem:
        event, other = same.conclusion.args
        return then(kernel.congruence(prob(event), prob(other), same), self.of(other, context))

    def filled(self, step: Theorem, context: Context) -> Theorem:
        """Go on with each probability on the right side."""

        def visit(term: Term) -> Equation:
            if term.op == "prob":
                return self.of(term.args[0], context)
            return with_args(term, [visit(arg) for arg in term.args])

        return then(step, visit(right(step)))

    def untangle(self, event: Term, context: Context) -> Equation:
        if event.op == "complement":
            return self.filled(matched(laws.prob_complement(), prob(event)), context)
        atoms = _atoms(event)
        if event.op not in CONNECTIVES or not context.budget.within(
            MAX_PARTS, len(atoms), "shared parts"
        ):
            return None
        touching = {
            frozenset(pair)
            for pair in combinations(atoms, 2)
            if any(atom.op != "app" or atom.args[0].op != "nat" for atom in pair)
            and context.grounds(make("disjoint", *[support(a, self.family) for a in pair])) is None
        }
        if event.op != "at_least" and (found := self.in_groups(event, touching, context)):
            return found
        alone = [atom for atom in atoms if not any(atom in pair for pair in touching)]
        if alone and touching:
            split = kernel.shannon(event, alone[0])
            step = matched(laws.prob_alternatives(), prob(right(split)))
            products = [self.factorise(case.args, context) for case in right(split).args]
            whole = then(kernel.congruence(prob(event), prob(right(split)), split), step)
            return self.filled(then(whole, with_args(right(step), products)), context)
        pure = all(_members(atom) or _members(atom, False) for atom in atoms)
        alike = all(a.op.startswith("big_") and a.args[0] is atoms[0].args[0] for a in atoms)
        if not (pure or alike) or not context.budget.within(
            MAX_GATES, len(atoms), "overlapping gates"
        ):
            return None
        start = kernel.smt(eq(event, CERTAIN & event))
        found = self.within(CERTAIN, event, context)
        if (tidy := _without_zeros(right(found))) is not right(found):
            found = then(found, linearly(eq(right(found), tidy)))
        return chain(with_args(prob(event), [start]), found)

    def in_groups(self, event: Term, touching: set[frozenset[Term]], context: Context) -> Equation:
        groups: list[list[Term]] = []
        for part in operands(event, event.op):
            near = [g for g in groups if _touch(_atoms(part), _atoms(joined("inter", g)), touching)]
            groups = [g for g in groups if g not in near] + [[*(p for g in near for p in g), part]]
        if len(groups) < 2:
            return None
        parts = [joined(event.op, group) for group in groups]
        whole = make(event.op, *parts)
        if event.op == "inter":
            step = self.factorise(parts, context)
        else:
            step = matched(laws.prob_union(len(parts)), prob(whole))
            product = self.factorise([opposite(part) for part in parts], context)
            step = then(step, with_args(right(step), [None, product]))
        regrouped = kernel.congruence(prob(event), prob(whole), kernel.regroup(event, whole))
        return self.filled(then(regrouped, step), context)

    def within(self, known: Term, event: Term, context: Context) -> Theorem:
        """P(known ∩ event), where `known` is an intersection of gates."""
        context.budget.spend(20)
        probability = prob(known & event)
        if event is IMPOSSIBLE:
            return matched(prob_within("impossible"), probability)
        if event is CERTAIN:
            step = matched(prob_within("certain"), probability)
            return then(step, self.conjunction(known, context))
        atoms = _atoms(event)
        split = kernel.shannon(event, atoms[0] if atoms else CERTAIN)
        pivot = right(split).args[0].args[0]
        negated = pivot.op == "big_union" if not _members(pivot) else False
        step = matched(included_and_excluded(negated), prob(known & right(split)))
        step = then(kernel.congruence(probability, step.conclusion.args[0], split), step)
        both, excess = right(step).args
        events = [term.args[0] for term in (*both.args, excess)]
        parts = [self.within(part.args[0], part.args[1], context) for part in events]
        return then(step, with_args(right(step), [with_args(both, parts[:2]), parts[2]]))

    def conjunction(self, event: Term, context: Context) -> Equation:
        if event is CERTAIN or (event.args[0] is CERTAIN and not _members(event)):
            simple = event if event is CERTAIN else event.args[1]
            return self.through(kernel.smt(eq(event, simple)), context)
        if (event, context) not in self.done:
            self.done[event, context] = (
                self.merged(event, context) if _members(event) else self.fused(event, context)
            )
        return self.done[event, context]

    def fused(self, event: Term, context: Context) -> Theorem:
        """Gates over one set, as one gate."""
        gates = [part for part in operands(event, "inter") if part is not CERTAIN]
        bodies = [g.args[1] if g.op == "big_inter" else opposite(g.args[0].args[1]) for g in gates]
        over = _atoms(event)[0].args[0]
        return self.through(
            kernel.smt(eq(event, make("big_inter", over, make("inter", *bodies)))), context
        )

    def merged(self, event: Term, context: Context) -> Equation:
        """The probability that all components of some sets occur, and none of some others."""
        member = self.independent.conclusion.args[1]
        gates = [
            make("big_inter", _largest(sets, context), literal)
            for sets, literal in zip(_members(event) or (), (member, opposite(member)), strict=True)
            if sets
        ]
        whole = joined("inter", gates)
        same = context.show(eq(event, whole), "two events may differ")
        step = kernel.congruence(prob(event), prob(whole), same)
        if len(gates) == 1:
            return then(step, Factoring.leaf(self, whole, context))
        up, down = (gate.args[0] for gate in gates)
        test = make("nonempty", up) if up is down else make("disjoint", up, down)

        def either(probability: Term, case: Context) -> Theorem:
            if (never := show(eq(whole, IMPOSSIBLE), case)) is not None:
                return self.through(never, case)
            return self.filled(self.factorise(gates, case), case)

        if all(context.grounds(case, thorough=True) is None for case in (test, ~test)):
            return then(step, in_cases(prob(whole), test, context, either))
        return then(step, either(prob(whole), context))


@lemma
def included_and_excluded(negated: bool) -> Theorem:
    """Split on x, in terms of the outcomes in x only; or, if `negated`, of those outside it."""
    inside, (here, there) = (opposite(x), (B, A)) if negated else (x, (A, B))
    whole = C & cases_of(x, A, B)
    goal = prob((C & inside) & here) + prob(C & there) - prob((C & inside) & there)
    other = instance(prob_within("union"), A=there, B=there)
    same = kernel.smt(eq(cases_of(x, there, there), there))
    other = kernel.rewrite(other, eq(prob(C & there), right(other)), same)
    return linearly(eq(prob(whole), goal), prob_within("union"), other)


def _without_zeros(formula: Term) -> Term:
    if formula.op not in ("add", "sub") or len(formula.args) != 2:
        return formula
    a, b = map(_without_zeros, formula.args)
    return a if b is ZERO else b if a is ZERO and formula.op == "add" else make(formula.op, a, b)


def _atoms(event: Term) -> list[Term]:
    return [part for part in outline(event, ()) if part.op not in CONNECTIVES]


def _touch(some: Sequence[Term], others: Sequence[Term], touching: set[frozenset[Term]]) -> bool:
    return any(a is b or frozenset((a, b)) in touching for a in some for b in others)


def _members(event: Term, occurs: bool = True) -> Members | None:
    """The sets, if the event (or its complement) says only that all of them occur, or do not."""
    op, args = event.op, event.args
    if op == "app":
        return ([make("indices", *args)], []) if occurs else ([], [make("indices", *args)])
    if op == "complement":
        return _members(args[0], not occurs)
    if event is (CERTAIN if occurs else IMPOSSIBLE):
        return [], []
    if op.removeprefix("big_") != ("inter" if occurs else "union"):
        return None
    parts = [_members(part, occurs) for part in args[op.startswith("big_") :]]
    if None in parts:
        return None
    up, down = ([one for part in parts if part for one in part[side]] for side in (0, 1))
    if op.startswith("big_"):
        up, down = ([_over(args[0], one) for one in sets] for sets in (up, down))
    return up, down


def _over(over: Term, inner: Term) -> Term:
    if inner.op == "indices" and len(inner.args) == 1:
        return over if inner.args[0] is BOUND else make("image", over, inner.args[0])
    return make("big_union", over, inner)


def _largest(sets: Sequence[Term], context: Context) -> Term:
    """The union of the sets, without those that lie inside the others."""
    kept = list(dict.fromkeys(sets))
    for one in kept[::-1]:
        others = [other for other in kept if other is not one]
        if others and context.grounds(make("subset", one, joined("union", others))) is not None:
            kept = others
    return joined("union", sorted(kept, key=repr))
