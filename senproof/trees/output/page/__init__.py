"""The page of an analysed tree on the audit site."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from senproof.display import probability
from senproof.errors import InputError
from senproof.files import digest
from senproof.logs.folder import LogFolder
from senproof.site import publishing
from senproof.site.checks import SLOT
from senproof.site.entries import Entry, Place
from senproof.site.markup import (
    badge,
    bullets,
    counted,
    document,
    note,
    plain,
    rows,
    section,
    table,
    url,
)
from senproof.trees.analysis import Analysis
from senproof.trees.model import Gate
from senproof.trees.output import tables
from senproof.trees.output.page import charts, outline
from senproof.trees.output.report import Asked, findings, last_instant, tail_names

_POINTS = 61
_RANKED = 20  # more rows of a table are folded away
_MAX_ROWS = 1000
_SMALL = 20_000  # nodes of decision diagrams, up to which measures that nobody asked for are cheap

Report = Mapping[str, Any]
Section = tuple[str, str, str]  # anchor, heading, HTML


def write_page(
    analysis: Analysis, times: Sequence[float], report: Report, log: Path, quick: bool
) -> None:
    """Write the page beside the tree's log, and list it in the folder's index."""
    name, title = log.stem, tables.title(analysis)
    report = {**({} if quick else _cheap_measures(analysis, times, report)), **report}
    sections = list(_sections(analysis, times, report))
    logs = [("Markdown log", "md")] * bool(analysis.event.closed_form) + [("JSON log", "json")]
    links = "".join(f'<a href="../{url(name)}.{suffix}">{words}</a>' for words, suffix in logs)
    elements = analysis.event.tree.elements.values()
    gates = sum(isinstance(element, Gate) for element in elements)
    size = f"{counted(gates, 'gate')} and {counted(len(elements) - gates, 'basic event')}"
    body = [
        f"<style>{outline.STYLE}{charts.STYLE}</style>\n",
        f'<nav><a href="../index.html">← All statements</a>{links}</nav>\n',
        f"<h1>{plain(title)}</h1>\n",
        f"<p>{badge(report['verdict'])} A fault tree of {size}.</p>\n{SLOT}\n",
        "<nav>"
        + "".join(f'<a href="#{a}">{heading}</a>' for a, heading, _ in sections)
        + "</nav>\n",
        *(section(*part) for part in sections),
    ]
    evidence = tuple((a, heading.lower()) for a, heading, _ in sections if a in ("curve", "tree"))
    entry = Entry(name, title, report["verdict"], digest(log), Place(200, "Fault trees"), evidence)
    folder = LogFolder(log.parent)
    folder.put_all(publishing.page_file(entry, document(title, "".join(body))))
    publishing.write_index(folder)


def _cheap_measures(analysis: Analysis, times: Sequence[float], report: Report) -> Report:
    if analysis.event.diagrams.nodes > _SMALL:
        return {}
    importance = "importance" not in report and last_instant(analysis, times) is not None
    asked = Asked(times[-1:], importance=importance, cut_sets=None if "cut_sets" in report else 20)
    return {
        k: v
        for k, v in findings(analysis, asked).items()
        if k in ("birnbaum", "importance", "cut_sets")
    }


def _sections(analysis: Analysis, times: Sequence[float], report: Report) -> Iterator[Section]:
    if result := "".join(_result(analysis, times, report)):
        yield "curve", "Result", result
    standing = [
        (badge(word), plain(s.replace("`", "")))
        for word, part in report["basis"].items()
        for s in part
    ]
    warnings = bullets(map(plain, report["warnings"][:_RANKED]))
    yield (
        "basis",
        "What it rests on",
        rows(standing, "prose") + f"<h3>Warnings</h3>{warnings}" * bool(report["warnings"]),
    )
    words = "Click a gate to fold or unfold it. A triangle links to a gate that is drawn elsewhere."
    yield (
        "tree",
        "Tree",
        note(words) + outline.outline(analysis.event.tree, _chances(analysis, times)),
    )
    if "cut_sets" in report:
        heading, *body = tables.cut_set_rows(report["cut_sets"], tables.shown)
        summary = plain(" ".join(tables.cut_set_summary(report["cut_sets"])))
        yield (
            "cut-sets",
            "Cut sets",
            f"<p>{badge('computed')} {summary}</p>"
            + _table(heading[::-1], [list(map(plain, row[::-1])) for row in body]),
        )
    else:
        yield "cut-sets", "Cut sets", note("Add <code>--cut-sets</code> to list them here.")
    if "importance" in report:
        yield "importance", "Importance", _importance(report, bool(times))
    else:
        yield (
            "importance",
            "Importance",
            note("Add <code>--importance</code> and a time to chart it here."),
        )
    if blocks := [_formulas(heading, lines) for heading, lines in tables.formulas(report).items()]:
        yield "formulas", "Formulas", "".join(blocks)


def _result(analysis: Analysis, times: Sequence[float], report: Report) -> Iterator[str]:
    names = tail_names(analysis)
    yield from (f"<p>{plain(line)}</p>" for line in tables.summary(report))
    if not times:
        return
    if max(times) > 0 and not analysis.timeless:
        yield _curve(analysis, times, report[names[1]], names[1])
    pairs = zip(times, report[names[0]], report[names[1]], strict=True)
    body = [[f"{t:.12g}", probability(a, b), probability(b, a)] for t, a, b in pairs]
    yield _table(["time", *names], body, shown=6)


def _curve(analysis: Analysis, times: Sequence[float], values: Sequence[float], label: str) -> str:
    grid = np.linspace(0, max(times), _POINTS)
    try:
        found = analysis.range(grid)
        lines = [found.high, found.low] if found else [analysis.curve(grid).unreliability]
    except InputError as error:  # a law need not have a value between the instants asked for
        return note(f"No curve is drawn: {plain(str(error))}")
    marks = list(zip(times, values, strict=True)) if len(times) <= 30 else []
    picture = charts.curve(label, grid.tolist(), [line.tolist() for line in lines], marks)
    words = f"{label.capitalize()} over time{'; dashed, its least value' * bool(found)}."
    return f"<figure>{picture}<figcaption>{words}</figcaption></figure>"


def _chances(analysis: Analysis, times: Sequence[float]) -> dict[str, str]:
    """Each leaf's probability at the last instant."""
    if (now := last_instant(analysis, times)) is None:
        return {}
    failed, working = (tail[:, 0] for tail in analysis.leaves.at(np.array([now])))
    leaves = zip(analysis.event.block.leaves, failed, working, strict=True)
    return {leaf.name: f"F = {probability(f, w, 4)}" for leaf, f, w in leaves}


