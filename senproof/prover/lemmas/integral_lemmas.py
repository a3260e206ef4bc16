"""Lemmas about an exponential lifetime: it has no atoms, its moments, and limits in time."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import same
from senproof.prover.equations import left, right
from senproof.prover.lemmas import axiom, by_cases, definition, lemma, lemma_given
from senproof.prover.lemmas.measure_lemmas import in_two, inside, monotone, nonnegative
from senproof.prover.lemmas.null_lemmas import cdf_below_limit, cdf_rises, null
from senproof.prover.lemmas.order_lemmas import square_sign
from senproof.prover.lemmas.power_lemmas import exp_inverse, exp_positive, exp_tangent, exp_zero
from senproof.prover.lemmas.quotient_lemmas import (
    at_least_zero,
    positive_reciprocal,
    scaled,
    times,
)
from senproof.prover.lemmas.signs import prob_at_most_one
from senproof.prover.measure.monomials import by_monomials
from senproof.prover.notation import (
    UNIT,
    cdf,
    constant,
    div,
    exp,
    fails,
    integral,
    monus,
    power,
    prob,
    to_real,
)
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rules import apply_law, calculate, instance, under
from senproof.terms import (
    BOUND_REAL,
    CERTAIN,
    FALSE,
    LIFE,
    ONE,
    REAL,
    ZERO,
    Term,
    make,
    nat,
    num,
    replace,
    var,
)
from senproof.terms.laws import always, decay, exponential_law, tie

Y = var("Y", LIFE)
M, N, c, r, s, t, u, x, y = (var(name, REAL) for name in "MNcrstuxy")
_EXPONENTIAL = le(ZERO, r), exponential_law(Y, r)


def at_instant(law: Theorem, instant: Term, sign: Theorem) -> Theorem:
    """An `always` at an instant that is not negative."""
    return kernel.cut(kernel.specialise_real(law, instant), sign)


@lemma_given(*_EXPONENTIAL)
def exponential_is_continuous(rate: Theorem, law: Theorem) -> Theorem:
    """An atom of mass p at s would be at most r · δ, for each small δ."""
    atom = tie(Y, constant(s))
    p = prob(atom)

    def survival(instant: Term, sign: Theorem) -> Theorem:
        named = instance(definition("rel"), a=Y, t=instant)
        found = at_instant(law, instant, sign)
        return kernel.rewrite(found, eq(right(named), right(found)), named)

    def beside(works: Theorem, larger: Term, fact: Theorem) -> list[Theorem]:
        event = left(works).args[0]
        within = kernel.smt(inside(atom | event, larger), fact)
        return [works, in_two(atom | event, atom, event, fact), monotone(within)]

    def slope(sign: Theorem, before: Theorem) -> Theorem:
        early, late = survival(u, sign), survival(s, at_least_zero(s, sign, before))
        tangent = instance(exp_tangent(), x=right(early).args[0], y=right(late).args[0])
        bounded = instance(prob_at_most_one(), A=left(early).args[0])
        gap = times(rate, at_least_zero(s - u, before))
        loss = times(at_least_zero(ONE - right(early), early, bounded), gap)
        facts = beside(late, left(early).args[0], before)
        return by_monomials(le(p, r * (s - u)), *facts, early, tangent, loss)

    def absurd(mass: Theorem) -> Theorem:
        spent = times(rate, later)
        unit, w = positive_reciprocal(by_monomials(lt(ZERO, ONE + r * s), spent))
        inverse, share = left(unit).args[0], times(mass, w)
        rest = times(mass, at_least_zero(ONE - inverse, unit, times(spent, w)))
        kept = at_least_zero(ONE - p * inverse, rest, instance(prob_at_most_one(), A=atom))
        instant = s * (ONE - p * inverse)
        before = by_monomials(lt(instant, s), times(later, share))
        steep = under([le(ZERO, u), lt(u, s)], slope)
        bound = apply_law(steep, times(later, kept), before, u=instant)
        return by_monomials(FALSE, bound, share, scaled(unit, p))

    early, later = kernel.assume(le(s, ZERO)), kernel.assume(lt(ZERO, s))
    start = survival(ZERO, kernel.smt(le(ZERO, ZERO)))
    one = calculate(eq(right(start), ONE), kernel.ring(ZERO - r * ZERO, ZERO), exp_zero())
    facts = *beside(start, CERTAIN, early), one, axiom("total_mass"), nonnegative(atom)
    massless = by_monomials(null(atom), under([lt(ZERO, p)], absurd), nonnegative(atom))
    found = by_cases(early.conclusion, by_monomials(null(atom), *facts), massless)
    return kernel.generalise_real(found, s)


def wave(degree: int, growth: Term, instant: Term = BOUND_REAL) -> Term:
    """yⁿ · exp(x · y), whose integral is called a moment here."""
    return power(instant, nat(degree)) * exp(growth * instant)


@lemma
def integral_of_zero() -> Theorem:
    flat = instance(axiom("integral_constant"), x=ZERO)
    return calculate(eq(left(flat), ZERO), flat)


def _by_parts(degree: int, *facts: Theorem) -> Theorem:
    law = apply_law(axiom("exponential_integral"), *facts, n=nat(degree))
    steps = [same(to_real(nat(degree)), num(degree))]
    steps += [same(monus(nat(degree), UNIT), nat(degree - 1))] if degree else []
    claim = replace(law.conclusion, {left(step): right(step) for step in steps})
    return kernel.rewrite(law, claim, *steps)


def _ends(degree: int) -> Term:
    return r * (power(ZERO, nat(degree)) - wave(degree, x - r, t))


@lemma
def moment_by_parts(degree: int) -> Theorem:
    lower = num(degree) * integral(Y, t, wave(degree - 1, x)) if degree else ZERO
    goal = eq((r - x) * integral(Y, t, wave(degree, x)), lower + _ends(degree))
    return under([*_EXPONENTIAL, le(ZERO, t)], lambda *f: by_monomials(goal, _by_parts(degree, *f)))


@lemma
def moment_at_equal_rates(degree: int) -> Theorem:
    def prove(rate: Theorem, law: Theorem, sign: Theorem, equal: Theorem) -> Theorem:
        value = num(-ONE.data / (degree + 1)) * _ends(degree + 1)
        zero = scaled(equal, integral(Y, t, wave(degree + 1, x)))
        higher = _by_parts(degree + 1, rate, law, sign)
        return by_monomials(eq(integral(Y, t, wave(degree, x)), value), higher, zero)

    return under([*_EXPONENTIAL, le(ZERO, t), eq(r - x, ZERO)], prove)


def within(value: Term, bound: Term) -> Term:
    """|value| ≤ bound."""
    return le(ZERO - bound, value) & le(value, bound)


@lemma
def within_square() -> Theorem:
    squares = [instance(square_sign(), x=root) for root in (x - ONE, x + ONE)]
    return by_monomials(within(x, ONE + x * x), *squares, square_sign())


@lemma_given(within(x, M), within(y, N))
def within_sum(first: Theorem, second: Theorem) -> Theorem:
    return kernel.smt(within(x + y, M + N), first, second)


@lemma_given(within(x, M), within(y, N))
def within_product(first: Theorem, second: Theorem) -> Theorem:
    some = [kernel.smt(le(ZERO, gap), first) for gap in (M - x, M + x)]
    others = [kernel.smt(le(ZERO, gap), second) for gap in (N - y, N + y)]
    return by_monomials(within(x * y, M * N), *[times(a, b) for a in some for b in others])


@lemma_given(lt(ZERO, r), le(ZERO, s))
def within_decay(rate: Theorem, sign: Theorem) -> Theorem:
    unit, inverse = positive_reciprocal(rate)
    small, tangent = decay(r, s), instance(definition("exp_bound"), x=r * s)
    positive = instance(exp_positive(), x=small.args[0])
    product = times(positive, at_least_zero(exp(r * s) - ONE - r * s, tangent))
    rest = at_least_zero(ONE - r * s * small, product, instance(exp_inverse(), x=r * s), positive)
    facts = times(inverse, rest), scaled(unit, s * small), times(sign, positive)
    return by_monomials(within(s * small, div(ONE, r)), *facts)


@lemma_given(always(within(BOUND_REAL * (cdf(Y, BOUND_REAL) - c), M)))
def limit_of_cdf(near: Theorem) -> Theorem:
    """F(s) comes within M / s of c, so it would close any gap by the instant (M + 1) / gap."""
    bound = at_least_zero(M + ONE, at_instant(near, ZERO, kernel.smt(le(ZERO, ZERO))))
    ever, now = prob(fails(Y)), kernel.assume(le(ZERO, s))

    def late(gap: Theorem) -> tuple[Term, Theorem, Theorem]:
        unit, inverse = positive_reciprocal(gap)
        return (M + ONE) * left(unit).args[0], times(bound, inverse), scaled(unit, M + ONE)

    def above(gap: Theorem) -> Theorem:
        delay, sign, closes = late(gap)
        then, later = s + delay, at_least_zero(s + delay, now, sign)
        rises = apply_law(cdf_rises(), by_monomials(le(s, then), sign), a=Y, t=then)
        gain = times(later, at_least_zero(cdf(Y, then) - cdf(Y, s), rises))
        return by_monomials(FALSE, at_instant(near, then, later), gain, times(now, gap), closes)

    def below(gap: Theorem) -> Theorem:
        then, sign, closes = late(gap)
        rest = at_least_zero(ever - cdf(Y, then), instance(cdf_below_limit(), a=Y, t=then))
        return by_monomials(FALSE, at_instant(near, then, sign), times(sign, rest), closes)

    each = by_monomials(le(cdf(Y, s), c), under([lt(ZERO, cdf(Y, s) - c)], above))
    every = kernel.generalise_real(kernel.discharge(each, now.conclusion), s)
    at_most = apply_law(axiom("continuity"), every, a=Y, x=c)
    return by_monomials(make("eq", ever, c), at_most, under([lt(ZERO, c - ever)], below))
