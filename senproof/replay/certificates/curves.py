"""The numbers of a certificate: read them, and say when two of them agree."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from senproof.replay.proofs.reading import field
from senproof.replay.proofs.terms import Rejected, require

RELATIVE, ABSOLUTE = 1e-8, 1e-290


@dataclass(frozen=True)
class Curve:
    """An event's probability and its complement's, at each time."""

    failed: tuple[float, ...]
    working: tuple[float, ...]


class Figure(NamedTuple):
    """The top event's two tails at one time: in the worst case, and then in the best."""

    time: float
    failed: float
    working: float
    least_failed: float
    most_working: float


def number(value: object, what: str) -> float:
    if type(value) not in (int, float) or not isinstance(value, int | float):
        raise Rejected(f"{what} must be a number")
    if abs(value) > sys.float_info.max:
        raise Rejected(f"{what} must be finite")
    return float(value)


def nonnegative(record: object, key: str) -> tuple[float, ...]:
    what = f"each entry of '{key}'"
    values = tuple([number(value, what) for value in field(record, key, list)])
    require(min(values, default=0) >= 0, f"an entry of '{key}' is negative")
    return values


def read_curve(record: object, key: str, instants: int) -> Curve:
    tails = field(record, key, dict)
    failed, working = nonnegative(tails, "failed"), nonnegative(tails, "working")
    require(len(failed) == len(working) == instants, f"'{key}' must have a value for each time")
    whole = all(abs(p + q - 1) <= 1e-9 for p, q in zip(failed, working, strict=True))
    require(whole, f"'failed' and 'working' of '{key}' do not add up to 1")
    return Curve(failed, working)


def agree(a: float, b: float) -> bool:
    """False if either is infinite or not a number."""
    return abs(a - b) <= max(RELATIVE * min(max(a, b), 2), ABSOLUTE)


def confirm(claimed: Curve, computed: Curve, times: Sequence[float], what: str) -> None:
    for tail in ("failed", "working"):
        for t, a, b in zip(times, getattr(claimed, tail), getattr(computed, tail), strict=True):
            if not agree(a, b):
                raise Rejected(f"'{tail}' at time {t:g} is {a!r}, but {what} gives {b!r}")
