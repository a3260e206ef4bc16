"""A model as tables of bit sets, from which `steps.py` runs it.

Each node has a bit. So has each other thing that a state must remember:

    a demand    that is not spent
    a group     that is dormant
    an offer    of a unit that works and that no gate uses
    a use       of a unit by a spare gate

A state keeps a bit **open** while its thing can still act and is needed. `needs` says what an open
bit must know in turn. Whatever that does not lead to from the outputs can be forgotten.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from senproof.replay.certificates.dynamic.graphs import postorder
from senproof.replay.certificates.dynamic.parts import Model
from senproof.replay.certificates.dynamic.values import Number, Numbers, evaluate
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_BITS = 20_000


def bits(members: Iterable[int]) -> int:
    return sum(1 << x for x in set(members))


def members(bit_set: int) -> Iterator[int]:
    """In rising order."""
    while bit_set:
        lowest = bit_set & -bit_set
        yield lowest.bit_length() - 1
        bit_set ^= lowest


def union(table: Sequence[int], bit_set: int) -> int:
    result = 0
    for x in members(bit_set):
        result |= table[x]
    return result


@dataclass(frozen=True)
class Unit:
    """A unit, as one spare gate lists it."""

    gate: int
    node: int
    use: int  # sets of one bit
    offer: int


class Layout:
    def __init__(self, model: Model, numbers: Numbers, work: Work) -> None:
        nodes = self.nodes = model.nodes
        self._work = work
        self.needs: list[int] = []
        for node in nodes:
            self._new_bit(bits(node.inputs) if node.kind != "spare" else 0)
        work.spend(sum(50 + 5 * len(node.inputs) for node in nodes) * (1 + len(nodes) // 1000))
        self.restrictions = bits(x for x, n in enumerate(nodes) if n.kind in ("seq", "mutex"))
        self.parents = [0] * len(nodes)  # the gates and restrictions that list it
        self.below = [0] * len(nodes)
        for x, node in enumerate(nodes):
            for y in node.inputs:
                self.parents[y] |= 1 << x
                self.below[x] |= 1 << y | self.below[y]

        self.group = [0] * len(nodes)  # the bit of its group, if that starts dormant
        self.offer = [0] * len(nodes)
        self.units: dict[int, list[Unit]] = {}  # by spare gate
        self.rivals = [0] * len(nodes)  # the other spare gates that list one of its units
        self._add_spares()

        self.rates: dict[int, tuple[Number, Number]] = {}  # when active, and when dormant
        self.demands: dict[int, tuple[int, Number]] = {}  # by bit, the target and the probability
        self.triggers = [0] * len(nodes)  # the demands of which it is the trigger
        self.untriggered = 0  # the demands of fixed events
        for x, node in enumerate(nodes):
            if node.basic:
                self._add_event(x, numbers)
        for r in members(self.restrictions):
            # A failure at or below only the first input of a seq cannot break it.
            guarded = bits(nodes[r].inputs[nodes[r].kind == "seq" :])
            work.spend(len(nodes) * (1 + len(nodes) // 2000))
            for x in members(guarded | union(self.below, guarded)):
                self.needs[x] |= nodes[x].basic << r
        self.minding_order = bits(filter(self._minds_order, range(len(nodes))))
        self._zones: dict[int, int] = {}

    def _new_bit(self, needs: int) -> int:
        require(len(self.needs) < MAX_BITS, f"a chain's state would have over {MAX_BITS} bits")
        self.needs.append(needs)
        return 1 << (len(self.needs) - 1)

    def _add_spares(self) -> None:
        nodes = self.nodes
        gates = [x for x, node in enumerate(nodes) if node.kind == "spare"]
        listing: dict[int, int] = defaultdict(int)  # by unit, the spare gates
        waking: dict[int | None, int] = defaultdict(int)  # by group, the gates with a unit in it
        for g in gates:
            for x in nodes[g].inputs:
                listing[x] |= 1 << g
                waking[nodes[x].group] |= 1 << g
        groups = {k: self._new_bit(needs) for k, needs in waking.items() if k is not None}
        self.group = [0 if node.group is None else groups[node.group] for node in nodes]
        for x, rivals in listing.items():
            self.offer[x] = self._new_bit(1 << x | rivals)
        for g in gates:
            listed = dict.fromkeys(nodes[g].inputs)
            self.units[g] = [Unit(g, x, self._new_bit(1 << x), self.offer[x]) for x in listed]
            self.needs[g] = self.group[g]
            for unit in self.units[g]:
                self.needs[g] |= unit.use | unit.offer
                self.rivals[g] |= listing[unit.node] & ~(1 << g)

    def _add_event(self, x: int, numbers: Numbers) -> None:
        node = self.nodes[x]
        if rate := evaluate(node.rate, numbers):
            dormant = rate * evaluate(node.dormancy, numbers) if self.group[x] else rate
            self.rates[x] = (rate, dormant)
            if dormant != rate:
                self.needs[x] |= self.group[x]
        for demand in node.demands:
            if probability := evaluate(demand.probability, numbers):
                bit = self._new_bit(0 if demand.trigger is None else 1 << demand.trigger)
                self.needs[x] |= bit
                self.demands[bit.bit_length() - 1] = (x, probability)
                if demand.trigger is None:
                    self.untriggered |= bit
                else:
                    self.triggers[demand.trigger] |= bit

    def zone(self, target: int) -> int:
        """The nodes on which this failure can have an effect before time passes."""
        if target not in self._zones:
            self._zones[target] = bits(postorder([target], self._leads_to))
        return self._zones[target]

    def _leads_to(self, x: int) -> list[int]:
        found = list(members(self.parents[x] | self.rivals[x]))
        found += [self.demands[d][0] for d in members(self.triggers[x])]
        self._work.spend((10 + 2 * len(found)) * (1 + len(self.needs) // 2000))
        if self.restrictions >> x & 1:
            self._work.spend(len(self.demands) // 4)
            found += [y for y, _ in self.demands.values() if self.below[x] >> y & 1]
        if x in self.units:  # which unit a gate uses when it wakes decides what wakes with it
            self._work.spend(len(self.units) // 4 + len(self.units[x]))
            groups = union(self.group, bits(self.nodes[x].inputs))
            found += [g for g in self.units if self.group[g] & groups]
        return found

    def ways_in(self, gate: int) -> int:
        """The other nodes that lead to a gate in one move."""
        ways = bits(self.nodes[gate].inputs) | self.rivals[gate]
        if gate in self.units:
            ways |= union(self.needs, self.group[gate])
        return ways & ~(1 << gate)

    def _minds_order(self, x: int) -> bool:
        node = self.nodes[x]
        if node.kind == "spare":
            return any(not self.nodes[y].basic or self.parents[y] != 1 << x for y in node.inputs)
        return node.kind in ("pand", "por", "seq", "mutex")
