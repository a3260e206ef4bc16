"""A probability held as both of its tails, so that the smaller one keeps its digits."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from numbers import Real
from typing import NamedTuple

from senproof.errors import InputError


class ScalarTails(NamedTuple):
    """The probabilities that something works and that it has failed, each accurate in its tail."""

    reliability: float
    unreliability: float


Reliability = float | tuple[float, float]

CERTAIN = ScalarTails(1.0, 0.0)


def read_tails(value: Reliability, name: str = "a switch's reliability") -> ScalarTails:
    """Read a reliability, or a pair of reliability and unreliability."""
    tails = value if isinstance(value, tuple) and len(value) == 2 else (value,)
    if not all(isinstance(tail, Real) and 0 <= float(tail) <= 1 for tail in tails):
        raise InputError(f"{name} must be a number from 0 to 1, not {value!r}")
    if not isinstance(value, tuple):
        return ScalarTails(float(value), float(1 - value))
    if not math.isclose(sum(value), 1, abs_tol=1e-9):
        raise InputError(f"{name} and its complement must add up to 1, and {value!r} do not")
    return ScalarTails(float(value[0]), float(value[1]))


@contextmanager
def long_decimals(size: int) -> Iterator[None]:
    """Arithmetic in which 1 − R keeps its digits down to the least float, for N = `size`."""
    digits = 360 + size.bit_length()  # a power r^k costs log10(k) digits
    with localcontext(Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)):
        yield


def widen(value: ScalarTails) -> Decimal:
    """The reliability as a long decimal, taken from the smaller tail."""
    works, fails = value
    return +Decimal(works) if works < fails else 1 - Decimal(fails)


def narrow(reliability: Decimal) -> ScalarTails:
    """Both tails of a long decimal."""
    return ScalarTails(float(reliability), max(0.0, float(1 - reliability)))
