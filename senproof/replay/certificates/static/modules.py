"""Read the modules of a diagram, and confirm that their variables are independent."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from senproof.replay.certificates.gates import GateRow
from senproof.replay.proofs.reading import at, field
from senproof.replay.proofs.terms import Rejected, Terms, require


@dataclass(frozen=True)
class Module:
    """A function of the nodes in `order`. `gates` has each after its inputs, and `gate` last."""

    gate: int
    order: tuple[int, ...]
    gates: dict[int, GateRow]
    roots: tuple[int, ...] = ()  # in a shared diagram, they take the place of `gate`

    @property
    def results(self) -> tuple[int, ...]:
        return self.roots or (self.gate,)


def read_modules(
    records: list[object], gates: Sequence[GateRow], n: int, terms: Terms
) -> list[Module]:
    nodes = range(n + len(gates))
    heads = [at(nodes, field(record, "gate", int), "a module's gate") for record in records]
    require(heads and heads[-1] == nodes[-1], "the last module must be that of the top gate")
    require(min(heads) >= n, "a module's gate is a leaf")
    require(len(set(heads)) == len(heads), "two modules have the same gate")
    stops = {*range(n), *heads}
    unused = set(range(n))  # the leaves and earlier modules that are in no order yet
    modules = []
    for position, (head, record) in enumerate(zip(heads, records, strict=True)):
        order = tuple([at(nodes, node, "a variable") for node in field(record, "order", list)])
        inside, reached = _walk(head, gates, n, stops, terms)
        if reached != set(order):
            node = min(reached ^ set(order))
            fault = "lacks its variable" if node in reached else "has a stray node,"
            raise Rejected(f"the order of module {position} {fault} {node}")
        for node in order:
            if node not in unused:
                raise Rejected(
                    f"module {position} is not independent: "
                    f"node {node} is a variable twice, or the gate of a later module"
                )
            unused.remove(node)
        unused.add(head)
        modules.append(Module(head, order, {node: gates[node - n] for node in sorted(inside)}))
    require(unused.isdisjoint(heads[:-1]), "a module other than the last is in no order")
    return modules


def _walk(
    head: int, gates: Sequence[GateRow], n: int, stops: Container[int], terms: Terms
) -> tuple[set[int], set[int]]:
    """The gates that a walk down from `head` passes, and the nodes at which it stops."""
    inside, reached, todo = {head}, set(), [head]
    while todo:
        inputs = gates[todo.pop() - n].inputs
        terms.spend(1 + len(inputs))
        for node in inputs:
            if node in stops:
                reached.add(node)
            elif node not in inside:
                inside.add(node)
                todo.append(node)
    return inside, reached
