"""A module as numbered nodes, with the abbreviations of docs/spec/dynamic.md written out.

Circuits that differ only in names are equal, so equal modules are solved once.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from senproof.trees.dynamic.values import ONE, Value
from senproof.trees.model import (
    PRIORITY_KINDS,
    RESTRICTION_KINDS,
    SPARE_KINDS,
    BasicEvent,
    Element,
    Gate,
)
from senproof.trees.model.expressions import Quantity, parameters_of
from senproof.trees.structure.parts import Cut, Partition
from senproof.trees.structure.private_gates import threshold
from senproof.trees.structure.wiring import Node, Own, name_of
from senproof.walks import post_order, pre_order

START = -1  # the trigger of a prob= event
ALWAYS = -1  # the group of a node that is never dormant

# The value of an attribute of an element. For `phases`, it is a whole number.
Valuation = Callable[[Element, str, Quantity], Value]


class Cell(NamedTuple):
    kind: str  # event, vote (also for AND and OR), pand, por, spare, seq or mutex
    inputs: tuple[int, ...] = ()
    threshold: int = 0
    inclusive: bool = True
    group: int = ALWAYS


class Clock(NamedTuple):
    """The lifetime of an event. For a law that is not Markovian, the rate means nothing."""

    event: int
    rate: Value
    phases: int
    dorm: Value


class Demand(NamedTuple):
    trigger: int
    target: int
    probability: Value


@dataclass(frozen=True)
class Circuit:
    """Each cell comes after its inputs. With transient events, the one output is the top event."""

    cells: tuple[Cell, ...]
    restrictions: tuple[Cell, ...]
    clocks: tuple[Clock, ...]
    demands: tuple[Demand, ...]
    transient: frozenset[int]
    outputs: tuple[int, ...]
    # The element behind each cell, restriction and demand.
    elements: tuple[Element, ...] = field(compare=False)
    restrictors: tuple[Gate, ...] = field(compare=False)
    demanders: tuple[Element, ...] = field(compare=False)

    @property
    def parameters(self) -> list[str]:
        values = [value for clock in self.clocks for value in (clock.rate, clock.dorm)]
        values += [demand.probability for demand in self.demands]
        return sorted({name for value in values for name in parameters_of(value)})

    def below(self, roots: Iterable[int]) -> set[int]:
        """The roots, and the cells below them."""
        return set(pre_order(roots, lambda cell: self.cells[cell].inputs))


def circuit_of(partition: Partition, outputs: Sequence[Cut], value: Valuation) -> Circuit:
    """The circuit of all that decides these events."""
    members = [node for cut in outputs for node in partition.module(cut)]
    return _Assembler(partition, value).assemble(list(dict.fromkeys(members)), outputs)


class _Assembler:
    def __init__(self, partition: Partition, value: Valuation) -> None:
        self.wiring, self.dormancy, self.value = partition.wiring, partition.dormancy, value
        self.tree = partition.tree
        self.number: dict[Node, int] = {}
        self.groups: dict[str, int] = {}
        self.cells: list[Cell] = []
        self.elements: list[Element] = []
        self.clocks: list[Clock] = []
        self.demands: list[tuple[Demand, Element]] = []
        self.targets: dict[str, int] = {}  # the event that stands for each dependent

    def assemble(self, members: list[Node], outputs: Sequence[Cut]) -> Circuit:
        restrictors = []
        for node in members:
            element = self.tree.elements[name_of(node)]
            if isinstance(element, Gate) and element.kind in RESTRICTION_KINDS:
                restrictors.append(element)
            elif not (isinstance(element, Gate) and element.kind == "pdep"):
                self.visit(node)
        for node in members:
            if isinstance(node, str) and self.wiring.causes(node):
                self.connect(node)
        ends = tuple(map(self.output, outputs))
        return Circuit(
            tuple(self.cells),
            tuple(Cell(gate.kind, self.numbers(gate.inputs)) for gate in restrictors),
            tuple(self.clocks),
            tuple(demand for demand, _ in self.demands),
            frozenset(
                n for n, e in enumerate(self.elements) if isinstance(e, BasicEvent) and e.transient
            ),
            ends,
            tuple(self.elements),
            tuple(restrictors),
            tuple(element for _, element in self.demands),
        )

    def numbers(self, nodes: Iterable[Node]) -> tuple[int, ...]:
        return tuple(self.number[node] for node in nodes)

    def output(self, cut: Cut) -> int:
        gate = self.tree.elements[name_of(cut.node)]
        if not cut.inputs or not isinstance(gate, Gate):
            return self.number[cut.node]
        needed = threshold(gate, len(cut.inputs))
        return self.add(Cell("vote", self.numbers(cut.inputs), needed), gate)

    def add(self, cell: Cell, element: Element) -> int:
        self.cells.append(cell)
        self.elements.append(element)
        return len(self.cells) - 1

    def inputs(self, node: Node) -> Sequence[Node]:
        if isinstance(node, str) and self.wiring.causes(node):
            return [Own(node)]
        return self.wiring.reads(node)

    def visit(self, root: Node) -> None:
        for node in post_order(root, lambda n: () if n in self.number else self.inputs(n)):
            if node not in self.number:
                self.number[node] = self.make(node)

    def make(self, node: Node) -> int:
        element = self.tree.elements[name_of(node)]
        unit = self.dormancy.group_of.get(element.name)
        group = ALWAYS if unit is None else self.groups.setdefault(unit, len(self.groups))
        inputs = self.numbers(self.inputs(node))
        if node != self.wiring.own(element.name):
            if self.cells[inputs[0]].kind == "event":
                self.targets[element.name] = inputs[0]
                return inputs[0]
            hidden = self.targets[element.name] = self.add(Cell("event"), element)
            return self.add(Cell("vote", (*inputs, hidden), 1, group=group), element)
        if isinstance(element, BasicEvent) or not inputs:
            return self.event(element, group)
        if element.kind in PRIORITY_KINDS:
            return self.add(Cell(element.kind, inputs, 0, element.inclusive, group), element)
        if element.kind in SPARE_KINDS:
            return self.add(Cell("spare", inputs, group=group), element)
        return self.add(Cell("vote", inputs, threshold(element, len(inputs)), group=group), element)

    def event(self, element: Element, group: int) -> int:
        number = self.add(Cell("event", group=group), element)
        if isinstance(element, Gate):
            if element.kind == "true":
                self.demand(START, number, ONE, element)
            return number
        given = element.attributes
        if element.distribution == "fixed":
            self.demand(START, number, self.value(element, "prob", given["prob"]), element)
        elif rate := self.value(element, "lambda", given.get("lambda", 1.0)):
            phases = self.value(element, "phases", given.get("phases", 1.0))
            dorm = 1.0 if group == ALWAYS else self.dormancy.of(element)
            self.clocks.append(
                Clock(number, rate, int(str(phases)), self.value(element, "dorm", dorm))
            )
        return number

    def demand(self, trigger: int, target: int, probability: Value, source: Element) -> None:
        if probability != 0:
            self.demands.append((Demand(trigger, target, probability), source))

    def connect(self, name: str) -> None:
        target = self.targets[name]
        for trigger, fdep in self.wiring.triggers.get(name, {}).items():
            self.demand(self.number[trigger], target, ONE, fdep)
        for pdep in self.wiring.pdeps.get(name, {}).values():
            trigger_cell = self.number[pdep.inputs[0]]
            probability = self.value(pdep, "prob", pdep.probability)
            if len(pdep.inputs) == 2:
                self.demand(trigger_cell, target, probability, pdep)
                continue
            if pdep.name not in self.number:
                self.number[pdep.name] = self.add(Cell("event"), pdep)
                self.demand(trigger_cell, self.number[pdep.name], probability, pdep)
            self.demand(self.number[pdep.name], target, ONE, pdep)
