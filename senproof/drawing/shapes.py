"""The SVG parts that both kinds of diagram are made of. Ink is the current colour."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

MARGIN = 14
LINE = 16
MAX_LABEL = 44
DASHED = 'stroke-dasharray="4 3"'
BLUE = 'fill="#3b82d6" fill-opacity=".16"'
AMBER = 'fill="#e8a020" fill-opacity=".22"'
GREY = 'fill="#8892a0" fill-opacity=".14"'


@dataclass(frozen=True)
class Shape:
    """`port` is where its wire meets it: an x on the top in a tree, a y on the sides in blocks."""

    width: int
    height: int
    port: int
    svg: str

    def at(self, x: int, y: int) -> str:
        return f'<g transform="translate({x} {y})">{self.svg}</g>'


def _short(words: str) -> str:
    return words if len(words) <= MAX_LABEL else words[: MAX_LABEL - 1] + "…"


def text_width(*lines: str) -> int:
    """An estimate on the generous side, since the reader's font is not known."""

    def width(c: str) -> int:
        if c in " ,.:;'|ijlft[](){}":
            return 5
        wide = c in "MWmw@%…" or unicodedata.east_asian_width(c) in "WF"
        return 13 if wide else 10 if c.isupper() or not c.isascii() else 8

    return max((sum(map(width, _short(line))) for line in lines), default=0)


def label(x: int, y: int, words: str, *, small: bool = False) -> str:
    """Text centred on a point. What is cut off shows as a tooltip."""
    whole = "" if _short(words) == words else f"<title>{escape(words[:2000])}</title>"
    size = ' font-size="11" opacity=".8"' if small else ""
    return (
        f'<text x="{x}" y="{y + 4}" fill="currentColor" stroke="none"{size}>'
        f"{escape(_short(words))}{whole}</text>"
    )


def caption(x: int, y: int, lines: Sequence[str]) -> str:
    """Lines that start below y: the first in full size, the others small."""
    rows = enumerate(lines)
    return "".join(label(x, y + LINE // 2 + n * LINE, line, small=n > 0) for n, line in rows)


def path(commands: str, style: str = "") -> str:
    return f'<path d="{commands}" {style}/>'


def rectangle(x: int, y: int, width: int, height: int, radius: int, style: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" {style}/>'


def plate(width: int, height: int) -> str:
    """The dashed frame around a part that is repeated for each member of a set."""
    return rectangle(0, 0, width, height, 8, f'{DASHED} stroke-opacity=".55" stroke-width="1"')


def document(shape: Shape, title: str) -> str:
    """Dark ink on white paper. A page with a theme sets `color` and hides `.paper`."""
    width, height = shape.width + 2 * MARGIN, shape.height + 2 * MARGIN
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img" aria-label="{title}" color="#1c2430" '
        'font-family="Helvetica, Arial, sans-serif" font-size="13" text-anchor="middle">'
        f'<rect class="paper" width="{width}" height="{height}" fill="#fff"/>'
        '<g fill="none" stroke="currentColor" stroke-width="1.3" stroke-linejoin="round">'
        f"{shape.at(MARGIN, MARGIN)}</g></svg>"
    )
