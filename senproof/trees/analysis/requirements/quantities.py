"""What a requirement can be about. A new name is one more entry of QUANTITIES."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from senproof.display import STANDINGS
from senproof.errors import InputError
from senproof.terms.printing import text_name
from senproof.trees.evidence import standing

if TYPE_CHECKING:
    from senproof.trees.analysis import Analysis
    from senproof.trees.dynamic.simulation import Estimate

_NAMED = 3  # of the events or sequences that are to blame

Ends = tuple[float, float]


class Reading(NamedTuple):
    """The least and the greatest value that a quantity may have, at one instant if it has any."""

    ends: Ends
    time: float | None = None
    cause: str = ""  # why the ends differ
    rest: Ends | None = None  # of a probability: 1 minus it, with digits of its own
    estimate: float | None = None
    logged: bool = False  # whether the certificate has it
    standing: str = "computed"


class Blame(NamedTuple):
    sentence: str = ""
    events: tuple[str, ...] = ()


class Subject:
    """An analysis at some instants, or else a simulation."""

    def __init__(
        self, analysis: Analysis | None, times: Sequence[float], estimate: Estimate | None = None
    ) -> None:
        self._analysis, self.times, self.estimate = analysis, times, estimate
        self.critical = cache(self._critical)

    @property
    def analysis(self) -> Analysis:
        if self._analysis is None:
            raise InputError("a simulation gives only the reliability and the unreliability")
        return self._analysis

    def instants(self) -> list[float]:
        """Each once, in order; 0 stands for any, if nothing depends on the time."""
        if not self.times and not self.analysis.timeless:
            raise InputError("it needs --time, unless all probabilities are fixed")
        return sorted(set(self.times)) or [0.0]

    def _critical(self, time: float) -> dict[str, float]:
        """The greatest criticalities of basic events; of modules, where those are not known."""
        inside = self.analysis.components(time)
        found = self.analysis.measures(time) if inside.unsolved else inside.events
        shares = {name: each.criticality for name, each in found.items() if each.criticality > 0}
        ranked = sorted(shares, key=lambda name: (-float(f"{shares[name]:.6g}"), name))
        return {name: shares[name] for name in ranked[:_NAMED]}


class Quantity(NamedTuple):
    """`read` raises InputError with a clause that follows the requirement's text."""

    read: Callable[[Subject], Sequence[Reading]]
    blame: Callable[[Subject, Reading], Blame]  # for being on the unsafe side
    harmful: bool  # whether more of it is less safe
    most: float = math.inf
    rounding: float = 1e-13  # relative; a value that is nearer to the limit equals it


def _tail(subject: Subject, failed: bool, restored: bool) -> list[Reading]:
    found = _estimated(subject.estimate) if subject.estimate else _solved(subject, restored)
    if failed:
        return found
    return [
        each._replace(
            ends=each.rest or each.ends,
            rest=each.ends,
            estimate=None if each.estimate is None else 1 - each.estimate,
        )
        for each in found
    ]


def _estimated(found: Estimate) -> list[Reading]:
    cause = f"that is the {found.confidence:.0%} confidence interval of {found.runs:,} runs"
    rows = np.transpose([found.time, found.unreliability, found.low, found.high]).tolist()
    if found.chose:
        cause = "the order of simultaneous failures may matter, and the runs took random ones"
        rows = [[time, share, 0.0, 1.0] for time, share, _, _ in rows]
    return [Reading((a, b), time, cause, (1 - b, 1 - a), share) for time, share, a, b in rows]


def _solved(subject: Subject, restored: bool) -> list[Reading]:
    analysis, time = subject.analysis, subject.instants()
    if analysis.restored and not restored:  # an availability can be far above the reliability
        raise InputError(
            "with repair or tests the figures are no reliability; "
            "require availability or unavailability"
        )
    span, worst = analysis.range(time), analysis.curve(time)
    tails = np.array([*(analysis.curve(time, least=True) if span else worst), *worst])
    if underflows := analysis.uncertain(time):
        tails = np.where(underflows, np.maximum(tails, math.ulp(0)), tails)
    logged = set(standing.certified(np.array(time), analysis.leaves).tolist())
    logged = set() if analysis.event.bounded else logged
    word = standing.weakest(standing.number_parts(analysis.leaves, 1, 1)).standing
    return [
        Reading(
            (min(low, high), high),
            now if subject.times else None,
            span.cause if span else "",
            (least, max(least, most)),
            logged=now in logged,
            standing=word if now in logged else max(word, "computed", key=STANDINGS.index),
        )
        for now, (most, low, least, high) in zip(time, tails.T.tolist(), strict=True)
    ]


