"""The general exact method: a binary decision diagram (OxiDD) of a connection, and its value."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np
from numpy.typing import NDArray
from oxidd.bdd import BDDFunction, BDDManager
from oxidd.util import DDMemoryError

from senproof.errors import InputError
from senproof.gate_graphs.levels import FlatDiagram, flattened
from senproof.networks.connectivity import Connection, Node, holds, relevant
from senproof.networks.tails import ScalarTails
from senproof.runtime.oxidd_managers import open_manager, operating
from senproof.walks import reachable

MOST_SWITCHES = 4000
MOST_NODES = 2**20


@dataclass(frozen=True)
class DecisionDiagram:
    """Variable n is "`order[n]` works". Terminal 0 is "fails" and terminal 1 is "works"."""

    order: Sequence[Node]
    flat: FlatDiagram

    @np.errstate(under="ignore")
    def _weigh(self, weights: Mapping[Node, tuple[Any, Any]], leaf: int, dtype: type) -> Any:
        """The total weight of the paths to a leaf: a sum of products, with no subtraction."""

        def weighted(variable: int, if_up: Any, if_down: Any) -> Any:
            up, down = weights[self.order[variable]]
            return if_up * up + if_down * down

        values: NDArray[Any] = np.zeros(self.flat.size, dtype)
        values[leaf] = 1
        return self.flat.fold(values, weighted)[self.flat.root]

    def tails(self, switches: Mapping[Node, ScalarTails]) -> ScalarTails:
        """The probabilities that the connection works and that it fails."""
        return ScalarTails(
            *(min(1.0, float(self._weigh(switches, leaf, float))) for leaf in (1, 0))
        )

    def coefficients(self) -> list[int]:
        """The reliability as a polynomial in every switch's r, from the constant term up."""
        # No coefficient exceeds 3^degree in size, so they are the digits of the value at a large r.
        degree = len(self.flat.levels)
        r = 4 ** (degree + 1)
        value = self._weigh(dict.fromkeys(self.order, (r, 1 - r)), 1, object)
        digits = []
        for _ in range(degree + 1):
            value, digit = divmod(value + r // 2, r)
            digits.append(digit - r // 2)
        return digits


def by_target(connection: Connection) -> list[Node]:
    """The switches that the first target needs, upstream first, then those that the next adds."""
    position = {switch: n for n, switch in enumerate(relevant(connection))}
    seen: set[Node] = set()
    order: list[Node] = []
    for target in connection.targets:
        added = reachable(connection.graph.pred, [target], seen)
        order += sorted(position.keys() & added, key=position.__getitem__)
    return order


def _orders(connection: Connection) -> Iterator[tuple[Node, ...]]:
    switches = set(relevant(connection))
    outwards = [n for n in reachable(connection.graph.succ, connection.sources) if n in switches]
    inwards = by_target(connection)
    yield from dict.fromkeys(map(tuple, (inwards, inwards[::-1], outwards)))


def in_order(connection: Connection, order: Sequence[Node], room: int) -> DecisionDiagram | None:
    """The diagram with this order of switches, or None if building it takes over `room` nodes."""
    # With a cache smaller than the node table, one operation can run for minutes.
    cache = min(8 * room, max(room, 2**23))
    try:
        manager = open_manager(BDDManager, room, cache, variables=len(order))
    except MemoryError as error:
        raise InputError(f"{error}; lower max_nodes") from None

    def connected(abandoned: Event) -> BDDFunction:
        def both(a: BDDFunction, b: BDDFunction) -> BDDFunction:
            if manager.gc_count() or abandoned.is_set():  # with a full table, it would only thrash
                raise DDMemoryError
            return a & b

        up = dict(zip(order, map(manager.var, manager.add_vars(len(order))), strict=True))
        return holds(connection, up, manager.true(), manager.false(), both)

    try:
        root = operating(connected, len(order))
    except DDMemoryError:
        return None
    return DecisionDiagram(order, flattened(root))


def decision_diagram(connection: Connection, max_nodes: int = MOST_NODES) -> DecisionDiagram:
    """Try a few orders of the switches, in little room first, since the order decides the size."""
    if type(max_nodes) is not int or not 1000 <= max_nodes <= 2**28:
        raise InputError(f"max_nodes must be a whole number from 1000 to 2**28, not {max_nodes!r}")
    offer = "estimate() gives a Monte Carlo estimate instead"
    count = len(relevant(connection))
    if count > MOST_SWITCHES:
        raise InputError(
            f"the exact method takes up to {MOST_SWITCHES} switches between sources and targets, "
            f"and this graph has {count}; {offer}"
        )
    orders = list(_orders(connection))
    for room in sorted({min(2**16, max_nodes), max_nodes}):
        for order in orders:
            if (diagram := in_order(connection, order, room)) is not None:
                return diagram
    raise InputError(
        f"the decision diagram of this graph takes more than max_nodes = {max_nodes}; {offer}"
    )
