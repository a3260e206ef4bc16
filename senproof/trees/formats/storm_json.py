"""Read a fault tree in the JSON of Storm and its editor."""

import json
import re
from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any

from senproof.errors import InputError
from senproof.trees.formats import assembly
from senproof.trees.formats.decoding import UNKNOWN_FORMAT
from senproof.trees.formats.departures import from_storm
from senproof.trees.model import (
    DEPENDENCY_KINDS,
    PRIORITY_KINDS,
    RESTRICTION_KINDS,
    SPARE_KINDS,
    BasicEvent,
    Distribution,
    Element,
    Gate,
    Tree,
    place,
    quoted,
)
from senproof.trees.model.expressions import Quantity, parameters_of, reduced
from senproof.trees.model.limits import MAX_ELEMENTS, MAX_MARKUP_DEPTH, MAX_WARNINGS
from senproof.trees.model.quantities import NUMBER, literal
from senproof.trees.model.rounding import IN_FLOATS, admitted

_GATES = ("and", "or", "vot", "not", *SPARE_KINDS, *PRIORITY_KINDS, *DEPENDENCY_KINDS,
          *RESTRICTION_KINDS)  # fmt: skip
# Storm's distribution -> ours, and our attribute for each of its keys
_LAWS: dict[str, tuple[Distribution, dict[str, str]]] = {
    "exponential": ("exponential", {"rate": "lambda"}),
    "exp": ("exponential", {"rate": "lambda"}),
    "erlang": ("erlang", {"rate": "lambda", "phases": "phases"}),
    "probability": ("fixed", {"prob": "prob"}),
    "prob": ("fixed", {"prob": "prob"}),
    "weibull": ("weibull", {"rate": "rate", "shape": "shape"}),
    "lognormal": ("lognormal", {"mean": "mean", "stddev": "stddev"}),
    "const": ("fixed", {}),
}
_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"?'
# The keys that serve the editor's drawing or Storm's search, and have no effect on the numbers.
_OF_DATA = ("label", "parent", "relevant")
_OF_ROW = ("data", "group", "position", "classes", "selected", "selectable", "locked", "removed",
           "grabbable", "pannable")  # fmt: skip


def parse(text: str, source: str, top: str | None = None) -> Tree:
    """Raises InputError."""
    document = _load(text.lstrip("\ufeff").rstrip("\x1a"), source)
    if not isinstance(document, dict) or not isinstance(document.get("nodes"), list):
        raise InputError(f'{source}: this JSON has no list of "nodes", so {UNKNOWN_FORMAT}')
    if len(document["nodes"]) > MAX_ELEMENTS:
        raise InputError(f"{source}: the tree has more than the limit of {MAX_ELEMENTS} elements")
    declared = document.get("parameters") or []
    if not isinstance(declared, list | dict) or not all(isinstance(p, str) for p in declared):
        raise InputError(f'{source}: "parameters" must list names')
    parameters = dict.fromkeys(declared, 0)
    nodes = _nodes(document["nodes"], text, source, parameters)
    names = {key: node.name for key, node in nodes.items()}
    elements = {node.name: _element(node, names) for node in nodes.values()}
    chosen = top is not None
    if top is not None:
        top = assembly.asked_top(top if top in elements else names.get(top, top), elements, source)
    elif (top := names.get(str(document.get("toplevel")))) is None:
        raise InputError(f'{source}: "toplevel" is no id of a node; name the top event with --top')
    given = {node.name: node.data.get("label") for node in nodes.values()}
    labels = {name: text for name, text in given.items() if isinstance(text, str) and text != name}
    warnings = _ignored(document, nodes.values(), text, source)
    tree = Tree(source, top, elements, parameters, warnings, "json", chosen, labels=labels)
    return from_storm(assembly.checked(tree))


def _ignored(
    document: dict[str, Any], nodes: Iterable["_Node"], text: str, source: str
) -> tuple[str, ...]:
    remarks, declared = assembly.Remarks(), document.get("parameters")
    stray = {key: "key" for key in document if key not in ("toplevel", "nodes", "parameters")}
    if isinstance(declared, dict):
        stray |= {name: "value of the parameter" for name, given in declared.items() if given}
    for count, (key, what) in enumerate(stray.items()):
        found = count < MAX_WARNINGS and re.search(rf'"{re.escape(key[:200])}"\s*:', text)
        line = text.count("\n", 0, found.start()) + 1 if found else 0
        remarks.add(key, f"{place(source, line)}: the {what} {quoted(key)} is ignored")
    for node in nodes:
        for note in (*node.notes, *_stray(node.data, {*node.read, *_OF_DATA})):
            remarks.add(note, str(node.error(note)))
    return remarks.told()


def _stray(keys: Iterable[str], known: Container[str]) -> list[str]:
    unknown = (quoted(key) for key in keys if key not in known)
    return [f"has the key {key}, which has no meaning there and is ignored" for key in unknown]


def _load(text: str, source: str) -> Any:
    brackets = re.sub(r"[^\[\]{}]+", "", re.sub(_STRING, "", text, flags=re.S))
    if any(d > MAX_MARKUP_DEPTH for d in accumulate(1 if c in "[{" else -1 for c in brackets)):
        raise InputError(
            f"{source}: the JSON is nested deeper than the limit of {MAX_MARKUP_DEPTH}"
        )

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"{source}: an object has the key {quoted(key)} twice")
        return found

    try:  # numbers stay text, since Storm's editor writes them either way
        return json.loads(
            text, object_pairs_hook=unique, parse_float=str, parse_int=str, parse_constant=str
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"{place(source, error.lineno)}: the JSON is malformed: {error.msg}"
        ) from None


