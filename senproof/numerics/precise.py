"""Run any plan in interval arithmetic, one instant at a time, with as many bits as it takes."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from senproof.errors import InputError
from senproof.laws import Law
from senproof.laws.intervals import Enclosure, Intervals, intervals
from senproof.numerics.plan import Step

# A law's two tails at an instant, for a law that has no enclosure of its own.
Approximation = Callable[[Law, Fraction], tuple[float, float]]

_MAX_BITS = 2**16


def enclose(
    root: Step,
    now: Fraction,
    digits: int,
    *,
    floor: int | None = None,
    approximate: Approximation | None = None,
) -> tuple[Intervals, Enclosure]:
    """Intervals around the value and its complement that fix `digits` digits of each.

    A value within 10^floor of zero needs no digits. If no precision up to the limit is enough, as
    for a zero that comes from cancellation, the intervals are wider, and still hold the values.
    """
    bits = 64 * (int(digits * 3.33 + root.degree.bit_length()) // 64 + 2)
    while True:
        iv = intervals(bits)
        pair = _run(root, now, iv, approximate)
        if bits >= _MAX_BITS or all(iv.settled(x, digits, floor) for x in pair):
            return iv, pair
        bits *= 2


def _run(root: Step, now: Fraction, iv: Intervals, approximate: Approximation | None) -> Enclosure:
    shared: dict[Step, Enclosure] = {}

    def constant(value: Fraction | int) -> Enclosure:
        return iv.number(value), iv.number(1 - value)

    def from_floats(value: float, complement: float) -> Enclosure:
        """The smaller of the two has the digits; it is taken as exact."""
        return constant(Fraction(value) if value < 0.5 else 1 - Fraction(complement))

    def atom(step: Step, row: int) -> Enclosure:
        law, switches = step.data.source
        law = law if switches is None else law.select(int(switches[row]))
        instant = step.data.instant(now) if step.data.instant else now
        found: Enclosure | None = law.enclose(instant, iv)
        if found is not None:
            return found
        if approximate is None:
            raise InputError(f"{law!r:.200} has no closed form, so no interval can be guaranteed")
        return from_floats(*approximate(law, instant))

    def visit(step: Step, row: int, in_row: dict[Step, Enclosure]) -> Enclosure:
        known = in_row if step.rows else shared
        if step not in known:
            known[step] = compute(step, row, in_row)
        return known[step]

    def compute(step: Step, row: int, in_row: dict[Step, Enclosure]) -> Enclosure:
        match step.op:
            case "atom":
                return atom(step, row)
            case "number" | "timed":
                return constant(step.data if step.op == "number" else step.data(now))
            case "choice":
                return visit(step.args[0 if step.data(now) else 1], row, in_row)
            case "over":
                return reduce(_times, (visit(step.args[0], n, {}) for n in range(step.data)))
        parts = [visit(arg, row, in_row) for arg in step.args]
        match step.op:
            case "complement":
                return parts[0][1], parts[0][0]
            case "vote":
                return parts[0]
            case "exp":
                x = parts[0][0]
                return iv.decay(-x) if iv.ends(x)[1] <= 0 else (iv.exp(x), 1 - iv.exp(x))
            case "reciprocal":
                low, high = iv.ends(parts[0][0])
                if low <= 0 <= high:
                    raise InputError(f"the formula divides by {step.data}, which is 0 or all but 0")
                return 1 / parts[0][0], 1 - 1 / parts[0][0]
            case "mixture":
                (p, q), (a, not_a), (b, not_b) = parts
                return p * a + q * b, p * not_a + q * not_b
            case "product":
                return reduce(_times, map(_power, parts, step.data))
        total = sum(sign * value for sign, (value, _) in zip(step.data, parts, strict=True))
        return total, 1 - total

    return visit(root, 0, {})


def _times(a: Enclosure, b: Enclosure) -> Enclosure:
    return a[0] * b[0], a[1] + a[0] * b[1]


def _power(base: Enclosure, n: int) -> Enclosure:
    if n == 1:
        return base
    half = _power(base, n // 2)
    square = _times(half, half)
    return _times(square, base) if n % 2 else square
