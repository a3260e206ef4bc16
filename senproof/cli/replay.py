"""`senproof replay`: check logs with the second checker, against statements from outside them."""

import argparse
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from senproof.cli.statement_files import load_statements
from senproof.errors import InputError
from senproof.language import Statement, eq, prob
from senproof.replay import Outcome, Solver, check_log
from senproof.terms.table import Table
from senproof.theorems import report, weaker


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="DIR_OR_LOG", help="a folder of logs, or one NAME.json")
    parser.add_argument(
        "--against",
        nargs="+",
        action="extend",
        metavar="FILE.py",
        help="the files that state what the logs must prove, or Galileo trees named *.dft "
        "(default: the report's theorems)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--check-solver-proofs",
        action="store_true",
        help="have cvc5 build and check a proof of each of its answers (slower)",
    )


def run(args: argparse.Namespace) -> int:
    path = Path(args.path)
    if not args.path or not path.exists():
        raise InputError(f"{args.path}: no such file or folder")
    logs = _logs_in(path) if path.is_dir() else [path]
    if not logs and not args.against:
        raise InputError(f"{path}: the folder holds no logs (NAME.json)")
    files = args.against or []
    trees = [file for file in files if file.lower().endswith(".dft")]
    questions = {question.name: question for question in map(_question, trees)}
    statements = (
        load_statements([f for f in files if f not in trees]) if files else report() | weaker()
    )
    if len(statements | questions) < len(statements) + len(set(trees)):
        raise InputError("--against: two of the files are about logs of one name")
    results = []
    for result in _results(args, logs, statements | questions, set(questions)):
        results.append(result)
        if not args.json:
            print(_text(result), flush=True)
    accepted = [result for result in results if result["verdict"] == "accepted"]
    if args.json:
        print(json.dumps({"results": results}, indent=2))
    else:
        alone = sum(not result["compared"] for result in accepted)
        note = f" ({alone} not compared)" if alone else ""
        print(f"{len(accepted)} accepted{note}, {len(results) - len(accepted)} rejected")
    return 0 if len(accepted) == len(results) else 1


def _question(tree: str) -> Statement:
    """What the log of a fault tree proves, but for the closed form."""
    from senproof.galileo import statement_of

    question = statement_of(tree)
    return Statement(question.name, question.assume, eq(prob(question.event), 0))


def _logs_in(folder: Path) -> list[Path]:
    files = [file for file in folder.iterdir() if not file.name.startswith(".")]
    return sorted(file for file in files if file.suffix.lower() == ".json")


def _results(
    args: argparse.Namespace, logs: list[Path], statements: Mapping[str, Statement], trees: set[str]
) -> Iterator[dict[str, Any]]:
    order = {name: n for n, name in enumerate(statements)}
    with Solver(check_proofs=args.check_solver_proofs) as solver:
        for log in sorted(logs, key=lambda log: order.get(log.stem, len(order))):
            if log.stem in statements:
                table = Table()
                position = table.add(statements[log.stem].term)
                outcome = check_log(
                    log, solver, (table.rows, position), any_right_side=log.stem in trees
                )
            elif args.against:
                outcome = Outcome("the files given to --against have no statement of this name")
            else:
                outcome = check_log(log, solver)
            yield _result(log.stem, outcome, compared=log.stem in statements)
    if args.against and Path(args.path).is_dir():
        present = {log.stem for log in logs}
        for name in statements:
            if name not in present:
                yield _result(name, Outcome("the folder has no log of it"), compared=False)


def _result(name: str, outcome: Outcome, compared: bool) -> dict[str, Any]:
    if not outcome.accepted:
        return {"name": name, "verdict": "rejected", "compared": compared, "reason": outcome.reason}
    result = {"name": name, "verdict": "accepted", "compared": compared}
    result |= {"steps": outcome.steps, "axioms": outcome.axioms}
    return result if compared else result | {"statement": outcome.statement}


def _text(result: Mapping[str, Any]) -> str:
    name = result["name"]
    head = f"{result['verdict']}  {name if name.isprintable() else ascii(name)}"
    if result["verdict"] == "rejected":
        return f"{head}: {result['reason']}"
    if result["compared"]:
        return f"{head} ({result['steps']} steps)"
    note = f"{head} ({result['steps']} steps), not compared with any statement. The log proves:"
    return "\n    ".join([note, *result["statement"].split("\n")])
