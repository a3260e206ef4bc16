"""Open-PSA's functions, among them its laws of failure and repair, at one mission time."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce


@dataclass(frozen=True)
class Call:
    """A function of FUNCTIONS or LAWS, at least one of whose arguments depends on the time."""

    name: str
    args: tuple["Expression", ...]
    size: int = 1  # how many calls it has when written out


Expression = float | Call
Chances = tuple[float, float]  # of having failed, and of working

MISSION_TIME = Call("system-mission-time", ())
MANY = 1 << 30


def call(name: str, args: Sequence[Expression]) -> Expression:
    """The function of these arguments: a number if they all are. Raises ValueError."""
    found = Call(name, tuple(args), 1 + sum(arg.size for arg in args if isinstance(arg, Call)))
    if found.size == 1:
        return value(found, 0.0)
    if name in LAWS and not any(isinstance(arg, Call) for arg in args[:-1]):
        value(
            Call(name, (*args[:-1], 0.0)), 0.0
        )  # refuses a bad parameter before any time is known
    return found


def value(expression: Expression, time: float) -> float:
    """Raises ValueError where the expression has no finite value."""
    if not isinstance(expression, Call):
        return expression
    name, args = expression.name, expression.args
    if name == MISSION_TIME.name:
        return time
    if name in LAWS:
        return chances(expression, time)[0]
    if name == "ite":  # the branch that is not taken need not have a value
        return value(args[1] if value(args[0], time) else args[2], time)
    numbers = [value(arg, time) for arg in args]
    try:
        found = float(FUNCTIONS[name][2](*numbers))
    except (ArithmeticError, ValueError):
        found = math.nan
    if not math.isfinite(found):
        raise ValueError(f"{name}({', '.join(f'{n:g}' for n in numbers[:9])}) is no finite number")
    return found


def chances(expression: Expression, time: float) -> Chances:
    """The expression as a probability, and its complement. Raises ValueError."""
    if isinstance(expression, Call) and expression.name in LAWS:
        *numbers, age = (value(arg, time) for arg in expression.args)
        require(expression.name, "a time that is not negative", age >= 0)
        failed, working = LAWS[expression.name][1](*numbers, age)
        require(expression.name, "numbers that floating point can hold", failed + working > 0.5)
        return min(failed, 1.0), min(working, 1.0)
    probability = value(expression, time)
    if not 0 <= probability <= 1:
        raise ValueError(f"the probability is {probability:g}, but must be between 0 and 1")
    return probability, 1 - probability


def require(name: str, what: str, holds: bool) -> None:
    if not holds:
        raise ValueError(f"{name} needs {what}")


def _decay(hazard: float) -> Chances:
    return -math.expm1(-hazard), math.exp(-hazard)


def _exponential(rate: float, time: float) -> Chances:
    require("exponential", "a rate that is not negative", rate >= 0)
    return _decay(rate * time)


def _weibull(scale: float, shape: float, shift: float, time: float) -> Chances:
    require("Weibull", "a scale and a shape above 0", scale > 0 and shape > 0)
    require("Weibull", "a time shift that is not negative", shift >= 0)
    try:
        return _decay((max(time - shift, 0.0) / scale) ** shape)
    except OverflowError:
        return 1.0, 0.0


def _glm(on_demand: float, rate: float, repair: float, time: float) -> Chances:
    require("GLM", "a probability of failure on demand between 0 and 1", 0 <= on_demand <= 1)
    require("GLM", "rates that are not negative", rate >= 0 and repair >= 0)
    total = rate + repair
    if total == 0:
        return on_demand, 1 - on_demand
    settled, fresh = _decay(total * time)
    return (
        on_demand * fresh + rate / total * settled,
        (1 - on_demand) * fresh + repair / total * settled,
    )


def _periodic_test(*args: float) -> Chances:
    from senproof.trees.model.periodic_tests import periodic_test

    return periodic_test(*args)


def _fold(step: Callable[[float, float], float]) -> Callable[..., float]:
    return lambda *numbers: reduce(step, numbers)


# name -> (the numbers of arguments that it takes, the function); the last argument is the time
LAWS: dict[str, tuple[tuple[int, ...], Callable[..., Chances]]] = {
    "exponential": ((2,), _exponential),
    "Weibull": ((4,), _weibull),
    "GLM": ((4,), _glm),
    "periodic-test": ((4, 5, 11), _periodic_test),
}

_UNARY = "acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}

# name -> (the least and the greatest number of arguments, the function)
FUNCTIONS: dict[str, tuple[int, int, Callable[..., float]]] = {
    **{name: (1, 1, getattr(math, name)) for name in _UNARY.split()},
    **{name: (2, 2, getattr(operator, twin)) for name, twin in _COMPARISONS.items()},
    "pi": (0, 0, lambda: math.pi),
    "neg": (1, 1, operator.neg),
    "abs": (1, 1, abs),
    "add": (1, MANY, _fold(operator.add)),
    "sub": (1, MANY, _fold(operator.sub)),
    "mul": (1, MANY, _fold(operator.mul)),
    "div": (1, MANY, _fold(operator.truediv)),
    "min": (1, MANY, _fold(min)),
    "max": (1, MANY, _fold(max)),
    "mean": (1, MANY, lambda *numbers: math.fsum(numbers) / len(numbers)),
    "mod": (2, 2, lambda a, b: math.fmod(int(a), int(b))),
    "pow": (2, 2, math.pow),
    "not": (1, 1, operator.not_),
    "and": (1, MANY, lambda *numbers: all(numbers)),
    "or": (1, MANY, lambda *numbers: any(numbers)),
    "ite": (3, 3, lambda condition, then, otherwise: then if condition else otherwise),
}
