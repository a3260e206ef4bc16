"""The front page: the tables of statements, and what their proofs depend on."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from senproof.display import STANDINGS
from senproof.logs.folder import SUMMARY
from senproof.site.checks import CHECKERS, WITHHELD, label, tally
from senproof.site.entries import Entry
from senproof.site.markup import (
    UNFOLD,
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
    unbroken,
    url,
)

_MEANINGS = {
    "proved": "Derived by the kernel, step by step.",
    "checked": "The log holds a certificate, from which the second checker reaches the same "
    "result with code of its own.",
    "assumed": "Taken on trust: the axioms, the definitions, the kernel's rules, and whatever a "
    "page lists as assumed. A theorem says nothing where one of its hypotheses fails.",
    "computed": "One program's arithmetic. A witness of the hypotheses or a counterexample is "
    "evaluated exactly, in one model.",
    "refuted": "False: its page has a counterexample.",
    "vacuous": "The hypotheses contradict each other.",
    "unknown": "Neither proved nor refuted.",
    "accepted": "That checker confirmed the log.",
    "accepted, not compared": "It confirmed the log, but nothing says that the log is about your "
    "statement or tree.",
    "rejected": "That checker found a fault, which the page names.",
    "unsupported": "Coq has not confirmed the log.",
    WITHHELD: "The page may not show what the log says. Write it again.",
    "log changed": "The log is no longer the one that the page shows.",
    "log missing": "The page's log is gone.",
    "not replayed": "The second checker has not finished this log.",
}
_USES = "Where each lemma is used"
# It has no < and no &, so the page stays XML. Each word must be in a row or in its headings.
_SCRIPT = """
const [filter, words, verdict, count] = ["filter", "words", "verdict", "count"]
  .map((id) => document.getElementById(id));
const all = (query, root = document) => [...root.querySelectorAll(query)];
const folded = (text) => text.normalize("NFKD").replace(/\\p{M}/gu, "").toLowerCase();
const rows = all(".topic tbody tr").map((row) => {
  const headings = [row.closest("section").firstChild, ...all("h3", row.closest(".topic"))];
  const parts = [...headings, ...[...row.cells].slice(0, -1)].map((part) => part.textContent);
  const labels = all(".badge, .note", row).map((label) => label.textContent);
  return {row, text: folded(parts.join(" ")), labels: ["", ...labels]};
});
function update() {
  const wanted = folded(words.value).split(/\\s+/);
  for (const {row, text, labels} of rows)
    row.hidden = !labels.includes(verdict.value) || !wanted.every((word) => text.includes(word));
  for (const group of all(".topic, section:has(.topic)"))
    group.hidden = !group.querySelector("tbody tr:not([hidden])");
  count.textContent = `${rows.filter(({row}) => !row.hidden).length} of ${rows.length} shown`;
}
filter.hidden = false;
for (const event of ["input", "change"]) filter.addEventListener(event, update);
for (const link of all(".topics a")) link.addEventListener("click", () => {
  if (!document.querySelector(link.hash).closest("[hidden]")) return;
  words.value = verdict.value = "";
  update();
});
addEventListener("pageshow", update);
"""
_FOOTER = (
    '<footer class="note">These pages are a view of the JSON logs. Run <code>senproof replay'
    "</code> on this folder to check them with a second checker, and to have its word shown here."
    "</footer>\n"
)


def index_page(entries: Sequence[Entry], readable: Collection[str], summarised: bool) -> str:
    """`entries` are in the order of their places. Those named in `readable` have a Markdown log."""
    groups = [list(group) for _, group in groupby(entries, lambda entry: entry.place.heading)]
    links, sections = [], []
    for n, group in enumerate(groups, 1):
        place, heading = f"statements-{n}" if n > 1 else "statements", plain(group[0].place.heading)
        topics = [list(each) for _, each in groupby(group, lambda entry: entry.place.topic)]
        checkers = [name for name in CHECKERS if any(label(entry, name) for entry in group)]
        head = ["Name", "Title", "Verdict", *(CHECKERS[name][0] for name in checkers)]
        line, html = [f'<b><a href="#{place}">{heading} ({len(group)})</a></b>'], []
        for k, topic in enumerate(topics, 1):
            title = plain(topic[0].place.topic)
            line += [f'<a href="#topic-{n}-{k}">{title} ({len(topic)})</a>'] * bool(title)
            cells = (_row(entry, checkers, entry.name in readable) for entry in topic)
            html += [f'<div class="topic" id="topic-{n}-{k}">', f"<h3>{title}</h3>" * bool(title)]
            html += [table([*head, "Evidence", "Logs"], cells, "list"), "</div>"]
        links.append(f"<nav>{''.join(line)}</nav>\n")
        sections.append(section(place, heading, "".join(html)))
    lemmas = "".join(_lemmas(entries)) if any(entry.citations for entry in entries) else ""
    links += [contents([("graph", "Lemma dependency graph"), ("lemmas", _USES)])] * bool(lemmas)
    summary = f'<a href="{SUMMARY}">Summary for signing</a>'
    if not summarised:
        summary = (
            f'<span class="note">There is no summary: {SUMMARY} is not senproof\'s file.</span>'
        )
    body = [
        f"<nav>{summary}{UNFOLD * bool(lemmas)}</nav>\n<h1>Proof logs</h1>\n",
        f"<p>{plain(tally(entries))}</p>\n{key(entries)}",
        f'<div class="topics">{"".join(links)}</div>\n' * (len(entries) > 1),
        _filter(entries),
        *sections,
        lemmas,
        _FOOTER,
    ]
    return document("Proof logs", "".join(body), _SCRIPT)


def _words(entries: Sequence[Entry]) -> dict[str, str]:
    """The verdicts and the checkers' words that occur, each with its HTML."""
    found = {entry.verdict: badge(entry.verdict) for entry in entries}
    for entry in entries:
        for checker, (_, waiting) in CHECKERS.items():
            if html := label(entry, checker):
                found[entry.checks[checker].verdict if checker in entry.checks else waiting] = html
    return found


