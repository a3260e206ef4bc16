"""Read a log into terms and steps. Only its shape is checked here: its truth is for Coq."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeVar

from senproof.terms import PROP, Sort, Term, Var

FORMATS = (1, 2, 3)
MAX_BYTES = 256 << 20
CITED = "cited:"  # starts the name by which a step cites another log

_FILE_NAME = re.compile(r"(?!\.)[^/\\:\x00-\x1f\ud800-\udfff]+")
_NATURAL = re.compile("[0-9]{1,4000}")
_RATIONAL = re.compile("-?[0-9]{1,4000}(/(?!0*$)[0-9]{1,4000})?")

T = TypeVar("T")


class Malformed(Exception):
    """The file is no proof log, or a step does not have the shape of its rule."""


class Unsupported(Exception):
    """The export has no proof to offer Coq. That says nothing against the log."""


class NoProof(Unsupported):
    """The log's verdict is not `proved`."""


@dataclass(frozen=True)
class Step:
    rule: str
    premises: tuple[int, ...]
    conclusion: Term
    name: str = ""  # of an axiom, a definition or a lemma
    variable: Term | None = None
    substitution: tuple[tuple[Term, Term], ...] = ()
    value: Term | None = None


@dataclass(frozen=True)
class Proof:
    name: str
    statement: Term
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Citation:
    """`above` says that the cited log lies in the folder above that of the citing one."""

    name: str
    above: bool
    statement: Term

    def path(self, citing: Path) -> Path:
        return (citing.parent.parent if self.above else citing.parent) / f"{self.name}.json"


@dataclass(frozen=True)
class Log:
    """`certificate` says that the log also holds results which are no steps of the kernel."""

    theorem: Proof
    lemmas: tuple[Proof, ...]
    legend: Mapping[Term, str]
    certificate: bool
    citations: tuple[Citation, ...] = ()


def digest(content: bytes) -> str:
    """What ties a result to the log that it is about."""
    return hashlib.sha256(content).hexdigest()


def content_of(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise Malformed("not a regular file")
        if path.stat().st_size > MAX_BYTES:
            raise Unsupported(f"it is larger than {MAX_BYTES >> 20} MiB")
        return path.read_bytes()
    except OSError as error:
        raise Malformed(f"cannot read the file: {error.strerror}") from None


def read_log(path: Path, content: bytes) -> Log:
    """The log with these bytes. Raises Malformed, or Unsupported if it holds no proof."""
    try:
        log = json.loads(content.decode("utf-8"), object_pairs_hook=_object)
    except (ValueError, RecursionError) as error:
        raise Malformed(f"not valid UTF-8 JSON, or truncated: {error}") from None
    if _field(log, "format", int) not in FORMATS:
        raise Unsupported(f"its format is {log['format']}, and the export reads formats 1 to 3")
    if _field(log, "name", str) != path.stem:
        raise Malformed(f"it is the log of {log['name']!a}, not of its file's name")
    if _field(log, "verdict", str) != "proved":
        raise NoProof(f"its verdict is {log['verdict']!a}, so it holds no proof")
    terms = _terms(_field(log, "terms", list))
    lemmas = tuple(_proof(lemma, terms) for lemma in _field(log, "lemmas", list))
    theorem = _proof(log, terms)
    if theorem.statement.op != "implies" or theorem.statement.args[0].op != "and":
        raise Malformed("the statement is not implies(and(…), claim)")
    certificate = any("certificate" in key for key in log)
    citations = _citations(log, terms, lemmas) if log["format"] == 3 else ()
    return Log(theorem, lemmas, _legend(log.get("legend"), terms), certificate, citations)


def _citations(log: object, terms: list[Term], lemmas: Sequence[Proof]) -> tuple[Citation, ...]:
    if any(lemma.name.startswith(CITED) for lemma in lemmas):
        raise Malformed(f"the name of a lemma starts with {CITED!r}")
    found = {}
    for entry in _field(log, "citations", list):
        name, file = _field(entry, "name", str), _field(entry, "log", str)
        if not _FILE_NAME.fullmatch(name) or len(name.encode()) > 200 or name in found:
            raise Malformed(f"the citation {name!a:.80} is repeated, or is no name of a log")
        if file not in (f"{name}.json", f"../{name}.json"):
            raise Malformed(f"the 'log' of the citation {name!a} is not NAME.json or ../NAME.json")
        statement = _proposition(entry, "statement", terms)
        found[name] = Citation(name, file.startswith("../"), statement)
    return tuple(found.values())


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise Malformed("a JSON object has a duplicate key")
    return dict(pairs)


def _field(record: object, key: str, kind: type[T]) -> T:
    value = record.get(key) if isinstance(record, dict) else None
    if type(value) is not kind:
        raise Malformed(f"the key '{key}' is missing, or holds no {kind.__name__}")
    return value


def _at(items: Sequence[T], position: object) -> T:
    if type(position) is not int or not 0 <= position < len(items):
        raise Malformed(f"{position!a:.40} is not the position of an earlier term or step")
    return items[position]


def _terms(rows: list[object]) -> list[Term]:
    terms: list[Term] = []
    for row in rows:
        try:
            terms.append(_term(row, terms))
        except (TypeError, ValueError, Malformed) as error:
            raise Malformed(f"term {len(terms)}: {error!s:.200}") from None
    return terms


def _term(row: object, earlier: list[Term]) -> Term:
    data: object
    match row:
        case ["var" | "app" as op, str(name), str(sort), *rest]:
            data = Var(name, Sort(sort), op == "app")
        case ["bound" | "bound_real" | "nat" | "at_least" as op, str(n), *rest] if (
            _NATURAL.fullmatch(n)
        ):
            data = int(n)
        case ["num" as op, str(number), *rest] if _RATIONAL.fullmatch(number):
            data = Fraction(number)
        case [str(op), *rest]:
            data = None
        case _:
            raise Malformed("a row must be a list that starts with an operator")
    return Term(op, [_at(earlier, position) for position in rest], data)


def _proposition(record: object, key: str, terms: list[Term]) -> Term:
    term = _at(terms, _field(record, key, int))
    if term.sort is not PROP or term.loose:
        raise Malformed(f"a {key} is not a closed proposition")
    return term


def _proof(record: object, terms: list[Term]) -> Proof:
    steps: list[Step] = []
    for step in _field(record, "steps", list):
        pairs = _field(step, "substitution", list) if "substitution" in _keys(step) else []
        if not all(isinstance(pair, list) and len(pair) == 2 for pair in pairs):
            raise Malformed("a substitution is not a list of pairs")
        steps.append(
            Step(
                _field(step, "rule", str),
                tuple(_at(range(len(steps)), n) for n in _field(step, "premises", list)),
                _proposition(step, "conclusion", terms),
                _field(step, "name", str) if "name" in step else "",
                _at(terms, step["variable"]) if "variable" in step else None,
                tuple((_at(terms, old), _at(terms, new)) for old, new in pairs),
                _at(terms, step["value"]) if "value" in step else None,
            )
        )
    if not steps:
        raise Malformed("a proof has no steps")
    statement = _proposition(record, "statement", terms)
    return Proof(_field(record, "name", str), statement, tuple(steps))


def _keys(record: object) -> Sequence[str]:
    return list(record) if isinstance(record, dict) else ()


def _legend(entries: object, terms: list[Term]) -> dict[Term, str]:
    """A legend is only for readers, so an entry of another shape is passed over."""
    legend = {}
    for entry in entries if isinstance(entries, list) else ():
        match entry:
            case [int(position), str(meaning)] if 0 <= position < len(terms):
                legend[terms[position]] = meaning
    return legend
