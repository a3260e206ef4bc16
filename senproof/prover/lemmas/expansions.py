"""The binomial theorem, and lemmas about the first terms of its expansion."""

from collections.abc import Iterator

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import multiplied
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import certified
from senproof.prover.lemmas import by_cases, definition, lemma, lemma_given
from senproof.prover.lemmas.binomials import (
    choose_none,
    none_to_choose,
    range_at,
    real_pascal,
    ways,
)
from senproof.prover.lemmas.induction import by_naturals, by_pascal, j, m, n
from senproof.prover.lemmas.order_lemmas import x, y
from senproof.prover.lemmas.power_lemmas import following, power_monotone, power_sign, zeroth
from senproof.prover.lemmas.range_lemmas import last_term
from senproof.prover.lemmas.set_lemmas import empty, fold_union
from senproof.prover.notation import NOUGHT, choose, monus, power, span, to_real, total
from senproof.prover.propositions import eq, given, le, lt
from senproof.prover.rules import calculate, detach, instance, under
from senproof.terms import BOUND, EMPTY, ONE, ZERO, Term


def summand(row: Term, place: Term, a: Term = x, b: Term = y) -> Term:
    return ways(row, place) * power(a, place) * power(b, monus(row, place))


def head(row: Term, stop: Term, a: Term = x, b: Term = y) -> Term:
    """The first terms of the expansion of a power of a + b."""
    return total(span(NOUGHT, stop), summand(row, BOUND, a, b))


@lemma
def summand_next() -> Theorem:
    goal = eq(summand(n + 1, j + 1), x * summand(n, j) + y * summand(n, j + 1))
    known = [same(monus(n + 1, j + 1), monus(n, j)), real_pascal(n, j), following(x, j)]
    before, after = kernel.assume(lt(j, n)), kernel.assume(~lt(j, n))
    less = monus(n, j + 1)
    inner = calculate(goal, *known, same(monus(n, j), less + 1, before), following(y, less))
    outer = calculate(goal, *known, same(ways(n, j + 1), ZERO, range_at(n, j + 1), after))
    return by_cases(lt(j, n), inner, outer)


@lemma
def head_empty() -> Theorem:
    nothing = kernel.smt(eq(span(NOUGHT, NOUGHT), EMPTY))
    return calculate(eq(head(n, NOUGHT), ZERO), nothing, empty("total", summand(n, BOUND)))


def one_more_summand(row: Term, stop: Term) -> Theorem:
    return last_term("total", summand(row, BOUND), NOUGHT, stop)


@lemma
def head_first() -> Theorem:
    return calculate(
        eq(head(n, NOUGHT + 1), power(y, n)),
        one_more_summand(n, NOUGHT),
        head_empty(),
        same(ways(n, NOUGHT), ONE, choose_none(n)),
        same(monus(n, NOUGHT), n),
        zeroth(x),
    )


@lemma
def head_next() -> Theorem:
    def base(goal: Term) -> Theorem:
        firsts = instance(head_first(), n=n + 1), head_first()
        return calculate(goal, *firsts, head_empty(), following(y, n))

    def step(goal: Term, before: Theorem) -> Theorem:
        new = instance(summand_next(), j=m)
        return calculate(
            goal,
            one_more_summand(n + 1, m + 1),
            new,
            before,
            one_more_summand(n, m + 1),
            one_more_summand(n, m),
        )

    return by_naturals(eq(head(n + 1, j + 1), x * head(n, j) + y * head(n, j + 1)), j, base, step)


@lemma
def head_of_row_zero() -> Theorem:
    def step(goal: Term, before: Theorem) -> Theorem:
        return calculate(
            goal,
            one_more_summand(NOUGHT, m + 1),
            same(ways(NOUGHT, m + 1), ZERO, none_to_choose(m)),
            before,
        )

    def base(goal: Term) -> Theorem:
        return calculate(goal, instance(head_first(), n=NOUGHT), zeroth(y))

    return by_naturals(eq(head(NOUGHT, j + 1), ONE), j, base, step)


@lemma
def binomial_theorem() -> Theorem:
    def top(goal: Term, i: Term) -> Theorem:
        return linearly(goal, instance(head_of_row_zero(), j=i), zeroth(x + y))

    def inside(goal: Term, i: Term, *above: Theorem) -> Theorem:
        def prove(beyond: Theorem) -> Theorem:
            whole = [detach(each, beyond) for each in above]
            return calculate(
                goal.args[1], instance(head_next(), n=m, j=i), *whole, following(x + y)
            )

        return under(list(goal.args[0].args), prove)

    claim = given([lt(n, j)], eq(head(n, j), power(x + y, n)))
    return by_pascal(claim, lambda goal, _: linearly(goal), top, inside)


