"""The gate graph: an event as a Boolean function of numbered variables."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from senproof.terms import Term
from senproof.walks import post_order

_CONSTANTS = {"certain": "inter", "impossible": "union"}
ROOTS = "roots"  # a last gate that computes nothing: each of its inputs is an event to be solved


class Connective(NamedTuple):
    """A gate. An input is a literal: a node, or `~node` for its complement."""

    op: str  # inter, union or at_least, or ROOTS
    inputs: tuple[int, ...]
    threshold: int = 0


class GateGraph(NamedTuple):
    """Nodes below `variables` are variables. The gates follow their inputs; the last is the top."""

    variables: int
    gates: tuple[Connective, ...]

    @property
    def plain(self) -> bool:
        """Whether it is one AND or OR of different variables, which needs no library."""
        return (
            len(self.gates) == 1
            and self.gates[0].op != "at_least"
            and len(self.gates[0].inputs) == self.variables
        )

    @property
    def negates(self) -> bool:
        return any(literal < 0 for gate in self.gates for literal in gate.inputs)


def node_of(literal: int) -> int:
    return ~literal if literal < 0 else literal


def atoms_of(event: Term, is_atom: Callable[[Term], bool]) -> list[Term]:
    """The outermost parts that are atoms, as they are written."""
    return list(filter(is_atom, post_order(event, lambda part: () if is_atom(part) else part.args)))


def graph_of(event: Term, atoms: Sequence[Term]) -> GateGraph:
    """The graph of an event that connectives build from the atoms. Variable n is `atoms[n]`."""
    literals = {atom: n for n, atom in enumerate(atoms)}
    gates: list[Connective] = []
    for part in post_order(event, lambda part: () if part in literals else part.args):
        if part not in literals:
            inputs = tuple(literals[arg] for arg in part.args)
            literals[part] = ~inputs[0] if part.op == "complement" else len(atoms) + len(gates)
            if part.op != "complement":
                gates.append(Connective(_CONSTANTS.get(part.op, part.op), inputs, part.data or 0))
    if literals[event] < len(atoms):
        gates.append(Connective("union", (literals[event],)))
    return GateGraph(len(atoms), tuple(gates))


def arranged(graph: GateGraph, order: Sequence[int]) -> GateGraph:
    """The graph whose variable n is `order[n]`, with the inputs of the last variables first.

    A diagram that grows from the bottom up is not built again for each input of a wide gate.
    """
    number = list(range(graph.variables + len(graph.gates)))
    for level, variable in enumerate(order):
        number[variable] = level
    spans = [(level, level) for level in range(graph.variables)]
    gates = []
    for op, inputs, threshold in graph.gates:
        literals = [number[k] if k >= 0 else ~number[~k] for k in inputs]
        if op != ROOTS:
            literals.sort(key=lambda literal: spans[node_of(literal)], reverse=True)
        parts = [spans[node_of(literal)] for literal in literals] or [(0, 0)]
        spans.append((parts[-1][0], max(last for _, last in parts)))
        gates.append(Connective(op, tuple(literals), threshold))
    return GateGraph(graph.variables, tuple(gates))
