"""Open-PSA's laws of failure and repair. No tail is computed from the other.

An argument is a number, or a flat array with an entry for each instant or run.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from senproof.trees.model.arithmetic import require

TailPair = tuple[float, float]  # of having failed, and of working

TEST = "periodic-test"
MAX_TESTS = 1_000_000
_SAME = 10**15  # instants that differ by less than one part in this differ by rounding alone


class Flow(NamedTuple):
    """The tails just before an instant, and the failures and repairs per unit of time."""

    failed: float
    working: float
    failures: float
    repairs: float = 0.0


def _is_array(value: Any) -> bool:
    return bool(getattr(value, "ndim", 0))


def _library(*values: Any) -> Any:
    """numpy if one is an array, so that reading a file does not load it."""
    return next((value.__array_namespace__() for value in values if _is_array(value)), math)


def _either(test: Any, yes: Any, no: Any) -> Any:
    return _library(test).where(test, yes, no) if _is_array(test) else yes if test else no


def _least(a: Any, b: Any) -> Any:
    return _either(b < a, b, a)


def _excess(a: Any, b: Any) -> Any:
    return _either(a > b, a - b, 0)


def _float(size: Any) -> Any:
    try:
        return size if _is_array(size) else float(size)
    except OverflowError:
        return math.inf


def _decay(hazard: Any) -> tuple[Any, Any]:
    return -_library(hazard).expm1(-_float(hazard)), _library(hazard).exp(-_float(hazard))


def _exponential(rate: Any, time: Any) -> TailPair:
    require("exponential", "a rate that is not negative", rate >= 0)
    return _decay(rate * time)


def _weibull_hazard(scale: Any, shape: Any, shift: Any, time: Any) -> Any:
    require("Weibull", "a scale and a shape above 0", scale > 0, shape > 0)
    require("Weibull", "a time shift that is not negative", shift >= 0)
    try:
        return _library(scale, shape, shift, time).pow(_excess(time, shift) / scale, shape)
    except OverflowError:
        return math.inf


def _weibull_flow(scale: Any, shape: Any, shift: Any, time: Any) -> Flow:
    failed, working = _decay(hazard := _weibull_hazard(scale, shape, shift, time))
    ageing = hazard > 0 and working > 0
    return Flow(failed, working, hazard * working * shape / (time - shift) if ageing else 0.0)


def _glm(on_demand: Any, rate: Any, repair: Any, time: Any) -> TailPair:
    demand = "a probability of failure on demand between 0 and 1"
    require("GLM", demand, on_demand >= 0, on_demand <= 1)
    require("GLM", "rates that are not negative", rate >= 0, repair >= 0)
    settled, fresh = _decay((rate + repair) * time)
    total = _either(rate + repair == 0, 1, rate + repair)
    return (
        on_demand * fresh + rate / total * settled,
        (1 - on_demand) * fresh + repair / total * settled,
    )


def _glm_flow(on_demand: Any, rate: Any, repair: Any, time: Any) -> Flow:
    failed, working = _glm(on_demand, rate, repair, time)
    return Flow(failed, working, rate * working, repair * failed)


def _place(time: Any, period: Any, first: Any, duration: Any, before: bool) -> tuple[Any, Any, Any]:
    """Whether the first test has begun; the whole periods since then; and the time left over.

    A time that misses the start or the end of a test by rounding alone is that instant. With
    `before`, the start of a test belongs to the period that it ends.
    """
    require(TEST, "a period above 0, and a first test at 0 or later", period > 0, first >= 0)
    slack = time / _SAME
    periods, age = divmod(_excess(time, first), period)
    periods = periods + (due := period - age <= slack)
    age = _either(due | (age <= slack), 0, _either(abs(age - duration) <= slack, duration, age))
    ended = (age == 0) & (periods > 0) & before
    return time - first > slack, _either(ended, periods - 1, periods), _either(ended, period, age)


def _periodic_test(*args: Any, before: bool = False) -> Flow:
    """Open-PSA's three forms: repair at once, a test that takes no time, and the complete one."""
    match args:
        case rate, period, first, time:
            require(TEST, "rates that are not negative", rate >= 0)
            tested, _, age = _place(time, period, first, 0, before=True)
            failed, working = _decay(rate * _either(tested, _either(age > 0, age, period), time))
            return Flow(failed, working, rate * working)
        case rate, repair, period, first, time:
            return _complete(before, rate, rate, repair, period, first, 0, 0, 1, 1, 0, time)
    return _complete(before, *args)


def _matrix(*rows: Sequence[Any]) -> Any:
    """Of three rows of three. With arrays for entries, there is a stack of them."""
    import numpy as np

    entries: Sequence[Any] = [_float(entry) for row in rows for entry in row]
    found = np.array(np.broadcast_arrays(*entries) if any(map(_is_array, entries)) else entries)
    return found.T.reshape(*found.shape[1:], 3, 3)


