"""The options and the output that `evaluate` and `analyze` share: a curve over time.

A command calls `configure(parser)`, then `check(args)` before it computes, then `show`.
Only a plot loads numpy.
"""

from __future__ import annotations

import argparse
import json
import math
import re
import sys
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from senproof.display import probability
from senproof.errors import InputError

if TYPE_CHECKING:
    from senproof.laws.parameters import Floats

TAILS = ("reliability", "unreliability")

Marked = Mapping[str, tuple[Any, Any]]  # each tail's values, and a pair of bounds for each or None
Columns = Mapping[str, Sequence[Any]]

_MAX_INSTANTS = 1_000_000


class Written(float):
    """A float whose `str` is the decimal that the user typed, so that --digits can read it all."""

    text: str

    def __str__(self) -> str:
        return self.text


def non_negative(word: str, least: float = sys.float_info.min) -> float:
    """An argparse type: a finite number, 0 or from `least` up."""
    try:
        value, decimal = Written(word), Decimal(word)
    except (ValueError, ArithmeticError):
        raise argparse.ArgumentTypeError(f"{word!r} is not a number") from None
    if not math.isfinite(value) or decimal < 0:
        raise argparse.ArgumentTypeError(f"must be a finite number and not negative, not {word}")
    if decimal == 0:
        return 0.0
    if value < least:
        raise argparse.ArgumentTypeError(f"{word} is too small for floating point")
    value.text = str(decimal)
    return value


def rate(word: str) -> float:
    """An argparse type. A rate may be a subnormal float, since the laws read its decimal."""
    return non_negative(word, math.ulp(0))


def _instants(word: str) -> list[float]:
    if ":" not in word:
        return [non_negative(word)]
    match = re.fullmatch(r"([^:]+):([^:]+):([0-9]{1,7})", word)
    if not match or not 2 <= int(match[3]) <= _MAX_INSTANTS:
        raise argparse.ArgumentTypeError(
            f"a range is START:STOP:COUNT, with a count from 2 to {_MAX_INSTANTS}, not {word!r}"
        )
    start, stop, steps = non_negative(match[1]), non_negative(match[2]), int(match[3]) - 1
    grid = [*(start + (stop - start) / steps * n for n in range(steps)), stop]
    return [float(f"{instant:.15g}") if instant < 1e308 else float(instant) for instant in grid]


class _Extend(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option: Any = None) -> None:
        namespace.time = [*namespace.time, *(instant for part in values for instant in part)]


def read_negative_numbers(parser: argparse.ArgumentParser) -> None:
    """argparse would take -1e-5 for an option, and say only that a value is missing."""
    parser._negative_number_matcher = re.compile(r"-(\.?\d|inf|nan)", re.IGNORECASE)


def add_time(parser: argparse.ArgumentParser, *, required: bool) -> None:
    """Add --time: args.time is a list of valid floats."""
    read_negative_numbers(parser)
    parser.add_argument(
        "--time",
        nargs="+",
        type=_instants,
        action=_Extend,
        default=[],
        required=required,
        metavar="T",
        help="instants; START:STOP:COUNT stands for evenly spaced ones",
    )


def configure(parser: argparse.ArgumentParser, *, time_required: bool = True) -> None:
    """Add --time, --json, --csv and --plot."""
    add_time(parser, required=time_required)
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON object")
    form.add_argument("--csv", action="store_true", help="print CSV; notes go to standard error")
    parser.add_argument("--plot", metavar="FILE", help="draw the curve (.png, .svg or .pdf)")


def check(args: argparse.Namespace) -> None:
    """Refuse what `show` would refuse."""
    if args.plot is not None:
        from senproof.numerics import plots

        plots.check_destination(args.plot)
        if not args.time:
            raise InputError("--plot needs --time")


def show(
    args: argparse.Namespace,
    title: str,
    report: Mapping[str, Any],
    notes: Sequence[str] = (),
    tails: Callable[[Floats], tuple[Floats, Floats]] | None = None,
    uncertain: Sequence[bool] = (),
) -> None:
    """Print a curve in the form that `args` asks for, and draw it.

    `report` has the two TAILS at args.time. It may have "basis", a list of sentences for each of
    "proved", "assumed" and "computed", and "interval", a [low, high] of the reliability for each
    instant, or such a list under each tail's name. JSON gets all of `report`.
    The other forms get `title` and the lines of `notes`. With `tails`, a plot shows the curve
    between the instants too. `uncertain` says for each instant whether both outcomes are known to
    be possible, so that a tail of 0.0 has underflowed.
    """
    bounds = report.get("interval")
    bounds = bounds if isinstance(bounds, Mapping) else {"reliability": bounds}
    marked = {tail: (report[tail], bounds.get(tail)) for tail in TAILS}
    if args.plot is not None:
        from senproof.numerics import plots

        plots.both_tails(args.plot, title, args.time, marked, tails)
    basis, found = basis_lines(report.get("basis", {})), columns(args.time, marked)
    if args.json:
        print(json_text({"time": args.time, **report}))
    elif args.csv:
        import csv

        csv.writer(sys.stdout, lineterminator="\n").writerows(csv_rows(found) if args.time else [])
        for line in [*notes, *basis]:
            print(line, file=sys.stderr)
    else:
        parts = (
            [title],
            aligned(table(found, uncertain)) if args.time else [],
            notes,
            wrapped(basis),
        )
        print("\n\n".join("\n".join(part) for part in parts if part))


def basis_lines(basis: Mapping[str, Sequence[str]]) -> list[str]:
    return [f"{kind.capitalize()}: {line}" for kind, lines in basis.items() for line in lines]


def wrapped(lines: Iterable[str]) -> list[str]:
    return [textwrap.fill(s, 100, subsequent_indent="    ", break_long_words=False) for s in lines]


def json_text(report: Mapping[str, Any]) -> str:
    return json.dumps(_plain(report), allow_nan=False)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def table(columns: Columns, uncertain: Sequence[bool]) -> list[list[str]]:
    rows = [list(columns)]
    for n, (now, works, failed, *ends) in enumerate(zip(*columns.values(), strict=True)):
        inside = len(uncertain) > 0 and uncertain[n]
        pairs = (float(works), float(failed)), (float(failed), float(works))
        tails = [probability(*pair, uncertain=inside) for pair in pairs]
        bounds = [f"{end:g}" if isinstance(end, Decimal) else probability(end) for end in ends]
        rows.append([f"{now:.12g}", *tails, *bounds])
    return rows


def csv_rows(columns: Columns) -> list[list[str]]:
    body = [
        [f"{cell:g}" if isinstance(cell, Decimal) else repr(float(cell)) for cell in row]
        for row in zip(*columns.values(), strict=True)
    ]
    return [list(columns), *body]


def columns(time: Sequence[float], marked: Marked) -> Columns:
    found = {"time": time, **{tail: values for tail, (values, _) in marked.items()}}
    for tail, (_, ends) in marked.items():
        if ends is not None:
            found[f"{tail}_low"] = [low for low, _ in ends]
            found[f"{tail}_high"] = [high for _, high in ends]
    return found


def _plain(value: Any) -> Any:
    """Infinity and NaN become null; a Decimal becomes a string, to keep its digits."""
    if isinstance(value, Mapping):
        return {key: _plain(part) for key, part in value.items()}
    if hasattr(value, "tolist"):  # numpy's arrays and numbers
        return _plain(value.tolist())
    if isinstance(value, list | tuple):
        return [_plain(part) for part in value]
    if isinstance(value, Decimal):
        return f"{value:g}"
    return None if isinstance(value, float) and not math.isfinite(value) else value