def key(entries: Sequence[Entry]) -> str:
    """The four words for evidence, and each other label that these entries have."""
    labels = {word: badge(word) for word in STANDINGS} | _words(entries)
    meanings = ((labels[word], text) for word, text in _MEANINGS.items() if word in labels)
    summary = "<summary>What the labels mean</summary>"
    return f'<details id="key" open="">{summary}{rows(meanings, "prose")}</details>\n'


def _filter(entries: Sequence[Entry]) -> str:
    """It is hidden unless the script runs."""
    options = "".join(f"<option>{plain(word)}</option>" for word in _words(entries))
    return (
        '<div id="filter" hidden=""><input type="search" id="words" aria-label="Filter by words" '
        'placeholder="Filter by words"/><select id="verdict" aria-label="Filter by verdict">'
        f'<option value="">any verdict</option>{options}</select>'
        '<output id="count"></output></div>\n'
    )


def _link(name: str, place: str = "", words: str = "") -> str:
    address = f"pages/{url(name)}.html{place and '#'}{url(place)}"
    return f'<a href="{address}">{plain(words or name)}</a>'


def _row(entry: Entry, checkers: Sequence[str], readable: bool) -> list[str]:
    name = entry.name
    repairs = [("repairs", counted(entry.repairs, "repair"))] * bool(entry.repairs)
    return [
        f"<b>{_link(name)}</b>",
        unbroken(entry.title),
        badge(entry.verdict),
        *(label(entry, checker) for checker in checkers),
        ", ".join(_link(name, place, words) for place, words in (*entry.evidence, *repairs)),
        f'<a href="{url(name)}.md">md</a> ' * readable
        + f'<a href="{url(name)}.json">json</a>' * bool(entry.digest),
    ]


def _lemmas(entries: Sequence[Entry]) -> Iterator[str]:
    from senproof.site import graph

    dependencies = graph.dependencies(entries)
    words = (
        "Grey lines lead from a statement to the lemmas that its steps cite, and arrows from a "
        "lemma to what it cites. Point at a box to light up what it cites. The variants of a "
        "lemma, for other gates or sizes, share a box."
    )
    if sum(vertex.kind == "statement" for vertex in dependencies) > graph.MAX_STATEMENTS:
        words += f" Only the first {graph.MAX_STATEMENTS} statements are drawn."
    picture = f'<div class="scroll">{graph.picture(dependencies)}</div>'
    yield section("graph", "Lemma dependency graph", _folded("The graph", note(words) + picture))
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
    yield section("lemmas", _USES, _folded(counted(len(cells), "row"), table(head, cells)))


def _folded(summary: str, html: str) -> str:
    return f"<details><summary>{summary}</summary>{html}</details>"
