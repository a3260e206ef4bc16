"""The law of a spare gate.

The main part fails at y, with density f. If G(y, t) is the probability that the spare, called on
at y, survives both its wait and its service up to t, then

    R(t) = R_main(t) + ∫₀ᵗ f(y) G(y, t) dy        F(t) = ∫₀ᵗ f(y) (1 − G(y, t)) dy.

`Spare` and `Standby` differ in G, that is, in how a waiting spare ages. They agree for
exponential laws, which have a closed form; other laws are integrated numerically.
"""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from senproof.errors import InputError
from senproof.laws import citations
from senproof.laws.adapters import Stack, all_proper, as_law
from senproof.laws.base import Law, Tails
from senproof.laws.closed import Exponential
from senproof.laws.exponential_spare import enclose_spare, spare_tails
from senproof.laws.intervals import Enclosure, Intervals
from senproof.laws.parameters import (
    RESCALE,
    Floats,
    Parameter,
    checked,
    exact,
    floats,
    quietly,
    subnormal,
)
from senproof.laws.quantiles import landmarks
from senproof.laws.spare_integral import ageing_odds, over_calls

_WORST_ERROR = 1e-6
_AGEING = "The integral of a spare gate whose spare ages while it waits and is not exponential."


class GateLaw(Law):
    """What both kinds of spare share, and the ordering gates too: the integral."""

    main: Any

    @abstractmethod
    def _rates(self, read: Callable[[Parameter], Any]) -> tuple[Any, Any, Any] | None:
        """The rates of the main part, the active spare and the dormant spare, if exponential."""

    @abstractmethod
    def _takeover(self, y: Floats, used: Floats, t: Floats) -> Tails:
        """G(y, t) and its complement; `used` is (t − y)/t."""

    @abstractmethod
    def _odds(self, t: Floats) -> list[Floats]:
        """For a column of instants, columns of y/(t − y) near which f or G changes fast."""

    @quietly
    def _adopt(self, **parts: Any) -> None:
        laws = {name: as_law(part) for name, part in parts.items()}
        for law in laws.values():
            if isinstance(law, Exponential) or law.varies:
                continue
            if any(law.steps) or law.tails(np.zeros(1)).unreliability[0] > 0:
                raise InputError(
                    f"the parts of a spare gate need continuous, positive lifetimes, since "
                    f"wsp and r_wsp differ on ties; {law!r} is not one"
                )
        vars(self).update(laws)

    def tails(self, t: Floats) -> Tails:
        return self.estimate(t)[0]

    @quietly
    def estimate(self, t: Floats) -> tuple[Tails, float | None]:
        t = np.maximum(floats(t), 0.0)
        rates: Sequence[Floats] | None = self._rates(floats)
        if rates:
            if not self.varies and any(subnormal(float(x)) for x in rates) and max(rates) < 1e100:
                rates, t = [floats(x * RESCALE) for x in self._rates(exact) or ()], t / RESCALE
            a, b, d = rates
            return spare_tails(a, b, d, t), None
        if self.varies:
            raise InputError("these spares differ from switch to switch: select one")
        values, error = self._integrate(t.ravel())
        return Tails(*values.reshape(2, *t.shape)), error

    def _cited(self, integral: str | None, *parts: Law) -> tuple[str, ...]:
        """What is proved of a spare gate whose integral has this theorem, and of its parts."""
        own = []
        if self._rates(floats):
            subject = "The closed form of a spare gate with independent exponential parts"
            own.append(citations.cited(subject, citations.EXPONENTIAL_SPARE))
        elif integral:
            subject = "The integral of a spare gate with independent parts"
            own.append(citations.cited(subject, [integral, f"{integral}_drbd"]))
        return (*own, *(line for part in parts for line in part.theorems))

    def enclose(self, t: Fraction, iv: Intervals) -> Enclosure | None:
        rates = self._rates(exact)
        return enclose_spare(*rates, max(t, Fraction(0)), iv) if rates else None

    @quietly
    def select(self, index: Any) -> Law:
        if np.ndim(index) == 0 or self._rates(floats) or not self.varies:
            return super().select(index)
        return Stack(tuple(self.select(i) for i in index.ravel().tolist()))

    def _integrate(self, t: Floats) -> tuple[Floats, float]:
        main = self.main
        values, errors = over_calls(
            t, lambda y: main.tails(y).unreliability, lambda y: y * main.density(y),
            self._takeover, self._odds(t[:, None]), floats([main.tails(t).reliability, 0 * t]),
        )  # fmt: skip
        relative = np.where(values > 1e-290, errors / values, 0.0)
        error = float(np.max([*relative, np.abs(values.sum(axis=0) - 1)], initial=2.0**-52))
        if not error <= _WORST_ERROR:
            raise InputError(f"the integral for {self!r} does not converge (error {error:.1e})")
        return np.minimum(values, 1.0), error


