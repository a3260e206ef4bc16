"""Read the fault trees of Open-PSA files. What would change the answer is read, or refused."""

from collections.abc import Sequence
from dataclasses import replace

from senproof.errors import InputError
from senproof.trees.formats import assembly, psa_groups
from senproof.trees.formats.decoding import UNKNOWN_FORMAT
from senproof.trees.formats.psa_names import UNDEFINED, Definition, Names, Scope
from senproof.trees.formats.psa_values import Values
from senproof.trees.formats.xml_nodes import ROOTS, Node, parse_xml
from senproof.trees.model import BasicEvent, Element, Gate, Tree, quoted
from senproof.trees.model.arithmetic import MANY
from senproof.trees.model.limits import MAX_ELEMENTS

_EVENTS = ("gate", "basic-event", "house-event")
_EVENT_TREES = ("event-tree", "initiating-event", "initiating-event-group", "consequence",
                "consequence-group", "rule")  # fmt: skip
_REFUSALS = {
    "define-substitution": "is a substitution, which changes the answer and is not supported",
    "define-alignment": "is a mission with phases, which changes the answer and is not supported",
    "define-extern-library": "is code from outside, which is never run",
    "define-extern-function": "is code from outside, which is never run",
    "include": "is not followed: give all the files of the model together instead",
}
_ARITY = {"not": (1, 1), "imply": (2, 2), "null": (1, 1), "constant": (0, 0)}
_CONNECTIVES = ("and", "or", "nand", "nor", "xor", "iff", "atleast", "cardinality", *_ARITY)
# The attributes of each element that has any. Every definition has a name and a role.
_ATTRIBUTES = {
    **dict.fromkeys((*ROOTS, *_EVENTS), "name"),
    **dict.fromkeys(("float", "int", "bool", "constant"), "value"),
    **dict.fromkeys(("system-mission-time", "mission-time", "define-parameter"), "unit"),
    "event": "name type", "parameter": "name unit", "atleast": "min", "cardinality": "min max",
    "define-CCF-group": "model", "factor": "level", "histogram": "reading",
}  # fmt: skip


def parse(texts: Sequence[tuple[str, str]], top: str | None = None) -> Tree:
    """The model that these files make together; each is a name and a text. Raises InputError."""
    model = _Model()
    for source, text in texts:
        root = parse_xml(text, source)
        if root.tag not in ROOTS:
            raise root.error(f"is the root, where Open-PSA has <opsa-mef>; {UNKNOWN_FORMAT}")
        model.collect(root, Scope())
        model.note_attributes(root)
    return model.tree([source for source, _ in texts], top)


