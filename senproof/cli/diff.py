"""`senproof diff`: whether a revised tree fails only when the old one does."""

import argparse
from typing import Any

from senproof.cli import curves, tree_options
from senproof.display import STANDINGS
from senproof.errors import InputError
from senproof.trees.comparison.result import Comparison, Figures, diff
from senproof.trees.output.changes import basis, change_lines, figure_rows
from senproof.trees.output.comparison import MEANINGS, witness_lines
from senproof.trees.output.page.comparison import write_page


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("old", metavar="OLD", help="a tree in any format that `analyze` reads")
    add("new", metavar="NEW", help="its revision; events are matched by name")
    tree_options.configure(parser)
    curves.add_time(parser, required=False)
    add("--json", action="store_true", help="print one JSON object")
    add("--quick", action="store_true", help="skip the theorem; the relation is then checked")
    tree_options.add_limits(parser)
    add("--out", default="build/proofs", metavar="DIR", help="for the log; default %(default)s")


def run(args: argparse.Namespace) -> int:
    terminals = {"sources": args.source, "targets": args.target}
    found = diff(args.old, args.new, **terminals, **tree_options.keywords(args))
    figures, warnings = found.figures(args.time) if args.time else None, list(found.warnings)
    with tree_options.writing_to(args.out):
        log = found.write(args.out, warnings.append, figures)
        try:
            write_page(found, figures, log)
        except InputError as error:  # a file of the user's is in the way
            warnings.append(f"the site is not up to date: {error}")
    tree_options.warn(args, warnings)
    parts = list(basis(found, figures))
    told = {word: [text for standing, text in parts if standing == word] for word in STANDINGS}
    if args.json:
        rest = {"warnings": warnings, "log": str(log), "basis": told}
        print(curves.json_text(_json(found, figures) | rest))
    else:
        blocks = [*_text(found, figures), curves.wrapped(curves.basis_lines(told))]
        print("\n\n".join("\n".join(block) for block in blocks if block))
        print(f"\nThe log is {log}")
    likelier = figures is not None and any(figures.likelier)
    return 0 if found.relation in ("equivalent", "better") and not likelier else 1


def _json(found: Comparison, figures: Figures | None) -> dict[str, Any]:
    keys = "relation verdict only_old_fails only_new_fails changed added removed remarks"
    result = {key: getattr(found, key) for key in keys.split()}
    result["gates"] = dict(zip(("old", "new"), found.gates, strict=True))
    if figures:
        result |= {"time": figures.time, "measure": figures.measure, "likelier": figures.likelier}
        result |= {"old": figures.old.unreliability, "new": figures.new.unreliability}
        result["remarks"] += figures.remarks
    return result


def _text(found: Comparison, figures: Figures | None) -> list[list[str]]:
    lines = [
        MEANINGS[found.relation] + f" That is {found.verdict}." * (found.relation != "undecided")
    ]
    lines += witness_lines(vars(found))
    blocks = [curves.wrapped([*lines, *found.remarks]), curves.wrapped(list(change_lines(found)))]
    if figures:
        worse = ["The new tree is likelier to have failed at the marked instants."]
        notes = curves.wrapped([*worse * any(figures.likelier), *figures.remarks])
        blocks.append([*curves.aligned(figure_rows(figures)), *notes])
    return blocks
