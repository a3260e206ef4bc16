"""The decision diagram of a module, by a race between orders of its variables."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from senproof import progress
from senproof.errors import InputError
from senproof.gate_graphs.graph import ROOTS, Connective, GateGraph, arranged
from senproof.gate_graphs.levels import FlatDiagram, flattened
from senproof.gate_graphs.orders import orders
from senproof.runtime.oxidd_managers import operating
from senproof.trees.static.managers import TooLarge, attempt

MAX_NODES = 1 << 25  # made on the way to one module's diagram

_FEWEST_NODES, _MOST_NODES = 1000, 1 << 30
_TRIAL, _HEAT, _SEMIFINAL = 1 << 17, 1 << 21, 1 << 23  # the rooms of the rounds before the last
_EXPORTED = 1 << 16  # nodes made, from which the diagram is likely to be large
_KEPT_SHARE = 4  # a node that is kept takes about so many times the memory of one in OxiDD
_HOPEFUL = 0.5  # of the operations, done in the heat
_CLOSE = 0.98  # of the leader's operations


@dataclass(frozen=True)
class Built:
    """`graph` has the levels for variables; level n was the variable `order[n]`."""

    order: list[int]
    graph: GateGraph
    diagram: FlatDiagram


@dataclass
class _Runner:
    order: list[int]
    graph: GateGraph
    room: int = 0
    trace: list[int] = field(default_factory=list)

    @property
    def stretch(self) -> int:
        return 1 + self.graph.variables // 128  # counting nodes visits every level

    def run(self, room: int, most_kept: int) -> Built | None:
        if room <= self.room:
            return None
        if room > _TRIAL:
            progress.note(f"{self.graph.variables:,} variables, room for {room:,} nodes")
        self.room, steps = room, partial(_steps, self.graph)
        roots, self.trace = attempt(steps, self.graph.variables, room, every=self.stretch)
        if roots is None:
            return None
        if room > _TRIAL or self.trace[-1] > most_kept:
            size = self.trace[-1]  # OxiDD would count a node again for each root above it
            if len(roots) == 1:
                size = operating(lambda _: roots[0].node_count(), self.graph.variables)
            if min(self.trace[-1], size) > most_kept:
                return None
            progress.note(f"reading a diagram of {size:,} nodes")
        if self.trace[-1] < _EXPORTED:
            return Built(self.order, self.graph, flattened(*roots))
        from senproof.gate_graphs.exported import exported

        diagram = operating(lambda _: exported(*roots), self.graph.variables)
        return Built(self.order, self.graph, diagram)

    @property
    def standing(self) -> tuple[int, int]:
        """The operations that fitted; of two that came as far, the smaller is ahead."""
        return len(self.trace) * self.stretch, -max(self.trace, default=0)


def build(
    graph: GateGraph, max_nodes: int | None = None, favourite: list[int] | None = None
) -> Built:
    """Raises TooLarge. Without `max_nodes`, it does so early where there is little hope.

    `favourite` is an order to try before the others.
    """
    limit, operations = max_nodes or MAX_NODES, sum(map(_operations, graph.gates))
    most_kept = max(limit // _KEPT_SHARE, min(limit, _HEAT))
    runners: list[_Runner] = []

    def race() -> Iterator[tuple[_Runner, int]]:
        for order in chain([favourite] if favourite else [], orders(graph)):
            runners.append(_Runner(order, arranged(graph, order)))
            if operations < 128:  # opening a manager takes as long as its room is large
                yield runners[-1], 32 * operations + 1024
            yield runners[-1], _TRIAL if len(runners) <= 2 else _TRIAL // 2
        # An early lead says little about the top gate, so the best order in general goes first.
        runners[1:] = sorted(runners[1:], key=lambda runner: runner.standing, reverse=True)[:2]
        yield from ((runner, _HEAT) for runner in runners)
        farthest = max(runner.standing[0] for runner in runners)
        if max_nodes or farthest >= _HOPEFUL * operations:
            close = [runner for runner in runners if runner.standing[0] >= _CLOSE * farthest]
            yield from ((runner, _SEMIFINAL) for runner in close if len(close) > 1)
            yield max(close, key=lambda runner: runner.standing), limit

    for runner, room in race():
        if built := runner.run(min(room, limit), most_kept):
            return built
    best = max(runners, key=lambda runner: (runner.room, runner.standing))
    done = 100 * best.standing[0] // max(operations, 1)
    outcome = f"ends with over {most_kept:,} nodes"
    if done < 100:
        outcome = f"fills {best.room:,} nodes after {done}% of the operations"
    raise TooLarge(
        f"the decision diagram is too large: {graph.variables:,} events or modules are "
        f"entangled through {len(graph.gates):,} gates, and the best order found {outcome}"
    )


def check_room(max_nodes: int | None) -> None:
    if max_nodes is not None and (
        type(max_nodes) is not int or not _FEWEST_NODES <= max_nodes <= _MOST_NODES
    ):
        raise InputError(
            f"the limit on nodes must be a whole number from {_FEWEST_NODES} to {_MOST_NODES}, "
            f"not {max_nodes!r}"
        )


def fits(graph: GateGraph, room: int) -> bool:
    """Whether some order gives a diagram within so many nodes."""
    for order in orders(graph):
        steps = partial(_steps, arranged(graph, order))
        if attempt(steps, graph.variables, room, every=graph.variables).result is not None:
            return True
    return False


def smaller(graph: GateGraph, size: int, enough: int) -> Built | None:
    """The smallest diagram below this size that some order gives, or the first within `enough`."""
    best = None
    for order in orders(graph, thorough=True) if size > enough else ():
        built = _Runner(order, arranged(graph, order)).run(4 * size + _FEWEST_NODES, size // 2)
        if built and built.diagram.size < size:
            best, size = built, built.diagram.size
        if size <= enough:
            break
    return best


def _operations(gate: Connective) -> int:
    if gate.op == "at_least":
        return max(gate.threshold * (len(gate.inputs) - gate.threshold + 1), 0)
    return 0 if gate.op == ROOTS else len(gate.inputs)


def _steps(graph: GateGraph, manager: Any) -> Generator[None, None, Any]:
    never, always = manager.false(), manager.true()
    made = [manager.var(level) for level in range(graph.variables)]
    for op, inputs, threshold in graph.gates:
        parts = [made[k] if k >= 0 else ~made[~k] for k in inputs]
        if op == ROOTS:
            return parts
        if op == "at_least":
            reached = [always, *[never] * min(threshold, len(parts) + 1)]
            for n, part in enumerate(parts, 1):
                # A count from which the threshold is out of reach is not needed.
                for j in range(min(n, threshold), max(0, threshold - len(parts) + n - 1), -1):
                    reached[j] = part.ite(reached[j - 1], reached[j])
                    yield
            made.append(reached[-1])
        else:
            total = always if op == "inter" else never
            for part in parts:
                total = total & part if op == "inter" else total | part
                yield
            made.append(total)
    return made[-1:]
