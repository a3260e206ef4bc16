"""Lemmas about products and powers of indices. Each is proved among the reals."""

from functools import lru_cache, partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import same
from senproof.prover.equations import Equation, chain, replacing, result, right, then
from senproof.prover.lemmas import definition, lemma
from senproof.prover.lemmas import power_lemmas as powers
from senproof.prover.lemmas.induction import by_naturals, j, m, n
from senproof.prover.lemmas.order_lemmas import x
from senproof.prover.lemmas.quotient_lemmas import times
from senproof.prover.measure.monomials import by_monomials
from senproof.prover.notation import NOUGHT, UNIT, power, to_real
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import eq, given, le, lt
from senproof.prover.rules import calculate, instance, under
from senproof.terms import ONE, ZERO, Term, make, nat, num
from senproof.terms.coercion import as_real

index_mul, index_power = partial(make, "index_mul"), partial(make, "index_power")


@lru_cache(maxsize=1024)
def counted(index: Term) -> Equation:
    """to_real(index) as a polynomial, in which no product of indices is left."""
    whole, plain = to_real(index), as_real(index)
    if index.op == "index_mul":
        step: Equation = instance(definition("index_mul"), k=index.args[0], n=index.args[1])
    elif index.op in ("nat", "add", "mul"):
        step = kernel.smt(eq(whole, plain))
    else:
        return None
    value = result(whole, step)
    inner = [counted(atom.args[0]) for atom in atoms(value) if atom.op == "to_real"]
    return chain(step, replacing(value, list(filter(None, inner))))


def as_polynomials(a: Term, b: Term) -> Theorem:
    """a = b, for two indices that are the same polynomial."""
    steps = [counted(side) for side in (a, b)]
    same_value = kernel.ring(result(to_real(a), steps[0]), result(to_real(b), steps[1]))
    reals = kernel.rewrite(same_value, eq(to_real(a), to_real(b)), *filter(None, steps))
    return kernel.smt(eq(a, b), reals)


@lemma
def product_ends() -> Theorem:
    whole = index_mul(m, n)
    ends = [given([eq(m, a)], eq(whole, b)) for a, b in ((NOUGHT, NOUGHT), (UNIT, n))]
    facts = [as_polynomials(index_mul(a, n), b) for a, b in ((NOUGHT, NOUGHT), (UNIT, n))]
    facts += [as_polynomials(whole, index_mul(n, m)), instance(index_product_order(), j=NOUGHT)]
    grows = given([le(UNIT, m)], le(n, whole))
    return kernel.smt(make("and", *ends, grows, eq(whole, index_mul(n, m))), *facts)


@lemma
def index_product_order() -> Theorem:
    """For products with a common factor n."""
    low, high = index_mul(j, n), index_mul(m, n)
    values = [instance(definition("index_mul"), k=k) for k in (j, m)]

    def larger(less: Theorem) -> Theorem:
        gap = kernel.smt(le(ZERO, to_real(m) - to_real(j) - ONE), less)
        sign = times(gap, kernel.smt(le(ZERO, to_real(n))))
        reals = by_monomials(le(to_real(low) + to_real(n), to_real(high)), sign, *values)
        return kernel.smt(le(low + n, high), reals)

    following = given([eq(m, j + 1)], eq(high, low + n))
    order, step = under([lt(j, m)], larger), as_polynomials(index_mul(j + 1, n), low + n)
    return kernel.smt(order.conclusion & following, order, step)


def _value(base: int, exponent: Term) -> Theorem:
    law = instance(definition("index_power"), k=nat(base), n=exponent)
    return then(law, replacing(right(law), [same(to_real(nat(base)), num(base))]))


@lemma
def next_power(base: int) -> Theorem:
    facts = _value(base, n + 1), _value(base, n), powers.following(num(base), n)
    return same(index_power(nat(base), n + 1), nat(base) * index_power(nat(base), n), *facts)


@lemma
def zeroth_power() -> Theorem:
    value = instance(definition("index_power"), k=m, n=NOUGHT)
    return same(index_power(m, NOUGHT), UNIT, value, powers.zeroth(to_real(m)))


@lemma
def power_ends(base: int) -> Theorem:
    """The base is at least 2."""
    whole, start = index_power(nat(base), n), instance(zeroth_power(), m=nat(base))

    def step(goal: Term, before: Theorem) -> Theorem:
        return kernel.smt(goal, before, instance(next_power(base), n=m))

    grows = by_naturals(lt(n, whole), n, lambda goal: kernel.smt(goal, start), step)
    return kernel.smt(grows.conclusion & given([eq(n, NOUGHT)], eq(whole, UNIT)), grows, start)


@lemma
def power_order(base: int) -> Theorem:
    low, high = index_power(nat(base), j), index_power(nat(base), n)
    order = given([lt(j, n)], le(nat(base) * low, high))

    def step(goal: Term, before: Theorem) -> Theorem:
        return kernel.smt(goal, before, instance(next_power(base), n=m))

    found = by_naturals(order, n, kernel.smt, step)
    following = given([eq(n, j + 1)], eq(high, nat(base) * low))
    return kernel.smt(order & following, found, instance(next_power(base), n=j))


@lemma
def power_of_multiple() -> Theorem:
    """x to the j · n is the n-th power of x to the j."""

    def base(goal: Term) -> Theorem:
        nothing = as_polynomials(index_mul(j, NOUGHT), NOUGHT)
        return calculate(goal, nothing, powers.zeroth(x), powers.zeroth(power(x, j)))

    def step(goal: Term, before: Theorem) -> Theorem:
        spread = as_polynomials(index_mul(j, m + 1), j + index_mul(j, m))
        apart = instance(powers.power_of_sum(), n=index_mul(j, m))
        return calculate(goal, spread, apart, powers.following(power(x, j)), before)

    return by_naturals(eq(power(x, index_mul(j, n)), power(power(x, j), n)), n, base, step)
