"""The arithmetic of positive association, as lemmas about arbitrary events."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.equations import replacing, right
from senproof.prover.lemmas import axiom, lemma, lemma_given
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.lemmas.event_lemmas import (
    A,
    B,
    prob_alternatives,
    prob_bounds,
    prob_complement,
    prob_impossible,
)
from senproof.prover.lemmas.measure_lemmas import C, x
from senproof.prover.lemmas.order_lemmas import product_sign
from senproof.prover.measure.monomials import by_monomials, linearly
from senproof.prover.notation import opposite, prob
from senproof.prover.propositions import eq, le
from senproof.prover.rules import instance, under
from senproof.terms import CERTAIN, EVENT, IMPOSSIBLE, ONE, REAL, ZERO, Term, var


def _associated(a: Term, b: Term) -> Term:
    return le(prob(a) * prob(b), prob(a & b))


def _times(first: Theorem, second: Theorem) -> Theorem:
    """0 ≤ (b − a)·(d − c) from a ≤ b and c ≤ d."""
    margins = [fact.conclusion.args[1] - fact.conclusion.args[0] for fact in (first, second)]
    signs = [linearly(le(ZERO, m), f) for m, f in zip(margins, (first, second), strict=True)]
    return kernel.cut(instance(product_sign("nonnegative"), x=margins[0], y=margins[1]), *signs)


def _after(goal: Term, equations: list[Theorem], *facts: Theorem) -> Theorem:
    """Replace the equations' left sides in the goal, and go on by linear arithmetic."""
    step = replacing(goal, equations)
    proof = by_monomials(goal if step is None else right(step), *facts)
    return kernel.rewrite(proof, goal, *equations)


def _not(event: Term) -> Theorem:
    return instance(prob_complement(), A=event)


def times_total_mass(factor: Term) -> Theorem:
    return kernel.congruence(prob(CERTAIN) * factor, ONE * factor, axiom("total_mass"))


@lemma
def with_constant(op: str) -> Theorem:
    event, value = (
        (CERTAIN, axiom("total_mass")) if op == "certain" else (IMPOSSIBLE, prob_impossible())
    )
    return _after(_associated(A, event), [value], instance(laws.prob_within(op), C=A))


@lemma_given(laws.inside(A, B), eq(A & x, B & x), eq(prob(B & x), prob(B) * prob(x)))
def with_component(larger: Theorem, same: Theorem, independent: Theorem) -> Theorem:
    scaled = _times(laws.monotone(larger), laws.nonnegative(x))
    alike = kernel.congruence(prob(A & x), prob(B & x), same)
    return by_monomials(_associated(A, x), scaled, alike, independent)


@lemma
def one_more_factor() -> Theorem:
    w = var("w", REAL)

    def prove(below: Theorem, both: Theorem) -> Theorem:
        return by_monomials(le(w * prob(B), prob(A & B)), _times(below, laws.nonnegative(B)), both)

    return under([le(w, prob(A)), _associated(A, B)], prove)


def _without_complement(fact: Theorem, event: Term) -> Theorem:
    step = replacing(fact.conclusion, [_not(event)])
    return fact if step is None else kernel.rewrite(fact, right(step), _not(event))


@lemma_given(_associated(A, opposite(B)))
def opposed(fact: Theorem) -> Theorem:
    goal = le(prob(A & B), prob(A) * prob(B))
    return by_monomials(goal, _without_complement(fact, B), laws.prob_split())


@lemma_given(_associated(opposite(A), B))
def complements(fact: Theorem) -> Theorem:
    parts = laws.in_two(B, A & B, opposite(A) & B), laws.prob_split()
    return _after(_associated(A, opposite(B)), [_not(B)], _without_complement(fact, A), *parts)


def _mixed(whole: Term, high: Term, low: Term) -> Term:
    return eq(prob(whole), prob(x) * prob(high) + (ONE - prob(x)) * prob(low))


@lemma
def conditioned() -> Theorem:
    def prove(split: Theorem, inside: Theorem, outside: Theorem) -> Theorem:
        same = kernel.congruence(prob(C), prob(right(split)), split)
        facts = same, prob_alternatives(), inside, _without_complement(outside, x)
        return by_monomials(_mixed(C, A, B), *facts)

    products = [eq(prob(a & b), prob(a) * prob(b)) for a, b in ((x, A), (opposite(x), B))]
    return under([eq(C, laws.in_cases(x, A, B)), *products], prove)


@lemma
def both_cases() -> Theorem:
    """Events that are associated on each side of x, and likelier where x occurs, are associated."""
    A1, A0, B1, B0 = (var(name, EVENT) for name in ("A1", "A0", "B1", "B0"))

    def prove(a: Theorem, b: Theorem, high: Theorem, low: Theorem, *values: Theorem) -> Theorem:
        some, room = laws.nonnegative(x), linearly(le(prob(x), ONE), instance(prob_bounds(), A=x))
        spread = _times(_times(some, room), _times(a, b))
        facts = _times(some, high), _times(room, low), spread
        return _after(_associated(A, B), list(values), *facts)

    conditions = [le(prob(A0), prob(A1)), le(prob(B0), prob(B1))]
    conditions += [_associated(A1, B1), _associated(A0, B0)]
    conditions += [_mixed(A, A1, A0), _mixed(B, B1, B0), _mixed(A & B, A1 & B1, A0 & B0)]
    return under(conditions, prove)
