"""The spare gate with exponential laws: its closed form for sympy, in intervals and in floats.

a is the rate of the main part, b that of the active spare, and d that of the dormant spare.
The form is that of the library's theorem warm_spare_exponential_dft.
"""

from fractions import Fraction
from functools import cache
from math import factorial
from typing import Any

import numpy as np

from senproof.laws.base import Tails
from senproof.laws.intervals import Enclosure, Intervals
from senproof.laws.parameters import LARGEST, Floats, either

_SERIES_BELOW = 0.05
# As arrays, since numpy would convert a Python float at each use.
_SERIES = [np.array(1 / factorial(k)) for k in range(9, 1, -1)]


@cache
def spare_formula() -> Any:
    """The gate's reliability in the symbols a, b, d and t.

    The result is a Piecewise, since the general form divides by a + d − b. d = 0 is a cold spare.
    """
    from sympy import Eq, Piecewise, exp, symbols

    a, b, d, t = symbols("a b d t", nonnegative=True)
    main, served, gap = exp(-a * t), a * exp(-b * t), a + d - b
    return Piecewise(
        (main + t * served, Eq(a + d, b)),
        (main + served / gap - a * exp(-t * (a + d)) / gap, True),
    )


def enclose_spare(a: Fraction, b: Fraction, d: Fraction, t: Fraction, iv: Intervals) -> Enclosure:
    """The formula on intervals. The caller raises the precision until it is narrow."""
    if t == 0 or a == 0 or b == d == 0:
        return iv.number(1), iv.number(0)
    main, served, waited = (iv.exp(iv.number(-rate * t)) for rate in (a, b, a + d))
    if a + d == b:
        works = main + iv.number(a * t) * served
    else:
        works = main + iv.number(a / (a + d - b)) * (served - waited)
    return iv.probability(works), iv.probability(1 - works)


@np.errstate(all="ignore")
def spare_tails(a: Floats, b: Floats, d: Floats, t: Floats) -> Tails:
    """The closed form, arranged as sums of positive terms so that neither tail cancels."""
    first = a + d  # the rate of the first failure, of either part
    gap = np.abs(first - b)
    main, slower, apart = a * t, np.minimum(first, b) * t, gap * t
    span = np.where(apart < 1e-20, t, -np.expm1(-apart) / gap)
    works = np.exp(-main) + np.minimum(a * span, LARGEST) * np.exp(-slower)
    # The main part fails first and then the active spare, or the dormant spare and then the main.
    divisor = np.where(first > 0, first, 1.0)
    failed = a / divisor * _both_over(slower, apart)
    failed = failed + d / divisor * _both_over(main, d * t)
    return Tails(np.minimum(works, 1.0), np.minimum(failed, 1.0))


def _both_over(x: Floats, z: Floats) -> Floats:
    """P(two exponential stages are over by time 1), for rates x and x + z."""
    x = np.minimum(x, LARGEST)
    once = x * np.exp(-x)
    equal = either(
        x < _SERIES_BELOW, lambda: once * x * _remainder(x), lambda: -np.expm1(-x) - once
    )
    faster = either(z < _SERIES_BELOW, lambda: z * _remainder(-z), lambda: 1 + np.expm1(-z) / z)
    return equal + once * faster


def _remainder(x: Floats) -> Floats:
    """(e^x − 1 − x)/x², for small x."""
    total: Floats = _SERIES[0] * x + _SERIES[1]
    for coefficient in _SERIES[2:]:
        total = total * x + coefficient
    return total
