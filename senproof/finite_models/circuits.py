"""The parts of a bounded encoding: truth values, small sets, and arithmetic on small indices.

A set is a list of places, each with an index and a condition under which it is filled.
"""

import math
from collections.abc import Iterable, Sequence

from senproof.finite_models.budget import Budget
from senproof.finite_models.solver import Script, call

Index = int | str  # a literal, or an expression
Places = list[tuple[str, Index]]

MAX_COUNT = 6  # an unknown exponent, or an unknown n of choose(n, k), is kept this small


class Encoder:
    """A script under construction. Each method gives the name of an expression."""

    def __init__(self, budget: Budget) -> None:
        self.budget, self.script = budget, Script()
        self._bits: dict[str, str] = {"1.0": "true", "0.0": "false"}  # reals that are 0 or 1

    def name(self, sort: str, head: str, *args: object) -> str:
        self.budget.spend(2)
        return self.script.name(sort, head, *args)

    def all(self, parts: Iterable[str]) -> str:
        kept = [part for part in parts if part != "true"]
        if "false" in kept or len(kept) < 2:
            return "false" if "false" in kept else kept[0] if kept else "true"
        return self.name("Bool", "and", *kept)

    def any(self, parts: Iterable[str]) -> str:
        return self.negate(self.all([self.negate(part) for part in parts]))

    def negate(self, part: str) -> str:
        return {"true": "false", "false": "true"}.get(part) or self.name("Bool", "not", part)

    def equal(self, a: Index, b: Index) -> str:
        self.budget.spend()
        if a == b or (isinstance(a, int) and isinstance(b, int)):
            return "true" if a == b else "false"
        return self.name("Bool", "=", a, b)

    def bit(self, condition: str) -> str:
        name = self.name("Real", "ite", condition, "1.0", "0.0")
        self._bits[name] = condition
        return name

    def multiply(self, parts: Sequence[str]) -> str:
        if all(part in self._bits for part in parts):
            return self.bit(self.all([self._bits[part] for part in parts]))
        return self.name("Real", "*", "1.0", *parts)

    def member(self, index: Index, places: Places) -> str:
        return self.any([self.all([filled, self.equal(index, i)]) for filled, i in places])

    def subset(self, small: Places, large: Places) -> str:
        return self.all([self.any([self.negate(f), self.member(i, large)]) for f, i in small])

    def meet(self, a: Places, b: Places) -> str:
        return self.any([self.all([filled, self.member(i, b)]) for filled, i in a])

    def within(self, condition: str, places: Places) -> Places:
        return [(self.all([condition, filled]), i) for filled, i in places]

    def once(self, places: Places) -> list[str]:
        """For each place, whether it is filled with an index that no earlier one has."""
        repeated = [self.member(i, places[:n]) for n, (_, i) in enumerate(places)]
        return [self.all([f, self.negate(r)]) for (f, _), r in zip(places, repeated, strict=True)]

    def count(self, conditions: Iterable[str]) -> str:
        return self.name("Int", "+", 0, 0, *(f"(ite {part} 1 0)" for part in conditions))

    def between(self, start: Index, stop: Index, most: int) -> Places:
        if isinstance(start, int) and isinstance(stop, int):
            self.budget.spend(max(stop - start, 0))
            return [("true", i) for i in range(start, stop)]
        self.script.add(f"(assert (<= {stop} (+ {start} {most})))")
        members: list[Index] = [
            start + n if isinstance(start, int) else self.name("Int", "+", start, n)
            for n in range(most)
        ]
        return [(self.name("Bool", "<", i, stop), i) for i in members]

    def table(self, sort: str, index: Index, values: Sequence[object]) -> str:
        """values[index], where the last value serves for all greater indices too."""
        result = str(values[-1])
        for n in reversed(range(len(values) - 1)):
            result = self.name(sort, "ite", self.equal(index, n), values[n], result)
        return result

    def _allowed(self, index: Index) -> range:
        """The values that an index is allowed to take."""
        most = index if isinstance(index, int) else MAX_COUNT
        self.budget.spend(most * most)
        self.script.add(f"(assert (<= {index} {most}))")
        return range(most + 1)

    def power(self, base: str, exponent: Index) -> str:
        powers = [self.multiply([base] * n) for n in self._allowed(exponent)]
        return self.table("Real", exponent, powers)

    def index_power(self, base: Index, exponent: Index) -> str:
        powers = [self.name("Int", "*", 1, 1, *[base] * n) for n in self._allowed(exponent)]
        return self.table("Int", exponent, powers)

    def choose(self, n: Index, k: Index) -> str:
        rows = [[math.comb(m, j) for j in range(m + 2)] for m in self._allowed(n)]
        return self.table("Int", n, [self.table("Int", k, row) for row in rows])

    def exp(self, x: str) -> str:
        """Some number that meets the plainest bounds on exp(x)."""
        self.script.add("(declare-fun exponential (Real) Real)")
        y = call("exponential", [x])
        sides = f"(> {y} 0.0) (>= {y} (+ 1.0 {x})) (= (< {x} 0.0) (< {y} 1.0))"
        self.script.add(f"(assert (and {sides} (= (= {x} 0.0) (= {y} 1.0))))")
        return y
