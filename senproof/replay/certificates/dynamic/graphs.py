"""Walks through directed graphs, without recursion."""

from collections.abc import Callable, Iterable
from typing import TypeVar

T = TypeVar("T")


def postorder(
    roots: Iterable[T], successors: Callable[[T], Iterable[T]], seen: set[T] | None = None
) -> list[T]:
    """All that the roots reach, each after its successors unless a cycle prevents it.

    The walk avoids what is in `seen`, and adds to it.
    """
    seen = set() if seen is None else seen
    order: list[T] = []
    path: list[T] = []
    stack = [iter(roots)]
    while stack:
        for x in stack[-1]:
            if x not in seen:
                seen.add(x)
                path.append(x)
                stack.append(iter(successors(x)))
                break
        else:
            stack.pop()
            if path:
                order.append(path.pop())
    return order


def strong_components(root: T, successors: Callable[[T], Iterable[T]]) -> list[list[T]]:
    """Kosaraju's algorithm. Each component comes after those that it reaches, in postorder."""
    position = {x: n for n, x in enumerate(postorder([root], successors))}
    predecessors: dict[T, list[T]] = {x: [] for x in position}
    for x in position:
        for y in successors(x):
            predecessors[y].append(x)
    seen: set[T] = set()
    found = [postorder([x], predecessors.__getitem__, seen) for x in reversed(position)]
    return [sorted(members, key=position.__getitem__) for members in reversed(found) if members]


def connected_sets(ties: Iterable[tuple[int, int]]) -> dict[int, int]:
    """For each end of a tie, the least number that ties connect it to."""
    neighbours: dict[int, list[int]] = {}
    for a, b in ties:
        neighbours.setdefault(a, []).append(b)
        neighbours.setdefault(b, []).append(a)
    seen: set[int] = set()
    return {y: x for x in sorted(neighbours) for y in postorder([x], neighbours.__getitem__, seen)}
