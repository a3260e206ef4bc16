"""A tree drawn from left to right, as nested lists that fold without a script."""

from collections.abc import Mapping

from senproof.site.markup import note, plain, unbroken
from senproof.trees.model import Element, Gate, Tree
from senproof.trees.output.inventory import called, gate_words, short_label
from senproof.trees.output.placement import MAX_LEVELS, MAX_LINES, Placement
from senproof.walks import pre_order

_OPEN_LINES = 40

_SHAPES = {
    "and": "M2 17V9a8 8 0 0 1 16 0v8z",
    "or": "M2 18q8-5 16 0Q18 5 10 1 2 5 2 18z",
    "not": "M3 18h14L10 6zM8 3.5a2 2 0 1 0 4 0 2 2 0 1 0-4 0",
    "house": "M3 17V8l7-6 7 6v9z",
    "dynamic": "M2 3h16v14H2zM2 8h16M10 8v9",
    "event": "M3 10a7 7 0 1 0 14 0 7 7 0 1 0-14 0",
    "transfer": "M2 17h16L10 2z",
}
_SHAPE_OF = {
    "and": "and",
    "or": "or",
    "vote": "or",
    "not": "not",
    "true": "house",
    "false": "house",
}
_FILLS = {"event": "#3b82d6", "dynamic": "#e8a020"}


def symbols(prefix: str) -> str:
    """The gate symbols, defined once for a drawing."""
    paths = "".join(
        f'<path id="{prefix}shape-{name}" d="{path}" stroke="currentColor" stroke-width="1.2" '
        f'fill="{_FILLS.get(name, "#8892a0")}" fill-opacity=".25"/>'
        for name, path in _SHAPES.items()
    )
    return f'<svg width="0" height="0" class="symbols"><defs>{paths}</defs></svg>'


def outline(
    tree: Tree, remarks: Mapping[str, str], marks: Mapping[str, str] = {}, prefix: str = ""
) -> str:
    """The top event, then the dependencies and restrictions. `remarks` go beside the names.

    So do `marks`, which stand out and are never folded away. All ids start with `prefix`.
    """
    drawing = _Drawing(tree, remarks, marks, prefix)
    html = "".join(f'<ul class="tree">{drawing.item(root)}</ul>\n' for root in drawing.roots)
    if drawing.cut:
        html += note(f"Only the {MAX_LINES:,} lines nearest to the top event are drawn.")
    return symbols(prefix) + html


class _Drawing(Placement):
    def __init__(
        self, tree: Tree, remarks: Mapping[str, str], marks: Mapping[str, str], prefix: str
    ) -> None:
        super().__init__(tree, tree.elements.values(), MAX_LEVELS, MAX_LINES)
        self.tree, self.remarks, self.marks, self.prefix = tree, remarks, marks, prefix
        self.number = {name: n for n, name in enumerate(tree.elements)}
        self.unfolded = pre_order(marks, lambda name: (self.home.get(name) or ())[:1])

    def item(self, name: str, place: tuple[str, int] | None = None) -> str:
        element = self.elements[name]
        anchor = f"{self.prefix}gate-{self.number[name]}"
        own = f' id="{anchor}"' * (self.home[name] == place)
        if not isinstance(element, Gate) or not element.inputs:
            return f'<li><span class="end"{own}>{self.label(element)}</span></li>'
        if name not in self.lines:
            return f'<li><span class="end"{own}>{self.label(element)} …</span></li>'
        if self.home[name] != place:
            link = f'<a href="#{anchor}">{plain(name)}</a>'
            return f'<li><span class="end">{self.icon("transfer")}{link}</span></li>'
        shown = element.inputs[:MAX_LINES]
        inputs = "".join(self.item(part, (name, n)) for n, part in enumerate(shown))
        inputs += '<li><span class="end">…</span></li>' * (shown != element.inputs)
        state = " open" * (self.lines[name] <= _OPEN_LINES or name in self.unfolded)
        return (
            f'<li><details{state}><summary id="{anchor}">{self.label(element)}'
            f"</summary><ul>{inputs}</ul></details></li>\n"
        )

    def label(self, element: Element) -> str:
        shape, words = "event", []
        if isinstance(element, Gate):
            shape, words = _SHAPE_OF.get(element.kind, "dynamic"), [gate_words(element)]
        words += [self.remarks[element.name]] if element.name in self.remarks else []
        words += [f"used {self.uses[element.name]} times"] * (self.uses[element.name] > 1)
        words += (
            [f"“{short_label(label)}”"] if (label := self.tree.labels.get(element.name)) else []
        )
        name = plain(
            called(self.tree, element.name) if element.name in self.tree.causes else element.name
        )
        if mark := self.marks.get(element.name):
            name = f'<b class="marked">{name} <small>{plain(mark)}</small></b>'
        # Without the space, a search for g53 would find g5 followed by "3 of 4".
        return f"{self.icon(shape)}{name} <small>{unbroken(' · '.join(words))}</small>"

    def icon(self, shape: str) -> str:
        return f'<i><svg width="20" height="20"><use href="#{self.prefix}shape-{shape}"/></svg></i>'
