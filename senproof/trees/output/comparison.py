"""A comparison in words, and the opening of its views, which `replay` draws again from the log."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from senproof.terms.printing import text_name
from senproof.trees.output.opening import Head

MEANINGS = {
    "equivalent": "The trees are equivalent: each has failed exactly when the other has.",
    "better": "The new tree is better: it has failed only when the old one has.",
    "worse": "The new tree is worse: it has failed whenever the old one has, and in other cases.",
    "incomparable": "The trees are incomparable: each can fail while the other works.",
    "undecided": "The relation between the trees is undecided.",
}
LEADS = {
    "proved": "The kernel derived the relation, for any lifetimes{apart}.",
    "checked": "The second checker can reach the relation from the log, with code of its own.",
    "computed": "This is the finding of one program alone.",
}


def witnesses(found: Mapping[str, Any]) -> Iterator[tuple[str, Sequence[str]]]:
    """What each witness shows, and its events."""
    for which in ("new", "old"):
        if (events := found[f"only_{which}_fails"]) is not None:
            when = "after this" if events else "from the start."
            yield f"Only the {which} tree has failed {when}", list(map(text_name, events))


def witness_lines(found: Mapping[str, Any]) -> Iterator[str]:
    for words, events in witnesses(found):
        yield f"{words}: {', then '.join(events)}" if events else words


def comparison_head(log: Any, _: str = "") -> Head:
    found, name, word = log["comparison"], log["name"], log["verdict"]
    told = [(MEANINGS[found["relation"]], ()), *witnesses(found)]
    lead = LEADS[word].format(apart=" that differ from each other" * bool(found.get("distinct")))
    return Head(name, f"Comparison {name}", word, lead, told=told)
