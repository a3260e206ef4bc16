"""A diagram from its sources on the left to its targets. What can fail is a block."""

from itertools import pairwise

import networkx as nx
import numpy as np

from senproof.drawing import layers
from senproof.drawing.shapes import BLUE, LINE, Shape, label, path, text_width
from senproof.errors import InputError
from senproof.trees.model import BasicEvent, Tree
from senproof.trees.model.network import Link, Network
from senproof.trees.output.pictures.boxes import law_lines, name_box, printable

MAX_PARTS = 1000
MAX_PIECES = 30_000  # of wires, one for each column that they cross
_GAP, _WIRE = 18, 20
_INK = 'fill="currentColor"'
_NOTHING = Shape(0, 0, 0, "")


def blocks(tree: Tree, network: Network) -> Shape:
    if len(network.vertices) + len(network.links) > MAX_PARTS:
        raise InputError(f"{tree.source}: a drawing has at most {MAX_PARTS:,} nodes and links")
    progress = _progress(network)
    layout = _Layout(tree, network, progress, upright=True)
    if not layout.is_clear():
        layout = _Layout(tree, network, progress, upright=False)
    return _Painter(layout).shape()


def _progress(network: Network) -> dict[str, tuple[float, ...]]:
    """How far each node is on the way. Without arrows to follow, it is the node's voltage."""
    names, (sources, targets) = list(network.vertices), network.terminals
    graph = nx.DiGraph()
    graph.add_nodes_from(names)
    graph.add_edges_from(link[:2] for link in network.links if link.start != link.end)
    if all(link.directed for link in network.links) and nx.is_directed_acyclic_graph(graph):
        return {name: (n,) for n, name in enumerate(nx.topological_sort(graph))}
    both = graph.to_undirected()
    wires = nx.to_numpy_array(both, names)
    held = np.array([name in sources or name in targets for name in names])
    system = np.where(held[:, None], np.eye(len(names)), np.diag(wires.sum(1) + 1e-12) - wires)
    volts = np.linalg.solve(system, [float(name in targets) for name in names])
    steps = nx.multi_source_dijkstra_path_length(both, set(sources))
    return {
        name: (round(volt, 6), steps.get(name, n))
        for n, (name, volt) in enumerate(zip(names, volts.tolist(), strict=True))
    }


