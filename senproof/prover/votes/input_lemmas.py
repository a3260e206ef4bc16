"""Lemmas that relate votes over different sets of inputs."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import by_cases, definition, lemma, lemma_given
from senproof.prover.lemmas.event_lemmas import E
from senproof.prover.lemmas.induction import LARGER, T, by_induction, j, k, n
from senproof.prover.lemmas.measure_lemmas import inside
from senproof.prover.lemmas.set_lemmas import A, S, finite_image, finite_union, g
from senproof.prover.notation import UNIT, monus
from senproof.prover.propositions import eq, finite, member
from senproof.prover.rules import detach, instance, under
from senproof.prover.votes.lemmas import (
    any_fewer_suffice,
    by_count,
    finite_so_far,
    none_needed,
    none_there,
    of,
    one_more,
    with_new_input,
)
from senproof.terms import EMPTY, Term, apply, make, replace


@lemma_given(finite(A), finite(S), make("subset", A, S))
def more_inputs(small: Theorem, large: Theorem, part: Theorem) -> Theorem:
    both = A | T

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        old, new = kernel.assume(member(k, A)), kernel.assume(~member(k, A))
        kept = kernel.rewrite(facts[4], goal, kernel.smt(eq(both, A | LARGER), old))
        fact = kernel.cut(instance(finite_union(), B=T), small, facts[0])
        law = detach(instance(with_new_input(), S=both), fact, new, facts[3])
        wider = law.conclusion.args[0]
        fewer = detach(instance(any_fewer_suffice(), S=both, n=j, j=monus(j, UNIT)), fact)
        found = kernel.smt(inside(of(A, j), wider), law, detach(fewer), facts[4])
        added = kernel.rewrite(found, goal, kernel.smt(eq(wider.args[0], A | LARGER)))
        return by_cases(member(k, A), kept, added)

    def base(goal: Term) -> Theorem:
        itself = kernel.smt(inside(of(A, j), of(A, j)))
        return kernel.rewrite(itself, goal, kernel.smt(eq(A, A | EMPTY)))

    found = by_induction(large, inside(of(A, j), of(both, j)), base, step)
    return kernel.rewrite(found, inside(of(A, j), of(S, j)), kernel.smt(eq(A | S, S), part))


@lemma_given(finite(A), finite(S), make("subset", S, A | make("indices", k)))
def one_input_less(small: Theorem, large: Theorem, part: Theorem) -> Theorem:
    claim, wider = inside(of(S, j), of(A, monus(j, UNIT))), A | make("indices", k)
    fewer = detach(detach(instance(any_fewer_suffice(), S=A, n=j, j=monus(j, UNIT)), small))
    old, new = kernel.assume(member(k, A)), kernel.assume(~member(k, A))
    within = detach(instance(more_inputs(), A=S, S=A), large, small, part, old)
    fact = kernel.cut(instance(definition("finite_insert"), S=A), small)
    beyond = kernel.cut(instance(more_inputs(), A=S, S=wider), large, fact, part)
    split = kernel.cut(instance(with_new_input(), S=A), small, new)
    cases = kernel.smt(claim, within, fewer), kernel.smt(claim, beyond, split, fewer)
    return by_cases(member(k, A), *cases)


@lemma_given(finite(S), make("pairwise_disjoint", S, make("indices", g)))
def vote_of_image(fact: Theorem, injective: Theorem) -> Theorem:
    mapped, body = make("image", T, g), apply(E, g)

    def zero(goal: Term, over: Term, _: list[Theorem]) -> Theorem:
        return kernel.smt(goal, none_needed(goal.args[0].args[0]), none_needed(over, body))

    def empty(goal: Term, i: Term) -> Theorem:
        nothing = kernel.smt(eq(goal.args[0].args[0], EMPTY))
        return kernel.rewrite(none_there(i), goal, nothing, none_there(i, body))

    def step(goal: Term, i: Term, facts: list[Theorem], *before: Theorem) -> Theorem:
        law = instance(definition("at_least_of_insert"), S=mapped, k=apply(g, k), n=i)
        law = detach(
            law, kernel.cut(instance(finite_image(), S=T), facts[0]), injective, *facts[1:]
        )
        longer, spelling = goal.args[0].args[0], law.conclusion.args[0].args[0]
        found = kernel.smt(
            replace(goal, {longer: spelling}), law, one_more(i, facts, body), *before
        )
        return kernel.rewrite(found, goal, kernel.smt(eq(longer, spelling)))

    return by_count(fact, eq(of(mapped, j), of(T, j, body)), zero, empty, step)


@lemma
def counts_add(direction: str) -> Theorem:
    """n of A and j of S make n + j of both ("up"); n + j of both need n + 1 of A or j of S."""

    def prove(first: Theorem, second: Theorem, apart: Theorem) -> Theorem:
        def claim(over: Term, needed: Term) -> Term:
            both = of(A | over, n + needed)
            if direction == "up":
                return inside(of(A, n) & of(over, needed), both)
            return inside(both, of(A, n + 1) | of(over, needed))

        def zero(goal: Term, over: Term, facts: list[Theorem]) -> Theorem:
            if direction != "up":
                return kernel.smt(goal, none_needed(over))
            whole = detach(instance(finite_union(), B=over), first, finite_so_far(over, facts))
            return kernel.smt(goal, detach(instance(more_inputs(), S=A | over, j=n), first, whole))

        def empty(goal: Term, i: Term) -> Theorem:
            fewer = kernel.cut(instance(any_fewer_suffice(), S=A, j=n + 1, n=n + (i + 1)), first)
            found = kernel.smt(replace(goal, {A | EMPTY: A}), none_there(i), fewer)
            return kernel.rewrite(found, goal, kernel.smt(eq(A, A | EMPTY)))

        def step(goal: Term, i: Term, facts: list[Theorem], *before: Theorem) -> Theorem:
            both = kernel.cut(instance(finite_union(), B=T), first, facts[0])
            law = instance(definition("at_least_of_insert"), S=A | T, n=n + i)
            law = detach(law, both, apart, *facts[2:])
            wider = law.conclusion.args[0].args[0]
            found = kernel.smt(replace(goal, {A | LARGER: wider}), law, one_more(i, facts), *before)
            return kernel.rewrite(found, goal, kernel.smt(eq(wider, A | LARGER)))

        return by_count(second, claim(T, j), zero, empty, step)

    return under([finite(A), finite(S), make("disjoint", A, S)], prove)
