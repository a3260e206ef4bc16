"""`senproof search`: find statements of the library, to cite as lemmas."""

import argparse
import json

from senproof import library
from senproof.language import Statement
from senproof.terms.printing import text


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("words", nargs="*", metavar="WORD", help="of a name, title or topic; or an operator's name")
    add(
        "--operators",
        nargs="+",
        action="extend",
        default=[],
        metavar="NAME",
        help="constructors of the language that the statement must have, such as wsp or total",
    )
    add("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    found = library.search(*args.words, operators=args.operators)
    if args.json:
        print(json.dumps({"results": list(map(_json, found))}, indent=2))
    else:
        print(*map(_text, found), f"{len(found)} of {len(library.statements())} found", sep="\n\n")
    return 0 if found else 1


def _import(statement: Statement) -> str:
    return f"from senproof.library import {library.python_name(statement)}"


def _json(statement: Statement) -> dict[str, object]:
    return {
        "name": statement.name,
        "import": _import(statement),
        "title": statement.title,
        "assume": list(map(text, statement.assume)),
        "claim": text(statement.claim),
    }


def _text(statement: Statement) -> str:
    lines = [statement.title] * bool(statement.title)
    lines += [f"H{n}. {text(fact)}" for n, fact in enumerate(statement.assume, 1)]
    return "\n    ".join([_import(statement), *lines, f"⊢ {text(statement.claim)}"])
