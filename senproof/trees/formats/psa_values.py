"""Open-PSA's parameters and expressions. Each keeps its name, and is evaluated where it is used."""

from collections.abc import Mapping
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from senproof.errors import InputError
from senproof.trees.formats.assembly import Remarks, listed, suggestion
from senproof.trees.formats.psa_names import UNDEFINED, Definition, Names, Scope
from senproof.trees.formats.xml_nodes import Node
from senproof.trees.model import BasicEvent, quoted
from senproof.trees.model.arithmetic import DEVIATES, FUNCTIONS, MANY
from senproof.trees.model.built_ins import LAWS
from senproof.trees.model.expressions import (
    MISSION_TIME,
    Call,
    Expression,
    Quantity,
    call,
    fault_of,
    parts_of,
    reduced,
    written,
)
from senproof.trees.model.limits import MAX_EXPRESSION
from senproof.trees.model.quantities import NUMBER, literal
from senproof.trees.model.rounding import IN_FLOATS, in_floats

_TIMES = (MISSION_TIME.name, "mission-time")  # the second is XFTA's
_PLAIN_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")
_TESTS = ("test-initiating-event", "test-functional-event")


class Test(NamedTuple):
    """Whether a path began with an event, or has it in a state. In an expression it is `key`."""

    key: str
    node: Node
    name: str
    state: str | None


