"""Expand real terms into polynomials with exact rational coefficients."""

from fractions import Fraction

from senproof.replay.proofs.terms import Term, Terms, require

MAX_MONOMIALS = 200_000
MAX_BITS = 100_000

Monomial = frozenset[tuple[Term, int]]  # each unknown with its power
Polynomial = dict[Monomial, Fraction]  # no coefficient is zero


def same_polynomial(terms: Terms, left: Term, right: Term) -> bool:
    done: dict[Term, Polynomial] = {}

    def expand(term: Term) -> Polynomial:
        if term in done:
            return done[term]
        result: Polynomial
        if term.op == "num":
            result = {frozenset(): term.data} if term.data else {}
        elif term.op == "mul":
            result = expand(term.args[0])
            for factor in term.args[1:]:
                result = _product(terms, result, expand(factor))
        elif term.op in ("add", "sub"):
            result = dict(expand(term.args[0]))
            terms.spend(len(result))
            for summand in term.args[1:]:
                for monomial, value in expand(summand).items():
                    _add(terms, result, monomial, value if term.op == "add" else -value)
        else:
            result = {frozenset([(term, 1)]): Fraction(1)}
        done[term] = result
        return result

    return left is right or expand(left) == expand(right)


def _product(terms: Terms, left: Polynomial, right: Polynomial) -> Polynomial:
    require(len(left) * len(right) <= MAX_MONOMIALS, "the polynomial is too large")
    result: Polynomial = {}
    for first, a in left.items():
        for second, b in right.items():
            powers = dict(first)
            for unknown, power in second:
                powers[unknown] = powers.get(unknown, 0) + power
            terms.spend(len(powers) // 4)
            _add(terms, result, frozenset(powers.items()), a * b)
    return result


def _add(terms: Terms, polynomial: Polynomial, monomial: Monomial, value: Fraction) -> None:
    if monomial in polynomial:
        value += polynomial.pop(monomial)
    if value:
        polynomial[monomial] = value
    bits = value.numerator.bit_length() + value.denominator.bit_length()
    require(bits <= MAX_BITS, "a coefficient is too large")
    terms.spend(8 + bits // 64)
