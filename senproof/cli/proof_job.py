"""What a worker of `senproof verify` does with one statement.

A theorem cannot leave the process that made it, so the worker sends back the text of the files.
For the same reason it proves for itself each lemma that it needs, once.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from senproof.cli.statement_packs import unpack
from senproof.files import digest
from senproof.language import Statement
from senproof.site.entries import Place
from senproof.terms import deep_recursion
from senproof.terms.printing import text

if TYPE_CHECKING:
    from senproof.verdicts.lemmas import Known
    from senproof.verdicts.record import Record


@dataclass(frozen=True)
class Job:
    """`pack` holds the statement of this name. All that cite or are cited share one, in a file."""

    name: str
    pack: bytes | Path
    place: Place
    hypotheses: bool
    timeout: float


@dataclass(frozen=True)
class Report:
    """The verdict, its lines for the console and its keys for --json, and the files by path."""

    verdict: str
    lines: list[str]
    findings: dict[str, Any]
    files: dict[str, str]


@lru_cache(maxsize=1)
def _shared(pack: Path) -> tuple[dict[str, Statement], "Known"]:
    return unpack(pack.read_bytes()), {}


def prove_job(job: Job) -> Report:
    from senproof.verdicts.proving import prove

    statements, known = _shared(job.pack) if isinstance(job.pack, Path) else (unpack(job.pack), {})
    statement = statements[job.name]
    record = prove(statement, hypotheses=job.hypotheses, timeout=job.timeout, known=known)
    known[id(statement)] = record
    return _report(record, job.place)


def lost_job(statement: Statement, place: Place, reason: str) -> Report:
    """The report on a statement whose worker gave none."""
    from senproof.verdicts.proving import cut_short

    return _report(cut_short(statement, reason), place)


def _report(record: "Record", place: Place) -> Report:
    from senproof.logs.json_log import findings
    from senproof.logs.writing import log_files
    from senproof.site.page import entry_of, theorem_page
    from senproof.site.publishing import page_file

    with deep_recursion():
        files = log_files(record)
        entry = entry_of(record, files[f"{record.statement.name}.json"], place)
        files |= page_file(entry, theorem_page(record), digest(files[f"{entry.name}.md"]))
        return Report(record.verdict, list(_lines(record)), findings(record), files)


def _lines(record: "Record") -> Iterator[str]:
    from senproof.logs.derivation import derivation
    from senproof.logs.narrative import lemma_note

    assume = record.statement.assume
    if record.verdict == "proved":
        caveat = "" if record.witness else "; no model of the hypotheses was found"
        yield f"PROVED   {len(derivation(record).everything)} steps{caveat}"
        notes = {lemma.statement.name: lemma_note(record, lemma) for lemma in record.lemmas}
        yield from (f"the lemma {n} is {note}" for n, note in notes.items() if note != "proved")
    else:
        yield record.verdict.upper()
    if record.counterexample:
        yield from record.counterexample.lines()
    elif record.obligation:
        first, *tried = record.trace
        yield from (f"stopped because {first}", *tried)
    for n in record.conflict:
        yield f"H{n} is in the conflict: {text(assume[n - 1])}"
    for n, (need, rest) in enumerate(zip(record.needs, record.without or (), strict=True), 1):
        yield f"H{n} {need}: {text(assume[n - 1], record.statement.names)}"
        if rest.counterexample:
            yield f"    without it: {rest.counterexample}"
