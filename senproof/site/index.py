"""The front page: the tables of statements, and what their proofs depend on."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from senproof.site import graph
from senproof.site.checks import CHECKERS, label
from senproof.site.entries import Entry
from senproof.site.markup import (
    anchor,
    badge,
    contents,
    counted,
    document,
    note,
    plain,
    rows,
    section,
    table,
    url,
)

_STANDINGS = {
    "proved": "Derived by the kernel, step by step.",
    "checked": "The log holds a certificate, from which the second checker reaches the same "
    "result with code of its own.",
    "assumed": "Taken on trust: the axioms, the definitions, the kernel's rules, and whatever a "
    "page lists as assumed. A theorem says nothing where one of its hypotheses fails.",
    "computed": "One program's arithmetic. A witness of the hypotheses or a counterexample is "
    "evaluated exactly, in one finite model.",
}
_FOOTER = (
    '<footer class="note">These pages are a view of the JSON logs. Run <code>senproof replay'
    "</code> on this folder to check them with a second checker, and to have its word shown here."
    "</footer>\n"
)


def index_page(entries: Sequence[Entry], readable: Collection[str]) -> str:
    """`entries` are in the order of their places. Those named in `readable` have a Markdown log."""
    tally = Counter(entry.verdict for entry in entries)
    others = "".join(f", {n} {verdict}" for verdict, n in tally.items() if verdict != "proved")
    summary = f"{tally['proved']} of {counted(len(entries), 'statement')} proved{others}."
    replayed = Counter(
        e.checks["replay"].verdict for e in entries if label(e, "replay") and "replay" in e.checks
    )
    if replayed:
        summary += f" Second checker: {'; '.join(f'{n} {word}' for word, n in replayed.items())}."
    groups = [list(group) for _, group in groupby(entries, lambda entry: entry.place.heading)]
    anchors = ["statements", *(f"statements-{n}" for n in range(2, len(groups) + 1))]
    parts = [(a, plain(g[0].place.heading), g) for a, g in zip(anchors, groups, strict=False)]
    key = rows(((badge(w), words) for w, words in _STANDINGS.items()), "prose")
    body = [
        f"<h1>Proof logs</h1>\n<p>{plain(summary)}</p>\n",
        contents((a, f"{heading} ({len(g)})") for a, heading, g in parts) if parts[1:] else "",
        *(section(a, heading, "".join(_tables(g, readable))) for a, heading, g in parts),
        *_lemmas(entries),
        section("key", "What the labels mean", key),
        _FOOTER,
    ]
    return document("Proof logs", "".join(body))


def _tables(entries: Sequence[Entry], readable: Collection[str]) -> Iterator[str]:
    checkers = [name for name in CHECKERS if any(label(entry, name) for entry in entries)]
    titles = [CHECKERS[name][0] for name in checkers]
    head = ["Name", "Title", "Verdict", *titles, "Evidence", "Repairs", "Logs"]
    for topic, group in groupby(entries, lambda entry: entry.place.topic):
        yield f"<h3>{plain(topic)}</h3>" if topic else ""
        yield table(head, (_row(entry, checkers, entry.name in readable) for entry in group))


def _link(name: str, place: str = "", words: str = "") -> str:
    address = f"pages/{url(name)}.html{place and '#'}{url(place)}"
    return f'<a href="{address}">{plain(words or name)}</a>'


def _row(entry: Entry, checkers: Sequence[str], readable: bool) -> list[str]:
    name = entry.name
    return [
        f"<b>{_link(name)}</b>",
        plain(entry.title),
        badge(entry.verdict),
        *(label(entry, checker) for checker in checkers),
        ", ".join(_link(name, place, words) for place, words in entry.evidence),
        _link(name, "repairs", str(entry.repairs)) if entry.repairs else "",
        f'<a href="{url(name)}.md">md</a> ' * readable
        + f'<a href="{url(name)}.json">json</a>' * bool(entry.digest),
    ]


def _lemmas(entries: Sequence[Entry]) -> Iterator[str]:
    dependencies = graph.dependencies(entries)
    if not dependencies:
        return
    words = (
        "Grey lines lead from a statement to the lemmas that its steps cite, and arrows from a "
        "lemma to what it cites. Point at a box to light up what it cites. The variants of a "
        "lemma, for other gates or sizes, share a box."
    )
    if sum(vertex.kind == "statement" for vertex in dependencies) > graph.MAX_STATEMENTS:
        words += f" Only the first {graph.MAX_STATEMENTS} statements are drawn."
    picture = f'<div class="scroll">{graph.picture(dependencies)}</div>'
    yield section("graph", "Lemma dependency graph", note(words) + picture)
    users: dict[graph.Vertex, dict[str, str]] = {}
    for entry in entries:
        for _, kind, name in entry.citations:
            links = users.setdefault(graph.Vertex(kind, graph.family(name)), {})
            links.setdefault(entry.name, _link(entry.name, anchor(kind, name)))
    cells = []
    for kind, name in graph.ordered(dependencies):
        title = f'<code id="{anchor(kind, name)}">{plain(name)}</code>'
        links = users.get(graph.Vertex(kind, name), {})
        cells.append([title + " (axiom)" * (kind == "axiom"), ", ".join(links.values())])
    head = ["Lemma", "Statements that rest on it; each link leads to the lemma on that page"]
    yield section("lemmas", "Where each lemma is used", table(head, cells))
