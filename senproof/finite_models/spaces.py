"""Build a probability space for a problem: split its cells into blocks, and fill each block."""

import random
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

from senproof.finite_models.budget import Budget
from senproof.finite_models.draft import Block, Outcome, uniform
from senproof.finite_models.evaluation import RANDOM
from senproof.finite_models.grounding import GroundTerms, instants, is_cell
from senproof.finite_models.outcomes import Demand, Style, draw_outcomes
from senproof.finite_models.pointwise import Time
from senproof.terms import LIFE, Term, subterms

Outcomes = dict[tuple[Demand, Style], list[list[Outcome]]]

_ORDERED = ("wsp", "r_wsp", "before", "simultaneous", "after", "plus")
_SEVERAL = -1  # the home of a term whose cells lie in several blocks
_LARGEST_BLOCK = 40


class Spaces:
    """The spaces of one problem. `drawn` keeps outcomes for other problems with the same blocks."""

    def __init__(self, problem: GroundTerms, drawn: Outcomes, budget: Budget) -> None:
        self.problem, self.drawn, self.budget = problem, drawn, budget
        self.terms = list(subterms(*problem.roots))
        # Blocks follow the order of the claim, which keeps its diagrams narrow.
        self.cells = [term for term in self.terms if is_cell(term) and term.sort in RANDOM]
        self.instants = instants(self.terms)
        self._demands: dict[tuple[bool, bool], list[Demand]] = {}

    @cached_property
    def shape(self) -> tuple[Any, ...]:
        """The problem, up to the indices of its cells."""
        number = {term: n for n, term in enumerate(t for t in self.terms if t.op != "nat")}
        rows = [(t.op, t.data, *[number[a] for a in t.args if a in number]) for t in number]
        return (*rows, *[number[root] for root in self.problem.roots])

    def blocks(self, style: Style, rng: random.Random) -> tuple[Block, ...] | None:
        """None if no outcome was found for some block."""
        key = style.joint, style.measured_together
        if key not in self._demands:
            self.budget.spend(len(self.terms))
            self._demands[key] = self._demand(self._partition(*key))
        blocks = []
        for demand in self._demands[key]:
            if (demand, style) not in self.drawn:
                self.drawn[demand, style] = draw_outcomes(demand, style, rng, self.budget)
            groups = self.drawn[demand, style]
            if not groups:
                return None
            outcomes = tuple(outcome for group in groups for outcome in group)
            blocks.append(Block(demand.cells, outcomes, _weights(groups, style.even, rng)))
        return tuple(blocks)

    def _partition(self, joint: bool, measured_together: bool) -> list[list[Term]]:
        problem = self.problem
        largest = _LARGEST_BLOCK if joint else 6
        links = [(fact, largest) for fact in problem.pointwise if fact.op != "distinct"]
        links += [(event, 10) for family in problem.families for event in family]
        if joint:
            links += [(fact, 8) for fact in problem.pointwise if fact.op == "distinct"]
            links += [(term, 6) for term in self.terms if term.op in _ORDERED]
        if measured_together:
            links += [(fact, 5) for fact in problem.numeric]
        block_of = {cell: [cell] for cell in self.cells}
        for term, largest in links:
            inside = list(subterms(term))
            self.budget.spend(len(inside) // 4)
            touched = {block_of[part][0]: block_of[part] for part in inside if part in block_of}
            merged = [cell for block in touched.values() for cell in block]
            if len(touched) > 1 and len(merged) <= largest:
                block_of.update(dict.fromkeys(merged, merged))
        return list({block[0]: block for block in block_of.values()}.values())

    def _demand(self, partition: list[list[Term]]) -> list[Demand]:
        home = {cell: n for n, cells in enumerate(partition) for cell in cells}
        watched: dict[int, dict[Term, None]] = defaultdict(dict)
        constraints = set(self.problem.pointwise)
        for term in self.terms:
            homes = {home[arg] for arg in term.args if arg in home}
            if homes:
                home[term] = homes.pop() if len(homes) == 1 else _SEVERAL
            if (home.get(term) == _SEVERAL or term.sort not in RANDOM) and term not in constraints:
                for arg in term.args:
                    if arg.sort in RANDOM and arg in home:
                        watched[home[arg]][arg] = None
        for root in self.problem.roots:
            if root.sort in RANDOM and root in home:
                watched[home[root]][root] = None
        facts: dict[int, list[Term]] = defaultdict(list)
        for fact in self.problem.pointwise:
            facts[home.get(fact, _SEVERAL)].append(fact)
        independent: dict[int, dict[Term, None]] = defaultdict(dict)
        for family in self.problem.families:
            shares: dict[int, list[Term]] = defaultdict(list)
            for event in family:
                shares[home.get(event, _SEVERAL)].append(event)
            for n, events in shares.items():
                independent[n].update(dict.fromkeys(events if events[1:] else ()))
        unequal = [fact for fact in facts[_SEVERAL] if fact.op == "distinct"]
        apart = [home[part] for part in subterms(*unequal) if is_cell(part) and part.sort is LIFE]
        rank = {n: place for place, n in enumerate(dict.fromkeys(apart))}
        return [
            Demand(
                tuple(cells),
                tuple(facts[n]),
                tuple(watched[n] or cells[:1]),
                tuple(independent[n]),
                self.instants,
                self._own_values(rank[n], len(rank), len(cells)) if n in rank else (),
            )
            for n, cells in enumerate(partition)
        ]

    def _own_values(self, rank: int, blocks: int, cells: int) -> tuple[Time, ...]:
        """Values on each side of each instant, which no block of another rank gets."""
        marks = self.instants or (Fraction(5),)
        gaps = pairwise([Fraction(0) if marks[0] > 0 else marks[0] - 1, *marks])
        places = [rank + blocks * n for n in range(cells)]
        shares = [Fraction(place, blocks * _LARGEST_BLOCK) for place in places]
        below = [high - (high - low) * share for low, high in gaps for share in shares]
        return (*below, *(marks[-1] + 1 + place for place in places))


def _weights(
    groups: Sequence[Sequence[Outcome]], even: bool, rng: random.Random
) -> tuple[Fraction, ...]:
    """Weights under which the binary digits of a group's position are independent."""

    def split(count: int) -> Sequence[Fraction]:
        if even:
            return uniform(count)
        shares = rng.sample(range(1, count + 6), count)
        return [Fraction(share, sum(shares)) for share in shares]

    if len(groups) == 1:
        return tuple(split(len(groups[0])))
    masses = [Fraction(1)]
    while len(masses) < len(groups):
        masses = [mass * weight for weight in split(2) for mass in masses]
    pairs = zip(masses, groups, strict=True)
    return tuple(mass * weight for mass, group in pairs for weight in split(len(group)))
