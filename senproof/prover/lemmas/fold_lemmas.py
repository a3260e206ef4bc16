"""Lemmas about sums, products and sizes: linearity, order, and exchange."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import certified
from senproof.prover.equations import left, right
from senproof.prover.lemmas import by_cases, definition, lemma, lemma_given
from senproof.prover.lemmas import power_lemmas as powers
from senproof.prover.lemmas.induction import LARGER, T, by_induction, k, n
from senproof.prover.lemmas.order_lemmas import signed, x
from senproof.prover.lemmas.set_lemmas import (
    S,
    by_members,
    empty,
    f,
    finite_image,
    g,
    grown,
    h,
    insert,
    of_each_fold,
)
from senproof.prover.notation import NOUGHT, UNIT, card, exp, power, product, to_real, total
from senproof.prover.propositions import eq, finite, given, le
from senproof.prover.rules import detach, instance, under
from senproof.terms import EMPTY, ONE, ZERO, Term, apply, make


@lemma_given(finite(S))
def product_of_products(fact: Theorem) -> Theorem:
    return by_members(fact, eq(product(T, f * h), product(T, f) * product(T, h)))


@lemma_given(finite(S))
def product_of_ones(fact: Theorem) -> Theorem:
    return by_members(fact, eq(product(T, ONE), ONE))


@lemma_given(finite(S))
def total_of_sums(fact: Theorem) -> Theorem:
    return by_members(fact, eq(total(T, f + h), total(T, f) + total(T, h)))


@lemma_given(finite(S))
def total_of_multiples(fact: Theorem) -> Theorem:
    return by_members(fact, eq(total(T, x * f), x * total(T, f)))


@lemma_given(finite(S))
def total_of_zeros(fact: Theorem) -> Theorem:
    return by_members(fact, eq(total(T, ZERO), ZERO))


def of_combined(op: str) -> Theorem:
    return product_of_products() if op == "product" else total_of_sums()


def of_neutral(op: str) -> Theorem:
    return product_of_ones() if op == "product" else total_of_zeros()


@lemma_given(finite(S))
def total_of_ones(fact: Theorem) -> Theorem:
    none = [definition("card_empty"), same(to_real(NOUGHT), ZERO)]
    more = same(to_real(card(T) + 1), to_real(card(T)) + 1)
    return by_members(fact, eq(total(T, ONE), to_real(card(T))), none, [more])


@lemma_given(finite(S))
def product_of_equals(fact: Theorem) -> Theorem:
    laws = [definition("card_empty"), powers.zeroth(x)], [powers.following(x, card(T))]
    return by_members(fact, eq(product(T, x), power(x, card(T))), *laws)


@lemma_given(finite(S))
def product_of_powers(fact: Theorem) -> Theorem:
    apart = instance(powers.power_of_product(), x=apply(f, k), y=product(T, f))
    motive = eq(product(T, power(f, n)), power(product(T, f), n))
    return by_members(fact, motive, [powers.power_of_one()], [apart])


@lemma_given(finite(S))
def exp_of_total(fact: Theorem) -> Theorem:
    apart = instance(definition("exp_add"), x=apply(f, k), y=total(T, f))
    return by_members(fact, eq(exp(total(T, f)), product(T, exp(f))), [powers.exp_zero()], [apart])


def _each(body: Term) -> Term:
    return make("forall", S, body)


@lemma
def product_of_signs(sign: str) -> Theorem:
    def prove(fact: Theorem, each: Theorem) -> Theorem:
        def step(goal: Term, facts: list[Theorem]) -> Theorem:
            new = kernel.specialise(each, facts[2])
            return certified(goal, insert("product", T, f, *facts), new, facts[-1])

        motive = signed(product(T, f), sign)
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


@lemma_given(finite(S))
def size_of_nonempty(fact: Theorem) -> Theorem:
    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        positive = linearly(le(UNIT, card(LARGER)), grown(*facts))
        return kernel.discharge(positive, make("nonempty", LARGER))

    motive = given([make("nonempty", T)], le(UNIT, card(T)))
    return by_induction(fact, motive, kernel.smt, step)


@lemma_given(~make("nonempty", S))
def size_of_empty(none: Theorem) -> Theorem:
    nothing = kernel.smt(eq(S, EMPTY), none)
    return kernel.rewrite(definition("card_empty"), eq(card(S), NOUGHT), nothing)


@lemma_given(finite(S))
def size_of_image(fact: Theorem) -> Theorem:
    def base(goal: Term) -> Theorem:
        itself = kernel.smt(le(card(EMPTY), card(EMPTY)))
        return kernel.rewrite(itself, goal, kernel.smt(eq(make("image", EMPTY, g), EMPTY)))

    def step(goal: Term, facts: list[Theorem]) -> Theorem:
        so_far, longer, value = make("image", T, g), goal.args[0], apply(g, k)
        hit = make("member", value, so_far)
        old, new = kernel.assume(hit), kernel.assume(~hit)
        kept = kernel.congruence(longer, card(so_far), kernel.smt(eq(longer.args[0], so_far), old))
        law = instance(definition("card_insert"), S=so_far, k=value)
        law = kernel.cut(law, kernel.cut(instance(finite_image(), S=T), facts[0]), new)
        sets = kernel.smt(eq(longer.args[0], left(law).args[0]))
        added = kernel.rewrite(law, eq(longer, right(law)), sets)
        cases = [linearly(goal, size, grown(*facts), facts[-1]) for size in (kept, added)]
        return by_cases(hit, *cases)

    return by_induction(fact, le(card(make("image", T, g)), card(T)), base, step)
