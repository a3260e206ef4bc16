"""An event as a graph of gates, regrouped so that its independent modules are gates of their own.

Only De Morgan's laws, associativity, commutativity and idempotence are used: a checker confirms
those by a normal form (docs/spec/static-certificate.md).
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from senproof.terms import Term

_DUAL = {"inter": "union", "union": "inter"}
_CONSTANTS = {"certain": "inter", "impossible": "union"}
_MOST_ROUNDS = 6


class Gate(NamedTuple):
    """An input is a literal: a node, or `~node` for its complement."""

    op: str  # inter, union or at_least
    inputs: tuple[int, ...]
    threshold: int = 0


@dataclass(frozen=True)
class Graph:
    """Nodes below `leaves` are leaves. A gate comes after its inputs, and the last is the top."""

    leaves: int
    gates: Mapping[int, Gate]
    modules: tuple[int, ...]  # in the order of `gates`; the top is one


def node_of(literal: int) -> int:
    return ~literal if literal < 0 else literal


def below(gates: Mapping[int, Gate], root: int, stops: Container[int] = ()) -> list[int]:
    """The nodes from the root down to leaves and `stops`, each after its inputs."""
    found, seen = [], {root}
    pending = [(root, iter(gates[root].inputs))]
    while pending:
        for literal in pending[-1][1]:
            node = ~literal if literal < 0 else literal
            if node not in seen:
                seen.add(node)
                if node in gates and node not in stops:
                    pending.append((node, iter(gates[node].inputs)))
                    break
                found.append(node)
        else:
            found.append(pending.pop()[0])
    return found


def graph_of(event: Term, leaves: int) -> Graph:
    """The graph of an event whose leaves are `dft_event(X[k], t)`, for k below `leaves`."""
    draft = _Draft(event, leaves)
    draft.flatten(())
    for _ in range(_MOST_ROUNDS):
        modules = draft.separate()
        if not draft.join_twins():
            break
        draft.flatten(modules)
    else:
        modules = draft.separate()
    gates = {n: draft.gates[n] for n in below(draft.gates, draft.top) if n >= leaves}
    return Graph(leaves, gates, tuple(n for n in gates if n in modules))


class _Draft:
    def __init__(self, event: Term, leaves: int) -> None:
        self.gates: dict[int, Gate] = {}
        self.fresh = leaves
        literals: dict[Term, int] = {}
        pending = [event]
        while pending:
            term = pending[-1]
            if term.op == "dft_event":
                literals[term] = term.args[0].args[0].data
            elif missing := [arg for arg in term.args if arg not in literals]:
                pending += reversed(missing)
                continue
            elif term.op == "complement":
                literals[term] = ~literals[term.args[0]]
            elif term not in literals:
                inputs = [literals[arg] for arg in term.args]
                literals[term] = self.add(_CONSTANTS.get(term.op, term.op), inputs, term.data or 0)
            pending.pop()
        top = literals[event]
        self.top = top if top >= leaves else self.add("union", [top])

    def add(self, op: str, inputs: Iterable[int], threshold: int = 0) -> int:
        self.gates[self.fresh] = Gate(op, tuple(inputs), threshold)
        self.fresh += 1
        return self.fresh - 1

    def flatten(self, kept: Container[int]) -> None:
        """Merge a gate into its only user if they are alike, and make equal gates one."""
        old, new = self.gates, dict[int, Gate]()
        nodes = [node for node in below(old, self.top) if node in old]
        uses = Counter(node_of(literal) for node in nodes for literal in old[node].inputs)
        same: dict[int, int] = {}
        known: dict[tuple[object, ...], int] = {}
        for node in nodes:
            op, written, threshold = old[node]
            inputs: list[int] = []
            for literal in written:
                part = node_of(literal)
                if part in same:
                    literal = same[part] if literal >= 0 else ~same[part]
                    part = node_of(literal)
                inner = new.get(part) if uses[part] == 1 and part not in kept else None
                if inner and op in _DUAL and inner.op == (op if literal >= 0 else _DUAL[op]):
                    inputs += inner.inputs if literal >= 0 else [~each for each in inner.inputs]
                else:
                    inputs.append(literal)
            if op in _DUAL:
                inputs = list(dict.fromkeys(inputs))
            if op in _DUAL and len(inputs) == 1 and node != self.top:
                equal = inputs[0]
            else:
                equal = known.setdefault((op, threshold, *sorted(inputs)), node)
            if equal == node or node == self.top:
                new[node] = Gate(op, tuple(inputs), threshold)
            else:
                same[node] = equal
                uses[node_of(equal)] += uses[node] - (equal in inputs)
        self.gates = {node: new[node] for node in below(new, self.top) if node in new}

    def separate(self) -> set[int]:
        """Give inputs that share nothing with the rest a gate of their own. Returns the modules."""
        modules = set()
        for node, groups in _private_inputs(self.gates, self.top).items():
            op, inputs, _ = gate = self.gates[node]
            private = {literal for group in groups for literal in group}
            whole = len(private) == len(set(inputs))
            if whole:
                modules.add(node)
            if op not in _DUAL or (whole and len(groups) == 1) or len(private) < 2:
                continue
            parts = [group[0] if len(group) == 1 else self.add(op, group) for group in groups]
            modules.update(part for part, group in zip(parts, groups, strict=True) if group[1:])
            if not whole:
                parts = [parts[0] if len(parts) == 1 else self.add(op, parts)]
                modules.add(parts[0])
                parts = _replaced(inputs, dict.fromkeys(private, parts[0]))
            self.gates[node] = gate._replace(inputs=tuple(parts))
        return modules

    def join_twins(self) -> bool:
        """Give inputs that always occur together, in like gates, a gate of their own."""
        users: dict[int, list[int]] = defaultdict(list)
        for node, gate in self.gates.items():
            for literal in gate.inputs:
                users[literal].append(node)
        twins: dict[tuple[int, ...], list[int]] = defaultdict(list)
        for literal, nodes in users.items():
            if len(nodes) > 1 and ~literal not in users:
                twins[tuple(nodes)].append(literal)
        joined: dict[int, int] = {}
        changed: set[int] = set()
        for together, group in twins.items():
            if len(group) > 1:
                op, *others = {self.gates[node].op for node in together}
                if op in _DUAL and not others:
                    joined |= dict.fromkeys(group, self.add(op, group))
                    changed.update(together)
        for node in changed:
            gate = self.gates[node]
            self.gates[node] = gate._replace(inputs=tuple(_replaced(gate.inputs, joined)))
        return bool(joined)


def _replaced(inputs: Iterable[int], others: Mapping[int, int]) -> list[int]:
    return list(dict.fromkeys(others.get(literal, literal) for literal in inputs))


def _private_inputs(gates: Mapping[int, Gate], top: int) -> dict[int, list[list[int]]]:
    """For each gate, the groups of its inputs that have no other connection to the top.

    Without the edges' directions, such a gate is an articulation point, which one depth-first
    search finds (Hopcroft and Tarjan).
    """
    neighbours: dict[int, list[int]] = defaultdict(list)
    for node, gate in gates.items():
        for part in map(node_of, gate.inputs):
            neighbours[node].append(part)
            neighbours[part].append(node)
    entered, lowest = {top: 0}, {top: 0}
    cut_off: dict[int, list[int]] = defaultdict(list)  # where such parts start and end, in turn
    pending = [(top, iter(neighbours[top]))]
    while pending:
        node, others = pending[-1]
        for other in others:
            if other not in entered:
                entered[other] = lowest[other] = len(entered)
                pending.append((other, iter(neighbours[other])))
                break
            if entered[other] < lowest[node]:
                lowest[node] = entered[other]
        else:
            pending.pop()
            if pending:
                before = pending[-1][0]
                if lowest[node] >= entered[before]:
                    cut_off[before] += entered[node], len(entered)
                elif lowest[node] < lowest[before]:
                    lowest[before] = lowest[node]
    found = {}
    for node, gate in gates.items():
        if node in cut_off or not gate.inputs:
            groups: dict[int, list[int]] = defaultdict(list)
            for literal in gate.inputs:
                place = bisect_right(cut_off[node], entered[node_of(literal)])
                if place % 2:
                    groups[place].append(literal)
            found[node] = list(groups.values())
    return found
