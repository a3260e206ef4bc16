"""Kolmogorov's equations for a chain, as one kind of triangular system.

Each entry y has an inflow, which is a weighted sum of lower entries. A timed entry follows
y′ = inflow − exit · y. A toss equals its inflow, and a choice the greatest of its terms.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from senproof.laws.parameters import Floats
from senproof.trees.dynamic.chains import Chain
from senproof.trees.dynamic.exploration import CHOICE, TIMED, UNKNOWN
from senproof.trees.dynamic.planes import Indices


class Stage(NamedTuple):
    """Entries of one kind that depend only on earlier stages. Each has at least one term."""

    kind: int
    entries: slice
    others: Indices
    weights: Floats
    starts: Indices

    def inflow(self, y: Floats) -> Floats:
        terms = np.take(y, self.others, axis=0)
        if self.kind == CHOICE:
            return np.maximum.reduceat(terms, self.starts)
        terms *= self.weights[:, None]
        return np.add.reduceat(terms, self.starts)


@dataclass(frozen=True, eq=False)
class System:
    """`first` is y at time 0, with a column for each problem. `observe` gives the probabilities
    that are asked for from y.
    """

    stages: list[Stage]
    exits: Floats
    first: Floats
    observe: Callable[[Floats], Floats]
    depth: int

    @cached_property
    def size(self) -> int:
        """The work of one jump, in multiplications."""
        terms = sum(len(stage.others) for stage in self.stages) + len(self.exits)
        return terms * int(self.first.shape[1]) + 1000 * (3 + len(self.instant))

    @cached_property
    def fastest(self) -> float:
        return float(self.exits.max())

    @cached_property
    def settled(self) -> float:
        """A time after which nothing changes by as much as the smallest float."""
        return (800 + 5 * self.depth) / float(self.exits[self.exits > 0].min())

    def resolve(self, y: Floats) -> Floats:
        """Set the entries that take no time."""
        for stage in self.instant:
            y[stage.entries] = stage.inflow(y)
        return y

    def jump(self, y: Floats) -> Floats:
        """One step of the chain that jumps at the fastest rate, and stays with what is left."""
        after = y * self._staying
        entries, timed = self._timed
        after[entries] += timed.inflow(y)
        return self.resolve(after)

    def flows(self) -> "System":
        """One that observes what flows into the same probabilities, and then what flows out.

        Both are shares of the fastest rate.
        """

        def observe(y: Floats) -> Floats:
            inflow, (entries, timed) = np.zeros_like(y), self._timed
            inflow[entries] = timed.inflow(self.resolve(y.copy()))
            return np.append(self.observe(inflow), self.observe(y * leaving))

        leaving = self.exits[:, None] / self.fastest
        return replace(self, observe=observe)

    @cached_property
    def _timed(self) -> tuple[Indices, Stage]:
        """The timed stages as one, since a jump reads only old values, with rates as shares."""
        stages = [stage for stage in self.stages if stage.kind == TIMED]
        offsets = np.cumsum([0, *(len(stage.others) for stage in stages)])
        entries = [np.arange(stage.entries.start, stage.entries.stop) for stage in stages]
        return np.concatenate(entries), Stage(
            TIMED,
            slice(0),
            np.concatenate([stage.others for stage in stages]),
            np.concatenate([stage.weights for stage in stages]) / self.fastest,
            np.concatenate([stage.starts + n for stage, n in zip(stages, offsets, strict=False)]),
        )

    @cached_property
    def instant(self) -> list[Stage]:
        return [stage for stage in self.stages if stage.kind != TIMED]

    @cached_property
    def _staying(self) -> Floats:
        return ((self.fastest - self.exits) / self.fastest)[:, None]


def edge_weights(chain: Chain) -> Floats:
    return np.array([float(move.weight) for move in chain.moves])[chain.edge_moves]  # type: ignore[arg-type]


def exit_rates(chain: Chain) -> Floats:
    total = np.bincount(chain.sources, edge_weights(chain), len(chain.kinds))
    return np.where(chain.kinds == TIMED, total, 0.0)


def backward_stages(chain: Chain) -> list[Stage]:
    weights = edge_weights(chain)
    return [
        Stage(kind, nodes, chain.targets[edges], weights[edges], starts)
        for kind, nodes, edges, starts in chain.layers
    ]


def backward(chain: Chain) -> System:
    """For a chain with one output: its least and greatest probability of having failed, and the
    probability of working that goes with each. A column that is to be least is negated.
    """
    failed = np.array([*(output[0] for output in chain.outputs), False])[chain.labels]
    feared = failed | (chain.labels == UNKNOWN)
    first = np.stack([failed, feared, ~failed, ~feared], axis=1) * [-1.0, 1, 1, -1]
    stages, depth = backward_stages(chain), int(chain.heights[-1])
    system = System(stages, exit_rates(chain), first, lambda y: np.abs(y[-1]), depth)
    system.resolve(first)
    return system


def forward(chain: Chain) -> System:
    """For a chain without choices: the probability of each label, and then that of UNKNOWN."""
    size, weights = len(chain.kinds), edge_weights(chain)
    first = np.zeros((size, 1))
    first[-1] = 1
    for kind, nodes, edges, _ in reversed(chain.layers):
        if kind != TIMED and first[nodes].any():
            np.add.at(
                first[:, 0], chain.targets[edges], first[chain.sources[edges], 0] * weights[edges]
            )
            first[nodes] = 0
    count = len(chain.outputs) + 1
    labels = np.where(chain.kinds == TIMED, chain.labels % count, count)

    def observe(y: Floats) -> Floats:
        return np.bincount(labels, y[:, 0], count + 1)[:count].astype(float)

    stages = list(_reversed_stages(chain, weights))
    system = System(stages, exit_rates(chain), first, observe, int(chain.heights[-1]))
    system.resolve(first)  # from here on, a toss holds the flow through it
    return system


def _reversed_stages(chain: Chain, weights: Floats) -> Iterator[Stage]:
    size = len(chain.kinds)
    # The first node gets a term of weight 0, and parallel edges become one.
    pairs = np.append(chain.targets.astype(np.intp) * size + chain.sources, size * size - 1)
    pairs, which = np.unique(pairs, return_inverse=True)
    merged = np.bincount(which, np.append(weights, 0)).astype(float)
    targets, sources = np.divmod(pairs, size)
    offsets = np.searchsorted(targets, np.arange(size + 1))
    runs = [(layer.kind, layer.nodes) for layer in chain.layers]
    ends = slice(0, runs[0][1].start if runs else size)
    for kind, nodes in reversed([(TIMED, ends), *runs]):
        edges = slice(offsets[nodes.start], offsets[nodes.stop])
        yield Stage(kind, nodes, sources[edges], merged[edges], offsets[nodes] - edges.start)
