"""The page of an analysed tree on the audit site."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from senproof.display import figure, probability, span
from senproof.errors import InputError
from senproof.site.entries import Entry, Place
from senproof.site.markup import badge, bullets, counted, note, plain, rows
from senproof.site.publishing import publish
from senproof.trees.analysis.measures import MEASURES
from senproof.trees.analysis.report import Curve, Measure, Report, Table
from senproof.trees.evidence.standing import Part
from senproof.trees.model import Gate, Tree
from senproof.trees.output.formulas import formulas
from senproof.trees.output.opening import Section, folded, framed, listing, tree_page
from senproof.trees.output.page import charts, outline

_POINTS = 61
_RANKED = 20  # more rows of a table are folded away


def write_page(report: Report, log: Path) -> None:
    """Write the page beside the tree's log, and list it in the folder's index."""
    result, word = "".join(_result(report)), report.weakest.standing
    if log.exists():
        sections = [("curve", "Result", result), *_sections(report)]
        page = tree_page(json.loads(log.read_text(encoding="utf-8")), word, sections)
    else:
        sections = [("curve", "Result", _bounds(report) + result), *_sections(report)]
        page = framed(None, report.title, word, "There are only bounds, and no log.", sections)
    evidence = (("curve", "result"), ("tree", "tree"))
    place = Place(200, "Fault trees")
    publish(Entry(log.stem, report.title, word, "", place, evidence), page, log)


def prose(sentence: str) -> str:
    return plain(sentence.replace("`", ""))


def _bounds(report: Report) -> str:
    if not (curve := report.curve or report.timeless):
        return ""
    times = [f"{t:.12g}" if report.curve else "any" for t in curve.time]
    least = curve.range.low if curve.range else curve.tails.unreliability
    columns = zip(times, least, curve.tails.unreliability, strict=True)
    body = [[time, span(probability(low), probability(high))] for time, low, high in columns]
    return folded(["time", report.words[1]], body, 6)


def _result(report: Report) -> Iterator[str]:
    """What follows the figures of the log."""
    yield f"<p>{prose(report.conclusion)}</p>"
    if report.range:
        yield f"<p>There is only a range: {plain(report.range.cause)}.</p>"
    if not (curve := report.curve) or not report.between:
        return
    yield _chart(report, curve)
    yield from [note(plain(report.hint))] * bool(report.hint)
    others = [
        [f"{t:.12g}", probability(working, failed), probability(failed, working)]
        for t, working, failed in zip(curve.time, *curve.tails, strict=True)
        if t not in curve.certified
    ]
    if others:
        worst = ", in the worst case" * bool(curve.range)
        yield f"<h3>At the instants that the log does not have{worst}</h3>"
        yield folded(["time", *report.words], others, 6)


def _chart(report: Report, curve: Curve) -> str:
    if not report.between or max(curve.time) == 0:
        return ""
    try:
        corners = report.corners(max(curve.time), True) if report.corners else np.zeros(0)
        dense = report.between(np.sort([*np.linspace(0, max(curve.time), _POINTS), *corners]))
    except InputError as error:  # a law need not have a value between the instants asked for
        return note(f"No curve is drawn: {plain(str(error))}")
    lines = [dense.range.high, dense.range.low] if dense.range else [dense.tails.unreliability]
    marks = list(zip(curve.time, curve.tails[1], strict=True)) if len(curve.time) <= 30 else []
    picture = charts.curve(report.words[1], dense.time, [line.tolist() for line in lines], marks)
    least = "; dashed, its least value" * bool(dense.range)
    words = f"{report.words[1].capitalize()} over time, as computed{least}."
    return f"<figure>{picture}<figcaption>{words}</figcaption></figure>"


def first_sections(
    measures: Sequence[Measure], parts: Sequence[Part], warnings: Sequence[str]
) -> Iterator[Section]:
    """The measures that lead, and then what the result rests on."""
    for each in measures:
        if each.leads:
            summary, *lines = map(plain, each.lines())
            html = f"<p>{badge(each.standing)} {summary}</p>{bullets(lines)}"
            yield each.name.lower(), each.name, html
    listed = f"<h3>Warnings</h3>{bullets(map(plain, warnings[:_RANKED]))}"
    basis = rows(((badge(word), prose(sentence)) for word, sentence in parts), "prose")
    yield "basis", "What it rests on", basis + listed * bool(warnings)


def measure_html(found: Measure) -> str:
    """Empty if it has nothing to say."""
    table = found.table()
    lines = [*(found.lines() or found.warnings()), *([f"{table.title}:"] if table else [])]
    html = f"<p>{badge(found.standing)} {plain(' '.join(lines))}</p>"
    html += _table(table) if table else ""
    if bins := found.histogram():
        words = "The number of runs, by the top event's probability."
        html += f"<figure>{charts.histogram(*bins)}<figcaption>{words}</figcaption></figure>"
    return html * bool(lines)


def inline(svg: str, caption: str) -> str:
    svg = re.sub("<title>.*?</title>| (?=/>)", "", svg, flags=re.S)  # as `replay` allows it
    picture = f'<div class="scroll diagram">{svg}</div>'
    return f"<figure>{picture}<figcaption>{caption}</figcaption></figure>"


def _sections(report: Report) -> Iterator[Section]:
    yield from first_sections(report.measures, report.basis, report.warnings)
    if report.tree.network and not report.tree.top_chosen:
        yield "diagram", "Diagram", _diagram(report.tree)
    elements = report.tree.elements.values()
    gates = sum(isinstance(element, Gate) for element in elements)
    words = (
        f"{counted(gates, 'gate')} and {counted(len(elements) - gates, 'basic event')}. Click a "
        "gate to fold or unfold it. A triangle links to a gate that is drawn elsewhere."
    )
    labels = {name: f"F = {probability(*tails, 4)}" for name, tails in report.leaves.items()}
    yield "tree", "Tree", note(words) + outline.outline(report.tree, labels)
    for kind in (kind for kind in MEASURES if not kind.leads):
        anchor = kind.name.lower().replace(" ", "-")
        if found := next((each for each in report.measures if type(each) is kind), None):
            yield from [(anchor, kind.name, html)] if (html := measure_html(found)) else []
        elif kind.unasked:
            yield anchor, kind.name, note(f"Add <code>{next(iter(kind.flags))}</code> for this.")
    blocks = [
        f"<details{' open' * (len(lines) <= _RANKED)}><summary>{plain(heading)}</summary>"
        f"{listing(lines)}</details>"
        for heading, lines in formulas(report).items()
    ]
    if blocks:
        yield "formulas", "Formulas", "".join(blocks)


def _diagram(tree: Tree) -> str:
    from senproof.trees.output.pictures import draw

    words = "It works while every source reaches every target. The tree below is made from it."
    try:
        return inline(draw(tree).svg, words)
    except InputError:
        return note("The diagram is too large to draw. The tree below is made from it.")


def _table(table: Table) -> str:
    """Names go first, since only that column wraps. The largest figure fills its bar."""
    columns = dict(zip(table.columns, zip(*table.rows, strict=True), strict=False))
    cells = {}
    for key, column in sorted(columns.items(), key=lambda item: not isinstance(item[1][0], str)):
        cells[key.replace("_", " ")] = shown = [plain(figure(cell, 6)) for cell in column]
        if key == table.bar:
            values = np.nan_to_num(np.array(column, float)).tolist()
            largest = max(*values, 0) or 1  # a negative figure has an empty bar
            shown[:] = [charts.bar(v / largest) + s for v, s in zip(values, shown, strict=True)]
    return folded(list(cells), list(zip(*cells.values(), strict=True)), _RANKED)
