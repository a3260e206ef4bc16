"""Lemmas about finite sets and the products and sums over them. Each goes back to an induction."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import by_cases, definition, lemma, lemma_given
from senproof.prover.lemmas.induction import LARGER, T, by_induction, k
from senproof.prover.propositions import eq, finite, mentions
from senproof.prover.rules import calculate, detach, instance, matched, under
from senproof.terms import BOUND, EMPTY, INDEX, REAL, SET, Term, app, apply, make, subterms, var

A, B, S = (var(name, SET) for name in "ABS")
f, h = app("f", REAL, BOUND), app("h", REAL, BOUND)
U, g = app("U", SET, BOUND), app("g", INDEX, BOUND)
SINGLE = make("indices", k)


def _same_set(known: Theorem, goal: Term, *facts: Theorem) -> Theorem:
    """A set is finite because it equals one that is."""
    return kernel.rewrite(
        known, goal, kernel.smt(eq(goal.args[0], known.conclusion.args[0]), *facts)
    )


def _use(law: Theorem, term: Term, *facts: Theorem) -> Theorem:
    found = matched(law, term)
    return detach(found, *facts) if found.conclusion.op == "implies" else found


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


@lemma_given(finite(A), finite(B))
def finite_union(first: Theorem, second: Theorem) -> Theorem:
    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        inserted = finite(make("union", make("union", A, T), SINGLE))
        return _same_set(_use(definition("finite_insert"), inserted, facts[-1]), goal)

    return by_induction(second, finite(make("union", A, T)), partial(_same_set, first), step)


@lemma_given(finite(S), make("forall", S, finite(U)))
def finite_big_union(outer: Theorem, inner: Theorem) -> Theorem:
    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        both = finite(make("union", make("big_union", T, U), apply(U, k)))
        known = _use(finite_union(), both, facts[-1], kernel.specialise(inner, facts[2]))
        return _same_set(known, goal)

    motive = finite(make("big_union", T, U))
    empty = definition("finite_empty")
    return by_induction(outer, motive, lambda goal: _same_set(empty, goal), step)


def _singletons_finite() -> Theorem:
    return _for_each(instance(finite_listed(1), k1=apply(g, k)))


@lemma_given(finite(S))
def finite_image(fact: Theorem) -> Theorem:
    united = finite(make("big_union", S, make("indices", g)))
    known = _use(finite_big_union(), united, fact, _singletons_finite())
    return _same_set(known, finite(make("image", S, g)))


@lemma_given(finite(S), make("subset", A, S))
def finite_subset(larger: Theorem, inside: Theorem) -> Theorem:
    """A is the union, over the members i of S, of {i} if i is in A."""
    part = make("where", make("member", BOUND, A), make("indices", BOUND), EMPTY)
    goal, chosen = finite(apply(part, k)), make("member", k, A)
    each = by_cases(
        chosen,
        _same_set(instance(finite_listed(1), k1=k), goal, kernel.assume(chosen)),
        _same_set(definition("finite_empty"), goal, kernel.assume(make("not", chosen))),
    )
    known = _use(finite_big_union(), finite(make("big_union", S, part)), larger, _for_each(each))
    return _same_set(known, finite(A), inside)


def of_each_fold(prove: Callable[[str], Theorem]) -> Callable[[str], Theorem]:
    """Two lemmas, such as `product_union` and `total_union`, from one proof."""

    @cache
    def cite(op: str) -> Theorem:
        return kernel.lemma(prove.__name__.replace("fold", op), prove(op))

    return cite


def combined(op: str, a: Term, b: Term) -> Term:
    return a * b if op == "product" else a + b


def empty(op: str, body: Term) -> Theorem:
    return instance(definition(f"{op}_empty"), f=body)


def insert(op: str, over: Term, body: Term, *facts: Theorem) -> Theorem:
    """The fold over a set and one more member k."""
    return _use(definition(f"{op}_insert"), make(op, make("union", over, SINGLE), body), *facts)


@of_each_fold
def fold_singleton(op: str) -> Theorem:
    return calculate(
        eq(make(op, SINGLE, f), apply(f, k)),
        kernel.smt(eq(SINGLE, make("union", EMPTY, SINGLE))),
        insert(op, EMPTY, f, definition("finite_empty")),
        empty(op, f),
    )


@of_each_fold
def fold_union(op: str) -> Theorem:
    def prove(first: Theorem, second: Theorem, apart: Theorem) -> Theorem:
        both = make("union", A, T)

        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            new = kernel.smt(make("not", make("member", k, both)), apart, *facts[2:4])
            return calculate(
                goal,
                kernel.smt(eq(make("union", A, LARGER), make("union", both, SINGLE))),
                insert(op, both, f, _use(finite_union(), finite(both), first, facts[0]), new),
                insert(op, T, f, *facts),
                facts[-1],
            )

        return by_induction(
            second,
            eq(make(op, both, f), combined(op, make(op, A, f), make(op, T, f))),
            lambda goal: calculate(goal, kernel.smt(eq(make("union", A, EMPTY), A)), empty(op, f)),
            step,
        )

    return under([finite(A), finite(B), make("disjoint", A, B)], prove)


@of_each_fold
def fold_big_union(op: str) -> Theorem:
    part = make(op, U, f)

    def prove(outer: Theorem, inner: Theorem, apart: Theorem) -> Theorem:
        so_far, new = make("big_union", T, U), apply(U, k)

        def base(goal: Term) -> Theorem:
            nothing = kernel.smt(eq(make("big_union", EMPTY, U), EMPTY))
            return calculate(goal, nothing, empty(op, f), empty(op, part))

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
                _use(fold_union(op), make(op, make("union", so_far, new), f), *conditions),
                insert(op, T, part, *facts),
                facts[-1],
            )

        return by_induction(outer, eq(make(op, so_far, f), make(op, T, part)), base, step)

    each_finite = make("forall", S, finite(U))
    return under([finite(S), each_finite, make("pairwise_disjoint", S, U)], prove)


@of_each_fold
def fold_image(op: str) -> Theorem:
    singles = make("indices", g)

    def prove(fact: Theorem, injective: Theorem) -> Theorem:
        united, mapped = make("big_union", S, singles), make("image", S, g)
        return kernel.rewrite(
            _use(fold_big_union(op), make(op, united, f), fact, _singletons_finite(), injective),
            eq(make(op, mapped, f), make(op, S, apply(f, g))),
            kernel.smt(eq(united, mapped)),
            _for_each(instance(fold_singleton(op), k=apply(g, k))),
        )

    return under([finite(S), make("pairwise_disjoint", S, singles)], prove)


def grown(*facts: Theorem) -> Theorem:
    """The size of T with one more member k."""
    return detach(instance(definition("card_insert"), S=T), *facts)


def by_members(
    fact: Theorem, motive: Term, none: Sequence[Theorem] = (), more: Sequence[Theorem] = ()
) -> Theorem:
    """An identity of folds over T that unfolding proves, with laws for no member and one more."""
    folds = [(p.op, p.args[1]) for p in subterms(motive) if p.op in ("product", "total")]

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        sizes = [grown(*facts)] if mentions(("card",), motive) else []
        unfolded = [insert(op, T, body, *facts) for op, body in folds]
        return calculate(goal, *unfolded, *sizes, *more, facts[-1])

    return by_induction(
        fact, motive, lambda g: calculate(g, *[empty(*e) for e in folds], *none), step
    )
