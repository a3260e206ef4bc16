"""The unavailability of a component whose failures are found only by periodic tests.

The component works, has failed unnoticed, or is under repair. A stretch of time acts on the
probabilities of these three states as a matrix, whose entries are all computed without a
subtraction from 1.
"""

import math

import numpy as np
from numpy.typing import NDArray

from senproof.trees.model.expressions import Chances, require

_NAME = "periodic-test"


def periodic_test(*args: float) -> Chances:
    """Open-PSA's three forms: repair at once, a test that takes no time, and the complete one."""
    match args:
        case rate, period, first, time:
            _check(period, first, rate)
            age = time if time <= first else math.fmod(time - first, period) or period
            return -math.expm1(-rate * age), math.exp(-rate * age)
        case rate, repair, period, first, time:
            return _complete(rate, rate, repair, period, first, 0, 0, 1, 1, 0, time)
    return _complete(*args)


def _check(period: float, first: float, *rates: float) -> None:
    require(_NAME, "rates that are not negative", min(rates) >= 0)
    require(_NAME, "a period above 0, and a first test at 0 or later", period > 0 and first >= 0)


def _complete(
    rate: float,
    rate_in_test: float,
    repair: float,
    period: float,
    first: float,
    broken_by_test: float,
    duration: float,
    available_in_test: float,
    detected: float,
    badly_restarted: float,
    time: float,
) -> Chances:
    _check(period, first, rate, rate_in_test, repair)
    require(_NAME, "a test that is no longer than the period", 0 <= duration <= period)
    odds = (broken_by_test, detected, badly_restarted)
    require(_NAME, "probabilities between 0 and 1", all(0 <= p <= 1 for p in odds))

    def waiting(span: float) -> NDArray[np.float64]:
        gap, repaired = abs(rate - repair) * span, -math.expm1(-repair * span)
        spread = -math.expm1(-gap) / gap if gap else 1.0
        back = (1 - badly_restarted) * repair * span * math.exp(-min(rate, repair) * span) * spread
        return np.array(
            [
                [math.exp(-rate * span), -math.expm1(-rate * span), 0],
                [0, 1, 0],
                [back, max(repaired - back, 0), math.exp(-repair * span)],
            ]
        )

    def testing(span: float) -> NDArray[np.float64]:
        lost = broken_by_test - (1 - broken_by_test) * math.expm1(-rate_in_test * span)
        kept = (1 - broken_by_test) * math.exp(-rate_in_test * span)
        found = np.array([0, 1 - detected, detected])
        return np.array([lost * found + [kept, 0, 0], found, waiting(span)[2]])

    with np.errstate(all="ignore"):
        state = waiting(min(time, first))[0]
        if time > first:
            periods, age = divmod(time - first, period)
            require(_NAME, "at most a million tests within the mission time", periods <= 1e6)
            cycle = testing(duration) @ waiting(period - duration)
            state = state @ np.linalg.matrix_power(cycle, int(periods))
            step = testing(min(age, duration))
            if age <= duration and not available_in_test:
                step[0] = [0, 1, 0]
            state = state @ step @ waiting(max(age - duration, 0))
    return float(state[1] + state[2]), float(state[0])
