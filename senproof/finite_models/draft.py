"""A model under construction, in a form that is easy to change."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from senproof.finite_models.budget import Budget
from senproof.finite_models.evaluation import Evaluator
from senproof.finite_models.exponentials import Real
from senproof.finite_models.grounding import cell_of
from senproof.finite_models.model import Cell, FiniteModel, Random, Value
from senproof.terms import LIFE, Term

Outcome = tuple[Any, ...]  # a value for each cell of a block


@dataclass(frozen=True)
class Block:
    """The joint distribution of a few lifetimes or events. Different blocks are independent."""

    cells: tuple[Term, ...]
    outcomes: tuple[Outcome, ...]
    weights: tuple[Real, ...]


@dataclass(frozen=True)
class Draft:
    """Constants, blocks, and the cells that are functions of those in the blocks."""

    constants: Mapping[Cell, Value]
    blocks: tuple[Block, ...]
    definitions: Mapping[Term, Term]

    @property
    def uncertain(self) -> list[int]:
        """The position of the block behind each factor of the model."""
        return [n for n, block in enumerate(self.blocks) if len(block.outcomes) > 1]

    def model(self, budget: Budget) -> FiniteModel:
        values = dict(self.constants)
        factors: list[tuple[Real, ...]] = []
        for block in self.blocks:
            budget.spend(len(block.cells) * len(block.outcomes))
            for cell, column in zip(block.cells, zip(*block.outcomes, strict=True), strict=True):
                constant = all(value == column[0] for value in column[1:])
                values[cell_of(cell)] = column[0] if constant else Random(len(factors), column)
            if len(block.outcomes) > 1:
                factors.append(block.weights)
        model = FiniteModel(tuple(factors), values)
        if not self.definitions:
            return model
        evaluator = Evaluator(model, budget)
        defined = {
            cell_of(cell): evaluator.diagrams.value(evaluator.value(term))
            for cell, term in self.definitions.items()
            if cell.sort is LIFE or not model.sources  # a model has no event of its sources
        }
        return FiniteModel(model.factors, values | defined)


def uniform(count: int) -> tuple[Fraction, ...]:
    return (Fraction(1, count),) * count