class _Model:
    def __init__(self) -> None:
        self.events, self.parameters = Names(), Names()
        self.groups: list[tuple[Node, Scope, list[str]]] = []
        self.event_trees: list[Node] = []
        self.elements: dict[str, Element] = {}
        self.used: set[str] = set()
        self.remarks = assembly.Remarks()
        self.undeclared: dict[str, Node] = {}
        self.parts = 0  # of the formula in hand, which have no name in the file

    def collect(self, container: Node, scope: Scope) -> None:
        for node in container.children:
            kind = node.tag.removeprefix("define-") if node.tag.startswith("define-") else ""
            if node.tag == "model-data":
                self.collect(node, scope)
            elif kind in ("fault-tree", "component"):
                self.collect(node, scope.inside(node))
            elif kind in _EVENTS:
                self.events.define(node, kind, scope)
            elif kind == "parameter":
                self.parameters.define(node, kind, scope)
            elif kind == "CCF-group":
                within = replace(scope, private=scope.role_of(node))
                members = psa_groups.members_of(node)
                names = [
                    self.events.define(member, "basic-event", within).name for member in members
                ]
                self.groups.append((node, scope, names))
            elif kind in _EVENT_TREES:
                self.event_trees.append(node)
            else:
                raise node.error(_REFUSALS.get(node.tag, f"is unknown inside <{container.tag}>"))

    def note_attributes(self, node: Node) -> None:
        known = _ATTRIBUTES.get(node.tag, "") + " name role" * node.tag.startswith("define-")
        for key, text in node.attributes.items():
            if key not in known.split():
                message = f"has the unknown attribute {key[:80]}={quoted(text)}, which is ignored"
                self.remarks.add((node.tag, key), str(node.error(message)))
        for child in node.children:
            if child.tag.removeprefix("define-") not in _EVENT_TREES:
                self.note_attributes(child)

    def tree(self, sources: list[str], top: str | None) -> Tree:
        for node in self.event_trees[:1]:
            cause = "belongs to an event tree, which is not supported"
            if top is None:
                raise node.error(f"{cause}; --top NAME analyzes one fault tree apart from it")
            self.remarks.add(
                cause, str(node.error(f"{cause}: the result is that of {quoted(top)}"))
            )
        values = Values(self.parameters, self.remarks)
        for entry in self.events.defined.values():
            self.define(entry, values)
        for group, scope, members in self.groups:
            for element in psa_groups.expand(group, scope, members, values):
                self.add(element, group)
        for name, node in self.undeclared.items():
            self.add(BasicEvent(name, node.line, "none", {}, file=node.file), node)
            self.remarks.add(UNDEFINED, str(node.error(f"has no law, as it {UNDEFINED}")))
        warnings = self.remarks.told()
        tree = Tree(sources[0], "", self.elements, {}, warnings, "xml", top is not None)
        return assembly.checked(replace(tree, top=self.top(tree, top)))

    def top(self, tree: Tree, asked: str | None) -> str:
        if asked is not None:
            found = self.events.find(asked.strip(), Scope(), "gate")
            return found.name if found else assembly.asked_top(asked, self.elements, tree.source)
        gates = [name for name, entry in self.events.defined.items() if entry.kind == "gate"]
        if not gates:
            raise InputError(
                f"{tree.source}: the model has no <define-gate>, so it has no top event"
            )
        roots = [name for name in gates if name not in self.used] or gates[:1]  # or it has a cycle
        if len(roots) > 1:
            assembly.checked(replace(tree, top=roots[0]))
            raise assembly.several_tops(tree.source, roots)
        return roots[0]

    def define(self, entry: Definition, values: Values) -> None:
        node, name = entry.node, entry.name
        if entry.kind == "gate":
            self.parts = 0
            self.add(
                replace(self.formula(node.parts(1, 1)[0], entry), name=name, line=node.line), node
            )
        elif node.tag == "define-basic-event":
            laws = [values.of(law, entry.scope) for law in node.parts(0, 1)]
            self.add(values.event(name, node, laws[0] if laws else None), node)
        elif entry.kind == "house-event":
            if any(value.tag != "constant" or value.children for value in node.parts(0, 1)):
                raise node.error("takes a <constant>")
            kind = "true" if any(value.truth() for value in node.children) else "false"
            self.add(_gate(node, kind, name=name), node)

    def add(self, element: Element, node: Node) -> None:
        if element.name in self.elements:
            raise node.error(f"needs the name {quoted(element.name)}, which is taken")
        if len(self.elements) == MAX_ELEMENTS:
            raise node.error(f"is past the limit of {MAX_ELEMENTS} gates and events")
        self.elements[element.name] = element

    def part(self, gate: Gate, owner: Definition) -> str:
        """Name a nested formula after the gate that holds it."""
        self.parts += 1
        name = f"{owner.name}#{self.parts}"
        self.add(replace(gate, name=name), owner.node)
        return name

    def argument(self, node: Node, owner: Definition) -> str:
        if node.tag != "event" and node.tag not in _EVENTS:
            return self.part(self.formula(node, owner), owner)
        node.parts(0, 0)
        kind = node.attributes.get("type", "") if node.tag == "event" else node.tag
        if not (entry := self.events.find(node.get("name"), owner.scope, kind)):
            if kind not in ("", "basic-event", "house-event"):
                raise node.error(UNDEFINED)
            self.undeclared.setdefault(node.get("name"), node)
            return node.get("name")
        if kind not in ("", entry.kind):
            raise node.error(f"is undefined as such: it is a {entry.kind}, at {entry.node.place}")
        self.used.add(entry.name)
        return entry.name

    def formula(self, node: Node, owner: Definition) -> Gate:
        """The formula as a gate without a name, in terms of and, or, vote and not."""
        tag = node.tag
        if tag == "event" or tag in _EVENTS:
            return _gate(node, "or", self.argument(node, owner))
        if tag not in _CONNECTIVES:
            raise node.error(f"is no Boolean connective{assembly.suggestion(tag, _CONNECTIVES)}")
        inputs = [self.argument(part, owner) for part in node.parts(*_ARITY.get(tag, (1, MANY)))]

        def named(kind: str, *names: str) -> str:
            return self.part(_gate(node, kind, *names), owner)

        def odd(names: list[str]) -> str:
            if len(names) == 1:
                return names[0]
            a, b = odd(names[: len(names) // 2]), odd(names[len(names) // 2 :])
            return named("or", named("and", a, named("not", b)), named("and", named("not", a), b))

        match tag:
            case "constant":
                return _gate(node, "true" if node.truth() else "false")
            case "nand" | "nor":
                return _gate(node, "not", named(tag[1:], *inputs))
            case "imply":
                return _gate(node, "or", named("not", inputs[0]), inputs[1])
            case "xor" | "iff":  # both are associative
                negated = tag == "iff" and len(inputs) % 2 == 0
                return _gate(node, "not" if negated else "or", odd(inputs))
            case "atleast":
                return self.vote(node, node.whole("min"), inputs)
            case "cardinality":
                least, most = node.whole("min"), node.whole("max")
                if least > most:
                    raise node.error(f"has min={least} above max={most}")
                if most >= len(inputs):
                    return self.vote(node, least, inputs)
                enough, over = (
                    self.part(self.vote(node, k, inputs), owner) for k in (least, most + 1)
                )
                return _gate(node, "and", enough, named("not", over))
        return _gate(node, "or" if tag == "null" else tag, *inputs)

    def vote(self, node: Node, threshold: int, inputs: list[str]) -> Gate:
        if threshold > len(inputs):
            raise node.error(f"has min={threshold}, but only {len(inputs)} arguments")
        if len(set(inputs)) < len(inputs):
            self.remarks.add(
                "twice", str(node.error("lists an argument twice, which counts twice"))
            )
        if threshold == 0:
            return _gate(node, "true")
        return replace(_gate(node, "vote", *inputs), threshold=threshold)


def _gate(node: Node, kind: str, *inputs: str, name: str = "") -> Gate:
    return Gate(name, node.line, kind, inputs, file=node.file)
