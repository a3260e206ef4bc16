"""Finite models: a direct meaning for statements, written apart from the kernel.

A model has finitely many outcomes, or else finitely many independent exponential sources too.
The searches are heuristics. What they return has been evaluated exactly, by `evaluation` alone.
"""

from senproof.finite_models.counterexamples import find_counterexample
from senproof.finite_models.evaluation import evaluate
from senproof.finite_models.model import FiniteModel
from senproof.finite_models.results import Counterexample, Witness
from senproof.finite_models.witnesses import find_witness

__all__ = [
    "Counterexample",
    "FiniteModel",
    "Witness",
    "evaluate",
    "find_counterexample",
    "find_witness",
]
