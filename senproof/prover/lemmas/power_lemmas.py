"""Lemmas about powers and the exponential function."""

from collections.abc import Callable
from fractions import Fraction

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly, same
from senproof.prover.arithmetic.system import certified
from senproof.prover.lemmas import definition, lemma, lemma_given
from senproof.prover.lemmas.induction import by_naturals, j, m, n
from senproof.prover.lemmas.order_lemmas import below, signed, x, y
from senproof.prover.notation import NOUGHT, UNIT, exp, monus, power, to_real
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rules import calculate, instance, under
from senproof.terms import ONE, ZERO, Term, num


def zeroth(base: Term) -> Theorem:
    return instance(definition("power_zero"), x=base)


def following(base: Term, exponent: Term = m) -> Theorem:
    return instance(definition("power_next"), x=base, n=exponent)


def _by_exponent(claim: Term, close: Callable[..., Theorem], *bases: Term) -> Theorem:
    """Induction on n, where `close` needs only the powers of the bases unfolded."""
    return by_naturals(
        claim,
        n,
        lambda goal: close(goal, *map(zeroth, bases)),
        lambda goal, before: close(goal, *map(following, bases), before),
    )


@lemma
def first_power() -> Theorem:
    one = same(UNIT, NOUGHT + 1)
    return calculate(eq(power(x, UNIT), x), one, following(x, NOUGHT), zeroth(x))


@lemma
def power_of_sum() -> Theorem:
    return by_naturals(
        eq(power(x, j + n), power(x, j) * power(x, n)),
        n,
        lambda goal: calculate(goal, same(j + NOUGHT, j), zeroth(x)),
        lambda goal, before: calculate(
            goal, same(j + (m + 1), (j + m) + 1), following(x, j + m), following(x), before
        ),
    )


@lemma
def power_of_product() -> Theorem:
    return _by_exponent(eq(power(x * y, n), power(x, n) * power(y, n)), calculate, x * y, x, y)


@lemma
def power_of_one() -> Theorem:
    return _by_exponent(eq(power(ONE, n), ONE), calculate, ONE)


@lemma
def powers_commute() -> Theorem:
    inner = power(x, j)
    return by_naturals(
        eq(power(inner, n), power(power(x, n), j)),
        n,
        lambda goal: calculate(goal, zeroth(inner), zeroth(x), instance(power_of_one(), n=j)),
        lambda goal, before: calculate(
            goal,
            following(inner),
            following(x),
            instance(power_of_product(), y=power(x, m), n=j),
            before,
        ),
    )


@lemma
def power_sign(sign: str) -> Theorem:
    def prove(fact: Theorem) -> Theorem:
        return _by_exponent(signed(power(x, n), sign), lambda *args: certified(*args, fact), x)

    return under([signed(x, sign)], prove)


@lemma_given(le(ZERO, x), le(x, y))
def power_monotone(low: Theorem, ordered: Theorem) -> Theorem:
    sign = kernel.cut(instance(power_sign("nonnegative"), n=m), low)
    claim = le(power(x, n), power(y, n))
    return by_naturals(
        claim,
        n,
        lambda goal: linearly(goal, zeroth(x), zeroth(y)),
        lambda goal, before: certified(
            goal, following(x), following(y), before, low, ordered, sign
        ),
    )


@lemma_given(le(ZERO, x), lt(x, y), le(UNIT, n))
def power_strictly_monotone(low: Theorem, ordered: Theorem, some: Theorem) -> Theorem:
    less, larger = monus(n, UNIT), certified(lt(ZERO, y), low, ordered)
    weak = kernel.cut(instance(power_monotone(), n=less), low, linearly(le(x, y), ordered))
    sign = kernel.cut(instance(power_sign("positive"), x=y, n=less), larger)
    claim = lt(power(x, less + 1), power(y, less + 1))
    found = certified(claim, following(x, less), following(y, less), low, ordered, weak, sign)
    return kernel.rewrite(found, lt(power(x, n), power(y, n)), linearly(eq(n, less + 1), some))


@lemma_given(le(ZERO, x))
def power_tangent(low: Theorem) -> Theorem:
    """A power lies above its tangent at 1."""

    def step(goal: Term, before: Theorem) -> Theorem:
        counted = same(to_real(m + 1), to_real(m) + 1), kernel.smt(le(ZERO, to_real(m)))
        return certified(goal, *counted, following(x), before, low)

    def base(goal: Term) -> Theorem:
        return certified(goal, same(to_real(NOUGHT), ZERO), zeroth(x))

    return by_naturals(le(ONE + to_real(n) * (x - ONE), power(x, n)), n, base, step)


def exp_in_parts(a: Term, b: Term, total: Term) -> Theorem:
    """exp(total) = exp(a) · exp(b), where the total is a + b as a polynomial."""
    law = instance(definition("exp_add"), x=a, y=b)
    claim = eq(exp(total), law.conclusion.args[1])
    return law if total is a + b else kernel.rewrite(law, claim, kernel.ring(a + b, total))


@lemma
def exp_zero() -> Theorem:
    bound = instance(definition("exp_bound"), x=ZERO)
    return certified(eq(exp(ZERO), ONE), exp_in_parts(ZERO, ZERO, ZERO), bound)


@lemma
def exp_inverse() -> Theorem:
    product = exp_in_parts(x, -x, ZERO)
    return same(exp(x) * exp(-x), ONE, product, exp_zero())


@lemma
def exp_positive() -> Theorem:
    half = num(Fraction(1, 2)) * x
    sign = certified(le(ZERO, exp(x)), exp_in_parts(half, half, x))
    return certified(lt(ZERO, exp(x)), sign, exp_inverse())


@lemma
def exp_tangent() -> Theorem:
    """The graph lies above each of its tangents."""
    bound = instance(definition("exp_bound"), x=y - x)
    goal = le(exp(x) * (ONE + (y - x)), exp(y))
    return certified(goal, exp_in_parts(x, y - x, y), bound, exp_positive())


@lemma
def exp_monotone(sign: str) -> Theorem:
    strict = sign == "positive"
    goal = below(exp(x), exp(y), strict)
    return under([below(x, y, strict)], lambda f: certified(goal, f, exp_tangent(), exp_positive()))


@lemma
def exp_of_multiple() -> Theorem:
    def step(goal: Term, before: Theorem) -> Theorem:
        return calculate(
            goal,
            same(to_real(m + 1), to_real(m) + 1),
            exp_in_parts(to_real(m) * x, x, (to_real(m) + 1) * x),
            following(exp(x)),
            before,
        )

    def base(goal: Term) -> Theorem:
        nothing = same(to_real(NOUGHT), ZERO), kernel.ring(ZERO * x, ZERO)
        return calculate(goal, *nothing, exp_zero(), zeroth(exp(x)))

    return by_naturals(eq(exp(to_real(n) * x), power(exp(x), n)), n, base, step)
