"""Tell whether a page and a Markdown log show what their JSON log says.

Their opening, with the verdict, the statement and the figures, is drawn again from that log. The
rest must have the hashes in the page's entry, and no markup that could cover the opening.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from senproof.files import digest
from senproof.logs.markdown import proof_opening
from senproof.logs.stated import stated_in
from senproof.site.checks import broken_seal
from senproof.site.entries import SOURCE, Entry, Opening, bare, read_entry
from senproof.site.findings import facts
from senproof.site.page import opening_page
from senproof.terms import deep_recursion

_CONTENTS = re.compile(r'<nav>(<a href="#[\w-]+">[\w ,-]+</a>)*</nav>')
_VERDICT = re.compile(rb"\n\*\*(PROVED|CHECKED|COMPUTED|ASSUMED)\.")
_TAGS = (
    "a|b|code|details|div|figcaption|figure|footer|h2|h3|i|li|ol|p|pre|section|small|span|summary"
    "|table|tbody|td|th|thead|tr|ul|wbr|m(?!eta)[a-z]+|svg|circle|defs|line|path|polyline|rect"
    "|g|text|use"
)
_ATTRIBUTE = (
    r' (?!hidden|style|transform|overflow|popover|voffset)[a-z][a-zA-Z0-9-]*(?:="[^"<>]*")?'
)
_SHIFT = r'g transform="translate\(-?[0-9]+ -?[0-9]+\)">'  # it cannot leave its picture
_COVERING = re.compile(rf"<(?!/[a-z0-9]+>|{_SHIFT}|(?:{_TAGS})(?:{_ATTRIBUTE})*/?>)")


def theorem_opening(log: Any, _: str) -> Opening:
    stated = stated_in(log)
    title, markdown = stated.statement.title, [proof_opening(stated)]
    return Opening(title, stated.verdict, opening_page(stated), markdown, facts(stated))


def difference(path: Path, log: Any, draw: Callable[[Any, str], Opening]) -> str:
    """Why the files beside this accepted log cannot be vouched for. Empty if they can.

    `draw` gets the log, and the verdict that the files claim.
    """
    page, markdown = path.parent / "pages" / f"{path.stem}.html", path.with_suffix(".md")
    try:
        text = markdown.read_bytes() if markdown.is_file() else None
        if not page.is_file():
            if text is None:
                return ""
            if "title" not in log and log["verdict"] == "proved":
                return "the Markdown log is too old to be compared with the JSON log"
            entry, html = None, ""
            claimed = found[1].decode().lower() if (found := _VERDICT.search(text)) else "assumed"
        else:
            if (entry := read_entry(page)) is None:
                return "the page has no entry that could tie it to the JSON log"
            if entry.digest != digest(path):
                return "the page was made from another log"
            html, claimed = page.read_bytes().decode(errors="replace"), entry.verdict
            if reason := broken_seal(entry, html, markdown):
                return reason
        with deep_recursion():
            opening = draw(log, claimed)
    except OSError as error:
        return f"{error.filename} cannot be read"
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        return "the text for readers in the JSON log is malformed"
    source = "the JSON log says"
    if SOURCE in opening.facts:
        source += ", or what the tree's file does"
        hashes = (line.rpartition(" ")[2].encode() for line in opening.facts[SOURCE])
        if not all(each in (text or html.encode()) for each in hashes):
            return "the page and the Markdown log were made from another version of the tree's file"
    if text is not None and not _markdown_shows(text, opening.markdown):
        return f"the Markdown log does not show what {source}"
    if entry and not _page_shows(html, entry, opening):
        return f"the page does not show what {source}"
    return ""


def _markdown_shows(text: bytes, parts: Sequence[str]) -> bool:
    """Up to the last of the parts, the rest may have no markup that could hide one."""
    start, *later = (part.encode(errors="backslashreplace") for part in parts)
    position = len(start)
    for part in later:
        found = text.find(part, position)
        if found < 0 or b"<" in text[position:found]:
            return False
        position = found + len(part)
    return text.startswith(start)


def _page_shows(html: str, entry: Entry, opening: Opening) -> bool:
    html, start = (_CONTENTS.sub("", bare(each), count=1) for each in (html, opening.page))
    start = start.rpartition("</section>")[0]
    return (
        (entry.title, entry.verdict) == (opening.title, opening.verdict)
        and all(entry.facts.get(heading) == lines for heading, lines in opening.facts.items())
        and html.startswith(start)
        and all(part in html for part in opening.later)
        and not _COVERING.search(html, len(start))
    )
