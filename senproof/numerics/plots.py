"""Draw curves to a file, without a display."""

import io
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from senproof.errors import InputError
from senproof.files import write_atomically

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")

_STYLES = ("-", "--", "-.", ":")


def check_destination(file: str | Path) -> None:
    """Refuse a file that `save` could not write, before any long computation."""
    path = Path(file)
    if path.suffix[1:].lower() not in FORMATS:
        raise InputError(f"{path}: the name of a plot must end in .png, .svg or .pdf")
    if path.is_dir():
        raise InputError(f"{path}: this is a folder")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist")


def new_figure(title: str, panels: int = 1) -> tuple["Figure", list["Axes"]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(1.6 + 4.8 * panels, 4.2), layout="constrained")
    figure.suptitle(literal(title))
    return figure, [figure.add_subplot(1, panels, n + 1) for n in range(panels)]


def literal(text: str) -> str:
    """Text that matplotlib shows as it is, and does not read as mathematics.

    A character that its font lacks becomes an escape such as \\u6cf5, instead of an empty box.
    """
    from matplotlib.font_manager import FontProperties, findfont, get_font

    font = get_font(findfont(FontProperties()))
    printable = (c if c.isprintable() else " " for c in text)
    drawable = (c if font.get_char_index(ord(c)) else ascii(c)[1:-1] for c in printable)
    return "".join(drawable).replace("$", r"\$")


def draw(axes: "Axes", time: Any, lines: Mapping[str, Any], quantity: str) -> None:
    """One line for each label, against time."""
    for n, (label, values) in enumerate(lines.items()):
        axes.plot(time, values, _STYLES[n % len(_STYLES)], label=literal(label))
    axes.set_xlabel("Time t")
    axes.set_ylabel(quantity)
    axes.grid(alpha=0.3)
    if len(lines) > 1:
        axes.legend()


def save(figure: "Figure", file: str | Path) -> None:
    """Write the figure whole or not at all."""
    check_destination(file)
    path, picture = Path(file).resolve(), io.BytesIO()
    figure.savefig(picture, format=Path(file).suffix[1:].lower(), dpi=130)
    try:
        write_atomically(path, picture.getvalue())
    except OSError as error:
        raise InputError(f"{file}: cannot write the plot: {error.strerror}") from None
