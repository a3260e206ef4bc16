"""`senproof replay`: check logs with the second checker, against statements from outside them."""

import argparse
import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from senproof import theorems
from senproof.cli.batch import add_batch_options
from senproof.cli.junit import Case, clear_report, write_report
from senproof.cli.replay_job import Job, expectation, replay_job
from senproof.cli.statement_files import load_statements
from senproof.errors import InputError
from senproof.language import Statement
from senproof.logs.folder import COLLECTION, LogFolder
from senproof.replay import Outcome
from senproof.runtime.workers import Workers
from senproof.site.entries import Check
from senproof.site.markup import counted
from senproof.site.publishing import record_checks

_DEFAULT_SECONDS = 600
_TREES = (".dft", ".xml", ".json")


class _Replayed(NamedTuple):
    """`digest` is the SHA-256 of the log, if the checker got to the end of it or to a fault."""

    name: str
    outcome: Outcome
    compared: bool
    digest: str = ""
    seconds: float = 0.0
    subject: str = ""  # of a log that was compared with a tree


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="DIR_OR_LOG", help="a folder of logs, or one NAME.json")
    parser.add_argument(
        "--against",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="the files that state what the logs must prove, or the fault trees that they solve "
        "(default: senproof's own collections)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--check-solver-proofs",
        action="store_true",
        help="have cvc5 build and check a proof of each of its answers (slower)",
    )
    add_batch_options(parser, seconds=_DEFAULT_SECONDS)


def run(args: argparse.Namespace) -> int:
    clear_report(args.junit)
    path = Path(args.path)
    if not args.path or not path.exists():
        raise InputError(f"{args.path}: no such file or folder")
    logs = _logs_in(path) if path.is_dir() else [path]
    if not logs and not args.against:
        raise InputError(f"{path}: the folder holds no logs (NAME.json)")
    replayed, results = [], []
    with Workers(args.jobs, [replay_job.__module__]) as workers:
        workers.start(len(logs))
        for each in _replay(args, logs, workers):
            replayed.append(each)
            results.append(_result(each))
            if not args.json:
                print(_text(each), flush=True)
    _show_on_site(path if path.is_dir() else path.parent, replayed)
    cases = [
        Case(name, outcome.accepted, "rejected", outcome.reason or "", seconds)
        for name, outcome, _, _, seconds, _ in replayed
    ]
    write_report(args.junit, "senproof.replay", cases)
    accepted = [result for result in results if result["verdict"] == "accepted"]
    if args.json:
        print(json.dumps({"results": results}, indent=2))
    else:
        alone = sum(not result["compared"] for result in accepted)
        note = f" ({alone} not compared)" if alone else ""
        print(f"{len(accepted)} accepted{note}, {len(results) - len(accepted)} rejected")
    return 0 if len(accepted) == len(results) else 1


def _expected(files: list[str], logs: list[Path]) -> Mapping[str, Statement | list[str]]:
    """For the name of each log, its statement or the files of its tree."""
    if not files:
        return _own_statements(logs)
    trees = [file for file in files if _is_tree(Path(file), logs)]
    statements = load_statements([file for file in files if file not in trees])
    if not trees:
        return statements
    from senproof.trees.evidence.statement import by_log

    models = by_log(trees, {log.stem for log in logs})
    expected: dict[str, Statement | list[str]] = {**statements, **dict(models)}
    if len(expected) < len(statements) + len(models):
        raise InputError("--against: two of the files are about logs of one name")
    return expected


def _own_statements(logs: list[Path]) -> dict[str, Statement]:
    """The report's names are reserved. A user may have a statement named like any other of ours."""
    found = theorems.report() | theorems.weaker()
    sources = LogFolder(logs[0].parent).sources
    claimed = {log.stem for log in logs if sources.get(log.stem, "").startswith(COLLECTION)}
    if claimed - found.keys():  # the other collections take time to load
        found |= {name: each for name, each in theorems.everything().items() if name in claimed}
    return found


def _is_tree(file: Path, logs: list[Path]) -> bool:
    """Any other file is run as Python."""
    suffix, names = file.suffix.lower(), {file.stem + ending for ending in _TREES}
    return suffix in _TREES or (suffix != ".py" and any(log.stem in names for log in logs))


