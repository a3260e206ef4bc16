"""The log of a comparison (docs/spec/diff-certificate.md). This module loads no engine."""

import json
from collections.abc import Collection, Sequence
from itertools import permutations
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from senproof.files import digest
from senproof.language import Statement
from senproof.logs.folder import MAX_NAME_BYTES, tree_log_names
from senproof.logs.json_text import json_text
from senproof.terms import TRUE
from senproof.terms.table import Table
from senproof.trees.formats import format_of
from senproof.trees.formats.decoding import read_text

if TYPE_CHECKING:
    from senproof.verdicts.record import Record


class Revisions(NamedTuple):
    old: str
    new: str


def comparisons(files: Sequence[str], logs: Collection[str]) -> dict[str, Revisions]:
    """The logs that compare two of these files. Of files with one name, the first is the old."""
    if not any("-vs-" in log for log in logs):
        return {}
    names = {file: tree_log_names(file, format_of(read_text(Path(file))))[0] for file in files}
    found: dict[str, Revisions] = {}
    for old, new in permutations(files, 2):
        if (name := log_name(names[old], names[new])) in logs:
            found.setdefault(name, Revisions(old, new))
    return found


def log_name(old: str, new: str) -> str:
    """From the names of the two trees' own logs."""
    name = f"{old}-vs-{new}"
    fits = len(name.encode()) <= MAX_NAME_BYTES
    return name if fits else f"{old[:20]}-vs-{new[:20]}-{digest(name)[:12]}"


def no_theorem(name: str) -> Statement:
    """What a log without a proof states."""
    return Statement(name, [], TRUE)


def log_files(
    name: str, verdict: str, comparison: dict[str, Any], theorem: "Record | None"
) -> dict[str, str]:
    """The content of each file by its name."""
    if theorem:
        from senproof.logs.json_log import json_log
        from senproof.logs.markdown import markdown_log

        log, files = json.loads(json_log(theorem)), {f"{name}.md": markdown_log(theorem)}
    else:
        table, files = Table(), {}
        log = {"format": 2, "generator": "senproof", "name": name, "verdict": verdict}
        log["statement"] = table.add(no_theorem(name).term)
        log |= {key: [] for key in ("steps", "lemmas", "axioms", "definitions")}
        log["terms"] = table.rows
    log |= {"format": max(log["format"], 2), "comparison": comparison}
    return files | {f"{name}.json": json_text(log)}
