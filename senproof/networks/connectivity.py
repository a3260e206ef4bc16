"""What it means for a directed graph to work: every source reaches every target."""

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any, TypeVar

import networkx as nx

from senproof.errors import InputError
from senproof.walks import reachable

Node = Hashable
Truth = TypeVar("Truth", bound=Any)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Connection:
    """A directed graph that works while every source has a path to every target.

    A path needs all of its switches, its ends included; links and other nodes never fail.
    By default the switches are all nodes but the sources and the targets. The graph is copied.
    """

    graph: nx.DiGraph
    sources: tuple[Node, ...]
    targets: tuple[Node, ...]
    switches: tuple[Node, ...]

    def __init__(
        self,
        graph: nx.DiGraph,
        sources: Iterable[Node],
        targets: Iterable[Node],
        switches: Iterable[Node] | None = None,
    ) -> None:
        if not isinstance(graph, nx.DiGraph):
            raise InputError(
                f"graph must be a directed networkx graph, not {type(graph).__name__}; "
                "for links that carry both ways, pass graph.to_directed()"
            )
        sources, targets = _nodes(graph, sources, "sources"), _nodes(graph, targets, "targets")
        if not sources or not targets:
            raise InputError("a connection needs at least one source and one target")
        if switches is None:
            ends = {*sources, *targets}
            switches = [node for node in graph if node not in ends]
        vars(self).update(
            graph=nx.freeze(nx.DiGraph(graph)),
            sources=sources,
            targets=targets,
            switches=_nodes(graph, switches, "switches"),
        )

    def __repr__(self) -> str:
        return (
            f"Connection(sources: {len(self.sources)}, targets: {len(self.targets)}, "
            f"switches: {len(self.switches)})"
        )

    def works(self, failed: Iterable[Node] = ()) -> bool:
        """Whether every source reaches every target when just these switches have failed."""
        return next(self.cut_off(failed), None) is None

    def cut_off(self, failed: Iterable[Node] = ()) -> Iterator[tuple[Node, Node]]:
        """The pairs of source and target that these failed switches leave without a path."""
        down = _nodes(self.graph, failed, "failed")
        if perfect := set(down).difference(self.switches):
            raise InputError(f"failed: {perfect.pop()!r} is not a switch, so it cannot fail")
        rest = nx.DiGraph(self.graph.edges)
        rest.add_nodes_from(self.graph)
        rest.remove_nodes_from(down)
        for source in self.sources:
            reached = nx.descendants(rest, source) | {source} if source in rest else set()
            yield from ((source, target) for target in self.targets if target not in reached)

    @cached_property
    def _components(self) -> list[list[Node]]:
        """The strongly connected components between sources and targets, upstream first."""
        fed = reachable(self.graph.succ, self.sources)
        between = set(reachable(self.graph.pred, self.targets)).intersection(fed)
        position = {node: n for n, node in enumerate(self.graph)}
        nodes = sorted(between, key=position.__getitem__)
        paths = nx.DiGraph()
        paths.add_nodes_from(nodes)
        paths.add_edges_from((u, v) for u in nodes for v in self.graph[u] if v in between)
        dag = nx.condensation(paths)
        return [
            sorted(dag.nodes[component]["members"], key=position.__getitem__)
            for component in nx.topological_sort(dag)
        ]

    @cached_property
    def _rank(self) -> dict[Node, int]:
        return {node: n for n, component in enumerate(self._components) for node in component}


def _nodes(graph: nx.DiGraph, nodes: Iterable[Node], name: str) -> tuple[Node, ...]:
    if isinstance(nodes, str) or not isinstance(nodes, Iterable):
        raise InputError(f"{name} must be a list of nodes: write [{nodes!r}] for one node")
    listed = list(nodes)
    for node in listed:
        if node not in graph:
            raise InputError(f"{name}: {node!r} is not a node of the graph")
    return tuple(dict.fromkeys(listed))


def relevant(connection: Connection) -> list[Node]:
    """The switches that lie between a source and a target, upstream first."""
    switches = set(connection.switches)
    return [node for node in connection._rank if node in switches]


def downstream(connection: Connection) -> Iterator[tuple[Node, list[list[Node]]]]:
    """Each source with the components that it can feed on the way to a target, upstream first.

    Of sources that never fail, are no targets and feed the same nodes, one stands for all.
    """
    rank = connection._rank
    ahead = {node: [v for v in connection.graph[node] if v in rank] for node in rank}
    special = {*connection.switches, *connection.targets}
    alike = {
        (source,) if source in special else frozenset(connection.graph[source]): source
        for source in connection.sources
    }
    for source in alike.values():
        fed = reachable(ahead, [source]) if source in rank else []
        yield source, [connection._components[n] for n in sorted({rank[node] for node in fed})]


def holds(
    connection: Connection,
    up: Mapping[Node, Truth],
    true: Truth,
    false: Truth,
    both: Callable[[Truth, Truth], Truth] = operator.and_,
) -> Truth:
    """Whether the connection works, in any Boolean algebra with `&`, `|` and `==`.

    `up` says of each relevant switch whether it works: as a decision diagram, say, or as an
    integer with one bit for each of many trials.
    """
    behind = {node: list(connection.graph.pred[node]) for node in connection._rank}
    verdicts: list[Truth] = []
    for source, components in downstream(connection):
        signal: dict[Node, Truth] = {}
        for component in components:
            changed = True
            while changed:  # the least fixed point; a node on no cycle needs one pass
                changed = False
                for node in component:
                    feeds = [signal[u] for u in behind[node] if u in signal]
                    value = true if node == source else reduce(operator.or_, feeds or [false])
                    value = both(value, up[node]) if node in up else value
                    changed |= len(component) > 1 and value != signal.get(node, false)
                    signal[node] = value
        verdicts.append(_all([signal.get(node, false) for node in connection.targets], both))
    return _all(verdicts, both)


def _all(values: Sequence[Truth], both: Callable[[Truth, Truth], Truth]) -> Truth:
    """A balanced conjunction, which keeps intermediate decision diagrams small."""
    half = len(values) // 2
    return both(_all(values[:half], both), _all(values[half:], both)) if half else values[0]
