"""Exact calculus on sums of terms c · monomial · exp(polynomial), whose reals range over intervals.

A comparison holds for all values of the variables, or for none. Where a linear one would change
inside an interval, `pieces` cuts the interval there and starts again. Any other that cannot be
shown to keep its sign raises Undecided.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import count
from typing import Any, TypeVar

from senproof.finite_models.budget import Budget, Undecided
from senproof.finite_models.exponentials import Exponential, Number, sign, summed
from senproof.finite_models.quotients import Quotient, divide

Key = TypeVar("Key")
Found = TypeVar("Found")

Monomial = tuple["Variable", ...]  # in rising order, with repeats
Polynomial = tuple[tuple[Monomial, Fraction], ...]  # sorted
Terms = dict[tuple[Monomial, Polynomial], Fraction]

_ONE = Fraction(1)
_SERIAL = count()


class Variable(int):
    """A real between two ends, which it never equals. They may have earlier variables in them."""

    low: Any
    high: Any
    budget: Budget
    value: Formula

    def __new__(cls, low: Any, high: Any, budget: Budget) -> Variable:
        made = super().__new__(cls, next(_SERIAL))
        made.low, made.high, made.budget = low, high, budget
        made.value = Formula({((made,), ()): _ONE}, made)
        return made

    def inside(self) -> Any:
        """One of its values."""
        if isinstance(self.low, float):
            return _ONE if isinstance(self.high, float) else self.high - _ONE
        return (
            self.low + _ONE if isinstance(self.high, float) else (self.low + self.high) * (_ONE / 2)
        )


class Split(Exception):
    """A comparison changes where a variable has a value. These two are the arguments."""


class Formula(Number):
    """A sum with a variable in it; `last` is the latest. A sum without is a Real."""

    def __init__(self, terms: Terms, last: Variable) -> None:
        self.terms, self.last = terms, last

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Quotient):
            return NotImplemented
        return _formula([*self.terms.items(), *_terms(other).items()])

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Quotient):
            return NotImplemented
        self.last.budget.spend(len(self.terms) * len(theirs := _terms(other)))
        return _formula(_times(self.terms, theirs))

    __radd__, __rmul__ = __add__, __mul__

    def bits(self) -> int:
        return 512 * len(self.terms)

    def exp(self) -> Any:
        return _formula([(((), _polynomial(self)), _ONE)])

    def sign(self) -> int:
        x = self.last
        x.budget.spend(2 * len(self.terms))
        if any(p or len(m) > 1 for m, p in self.terms):
            return self._sign_by_slope()
        slope = self.terms[(x,), ()]
        root = _formula([(key, -c / slope) for key, c in self.terms.items() if key[0] != (x,)])
        if root <= x.low:
            return sign(slope)
        if root >= x.high:
            return -sign(slope)
        raise Split(x, root)

    def _sign_by_slope(self) -> int:
        """Divide by one exp. What is left has a simpler derivative, and if monotone, two ends."""
        x = self.last
        fastest = max((p for _, p in self.terms), key=lambda p: sum(c for m, c in p if x in m))
        rest = self * _formula([(((), tuple((m, -c) for m, c in fastest)), _ONE)])
        if not isinstance(rest, Formula) or rest.last is not x:
            return sign(rest)
        slope = sign(derivative(rest, x))
        for end, beside in ((x.low, slope), (x.high, -slope)):
            with suppress(Undecided):
                if sign(at(rest, x, end)) * beside >= 0:
                    return beside
        raise Undecided("a function may change its sign")


def pieces(
    between: Callable[[Variable], Found],
    low: Any,
    high: Any,
    budget: Budget,
    at_cut: Callable[[Any], Found] | None = None,
) -> Iterator[Found]:
    """The results for open intervals that cover low < x < high, and for the points between them."""
    pending = [(low, high)]
    while pending:
        budget.spend(4)
        x = Variable(*pending.pop(), budget)
        try:
            found = between(x)
        except Split as split:
            variable, cut = split.args
            if variable is not x:
                raise
            pending += [(cut, x.high), (x.low, cut)]
            if at_cut is None:
                continue
            found = at_cut(cut)
        yield found


def derivative(f: Any, x: Variable) -> Any:
    """Here and below, x is the latest variable."""
    return _formula(_derived(_terms(f), x))


def integrate(f: Any, x: Variable) -> Any:
    """∫ f dx over the interval of x. The bottom of a Quotient must be free of x."""
    if isinstance(f, Quotient):
        return divide(integrate(f.top, x), f.bottom)
    pending, found = dict(_terms(f)), list[Any]()
    while pending:  # each round cancels a term, and leaves only lower powers of x
        x.budget.spend(4 + len(pending) // 8)
        m, p = key = max(pending, key=lambda key: key[0].count(x))
        degree, lead = _leading(p, x)
        if m.count(x) < degree - 1:
            raise Undecided("an integral has no closed form")
        power = m[: len(m) - degree + 1] if degree else (*m, x)
        part = {(power, p): pending[key] / (degree * lead if degree else power.count(x))}
        found += part.items()
        for other, c in _derived(part, x):
            if left := pending.pop(other, 0) - c:
                pending[other] = left
    primitive = _formula(found)
    return at(primitive, x, x.high) - at(primitive, x, x.low)


def at(f: Any, x: Variable, value: Any) -> Any:
    """f with a polynomial for x, or its limit at +∞."""
    if not isinstance(f, Formula) or f.last is not x:
        return f
    x.budget.spend(3 * len(f.terms))
    if isinstance(value, float):
        moving = [(m, p) for m, p in f.terms if x in m or _leading(p, x)[0]]
        if value < 0 or any(_leading(p, x)[1] >= 0 for _, p in moving):
            raise Undecided("a limit is not finite")
        return _formula([pair for pair in f.terms.items() if pair[0] not in moving])
    powers: list[Terms] = [{((), ()): _ONE}, {(m, ()): c for m, c in _polynomial(value)}]

    def put(m: Monomial, c: Fraction) -> list[tuple[Monomial, Fraction]]:
        n = m.count(x)
        while len(powers) <= n:
            powers.append(_collected(_times(powers[-1], powers[1])))
        return [(tuple(sorted(m[: len(m) - n] + k)), c * d) for (k, _), d in powers[n].items()]

    found = []
    for (m, p), c in f.terms.items():
        exponent = _sorted(pair for part in p for pair in put(*part))
        found += [((k, exponent), d) for k, d in put(m, c)]
    return _formula(found)


def decay(f: Any) -> tuple[Fraction, int] | None:
    """(c, n), if f is exp(−c · xⁿ) with c > 0."""
    match list(f.terms.items()) if isinstance(f, Formula) else None:
        case [(((), ((m, c),)), 1)] if c < 0 and len(set(m)) == 1:
            return -c, len(m)
    return None


def _leading(p: Polynomial, x: Variable) -> tuple[int, Fraction]:
    """The degree of x, and its coefficient; 0 and 0 if x is absent."""
    moving = [(m, c) for m, c in p if x in m]
    if any(m[0] is not x for m, _ in moving):
        raise Undecided("a rate depends on a variable")
    return max([(len(m), c) for m, c in moving], default=(0, Fraction(0)))


def _derived(terms: Terms, x: Variable) -> Iterator[tuple[tuple[Monomial, Polynomial], Fraction]]:
    for (m, p), c in terms.items():
        if x in m:
            yield (m[:-1], p), c * m.count(x)
        yield from (((tuple(sorted(m + k[:-1])), p), c * d * k.count(x)) for k, d in p if x in k)


def _times(a: Terms, b: Terms) -> list[tuple[tuple[Monomial, Polynomial], Fraction]]:
    return [
        ((tuple(sorted(m + n)), _sorted(p + q) if p and q else p or q), c * d)
        for (m, p), c in a.items()
        for (n, q), d in b.items()
    ]


def _collected(pairs: Iterable[tuple[Key, Fraction]]) -> dict[Key, Fraction]:
    found: dict[Key, Fraction] = {}
    for key, c in pairs:
        if (earlier := found.pop(key, None)) is not None:
            c += earlier
        if c:
            found[key] = c
    return found


def _sorted(pairs: Iterable[tuple[Monomial, Fraction]]) -> Polynomial:
    return tuple(sorted(_collected(pairs).items()))


def _polynomial(f: Any) -> Polynomial:
    if any(p for _, p in _terms(f)):
        raise Undecided("an exponent is no polynomial with rational coefficients")
    return _sorted((m, c) for (m, _), c in _terms(f).items())


def _terms(f: Any) -> Terms:
    if isinstance(f, Formula):
        return f.terms
    if isinstance(f, Exponential):
        return {((), (((), q),) if q else ()): c for q, c in f.terms}
    if isinstance(f, Quotient):
        raise Undecided("a quotient is no sum of terms")
    return {((), ()): Fraction(f) if type(f) is int else f} if f else {}


def _formula(pairs: Iterable[tuple[tuple[Monomial, Polynomial], Fraction]]) -> Any:
    terms = _collected(pairs)
    latest = [m[-1] for m, _ in terms if m] + [m[-1] for _, p in terms for m, _ in p if m]
    if latest:
        return Formula(terms, max(latest))
    if not any(p for _, p in terms):
        return terms.get(((), ())) or Fraction(0)
    return summed((p[0][1] if p else Fraction(0), c) for (_, p), c in terms.items())
