"""The least and the greatest law of a module, from its chain."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from senproof import progress
from senproof.errors import InputError
from senproof.laws.base import Law, Tails
from senproof.laws.parameters import Floats
from senproof.trees.dynamic.chains import Chain
from senproof.trees.dynamic.equations import backward, backward_stages, exit_rates, forward
from senproof.trees.dynamic.exploration import TIMED, UNKNOWN
from senproof.trees.dynamic.symmetries import Swap
from senproof.trees.dynamic.transients import TooMuchWork, Transient

# For given times: the least and the greatest probability of having failed, then the probability of
# working that goes with each.
Extremes = Callable[[Floats], Floats]


@dataclass(frozen=True)
class ChainLaw(Law):
    """One side of a range: 0 for the least, 1 for the greatest. `subject` names it in messages."""

    extremes: Extremes
    side: int
    subject: str = field(compare=False)
    slope: Callable[[Floats], Floats] | None = field(default=None, compare=False)  # without a range

    @contextmanager
    def _solving(self, times: Floats) -> Iterator[None]:
        try:
            with np.errstate(all="ignore"), progress.working("Solving a Markov chain"):
                yield
        except TooMuchWork:
            message = f"its chain is too large and too stiff to follow up to t = {times.max():g}"
            raise InputError(f"{self.subject}: {message}") from None

    def density(self, t: Floats) -> Floats:
        if self.slope is None:
            raise InputError(f"{self.subject} has only a range, and so no density")
        with self._solving(t):
            return np.maximum(self.slope(t), 0)

    def tails(self, t: Floats) -> Tails:
        times = np.ravel(t)
        with self._solving(times):
            failed, working = self.extremes(np.maximum(times, 0))[self.side :: 2]
        failed, working = np.where(times < 0, 0, failed), np.where(times < 0, 1, working)
        return Tails(working.reshape(np.shape(t)), failed.reshape(np.shape(t)))


@dataclass(frozen=True, eq=False)
class Solution:
    """`low` and `high` are one law unless there is a range, and then `cause` says why.

    `bounded` is true if the chain was explored only in part, so that they are mere bounds.
    """

    low: Law
    high: Law
    cause: str | None
    bounded: bool
    checkable: bool  # whether it is exact, and small enough for `senproof replay`
    states: int
    method: str
    chain: Chain | None  # if the module is one chain
    swaps: list[list[list[str]]]  # the symmetries that were used, by name

    def mean_times(self) -> tuple[float, float] | None:
        """The least and the greatest mean time to failure; None if only quadrature gives them."""
        return None if self.chain is None else _mean_times(self.chain)


class Remembered:
    """A function of times that keeps its last answer, since both sides of a range ask for it."""

    def __init__(self, function: Callable[[Floats], Floats]) -> None:
        self._function = function
        self._last: tuple[bytes | None, Floats] = (None, np.zeros(0))

    def __call__(self, times: Floats) -> Floats:
        if self._last[0] != times.tobytes():
            self._last = (times.tobytes(), self._function(times))
        return self._last[1]


class Course:
    """How a chain's probabilities run in time. The chain was explored up to `swaps`."""

    def __init__(self, chain: Chain, swaps: list[Swap]) -> None:
        self.chain, self.swaps = chain, swaps
        self.extremes: Extremes = Remembered(self._extremes)

    @cached_property
    def _transient(self) -> Transient:
        return Transient((backward if self.chain.has_choices else forward)(self.chain))

    def labels(self, times: Floats) -> Floats:
        """The probability of each row of the chain's outputs, if it has no choices."""
        return self._transient.at(times)[:-1]

    def label_slopes(self, times: Floats) -> Floats:
        return self._transient.slopes(times)[:-1]

    def density(self, times: Floats) -> Floats:
        """Of the first output, if there are no choices."""
        return np.asarray(self.label_slopes(times)[self._fails].sum(0))

    @property
    def _fails(self) -> NDArray[np.bool_]:
        return np.array([output[0] for output in self.chain.outputs], bool)

    def _extremes(self, times: Floats) -> Floats:
        found = self._transient.at(times)
        if self.chain.has_choices:
            return found
        fails = self._fails
        failed, working, unknown = found[:-1][fails].sum(0), found[:-1][~fails].sum(0), found[-1]
        return np.minimum([failed, failed + unknown, working + unknown, working], 1)


def _mean_times(chain: Chain) -> tuple[float, float]:
    failed = np.array([*(output[0] for output in chain.outputs), False])[chain.labels]
    feared = failed | (chain.labels == UNKNOWN)
    means = np.where(np.stack([feared, failed], axis=1), 0, [-np.inf, np.inf])  # the least negated
    exits = exit_rates(chain)[:, None]
    with np.errstate(all="ignore"):
        for stage in backward_stages(chain):
            later = stage.inflow(means)
            timed = stage.kind == TIMED
            means[stage.entries] = (
                (later + np.array([-1, 1])) / exits[stage.entries] if timed else later
            )
    return abs(float(means[-1, 0])), float(means[-1, 1])
