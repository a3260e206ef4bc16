"""Random variables on a product space, as decision diagrams with one level for each factor.

A diagram is a number. Two random variables agree at every outcome, also at those of probability 0,
exactly if they have the same number. The outcomes of the whole space are never listed.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from senproof.finite_models.budget import Budget
from senproof.finite_models.exponentials import Real, bits
from senproof.finite_models.model import NEVER, Random, Value

NO, YES = 0, 1  # the impossible event and the certain one


class Diagrams:
    """The diagrams over one list of factors."""

    def __init__(self, factors: Sequence[Sequence[Real]], budget: Budget) -> None:
        self.factors, self.budget = factors, budget
        self.bottom = len(factors)  # the level of constants
        self.level: list[int] = []
        self.content: list[Any] = []  # a constant's value, or else one diagram for each outcome
        self._numbers: dict[tuple[Any, Any], int] = {}
        self._applied: dict[tuple[Any, tuple[int, ...]], int] = {}
        self._imported: dict[Random, int] = {}
        self._exported: dict[int, Random] = {}
        self._mass: dict[int, Real] = {self.of(False): Fraction(0), self.of(True): Fraction(1)}

    def _number(self, kind: Any, level: int, content: Any) -> int:
        number = self._numbers.setdefault((kind, content), len(self.level))
        if number == len(self.level):
            self.level.append(level)
            self.content.append(content)
        return number

    def _branch(self, factor: int, parts: list[int]) -> int:
        if parts.count(parts[0]) == len(parts):
            return parts[0]
        return self._number(factor, factor, tuple(parts))

    def of(self, value: Value) -> int:
        """The diagram of a constant or a Random."""
        if not isinstance(value, Random):
            return self._number(type(value), self.bottom, value)  # by type, since True == 1
        if value not in self._imported:
            self._imported[value] = self._branch(value.factor, [self.of(v) for v in value.values])
        return self._imported[value]

    def value(self, diagram: int) -> Value:
        """The reverse of `of`."""
        if self.level[diagram] == self.bottom:
            constant: Value = self.content[diagram]
            return constant
        if diagram not in self._exported:
            parts = [self.value(part) for part in self.content[diagram]]
            self._exported[diagram] = Random(self.level[diagram], tuple(parts))
        return self._exported[diagram]

    def apply(self, function: Callable[..., Any], args: tuple[int, ...]) -> int:
        """The random variable that is `function` of the arguments at each outcome."""
        if function is operator.and_ or function is operator.or_:
            decisive = NO if function is operator.and_ else YES
            if min(args) <= YES:
                return decisive if decisive in args else max(args)
        result = self._applied.get((function, args))
        if result is None:
            self.budget.spend()
            level, content = self.level, self.content
            top = min([level[arg] for arg in args])
            if top == self.bottom:
                result = self.of_constants(function, args)
            else:
                size = len(self.factors[top])
                columns = [content[a] if level[a] == top else (a,) * size for a in args]
                rows = zip(*columns, strict=True)
                result = self._branch(top, [self.apply(function, row) for row in rows])
            self._applied[function, args] = result
        return result

    def of_constants(self, function: Callable[..., Any], args: tuple[int, ...]) -> int:
        return self.of(function(*[self.content[arg] for arg in args]))

    def holds(self, relation: Callable[..., bool], args: tuple[int, ...]) -> bool:
        """Whether the relation holds at every outcome."""
        if relation is operator.eq:
            return args[0] == args[1]
        return self.apply(relation, args) == YES

    def fold(self, function: Callable[..., Any], start: int, parts: Iterable[int]) -> int:
        """Combine by an associative, commutative function; last factor first is cheapest."""
        for part in sorted(parts, key=self.level.__getitem__, reverse=True):
            start = self.apply(function, (part, start))
        return start

    def at_least(self, k: int, events: Sequence[int]) -> int:
        if k > len(events):
            return NO
        reached = [YES] + [NO] * k  # reached[n]: n or more of the events so far occur
        for event in sorted(events, key=self.level.__getitem__, reverse=True):
            for n in range(k, 0, -1):
                one_more = self.apply(operator.and_, (event, reached[n - 1]))
                reached[n] = self.apply(operator.or_, (one_more, reached[n]))
        return reached[k]

    def vote(self, k: int, lifetimes: Sequence[int]) -> int:
        """The k-th smallest lifetime, and 0 for k = 0."""
        if not 0 < k <= len(lifetimes):
            return self.of(NEVER if k else Fraction(0))
        smallest = [self.of(NEVER)] * k  # of the lifetimes so far, in rising order
        for life in sorted(lifetimes, key=self.level.__getitem__, reverse=True):
            for n in range(k):
                pair = smallest[n], life
                smallest[n], life = self.apply(min, pair), self.apply(max, pair)
        return smallest[-1]

    def probability(self, event: int) -> Real:
        if event not in self._mass:
            pairs = zip(self.factors[self.level[event]], self.content[event], strict=True)
            terms = [weight * self.probability(part) for weight, part in pairs if part != NO]
            self._mass[event] = mass = sum(terms[1:], terms[0])
            self.budget.spend(1 + bits(mass) // 1024)
        return self._mass[event]

    def below(self, root: int) -> list[int]:
        """The diagram and all its parts."""
        found, seen = [root], {root}
        for diagram in found:
            if self.level[diagram] != self.bottom:
                fresh = [part for part in dict.fromkeys(self.content[diagram]) if part not in seen]
                seen.update(fresh)
                found += fresh
        self.budget.spend(len(found))
        return found

    def distinct(self, lifetimes: Sequence[int]) -> bool:
        """Whether no two are equal at any outcome."""
        takers: dict[int, list[int]] = {}  # only lifetimes that share a value can tie
        for lifetime in lifetimes:
            for part in self.below(lifetime):
                if self.level[part] == self.bottom:
                    earlier = takers.setdefault(part, [])
                    if any(self.apply(operator.eq, (lifetime, other)) != NO for other in earlier):
                        return False
                    earlier.append(lifetime)
        return True

    def independent(self, events: Sequence[int]) -> bool:
        """Mutual independence. An event of probability 0 or 1 is independent of everything."""
        sure = [isinstance(p := self.probability(e), Fraction) and p in (0, 1) for e in events]
        varying = [event for event, plain in zip(events, sure, strict=True) if not plain]
        return all(self._multiply(members) for members in self.groups(varying))

    def causes(self, diagram: int) -> set[int]:
        """The factors that it depends on."""
        return {self.level[part] for part in self.below(diagram)} - {self.bottom}

    def groups(self, diagrams: Iterable[int]) -> list[list[int]]:
        """The finest groups that share no cause, and so are independent of each other."""
        group_of: dict[int, int] = {}  # by factor
        groups: dict[int, tuple[list[int], set[int]]] = {}
        for number, diagram in enumerate(diagrams):
            members, factors = [diagram], self.causes(diagram)
            for other in sorted({group_of[f] for f in factors if f in group_of}):
                more_members, more_factors = groups.pop(other)
                members += more_members
                factors |= more_factors
            self.budget.spend(len(factors))
            groups[number] = members, factors
            group_of.update(dict.fromkeys(factors, number))
        return [members for members, _ in groups.values()]

    def _multiply(self, events: list[int]) -> bool:
        """Whether the probability of every intersection is the product."""
        intersections = [YES]
        for event in events:
            for earlier in intersections[:]:
                self.budget.spend()
                both = self.apply(operator.and_, (earlier, event))
                if self.probability(both) != self.probability(earlier) * self.probability(event):
                    return False
                intersections.append(both)
        return True

    def outcome_in(self, event: int) -> list[int]:
        """An outcome of an event other than NO, as an outcome of each factor."""
        outcome = [0] * self.bottom
        while event != YES:
            choice = next(n for n, part in enumerate(self.content[event]) if part != NO)
            outcome[self.level[event]], event = choice, self.content[event][choice]
        return outcome

    def at(self, diagram: int, outcome: Sequence[int]) -> Value:
        while self.level[diagram] != self.bottom:
            diagram = self.content[diagram][outcome[self.level[diagram]]]
        return self.value(diagram)
