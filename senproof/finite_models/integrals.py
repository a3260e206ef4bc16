"""What ranges over all instants: ∀, integrals, mean lives, and the independence of lifetimes.

Each is computed piece by piece with the instant as a variable, and at each point between pieces.
"""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import Any

from senproof.finite_models.budget import Budget, Undecided
from senproof.finite_models.formulas import Variable, at, derivative, integrate, pieces
from senproof.finite_models.model import NEVER
from senproof.finite_models.random_variables import Diagrams
from senproof.terms import REAL, Term, apply, subterms, var

SAMPLES = [Fraction(s) for s in (1, 2, "1/2", 3, 5, "1/10", 10, 100, -1, -2)]
_ZERO = Fraction(0)


def counter_instant(holds: Callable[[Any], bool], low: Any, budget: Budget) -> Any:
    """A real s ≥ low for which `holds` is false; None if there is none.

    Samples can only find such an s. That there is none is never concluded from them.
    """

    def at_point(s: Any) -> Any:
        return None if holds(s) else s

    def between(x: Variable) -> Any:
        return None if holds(x.value) else x.inside()

    try:
        for found in pieces(between, low, NEVER, budget, at_point):
            if found is not None:
                return found
        return None if isinstance(low, float) else at_point(low)
    except Undecided:
        for s in SAMPLES:
            with suppress(Undecided):
                if s >= low and not holds(s):
                    return s
        raise


def independent(diagrams: Diagrams, lifetimes: Sequence[int]) -> bool:
    """Whether the events {X ≤ t} are independent for every choice of an instant for each X."""

    def at_all_instants(rest: list[int], events: list[int]) -> bool:
        if not rest:
            return diagrams.independent(events)

        def holds(s: Any) -> bool:
            return at_all_instants(rest[1:], [*events, _by(diagrams, rest[0], s)])

        return counter_instant(holds, -NEVER, diagrams.budget) is None

    return all(at_all_instants(group, []) for group in diagrams.groups(lifetimes) if group[1:])


@lru_cache(maxsize=1024)
def require_bounded(body: Term) -> None:
    """Nothing is known of the integral of a function with a pole."""
    y = var("\0", REAL)
    for part in subterms(apply(body, y)):
        if part.op in ("div", "mean_life") and y.data in part.args[-1].free:
            raise Undecided("an integrand may be unbounded")


def integral(diagrams: Diagrams, lifetime: int, t: Any, g: Callable[[Any], Any]) -> Any:
    """E[g(Y); 0 ≤ Y ≤ t]: the density's share in each piece, and that of each atom."""

    def cdf(s: Any, relation: Callable[..., bool] = operator.le) -> Any:
        return diagrams.probability(_by(diagrams, lifetime, s, relation))

    def atom(s: Any) -> Any:
        mass = cdf(s) - cdf(s, operator.lt)
        return mass if _is_zero(mass) else mass * g(s)

    def between(x: Variable) -> Any:
        density = derivative(cdf(x.value), x)
        return density if _is_zero(density) else integrate(density * g(x.value), x)

    if t <= 0:
        return _ZERO if t < 0 else atom(_ZERO)
    return sum(pieces(between, _ZERO, t, diagrams.budget, atom), atom(_ZERO) + atom(t))


def mean_life(diagrams: Diagrams, lifetime: int) -> Any:
    """∫ Rel(Q, s) ds over s ≥ 0; None if it diverges."""

    def between(x: Variable) -> Any:
        rel = 1 - diagrams.probability(_by(diagrams, lifetime, x.value))
        return None if x.high is NEVER and at(rel, x, NEVER) != 0 else integrate(rel, x)

    areas = list(pieces(between, _ZERO, NEVER, diagrams.budget))
    return None if areas[-1] is None else sum(areas, _ZERO)


def _by(diagrams: Diagrams, life: int, s: Any, relation: Callable[..., bool] = operator.le) -> int:
    return diagrams.apply(relation, (life, diagrams.of(s)))


def _is_zero(x: Any) -> bool:
    return isinstance(x, Fraction) and not x
