"""Read a structure as a tree in which each event has rate 1 or 0, so that a rate is a speed."""

from collections.abc import Container, Iterator, Mapping
from itertools import count
from typing import Any

from senproof.replay.certificates.dynamic.elements import (
    EVENTS,
    Element,
    read_elements,
    what_matters,
)
from senproof.replay.certificates.dynamic.parts import Parts
from senproof.replay.certificates.dynamic.tree import build_tree
from senproof.replay.certificates.dynamic.values import Fractions
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.terms import Rejected, require

EVENT = "exponential"  # the kind of element that an event becomes; `true` and `false` are `fixed`

Record = dict[str, Any]
Factors = dict[str, int]  # for each text of a dormancy but 0 and 1, a number that stands for it


class Structure:
    def __init__(self, elements: Mapping[str, Element], top: str) -> None:
        """From the elements that matter."""
        self.elements, self.top = elements, top
        self.tree = build_tree(elements, top)
        self.parts = Parts(self.tree)
        self.events = {  # for each, the thing that fails at its turn
            name: self.parts.own_failures.get(name, self.tree.named[name])
            for name, element in elements.items()
            if element.kind == EVENT
        }


def read_structure(structure: object, factors: Factors) -> Structure:
    """Structures whose dormancies are to be compared share `factors`."""
    top, records = field(structure, "top", str), field(structure, "elements", list)
    listed = {field(record, "name", str): record["name"] for record in records}
    tosses = [record for record in records if record.get("kind") == "pdep"]
    taken = {*listed, *[field(record, "fired", str) for record in tosses]}
    unused = (name for name in map(str, count()) if name not in taken)
    listed |= {record["name"]: next(unused) for record in tosses}  # a pdep's fdep
    written_out: list[Record] = []
    for record in records:
        with within(f"the element {quoted(record['name'])}"):
            written_out += _written_out(record, listed, factors)
    elements = read_elements(written_out, Fractions({}, Work()))
    elements = what_matters(elements, _listed(top, listed))
    for record in tosses:  # the and gate has left out a trigger that cannot fail
        if record["fired"] in elements and len(elements[record["fired"]].inputs) < 2:
            name = quoted(record["name"])
            raise Rejected(f"{name} has a dependency or a restriction as an input")
    return Structure(elements, top)


def read_events(names: list[Any], events: Container[str]) -> list[str]:
    distinct = all(type(name) is str for name in names) and len(set(names)) == len(names)
    require(distinct, "its events must be distinct names")
    for name in names:
        require(name in events, f"{quoted(name)} is no event that matters")
    return names


def _listed(name: object, listed: Mapping[str, str]) -> str:
    if not isinstance(name, str):
        raise Rejected("its inputs must be names")
    if name not in listed:
        raise Rejected(f"{quoted(name)} is no element")
    return listed[name]


def _written_out(record: Record, listed: Mapping[str, str], factors: Factors) -> Iterator[Record]:
    """Its elements, in the form of docs/spec/dynamic-certificate.md."""
    name, kind = record["name"], field(record, "kind", str)
    require(kind not in EVENTS, f"unknown kind {quoted(kind)}")
    for flag in ("fixed", "never", "transient"):
        require(record.get(flag, True) is True, f"the key '{flag}' can only hold true")
    event = {"name": name, "kind": EVENT, "lambda": "0" if "never" in record else "1"}
    if kind == "event":
        if "dorm" in record:
            text = field(record, "dorm", str)
            number = text if text in ("0", "1") else factors.setdefault(text, 2 + len(factors))
            event["dorm"] = str(number)
        if "fixed" in record:
            event["dorm"] = "1"
        yield event | {"transient": True} if "transient" in record else event
        return
    inputs = [_listed(x, listed) for x in field(record, "inputs", list)]
    if kind == "pdep":
        require(inputs, "it has no trigger")
        fired = record["fired"]
        yield event | {"dorm": "1"}
        yield {"name": fired, "kind": "and", "inputs": [inputs[0], name]}
        yield {"name": listed[name], "kind": "fdep", "inputs": [fired, *inputs[1:]]}
    else:
        yield record | {"inputs": inputs}
