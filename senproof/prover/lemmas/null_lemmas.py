"""Lemmas about events of probability 0, and about `cdf` and `rel` as functions of the instant."""

from collections.abc import Sequence
from functools import reduce

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.equations import left
from senproof.prover.lemmas import definition, lemma, lemma_given
from senproof.prover.lemmas.event_lemmas import (
    A,
    B,
    S,
    X,
    a,
    prob_impossible,
    prob_survival,
    t,
)
from senproof.prover.lemmas.measure_lemmas import (
    C,
    equally_likely,
    in_two,
    inside,
    monotone,
    nonnegative,
    prob_split,
    union_of_two,
)
from senproof.prover.measure.monomials import linearly
from senproof.prover.notation import cdf, failed, fails, prob, rel
from senproof.prover.propositions import eq, le
from senproof.prover.rules import apply_law, instance, smt
from senproof.terms import EVENT, ONE, REAL, ZERO, Term, make, var

D, N, s = var("D", EVENT), var("N", EVENT), var("s", REAL)


def null(event: Term) -> Term:
    return eq(prob(event), ZERO)


def null_event(fact: Theorem) -> Term:
    return left(fact).args[0]


@lemma_given(null(A), null(B))
def null_union(first: Theorem, second: Theorem) -> Theorem:
    return linearly(null(A | B), first, second, union_of_two(), nonnegative(A | B))


def all_null(facts: Sequence[Theorem]) -> Theorem:
    """The union of events of probability 0 has probability 0."""

    def both(first: Theorem, second: Theorem) -> Theorem:
        return apply_law(null_union(), first, second, A=null_event(first), B=null_event(second))

    return reduce(both, facts) if facts else prob_impossible()


@lemma_given(null(B), inside(A, B))
def null_inside(nothing: Theorem, inclusion: Theorem) -> Theorem:
    return linearly(null(A), nothing, monotone(inclusion), nonnegative(A))


def null_within(event: Term, nulls: Sequence[Theorem], *facts: Theorem) -> Theorem:
    """The event has probability 0, where z3 finds it inside those of the `nulls`."""
    nothing = all_null(nulls)
    larger = null_event(nothing)
    return apply_law(null_inside(), nothing, smt(inside(event, larger), *facts), A=event, B=larger)


@lemma_given(null(N), eq(A - N, B - N))
def almost_equal(nothing: Theorem, same: Theorem) -> Theorem:
    facts = [kernel.congruence(prob(A - N), prob(B - N), same)]
    for event in (A, B):
        facts += [instance(prob_split(), A=event, B=N), null_within(event & N, [nothing])]
    return linearly(eq(prob(A), prob(B)), *facts)


def almost(first: Term, second: Term, nulls: Sequence[Theorem], *facts: Theorem) -> Theorem:
    """P(first) = P(second), where z3 finds that they agree outside the events of the `nulls`."""
    if not nulls:
        return kernel.congruence(prob(first), prob(second), smt(eq(first, second), *facts))
    nothing = all_null(nulls)
    law = instance(almost_equal(), A=first, B=second, N=null_event(nothing))
    return kernel.cut(law, nothing, smt(law.conclusion.args[0].args[1], *facts))


@lemma
def prob_of_two() -> Theorem:
    parts = in_two(A | B, A, B - A), instance(prob_split(), A=B, B=A), equally_likely(B & A, A & B)
    return linearly(eq(prob(A) + prob(B), prob(A | B) + prob(A & B)), *parts)


_AS_OFTEN = eq((A | B) - N, (C | D) - N) & eq((A & B) - N, (C & D) - N)


@lemma_given(null(N), _AS_OFTEN)
def almost_balanced(nothing: Theorem, both: Theorem) -> Theorem:
    facts = [prob_of_two(), instance(prob_of_two(), A=C, B=D)]
    for same in _AS_OFTEN.args:
        first, second = (side.args[0] for side in same.args)
        facts.append(apply_law(almost_equal(), nothing, kernel.smt(same, both), A=first, B=second))
    return linearly(eq(prob(A), prob(C) + prob(D) - prob(B)), *facts)


def balanced(events: Sequence[Term], nulls: Sequence[Theorem], *facts: Theorem) -> Theorem:
    """P(A) = P(C) + P(D) − P(B), where almost surely as many of A and B occur as of C and D."""
    nothing = all_null(nulls)
    values = dict(zip("ABCD", events, strict=True))
    law = instance(almost_balanced(), N=null_event(nothing), **values)
    return kernel.cut(law, nothing, smt(law.conclusion.args[0].args[1], *facts))


@lemma
def rel_by_cdf() -> Theorem:
    named = definition("rel"), definition("cdf")
    return kernel.rewrite(prob_survival(), eq(rel(a, t), ONE - cdf(a, t)), *named)


@lemma
def cdf_by_rel() -> Theorem:
    return linearly(eq(cdf(a, t), ONE - rel(a, t)), rel_by_cdf())


@lemma_given(le(s, t))
def cdf_rises(later: Theorem) -> Theorem:
    found = monotone(kernel.smt(inside(failed(a, s), failed(a, t)), later))
    named = definition("cdf"), instance(definition("cdf"), t=s)
    return kernel.rewrite(found, le(cdf(a, s), cdf(a, t)), *named)


@lemma
def cdf_below_limit() -> Theorem:
    found = monotone(kernel.smt(inside(failed(a, t), fails(a))))
    return kernel.rewrite(found, le(cdf(a, t), prob(fails(a))), definition("cdf"))


@lemma_given(make("independent_lifetimes", S, X))
def independent_at_an_instant(lifetimes: Theorem) -> Theorem:
    return kernel.grouping(lifetimes, S, failed(X, t))
