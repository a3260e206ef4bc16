"""The page of a comparison on the audit site."""

import json
from collections.abc import Iterator
from pathlib import Path

from senproof.site.entries import Place
from senproof.site.markup import note, plain, unbroken
from senproof.trees.comparison.result import Comparison, Figures
from senproof.trees.output.changes import account_of
from senproof.trees.output.comparison import comparison_head
from senproof.trees.output.opening import Section, file_sections, folded
from senproof.trees.output.page import first_sections, outline, prose, put_page


def write_page(found: Comparison, figures: Figures | None, log: Path) -> None:
    """Write the page beside the log, and list it in the folder's index."""
    account, content = account_of(found, figures), json.loads(log.read_text(encoding="utf-8"))
    html = "".join(f"<p>{prose(line, found.trees[1])}</p>" for line in account.remarks)
    if account.others:
        heading, *body = account.others
        html += folded(heading, [list(map(unbroken, row)) for row in body], 6)
    sections = [
        ("relation", "Relation", html),
        *first_sections((), account.basis, account.warnings, found.trees[1]),
        *_drawings(found),
        *file_sections(found.trees),
    ]
    links = (("relation", found.relation), ("new", "changes"))
    head, place = comparison_head(content), Place(210, "Comparisons")
    put_page(log, content, head, sections, found.trees, account.basis, place, links)


def _drawings(found: Comparison) -> Iterator[Section]:
    for n, which, alone, witness in (
        (1, "new", found.added, found.only_new_fails),
        (0, "old", found.removed, found.only_old_fails),
    ):
        marks = dict.fromkeys(found.marked[n], "differs") | dict.fromkeys(
            found.changed, "other law"
        )
        marks |= dict.fromkeys(alone, "only here")
        turns = {name: f"failure {k} of the sequence" for k, name in enumerate(witness or (), 1)}
        words = f"{plain(Path(found.trees[n].source).name)}, unfolded down to what differs."
        drawing = outline.outline(found.trees[n], turns, marks, f"{which}-")
        yield which, f"The {which} tree", note(words) + drawing
