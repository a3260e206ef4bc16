"""What a reader would call the changes between two trees. The relation rests on none of this."""

from collections.abc import Hashable, Iterable, Mapping
from textwrap import shorten
from typing import NamedTuple

from senproof.errors import InputError
from senproof.trees.comparison.sides import Side
from senproof.trees.laws.basic_events import described
from senproof.trees.model import SPARE_KINDS, BasicEvent, Gate, Tree
from senproof.trees.model.expressions import reduced, written
from senproof.trees.model.network import Network
from senproof.trees.structure.relevance import mattering

Values = Mapping[str, float]


class Changes(NamedTuple):
    """Events by name; and each tree's gates that the other lacks, whatever they are called."""

    changed: tuple[str, ...]
    removed: tuple[str, ...]
    added: tuple[str, ...]
    old_gates: tuple[str, ...]
    new_gates: tuple[str, ...]


def changes(trees: tuple[Tree, Tree], sides: tuple[Side, Side], values: Values) -> Changes:
    old, new = (sorted(filter(side.is_event, side.wiring.relevant)) for side in sides)
    both = set(old) & set(new)

    def differs(name: str) -> bool:
        dormancies = [side.partition.dormancy for side in sides]
        events = [e for side in sides if isinstance(e := side.tree.elements[name], BasicEvent)]
        factors = {dormancy.of(event) for dormancy, event in zip(dormancies, events, strict=True)}
        rests = any(name in dormancy.group_of for dormancy in dormancies)
        first, second = (_law(tree, name, values) for tree in trees)
        return first != second or (rests and len(factors) > 1)

    forms = [_forms(trees[n], sides[n], sides[1 - n]) for n in (0, 1)]
    others = [set(each.values()) for each in forms[::-1]]
    gates = [tuple(g for g, form in forms[n].items() if form not in others[n]) for n in (0, 1)]
    return Changes(
        tuple(name for name in old if name in both and differs(name)),
        tuple(name for name in old if name not in both),
        tuple(name for name in new if name not in both),
        *gates,
    )


def named_gates(
    trees: tuple[Tree, Tree], gates: Iterable[tuple[str, ...]]
) -> tuple[tuple[str, ...], ...]:
    """As the user knows them. A diagram has none, and a nested formula goes by its gate."""
    if any(tree.network for tree in trees):
        return (), ()

    def owner(tree: Tree, name: str) -> str:
        stem = name.rpartition("#")[0]
        return stem if tree.format == "xml" and stem in tree.elements else name

    return tuple(
        tuple(dict.fromkeys(owner(tree, name) for name in names))
        for tree, names in zip(trees, gates, strict=True)
    )


def links_only_in(network: Network, other: Network) -> list[str]:
    def told(each: Network) -> dict[str, None]:
        return dict.fromkeys(
            (f"{start}->{end}" if directed else "-".join(sorted((start, end))))
            + (f" ({event})" if event and not event.startswith((f"{start}-", f"{end}-")) else "")
            for start, end, directed, event in each.links
        )

    others = told(other)
    return [link for link in told(network) if link not in others]


def law_change(trees: tuple[Tree, Tree], name: str) -> str:
    """How the law of a changed event differs, in Galileo's words."""

    def attributes(tree: Tree) -> list[str]:
        event = _event(tree, name)
        found = [f"{key}={written(quantity)}" for key, quantity in event.attributes.items()]
        return found + ["transient=1"] * event.transient

    old, new = map(attributes, trees)
    if sorted(old) == sorted(new):
        return "it waits as a spare with another dormancy"
    was, now = (shorten(" ".join(each), 200) or "no law" for each in (old, new))
    return f"from {was} to {now}"


def _event(tree: Tree, name: str) -> BasicEvent:
    found = tree.elements[name]
    if isinstance(found, Gate):  # the toss of a pdep
        return BasicEvent(name, found.line, "fixed", {"prob": found.probability})
    return found


def _law(tree: Tree, name: str, values: Values) -> object:
    event = _event(tree, name)
    try:
        law: object = described(tree, event, values)
    except InputError:  # it has no numbers
        law = None
    if law in (None, {"kind": "given"}):
        law = (
            event.distribution,
            {k: reduced(q) for k, q in event.attributes.items() if k != "dorm"},
        )
    return law, event.transient


def _forms(tree: Tree, side: Side, other: Side) -> dict[str, Hashable]:
    """Each gate by its kind and its inputs. An input goes by its twin, or else by its name."""

    def key(name: str) -> str:
        mark = side.marks.get(name)
        shared = mark in other.named and not side.is_event(name)
        return f"twin {mark}" if shared else f"name {name}"

    found: dict[str, Hashable] = {}
    for gate in mattering(tree):
        if isinstance(gate, Gate):
            inputs = list(map(key, side.wiring.inputs.get(gate.name, gate.inputs)))
            ordered = {"fdep": 1, "pdep": 1, "and": 0, "or": 0, "vote": 0, "mutex": 0}
            first = ordered.get(gate.kind, len(inputs))
            kind = "spare" if gate.kind in SPARE_KINDS else gate.kind
            form = kind, gate.threshold, gate.inclusive, *inputs[:first], *sorted(inputs[first:])
            found[gate.name] = key(gate.name) if side.marks.get(gate.name) in other.named else form
    return found
