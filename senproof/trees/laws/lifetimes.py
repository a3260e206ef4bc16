"""Tell whether a law that is given as an expression is a lifetime's: it never falls."""

import math
import sys
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from senproof.trees.model import BasicEvent, quoted
from senproof.trees.model.arithmetic import JUMPING, Overflow, Undefined
from senproof.trees.model.built_ins import TEST, TailPair, restores
from senproof.trees.model.expressions import Call, Expression, parts_of, reduced, tails_of

_GRID = (
    0.0,
    *(10.0**k for k in range(-300, 308, 6)),
    *(10 ** (k / 16) for k in range(-96, 192)),
    sys.float_info.max,
)
_NOISE = 1 + 1e-9


def is_restored(event: BasicEvent) -> bool:
    """Whether repair or tests end its failures, so that its law is an unavailability."""
    return "repair" in event.attributes or any(restores(c.name, c.args) for c in _calls(event))


def is_tested(event: BasicEvent) -> bool:
    return any(part.name == TEST for part in _calls(event))


def may_jump(event: BasicEvent) -> bool:
    return any(part.name in (TEST, *JUMPING) for part in _calls(event))


def _calls(event: BasicEvent) -> list[Call]:
    if not isinstance(law := event.attributes.get("prob"), Call):
        return []
    return [part for part in parts_of(reduced(law)) if isinstance(part, Call)]


def why_no_lifetime(event: BasicEvent) -> str:
    """Empty if the event has a lifetime, which may be infinite."""
    if is_restored(event):
        return f"{quoted(event.name)} is repaired, so its law is not a lifetime's"
    try:
        if event.distribution == "expression":
            _ends(reduced(event.attributes["prob"]))
    except Undefined as error:
        return f"the law of {quoted(event.name)} is an expression of no lifetime: {error}"
    return ""


def tails_at(law: Expression, time: float) -> TailPair:
    """A lifetime's law has its limits where floating point gives out. Raises Undefined."""
    try:
        return tails_of(law, time)
    except Undefined as error:
        try:
            (first, early), (last, late) = _ends(law)
        except Undefined:
            raise error from None
        if first <= time <= last:
            raise
        return early if time < first else late


@lru_cache(maxsize=1024)
def _ends(law: Expression) -> tuple[tuple[float, TailPair], tuple[float, TailPair]]:
    """The first and the last instant with a value, each with the limit beyond it.

    Raises Undefined unless the law rises along a grid, and around each number that it holds.
    """
    marks = sorted({float(x) for x in parts_of(law) if isinstance(x, Fraction) and 0 < x < 1e300})
    near = [mark * side for mark in marks for side in (1 / _NOISE, 1, _NOISE)]
    times = sorted({*_GRID, *near, *((a + b) / 2 for a, b in pairwise(marks))})
    found: list[tuple[float, TailPair]] = []
    gap = Undefined()
    for time in times:
        try:
            found.append((time, tails_of(law, time)))
        except Undefined as error:
            gap = Undefined(f"at t = {time:g}, {error}")
            if not isinstance(error, Overflow) and (found or time > 1e-30):
                raise gap from None
    for (before, (failed, working)), (after, (more, less)) in pairwise(found):
        if failed > more * _NOISE + 1e-300 or less > working * _NOISE + 1e-300:
            raise Undefined(f"it falls between t = {before:g} and t = {after:g}")
    if len(found) < 2:
        raise gap
    (first, early), (last, late) = found[0], found[-1]
    if early[0] < 1e-20:
        early = 0.0, 1.0
    elif first > 0 and not math.isclose(early[0], found[1][1][0], rel_tol=1e-12):
        raise gap
    if last * late[1] <= 1e-15 * max(time * working for time, (_, working) in found):
        late = 1.0, 0.0
    elif last < times[-1] and late != found[-2][1]:
        raise gap
    return (first, early), (last, late)
