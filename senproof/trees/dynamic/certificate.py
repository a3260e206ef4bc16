"""The tree and its modules as docs/spec/dynamic-certificate.md has them. It loads no numpy."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from senproof.trees.dynamic.values import Value, at, encoded, exact
from senproof.trees.model import PRIORITY_KINDS, BasicEvent, Element, Gate, Tree
from senproof.trees.model.arithmetic import fraction
from senproof.trees.model.expressions import parameters_of
from senproof.trees.model.quantities import checked_value
from senproof.trees.structure.blocks import Block, EntangledModule, PandModule, SpareModule
from senproof.trees.structure.private_gates import MARKOVIAN
from senproof.trees.structure.wiring import Own


def tree_part(tree: Tree, top: Block, values: Mapping[str, float]) -> dict[str, Any]:
    """All of the certificate that the file decides."""
    return {
        "top": tree.top,
        "elements": [_element(element, values) for element in tree.elements.values()],
        "values": {name: str(fraction(value)) for name, value in values.items()},
        "modules": [
            {"leaf": k, "element": leaf.gate.name, "scope": _scope(leaf)}
            for k, leaf in enumerate(top.leaves)
            if not isinstance(leaf, BasicEvent)
        ],
    }


def listed(terms: Iterable[tuple[Value, int, Value]]) -> list[Any]:
    return [[encoded(factor), power, encoded(rate)] for factor, power, rate in terms]


def _scope(leaf: SpareModule | PandModule | EntangledModule) -> str | list[str]:
    if not isinstance(leaf, EntangledModule):
        return "own"
    return list(leaf.cut.inputs) or ("own" if isinstance(leaf.cut.node, Own) else "all")


def rates_of(event: BasicEvent, values: Mapping[str, float]) -> dict[str, Value] | None:
    """The exact attributes of an event that a chain can hold, and None for any other."""
    if event.distribution not in MARKOVIAN or "repair" in event.attributes:
        return None
    found = {}
    for key, quantity in event.attributes.items():
        value = exact(quantity, values)
        if all(name in values for name in parameters_of(quantity)):
            try:
                checked_value(key, quantity, values)
            except ValueError:
                return None
            value = at(value, values) if key == "phases" and value is not None else value
        if value is None or (key == "phases" and not isinstance(value, Fraction)):
            return None
        found[key] = value
    return found


def gate_entry(gate: Gate) -> dict[str, Any]:
    """All but its name and its probability."""
    entry: dict[str, Any] = {"kind": gate.kind, "inputs": list(gate.inputs)}
    entry |= {"threshold": gate.threshold} if gate.kind == "vote" else {}
    return entry | ({"inclusive": gate.inclusive} if gate.kind in PRIORITY_KINDS else {})


def _element(element: Element, values: Mapping[str, float]) -> dict[str, Any]:
    entry: dict[str, Any] = {"name": element.name}
    if isinstance(element, BasicEvent):
        given = rates_of(element, values)
        entry["kind"] = "other" if given is None else element.distribution
        for key, value in (given or {}).items():
            if key == "phases":
                entry[key] = round(float(value))  # type: ignore[arg-type]
            elif key != "prob" or element.distribution == "fixed":
                entry[key] = encoded(value)
        return entry | ({"transient": True} if element.transient else {})
    entry |= gate_entry(element)
    if element.kind == "pdep":
        probability = exact(element.probability, values)
        # A root of a parameter without a value is a parameter of its own.
        entry["probability"] = encoded(
            f"{element.name} probability" if probability is None else probability
        )
    return entry
