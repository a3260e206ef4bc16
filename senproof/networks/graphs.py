"""SEN, SEN+ and SEN+2 as directed graphs, and the three measures as connections on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from senproof.errors import InputError
from senproof.networks import sizes as networks
from senproof.networks.connectivity import Connection

EXTRA_STAGES = {"sen": 0, "sen+": 1, "sen+2": 2}
LARGEST_GRAPH = 2**16


class Switch(NamedTuple):
    """A 2×2 switch. Stages count from 0 at the inputs, and rows from 0 at the top."""

    stage: int
    row: int

    def __str__(self) -> str:
        return f"stage {self.stage} row {self.row}"


class Port(NamedTuple):
    """One of the network's N inputs or N outputs. It never fails."""

    side: str
    line: int

    def __str__(self) -> str:
        return f"{self.side} {self.line}"


@dataclass(frozen=True)
class NetworkMeasure:
    """A measure of a shuffle-exchange network with `size` inputs."""

    network: str
    measure: str
    size: int

    def __post_init__(self) -> None:
        network, measure, size = self.network, self.measure, self.size
        if not isinstance(network, str) or network not in EXTRA_STAGES:
            raise InputError(f"the network must be sen, sen+ or sen+2, not {network!r}")
        if measure not in networks.MEASURES:
            raise InputError(f"the measure must be terminal, broadcast or network, not {measure!r}")
        vars(self).update(size=2 ** networks.stages(size))

    def __str__(self) -> str:
        return f"{self.network.upper()} {self.measure} reliability at N = {self.size}"

    @property
    def order(self) -> int:
        """n = log2 N."""
        return networks.stages(self.size)

    @property
    def stages(self) -> int:
        return self.order + EXTRA_STAGES[self.network]

    @property
    def single_points(self) -> int:
        """How many switches break the connection by failing alone."""
        rows = self.size // 2
        if rows == 1:
            return self.stages
        if self.network == "sen":
            return networks.diagram(self.network, self.measure, self.size).single_points
        return {"terminal": 2, "broadcast": 1 + rows, "network": 2 * rows}[self.measure]


def _row_fed_by(line: int, size: int) -> int:
    """The perfect shuffle rotates a line's bits to the left; row k takes lines 2k and 2k + 1."""
    return (2 * line % size + 2 * line // size) // 2


def _laid_out(problem: NetworkMeasure, graph: nx.DiGraph) -> nx.DiGraph:
    """Label a graph's nodes with the column and height at which they are drawn."""
    for node, data in graph.nodes(data=True):
        if isinstance(node, Switch):
            data["pos"] = (node.stage, -2 * node.row - 0.5)
        else:
            data["pos"] = (-1 if node.side == "input" else problem.stages, -node.line)
    graph.graph.update(name=f"{problem.size}×{problem.size} {problem.network.upper()}")
    return graph


def network_graph(network: str, size: int) -> nx.DiGraph:
    """The N×N "sen", "sen+" or "sen+2", with a perfect shuffle before each stage.

    Its nodes equal the tuples ("input", line), (stage, row) and ("output", line).
    """
    problem = NetworkMeasure(network, "network", size)
    size = problem.size
    if size > LARGEST_GRAPH:
        raise InputError(f"a graph is built for N up to {LARGEST_GRAPH}, not for N = {size}")
    feeders: list[Port | Switch] = [Port("input", line) for line in range(size)]
    graph = nx.DiGraph()
    graph.add_nodes_from(feeders)
    for stage in range(problem.stages):
        switches = [Switch(stage, row) for row in range(size // 2)]
        graph.add_nodes_from(switches)
        graph.add_edges_from(
            (feeder, switches[_row_fed_by(line, size)]) for line, feeder in enumerate(feeders)
        )
        feeders = [switches[line // 2] for line in range(size)]
    graph.add_edges_from((feeder, Port("output", line)) for line, feeder in enumerate(feeders))
    return _laid_out(problem, graph)


def connection(network: str, measure: str, size: int) -> Connection:
    """A measure as connectivity: input 0 to output 0, input 0 to all outputs, or all to all.

    The networks look the same from every input and output, so line 0 stands for any.
    """
    size = NetworkMeasure(network, measure, size).size
    graph = network_graph(network, size)
    sources = [Port("input", line) for line in range(size if measure == "network" else 1)]
    targets = [Port("output", line) for line in range(1 if measure == "terminal" else size)]
    return Connection(graph, sources, targets, [n for n in graph if isinstance(n, Switch)])


def _terminal_paths(problem: NetworkMeasure) -> Iterator[list[Port | Switch]]:
    """The paths from input 0 to output 0: either way out of each extra stage, then upwards."""
    for choices in range(2 ** EXTRA_STAGES[problem.network]):
        line = 0
        path: list[Port | Switch] = [Port("input", 0)]
        for stage in range(problem.stages):
            row = _row_fed_by(line, problem.size)
            path.append(Switch(stage, row))
            line = 2 * row + (choices >> stage & 1)
        yield [*path, Port("output", line)]


def redundant_part(problem: NetworkMeasure) -> Connection:
    """The connection of a SEN+ or SEN+2 in which the single points of failure never fail."""
    if problem.measure == "terminal":  # without the rest of the graph, N can be of any size
        graph = nx.DiGraph(link for path in _terminal_paths(problem) for link in pairwise(path))
        whole = Connection(graph, [Port("input", 0)], [Port("output", 0)])
    else:
        whole = connection(problem.network, problem.measure, problem.size)
    inner = range(1, problem.stages - 1) if problem.size > 2 else range(0)
    switches = [n for n in whole.graph if isinstance(n, Switch) and n.stage in inner]
    return Connection(whole.graph, whole.sources, whole.targets, switches)
