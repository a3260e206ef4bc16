"""A curve, a histogram and a ranking as small SVG, so that a page loads no plotting library."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise

from senproof.site.markup import plain

_WIDTH, _HEIGHT, _LEFT, _TOP, _BELOW = 720, 290, 100, 14, 54


def curve(
    label: str,
    times: Sequence[float],
    lines: Sequence[Sequence[float]],
    marks: Sequence[tuple[float, float]],
) -> str:
    """Lines over the times, which start at 0. Any line but the first is dashed."""
    return _chart(label, "time", {x: f"{x:g}" for x in _ticks(times[-1])}, times, lines, marks)


def histogram(edges: Sequence[float], counts: Sequence[int], logarithmic: bool) -> str:
    """Of bins that are equally wide on their scale."""
    digits = 3 + max(0, -math.floor(math.log10(1 - edges[0] / edges[-1])) - 1)
    ticks = {float(n): f"{edges[n]:.{digits}g}" for n in range(0, len(edges), len(counts) // 5)}
    places = [x for low, high in pairwise(range(len(edges))) for x in (low, low, high, high)]
    outline = [y for count in counts for y in (0, count, count, 0)]
    axis = "probability" + ", on a logarithmic scale" * logarithmic
    return _chart("histogram", axis, ticks, places, [outline], [])


def _chart(
    label: str,
    axis: str,
    ticks: Mapping[float, str],
    places: Sequence[float],
    lines: Sequence[Sequence[float]],
    marks: Sequence[tuple[float, float]],
) -> str:
    across = list(ticks)
    up = _ticks(max([*map(max, lines), *(y for _, y in marks)]))

    def place(x: float, y: float) -> tuple[str, str]:
        right = _LEFT + x / across[-1] * (_WIDTH - _LEFT - 50)
        return f"{right:.1f}", f"{_TOP + (1 - y / up[-1]) * (_HEIGHT - _TOP - _BELOW):.1f}"

    parts = []
    for tick in up:
        (x1, y), (x2, _) = place(0, tick), place(across[-1], tick)
        parts.append(f'<line x1="{x1}" x2="{x2}" y1="{y}" y2="{y}"/>')
        parts.append(f'<text x="{_LEFT - 8}" y="{y}" dy="4" text-anchor="end">{tick:.3g}</text>')
    for tick, text in ticks.items():
        x, y = place(tick, 0)
        parts.append(f'<text x="{x}" y="{y}" dy="22" text-anchor="middle">{text}</text>')
    x, y = str(_WIDTH // 2 + 20), str(_HEIGHT - 6)
    parts.append(f'<text x="{x}" y="{y}" text-anchor="middle">{axis}</text>')
    for n, line in enumerate(lines):
        points = " ".join(",".join(place(x, y)) for x, y in _visible(places, line))
        parts.append(f'<polyline class="{"low" if n else "high"}" points="{points}"/>')
    parts += ['<circle cx="{}" cy="{}" r="3.5"/>'.format(*place(*mark)) for mark in marks]
    return (
        f'<svg class="curve" role="img" aria-label="{plain(label)}" width="{_WIDTH}" '
        f'height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}">{"".join(parts)}</svg>'
    )


def _visible(places: Sequence[float], line: Sequence[float]) -> Iterator[tuple[float, float]]:
    """Of the points in one column of pixels: the first, the last, the lowest and the highest."""
    for _, group in groupby(range(len(line)), lambda n: int(places[n] / places[-1] * _WIDTH)):
        column = list(group)
        ends = [pick(column, key=line.__getitem__) for pick in (min, max)]
        yield from ((places[n], line[n]) for n in sorted({column[0], *ends, column[-1]}))


def _ticks(largest: float) -> list[float]:
    """Round numbers from 0 to the largest value or just past it."""
    if not 1e-300 < largest < 1e300:
        return [0.0, max(largest, 1.0)]
    unit = 10.0 ** math.floor(math.log10(largest / 5))
    step = next(unit * k for k in (1, 2, 5, 10) if largest / (unit * k) <= 5.001)
    return [step * k for k in range(math.ceil(largest / step - 1e-3) + 1)]


def bar(share: float) -> str:
    """A bar that is full at 1."""
    width = 100 * min(max(share, 0.0), 1.0) if math.isfinite(share) else 0.0
    return f'<svg class="bar"><rect width="{width:.1f}%" height="100%"/></svg>'
