"""Keep a folder's site in step with its logs. Nothing here loads the prover or the kernel."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from senproof.files import digest
from senproof.logs.folder import SUMMARY, LogFolder, is_ours
from senproof.site.checks import WITHHELD, broken_seal, current, seal, stamped
from senproof.site.entries import Check, Entry, read_entries
from senproof.site.index import index_page, key
from senproof.site.sign_off import summary_page


def page_file(entry: Entry, page: str, markdown: str) -> dict[str, str]:
    """The path in the folder and the content of a `markup.document` that the index is to list.

    `markdown` is the SHA-256 of the Markdown log, or empty if there is none.
    """
    entry = replace(entry, seals=(seal(entry, page), markdown))
    return {f"pages/{entry.name}.html": stamped(page, entry)}


def publish(entry: Entry, page: str, log: Path) -> None:
    """Write one page beside its log, whose digest goes into the entry, and then the index."""
    folder, markdown = LogFolder(log.parent), digest(log.with_suffix(".md"))
    folder.put_all(page_file(replace(entry, digest=digest(log)), page, markdown))
    write_index(folder)


def write_index(folder: LogFolder) -> None:
    """Write index.html and the summary for all pages of the folder."""
    _refresh(folder, read_entries(folder), "", {})


def record_checks(folder: LogFolder, checker: str, checks: Mapping[str, Check]) -> list[Entry]:
    """Show a checker's word on these logs, by name. A folder without a site is left as it is."""
    entries = read_entries(folder)
    return entries and _refresh(folder, entries, checker, checks)


def _refresh(
    folder: LogFolder, entries: list[Entry], checker: str, checks: Mapping[str, Check]
) -> list[Entry]:
    shown = []
    for old in entries:
        new = {checker: checks[old.name]} if old.name in checks else {}
        entry = current(old, new, digest(folder.path / f"{old.name}.json"))
        if entry.checks or old.checks or new:
            name = f"pages/{old.name}.html"
            page = (folder.path / name).read_bytes().decode(errors="replace")
            entry = _vouched(entry, broken_seal(entry, page, folder.path / f"{old.name}.md"))
            if (written := stamped(page, entry)) != page:
                folder.put(name, written)
        shown.append(entry)
    readable = {entry.name for entry in shown if (folder.path / f"{entry.name}.md").is_file()}
    free = is_ours(folder.path / SUMMARY) or not os.path.lexists(folder.path / SUMMARY)
    folder.put("index.html", index_page(shown, readable, summarised=free))
    if free:
        folder.put(SUMMARY, summary_page(shown, key(shown)))
    return shown


def _vouched(entry: Entry, fault: str) -> Entry:
    """No checker's acceptance stands on a page that may not show its log."""
    replay = entry.checks.get("replay", Check("", ""))
    if replay.verdict == WITHHELD:
        withheld = replay
    elif fault:
        withheld = Check(entry.digest, WITHHELD, f"No acceptance is shown, because {fault}.")
    else:
        return entry
    checks = {
        n: withheld if c.verdict.startswith("accepted") else c for n, c in entry.checks.items()
    }
    return replace(entry, checks=checks)
