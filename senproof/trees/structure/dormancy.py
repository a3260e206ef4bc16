"""Which elements rest while a spare waits, and how fast they age meanwhile."""

from collections import defaultdict
from collections.abc import Iterator

from senproof.trees.model import RESTRICTION_KINDS, SPARE_KINDS, BasicEvent, Gate, quoted
from senproof.trees.model.expressions import Quantity, reduced, written
from senproof.trees.structure.wiring import Wiring, label
from senproof.walks import pre_order


class Dormancy:
    """`groups` has the members of each group that is dormant at first, by one of its units."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring, self._tree = wiring, wiring.tree
        self.gates = [gate for gate in wiring.gates if gate.kind in SPARE_KINDS]
        self.groups: dict[str, list[str]] = {}
        self.group_of: dict[str, str] = {}
        self._always: set[str] = set()  # the top event's group
        cold = [gate for gate in self.gates if gate.kind == "csp"]
        others = [gate for gate in self.gates if gate.kind != "csp"]
        self._cold = self._in_spares(cold).keys() - self._in_spares(others).keys()
        if self.gates:
            self._find_groups()

    def of(self, event: BasicEvent) -> Quantity:
        return reduced(event.attributes.get("dorm", 0.0 if event.name in self._cold else 1.0))

    def warnings(self) -> Iterator[str]:
        told: set[str] = set()
        for gate in self.gates:
            for name in self._wiring.inputs[gate.name][1:]:
                if name not in told:
                    told.add(name)
                    subject = f"the spare {quoted(name)} of {label(gate)}"
                    for remark in self._remarks(gate, name):
                        yield self._tree.about(self._tree.elements[name], f"{subject} {remark}")
        yield from self._odd_groups()

    def _in_spares(self, gates: list[Gate]) -> dict[str, None]:
        spares = (name for gate in gates for name in self._wiring.inputs[gate.name][1:])
        return self._wiring.below(spares, triggers=False)

    def _find_groups(self) -> None:
        joined = defaultdict(list)
        for gate in self._wiring.gates:
            if gate.kind not in (*SPARE_KINDS, *RESTRICTION_KINDS):
                for name in self._wiring.inputs[gate.name]:
                    joined[gate.name].append(name)
                    joined[name].append(gate.name)

        def group(first: str) -> list[str]:
            members, seen = [first], {first}
            for member in members:  # grows as it is read
                fresh = [name for name in dict.fromkeys(joined[member]) if name not in seen]
                seen.update(fresh)
                members += fresh
            return members

        self._always = set(group(self._tree.top))
        for gate in self.gates:
            for unit in self._wiring.inputs[gate.name]:
                if unit not in self._always and unit not in self.group_of:
                    self.groups[unit] = group(unit)
                    self.group_of.update(dict.fromkeys(self.groups[unit], unit))

    def _events(self, names: list[str]) -> list[BasicEvent]:
        elements = (self._tree.elements[name] for name in names)
        return [element for element in elements if isinstance(element, BasicEvent)]

    def _remarks(self, gate: Gate, name: str) -> Iterator[str]:
        spare = self._tree.elements[name]
        events = self._events(list(self._wiring.below([name], triggers=False)))
        if name in self._always:
            if any(self.of(event) != 1 for event in events):
                yield (
                    "also feeds the top event outside spare gates, so it counts as active from "
                    "the start and its dormancy has no effect, as in Storm"
                )
            return
        if not isinstance(spare, BasicEvent):
            cold = [e.name for e in events if "dorm" not in e.attributes and self.of(e) == 0]
            if cold:
                yield f"holds {quoted(cold[0])} without dorm=, which is cold; Storm takes dorm=1"
            return
        implied, factor = {"csp": 0.0, "hsp": 1.0}.get(gate.kind), self.of(spare)
        if "dorm" not in spare.attributes:
            if factor == 0 and spare.distribution != "fixed":
                yield "has no dorm=, so it is taken as cold (dorm=0), where Storm takes dorm=1"
            elif factor == 1 and implied != 1:
                yield "has no dorm=, so it is taken as hot (dorm=1)"
        elif implied is not None and factor != implied:
            yield f"has dorm={written(factor)}, which is used in place of {implied:g}"
        if spare.distribution in ("weibull", "lognormal") and factor not in (0, 1):
            yield f"is taken to age at {written(factor)} times the speed while dormant"

    def _odd_groups(self) -> Iterator[str]:
        """Groups that nothing can activate, and events that rest without being in a unit."""
        wakes: dict[str | None, list[str | None]] = defaultdict(list)
        for gate in self.gates:
            woken = map(self.group_of.get, self._wiring.inputs[gate.name])
            wakes[self.group_of.get(gate.name)] += woken
        reached = pre_order([None], wakes.__getitem__)
        units = (name for gate in self.gates for name in self._wiring.inputs[gate.name])
        in_units = self._wiring.below(units, triggers=False)
        for unit, members in self.groups.items():
            slowed = [event for event in self._events(members) if self.of(event) != 1]
            if slowed and unit not in reached:
                message = (
                    f"{quoted(unit)} is never activated, as in Storm: every spare gate that could "
                    f"use it rests with it, so {quoted(slowed[0].name)} stays dormant for good"
                )
                yield self._tree.about(self._tree.elements[unit], message)
            elif stray := [event for event in slowed if event.name not in in_units]:
                message = (
                    f"{quoted(stray[0].name)} shares a gate with the unit {quoted(unit)} of a "
                    "spare gate, so it is dormant whenever that is, as in Storm"
                )
                yield self._tree.about(stray[0], message)
