"""The laws of an ordered field that certificates cite. Only three of them are not linear."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.lemmas import lemma
from senproof.prover.propositions import eq, given, le, lt
from senproof.prover.rules import calculate
from senproof.terms import FALSE, PROP, REAL, ZERO, Term, var

a, b, x, y = (var(name, REAL) for name in "abxy")


def below(low: Term, high: Term, strict: bool) -> Term:
    return lt(low, high) if strict else le(low, high)


def signed(term: Term, sign: str) -> Term:
    return below(ZERO, term, sign == "positive")


@lemma
def product_sign(sign: str) -> Theorem:
    return kernel.smt(given([signed(x, sign), signed(y, sign)], signed(x * y, sign)))


@lemma
def square_sign() -> Theorem:
    return kernel.smt(le(ZERO, x * x))


@lemma
def sum_sign(sign: str) -> Theorem:
    return kernel.smt(given([signed(x, sign), le(ZERO, y)], signed(x + y, sign)))


@lemma
def positive_is_nonnegative() -> Theorem:
    return kernel.smt(given([lt(ZERO, x)], le(ZERO, x)))


@lemma
def difference_sign(sign: str) -> Theorem:
    return kernel.smt(given([below(a, b, sign == "positive")], signed(b - a, sign)))


@lemma
def order_by_difference(sign: str) -> Theorem:
    return kernel.smt(given([signed(x, sign), eq(b - a, x)], below(a, b, sign == "positive")))


@lemma
def antisymmetry() -> Theorem:
    return kernel.smt(given([le(a, b), le(b, a)], eq(a, b)))


@lemma
def positive_is_not_zero() -> Theorem:
    return kernel.smt(given([lt(ZERO, x), eq(x, ZERO)], FALSE))


@lemma
def either_sign() -> Theorem:
    p = var("p", PROP)
    return kernel.smt(given([given([le(ZERO, x)], p), given([le(x, ZERO)], p)], p))


def _vanishing() -> Theorem:
    return calculate(eq(x * (a - b), ZERO), kernel.assume(eq(a, b)))


@lemma
def multiple_of_equation() -> Theorem:
    zero = _vanishing()
    found = kernel.rewrite(kernel.smt(le(ZERO, ZERO)), le(ZERO, x * (a - b)), zero)
    return kernel.discharge(found, eq(a, b))


@lemma
def equal_by_multiple() -> Theorem:
    u = var("u", REAL)
    conditions = [eq(a, b), eq(u, y + x * (a - b))]
    found = calculate(eq(u, y), kernel.assume(conditions[1]), _vanishing())
    return kernel.discharge(found, *conditions)
