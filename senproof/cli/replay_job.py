"""What a worker of `senproof replay` does with one log."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from senproof.cli.replay_lists import confirmed_lists
from senproof.errors import InputError
from senproof.files import digest
from senproof.language import Statement
from senproof.replay import CitedLogs, Outcome, Solver, check_log
from senproof.replay.checker import Expected
from senproof.replay.proofs.reading import read_json
from senproof.replay.proofs.terms import Rejected
from senproof.site.views import difference, theorem_opening
from senproof.terms.table import Table

if TYPE_CHECKING:
    from senproof.trees.model import Tree


def new_run() -> str:
    return os.urandom(8).hex()


@dataclass(frozen=True)
class Job:
    """The log must prove `expected`, or be about the fault trees in the files of `tree`."""

    log: Path
    expected: Expected | None
    tree: Sequence[str]
    check_proofs: bool
    run: str = field(default_factory=new_run)  # the jobs of one run check each cited log once
    compares: bool = False  # whether the files are an old tree and a new one


class Checked(NamedTuple):
    outcome: Outcome
    digest: str = ""  # the log's SHA-256, if the checker got to the end of it or to a fault
    subject: str = ""  # the top event and the values, if it was compared with a tree
    given: str = "assumed"  # the standing of the laws that the checker took as given
    views: str = ""  # why its page or its Markdown log cannot be vouched for
    lists: tuple[str, ...] = ()  # lines with the sequences and cut sets that were confirmed


def expectation(statement: Statement) -> Expected:
    table = Table()
    return table.rows, table.add(statement.term)


@cache
def _solver(check_proofs: bool) -> Solver:
    """One for the worker's life, since logs share most of their lemmas."""
    return Solver(check_proofs=check_proofs)


@lru_cache(maxsize=1)
def _cited(run: str) -> CitedLogs:
    return CitedLogs()


def replay_job(job: Job) -> Checked:
    before = digest(job.log)
    try:
        checked, trees = (
            _against_tree(job) if job.tree else (Checked(_check(job, job.expected)), ())
        )
        if checked.outcome.accepted:
            log = read_json(job.log)[0]
            checked = checked._replace(
                views=_views(job.log, log, trees), lists=(*confirmed_lists(log),)
            )
    except Rejected as error:
        checked = Checked(Outcome(str(error)))
    if digest(job.log) != before:  # it was read more than once
        return Checked(Outcome("the log changed while it was checked"))
    return checked._replace(digest=before)


def _check(job: Job, expected: Expected | None, whole: bool = True) -> Outcome:
    solver, cited = _solver(job.check_proofs), _cited(job.run)
    try:
        return check_log(job.log, solver, expected, any_right_side=not whole, cited=cited)
    except InputError as error:  # the checker cannot run
        raise InputError(f"{job.log}: {error}") from None


def _against_tree(job: Job) -> tuple[Checked, Sequence["Tree"]]:
    from senproof.trees.evidence.against import Differs

    if job.compares:
        from senproof.trees.comparison.against import compare
    else:
        from senproof.trees.evidence.against import compare

    try:
        statement, subject, given, whole, trees = compare(read_json(job.log)[0], job.tree)
    except Differs as error:
        which = "these trees" if job.compares else "this tree"
        return Checked(Outcome(f"it is not about {which}: {error}")), ()
    outcome = _check(job, expectation(statement), whole)
    return Checked(outcome, subject=subject, given=given), trees


def _views(path: Path, log: Any, trees: Sequence["Tree"]) -> str:
    if "comparison" not in log and "certificate" not in log:
        return difference(path, log, theorem_opening)
    from senproof.trees.output.comparison import comparison_head
    from senproof.trees.output.opening import opening, sequences_head, tree_head

    if "comparison" in log:
        return difference(path, log, partial(opening, draw=comparison_head, trees=trees))
    head = sequences_head if "sequences" in log["certificate"] else tree_head
    return difference(path, log, partial(opening, draw=head, trees=trees))
