"""Propose skeletons: values for the sets, indices and instants, which no outcome changes."""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import count, islice, starmap

from senproof.finite_models.budget import Budget
from senproof.finite_models.evaluation import RANDOM, Evaluator
from senproof.finite_models.model import DEFAULTS, Cell, FiniteModel, Value
from senproof.terms import INDEX, PROP, REAL, SET, Sort, Term, Var, subterms
from senproof.terms.coercion import as_index

# A skeleton is asked for each cell once, when it is first needed: S[j] depends on what J holds.
Skeleton = Callable[[Cell], Value]
Constants = Mapping[Cell, Value]

MAX_SIZE = 300


def spread(
    size: int, taken: Iterable[int], start: int = 1, step: int = 1, gap: int = 0
) -> Skeleton:
    """Sets of one size that share no index with each other or with `taken`; rising instants."""
    avoided = set(taken)
    fresh = (index for index in count(start, step) if index not in avoided)
    instants = count(5, 5)
    # An index variable most often counts, as k and n do. With a gap, it is a member of no set.
    numbers = fresh if gap else count(max(size - 1, 1))

    def draw(cell: Cell) -> Value:
        sort = cell.variable.sort
        if sort is SET:
            return frozenset(list(islice(fresh, size + gap))[:size])
        if sort is INDEX:
            return next(numbers)
        return Fraction(next(instants)) if sort is REAL else DEFAULTS[sort]

    return draw


def _sizes(facts: Sequence[Term]) -> dict[Var, Term]:
    """For a set, the index that the facts compare its `card` with; one more if it must differ."""
    sizes: dict[Var, Term] = {}
    for fact in subterms(*facts):
        test = fact.args[0] if fact.op == "not" else fact
        sides = test.args if test.op in ("eq", "le") else ()
        if sides and sides[0].sort is REAL and any(p.op == "power" for p in subterms(test)):
            whole = [index for side in sides if (index := as_index(side)) is not None]
            sides = tuple(whole) if whole[1:] else ()
        for n, (size, other) in enumerate(zip(sides, sides[::-1], strict=True)):
            plain = not other.loose and all(variable.sort is INDEX for variable in other.free)
            if plain and size.op == "card" and size.args[0].op in ("var", "app"):
                beyond = fact.op == "not" and (test.op == "eq" or n == 0)
                if beyond or test.op == "eq" or n == 1:
                    sizes[size.args[0].data] = other + 1 if beyond else other
    return sizes


def sized(facts: Sequence[Term], taken: Sequence[int], budget: Budget) -> Iterator[Skeleton]:
    """Skeletons whose sets have the sizes that the facts ask for, if they ask for any."""
    sizes = _sizes(facts)

    def skeleton(usual: int, step: int) -> Skeleton:
        otherwise, fresh = spread(usual, taken), (i for i in count(1, step) if i not in taken)

        def draw(cell: Cell) -> Value:
            variable = cell.variable
            if variable.sort is not SET:
                return usual if variable.sort is INDEX else otherwise(cell)
            size = numbers.value(sizes[variable]) if variable in sizes else usual
            return frozenset(islice(fresh, min(size, MAX_SIZE)))

        numbers = Evaluator(FiniteModel((), {}), budget, draw)
        return draw

    # With a step of 4, no member is 2i or 2i + 1 for another.
    shapes = [(2, 1), (1, 4), (3, 4)] if sizes else []
    if any(part.op == "index_power" for part in subterms(*facts, *sizes.values())):
        shapes += [(n, 1) for n in range(3, MAX_SIZE.bit_length()) if n in taken or n - 1 in taken]
    return starmap(skeleton, shapes)


def overridden(skeleton: Skeleton, sort: Sort, values: Callable[[Cell], Value]) -> Skeleton:
    """The skeleton, with other values for the cells of one sort."""
    return lambda cell: values(cell) if cell.variable.sort is sort else skeleton(cell)


def completed(known: Callable[[Cell], Value | None], taken: Iterable[int]) -> Skeleton:
    """The known values, and fresh ones for the other cells."""
    otherwise = spread(1, taken)

    def draw(cell: Cell) -> Value:
        value = None if cell.variable.sort in RANDOM else known(cell)
        return otherwise(cell) if value is None else value

    return draw


def scattered(literals: Sequence[int], rng: random.Random) -> Skeleton:
    """Values at random, from few enough that they often meet."""
    pool = sorted({*range(rng.choice((3, 5, 9))), *rng.sample(literals, min(len(literals), 3))})

    def draw(cell: Cell) -> Value:
        sort = cell.variable.sort
        if sort is SET:
            return frozenset(rng.sample(pool, rng.choice((0, 1, 1, 2, 2, 3))))
        if sort is INDEX:
            return rng.choice(pool)
        if sort is REAL:
            return Fraction(rng.choice((-2, 0, 1, 1, 2, 4, 10, 10, 14)), 2)
        return rng.random() < 0.5 if sort is PROP else DEFAULTS[sort]

    return draw


def indices_in(constants: Constants) -> set[int]:
    found: set[int] = set()
    for cell, value in constants.items():
        if isinstance(value, frozenset):
            found |= value
        elif cell.variable.sort is INDEX and isinstance(value, int):
            found.add(value)
    return found


def changes(
    constants: Constants, landmarks: Iterable[int], numbers: Iterable[Fraction]
) -> Iterator[tuple[Cell, Value]]:
    """Other values for one cell: towards the landmarks, the other cells, and the edge cases."""
    marks = sorted({*landmarks, *indices_in(constants)})
    near = sorted({0, *(n for mark in marks for n in (mark + 1, max(mark - 1, 0), mark // 2))})
    indices = list(dict.fromkeys([*marks, *near]))[:60]
    reals = sorted({*numbers, *(v for v in constants.values() if isinstance(v, Fraction))})[:8]
    for cell, old in reversed(list(constants.items())):
        options: list[Value] = []
        if isinstance(old, frozenset):
            rest = frozenset(sorted(old)[:-1])
            options = [frozenset(), *(rest | {i} for i in indices), *(old | {i} for i in indices)]
        elif cell.variable.sort is INDEX:
            options = [*indices, 1, 2, 3]
        elif cell.variable.sort is REAL:
            options = [Fraction(-1), Fraction(0), Fraction(1, 2), *reals, *(r + 1 for r in reals)]
        elif cell.variable.sort is PROP:
            options = [not old]
        yield from ((cell, new) for new in dict.fromkeys(options) if new != old)
