"""Read a log's bytes and its term table, trusting nothing about their shape."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.terms import (
    FIRST_FORMAT,
    SIGNATURES,
    SORTS,
    Rejected,
    Term,
    Terms,
    require,
)

MAX_BYTES = 256 * 2**20
MAX_CONTAINERS = 10_000_000

_NUMBERED = ("bound", "bound_real", "nat", "at_least")
_NATURAL = re.compile("[0-9]{1,4000}")
RATIONAL = re.compile("-?[0-9]{1,4000}(/(?!0*$)[0-9]{1,4000})?")
_KINDS = {str: "a string", int: "an integer", list: "a list", dict: "an object"}

T = TypeVar("T")


class Unreadable(Rejected):
    """There is no regular file that can be read."""


def read_json(path: Path) -> tuple[Any, int]:
    """The file's content, and its size as a count of JSON values."""
    try:
        if not path.is_file():
            raise Unreadable("not a regular file")
        require(path.stat().st_size <= MAX_BYTES, f"larger than {MAX_BYTES >> 20} MiB")
        text = path.read_bytes().decode("utf-8")
        containers = text.count("[") + text.count("{")
        require(containers <= MAX_CONTAINERS, f"more than {MAX_CONTAINERS} lists and objects")
        content = json.loads(text, object_pairs_hook=_object, parse_constant=_constant)
    except OSError as error:
        raise Unreadable(f"cannot read the file: {error.strerror}") from None
    except RecursionError:
        raise Rejected("the JSON is nested too deeply") from None
    except ValueError as error:
        raise Rejected(f"not valid UTF-8 JSON, or truncated: {error}") from None
    return content, text.count(",")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = dict(pairs)
    require(len(result) == len(pairs), "a JSON object has a duplicate key")
    return result


def _constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a JSON value")


@contextmanager
def within(place: str) -> Iterator[None]:
    """Say where the cause of a rejection lies."""
    try:
        yield
    except Rejected as error:
        raise Rejected(f"{place}: {error}") from None
    except RecursionError:
        raise Rejected(f"{place}: it is nested too deeply") from None


def field(record: object, key: str, kind: type[T]) -> T:
    if not isinstance(record, dict):
        raise Rejected(f"expected a JSON object with the key '{key}'")
    value = record.get(key)
    if type(value) is not kind:  # exactly, since Python takes true for an integer
        raise Rejected(f"the key '{key}' must be present and hold {_KINDS[kind]}")
    return value


def at(items: Sequence[T], position: object, what: str) -> T:
    if type(position) is not int or not 0 <= position < len(items):
        raise Rejected(f"{what} must be a position: an integer from 0, less than {len(items)}")
    return items[position]


def read_terms(terms: Terms, rows: Sequence[object], version: int = 3) -> list[Term]:
    table: list[Term] = []
    for row in rows:
        try:
            table.append(_term(terms, table, row, version))
        except Rejected as error:
            raise Rejected(f"term {len(table)}: {error}") from None
    return table


def _term(terms: Terms, table: list[Term], row: object, version: int) -> Term:
    match row:
        case ["var" | "app" as op, str(name), str(sort), *rest] if sort in SORTS:
            data: Any = (name, sort)
        case [str(op), str(n), *rest] if op in _NUMBERED and _NATURAL.fullmatch(n):
            data = int(n)
        case ["num" as op, str(number), *rest] if RATIONAL.fullmatch(number):
            data = Fraction(number)
        case [str(op), *_] if op in ("var", "app", "num", *_NUMBERED):
            raise Rejected(f"the data of {op} is malformed")
        case [str(op), *rest]:
            if op not in SIGNATURES:
                raise Rejected(f"unknown operator {quoted(op)}")
            data = None
        case _:
            raise Rejected("a row must be a list that starts with an operator")
    if FIRST_FORMAT.get(op, 1) > version:
        raise Rejected(f"format {version} has no operator {quoted(op)}")
    term = terms.make(op, *[at(table, n, "an argument") for n in rest], data=data)
    if op == "mul" and term.sort == "index":
        require(sum(arg.op != "nat" for arg in term.args) <= 1, "a nonlinear product of indices")
    return term
