"""What a page and a Markdown log show of a tree's files: their hashes, each event and each gate.

`replay --against` makes these again from the files, and compares.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from senproof.terms.printing import text_name
from senproof.trees.evidence.descriptions import law_text
from senproof.trees.model import DEPENDENCY_KINDS, RESTRICTION_KINDS, BasicEvent, Gate, Tree
from senproof.trees.model.expressions import written
from senproof.walks import pre_order

MAX_ELEMENTS = 10_000  # of one table
MAX_LABEL = 1000  # characters

_BRACKETED = re.compile(r'"\[[^"\\]*\]"')


class Inventory(NamedTuple):
    """A row starts with an element's own name. The table has `total` rows before it is cut."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    total: int

    @property
    def rest(self) -> str:
        cut = f"Only the first {len(self.rows):,} of {self.total:,} are listed; the file has all."
        return cut * (self.total > len(self.rows))


def called(tree: Tree, name: str) -> str:
    """An element's name for a reader, to whom [A B] would look like two events."""
    if name not in tree.causes:
        return text_name(name)
    kind = "common cause" if tree.causes[name].members[1:] else "independent failure"
    return f"{kind} {name if name.isprintable() else text_name(name)}"


def respelled(tree: Tree, sentence: str) -> str:
    """The sentence, with the events of common-cause groups called that."""

    def spelled(found: re.Match[str]) -> str:
        return called(tree, found[0][1:-1]) if found[0][1:-1] in tree.causes else found[0]

    return _BRACKETED.sub(spelled, sentence) if tree.causes else sentence


def sources(trees: Sequence[Tree]) -> list[str]:
    """A line for each file. Two trees are an old one and a new one."""
    lines = []
    for tree, which in zip(trees, ("old: ", "new: ") if trees[1:] else ("",), strict=False):
        files = sorted((Path(file).name, digest) for file, digest in tree.digests)
        lines += [f"{which}{name}, SHA-256 {digest}" for name, digest in files]
        lines += [f"{which}{Path(tree.source).name}, which was not read from a file"] * (not files)
    return lines


def gate_words(gate: Gate) -> str:
    """Such as "AND of 3", or "2 of 3" for a vote."""
    kind = gate.kind.upper() + "-excl" * (not gate.inclusive)
    kind = f"{gate.threshold}" if gate.kind == "vote" else kind
    share = f", with probability {written(gate.probability)}" * (gate.kind == "pdep")
    return kind + f" of {len(gate.inputs)}" * (len(gate.inputs) > 1) + share


def inventories(
    trees: Sequence[Tree], drawn: bool = False
) -> Iterator[tuple[Tree, Inventory, Inventory]]:
    """For each tree, the basic events and the gates that its result is about.

    Where the trees are `drawn`, only event trees list gates, since their fault trees are not.
    """
    for tree, of in zip(trees, (" of the old tree", " of the new tree"), strict=False):
        events, gates = used(tree)
        gates *= not drawn or bool(tree.event_trees)
        laws = ([e.name, law_text(e), _label(tree, e.name)] for e in events[:MAX_ELEMENTS])
        spell = cache(partial(called, tree))
        inputs = (
            [g.name, gate_words(g), ", ".join(map(spell, g.inputs)), _label(tree, g.name)]
            for g in gates[:MAX_ELEMENTS]
        )
        of *= len(trees) > 1
        yield (
            tree,
            _table(f"Basic events{of}", ["event", "probability at t"], list(laws), len(events)),
            _table(f"Gates{of}", ["gate", "kind", "inputs"], list(inputs), len(gates)),
        )


def _table(title: str, columns: list[str], rows: list[list[str]], total: int) -> Inventory:
    if any(row[-1] for row in rows):
        return Inventory(title, [*columns, "label"], rows, total)
    return Inventory(title, columns, [row[:-1] for row in rows], total)


def short_label(label: str) -> str:
    """One label can be shown many times."""
    return label[:MAX_LABEL] + "… (the file has the rest)" * (len(label) > MAX_LABEL)


def _label(tree: Tree, name: str) -> str:
    if name not in tree.causes:
        return short_label(tree.labels.get(name, ""))
    group, members, label = tree.causes[name]
    *others, last = map(text_name, members)
    what = f"{', '.join(others)} and {last} together" if others else f"{last} alone"
    return (
        f"One event, which fails {what}. Group {text_name(group)}"
        + f": {short_label(label)}" * bool(label)
    )


def used(tree: Tree) -> tuple[list[BasicEvent], list[Gate]]:
    kinds = (*DEPENDENCY_KINDS, *RESTRICTION_KINDS)
    roots = [e.name for e in tree.elements.values() if isinstance(e, Gate) and e.kind in kinds]
    for each in tree.event_trees.sequences if tree.event_trees else ():
        factors = [name for path in each.paths for name in path.factors]
        roots += factors if each.arithmetic else [each.element]
    top = [] if tree.event_trees else [tree.top]
    names = pre_order([*top, *roots], lambda name: getattr(tree.elements[name], "inputs", ()))
    found = [tree.elements[name] for name in names]
    return [e for e in found if isinstance(e, BasicEvent)], [
        e for e in found if isinstance(e, Gate)
    ]
