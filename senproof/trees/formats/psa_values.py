"""Open-PSA's parameters and expressions, and the law that an expression gives a basic event."""

import math
import re
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from senproof.errors import InputError
from senproof.trees.formats.assembly import listed, suggestion
from senproof.trees.formats.psa_names import Names, Scope
from senproof.trees.formats.xml_nodes import Node
from senproof.trees.model import BasicEvent, Distribution, quoted
from senproof.trees.model.expressions import (
    FUNCTIONS,
    LAWS,
    MANY,
    MISSION_TIME,
    Call,
    Expression,
    call,
    require,
)
from senproof.trees.model.limits import MAX_EXPRESSION
from senproof.trees.model.quantities import Quantity, number

_DEVIATES = ("uniform", "normal", "lognormal", "gamma", "beta")
_FLOAT = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Values:
    """Every parameter is evaluated once, whether the tree uses it or not."""

    def __init__(self, parameters: Names) -> None:
        self._parameters = parameters
        self._known: dict[str, Expression] = {}
        self._deviates: list[Node] = []
        self._foreign_units: list[Node] = []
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
            self._known[name] = self.of(node.parts(1, 1)[0], defined[name].scope)

    @property
    def warnings(self) -> list[str]:
        remarks = (
            (self._deviates, "is a random deviate, and stands for its mean"),
            (self._foreign_units, "has a unit that is not converted: numbers are used as written"),
        )
        return [
            str(nodes[0].error(remark)) + f" (and so for {len(nodes) - 1} more)" * (len(nodes) > 1)
            for nodes, remark in remarks
            if nodes
        ]

    def _used(self, node: Node, scope: Scope) -> list[str]:
        if node.tag == "parameter":
            return [self._parameters.find(node, scope).name]
        return [name for child in node.children for name in self._used(child, scope)]

    def _note_unit(self, node: Node) -> None:
        if node.attributes.get("unit") in ("years", "years-1", "fit"):
            self._foreign_units.append(node)

    def of(self, node: Node, scope: Scope) -> Expression:
        try:
            found = self._expression(node, scope)
        except OverflowError:
            raise node.error("is no finite number") from None
        except InputError:
            raise
        except ValueError as error:
            raise node.error(f"is invalid: {error}") from None
        if isinstance(found, Call) and found.size > MAX_EXPRESSION:
            raise node.error(f"has more than the limit of {MAX_EXPRESSION} functions of the time")
        return found

    def _expression(self, node: Node, scope: Scope) -> Expression:
        tag = node.tag
        if tag in ("float", "int", "bool", "parameter", MISSION_TIME.name):
            node.parts(0, 0)
            return self._atom(node, scope)
        if tag == "switch":
            *cases, otherwise = node.parts(1, MANY)
            found = self.of(otherwise, scope)
            for case in reversed(cases):
                found = call("ite", [*self._pair(case, "case", scope), found])
            return found
        if tag == "histogram":
            start, *bins = node.parts(2, MANY)
            parts = [self.of(start, scope), *(x for b in bins for x in self._pair(b, "bin", scope))]
            return self._mean(node, parts)
        if tag.endswith("-deviate") and tag.removesuffix("-deviate") in _DEVIATES:
            parts = [self.of(p, scope) for p in node.parts(2, 2 + (tag == "lognormal-deviate"))]
            return self._mean(node, parts)
        if tag in LAWS and len(node.children) not in LAWS[tag][0]:
            counts = " or ".join(map(str, LAWS[tag][0]))
            raise node.error(f"takes {counts} arguments, not {len(node.children)}")
        if tag in FUNCTIONS:
            node.parts(*FUNCTIONS[tag][:2])
        elif tag not in LAWS:
            raise node.error(f"is no supported expression{suggestion(tag, [*LAWS, *FUNCTIONS])}")
        if tag == "ite" and not isinstance(test := self.of(node.children[0], scope), Call):
            return self.of(node.children[1 if test else 2], scope)
        if tag == "ite":
            return call(tag, [test, *(self.of(child, scope) for child in node.children[1:])])
        return call(tag, [self.of(child, scope) for child in node.children])

    def _pair(self, node: Node, tag: str, scope: Scope) -> list[Expression]:
        if node.tag != tag:
            raise node.error(f"stands where a <{tag}> belongs")
        return [self.of(part, scope) for part in node.parts(2, 2)]

    def _atom(self, node: Node, scope: Scope) -> Expression:
        if node.tag == "parameter":
            entry = self._parameters.find(node, scope)
            unit = entry.node.attributes.get("unit")
            if unit and node.attributes.get("unit", unit) != unit:
                raise node.error(f"has another unit than its definition at {entry.node.place}")
            return self._known[entry.name]
        if node.tag == MISSION_TIME.name:
            self._note_unit(node)
            return MISSION_TIME
        if node.tag == "bool":
            return float(node.truth())
        text = node.get("value")
        if not _FLOAT.fullmatch(text):
            hint = ": write a decimal point, and no grouping" * ("," in text)
            raise node.error(f"has value={quoted(text)}, which is no number{hint}")
        found = number(text) + 0.0
        if node.tag == "int" and not found.is_integer():
            raise node.error(f"has value={quoted(text)}, which is no whole number")
        return found

    def _mean(self, node: Node, args: list[Expression]) -> Expression:
        numbers = [arg for arg in args if not isinstance(arg, Call)]
        if len(numbers) < len(args):
            raise node.error("has a parameter that depends on the time, which is not supported")
        self._deviates.append(node)
        return call("add", [_mean(node.tag, numbers)])  # which refuses an infinite mean


