"""Lemmas about finite sets and products over them. Each goes back to an induction."""

from collections.abc import Callable

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import (
    LARGER,
    T,
    by_cases,
    by_induction,
    definition,
    eq,
    given,
    k,
    lemma,
    meet,
)
from senproof.prover.tactics import calculate, instance, matched
from senproof.terms import BOUND, EMPTY, INDEX, ONE, REAL, SET, ZERO, Term, app, apply, make, var

A, B, S = (var(name, SET) for name in "ABS")
U, f, g, h = (
    app("U", SET, BOUND),
    app("f", REAL, BOUND),
    app("g", INDEX, BOUND),
    app("h", REAL, BOUND),
)
SINGLE = make("indices", k)


def finite(members: Term) -> Term:
    return make("finite", members)


def product(over: Term, body: Term = f) -> Term:
    return make("product", over, body)


def _under(conditions: list[Term], prove: Callable[..., Theorem]) -> Theorem:
    return kernel.discharge(prove(*map(kernel.assume, conditions)), *conditions)


def _same_set(known: Theorem, goal: Term, *facts: Theorem) -> Theorem:
    """A set is finite because it equals one that is."""
    return kernel.rewrite(
        known, goal, kernel.smt(eq(goal.args[0], known.conclusion.args[0]), *facts)
    )


def _use(law: Theorem, term: Term, *facts: Theorem) -> Theorem:
    found = matched(law, term)
    return meet(found, *facts) if found.conclusion.op == "implies" else found


def _for_each(theorem: Theorem) -> Theorem:
    return kernel.generalise(theorem, k, S)


@lemma
def finite_listed(count: int) -> Theorem:
    *earlier, last = (var(f"k{n}", INDEX) for n in range(1, count + 1))
    before = make("indices", *earlier)
    fewer = finite_listed(count - 1) if earlier else definition("finite_empty")
    inserted = finite(make("union", before, make("indices", last)))
    known = _use(definition("finite_insert"), inserted, fewer)
    return _same_set(known, finite(make("indices", *earlier, last)))


@lemma
def finite_union() -> Theorem:
    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        inserted = finite(make("union", make("union", A, T), SINGLE))
        return _same_set(_use(definition("finite_insert"), inserted, facts[-1]), goal)

    return _under(
        [finite(A), finite(B)],
        lambda first, second: by_induction(
            second, finite(make("union", A, T)), lambda goal: _same_set(first, goal), step
        ),
    )


@lemma
def finite_big_union() -> Theorem:
    def prove(outer: Theorem, inner: Theorem) -> Theorem:
        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            both = finite(make("union", make("big_union", T, U), apply(U, k)))
            known = _use(finite_union(), both, facts[-1], kernel.specialise(inner, facts[2]))
            return _same_set(known, goal)

        motive = finite(make("big_union", T, U))
        empty = definition("finite_empty")
        return by_induction(outer, motive, lambda goal: _same_set(empty, goal), step)

    return _under([finite(S), make("forall", S, finite(U))], prove)


def _singletons_finite() -> Theorem:
    return _for_each(instance(finite_listed(1), k1=apply(g, k)))


@lemma
def finite_image() -> Theorem:
    def prove(fact: Theorem) -> Theorem:
        united = finite(make("big_union", S, make("indices", g)))
        known = _use(finite_big_union(), united, fact, _singletons_finite())
        return _same_set(known, finite(make("image", S, g)))

    return _under([finite(S)], prove)


@lemma
def finite_subset() -> Theorem:
    """A is the union, over the members i of S, of {i} if i is in A."""

    def prove(larger: Theorem, inside: Theorem) -> Theorem:
        part = make("where", make("member", BOUND, A), make("indices", BOUND), EMPTY)
        goal, chosen = finite(apply(part, k)), make("member", k, A)
        each = by_cases(
            chosen,
            _same_set(instance(finite_listed(1), k1=k), goal, kernel.assume(chosen)),
            _same_set(definition("finite_empty"), goal, kernel.assume(make("not", chosen))),
        )
        known = _use(
            finite_big_union(), finite(make("big_union", S, part)), larger, _for_each(each)
        )
        return _same_set(known, finite(A), inside)

    return _under([finite(S), make("subset", A, S)], prove)