@lemma
def head_and_tail() -> Theorem:
    body, rest = summand(n, BOUND), span(j, n + 1)
    goal = eq(total(rest, body), power(x + y, n) - head(n, j))
    within, beyond = kernel.assume(le(j, n)), kernel.assume(~le(j, n))
    start = span(NOUGHT, j)
    finite = [instance(definition("finite_range"), k=s.args[0], n=s.args[1]) for s in (start, rest)]
    parts = detach(instance(fold_union("total"), A=start, B=rest, f=body), *finite)
    whole = kernel.rewrite(
        detach(instance(binomial_theorem(), j=n + 1)),
        eq(total(start | rest, body), power(x + y, n)),
        kernel.smt(eq(span(NOUGHT, n + 1), start | rest), within),
    )
    nothing = kernel.smt(eq(rest, EMPTY), beyond), empty("total", body)
    outer = calculate(goal, *nothing, detach(binomial_theorem(), beyond))
    return by_cases(le(j, n), linearly(goal, parts, whole), outer)


@lemma_given(le(ZERO, x), le(ZERO, y))
def summand_below_whole(first: Theorem, second: Theorem) -> Theorem:
    def edge(goal: Term, row: Theorem | None) -> Theorem:
        size = m + 1 if row else NOUGHT
        law = instance(power_monotone(), x=y, y=x + y, n=size)
        spelling = (
            same(monus(size, NOUGHT), size),
            same(ways(size, NOUGHT), ONE, choose_none(size)),
        )
        alone = calculate(eq(goal.args[0], power(y, size)), *spelling, zeroth(x))
        return linearly(goal, alone, detach(law, first, second))

    def top(goal: Term, i: Term) -> Theorem:
        none = same(ways(NOUGHT, i + 1), ZERO, none_to_choose(i))
        return certified(goal, none, zeroth(x + y))

    def inside(goal: Term, i: Term, *above: Theorem) -> Theorem:
        known = instance(summand_next(), n=m, j=i), following(x + y), first, second
        return certified(goal, *known, *above)

    return by_pascal(le(summand(n, j), power(x + y, n)), edge, top, inside)


def factors_in(body: Term) -> list[Term]:
    return [f for arg in body.args for f in factors_in(arg)] if body.op == "mul" else [body]


def binomial_terms(atom: Term) -> Iterator[tuple[Term, Term, Term]]:
    """n, x and y, if the atom may be a sum over a range of terms C(n, i) · xⁱ · yⁿ⁻ⁱ."""
    if atom.op == "total" and atom.args[0].op == "index_range":
        factors = factors_in(atom.args[1])
        powers = [f.args for f in factors if f.op == "power" and not f.args[0].loose]
        for factor in factors:
            match factor:
                case Term("to_real", (Term("choose", (row, i)),)) if i is BOUND and not row.loose:
                    x = multiplied([base for base, n in powers if n is BOUND])
                    yield row, x, multiplied([base for base, n in powers if n.op == "monus"])


@lemma_given(le(ZERO, x), le(x, y), le(y, ONE))
def head_falls(low: Theorem, ordered: Theorem, high: Theorem) -> Theorem:
    """The likelier each trial, the less likely it is that fewer than j of n succeed."""

    def both(law: Theorem, **values: Term) -> list[Theorem]:
        return [
            instance(law, x=probability, y=ONE - probability, **values) for probability in (x, y)
        ]

    def inside(goal: Term, i: Term, *above: Theorem) -> Theorem:
        signs = [linearly(le(ZERO, to_real(choose(m, i))))]
        for base, exponent in ((x, i), (ONE - x, monus(m, i))):
            law = instance(power_sign("nonnegative"), x=base, n=exponent)
            signs.append(kernel.cut(law, linearly(le(ZERO, base), low, ordered, high)))
        longer = instance(one_more_summand(m, i), y=ONE - x)
        rises = certified(le(head(m, i, x, ONE - x), longer.conclusion.args[0]), longer, *signs)
        return certified(goal, *both(head_next(), n=m, j=i), *above, rises, low, ordered, high)

    return by_pascal(
        le(head(n, j, y, ONE - y), head(n, j, x, ONE - x)),
        lambda goal, row: linearly(goal, *both(head_empty(), n=m + 1 if row else NOUGHT)),
        lambda goal, i: linearly(goal, *both(head_of_row_zero(), j=i)),
        inside,
    )
