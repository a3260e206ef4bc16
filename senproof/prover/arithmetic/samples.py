"""Points at which the facts hold. A polynomial that is negative at one has no certificate.

They only steer the search, so floating point will do.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from senproof.prover.arithmetic.algebra import Monomial, Polynomial, unknowns
from senproof.prover.arithmetic.certificates import Known

Values = NDArray[np.float64]

POINTS, REPAIRS = 320, 16
ROUNDING, MARGIN = 1e-13, 1e-9  # relative to the size of a polynomial's terms


class Samples:
    """Seeded points: at corners, near them, along the diagonal and inside."""

    def __init__(
        self, count: int, facts: Sequence[Known], low: Mapping[int, Any], high: Mapping[int, Any]
    ) -> None:
        self._random = np.random.default_rng(0)
        self._ends = [(float(low.get(x, -1e3)), float(high.get(x, 1e3))) for x in range(count)]
        shared = self._random.random(POINTS)
        self._points = [self._draw(low.get(x), high.get(x), shared) for x in range(count)]
        self._monomials: dict[Monomial, Values] = {}
        self.count = POINTS
        with np.errstate(all="ignore"):
            for _ in range(REPAIRS):
                if sum(self._repair(fact) for fact in facts) < POINTS // 4:
                    break
            good = np.ones(POINTS, dtype=bool)
            for fact in facts:
                good &= ~self._breaks(fact)
        self._points = [column[good] for column in self._points]
        self._monomials, self.count = {}, int(good.sum())

    def _draw(self, low: Any, high: Any, shared: Values) -> Values:
        own, kind = self._random.random(POINTS), self._random.random(POINTS)
        place = np.where(kind < 0.15, 0.0, np.where(kind > 0.85, 1.0, own))
        place[:60] = shared[:60]
        place[60:120] = np.where(kind < 0.5, own / 8, 1 - own / 8)[60:120]
        place[120:160] = np.round(own[120:160])
        if low is not None and high is not None:
            return float(low) + place * float(high - low)
        distance = place / (1.05 - place)
        if low is not None or high is not None:
            return float(high) - distance if low is None else float(low) + distance
        return np.where(self._random.random(POINTS) < 0.5, -distance, distance)

    def _breaks(self, fact: Known) -> NDArray[np.bool_]:
        value, size = self._evaluate(fact.polynomial)
        if fact.equation is not None:
            return ~(np.abs(value) <= ROUNDING * size)
        return ~(value > MARGIN * (size + 1e-3) if fact.strict else value >= -ROUNDING * size)

    def _repair(self, fact: Known) -> int:
        """Move the points that break a fact by one of Newton's steps; their number."""
        broken, used = self._breaks(fact), unknowns(fact.polynomial)
        if not used or not broken.any():
            return 0
        x = used[int(self._random.integers(len(used)))]
        slope = self.values(fact.polynomial.diff(fact.polynomial.ring.gens[x]))
        step = -self.values(fact.polynomial) / slope
        if fact.equation is None:
            further = self._random.random(POINTS) ** 3 * np.sign(slope) / 4
            step += further if fact.strict else further * (self._random.random(POINTS) < 0.6)
        moved = np.clip(self._points[x] + step, *self._ends[x])
        self._points[x] = np.where(broken & np.isfinite(step), moved, self._points[x])
        self._monomials = {m: value for m, value in self._monomials.items() if not m[x]}
        return int(broken.sum())

    def _monomial(self, monomial: Monomial) -> Values:
        if monomial not in self._monomials:
            value = np.ones(self.count)
            for x, n in enumerate(monomial):
                if n:
                    value = value * self._points[x] ** n
            self._monomials[monomial] = value
        return self._monomials[monomial]

    def _evaluate(self, polynomial: Polynomial) -> tuple[Values, Values]:
        if not polynomial:
            return np.zeros(self.count), np.zeros(self.count)
        with np.errstate(all="ignore"):
            rows = np.array([self._monomial(monomial) for monomial in polynomial])
            terms = rows * np.array([[float(value)] for value in polynomial.values()])
            return terms.sum(axis=0), np.abs(terms).sum(axis=0)

    def values(self, polynomial: Polynomial) -> Values:
        return self._evaluate(polynomial)[0]

    def refute(self, polynomial: Polynomial, *, strict: bool = False) -> bool:
        """Whether the polynomial is negative at some point, or zero if `strict`."""
        value, size = self._evaluate(polynomial)
        if strict and (size == 0).any():
            return True
        return bool((value < -MARGIN * (size + 1e-3)).any())
