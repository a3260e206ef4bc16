"""The page of a comparison on the audit site, and the sentences that the terminal shares."""

import json
from collections.abc import Iterator
from pathlib import Path

from senproof.display import probability
from senproof.site.entries import Entry, Place
from senproof.site.markup import badge, note, plain, rows
from senproof.site.publishing import publish
from senproof.trees.comparison.changes import law_change, links_only_in
from senproof.trees.comparison.result import Comparison, Figures
from senproof.trees.evidence.standing import Part
from senproof.trees.formats.assembly import listed
from senproof.trees.model import quoted
from senproof.trees.output.comparison import comparison_page, title
from senproof.trees.output.opening import Section, folded
from senproof.trees.output.page import outline


def change_lines(found: Comparison) -> Iterator[str]:
    (old, new), both = found.gates, set(found.gates[0]) & set(found.gates[1])
    first, second = (tree.network for tree in found.trees)
    for words, names in (
        ("Changed gates", [name for name in new if name in both]),
        ("Gates of the old tree that the new one lacks", [n for n in old if n not in both]),
        ("Gates of the new tree that the old one lacks", [n for n in new if n not in both]),
        ("Links only in the old diagram", first and second and links_only_in(first, second)),
        ("Links only in the new diagram", first and second and links_only_in(second, first)),
        ("Events only in the old tree", found.removed),
        ("Events only in the new tree", found.added),
    ):
        if names:
            yield f"{words}: {listed(list(names))}."
    if found.changed:
        aside = "The relation leaves laws aside, and --time does not."
        yield f"Changed laws: {listed(list(found.changed))}. {aside}"
    for name in found.changed[:10]:
        yield f"{quoted(name)}: {law_change(found.trees, name)}."


def figure_rows(figures: Figures) -> list[list[str]]:
    heading = ["time", f"old {figures.measure}", f"new {figures.measure}", ""]
    columns = zip(figures.time, *figures.old, *figures.new, figures.likelier, strict=True)
    return [
        heading,
        *(
            [f"{t:.12g}", probability(old, up), probability(new, works), "likelier" * likelier]
            for t, up, old, works, new, likelier in columns
        ),
    ]


def basis(found: Comparison, figures: Figures | None) -> Iterator[Part]:
    witnessed = found.only_old_fails is not None or found.only_new_fails is not None
    what = "The relation" + " and its sequences" * witnessed
    if found.result:
        apart = " that differ from each other" * bool(found.result.statement.assume)
        yield Part("proved", f"{what}, for any lifetimes{apart}.")
    elif found.verdict == "checked":
        how = "which `senproof replay` confirms from the log by itself"
        yield Part("checked", f"{what}, {how}. There is no theorem: {found.unproved}.")
    else:
        large = ", too large to replay or resting on an open order" * (
            found.relation != "undecided"
        )
        yield Part("computed", f"{what}{large}. There is no theorem: {found.unproved}.")
    if witnessed:
        yield Part("computed", "That no sequence is shorter.")
    if figures:
        yield Part("computed", "The probabilities. `senproof analyze` certifies those of one tree.")
    yield Part("assumed", "Events of one name are one event, and fail one at a time.")


def write_page(found: Comparison, figures: Figures | None, log: Path) -> None:
    """Write the page beside the log, and list it in the folder's index."""
    sections = list(_sections(found, figures))
    page = comparison_page(json.loads(log.read_text(encoding="utf-8")), sections)
    links = (("relation", "relation"), ("new", "changes"))
    entry = Entry(log.stem, title(log.stem), found.verdict, "", Place(210, "Comparisons"), links)
    publish(entry, page, log)


def _sections(found: Comparison, figures: Figures | None) -> Iterator[Section]:
    lines = [*found.remarks, *change_lines(found), *(figures.remarks if figures else ())]
    html = "".join(f"<p>{plain(line)}</p>" for line in lines)
    if figures:
        heading, *body = figure_rows(figures)
        html += folded(heading, body, 6)
    yield "relation", "Relation", html
    parts = ((badge(word), plain(text.replace("`", ""))) for word, text in basis(found, figures))
    yield "basis", "What it rests on", rows(parts, "prose")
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
