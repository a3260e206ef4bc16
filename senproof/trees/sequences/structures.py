"""A tree without its laws: as a certificate has it, and as a tree that the gates' machine can run.

docs/spec/sequences.md defines both.
"""

from collections.abc import Container, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from senproof.trees.dynamic.certificate import gate_entry
from senproof.trees.model import BasicEvent, Element, Gate, Tree
from senproof.trees.model.expressions import Quantity, value, written
from senproof.trees.structure.relevance import mattering

Structure = dict[str, Any]


def structure_of(tree: Tree, values: Mapping[str, float], *, any_law: bool = False) -> Structure:
    """With `any_law`, an event of rate or probability 0 counts as one that can fail."""

    def text(quantity: Quantity) -> str:
        try:
            return written(value(quantity, values))
        except (KeyError, ValueError):  # a parameter without a value is taken to be positive
            return written(quantity)

    def entry(element: Element) -> dict[str, Any]:
        found: dict[str, Any] = {"name": element.name}
        if isinstance(element, BasicEvent):
            given, fixed = element.attributes, element.distribution == "fixed"
            size = given.get("prob" if fixed else "lambda", 1.0)
            marks = {"fixed": fixed, "transient": element.transient}
            found |= {"kind": "event"} | {key: True for key, marked in marks.items() if marked}
            found |= {"dorm": text(given["dorm"])} if "dorm" in given else {}
        else:
            size = element.probability
            found |= gate_entry(element)
            if element.kind == "pdep":
                found["fired"] = _unused(f"{element.name} fired", taken)
                taken.add(found["fired"])
        return found | ({"never": True} if not any_law and text(size) == "0" else {})

    taken = set(tree.elements)
    return {"top": tree.top, "elements": list(map(entry, tree.elements.values()))}


def certain_events(tree: Tree, values: Mapping[str, float]) -> list[str]:
    """Those that matter and have the probability 1, tosses too."""
    names = []
    for element in mattering(tree):
        with suppress(KeyError, ValueError):  # it has no number
            if isinstance(element, Gate):
                certain = element.kind == "pdep" and value(element.probability, values) == 1
            else:
                fixed = element.distribution == "fixed"
                certain = fixed and value(element.attributes["prob"], values) == 1
            names += [element.name] * certain
    return names


def lawless(tree: Tree, structure: Structure) -> Tree:
    """The structure of this tree as it is read: all rates are 1 or 0, and no pdep is left."""
    entries = structure["elements"]
    taken = {*tree.elements, *(entry["fired"] for entry in entries if "fired" in entry)}
    fdeps = {e["name"]: _unused(f"{e['fired']} fdep", taken) for e in entries if "fired" in e}
    elements: list[Element] = []
    for entry in entries:
        element = tree.elements[name := entry["name"]]
        if isinstance(element, Gate) and element.kind != "pdep":
            elements.append(replace(element, inputs=tuple(fdeps.get(n, n) for n in element.inputs)))
            continue
        attributes: dict[str, Quantity] = {"lambda": float("never" not in entry)}
        if dorm := "1" if "fixed" in entry or "fired" in entry else entry.get("dorm"):
            attributes["dorm"] = float(dorm) if dorm in ("0", "1") else dorm
        line, file = element.line, element.file
        elements.append(
            BasicEvent(name, line, "exponential", attributes, "transient" in entry, file)
        )
        if isinstance(element, Gate):
            (trigger, *dependents), fired = element.inputs, entry["fired"]
            elements.append(Gate(fired, line, "and", (trigger, name), file=file))
            elements.append(Gate(fdeps[name], line, "fdep", (fired, *dependents), file=file))
    return replace(tree, elements={element.name: element for element in elements})


def _unused(name: str, taken: Container[str]) -> str:
    while name in taken:
        name += "′"
    return name
