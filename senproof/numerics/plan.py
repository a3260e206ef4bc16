"""A formula as a graph of steps, each of which gives a value and its complement.

The complement of each step has a formula of its own, so `1 - x` only swaps the two. `Product`,
`Over` and `Mixture` of probabilities add and multiply non-negative numbers only, and so lose no
digits. `Sum`, `Exp` and numbers outside [0, 1] can cancel; what rests on one is not `stable`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice, product
from operator import mul
from typing import Any

from senproof.numerics.lifetimes import Source
from senproof.walks import post_order


@dataclass(eq=False, slots=True)  # never changed; a frozen one is slower to make
class Step:
    """`op` applied to `args`. `degree` bounds the number of switches behind one term of the value.

    | op         | value                                        | data                        |
    |------------|----------------------------------------------|-----------------------------|
    | number     |                                              | a Fraction                  |
    | timed      | a real that depends on the instant           | a function of the instant   |
    | atom       | a reliability                                | an Atom                     |
    | complement | 1 − a                                        |                             |
    | product    | Π aₖ^nₖ                                      | the exponents               |
    | over       | the product of the rows of a                 | the number of rows          |
    | mixture    | p·a + (1 − p)·b                              |                             |
    | choice     | a or b, by the instant                       | a test of the instant       |
    | vote       | a, which takes some inputs to be independent |                             |
    | exp        | exp(a)                                       |                             |
    | reciprocal | 1 / a                                        | the text of a               |
    | sum        | Σ nₖ·aₖ                                      | the signs                   |
    """

    op: str
    args: tuple["Step", ...] = field(repr=False)
    data: Any
    stable: bool
    degree: int
    rows: bool  # whether it has a row for each switch of the `over` step around it


@dataclass(frozen=True, eq=False)
class Atom:
    """P(T > instant). `instant` is a function of the curve's instant, or None for that itself."""

    source: Source
    instant: Callable[[Fraction], Fraction] | None = None


@dataclass(frozen=True)
class Builder:
    """Makes steps; equal ones are one object, so that identical switches are computed once."""

    _made: dict[Any, Step] = field(default_factory=dict)

    def make(self, op: str, args: tuple[Step, ...] = (), data: Any = None, key: Any = None) -> Step:
        key = (op, args, data if key is None else key)
        if key not in self._made:
            stable, rows, degrees = op not in ("sum", "timed", "exp", "reciprocal"), False, []
            for arg in args:
                stable, rows = stable and arg.stable, rows or arg.rows
                degrees.append(arg.degree)
            degree = max(degrees) if args else 1
            if op == "number":
                stable = 0 <= data <= 1
            elif op == "atom":
                rows = data.source is not None and data.source.switches is not None
            elif op == "product":
                degree = sum(map(mul, data, degrees))
            elif op == "over":
                rows, degree = False, degree * data
            elif op == "mixture":
                degree = degrees[0] + max(degrees[1:])
            self._made[key] = Step(op, args, data, stable, degree, rows)
        return self._made[key]

    def number(self, value: Fraction | int) -> Step:
        return self.make("number", (), Fraction(value))

    def complement(self, step: Step) -> Step:
        if step.op == "number":
            return self.number(1 - step.data)
        return step.args[0] if step.op == "complement" else self.make("complement", (step,))

    def product(self, factors: Iterable[tuple[Step, int]]) -> Step:
        powers: dict[Step, int] = {}
        for step, n in factors:
            if n and not (step.op == "number" and step.data == 1):
                powers[step] = powers.get(step, 0) + n
        if not powers:
            return self.number(1)
        if list(powers.values()) == [1]:
            return next(iter(powers))
        return self.make("product", tuple(powers), tuple(powers.values()))

    def sum(self, terms: list[Step], signs: list[int]) -> Step:
        if all(term.op == "number" for term in terms):
            return self.number(sum(n * term.data for n, term in zip(signs, terms, strict=True)))
        mixture = self._mixture(*terms) if signs == [1, 1] else None
        return mixture or self.make("sum", tuple(terms), tuple(signs))

    def _mixture(self, left: Step, right: Step) -> Step | None:
        """p·a + (1 − p)·b, if the sum has that shape."""
        for depth in (2, 4):  # opening nested products is rarely needed, and can be slow
            sides = [list(islice(_factorings(side), depth)) for side in (left, right)]
            for these, those in (*product(*sides), *product(*sides[::-1])):
                for p in these:
                    if p.op in ("complement", "number") and (q := self.complement(p)) in those:
                        a, b = these - Counter([p]), those - Counter([q])
                        parts = self.product(a.items()), self.product(b.items())
                        return self.make("mixture", (p, *parts))
        return None


def _factorings(step: Step) -> Iterator[Counter[Step]]:
    """The step as one factor, as its factors, and with the products among those opened too."""
    factors = Counter([step])
    while True:
        yield factors
        if not any(factor.op == "product" for factor in factors):
            return
        opened: Counter[Step] = Counter()
        for factor, n in factors.items():
            inner = zip(factor.args, factor.data, strict=True) if factor.op == "product" else None
            for part, k in inner or [(factor, 1)]:
                opened[part] += n * k
        factors = opened


def steps(root: Step) -> list[Step]:
    """Every step once, arguments first."""
    return post_order(root, lambda step: reversed(step.args))
