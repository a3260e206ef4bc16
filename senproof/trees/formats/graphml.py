"""Read GraphML with networkx (docs/spec/diagrams.md).

networkx has no limits and no line numbers. It passes over closed groups, merges edges of one id,
and fails on mixed graphs and on keys that share an id, all of which editors write. So it is given
a plain copy of the file, made here with checks: one flat graph whose values are all text.
"""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, tostring

import networkx as nx

from senproof.trees.formats.assembly import Remarks
from senproof.trees.formats.diagrams import DISPLAY, MEANINGFUL, Origin, truth
from senproof.trees.formats.xml_nodes import Node, parse_xml
from senproof.trees.model import quoted

_NAMESPACE = "http://graphml.graphdrawing.org/xmlns"
# element -> its children, and its attributes
_GRAMMAR = {
    "graphml": ("desc key graph data", "id"),
    "key": ("desc default", "id for attr.name attr.type attr.uri yfiles.type"),
    "graph": ("desc key node edge data", "id edgedefault"),
    "node": ("desc data port graph", "id label yfiles.foldertype"),
    "edge": ("desc data", "id label source target directed sourceport targetport"),
    "port": ("desc data port", "name"),
}
_UNSUPPORTED = {
    "hyperedge": "is not supported: draw a node, and link it to each of the ends",
    "locator": "points to another file, and nothing is fetched: put the graph here",
}
_ENDS = ("source", "target")
_RESERVED = ("self", "node_for_adding", "node_default", "edge_default")
_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")


class _Key(NamedTuple):
    name: str  # empty for an editor's styles and geometry
    default: str


def parse(text: str, source: str) -> tuple[nx.MultiDiGraph, Origin]:
    """An undirected link has the attribute `directed` false. Raises InputError."""
    copy = _Copy(parse_xml(text, source, whole=True))
    plain = tostring(copy.document(), "unicode")
    return nx.parse_graphml(plain, force_multigraph=True), Origin(source, copy.lines, copy.remarks)


