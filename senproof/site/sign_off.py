"""summary.html: all that a reviewer signs for a whole folder, on one page that prints."""

from collections.abc import Iterator, Sequence

from senproof.site.checks import CHECKERS, label, tally
from senproof.site.entries import Entry
from senproof.site.markup import SIGNATURE, badge, document, note, plain, rows, unbroken, url

_TRUST = (
    "A theorem holds where its hypotheses do. It also rests on the axioms that are named with it, "
    "and on senproof's definitions and kernel rules, which its page lists. A checker's word is "
    "about the JSON log with the hash beside it, and was current when this summary was written."
)


def summary_page(entries: Sequence[Entry], key: str) -> str:
    """`key` is the HTML that explains the labels."""
    body = [
        '<nav><a href="index.html">← All statements</a></nav>\n<h1>Summary for signing</h1>\n',
        f"<p>{plain(tally(entries))}</p>\n",
        key + note(_TRUST),
    ]
    heading = None
    for entry in entries:
        if entry.place.heading != heading:
            body.append(f"<h2>{plain(heading := entry.place.heading)}</h2>\n")
        link = f'<a href="pages/{url(entry.name)}.html">{plain(entry.name)}</a>'
        title = f": {unbroken(entry.title)}" * bool(entry.title)
        body.append(
            f'<div class="record"><h3>{link}{title} {badge(entry.verdict)}</h3>'
            f"{rows(_facts(entry), 'prose')}</div>\n"
        )
    return document("Summary for signing", "".join(body) + SIGNATURE)


def _facts(entry: Entry) -> Iterator[tuple[str, str]]:
    for heading, lines in entry.facts.items():
        if lines:
            yield plain(heading), "".join(f"<div>{unbroken(line)}</div>" for line in lines)
    if not entry.facts:
        yield "Assumed", "Not recorded by the release that wrote this page: see the page."
    for checker, (title, _) in CHECKERS.items():
        if word := label(entry, checker):
            check = entry.checks.get(checker)
            yield title, f"{word} {unbroken(check.note) if check else ''}"
    log = f"{plain(entry.name)}.json, SHA-256 <code>{plain(entry.digest)}</code>"
    yield "Log", log if entry.digest else "None."
