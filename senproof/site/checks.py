"""What other checkers said of a log, as its page and the index show it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from senproof.display import STANDINGS
from senproof.files import digest
from senproof.site.entries import FILLED_SLOT, Check, Entry, bare, with_entry
from senproof.site.markup import badge, counted, plain, unbroken

# Each checker's name for readers, and what is shown until it has run, if anything.
CHECKERS = {"replay": ("Second checker", "not replayed"), "coq": ("Coq", "")}
WITHHELD = "page not confirmed"

_STYLES = {"accepted": "passed", "rejected": "failed", WITHHELD: "failed"}


def current(entry: Entry, new: Mapping[str, Check], log: str) -> Entry:
    """The entry with new checks, given its log's digest now. A check of other bytes is dropped.

    Only another comparison of the same bytes with the user's files lifts a rejection by one.
    """
    checks = {name: c for name, c in {**entry.checks, **new}.items() if c.digest == entry.digest}
    compared = "replay" in checks and checks["replay"].against
    if log != entry.digest:
        note = "This page was not made from the log that is there now. Write both again."
        checks, compared = {"replay": Check(log, "log changed" if log else "log missing", note)}, ""
    if (old := entry.checks.get("replay")) and old.verdict == "rejected" and old.against:
        checks |= {} if compared else {"replay": old}
    return replace(entry, checks=checks)


def seal(entry: Entry, page: str) -> str:
    """The SHA-256 of all that the page and its row of the index show, but for the checks."""
    row = [entry.name, entry.title, entry.verdict, entry.digest, entry.repairs, *entry.place]
    row += [text for part in (*entry.evidence, *entry.citations) for text in part]
    return digest(ascii(row) + ascii(entry.facts) + bare(page))


def broken_seal(entry: Entry, page: str, markdown: Path) -> str:
    """What is no longer as it was written, if anything."""
    if len(entry.seals) != 2:
        return "the page is too old to be compared with the JSON log"
    if entry.seals[0] != seal(entry, page):
        return "the page has been changed since it was written"
    changed = digest(markdown) not in ("", entry.seals[1])
    return "the Markdown log has been changed since it was written" * changed


def label(entry: Entry, checker: str) -> str:
    """The HTML of one checker's word. Empty where there is nothing for it to check."""
    check = entry.checks.get(checker)
    if entry.verdict not in STANDINGS:
        return ""
    if check is None:
        waiting = CHECKERS[checker][1]
        return f'<span class="note">{waiting}</span>' if waiting else ""
    return badge(check.verdict, _STYLES.get(check.verdict, "open"))


def tally(entries: Sequence[Entry]) -> str:
    """How many have each verdict, and each word of a checker."""
    verdicts = Counter(entry.verdict for entry in entries)
    others = "".join(f", {n} {verdict}" for verdict, n in verdicts.items() if verdict != "proved")
    words = f"{verdicts['proved']} of {counted(len(entries), 'statement')} proved{others}."
    for name, (title, _) in CHECKERS.items():
        said = Counter(
            e.checks[name].verdict for e in entries if name in e.checks and label(e, name)
        )
        words += f" {title}: {'; '.join(f'{n} {word}' for word, n in said.items())}." * bool(said)
    return words


def stamped(page: str, entry: Entry) -> str:
    """The page with this entry, and with its checks in the slot."""
    html = f"<!-- checks -->{''.join(_paragraphs(entry))}<!-- end of checks -->"
    filled, found = FILLED_SLOT.subn(lambda _: html, page, count=1)
    return with_entry(filled if found else page.replace("<main", f"{html}<main", 1), entry)


def _paragraphs(entry: Entry) -> Iterator[str]:
    for checker, (title, _) in CHECKERS.items():
        if word := label(entry, checker):
            check = entry.checks.get(checker, Check("", ""))
            yield f'<p id="{checker}">{title}: {word} {unbroken(check.note)}</p>'
            if check.listing:
                yield "<pre>" + "\n".join(map(unbroken, check.listing.splitlines())) + "</pre>"
    if entry.digest:
        yield f'<p class="note">SHA-256 of this page\'s log: <code>{plain(entry.digest)}</code></p>'
