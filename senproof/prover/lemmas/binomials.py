"""Lemmas about binomial coefficients."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import certified
from senproof.prover.lemmas import by_cases, definition, lemma
from senproof.prover.lemmas.induction import by_naturals, by_pascal, j, m, n
from senproof.prover.notation import NOUGHT, UNIT, choose, monus, to_real
from senproof.prover.propositions import eq, given, le, lt
from senproof.prover.rules import calculate, instance
from senproof.terms import INDEX, ONE, ZERO, Term, var


def ways(row: Term, place: Term) -> Term:
    return to_real(choose(row, place))


def choose_none(row: Term) -> Theorem:
    return instance(definition("choose_zero"), n=row)


def none_to_choose(place: Term) -> Theorem:
    return instance(definition("choose_empty"), k=place)


def pascal(row: Term, place: Term) -> Theorem:
    return instance(definition("choose_next"), n=row, k=place)


def real_pascal(row: Term, place: Term) -> Theorem:
    both = ways(row, place) + ways(row, place + 1)
    return same(ways(row + 1, place + 1), both, pascal(row, place))


@lemma
def choose_range() -> Theorem:
    """There are ways to choose j of n exactly if j ≤ n."""
    return by_pascal(
        eq(le(UNIT, choose(n, j)), le(j, n)),
        lambda goal, row: linearly(goal, choose_none(m + 1 if row else NOUGHT)),
        lambda goal, i: linearly(goal, none_to_choose(i)),
        lambda goal, i, *above: linearly(goal, pascal(m, i), *above),
    )


def range_at(row: Term, place: Term) -> Theorem:
    return instance(choose_range(), n=row, j=place)


@lemma
def choose_absorption() -> Theorem:
    """(j + 1) · C(n, j + 1) = (n − j) · C(n, j)."""

    def casts(*indices: Term) -> list[Theorem]:
        found = [same(to_real(index + 1), to_real(index) + 1) for index in indices]
        return [*found, same(to_real(NOUGHT), ZERO)]

    def edge(goal: Term, row: Theorem | None) -> Theorem:
        if row is None:
            return certified(
                goal, same(ways(NOUGHT, NOUGHT + 1), ZERO, none_to_choose(NOUGHT)), *casts()
            )
        ones = [same(ways(each, NOUGHT), ONE, choose_none(each)) for each in (m, m + 1)]
        return certified(goal, *casts(m), *ones, real_pascal(m, NOUGHT), row)

    def top(goal: Term, i: Term) -> Theorem:
        return calculate(
            goal, *[same(ways(NOUGHT, p + 1), ZERO, none_to_choose(p)) for p in (i, i + 1)]
        )

    def inside(goal: Term, i: Term, *above: Theorem) -> Theorem:
        return certified(goal, *casts(m, i), real_pascal(m, i), real_pascal(m, i + 1), *above)

    claim = eq((to_real(j) + 1) * ways(n, j + 1), (to_real(n) - to_real(j)) * ways(n, j))
    return by_pascal(claim, edge, top, inside)


@lemma
def choose_all() -> Theorem:
    return by_naturals(
        eq(choose(n, n), UNIT),
        n,
        lambda _: choose_none(NOUGHT),
        lambda goal, before: linearly(goal, pascal(m, m), range_at(m, m + 1), before),
    )


@lemma
def choose_grows() -> Theorem:
    i, less = var("i", INDEX), monus(j, UNIT)

    def itself(goal: Term, row: Term, *facts: Theorem) -> Theorem:
        equal = kernel.congruence(choose(i, j), choose(row, j), kernel.assume(eq(i, row)))
        return linearly(goal, kernel.discharge(equal, eq(i, row)), *facts)

    def step(goal: Term, before: Theorem) -> Theorem:
        ones = [choose_none(row) for row in (m, m + 1)]
        longer = kernel.smt(le(choose(m, j), choose(m + 1, j)), *ones, pascal(m, less))
        return itself(goal, m + 1, longer, before)

    claim = given([le(i, n)], le(choose(i, j), choose(n, j)))
    return by_naturals(claim, n, lambda goal: itself(goal, NOUGHT), step)


def _respelled(theorem: Theorem, claim: Term, *pairs: tuple[Term, Term, list[Theorem]]) -> Theorem:
    return kernel.rewrite(theorem, claim, *[same(a, b, *facts) for a, b, facts in pairs])


@lemma
def choose_symmetric() -> Theorem:
    def edge(goal: Term, row: Theorem | None) -> Theorem:
        size = m + 1 if row else NOUGHT
        rest = monus(size, NOUGHT)
        last = _respelled(
            instance(choose_all(), n=size), eq(choose(size, rest), UNIT), (size, rest, [])
        )
        return linearly(goal, last, choose_none(size))

    def inside(goal: Term, i: Term, left: Theorem, right: Theorem) -> Theorem:
        rest, less = monus(m + 1, i + 1), monus(m, i + 1)
        before, after = kernel.assume(lt(i, m)), kernel.assume(~lt(i, m))
        claim = eq(choose(m + 1, rest), choose(m, less) + choose(m, monus(m, i)))
        pairs = (less + 1, rest, [before]), (less + 1, monus(m, i), [before])
        mirrored = _respelled(pascal(m, less), claim, *pairs)
        inner = linearly(goal, mirrored, pascal(m, i), left, right, before)
        ones = [
            _respelled(choose_none(row), eq(choose(row, place), UNIT), (NOUGHT, place, [after]))
            for row, place in ((m + 1, rest), (m, monus(m, i)))
        ]
        outer = linearly(goal, *ones, pascal(m, i), range_at(m, i + 1), left, after)
        return by_cases(lt(i, m), inner, outer)

    claim = given([le(j, n)], eq(choose(n, j), choose(n, monus(n, j))))
    return by_pascal(claim, edge, lambda goal, _: linearly(goal), inside)
