"""Lemmas about the event that at least j of a finite family occur, by induction on the family."""

from collections.abc import Callable
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import by_cases, definition, lemma, lemma_given
from senproof.prover.lemmas.event_lemmas import E, X, t
from senproof.prover.lemmas.induction import (
    LARGER,
    T,
    at,
    by_induction,
    by_naturals,
    each_up_to_j,
    j,
    k,
    m,
    n,
    up_to_j,
)
from senproof.prover.lemmas.measure_lemmas import inside
from senproof.prover.lemmas.set_lemmas import S, grown
from senproof.prover.notation import NOUGHT, UNIT, card, monus
from senproof.prover.propositions import eq, finite, given, le, lt, member
from senproof.prover.rules import detach, instance, under
from senproof.terms import BOUND, EMPTY, EVENT, IMPOSSIBLE, ZERO, Term, app, apply, make, var

G = app("G", EVENT, BOUND)


def of(over: Term, needed: Term, body: Term = E) -> Term:
    return make("at_least_of", over, body, needed)


def none_needed(over: Term, body: Term = E) -> Theorem:
    return instance(definition("at_least_of_zero"), S=over, E=body)


def none_there(needed: Term, body: Term = E) -> Theorem:
    """`needed` + 1 of no events."""
    return instance(definition("at_least_of_empty"), n=needed, E=body)


def one_more(needed: Term, facts: list[Theorem], body: Term = E) -> Theorem:
    """`needed` + 1 of T and k."""
    return detach(instance(definition("at_least_of_insert"), S=T, n=needed, E=body), *facts)


def by_count(
    finiteness: Theorem,
    claim: Term,
    zero: Callable[[Term, Term, list[Theorem]], Theorem],
    empty: Callable[[Term, Term], Theorem],
    step: Callable[[Term, Term, list[Theorem], Theorem, Theorem], Theorem],
) -> Theorem:
    """A claim about T and j: at j = 0 for a set; at i + 1 for no set; and for T and k from T.

    `step` gets the facts of the induction, and the claim for T at i and at i + 1.
    """

    def base(goal: Term) -> Theorem:
        return each_up_to_j(
            goal, lambda case: zero(case, EMPTY, []), lambda case, i, _: empty(case, i)
        )

    def larger(goal: Term, facts: list[Theorem]) -> Theorem:
        def onward(case: Term, i: Term, less: Theorem) -> Theorem:
            return step(case, i, facts[:4], at(facts[4], i, less), at(facts[4], i + 1, less))

        return each_up_to_j(goal, lambda case: zero(case, LARGER, facts[:4]), onward)

    return at(by_induction(finiteness, up_to_j(claim), base, larger), j)


@lemma_given(finite(S))
def fewer_suffice(fact: Theorem) -> Theorem:
    return by_count(
        fact,
        inside(of(T, j + 1), of(T, j)),
        lambda goal, over, _: kernel.smt(goal, none_needed(over)),
        lambda goal, i: kernel.smt(goal, none_there(i + 1)),
        lambda goal, i, facts, *before: kernel.smt(
            goal, one_more(i, facts), one_more(i + 1, facts), *before
        ),
    )


def falls(over: Theorem, needed: Term, body: Term = E) -> Theorem:
    """`fewer_suffice`, for the set whose finiteness is given."""
    law = instance(fewer_suffice(), S=over.conclusion.args[0], j=needed, E=body)
    return kernel.cut(law, over)


@lemma_given(finite(S))
def any_fewer_suffice(fact: Theorem) -> Theorem:
    return by_naturals(
        given([le(j, n)], inside(of(S, n), of(S, j))),
        n,
        kernel.smt,
        lambda goal, before: kernel.smt(goal, before, falls(fact, m)),
    )


def _one_more_of_both(
    each: Theorem, goal: Term, i: Term, facts: list[Theorem], *before: Theorem
) -> Theorem:
    """The step of a claim about votes of E and of G, where `each` relates their inputs."""
    unfolded = one_more(i, facts), one_more(i, facts, G)
    return kernel.smt(goal, *unfolded, kernel.specialise(each, facts[2]), *before)


@lemma_given(finite(S), make("forall", S, inside(E, G)))
def likelier_inputs(fact: Theorem, each: Theorem) -> Theorem:
    return by_count(
        fact,
        inside(of(T, j), of(T, j, G)),
        lambda goal, over, _: kernel.smt(goal, none_needed(over, G)),
        lambda goal, i: kernel.smt(goal, none_there(i)),
        partial(_one_more_of_both, each),
    )


