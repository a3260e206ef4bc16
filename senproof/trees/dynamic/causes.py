"""Say in the tree's own names why a module has a range."""

import numpy as np

from senproof.trees.dynamic.chains import Chain
from senproof.trees.dynamic.circuit import Circuit
from senproof.trees.dynamic.exploration import CHOICE
from senproof.trees.dynamic.interference import Interference
from senproof.trees.model import Element, Gate, quoted
from senproof.trees.structure.wiring import label

_NAMED = 4


def cause_of(circuit: Circuit, chain: Chain) -> str:
    """The lowest choice of a chain has options with different laws, and no choice after it."""
    node = int(np.flatnonzero(chain.kinds == CHOICE)[0])
    moves, order = [move for move, _ in chain.options(node)], Interference(circuit)
    demands = [move.demand for move in moves if move.demand is not None]
    if not demands:
        event = moves[0].event
        rivals = [g for gates in order.contests for g in gates if event in circuit.below([g])]
        return (
            f"when {quoted(circuit.elements[event].name)} fails, "
            f"{_listed([circuit.elements[g] for g in rivals])} need a spare at the same instant, "
            "and the order of their claims matters"
        )
    crowded = order.crowded([int(n in demands) for n in range(len(circuit.demands))])
    shared = sorted(gate for gate, where in crowded.items() if where)
    elements = (*circuit.elements, *circuit.restrictors)
    sources = [circuit.demanders[demand] for demand in demands]
    gates = [source for source in sources if isinstance(source, Gate)]
    targets = _joined([quoted(circuit.elements[move.event].name) for move in moves])
    how = f"at the same instant through {_listed(list(gates))}" if gates else "from the start"
    where = _listed([elements[n] for n in shared])
    return f"{targets} can fail {how}, and their order matters to {where}"


def _listed(elements: list[Element]) -> str:
    return _joined([label(e) if isinstance(e, Gate) else quoted(e.name) for e in elements])


def _joined(words: list[str]) -> str:
    words = list(dict.fromkeys(words))
    if len(words) > _NAMED:
        words[_NAMED - 1 :] = [f"{len(words) - _NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
