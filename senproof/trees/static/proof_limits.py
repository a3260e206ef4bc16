"""Tell in a fraction of the prover's time that a closed form is out of its reach."""

from senproof.terms import Term
from senproof.trees.static.building import fits
from senproof.trees.static.managers import TooLarge
from senproof.trees.static.modules import graphs_of

# The prover's `good_order` tries the same orders, each for 200,000 steps. A node takes a step.
_ROOM = 1 << 18
_FEW_VARIABLES = 20


def within_proof_limits(event: Term, leaves: int) -> bool:
    """False if some module is too entangled for the prover. True promises no proof."""
    graphs = dict.fromkeys(graph for graph, _ in graphs_of(event, leaves))
    try:
        return all(c.plain or c.variables <= _FEW_VARIABLES or fits(c, _ROOM) for c in graphs)
    except TooLarge:  # there is no memory for OxiDD, which the prover does not need
        return True
