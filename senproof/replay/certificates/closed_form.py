"""The value of a proved formula, in interval arithmetic with as many digits as it needs."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from functools import reduce

from senproof.replay.certificates.curves import Curve
from senproof.replay.certificates.gates import bottom_up
from senproof.replay.proofs.terms import Rejected, Term, Terms, require

# Precisions to try in turn, and what an operation costs at each. The first costs about 1 µs.
DIGITS = {38: 1, 380: 5, 3800: 300}
MAX_WORK = 200_000_000

Interval = tuple[Decimal, Decimal]
_ONE = (Decimal(1), Decimal(1))


class Arithmetic:
    """Lower ends are rounded down and upper ends up, so the true value stays between them."""

    def __init__(self, digits: int) -> None:
        self.down = Context(digits, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
        self.up = Context(digits, ROUND_CEILING, MIN_EMIN, MAX_EMAX)

    def ratio(self, p: int, q: int) -> Interval:
        return self.down.divide(p, q), self.up.divide(p, q)

    def add(self, a: Interval, b: Interval) -> Interval:
        return self.down.add(a[0], b[0]), self.up.add(a[1], b[1])

    def sub(self, a: Interval, b: Interval) -> Interval:
        return self.down.subtract(a[0], b[1]), self.up.subtract(a[1], b[0])

    def mul(self, a: Interval, b: Interval) -> Interval:
        down, up = self.down.multiply, self.up.multiply
        if a[0] >= 0 and b[0] >= 0:
            return down(a[0], b[0]), up(a[1], b[1])
        return min(down(x, y) for x in a for y in b), max(up(x, y) for x in a for y in b)

    def is_narrow(self, a: Interval) -> bool:
        """Whether its width is as nothing beside the tolerance of `agree`."""
        width = float(self.up.subtract(a[1], a[0]))
        return width <= max(1e-13 * min(abs(float(a[0])), 1), 1e-300)


class Formula:
    """A polynomial in the probabilities of the leaves and of their complements."""

    def __init__(self, terms: Terms, formula: Term, leaves: Sequence[Term]) -> None:
        self._atoms: dict[Term, tuple[int, bool]] = {}  # which leaf, and whether it has failed
        for k, leaf in enumerate(leaves):
            self._atoms[terms.make("cdf", *leaf.args)] = k, True
            self._atoms[terms.make("prob", leaf)] = k, True
            self._atoms[terms.make("rel", *leaf.args)] = k, False
            self._atoms[terms.make("prob", terms.make("complement", leaf))] = k, False
        parts = bottom_up(formula, self._atoms, ("num", "add", "sub", "mul"), "the formula")
        self._root = formula
        self._numbers = [part for part in parts if part.op == "num"]
        self._operations = [part for part in parts if part.op != "num"]
        self._size = len(self._atoms) + sum(len(part.args) for part in parts)
        self._size += sum(2 + len(str(part.data)) ** 2 // 10_000 for part in self._numbers)
        self._work = 0

    def curve(self, leaves: Sequence[Curve], instants: int) -> Curve:
        require(self._size * instants <= MAX_WORK, "the formula is too large for so many times")
        try:
            pairs = [self._tails(leaves, instant) for instant in range(instants)]
        except ArithmeticError:
            raise Rejected("the formula overflows") from None
        return Curve(tuple(p for p, _ in pairs), tuple(q for _, q in pairs))

    def _tails(self, leaves: Sequence[Curve], instant: int) -> tuple[float, float]:
        for digits, cost in DIGITS.items():
            self._work += cost * (self._size + 20)
            require(self._work <= MAX_WORK, "the formula is too large for so many times")
            arithmetic = Arithmetic(digits)
            failed = self._value(arithmetic, leaves, instant)
            working = arithmetic.sub(_ONE, failed)
            if arithmetic.is_narrow(failed) and arithmetic.is_narrow(working):
                return float(failed[0]), float(working[0])
        raise Rejected(f"the formula cancels more than {max(DIGITS)} digits can bear")

    def _value(self, arithmetic: Arithmetic, leaves: Sequence[Curve], instant: int) -> Interval:
        tails = []
        for leaf in leaves:
            p, q = leaf.failed[instant], leaf.working[instant]
            smaller = arithmetic.ratio(*min(p, q).as_integer_ratio())
            tails.append({p <= q: smaller, p > q: arithmetic.sub(_ONE, smaller)})
        values = {atom: tails[k][failed] for atom, (k, failed) in self._atoms.items()}
        for part in self._numbers:
            values[part] = arithmetic.ratio(*part.data.as_integer_ratio())
        for part in self._operations:
            values[part] = reduce(getattr(arithmetic, part.op), [values[arg] for arg in part.args])
        return values[self._root]
