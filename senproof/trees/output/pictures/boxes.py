"""An element's name in a box, and its law in a few words."""

import textwrap

from senproof.drawing.shapes import LINE, MAX_LABEL, Shape, label, rectangle, text_width
from senproof.terms.printing import text_name
from senproof.trees.model import BasicEvent
from senproof.trees.model.expressions import Quantity
from senproof.trees.model.mathematics import mathematics

_LETTERS, _LINES = 18, 3  # of a name; the rest is cut off
_SIGNS = {"lambda": "λ", "prob": "p", "rate": "scale"}


def printable(name: str) -> str:
    """XML cannot hold a control character."""
    return name if name.isprintable() and name.strip() else text_name(name)


def name_box(name: str, fill: str, notes: list[str] | None = None) -> Shape:
    """`notes` stand below the name, in small print. The port is the middle of its top."""
    lines = textwrap.wrap(printable(name)[:2000], max(_LETTERS, min(len(name) // 3, MAX_LABEL)))
    lines[_LINES - 1 :] = [" ".join(lines[_LINES - 1 :])] * (len(lines) >= _LINES)
    small = notes or []
    width = max(44, text_width(*lines) + 12, text_width(*small) * 7 // 8 + 10) // 2 * 2
    height = LINE * len(lines + small) + 10
    rows = enumerate(lines + small)
    words = (label(width // 2, 13 + LINE * n, row, small=n >= len(lines)) for n, row in rows)
    return Shape(
        width, height, width // 2, rectangle(0, 0, width, height, 2, fill) + "".join(words)
    )


def law_lines(event: BasicEvent) -> list[str]:
    given = {key: short(value) for key, value in event.attributes.items()}
    lines = [f"{_SIGNS.get(key, key)} = {text}" for key, text in given.items()]
    return [line for line in lines if line != "dorm = 1"] + ["transient"] * event.transient


def short(value: Quantity) -> str:
    text = f"{value:.6g}" if isinstance(value, float) else printable(mathematics(value))
    return text if len(text) <= _LETTERS else f"{text[: _LETTERS - 1]}…"