@lemma_given(finite(S), ~member(k, S))
def with_new_input(*facts: Theorem) -> Theorem:
    """The two cases of the new input are disjoint, and j may be 0."""
    new, less = apply(E, k), monus(j, UNIT)
    goal = eq(of(S | make("indices", k), j), (new & of(S, less)) | (~new & of(S, j)))
    law = kernel.cut(instance(definition("at_least_of_insert"), n=less), *facts)
    some, none = kernel.assume(le(UNIT, j)), kernel.assume(~le(UNIT, j))
    return by_cases(
        le(UNIT, j),
        kernel.smt(goal, law, falls(facts[0], less), some),
        kernel.smt(goal, none_needed(S), none_needed(goal.args[0].args[0]), none),
    )


@lemma_given(finite(S))
def too_few_inputs(fact: Theorem) -> Theorem:
    return by_count(
        fact,
        given([lt(card(T), j)], eq(of(T, j), IMPOSSIBLE)),
        lambda goal, *_: kernel.smt(goal),
        lambda goal, i: kernel.smt(goal, none_there(i)),
        lambda goal, i, facts, *before: kernel.smt(
            goal, one_more(i, facts), grown(*facts), *before
        ),
    )


@lemma_given(finite(S))
def one_is_any(fact: Theorem) -> Theorem:
    return by_induction(
        fact,
        eq(of(T, UNIT), make("big_union", T, E)),
        lambda goal: kernel.smt(goal, none_there(NOUGHT)),
        lambda goal, facts: kernel.smt(goal, one_more(NOUGHT, facts), none_needed(T), facts[4]),
    )


@lemma_given(finite(S))
def counted_from_the_other_end(fact: Theorem) -> Theorem:
    """At least j occur unless more than the size less j fail to."""

    def others(over: Term, needed: Term) -> Term:
        return of(over, monus(card(over) + 1, needed), ~E)

    def zero(goal: Term, over: Term, facts: list[Theorem]) -> Theorem:
        law = instance(too_few_inputs(), S=over, E=~E, j=others(over, NOUGHT).args[2])
        return kernel.smt(
            goal, none_needed(over), detach(kernel.cut(law, finite_so_far(over, facts)))
        )

    def empty(goal: Term, i: Term) -> Theorem:
        return kernel.smt(goal, none_there(i), none_needed(EMPTY, ~E), definition("card_empty"))

    def step(goal: Term, i: Term, facts: list[Theorem], *before: Theorem) -> Theorem:
        known = grown(*facts), one_more(i, facts), *before
        within, beyond = kernel.assume(le(i, card(T))), kernel.assume(~le(i, card(T)))
        mirrored = one_more(monus(card(T), i), facts, ~E), falls(facts[0], i)
        return by_cases(
            le(i, card(T)),
            kernel.smt(goal, *known, *mirrored, within),
            kernel.smt(goal, *known, none_needed(T, ~E), none_needed(LARGER, ~E), beyond),
        )

    claim = eq(of(T, j), ~others(T, j))
    return by_count(fact, claim, zero, empty, step)


@lemma_given(finite(S))
def size_is_all(fact: Theorem) -> Theorem:
    mirrored = kernel.cut(instance(counted_from_the_other_end(), j=card(S)), fact)
    some = kernel.cut(instance(one_is_any(), E=~E), fact)
    return kernel.smt(eq(of(S, card(S)), make("big_inter", S, E)), mirrored, some)


@lemma_given(finite(S), le(ZERO, t))
def vote_failed(fact: Theorem, late: Theorem) -> Theorem:
    """From time 0 on, the event of a vote needs no case for n = 0."""
    body = make("dft_event", X, t)
    goal = eq(make("dft_event", make("vote", S, X, n), t), of(S, n, body))
    known = definition("vote_event"), definition("vote_zero"), none_needed(S, body)
    return kernel.smt(goal, *known, fact, late)


@lemma
def no_case() -> Theorem:
    event = var("A", EVENT)
    return kernel.smt(eq((event & IMPOSSIBLE) | (~event & IMPOSSIBLE), IMPOSSIBLE))


@lemma
def where_inputs_agree() -> Theorem:
    C = var("C", EVENT)

    def prove(fact: Theorem, each: Theorem) -> Theorem:
        return by_count(
            fact,
            eq(C & of(T, j), C & of(T, j, G)),
            lambda goal, over, _: kernel.smt(goal, none_needed(over), none_needed(over, G)),
            lambda goal, i: kernel.smt(goal, none_there(i), none_there(i, G)),
            partial(_one_more_of_both, each),
        )

    return under([finite(S), make("forall", S, eq(C & E, C & G))], prove)


def finite_so_far(over: Term, facts: list[Theorem]) -> Theorem:
    """That the empty set is finite, or T with k."""
    if over is EMPTY:
        return definition("finite_empty")
    return kernel.cut(instance(definition("finite_insert"), S=T), facts[0])
