"""What differs between two trees, and what that rests on, for the terminal, page and log."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from senproof.display import probability
from senproof.trees.comparison.changes import law_change, links_only_in
from senproof.trees.evidence.standing import Part
from senproof.trees.formats.assembly import listed
from senproof.trees.model import quoted
from senproof.trees.output.markdown import Account

if TYPE_CHECKING:
    from senproof.trees.comparison.result import Comparison, Figures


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


def account_of(found: Comparison, figures: Figures | None) -> Account:
    lines = [*found.remarks, *change_lines(found), *(figures.remarks if figures else ())]
    rows = figure_rows(figures) if figures else []
    return Account(found.verdict, list(basis(found, figures)), lines, rows, (), found.warnings)