@dataclass(frozen=True)
class Spare(GateLaw):
    """A part with one spare, which ages `dormancy` times as fast while it waits.

    Dormancy 0 is a cold spare and 1 a hot one. G(y, t) = R_spare(dormancy·y + t − y).
    The spare has the main part's law unless `spare` gives another.
    """

    main: Any
    dormancy: Parameter
    spare: Any = None

    def __post_init__(self) -> None:
        self._adopt(main=self.main, spare=self.main if self.spare is None else self.spare)
        vars(self).update(dormancy=checked(self.dormancy, "the dormancy", high=1))

    def _rates(self, read: Callable[[Parameter], Any]) -> tuple[Any, Any, Any] | None:
        if type(self.main) is type(self.spare) is Exponential:
            active = read(self.spare.rate)
            return read(self.main.rate), active, read(self.dormancy) * active
        return None

    def _takeover(self, y: Floats, used: Floats, t: Floats) -> Tails:
        return as_law(self.spare).tails(float(self.dormancy) * y + used * t)

    @cached_property
    def _landmarks(self) -> list[Floats]:
        return [landmarks(part.tails) for part in (self.main, self.spare)]

    def _odds(self, t: Floats) -> list[Floats]:
        calls, ages = self._landmarks
        return ageing_odds(t, calls, ages, float(self.dormancy))

    @property
    def proper(self) -> bool | None:
        return all_proper(self.main, self.spare)

    @property
    def assumptions(self) -> tuple[str, ...]:
        ageing = (
            "The spare's own life is independent of the main part's. A waiting spare ages at the "
            "dormancy factor times the active speed, and keeps that age when it takes over."
        )
        unproved = () if self._theorem else (_AGEING,)
        parts = (*self.main.assumptions, *self.spare.assumptions)
        return (citations.SERVICE, ageing, *unproved, *parts)

    @property
    def theorems(self) -> tuple[str, ...]:
        return self._cited(self._theorem, self.main, self.spare)

    @property
    def _theorem(self) -> str | None:
        cold, hot = (bool(np.all(self.dormancy == end)) for end in (0, 1))
        return citations.ageing_spare(
            cold=cold, hot=hot, exponential=type(self.spare) is Exponential
        )


@dataclass(frozen=True)
class Standby(GateLaw):
    """A part with one spare that has one law while it waits, and starts anew when it takes over.

    G(y, t) = R_dormant(y) · R_active(t − y).
    """

    main: Any
    active: Any
    dormant: Any

    def __post_init__(self) -> None:
        self._adopt(main=self.main, active=self.active, dormant=self.dormant)

    def _rates(self, read: Callable[[Parameter], Any]) -> tuple[Any, Any, Any] | None:
        if type(self.main) is type(self.active) is type(self.dormant) is Exponential:
            return read(self.main.rate), read(self.active.rate), read(self.dormant.rate)
        return None

    def _takeover(self, y: Floats, used: Floats, t: Floats) -> Tails:
        waited, lost = self.dormant.tails(y)
        served, worn = self.active.tails(used * t)
        return Tails(waited * served, lost + waited * worn)

    @cached_property
    def _landmarks(self) -> list[Floats]:
        return [landmarks(part.tails) for part in (self.main, self.active, self.dormant)]

    def _odds(self, t: Floats) -> list[Floats]:
        main, active, dormant = self._landmarks
        return ageing_odds(t, np.append(main, dormant), active, 0.0)

    @property
    def proper(self) -> bool | None:
        return all_proper(self.main, self.active)

    @property
    def assumptions(self) -> tuple[str, ...]:
        ageing = (
            "The spare's own life is independent of the main part's. A spare that survives its "
            "wait is as good as new when it takes over, and its active law counts from then."
        )
        parts = (self.main, self.active, self.dormant)
        return (citations.SERVICE, ageing, *(line for part in parts for line in part.assumptions))

    @property
    def theorems(self) -> tuple[str, ...]:
        return self._cited(citations.WARM_SPARE, self.main, self.active, self.dormant)
