"""Lemmas about sums, products and sizes: linearity, order, and exchange."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import NOUGHT, UNIT, linearly, n, to_real
from senproof.prover.arithmetic.system import certified
from senproof.prover.lemmas import (
    LARGER,
    T,
    by_cases,
    by_induction,
    definition,
    detach,
    eq,
    given,
    k,
    lemma,
)
from senproof.prover.lemmas import power_lemmas as powers
from senproof.prover.lemmas.order_lemmas import le, signed, x
from senproof.prover.lemmas.power_lemmas import exp, power
from senproof.prover.lemmas.set_lemmas import (
    S,
    by_members,
    empty,
    f,
    finite,
    finite_image,
    g,
    h,
    insert,
    of_each_fold,
    product,
    product_of_ones,
    product_of_products,
    under,
)
from senproof.prover.rules import calculate, instance, left, right
from senproof.terms import EMPTY, ONE, ZERO, Term, apply, make


def total(over: Term, body: Term = f) -> Term:
    return make("total", over, body)


def card(members: Term) -> Term:
    return make("card", members)


def grown(*facts: Theorem) -> Theorem:
    """The size of T with one more member k."""
    return detach(instance(definition("card_insert"), S=T), *facts)


@lemma
def total_of_sums() -> Theorem:
    motive = eq(total(T, f + h), total(T, f) + total(T, h))
    return by_members(motive, *[("total", body) for body in (f + h, f, h)])


@lemma
def total_of_multiples() -> Theorem:
    return by_members(eq(total(T, x * f), x * total(T, f)), ("total", x * f), ("total", f))


@lemma
def total_of_zeros() -> Theorem:
    return by_members(eq(total(T, ZERO), ZERO), ("total", ZERO))


def of_combined(op: str) -> Theorem:
    return product_of_products() if op == "product" else total_of_sums()


def of_neutral(op: str) -> Theorem:
    return product_of_ones() if op == "product" else total_of_zeros()


@lemma
def total_of_ones() -> Theorem:
    return under(
        [finite(S)],
        lambda fact: by_induction(
            fact,
            eq(total(T, ONE), to_real(card(T))),
            lambda goal: linearly(goal, empty("total", ONE), definition("card_empty")),
            lambda goal, facts: linearly(
                goal, insert("total", T, ONE, *facts), grown(*facts), facts[-1]
            ),
        ),
    )


@lemma
def product_of_equals() -> Theorem:
    def base(goal: Term) -> Theorem:
        return calculate(goal, empty("product", x), definition("card_empty"), powers.zeroth(x))

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        unfolded = insert("product", T, x, *facts), grown(*facts), powers.following(x, card(T))
        return calculate(goal, *unfolded, facts[-1])

    motive = eq(product(T, x), power(x, card(T)))
    return under([finite(S)], lambda fact: by_induction(fact, motive, base, step))


@lemma
def product_of_powers() -> Theorem:
    def base(goal: Term) -> Theorem:
        return calculate(
            goal, empty("product", power(f, n)), empty("product", f), powers.power_of_one()
        )

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        unfolded = [insert("product", T, body, *facts) for body in (power(f, n), f)]
        apart = instance(powers.power_of_product(), x=apply(f, k), y=product(T))
        return calculate(goal, *unfolded, apart, facts[-1])

    motive = eq(product(T, power(f, n)), power(product(T), n))
    return under([finite(S)], lambda fact: by_induction(fact, motive, base, step))


@lemma
def exp_of_total() -> Theorem:
    def base(goal: Term) -> Theorem:
        return calculate(goal, empty("total", f), empty("product", exp(f)), powers.exp_zero())

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        unfolded = insert("total", T, f, *facts), insert("product", T, exp(f), *facts)
        apart = instance(definition("exp_add"), x=apply(f, k), y=total(T))
        return calculate(goal, *unfolded, apart, facts[-1])

    motive = eq(exp(total(T)), product(T, exp(f)))
    return under([finite(S)], lambda fact: by_induction(fact, motive, base, step))


def _each(body: Term) -> Term:
    return make("forall", S, body)


@lemma
def product_of_signs(sign: str) -> Theorem:
    def prove(fact: Theorem, each: Theorem) -> Theorem:
        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            new = kernel.specialise(each, facts[2])
            return certified(goal, insert("product", T, f, *facts), new, facts[-1])

        motive = signed(product(T), sign)
        return by_induction(fact, motive, lambda goal: linearly(goal, empty("product", f)), step)

    return under([finite(S), _each(signed(f, sign))], prove)


@of_each_fold
def fold_monotone(op: str) -> Theorem:
    def prove(fact: Theorem, ordered: Theorem, *signs: Theorem) -> Theorem:
        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            known = [insert(op, T, body, *facts) for body in (f, h)]
            known += [kernel.specialise(each, facts[2]) for each in (ordered, *signs)]
            if signs:
                law = instance(product_of_signs("nonnegative"), S=T)
                known.append(detach(law, facts[0], facts[1], *signs))
            return certified(goal, *known, facts[-1])

        motive = le(make(op, T, f), make(op, T, h))
        return by_induction(fact, motive, lambda g: linearly(g, empty(op, f), empty(op, h)), step)

    signs = [_each(le(ZERO, f))] if op == "product" else []
    return under([finite(S), _each(le(f, h)), *signs], prove)


@lemma
def size_of_nonempty() -> Theorem:
    def prove(fact: Theorem) -> Theorem:
        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            positive = linearly(le(UNIT, card(LARGER)), grown(*facts))
            return kernel.discharge(positive, make("nonempty", LARGER))

        motive = given([make("nonempty", T)], le(UNIT, card(T)))
        return by_induction(fact, motive, kernel.smt, step)

    return under([finite(S)], prove)


@lemma
def size_of_empty() -> Theorem:
    def prove(none: Theorem) -> Theorem:
        nothing = kernel.smt(eq(S, EMPTY), none)
        return kernel.rewrite(definition("card_empty"), eq(card(S), NOUGHT), nothing)

    return under([~make("nonempty", S)], prove)


@lemma
def size_of_image() -> Theorem:
    def prove(fact: Theorem) -> Theorem:
        def base(goal: Term) -> Theorem:
            itself = kernel.smt(le(card(EMPTY), card(EMPTY)))
            return kernel.rewrite(itself, goal, kernel.smt(eq(make("image", EMPTY, g), EMPTY)))

        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            so_far, longer, value = make("image", T, g), goal.args[0], apply(g, k)
            met = make("member", value, so_far)
            old, new = kernel.assume(met), kernel.assume(~met)
            kept = kernel.congruence(
                longer, card(so_far), kernel.smt(eq(longer.args[0], so_far), old)
            )
            law = instance(definition("card_insert"), S=so_far, k=value)
            law = kernel.cut(law, kernel.cut(instance(finite_image(), S=T), facts[0]), new)
            sets = kernel.smt(eq(longer.args[0], left(law).args[0]))
            added = kernel.rewrite(law, eq(longer, right(law)), sets)
            cases = [linearly(goal, size, grown(*facts), facts[-1]) for size in (kept, added)]
            return by_cases(met, *cases)

        return by_induction(fact, le(card(make("image", T, g)), card(T)), base, step)

    return under([finite(S)], prove)
