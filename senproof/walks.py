"""Walk a graph without recursion. For a depth-first walk, `inputs` gives a vertex's successors."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

Vertex = TypeVar("Vertex", bound=Hashable)


def pre_order(
    roots: Iterable[Vertex], inputs: Callable[[Vertex], Sequence[Vertex]]
) -> dict[Vertex, None]:
    """All that the roots reach, as an ordered set, each when it is first met."""
    seen: dict[Vertex, None] = {}
    pending = list(roots)[::-1]
    while pending:
        if (vertex := pending.pop()) not in seen:
            seen[vertex] = None
            pending += reversed(inputs(vertex))
    return seen


def post_order(root: Vertex, inputs: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """All that the root reaches, each after its inputs."""
    found, seen = [], {root}
    pending = [(root, iter(inputs(root)))]
    while pending:
        for part in pending[-1][1]:
            if part not in seen:
                seen.add(part)
                pending.append((part, iter(inputs(part))))
                break
        else:
            found.append(pending.pop()[0])
    return found


def reachable(
    neighbours: Mapping[Vertex, Iterable[Vertex]],
    start: Iterable[Vertex],
    seen: set[Vertex] | None = None,
) -> list[Vertex]:
    """`start` and all that it leads to, breadth first, but for `seen`, which gains them."""
    seen = set() if seen is None else seen
    found = [vertex for vertex in start if vertex not in seen]
    seen.update(found)
    for vertex in found:
        for neighbour in neighbours[vertex]:
            if neighbour not in seen:
                seen.add(neighbour)
                found.append(neighbour)
    return found
