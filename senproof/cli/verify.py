"""`senproof verify`: prove statements and write their logs."""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from senproof.cli.batch import add_batch_options
from senproof.errors import InputError
from senproof.files import remove, write_atomically
from senproof.runtime.limits import DEFAULT_SECONDS
from senproof.runtime.workers import Workers

if TYPE_CHECKING:
    from senproof.cli.proof_job import Job
    from senproof.language import Statement
    from senproof.site.entries import Place

_REPORT_HEADING = "The report's theorems"

# What a worker imports before its first statement's time starts.
_MODULES = ("z3", "senproof.verdicts.proving", "senproof.logs.writing", "senproof.site.page")
# A worker keeps the limit itself, and then tells where it stopped. This much later it is killed.
_GRACE_SECONDS = 0.8


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        metavar="FILE.py",
        help="Python files, which are run; each module-level Statement is proved "
        "(default: the report's theorems)",
    )
    parser.add_argument(
        "--all", action="store_true", help="the report's theorems and every other collection"
    )
    parser.add_argument("--out", default="build/proofs", metavar="DIR", help="the folder for logs")
    parser.add_argument(
        "--only", nargs="+", action="extend", metavar="NAME", help="prove just these statements"
    )
    parser.add_argument(
        "--hypotheses", action="store_true", help="find out which hypotheses are needed"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--latex", metavar="FILE.tex", help="write the statements, with their hypotheses, in LaTeX"
    )
    add_batch_options(parser, seconds=DEFAULT_SECONDS)


def run(args: argparse.Namespace) -> int:
    with ExitStack() as scratch, Workers(args.jobs, _MODULES) as workers:
        workers.start(1 if args.files or args.only else 2)  # they load while this process does
        return _verify(args, workers, scratch)


def _verify(args: argparse.Namespace, workers: Workers, scratch: ExitStack) -> int:
    from senproof.cli.junit import Case, clear_report, write_report
    from senproof.cli.proof_job import lost_job, prove_job
    from senproof.logs.folder import LogFolder
    from senproof.site.publishing import write_index

    clear_report(args.junit)
    _clear_latex(args.latex)
    chosen = _choose(args)
    jobs = _jobs(chosen, args, scratch)
    folder = LogFolder(args.out)
    sources = {job.name: job.place.source for job in jobs}
    whole = () if args.only else set(sources.values())
    for warning in folder.begin(sources, whole=whole, site=True):
        print(f"senproof verify: warning: {warning}", file=sys.stderr)
    progress = sys.stderr if args.json else sys.stdout
    width = min(30, max(map(len, sources)))
    calls = workers.map(prove_job, jobs, seconds=args.timeout, grace=_GRACE_SECONDS)
    results, cases = [], []
    for number, ((statement, place), call) in enumerate(zip(chosen, calls, strict=True), 1):
        name, report = statement.name, call.value or lost_job(statement, place, call.failure)
        folder.put_all(report.files)
        head, *details = report.lines
        count = f"[{number:>{len(str(len(jobs)))}}/{len(jobs)}]"
        print(f"{count} {name:<{width}}  {head}", file=progress)
        print("".join(f"      {line}\n" for line in details), end="", file=progress, flush=True)
        log = str(folder.path / f"{name}.json")
        results.append({"name": name, "verdict": report.verdict, "log": log, **report.findings})
        passed = report.verdict == "proved"
        cases.append(Case(name, passed, report.verdict, "\n".join(details), call.seconds))
    write_index(folder)
    write_report(args.junit, "senproof.verify", cases)
    if args.latex is not None:
        _write_latex(args.latex, [s for s, _ in chosen], [case.verdict for case in cases])
    tally = Counter(case.verdict for case in cases)
    others = "".join(f", {n} {verdict}" for verdict, n in tally.items() if verdict != "proved")
    print(f"{tally['proved']} of {len(cases)} proved{others}. Logs: {folder.path}", file=progress)
    if args.json:
        print(json.dumps({"results": results}))
    return 0 if tally["proved"] == len(cases) else 1


def _clear_latex(file: str | None) -> None:
    """An earlier file would go on calling a statement a theorem."""
    if file is None:
        return
    from senproof.logs.latex import MARK

    path = Path(file)
    if not file or path.is_dir():
        raise InputError(f"--latex: {file!r} is no name for a file")
    if path.exists() and not (path.is_file() and path.read_bytes().startswith(MARK.encode())):
        raise InputError(f"--latex: {file} is in the way, and senproof did not write it")
    remove(path)


