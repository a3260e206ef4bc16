"""Build a model's Markov chain, merging states that behave alike."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from senproof.replay.certificates.dynamic.graphs import postorder
from senproof.replay.certificates.dynamic.parts import Model
from senproof.replay.certificates.dynamic.steps import Due, Outcomes, State, Steps
from senproof.replay.certificates.dynamic.values import Number, Numbers
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.terms import require

MAX_STATES = 3_000_000  # with those in which a demand is due
MAX_TRANSITIONS = 15_000_000

Mix = tuple[tuple[int, Number], ...]  # places in rising order, each with a probability or a rate


class Wait(NamedTuple):
    """A place where time passes."""

    label: int  # the outputs that have failed
    rates: Mix


class Choice(NamedTuple):
    options: tuple[Mix, ...]


@dataclass(frozen=True)
class Chain:
    places: list[Wait | Choice]  # each leads only to earlier ones
    start: Mix


def build_chain(model: Model, numbers: Numbers, work: Work) -> Chain:
    steps, places = Steps(model, numbers, work), _Places(numbers)
    moves: dict[State, tuple[list[Due], list[tuple[Number, Outcomes]]]] = {}
    mixes: dict[State, Mix] = {}

    def successors(state: State) -> list[State]:
        require(len(moves) * steps.width < MAX_STATES, "its chain has too many states")
        work.spend(20 + len(model.outputs) // 4)
        due = steps.due(state)
        ageing = [] if due else steps.ageing(state)
        moves[state] = (due, ageing)
        spent = [after for _, _, after in due if after is not None]
        stepped = [step for _, step, _ in due] + [step for _, step in ageing]
        return [after for step in stepped for after in step] + spent

    def race(outcomes: Outcomes) -> Mix:
        return places.choice([mixes[after] for after in outcomes])

    first = steps.first()
    for state in postorder([first], successors):  # failures only accumulate, so there is no cycle
        due, ageing = moves.pop(state)
        if due:
            options = [
                race(step)
                if spent is None
                else places.sum([(p, race(step)), (1 - p, mixes[spent])])
                for p, step, spent in due
            ]
            mixes[state] = places.choice(options)
        else:
            rates = places.sum([(rate, race(step)) for rate, step in ageing])
            mixes[state] = places.wait(steps.label(state), rates)
    return Chain(list(places.numbered), mixes[first])


class _Places:
    def __init__(self, numbers: Numbers) -> None:
        self.numbered: dict[Wait | Choice, int] = {}
        self._numbers, self._transitions = numbers, 0

    def sum(self, weighted: Iterable[tuple[Number, Mix]]) -> Mix:
        total: dict[int, Number] = {}
        for weight, mix in weighted:
            for place, share in mix:
                part = weight if type(share) is int else weight * share  # that int is 1
                total[place] = self._numbers.checked(
                    total[place] + part if place in total else part
                )
        self._transitions += len(total)
        require(self._transitions < MAX_TRANSITIONS, "its chain has too many transitions")
        return tuple(sorted(total.items()))

    def choice(self, options: list[Mix]) -> Mix:
        distinct = tuple(dict.fromkeys(options)) if len(options) > 1 else options
        return distinct[0] if len(distinct) == 1 else self._place(Choice(tuple(distinct)))

    def wait(self, label: int, rates: Mix) -> Mix:
        # A move to a place with the same label and the same other moves changes nothing.
        if rates and self.numbered.get(Wait(label, rates[:-1])) == rates[-1][0]:
            return ((rates[-1][0], 1),)
        return self._place(Wait(label, rates))

    def _place(self, place: Wait | Choice) -> Mix:
        return ((self.numbered.setdefault(place, len(self.numbered)), 1),)
