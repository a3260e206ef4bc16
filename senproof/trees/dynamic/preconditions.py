"""What must have happened if a circuit's output has failed, as a static tree (docs/spec/markov.md).

Its variables say that a clock can run out in time, and then that a demand's toss is a hit. Every
rule must hold at the moment when its cell fails, of cells that have failed before it.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from senproof.gate_graphs.graph import Connective, GateGraph
from senproof.trees.dynamic.circuit import START, Cell, Circuit
from senproof.trees.dynamic.interference import Interference
from senproof.walks import post_order

_NEVER, _ALWAYS = -1, -2  # in place of a node of the graph
_MOST_UNROLLED = 100_000  # rules times rounds


class _Variable(NamedTuple):
    number: int


class _Vote(NamedTuple):
    needed: int
    parts: tuple["_Rule", ...]


_Rule = int | _Variable | _Vote  # a number stands for the rule of that cell


def _all(*parts: _Rule) -> _Vote:
    return _Vote(len(parts), parts)


def tossed(circuit: Circuit) -> list[int]:
    """The demands that may miss."""
    return [n for n, demand in enumerate(circuit.demands) if demand.probability != 1]


def precondition(circuit: Circuit) -> GateGraph:
    order = Interference(circuit)
    needs: list[list[_Rule]] = [[] for _ in circuit.cells]
    for rules in (_events(circuit), _gates(circuit, order), _pools(circuit, order)):
        for cell, rule in rules:
            needs[cell].append(rule)
    variables = len(circuit.clocks) + len(tossed(circuit))
    return _least_solution([_all(*each) for each in needs], circuit.outputs[0], variables)


def _events(circuit: Circuit) -> Iterator[tuple[int, _Rule]]:
    ways: dict[int, list[_Rule]] = defaultdict(list)
    for n, clock in enumerate(circuit.clocks):
        ways[clock.event].append(_Variable(n))
    hits = {demand: [_Variable(n)] for n, demand in enumerate(tossed(circuit), len(circuit.clocks))}
    for n, (trigger, target, _) in enumerate(circuit.demands):
        ways[target].append(_all(*[trigger] * (trigger != START), *hits.get(n, ())))
    for n, cell in enumerate(circuit.cells):
        if cell.kind == "event":
            yield n, _Vote(1, tuple(ways[n]))
    for restriction in circuit.restrictions:
        for left, right in pairwise(restriction.inputs) if restriction.kind == "seq" else ():
            if circuit.cells[right].kind == "event":
                yield right, left


def _plain(cell: Cell) -> tuple[int, Sequence[int]]:
    """So many of these inputs have failed if the gate has."""
    if cell.kind in ("por", "spare"):
        return 1, cell.inputs[:1]
    return (cell.threshold if cell.kind == "vote" else len(cell.inputs)), cell.inputs


def _spares(circuit: Circuit, order: Interference, gate: int) -> list[int]:
    """Those that it may come to claim, since no gate starts with them."""
    cells = circuit.cells
    units = dict.fromkeys(cells[gate].inputs)
    return [u for u in units if all(cells[other].inputs[0] != u for other in order.listers[u])]


def _gates(circuit: Circuit, order: Interference) -> Iterator[tuple[int, _Rule]]:
    """Each spare of a failed gate has failed, or serves a rival whose primary has."""
    for n, cell in enumerate(circuit.cells):
        if cell.kind != "event":
            needed, inputs = _plain(cell)
            yield n, _Vote(needed, tuple(inputs))
    for gate in order.spares:
        spares = _spares(circuit, order, gate)
        shared = [unit for unit in spares if len(order.listers[unit]) > 1]
        yield from ((gate, unit) for unit in spares if len(order.listers[unit]) == 1)
        rivals = dict.fromkeys(g for unit in shared for g in order.listers[unit] if g != gate)
        yield gate, _Vote(len(shared), (*shared, *(circuit.cells[g].inputs[0] for g in rivals)))


def _pools(circuit: Circuit, order: Interference) -> Iterator[tuple[int, _Rule]]:
    """If r gates of a pool have failed, and one has s spares, then r + s of its units have.

    Those are the r primaries, and for each spare either itself or the primary of its user.
    """
    cells = circuit.cells
    for pool in order.contests:
        if len({cells[gate].inputs[0] for gate in pool}) < len(pool):
            continue
        units = tuple(dict.fromkeys(unit for gate in pool for unit in cells[gate].inputs))
        spares = {gate: len(_spares(circuit, order, gate)) for gate in pool}
        failed = {gate: (1, {gate}) for gate in pool}  # for a cell: so many of these gates
        for n, cell in enumerate(cells):
            needed, inputs = _plain(cell)
            if n in failed or needed < 1 or failed.keys().isdisjoint(inputs):
                continue
            parts = [failed.get(lower, (0, set())) for lower in inputs]
            counts = sorted(count for count, _ in parts)[:needed]
            gates = set[int]().union(*(among for _, among in parts))
            apart = len(gates) == sum(len(among) for _, among in parts)
            if count := sum(counts) if apart else counts[-1]:
                failed[n] = count, gates
            if count > counts[-1]:
                yield n, _Vote(count + min(map(spares.__getitem__, gates)), units)


def _least_solution(rules: list[_Vote], top: int, variables: int) -> GateGraph:
    """Rules can form circles, as through a trigger. Each round takes a failure once round."""

    def parts(rule: _Rule) -> Sequence[_Rule]:
        return [rules[rule]] if isinstance(rule, int) else getattr(rule, "parts", ())

    gates: dict[Connective, int] = {}

    def vote(needed: int, inputs: list[int]) -> int:
        needed, inputs = needed - inputs.count(_ALWAYS), [node for node in inputs if node >= 0]
        if not 0 < needed <= len(inputs):
            return _NEVER if needed > 0 else _ALWAYS
        if len(inputs) == 1:
            return inputs[0]
        op = "union" if needed == 1 else "inter" if needed == len(inputs) else "at_least"
        gate = Connective(op, tuple(inputs), needed * (op == "at_least"))
        return gates.setdefault(gate, variables + len(gates))

    root: _Rule = top
    place = {rule: n for n, rule in enumerate(post_order(root, parts))}
    back = {part for rule, n in place.items() for part in parts(rule) if place[part] >= n}
    unrolled = len(back) * len(place) <= _MOST_UNROLLED
    nodes = dict.fromkeys(back, _NEVER if unrolled else _ALWAYS)
    for _ in range(1 + len(back) * unrolled):
        for rule in place:
            if isinstance(rule, _Variable):
                nodes[rule] = rule.number
            else:
                needed = 1 if isinstance(rule, int) else rule.needed
                nodes[rule] = vote(needed, [nodes[part] for part in parts(rule)])
    last = nodes[top]
    whole = Connective("union" if last == _NEVER else "inter", (last,) * (last >= 0))
    return GateGraph(variables, (*gates, whole))