def _logs_in(folder: Path) -> list[Path]:
    files = [file for file in folder.iterdir() if not file.name.startswith(".")]
    return sorted(file for file in files if file.suffix.lower() == ".json")


def _replay(args: argparse.Namespace, logs: list[Path], workers: Workers) -> Iterator[_Replayed]:
    statements = _expected(args.against or [], logs)
    order = {name: n for n, name in enumerate(statements)}
    known = sorted((log for log in logs if log.stem in order), key=lambda log: order[log.stem])
    others = [log for log in logs if log.stem not in order]
    jobs = [
        _job(log, statements.get(log.stem), args.check_solver_proofs)
        for log in (known if args.against else known + others)
    ]
    for job, call in zip(jobs, workers.map(replay_job, jobs, seconds=args.timeout), strict=True):
        unchecked = Outcome(f"it was not checked: {call.failure}"), "", ""
        outcome, digest, subject = call.value or unchecked
        yield _Replayed(job.log.stem, outcome, job.log.stem in order, digest, call.seconds, subject)
    if args.against:
        for log in others:
            reason = "the files given to --against have no statement of this name"
            yield _Replayed(log.stem, Outcome(reason), False)
        present = {log.stem for log in logs}
        for name in statements if Path(args.path).is_dir() else ():
            if name not in present:
                yield _Replayed(name, Outcome("the folder has no log of it"), False)


def _job(log: Path, expected: Statement | list[str] | None, check_proofs: bool) -> Job:
    if isinstance(expected, Statement):
        return Job(log, expectation(expected), (), check_proofs)
    return Job(log, None, expected or (), check_proofs)


def _show_on_site(folder: Path, replayed: list[_Replayed]) -> None:
    """A log that was not checked has no digest, which takes any earlier word on it off the site."""
    checks = {}
    for name, outcome, compared, digest, *_ in replayed:
        if outcome.accepted:
            note = f"It checked {_extent(outcome)}"
            note += ", and compared the log with its source." if compared else "."
            checks[name] = Check(digest, "accepted", note)
        else:
            checks[name] = Check(digest, "rejected", outcome.reason or "")
    try:
        record_checks(LogFolder(folder), "replay", checks)
    except (InputError, OSError) as error:
        print(f"senproof replay: warning: the site is not up to date: {error}", file=sys.stderr)


def _extent(outcome: Outcome) -> str:
    """What was checked."""
    parts = [f"{outcome.steps} steps" if outcome.standing == "proved" else "no proof"]
    if outcome.instants is not None:
        parts.append(f"a certificate for {counted(outcome.instants, 'instant')}")
        parts += [counted(outcome.chains, "Markov chain")] * bool(outcome.chains)
        trusted = outcome.trusted if outcome.instants else 0
        parts += [f"with {counted(trusted, 'law')} taken as given"] * bool(trusted)
    return ", ".join(parts)


def _result(replayed: _Replayed) -> dict[str, Any]:
    name, outcome, compared = replayed[:3]
    if not outcome.accepted:
        return {"name": name, "verdict": "rejected", "compared": compared, "reason": outcome.reason}
    result = {"name": name, "verdict": "accepted", "compared": compared}
    result |= {"steps": outcome.steps, "axioms": outcome.axioms}
    if outcome.instants is not None:
        counts = {"instants": outcome.instants, "chains": outcome.chains, "given": outcome.trusted}
        result |= {"standing": outcome.standing, "certificate": counts}
    if replayed.subject:
        result["subject"] = replayed.subject
    return result if compared else result | {"statement": outcome.statement}


def _text(replayed: _Replayed) -> str:
    name, outcome = replayed.name, replayed.outcome
    name = name if name.isprintable() else ascii(name)
    if not outcome.accepted:
        return f"rejected  {name}: {outcome.reason}"
    head = f"accepted  {name} ({_extent(outcome)})"
    if replayed.compared:
        return f"{head}: {replayed.subject}" if replayed.subject else head
    if outcome.standing != "proved":
        return f"{head}, not compared with any tree"
    note = f"{head}, not compared with any statement. The log proves:"
    return "\n    ".join([note, *outcome.statement.split("\n")])
