"""Paint one of this package's SVG drawings as PNG or PDF. It knows only the SVG of `shapes`."""

import io
import math
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from senproof.drawing.plot_style import default_style, literal
from senproof.drawing.shapes import text_width

_DPI, _MAX_PIXELS, _MAX_SIDE = 144, 40e6, 30_000  # a larger picture gets fewer dots to the inch
_NARROWER = 0.88  # matplotlib's font is wider than Helvetica

_Placed = tuple[Element, dict[str, str], float, float]


@default_style()
def painted(svg: str, format: str) -> bytes:
    """A unit of the SVG is a point."""
    from matplotlib.figure import Figure
    from matplotlib.transforms import Affine2D

    root = fromstring(svg)
    width, height = float(root.attrib["width"]), float(root.attrib["height"])
    figure = Figure(figsize=(width / 72, height / 72))
    page = Affine2D().translate(0, -height).scale(1 / width, -1 / height) + figure.transFigure
    for element, style, x, y in _placed(root, {}, 0, 0):
        place = Affine2D().translate(x, y) + page
        paint = _text if element.tag.endswith("}text") else _patch
        figure.add_artist(paint(element, style, place))
    room = min(math.sqrt(_MAX_PIXELS / (width * height)), _MAX_SIDE / max(width, height))
    undated = {"CreationDate": None} if format == "pdf" else {}
    picture = io.BytesIO()
    figure.savefig(picture, format=format, dpi=min(_DPI, 72 * room), metadata=undated)
    return picture.getvalue()


def _placed(element: Element, inherited: dict[str, str], x: float, y: float) -> Iterator[_Placed]:
    style = inherited | element.attrib
    if shift := element.get("transform"):
        across, down = map(float, shift.removeprefix("translate(").removesuffix(")").split())
        x, y = x + across, y + down
    if element.tag.endswith(("}svg", "}g")):
        for child in element:
            yield from _placed(child, style, x, y)
    else:
        yield element, style, x, y


def _colour(style: dict[str, str], part: str) -> Any:
    colour = style.get(part, "none").replace("currentColor", style["color"])
    opacity = float(style.get(f"{part}-opacity", 1)) * float(style.get("opacity", 1))
    return colour if colour == "none" else (colour, opacity)


def _text(element: Element, style: dict[str, str], place: Any) -> Any:
    from matplotlib.text import Text

    x, y, size = (float(style[key]) for key in ("x", "y", "font-size"))
    words, ink = literal(element.text or ""), _colour(style, "fill")
    if "\\" in words:  # an escape is longer than the character that has the room
        size *= min(1, text_width(element.text or "") / (8 * len(words)))
    return Text(x, y, words, ha="center", size=size * _NARROWER, color=ink, transform=place)


def _patch(element: Element, style: dict[str, str], place: Any) -> Any:
    from fontTools.pens.recordingPen import RecordingPen
    from fontTools.svgLib.path import PathBuilder, parse_path
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    builder, pen = PathBuilder(), RecordingPen()
    builder.add_path_from_element(element)
    parse_path(builder.paths[0], pen)
    kinds = {"moveTo": Path.MOVETO, "lineTo": Path.LINETO, "qCurveTo": Path.CURVE3}
    kinds |= {"curveTo": Path.CURVE4, "closePath": Path.CLOSEPOLY}
    steps = [
        (kinds[op], at) for op, points in pen.value if op in kinds for at in points or [(0, 0)]
    ]
    thickness = float(style.get("stroke-width", 1))
    dashes = [float(length) / thickness for length in style.get("stroke-dasharray", "").split()]
    patch = PathPatch(
        Path([at for _, at in steps], [kind for kind, _ in steps]),
        facecolor=_colour(style, "fill"),
        edgecolor=_colour(style, "stroke"),
        linewidth=thickness,
        linestyle=(0, dashes) if dashes else "-",
        transform=place,
    )
    patch.set_capstyle("round" if style.get("stroke-linecap") == "round" else "butt")
    patch.set_joinstyle("round")
    return patch