def _empty(body: Term) -> Theorem:
    return instance(definition("product_empty"), f=body)


def _insert(over: Term, body: Term, *facts: Theorem) -> Theorem:
    return _use(definition("product_insert"), product(make("union", over, SINGLE), body), *facts)


@lemma
def product_singleton() -> Theorem:
    return calculate(
        eq(product(SINGLE), apply(f, k)),
        kernel.smt(eq(SINGLE, make("union", EMPTY, SINGLE))),
        _insert(EMPTY, f, definition("finite_empty")),
        _empty(f),
    )


@lemma
def product_union() -> Theorem:
    def prove(first: Theorem, second: Theorem, apart: Theorem) -> Theorem:
        both = make("union", A, T)

        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            new = kernel.smt(make("not", make("member", k, both)), apart, *facts[2:4])
            return calculate(
                goal,
                kernel.smt(eq(make("union", A, LARGER), make("union", both, SINGLE))),
                _insert(both, f, _use(finite_union(), finite(both), first, facts[0]), new),
                _insert(T, f, *facts),
                facts[-1],
            )

        return by_induction(
            second,
            eq(product(both), product(A) * product(T)),
            lambda goal: calculate(goal, kernel.smt(eq(make("union", A, EMPTY), A)), _empty(f)),
            step,
        )

    return _under([finite(A), finite(B), make("disjoint", A, B)], prove)


@lemma
def product_big_union() -> Theorem:
    def prove(outer: Theorem, inner: Theorem, apart: Theorem) -> Theorem:
        so_far, new = make("big_union", T, U), apply(U, k)

        def base(goal: Term) -> Theorem:
            nothing = kernel.smt(eq(make("big_union", EMPTY, U), EMPTY))
            return calculate(goal, nothing, _empty(f), _empty(product(U)))

        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            each = kernel.smt(make("forall", T, finite(U)), inner, facts[1])
            conditions = [
                _use(finite_big_union(), finite(so_far), facts[0], each),
                kernel.specialise(inner, facts[2]),
                kernel.smt(make("disjoint", so_far, new), apart, *facts[1:4]),
            ]
            return calculate(
                goal,
                kernel.smt(eq(make("big_union", LARGER, U), make("union", so_far, new))),
                _use(product_union(), product(make("union", so_far, new)), *conditions),
                _insert(T, product(U), *facts),
                facts[-1],
            )

        return by_induction(outer, eq(product(so_far), product(T, product(U))), base, step)

    each_finite = make("forall", S, finite(U))
    return _under([finite(S), each_finite, make("pairwise_disjoint", S, U)], prove)


@lemma
def product_image() -> Theorem:
    singles = make("indices", g)

    def prove(fact: Theorem, injective: Theorem) -> Theorem:
        united, mapped = make("big_union", S, singles), make("image", S, g)
        return kernel.rewrite(
            _use(product_big_union(), product(united), fact, _singletons_finite(), injective),
            eq(product(mapped), product(S, apply(f, g))),
            kernel.smt(eq(united, mapped)),
            _for_each(instance(product_singleton(), k=apply(g, k))),
        )

    return _under([finite(S), make("pairwise_disjoint", S, singles)], prove)


def _by_factors(motive: Term, *bodies: Term) -> Theorem:
    return _under(
        [finite(S)],
        lambda fact: by_induction(
            fact,
            motive,
            lambda goal: calculate(goal, *map(_empty, bodies)),
            lambda goal, facts: calculate(
                goal, *[_insert(T, b, *facts) for b in bodies], facts[-1]
            ),
        ),
    )


@lemma
def product_of_products() -> Theorem:
    return _by_factors(eq(product(T, f * h), product(T, f) * product(T, h)), f * h, f, h)


@lemma
def product_of_ones() -> Theorem:
    return _by_factors(eq(product(T, ONE), ONE), ONE)


@lemma
def product_of_zeros() -> Theorem:
    def prove(fact: Theorem, some: Theorem) -> Theorem:
        motive = given([make("nonempty", T)], eq(product(T, ZERO), ZERO))
        general = by_induction(
            fact, motive, kernel.smt, lambda goal, facts: kernel.smt(goal, _insert(T, ZERO, *facts))
        )
        return kernel.cut(general, some)

    return _under([finite(S), make("nonempty", S)], prove)
