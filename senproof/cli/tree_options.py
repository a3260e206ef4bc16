"""The options of every command that reads a fault tree."""

import argparse
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from senproof.cli.curves import non_negative
from senproof.errors import InputError
from senproof.trees import formats
from senproof.trees.laws.leaves import EXPLORATION_SECONDS
from senproof.trees.model import Tree
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.model.quantities import number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--top", metavar="NAME", help="another top event, or one sequence")
    parser.add_argument(
        "--set",
        nargs="+",
        action="extend",
        type=_setting,
        default=[],
        metavar="NAME=VALUE",
        help="values for parameters, and for Open-PSA's house events and basic events",
    )
    for role in ("source", "target"):
        parser.add_argument(
            f"--{role}",
            nargs="+",
            action="extend",
            default=[],
            metavar="NODE",
            help=f"a diagram's {role}s, in place of the nodes with that role",
        )


def read(args: argparse.Namespace, files: Sequence[str]) -> Tree:
    return formats.read(files, args.top, sources=args.source, targets=args.target)


def add_limits(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--timeout",
        type=non_negative,
        default=EXPLORATION_SECONDS,
        metavar="SECONDS",
        help="for each exploration of states; past it, results are partial (default: %(default)g)",
    )
    add(
        "--max-states",
        type=count,
        default=MAX_STATES,
        metavar="N",
        help="of one module; past it, results are partial (default: %(default)d)",
    )
    add("--max-nodes", type=count, metavar="N", help="the room for one decision diagram")


def count(word: str) -> int:
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise argparse.ArgumentTypeError(f"{word!r} is no whole number from 0 up")
    return int(word)


@contextmanager
def writing_to(folder: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = f"cannot write the log: {error.strerror}; choose another folder with --out"
        raise InputError(f"{folder}: {cause}") from None


def _setting(word: str) -> tuple[str, float]:
    name, _, value = word.rpartition("=")
    try:
        if name.strip():
            truth = {"true": True, "false": False}.get(value.strip().lower())
            return name.strip(), number(value) if truth is None else truth
    except (ValueError, ArithmeticError):
        pass
    wanted = "NAME=VALUE with a finite number as VALUE, or true or false"
    raise argparse.ArgumentTypeError(f"{word!r} is not {wanted}")


def values(args: argparse.Namespace) -> dict[str, float]:
    found = dict(args.set)
    for name, value in args.set:
        if found[name] != value:
            raise InputError(f"--set gives {name!r} two values")
    return found


def keywords(args: argparse.Namespace) -> dict[str, Any]:
    """Those that `analyze` and `diff` share in Python."""
    names = ("top", "quick", "timeout", "max_nodes", "max_states")
    return {"values": values(args), **{name: getattr(args, name) for name in names}}


def warn(args: argparse.Namespace, warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"senproof {args.command}: warning: {warning}", file=sys.stderr)
