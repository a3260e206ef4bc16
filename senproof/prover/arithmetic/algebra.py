"""Real terms as sympy's sparse polynomials, and back. Only the search computes with these."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from senproof.prover.polynomials import ARITHMETIC, atoms
from senproof.terms import ONE, ZERO, Term, make, num

Polynomial = Any
Monomial = tuple[int, ...]

MAX_PAIRS = 20_000  # of terms in one multiplication
MAX_FACTORED = 8  # unknowns; sympy factors in a dense form, which grows fast with their number


class TooLarge(Exception):
    """A polynomial has too many terms to expand."""


def rational(numerator: int, denominator: int = 1) -> Any:
    from sympy import QQ

    return QQ(numerator, denominator)


class Algebra:
    """The polynomials in some atoms."""

    def __init__(self, unknowns: Iterable[Term]) -> None:
        from sympy import QQ
        from sympy.polys.rings import PolyRing

        self.atoms = list(unknowns)
        self.ring = PolyRing([f"x{n}" for n in range(len(self.atoms) or 1)], QQ)
        self._expanded: dict[Term, Polynomial] = dict(zip(self.atoms, self.ring.gens, strict=False))

    def polynomial(self, term: Term) -> Polynomial:
        if term not in self._expanded:
            self._expanded[term] = self._expand(term)
        return self._expanded[term]

    def _expand(self, term: Term) -> Polynomial:
        if term.op not in ARITHMETIC:
            return self.ring(rational(term.data.numerator, term.data.denominator))
        total, *rest = map(self.polynomial, term.args)
        for part in rest:
            if term.op != "mul":
                total = total + part if term.op == "add" else total - part
            elif len(total) * len(part) > MAX_PAIRS:
                raise TooLarge
            else:
                total = total * part
        return total

    def factors(self, monomial: Monomial) -> list[Term]:
        return [atom for atom, n in zip(self.atoms, monomial, strict=False) for _ in range(n)]

    def term(self, polynomial: Polynomial) -> Term:
        """The positive terms less the negative ones, each from the lowest degree up."""
        sides: tuple[list[Term], list[Term]] = [], []
        for monomial, coefficient in ascending(polynomial):
            scale = [] if abs(coefficient) == 1 else [number(abs(coefficient))]
            sides[coefficient < 0].append(multiplied([*scale, *self.factors(monomial)]))
        return added(sides[0]) - added(sides[1]) if sides[1] else added(sides[0])


def in_order(*terms: Term) -> Algebra:
    """An algebra in which equal polynomials are written as the same term."""
    return Algebra(sorted(atoms(*terms), key=repr))


def ascending(polynomial: Polynomial) -> list[tuple[Monomial, Any]]:
    return sorted(polynomial.items(), key=lambda entry: (sum(entry[0]), entry[0][::-1]))


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def number(value: Any) -> Term:
    return num(fraction(value))


def added(terms: list[Term]) -> Term:
    return make("add", *terms) if terms[1:] else terms[0] if terms else ZERO


def multiplied(terms: list[Term]) -> Term:
    return make("mul", *terms) if terms[1:] else terms[0] if terms else ONE


def unknowns(polynomial: Polynomial) -> list[int]:
    return [n for n, degree in enumerate(polynomial.degrees()) if degree > 0]


def by_powers(polynomial: Polynomial, x: int) -> list[Polynomial]:
    """The coefficients of 1, x, x² and so on."""
    found = [polynomial.ring.zero.copy() for _ in range(max(polynomial.degree(x), 0) + 1)]
    for monomial, coefficient in polynomial.items():
        found[monomial[x]][(*monomial[:x], 0, *monomial[x + 1 :])] = coefficient
    return found


def divide(dividend: Polynomial, divisor: Polynomial, x: int) -> tuple[Polynomial, Polynomial]:
    """The quotient and the remainder, in the lexicographic order that puts x first."""
    ring = dividend.ring

    def rank(monomial: Monomial) -> tuple[int, Monomial]:
        return monomial[x], monomial

    lead = max(divisor, key=rank)
    quotient, rest = ring.zero, dividend
    while len(rest) <= MAX_PAIRS // 10:
        parts = ((ring.monomial_div(monomial, lead), value) for monomial, value in rest.items())
        step = ring({part: value / divisor[lead] for part, value in parts if part is not None})
        if not step:
            break
        quotient, rest = quotient + step, rest - step * divisor
    return quotient, rest


def factorise(polynomial: Polynomial) -> tuple[Any, list[tuple[Polynomial, int]]]:
    """A constant and the factors with their powers. Each factor's lowest term has coefficient 1.

    With many unknowns only the common monomial is taken out.
    """
    ring, used = polynomial.ring, unknowns(polynomial)
    if not used:
        return polynomial.const(), []
    common = tuple(map(min, zip(*polynomial, strict=True)))
    rest = polynomial.quo_term((common, ring.domain.one))
    found = [(ring.gens[x], n) for x, n in enumerate(common) if n]
    used = unknowns(rest)
    if (
        max(map(sum, rest)) > 1
        and len(used) <= MAX_FACTORED
        and len(rest) <= 300
        and max(map(sum, rest)) <= 64
    ):
        small = ring.clone(symbols=tuple(ring.symbols[x] for x in used))
        found += [(part.set_ring(ring), n) for part, n in rest.set_ring(small).factor_list()[1]]
    elif used:
        found.append((rest, 1))
    found = [(part.quo_ground(ascending(part)[0][1]), n) for part, n in found]
    found.sort(key=lambda entry: ascending(entry[0]))
    return ascending(polynomial)[0][1], found
