"""`senproof analyze`: a fault tree's probability and measures, with their log and page."""

import argparse
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from senproof import progress
from senproof.cli import curves, tree_options, tree_output
from senproof.errors import InputError
from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis, analyze
from senproof.trees.laws.leaves import EXPLORATION_SECONDS
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.output import tables
from senproof.trees.output.basis import basis
from senproof.trees.output.page import write_page
from senproof.trees.output.report import Asked, findings, last_instant, tail_names

_DEFAULT_RUNS = 100_000


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="Galileo, Storm's JSON, or Open-PSA XML files")
    tree_options.configure(parser)
    curves.configure(parser, time_required=False)
    add("--mttf", action="store_true", help="add the mean time to failure")
    add(
        "--cut-sets",
        nargs="?",
        type=_count,
        const=20,
        metavar="N",
        help="count the minimal cut sets, and list the N likeliest (default: 20)",
    )
    add("--importance", action="store_true", help="add five measures of each event's importance")
    add("--availability", action="store_true", help="for a static tree whose events are repaired")
    add("--quick", action="store_true", help="skip the closed form; the numbers are then checked")
    add(
        "--simulate",
        nargs="?",
        type=_count,
        const=_DEFAULT_RUNS,
        metavar="RUNS",
        help=f"estimate by simulation, with a confidence interval (default: {_DEFAULT_RUNS} runs)",
    )
    add("--seed", type=_count, metavar="N", help="for --simulate (default: 0)")
    add(
        "--timeout",
        type=curves.non_negative,
        default=EXPLORATION_SECONDS,
        metavar="SECONDS",
        help="for exploring Markov chains; past it, there are bounds (default: %(default)g)",
    )
    add(
        "--max-states",
        type=_count,
        default=MAX_STATES,
        metavar="N",
        help="of one Markov chain; past it, there are bounds (default: %(default)d)",
    )
    add("--max-nodes", type=_count, metavar="N", help="the room for one decision diagram")
    add("--full", action="store_true", help="print long formulas and lists in full")
    add("--out", default="build/proofs", metavar="DIR", help="for the log; default %(default)s")


def _count(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise argparse.ArgumentTypeError(f"{word!r} is no whole number from 0 up")
    return int(word)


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
    curves.check(args)
    if args.csv and not (args.time or args.importance or args.cut_sets is not None):
        raise InputError("--csv needs --time, --cut-sets or --importance")
    if args.simulate is not None:
        return _simulate(args)
    if args.seed is not None:
        raise InputError("--seed is for --simulate")
    asked = Asked(args.time, not args.quick, args.importance, args.cut_sets, args.mttf)
    with progress.working("Analysing the tree"):
        analysis = analyze(
            args.files,
            tree_options.values(args),
            top=args.top,
            quick=args.quick,
            availability=args.availability,
            timeout=args.timeout,
            max_nodes=args.max_nodes,
            max_states=args.max_states,
        )
        report = findings(analysis, asked)
        try:
            report |= _write(analysis, report, args)
        except OSError as error:
            raise InputError(
                f"{args.out}: cannot write the log: {error.strerror}; "
                "choose another folder with --out"
            ) from None
    tree_options.warn(args, report["warnings"])
    tree_output.show(args, tables.title(analysis), report, tail_names(analysis), analysis)
    return 0


def _write(
    analysis: Analysis, report: Mapping[str, Any], args: argparse.Namespace
) -> dict[str, Any]:
    """Write the log and the page. Gives the report's last two keys."""
    now = last_instant(analysis, args.time)
    times = args.time or ([] if now is None else [now])
    log = analysis.write(args.out, times, report["warnings"].append)
    try:
        beside = {**report, "basis": basis(analysis, times, {**report, "log": log.name})}
        write_page(analysis, args.time, beside, log, args.quick)
    except InputError as error:  # a file of the user's is in the way
        report["warnings"].append(f"the site is not up to date: {error}")
    return {"log": str(log), "basis": basis(analysis, times, {**report, "log": log})}


def _simulate(args: argparse.Namespace) -> int:
    from senproof.trees import read, simulate
    from senproof.trees.laws.repair import check_repair
    from senproof.trees.model.settings import checked_values

    for option in ("mttf", "importance", "availability", "quick", "cut_sets"):
        if getattr(args, option) is not False and getattr(args, option) is not None:
            raise InputError(f"--simulate does not go with --{option.replace('_', '-')}")
    if not args.time:
        raise InputError("--simulate needs --time")
    tree = read(args.files, args.top)
    check_repair(tree, availability=False)
    values = checked_values(tree, tree_options.values(args))
    with progress.working("Simulating the tree"):
        found = simulate(tree, args.time, values, runs=args.simulate, seed=args.seed or 0)
    tree_options.warn(args, found.warnings)
    target = "the value for orders picked at random" if found.chose else "the true value"
    method = (
        f"An estimate from {found.runs:,} simulated runs with the seed {found.seed}. The interval "
        f"holds {target} with {found.confidence:.0%} confidence, at each instant by itself."
    )
    report = {
        "reliability": [1 - value for value in found.unreliability],
        "unreliability": found.unreliability,
        "interval": {"unreliability": list(zip(found.low, found.high, strict=True))},
        "toplevel": tree.top,
        "verdict": "computed",
        "runs": found.runs,
        "seed": found.seed,
        "confidence": found.confidence,
        "parameters": values,
        "warnings": found.warnings,
        "log": None,
        "basis": {"assumed": ["The laws that the file gives."], "computed": [method]},
    }
    curves.show(args, f"Failure of {text_name(tree.top)}, simulated", report)
    return 0
