"""What a tree's result rests on, in sentences: the proved, checked, assumed and computed."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from senproof.trees.analysis import Analysis
from senproof.trees.evidence.certificate import certified
from senproof.trees.formats.assembly import listed
from senproof.trees.structure.blocks import EntangledModule, basic_events

_MEASURES = {
    "mean_time_to_failure": "the mean time",
    "steady_unavailability": "the steady state",
    "birnbaum": "importance",
    "cut_sets": "the cut sets",
}


def basis(
    analysis: Analysis, times: Sequence[float], report: Mapping[str, Any]
) -> dict[str, list[str]]:
    """`times` are the instants of the numbers. `report` has the key `log`, and any measures."""
    found: dict[str, list[str]] = {"proved": [], "checked": [], "assumed": [], "computed": []}
    for standing, sentence in _sentences(analysis, times, report):
        found[standing].append(sentence)
    return found


def _sentences(
    analysis: Analysis, times: Sequence[float], report: Mapping[str, Any]
) -> Iterator[tuple[str, str]]:
    event, leaves, log = analysis.event, analysis.leaves, f"The log is {report['log']}"
    kinds = [(leaf, leaves.modules.law_kind(leaf)) for leaf in leaves.dynamic]
    chains = [leaf.name for leaf, kind in kinds if kind == "chain"]
    bounded, unsolved = leaves.bounded, [leaf for leaf, kind in kinds if kind != "chain"]
    integrals = [leaf.name for leaf in unsolved if not isinstance(leaf, EntangledModule)]
    unknown = [leaf.name for leaf in unsolved if leaf.name not in {*integrals, *leaves.unchecked}]
    events = basic_events(event.block.leaves)
    expressions = [e.name for e in events if e.distribution == "expression"]
    asked, covered = len(set(times)), len(certified(np.array(times), len(event.block.leaves)))

    if event.closed_form:
        yield "proved", f"The closed form, for any independent F[…]. {log}"
    if chains:
        yield "checked", f"The law of each dynamic module, by its Markov chain: {listed(chains)}."
    repaired = " in failure and repair" * analysis.availability
    yield (
        "assumed",
        f"The basic events are independent{repaired}, with the laws that the file gives.",
    )
    if integrals:
        yield (
            "assumed",
            f"The law of a spare or PAND gate, as the listed integral: {listed(integrals)}.",
        )
    if unknown:
        yield "assumed", f"No law is given for these modules: {listed(unknown)}."
    if not event.closed_form:
        yield "checked", f"The tree's modules. No closed form is proved: {event.unproved}. {log}"
    if asked:
        where = f" at {covered} of the {asked} instants" * (covered < asked)
        method = "the closed form" if event.closed_form else "decision diagrams"
        how = f"The numbers{where}, from {method}: `senproof replay` reaches them by itself"
        trusted = [*(leaf.name for leaf in unsolved), *expressions]
        yield (
            "checked",
            how + f", but takes as given those of {listed(trusted)}" * bool(trusted) + ".",
        )
        if covered < asked:
            yield "computed", "The numbers at the other instants, in the same way."
    if bounded:
        yield (
            "computed",
            f"The weakest part: bounds from a partly explored chain, for {listed(bounded)}.",
        )
    if large := [name for name in leaves.unchecked if name not in bounded]:
        yield "computed", f"The weakest part: a chain too large to replay, for {listed(large)}."
    if asked and expressions:
        yield (
            "computed",
            f"The probabilities of events whose law is an expression: {listed(expressions)}.",
        )
    if measures := [words for key, words in _MEASURES.items() if report.get(key) is not None]:
        yield "computed", f"By one program alone: {', '.join(measures)}."
