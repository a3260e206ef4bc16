"""What a worker of `senproof verify` does with one statement.

A theorem cannot leave the process that made it, so the worker sends back the text of the files.
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from senproof.files import digest
from senproof.language import Statement
from senproof.site.entries import Place
from senproof.terms import Term, deep_recursion, subterms
from senproof.terms.printing import text

if TYPE_CHECKING:
    from senproof.verdicts.record import Record


@dataclass(frozen=True)
class Job:
    statement: Statement
    place: Place
    hypotheses: bool
    timeout: float

    def __reduce__(self) -> tuple[Any, ...]:
        """Parts go first, so that pickle does not recurse, and no class of a user's file goes."""
        statement = self.statement
        parts = list(subterms(statement.term, *statement.abbreviations.values()))
        given = {field.name: getattr(statement, field.name) for field in fields(Statement)}
        return _unpickled, (parts, given, self.place, self.hypotheses, self.timeout)


def _unpickled(_: list[Term], statement: dict[str, Any], *rest: Any) -> Job:
    return Job(Statement(**statement), *rest)


@dataclass(frozen=True)
class Report:
    """The verdict, its lines for the console and its keys for --json, and the files by path."""

    verdict: str
    lines: list[str]
    findings: dict[str, Any]
    files: dict[str, str]


def prove_job(job: Job) -> Report:
    from senproof.verdicts.proving import prove

    return _report(prove(job.statement, hypotheses=job.hypotheses, timeout=job.timeout), job.place)


def lost_job(job: Job, reason: str) -> Report:
    """The report on a statement whose worker gave none."""
    from senproof.verdicts.proving import cut_short

    return _report(cut_short(job.statement, reason), job.place)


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

    assume = record.statement.assume
    if record.verdict == "proved":
        caveat = "" if record.witness else "; no model of the hypotheses was found"
        yield f"PROVED   {len(derivation(record).steps)} steps{caveat}"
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
