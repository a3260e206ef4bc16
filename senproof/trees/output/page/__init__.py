"""The page of an analysed tree on the audit site."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from senproof.display import figure, probability, span
from senproof.errors import InputError
from senproof.site.entries import Entry, Place, shortened
from senproof.site.markup import (
    badge,
    bullets,
    counted,
    footer,
    note,
    plain,
    rows,
    unbroken,
    versions,
)
from senproof.site.publishing import publish
from senproof.trees.analysis.measures import MEASURES
from senproof.trees.analysis.report import Curve, Measure, Report, Table
from senproof.trees.evidence.standing import Part
from senproof.trees.model import Gate, Tree
from senproof.trees.output.formulas import formulas, other_instants
from senproof.trees.output.inventory import respelled
from senproof.trees.output.opening import (
    RANKED,
    Head,
    Section,
    facts,
    file_sections,
    folded,
    framed,
    linker,
    listing,
    tree_head,
)
from senproof.trees.output.page import charts, outline

_POINTS = 61


def write_page(report: Report, log: Path) -> None:
    """Write the page beside the tree's log, and list it in the folder's index."""
    if log.exists():
        content = json.loads(log.read_text(encoding="utf-8"))
        head = tree_head(content, report.weakest.standing)
    else:
        content, head = {}, _bounds(report)
    sections = [("curve", "Result", "".join(_result(report))), *_sections(report)]
    place, links = Place(200, "Fault trees"), (("curve", "result"), ("tree", "tree"))
    put_page(log, content, head, sections, [report.tree], report.basis, place, links)


def put_page(
    log: Path,
    content: Any,
    head: Head,
    sections: Sequence[Section],
    trees: Sequence[Tree],
    basis: Sequence[Part],
    place: Place,
    links: tuple[tuple[str, str], ...],
) -> None:
    """`content` is that of the log, and `links` lead from the index to the sections."""
    written_with, told = versions({"numpy": np.__version__, **content.get("solvers", {})}), {}
    for word in dict.fromkeys(word for word, _ in basis):
        lines = [respelled(trees[-1], text.replace("`", "")) for w, text in basis if w == word]
        told[word.capitalize()] = shortened(lines)
    for verdict, count in Counter(verdict for _, verdict in head.required).items():
        links += (("requirements", f"{counted(count, 'requirement')} {verdict}"),)
    told = facts(head, trees) | told | {"Versions": [written_with]}
    entry = Entry(log.stem, head.title, head.standing, "", place, links, facts=told)
    publish(entry, framed(head, sections, footer(written_with, bool(content))), log)


def prose(sentence: str, tree: Tree) -> str:
    return unbroken(respelled(tree, sentence.replace("`", "")))


def _bounds(report: Report) -> Head:
    judged = (row for each in report.measures for row in each.to_json().get("requirements", ()))
    head = Head("", report.title, report.weakest.standing, "There are only bounds, and no log.")
    head = head._replace(required=[(row["text"], row["verdict"]) for row in judged])
    if not (curve := report.curve or report.timeless):
        return head
    times = [f"{t:.12g}" if report.curve else "any" for t in curve.time]
    least = curve.range.low if curve.range else curve.tails.unreliability
    columns = zip(times, least, curve.tails.unreliability, strict=True)
    body = [[time, span(probability(low), probability(high))] for time, low, high in columns]
    return head._replace(columns=["time", report.words[1]], figures=body)


def _result(report: Report) -> Iterator[str]:
    """What follows the figures of the log."""
    yield f"<p>{prose(report.conclusion, report.tree)}</p>"
    if report.range:
        yield f"<p>There is only a range: {plain(report.range.cause)}.</p>"
    if not (curve := report.curve) or not report.between:
        return
    yield _chart(report, curve)
    yield from [note(plain(report.hint))] * bool(report.hint)
    heading, *others = other_instants(report)
    if others:
        worst = ", in the worst case" * bool(curve.range)
        yield f"<h3>At the instants that the log does not have{worst}</h3>"
        yield folded(heading, [list(map(unbroken, row)) for row in others], 6)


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
    measures: Sequence[Measure], parts: Sequence[Part], warnings: Sequence[str], tree: Tree
) -> Iterator[Section]:
    """The measures that lead, and then what the result rests on."""
    for each in measures:
        if each.leads:
            summary, *lines = (unbroken(respelled(tree, line)) for line in each.lines())
            html = f"<p>{badge(each.standing)} {summary}</p>{bullets(lines)}"
            yield each.name.lower(), each.name, html
    listed = f"<h3>Warnings</h3>{bullets(map(unbroken, warnings[:RANKED]))}"
    if rest := warnings[RANKED:]:
        more = bullets(map(unbroken, rest))
        listed += f"<details><summary>{len(rest):,} more</summary>{more}</details>"
    basis = rows(((badge(word), prose(sentence, tree)) for word, sentence in parts), "prose")
    yield "basis", "What it rests on", basis + listed * bool(warnings)


def measure_html(found: Measure, linked: Callable[[str], str]) -> str:
    """Empty if it has nothing to say. `linked` writes a cell that holds names."""
    table = found.table()
    lines = [*(found.lines() or found.warnings()), *([f"{table.title}:"] if table else [])]
    sentences = [line + "." * (line[-1:] not in ".:") for line in lines[:-1]] + lines[-1:]
    html = f"<p>{badge(found.standing)} {unbroken(' '.join(sentences))}</p>"
    html += _table(table, linked) if table else ""
    if bins := found.histogram():
        words = "The number of runs, by the top event's probability."
        html += f"<figure>{charts.histogram(*bins)}<figcaption>{words}</figcaption></figure>"
    return html * bool(lines)


def inline(svg: str, caption: str) -> str:
    svg = re.sub("<title>.*?</title>| (?=/>)", "", svg, flags=re.S)  # as `replay` allows it
    picture = f'<div class="scroll diagram">{svg}</div>'
    return f"<figure>{picture}<figcaption>{caption}</figcaption></figure>"


def _sections(report: Report) -> Iterator[Section]:
    yield from first_sections(report.measures, report.basis, report.warnings, report.tree)
    if report.tree.network and not report.tree.top_chosen:
        yield "diagram", "Diagram", _diagram(report.tree)
    elements = report.tree.elements.values()
    gates = sum(isinstance(element, Gate) for element in elements)
    words = (
        f"{counted(gates, 'gate')} and {counted(len(elements) - gates, 'basic event')}. Click a "
        "gate to fold or unfold it. A triangle links to a gate that is drawn elsewhere."
    )
    if report.leaves:
        when = f"at t = {report.curve.time[-1]:.12g}" if report.curve else "at any time"
        words += f" F is the probability {when}."
    labels = {name: f"F = {probability(*tails, 4)}" for name, tails in report.leaves.items()}
    yield "tree", "Tree", note(unbroken(words)) + outline.outline(report.tree, labels)
    linked = linker(report.tree)
    for kind in (kind for kind in MEASURES if not kind.leads):
        anchor = kind.name.lower().replace(" ", "-")
        if found := next((each for each in report.measures if type(each) is kind), None):
            yield from [(anchor, kind.name, html)] if (html := measure_html(found, linked)) else []
        elif kind.unasked:
            yield anchor, kind.name, note(f"Add <code>{next(iter(kind.flags))}</code> for this.")
    yield from file_sections([report.tree])
    blocks = [
        f"<details{' open' * (len(lines) <= RANKED)}><summary>{plain(heading)}</summary>"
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


def _table(table: Table, linked: Callable[[str], str]) -> str:
    """Names go first. The largest figure fills its bar."""
    columns = dict(zip(table.columns, zip(*table.rows, strict=True), strict=False))
    cells = {}
    for key, column in sorted(columns.items(), key=lambda item: not isinstance(item[1][0], str)):
        shown = [linked(c) if isinstance(c, str) else unbroken(figure(c, 6)) for c in column]
        cells[key.replace("_", " ")] = shown
        if key == table.bar:
            values = np.nan_to_num(np.array(column, float)).tolist()
            largest = max(*values, 0) or 1  # a negative figure has an empty bar
            shown[:] = [charts.bar(v / largest) + s for v, s in zip(values, shown, strict=True)]
    return folded(list(cells), list(zip(*cells.values(), strict=True)), RANKED)