def blame_events(subject: Subject, reading: Reading) -> Blame:
    shares: dict[str, float] = {}
    with suppress(InputError):  # a simulation has none, and the verdict stands without them
        shares = subject.critical(reading.time or 0.0)
    names = ", ".join(f"{text_name(name)} ({100 * share:.3g}%)" for name, share in shares.items())
    when = f" at t = {reading.time:.6g}" if reading.time is not None else ""
    sentence = f"Most critical{when} (the share that goes if the event cannot fail): {names}."
    return Blame(sentence * bool(shares), tuple(shares))


def _mean_time(subject: Subject) -> list[Reading]:
    from senproof.trees.analysis.measures.mean_time import MeanTime

    found = MeanTime.of(subject.analysis)  # not imported above, since the measures import this
    return [Reading((found.ends[0], found.ends[-1]), cause=found.cause)]


def _blame_mean_time(subject: Subject, reading: Reading) -> Blame:
    time = reading.ends[0]
    return blame_events(subject, reading._replace(time=time)) if time < math.inf else Blame()


def _average(subject: Subject) -> list[Reading]:
    from senproof.trees.analysis.measures.average import Average

    found = Average.of(subject.analysis, subject.instants())
    return _over_time(subject, found.least, found.values, found.cause)


def _frequency(subject: Subject) -> list[Reading]:
    found = subject.analysis.frequency(subject.instants()).tolist()
    if any(map(math.isnan, found)):
        raise InputError("the frequency is undefined at t = 0")
    return _over_time(subject, found, found, "")


def _over_time(subject: Subject, low: list[float], high: list[float], cause: str) -> list[Reading]:
    word = standing.weakest(standing.number_parts(subject.analysis.leaves, 1, 0)).standing
    return [
        Reading((least, most), now if subject.times else None, cause, standing=word)
        for now, least, most in zip(subject.instants(), low, high, strict=True)
    ]


def _order(subject: Subject) -> list[Reading]:
    order, _, stopped, searched = subject.analysis.cut_sequences(1)
    most = math.inf if order is None else order
    least = min(most, searched + 1) if stopped else most
    return [Reading((least, most), cause=f"the search stopped at {stopped}" * (least < most))]


def _blame_sequences(subject: Subject, reading: Reading) -> Blame:
    if reading.ends[1] == math.inf:
        return Blame()
    found = subject.analysis.cut_sequences(_NAMED).shortest
    shortest = [each for each in found if len(each.events) == reading.ends[1]]
    if not shortest or not shortest[0].events:
        return Blame("The top event occurs without a failure." * bool(shortest))
    told = [
        (" and " if any_order else ", then ").join(map(text_name, events))
        for events, any_order in shortest
    ]
    events = dict.fromkeys(name for each in shortest for name in each.events)
    return Blame(f"These failures are enough: {'; or '.join(told)}.", tuple(events))


def _probability(*, failed: bool, restored: bool) -> Quantity:
    return Quantity(partial(_tail, failed=failed, restored=restored), blame_events, failed, most=1)


QUANTITIES = {
    "unreliability": _probability(failed=True, restored=False),
    "reliability": _probability(failed=False, restored=False),
    "unavailability": _probability(failed=True, restored=True),
    "availability": _probability(failed=False, restored=True),
    "mttf": Quantity(_mean_time, _blame_mean_time, harmful=False, rounding=1e-10),
    "order": Quantity(_order, _blame_sequences, harmful=False, rounding=0),
    "average": Quantity(_average, blame_events, harmful=True, most=1, rounding=1e-10),
    "frequency": Quantity(_frequency, blame_events, harmful=True, rounding=1e-10),
}
