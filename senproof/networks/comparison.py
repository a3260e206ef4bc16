"""Decide how a diagram's reliability relates to that of a wired network."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from senproof.errors import InputError
from senproof.networks.connectivity import Connection, Node
from senproof.networks.encoding import (
    Cut,
    Undecided,
    Vetting,
    diagram_is,
    fewest_failures,
    network_is,
)
from senproof.networks.unfolding import SPARE_GATES, Structure, unfold
from senproof.runtime.interrupts import reliable_interrupts
from senproof.terms import Term
from senproof.walks import reachable


@dataclass(frozen=True)
class Witness:
    """A smallest set of failed switches on which diagram and network disagree.

    `cut_off` is a source and a target left without a path, if it is the network that fails.
    """

    failed: tuple[Node, ...]
    cut_off: tuple[Node, Node] | None

    def __str__(self) -> str:
        switches = ", ".join(map(str, self.failed)) or "none"
        if self.cut_off is None:
            return f"The network works but the diagram fails. Failed switches: {switches}."
        source, target = self.cut_off
        return (
            f"The diagram works but {source} does not reach {target}. Failed switches: {switches}."
        )


@dataclass(frozen=True)
class Comparison:
    """Both implications between "the diagram works" and "the network works".

    `optimistic` is a witness on which only the diagram works, and `pessimistic` one on which only
    the network does. None means that z3 has shown that there is no such set of failures.
    """

    optimistic: Witness | None
    pessimistic: Witness | None
    connection: Connection = field(repr=False, compare=False)

    @property
    def relation(self) -> str:
        """What the diagram's reliability is to the network's, whatever each switch's own is."""
        if self.optimistic is None:
            return "exact" if self.pessimistic is None else "lower bound"
        return "upper bound" if self.pessimistic is None else "neither"

    @property
    def witnesses(self) -> list[Witness]:
        return [found for found in (self.optimistic, self.pessimistic) if found is not None]

    def __str__(self) -> str:
        return "\n".join([self.relation, *map(str, self.witnesses)])


def _named(lifetime: Term, blocks: Mapping[Term, Node] | None) -> Node | None:
    if blocks is not None:
        return blocks.get(lifetime)
    name: Node = lifetime.args[0].data if lifetime.args else lifetime.data.name
    return name


def _place(
    structure: Structure, connection: Connection, blocks: Mapping[Term, Node] | None
) -> dict[Term, int]:
    """The position of each block's switch. Blocks must be able to fail in any combination."""
    position = {switch: n for n, switch in enumerate(connection.switches)}
    holder: dict[Term, Term] = {}
    placed: dict[int, Term] = {}
    for block in structure.blocks:
        main, *spare = block.args if block.op in SPARE_GATES else (block,)
        for lifetime in (main, *spare):
            if holder.setdefault(lifetime, block) is not block:
                raise InputError(
                    f"{lifetime} is shared by {holder[lifetime]} and {block}; "
                    "a spare gate is compared as one switch, so its lifetimes must be its own"
                )
        switch = _named(main, blocks)
        if switch is None:
            raise InputError(f"blocks gives no switch for {main}")
        if switch not in position:
            known = switch in connection.graph
            fault = "is not among the connection's switches" if known else "the graph does not have"
            raise InputError(f"{main} stands for the node {switch!r}, which {fault}")
        for lifetime in spare:
            if (other := _named(lifetime, blocks)) != switch and other in position:
                raise InputError(
                    f"the spare {lifetime} stands for the switch {other!r}; a spare gate is "
                    f"compared as the one switch {switch!r}, so draw a wired standby in parallel"
                )
        if placed.setdefault(position[switch], block) is not block:
            raise InputError(
                f"{placed[position[switch]]} and {block} both stand for the switch {switch!r}; "
                "use one lifetime for it, as often as needed"
            )
    return {block: n for n, block in placed.items()}


@dataclass(frozen=True)
class _Search:
    """The search for witnesses. Switches are their positions in `connection.switches`."""

    structure: Structure
    connection: Connection
    places: Mapping[Term, int]

    def diagram_works(self, failed: Iterable[int]) -> bool:
        down = set(failed)
        return self.structure.works({block for block, n in self.places.items() if n in down})

    def nodes(self, failed: Iterable[int]) -> tuple[Node, ...]:
        return tuple(self.connection.switches[n] for n in failed)

    def vet(self, failed: list[int]) -> list[int] | Cut:
        """Of failures that break the diagram, some that the network survives, or else a cut."""
        if self.connection.works(self.nodes(failed)):
            return failed
        for switch in tuple(failed):  # fewer failures give a cut that rules out more
            rest = [n for n in failed if n != switch]
            failed = failed if self.diagram_works(rest) else rest
        down = self.nodes(failed)
        cut_off = next(self.connection.cut_off(down), None)
        if cut_off is None:
            return failed
        # Any path from that source enters the nodes that still reach the target by a failed one.
        target, behind = cut_off[1], self.connection.graph.pred
        border = {target}.union(*(behind[n] for n in reachable(behind, [target], set(down))))
        return Cut(tuple(n for n, node in zip(failed, down, strict=True) if node in border))

    def witness(self, diagram_works: bool) -> Witness | None:
        assertions = [
            *diagram_is(diagram_works, self.structure, self.places),
            *network_is(not diagram_works, self.connection),
        ]
        vet: Vetting = list if diagram_works else self.vet
        found = fewest_failures(assertions, len(self.connection.switches), vet)
        if found is None:
            return None
        failed = self.nodes(found)
        cut_off = next(self.connection.cut_off(failed), None)
        if self.diagram_works(found) != diagram_works or (cut_off is not None) != diagram_works:
            raise Undecided(f"the graph and the diagram do not confirm z3's witness {failed}")
        return Witness(failed, cut_off)


def compare(
    model: Term, connection: Connection, blocks: Mapping[Term, Any] | None = None
) -> Comparison:
    """Compare a DFT or DRBD over concrete index sets with a connection, for all sets of failures.

    `blocks` maps each lifetime to its switch. Without it `X[3]` is the node 3, and
    `lifetime("a")` the node "a". A spare gate is one switch, that of its main part. Switches that
    the model leaves out can fail too. Raises Undecided if z3 runs out of budget.
    """
    if not isinstance(connection, Connection):
        raise InputError(
            f"expected Connection(graph, sources, targets), not {type(connection).__name__}"
        )
    if blocks is not None and not isinstance(blocks, Mapping):
        raise InputError(f"blocks must map lifetimes to nodes, not be a {type(blocks).__name__}")
    structure = unfold(model)
    search = _Search(structure, connection, _place(structure, connection, blocks))
    with reliable_interrupts():
        return Comparison(search.witness(True), search.witness(False), connection)
