"""Recognise spare and PAND gates that have their inputs to themselves.

The law of such a gate is an integral of its inputs' laws, whatever those are. It needs no chain.
"""

from collections import Counter, defaultdict

from senproof.trees.model import SPARE_KINDS, STATIC_KINDS, BasicEvent, Element, Gate
from senproof.trees.model.expressions import reduced
from senproof.trees.model.limits import MAX_DYNAMIC_INPUTS, MAX_NESTING
from senproof.trees.structure.parts import Part
from senproof.trees.structure.wiring import Wiring, label, name_of

MARKOVIAN = ("exponential", "erlang", "fixed")


class PrivateGates:
    def __init__(self, wiring: Wiring) -> None:
        self._wiring, self._elements = wiring, wiring.tree.elements
        self._users: dict[str, list[str]] = defaultdict(list)
        for name in wiring.relevant:
            for used in (*wiring.inputs.get(name, ()), *wiring.causes(name)):
                self._users[used].append(name)
        self._nesting: Counter[str] = Counter()  # how many inputs of such gates each one lies in

    def make_up(self, part: Part) -> bool:
        """Whether the part is one such gate, and so is every dynamic gate inside it."""
        members = [self._elements[name] for name in dict.fromkeys(map(name_of, part.nodes))]
        gates = [e for e in members if isinstance(e, Gate) and e.kind not in STATIC_KINDS]
        events = [e for e in members if isinstance(e, BasicEvent)]
        return (
            len(part.outputs) == 1
            and any(part.outputs[0] == self._wiring.own(gate.name) for gate in gates)
            and not any(event.transient for event in events)
            and all(gate.kind in ("pand", *SPARE_KINDS) for gate in gates)
            and all(map(self._private, gates))
            and not (all(e.distribution in MARKOVIAN for e in events) and self._tie(members))
        )

    def _private(self, gate: Gate) -> bool:
        inputs = self._wiring.inputs[gate.name]
        if gate.kind != "pand" and any(
            isinstance(self._elements[name], Gate) or self._wiring.causes(name) for name in inputs
        ):
            return False
        return len(inputs) <= MAX_DYNAMIC_INPUTS and all(self._only_way(gate, n) for n in inputs)

    def _only_way(self, gate: Gate, root: str) -> bool:
        """Whether the gate's one use of this input is the only way into the input's subtree."""
        inside = self._wiring.below([root])
        entries = [user for name in inside for user in self._users[name] if user not in inside]
        if entries != [gate.name] or self._wiring.tree.top in inside:
            return False
        self._nesting.update(inside.keys())
        if any(self._nesting[name] > MAX_NESTING for name in inside):
            message = f"{label(gate)} is in a nest of dynamic gates deeper than the limit"
            raise self._wiring.tree.error(gate, f"{message} of {MAX_NESTING}")
        return True

    def _tie(self, members: list[Element]) -> bool:
        """Whether the first two inputs of a PAND can both have failed from the start."""
        failed: set[str] = set()
        while fresh := [
            e.name for e in members if e.name not in failed and self._can_fail(e, failed)
        ]:
            failed.update(fresh)
        pairs = (
            self._wiring.inputs[e.name][:2]
            for e in members
            if isinstance(e, Gate) and e.kind == "pand"
        )
        return any(len(pair) == 2 and failed.issuperset(pair) for pair in pairs)

    def _can_fail(self, element: Element, failed: set[str]) -> bool:
        if not failed.isdisjoint(self._wiring.causes(element.name)):
            return True
        if isinstance(element, BasicEvent):
            return element.distribution == "fixed" and reduced(element.attributes["prob"]) != 0
        return sum(n in failed for n in self._wiring.inputs[element.name]) >= threshold(
            element, len(self._wiring.inputs[element.name])
        )


def threshold(gate: Gate, inputs: int) -> int:
    """How many of its inputs must have failed for a gate to fail."""
    if gate.kind == "vote" and gate.threshold < len(gate.inputs):
        return gate.threshold
    return 1 if gate.kind in ("or", "false") else inputs
