"""What the gates and the events mean at one outcome."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from senproof.finite_models.model import NEVER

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


def proper(lifetime: Time) -> bool:
    return 0 <= lifetime < NEVER


# Operators with a fixed number of arguments, whose result is a lifetime or an event.
POINTWISE: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("min", "d_or", "r_and"), min),
    **dict.fromkeys(("max", "d_and", "r_or"), max),
    "before": before,
    "simultaneous": simultaneous,
    "after": after,
    "wsp": wsp,
    "r_wsp": r_wsp,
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
