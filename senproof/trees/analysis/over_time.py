"""The measures of the safety standards, and what they refuse (docs/spec/measures.md)."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.laws.parameters import Floats, checked, exact, quietly
from senproof.trees.analysis.crossing import first_crossing
from senproof.trees.analysis.timeline import Timeline
from senproof.trees.analysis.top_event import TopEvent
from senproof.trees.laws.flows import flows
from senproof.trees.laws.leaves import Leaves


@contextmanager
def _finding(measure: str) -> Iterator[None]:
    try:
        with progress.working(f"Finding {measure}"):
            yield
    except InputError as error:
        raise InputError(f"{measure} is out of reach: {error}") from None


def average(event: TopEvent, leaves: Leaves, time: Floats, least: bool) -> Floats:
    line = Timeline(leaves, event.diagrams, least)
    with _finding("the average"):
        return line.tails(time).unreliability if leaves.fixed else line.average(time)


def b_life(event: TopEvent, leaves: Leaves, percent: float, latest: bool) -> float:
    if np.ndim(checked(percent, "the percentage of a B-life", high=100)) or percent in (0, 100):
        raise InputError(f"the percentage of a B-life must lie between 0 and 100, not {percent}")
    if percent < 1e-200:
        raise InputError(f"the percentage of a B-life must be at least 1e-200, not {percent}")
    line = Timeline(leaves, event.diagrams, latest)
    with _finding("the B-life"):
        return first_crossing(line, exact(percent) / 100)


@quietly
def frequency(event: TopEvent, leaves: Leaves, time: Floats) -> Floats:
    event.require_diagrams()
    if causes := "; ".join(leaves.causes):
        why = "the probability has only a range, and the slopes of its ends bound nothing"
        raise InputError(f"the frequency is not known, since {why}: {causes}")
    with progress.working("Finding the frequency"), event.explaining():
        laws = [leaves.law(leaf) for leaf in leaves.top.leaves]
        found = {law: flows(law, time) for law in dict.fromkeys(laws)}
        given = np.reshape([found[law] for law in laws], (len(laws), 4, len(time)))
        return event.diagrams.frequency(given)
