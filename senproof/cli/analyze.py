"""`senproof analyze`: a fault tree's probability and measures, with their log and page."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from senproof import progress
from senproof.cli import curves, junit, tree_options, tree_output
from senproof.errors import InputError
from senproof.trees.analysis import Analysis, analyze, findings
from senproof.trees.analysis.measures import MEASURES
from senproof.trees.analysis.measures.requirements import Requirements
from senproof.trees.analysis.report import Asked, Measure, Report
from senproof.trees.analysis.requirements.judging import parsed
from senproof.trees.analysis.requirements.quantities import QUANTITIES
from senproof.trees.evidence.certificate import put_log
from senproof.trees.formats.settings import with_settings
from senproof.trees.model import Tree
from senproof.trees.output.markdown import account_of_tree
from senproof.trees.output.page import write_page

if TYPE_CHECKING:
    from senproof.trees.analysis.event_tree_report import EventTreeReport

_DEFAULT_RUNS = 100_000


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="Galileo, Storm's JSON, Open-PSA XML or GraphML")
    tree_options.configure(parser)
    curves.configure(parser, time_required=False)
    parser.register("type", int, tree_options.count)  # every whole number of a flag is a count
    for measure in MEASURES:
        for flag, options in measure.flags.items():
            add(flag, **options)
    add("--quick", action="store_true", help="skip the closed form and its proof")
    add(
        "--simulate",
        nargs="?",
        type=int,
        const=_DEFAULT_RUNS,
        metavar="RUNS",
        help=f"estimate by simulation, with a confidence interval (default: {_DEFAULT_RUNS} runs)",
    )
    add("--seed", type=int, metavar="N", help="for --simulate or --uncertainty (default: 0)")
    tree_options.add_limits(parser)
    add("--junit", metavar="FILE", help="write a JUnit report, with a case for each requirement")
    add("--draw", metavar="FILE", help="draw the tree or the diagram (.svg, .png or .pdf)")
    add("--full", action="store_true", help="print long formulas and lists in full")
    add("--out", default="build/proofs", metavar="DIR", help="for the log; default %(default)s")


@contextmanager
def _long_integers() -> Iterator[None]:
    """A count of cut sets can have more digits than Python prints by default."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


@_long_integers()
def run(args: argparse.Namespace) -> int:
    junit.clear_report(args.junit)
    if args.junit is not None and not args.require:
        raise InputError("--junit needs --require")
    if args.seed is not None and args.simulate is None and args.uncertainty is None:
        raise InputError("--seed is for --simulate or --uncertainty")
    curves.check(args)
    _check_drawing(args)
    tree = _read(args)
    report = _event_trees(args, tree) if tree.event_trees else _top_event(args, tree)
    return 0 if all(measure.passed for measure in report.measures) else 1


def _event_trees(args: argparse.Namespace, tree: Tree) -> EventTreeReport:
    from senproof.cli import event_trees

    report = event_trees.solve(args, tree)
    junit.write_report(args.junit, "senproof analyze", _cases(report.measures))
    event_trees.show(args, report)
    return report


def _top_event(args: argparse.Namespace, tree: Tree) -> Report:
    parsed(args.require or (), QUANTITIES)
    asked = [kind for kind in MEASURES if findings.is_asked(kind, vars(args))]
    asked = [kind for kind in asked if kind is not Requirements]  # they go with a simulation too
    tabular = [kind for kind in MEASURES if (kind.table, kind.csv) != (Measure.table, Measure.csv)]
    if args.csv and not args.time and not set(asked) & set(tabular):
        flags = ["--time", *(flag for kind in tabular for flag in kind.flags)]
        raise InputError(f"--csv needs {', '.join(flags[:-1])} or {flags[-1]}")
    if args.simulate is None:
        report = _solve(args, tree)
    elif flags := [*(flag for kind in asked for flag in kind.flags), *["--quick"] * args.quick]:
        raise InputError(f"--simulate does not go with {flags[0]}")
    else:
        report = _simulate(args, tree)
    junit.write_report(args.junit, "senproof analyze", _cases(report.measures))
    tree_output.show_rest(args, report)
    return report


def _cases(measures: Sequence[Measure]) -> list[junit.Case]:
    judged = (measure.found for measure in measures if isinstance(measure, Requirements))
    return [
        junit.Case(each.text, each.verdict == "met", each.verdict, each.explanation)
        for each in next(judged, ())
    ]


def _check_drawing(args: argparse.Namespace) -> None:
    if args.draw is not None:
        from senproof.numerics.plots import check_destination

        check_destination(args.draw, "drawing")
        if args.plot is not None and Path(args.plot).resolve() == Path(args.draw).resolve():
            raise InputError(f"--draw and --plot both name {args.draw}")


def _read(args: argparse.Namespace) -> Tree:
    """It is drawn at once, since a tree that cannot be solved has a picture too."""
    with progress.working("Reading"):
        tree = with_settings(tree_options.read(args, args.files), tree_options.values(args))
    if args.draw is not None:
        from senproof.trees.output.pictures import draw

        with progress.working("Drawing"):
            draw(tree).save(args.draw)
    return tree


def _show_numbers(args: argparse.Namespace, report: Report) -> None:
    tree_options.warn(args, report.warnings)
    if not (args.json or args.csv):
        tree_output.show_numbers(args, report)


def _solve(args: argparse.Namespace, tree: Tree) -> Report:
    with progress.working("Analysing the tree"):
        keywords = tree_options.keywords(args)
        del keywords["top"]  # it is chosen already
        analysis = analyze(tree, availability=args.availability, **keywords)
        asked = findings.ask(analysis, args.time, vars(args))
        numbers = findings.numbers(analysis, asked)
    _show_numbers(args, numbers)
    if not (args.json or args.csv or args.quick or analysis.event.bounded):
        print("\nProving the closed form; --quick skips that.", flush=True)
    with progress.working("Writing the log"), tree_options.writing_to(args.out):
        report = _write(analysis, asked, findings.proved(numbers, analysis), args.out)
    tree_options.warn(args, report.warnings[len(numbers.warnings) :])
    return report


def _write(analysis: Analysis, asked: Asked, report: Report, folder: str) -> Report:
    """Write the log and the page. With mere bounds, an earlier log only goes."""
    warnings = list(report.warnings)
    times = asked.times or ([] if asked.last is None else [asked.last])
    more = {key: part for each in report.measures for key, part in each.certificate().items()}
    shown = replace(report, measures=tuple(findings.for_page(report, analysis, asked)))
    if bounded := analysis.event.bounded:
        log = put_log(analysis.event.question.name, report.tree.source, {}, folder, warnings.append)
    else:
        log = analysis.write(folder, times, warnings.append, more, account_of_tree(shown))
    try:
        write_page(shown, log)
    except InputError as error:  # a file of the user's is in the way
        warnings.append(f"the site is not up to date: {error}")
    return replace(report, log=None if bounded else str(log), warnings=tuple(warnings))


def _simulate(args: argparse.Namespace, tree: Tree) -> Report:
    if not args.time:
        raise InputError("--simulate needs --time")
    values = tree_options.values(args)
    with progress.working("Simulating the tree"):
        report = findings.simulated(
            tree, args.time, values, args.simulate, args.seed or 0, args.require or ()
        )
    _show_numbers(args, report)
    return report
