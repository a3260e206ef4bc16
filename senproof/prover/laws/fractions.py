"""Polynomials in reciprocals 1 / f, over a common denominator."""

from collections.abc import Sequence
from dataclasses import dataclass

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import Algebra, Polynomial, added, in_order, multiplied
from senproof.prover.context import Context
from senproof.prover.equations import Equation
from senproof.prover.laws.cases import Undecided, known
from senproof.prover.lemmas.quotient_lemmas import reciprocal, scaled
from senproof.prover.measure.monomials import by_monomials, linearly
from senproof.prover.propositions import eq, lt
from senproof.terms import FALSE, ONE, REAL, ZERO, Term, replace


def nonzero(value: Term, context: Context) -> Theorem | None:
    """value ≠ 0, or None if it is assumed to be 0. Raises Undecided."""
    return context.remember(("nonzero", value), lambda: _nonzero(value, context))


def _nonzero(value: Term, context: Context) -> Theorem | None:
    zero = eq(value, ZERO)
    if value is ZERO or zero in context.facts:
        return None
    if (found := context.try_show(~zero) or _as_a_factor(value, context)) is not None:
        return found
    if sign := known(lt(ZERO, value), context) or known(lt(value, ZERO), context):
        return linearly(~zero, sign)
    raise Undecided(zero)


def _as_a_factor(value: Term, context: Context) -> Theorem | None:
    """The value divides the difference of two reals that are assumed to differ."""
    for claim, fact in context.facts.items():
        match claim:
            case Term("not", (Term("eq" | "le", (a, b)),)) if a.sort is REAL:
                algebra = in_order(value, a, b)
                if value.free <= claim.free and (gap := algebra.polynomial(a - b)):
                    factor, rest = gap.div(algebra.polynomial(value))
                    if not rest:
                        zero = kernel.assume(eq(value, ZERO))
                        absurd = by_monomials(FALSE, fact, scaled(zero, algebra.term(factor)))
                        denied = kernel.discharge(absurd, zero.conclusion)
                        return linearly(~zero.conclusion, denied)
    return None


def unit(atom: Term, context: Context) -> Theorem | None:
    """(1 / f) · f = 1, if the atom is such a reciprocal."""
    if atom.op != "div" or atom.args[0] is not ONE:
        return None
    fact = nonzero(atom.args[1], context)
    return fact and context.remember(("unit", atom), lambda: reciprocal(fact))


@dataclass(frozen=True)
class Fraction:
    """A polynomial as its numerator times reciprocals, and the equation that leads there."""

    numerator: Term
    reciprocals: tuple[Term, ...]
    step: Equation


def in_lowest_terms(term: Term, reciprocals: Sequence[Term], context: Context) -> Fraction:
    """`term` is a polynomial as an algebra writes it. Raises TooLarge."""
    algebra = in_order(term, *[each.args[1] for each in reciprocals])
    polynomial = algebra.polynomial(term)
    places = {u: algebra.atoms.index(u) for u in reciprocals if u in algebra.atoms}
    most = {u: n for u, place in places.items() if (n := polynomial.degree(place)) > 0}
    if not most:
        return Fraction(term, (), None)
    groups = by_powers_of(polynomial, [places[u] for u in most])
    # Each summand gets the factors (1 / f) · f that it lacks.
    padded, numerator = [], algebra.ring.zero
    for powers, part in groups.items():
        present = [u for u, n in zip(most, powers, strict=True) for _ in range(n)]
        lacking = [u for u, n in zip(most, powers, strict=True) for _ in range(most[u] - n)]
        padded.append(multiplied([algebra.term(part), *present, *map(_one, lacking)]))
        numerator += algebra.polynomial(multiplied([algebra.term(part), *map(_divisor, lacking)]))
    context.budget.spend(len(numerator) + len(polynomial))
    numerator, cancelled = _cancelled(numerator, most, algebra)
    kept = [u for u in most for _ in range(most[u] - cancelled.count(u))] if numerator else []
    top = algebra.term(numerator)
    value = multiplied([*[top] * (top is not ONE), *kept])
    sides = added(padded), multiplied([value, *map(_one, cancelled)])
    if len(groups) == 1 and not cancelled:
        return Fraction(top, tuple(kept), None if value is term else kernel.ring(term, value))
    units = list(filter(None, [unit(u, context) for u in most]))
    plain = [replace(side, {_one(u): ONE for u in most}) for side in sides]
    step = kernel.rewrite(kernel.ring(*sides), eq(*plain), *units)
    ends = kernel.ring(term, plain[0]), kernel.ring(value, plain[1])
    return Fraction(top, tuple(kept), kernel.rewrite(step, eq(term, value), *ends))


def _divisor(inverse: Term) -> Term:
    return inverse.args[1]


def _one(inverse: Term) -> Term:
    return inverse * inverse.args[1]


def _cancelled(
    numerator: Polynomial, most: dict[Term, int], algebra: Algebra
) -> tuple[Polynomial, list[Term]]:
    cancelled = []
    for inverse, count in most.items() if numerator else ():
        for _ in range(count):
            smaller, rest = numerator.div(algebra.polynomial(_divisor(inverse)))
            if rest:
                break
            numerator = smaller
            cancelled.append(inverse)
    return numerator, cancelled


def by_powers_of(
    polynomial: Polynomial, places: Sequence[int]
) -> dict[tuple[int, ...], Polynomial]:
    """The coefficient of each monomial in some of the unknowns."""
    groups: dict[tuple[int, ...], Polynomial] = {}
    for monomial, coefficient in sorted(polynomial.items()):
        rest = tuple(0 if place in places else n for place, n in enumerate(monomial))
        key = tuple(monomial[place] for place in places)
        groups[key] = groups.get(key) or polynomial.ring.zero.copy()
        groups[key][rest] = coefficient
    return groups
