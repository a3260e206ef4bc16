"""The decision-diagram engine: probability, cut sets and importance of a Boolean event.

docs/spec/static.md describes the method.
"""

from senproof.trees.static.cut_sets import CutSet, CutSets
from senproof.trees.static.importance import Importance
from senproof.trees.static.managers import TooLarge
from senproof.trees.static.proof_limits import within_proof_limits
from senproof.trees.static.solution import Solution, checked_count, solve

__all__ = [
    "CutSet",
    "CutSets",
    "Importance",
    "Solution",
    "TooLarge",
    "checked_count",
    "solve",
    "within_proof_limits",
]