class _Layout:
    """Nodes take the even columns, and a link has an item in each column that it crosses.

    With `upright`, a link between nodes that are equally far is drawn within their column.
    """

    def __init__(
        self, tree: Tree, network: Network, progress: dict[str, tuple[float, ...]], upright: bool
    ) -> None:
        self.tree, self.network = tree, network
        self.item = {name: n for n, name in enumerate(network.vertices)}
        links = [link for link in network.links if link.start != link.end]
        self.level = [k for k in links if upright and progress[k.start] == progress[k.end]]
        turn = {name: n for n, name in enumerate(sorted(progress, key=progress.__getitem__))}
        across = [
            (link, min(link[:2], key=turn.__getitem__), max(link[:2], key=turn.__getitem__))
            for link in links
            if link not in self.level
        ]
        self.column = [0] * len(self.item)
        for _, u, v in sorted(across, key=lambda entry: turn[entry[1]]):
            a, b = self.item[u], self.item[v]
            self.column[b] = max(self.column[b], self.column[a] + 2)
        self.shapes = [self.node(name) for name in network.vertices]
        self.around: list[list[int]] = [[] for _ in self.shapes]
        self.routes = [(link, self.route(link, u, v)) for link, u, v in across]
        columns: list[list[int]] = [[] for _ in range(max(self.column) + 1)]
        for item, n in enumerate(self.column):
            columns[n].append(item)
        self.columns = layers.ordered(columns, self.around)

    def block(self, event: str | None, title: str, notes: list[str]) -> Shape:
        element = self.tree.elements[event] if event else None
        if not isinstance(element, BasicEvent):
            return _NOTHING
        notes = [*[printable(element.name)] * (title != element.name), *notes, *law_lines(element)]
        return name_box(title, BLUE, notes)

    def node(self, name: str) -> Shape:
        """One that cannot fail is a dot, with its name above it and clear of upright wires."""
        vertex, ends = self.network.vertices[name], self.network.terminals
        roles = ["source"] * (name in ends.sources) + ["target"] * (name in ends.targets)
        if vertex.event:
            return self.block(vertex.event, vertex.label or vertex.event, roles)
        words = printable(vertex.label or name) + f" ({', '.join(roles)})" * bool(roles)
        aside = any(name in link[:2] for link in self.level) * (text_width(words) // 2 + 4)
        width = text_width(words) // 2 * 2 + 2 * aside + 8
        dot = f'<circle cx="{width // 2}" cy="{LINE + 4}" r="4" {_INK}/>'
        return Shape(width, 2 * LINE + 8, 0, dot + label(width // 2 + aside, 6, words))

    def route(self, link: Link, left: str, right: str) -> list[int]:
        """The items on the link's way, with its ends."""
        first, last = self.item[left], self.item[right]
        between = range(self.column[first] + 1, self.column[last])
        if len(self.shapes) + len(between) > MAX_PIECES:
            raise InputError(f"{self.tree.source}: the diagram has too many long links to draw")
        items = [first, *range(len(self.shapes), len(self.shapes) + len(between)), last]
        block, middle = self.block(link.event, link.event or "", []), len(between) // 4 * 2
        self.shapes += [block if n == middle else _NOTHING for n in range(len(between))]
        self.column += between
        self.around += [[] for _ in between]
        for a, b in pairwise(items):
            self.around[a].append(b)
            self.around[b].append(a)
        return items

    def is_clear(self) -> bool:
        """Whether each upright link has the way between its ends to itself."""
        free = {frozenset(pair) for items in self.columns for pair in pairwise(items)}
        wanted = [frozenset(self.item[end] for end in link[:2]) for link in self.level]
        return len(set(wanted)) == len(wanted) and free.issuperset(wanted)


class _Painter:
    """`x` and `y` are the centres of the items."""

    def __init__(self, layout: _Layout) -> None:
        self.layout, self.around = layout, layout.around
        self.shapes, self.column = list(layout.shapes), list(layout.column)
        self.dots = {layout.item[n] for n, v in layout.network.vertices.items() if not v.event}
        columns, pulls = [list(items) for items in layout.columns], self.pulls()
        self.upright = []
        for link in layout.level:
            a, b, k = layout.item[link.start], layout.item[link.end], len(self.shapes)
            items = columns[self.column[a]]
            items.insert(max(items.index(a), items.index(b)), k)
            self.upright.append((link, a, k, b))
            self.shapes.append(layout.block(link.event, link.event or "", []))
            self.column.append(self.column[a])
            pulls.append([a, b])
        self.y = y = layers.heights(columns, pulls, [shape.height + _GAP for shape in self.shapes])
        self.sides, left = [], 0
        for n, items in enumerate(columns):
            right = left + max((self.shapes[k].width for k in items), default=0)
            self.sides.append((left, right))
            wires = [(a, b) for a in layout.columns[n] for b in self.beside(a, n + 1)]
            slope = max((abs(y[a] - y[b]) for a, b in wires), default=0)
            left = right + _WIRE + min(slope // 3, 200)
        self.x = [sum(self.sides[n]) // 2 for n in self.column]

    def beside(self, item: int, column: int) -> list[int]:
        return [other for other in self.around[item] if self.column[other] == column]

    def pulls(self) -> list[list[int]]:
        """What each item tries to be level with. A link follows the end that has fewer others."""
        pulls = [list(others) for others in self.around]
        for _, (first, *inner, last) in self.layout.routes:
            left = len(self.beside(first, self.column[first] + 1))
            right = len(self.beside(last, self.column[last] - 1))
            if left != right:
                pulls[inner[0 if left > right else -1]].remove(first if left > right else last)
        return pulls

    def port(self, item: int, other: int) -> tuple[int, int]:
        """Wires meet only in a dot. At a block each has its own place, so none seems to pass it."""
        if item in self.dots:
            return self.x[item], self.y[item]
        shape, way = self.shapes[item], self.column[other] - self.column[item]
        wires = sorted(self.beside(item, self.column[other]), key=self.y.__getitem__)
        step = min(10, (shape.height - 6) / len(wires))
        shift = round(step * (wires.index(other) - (len(wires) - 1) / 2))
        return self.x[item] + way * (shape.width // 2), self.y[item] + shift

    def wire(self, link: Link, items: list[int]) -> str:
        pieces = []
        for a, b in pairwise(items):
            (x, y), (far, low) = self.port(a, b), self.port(b, a)
            start, end = self.sides[self.column[a]][1], self.sides[self.column[b]][0]
            middle = (start + end) // 2
            pieces.append(f"M{x} {y}H{start}C{middle} {y} {middle} {low} {end} {low}H{far}")
        k, way = (items[-2], 1) if items[-1] == self.layout.item[link.end] else (items[1], -1)
        tip = self.x[k] + way * (self.shapes[k].width // 2 + (9 if self.shapes[k].svg else 4))
        return path("".join(pieces)) + _arrow(tip, self.y[k], way, 0) * link.directed

    def upright_wire(self, link: Link, a: int, k: int, b: int) -> str:
        x, y, way = self.x[k], self.y, 1 if self.y[b] > self.y[a] else -1
        half = {n: 0 if n in self.dots else way * (self.shapes[n].height // 2) for n in (a, k, b)}
        wires = f"M{x} {y[a] + half[a]}V{y[k] - half[k]}M{x} {y[k] + half[k]}V{y[b] - half[b]}"
        return path(wires) + _arrow(x, y[k] + half[k] + 9 * way, 0, way) * link.directed

    def shape(self) -> Shape:
        placed = list(zip(self.shapes, self.x, self.y, strict=True))
        svg = [s.at(x - s.width // 2, y - s.height // 2) for s, x, y in placed if s.svg]
        svg += [self.wire(*route) for route in self.layout.routes]
        svg += [self.upright_wire(*route) for route in self.upright]
        height = max(y + shape.height // 2 for shape, _, y in placed) + _GAP // 2
        return Shape(self.sides[-1][1], height, 0, "".join(svg))


def _arrow(x: int, y: int, across: int, down: int) -> str:
    """An arrowhead with its tip at a point."""
    corner = f"{3 * down - 8 * across} {3 * across - 8 * down}"
    return path(f"M{x} {y}l{corner}l{-6 * down} {-6 * across}Z", _INK)
