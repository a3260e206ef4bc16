"""Draw the outcomes of one block: values of its cells that meet the hypotheses about them."""

import random
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import Any

from senproof.finite_models.budget import Budget
from senproof.finite_models.draft import Outcome
from senproof.finite_models.grounding import is_cell
from senproof.finite_models.model import NEVER
from senproof.finite_models.pointwise import FOLDED, POINTWISE, Time, proper
from senproof.terms import EVENT, Term, subterms

MAX_KINDS = 16
MAX_FREE_EVENTS = 4


@dataclass(frozen=True)
class Style:
    """The choices that make one attempt at a probability space differ from the next."""

    joint: bool = True  # cells that are compared with each other share a block
    wild: bool = False  # lifetimes may be negative or +∞ without need
    ties: bool = True  # lifetimes of a block are often equal
    spares: bool = False  # a spare fails either while dormant or after it is activated
    extra: int = 0  # outcomes beyond one of each kind
    even: bool = False  # the outcomes of a block are equally likely
    measured_together: bool = False  # the cells in a hypothesis on probabilities share a block
    samples: int = 48
    seed: int = 0


@dataclass(frozen=True)
class Demand:
    """What is asked of one block."""

    cells: tuple[Term, ...]
    facts: tuple[Term, ...]  # these hold at every outcome
    watched: tuple[Term, ...]  # outcomes are of one kind if these do not tell them apart
    independent: tuple[Term, ...]
    instants: tuple[Fraction, ...]
    own_values: tuple[Time, ...] = ()  # the only values to use, so that no other block has them


def value_at(term: Term, known: dict[Term, Any]) -> Any:
    """A written-out term at one outcome. `known` holds the cells, and gains the subterms."""
    if term in known:
        return known[term]
    op, parts = term.op, [value_at(arg, known) for arg in term.args]
    result: Any
    if op in POINTWISE:
        result = POINTWISE[op](*parts)
    elif op in FOLDED:
        function, result = FOLDED[op]
        for part in parts:
            result = function(result, part)
    elif op in ("num", "at"):
        result = parts[0] if parts else term.data
    elif op == "at_least":
        result = sum(parts) >= term.data
    elif op in ("eq", "le"):
        result = parts[0] == parts[1] if op == "eq" else parts[0] <= parts[1]
    else:
        result = proper(parts[0]) if op == "proper" else len(set(parts)) == len(parts)
    known[term] = result
    return result


@lru_cache(maxsize=64)
def _palette(instants: tuple[Fraction, ...], wild: bool) -> tuple[Time, ...]:
    """Values on, between and around the instants; the plainest come first."""
    marks = instants or (Fraction(5),)
    values: list[Time] = [*marks, marks[-1] + 1]
    for step in (1, 2) if wild else (1, 2, 3, 4, 5):
        near = [mark + sign * step for mark in marks for sign in (-1, 1)]
        values += [value for value in near if wild or value >= 0 or marks[0] <= 0]
    for low, high in pairwise(sorted({Fraction(0), *marks})):
        if high - low < 3:
            values += [(2 * low + high) / 3, (low + 2 * high) / 3]
    values += [Fraction(0), Fraction(-1), NEVER] if wild else [Fraction(0)]
    return tuple(dict.fromkeys(values))


def _candidates(
    demand: Demand, style: Style, rng: random.Random, budget: Budget
) -> Iterator[dict[Term, Any]]:
    """Values for the cells that meet the facts: at random, then changed where a fact fails."""
    cells, times = demand.cells, demand.own_values or _palette(demand.instants, style.wild)
    options = {cell: (True, False) if cell.sort is EVENT else times for cell in cells}
    if len(cells) == 1:
        values = options[cells[0]]
        for value in rng.sample(values, len(values)) if style.wild else values:
            known = {cells[0]: value}
            if all(value_at(fact, known) for fact in demand.facts):
                yield known
        return
    involved = {fact: [part for part in subterms(fact) if is_cell(part)] for fact in demand.facts}

    def draw(cell: Term, others: Sequence[Term]) -> Any:
        if not style.ties:
            return rng.choice(
                [v for v in options[cell] if v not in chosen.values()] or options[cell]
            )
        other = rng.choice(others)
        tie = other in chosen and other.sort is cell.sort and rng.random() < 0.3
        return chosen[other] if tie else rng.choice(options[cell])

    gates = subterms(*demand.independent, *demand.watched, *demand.facts) if style.spares else ()
    spares = [g.args for g in gates if g.op in ("wsp", "r_wsp") and set(g.args) <= set(cells)]
    failures = 0
    for _ in range(style.samples):
        chosen: dict[Term, Any] = {}
        for cell in cells:
            chosen[cell] = draw(cell, cells)
        for main, active, dormant in spares:
            first, second = sorted([chosen[main], chosen[active]])
            in_reserve = rng.random() < 0.5
            chosen[main] = second if in_reserve else first
            chosen[active], chosen[dormant] = (NEVER, first) if in_reserve else (second, NEVER)
        for _ in range(12 * len(cells)):
            known = dict(chosen)
            broken = next((fact for fact in demand.facts if not value_at(fact, known)), None)
            budget.spend(len(known))
            if broken is None:
                yield known
                break
            culprits = involved[broken]
            if broken.op == "distinct":
                values = tuple(known[arg] for arg in broken.args)
                tied = [arg for arg in broken.args if values.count(known[arg]) > 1]
                culprits = [arg for arg in tied if is_cell(arg)] or culprits
            cell = rng.choice(culprits)
            chosen[cell] = draw(cell, culprits)
        else:
            failures += 1
            if failures > 4:
                return


def draw_outcomes(
    demand: Demand, style: Style, rng: random.Random, budget: Budget
) -> list[list[Outcome]]:
    """Outcomes of every kind that turns up, in 2^k groups; none if the facts were not met.

    k of the independent events vary, and the others are constant. The binary digits of a group's
    position say which of the k occur in it.
    """
    kinds: dict[tuple[Any, ...], Outcome] = {}
    others: list[tuple[tuple[Any, ...], Outcome]] = []
    count, instants = len(demand.independent), demand.instants or (Fraction(5),)
    for known in _candidates(demand, style, rng, budget):
        seen = [value_at(term, known) for term in (*demand.independent, *demand.watched)]
        budget.spend(len(known) // 2)
        kind = tuple(v if type(v) is bool else bisect_left(instants, v) for v in seen)
        outcome = tuple(known[cell] for cell in demand.cells)
        if kind in kinds:
            others.append((kind, outcome))
        else:
            kinds[kind] = outcome
        if len(demand.cells) == 1 and len(kinds) > len(instants) and not style.extra:
            break
    by_pattern: dict[tuple[Any, ...], list[Outcome]] = {}
    for kind, outcome in [*kinds.items(), *rng.sample(others, min(style.extra, len(others)))]:
        group = by_pattern.setdefault(kind[:count], [])
        if outcome not in group and len(group) < MAX_KINDS:
            group.append(outcome)
    cube = list(by_pattern)[:1]
    for n in range(count):
        flipped = [(*pattern[:n], not pattern[n], *pattern[n + 1 :]) for pattern in cube]
        if len(cube) < 2**MAX_FREE_EVENTS and all(pattern in by_pattern for pattern in flipped):
            cube += flipped
    return [by_pattern[pattern] for pattern in cube]
