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
from senproof.networks.chances import Chance
from senproof.networks.connectivity import Connection, Node, holds, reachable, relevant
from senproof.runtime.oxidd_managers import open_manager, operating

MOST_SWITCHES = 4000
MOST_NODES = 2**20


@dataclass(frozen=True)
class Level:
    """The nodes that test one switch: their numbers, and their children if it works or fails."""

    switch: Node
    nodes: NDArray[np.intp]
    if_up: NDArray[np.intp]
    if_down: NDArray[np.intp]


@dataclass(frozen=True)
class DecisionDiagram:
    """Levels from the bottom up. Node 0 is "fails" and node 1 is "works"."""

    levels: tuple[Level, ...]
    root: int
    size: int

    def _weigh(self, weights: Mapping[Node, tuple[Any, Any]], leaf: int, dtype: type) -> Any:
        """The total weight of the paths to a leaf: a sum of products, with no subtraction."""
        values: NDArray[Any] = np.zeros(self.size, dtype)
        values[leaf] = 1
        with np.errstate(under="ignore"):
            for level in self.levels:
                up, down = weights[level.switch]
                values[level.nodes] = values[level.if_up] * up + values[level.if_down] * down
        return values[self.root]

    def chance(self, switches: Mapping[Node, Chance]) -> Chance:
        """The probabilities that the connection works and that it fails."""
        return Chance(*(min(1.0, float(self._weigh(switches, leaf, float))) for leaf in (1, 0)))

    def coefficients(self) -> list[int]:
        """The reliability as a polynomial in every switch's r, from the constant term up."""
        # No coefficient exceeds 3^degree in size, so they are the digits of the value at a large r.
        degree = len(self.levels)
        r = 4 ** (degree + 1)
        value = self._weigh({level.switch: (r, 1 - r) for level in self.levels}, 1, object)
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


def _flatten(root: BDDFunction, order: Sequence[Node]) -> DecisionDiagram:
    number = {root.manager.false(): 0, root.manager.true(): 1}
    waiting: list[list[BDDFunction]] = [[] for _ in order]

    def numbered(node: BDDFunction) -> int:
        known = number.get(node)
        if known is None:
            known = number[node] = len(number)
            waiting[node.node_level() or 0].append(node)
        return known

    top, levels = numbered(root), []
    for switch, nodes in zip(order, waiting, strict=True):
        if nodes:
            rows = [(number[node], *map(numbered, node.cofactors() or ())) for node in nodes]
            levels.append(Level(switch, *np.array(rows, np.intp).T.copy()))
    return DecisionDiagram(tuple(reversed(levels)), top, len(number))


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
    return _flatten(root, order)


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
