"""Lemmas that follow from additivity: monotonicity, cases, and the union of a finite family."""

from collections.abc import Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import axiom, definition, lemma, lemma_given
from senproof.prover.lemmas.event_lemmas import A, B, E, S, prob_impossible
from senproof.prover.lemmas.induction import LARGER, T, by_induction, k
from senproof.prover.measure.monomials import linearly
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq, le
from senproof.prover.rules import detach, instance, matched
from senproof.terms import (
    CERTAIN,
    EMPTY,
    EVENT,
    IMPOSSIBLE,
    INDEX,
    ZERO,
    Term,
    abstract,
    apply,
    make,
    var,
)

C, x = var("C", EVENT), var("x", EVENT)


def inside(small: Term, large: Term) -> Term:
    return eq(small & large, small)


def in_cases(pivot: Term, high: Term, low: Term) -> Term:
    return (pivot & high) | (opposite(pivot) & low)


def exclusive(over: Term, body: Term) -> Term:
    """No two of the events of a family occur together."""
    i, j = var("\x02i", INDEX), var("\x02j", INDEX)
    apart = eq(i, j) | eq(apply(body, i) & apply(body, j), IMPOSSIBLE)
    return make("forall", over, abstract(make("forall", over, abstract(apart, j)), i))


def nonnegative(event: Term) -> Theorem:
    return instance(axiom("nonnegativity"), A=event)


def equally_likely(a: Term, b: Term, *facts: Theorem) -> Theorem:
    return kernel.congruence(prob(a), prob(b), kernel.smt(eq(a, b), *facts))


def in_two(whole: Term, first: Term, second: Term, *facts: Theorem) -> Theorem:
    """P(whole) = P(first) + P(second), where z3 finds that the two make up the whole."""
    law = instance(axiom("additivity"), A=first, B=second)
    added = kernel.cut(law, kernel.smt(law.conclusion.args[0].args[0], *facts))
    same = kernel.smt(eq(first | second, whole), *facts)
    return kernel.rewrite(added, eq(prob(whole), prob(first) + prob(second)), same)


@lemma
def prob_split() -> Theorem:
    return in_two(A, A & B, A & opposite(B))


@lemma_given(inside(A, B))
def prob_monotone(fact: Theorem) -> Theorem:
    parts = instance(prob_split(), A=B, B=A), equally_likely(B & A, A, fact)
    return linearly(le(prob(A), prob(B)), *parts, nonnegative(B & opposite(A)))


def monotone(inclusion: Theorem) -> Theorem:
    """P(A) ≤ P(B) from A ∩ B = A."""
    small, large = inclusion.conclusion.args[0].args
    return kernel.cut(instance(prob_monotone(), A=small, B=large), inclusion)


@lemma
def prob_within(kind: str) -> Theorem:
    """The probability of C and a second event, which is certain, impossible or made of cases."""
    if kind == "certain":
        return equally_likely(C & CERTAIN, C)
    if kind == "impossible":
        same = kernel.smt(eq(IMPOSSIBLE, C & IMPOSSIBLE))
        return kernel.rewrite(prob_impossible(), eq(prob(C & IMPOSSIBLE), ZERO), same)
    return in_two(C & in_cases(x, A, B), (C & x) & A, (C & opposite(x)) & B)


@lemma
def union_of_two() -> Theorem:
    rest = B & opposite(A)
    facts = in_two(A | B, A, rest), monotone(kernel.smt(inside(rest, B)))
    return linearly(le(prob(A | B), prob(A) + prob(B)), *facts)


def listed_union_bound(parts: Sequence[Term]) -> Theorem:
    """P(A1 ∪ … ∪ An) ≤ P(A1) + … + P(An), for two events or more."""
    so_far, steps = parts[0], []
    for part in parts[1:]:
        steps.append(instance(union_of_two(), A=so_far, B=part))
        so_far |= part
    whole = make("union", *parts)
    same = kernel.congruence(prob(whole), prob(so_far), kernel.regroup(whole, so_far))
    return linearly(le(prob(whole), make("add", *map(prob, parts))), same, *steps)


def _about_unions(relation: str, *conditions: Term) -> Theorem:
    finite, *others = map(kernel.assume, [make("finite", S), *conditions])
    so_far, new = make("big_union", T, E), apply(E, k)

    def base(goal: Term) -> Theorem:
        nothing = equally_likely(make("big_union", EMPTY, E), IMPOSSIBLE)
        empty = instance(definition("total_empty"), f=prob(E))
        return linearly(goal, nothing, prob_impossible(), empty)

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        whole = make("big_union", LARGER, E)
        if others:
            grows = [in_two(whole, so_far, new, *others, *facts[1:4])]
        else:
            grows = [equally_likely(whole, so_far | new), instance(union_of_two(), A=so_far, B=new)]
        one_more = detach(matched(definition("total_insert"), goal.args[1]), *facts)
        return linearly(goal, *grows, one_more, facts[4])

    motive = make(relation, prob(so_far), make("total", T, prob(E)))
    proof = by_induction(finite, motive, base, step)
    return kernel.discharge(proof, finite.conclusion, *conditions)


@lemma
def union_bound() -> Theorem:
    return _about_unions("le")


@lemma
def prob_exclusive_union() -> Theorem:
    return _about_unions("eq", exclusive(S, E))
