"""A compiled formula: floating point where that keeps the digits, and more bits where not."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from senproof.errors import InputError
from senproof.laws import Law
from senproof.laws.parameters import Floats, exact, floats, quietly
from senproof.numerics.floating import Evaluation
from senproof.numerics.plan import Step
from senproof.numerics.precise import enclose
from senproof.terms import deep_recursion

Bounds = tuple[Decimal, Decimal]

MAX_DIGITS = 1000

_INSTANTS_AT_ONCE = 1024
# A subnormal float is off by up to 2^−1075, and a formula can add up `degree` such errors.
_UNDERFLOW = 1e-310


@dataclass(frozen=True)
class Values:
    """`error` is the largest estimated relative error of a quadrature, if there was one."""

    value: Floats
    complement: Floats
    error: float | None
    extended: bool  # whether some instant needed more than floating point


@quietly
def values(plan: Step, time: Floats) -> Values:
    """The formula and its complement at each instant."""
    pair, passes = np.zeros((2, len(time))), [Evaluation(time)]
    redo = np.full(len(time), not plan.stable)

    def approximate(law: Law, instant: Fraction) -> tuple[float, float]:
        works, failed = passes[0].tails(law, floats([instant]))
        return float(works[0]), float(failed[0])

    with deep_recursion():
        for start in range(0, len(time) if plan.stable else 0, _INSTANTS_AT_ONCE):
            part = slice(start, start + _INSTANTS_AT_ONCE)
            passes.append(Evaluation(time[part]))
            pair[:, part] = passes[-1].run(plan)
        if plan.stable and plan.degree > 1e-300 / _UNDERFLOW:
            redo = pair.min(axis=0) < min(plan.degree, 1e307) * _UNDERFLOW
        for n in np.flatnonzero(redo):
            iv, ends = enclose(plan, exact(time[n]), 17, floor=-330, approximate=approximate)
            pair[:, n] = [iv.nearest(end) for end in ends]
    errors = [done.error for done in passes if done.error is not None]
    return Values(pair[0], pair[1], max(errors, default=None), bool(redo.any()))


def bounds(plan: Step, now: Fraction, digits: int) -> tuple[Bounds, Bounds]:
    """Decimals of `digits` digits below and above a probability, and its complement."""
    if type(digits) is not int or not 1 <= digits <= MAX_DIGITS:
        raise InputError(
            f"the digits must be a whole number from 1 to {MAX_DIGITS}, not {digits!r}"
        )
    with deep_recursion():
        iv, pair = enclose(plan, now, digits + 3)
    value, complement = (iv.decimals(iv.probability(x), digits) for x in pair)
    return value, complement
