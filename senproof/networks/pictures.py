"""Drawings of wired networks and of the witnesses of a comparison."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import networkx as nx

from senproof.drawing.plot_style import default_style
from senproof.errors import InputError
from senproof.networks.comparison import Comparison
from senproof.networks.connectivity import Node
from senproof.networks.graphs import Port, Switch
from senproof.walks import reachable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Places = Mapping[Node, tuple[float, float]]

_WIRE, _EDGE, _FAILED, _CUT = "#b4bac2", "#39424e", "#c62828", "#1565c0"
_MOST_LABELLED_ROWS = 16


def _places(graph: nx.DiGraph) -> Places:
    """Each node's "pos" attribute, or else columns that follow the links."""
    given = dict(graph.nodes(data="pos"))
    if all(place is not None for place in given.values()):
        return given
    if not nx.is_directed_acyclic_graph(graph):
        return dict(nx.kamada_kawai_layout(graph.to_undirected(), weight=None))
    return {
        node: (column, (len(nodes) - 1) / 2 - row + 0.15 * (column % 2))
        for column, nodes in enumerate(nx.topological_generations(graph))
        for row, node in enumerate(nodes)
    }


def _rows(graph: nx.DiGraph) -> int:
    """The switches in a stage of a shuffle-exchange network; 0 for any other graph."""
    if not all(isinstance(node, Switch | Port) and "pos" in graph.nodes[node] for node in graph):
        return 0
    return len({node.row for node in graph if isinstance(node, Switch)})


def _figure(graph: nx.DiGraph, panels: int) -> tuple[Figure, list[Axes]]:
    from matplotlib.figure import Figure

    height = min(10.0, 2.4 + 0.35 * (_rows(graph) or 5))
    figure = Figure(figsize=(6.4 * panels, height), layout="constrained")
    return figure, list(figure.subplots(1, panels, squeeze=False)[0])


def _links(
    axes: Axes, graph: nx.DiGraph, places: Places, links: Iterable[Any], colour: str, width: float
) -> None:
    from matplotlib.collections import LineCollection

    if _rows(graph):
        lines = [(places[u], places[v]) for u, v in links]
        axes.add_collection(LineCollection(lines, colors=colour, linewidths=width, zorder=1))
    else:
        nx.draw_networkx_edges(
            graph, places, list(links), width, colour, ax=axes, node_size=620, arrowsize=14
        )


def _paint(
    axes: Axes, graph: nx.DiGraph, failed: Iterable[Node], cut_off: tuple[Node, Node] | None
) -> None:
    down = set(failed)
    if unknown := down.difference(graph):
        raise InputError(f"failed: {unknown.pop()!r} is not a node of the graph")
    places, rows = _places(graph), _rows(graph)
    labelled = rows <= _MOST_LABELLED_ROWS
    area = 400 if not rows else 230 if labelled else max(2, 10_000 / rows**1.5)
    _links(axes, graph, places, graph.edges(), _WIRE, 1 if labelled else 0.3)
    if cut_off is not None:
        between = set(reachable(graph.succ, cut_off[:1])) & set(reachable(graph.pred, cut_off[1:]))
        _links(axes, graph, places, graph.subgraph(between).edges(), _CUT, 2.2)
    ports = [node for node in graph if rows and isinstance(node, Port)]
    hidden = down.union(ports)
    for nodes, marker, size, face, edge in (
        (ports, "o", area / 16, _EDGE, _EDGE),
        ([node for node in graph if node not in hidden], "s", area, "white", _EDGE),
        ([node for node in graph if node in down], "s", max(area, 70), _FAILED, "black"),
    ):
        x, y = ([places[node][axis] for node in nodes] for axis in (0, 1))
        axes.scatter(x, y, size, face, marker=marker, edgecolors=edge, linewidths=0.7, zorder=3)
    for node in graph:
        if rows and isinstance(node, Port):
            if labelled or node in (cut_off or ()):
                shift = -11 if node.side == "input" else 11
                _label(axes, str(node.line), places[node], shift, _EDGE)
        elif labelled:
            text = str(node.row if rows and isinstance(node, Switch) else node)
            _label(axes, text, places[node], 0, "white" if node in down else "black")
    axes.set_frame_on(False)
    axes.margins(0.07, 0.05 if rows > 2 else 0.15)
    stages = sorted({node.stage for node in graph if rows and isinstance(node, Switch)})
    axes.set(xticks=stages, yticks=[], xlabel="stage" if rows else "")
    axes.tick_params(length=0)


def _label(axes: Axes, text: str, place: tuple[float, float], shift: int, colour: str) -> None:
    axes.annotate(
        text, place, (shift, 0), textcoords="offset points", color=colour,
        ha="center", va="center_baseline", fontsize=8, parse_math=False, zorder=4,
    )  # fmt: skip


@default_style()
def draw(graph: nx.DiGraph, failed: Iterable[Node] = ()) -> Figure:
    """A matplotlib figure of a directed graph, with the failed switches filled in red."""
    figure, (axes,) = _figure(graph, 1)
    _paint(axes, graph, failed, None)
    axes.set_title(str(graph.name), parse_math=False)
    return figure


@default_style()
def draw_comparison(comparison: Comparison, title: str = "") -> Figure:
    """A panel for each witness: its failed switches in red, and the paths they cut in blue."""
    graph, witnesses = comparison.connection.graph, comparison.witnesses
    figure, panels = _figure(graph, len(witnesses) or 1)
    figure.suptitle(f"{title or graph.name or 'Diagram'}: {comparison.relation}", parse_math=False)
    if not witnesses:
        _paint(panels[0], graph, (), None)
        panels[0].set_title("Diagram and network agree on every set of failures", fontsize=10)
    for axes, witness in zip(panels, witnesses, strict=False):
        _paint(axes, graph, witness.failed, witness.cut_off)
        caption = str(witness).replace(". Failed switches", ".\nFailed switches (red)", 1)
        axes.set_title(caption.replace("$", r"\$"), fontsize=10, wrap=True)
    return figure
