"""What a tree's views show of its JSON log. `replay` draws it again, and so it loads no engine."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from senproof.display import STANDINGS, probability, span
from senproof.trees.evidence.statement import sequences_title, tail_names, title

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
