"""Replace each module that two trees share by one event."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from senproof.replay.certificates.comparison.twins import Twins, require_same
from senproof.replay.certificates.dynamic.elements import DEPENDENCIES, GATES, RESTRICTIONS, Element
from senproof.replay.certificates.dynamic.graphs import postorder
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.certificates.sequences.structure import EVENT, Structure
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.terms import require


def cancel(
    gates: list[Any], old: Structure, new: Structure, twins: Twins, work: Work
) -> tuple[Structure, Structure]:
    """The trees that are left. Each new event keeps the name of its gate, and so its twin."""
    distinct = all(type(gate) is str for gate in gates) and len(set(gates)) == len(gates)
    require(distinct, "its gates must be distinct names")
    if not gates:
        return old, new
    ours, theirs = _Modules(old, "old", work), _Modules(new, "new", work)
    for gate in gates:
        first = ours.take(gate)
        require(gate in twins, f"{quoted(gate)} has no twin")
        require_same(old, first, new, theirs.take(twins[gate]), twins, work)
    return ours.rest(), theirs.rest()


class _Modules:
    def __init__(self, structure: Structure, side: str, work: Work) -> None:
        self._structure, self._side, self._work = structure, side, work
        elements = self._elements = structure.elements
        # What each element is connected to, other than as its inputs.
        self._outer: dict[str, list[str]] = defaultdict(list)
        for name, element in elements.items():
            if element.kind in DEPENDENCIES:
                trigger, *dependents = element.inputs
                for x in filter(elements.__contains__, dependents):
                    self._outer[x].append(trigger)
                    self._outer[trigger].append(x)
            else:
                for x in element.inputs:
                    self._outer[x].append(name)
        restrictions = [name for name, element in elements.items() if element.kind in RESTRICTIONS]
        self._restricted = set(postorder(restrictions, lambda x: elements[x].inputs))
        self._transient = any(element.transient for element in elements.values())
        self._gates: set[str] = set()
        self._inside: set[str] = set()

    def take(self, gate: str) -> dict[str, bool]:
        """The members of a module: its inside, and own(gate)."""
        elements, tree = self._elements, self._structure.tree
        no_module = f"{quoted(gate)} is no module of the {self._side} tree"
        require(gate in elements and elements[gate].kind in GATES, no_module)
        inside = dict.fromkeys(postorder(elements[gate].inputs, self._neighbours, {gate}), True)
        members = inside | {gate: False}
        require(
            inside.keys().isdisjoint([self._structure.top, *self._outer[gate]])
            # Of the elements that are no dependency, only `true` has a probability.
            and not any(elements[x].kind == "not" or elements[x].probability for x in members)
            and not self._transient
            and tree.nodes[tree.named[gate]].group is None
            and gate not in self._restricted,
            no_module,
        )
        self._gates.add(gate)
        self._inside.update(inside)
        return members

    def _neighbours(self, name: str) -> list[str]:
        found = [*self._elements[name].inputs, *self._outer[name]]
        self._work.spend(5 + len(found))
        return found

    def rest(self) -> Structure:
        require(self._gates.isdisjoint(self._inside), "one cancelled gate is inside another")
        kept = {
            name: Element(EVENT, rate=Fraction(1)) if name in self._gates else element
            for name, element in self._elements.items()
            # A dependency goes with its trigger.
            if (element.inputs[0] if element.kind in DEPENDENCIES else name) not in self._inside
        }
        return Structure(kept, self._structure.top)
