"""Where in a circuit the order of simultaneous failures can matter."""

from collections import Counter, defaultdict
from functools import cached_property

from senproof.trees.dynamic.circuit import ALWAYS, START, Circuit
from senproof.trees.dynamic.planes import any_of, twice


class Interference:
    """Restrictions are numbered after the cells."""

    def __init__(self, circuit: Circuit) -> None:
        self._circuit, cells = circuit, circuit.cells
        self.spares = [n for n, cell in enumerate(cells) if cell.kind == "spare"]
        self.listers: dict[int, list[int]] = defaultdict(list)  # the spare gates of each unit
        for gate in self.spares:
            for unit in dict.fromkeys(cells[gate].inputs):
                self.listers[unit].append(gate)
        self.cones = [circuit.below(restriction.inputs) for restriction in circuit.restrictions]
        self.guarded = set(circuit.transient).union(*self.cones)  # events that may be forbidden
        self.contests = self._contests()
        self.racing = {event for contest in self.contests for event in self._racing(contest)}

    def _contests(self) -> list[list[int]]:
        """The sets of two or more spare gates that shared units connect."""
        contests, seen = [], set()
        for first in self.spares:
            if first not in seen:
                seen.add(first)
                contest = [first]
                for gate in contest:  # grows as it is read
                    fresh = [other for other in self._rivals(gate) if other not in seen]
                    seen.update(fresh)
                    contest += fresh
                contests.append(contest)
        return [contest for contest in contests if len(contest) > 1]

    def _rivals(self, gate: int) -> dict[int, None]:
        units = self._circuit.cells[gate].inputs
        return dict.fromkeys(other for unit in units for other in self.listers[unit])

    def _racing(self, contest: list[int]) -> list[int]:
        """The cells whose failure may make two of the gates claim in one step."""
        cells = self._circuit.cells
        users = Counter(cells[gate].inputs[0] for gate in contest)
        units = {unit for gate in contest for unit in cells[gate].inputs}
        reached: Counter[int] = Counter()
        for unit in units:
            reached.update(dict.fromkeys(self._circuit.below([unit]), max(users[unit], 1)))
        return [cell for cell, count in reached.items() if count > 1]

    @cached_property
    def zones(self) -> list[dict[int, int | None]]:
        """For each demand, the gates and restrictions that it can reach and that heed order.

        A gate comes with its way in: the one cell from which it is reached, if there is only one.
        """
        circuit, cells = self._circuit, self._circuit.cells
        if any(demand.target in circuit.transient for demand in circuit.demands):
            return [dict.fromkeys(circuit.outputs)] * len(circuit.demands)
        onward = defaultdict(list)
        for number, cell in enumerate((*cells, *circuit.restrictions)):
            for lower in set(cell.inputs):
                onward[lower].append(number)
        heeding = {n for n, cell in enumerate(cells) if cell.kind in ("pand", "por")}
        heeding.update(range(len(cells), len(cells) + len(self.cones)))
        heeding.update(
            gate
            for gate in self.spares
            if any(cells[u].kind != "event" or len(onward[u]) > 1 for u in cells[gate].inputs)
        )
        inside = defaultdict(list)
        for gate in self.spares:
            if cells[gate].group != ALWAYS:
                inside[cells[gate].group].append(gate)
        for gate in self.spares:
            onward[gate] += [rival for rival in self._rivals(gate) if rival != gate]
            # What a gate uses at the moment when it wakes up is activated.
            onward[gate] += [g for unit in cells[gate].inputs for g in inside[cells[unit].group]]
        for demand in circuit.demands:
            if demand.trigger != START:
                onward[demand.trigger].append(demand.target)
        targets = {demand.target for demand in circuit.demands}
        for number, cone in enumerate(self.cones, len(cells)):
            onward[number] += cone & targets
        zones = {}
        for target in targets:
            ways: dict[int, int | None] = {target: None}
            pending = [target]
            while pending:
                for reached in onward[source := pending.pop()]:
                    if reached not in ways:
                        pending.append(reached)
                    only = ways.get(reached, source) == source and reached < len(cells)
                    ways[reached] = source if only else None
            zones[target] = {gate: way for gate, way in ways.items() if gate in heeding}
        return [zones[demand.target] for demand in circuit.demands]

    @cached_property
    def _entrances(self) -> dict[int, list[list[int]]]:
        """For each gate that heeds order, the demands that reach it, by their way in."""
        found: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for demand, zone in enumerate(self.zones):
            for gate, way in zone.items():
                found[gate][-1 - demand if way is None else way].append(demand)
        return {gate: list(ways.values()) for gate, ways in found.items()}

    def crowded(self, due: list[int]) -> dict[int, int]:
        """Where each gate is reached by due demands in more than one way."""
        return {
            gate: twice(any_of(due[demand] for demand in way) for way in ways)
            for gate, ways in self._entrances.items()
        }

    def alone(self, due: list[int]) -> list[int]:
        """Where each demand is due, and no other that is due can interfere with it."""
        crowded = self.crowded(due)
        return [
            where and where & ~any_of(crowded[gate] for gate in zone)
            for where, zone in zip(due, self.zones, strict=True)
        ]

    def chosen(self, due: list[int]) -> list[int]:
        """Where each demand is an option: the first that is alone, or else all that are due."""
        settled, firsts = 0, []
        for where in self.alone(due):
            firsts.append(where & ~settled)
            settled |= where
        return [first | where & ~settled for first, where in zip(firsts, due, strict=True)]
