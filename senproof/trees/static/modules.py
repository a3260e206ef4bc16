"""An event as a sequence of solved modules, and the probability of each."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from senproof.gate_graphs.graph import GateGraph, atoms_of, graph_of
from senproof.gate_graphs.levels import FlatDiagram, of_plain
from senproof.gate_graphs.modules import split
from senproof.terms import Term
from senproof.trees.static.building import Built, build
from senproof.trees.static.managers import TooLarge

Floats = NDArray[np.float64]

_MOST_VALUES = 1 << 22  # nodes times instants, at once


@dataclass(frozen=True, eq=False)
class Module:
    """With n leaves, a variable k < n is a leaf, and n + j is the j-th module."""

    variables: list[int]  # one for each level, from the root down
    graph: GateGraph
    built: FlatDiagram | None  # None for a plain graph, and for one that is too large

    @property
    def too_large(self) -> bool:
        return self.built is None and not self.graph.plain

    @cached_property
    def diagram(self) -> FlatDiagram:
        return self.built or of_plain(self.graph)


def graphs_of(event: Term, leaves: int) -> Iterator[tuple[GateGraph, list[int]]]:
    """Each module's graph and variables. The leaves are `dft_event(X[k], t)`, for k < `leaves`."""
    atoms = atoms_of(event, lambda part: part.op == "dft_event")
    meaning: list[int] = [atom.args[0].args[0].data for atom in atoms]
    for n, (graph, variables) in enumerate(split(graph_of(event, atoms)), leaves):
        yield graph, [meaning[k] for k in variables]
        meaning.append(n)


def solved(
    graphs: Iterable[tuple[GateGraph, list[int]]],
    max_nodes: int | None,
    ranks: Sequence[int] = (),
    refusals: list[TooLarge] | None = None,
) -> tuple[Module, ...]:
    """Modules of one shape share a diagram. Raises TooLarge, or else adds it to `refusals`."""
    known: dict[GateGraph, Built | None] = {}
    modules, rank = [], list(ranks)
    for graph, variables in graphs:
        own = [rank[k] for k in variables] if ranks else []
        rank.append(min(own, default=0))
        if graph.plain:
            modules.append(Module(variables, graph, None))
            continue
        favourite = sorted(range(len(own)), key=own.__getitem__)
        try:
            built = known[graph] if graph in known else build(graph, max_nodes, favourite)
        except TooLarge as refusal:
            if refusals is None:
                raise
            built = None
            refusals.append(refusal.with_traceback(None))
        known[graph] = built
        if built:
            modules.append(Module([variables[n] for n in built.order], built.graph, built.diagram))
        else:
            modules.append(Module(variables, graph, None))
    return tuple(modules)


@np.errstate(under="ignore")
def all_tails(
    modules: Sequence[Module],
    failed: Floats,
    working: Floats,
    of_roots: Callable[[FlatDiagram, Floats], Floats] | None = None,
) -> Floats:
    """Indexed by leaf or module, then 0 for failed and 1 for working, then instant."""
    leaves, instants = failed.shape
    tails = np.empty((leaves + len(modules), 2, instants))
    tails[:leaves, 0], tails[:leaves, 1] = failed, working
    for n, module in enumerate(modules, leaves):
        given = tails[module.variables]
        if module.built is None:
            tails[n] = _paired(_plain_tails(module.graph, given))
        else:
            tails[n] = (of_roots or root_tails)(module.built, given)[0]
    return tails


@np.errstate(under="ignore")
def root_tails(diagram: FlatDiagram, given: Floats) -> Floats:
    """The tails of each root, from those of each variable."""
    tails = np.empty((len(diagram.roots), *given.shape[1:]))
    width = max(1, _MOST_VALUES // diagram.size)
    for start in range(0, given.shape[2], width):
        part = slice(start, start + width)
        tails[:, :, part] = _diagram_tails(diagram, given[:, :, part])
    return _paired(tails)


def _paired(tails: Floats) -> Floats:
    """The smaller tail has the digits. This keeps the larger from drifting off 1 − it."""
    others = tails[..., ::-1, :]
    return np.where(tails > others, 1 - others, tails)


def _plain_tails(graph: GateGraph, given: Floats) -> Floats:
    """An AND does not occur if some input is the first that does not; an OR is its mirror image."""
    op, inputs, _ = graph.gates[0]
    if negated := [~literal for literal in inputs if literal < 0]:
        given[negated] = given[negated, ::-1]
    side = int(op == "union")
    so_far = np.ones((len(given) + 1, given.shape[2]))
    np.cumprod(given[:, side], 0, out=so_far[1:])
    # Unlike a sum, a running sum adds in one order, however many instants there are.
    rest = np.cumsum(so_far[:-1] * given[:, 1 - side], 0)[-1] if inputs else 0 * so_far[0]
    return np.array([rest, so_far[-1]] if side else [so_far[-1], rest])


def _diagram_tails(diagram: FlatDiagram, given: Floats) -> Floats:
    def weighted(variable: int, high: Floats, low: Floats) -> Floats:
        high *= given[variable, 0]
        low *= given[variable, 1]
        high += low
        return high

    values = np.empty((diagram.size, 2, given.shape[2]))
    values[:2] = [[[0], [1]], [[1], [0]]]
    return diagram.fold(values, weighted).take(diagram.roots, 0)
