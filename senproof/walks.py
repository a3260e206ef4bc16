"""Walk a graph depth first, without recursion. `inputs` gives a vertex's successors."""

from collections.abc import Callable, Hashable, Iterable, Sequence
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