class _Copy:
    def __init__(self, root: Node) -> None:
        self.remarks = Remarks()
        self.lines: dict[str | int, int] = {}  # of each node by its id, and each edge by its number
        self.keys: dict[tuple[str, str], _Key] = {}  # by `for` and `id`
        self.nodes: dict[str, dict[str, str]] = {}
        self.groups: set[str] = set()
        self.edges: list[tuple[Node, bool]] = []  # with the direction that its graph gives it
        self.check(root)
        graphs = _children(root, "graph")
        if len(graphs) != 1:
            raise root.error(f"holds {len(graphs)} graphs, and a diagram is one")
        for key in _children(root, "key") + _children(graphs[0], "key"):
            self.declare(key)
        self.defaults = {kind: self.defaults_of(kind) for kind in ("graph", "node", "edge")}
        self.leave_out(root)
        self.about = self.defaults["graph"] | self.data(graphs[0])
        self.collect(graphs[0], None)

    def check(self, element: Node) -> None:
        children, attributes = _GRAMMAR[element.tag]
        if element.text:
            raise element.error(f"holds the stray text {quoted(element.text)}")
        for key in element.attributes:
            if key not in attributes.split() and not key.startswith("parse."):
                self.warn(key, element, f"has the XML attribute {quoted(key)}, which is ignored")
        for child in element.children:
            if child.tag not in children.split():
                raise child.error(_UNSUPPORTED.get(child.tag, f"cannot stand in <{element.tag}>"))
            if child.tag in _GRAMMAR:
                self.check(child)

    def warn(self, kind: str, element: Node, message: str) -> None:
        self.remarks.add((element.tag, kind), str(element.error(message)))

    def declare(self, key: Node) -> None:
        given, identity = key.attributes, (key.attributes.get("for", "all"), key.get("id"))
        if identity[0] not in ("all", "hyperedge", "endpoint", *_GRAMMAR):
            raise key.error(f"has for={quoted(identity[0])}, which is no element of GraphML")
        if identity in self.keys:
            raise key.error(f"repeats the id {quoted(key.get('id'))}")
        name = given.get("attr.name") or key.get("id")
        styles = "yfiles.type" in given or "yworks.com" in given.get("attr.uri", "")
        name = "" if styles and name != "UserTags" else name
        defaults = _children(key, "default")
        if len(defaults) > 1:
            raise key.error("has two defaults")
        self.keys[identity] = _Key(name, _value(defaults[0], name) if defaults and name else "")

    def defaults_of(self, kind: str) -> dict[str, str]:
        found: dict[str, str] = {}
        for (owner, _), (name, default) in self.keys.items():
            if default and (owner == kind or (owner == "all" and kind != "graph")):
                found[name] = default
        return found

    def data(self, element: Node) -> dict[str, str]:
        found: dict[str, str] = {}
        label = element.attributes.get("label", "")
        for entry in _children(element, "data"):
            identity = entry.get("key")
            key = self.keys.get((element.tag, identity)) or self.keys.get(("all", identity))
            if key is None:
                raise entry.error(
                    f"has the key {quoted(identity)}, which no <key> declares for <{element.tag}>"
                )
            if not key.name:
                label = label or _label(entry)
            elif found.setdefault(key.name, value := _value(entry, key.name)) != value:
                raise entry.error(f"gives {quoted(key.name)} a second value")
        labelled = any(name.lower() == "label" for name in found)
        return found | {"label": label} if label and not labelled else found

    def leave_out(self, element: Node) -> None:
        """The element is no part of the diagram, so it must have nothing that a part has."""
        for name, value in self.data(element).items():
            if name.lower() in (*DISPLAY, "name") or value in ("", "0.0"):
                continue
            if name.lower() in MEANINGFUL:
                what = "is a group, and " * (element.tag == "node")
                raise element.error(f"{what}cannot have {quoted(name)}: give it to a node or link")
            self.warn(name, element, f"has the attribute {quoted(name)}, which is ignored")

    def collect(self, graph: Node, inherited: bool | None) -> None:
        word = graph.attributes.get("edgedefault")
        if word not in ("directed", "undirected") and (word or inherited is None):
            raise graph.error('needs edgedefault="directed" or edgedefault="undirected"')
        directed = word == "directed" if word else bool(inherited)
        self.edges += [(edge, directed) for edge in _children(graph, "edge")]
        for node in _children(graph, "node"):
            name, inner = node.get("id"), _children(node, "graph")
            if name in self.lines:
                raise node.error(f"repeats the id {quoted(name)} of line {self.lines[name]}")
            self.lines[name] = node.line
            for port in (part for part in _below(node, "port") if part.tag == "port"):
                self.leave_out(port)
            if inner:
                self.groups.add(name)
                self.leave_out(node)
            else:
                self.nodes[name] = self.data(node)
            for part in inner:
                self.leave_out(part)
                self.collect(part, directed)

    def link(self, edge: Node, directed: bool) -> tuple[list[str], dict[str, str]]:
        ends, data = [edge.get("source"), edge.get("target")], self.data(edge)
        for end in ends:
            if end not in self.nodes:
                what = "is a group: link a node inside it" if end in self.groups else "is no node"
                raise edge.error(f"ends at {quoted(end)}, which {what}")
        if any(k.lower() == "directed" and v for k, v in (self.defaults["edge"] | data).items()):
            return ends, data
        if "directed" in edge.attributes:
            try:
                directed = truth(edge.attributes["directed"])
            except ValueError as error:
                raise edge.error(str(error)) from None
        elif arrows := [part for part in _below(edge) if part.tag == "Arrows"]:
            # yEd calls every graph directed. What its user sees is the arrowheads.
            back, forth = (arrows[0].attributes.get(k, "none") != "none" for k in _ENDS)
            if directed and back == forth:
                directed = False
                self.warn("both", edge, "has no arrowhead or two, and is read as a two-way link")
            elif directed and back:
                ends.reverse()
                self.warn("back", edge, "has its arrowhead at the source, and is read as drawn")
            elif back != forth and not directed:
                self.warn("head", edge, "has an arrowhead, but the graph is undirected")
        return ends, data | {"directed": str(directed)}

    def document(self) -> Element:
        root, graph = Element("graphml", xmlns=_NAMESPACE), Element("graph", edgedefault="directed")
        declared: dict[tuple[str, str], Element] = {}

        def key(kind: str, name: str) -> Element:
            if (kind, name) not in declared:
                about = {"for": kind, "attr.name": name, "attr.type": "string"}
                declared[kind, name] = SubElement(root, "key", about, id=str(len(declared)))
            return declared[kind, name]

        def fill(element: Element, data: dict[str, str]) -> None:
            for name, value in data.items():
                # networkx would take these for its own arguments
                name = f"{name} " if name in _RESERVED else name
                SubElement(element, "data", key=key(element.tag, name).attrib["id"]).text = value

        for kind in ("node", "edge"):
            for name, value in self.defaults[kind].items():
                SubElement(key(kind, name), "default").text = value
        fill(graph, self.about)
        for name, data in self.nodes.items():
            fill(SubElement(graph, "node", id=name), data)
        for number, (edge, directed) in enumerate(self.edges):
            (start, end), data = self.link(edge, directed)
            self.lines[number] = edge.line
            fill(SubElement(graph, "edge", id=str(number), source=start, target=end), data)
        root.append(graph)
        return root


def _children(element: Node, tag: str) -> list[Node]:
    return [child for child in element.children if child.tag == tag]


def _below(element: Node, through: str = "") -> Iterator[Node]:
    for child in element.children:
        if through in ("", child.tag):
            yield child
            yield from _below(child, through)


def _value(entry: Node, name: str) -> str:
    if entry.children and name.lower() in MEANINGFUL:
        raise entry.error(f"holds <{entry.children[0].tag[:80]}>, but {quoted(name)} is plain text")
    return "(markup)" if entry.children else entry.text


def _label(entry: Node) -> str:
    """The first text that yEd shows."""
    texts = (e.text if e.tag in _LABELS else e.attributes.get("Text", "") for e in _below(entry))
    return " ".join(next(filter(None, texts), "").split())
