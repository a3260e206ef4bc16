"""The search for modules: which pieces of a graph hang from the top by one vertex alone."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from typing import Generic

from senproof.walks import Vertex


class Articulations(Generic[Vertex]):
    """One depth-first search that ignores the edges' directions (Hopcroft and Tarjan).

    A gate heads a module if it cuts off all its inputs. `entered` numbers the vertices in the order
    of the search, and `parent` leads back to the top.
    """

    def __init__(self, top: Vertex, edges: Iterable[tuple[Vertex, Vertex]]) -> None:
        neighbours: dict[Vertex, list[Vertex]] = defaultdict(list)
        for upper, lower in edges:
            neighbours[upper].append(lower)
            neighbours[lower].append(upper)
        self.entered = entered = {top: 0}
        self.parent: dict[Vertex, Vertex] = {}
        self._bounds: dict[Vertex, list[int]] = {}  # where its pieces start and end, in turn
        lowest = {top: 0}
        pending = [(top, iter(neighbours[top]))]
        while pending:
            vertex, others = pending[-1]
            for other in others:
                if other not in entered:
                    entered[other] = lowest[other] = len(entered)
                    pending.append((other, iter(neighbours[other])))
                    break
                if entered[other] < lowest[vertex]:
                    lowest[vertex] = entered[other]
            else:
                pending.pop()
                if pending:
                    before = self.parent[vertex] = pending[-1][0]
                    if lowest[vertex] >= entered[before]:
                        self._bounds.setdefault(before, []).extend((entered[vertex], len(entered)))
                    elif lowest[vertex] < lowest[before]:
                        lowest[before] = lowest[vertex]

    def piece(self, cut: Vertex, vertex: Vertex) -> range | None:
        """The numbers of all that stays joined to `vertex` without `cut`; None if the top does."""
        bounds = self._bounds.get(cut, ())
        place = bisect_right(bounds, self.entered[vertex])
        return range(bounds[place - 1], bounds[place]) if place % 2 else None
