"""The options of every command that reads a fault tree."""

import argparse
import sys
from collections.abc import Iterable

from senproof.errors import InputError
from senproof.trees.model.quantities import number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--top", metavar="NAME", help="the top event, if it is not the file's own")
    parser.add_argument(
        "--set",
        nargs="+",
        action="extend",
        type=_setting,
        default=[],
        metavar="NAME=VALUE",
        help="values for the tree's params",
    )


def _setting(word: str) -> tuple[str, float]:
    name, _, value = word.rpartition("=")
    try:
        if name.strip():
            return name.strip(), number(value)
    except (ValueError, ArithmeticError):
        pass
    raise argparse.ArgumentTypeError(f"{word!r} is not NAME=VALUE with a finite number as VALUE")


def values(args: argparse.Namespace) -> dict[str, float]:
    found = dict(args.set)
    for name, value in args.set:
        if found[name] != value:
            raise InputError(f"--set gives {name!r} two values")
    return found


def warn(args: argparse.Namespace, warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"senproof {args.command}: warning: {warning}", file=sys.stderr)
