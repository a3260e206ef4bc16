"""Search for a certificate that a polynomial is not negative, by taking it apart.

Each move writes the polynomial with known signs and simpler polynomials: its factors, its Bernstein
coefficients on an interval, its quotient and remainder by a fact, or a completed square. Sample
points discard a move whose parts are not all of the right sign.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from math import comb
from typing import TYPE_CHECKING, Any

from senproof import kernel
from senproof.prover.arithmetic.algebra import (
    Algebra,
    Polynomial,
    by_powers,
    divide,
    factorise,
    rational,
    unknowns,
)
from senproof.prover.arithmetic.certificates import (
    Certificate,
    Known,
    constant,
    known,
    plus,
    square,
    times,
)
from senproof.prover.budget import Share
from senproof.prover.propositions import le
from senproof.terms import ZERO

if TYPE_CHECKING:
    from senproof.prover.arithmetic.samples import Samples

# A sum of terms: known factors, and a polynomial whose sign is still to be shown.
Move = list[tuple[Certificate, Polynomial]]

MAX_DIVISIONS = 10  # on one path
MAX_HALVINGS = 12
MAX_DEGREE = 64  # of a Bernstein expansion, which takes the square of it in work


class Positivity:
    """Certificates from one list of facts."""

    def __init__(self, algebra: Algebra, facts: Sequence[Known], share: Share) -> None:
        self.algebra, self.facts, self.share = algebra, list(facts), share
        self.within = share.budget.within
        self.low: dict[int, Any] = {}
        self.high: dict[int, Any] = {}
        self.bounds: dict[tuple[int, int], Known] = {}  # x − low for (x, 1), high − x for (x, −1)
        self.relations: list[Known] = []
        for fact in facts:
            self._file(fact)
        for fact in [fact for fact in self.relations if fact.polynomial.is_linear] * 3:
            self._propagate(fact)
        self._found: dict[Polynomial, Certificate | None] = {}

    def _file(self, fact: Known) -> None:
        polynomial, used = fact.polynomial, unknowns(fact.polynomial)
        if len(used) != 1 or polynomial.degree(used[0]) > 1 or fact.equation is not None:
            self.relations += [fact] if used else []
            return
        x, scale = used[0], abs(polynomial.LC)
        side, end = 1 if polynomial.LC > 0 else -1, -polynomial.const() / polynomial.LC
        ends = self.low if side == 1 else self.high
        if x not in ends or side * (end - ends[x]) > 0 or (end == ends[x] and fact.strict):
            ends[x] = end
            certificate = times(constant(1 / scale), fact.certificate)
            self.bounds[x, side] = Known(polynomial.quo_ground(scale), certificate)

    def _propagate(self, fact: Known) -> None:
        """Supply a missing bound of one unknown of a linear fact from the bounds of the others."""
        ring, used = self.algebra.ring, unknowns(fact.polynomial)
        slopes = {x: fact.polynomial.coeff(ring.gens[x]) for x in used}
        for x in [x for x in used if (x, 1 if slopes[x] > 0 else -1) not in self.bounds]:
            others = {y: self.bounds.get((y, -1 if slopes[y] > 0 else 1)) for y in used if y != x}
            polynomial, terms = fact.polynomial, [fact.certificate]
            for y, bound in others.items():
                if bound is not None:
                    polynomial += bound.polynomial.mul_ground(abs(slopes[y]))
                    terms.append(times(constant(abs(slopes[y])), bound.certificate))
            if None not in others.values():
                self._file(Known(polynomial, plus(*terms)))

    @cached_property
    def samples(self) -> "Samples":
        from senproof.prover.arithmetic.samples import Samples  # it loads numpy

        self.share.use(100 + 20 * len(self.relations))
        return Samples(self.algebra.ring.ngens, self.facts, self.low, self.high)

    def plausible(self, polynomial: Polynomial) -> bool:
        if polynomial.is_ground:
            return bool(polynomial.const() >= 0)
        self.share.use(2 + len(polynomial) // 4)
        return not self.samples.refute(polynomial)

    def nonnegative(self, polynomial: Polynomial, depth: int = 0) -> Certificate | None:
        if polynomial.is_ground:
            return constant(polynomial.const()) if polynomial.const() >= 0 else None
        if polynomial not in self._found:
            self._found[polynomial] = None  # a circle of divisions stops here
            self._found[polynomial] = self._search(polynomial, depth)
        return self._found[polynomial]

    def _search(self, polynomial: Polynomial, depth: int) -> Certificate | None:
        self.share.use(4 + len(polynomial))
        if found := self._at_sight(polynomial):
            return found
        if not self.plausible(polynomial):
            return None
        for move in self._bernstein(polynomial, elevated=False):
            if found := self._follow(move, depth):
                return found
        if found := self._by_factors(polynomial, lambda part: self.nonnegative(part, depth)):
            return found
        if self.within(MAX_DIVISIONS, depth + 1, "divisions in a certificate"):
            for moves in (self._divisions, self._squares):
                for move in moves(polynomial):
                    if found := self._follow(move, depth + 1):
                        return found
        for move in self._bernstein(polynomial, elevated=True):
            if found := self._follow(move, depth):
                return found
        return self._by_halves(polynomial, 0) if len(unknowns(polynomial)) == 1 else None

    def positive(self, polynomial: Polynomial, depth: int = 0) -> Certificate | None:
        found = self.nonnegative(polynomial)
        if found is None or found.strict:
            return found
        if polynomial.is_ground or self.samples.refute(polynomial, strict=True):
            return None
        found = self._by_factors(polynomial, lambda part: self.positive(part, depth), strict=True)
        if found:
            return found
        for move in (
            self._divisions(polynomial) if self.within(3, depth + 1, "divisions for <") else ()
        ):
            for n, (factor, part) in enumerate(move):
                first = self.positive(part, depth + 1) if factor.strict else None
                if first and (others := self._follow(move[:n] + move[n + 1 :], 0)):
                    return plus(times(factor, first), others)
        least = min(self.samples.values(polynomial), default=1)
        margin = next((rational(1, 4**n) for n in range(12) if 2 / 4**n < least), None)
        rest = margin and self.nonnegative(polynomial - margin)
        return plus(constant(margin), rest) if rest else None

    def _follow(self, move: Move, depth: int) -> Certificate | None:
        if not all(self.plausible(part) for _, part in move):
            return None
        terms = []
        for factor, part in move:
            if (found := self.nonnegative(part, depth)) is None:
                return None
            terms.append(times(factor, found))
        return plus(*terms)

    def _at_sight(self, polynomial: Polynomial) -> Certificate | None:
        """A multiple of a fact plus a number, or a sum of monomials of plain sign."""
        for fact in (*self.bounds.values(), *self.relations):
            if fact.polynomial.LM == polynomial.LM:
                scale = polynomial.LC / fact.polynomial.LC
                rest = polynomial - fact.polynomial.mul_ground(scale)
                if scale > 0 and rest.is_ground and rest.const() >= 0:
                    return plus(times(constant(scale), fact.certificate), constant(rest.const()))
        if any(value < 0 for value in polynomial.values()):
            return None
        terms = []
        for monomial, value in polynomial.items():
            factors = []
            for x, n in enumerate(monomial):
                unknown = polynomial.ring.gens[x]
                if n and self.low.get(x, -1) >= 0:
                    factors += [plus(self.bounds[x, 1].certificate, constant(self.low[x]))] * n
                elif n % 2:
                    return None
                elif n:
                    factors.append(square(unknown ** (n // 2)))
            terms.append(times(*factors, constant(value)))
        return plus(*terms)

    def _by_factors(
        self,
        polynomial: Polynomial,
        show: Callable[[Polynomial], Certificate | None],
        *,
        strict: bool = False,
    ) -> Certificate | None:
        self.share.use(5 * len(polynomial))
        scale, factors = factorise(polynomial)
        if sum(n for _, n in factors) < 2:
            return None
        found = []
        for factor, n in factors:
            if n % 2 == 0 and not strict:
                found.append(square(factor ** (n // 2)))
                continue
            for sign in (1, -1):
                if certificate := show(sign * factor):
                    scale *= sign**n
                    found += [certificate] * n
                    break
            else:
                return None
        return times(*found, constant(scale)) if scale > 0 else None

    def _bernstein(self, polynomial: Polynomial, *, elevated: bool) -> Iterator[Move]:
        """Expand in an unknown that has both bounds; first in one that no other fact mentions."""
        tied = {x for fact in self.relations for x in unknowns(fact.polynomial)}
        boxed = [x for x in unknowns(polynomial) if x in self.low and x in self.high]
        boxed = [x for x in boxed if self.low[x] < self.high[x]]
        boxed = [x for x in boxed if self.within(MAX_DEGREE, polynomial.degree(x), "degrees")]
        boxed.sort(key=lambda x: (x in tied, polynomial.degree(x)))
        for x in self.share.budget.first(2, boxed, "degrees to raise") if elevated else boxed:
            degree = polynomial.degree(x)
            for n in (degree + 1, 2 * degree + 2) if elevated else (degree,):
                move = self._expansion(polynomial, x, n) if degree > 1 or not elevated else None
                if move and all(self.plausible(part) for _, part in move):
                    yield move
                    return

    def _expansion(self, polynomial: Polynomial, x: int, degree: int) -> Move:
        self.share.use(len(polynomial) * (1 + degree // 2))
        low, width = self.low[x], self.high[x] - self.low[x]
        powers = by_powers(polynomial, x)
        for start in range(len(powers) - 1) if low else ():  # Horner's shift to x − low
            for n in reversed(range(start, len(powers) - 1)):
                powers[n] = powers[n] + powers[n + 1].mul_ground(low)
        above, under = self.bounds[x, 1].certificate, self.bounds[x, -1].certificate
        move = []
        for k in range(degree + 1):
            part = polynomial.ring.zero
            for n, coefficient in enumerate(powers[: k + 1]):
                part = part + coefficient.mul_ground(
                    comb(degree - n, k - n) / width ** (degree - n)
                )
            move.append((times(*[above] * k, *[under] * (degree - k)), part))
        return move

    def _divisions(self, polynomial: Polynomial) -> Iterator[Move]:
        """Quotient and remainder by each fact, those with the shortest remainder first."""
        used, moves = set(unknowns(polynomial)), {}
        for fact in (*self.relations, *self.bounds.values()):
            for x in sorted(used.intersection(unknowns(fact.polynomial))):
                self.share.use(2 + len(polynomial) // 2)
                quotient, rest = divide(polynomial, fact.polynomial, x)
                if not quotient or (rest in self._found and self._found[rest] is None):
                    continue
                move = [(fact.certificate, quotient), (constant(1), rest)]
                if fact.equation is not None:
                    move[0] = (fact.times(quotient), polynomial.ring.one)
                if (fact, rest) not in moves and all(self.plausible(part) for _, part in move):
                    plain = fact not in self.relations
                    moves[fact, rest] = (bool(rest), plain, len(unknowns(rest)), len(rest)), move
        return (move for _, move in sorted(moves.values(), key=lambda entry: entry[0]))

    def _squares(self, polynomial: Polynomial) -> Iterator[Move]:
        """a·x² + b·x + c is a·(x + b/2a)² and a rest without x, where a divides b."""
        for x in unknowns(polynomial):
            degree = polynomial.degree(x)
            if degree % 2:
                continue
            powers, half = by_powers(polynomial, x), degree // 2
            unknown = polynomial.ring.gens[x]
            for n in range(1, half + 1):
                shift, left = powers[degree - n].div(2 * powers[degree])
                if shift and not left:
                    root = unknown**half + shift * unknown ** (half - n)
                    rest = polynomial - powers[degree] * root**2
                    yield [(square(root), powers[degree]), (constant(1), rest)]
                    break

    def _by_halves(self, polynomial: Polynomial, depth: int) -> Certificate | None:
        """Halve the range of the one unknown until an expansion has no negative coefficient."""
        (x,) = unknowns(polynomial)
        low, high, unknown = self.low.get(x), self.high.get(x), polynomial.ring.gens[x]
        move: Move = [(constant(1), -polynomial.ring.one)]
        if low is not None and high is not None:
            if low >= high:
                return None
            middle, move = (low + high) / 2, self._expansion(polynomial, x, polynomial.degree(x))
            if move[0][1].const() < 0 or move[-1][1].const() < 0:
                return None
        elif low is None and high is None:
            middle = rational(0)
        else:
            side, end = (-1, high) if low is None else (1, low)
            middle = end + side * 2**depth
            powers = by_powers(polynomial.compose(unknown, side * unknown + end), x)
            distance = self.bounds[x, side].certificate
            move = [(times(*[distance] * n), part) for n, part in enumerate(powers)]
        if found := self._follow(move, 0):
            return found
        if not self.within(MAX_HALVINGS, depth + 1, "halvings of a range"):
            return None
        pivot, cases = self.algebra.term(unknown - middle), []
        for case in (le(ZERO, pivot), le(pivot, ZERO)):
            facts = [*self.bounds.values(), known(kernel.assume(case), self.algebra)]
            half = Positivity(self.algebra, facts, self.share)._by_halves(polynomial, depth + 1)
            if half is None:
                return None
            cases.append(half)
        strict = all(case.strict for case in cases)
        return Certificate("cases", (unknown - middle, polynomial), tuple(cases), strict)
