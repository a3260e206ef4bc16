"""Print what `analyze` found: the curve first, then the measures and the formulas."""

import argparse
import csv
import math
import sys
import textwrap
from collections.abc import Iterator, Mapping
from contextlib import redirect_stdout
from typing import Any

from senproof.cli import curves
from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis
from senproof.trees.output import tables

_LINES = 20  # of each list, without --full


def show(
    args: argparse.Namespace,
    title: str,
    report: Mapping[str, Any],
    names: tuple[str, str],
    analysis: Analysis,
) -> None:
    title += ", worst case" * ("range" in report)
    measures = list(_csv_tables(report)) if args.csv else []
    notes = [] if args.json else "\n\n".join(map("\n".join, _notes(report, args))).splitlines()
    uncertain = [] if args.json or args.csv else analysis.uncertain(args.time)
    with redirect_stdout(sys.stderr if measures else sys.stdout):
        curves.show(args, title, report, notes, analysis.curve, uncertain, names)
    for n, rows in enumerate(measures):
        csv.writer(sys.stdout, lineterminator="\n").writerows([[]] * bool(n) + rows)


def _csv_tables(report: Mapping[str, Any]) -> Iterator[list[list[str]]]:
    def exact(value: float) -> str:
        return "" if math.isnan(value) else repr(float(value))

    if "cut_sets" in report:
        rows = tables.cut_set_rows(report["cut_sets"], exact)
        yield [[*numbers, _inert(events)] for *numbers, events in rows]
    if "importance" in report:
        rows = tables.importance_rows(report["importance"], exact)
        yield [[_inert(name), *numbers] for name, *numbers in rows]


def _inert(text: str) -> str:
    """Text that a spreadsheet does not take for a formula."""
    text = text if text.isprintable() else text_name(text)
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text


def _notes(report: Mapping[str, Any], args: argparse.Namespace) -> Iterator[list[str]]:
    def block(heading: str, lines: list[str], whole: bool = False) -> list[str]:
        kept = (
            lines
            if args.full or whole
            else tables.abridged(lines, _LINES, "--full prints the rest")
        )
        return [f"{heading}:", *(f"  {line}" for line in kept)]

    if lines := list(tables.summary(report)):
        yield _wrapped(lines)
    if found := report.get("cut_sets"):
        lines = _wrapped(list(tables.cut_set_summary(found)))
        if found["likeliest"] and not args.csv:
            rows = tables.cut_set_rows(found, tables.shown)
            heading = "The likeliest" if len(rows[0]) == 3 else "The shortest"
            lines += block(heading, curves.aligned(rows), whole=True)
        yield lines
    if ranking := report.get("birnbaum"):
        when = f" at t = {ranking['time']:.12g}" * bool(args.time)
        if "importance" not in report:
            events = ranking["events"].items()
            yield block(
                f"Birnbaum importance{when}",
                [f"{tables.shown(v):<16} {text_name(n)}" for n, v in events],
            )
        elif not args.csv:
            named = {text_name(name): each for name, each in report["importance"].items()}
            yield block(
                f"Importance{when}", curves.aligned(tables.importance_rows(named, tables.shown))
            )
    yield from (block(heading, lines) for heading, lines in tables.formulas(report).items())
    if not (args.time or report["formula"] or "probability" in report):
        yield ["There is no closed form to show. Give --time for numbers."]


def _wrapped(lines: list[str]) -> list[str]:
    return [
        textwrap.fill(line, 100, subsequent_indent="    ", break_long_words=False) for line in lines
    ]
