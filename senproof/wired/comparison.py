"""Decide how a diagram's reliability relates to that of a wired network."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from senproof.errors import InputError
from senproof.terms import Term
from senproof.wired.connectivity import Connection, Node
from senproof.wired.encoding import Undecided, diagram_is, fewest_failures, network_is
from senproof.wired.structure import SPARE_GATES, Structure, unfold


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


def _witness(
    diagram_works: bool, structure: Structure, connection: Connection, places: Mapping[Term, int]
) -> Witness | None:
    found = fewest_failures(
        [*diagram_is(diagram_works, structure, places), *network_is(not diagram_works, connection)],
        len(connection.switches),
    )
    if found is None:
        return None
    failed, down = tuple(connection.switches[n] for n in found), set(found)
    cut_off = next(connection.cut_off(failed), None)
    on_diagram = structure.works({block for block, n in places.items() if n in down})
    if on_diagram != diagram_works or (cut_off is not None) != diagram_works:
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
    places = _place(structure, connection, blocks)
    optimistic, pessimistic = (
        _witness(diagram_works, structure, connection, places) for diagram_works in (True, False)
    )
    return Comparison(optimistic, pessimistic, connection)
