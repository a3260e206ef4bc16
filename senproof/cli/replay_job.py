"""What a worker of `senproof replay` does with one log."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from senproof.files import digest
from senproof.language import Statement
from senproof.replay import Outcome, Solver, check_log
from senproof.replay.checker import Expected
from senproof.replay.proofs.reading import read_json
from senproof.replay.proofs.terms import Rejected
from senproof.terms.table import Table


@dataclass(frozen=True)
class Job:
    """The log must prove `expected`, or be about the fault tree in the files of `tree`."""

    log: Path
    expected: Expected | None
    tree: Sequence[str]
    check_proofs: bool


def expectation(statement: Statement) -> Expected:
    table = Table()
    return table.rows, table.add(statement.term)


@cache
def _solver(check_proofs: bool) -> Solver:
    """One for the worker's life, since logs share most of their lemmas."""
    return Solver(check_proofs=check_proofs)


def replay_job(job: Job) -> tuple[Outcome, str, str]:
    """The outcome; the log's SHA-256, empty if it changed meanwhile; and what tree it is about."""
    before, solver = digest(job.log), _solver(job.check_proofs)
    if not job.tree:
        outcome = check_log(job.log, solver, job.expected)
        return outcome, before if digest(job.log) == before else "", ""
    outcome, subject = _against_tree(job, solver)
    if digest(job.log) != before:  # it was read twice
        return Outcome("the log changed while it was checked"), "", ""
    return outcome, before, subject


def _against_tree(job: Job, solver: Solver) -> tuple[Outcome, str]:
    from senproof.trees.evidence.against import Differs, compare

    try:
        statement, subject = compare(read_json(job.log)[0], job.tree)
    except Rejected as error:
        return Outcome(str(error)), ""
    except Differs as error:
        return Outcome(f"it is not about this tree: {error}"), ""
    return check_log(job.log, solver, expectation(statement), any_right_side=True), subject
