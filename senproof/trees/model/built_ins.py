"""Open-PSA's laws of failure and repair, at one time. No tail is computed from the other."""

import math
from collections.abc import Callable
from typing import Any

from senproof.trees.model.arithmetic import Number, require

TailPair = tuple[float, float]  # of having failed, and of working

_TEST = "periodic-test"
_SAME = 10**15  # instants that differ by less than one part in this differ by rounding alone


def _float(size: Number) -> float:
    try:
        return float(size)
    except OverflowError:
        return math.inf


def _decay(hazard: Number) -> TailPair:
    return -math.expm1(-_float(hazard)), math.exp(-_float(hazard))


def _exponential(rate: Number, time: Number) -> TailPair:
    require("exponential", "a rate that is not negative", rate >= 0)
    return _decay(rate * time)


def _weibull(scale: Number, shape: Number, shift: Number, time: Number) -> TailPair:
    require("Weibull", "a scale and a shape above 0", scale > 0 and shape > 0)
    require("Weibull", "a time shift that is not negative", shift >= 0)
    try:
        return _decay(math.pow(max(time - shift, 0) / scale, shape))
    except OverflowError:
        return 1.0, 0.0


def _glm(on_demand: Number, rate: Number, repair: Number, time: Number) -> TailPair:
    require("GLM", "a probability of failure on demand between 0 and 1", 0 <= on_demand <= 1)
    require("GLM", "rates that are not negative", rate >= 0 and repair >= 0)
    total = rate + repair
    if total == 0:
        return float(on_demand), float(1 - on_demand)
    settled, fresh = _decay(total * time)
    return (
        on_demand * fresh + rate / total * settled,
        (1 - on_demand) * fresh + repair / total * settled,
    )


def _periodic_test(*args: Number) -> TailPair:
    """Open-PSA's three forms: repair at once, a test that takes no time, and the complete one."""
    match args:
        case rate, period, first, time:
            require(_TEST, "rates that are not negative", rate >= 0)
            place = _place(time, period, first, 0)
            return _decay(rate * (time if place is None else place[1] or period))
        case rate, repair, period, first, time:
            return _complete(rate, rate, repair, period, first, 0, 0, 1, 1, 0, time)
    return _complete(*args)


def _place(time: Any, period: Any, first: Any, duration: Any) -> tuple[int, Any] | None:
    """The whole periods since the first test, and the time left over; None up to that test.

    A time that misses the start or the end of a test by rounding alone is that instant.
    """
    require(_TEST, "a period above 0, and a first test at 0 or later", period > 0 and first >= 0)
    slack = time / _SAME
    if time - first <= slack:
        return None
    periods, age = divmod(time - first, period)
    if period - age <= slack:
        return periods + 1, 0
    return periods, next((mark for mark in (0, duration) if abs(age - mark) <= slack), age)


def _complete(*args: Any) -> TailPair:
    """The component works, has failed unnoticed, or is under repair.

    A stretch of time acts on the probabilities of these three states as a matrix.
    """
    import numpy as np

    rate, rate_in_test, repair, period, first, broken_by_test, duration, *others = args
    available_in_test, detected, badly_restarted, time = others
    require(_TEST, "rates that are not negative", min(rate, rate_in_test, repair) >= 0)
    place = _place(time, period, first, duration)
    require(_TEST, "a test that is no longer than the period", 0 <= duration <= period)
    odds = (broken_by_test, detected, badly_restarted)
    require(_TEST, "probabilities between 0 and 1", all(0 <= p <= 1 for p in odds))

    def waiting(length: Number) -> Any:
        span = float(length)
        gap, (lost, kept) = abs(rate - repair) * span, _decay(rate * span)
        spread, (repaired, down) = _decay(gap)[0] / gap if gap else 1.0, _decay(repair * span)
        back = (1 - badly_restarted) * repair * span * math.exp(-min(rate, repair) * span) * spread
        return np.array([[kept, lost, 0], [0, 1, 0], [back, max(repaired - back, 0), down]])

    def testing(span: Number) -> Any:
        lost, kept = ((1 - broken_by_test) * tail for tail in _decay(rate_in_test * span))
        found = np.array([0, 1 - detected, detected], float)
        return np.array([(broken_by_test + lost) * found + [kept, 0, 0], found, waiting(span)[2]])

    with np.errstate(all="ignore"):
        state = waiting(min(time, first))[0]
        if place:
            periods, age = place
            require(_TEST, "at most a million tests within the mission time", periods <= 1e6)
            cycle = testing(duration) @ waiting(period - duration)
            state = state @ np.linalg.matrix_power(cycle, int(periods))
            step = testing(min(age, duration))
            if age <= duration and not available_in_test:
                step[0] = [0, 1, 0]
            state = state @ step @ waiting(max(age - duration, 0))
    return float(state[1] + state[2]), float(state[0])


# name -> (the numbers of arguments that it takes, the function); the last argument is the time
LAWS: dict[str, tuple[tuple[int, ...], Callable[..., TailPair]]] = {
    "exponential": ((2,), _exponential),
    "Weibull": ((4,), _weibull),
    "GLM": ((4,), _glm),
    _TEST: ((4, 5, 11), _periodic_test),
}
