"""An event tree from left to right: a column for each functional event, a row for each path."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

from senproof.drawing.shapes import GREY, Shape, label, path, rectangle, text_width
from senproof.errors import InputError
from senproof.trees.model.event_trees import EventTrees, InitiatingEvent, Path, Turn

MAX_ROWS = 1000
_ROW, _HEAD, _PAD, _APART = 26, 28, 20, 30

_Column = tuple[str, str]  # a tree, and a function of it or none for the link to it


def event_trees(trees: EventTrees, source: str) -> Shape:
    """One below the other. Raises InputError."""
    if sum(len(each.paths) for each in trees.initiating_events) > MAX_ROWS:
        raise InputError(
            f"{source}: a drawing of event trees has at most {MAX_ROWS:,} paths; the page draws "
            "the first so many"
        )
    shapes = [event_tree(each, each.paths, {}, {}) for each in trees.initiating_events]
    *tops, end = accumulate((shape.height + _APART for shape in shapes), initial=0)
    svg = "".join(shape.at(0, top) for shape, top in zip(shapes, tops, strict=True))
    return Shape(max(shape.width for shape in shapes), end - _APART, 0, svg)


def event_tree(
    start: InitiatingEvent,
    paths: Sequence[Path],
    figures: Mapping[str, str],
    anchors: Mapping[str, str],
) -> Shape:
    """A fork's first path goes straight on, and the others drop below it.

    Beside each sequence's name goes its figure, and the name links to its anchor, if it has those.
    """
    columns = _columns(start.columns, paths)
    placed = [_placed(each.turns, columns) for each in paths]
    count = max([len(columns), *(turns[-1][0] for turns in placed if turns)])
    heads = [start.name, *(function or f"→ {tree}" for tree, function in columns)]
    heads += [""] * (count + 1 - len(heads)) + ["sequence"] + ["probability"] * bool(figures)
    texts = [{head} for head in heads]
    for each, turns in zip(paths, placed, strict=True):
        for column, words in turns:
            texts[column].add(words)
        texts[count + 1].add(each.sequence)
    texts[-1].update(figures.values())
    lefts = list(accumulate((text_width(*column) + _PAD for column in texts), initial=0))

    def centred(column: int, y: int, words: str, small: bool = False) -> str:
        return label((lefts[column] + lefts[column + 1]) // 2, y, words, small=small)

    svg = [
        rectangle(lefts[n], 0, lefts[n + 1] - lefts[n], _HEAD, 0, f'{GREY} stroke-width=".6"')
        + centred(n, _HEAD // 2, head)
        for n, head in enumerate(heads)
        if head
    ]
    before: Sequence[Turn] = ()
    levels: list[int] = []  # at which each turn of the path before was drawn
    for row, (each, turns) in enumerate(zip(paths, placed, strict=True)):
        y, shared = _HEAD + _ROW * (row + 1), _shared(before, each.turns)
        start_at = f"M{lefts[turns[shared][0]]} {levels[shared]}V{y}" if row else f"M0 {y}"
        svg.append(path(f"{start_at}H{lefts[count + 1]}"))
        svg += [centred(column, y - 9, words, small=True) for column, words in turns[shared:]]
        name = centred(count + 1, y, each.sequence)
        svg.append(f'<a href="#{anchors[each.sequence]}">{name}</a>' if anchors else name)
        svg += [centred(count + 2, y, figures[each.sequence])] if figures else []
        before, levels = each.turns, levels[:shared] + [y] * (len(turns) - shared)
    return Shape(lefts[-1], _HEAD + _ROW * len(paths) + 10, 0, "".join(svg))


def _columns(declared: Sequence[_Column], paths: Sequence[Path]) -> dict[_Column, int]:
    """Numbered from 1, as declared, but each after those that come before it on some path."""
    earlier: dict[_Column, set[_Column]] = {t[:2]: set() for each in paths for t in each.turns}
    for each in paths:
        for first, second in pairwise(each.turns):
            earlier[second[:2]].add(first[:2])
    left = {column: earlier[column] for column in declared if column in earlier}
    found: dict[_Column, int] = {}
    while left:  # if paths disagree on the order, none is ready, and the first is taken
        column = next((c for c, before in left.items() if before <= found.keys()), next(iter(left)))
        found[column] = len(found) + 1
        del left[column]
    return found


def _placed(turns: Sequence[Turn], columns: Mapping[_Column, int]) -> list[tuple[int, str]]:
    """Each turn's column and its words. One that comes out of order names its function."""
    found, last = [], 0
    for tree, function, state in turns:
        own = columns[tree, function]
        last = max(own, last + 1)
        found.append((last, state if last == own else f"{function or tree}: {state}"))
    return found


def _shared(before: Sequence[Turn], turns: Sequence[Turn]) -> int:
    """How many turns both begin with. A sequence that links to one tree twice repeats a path."""
    pairs = enumerate(zip(before, turns, strict=False))
    return next((n for n, (a, b) in pairs if a != b), max(min(len(before), len(turns)) - 1, 0))
