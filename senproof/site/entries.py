"""What the index says of a page. Each page carries its own entry, in a comment below its mark.

So the index can be written again from the pages alone, and whatever replaces or removes a page
also does away with what the checkers said of its log.
"""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from senproof.logs.folder import LogFolder, is_ours

# A page has this below its verdict, for the checkers' words.
SLOT = "<!-- checks --><!-- end of checks -->"
FILLED_SLOT = re.compile("<!-- checks -->.*?<!-- end of checks -->", re.DOTALL)

SOURCE = "Source"  # the heading of the facts that name a file, and end with its SHA-256
MAX_LINES, MAX_LENGTH = 40, 3000  # of one heading in the summary, and of one of its lines

_COMMENT = re.compile(r"<!-- entry (.*) -->\n")


class Place(NamedTuple):
    """Where the index lists a page. Entries are sorted by it."""

    rank: int = 100
    heading: str = "Statements"
    source: str = ""
    position: int = 0
    topic: str = ""


class Check(NamedTuple):
    """A checker's word on the log with this SHA-256: "accepted", "rejected" or one of its own.

    The page shows `note` beside it, and `listing` as code below it. `against` names the files that
    the user had it compared with.
    """

    digest: str
    verdict: str
    note: str = ""
    listing: str = ""
    against: str = ""


class Citation(NamedTuple):
    """A proof cites a lemma or an axiom. `source` is a lemma, or empty for the page's own proof."""

    source: str
    kind: str
    name: str


@dataclass(frozen=True)
class Entry:
    """All of it is plain text. `digest` is the SHA-256 of the JSON log that the page shows."""

    name: str
    title: str
    verdict: str
    digest: str
    place: Place = Place()  # noqa: RUF009
    evidence: tuple[tuple[str, str], ...] = ()  # an anchor on the page, and the words of its link
    repairs: int = 0
    citations: tuple[Citation, ...] = ()
    checks: dict[str, Check] = field(default_factory=dict)
    seals: tuple[str, ...] = ()  # the SHA-256 of the page as written, and of the Markdown log
    facts: dict[str, list[str]] = field(default_factory=dict)  # the summary's lines, by heading


class Opening(NamedTuple):
    """What the views of a log must show.

    A page starts as `page` does, up to the end of its last section, and has each of `later`. Its
    entry has `facts`. The Markdown log starts with the first of `markdown`, and has the others.
    """

    title: str
    verdict: str
    page: str
    markdown: Sequence[str]
    facts: Mapping[str, list[str]]
    later: Sequence[str] = ()


def shortened(lines: Sequence[str]) -> list[str]:
    """For the summary of a folder."""
    rest = "… (the page has the rest)"
    kept = [line[:MAX_LENGTH] + rest * (len(line) > MAX_LENGTH) for line in lines[:MAX_LINES]]
    return kept + [rest] * (len(lines) > MAX_LINES)


def bare(page: str) -> str:
    """The page without its entry and the checkers' words."""
    doctype, mark, rest = page.split("\n", 2)
    entry = _COMMENT.match(rest)
    return FILLED_SLOT.sub(SLOT, f"{doctype}\n{mark}\n{rest[entry.end() if entry else 0 :]}", 1)


def with_entry(page: str, entry: Entry) -> str:
    """The page with this entry as its third line, in place of any other."""
    written = json.dumps(vars(entry), separators=(",", ":"))
    # Apart from minus signs, which no entry has, these occur only inside JSON's strings.
    inert = re.sub("[-<>&]", lambda sign: f"\\u{ord(sign[0]):04x}", written)
    doctype, mark, rest = page.split("\n", 2)
    old = _COMMENT.match(rest)
    return f"{doctype}\n{mark}\n<!-- entry {inert} -->\n{rest[old.end() if old else 0 :]}"


def read_entry(page: Path) -> Entry | None:
    """None unless it is senproof's page, with an entry of the right shape and name."""
    try:
        if not is_ours(page):
            return None
        with page.open(encoding="utf-8") as file:
            found = _COMMENT.match([file.readline() for _ in range(3)][2])
        entry = _entry(**json.loads(found[1])) if found else None
    except (OSError, ValueError, TypeError, AttributeError, RecursionError):
        return None
    return entry if entry and entry.name == page.stem else None


def read_entries(folder: LogFolder) -> list[Entry]:
    entries = filter(None, map(read_entry, (folder.path / "pages").glob("*.html")))
    return sorted(entries, key=lambda entry: (entry.place, entry.name))


def _entry(place: Any, evidence: Any, citations: Any, checks: Any, **plain: Any) -> Entry:
    entry = Entry(
        seals=tuple(plain.pop("seals", ())),
        place=Place(*place),
        evidence=tuple((anchor, words) for anchor, words in evidence),
        citations=tuple(Citation(*citation) for citation in citations),
        checks={checker: Check(*check) for checker, check in checks.items()},
        **plain,
    )
    rank, heading, source, position, topic = entry.place
    rows = [*entry.evidence, *entry.citations, *entry.checks.values(), entry.seals]
    rows += map(tuple, entry.facts.values())
    if any(type(lines) is not list for lines in entry.facts.values()):
        raise TypeError
    texts = [entry.name, entry.title, entry.verdict, entry.digest, heading, source, topic]
    texts += [text for row in rows for text in row]
    if any(citation.kind not in ("lemma", "axiom") for citation in entry.citations):
        raise ValueError
    numbers = [rank, position, entry.repairs]
    if {*map(type, texts)} != {str} or {*map(type, numbers)} != {int}:
        raise TypeError
    return entry
