"""Draw curves to a file, without a display and whatever the user's matplotlib settings are."""

import io
import textwrap
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from senproof.drawing.plot_style import default_style, literal
from senproof.errors import InputError
from senproof.files import write_atomically

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FORMATS = ("png", "svg", "pdf")

_STYLES = ("-", "--", "-.", ":")
_POINTS = 201


def check_destination(file: str | Path, what: str = "plot") -> None:
    """Refuse a file that `save` could not write, before any long computation."""
    path = Path(file)
    if path.suffix[1:].lower() not in FORMATS:
        raise InputError(f"{path}: the name of a {what} must end in .png, .svg or .pdf")
    if path.is_dir():
        raise InputError(f"{path}: this is a folder")
    if not path.parent.is_dir():
        raise InputError(f"{path}: the folder {path.parent} does not exist")


def new_figure(title: str, panels: int = 1) -> tuple["Figure", list["Axes"]]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(1.6 + 4.8 * panels, 4.2), layout="constrained")
    figure.suptitle(literal(title))
    return figure, [figure.add_subplot(1, panels, n + 1) for n in range(panels)]


def draw(axes: "Axes", time: Any, lines: Mapping[str, Any], quantity: str) -> None:
    """One line for each label, against time."""
    for n, (label, values) in enumerate(lines.items()):
        axes.plot(time, values, _STYLES[n % len(_STYLES)], label=literal(label))
    axes.set_xlabel("Time t")
    axes.set_ylabel(quantity)
    axes.grid(alpha=0.3)
    if len(lines) > 1:
        axes.legend()


@default_style()
def both_tails(
    file: str,
    title: str,
    time: Sequence[float],
    marked: Mapping[str, tuple[Any, Any]],
    tails: Callable[[Any], tuple[Any, Any]] | None,
    corners: Any = (),
) -> None:
    """A panel for each tail in `marked`, which has its values and its bounds, if any, at `time`.

    `tails` gives the curve between the instants, which is also drawn through the `corners`.
    """
    order = np.argsort(time)
    asked = np.array(time)[order]
    if asked[-1] > 1e100:
        raise InputError("--plot cannot draw times above 1e100")
    points = [np.array(values, dtype=float)[order] for values, _ in marked.values()]
    # Instants that span many decades are unreadable on a linear axis.
    decades = bool(0 < asked[0] <= asked[-1] / 1000)
    grid, lines = asked, points
    if tails is not None:
        spaced = np.geomspace if decades else np.linspace
        grid = np.union1d(spaced(asked[0] if decades else 0, asked[-1], _POINTS), asked)
        grid = np.union1d(grid, np.extract(np.greater(corners, grid[0]), corners))
        lines = list(tails(grid))
    figure, panels = new_figure(textwrap.fill(title, 110), 2)
    for axes, tail, line, dots in zip(panels, marked, lines, points, strict=True):
        draw(axes, grid, {tail: line}, tail.capitalize())
        if len(asked) <= 30:
            axes.plot(asked, dots, "o", color="C0")
        if (ends := marked[tail][1]) is not None:
            axes.vlines(asked, *np.array(ends, dtype=float)[order].T, color="C1")
        if decades:
            axes.set_xscale("log")
            if tail == "unreliability" and np.min(line) > 0:
                axes.set_yscale("log")
    save(figure, file)


@default_style()
def save(figure: "Figure", file: str | Path) -> None:
    """Write the figure whole or not at all."""
    check_destination(file)
    path, picture = Path(file).resolve(), io.BytesIO()
    figure.savefig(picture, format=Path(file).suffix[1:].lower(), dpi=130)
    try:
        write_atomically(path, picture.getvalue())
    except OSError as error:
        raise InputError(f"{file}: cannot write the plot: {error.strerror}") from None
