"""Split a gate graph into modules, regrouped so that independent parts are gates of their own.

Only De Morgan's laws, associativity, commutativity and idempotence are used: a checker confirms
those by a normal form (docs/spec/static-certificate.md).
"""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping

from senproof.gate_graphs.articulations import Articulations
from senproof.gate_graphs.graph import Connective, GateGraph, node_of
from senproof.walks import post_order

_DUAL = {"inter": "union", "union": "inter"}
_MOST_ROUNDS = 6


def split(graph: GateGraph) -> Iterator[tuple[GateGraph, list[int]]]:
    """Each module's own graph, and what its variables stand for. The last module is the top.

    With n variables in the whole, k < n is one of those, and n + j is the j-th module.
    """
    draft = _Draft(graph)
    draft.flatten(())
    for _ in range(_MOST_ROUNDS):
        modules = draft.separate()
        if not draft.join_twins():
            break
        draft.flatten(modules)
    else:
        modules = draft.separate()
    gates, done = draft.gates, dict[int, int]()
    for module in filter(modules.__contains__, _below(gates, draft.top)):
        nodes = _below(gates, module, done)
        variables = [node for node in nodes if node in done or node not in gates]
        inside = [node for node in nodes if node in gates and node not in done]
        number = {node: n for n, node in enumerate(variables + inside)}
        renamed = [
            Connective(op, tuple([number[k] if k >= 0 else ~number[~k] for k in inputs]), threshold)
            for op, inputs, threshold in map(gates.__getitem__, inside)
        ]
        yield GateGraph(len(variables), tuple(renamed)), [done.get(k, k) for k in variables]
        done[module] = graph.variables + len(done)


def _below(gates: Mapping[int, Connective], root: int, stops: Container[int] = ()) -> list[int]:
    return post_order(
        root, lambda n: map(node_of, gates[n].inputs) if n in gates and n not in stops else ()
    )


class _Draft:
    def __init__(self, graph: GateGraph) -> None:
        self.gates = dict(enumerate(graph.gates, graph.variables))
        self.fresh = graph.variables + len(graph.gates)
        self.top = self.fresh - 1

    def add(self, op: str, inputs: Iterable[int]) -> int:
        self.gates[self.fresh] = Connective(op, tuple(inputs))
        self.fresh += 1
        return self.fresh - 1

    def flatten(self, kept: Container[int]) -> None:
        """Merge a gate into its only user if they are alike, and make equal gates one."""
        old, new = self.gates, dict[int, Connective]()
        nodes = [node for node in _below(old, self.top) if node in old]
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
                new[node] = Connective(op, tuple(inputs), threshold)
            else:
                same[node] = equal
                uses[node_of(equal)] += uses[node] - (equal in inputs)
        self.gates = {node: new[node] for node in _below(new, self.top) if node in new}

    def separate(self) -> set[int]:
        """Give inputs that share nothing with the rest a gate of their own. Returns the modules."""
        edges = ((node, node_of(k)) for node, gate in self.gates.items() for k in gate.inputs)
        search, modules = Articulations(self.top, edges), set()
        for node, gate in list(self.gates.items()):
            op, inputs, _ = gate
            pieces: dict[range, list[int]] = defaultdict(list)
            for literal in inputs:
                if piece := search.piece(node, node_of(literal)):
                    pieces[piece].append(literal)
            groups = list(pieces.values())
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