def _after(state: Any, cycle: Any, count: Any) -> Any:
    import numpy as np

    if not _is_array(count):
        return state @ np.linalg.matrix_power(cycle, int(count))
    for bit in range(int(count.max()).bit_length()):
        odd = count.astype(int) >> bit & 1
        state, cycle = np.where(odd[:, None, None], state @ cycle, state), cycle @ cycle
    return state


def _complete(before: bool, *args: Any) -> Flow:
    """The component works, has failed unnoticed, or is under repair.

    A stretch of time acts on the probabilities of these three states as a matrix.
    """
    import numpy as np

    rate, rate_in_test, repair, period, first, broken_by_test, duration, *others = args
    available_in_test, detected, badly_restarted, time = others
    require(TEST, "rates that are not negative", rate >= 0, rate_in_test >= 0, repair >= 0)
    tested, periods, age = _place(time, period, first, duration, before)
    require(TEST, "a test that is no longer than the period", duration >= 0, duration <= period)
    for odds in (broken_by_test, detected, badly_restarted):
        require(TEST, "probabilities between 0 and 1", odds >= 0, odds <= 1)
    require(TEST, "at most a million tests within the mission time", periods <= MAX_TESTS)

    def repairing(span: Any) -> list[Any]:
        gap, (repaired, down) = abs(rate - repair) * span, _decay(repair * span)
        spread = _either(gap > 0, _decay(gap)[0] / _either(gap > 0, gap, 1), 1.0)
        slower = _decay(_least(rate, repair) * span)[1]
        back = (1 - badly_restarted) * repair * span * slower * spread
        return [back, _excess(repaired, back), down]

    def waiting(length: Any) -> Any:
        lost, kept = _decay(rate * _float(length))
        return _matrix([kept, lost, 0], [0, 1, 0], repairing(_float(length)))

    def testing(span: Any, off: Any = False) -> Any:
        lost, kept = ((1 - broken_by_test) * tail for tail in _decay(rate_in_test * span))
        found = [0, _float(1 - detected), _float(detected)]
        row = [kept, *((broken_by_test + lost) * share for share in found[1:])]
        row = [_either(off, down, entry) for down, entry in zip((0, 1, 0), row, strict=True)]
        return _matrix(row, found, repairing(_float(span)))

    with np.errstate(all="ignore"):
        early = waiting(_least(time, first))[..., :1, :]
        start = _after(early, testing(duration) @ waiting(period - duration), periods)
        in_test = tested & (age <= duration)
        step = testing(_least(age, duration), in_test & (available_in_test == 0))
        late = start @ step @ waiting(_excess(age, duration))
        working, unnoticed, down = (
            _either(tested, late[..., 0, k], early[..., 0, k]) for k in range(3)
        )
        # A test takes no part in what is being repaired, and repair waits for its end.
        under_test, mended = (start[..., 0, k] * step[..., k, 0] for k in (0, 2))
        failures = _either(in_test, rate_in_test * under_test + rate * mended, rate * working)
        in_repair = _either(in_test, start[..., 0, 2] * step[..., 2, 2], down)
        repairs = (1 - badly_restarted) * repair * in_repair
    return Flow(*map(_float, (unnoticed + down, working, failures, repairs)))


# name -> (the numbers of arguments that it takes, the function); the last argument is the time
LAWS: dict[str, tuple[tuple[int, ...], Callable[..., TailPair]]] = {
    "exponential": ((2,), _exponential),
    "Weibull": ((4,), lambda *args: _decay(_weibull_hazard(*args))),
    "GLM": ((4,), _glm),
    TEST: ((4, 5, 11), lambda *args: _periodic_test(*args)[:2]),
}
# The same laws, for numbers alone.
FLOWS: dict[str, Callable[..., Flow]] = {
    "exponential": lambda rate, time: _glm_flow(0, rate, 0, time),
    "Weibull": _weibull_flow,
    "GLM": _glm_flow,
    TEST: lambda *args: _periodic_test(*args, before=True),
}


def law_tails(name: str, args: Sequence[Any]) -> TailPair:
    """Raises Undefined."""
    require(name, "a time that is not negative", args[-1] >= 0)
    failed, working = LAWS[name][1](*args)
    require(name, "numbers that floating point can hold", failed + working > 0.5)
    return _least(failed, 1.0), _least(working, 1.0)


def schedule(args: Sequence[Any]) -> tuple[Any, Any, Any]:
    """Of a periodic test's arguments: its period, its first test, and the duration of one."""
    return (args[3], args[4], args[6]) if len(args) == 11 else (args[-3], args[-2], 0)


def restores(name: str, args: Sequence[Any]) -> bool:
    """Whether this is a law under which a failure can end."""
    return name == TEST or (name == "GLM" and args[2] != 0)
