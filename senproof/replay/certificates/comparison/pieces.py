"""The values that the pieces of two trees can take, and the top events as functions of them."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import count, product
from math import prod
from typing import Any

from senproof.replay.certificates.comparison.twins import Members, Twins, require_same
from senproof.replay.certificates.dynamic.elements import RESTRICTIONS
from senproof.replay.certificates.dynamic.logic import FALSE, TRUE, VoteGraph, least_solution
from senproof.replay.certificates.dynamic.steps import State
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.certificates.sequences.runs import Side, States
from senproof.replay.certificates.sequences.structure import Structure
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import Rejected, require

MAX_PAIRS = 2_000_000  # of one piece

Output = tuple[str, bool]  # a name, and whether the output is own(x)


class _Tree:
    """One of the two, with its sides of the pieces so far."""

    def __init__(self, structure: Structure, keys: dict[str, Hashable], work: Work) -> None:
        self.structure, self._work = structure, work
        self.keys = keys  # for each event; twins have the same
        self.outputs: dict[int, int] = {}  # the variable of each thing that is one
        self._taken: set[int] = set()  # parts

    def output(self, written: object) -> tuple[Output, int]:
        """With its thing."""
        tree, parts = self.structure.tree, self.structure.parts
        match written:
            case [str(name), "all" | "own" as scope]:
                known = name in tree.named and tree.nodes[tree.named[name]].kind not in RESTRICTIONS
                require(known, f"{quoted(name)} is no event or gate that matters")
            case _:
                raise Rejected("an output must be a name and a scope")
        x = tree.named[name]
        dependent = x in tree.declared or bool(tree.nodes[x].triggers)
        if scope == "all" or not dependent:
            return (name, not dependent), x
        own = tree.declared.get(x, parts.own_failures.get(name))
        if own is None:
            raise Rejected(f"the own failure of {quoted(name)}, a bound dependent, is no output")
        return (name, True), own

    def take(self, outputs: Sequence[int]) -> Members:
        """The members of a side."""
        tree, parts = self.structure.tree, self.structure.parts
        things, members = parts.module(outputs), dict[str, bool]()
        for x in things:
            node = parts.nodes[x]
            self._work.spend(10 + len(node.inputs) + len(node.demands))
            require(node.kind != "not", f"the not gate {quoted(node.name)} is a member")
            if node.transient and list(outputs) != [tree.top]:
                raise Rejected("with a transient event, the top event must be its only output")
            members[node.name] = members.get(node.name) or x == tree.named[node.name]
        mine = {parts.part[x] for x in things if x in parts.part}
        require(self._taken.isdisjoint(mine), "it has a part of an earlier piece")
        self._taken |= mine
        return members


class Pieces:
    def __init__(self, old: Structure, new: Structure, twins: Twins, work: Work) -> None:
        self._trees = (
            _Tree(old, {name: twins.get(name, (name,)) for name in old.events}, work),
            _Tree(new, {name: name for name in new.events}, work),
        )
        self._twins, self._work = twins, work
        self._graph = VoteGraph(2**60, work)  # more variables than can be asked for
        self._unused = map(self._graph.leaf, count())
        self._owned: set[Hashable] = set()  # the events of the pieces
        self._free: dict[Hashable, int] = {}  # the variables of the others
        self._possible: list[int] = []  # for each explored piece, that its value is

    def add(self, record: Any) -> None:
        old, new = self._trees
        written = [field(record, "old", list), field(record, "new", list)]
        same, explored = record.get("same"), record.get("explored")
        require(type(same) is type(explored) is bool, "'same' and 'explored' must hold Booleans")
        self._work.spend(20 + 10 * sum(map(len, written)))
        ours, theirs = list(map(old.output, written[0])), list(map(new.output, written[1]))
        things = [[x for _, x in side] for side in (ours, theirs)]
        members = [old.take(things[0]), new.take(things[1])]
        events = [
            {tree.keys[name]: name for name in side if name in tree.keys}
            for tree, side in zip(self._trees, members, strict=True)
        ]
        require(
            self._owned.isdisjoint(events[0] | events[1]), "it has an event of an earlier piece"
        )
        self._owned.update(*events)

        variables = [[next(self._unused) for _ in side] for side in things]
        if same:
            expected = [(self._twins.get(name), own) for (name, own), _ in ours]
            require(expected == [output for output, _ in theirs], "its outputs are not twins")
            require_same(
                old.structure, members[0], new.structure, members[1], self._twins, self._work
            )
            variables[1] = variables[0]
        for n, tree in enumerate(self._trees):
            tree.outputs |= zip(things[n], variables[n], strict=True)
        if explored:
            running = range(1 if same else 2)
            sides = [Side(self._trees[n].structure.parts, things[n], self._work) for n in running]
            values = []
            for value in _values(sides, events[: len(sides)], self._work):
                literals = [
                    v if x in value[n] else -v
                    for n in running
                    for x, v in zip(things[n], variables[n], strict=True)
                ]
                values.append(self._graph.vote(len(literals), literals))
            self._possible.append(self._graph.vote(1, values))

    def fails_alone(self, n: int, solver: Solver) -> str:
        """The solver's answer to whether tree n, 0 or 1, can fail and the other not."""
        one, other = self._top_event(self._trees[n]), self._top_event(self._trees[1 - n])
        if one == other:
            return "unsat"
        facts = [one, -other, *self._possible]
        return self._graph.differ(self._graph.vote(len(facts), facts), FALSE, solver)

    def _top_event(self, tree: _Tree) -> int:
        parts = tree.structure.parts

        def given(thing: int) -> int:
            if thing in tree.outputs:
                return tree.outputs[thing]
            if parts.constant(thing) is not None:
                return TRUE if parts.constant(thing) else FALSE
            name = parts.nodes[thing].name
            if thing in parts.part or tree.keys[name] in self._owned:
                raise Rejected(
                    f"a top event depends on {quoted(name)} other than through an output"
                )
            return self._free.setdefault(tree.keys[name], next(self._unused))

        equations = {x: node for x, node in parts.equations.items() if x not in tree.outputs}
        return least_solution(equations, tree.structure.tree.top, self._graph, given)


def _values(
    sides: Sequence[Side], events: Sequence[dict[Hashable, str]], work: Work
) -> Iterable[tuple[frozenset[int], ...]]:
    """The outputs that have failed in each pair of states; or in each state, of a single side."""
    seen: set[tuple[State, ...]] = set()
    todo: list[tuple[State, ...]] = []

    def reach(options: Sequence[States]) -> None:
        work.spend(3 * prod(map(len, options)))
        for pair in product(*options):
            if pair not in seen:
                require(len(seen) < MAX_PAIRS, "it has too many pairs of states")
                seen.add(pair)
                todo.append(pair)

    keys = dict.fromkeys(key for side in events for key in side)
    names = [[side.get(key) for side in events] for key in keys]
    values: set[tuple[frozenset[int], ...]] = set()
    reach([side.first for side in sides])
    while todo:
        pair = todo.pop()
        work.spend(4 * len(names))
        values.add(tuple(frozenset(side.failed(s)) for side, s in zip(sides, pair, strict=True)))
        for called in names:
            turns = list(map(Side.turn, sides, pair, called))
            speeds = {speed for speed, _ in turns if speed is not None}
            if len(speeds) > 1:
                raise Rejected(f"the event {quoted(called[0] or '')} has two speeds")
            if any(speeds):
                reach([states for _, states in turns])
    return values
