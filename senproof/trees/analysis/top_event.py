"""The top event as a function of its leaves: decision diagrams for numbers, a proved formula."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from senproof import progress
from senproof.errors import InputError
from senproof.runtime.limits import refused_after
from senproof.terms import Term, subterms
from senproof.trees import static
from senproof.trees.evidence.statement import question
from senproof.trees.laws.leaves import LeafTails, Leaves
from senproof.trees.model import Tree, quoted
from senproof.trees.structure.blocks import Block, failure_of

if TYPE_CHECKING:
    from senproof.laws.parameters import Floats
    from senproof.result import Result
    from senproof.trees.static.bounds import Bounds
    from senproof.verdicts.record import Record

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
        self._refusals: list[static.TooLarge] = []
        self._solution = static.solve(
            block.event, len(block.leaves), max_nodes, ranks, self._refusals
        )
        if self._refusals and max_nodes and not tree.network and self._provable:
            self._refusals = []  # the proof makes such a diagram anyway
            self._solution = static.solve(block.event, len(block.leaves), None, (), self._refusals)

    @property
    def bounded(self) -> bool:
        """Whether a diagram is too large, so that there are only bounds."""
        return bool(self._refusals)

    @property
    def causes(self) -> list[str]:
        """Why there are only bounds."""
        return [
            f"{refusal}; so only the likeliest cases were followed, and the rest are bounded"
            for refusal in self._refusals[:1]
        ]

    def require_diagrams(self) -> None:
        """Raises InputError if there are only bounds."""
        with self.explaining(", so there are only bounds on its probability"):
            for refusal in self._refusals:
                raise refusal

    @property
    def diagrams(self) -> static.Solution:
        """Raises InputError if there are only bounds."""
        self.require_diagrams()
        return self._solution

    def tails(self, leaves: LeafTails, least: bool = False) -> tuple[Floats, Floats]:
        """Its probability and its complement's. Of bounds, the worst case unless `least`."""
        return self._bounds.tails(*leaves, least) if self.bounded else self._solution.tails(*leaves)

    @cached_property
    def _bounds(self) -> Bounds:
        from senproof.trees.static.bounds import Bounds

        return Bounds(self._solution)

    @cached_property
    def _provable(self) -> bool:
        event, leaves = self.block.event, len(self.block.leaves)
        return not self.quick and static.within_proof_limits(event, leaves)

    @cached_property
    def closed_form(self) -> Result | None:
        meshes = (module.built.size for module in self._solution.modules if module.built)
        if self.tree.network and sum(meshes) > _NETWORK_NODES:
            return None
        if self.bounded or not self._provable:
            return None
        from senproof.result import Result

        derive: Callable[..., Record]
        if self.is_one_leaf:
            from senproof.verdicts.one_event import derive_cdf as derive
        else:
            from senproof.verdicts.derivation import derive_probability as derive

        asked = self.question
        try:
            with (
                progress.working("Proving the closed form; --quick skips that"),
                refused_after(_PROOF_SECONDS, "no closed form was found"),
            ):
                record = derive(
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
        if same and self.bounded:
            raise self._refusals[0]
        return self._solution if same else static.solve(event, leaves, self.max_nodes)

    @contextmanager
    def explaining(self, upshot: str = "") -> Iterator[None]:
        try:
            yield
        except static.TooLarge as error:
            remedy = "analyze a gate below it with --top NAME, or give more room with --max-nodes N"
            message = f"{quoted(self.block.name)}: {error}{upshot}; {remedy}"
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
