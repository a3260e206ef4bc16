"""The probabilities of a top event's leaves, for given values of the parameters."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from senproof.errors import InputError
from senproof.laws.base import Law
from senproof.laws.closed import Erlang, Exponential, Lognormal, Weibull
from senproof.laws.parameters import Floats, quietly
from senproof.trees.laws.basic_events import basic_law
from senproof.trees.model import BasicEvent, Tree
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.model.settings import require_values, unset
from senproof.trees.structure.blocks import Block, EntangledModule, Leaf, basic_events

if TYPE_CHECKING:
    from senproof.trees.dynamic import Modules, Solution
    from senproof.trees.laws.private_gates import Laws

EXPLORATION_SECONDS = 30.0


class LeafTails(NamedTuple):
    """A row for each leaf, and a column for each instant."""

    failed: Floats
    working: Floats


class Leaves:
    """Each law is made when it is first needed. A tree without modules loads no module's code."""

    def __init__(
        self,
        tree: Tree,
        top: Block,
        values: Mapping[str, float],
        seconds: float,
        states: int = MAX_STATES,
    ) -> None:
        self.tree, self.top, self.values = tree, top, values
        self.seconds, self.states = seconds, states
        self.dynamic = [leaf for leaf in top.leaves if not isinstance(leaf, BasicEvent)]
        self.entangled = [leaf for leaf in top.leaves if isinstance(leaf, EntangledModule)]
        self._basic: dict[object, Law] = {}  # most trees have few different laws
        self.horizon: float | None = None  # a partial exploration aims at the first times asked for

    @cached_property
    def parameters(self) -> list[str]:
        """Those that the leaves' laws have, in the order of the file."""
        if not self.tree.parameters:
            return []
        gates = (gate for leaf in self.entangled for gate in leaf.dynamic)
        used = set(unset([*basic_events(self.top.leaves), *gates], {}))
        return [name for name in self.tree.parameters if name in used]

    @cached_property
    def modules(self) -> Modules:
        from senproof.trees.dynamic import Modules

        return Modules(self.tree, self.top, self.values, self.horizon, self.seconds, self.states)

    @cached_property
    def solutions(self) -> dict[str, Solution]:
        """Those of the modules that need a Markov chain."""
        if not self.entangled:
            return {}
        from senproof.trees.dynamic import NeedsSimulation

        try:
            solved = [(leaf.name, self.modules.solve(leaf)) for leaf in self.entangled]
        except NeedsSimulation as error:
            raise InputError(f"{error}: add --simulate") from None
        return {name: solution for name, solution in solved if solution}

    @cached_property
    def unchecked(self) -> dict[str, Solution]:
        """The modules whose chain is too large for `replay`, or even to be explored in full."""
        found = {}
        for leaf in self.entangled:
            with suppress(InputError):  # it has no numbers at all
                if (solution := self.modules.solve(leaf)) and not solution.checkable:
                    found[leaf.name] = solution
        return found

    @property
    def bounded(self) -> list[str]:
        """The modules whose chain is explored only in part."""
        return [name for name, solution in self.unchecked.items() if solution.bounded]

    @cached_property
    def causes(self) -> list[str]:
        """Why some leaves have only a least and a greatest probability."""
        return list(dict.fromkeys(s.cause for s in self.solutions.values() if s.cause))

    @cached_property
    def _integrals(self) -> Laws:
        from senproof.trees.laws.private_gates import Laws

        return Laws(self.tree, self.values)

    def law(self, leaf: Leaf, least: bool = False) -> Law:
        """With a range, that of the greatest probability of failure unless `least`."""
        if isinstance(leaf, BasicEvent):
            key = (leaf.distribution, *((k, type(v), v) for k, v in leaf.attributes.items()))
            if key not in self._basic:
                self._basic[key] = basic_law(self.tree, leaf, self.values)
            return self._basic[key]
        if isinstance(leaf, EntangledModule):
            solution = self.solutions[leaf.name]
            return solution.low if least else solution.high
        return self._integrals.of(leaf)

    @cached_property
    def _greatest(self) -> list[Law]:
        require_values(self.tree, basic_events(self.top.leaves), self.values)
        return _shared(self.law(leaf) for leaf in self.top.leaves)

    @cached_property
    def _least(self) -> list[Law]:
        return _shared(self.law(leaf, least=True) for leaf in self.top.leaves)

    def prepare(self, time: Floats) -> None:
        """Raises InputError unless every leaf has a probability at these instants."""
        if self.horizon is None and len(time):
            self.horizon = float(time.max())
        laws = self._greatest
        if len(self.dynamic) > len(self.entangled):
            from senproof.trees.laws.private_gates import ModuleLaw

            for law in laws:
                if isinstance(law, ModuleLaw):
                    law.check_times(time)

    def at(self, time: Floats, least: bool = False) -> LeafTails:
        return leaf_tails(self._least if least else self._greatest, time)

    def halved(self, time: Floats) -> LeafTails:
        """With 1/2 wherever both outcomes are possible, so that what is possible stays above 0."""
        failed, working = self.at(time)
        # A lifetime with a density can have ended, or not, at any positive time.
        kinds = Exponential | Erlang | Weibull | Lognormal
        spread = np.array([isinstance(law, kinds) for law in self._greatest], bool)
        either = ((failed > 0) & (working > 0)) | np.outer(spread, time > 0)
        return LeafTails(np.where(either, 0.5, failed), np.where(either, 0.5, working))

    @property
    def fixed(self) -> bool:
        """Whether every leaf has a fixed probability that is known."""
        leaves = self.top.leaves
        fixed = [e for e in leaves if isinstance(e, BasicEvent) and e.distribution == "fixed"]
        return len(fixed) == len(leaves) and not any(unset(fixed, self.values))


def _shared(laws: Iterable[Law]) -> list[Law]:
    """Equal laws become one object, which is much quicker to tell than equality."""
    first: dict[Law, Law] = {}
    return [first.setdefault(law, law) for law in laws]


@quietly
def leaf_tails(laws: Sequence[Law], time: Floats) -> LeafTails:
    found = {key: law.tails(time) for key, law in {id(law): law for law in laws}.items()}
    shape = (len(laws), len(time))
    return LeafTails(
        np.reshape([found[id(law)].unreliability for law in laws], shape),
        np.reshape([found[id(law)].reliability for law in laws], shape),
    )
