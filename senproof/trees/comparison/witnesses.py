"""Whether a witness leaves the other tree working however its open orders are taken.

A checker asks for that. With less, a tree that has an open order would differ from itself.
"""

from collections.abc import Sequence

from senproof.terms import Term, subterms
from senproof.trees.comparison.sides import Side
from senproof.trees.dynamic.machine import EndlessRace
from senproof.trees.sequences.automaton import Automaton, TooManyStates, sequence_circuit
from senproof.trees.structure.blocks import EntangledModule, equations, failure_of
from senproof.trees.structure.parts import Cut, Partition


def surely_works(side: Side, witness: Sequence[str], limit: int) -> bool:
    """False also where that cannot be told from what each module alone can do."""
    partition = side.partition
    block, failed = equations(partition, Cut(side.tree.top), partition.cuts()), set(witness)
    ends: dict[Term, tuple[bool, bool]] = {}  # whether it must have occurred, and whether it may
    for k, leaf in enumerate(block.leaves):
        if isinstance(leaf, EntangledModule):
            ends[failure_of(k)] = _module_ends(partition, leaf.cut, witness, limit)
        else:
            ends[failure_of(k)] = (leaf.name in failed,) * 2
    for term in subterms(block.event):
        if term.op == "complement":
            must, may = ends[term.args[0]]
            ends[term] = not may, not must
        elif term.op in ("union", "inter", "at_least", "certain", "impossible"):
            needed = {"union": 1, "impossible": 1, "at_least": term.data}.get(
                term.op, len(term.args)
            )
            least, most = (sum(ends[part][n] for part in term.args) for n in (0, 1))
            ends[term] = least >= needed, most >= needed
    return not ends[block.event][1]


def _module_ends(
    partition: Partition, cut: Cut, witness: Sequence[str], limit: int
) -> tuple[bool, bool]:
    circuit = sequence_circuit(partition, [cut])
    events = {circuit.elements[clock.event].name: n for n, clock in enumerate(circuit.clocks)}
    try:
        automaton = Automaton(circuit, limit)
        ends = automaton.ends(events[name] for name in witness if name in events)
    except (TooManyStates, EndlessRace):
        return False, True
    return (False,) not in ends, (True,) in ends
