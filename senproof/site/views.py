"""Tell whether a page and a Markdown log show what their JSON log says.

Their opening, with the verdict, the statement and the figures, is drawn again from that log. The
rest must have the hashes in the page's entry, and no markup that could cover the opening.
"""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from senproof.files import digest
from senproof.logs.stated import stated_in
from senproof.site.checks import broken_seal
from senproof.site.entries import bare, read_entry
from senproof.terms import deep_recursion

_CONTENTS = re.compile(r'<nav>(<a href="#[\w-]+">[\w ,-]+</a>)*</nav>')
_TAGS = (
    "a|b|code|details|div|figcaption|figure|footer|h2|h3|i|li|ol|p|pre|section|small|span|summary"
    "|table|tbody|td|th|thead|tr|ul|wbr|m(?!eta)[a-z]+|svg|circle|defs|line|path|polyline|rect"
    "|g|text|use"
)
_ATTRIBUTE = r' (?!style|transform|overflow|popover|voffset)[a-z][a-zA-Z0-9-]*(?:="[^"<>]*")?'
_SHIFT = r'g transform="translate\(-?[0-9]+ -?[0-9]+\)">'  # it cannot leave its picture
_COVERING = re.compile(rf"<(?!/[a-z0-9]+>|{_SHIFT}|(?:{_TAGS})(?:{_ATTRIBUTE})*/?>)")


class Opening(NamedTuple):
    """A page starts as `page` does, up to the end of its last section, and has each of `later`."""

    title: str
    verdict: str
    page: str
    later: Sequence[str] = ()


def theorem_opening(log: Any, _: str) -> Opening:
    from senproof.site.page import opening_page

    stated = stated_in(log)
    return Opening(stated.statement.title, stated.verdict, opening_page(stated))


def difference(path: Path, log: Any, draw: Callable[[Any, str], Opening]) -> str:
    """Why the files beside this accepted log cannot be vouched for. Empty if they can.

    `draw` gets the log, and the verdict that the page claims.
    """
    from senproof.logs.markdown import markdown_opening

    page, markdown = path.parent / "pages" / f"{path.stem}.html", path.with_suffix(".md")
    try:
        with deep_recursion():
            if markdown.is_file() and "title" in log:
                opening = markdown_opening(stated_in(log)) + "\n\n## Outline\n"
                if not markdown.read_bytes().startswith(opening.encode(errors="backslashreplace")):
                    return "the Markdown log does not show what the JSON log says"
            if not page.is_file():
                old = markdown.is_file() and "title" not in log
                return "the Markdown log is too old to be compared with the JSON log" * old
            if (entry := read_entry(page)) is None:
                return "the page has no entry that could tie it to the JSON log"
            if entry.digest != digest(path):
                return "the page was made from another log"
            html = page.read_bytes().decode(errors="replace")
            if reason := broken_seal(entry, html, markdown):
                return reason
            title, verdict, start, later = draw(log, entry.verdict)
    except OSError as error:
        return f"{error.filename} cannot be read"
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        return "the text for readers in the JSON log is malformed"
    html, start = (_CONTENTS.sub("", bare(each), count=1) for each in (html, start))
    start = start.rpartition("</section>")[0]
    if (
        (entry.title, entry.verdict) == (title, verdict)
        and html.startswith(start)
        and all(part in html for part in later)
        and not _COVERING.search(html, len(start))
    ):
        return ""
    return "the page does not show what the JSON log says"
