"""Lemmas about the mean and the higher moments of the binomial law."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import same
from senproof.prover.arithmetic.system import certified
from senproof.prover.equations import left, right
from senproof.prover.lemmas import by_cases, lemma
from senproof.prover.lemmas.binomials import choose_absorption, range_at, real_pascal, ways
from senproof.prover.lemmas.expansions import (
    binomial_theorem,
    head,
    head_empty,
    one_more_summand,
    summand,
)
from senproof.prover.lemmas.induction import by_naturals, j, m, n
from senproof.prover.lemmas.order_lemmas import x, y
from senproof.prover.lemmas.power_lemmas import following
from senproof.prover.lemmas.range_lemmas import last_term, nothing_between
from senproof.prover.lemmas.set_lemmas import empty, f
from senproof.prover.notation import NOUGHT, UNIT, monus, power, span, to_real, total
from senproof.prover.propositions import eq, lt
from senproof.prover.rules import calculate, detach, instance
from senproof.terms import BOUND, EMPTY, INDEX, ZERO, Term, apply, var


@lemma
def binomial_mean() -> Theorem:
    """Σ i · C(n, i) · xⁱ · yⁿ⁻ⁱ = n · x · (x + y)ⁿ⁻¹, by absorption in each term."""

    def weighted(row: Term, stop: Term) -> Term:
        return total(span(NOUGHT, stop), to_real(BOUND) * summand(row, BOUND))

    def longer(row: Term, stop: Term) -> Theorem:
        return last_term("total", weighted(row, stop).args[1], NOUGHT, stop)

    def first(goal: Term, row: Term, *more: Theorem) -> Theorem:
        nothing = kernel.smt(eq(span(NOUGHT, NOUGHT), EMPTY))
        start = longer(row, NOUGHT), *more, nothing, empty("total", weighted(row, NOUGHT).args[1])
        return calculate(goal, *start, same(to_real(NOUGHT), ZERO))

    def onward(goal: Term, before: Theorem) -> Theorem:
        casts = [same(to_real(each + 1), to_real(each) + 1) for each in (m, i)]
        rest = kernel.congruence(
            power(y, monus(m + 1, i + 1)),
            power(y, monus(m, i)),
            same(monus(m + 1, i + 1), monus(m, i)),
        )
        absorbed = certified(
            eq(to_real(i + 1) * ways(m + 1, i + 1), to_real(m + 1) * ways(m, i)),
            *casts,
            real_pascal(m, i),
            instance(choose_absorption(), n=m, j=i),
        )
        unfolded = longer(m + 1, i + 1), one_more_summand(m, i), following(x, i), rest
        return certified(goal, *unfolded, before, absorbed)

    def step(goal: Term, _: Theorem) -> Theorem:
        claim = eq(weighted(m + 1, j + 1), to_real(m + 1) * x * head(m, j))
        empty_head = instance(head_empty(), n=m)
        partial = by_naturals(claim, j, lambda g: first(g, m + 1, empty_head), onward, i)
        whole = detach(instance(binomial_theorem(), n=m, j=m + 1))
        return calculate(goal, instance(partial, j=m + 1), whole, same(monus(m + 1, UNIT), m))

    i = var("i", INDEX)
    claim = eq(weighted(n, n + 1), to_real(n) * x * power(x + y, monus(n, UNIT)))
    return by_naturals(claim, n, lambda goal: first(goal, NOUGHT), step)


@lemma
def summand_ratio() -> Theorem:
    goal = eq(
        y * (to_real(j) + 1) * summand(n, j + 1), x * (to_real(n) - to_real(j)) * summand(n, j)
    )
    known = choose_absorption(), following(x, j)
    before, after = kernel.assume(lt(j, n)), kernel.assume(~lt(j, n))
    less = monus(n, j + 1)
    exponent = kernel.congruence(
        power(y, monus(n, j)), power(y, less + 1), same(monus(n, j), less + 1, before)
    )
    inner = certified(goal, *known, exponent, following(y, less))
    outer = certified(goal, *known, same(ways(n, j + 1), ZERO, range_at(n, j + 1), after))
    return by_cases(lt(j, n), inner, outer)


@lemma
def next_moment() -> Theorem:
    """y · Σ i · f(i) · b(i) = x · Σ (n − i) · f(i + 1) · b(i), for the terms b(i) of (x + y)ⁿ.

    Where f is a polynomial, this gives each moment from the lower ones.
    """
    low = to_real(BOUND) * f * summand(n, BOUND)
    high = (to_real(n) - to_real(BOUND)) * apply(f, BOUND + 1) * summand(n, BOUND)

    def claim(stop: Term, other: Term) -> Term:
        return eq(y * total(span(NOUGHT, stop), low), x * total(span(NOUGHT, other), high))

    def base(goal: Term) -> Theorem:
        none = [nothing_between("total", body, NOUGHT, NOUGHT) for body in (low, high)]
        first = last_term("total", low, NOUGHT, NOUGHT)
        return calculate(goal, first, *none, same(to_real(NOUGHT), ZERO))

    def step(goal: Term, before: Theorem) -> Theorem:
        longer = last_term("total", low, NOUGHT, m + 1), last_term("total", high, NOUGHT, m)
        ratio = instance(summand_ratio(), j=m)
        new = apply(f, m + 1)
        weighted = kernel.congruence(new * left(ratio), new * right(ratio), ratio)
        return certified(goal, *longer, same(to_real(m + 1), to_real(m) + 1), before, weighted)

    partial = instance(by_naturals(claim(j + 1, j), j, base, step), j=n)
    return certified(claim(n + 1, n + 1), partial, last_term("total", high, NOUGHT, n))
