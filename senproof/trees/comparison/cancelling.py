"""Replace each module that both trees have below a dynamic gate by one event.

Modules that only static gates read need none of this: they are pieces, or equal terms.
"""

from collections import defaultdict
from collections.abc import Callable, Container
from dataclasses import replace

from senproof.gate_graphs.articulations import Articulations
from senproof.trees.comparison.sides import Failure, Side
from senproof.trees.model import (
    DEPENDENCY_KINDS,
    RESTRICTION_KINDS,
    BasicEvent,
    Element,
    Gate,
    Tree,
)
from senproof.trees.structure.wiring import Own, name_of


def cancel(
    old: Side, new: Side, shortest: Callable[[Tree], Failure]
) -> tuple[Side, Side, list[str]]:
    """The trees without those modules, and the modules' names in the old one.

    `shortest` gives a module's shortest sequence. One for which it gives nothing stays.
    """
    if not (old.partition.parts or new.partition.parts):
        return old, new, []
    here, there = _modules(old), _modules(new)
    before: dict[str, Failure] = {}
    after: dict[str, Failure] = {}
    covered: set[str] = set()
    for name in sorted(here, key=lambda name: -len(here[name])):
        twin = new.named.get(old.marks[name])
        if name in covered or twin is None or twin not in there:
            continue
        if old.shape([Own(name), *here[name]]) != new.shape([Own(twin), *there[twin]]):
            continue
        if _is_timed(old, name, here[name]) or _is_timed(new, twin, there[twin]):
            if not (failure := shortest(_only(old.tree, name, {name, *here[name]}, {name}))):
                continue
            before[name] = after[twin] = failure
        covered.update(here[name])
    return _without(old, here, before), _without(new, there, after), list(before)


def _modules(side: Side) -> dict[str, list[str]]:
    """The inside of each gate that is a module."""
    wiring, elements = side.wiring, side.tree.elements
    if any(getattr(elements[name], "transient", False) for name in wiring.relevant):
        return {}
    edges = []
    others = defaultdict(list)  # the neighbours of an element, but for its inputs
    for name in wiring.relevant:
        for lower in wiring.inputs.get(name, ()):
            edges.append((name, lower))
            others[lower].append(name)
        for trigger in wiring.causes(name):
            edges.append((name, trigger))
            others[name].append(trigger)
            others[trigger].append(name)
    search = Articulations(side.tree.top, edges)
    order = list(search.entered)
    restrictions = [gate.name for gate in wiring.gates if gate.kind in RESTRICTION_KINDS]
    barred = {*wiring.below(restrictions, triggers=False), *side.partition.dormancy.group_of}
    odd = {gate.name for gate in wiring.gates if gate.kind in ("not", "true")}
    found = {}
    for gate in wiring.gates:
        pieces = dict.fromkeys(search.piece(gate.name, n) for n in wiring.inputs[gate.name])
        if pieces and None not in pieces and gate.name not in barred and gate.name not in odd:
            inside = [order[n] for piece in pieces for n in piece or ()]
            if odd.isdisjoint(inside) and set(others[gate.name]).isdisjoint(inside):
                found[gate.name] = inside
    return found


def _is_timed(side: Side, name: str, inside: list[str]) -> bool:
    """Whether the module is in one part with something else."""
    part, own = side.partition.part_of.get(side.wiring.own(name)), {name, *inside}
    return part is not None and any(name_of(node) not in own for node in part.nodes)


def _without(side: Side, modules: dict[str, list[str]], cancelled: dict[str, Failure]) -> Side:
    if not cancelled:
        return side
    gone = {member for name in cancelled for member in modules[name]}
    tree = _only(side.tree, side.tree.top, side.wiring.relevant.keys() - gone)
    events = {name: BasicEvent(name, 0, "exponential", {"lambda": 1.0}) for name in cancelled}
    return Side(replace(tree, elements={**tree.elements, **events}), side.marks, cancelled)


def _only(tree: Tree, top: str, kept: Container[str], spared: Container[str] = ()) -> Tree:
    """These elements, with the dependencies among them on all but the spared.

    A gate may list any dependency or restriction, so the others stay as dependencies of nothing.
    """
    elements: dict[str, Element] = {}
    for name, element in tree.elements.items():
        if name in kept:
            elements[name] = element
        elif isinstance(element, Gate) and element.kind in (*DEPENDENCY_KINDS, *RESTRICTION_KINDS):
            trigger, *dependents = element.inputs
            acts = element.kind == "fdep" and trigger in kept
            inputs = [trigger, *(n for n in dependents if n in kept and n not in spared)] * acts
            elements[name] = replace(element, kind="fdep", inputs=tuple(inputs))
    return replace(tree, top=top, elements=elements)
