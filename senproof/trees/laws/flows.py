"""How often each leaf fails, and how often it is repaired, per unit of time."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from senproof.errors import InputError
from senproof.laws.base import Law
from senproof.laws.closed import Erlang, Fixed
from senproof.laws.densities import SHORTEST, Basic
from senproof.laws.parameters import Floats, quietly
from senproof.trees.laws.basic_events import Unavailability
from senproof.trees.model.arithmetic import JUMPING, NEAR, Undefined, fraction, require
from senproof.trees.model.built_ins import FLOWS, Flow, restores
from senproof.trees.model.expressions import MISSION_TIME, Call, Expression, call, tails_of, value

_JUST_BEFORE = 1 - Fraction(1, 10**20)

# The derivative of y = f(x).
_SLOPES: dict[str, Callable[[float, float], float]] = {
    "neg": lambda x, y: -1,
    "abs": lambda x, y: math.copysign(1, x),
    "exp": lambda x, y: y,
    "log": lambda x, y: 1 / x,
    "log10": lambda x, y: 1 / x / math.log(10),
    "sqrt": lambda x, y: 0.5 / y,
    "sin": lambda x, y: math.cos(x),
    "cos": lambda x, y: -math.sin(x),
    "tan": lambda x, y: 1 + y * y,
    "asin": lambda x, y: 1 / math.cos(y),
    "acos": lambda x, y: -1 / math.sin(y),
    "atan": lambda x, y: 1 / (1 + x * x),
    "sinh": lambda x, y: math.cosh(x),
    "cosh": lambda x, y: math.sinh(x),
    "tanh": lambda x, y: 4 * math.exp(-2 * abs(x)) / (1 + math.exp(-2 * abs(x))) ** 2,
}


class _Motion(NamedTuple):
    """A value, and its derivative as `up` − `down` + `drift`.

    The first two are the failures and repairs of laws with repair, which must not cancel.
    """

    value: Fraction
    up: float = 0.0
    down: float = 0.0
    drift: float = 0.0


@quietly
def flows(law: Law, time: Floats) -> Floats:
    """The four rows of a `Flow`. At time 0, its rates are their limits from above."""
    found = np.empty((4, len(time)))
    found[:, time > 0] = _flows(law, time[time > 0])
    if not time.all():
        # Near 0 a rate is a power of the time, which tends to 0, to a constant or to ∞.
        sooner, later = _flows(law, np.array([SHORTEST, 1e10 * SHORTEST]))[2:].T
        trend = np.where(sooner > later, np.inf, 0)
        limits = np.where(np.isclose(sooner, later, 1e-6, 0), sooner, trend)
        found[:, time == 0] = np.append(law.tails(np.zeros(1))[::-1], limits)[:, None]
    return found


def _flows(law: Law, time: Floats) -> Floats:
    if isinstance(law, Unavailability):
        return np.reshape([_flow(law, now) for now in time.tolist()], (-1, 4)).T
    working, failed = law.tails(time)
    density = (
        Basic(law).at(time).slope / time if isinstance(law, Erlang | Fixed) else law.density(time)
    )
    return np.array([failed, working, density, 0 * time])


def _flow(law: Unavailability, time: float) -> Flow:
    try:
        level, up, down, drift = _motion(law.expression, fraction(time) * _JUST_BEFORE)
        if -drift * time > 1e-13 * level:
            raise Undefined("its probability falls, by a law that does not say how often it fails")
        return Flow(*tails_of(level, time), up + max(drift, 0), down)
    except (ArithmeticError, ValueError) as error:
        cause = error if isinstance(error, Undefined) else "its law has no finite derivative"
        raise InputError(f"{law.subject} has no frequency at t = {time:g}: {cause}") from None


def _motion(part: Expression, time: Fraction) -> _Motion:
    if not isinstance(part, Call):
        return _Motion(Fraction(part))
    if part is MISSION_TIME:
        return _Motion(time, drift=1)
    if part.name == "ite":
        return _motion(part.args[1 if _motion(part.args[0], time).value else 2], time)
    if part.name == "exponential" and isinstance(part.args[0], Call):
        return _motion(call(part.name, [1, call("mul", part.args)]), time)
    args = [_motion(arg, time) for arg in part.args]
    numbers = [arg.value for arg in args]
    level = value(call(part.name, numbers), {})
    if part.name in FLOWS:
        return _of_law(part.name, args)
    up = down = drift = 0.0
    for k, arg in enumerate(args):
        if any(arg[1:]) and part.name not in JUMPING:
            slope = _slope(part.name, k, list(map(float, numbers)), float(level))
            up += slope * (arg.up if slope > 0 else -arg.down)
            down += slope * (arg.down if slope > 0 else -arg.up)
            drift += slope * arg.drift
    return _Motion(level, up, down, drift)


def _of_law(name: str, args: Sequence[_Motion]) -> _Motion:
    *given, (_, up, down, pace) = args
    steady = not (up or down or any(any(arg[1:]) for arg in given))
    require(name, "parameters that do not change, and a time that runs on", steady, pace >= 0)
    numbers = [arg.value for arg in args]
    failed, working, failures, repairs = FLOWS[name](*numbers)
    level = 1 - fraction(working) if working < NEAR else fraction(failed)
    if restores(name, numbers):
        return _Motion(level, pace * failures, pace * repairs)
    return _Motion(level, drift=pace * failures)


def _slope(name: str, k: int, x: list[float], y: float) -> float:
    """The derivative of y = name(*x) in x[k]."""
    match name:
        case "add" | "total" | "sub":
            return -1 if k and name == "sub" else 1
        case "mean":
            return 1 / len(x)
        case "mul":
            return math.prod(x[:k] + x[k + 1 :])
        case "div":
            return -y / x[k] if k else 1 / math.prod(x[1:])
        case "min" | "max":
            return k == x.index(y)
        case "pow":
            return y and y * math.log(x[0]) if k else x[1] * math.pow(x[0], x[1] - 1)
    return _SLOPES[name](x[0], y)
