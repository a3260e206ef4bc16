"""Which listed sequences and cut sets go into a certificate, as docs/spec/sequences.md has it."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, islice, takewhile
from typing import Any

from senproof.trees.model import BasicEvent, Tree
from senproof.trees.sequences.structures import structure_of
from senproof.trees.structure.relevance import mattering

MAX_RUNS, MAX_ENTRIES = 50_000, 1000  # for the second checker, under each key

_PLAIN = ("and", "or", "vote", "true", "false", "fdep", "pdep")


def certified_sequences(
    tree: Tree, values: Mapping[str, float], listed: Sequence[tuple[Sequence[str], bool]]
) -> dict[str, Any]:
    """The first of the entries, each with whether it stands for any order."""
    plain = all(
        not e.transient if isinstance(e, BasicEvent) else e.kind in _PLAIN for e in mattering(tree)
    )
    sizes = ((len(events), any_order) for events, any_order in listed)
    count = _affordable(k + 1 if plain else (k if any_order else 1) << k for k, any_order in sizes)
    entries = [{"events": list(events), "any_order": each} for events, each in listed[:count]]
    return {"tree": structure_of(tree, values), "listed": entries}


def certified_sets(sets: Iterable[list[int]], negated: bool) -> list[list[int]]:
    first = list(islice(sets, MAX_ENTRIES))
    return first[: _affordable(1 << len(each) if negated else len(each) + 1 for each in first)]


def _affordable(runs: Iterable[int]) -> int:
    totals = accumulate(islice(runs, MAX_ENTRIES))
    return len(list(takewhile(lambda total: total <= MAX_RUNS, totals)))
