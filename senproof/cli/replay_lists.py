"""The sequences and cut sets of an accepted log, in words that a reader can hold against a page."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from senproof.terms.printing import text_name

_SHOWN = 20


def confirmed_lists(log: Any) -> Iterator[str]:
    """The checker has run each of these, so they are well formed."""
    if "comparison" in log:
        from senproof.trees.output.comparison import witness_lines

        yield from witness_lines(log["comparison"])
        return
    certificate = log.get("certificate", {})
    if "sequences" in certificate:  # the checker of event trees reads neither key
        return
    sets = [
        _joined((certificate["leaves"][k].get("name") for k in each), ", ")
        for each in certificate.get("cut_sets", ())
    ]
    yield from _block("cut sets", sets)
    sequences = [
        _joined(each["events"], ", ") + " (in any order)"
        if each["any_order"]
        else _joined(each["events"], ", then ")
        for each in certificate.get("cut_sequences", {}).get("listed", ())
    ]
    yield from _block("cut sequences", sequences)


def _joined(names: Iterable[object], joint: str) -> str:
    return joint.join(text_name(str(name)) for name in names) or "(no failure)"


def _block(noun: str, entries: Sequence[str]) -> Iterator[str]:
    if entries:
        yield f"These are minimal {noun}; whether there are others is not checked:"
        yield from (f"  {entry}" for entry in entries[:_SHOWN])
    if len(entries) > _SHOWN:
        yield f"  and {len(entries) - _SHOWN:,} more"
