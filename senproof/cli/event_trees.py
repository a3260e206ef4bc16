"""`senproof analyze` on a model with event trees: solve it, and print text, JSON or CSV."""

import argparse
import csv
import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from senproof import progress
from senproof.cli import curves, tree_options
from senproof.cli.tree_output import basis_of, csv_rows, joined, measure_blocks
from senproof.errors import InputError
from senproof.terms.printing import text_name
from senproof.trees.analysis.event_tree_report import EventTreeReport, Row, for_page, report_of
from senproof.trees.analysis.event_trees import analyze_event_trees
from senproof.trees.analysis.report import Table
from senproof.trees.model import Tree
from senproof.trees.output.markdown import account_of_event_trees
from senproof.trees.output.page.event_trees import write_page

_COLUMNS = 5  # with more instants, each has a line of its own
_NAMES = ("initiating_event", "sequence")


def solve(args: argparse.Namespace, tree: Tree) -> EventTreeReport:
    """The report, with its log and its page written."""
    for flag in ("simulate", "plot"):
        if getattr(args, flag) is not None:
            cause = f"--{flag} is for one top event, and the model has event trees"
            raise InputError(f"{cause}: choose a sequence or a gate with --top NAME")
    with progress.working("Analysing the event trees"):
        analysis = analyze_event_trees(tree, max_nodes=args.max_nodes)
        report = report_of(analysis, args.time, vars(args))
    warnings = list(report.warnings)
    more = {key: part for each in report.measures for key, part in each.certificate().items()}
    with progress.working("Writing the log"), tree_options.writing_to(args.out):
        shown = for_page(report, analysis)
        account = account_of_event_trees(shown)
        log = analysis.write(args.out, args.time, warnings.append, more, account)
        try:
            write_page(shown, log)
        except InputError as error:  # a file of the user's is in the way
            warnings.append(f"the site is not up to date: {error}")
    return replace(report, log=str(log), warnings=tuple(warnings))


def show(args: argparse.Namespace, report: EventTreeReport) -> None:
    tree_options.warn(args, report.warnings)
    if args.json:
        print(curves.json_text(_json(report)))
    elif not args.csv:
        print(joined([[report.title], *_figures(report), *_notes(args, report)]))
    else:
        figures, tables = _figures_table(report), _measure_tables(report)
        writer = csv.writer(sys.stderr if tables else sys.stdout, lineterminator="\n")
        writer.writerows(csv_rows(figures) if figures.rows else [])
        for n, table in enumerate(tables):
            csv.writer(sys.stdout, lineterminator="\n").writerows([[]] * bool(n) + csv_rows(table))
        print(joined(_notes(args, report)), file=sys.stderr)


def _figures(report: EventTreeReport) -> Iterator[list[str]]:
    times = [f"{now:.12g}" for now in report.asked.times]
    for name, group in groupby(report.rows, lambda row: row.sequence.initiating_event):
        rows = [row for row in group if row.values]
        names = [text_name(row.sequence.name) for row in rows]
        figures = [[row.figure(n) for n in range(len(row.values))] for row in rows]
        if len(times) > _COLUMNS:
            table = [["sequence", "time", "probability"]]
            for sequence, own in zip(names, figures, strict=True):
                table += [[sequence, *pair] for pair in zip(times, own, strict=True)]
        else:
            table = [["sequence", *([f"t = {now}" for now in times] or ["at any time"])]]
            table += [[sequence, *own] for sequence, own in zip(names, figures, strict=True)]
        heading = f"The probability of each sequence, given {text_name(name)}:"
        yield [heading, *(f"  {line}" for line in curves.aligned(table))] if rows else []


def _notes(args: argparse.Namespace, report: EventTreeReport) -> Iterator[list[str]]:
    notes = list(filter(None, [report.hint, report.weakest.conclusion]))
    if 0 < len(report.certified) < len(set(report.asked.times)):
        notes.append(f"Certified instants: {', '.join(f'{t:.12g}' for t in report.certified)}")
    yield curves.wrapped(notes)
    yield from measure_blocks(args, report.measures, report.tree)
    for row in report.rows:
        if text := joined(measure_blocks(args, row.measures, report.tree)):
            lines = (f"  {line}".rstrip() for line in text.split("\n"))
            yield [f"Sequence {text_name(row.sequence.label)}:", *lines]
    yield curves.wrapped(curves.basis_lines(basis_of(report.basis)))
    yield [f"The log is {report.log}"]


def _named(row: Row) -> list[str | int | float]:
    return [row.sequence.initiating_event, row.sequence.name]


def _figures_table(report: EventTreeReport) -> Table:
    times = report.asked.times or [math.nan]  # an empty cell stands for any time
    rows = [
        [*_named(row), float(now), value]
        for row in report.rows
        for now, value in zip(times, row.values, strict=False)
    ]
    return Table("", [*_NAMES, "time", "probability"], rows)


def _measure_tables(report: EventTreeReport) -> list[Table]:
    """One for each measure, with the rows of all sequences."""
    found: dict[tuple[str, ...], list[Sequence[str | int | float]]] = {}
    for row in report.rows:
        for table in filter(None, (each.csv() for each in row.measures)):
            rows = found.setdefault((*_NAMES, *table.columns), [])
            rows += [[*_named(row), *cells] for cells in table.rows]
    return [Table("", columns, rows) for columns, rows in found.items()]


def _json(report: EventTreeReport) -> dict[str, Any]:
    figures: dict[str, dict[str, Sequence[float]]] = {}
    measures: dict[str, dict[str, dict[str, Any]]] = {}
    for sequence, values, *_, own in report.rows:
        figures.setdefault(sequence.initiating_event, {})[sequence.name] = values
        if keys := {key: part for each in own for key, part in each.to_json().items()}:
            measures.setdefault(sequence.initiating_event, {})[sequence.name] = keys
    return {
        "time": report.asked.times,
        "initiating_events": figures,
        **({"sequences": measures} if measures else {}),
        **{key: part for each in report.measures for key, part in each.to_json().items()},
        "verdict": "checked",
        "weakest": report.weakest.standing,
        "weakest_part": report.weakest.sentence,
        "certified": report.certified,
        "parameters": report.tree.settings,
        "warnings": report.warnings,
        "log": report.log,
        "basis": basis_of(report.basis),
    }
