"""What a tree's page shows of its log and files. `replay` draws it again, and loads no engine."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from senproof.display import STANDINGS, probability, span
from senproof.site.entries import SLOT, SOURCE, Opening, shortened
from senproof.site.markup import (
    badge,
    bullets,
    contents,
    document,
    navigation,
    note,
    plain,
    section,
    table,
    unbroken,
)
from senproof.site.style import TREE
from senproof.terms.printing import text_name
from senproof.trees.evidence.statement import formula_lines, sequences_title, tail_names, title
from senproof.trees.model import Tree
from senproof.trees.output import markdown
from senproof.trees.output.formulas import MAX_ROWS, abridged
from senproof.trees.output.inventory import Inventory, called, inventories, sources
from senproof.trees.output.placement import anchors

RANKED = 20  # more rows of a table are folded away

Section = tuple[str, str, str]  # anchor, heading, HTML

# A name in a list such as "A, then B (in any order)".
_NAME = re.compile(r'(?:^|(?<=, )|(?<=, then ))("(?:[^"\\]|\\.)*"|[^\s,"]+)(?=$|, | \()')
_LEADS = {
    "proved": "The kernel derived the formula.",
    "checked": "The second checker can reach the result from the log, with code of its own.",
    "computed": "A part of the result is one program's arithmetic.",
    "assumed": "A part of the result is taken on trust.",
}


class Head(NamedTuple):
    """The top of a page, of a Markdown log and of a record in the summary, as plain text."""

    name: str  # of the log; empty if there is none
    title: str
    standing: str
    lead: str
    columns: Sequence[str] = ()
    figures: Sequence[Sequence[str]] = ()
    shown: int = 6  # a page folds the later figures away
    told: Sequence[tuple[str, Sequence[str]]] = ()  # sentences, each with the events that follow it
    required: Sequence[tuple[str, str]] = ()  # each requirement, and its verdict

    @property
    def sentences(self) -> list[str]:
        return [
            f"{words}: {', then '.join(events)}" if events else words for words, events in self.told
        ]


def tree_head(log: Any, standing: str) -> Head:
    """It has this standing if the log bears that out, and else only what the log does."""
    certificate = log["certificate"]
    times, high = certificate["times"], certificate["curve"]
    low = certificate.get("low", high)
    timeless = _is_timeless(certificate)
    columns = zip(
        times, low["failed"], low["working"], high["failed"], high["working"], strict=True
    )
    figures = [
        [
            "any" if timeless else f"{t:.12g}",
            span(probability(worst, most), probability(best, least)),
            span(probability(least, best), probability(most, worst)),
        ]
        for t, least, best, most, worst in columns
    ]
    name = title(certificate["toplevel"], log["name"], certificate["parameters"])
    heads = ["time", *tail_names(certificate["measure"] == "unavailability")]
    return _head(log, name, standing)._replace(columns=heads, figures=figures)


def sequences_head(log: Any, standing: str) -> Head:
    """That of event trees."""
    certificate = log["certificate"]
    times = [f"t = {t:.12g}" for t in certificate["times"]]
    figures = [
        [each["initiating_event"], each["name"], *map(probability, each["probability"])]
        for each in certificate["sequences"]
    ]
    heads = ["given", "sequence", *(["at any time"] if _is_timeless(certificate) else times)]
    head = _head(log, sequences_title(log["name"], certificate["parameters"]), standing)
    return head._replace(columns=heads, figures=figures, shown=32)


def _head(log: Any, name: str, standing: str) -> Head:
    certificate = log["certificate"]
    if certificate["times"]:
        given = any(leaf["law"]["kind"] == "given" for leaf in certificate["leaves"])
        strongest = "computed" if given else "checked"
    else:
        strongest = "checked" if "dynamic" in certificate else log["verdict"]
    standing = max(standing, strongest, key=STANDINGS.index)
    required = [(each["text"], each["verdict"]) for each in certificate.get("requirements", ())]
    return Head(log["name"], name, standing, _LEADS[standing], required=required)


def _is_timeless(certificate: Any) -> bool:
    laws = (leaf["law"]["kind"] for leaf in certificate["leaves"])
    return certificate["times"] == [0] and all(kind == "fixed" for kind in laws)


def framed(head: Head, sections: Sequence[Section], end: str = "") -> str:
    """A page about trees. The first section goes on from what the log says."""
    (anchor, heading, html), *rest = sections
    body = [
        f"<style>{TREE}</style>\n{navigation(head.name)}<h1>{unbroken(head.title)}</h1>\n",
        f"<p>{badge(head.standing)} {head.lead}</p>\n{SLOT}\n",
        contents(part[:2] for part in sections),
        section(anchor, heading, "".join(_result(head)) + html),
        *(section(*part) for part in rest),
        end,
    ]
    return document(head.title, "".join(body))


def _result(head: Head) -> Iterator[str]:
    for n, (words, events) in enumerate(head.told):
        yield f"<p>{words}{':' * bool(events)}</p>" if n else f"<p><b>{words}</b></p>"
        yield bullets(map(plain, events), "ol") if events else ""
    if head.figures:
        yield folded(head.columns, [list(map(unbroken, row)) for row in head.figures], head.shown)
    for text, verdict in head.required:
        yield f"<p>{badge(verdict)} Requirement: {unbroken(text)}</p>"


def facts(head: Head, trees: Sequence[Tree]) -> dict[str, list[str]]:
    """What the summary of a folder says of it."""
    pairs = (zip(head.columns, row, strict=True) for row in head.figures[:MAX_ROWS])
    figures = ["; ".join(f"{column}: {cell}" for column, cell in row) for row in pairs]
    found = {
        "Result": shortened([*head.sentences, *figures]),
        "Requirements": shortened([f"{text} is {verdict}" for text, verdict in head.required]),
    }
    return found | ({SOURCE: sources(trees)} if trees else {})


def opening(
    log: Any, standing: str, draw: Callable[[Any, str], Head], trees: Sequence[Tree]
) -> Opening:
    """`trees` are those that the log was compared with, if any."""
    from senproof.logs.markdown import proof_opening
    from senproof.logs.stated import stated_in

    head = draw(log, standing)
    later = [f"<li>{unbroken(f'{text} is {verdict}')}" for text, verdict in head.required]
    later += [section(*part) for part in file_sections(trees)] if trees else []
    text = [markdown.start(head), *([markdown.files(trees)] if trees else [])]
    if log["verdict"] == "proved":
        text.append(proof_opening(stated := stated_in(log)))
        if certificate := log.get("certificate"):
            names = [leaf["name"] for leaf in certificate["leaves"]]
            formula = stated.statement.claim.args[1]
            later.append(listing(formula_lines(formula, names, certificate["measure"])))
    page = framed(head, [("relation", "Relation", "") if head.told else ("curve", "Result", "")])
    return Opening(head.title, head.standing, page, text, facts(head, trees), later)


def file_sections(trees: Sequence[Tree]) -> Iterator[Section]:
    prefixes = ("old-", "new-") if trees[1:] else ("",)
    for prefix, (tree, events, gates) in zip(prefixes, inventories(trees, drawn=True), strict=True):
        places = anchors(tree, prefix)
        yield f"{prefix}events", events.title, _inventory(tree, events, places)
        if gates.rows:
            yield "gates", gates.title, _inventory(tree, gates, places)
    yield "source", "Source", bullets(map(plain, sources(trees)))


def _inventory(tree: Tree, found: Inventory, places: Mapping[str, str]) -> str:
    def first(name: str) -> str:
        if tree.event_trees:
            return f'<span id="{places[name]}">{plain(called(tree, name))}</span>'
        return _link(tree, name, places)

    body = [[first(name), *map(unbroken, cells)] for name, *cells in found.rows]
    return folded(found.columns, body, RANKED, len(body)) + note(found.rest) * bool(found.rest)


def _link(tree: Tree, name: str, places: Mapping[str, str]) -> str:
    shown = plain(called(tree, name))
    return f'<a href="#{places[name]}">{shown}</a>' if name in places else shown


def linker(tree: Tree) -> Callable[[str], str]:
    """It gives the HTML of a table's cell, in which each name leads to its place on the page."""
    places, names = anchors(tree), {text_name(name): name for name in tree.elements}

    def linked(cell: str) -> str:
        return "".join(
            _link(tree, names[piece], places) if n % 2 and piece in names else unbroken(piece)
            for n, piece in enumerate(_NAME.split(cell))
        )

    return linked


def folded(
    heading: Sequence[str], body: Sequence[Sequence[str]], shown: int, most: int = MAX_ROWS
) -> str:
    """A table of figures, whose later rows are folded away."""
    heads = list(map(unbroken, heading))
    html = table(heads, body[:shown]) if body else ""
    if rest := body[shown:most]:
        html += f"<details><summary>{len(rest):,} more</summary>{table(heads, rest)}</details>"
    if len(body) > most:
        html += note(f"Only the first {most:,} of {len(body):,} rows are shown; --json gives all.")
    return f'<div class="figures">{html}</div>'


def listing(lines: Sequence[str]) -> str:
    kept = abridged(lines, MAX_ROWS, "the JSON output has the rest")
    return "<pre>" + "\n".join(map(unbroken, kept)) + "</pre>"