def _mean(tag: str, numbers: list[float]) -> float:
    a, b, *rest = numbers
    if tag == "histogram":
        ends, weights = [a, *numbers[1::2]], numbers[2::2]
        require(tag, "bounds that rise", ends == sorted(ends))
        require(tag, "weights that are not negative or all 0", min(weights) >= 0 < max(weights))
        middles = [(low + high) / 2 for low, high in pairwise(ends)]
        return math.fsum(m * w for m, w in zip(middles, weights, strict=True)) / math.fsum(weights)
    if tag == "uniform-deviate":
        require(tag, "a lower bound that is not above the upper one", a <= b)
        return (a + b) / 2
    if rest:
        require(tag, "a mean above 0, an error factor from 1 up", a > 0 and b >= 1)
        require(tag, "a confidence level between 0 and 1", 0 < rest[0] < 1)
        return a
    if tag in ("normal-deviate", "lognormal-deviate"):
        require(tag, "a standard deviation that is not negative", b >= 0)
        return a if tag == "normal-deviate" else math.exp(a + b * b / 2)
    require(tag, "parameters above 0", a > 0 and b > 0)
    return a * b if tag == "gamma-deviate" else a / (a + b)


def basic_event(name: str, node: Node, law: Expression | None) -> BasicEvent:
    """The event that has failed with this probability. A plain law is told from the others."""
    kind: Distribution
    given: dict[str, Quantity]
    match law:
        case None:
            kind, given = "none", {}
        case Call("exponential", (float(rate), time)) if time == MISSION_TIME:
            kind, given = "exponential", {"lambda": rate}
        case Call("Weibull", (float(scale), float(shape), 0.0, time)) if time == MISSION_TIME:
            kind, given = "weibull", {"rate": scale, "shape": shape}
        case Call():
            kind, given = "expression", {"prob": law}
        case _:
            kind, given = "fixed", {"prob": probability(node, law)}
    return BasicEvent(name, node.line, kind, given, file=node.file)


def probability(node: Node, value: float) -> float:
    if not 0 <= value <= 1:
        raise node.error(f"has the probability {value!r}, which is not between 0 and 1")
    return value
