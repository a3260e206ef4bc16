"""The finished drawing of a model."""

import os
from dataclasses import dataclass, field
from pathlib import Path

from senproof.drawing.blocks import block_diagram
from senproof.drawing.fault_tree import fault_tree
from senproof.drawing.outline import read
from senproof.drawing.shapes import document
from senproof.files import write_atomically
from senproof.terms import EVENT, LIFE, Term, deep_recursion
from senproof.terms.coercion import describe, has_argument


@dataclass(frozen=True)
class Drawing:
    """`kind` is "fault tree", "event tree" or "block diagram". A notebook displays it."""

    kind: str
    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write it as SVG, PNG or PDF, by the file's ending, and return the path."""
        target = Path(path)
        if (format := target.suffix[1:].lower()) not in ("svg", "png", "pdf"):
            raise ValueError(f"save: {target.name!r} must end in .svg, .png or .pdf")
        if format == "svg":
            write_atomically(target, self.svg + "\n")
        else:
            from senproof.drawing.painting import painted

            write_atomically(target, painted(self.svg, format))
        return target


def draw(model: Term) -> Drawing:
    """The fault tree or block diagram of a lifetime or an event. No hypothesis is used."""
    if not isinstance(model, Term) or model.sort not in (LIFE, EVENT):
        raise TypeError(
            f"draw: model must be a lifetime (a DFT or a DRBD) or an event, not {describe(model)}"
        )
    if model.loose or has_argument(model):
        raise TypeError("draw: model uses a lambda's argument outside its lambda")
    with deep_recursion():
        structure = read(model)
    kind = "block diagram" if structure.blocks else "fault tree"
    shape = (block_diagram if structure.blocks else fault_tree)(structure.root, structure.heading)
    return Drawing(kind, document(shape, kind))
