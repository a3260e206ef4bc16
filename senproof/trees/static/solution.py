"""A static event, solved once, and all that can then be asked of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from senproof import progress
from senproof.errors import InputError
from senproof.terms import Term
from senproof.trees.static.building import MAX_NODES, check_room
from senproof.trees.static.certificate import certificate
from senproof.trees.static.cut_sets import NEGATIONS, CutSets, by_order, cheapest, likeliest
from senproof.trees.static.families import Family, families
from senproof.trees.static.importance import Importance, importance
from senproof.trees.static.managers import TooLarge
from senproof.trees.static.modules import Floats, Module, all_tails, graphs_of, solved

MAX_LISTED = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Made by `solve`. `failed` and `working` are the two tails of the leaves, one row for each."""

    leaves: int
    modules: tuple[Module, ...]
    max_nodes: int

    @cached_property
    def coherent(self) -> bool:
        """Whether the event is built without negation, so that no failure can undo it."""
        return not any(module.graph.negates for module in self.modules)

    @property
    def nodes(self) -> int:
        """The size of all the modules' diagrams."""
        return sum(m.built.size - 2 if m.built else len(m.variables) for m in self.modules)

    def tails(self, failed: ArrayLike, working: ArrayLike) -> tuple[Floats, Floats]:
        """The probabilities of the event and of its complement. A column is an instant."""
        occurs, does_not = self._all_tails(failed, working)[-1].copy()
        return occurs, does_not

    def certificate(self, failed: ArrayLike, working: ArrayLike) -> dict[str, Any]:
        """The `diagram` of a certificate. Its last module has the event's curve."""
        return certificate(self.modules, self.leaves, self._all_tails(failed, working))

    def importance(self, failed: ArrayLike, working: ArrayLike) -> list[Importance]:
        """The measures of each leaf, from the tails at one instant."""
        with progress.working("Computing importance"):
            return importance(self.modules, self._column(failed), self._column(working))

    def slope(self, failed: Floats, working: Floats, slopes: Floats) -> Floats:
        """The derivative of the event's probability, from those of the leaves' probabilities."""
        found = np.zeros(failed.shape[1])
        for n in np.flatnonzero(slopes.any(axis=0)):
            measures = self.importance(failed[:, n], working[:, n])
            found[n] = np.dot([each.birnbaum for each in measures], slopes[:, n])
        return found

    def frequency(self, flows: Floats) -> Floats:
        """How often the event begins. `flows` is indexed by leaf, field of a `Flow`, and instant.

        Raises TooLarge.
        """
        if self.coherent:
            return self.slope(flows[:, 0], flows[:, 1], flows[:, 2])
        from senproof.trees.static.flows import beginnings

        return beginnings(self.modules, flows)

    def cut_sets(self, wanted: int, failed: ArrayLike | None = None) -> CutSets:
        """The counts of minimal cut sets, and the `wanted` likeliest. Raises TooLarge."""
        checked_count(wanted, "cut sets")
        probabilities = None if failed is None else self._column(failed)
        with progress.working("Finding minimal cut sets"):
            counts = by_order(self._families, self.leaves)
            total = sum(counts.values())
            if min(wanted, total) > MAX_LISTED:
                raise InputError(f"at most {MAX_LISTED:,} cut sets are listed; ask for fewer")
            best = likeliest(self._families, self.leaves, wanted, probabilities)
        return CutSets(total, counts, best, None if self.coherent else NEGATIONS)

    def cheapest(self, costs: list[float], wanted: int) -> list[tuple[int, ...]]:
        """The minimal cut sets whose leaves cost least in all. Raises TooLarge."""
        found = self._families
        return [()] if found[-1].at_rest else list(cheapest(found, costs, wanted))

    @cached_property
    def _families(self) -> list[Family]:
        return families(self.modules, self.leaves, self.max_nodes)

    def _column(self, values: ArrayLike) -> list[float]:
        return list(np.asarray(values, float).reshape(self.leaves).tolist())

    def _all_tails(self, failed: ArrayLike, working: ArrayLike) -> Floats:
        """Where no leaf changes with the time, one instant stands for all, and is remembered."""
        given = np.array([failed, working], float)
        with progress.working("Evaluating decision diagrams"):
            if not given.size or np.any(given != given[:, :, :1]):
                return all_tails(self.modules, given[0], given[1])
            if (key := given[:, :, 0].tobytes()) not in (last := self._last):
                found = all_tails(self.modules, given[0, :, :1], given[1, :, :1])
                last.clear()
                last[key] = found
            return last[key].repeat(given.shape[2], 2)

    @cached_property
    def _last(self) -> dict[bytes, Floats]:
        return {}


def checked_count(count: int, things: str) -> int:
    if isinstance(count, bool) or not isinstance(count, int) or count < 0:
        raise InputError(f"the number of {things} must be a whole number from 0, not {count!r}")
    return count


def solve(
    event: Term,
    leaves: int,
    max_nodes: int | None = None,
    ranks: Sequence[int] = (),
    refusals: list[TooLarge] | None = None,
) -> Solution:
    """The diagrams of an event over the leaves `dft_event(X[k], t)`, for k below `leaves`.

    Raises TooLarge. `max_nodes` replaces the limit on one module, and is then tried in full.
    `ranks`, one for each leaf, suggest an order of the variables. With `refusals`, TooLarge is
    added to that list instead, and the solution then serves `Bounds` alone.
    """
    check_room(max_nodes)
    with progress.working("Building decision diagrams"):
        modules = solved(graphs_of(event, leaves), max_nodes, ranks, refusals)
    return Solution(leaves, modules, max_nodes or MAX_NODES)
