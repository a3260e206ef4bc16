"""`senproof replay`: check logs with the second checker, against statements from outside them."""

import argparse
import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from senproof import theorems
from senproof.cli.batch import add_batch_options
from senproof.cli.junit import Case, clear_report, write_report
from senproof.cli.replay_job import Checked, Job, expectation, new_run, replay_job
from senproof.cli.replay_output import Replayed, as_json, as_text, show_on_site
from senproof.cli.statement_files import and_their_lemmas, load_statements
from senproof.errors import InputError
from senproof.language import Statement
from senproof.logs.folder import COLLECTION, LogFolder
from senproof.replay import Outcome
from senproof.runtime.workers import Workers

_DEFAULT_SECONDS = 600
_TREES = (".dft", ".xml", ".json", ".graphml")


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
            results.append(as_json(each))
            if not args.json:
                print(as_text(each), flush=True)
    show_on_site(path if path.is_dir() else path.parent, replayed, args.against or [])
    cases = [
        Case(name, outcome.accepted, "rejected", outcome.reason or "", seconds)
        for name, (outcome, *_), _, seconds in replayed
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


def _expected(files: list[str], logs: list[Path]) -> Mapping[str, Statement | Sequence[str]]:
    """For the name of each log, its statement, the files of its tree, or a tuple of two trees."""
    if not files:
        return _own_statements(logs)
    trees = [file for file in files if _is_tree(Path(file), logs)]
    statements = load_statements([file for file in files if file not in trees])
    if not trees:
        return statements
    from senproof.trees.comparison.logs import comparisons
    from senproof.trees.evidence.statement import by_log

    names = {log.stem for log in logs}
    pairs = comparisons(trees, names)
    compared = {file for pair in pairs.values() for file in pair}
    models = by_log([file for file in trees if file not in compared], names)
    # Of two revisions with one name, the later one's log has replaced the other's.
    own = {n: each for file in trees if file in compared for n, each in by_log([file], names)}
    models += [(name, each) for name, each in own.items() if name in names]
    expected: dict[str, Statement | list[str]] = {**statements, **dict(models)}
    if len(expected) < len(statements) + len(models):
        raise InputError("--against: two of the files are about logs of one name")
    return {**expected, **pairs}


def _turned_round(files: list[str], expected: Mapping[str, object]) -> dict[str, str]:
    """Just two trees are the old one and then the new one, so a log the other way round is not
    theirs. With more files, or with logs for both ways, the order says nothing.
    """
    pairs = {name: each for name, each in expected.items() if isinstance(each, tuple)}
    if tuple(files) in pairs.values():
        return {}
    return {
        name: f"it takes {old} as the old tree and {new} as the new one; --against has the reverse"
        for name, (old, new) in pairs.items()
        if files == [new, old]
    }


def _unexpected(expected: Mapping[str, object]) -> str:
    """Why a log is rejected that none of the files is about."""
    if all(isinstance(each, Statement) for each in expected.values()):
        return "the files given to --against have no statement of this name"
    return (
        "no file given to --against has a log of this name. That of a tree is named after its "
        "file, and that of a comparison needs both: --against OLD NEW"
    )


def _own_statements(logs: list[Path]) -> dict[str, Statement]:
    """The report's names are reserved. A user may have a statement named like any other of ours."""
    found = theorems.report() | theorems.weaker()
    sources = LogFolder(logs[0].parent).sources
    claimed = {log.stem for log in logs if sources.get(log.stem, "").startswith(COLLECTION)}
    if claimed - found.keys():  # the other collections take time to load
        ours = and_their_lemmas(theorems.everything().values())
        found |= {name: each for name, each in ours.items() if name in claimed}
    return found


def _is_tree(file: Path, logs: list[Path]) -> bool:
    """Any other file is run as Python."""
    suffix, names = file.suffix.lower(), {file.stem + ending for ending in _TREES}
    parts = (part for log in logs for part in (log.stem, *log.stem.split("-vs-")))
    return suffix in _TREES or (suffix != ".py" and not names.isdisjoint(parts))


def _logs_in(folder: Path) -> list[Path]:
    files = [file for file in folder.iterdir() if not file.name.startswith(".")]
    return sorted(file for file in files if file.suffix.lower() == ".json")


def _replay(args: argparse.Namespace, logs: list[Path], workers: Workers) -> Iterator[Replayed]:
    statements = _expected(args.against or [], logs)
    reasons = _turned_round(args.against or [], statements)
    statements = {name: each for name, each in statements.items() if name not in reasons}
    order = {name: n for n, name in enumerate(statements)}
    known = sorted((log for log in logs if log.stem in order), key=lambda log: order[log.stem])
    others = [log for log in logs if log.stem not in order]
    lemmas = _lemma_logs(Path(args.path), statements) if args.against else []
    this_run = new_run()
    jobs = [
        _job(log, statements.get(log.stem), args.check_solver_proofs, this_run)
        for log in (lemmas + known if args.against else known + others)
    ]
    faults: dict[str, str] = {}  # for each log that is rejected, the first cause
    for job, call in zip(jobs, workers.map(replay_job, jobs, seconds=args.timeout), strict=True):
        checked = call.value or Checked(Outcome(f"it was not checked: {call.failure}"))
        name, outcome = job.log.stem, checked.outcome
        if not outcome.accepted:
            faults[name] = f"{name + '.json'!a}: {outcome.reason}"
        elif args.against and (lemma := next((n for n in outcome.citations if n in faults), "")):
            faults[name] = faults[lemma]  # it is a theorem, but not the lemma that the files state
            reason = f"the cited lemma {lemma!a} is rejected: {faults[lemma]}"
            checked = Checked(Outcome(reason), checked.digest)
        if not lemmas or job is jobs[-1]:
            yield Replayed(name, checked, name in order, call.seconds)
    if args.against:
        for log in others:
            reason = reasons.get(log.stem) or _unexpected(statements)
            yield Replayed(log.stem, Checked(Outcome(reason)), False)
        present = {log.stem for log in logs}
        for name in statements if Path(args.path).is_dir() else ():
            if name not in present:
                yield Replayed(name, Checked(Outcome("the folder has no log of it")), False)


def _lemma_logs(path: Path, statements: Mapping[str, Statement | Sequence[str]]) -> list[Path]:
    """Where one log is asked for, those of its lemmas beside it are compared with the files too."""
    statement = None if path.is_dir() else statements.get(path.stem)
    names = list(and_their_lemmas([statement]))[:-1] if isinstance(statement, Statement) else []
    logs = {log.stem: log for log in _logs_in(path.parent)} if names else {}
    return [logs[name] for name in names if name in logs]


def _job(
    log: Path, expected: Statement | Sequence[str] | None, check_proofs: bool, this_run: str
) -> Job:
    if isinstance(expected, Statement):
        return Job(log, expectation(expected), (), check_proofs, this_run)
    return Job(log, None, expected or (), check_proofs, this_run, isinstance(expected, tuple))
