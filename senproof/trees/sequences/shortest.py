"""The shortest minimal cut sequences of a whole tree.

Leaves are independent. So a minimal cut sequence takes a minimal cut set of leaves, and shuffles
one minimal sequence of each. A module is searched only as deep as the list needs.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from senproof import progress
from senproof.errors import InputError
from senproof.runtime.limits import OutOfTime, check_time, time_limit
from senproof.terms import CERTAIN, Term, deep_recursion, subterms
from senproof.trees import static
from senproof.trees.dynamic.circuit import Circuit
from senproof.trees.dynamic.machine import EndlessRace
from senproof.trees.model import BasicEvent, Tree, quoted
from senproof.trees.sequences.automaton import Automaton, TooManyStates, sequence_circuit
from senproof.trees.sequences.search import Search
from senproof.trees.static.solution import MAX_LISTED
from senproof.trees.structure.blocks import EntangledModule, equations, failure_of, substituted
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.wiring import Wiring

Solver = Callable[[Term, int], static.Solution]
Runs = list[tuple[str, ...]]  # events, which keep their order only within a run

_NEVER = 1e9  # the length of a leaf that cannot fail


class CutSequence(NamedTuple):
    """With `any_order`, each order of two or more events is a minimal cut sequence."""

    events: tuple[str, ...]
    any_order: bool = False


class CutSequences(NamedTuple):
    """`order` is None if the tree cannot fail, or if the search `stopped` before it found out.

    `stopped` names the limit that ended it early, and is empty if none did. Each minimal sequence
    of up to `searched` events is then among the `shortest`.
    """

    order: int | None
    shortest: tuple[CutSequence, ...]
    stopped: str = ""
    searched: int = 0


def shortest_sequences(
    tree: Tree, wanted: int, seconds: float, states: int, solve: Solver = static.solve
) -> CutSequences:
    """Those of a lawless tree. Raises InputError, or static.TooLarge."""
    if wanted > MAX_LISTED:
        raise InputError(f"at most {MAX_LISTED:,} cut sequences are listed; ask for fewer")
    listing, stopped = _Listing(tree, max(wanted, 1), states), ""
    try:
        with progress.working("Finding cut sequences"), deep_recursion(), time_limit(seconds):
            listing.fill(solve)
    except OutOfTime:
        check_time()
        stopped = f"--timeout {seconds:g}"
    except TooManyStates:
        stopped = f"--max-states {states}"
    found = sorted(listing.found, key=lambda each: (len(each.events), each.events))
    order = len(found[0].events) if found else None
    return CutSequences(order, tuple(found[:wanted]), stopped, listing.searched * bool(stopped))


class _Module(NamedTuple):
    circuit: Circuit
    search: Search


class _Listing:
    def __init__(self, tree: Tree, wanted: int, states: int) -> None:
        self.tree, self.wanted, self.states = tree, wanted, states
        self.partition = partition = Partition(Wiring(tree))
        self.block = equations(partition, Cut(tree.top), partition.cuts())
        self.modules: dict[int, _Module] = {}
        self.found: list[CutSequence] = []
        self.searched = -1

    def fill(self, solve: Solver) -> None:
        diagrams, length = solve(self._start(), len(self.block.leaves)), 0
        while True:
            costs = [self._order(k) for k in range(len(self.block.leaves))]
            sets = [
                (int(cost), leaves)
                for leaves in diagrams.cheapest(costs, self.wanted)
                if (cost := sum(costs[k] for k in leaves)) < _NEVER
            ]
            if not sets:
                return
            length = max(length, min(sets)[0])
            self.searched = length - 1
            progress.note(f"{len(self.found):,} so far, now those of {length} events")
            near = [leaves for cost, leaves in sets if cost <= length]
            modules = self.modules.keys() & {k for leaves in near for k in leaves}
            if unknown := [k for k in modules if not any(self.modules[k].search.by_length)]:
                for k in unknown:
                    self._of_length(k, int(costs[k]))
                continue
            self._add(near, costs, length)
            longest = max(sum(map(self._longest, leaves)) for _, leaves in sets)
            if len(self.found) >= self.wanted or longest <= length:
                return
            length += 1

    def _start(self) -> Term:
        """The top event, once the modules that have failed from the start are taken out."""
        known: dict[Circuit, Search] = {}
        failed = {}
        for k, leaf in enumerate(self.block.leaves):
            if not isinstance(leaf, EntangledModule):
                continue
            circuit = sequence_circuit(self.partition, [leaf.cut])
            if circuit not in known:
                try:
                    automaton = Automaton(circuit, self.states)
                except EndlessRace as race:
                    raise race.refusal(self.tree, circuit) from None
                if len({automaton.outputs[state] for state in automaton.start}) > 1:
                    self._refuse_negated(k, leaf)
                known[circuit] = Search(automaton, self.wanted)
            self.modules[k] = _Module(circuit, known[circuit])
            if known[circuit].order == 0:
                failed[failure_of(k)] = CERTAIN
        return substituted(self.block.event, failed) if failed else self.block.event

    def _refuse_negated(self, k: int, leaf: EntangledModule) -> None:
        negations = [part for part in subterms(self.block.event) if part.op == "complement"]
        if negations and failure_of(k) in subterms(*negations):
            message = "may or may not have failed from the start, and is under a not gate"
            raise self.tree.error(leaf.gate, f"{quoted(leaf.name)} {message}")

    def _order(self, k: int) -> float:
        leaf = self.block.leaves[k]
        if isinstance(leaf, BasicEvent):
            return 1 if leaf.attributes["lambda"] else _NEVER
        return min(self.modules[k].search.order, _NEVER)

    def _longest(self, k: int) -> float:
        if k not in self.modules:
            return 1
        search = self.modules[k].search
        lengths = (length for length, found in enumerate(search.by_length) if found)
        return max(lengths, default=0) if search.exhausted else _NEVER

    def _of_length(self, k: int, length: int) -> list[Runs]:
        circuit, search = self.modules[k]
        try:
            entries = search.of_length(length)
        except EndlessRace as race:
            raise race.refusal(self.tree, circuit) from None
        found: list[Runs] = []
        for events, any_order in entries:
            names = tuple(circuit.elements[circuit.clocks[n].event].name for n in events)
            found.append([(name,) for name in names] if any_order else [names])
        return found

    def _add(self, sets: list[tuple[int, ...]], costs: list[float], length: int) -> None:
        """Take turns among the choices, so that the orders of one set do not fill the list."""
        room = self.wanted - len(self.found)
        choices = (
            runs
            for leaves in sets
            for runs in self._choices(leaves, costs, length - int(sum(costs[k] for k in leaves)))
        )
        turns = [_shuffles(runs) for runs in islice(choices, room)]
        for turn in turns:  # grows as it is read
            check_time()
            if len(self.found) < self.wanted and (entry := next(turn, None)) is not None:
                self.found.append(entry)
                turns.append(turn)

    def _choices(self, leaves: Sequence[int], costs: list[float], slack: int) -> Iterator[Runs]:
        """An entry for each leaf, with so many events more than the least in all."""
        check_time()
        free: Runs = [(self.block.leaves[k].name,) for k in leaves if k not in self.modules]
        modules = [k for k in leaves if k in self.modules]
        if not modules:
            yield from [free] * (slack == 0)
            return
        first, *others = modules
        for extra in range(slack + 1) if others else [slack]:
            if entries := self._of_length(first, int(costs[first]) + extra):
                for rest in self._choices(others, costs, slack - extra):
                    yield from ([*free, *runs, *rest] for runs in entries)


def _shuffles(runs: Runs) -> Iterator[CutSequence]:
    runs = sorted(runs)
    if all(len(run) == 1 for run in runs):
        yield CutSequence(tuple(name for (name,) in runs), len(runs) > 1)
        return
    turns = [n for n, run in enumerate(runs) for _ in run]  # whose turn it is at each place
    while True:
        rests = list(map(iter, runs))
        yield CutSequence(tuple(next(rests[n]) for n in turns))
        # The next permutation in the order of a dictionary.
        rises = [place for place, (a, b) in enumerate(pairwise(turns)) if a < b]
        if not rises:
            return
        place = rises[-1]
        other = max(n for n in range(place, len(turns)) if turns[n] > turns[place])
        turns[place], turns[other] = turns[other], turns[place]
        turns[place + 1 :] = reversed(turns[place + 1 :])
