"""Write a static tree as Open-PSA, in the plain forms that SCRAM loads."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from xml.etree.ElementTree import Element as Xml
from xml.etree.ElementTree import SubElement, indent, tostring

from senproof.trees.formats import Files, read
from senproof.trees.formats.settings import with_settings
from senproof.trees.laws.basic_events import described
from senproof.trees.model import CONSTANT_KINDS, BasicEvent, Element, Gate, Tree, quoted
from senproof.trees.model.expressions import (
    MISSION_TIME,
    Call,
    Quantity,
    call,
    fault_of,
    lost_rest,
    reduced,
    value,
)
from senproof.trees.structure.relevance import dynamic_kind, mattering
from senproof.trees.structure.wiring import Wiring


def open_psa(tree: Tree | Files, values: Mapping[str, float] | None = None) -> str:
    """The top event and all below it, in ASCII. Raises InputError for what Open-PSA lacks."""
    tree = with_settings(tree if isinstance(tree, Tree) else read(tree), values)
    for element in mattering(tree):
        if kind := dynamic_kind(element):
            message = (
                f"{quoted(element.name)} is dynamic ({kind}), and Open-PSA has only static trees"
            )
            raise tree.error(element, message)
    tree = replace(tree, elements=_plain_gates(tree))
    writer = _Writer(tree, values or {})
    if isinstance(tree.elements[tree.top], BasicEvent):
        writer.refer(SubElement(writer.gates, "define-gate", name=writer.fresh("top")), tree.top)
    pending, seen = [tree.top], {tree.top}
    for name in pending:
        element = tree.elements[name]
        if isinstance(element, BasicEvent):
            writer.event(element)
            continue
        writer.gate(element)
        pending += [part for part in dict.fromkeys(element.inputs) if part not in seen]
        seen.update(element.inputs)
    indent(writer.root)
    return f'<?xml version="1.0"?>\n{tostring(writer.root, "us-ascii").decode()}\n'


def _plain_gates(tree: Tree) -> dict[str, Element]:
    """Without idle dependencies among the inputs, and with no vote that lists an input twice.

    SCRAM refuses such a vote, and gets it wrong if the repeat is hidden behind a gate.
    """
    elements, wiring = dict(tree.elements), Wiring(tree)

    def add(gate: Gate, kind: str, *inputs: str, threshold: int = 0) -> str:
        name = f"{gate.name}#{len(elements)}"
        while name in elements:
            name += "#"
        elements[name] = replace(gate, name=name, kind=kind, inputs=inputs, threshold=threshold)
        return name

    for gate in wiring.gates:
        inputs, whole = wiring.inputs[gate.name], gate.threshold == len(gate.inputs)
        elements[gate.name] = replace(
            gate, inputs=inputs, kind="and" if whole and inputs else gate.kind
        )
        if gate.kind != "vote" or whole or len(set(inputs)) == len(gate.inputs):
            continue
        # at_least[k]: k or more of the inputs so far have failed; absent where that cannot be
        at_least = {0: add(gate, "true")}
        for name, weight in Counter(inputs).items():
            for k in range(gate.threshold, 0, -1):
                if rest := at_least.get(max(k - weight, 0)):
                    reached = name if k <= weight else add(gate, "and", name, rest)
                    at_least[k] = (
                        add(gate, "or", reached, at_least[k]) if k in at_least else reached
                    )
        result = at_least.get(gate.threshold) or add(gate, "false")
        elements[gate.name] = replace(gate, kind="or", inputs=(result,))
    return elements


def _identifier(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    plain = re.sub(r"[^\w-]|-(?!\w)", "_", plain)
    return plain if re.match(r"[A-Za-z_]", plain) else f"_{plain}"


class _Writer:
    def __init__(self, tree: Tree, values: Mapping[str, float]) -> None:
        self.tree, self.values = tree, values
        self.root = Xml("opsa-mef")
        self.gates = SubElement(self.root, "define-fault-tree", name="tree")
        self.events = SubElement(self.root, "model-data")
        self.ids = {name: name for name in tree.elements if _identifier(name) == name}
        self.taken = set(self.ids)
        self.ids |= {name: self.fresh(name) for name in tree.elements if name not in self.ids}

    def fresh(self, name: str) -> str:
        found = _identifier(name)
        while found in self.taken:
            found += f"_{len(self.taken)}"
        self.taken.add(found)
        return found

    def define(self, parent: Xml, tag: str, name: str) -> Xml:
        """A name that is no identifier is kept as the label."""
        node = SubElement(parent, tag, name=self.ids[name])
        if self.ids[name] != name:
            SubElement(node, "label").text = "".join(c if c.isprintable() else "?" for c in name)
        return node

    def refer(self, parent: Xml, name: str) -> None:
        tag = "gate" if isinstance(self.tree.elements[name], Gate) else "basic-event"
        SubElement(parent, tag, name=self.ids[name])

    def gate(self, gate: Gate) -> None:
        node, kind = self.define(self.gates, "define-gate", gate.name), gate.kind
        if kind == "vote":
            kind = {len(gate.inputs): "and", 1: "or"}.get(gate.threshold, "atleast")
        distinct = list(dict.fromkeys(gate.inputs))
        if kind in CONSTANT_KINDS:
            SubElement(node, "constant", value=kind)
        else:
            plain = kind != "not" and len(distinct) == 1
            formula = node if plain else SubElement(node, kind)
            if kind == "atleast":
                formula.set("min", str(gate.threshold))
            for name in distinct:
                self.refer(formula, name)

    def event(self, event: BasicEvent) -> None:
        node = self.define(self.events, "define-basic-event", event.name)
        if event.distribution != "none":
            _write(node, self.law(event))

    def law(self, event: BasicEvent) -> Quantity:
        if event.distribution == "expression":
            return event.attributes["prob"]
        match law := described(self.tree, event, self.values):
            case {"kind": "fixed"}:
                return value(event.attributes.get("prob", 0.0), self.values)
            case {"kind": "exponential", "lambda": float(rate)}:
                return call("exponential", (rate, MISSION_TIME))
            case {"kind": "weibull", "scale": float(scale), "shape": float(shape)}:
                return call("Weibull", (scale, shape, 0.0, MISSION_TIME))
            case {"kind": "repaired", "lambda": float(rate), "repair": float(repair)}:
                return call("GLM", (0.0, rate, repair, MISSION_TIME))
        raise self.tree.error(event, f"{quoted(event.name)}: Open-PSA has no {law['kind']} law")


def _write(parent: Xml, quantity: Quantity) -> None:
    expression = reduced(quantity)
    if fault_of(expression):  # in a branch, where it is refused only if that is taken
        expression = call("div", [0, 0])
    if isinstance(expression, Call):
        node = SubElement(parent, expression.name)
        for arg in expression.args:
            _write(node, arg)
    elif isinstance(expression, Fraction) and (rest := lost_rest(expression)):
        node = SubElement(parent, "sub")
        SubElement(node, "float", value="1")
        SubElement(node, "float", value=repr(rest))
    else:
        SubElement(parent, "float", value=repr(float(expression)))
