"""What every reader does last: choose the top event, and check the graph."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING

from senproof.errors import InputError
from senproof.trees.model import DEPENDENCY_KINDS, RESTRICTION_KINDS, Element, Gate, Tree, quoted
from senproof.trees.model.limits import MAX_WARNINGS

if TYPE_CHECKING:
    from senproof.trees.model.event_trees import EndState


class UnknownTop(InputError):
    """The tree has no element of the name that was asked for."""


class UnknownTerminal(InputError):
    """The file has no node that could be the source or target that was asked for."""


class NoDiagram(UnknownTerminal):
    """Sources or targets are asked of a fault tree."""


class Remarks:
    """Warnings on how a file is read. Those of one kind are told once, with their number."""

    def __init__(self) -> None:
        self._kinds: dict[object, list[str]] = {}

    def add(self, kind: object, message: str) -> None:
        self._kinds.setdefault(kind, []).append(message)

    def told(self) -> tuple[str, ...]:
        lines = [
            first + f" (and so for {len(others)} more)" * bool(others)
            for first, *others in self._kinds.values()
        ]
        rest = len(lines) - MAX_WARNINGS
        return (*lines[:MAX_WARNINGS], *[f"there are {rest} more warnings"] * (rest > 0))


def listed(names: Sequence[str], joint: str = ", ") -> str:
    return joint.join(map(quoted, names[:10])) + f"{joint}..." * (len(names) > 10)


def suggestion(word: str, known: Sequence[str]) -> str:
    from difflib import get_close_matches

    return "".join(f"; did you mean {close}?" for close in get_close_matches(word[:40], known, 1))


def asked_top(name: str, elements: Mapping[str, Element], source: str) -> str:
    """The element that --top names."""
    if name not in elements:
        from difflib import get_close_matches

        close = [quoted(other) for other in get_close_matches(name[:40], list(elements)[:2000], 1)]
        hint = "".join(f"; did you mean {other}?" for other in close)
        raise UnknownTop(f"{source}: --top: no gate or event is named {quoted(name)}{hint}")
    return name


def several_tops(where: str, names: Sequence[str]) -> InputError:
    return InputError(
        f"{where}: there are {len(names)} top events, {listed(names)}: choose one with --top NAME"
    )


def checked(tree: Tree) -> Tree:
    """The tree, unless its top event cannot fail or its gates form a cycle."""
    top = tree.elements[tree.top]
    if isinstance(top, Gate) and top.kind in (*DEPENDENCY_KINDS, *RESTRICTION_KINDS):
        kind = f"{'an' if top.kind == 'fdep' else 'a'} {top.kind}"
        raise tree.error(top, f"the toplevel {quoted(top.name)} is {kind}: it cannot fail")
    graph = {
        gate.name: gate.inputs
        for gate in tree.elements.values()
        if isinstance(gate, Gate) and gate.kind not in (*DEPENDENCY_KINDS, *RESTRICTION_KINDS)
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        message = f"the gates form a cycle: {listed(cycle, ' -> ')}"
        raise tree.error(tree.elements[cycle[0]], message) from None
    return tree


def with_top(tree: Tree, top: str | None) -> Tree:
    if top is None:
        return tree
    if tree.event_trees and top not in tree.elements and tree.event_trees.named(top):
        top = sequence_named(tree, top, "--top").element
    top = asked_top(top, tree.elements, tree.source)
    return checked(replace(tree, top=top, top_chosen=True, event_trees=None))


def sequence_named(tree: Tree, name: str, option: str) -> "EndState":
    """The one sequence of this name, with or without its initiating event's. Raises InputError."""
    from senproof.trees.model.event_trees import EventTrees

    trees = tree.event_trees or EventTrees((), ())
    match trees.named(name):
        case [found]:
            return found
        case []:
            labels = [each.label for each in trees.sequences]
            problem = f"no path ends in a sequence {quoted(name)}; there are {listed(labels)}"
        case several:
            labels = [each.label for each in several]
            problem = f"{quoted(name)} follows several initiating events: choose {listed(labels)}"
    raise InputError(f"{tree.source}: {option}: {problem}")