def _write_latex(file: str, statements: list["Statement"], verdicts: list[str]) -> None:
    from senproof.logs.latex import latex_document
    from senproof.logs.stated import Stated

    stated = (Stated(*each, (), ()) for each in zip(statements, verdicts, strict=True))
    write_atomically(Path(file), latex_document(stated))


def _jobs(
    chosen: list[tuple["Statement", "Place"]], args: argparse.Namespace, scratch: ExitStack
) -> list["Job"]:
    from senproof.cli.proof_job import Job
    from senproof.cli.statement_packs import pack

    cited = {hint.lemma.name for statement, _ in chosen for hint in statement.using}
    linked = {s.name: s for s, _ in chosen if s.using or s.name in cited}
    shared = Path()
    if linked:  # sent with each job, a chain of lemmas would take time as its length squared
        from tempfile import TemporaryDirectory

        shared = Path(scratch.enter_context(TemporaryDirectory(prefix="senproof-"))) / "statements"
        shared.write_bytes(pack(list(linked.values())))
    return [
        Job(s.name, shared if s.name in linked else pack([s]), place, args.hypotheses, args.timeout)
        for s, place in chosen
    ]


def _choose(args: argparse.Namespace) -> list[tuple["Statement", "Place"]]:
    """The statements to prove, each after its lemmas, and with its place on the site."""
    from senproof.cli.statement_files import and_their_lemmas
    from senproof.theorems import report

    found: list[tuple[Statement, Place]] = []
    if args.all or not args.files:
        beyond = args.all or (args.only and not report().keys() >= set(args.only))
        found += _collected(everything=bool(beyond))
    found += _from_files(args.files, args.out)
    listed: dict[str, Statement] = {}
    for statement, _ in found:
        if listed.setdefault(statement.name, statement) is not statement:
            raise InputError(
                f"--all: a collection already has a statement named {statement.name!r}"
            )
    statements = and_their_lemmas(listed.values())
    for name in args.only or ():
        if name not in statements:
            raise InputError(
                f"--only: no statement is named {name!r}; there are {', '.join(statements)}"
            )
    places = _of_the_library(statements.keys() - listed.keys(), statements, args.out)
    places |= {statement.name: place for statement, place in reversed(found)}
    for statement in reversed(statements.values()):  # any other lemma stands by one that uses it
        for hint in statement.using:
            places.setdefault(hint.lemma.name, places[statement.name])
    if args.only:
        statements = and_their_lemmas(s for name, s in statements.items() if name in args.only)
    return [(statement, places[name]) for name, statement in statements.items()]


def _of_the_library(
    lemmas: set[str], statements: dict[str, "Statement"], out: str
) -> dict[str, "Place"]:
    """Lemmas of the library keep their places, if the folder has them from its collections."""
    from senproof.logs.folder import COLLECTION, REPORT, LogFolder

    sources = LogFolder(out).sources if lemmas else {}
    kept = {name for name in lemmas if sources.get(name, "").startswith((REPORT, COLLECTION))}
    collected = _collected(everything=True) if kept else ()
    return {s.name: place for s, place in collected if s.name in kept and s == statements[s.name]}


def _collected(*, everything: bool) -> Iterator[tuple["Statement", "Place"]]:
    from senproof import theorems
    from senproof.logs.folder import COLLECTION, REPORT
    from senproof.site.entries import Place

    if not everything:  # the other collections take time to load
        for position, statement in enumerate(theorems.report().values()):
            yield statement, Place(0, _REPORT_HEADING, REPORT, position)
        return
    yield from _collected(everything=False)
    for rank, collection in enumerate(theorems.collections()[1:], 1):
        source, position = COLLECTION + collection.name, 0
        for topic in collection.topics:
            title = topic.title if collection.topics[1:] else ""
            for statement in topic.statements.values():
                yield statement, Place(rank, collection.heading, source, position, title)
                position += 1


def _from_files(files: list[str], out: str) -> Iterator[tuple["Statement", "Place"]]:
    from senproof.cli.statement_files import statements_with_files
    from senproof.logs.folder import check_names, source_of
    from senproof.site.entries import Place

    for position, (statement, file) in enumerate(statements_with_files(files)):
        try:
            check_names([statement.name])
        except InputError as error:
            raise InputError(f"{file}: {error}") from None
        yield statement, Place(source=source_of(file, out), position=position)
