"""Run a sequence of events on a structure, with each independent part by itself.

An event that cannot fail at its turn is passed over, and so is one that can no longer matter.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, product

from senproof.replay.certificates.dynamic.chain import MAX_STATES
from senproof.replay.certificates.dynamic.graphs import postorder
from senproof.replay.certificates.dynamic.layout import members
from senproof.replay.certificates.dynamic.parts import Parts, reached
from senproof.replay.certificates.dynamic.steps import State, Steps
from senproof.replay.certificates.dynamic.values import Fractions, Number
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.certificates.sequences.structure import Structure
from senproof.replay.proofs.terms import require

States = frozenset[State]

# Where the runs of one sequence can be: each part that has had an event, with its stable states,
# and the own failure of each free event that has had its turn, with none.
Situation = frozenset[tuple[int, States]]


class Side:
    """The module of some outputs, running by itself."""

    def __init__(self, parts: Parts, outputs: Sequence[int], work: Work) -> None:
        model = parts.model(outputs)
        self._steps, self._work = Steps(model, Fractions({}, work), work), work
        self._outputs, self._visits = outputs, 0
        self._nodes: dict[str | None, list[int]] = defaultdict(list)
        for x, node in enumerate(model.nodes):
            if node.rate:  # a free event is there twice if its own failure is an output too
                self._nodes[node.name].append(x)
        self.first = self._settled([self._steps.first()])
        self._turns: dict[tuple[State, int], tuple[Number, States]] = {}

    def turn(self, state: State, event: str | None) -> tuple[Number | None, States]:
        """The event's speed, or None if it is not heeded; and the stable states after its turn."""
        heeded = [x for x in self._nodes.get(event, ()) if state[0] >> x & 1]
        if not heeded:
            return None, frozenset([state])
        if (state, heeded[0]) not in self._turns:
            speed, states = self._steps.failure(state, heeded[0])
            for x in heeded[1:]:  # a free event is in no race, so there was one outcome
                states = self._steps.failure(states[0], x)[1]
            self._turns[state, heeded[0]] = speed, self._settled(states or [state])
        return self._turns[state, heeded[0]]

    def _settled(self, states: Iterable[State]) -> States:
        stable = []

        def successors(state: State) -> list[State]:
            self._visits += self._steps.width
            require(self._visits < MAX_STATES, "its runs have too many states")
            self._work.spend(20)
            found = [after for _, outcomes, _ in self._steps.due(state) for after in outcomes]
            if not found:
                stable.append(state)
            return found

        postorder(states, successors)
        return frozenset(stable)

    def failed(self, state: State) -> tuple[int, ...]:
        """The outputs that have."""
        self._work.spend(2 + len(self._outputs) * self._steps.width // 4)
        return tuple(self._outputs[n] for n in members(self._steps.label(state)))


class Runs:
    def __init__(self, structure: Structure, work: Work) -> None:
        self._events, self._parts, self._work = structure.events, structure.parts, work
        outputs = defaultdict(list)
        for x in reached(self._parts.equations, structure.tree.top):
            if x in self._parts.part:
                outputs[self._parts.part[x]].append(x)
        self._sides = {part: Side(self._parts, read, work) for part, read in outputs.items()}
        # A situation may leave out a part only while none of its outputs can have failed.
        self.first: Situation = frozenset(
            (part, side.first)
            for part, side in self._sides.items()
            if any(map(side.failed, side.first))
        )

    def after(self, situation: Situation, event: str) -> Situation:
        self._work.spend(10 + len(situation))
        if event not in self._events:
            return situation
        source, sources = self._parts.source(self._events[event]), dict(situation)
        states: set[State] = set()
        if side := self._sides.get(source):
            for state in sources.get(source, side.first):
                found = side.turn(state, event)[1]
                self._work.spend(2 + len(found))
                states |= found
        sources[source] = frozenset(states)
        return frozenset(sources.items())

    def cases(self, situation: Situation) -> Iterator[list[int]]:
        """What has failed, for each way in which the runs can end."""
        ways = [
            set(map(self._sides[source].failed, states)) if states else {(source,)}
            for source, states in situation
        ]
        for failed in product(*ways):
            self._work.spend(len(failed))
            yield list(chain.from_iterable(failed))
