"""The page of a model's event trees on the audit site."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from senproof.drawing.shapes import document
from senproof.site.entries import Place
from senproof.site.markup import counted, note, plain, unbroken
from senproof.trees.analysis.event_tree_report import EventTreeReport, Row
from senproof.trees.model.event_trees import InitiatingEvent
from senproof.trees.output.formulas import MAX_ROWS
from senproof.trees.output.opening import file_sections, folded, linker, sequences_head
from senproof.trees.output.page import first_sections, inline, measure_html, prose, put_page
from senproof.trees.output.pictures.event_trees import event_tree

_OPEN = 8  # with more sequences, each is folded away


def write_page(report: EventTreeReport, log: Path) -> None:
    """Write the page beside the log, and list it in the folder's index."""
    *leading, basis = first_sections(report.measures, report.basis, report.warnings, report.tree)
    sections = [
        ("curve", "Result", "".join(_result(report))),
        *leading,
        ("tree", "Event trees", "".join(_drawings(report))),
        basis,
        ("sequences", "Sequences", "".join(_sequences(report))),
        *file_sections([report.tree]),
    ]
    content = json.loads(log.read_text(encoding="utf-8"))
    head, place = sequences_head(content, report.weakest.standing), Place(201, "Event trees")
    links = (("curve", "result"), ("tree", "event trees"))
    put_page(log, content, head, sections, [report.tree], report.basis, place, links)


def _result(report: EventTreeReport) -> Iterator[str]:
    """What follows the figures of the log."""
    yield f"<p>{prose(report.weakest.conclusion, report.tree)}</p>"
    if others := len(set(report.asked.times) - set(report.certified)):
        yield note(f"The log lacks {counted(others, 'instant')}; the sequences below have all.")


def _drawings(report: EventTreeReport) -> Iterator[str]:
    room = MAX_ROWS
    for start in report.event_trees.initiating_events:
        if room > 0:
            yield _drawing(report, start, room)
        room -= len(start.paths)
    if room < 0:
        yield note(f"Only the first {MAX_ROWS:,} of {MAX_ROWS - room:,} paths are drawn.")


def _drawing(report: EventTreeReport, start: InitiatingEvent, room: int) -> str:
    own = [(n, r) for n, r in enumerate(report.rows) if r.sequence.initiating_event == start.name]
    anchors = {r.sequence.name: f"sequence-{n}" if n < MAX_ROWS else "sequences" for n, r in own}
    figures = {
        row.sequence.name: row.figure(-1, 6) + f" (all {len(paths)} paths)" * (len(paths) > 1)
        for _, row in own
        if row.values and (paths := row.sequence.paths)
    }
    when = f" at t = {report.asked.last:.12g}" if report.asked.times else ""
    caption = f"The event tree {start.event_tree}"
    caption += f", with each sequence's probability{when}, given {start.name}" * bool(figures)
    shape = event_tree(start, start.paths[:room], figures, anchors)
    return inline(document(shape, "event tree"), f"{unbroken(caption)}.")


def _sequences(report: EventTreeReport) -> Iterator[str]:
    if not all(row.measures for row in report.rows):
        yield note("Add <code>--cut-sets</code> and <code>--importance</code> for these of each.")
    state, times = " open" * (len(report.rows) <= _OPEN), report.asked.times
    when, linked = f" at t = {times[-1]:.12g}" if times else "", linker(report.tree)
    for n, row in enumerate(report.rows[:MAX_ROWS]):
        heading = row.sequence.label + (f": {row.figure(-1)}{when}" if row.values else "")
        html = _paths(row) + _curve(row, times) * (not set(times) <= set(report.certified))
        for each in row.measures:
            html += f"<h3>{each.name}</h3>{part}" if (part := measure_html(each, linked)) else ""
        summary = f'<summary id="sequence-{n}">{unbroken(heading)}</summary>'
        yield f"<details{state}>{summary}{html}</details>"
    if len(report.rows) > MAX_ROWS:
        yield note(f"The JSON output has the other {len(report.rows) - MAX_ROWS:,} sequences.")


def _paths(row: Row) -> str:
    paths = row.sequence.paths
    told = [[plain(", ".join(path.states) or "(no fork)")] for path in paths[:_OPEN]]
    rest = note(f"And {counted(len(paths) - _OPEN, 'more path')}.") * (len(paths) > _OPEN)
    return folded(["path"], told, _OPEN) + rest


def _curve(row: Row, times: Sequence[float]) -> str:
    body = [[unbroken(f"{now:.12g}"), unbroken(row.figure(n))] for n, now in enumerate(times)]
    return folded(["time", "probability"], body, 6)
