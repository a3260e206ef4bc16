"""Print the report of `analyze` as text, JSON or CSV, and plot it."""

import argparse
import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from senproof.cli import curves
from senproof.display import STANDINGS, figure, probability, span
from senproof.errors import InputError
from senproof.terms.printing import text_name
from senproof.trees.analysis.report import Curve, Measure, Report, Table
from senproof.trees.evidence.standing import Part
from senproof.trees.model import Tree
from senproof.trees.output.formulas import abridged, formulas
from senproof.trees.output.inventory import respelled

_LINES = 20  # of each list, without --full


def show_numbers(args: argparse.Namespace, report: Report) -> None:
    """The text that needs no proof."""
    curve, lines = report.curve, _summary(report)
    rows = curves.table(_columns(curve, report.words), curve.uncertain) if curve else []
    if curve and 0 < len(curve.certified) < len(set(curve.time)):
        marks = ["yes" if now in curve.certified else "no" for now in curve.time]
        rows = [[*row, mark] for row, mark in zip(rows, ["certified", *marks], strict=True)]
    title = report.title + ", worst case" * bool(curve and curve.range)
    blocks = [
        [title],
        curves.aligned(rows),
        lines,
        *measure_blocks(args, report.measures, report.tree),
    ]
    print(joined(blocks), flush=True)


def show_rest(args: argparse.Namespace, report: Report) -> None:
    """All that `show_numbers` has not printed: with --json or --csv, everything."""
    if args.plot is not None and (curve := report.curve):
        _plot(args.plot, report, curve)
    if args.json:
        print(curves.json_text(_json(report)))
    elif not args.csv:
        print(f"\n{joined(_evidence(args, report))}")
    else:
        import csv

        tables = [csv_rows(table) for each in report.measures if (table := each.csv())]
        rows = curves.csv_rows(_columns(report.curve, report.keys)) if report.curve else []
        csv.writer(sys.stderr if tables else sys.stdout, lineterminator="\n").writerows(rows)
        for n, rows in enumerate(tables):
            csv.writer(sys.stdout, lineterminator="\n").writerows([[]] * bool(n) + rows)
        notes = [
            _csv_notes(report),
            _summary(report),
            *measure_blocks(args, report.measures, report.tree),
        ]
        print(joined([*notes, *_evidence(args, report)]), file=sys.stderr)


def joined(blocks: Iterable[Sequence[str]]) -> str:
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _ends(curve: Curve) -> Sequence[tuple[float, float]] | None:
    return list(zip(*curve.range[:2], strict=True)) if curve.range else curve.interval


def _columns(curve: Curve, names: tuple[str, str]) -> curves.Columns:
    return curves.columns(curve.time, _marked(curve, names))


def _marked(curve: Curve, names: tuple[str, str]) -> curves.Marked:
    return {names[0]: (curve.tails[0], None), names[1]: (curve.tails[1], _ends(curve))}


def _plot(file: str, report: Report, curve: Curve) -> None:
    from senproof.numerics.plots import both_tails

    title, between = report.title + ", worst case" * bool(curve.range), report.between
    tails = (lambda time: between(time).tails) if between else None
    try:
        corners = report.corners(max(curve.time), False) if report.corners else ()
    except InputError as error:
        raise InputError(f"--plot cannot draw the curve: {error}") from None
    both_tails(file, title, curve.time, _marked(curve, report.words), tails, corners)


def _summary(report: Report) -> list[str]:
    lines = []
    if report.probability is not None:
        least = report.range.low[0] if report.range else report.probability
        ends = span(probability(least), probability(report.probability))
        lines.append(f"Probability, at any time: {ends}")
    if found := report.range:
        lines.append(f"There is only a range, and single values are its worst case: {found.cause}.")
    if report.curve or report.probability is not None:
        lines += filter(None, [report.hint, report.conclusion])
    return curves.wrapped(lines)


def _block(args: argparse.Namespace, title: str, lines: Sequence[str], whole: bool) -> list[str]:
    kept = lines if args.full or whole else abridged(lines, _LINES, "--full prints the rest")
    return [f"{title}:", *(f"  {line}" for line in kept)]


def measure_blocks(
    args: argparse.Namespace, measures: Sequence[Measure], tree: Tree
) -> Iterator[list[str]]:
    for each in measures:
        lines, table = (
            curves.wrapped([respelled(tree, line) for line in each.lines()]),
            each.table(),
        )
        if table and table.rows and not (args.csv and each.csv()):
            rows = [
                table.columns,
                *([respelled(tree, figure(c)) for c in row] for row in table.rows),
            ]
            lines += _block(args, table.title, curves.aligned(rows), table.whole)
        yield lines


def _evidence(args: argparse.Namespace, report: Report) -> Iterator[list[str]]:
    yield from (_block(args, title, lines, False) for title, lines in formulas(report).items())
    if not report.curve and report.probability is None:
        none = ["There is no closed form to show. Give --time for numbers."]
        yield curves.wrapped([*none * (not report.formulas.closed_form), report.conclusion])
    yield curves.wrapped(curves.basis_lines(basis_of(report.basis)))
    yield [f"The log is {report.log}"] if report.log else []


def basis_of(parts: Sequence[Part]) -> dict[str, list[str]]:
    return {word: [s for standing, s in parts if standing == word] for word in STANDINGS}


def _csv_notes(report: Report) -> list[str]:
    """What the columns, whose names are fixed, do not say."""
    notes, curve = [], report.curve
    if curve and report.words != report.keys:
        notes.append("With repair or tests, the columns are the availability and unavailability.")
    if curve and 0 < len(curve.certified) < len(set(curve.time)):
        notes.append(f"Certified instants: {', '.join(f'{t:.12g}' for t in curve.certified)}")
    return notes


def csv_rows(table: Table) -> list[list[str]]:
    def cell(value: str | int | float) -> str:
        if not isinstance(value, str):
            return "" if math.isnan(value) else str(value)
        text = value if value.isprintable() else text_name(value)
        return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text  # or it is a formula

    return [list(table.columns), *([cell(value) for value in row] for row in table.rows)]


def _json(report: Report) -> dict[str, Any]:
    curve, (closed_form, exact, laws) = report.curve, report.formulas
    working, failed = curve.tails if curve else ((), ())
    found: dict[str, Any] = {"time": curve.time if curve else ()}
    found |= dict(zip(report.keys, (working, failed), strict=True))
    found |= {} if report.probability is None else {"probability": report.probability}
    found |= {"range": report.range._asdict()} if report.range else {}
    found |= {"interval": {report.keys[1]: curve.interval}} if curve and curve.interval else {}
    for keys in (each.to_json() for each in report.measures):
        if "range" in keys:  # a measure may have one where the curve has none
            keys["range"] |= found.get("range", {"low": failed, "high": failed})
        found |= keys
    forms = ("text", "latex", "sympy", "conditions")
    return found | {
        "toplevel": report.tree.top,
        "measure": report.words[1],
        "verdict": report.verdict,
        "weakest": report.weakest.standing,
        "weakest_part": report.weakest.sentence,
        "certified": curve.certified if curve else (),
        **report.sampling,
        "formula": closed_form,
        "closed_forms": {
            n: {key: getattr(form, key) for key in forms} for n, form in exact.items()
        },
        "laws": laws,
        "parameters": report.parameters,
        "warnings": report.warnings,
        "log": report.log,
        "basis": basis_of(report.basis),
    }
