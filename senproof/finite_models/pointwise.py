"""What the gates and the events mean at one outcome."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

NEVER = math.inf  # the only float in a model; a Fraction compares with it exactly

Time = Fraction | float


def before(a: Time, b: Time) -> Time:
    return a if a < b else NEVER


def simultaneous(a: Time, b: Time) -> Time:
    return a if a == b else NEVER


def after(a: Time, b: Time) -> Time:
    return a if a > b else NEVER


def wsp(main: Time, active: Time, dormant: Time) -> Time:
    return min(
        max(main, before(dormant, main)),
        max(active, before(main, active)),
        simultaneous(main, active),
        simultaneous(main, dormant),
    )


def r_wsp(main: Time, active: Time, dormant: Time) -> Time:
    return min(after(active, main), after(main, dormant))


def plus(a: Time, b: Time) -> Time:
    return NEVER if isinstance(a, float) or isinstance(b, float) else a + b


def fails(lifetime: Time) -> bool:
    return lifetime < NEVER


def proper(lifetime: Time) -> bool:
    return 0 <= lifetime < NEVER


# The functions from lifetimes to a lifetime, by name, each with the number of its arguments.
GATES: dict[str, tuple[Callable[..., Any], int]] = {
    **{gate.__name__: (gate, 2) for gate in (min, max, before, simultaneous, after, plus)},
    **{gate.__name__: (gate, 3) for gate in (wsp, r_wsp)},
}

# Operators with a fixed number of arguments, whose result is a lifetime or an event.
POINTWISE: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("min", "d_or", "r_and"), min),
    **dict.fromkeys(("max", "d_and", "r_or"), max),
    "before": before,
    "simultaneous": simultaneous,
    "after": after,
    "wsp": wsp,
    "r_wsp": r_wsp,
    "plus": plus,
    "fails": fails,
    "complement": operator.not_,
    "dft_event": operator.le,
    "drbd_event": operator.gt,
}

# Operators over any number of lifetimes or events: how two combine, and the value for none.
FOLDED: dict[str, tuple[Callable[..., Any], Time | bool]] = {
    **dict.fromkeys(("n_or", "nr_and", "never"), (min, NEVER)),
    **dict.fromkeys(("n_and", "nr_or"), (max, Fraction(0))),
    **dict.fromkeys(("union", "big_union", "impossible"), (operator.or_, False)),
    **dict.fromkeys(("inter", "big_inter", "certain"), (operator.and_, True)),
}