def _importance(report: Report, timed: bool) -> str:
    measures = report["importance"]
    ranked = dict(sorted(measures.items(), key=lambda item: -np.nan_to_num(item[1]["criticality"])))
    heading, *body = tables.importance_rows(ranked, lambda value: tables.shown(value, 4))
    largest = max((each["criticality"] for each in ranked.values()), default=0) or 1
    cells = [
        [plain(name), birnbaum, charts.bar(each["criticality"] / largest) + criticality, *rest]
        for (name, birnbaum, criticality, *rest), each in zip(body, ranked.values(), strict=True)
    ]
    words = (
        "Ranked by criticality: the share of the top event's probability that goes if the event "
        "cannot fail. The largest fills its bar."
    ) + f" The time is {report['birnbaum']['time']:.12g}." * timed
    return f"<p>{badge('computed')} {words}</p>" + _table(
        [h.replace("_", " ") for h in heading], cells
    )


def _table(heading: Sequence[str], body: Sequence[Sequence[str]], shown: int = _RANKED) -> str:
    html = table(heading, body[:shown]) if body else ""
    if rest := body[shown:_MAX_ROWS]:
        more = f"{len(rest):,} more" + f", of {len(body):,} in all" * (len(body) > _MAX_ROWS)
        html += f"<details><summary>{more}</summary>{table(heading, rest)}</details>"
    return f'<div class="figures">{html}</div>'


def _formulas(heading: str, lines: list[str]) -> str:
    text = "\n".join(map(plain, tables.abridged(lines, _MAX_ROWS, "the JSON output has the rest")))
    state = " open" * (len(lines) <= _RANKED)
    return f"<details{state}><summary>{plain(heading)}</summary><pre>{text}</pre></details>"
