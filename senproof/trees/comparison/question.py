"""The decision diagram of "one tree has failed alone", for what is known of the pieces.

A piece takes a value that its exploration has found, at the cost of that value's sequence; or else
any value, at the least cost that an unknown one can have.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from senproof.terms import CERTAIN, IMPOSSIBLE, Term, deep_recursion, make
from senproof.trees import static
from senproof.trees.comparison.pairs import Exploration, Value
from senproof.trees.comparison.pieces import Division, Piece, Place
from senproof.trees.comparison.sides import Failure
from senproof.trees.static.assignments import cheapest_assignment
from senproof.trees.structure.blocks import failure_of, gather, substituted
from senproof.walks import pre_order

_LATER = 1e-6  # so that a known value goes before an unknown one of its length
_LAST = 1e7  # the cost of a value that will stay unknown


class _Leaves(NamedTuple):
    """They propose a value, which a piece takes if the leaf for its price has failed."""

    proposal: list[int]
    prices: dict[int, int]  # by the length of a known value's sequence
    unknown: int | None  # the price of any value


class Question:
    """`hopes` has the least length of an unknown value, for each piece that can go further.

    Leaf 0 says which tree is to fail alone. Raises static.TooLarge.
    """

    def __init__(
        self,
        division: Division,
        explorations: Mapping[Piece, Exploration],
        hopes: Mapping[Piece, int],
        max_nodes: int | None,
    ) -> None:
        self._explorations = explorations
        self._costs: list[float] = [0]
        self._meaning: list[Failure] = [()]
        self._free: dict[Failure, int] = {}
        self._pieces: dict[Piece, _Leaves] = {}
        self.closed: dict[Piece, Exploration] = {}  # those that are held to their known values
        with deep_recursion():
            truths = {piece: self._truths(piece, hopes.get(piece)) for piece in division.pieces}

        def meant(source: Failure | Place) -> Term:
            if isinstance(source, Place):
                return truths[source.piece][source.position]
            if source not in self._free:
                self._free[source] = self._leaf(len(source), source)
            return failure_of(self._free[source])

        old, new = (
            substituted(block.event, {failure_of(k): meant(s) for k, s in enumerate(sources)})
            for block, sources in zip(division.blocks, division.sources, strict=True)
        )
        only_old = make("inter", _not(failure_of(0)), old, _not(new))
        only_new = make("inter", failure_of(0), new, _not(old))
        event = IMPOSSIBLE if old is new else make("union", only_old, only_new)
        self._modules = static.solve(event, len(self._costs), max_nodes).modules

    def cheapest(self, side: int) -> set[int] | None:
        """The failed leaves with which the old tree (0) or the new (1) fails alone."""
        which = (math.inf, 0.0) if side else (0.0, math.inf)
        return cheapest_assignment(self._modules, [which, *((0, c) for c in self._costs[1:])])

    def free_in(self, failed: set[int]) -> list[Failure]:
        return [failure for failure, k in self._free.items() if k in failed]

    def chosen(self, piece: Piece, failed: set[int]) -> list[Failure] | None:
        """The sequence for the piece's value; None if that is not known to be possible."""
        if piece not in self._explorations:
            return None
        values, (proposal, prices, unknown) = self._explorations[piece].values, self._pieces[piece]
        sequence = values.get(tuple(k in failed for k in proposal))
        if sequence is not None and prices[sum(map(len, sequence))] in failed:
            return sequence
        return None if unknown in failed else next(iter(values.values()))

    def order(self) -> list[Failure]:
        """That of the diagram's variables, with its modules written out."""
        count, modules = len(self._costs), self._modules
        nodes = pre_order(
            [count + len(modules) - 1], lambda k: modules[k - count].variables if k >= count else ()
        )
        return list(filter(None, dict.fromkeys(self._meaning[k] for k in nodes if k < count)))

    def _leaf(self, cost: float, meaning: Failure) -> int:
        self._costs.append(cost)
        self._meaning.append(meaning)
        return len(self._costs) - 1

    def _truths(self, piece: Piece, hope: int | None) -> list[Term]:
        """Unless its proposal is paid for, the piece has a value that it can have at the start."""
        name, found = next(iter(piece.failures), ()), self._explorations.get(piece)
        proposal = [self._leaf(0, name) for _ in range(piece.width)]
        proposed = list(map(failure_of, proposal))
        if found is None:
            return proposed
        by_length = defaultdict(list)
        for value, sequence in found.values.items():
            by_length[sum(map(len, sequence))].append(value)
        prices = {length: self._leaf(length, name) for length in by_length}
        paid = [
            gather("inter", [failure_of(prices[length]), _among(values, proposed)])
            for length, values in by_length.items()
        ]
        unknown = None
        if found.complete and not found.conflict and not found.free:
            self.closed[piece] = found
        elif not found.free:
            unknown = self._leaf(_LAST if hope is None else hope + _LATER, name)
            paid.append(failure_of(unknown))
        self._pieces[piece], taken = _Leaves(proposal, prices, unknown), gather("union", paid)
        return [
            make("union", _not(taken), truth) if first else make("inter", taken, truth)
            for truth, first in zip(proposed, next(iter(found.values)), strict=True)
        ]


def _not(event: Term) -> Term:
    return make("complement", event)


def _among(values: Sequence[Value], truths: Sequence[Term]) -> Term:
    """The event that the truths are one of the values."""

    @cache
    def rest(ends: frozenset[Value], place: int) -> Term:
        if not ends or len(ends) == 1 << (len(truths) - place):
            return CERTAIN if ends else IMPOSSIBLE
        low, high = (frozenset(end[1:] for end in ends if end[0] == bit) for bit in (False, True))
        cases = (_not(truths[place]), low), (truths[place], high)
        return gather("union", [gather("inter", [x, rest(part, place + 1)]) for x, part in cases])

    return rest(frozenset(values), 0)
