"""Read Open-PSA's event trees and rules as they are written, and check their names."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from senproof.trees.formats.assembly import listed, suggestion
from senproof.trees.formats.psa_names import UNDEFINED, Names, Scope
from senproof.trees.formats.psa_values import Values
from senproof.trees.formats.xml_nodes import Node
from senproof.trees.model import quoted
from senproof.trees.model.arithmetic import MANY
from senproof.trees.model.expressions import Quantity

_UNREAD = ("define-consequence", "define-consequence-group")
_ENDS = ("fork", "sequence", "branch")
_INSTRUCTIONS = ("collect-formula", "collect-expression", "set-house-event", "if", "block", "rule",
                 "event-tree")  # fmt: skip
_OTHER_SETTERS = ("set-gate", "set-basic-event", "set-parameter")


@dataclass(eq=False)
class Body:
    """Instructions, and what comes after them.

    An initial state, a branch and a path end in a `fork`, or go on to the `target`, which is a
    branch or a sequence. A sequence, a rule and a block have instructions alone.
    """

    node: Node
    instructions: Sequence["Instruction"] = ()
    fork: "Fork | None" = None
    target: "Body | None" = None


class Fork(NamedTuple):
    node: Node
    function: str
    paths: dict[str, Body]  # by state


@dataclass(eq=False)
class EventTree:
    name: str
    start: Body
    functions: dict[str, Node] = field(default_factory=dict)
    states: dict[str, set[str]] = field(default_factory=dict)  # that each function's forks have
    branches: dict[str, Body] = field(default_factory=dict)


class Formula(NamedTuple):
    node: Node
    element: str


class Factor(NamedTuple):
    node: Node
    expression: Quantity


class SetHouse(NamedTuple):
    house: str
    value: bool


class Choice(NamedTuple):
    node: Node
    condition: Quantity
    then: "Instruction"
    otherwise: "Instruction | None"


class Link(NamedTuple):
    node: Node
    tree: EventTree


Instruction = Formula | Factor | SetHouse | Choice | Link | Body  # a body is a rule or a block


class Definitions:
    """`formula` gives the element that stands for a formula. Construction raises InputError."""

    def __init__(
        self, nodes: Iterable[Node], events: Names, values: Values, formula: Callable[[Node], str]
    ) -> None:
        self._events, self._values, self._formula = events, values, formula
        self.initiating_events: dict[str, Node] = {}
        self.trees: dict[str, EventTree] = {}
        self.sequences: dict[str, Body] = {}
        self.houses: dict[str, None] = {}  # that some instruction sets
        self._rules: dict[str, Body] = {}
        self._names: dict[tuple[str, ...], Node] = {}
        self._uses: dict[Body, list[Body]] = {}
        for node in nodes:
            self._declare(node)
        for body in (*self._rules.values(), *self.sequences.values()):
            body.instructions = [self._instruction(part, body) for part in body.node.children]
        for tree in self.trees.values():
            for body in (*tree.branches.values(), tree.start):
                self._branch(body, tree, body)
        for node in self.initiating_events.values():
            if (name := node.attributes.get("event-tree")) and name not in self.trees:
                raise node.error(f"has the event tree {quoted(name)}, which {UNDEFINED}")
        self._refuse_cycles()
        self.positions = {name: n for n, name in enumerate(self.sequences)}

    def _name(self, node: Node, within: str = "") -> str:
        name = node.get("name")
        first = self._names.setdefault((node.tag, within, name), node)
        if first is not node:
            raise node.error(f"is a duplicate: the name is already defined at {first.place}")
        return name

    def _note(self, node: Node, message: str) -> None:
        self._values.remarks.add(message, str(node.error(message)))

    def _declare(self, node: Node) -> None:
        if node.tag == "define-rule":
            self._rules[self._name(node)] = Body(node)
        elif node.tag == "define-initiating-event":
            self.initiating_events[self._name(node)] = node
            for item in node.parts(0, 1):
                if item.tag not in ("basic-event", "gate", "parameter"):
                    raise item.error(f"is unknown inside <{node.tag}>")
                self._note(
                    node, "has a frequency, which is left out: the figures are given the event"
                )
        elif node.tag == "define-event-tree":
            self._declare_tree(node, self._name(node))
        elif node.tag in _UNREAD:
            self._note(node, "is ignored: there are figures for sequences, not for consequences")
        else:
            raise node.error("is not supported: give each initiating event its event tree")

    def _declare_tree(self, node: Node, name: str) -> None:
        starts = [child for child in node.children if child.tag == "initial-state"]
        if len(starts) != 1:
            raise node.error(f"is an event tree, and needs one <initial-state>, not {len(starts)}")
        tree = self.trees[name] = EventTree(name, Body(starts[0]))
        for child in node.children:
            if child.tag == "define-functional-event":
                child.parts(0, 0)
                tree.functions[self._name(child, name)] = child
            elif child.tag == "define-sequence":
                self.sequences[self._name(child)] = Body(child)
            elif child.tag == "define-branch":
                tree.branches[self._name(child, name)] = Body(child)
            elif child.tag != "initial-state":
                raise child.error(f"is unknown inside <{node.tag}>")

    def _use(
        self, node: Node, known: dict[str, Body], user: Body, missing: str = UNDEFINED
    ) -> Body:
        node.parts(0, 0)
        if not (found := known.get(node.get("name"))):
            raise node.error(missing)
        self._uses.setdefault(user, []).append(found)
        return found

    def _branch(self, body: Body, tree: EventTree, user: Body) -> Body:
        children = body.node.children
        if not children or children[-1].tag not in _ENDS:
            for child in children:
                self._instruction(child, user)  # a misspelt or misplaced end is the likelier fault
            raise body.node.error("must end in a <fork>, a <sequence> or a <branch>")
        body.instructions = [self._instruction(child, user) for child in children[:-1]]
        end, undefined = children[-1], f"is undefined in the event tree {quoted(tree.name)}"
        if end.tag == "sequence":
            body.target = self._use(end, self.sequences, user)
        elif end.tag == "branch":
            body.target = self._use(end, tree.branches, user, undefined)
        else:
            function = end.get("functional-event")
            if function not in tree.functions:
                raise end.error(f"has the functional event {quoted(function)}, which {undefined}")
            body.fork = Fork(end, function, {})
            for path in end.parts(1, MANY):
                if path.tag != "path":
                    raise path.error("stands where a <path> belongs")
                if (state := path.get("state")) in body.fork.paths:
                    raise path.error(
                        f"is a duplicate: its fork has the state {quoted(state)} twice"
                    )
                body.fork.paths[state] = self._branch(Body(path), tree, user)
            tree.states.setdefault(function, set()).update(body.fork.paths)
        return body

    def _instruction(self, node: Node, user: Body) -> Instruction:
        match node.tag:
            case "collect-formula":
                return Formula(node, self._formula(node.parts(1, 1)[0]))
            case "collect-expression":
                return Factor(node, self._values.of(node.parts(1, 1)[0], Scope()))
            case "set-house-event":
                return self._set_house(node)
            case "if":
                condition = self._values.of(node.parts(2, 3)[0], Scope())
                then, *others = (self._instruction(part, user) for part in node.children[1:])
                return Choice(node, condition, then, others[0] if others else None)
            case "block":
                return Body(node, [self._instruction(part, user) for part in node.children])
            case "rule":
                return self._use(node, self._rules, user)
            case "event-tree":
                tree = self.trees.get(name := node.get("name"))
                self._use(node, {name: tree.start} if tree else {}, user)
                return Link(node, self.trees[name])
        if node.tag in _ENDS:
            raise node.error("must come last in an initial state, a branch or a path")
        if node.tag in _OTHER_SETTERS:
            raise node.error("is not supported: of a model, a path can set only house events")
        raise node.error(f"is no instruction{suggestion(node.tag, [*_INSTRUCTIONS, *_ENDS])}")

    def _set_house(self, node: Node) -> SetHouse:
        if not (entry := self._events.find(node.get("name"), Scope(), "house-event")):
            raise node.error(UNDEFINED)
        if entry.kind != "house-event":
            raise node.error(f"is undefined as such: it is a {entry.kind}, at {entry.node.place}")
        if (direction := node.attributes.get("direction", "forward")) != "forward":
            raise node.error(f"has direction={quoted(direction)}; only forward is supported")
        (value,) = node.parts(1, 1)
        if value.tag != "constant" or value.children:
            raise node.error("takes a <constant>")
        self.houses[entry.name] = None
        return SetHouse(entry.name, value.truth())

    def _refuse_cycles(self) -> None:
        try:
            TopologicalSorter(self._uses).prepare()
        except CycleError as error:
            trees = {tree.start: tree.name for tree in self.trees.values()}
            cycle: list[Body] = error.args[1][::-1]
            names = [trees.get(body) or body.node.get("name") for body in cycle]
            raise cycle[0].node.error(f"is in a cycle: {listed(names, ' -> ')}") from None
