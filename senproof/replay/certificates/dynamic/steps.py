"""The states of a model and what can happen in each, as docs/spec/dynamic.md defines them."""

from functools import cache, lru_cache, partial
from itertools import pairwise

from senproof.replay.certificates.dynamic.layout import Layout, Unit, bits, members, union
from senproof.replay.certificates.dynamic.parts import Model
from senproof.replay.certificates.dynamic.symmetry import Mirrors, Phases
from senproof.replay.certificates.dynamic.values import Number, Numbers
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_UPDATES = 200_000  # in one step, over all orders

# The open bits (see layout.py), the needed nodes that have failed, and each open event that is
# past its first phase, with its phase. A blocked gate is neither open nor failed.
State = tuple[int, int, Phases]

Outcomes = list[State]  # those of one step; none if the failure is forbidden
Due = tuple[Number, Outcomes, State | None]  # a demand's probability, its step, and it spent


class Steps:
    def __init__(self, model: Model, numbers: Numbers, work: Work) -> None:
        layout = self._layout = Layout(model, numbers, work)
        self._mirrored = lru_cache(1 << 16)(Mirrors(model, layout, work).greater)
        self._nodes, self._outputs, self._work = model.nodes, model.outputs, work
        self._output_bits = bits(model.outputs)  # with a transient event, just the top event
        self._ageing = bits(layout.rates)
        self._inputs = [[1 << x for x in node.inputs] for node in model.nodes]
        self._uses = {u.use.bit_length() - 1: u for units in layout.units.values() for u in units}
        self._use_bits = bits(self._uses)
        self._needs = lru_cache(1 << 16)(partial(union, layout.needs))
        self._triggered = lru_cache(1 << 12)(partial(union, layout.triggers))
        self._ways_in = cache(layout.ways_in)
        self._may_reorder = not any(model.nodes[x].transient for x, _ in layout.demands.values())
        self.width = 1 + len(layout.needs) // 500  # how much dearer than usual a bit set is

    def first(self) -> State:
        open_ = (1 << len(self._layout.needs)) - 1 & ~self._use_bits
        for primary, *_ in self._layout.units.values():
            open_ = open_ & ~primary.offer | primary.use
        return self._forget(self._activate(open_), 0, ())

    def label(self, state: State) -> int:
        """Which outputs have failed, as bits in their order."""
        return sum((state[1] >> x & 1) << n for n, x in enumerate(self._outputs))

    def due(self, state: State) -> list[Due]:
        """The due demands, or only one if it may as well go first."""
        layout, (open_, failed, phases) = self._layout, state
        waiting = list(members(open_ & (layout.untriggered | self._triggered(failed))))
        due: list[Due] = []
        alone = self._alone(waiting, open_) if len(waiting) > 1 and self._may_reorder else {}
        for d in [*alone, *[d for d in waiting if d not in alone]]:
            target, probability = layout.demands[d]
            if outcomes := self._step(state, target):
                spent = None if probability == 1 else self._forget(open_ ^ 1 << d, failed, phases)
                due.append((probability, outcomes, spent))
                if d in alone:
                    break
        return due

    def _alone(self, waiting: list[int], open_: int) -> dict[int, None]:
        """The demands that commute with all that the others can lead to.

        To take one first also shows its toss soonest, so no way to choose does better or worse.
        """
        self._work.spend(2 * len(waiting) * self.width)
        layout = self._layout
        zones = {d: layout.zone(layout.demands[d][0]) & open_ for d in waiting}
        once = twice = 0
        for zone in zones.values():
            once, twice = once | zone, twice | (once & zone)
        shared = twice & layout.minding_order
        self._work.spend(shared.bit_count() * self.width)
        # A gate that all zones enter from one node sees the same, whichever demand comes first.
        for gate in members(shared & ~layout.restrictions):
            if (self._ways_in(gate) & once).bit_count() <= 1:
                shared ^= 1 << gate
        return {d: None for d, zone in zones.items() if not zone & shared}

    def ageing(self, state: State) -> list[tuple[Number, Outcomes]]:
        """What can happen while time passes, each with its rate."""
        open_, failed, phases = state
        self._work.spend((open_ & self._ageing).bit_count() * self.width)
        moves = []
        for e in members(open_ & self._ageing):
            rate, outcomes = self.failure(state, e)
            if outcomes:
                if self._nodes[e].phases > 1:
                    phase = dict(phases).get(e, 0) + 1
                    if phase < self._nodes[e].phases:
                        older = tuple(sorted((dict(phases) | {e: phase}).items()))
                        outcomes = [self._mirrored(open_, failed, older)]
                moves.append((rate, outcomes))
        return moves

    def failure(self, state: State, e: int) -> tuple[Number, Outcomes]:
        """The rate of an open event that has one, and the step that fails it."""
        rate = self._layout.rates[e][bool(state[0] & self._layout.group[e])]
        outcomes = self._step(state, e) if rate else []
        return rate if outcomes else 0, outcomes

    def _step(self, state: State, e: int) -> Outcomes:
        """The valid outcomes of the failure of e, over all orders in which to update the gates."""
        open_, before, phases = state
        outcomes: dict[State, None] = {}
        todo = [self._fail(e, open_, before, 0)]
        seen = set()
        while todo:
            now, failed, pending = todo.pop()
            for gate in self._next_gates(now, failed, pending, e) if pending else ():
                after = self._update(gate, now, failed, pending ^ 1 << gate, before)
                if after not in seen:
                    seen.add(after)
                    todo.append(after)
                    require(len(seen) < MAX_UPDATES, "a race for spares has too many orders")
            if not pending and self._valid(e, before, failed):
                if now & ~open_:  # a gate has begun to use a unit
                    now = self._activate(now)
                outcomes[self._forget(now, failed, phases)] = None
        return list(outcomes)

    def _fail(self, x: int, open_: int, failed: int, pending: int) -> tuple[int, int, int]:
        """Only a gate with an input that fails in this step can change. Those are pending."""
        layout = self._layout
        pending |= layout.parents[x] & open_ & ~layout.restrictions
        return open_ & ~(1 << x | layout.offer[x]), failed | 1 << x, pending

    def _next_gates(self, open_: int, failed: int, pending: int, e: int) -> list[int]:
        """A gate whose update commutes with all others, or else all that may come next."""
        layout, racing = self._layout, []
        for gate in members(pending):
            if pending & layout.below[gate]:
                continue
            rivals = layout.rivals[gate] & open_
            if not rivals or not self._lost_unit(gate, open_, failed):
                return [gate]
            self._work.spend(rivals.bit_count() * self.width)
            if not any(layout.below[rival] >> e & 1 for rival in members(rivals)):
                return [gate]
            racing.append(gate)
        return racing

    def _lost_unit(self, gate: int, open_: int, failed: int) -> Unit | None:
        """The unit that an open spare gate uses, if that has failed."""
        unit = self._uses[(self._layout.needs[gate] & self._use_bits & open_).bit_length() - 1]
        return unit if failed >> unit.node & 1 else None

    def _update(
        self, gate: int, open_: int, failed: int, pending: int, before: int
    ) -> tuple[int, int, int]:
        node = self._nodes[gate]
        self._work.spend((6 + len(node.inputs) // 4) * self.width)
        if node.kind == "spare":
            lost = self._lost_unit(gate, open_, failed)
            if lost is None:
                return open_, failed, pending
            for unit in self._layout.units[gate]:
                if open_ & unit.offer:
                    return open_ & ~(lost.use | unit.offer) | unit.use, failed, pending
            return self._fail(gate, open_ & ~lost.use, failed, pending)
        down = [failed & x != 0 for x in self._inputs[gate]]
        if node.kind == "vote":
            blocked, fails = False, sum(down) >= node.threshold
        elif node.kind == "pand":
            together = sum(failed & ~before & x != 0 for x in self._inputs[gate]) > 1
            blocked = _out_of_order(down) or (together and not node.inclusive)
            fails = not blocked and all(down)
        else:
            fails = down[0] and (node.inclusive or not any(down[1:]))
            blocked = not fails and any(down[1:])
        if fails:
            return self._fail(gate, open_, failed, pending)
        return open_ & ~(blocked << gate), failed, pending

    def _valid(self, e: int, before: int, failed: int) -> bool:
        for r in members(self._layout.needs[e] & self._layout.restrictions):
            self._work.spend((4 + len(self._inputs[r]) // 2) * self.width)
            down = [failed & x != 0 for x in self._inputs[r]]
            if self._nodes[r].kind == "mutex":
                broken = sum(down) > 1
            else:
                neighbours = pairwise(self._nodes[r].inputs)
                too_soon = any(x == e and not before >> left & 1 for left, x in neighbours)
                broken = too_soon or _out_of_order(down)
            if broken:
                return False
        return not self._nodes[e].transient or bool(failed & self._output_bits)

    def _activate(self, open_: int) -> int:
        group, before = self._layout.group, None
        while open_ != before:
            before = open_
            self._work.spend((open_ & self._use_bits).bit_count() * self.width)
            for use in members(open_ & self._use_bits):
                unit = self._uses[use]
                if not open_ & group[unit.gate]:
                    open_ &= ~group[unit.node]
        return open_

    def _forget(self, open_: int, failed: int, phases: Phases) -> State:
        needed = new = self._output_bits
        while new:
            new = self._needs(new & open_) & ~needed
            needed |= new
        open_ &= needed
        self._work.spend((10 + open_.bit_count() // 4 + len(phases)) * self.width)
        if phases:
            phases = tuple(entry for entry in phases if open_ >> entry[0] & 1)
        return self._mirrored(open_, failed & needed, phases)


def _out_of_order(down: list[bool]) -> bool:
    """Whether an input has failed and one to its left has not."""
    return any(right and not left for left, right in pairwise(down))
