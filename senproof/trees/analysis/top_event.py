"""The top event as a function of its leaves: decision diagrams for numbers, a proved formula."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from senproof import progress
from senproof.errors import InputError
from senproof.runtime.limits import refused_after
from senproof.terms import Term, subterms
from senproof.trees import static
from senproof.trees.evidence.statement import question
from senproof.trees.laws.leaves import Leaves
from senproof.trees.model import Tree, quoted
from senproof.trees.structure.blocks import Block, failure_of

if TYPE_CHECKING:
    from senproof.result import Result

# The prover's count of effort decides. The clock is far behind it, so that load does not.
_PROOF_SECONDS = 600
# A meshed network has a formula that nobody can read long before the prover would give up.
_NETWORK_NODES = 500


class TopEvent:
    """The closed form is proved when it is first asked for. If it is None, `unproved` says why."""

    def __init__(self, tree: Tree, block: Block, quick: bool, max_nodes: int | None) -> None:
        self.tree, self.block, self.quick, self.max_nodes = tree, block, quick, max_nodes
        self.question = question(block, tree.source, tree.format)
        self.unproved = "it was not asked for" if quick else "it would be too large"
        sweep = tree.network.sweep() if tree.network else None
        ranks = [sweep.get(leaf.name, 0) for leaf in block.leaves] if sweep else []
        with self.explaining():
            self.diagrams = static.solve(block.event, len(block.leaves), max_nodes, ranks)

    @cached_property
    def closed_form(self) -> Result | None:
        meshes = (module.built.size for module in self.diagrams.modules if module.built)
        if self.tree.network and sum(meshes) > _NETWORK_NODES:
            return None
        if self.quick or not static.within_proof_limits(self.block.event, len(self.block.leaves)):
            return None
        from senproof.result import Result
        from senproof.verdicts.derivation import derive_probability

        asked = self.question
        try:
            with (
                progress.working("Proving the closed form; --quick skips that"),
                refused_after(_PROOF_SECONDS, "no closed form was found"),
            ):
                record = derive_probability(
                    asked.event,
                    asked.assume,
                    name=asked.name,
                    title=asked.title,
                    assumed=asked.assumed,
                    legend=asked.legend,
                )
        except InputError as error:
            self.unproved = str(error)
            return None
        return Result.of(record)

    def solve(self, event: Term, leaves: int) -> static.Solution:
        """The diagrams of any event, within the same limit. The top event's are not built again."""
        same = event is self.block.event and leaves == len(self.block.leaves)
        return self.diagrams if same else static.solve(event, leaves, self.max_nodes)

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