class Values:
    """Every parameter is read once, whether the tree uses it or not, unless it is `given`."""

    def __init__(self, parameters: Names, remarks: Remarks, given: Mapping[str, float]) -> None:
        self._parameters, self.remarks = parameters, remarks
        self.tests: dict[str, Test] = {}
        self._known: dict[str, Call] = {}
        self._faults: dict[Expression, Node] = {}  # where each value that is undefined arises
        self._rounded: dict[Expression, Expression] = {}
        self._deviates, self._two_readings = 0, ""
        defined = parameters.defined
        graph = {name: self._used(entry.node, entry.scope) for name, entry in defined.items()}
        try:
            order = list(TopologicalSorter(graph).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            message = f"is in a cycle of parameters: {listed(cycle, ' -> ')}"
            raise defined[cycle[0]].node.error(message) from None
        for name in order:
            node = defined[name].node
            self._note_unit(node)
            (definition,) = node.parts(1, 1)
            found = given[name] if name in given else self.of(definition, defined[name].scope)
            self._known[name] = call("parameter", [found], name)
            if fault := fault_of(found):
                self._note(
                    "fault", node, f"has no value, and is refused wherever it is needed: {fault}"
                )

    def of(self, node: Node, scope: Scope) -> Quantity:
        found = self._expression(node, scope)
        if isinstance(plain := reduced(found), Call):
            if plain.fault and plain.name == node.tag:
                self._faults[plain] = node
            if plain.size > MAX_EXPRESSION and not plain.fault:
                raise node.error(
                    f"has more than the limit of {MAX_EXPRESSION} functions of the time"
                )
        return found

    def probability(self, node: Node, law: Quantity) -> Expression:
        """The reduced law. Raises InputError if it is no probability, whatever the time."""
        if fault := fault_of(plain := reduced(law)):
            raise self._faults.get(plain, node).error(f"is invalid: {fault}")
        for part in parts_of(plain) if self.tests else ():
            if isinstance(part, str):
                test = self.tests[part].node
                raise node.error(f"needs the <{test.tag}> at {test.place}, which only a path has")
        if isinstance(plain, Fraction) and not 0 <= plain <= 1:
            message = f"has the probability {written(plain)}, which is not between 0 and 1"
            raise node.error(message + self._two_readings)
        return plain

    def event(self, name: str, node: Node, law: Quantity | None) -> BasicEvent:
        event = BasicEvent(name, node.line, "none", {}, file=node.file)
        if law is None:
            return event
        try:
            self.probability(node, law)
        except InputError as error:
            try:
                self.probability(node, law := in_floats(law, self._rounded))
            except InputError:
                raise error from None
            self._note(IN_FLOATS, node, IN_FLOATS)
        return event.with_law(law)

    def _note(self, kind: object, node: Node, message: str) -> None:
        self.remarks.add(kind, str(node.error(message)))

    def _note_unit(self, node: Node) -> None:
        if (unit := node.attributes.get("unit")) and unit not in _PLAIN_UNITS:
            message = f"has the unit {quoted(unit)}, which is not converted"
            self._note(("unit", unit), node, f"{message}: numbers are used as written")

    def _find(self, node: Node, scope: Scope) -> Definition:
        if not (entry := self._parameters.find(node.get("name"), scope)):
            raise node.error(UNDEFINED)
        return entry

    def _used(self, node: Node, scope: Scope) -> list[str]:
        if node.tag == "parameter":
            return [self._find(node, scope).name]
        return [name for child in node.children for name in self._used(child, scope)]

    def _expression(self, node: Node, scope: Scope) -> Quantity:
        tag = node.tag
        if tag in ("float", "int", "bool", "parameter", *_TIMES):
            node.parts(0, 0)
            return self._atom(node, scope)
        if tag in _TESTS:
            node.parts(0, 0)
            state = node.get("state") if tag == "test-functional-event" else None
            test = Test(f"test {len(self.tests) + 1}", node, node.get("name"), state)
            self.tests[test.key] = test
            return test.key
        if tag == "switch":
            *cases, otherwise = node.parts(1, MANY)
            found = self.of(otherwise, scope)
            for case in reversed(cases):
                found = call("ite", [*self._pair(case, "case", scope), found], "case")
            return found
        if tag == "ite":
            condition = self.of(node.parts(3, 3)[0], scope)
            idle = (2 if reduced(condition) else 1) * isinstance(reduced(condition), Fraction)
            branches = (self._branch(node.children[k], scope, k == idle) for k in (1, 2))
            return call(tag, [condition, *branches])
        if tag == "histogram":
            return self._histogram(node, scope)
        if tag in LAWS and len(node.children) not in LAWS[tag][0]:
            counts = " or ".join(map(str, LAWS[tag][0]))
            raise node.error(f"takes {counts} arguments, not {len(node.children)}")
        if tag in FUNCTIONS:
            node.parts(*FUNCTIONS[tag][:2])
        elif tag not in LAWS:
            raise node.error(f"is no supported expression{suggestion(tag, [*LAWS, *FUNCTIONS])}")
        args = [self.of(child, scope) for child in node.children]
        if tag == "mod" and any(getattr(reduced(arg), "denominator", 0) != 1 for arg in args):
            message = "truncates both arguments to whole numbers, as SCRAM does; for a real "
            self._note(tag, node, f"{message}remainder, write a − b · floor(a / b)")
        return self._deviate(node, tag, args) if tag in DEVIATES else call(tag, args)

    def _branch(self, node: Node, scope: Scope, idle: bool) -> Quantity:
        try:
            return self.of(node, scope)
        except InputError as error:
            if not idle:
                raise
            self.remarks.add("idle", f"{error}; that branch is not taken")
            return call("div", [0.0, 0.0])

    def _pair(self, node: Node, tag: str, scope: Scope) -> list[Quantity]:
        if node.tag != tag:
            raise node.error(f"stands where a <{tag}> belongs")
        return [self.of(part, scope) for part in node.parts(2, 2)]

    def _atom(self, node: Node, scope: Scope) -> Quantity:
        if node.tag == "parameter":
            entry = self._find(node, scope)
            if not (unit := entry.node.attributes.get("unit")):
                self._note_unit(node)
            elif node.attributes.get("unit", unit) != unit:
                raise node.error(f"has another unit than its definition at {entry.node.place}")
            return self._known[entry.name]
        if node.tag in _TIMES:
            self._note_unit(node)
            return MISSION_TIME
        if node.tag == "bool":
            return float(node.truth())
        text = node.get("value")
        if not NUMBER.fullmatch(text):
            hint = ": write a decimal point, and no grouping" * ("," in text)
            raise node.error(f"has value={quoted(text)}, which is no number{hint}")
        try:
            found = literal(text)
        except ValueError as error:
            raise node.error(f"is invalid: {error}") from None
        if node.tag == "int" and float(found) % 1:
            raise node.error(f"has value={quoted(text)}, which is no whole number")
        return found

    def _deviate(self, node: Node, name: str, args: list[Quantity]) -> Call:
        """Each one in the file is a random variable of its own."""
        if any(isinstance(reduced(arg), Call) and not fault_of(arg) for arg in args):
            raise node.error("has a parameter that depends on the time, which is not supported")
        self._note(
            "deviate", node, "is a random deviate, and stands for its mean except in --uncertainty"
        )
        self._deviates += 1
        return call(name, args, str(self._deviates))

    def _histogram(self, node: Node, scope: Scope) -> Call:
        start, *bins = node.parts(2, MANY)
        args = [self.of(start, scope), *(x for b in bins for x in self._pair(b, "bin", scope))]
        reading = node.attributes.get("reading")
        chosen = reading in ("weights", "values")
        found = self._deviate(node, f"histogram of {reading if chosen else 'weights'}", args)
        if not chosen:
            means = (found, call("histogram of values", args))
            ours, other = ("undefined" if fault_of(mean) else written(mean) for mean in means)
            message = (
                f"has two readings. As in SCRAM, its bins hold weights, and the mean is {ours}. By "
                f"the Open-PSA standard's formula they hold values, and the mean is {other}. "
                'Choose with <histogram reading="weights"> or <histogram reading="values">'
            )
            self._note("histogram", node, message)
            self._two_readings = f"; {node.error(message)}"
        return found