@dataclass(frozen=True)
class _Node:
    data: dict[str, Any]
    name: str
    source: str
    line: int
    parameters: dict[str, int]
    notes: list[str]  # warnings
    read: set[str] = field(default_factory=lambda: {"id", "children"})

    def get(self, key: str, default: object = None) -> Any:
        self.read.add(key)
        return self.data.get(key, default)

    def error(self, message: str) -> InputError:
        return InputError(
            f"{place(self.source, self.line)}: the node {quoted(self.name)} {message}"
        )

    def text(self, key: str, default: str | None = None) -> str:
        value = self.get(key, default)
        if not isinstance(value, str):
            raise self.error(f'needs a string or a number as its "{key}"')
        return value.strip()

    def flag(self, key: str, default: bool) -> bool:
        value = str(self.get(key, default)).lower()
        if value not in ("true", "false", "1", "0"):
            raise self.error(f'needs true or false as its "{key}"')
        return value in ("true", "1")

    def quantity(self, key: str, attribute: str) -> Quantity:
        text = self.text(key)
        try:
            if NUMBER.fullmatch(text):
                found: Quantity = literal(text)
            else:
                from senproof.trees.formats.galileo_grammar import arithmetic

                found = arithmetic(text)
            for name in parameters_of(found):
                if name not in self.parameters:
                    raise ValueError(f"{quoted(name)} is no number and no parameter")
            taken = found if any(parameters_of(found)) else admitted(attribute, found)
            if taken is not found:
                self.notes.append(IN_FLOATS)
            return taken
        except ValueError as error:
            raise self.error(f'has a bad "{key}": {error}') from None


def _nodes(rows: list[Any], text: str, source: str, parameters: dict[str, int]) -> dict[str, _Node]:
    """The nodes by id. Those that share a name get their id added to it."""
    gaps = [gap.count("\n") for gap in re.split(r'"data"\s*:', text)[:-1]]
    lines = list(accumulate(gaps, initial=1))[1:] if len(gaps) == len(rows) else [0] * len(rows)
    nodes: dict[str, _Node] = {}
    for count, (row, line) in enumerate(zip(rows, lines, strict=True), 1):
        data = row.get("data") if isinstance(row, dict) else None
        if not isinstance(data, dict) or not isinstance(key := data.get("id"), str):
            raise InputError(f'{place(source, line)}: node {count} has no "data" with an "id"')
        if row.get("group") == "edges" or data.get("type") == "compound":  # of the drawing only
            continue
        node = _Node(data, key, source, line, parameters, _stray(row, _OF_ROW))
        if key in nodes:
            raise node.error("has the id of another node")
        name = node.text("name", key).encode("utf-8", "replace").decode()
        nodes[key] = replace(node, name=name or key)
    uses = Counter(node.name for node in nodes.values())
    for key, node in nodes.items():
        if uses[name := node.name] > 1:
            while name in uses:
                name = f"{name}_{key}"
            nodes[key], uses[name] = replace(node, name=name), 1
    return nodes


def _element(node: _Node, names: dict[str, str]) -> Element:
    kind = node.text("type").lower()
    if kind == "be" or kind.startswith("be_"):
        return _basic_event(node, kind[3:] or "exponential")
    if kind not in _GATES:
        raise node.error(f"has the unknown type {quoted(kind)}{assembly.suggestion(kind, _GATES)}")
    children = node.data.get("children") or []
    if not isinstance(children, list) or not all(isinstance(key, str) for key in children):
        raise node.error('needs a list of ids as its "children"')
    for key in children:
        if key not in names:
            raise node.error(f"has the child {quoted(key)}, which is undefined")
    if len(children) < 1 + (kind in DEPENDENCY_KINDS) or (kind == "not" and len(children) > 1):
        raise node.error(f"is a {kind} gate, which cannot have {len(children)} children")
    gate = Gate(node.name, node.line, kind, tuple(names[key] for key in children))
    if kind == "vot":
        votes = node.text("voting")
        if not re.fullmatch("[0-9]{1,9}", votes) or not 1 <= int(votes) <= len(children):
            raise node.error(f'needs a "voting" from 1 to its {len(children)} children')
        return replace(gate, kind="vote", threshold=int(votes))
    if kind == "pdep":
        key = "prob" if "prob" in node.data and "probability" not in node.data else "probability"
        return replace(gate, probability=node.quantity(key, "prob"))
    return replace(gate, inclusive=node.flag("inclusive", True)) if kind in PRIORITY_KINDS else gate


def _basic_event(node: _Node, default: str) -> BasicEvent:
    law = node.text("distribution", default).lower()
    if law not in _LAWS:
        raise node.error(f"has the distribution {quoted(law)}, which is not supported")
    if node.data.get("children"):
        raise node.error("is a basic event, but has children")
    distribution, keys = _LAWS[law]
    given = {attribute: node.quantity(key, attribute) for key, attribute in keys.items()}
    if law == "const":
        given["prob"] = float(node.flag("failed", False))
    for key in ("dorm", "repair"):
        if node.get(key) not in (None, ""):
            given[key] = node.quantity(key, key)
    if reduced(given.get("repair", 1.0)) == 0:
        del given["repair"]
    return BasicEvent(node.name, node.line, distribution, given, node.flag("transient", False))
