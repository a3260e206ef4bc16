"""Induction on a finite set, on the naturals and on Pascal's triangle, with their variables."""

from collections.abc import Callable

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.lemmas import by_cases, definition, lemma
from senproof.prover.notation import NOUGHT, span
from senproof.prover.propositions import eq, given, le, lt, member
from senproof.prover.rules import instance
from senproof.terms import (
    EMPTY,
    INDEX,
    PROP,
    SET,
    Term,
    abstract,
    app,
    apply,
    make,
    substitute,
    var,
)

j, k, m, n = (var(name, INDEX) for name in "jkmn")
T = var("T", SET)
LARGER = make("union", T, make("indices", k))


def by_induction(
    finiteness: Theorem,
    motive: Term,
    base: Callable[[Term], Theorem],
    step: Callable[[Term, list[Theorem]], Theorem],
    T: Term = T,
    k: Term = k,
) -> Theorem:
    """Prove a motive in T of a finite set S.

    `step` gets its goal, and the facts: T is finite, T ⊆ S, k ∈ S, k ∉ T, and the motive.
    """
    (S,) = finiteness.conclusion.args
    facts = [make("finite", T), make("subset", T, S), make("member", k, S)]
    facts += [make("not", make("member", k, T)), motive]
    empty = base(substitute(motive, {T.data: EMPTY}))
    grown = make("union", T, make("indices", k))
    larger = step(substitute(motive, {T.data: grown}), [kernel.assume(fact) for fact in facts])
    return kernel.induction(finiteness, empty, kernel.discharge(larger, *facts))


def at(general: Theorem, index: Term, *facts: Theorem) -> Theorem:
    """A ∀ at an index that the facts put in its set."""
    return kernel.specialise(general, linearly(member(index, general.conclusion.args[0]), *facts))


@lemma
def induction_on_naturals() -> Theorem:
    """By induction on the set of the steps i → i + 1 that may be taken."""
    a, b, steps, upto = var("a", INDEX), var("b", INDEX), span(NOUGHT, n), span(NOUGHT, n + 1)

    def holds(index: Term) -> Term:
        return app("P", PROP, index)

    def reaches(allowed: Term) -> Term:
        return given([le(a, b), make("subset", span(a, b), allowed), holds(a)], holds(b))

    def for_both(claim: Theorem) -> Theorem:
        return kernel.generalise(kernel.generalise(claim, b, upto), a, upto)

    def step(_: Term, facts: list[Theorem]) -> Theorem:
        ends = [kernel.assume(member(end, upto)) for end in (a, b)]
        conditions = reaches(LARGER).args[0].args
        ordered, allowed, start = map(kernel.assume, conditions)

        def walk(low: Term, high: Term, known: Theorem, case: Theorem) -> Theorem:
            law = at(at(facts[-1], low, ends[0], facts[2]), high, ends[1], facts[2])
            first, second, _ = law.conclusion.args[0].args
            sides = kernel.smt(first, ordered, case), kernel.smt(second, allowed, case)
            return kernel.cut(law, *sides, known)

        needed = member(k, span(a, b))
        taken, skipped = kernel.assume(needed), kernel.assume(~needed)
        onward = kernel.cut(kernel.specialise(each, facts[2]), walk(a, k, start, taken))
        reached = by_cases(needed, walk(k + 1, b, onward, taken), walk(a, b, start, skipped))
        return for_both(kernel.discharge(reached, *conditions))

    def base(_: Term) -> Theorem:
        conditions = reaches(make("indices")).args[0].args
        ordered, allowed, start = map(kernel.assume, conditions)
        outside = kernel.smt(~member(a, span(a, b)), allowed)
        reached = kernel.rewrite(start, holds(b), kernel.smt(eq(a, b), ordered, outside))
        return for_both(kernel.discharge(reached, *conditions))

    conditions = [
        holds(NOUGHT),
        make("forall", steps, abstract(given([holds(k)], holds(k + 1)), k)),
    ]
    first, each = map(kernel.assume, conditions)
    motive = make("forall", upto, abstract(make("forall", upto, abstract(reaches(T), b)), a))
    finite = instance(definition("finite_range"), k=NOUGHT)
    whole = at(at(by_induction(finite, motive, base, step), NOUGHT), n)
    sides = map(kernel.smt, whole.conclusion.args[0].args[:2])
    return kernel.discharge(kernel.cut(whole, *sides, first), *conditions)


def by_naturals(
    claim: Term,
    index: Term,
    base: Callable[[Term], Theorem],
    step: Callable[[Term, Theorem], Theorem],
    previous: Term = m,
) -> Theorem:
    """Induction on a variable. `step` gets the claim at `previous` + 1, and the one at `previous`.

    It may assume that `previous` is a member of the range from 0 to the variable.
    """
    body = abstract(claim, index)
    before = apply(body, previous)
    onward = kernel.discharge(step(apply(body, previous + 1), kernel.assume(before)), before)
    each = kernel.generalise(onward, previous, span(NOUGHT, index))
    law = instance(induction_on_naturals(), P=body, n=index)
    return kernel.cut(law, base(apply(body, NOUGHT)), each)


def up_to_j(claim: Term) -> Term:
    """A claim about j, said of all numbers from 0 to j."""
    return make("forall", span(NOUGHT, j + 1), abstract(claim, j))


def each_up_to_j(
    goal: Term, zero: Callable[[Term], Theorem], successor: Callable[[Term, Term, Theorem], Theorem]
) -> Theorem:
    """Prove `up_to_j(…)` for 0, and for i + 1. `successor` gets its goal, i, and that i < j."""
    i, count = var("i", INDEX), var("l", INDEX)

    def step(larger: Term, _: Theorem) -> Theorem:
        places = member(count, goal.args[0]), member(i, span(NOUGHT, count))
        return successor(larger, i, kernel.smt(lt(i, j), *map(kernel.assume, places)))

    found = by_naturals(apply(goal.args[1], count), count, zero, step, i)
    return kernel.generalise(found, count, goal.args[0])


def by_pascal(
    claim: Term,
    edge: Callable[[Term, Theorem | None], Theorem],
    top: Callable[[Term, Term], Theorem],
    inside: Callable[[Term, Term, Theorem, Theorem], Theorem],
) -> Theorem:
    """A claim about n and j, row by row of Pascal's triangle.

    `edge` proves it at j = 0, for n = 0, and for n = m + 1 from the row before. `top` does so at
    (0, i + 1), and `inside` at (m + 1, i + 1) from (m, i) and (m, i + 1).
    """

    def base(goal: Term) -> Theorem:
        return each_up_to_j(goal, lambda g: edge(g, None), lambda g, i, _: top(g, i))

    def step(goal: Term, row: Theorem) -> Theorem:
        return each_up_to_j(
            goal,
            lambda g: edge(g, at(row, NOUGHT)),
            lambda g, i, less: inside(g, i, at(row, i, less), at(row, i + 1, less)),
        )

    return at(by_naturals(up_to_j(claim), n, base, step), j)
