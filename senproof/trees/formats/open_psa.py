"""Read the model of Open-PSA files. What would change the answer is read, or refused."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from senproof.errors import InputError
from senproof.trees.formats import assembly, psa_groups
from senproof.trees.formats.decoding import UNKNOWN_FORMAT
from senproof.trees.formats.psa_names import UNDEFINED, Definition, Names, Scope
from senproof.trees.formats.psa_settings import Settings
from senproof.trees.formats.psa_values import Values
from senproof.trees.formats.xml_nodes import ROOTS, Node, parse_xml
from senproof.trees.model import BasicEvent, Cause, Element, Gate, Tree, quoted
from senproof.trees.model.arithmetic import MANY
from senproof.trees.model.limits import MAX_ELEMENTS

_EVENTS = ("gate", "basic-event", "house-event")
_OF_EVENT_TREES = ("define-event-tree", "define-initiating-event", "define-initiating-event-group",
                   "define-rule", "define-consequence", "define-consequence-group")  # fmt: skip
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
    **dict.fromkeys(("sequence", "branch", "rule", "event-tree", "test-initiating-event"), "name"),
    "define-initiating-event": "event-tree", "fork": "functional-event", "path": "state",
    "set-house-event": "name direction", "test-functional-event": "name state",
}  # fmt: skip

Texts = Sequence[tuple[str, str]]


def parse(texts: Texts, top: str | None = None, values: Mapping[str, float] | None = None) -> Tree:
    """The model that these files make together; each is a name and a text. Raises InputError."""
    model = _Model()
    for source, text in texts:
        root = parse_xml(text, source)
        if root.tag not in ROOTS:
            raise root.error(f"is the root, where Open-PSA has <opsa-mef>; {UNKNOWN_FORMAT}")
        model.collect(root, Scope())
        model.note_attributes(root)
    return model.tree(texts, top, values or {})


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
            elif node.tag in _OF_EVENT_TREES:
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
            if child.tag not in _OF_EVENT_TREES:
                self.note_attributes(child)

    def tree(self, texts: Texts, top: str | None, given: Mapping[str, float]) -> Tree:
        source = texts[0][0]
        settings = Settings(source, given, self.parameters, self.events)
        values = Values(self.parameters, self.remarks, settings.parameters)
        for entry in self.events.defined.values():
            self.define(entry, values, settings)
        causes: dict[str, Cause] = {}
        for group, scope, members in self.groups:
            for element in psa_groups.expand(group, scope, members, values, causes):
                self.add(self.as_set(element, group, settings), group)
        for name, node in self.undeclared.items():
            event = BasicEvent(name, node.line, "none", {}, file=node.file)
            self.add(self.as_set(event, node, settings), node)
            if name not in settings.events:
                self.remarks.add(UNDEFINED, str(node.error(f"has no law, as it {UNDEFINED}")))
        settings.require_known({*self.events.defined, *self.basic_events()})
        tree = Tree(source, "", self.elements, {}, (), "xml", top is not None)
        labels = {name: e.node.label for name, e in self.events.defined.items() if e.node.label}
        tree = replace(tree, texts=tuple(texts), settings=settings.given)
        tree = replace(tree, labels=labels, causes=causes)
        if self.event_trees and top is None:
            return self.with_sequences(tree, values)
        if self.event_trees and top is not None:
            if self.is_sequence(top.strip()):
                return assembly.with_top(self.with_sequences(tree, values), top.strip())
            message = (
                f"belongs to an event tree, which is left aside: the result is {quoted(top)}'s"
            )
            self.remarks.add(message, str(self.event_trees[0].error(message)))
        return assembly.checked(
            replace(tree, top=self.top(tree, top), warnings=self.remarks.told())
        )

    def is_sequence(self, name: str) -> bool:
        """Whether --top may mean one. A gate or an event of that name comes first."""
        nodes = (
            n for tree in self.event_trees for n in tree.children if n.tag == "define-sequence"
        )
        return not (name in self.elements or self.events.find(name, Scope())) and any(
            f".{name.rstrip('′')}".endswith(f".{node.attributes.get('name')}") for node in nodes
        )

    def basic_events(self) -> list[str]:
        return [name for name, each in self.elements.items() if isinstance(each, BasicEvent)]

    def as_set(self, element: Element, node: Node, settings: Settings) -> Element:
        """The basic event with the probability that the user gives it, if any."""
        if element.name not in settings.events:
            return element
        if isinstance(element, Gate):
            message = f"has the member {quoted(element.name)}, which --set makes independent of it"
            self.remarks.add("member", str(node.error(message)))
        event = BasicEvent(element.name, element.line, "none", {}, file=element.file)
        return event.with_law(settings.probability(element.name))

    def with_sequences(self, tree: Tree, values: Values) -> Tree:
        """The model with a root for each sequence of its event trees."""
        from senproof.trees.formats.psa_event_trees import Definitions
        from senproof.trees.formats.psa_paths import Paths

        for node in self.event_trees:
            self.note_attributes(node)
        self.parts = 0
        read = Definitions(self.event_trees, self.events, values, self.collected)
        for name in list(self.elements)[:1]:
            assembly.checked(replace(tree, top=name))
        found = Paths(read, self.elements, values).followed()
        if not found.sequences:
            raise self.event_trees[0].error(
                "gives no sequence, since no initiating event has an event tree: add "
                '<define-initiating-event name="…" event-tree="…"/>, or choose a gate with --top'
            )
        for entry in self.events.defined.values():
            if entry.kind == "gate" and entry.name not in self.used:
                message = f"is in no event tree; --top {quoted(entry.name)} analyzes it"
                self.remarks.add("apart", str(entry.node.error(message)))
        return replace(tree, event_trees=found, warnings=self.remarks.told())

    def collected(self, node: Node) -> str:
        """The element for a formula of an event tree."""
        known = len(self.undeclared)
        name = self.argument(node, Definition(":formula", "gate", node, Scope()))
        for missing in list(self.undeclared.values())[known:]:
            raise missing.error(UNDEFINED)
        return name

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

    def define(self, entry: Definition, values: Values, settings: Settings) -> None:
        node, name = entry.node, entry.name
        if entry.kind == "gate":
            self.parts = 0
            self.add(
                replace(self.formula(node.parts(1, 1)[0], entry), name=name, line=node.line), node
            )
        elif node.tag == "define-basic-event":
            own = [] if name in settings.events else node.parts(0, 1)
            law = values.of(own[0], entry.scope) if own else None
            self.add(self.as_set(values.event(name, node, law), node, settings), node)
        elif entry.kind == "house-event":
            if any(value.tag != "constant" or value.children for value in node.parts(0, 1)):
                raise node.error("takes a <constant>")
            holds = settings.events.get(name, any(value.truth() for value in node.children))
            self.add(_gate(node, "true" if holds else "false", name=name), node)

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
