"""Exact values: how they are written, and the fractions that they stand for."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, Protocol

from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import RATIONAL
from senproof.replay.proofs.terms import Rejected, require

MAX_DEPTH = 2000
MAX_BITS = 200_000
MAX_POWER = 10_000

Value = Fraction | str | tuple[str, Any, Any]  # a number, a parameter's name, or an operation
Number = Any  # an int, a Fraction, or a Quotient of polynomials; all have + - * / == and hash


class Numbers(Protocol):
    """A field in which values are read."""

    def constant(self, number: Fraction) -> Number: ...

    def parameter(self, name: str) -> Number: ...

    def checked(self, number: Number) -> Number:
        """The same number, once its size has been charged to the work."""


class MissingValue(Rejected):
    """A parameter has no value."""


class Fractions:
    """The rationals, with the parameters at their values."""

    def __init__(self, values: Mapping[str, Fraction], work: Work) -> None:
        self._values, self._work = values, work

    def constant(self, number: Fraction) -> Number:
        return number

    def parameter(self, name: str) -> Number:
        if name not in self._values:
            raise MissingValue(f"the parameter {quoted(name)} has no value")
        return self._values[name]

    def checked(self, number: Number) -> Number:
        self._work.spend(cost(number))
        return number


def cost(number: Fraction | int) -> int:
    """The work of an operation with this result. Reducing a fraction takes quadratic time."""
    bits = number.numerator.bit_length() + number.denominator.bit_length()
    if bits > MAX_BITS:
        raise Rejected(f"an exact number has more than {MAX_BITS} bits")
    return 3 + bits // 128 + (bits // 700) ** 2


def read_fraction(text: object) -> Fraction:
    if not isinstance(text, str) or not RATIONAL.fullmatch(text):
        raise Rejected("a number must be a string with an integer or a fraction")
    return Fraction(text)


def read_value(written: object, depth: int = 0) -> Value:
    require(depth <= MAX_DEPTH, "a value is nested too deeply")
    match written:
        case str():
            return read_fraction(written)
        case ["param", str(name)]:
            return name
        case ["+" | "-" | "*" | "/" as op, left, right]:
            return op, read_value(left, depth + 1), read_value(right, depth + 1)
        case ["^", base, n] if type(n) is int and abs(n) <= MAX_POWER:
            return "^", read_value(base, depth + 1), n
    raise Rejected(f"a value is malformed, or has a power above {MAX_POWER}")


def evaluate(value: Value, numbers: Numbers) -> Number:
    if isinstance(value, Fraction):
        return numbers.constant(value)
    if isinstance(value, str):
        return numbers.parameter(value)
    op, left = value[0], evaluate(value[1], numbers)
    if op == "^":
        result = numbers.constant(Fraction(1))
        for _ in range(abs(value[2])):
            result = _apply("*" if value[2] > 0 else "/", result, left, numbers)
        return result
    return _apply(op, left, evaluate(value[2], numbers), numbers)


def _apply(op: str, a: Number, b: Number, numbers: Numbers) -> Number:
    require(op != "/" or b, "a value divides by zero")
    return numbers.checked(
        a + b if op == "+" else a - b if op == "-" else a * b if op == "*" else a / b
    )
