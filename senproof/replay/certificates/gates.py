"""Events as tables of gates, whose inputs are leaves or earlier gates."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from senproof.replay.proofs.terms import Rejected, Term


@dataclass(frozen=True)
class GateRow:
    """With n leaves, the nodes 0 to n − 1 are the leaves, and node n + j is gate j of the table."""

    op: str  # inter, union, complement or at_least
    inputs: tuple[int, ...]
    k: int = 0  # of at_least

    @property
    def threshold(self) -> int:
        return {"inter": len(self.inputs), "at_least": self.k}.get(self.op, 1)


_OPS = {op: op for op in ("inter", "union", "complement", "at_least")}
_OPS |= {"certain": "inter", "impossible": "union"}


def bottom_up(root: Term, atoms: Container[Term], ops: Container[str], what: str) -> list[Term]:
    """The subterms above the atoms, each after its arguments. They may use only `ops`."""
    seen, todo = set(), [root]
    found: list[Term] = []
    while todo:
        term = todo.pop()
        if term not in seen and term not in atoms:
            if term.op not in ops:
                raise Rejected(f"{what} has a {term.op}(…) that is not about one of the leaves")
            seen.add(term)
            found.append(term)
            todo += term.args
    return sorted(found, key=lambda term: term.depth)


def event_gates(event: Term, leaves: Sequence[Term]) -> list[GateRow]:
    """The table whose last gate is this event."""
    nodes = {leaf: k for k, leaf in enumerate(leaves)}
    gates = []
    for term in bottom_up(event, nodes, _OPS, "the top event"):
        gates.append(GateRow(_OPS[term.op], tuple(nodes[arg] for arg in term.args), term.data or 0))
        nodes[term] = len(nodes)
    return gates or [GateRow("inter", (nodes[event],))]
