"""The top event as a function of its leaves, by the strongest method that is within its limits."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from senproof import progress
from senproof.errors import InputError
from senproof.laws.parameters import Floats
from senproof.terms import subterms
from senproof.trees import static
from senproof.trees.evidence.statement import question
from senproof.trees.laws.leaves import Chances, Leaves
from senproof.trees.model import Tree, quoted
from senproof.trees.structure.blocks import Block, failure_of

if TYPE_CHECKING:
    from senproof.trees.evidence.closed_form import ClosedForm


class TopEvent:
    """Its values come from `closed_form`, or else from `diagrams`; `unproved` then says why."""

    def __init__(self, tree: Tree, block: Block, quick: bool, max_nodes: int | None) -> None:
        self.tree, self.block, self.max_nodes = tree, block, max_nodes
        self.question = question(block, tree.source, tree.format)
        self.title = f"Probability that {quoted(block.name)} has failed by t"
        self.closed_form: ClosedForm | None = None
        self.unproved = "it was not asked for" if quick else "it would be too large"
        if not quick and static.within_proof_limits(block.event, len(block.leaves)):
            from senproof.trees.evidence.closed_form import closed_form

            progress.note("proving its closed form; --quick skips this")
            try:
                self.closed_form = closed_form(block, self.question, self.title)
                return
            except InputError as error:
                self.unproved = str(error)
        _ = self.diagrams  # a tree that no method solves is refused at once

    @cached_property
    def diagrams(self) -> static.Solution:
        with self.explaining():
            return static.solve(self.block.event, len(self.block.leaves), self.max_nodes)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except static.TooLarge as error:
            remedy = "analyze a gate below it with --top NAME, or give more room with --max-nodes N"
            message = f"{quoted(self.block.name)}: {error}; {remedy}"
            raise self.tree.error(self.tree.elements[self.block.name], message) from None

    @cached_property
    def negated(self) -> bool:
        return any(part.op == "complement" for part in subterms(self.block.event))

    @property
    def is_one_leaf(self) -> bool:
        return len(self.block.leaves) == 1 and self.block.event is failure_of(0)

    def tails(self, leaves: Chances) -> tuple[Floats, Floats]:
        """Its probability, and that of its complement."""
        return (self.closed_form or self.diagrams).tails(*leaves)

    def check_ranges(self, leaves: Leaves) -> None:
        """The leaves' least and greatest values give the top's only where it rises with them."""
        if not leaves.causes:
            return
        negations = [part for part in subterms(self.block.event) if part.op == "complement"]
        below = {part for negation in negations for part in subterms(negation)}
        for k, leaf in enumerate(self.block.leaves):
            solution = leaves.solutions.get(leaf.name)
            if solution and solution.cause and failure_of(k) in below:
                message = f"{quoted(leaf.name)} has only a range of values, and is under a not gate"
                top = self.tree.elements[self.block.name]
                raise self.tree.error(top, f"{message}, which is not supported: {solution.cause}")
