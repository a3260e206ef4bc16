"""The laws of PAND and POR, and of the AND and OR gates below them, for independent inputs.

Each of the two fails when one input does, at y, unless the other input's state then prevents it.
That is the spare gate's integral, with the probability of that state for G(y, t).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from senproof.errors import InputError
from senproof.laws import citations
from senproof.laws.base import Law, Tails
from senproof.laws.parameters import Floats
from senproof.laws.quantiles import landmarks
from senproof.laws.spare_integral import ageing_odds
from senproof.laws.spares import GateLaw

_INDEPENDENT = "The inputs of a PAND or POR gate, and the parts below them, fail independently."


@dataclass(frozen=True)
class Pair(Law):
    """The first of two failures, or the last."""

    a: Law
    b: Law
    first: bool

    def tails(self, t: Floats) -> Tails:
        order = 1 if self.first else -1
        (a, not_a), (b, not_b) = self.a.tails(t)[::order], self.b.tails(t)[::order]
        return Tails(*(a * b, not_a + a * not_b)[::order])

    def density(self, t: Floats) -> Floats:
        a, b = (law.tails(t)[0 if self.first else 1] for law in (self.a, self.b))
        return self.a.density(t) * b + a * self.b.density(t)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (*self.a.assumptions, *self.b.assumptions)

    @property
    def theorems(self) -> tuple[str, ...]:
        return (*self.a.theorems, *self.b.theorems)


@dataclass(frozen=True)
class Ordered(GateLaw):
    """Fails with `main` if `other` has failed by then (`after`, a PAND), or has not (a POR)."""

    main: Law
    other: Law
    after: bool

    def __post_init__(self) -> None:
        for law in (self.main, self.other):
            if any(law.steps) or law.tails(np.zeros(1)).unreliability[0] > 0:
                raise InputError(
                    f"the inputs of a PAND or POR need continuous, positive lifetimes, and "
                    f"{law!r} is not one"
                )

    def _rates(self, read: object) -> None:
        return None

    def _takeover(self, y: Floats, used: Floats, t: Floats) -> Tails:
        return Tails(*self.other.tails(y)[:: 1 if self.after else -1])

    def density(self, t: Floats) -> Floats:
        return self.main.density(t) * self._takeover(t, t, t).unreliability

    @cached_property
    def _landmarks(self) -> Floats:
        return np.concatenate([_marks(law) for law in (self.main, self.other)])

    def _odds(self, t: Floats) -> list[Floats]:
        return ageing_odds(t, self._landmarks, np.zeros(0), 0.0)

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (_INDEPENDENT, *self.main.assumptions, *self.other.assumptions)

    @property
    def theorems(self) -> tuple[str, ...]:
        gate, name = ("PAND", citations.PAND) if self.after else ("POR", citations.POR)
        own = citations.cited(f"The integral of a {gate} gate with independent inputs", [name])
        return (own, *self.main.theorems, *self.other.theorems)


def _marks(law: Law) -> Floats:
    if isinstance(law, Pair):
        return np.append(_marks(law.a), _marks(law.b))
    return law._landmarks if isinstance(law, Ordered) else landmarks(law.tails)
