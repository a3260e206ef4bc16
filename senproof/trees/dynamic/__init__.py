"""The Markov engine: laws, ranges and closed forms of a tree's dynamic modules, and a simulation.

docs/spec/dynamic.md has the meaning, and docs/spec/markov.md the method.
"""

from typing import TYPE_CHECKING

from senproof.exports import lazily

if TYPE_CHECKING:
    from senproof.trees.dynamic.modules import Modules
    from senproof.trees.dynamic.notation import ClosedForm
    from senproof.trees.dynamic.simulation import Estimate, simulate
    from senproof.trees.dynamic.solutions import Solution
    from senproof.trees.dynamic.valuations import NeedsSimulation

__all__ = ["ClosedForm", "Estimate", "Modules", "NeedsSimulation", "Solution", "simulate"]

# numpy loads only when the engine is asked for: `replay --against` needs just the tree.
__getattr__ = lazily(
    __name__,
    ClosedForm=".notation",
    Estimate=".simulation",
    Modules=".modules",
    NeedsSimulation=".valuations",
    Solution=".solutions",
    simulate=".simulation",
)
