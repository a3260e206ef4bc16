"""What a tree's page shows of its JSON log. `replay` draws it again, and so it loads no engine."""

from collections.abc import Sequence
from typing import Any

from senproof.display import STANDINGS, probability, span
from senproof.logs.stated import stated_in
from senproof.site.entries import SLOT
from senproof.site.markup import badge, contents, document, plain, section, table, url
from senproof.site.style import TREE
from senproof.site.views import Opening
from senproof.trees.evidence.statement import formula_lines, sequences_title, tail_names, title
from senproof.trees.output.formulas import abridged

MAX_ROWS = 1000
_SEQUENCES = 32  # more are folded away
_LEADS = {
    "proved": "The kernel derived the formula.",
    "checked": "The second checker can reach the result from the log, with code of its own.",
    "computed": "A part of the result is one program's arithmetic.",
    "assumed": "A part of the result is taken on trust.",
}

Section = tuple[str, str, str]  # anchor, heading, HTML


def tree_page(log: Any, standing: str, sections: Sequence[Section]) -> str:
    """The first section goes on from the certificate's figures."""
    (anchor, heading, html), *rest = sections
    first = anchor, heading, _figures(log["certificate"]) + html
    return framed(log, _title(log), standing, _LEADS[standing], [first, *rest])


def framed(log: Any, title: str, standing: str, lead: str, sections: Sequence[Section]) -> str:
    """A page about trees, with links to any log, and the slot for the checkers' words."""
    logs = [("Markdown log", "md")] * bool(log and log["verdict"] == "proved")
    logs += [("JSON log", "json")] * bool(log)
    links = "".join(f'<a href="../{url(log["name"])}.{end}">{words}</a>' for words, end in logs)
    body = [
        f"<style>{TREE}</style>\n",
        f'<nav><a href="../index.html">← All statements</a>{links}</nav>\n',
        f"<h1>{plain(title)}</h1>\n",
        f"<p>{badge(standing)} {lead}</p>\n{SLOT}\n",
        contents(part[:2] for part in sections),
        *(section(*part) for part in sections),
    ]
    return document(title, "".join(body))


def tree_opening(log: Any, standing: str) -> Opening:
    """The page may claim this standing if the log bears it out, and else only what the log does."""
    certificate, formula = log["certificate"], []
    if certificate["times"]:
        given = any(leaf["law"]["kind"] == "given" for leaf in certificate["leaves"])
        strongest = "computed" if given else "checked"
    else:
        strongest = "checked" if "dynamic" in certificate else log["verdict"]
    standing = max(standing, strongest, key=STANDINGS.index)
    if log["verdict"] == "proved":
        names = [leaf["name"] for leaf in certificate["leaves"]]
        claim = stated_in(log).statement.claim
        formula = [listing(formula_lines(claim.args[1], names, certificate["measure"]))]
    page = tree_page(log, standing, [("curve", "Result", "")])
    return Opening(_title(log), standing, page, [*formula, *_verdicts(certificate)])


def sequences_page(log: Any, standing: str, sections: Sequence[Section]) -> str:
    """That of event trees. The first section goes on from the certificate's figures."""
    (anchor, heading, html), *rest = sections
    certificate = log["certificate"]
    times = [f"t = {t:.12g}" for t in certificate["times"]]
    body = [
        [
            plain(each["initiating_event"]),
            plain(each["name"]),
            *map(probability, each["probability"]),
        ]
        for each in certificate["sequences"]
    ]
    heads = ["given", "sequence", *(["at any time"] if _is_timeless(certificate) else times)]
    first = anchor, heading, folded(heads, body, _SEQUENCES) + html
    name = sequences_title(log["name"], certificate["parameters"])
    return framed(log, name, standing, _LEADS[standing], [first, *rest])


def sequences_opening(log: Any, standing: str) -> Opening:
    certificate = log["certificate"]
    given = certificate["times"] and any(e["law"]["kind"] == "given" for e in certificate["leaves"])
    standing = max(standing, "computed" if given else "checked", key=STANDINGS.index)
    page = sequences_page(log, standing, [("curve", "Result", "")])
    name = sequences_title(log["name"], certificate["parameters"])
    return Opening(name, standing, page, _verdicts(certificate))


def _verdicts(certificate: Any) -> list[str]:
    required = certificate.get("requirements", ())
    return ["<li>" + plain(f"{each['text']} is {each['verdict']}") for each in required]


def _is_timeless(certificate: Any) -> bool:
    laws = (leaf["law"]["kind"] for leaf in certificate["leaves"])
    return certificate["times"] == [0] and all(kind == "fixed" for kind in laws)


def _title(log: Any) -> str:
    return title(log["certificate"]["toplevel"], log["name"], log["certificate"]["parameters"])


def _figures(certificate: Any) -> str:
    times, high = certificate["times"], certificate["curve"]
    low = certificate.get("low", high)
    timeless = _is_timeless(certificate)
    columns = zip(
        times, low["failed"], low["working"], high["failed"], high["working"], strict=True
    )
    body = [
        [
            "any" if timeless else f"{t:.12g}",
            span(probability(worst, most), probability(best, least)),
            span(probability(least, best), probability(most, worst)),
        ]
        for t, least, best, most, worst in columns
    ]
    return folded(["time", *tail_names(certificate["measure"] == "unavailability")], body, 6)


def folded(heading: Sequence[str], body: Sequence[Sequence[str]], shown: int) -> str:
    """A table of figures, whose later rows are folded away."""
    html = table(heading, body[:shown]) if body else ""
    if rest := body[shown:MAX_ROWS]:
        more = f"{len(rest):,} more" + f", of {len(body):,} in all" * (len(body) > MAX_ROWS)
        html += f"<details><summary>{more}</summary>{table(heading, rest)}</details>"
    return f'<div class="figures">{html}</div>'


def listing(lines: Sequence[str]) -> str:
    kept = abridged(lines, MAX_ROWS, "the JSON output has the rest")
    return "<pre>" + "\n".join(map(plain, kept)) + "</pre>"
