"""Read the elements of a tree as they are declared, and find those that matter."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from senproof.replay.certificates.dynamic.graphs import postorder
from senproof.replay.certificates.dynamic.values import (
    MissingValue,
    Numbers,
    Value,
    evaluate,
    read_value,
)
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.terms import Rejected, require

MAX_ELEMENTS = 200_000
MAX_INPUTS = 2_000_000

EVENTS = {"exponential", "erlang", "fixed", "other"}
SPARES = {"wsp", "csp", "hsp", "spare"}
GATES = {"and", "or", "vote", "not", "pand", "por"} | SPARES
DEPENDENCIES = {"fdep", "pdep"}
RESTRICTIONS = {"seq", "mutex"}


@dataclass(frozen=True)
class Element:
    kind: str
    inputs: tuple[str, ...] = ()
    threshold: int = 0
    inclusive: bool = True
    rate: Value = Fraction(0)
    phases: int = 1
    probability: Value = Fraction(0)  # of a fixed event, or of a dependency
    dormancy: Value | None = None
    transient: bool = False


def read_elements(records: Sequence[Any], numbers: Numbers) -> dict[str, Element]:
    """By name. Dependencies and restrictions are left out of the inputs of gates."""
    require(len(records) <= MAX_ELEMENTS, f"there are more than {MAX_ELEMENTS} elements")
    elements: dict[str, Element] = {}
    for record in records:
        name = field(record, "name", str)
        require(name not in elements, f"two elements are named {quoted(name)}")
        with within(f"the element {quoted(name)}"):
            elements[name] = _element(record, numbers)
    listed = [x for element in elements.values() for x in element.inputs]
    require(len(listed) <= MAX_INPUTS, f"there are more than {MAX_INPUTS} inputs in all")
    for name in listed:
        if name not in elements:
            raise Rejected(f"the input {quoted(name)} is no element")
    gates = {name: element for name, element in elements.items() if element.kind in GATES}
    for name, gate in gates.items():
        elements[name] = replace(gate, inputs=tuple(x for x in gate.inputs if fails(elements[x])))
    done: set[str] = set()
    for name in postorder(gates, lambda x: elements[x].inputs):
        if not done.issuperset(elements[name].inputs):
            raise Rejected(f"the gate {quoted(name)} is below itself")
        done.add(name)
    return elements


def fails(element: Element) -> bool:
    """Whether it is a basic event or a gate."""
    return element.kind in EVENTS or element.kind in GATES


def _element(record: dict[str, Any], numbers: Numbers) -> Element:
    kind = field(record, "kind", str)
    if kind in EVENTS:
        return _event(kind, record, numbers)
    inputs = tuple(field(record, "inputs", list))
    require(all(type(name) is str for name in inputs), "its inputs must be names")
    if kind in ("true", "false"):
        require(not inputs, "a constant has no inputs")
        return Element("fixed", probability=Fraction(kind == "true"))
    if kind == "vote":
        threshold = field(record, "threshold", int)
        require(threshold >= 1, "its threshold is less than 1")
        return Element("and" if threshold == len(inputs) else kind, inputs, threshold)
    if kind in ("pand", "por"):
        require(type(record.get("inclusive")) is bool, "the key 'inclusive' must hold a Boolean")
        return Element(kind, inputs, inclusive=record["inclusive"])
    if kind in DEPENDENCIES:
        probability = _value(record, "probability", numbers, 1) if kind == "pdep" else Fraction(1)
        return Element(kind, inputs, probability=probability)
    require(kind in GATES or kind in RESTRICTIONS, f"unknown kind {quoted(kind)}")
    return Element(kind, inputs)


def _event(kind: str, record: dict[str, Any], numbers: Numbers) -> Element:
    require(record.get("transient", True) is True, "the key 'transient' can only hold true")
    phases = field(record, "phases", int) if kind == "erlang" else 1
    require(phases >= 1, "it has no phase")
    ages = kind in ("exponential", "erlang")
    return Element(
        kind,
        rate=_value(record, "lambda", numbers) if ages else Fraction(0),
        phases=phases,
        probability=_value(record, "prob", numbers, 1) if kind == "fixed" else Fraction(0),
        dormancy=_value(record, "dorm", numbers) if "dorm" in record else None,
        transient="transient" in record,
    )


def _value(record: dict[str, Any], key: str, numbers: Numbers, most: int | None = None) -> Value:
    require(key in record, f"the key '{key}' is missing")
    value = read_value(record[key])
    with suppress(MissingValue):
        number = evaluate(value, numbers)
        require(number >= 0, f"its '{key}' is negative")
        require(most is None or number <= most, f"its '{key}' is greater than {most}")
    return value


def what_matters(elements: Mapping[str, Element], top: str) -> dict[str, Element]:
    """The elements that matter, by the six rules of docs/spec/dynamic.md."""
    require(top in elements and fails(elements[top]), "the top event is no basic event or gate")
    places: dict[str, list[tuple[str, int]]] = defaultdict(list)
    for name, element in elements.items():
        for position, x in enumerate(element.inputs):
            places[x].append((name, position))

    # A fact is that x "matters", is "above" (or is) something that matters, or is a "unit" of a
    # spare gate that matters.
    def consequences(fact: tuple[str, str]) -> Iterator[tuple[str, str]]:
        what, x = fact
        if what == "matters":
            kind, inputs = elements[x].kind, elements[x].inputs
            yield from [("matters", y) for y in (inputs[:1] if kind in DEPENDENCIES else inputs)]
            yield from [("unit", y) for y in inputs if kind in SPARES]
            yield "above", x
        for name, position in places[x]:
            kind = elements[name].kind
            if what == "above" and kind in GATES:
                yield "above", name
            if (
                (what == "matters" and kind in DEPENDENCIES and position > 0)
                or (what == "above" and kind in RESTRICTIONS)
                or (what == "above" and kind in SPARES and position > 0)
                or (what == "unit" and kind in SPARES and position == 0)
            ):
                yield "matters", name

    facts = postorder([("matters", top)], consequences)
    kept = {name: elements[name] for what, name in facts if what == "matters"}
    for name, element in kept.items():
        if not all(fails(elements[x]) for x in element.inputs):
            raise Rejected(f"{quoted(name)} has a dependency or a restriction as an input")
        if element.kind in GATES and not element.inputs:
            raise Rejected(f"the gate {quoted(name)} has nothing left as an input")
        if element.kind == "not" and len(element.inputs) > 1:
            raise Rejected(f"the not gate {quoted(name)} has several inputs")
    return kept
