"""Diagrams whose leaves may depend on continuous lifetimes, with exact probabilities.

The outcomes of the sources are the points that lie on no hyperplane with rational coefficients.
That leaves out a set of probability 0, and with it every chance tie. So an event that is built from
linear comparisons has an outcome exactly if its probability is not 0.
"""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from senproof.finite_models.budget import Budget, Undecided
from senproof.finite_models.exponentials import Real
from senproof.finite_models.formulas import Variable, derivative, integrate, pieces
from senproof.finite_models.model import NEVER, Continuous, Derived, Random, parts_of
from senproof.finite_models.pointwise import fails
from senproof.finite_models.random_variables import YES, Diagrams

Joint = dict[tuple[bool, ...], Any]  # the probability of each possible row of truth values

_CONNECTIVES = (operator.and_, operator.or_, operator.not_)
_EARLY = (operator.le, operator.lt, fails)  # each holds of a lifetime if it does of a later one
_OF_EARLY = {min: operator.or_, max: operator.and_}


class ContinuousDiagrams(Diagrams):
    """Two numbers may stand for the same random variable here."""

    def __init__(self, factors: Sequence[Sequence[Real]], budget: Budget) -> None:
        super().__init__(factors, budget)
        self._joints: dict[tuple[int, ...], Joint] = {}

    def of_constants(self, function: Callable[..., Any], args: tuple[int, ...]) -> int:
        """Static gates become connectives, so that their inputs can be measured apart."""
        first, *others = values = [self.content[arg] for arg in args]
        if not any(map(parts_of, values)):
            return super().of_constants(function, args)
        if function is operator.gt:
            return self.apply(operator.not_, (self.apply(operator.le, args),))
        connective = isinstance(first, Derived) and _OF_EARLY.get(first.function)
        if connective and function in _EARLY and not any(map(parts_of, others)):
            inputs = [self.apply(function, (self.of(v), *args[1:])) for v in first.values]
            return self.apply(connective, tuple(inputs))
        return self.of(Derived(function, tuple(values)))

    def causes(self, diagram: int) -> set[int]:
        """Sources have the negative numbers."""
        parts = [part for leaf in self.below(diagram) for part in parts_of(self.content[leaf])]
        return super().causes(diagram) | {~part.source for part in parts}

    def holds(self, relation: Callable[..., bool], args: tuple[int, ...]) -> bool:
        if relation is operator.eq and args[0] == args[1]:
            return True
        leaves = [n for n in self.below(self.apply(relation, args)) if self.level[n] == self.bottom]
        return all(self._finite(leaf)[1] == YES for leaf in leaves)

    def distinct(self, lifetimes: Sequence[int]) -> bool:
        return all(self.holds(operator.ne, pair) for pair in combinations(lifetimes, 2))

    def probability(self, event: int) -> Real:
        if event not in self._mass and self.level[event] == self.bottom:
            self._mass[event] = Diagrams.probability(*self._finite(event))
        return super().probability(event)

    def _finite(self, leaf: int) -> tuple[Diagrams, int]:
        """The event in a finite space, with a factor for each group of its comparisons."""
        order: dict[int, None] = {}  # its connectives and comparisons, each after its inputs

        def visit(number: int) -> None:
            if number not in order:
                for part in self._inputs(number):
                    visit(part)
                order[number] = None

        visit(leaf)
        groups = self.groups(number for number in order if not self._inputs(number))
        joints = [self._joint(tuple(group)) for group in groups]
        finite = Diagrams([list(joint.values()) for joint in joints], self.budget)
        found = {
            number: finite.of(Random(factor, column))
            for factor, (group, joint) in enumerate(zip(groups, joints, strict=True))
            for number, column in zip(group, zip(*joint, strict=True), strict=True)
        }
        for number in order:
            if inputs := tuple(found[part] for part in self._inputs(number)):
                found[number] = finite.apply(self.content[number].function, inputs)
        return finite, found[leaf]

    def _inputs(self, leaf: int) -> list[int]:
        event = self.content[leaf]
        joins = isinstance(event, Derived) and event.function in _CONNECTIVES
        return [self.of(part) for part in event.values] if joins else []

    def _joint(self, leaves: tuple[int, ...]) -> Joint:
        if leaves not in self._joints:
            events = [self.content[leaf] for leaf in leaves]
            parts = list(dict.fromkeys(part for event in events for part in parts_of(event)))
            self._joints[leaves] = _integrated(events, parts, {}, self.budget)
        return self._joints[leaves]


def _integrated(
    events: list[Any], parts: list[Continuous], given: dict[Any, Any], budget: Budget
) -> Joint:
    """Integrate over the source of the first part, given the values of those before it."""
    if not parts:
        known = dict(given)
        row = tuple(_at_outcome(event, known) for event in events)
        budget.spend(len(known))
        return {row: Fraction(1)}
    first = parts[0]
    twins = [part for part in parts if part.source == first.source]
    if any(p.shape != first.shape or (p.shape > 1 and p.rate != first.rate) for p in twins):
        raise Undecided("two lifetimes of one source are not in proportion")

    def piece(x: Variable) -> Joint:
        values = {part: x.value * (first.rate / part.rate) + part.start for part in twins}
        inner = _integrated(events, [p for p in parts if p not in values], given | values, budget)
        exponent: Any = -first.rate
        for _ in range(first.shape):
            exponent *= x.value
        density = derivative(1 - exponent.exp(), x)
        return {row: integrate(density * weight, x) for row, weight in inner.items()}

    total: Joint = {}
    for found in pieces(piece, Fraction(0), NEVER, budget):
        total |= {row: total[row] + p if row in total else p for row, p in found.items()}
    return total


def _at_outcome(value: Any, known: dict[Any, Any]) -> Any:
    if isinstance(value, Derived) and value not in known:
        known[value] = value.function(*[_at_outcome(part, known) for part in value.values])
    return known[value] if isinstance(value, Derived | Continuous) else value
