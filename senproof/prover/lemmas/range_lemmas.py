"""Lemmas about sums, products and sizes over a range of numbers."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.lemmas import by_cases, definition, lemma
from senproof.prover.lemmas.fold_lemmas import size_of_empty
from senproof.prover.lemmas.induction import by_naturals, j, m, n
from senproof.prover.lemmas.set_lemmas import empty, f, of_each_fold
from senproof.prover.notation import NOUGHT, card, monus, span, total
from senproof.prover.propositions import eq, given, le
from senproof.prover.rules import calculate, detach, instance, under
from senproof.terms import BOUND, EMPTY, INDEX, ONE, Term, apply, make, var


def last_term(op: str, body: Term, start: Term, stop: Term, *facts: Theorem) -> Theorem:
    """A fold, or `card`, from `start` to `stop` + 1, where the facts say that start ≤ stop."""
    shorter = span(start, stop)
    values = {} if op == "card" else {"f": body}
    law = instance(definition(f"{op}_insert"), S=shorter, k=stop, **values)
    step = detach(law, instance(definition("finite_range"), k=start, n=stop))
    (_, *rest), value = step.conclusion.args[0].args, step.conclusion.args[1]
    sets = kernel.smt(eq(span(start, stop + 1), step.conclusion.args[0].args[0]), *facts)
    return kernel.rewrite(step, eq(make(op, span(start, stop + 1), *rest), value), sets)


@lemma
def size_of_range() -> Theorem:
    def nothing(goal: Term, *facts: Theorem) -> Theorem:
        law = instance(size_of_empty(), S=goal.args[0].args[0])
        return linearly(goal, detach(law, *facts), *facts)

    def step(goal: Term, before: Theorem) -> Theorem:
        started = kernel.assume(le(j, m))
        longer = linearly(goal, last_term("card", ONE, j, m, started), before, started)
        return by_cases(le(j, m), longer, nothing(goal, kernel.assume(~le(j, m))))

    return by_naturals(eq(card(span(j, n)), monus(n, j)), n, nothing, step)


def nothing_between(op: str, body: Term, start: Term, stop: Term, *facts: Theorem) -> Theorem:
    """A fold over a range that the facts make empty."""
    law = empty(op, body)
    claim = eq(make(op, span(start, stop), body), law.conclusion.args[1])
    return kernel.rewrite(law, claim, kernel.smt(eq(span(start, stop), EMPTY), *facts))


@lemma
def telescoping_sum() -> Theorem:
    body = apply(f, BOUND + 1) - f

    def at_start(goal: Term, stop: Term, *facts: Theorem) -> Theorem:
        """Where the range has just begun, j is its end."""
        ends = kernel.congruence(apply(f, stop), apply(f, j), same(stop, j, *facts))
        return linearly(goal, nothing_between("total", body, j, stop, *facts), ends)

    def step(goal: Term, before: Theorem) -> Theorem:
        def prove(ordered: Theorem) -> Theorem:
            claim, started = goal.args[1], kernel.assume(le(j, m))
            unfolded = last_term("total", body, j, m, started)
            longer = linearly(claim, unfolded, kernel.cut(before, started))
            return by_cases(
                le(j, m), longer, at_start(claim, m + 1, ordered, kernel.assume(~le(j, m)))
            )

        return under([le(j, m + 1)], prove)

    def base(goal: Term) -> Theorem:
        return under([le(j, NOUGHT)], lambda fact: at_start(goal.args[1], NOUGHT, fact))

    claim = eq(total(span(j, n), body), apply(f, n) - apply(f, j))
    return by_naturals(given([le(j, n)], claim), n, base, step)


@of_each_fold
def fold_reversed(op: str) -> Theorem:
    """From j to n − 1, or from c − (n − 1) to c − j with c − i for i."""
    c = var("c", INDEX)
    mirrored, stop = apply(f, monus(c, BOUND)), monus(c + 1, j)

    def nothing(goal: Term, *facts: Theorem) -> Theorem:
        folds = [(side.args[1], *side.args[0].args) for side in goal.args]
        none = [nothing_between(op, body, low, high, *facts) for body, low, high in folds]
        return calculate(goal, *none)

    def step(goal: Term, before: Theorem) -> Theorem:
        def prove(within: Theorem) -> Theorem:
            claim, started = goal.args[1], kernel.assume(le(j, m))
            rest, first = span(monus(c + 1, m), stop), monus(c, m)
            law = instance(definition(f"{op}_insert"), S=rest, k=first, f=mirrored)
            grown = detach(
                law, instance(definition("finite_range"), k=rest.args[0], n=stop), within
            )
            longer = calculate(
                claim,
                last_term(op, f, j, m, started),
                detach(before, within),
                kernel.smt(
                    eq(claim.args[1].args[0], rest | make("indices", first)), started, within
                ),
                grown,
                same(monus(c, first), m, within),
            )
            return by_cases(le(j, m), longer, nothing(claim, kernel.assume(~le(j, m))))

        return under([le(m + 1, c + 1)], prove)

    def base(goal: Term) -> Theorem:
        return kernel.discharge(nothing(goal.args[1]), *goal.args[0].args)

    claim = eq(make(op, span(j, n), f), make(op, span(monus(c + 1, n), stop), mirrored))
    return by_naturals(given([le(n, c + 1)], claim), n, base, step)
