"""The Markov engine: laws, ranges and closed forms of a tree's dynamic modules, and a simulation.

docs/spec/dynamic.md has the meaning, and docs/spec/markov.md the method.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from senproof.trees.dynamic.modules import Modules
    from senproof.trees.dynamic.notation import ClosedForm
    from senproof.trees.dynamic.simulation import Estimate, simulate
    from senproof.trees.dynamic.solutions import Solution
    from senproof.trees.dynamic.valuations import NeedsSimulation

__all__ = ["ClosedForm", "Estimate", "Modules", "NeedsSimulation", "Solution", "simulate"]

_HOMES = {
    "ClosedForm": "notation",
    "Estimate": "simulation",
    "Modules": "modules",
    "NeedsSimulation": "valuations",
    "Solution": "solutions",
    "simulate": "simulation",
}


def __getattr__(name: str) -> object:
    """Load numpy only when the engine is asked for: `replay --against` needs just the tree."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
