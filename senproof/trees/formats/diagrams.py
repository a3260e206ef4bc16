"""A networkx graph as a tree: its events, its sources and targets (docs/spec/diagrams.md)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple
from unicodedata import normalize

from senproof.errors import InputError
from senproof.trees.formats.assembly import Remarks, UnknownTerminal, listed, suggestion
from senproof.trees.formats.elimination import Elimination, Namer
from senproof.trees.formats.galileo_grammar import arithmetic
from senproof.trees.formats.galileo_laws import LAW_WORDS, LawReader
from senproof.trees.formats.galileo_rows import Attribute, Word
from senproof.trees.model import BasicEvent, Element, Gate, Tree, place, quoted
from senproof.trees.model.expressions import Quantity, reduced
from senproof.trees.model.limits import MAX_ELEMENTS
from senproof.trees.model.network import Link, Network, Terminals, Vertex
from senproof.trees.model.quantities import NUMBER, literal

MEANINGFUL = (*LAW_WORDS, "name", "role", "directed")
_READ = {"node": ("name", "role"), "link": ("name", "directed")}  # beside a law
DISPLAY = (
    *("label", "edge label", "description", "url", "id", "edge id"),
    *("x", "y", "z", "pos", "size", "color", "r", "g", "b"),
)


@dataclass(frozen=True)
class Origin:
    """`lines` has that of each node by its id, and of each link by its key."""

    source: str
    lines: Mapping[Any, int] = field(default_factory=dict)
    remarks: Remarks = field(default_factory=Remarks)


class _Part(NamedTuple):
    """A node or a link. `stem` names its event if it has no `name`."""

    kind: str
    stem: str
    line: int
    given: dict[str, str]


def truth(word: str) -> bool:
    """Raises ValueError."""
    if word.lower() not in ("true", "false", "1", "0"):
        raise ValueError(f"has directed={quoted(word)}, which is neither true nor false")
    return word.lower() in ("true", "1")


def tree_of(graph: Any, origin: Origin, sources: Any = (), targets: Any = ()) -> Tree:
    """`sources` and `targets` replace the nodes of that role. Raises InputError."""
    if len(graph) + graph.number_of_edges() > MAX_ELEMENTS:
        limit = f"more than the limit of {MAX_ELEMENTS} nodes and links"
        raise InputError(f"{origin.source}: the diagram has {limit}")
    reader = _Reader(graph, origin)
    network = reader.network(Terminals(_names(graph, sources), _names(graph, targets)))
    elimination = Elimination(network, origin.source)
    gates = elimination.gates(_top_name(network), reader.events)
    reader.note_idle(gates, elimination.cut_off)
    elements: dict[str, Element] = {**{gate.name: gate for gate in gates}, **reader.events}
    parameters, warnings = dict.fromkeys(reader.parameters, 0), reader.remarks.told()
    tree = Tree(origin.source, gates[0].name, elements, parameters, warnings, "graphml")
    return replace(tree, network=network, labels=reader.labels)


def _text(value: object) -> str:
    return "" if value is None else normalize("NFC", str(value)).strip()


def _names(graph: Any, nodes: Any) -> tuple[str, ...]:
    one = nodes in graph or isinstance(nodes, str) or not isinstance(nodes, Iterable)
    return () if nodes is None else tuple(dict.fromkeys(map(_text, [nodes] if one else nodes)))


def _top_name(network: Network) -> str:
    def side(nodes: tuple[str, ...], word: str) -> str:
        names = [network.vertices[node].label or node for node in nodes]
        return ", ".join(names) if len(names) < 4 else f"{len(names)} {word}"

    return " to ".join(map(side, network.terminals, Terminals._fields))


def _is_zero(text: str) -> bool:
    return bool(NUMBER.fullmatch(text)) and not text.lower().partition("e")[0].strip("+-0.")


class _Reader(LawReader):
    def __init__(self, graph: Any, origin: Origin) -> None:
        super().__init__(origin.source)
        self.graph, self.lines, self.remarks = graph, origin.lines, origin.remarks
        self.events: dict[str, BasicEvent] = {}
        self.labels: dict[str, str] = {}
        self.parameters: list[str] = []
        for key, value in graph.graph.items():
            if (word := _text(key).lower()) == "param":
                self.parameters += _text(value).replace(",", " ").split()
            elif word not in ("name", "node_default", "edge_default", *DISPLAY) and _text(value):
                self.warn(("graph", word), 0, f"the graph's attribute {quoted(word)} is ignored")
        self.nodes: dict[str, _Part] = {}
        for node, data in graph.nodes(data=True):
            if (name := _text(node)) in self.nodes or not name:
                raise self.refusal(0, f"each node needs a name of its own, unlike {quoted(name)}")
            self.nodes[name] = self.part("node", name, self.lines.get(node, 0), data)
        self.links = [self.link(*edge) for edge in self.edges()]

    def warn(self, kind: object, line: int, message: str) -> None:
        self.remarks.add(kind, str(self.refusal(line, message)))

    def refusal(self, line: int, message: str) -> InputError:
        return InputError(f"{place(self.source, line)}: {message}")

    def edges(self) -> list[tuple[str, str, int, Mapping[Any, Any]]]:
        """With their lines, and a file's in its order."""
        if not self.lines:
            return [(_text(u), _text(v), 0, data) for u, v, data in self.graph.edges(data=True)]
        edges = sorted(self.graph.edges(keys=True, data=True), key=lambda edge: edge[2])
        return [(u, v, self.lines[key], data) for u, v, key, data in edges]

    def part(self, kind: str, stem: str, line: int, data: Mapping[Any, Any]) -> _Part:
        given: dict[str, str] = {}
        for key, value in data.items():
            if given.setdefault(_text(key).lower(), _text(value)) != _text(value):
                raise self.refusal(line, f"the {kind} {quoted(stem)} has {quoted(str(key))} twice")
        defaults = self.graph.graph.get("node_default" if kind == "node" else "edge_default", {})
        for key, value in sorted((_text(k).lower(), _text(v)) for k, v in defaults.items())[::-1]:
            # An editor gives every number the default 0. Only a mean has a use for that.
            if key not in LAW_WORDS or not _is_zero(value) or (key == "mean" and "stddev" in given):
                given.setdefault(key, value)
        given = {key: value for key, value in given.items() if value}
        known = (*LAW_WORDS, *_READ[kind])
        for key, value in given.items():
            if key not in (*known, *DISPLAY) and (key != "weight" or value not in ("1", "1.0")):
                what = f"the attribute {quoted(key)} of the {kind} {quoted(stem)} is ignored"
                self.warn((kind, key), line, what + suggestion(key, known))
        return _Part(kind, stem, line, given)

    def link(self, u: str, v: str, line: int, data: Mapping[Any, Any]) -> tuple[Link, _Part]:
        part = self.part("link", f"{u}-{v}", line, data)
        try:
            directed = truth(part.given.get("directed", str(self.graph.is_directed())))
        except ValueError as error:
            raise self.refusal(line, f"the link {quoted(part.stem)} {error}") from None
        stem = f"{u}->{v}" if directed else "-".join(sorted([u, v]))
        return Link(u, v, directed, None), part._replace(stem=stem)

    def network(self, chosen: Terminals) -> Network:
        parts = [*self.nodes.values(), *(part for _, part in self.links)]
        namer = Namer({*self.nodes, *(part.given.get("name", "") for part in parts)})
        names = [self.define(part, namer) for part in parts]
        for symbol, use in self.symbols:
            if symbol not in self.parameters:
                cause = "which is no number, and is not listed in the graph's attribute param"
                raise self.error(use, f"{use.key}= uses {quoted(symbol)}, {cause}")
        for name, part in zip(names, parts, strict=True):
            if name and (label := _label(part) or part.given.get("description", name)) != name:
                self.labels.setdefault(name, label)
        events = iter([name if name in self.events else None for name in names])
        vertices = {name: Vertex(next(events), _label(part)) for name, part in self.nodes.items()}
        links = tuple(link._replace(event=next(events)) for link, _ in self.links)
        roles = self.roles()
        ends = map(self.terminals, ("source", "target"), chosen, roles)
        return Network(vertices, links, Terminals(*ends), chosen)

    def define(self, part: _Part, namer: Namer) -> str | None:
        """The name of the part's event, which another part may define."""
        law = {key: text for key, text in part.given.items() if key in LAW_WORDS}
        if not law:
            return part.given.get("name")
        name = part.given.get("name") or part.stem
        if "name" not in part.given:
            name = namer.fresh(name) if part.kind == "link" else name
            if (label := _label(part)) and label != name:
                named = f"the event of the {part.kind} with the label {quoted(label)} is named"
                remedy = "give it the attribute name to change that"
                self.warn("label", part.line, f"{named} {quoted(name)}; {remedy}")
        if _is_zero(law.get("lambda", "")) and law.keys() & {"prob", "rate", "mean"}:
            del law["lambda"]  # it only overrides a default
        given = [Attribute(key, part.line, self.value(part, key)) for key in sorted(law)]
        event = self.basic_event(Word(name, part.line, False), given)
        if event.distribution == "none":
            raise self.error(event, f"{quoted(name)} has {next(iter(law))}=, but no law")
        first = self.events.setdefault(name, event)
        if _law(first) != _law(event):
            other = f" on line {first.line}" * bool(first.line)
            raise self.error(event, f"{quoted(name)} is one event, but has another law{other}")
        return name

    def value(self, part: _Part, key: str) -> Quantity:
        text = part.given[key]
        try:
            return literal(text) if NUMBER.fullmatch(text) else arithmetic(text)
        except ValueError as error:
            what = f"{key}= of the {part.kind} {quoted(part.given.get('name', part.stem))}"
            raise self.refusal(part.line, f"{what}: {error}") from None

    def roles(self) -> Terminals:
        found: dict[str, list[str]] = {"source": [], "target": []}
        for name, part in self.nodes.items():
            if (role := part.given.get("role", "").lower()) in found:
                found[role].append(name)
            elif role:
                what = f"the role {quoted(role)} of {quoted(name)} is ignored"
                self.warn(("role", role), part.line, f"{what}: it is neither source nor target")
        return Terminals(*map(tuple, found.values()))

    def terminals(self, role: str, asked: tuple[str, ...], own: tuple[str, ...]) -> tuple[str, ...]:
        if not asked and not own:
            seen = sorted({part.given.get("role", "") for part in self.nodes.values()} - {""})
            raise self.refusal(
                0,
                f"the diagram has no {role}: give a node the role {role}, or name it with --{role}"
                + f". Its roles are {listed(seen)}" * bool(seen),
            )
        return tuple(dict.fromkeys(self.node(role, word) for word in asked)) or own

    def node(self, role: str, word: str) -> str:
        """The node with this id, or else the only one with this name or label."""
        if word in self.nodes:
            return word
        found = [n for n, p in self.nodes.items() if word in (p.given.get("name"), _label(p))]
        if len(found) == 1 and word:
            return found[0]
        where = f"{self.source}: --{role}"
        if found and word:
            raise UnknownTerminal(f"{where}: {quoted(word)} could be any of {listed(found)}")
        hint = suggestion(word, [name for name in self.nodes if name.isprintable()][:2000])
        raise UnknownTerminal(f"{where}: no node is named {quoted(word)}{hint}")

    def note_idle(self, gates: list[Gate], cut_off: list[tuple[str, str]]) -> None:
        for source, target in cut_off:
            what = f"no path leads from {quoted(source)} to {quoted(target)}"
            self.warn("cut off", 0, f"{what}, so the diagram never works")
        if not self.events:
            self.warn("no law", 0, "no node or link has a law, such as lambda or prob")
        used = {name for gate in gates for name in gate.inputs}
        for event in self.events.values():
            if event.name not in used and not cut_off:
                self.warn("idle", event.line, f"the failure of {quoted(event.name)} never matters")


def _law(event: BasicEvent) -> BasicEvent:
    return replace(event, line=0, attributes={k: reduced(q) for k, q in event.attributes.items()})


def _label(part: _Part) -> str:
    return part.given.get("label") or part.given.get("edge label") or ""
