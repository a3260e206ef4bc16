"""Repair: which trees may have it, and each event's probability of being down in the long run."""

from collections.abc import Mapping
from fractions import Fraction

from senproof.trees.laws.basic_events import described
from senproof.trees.model import BasicEvent, Element, Tree, quoted
from senproof.trees.model.built_ins import TailPair
from senproof.trees.model.expressions import MISSION_TIME, Call, call, reduced, tails_of, value
from senproof.trees.structure.relevance import dynamic_kind, mattering

_FOREVER = Fraction(10**1100)  # its product with any rate but 0 is past all floats


def _is_repaired(element: Element) -> bool:
    return isinstance(element, BasicEvent) and "repair" in element.attributes


def needs_availability(tree: Tree) -> bool:
    return any(map(_is_repaired, tree.elements.values())) and any(
        map(_is_repaired, mattering(tree))
    )


def check_repair(tree: Tree, availability: bool) -> None:
    """Raises InputError for repair that is not asked for, or is in a dynamic tree."""
    if not availability and not any(map(_is_repaired, tree.elements.values())):
        return
    elements = mattering(tree)
    repaired = next(filter(_is_repaired, elements), None)
    for element in elements:
        if (kind := dynamic_kind(element)) and (repaired or availability):
            asked = (
                f"{quoted(repaired.name)} has repair=" if repaired else "--availability is given"
            )
            raise tree.error(
                repaired or element,
                f"{asked}, but {quoted(element.name)} is dynamic ({kind}): repair is supported "
                "only in static trees",
            )
    if repaired and not availability:
        raise tree.error(
            repaired,
            f"{quoted(repaired.name)} has repair=, and the reliability of a repaired tree is not "
            "supported: ask for its unavailability with --availability",
        )


def in_the_long_run(tree: Tree, event: BasicEvent, values: Mapping[str, float]) -> TailPair:
    """The limit as time grows. Raises InputError if there is none, or it is not known."""
    match reduced(event.attributes["prob"]) if event.distribution == "expression" else None:
        case Call("GLM" | "Weibull", (*given, time)) as law if time == MISSION_TIME and not any(
            isinstance(part, Call) for part in given
        ):
            return tails_of(call(law.name, law.args), _FOREVER)
        case Call():
            cause = "its law has no known limit as time grows, but --average gives its mean"
            raise tree.error(event, f"{quoted(event.name)} has no steady state: {cause}")
    match described(tree, event, values):
        case {"kind": "fixed"}:
            return tails_of(value(event.attributes.get("prob", 0.0), values), 0)
        case {"kind": "repaired", "lambda": float(rate), "repair": float(repair)}:
            return tails_of(call("GLM", (0.0, rate, repair, MISSION_TIME)), _FOREVER)
    return 1.0, 0.0
