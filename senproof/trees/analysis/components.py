"""The importance of each basic event, inside dynamic modules too.

A module is solved again for each of its events, with that event never failing by itself.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.runtime.limits import OutOfTime, check_time, left, time_limit
from senproof.trees import static
from senproof.trees.laws.leaves import Leaves
from senproof.trees.model import BasicEvent, Element, Gate, quoted
from senproof.trees.structure.blocks import (
    Block,
    EntangledModule,
    Leaf,
    PandModule,
    SpareModule,
    basic_events,
    failure_of,
)

_NOISE = 1e-10  # relative to a module's smaller tail
_BATCH = 256  # events whose Q0 is evaluated at once


class Component(NamedTuple):
    """Q0 is the top event's probability Q if the event never fails by itself. NaN is unknown."""

    criticality: float  # (Q − Q0)/Q
    reduction_worth: float  # Q/Q0


class Components(NamedTuple):
    """`events` has the most critical first. The `unsolved` are those that reached a limit."""

    events: dict[str, Component]
    unsolved: tuple[str, ...]


def components(
    leaves: Leaves, diagrams: static.Solution, measures: Mapping[str, static.Importance], now: float
) -> Components:
    """`measures` are those of the leaves at this instant."""
    found, inner = {}, []
    for k, leaf in enumerate(leaves.top.leaves):
        if isinstance(leaf, BasicEvent):
            found[leaf.name] = Component(
                *(getattr(measures[leaf.name], n) for n in Component._fields)
            )
        else:
            inner += [(k, element) for element in _members(leaf)]
    given, tails = np.array(leaves.at(np.array([now]))), dict[str, tuple[float, float]]()
    with progress.working("Solving the modules without each event"):
        with suppress(OutOfTime), time_limit(leaves.seconds):
            for k, element in inner:
                progress.note(quoted(element.name))
                tails |= _tails_without(leaves, leaves.top.leaves[k], element, now, tails)
        check_time()
    top = diagrams.tails(*given)[0][0]
    solved = [(k, element.name) for k, element in inner if element.name in tails]
    for first in range(0, len(solved), _BATCH):
        batch = solved[first : first + _BATCH]
        cases = np.repeat(given, len(batch), axis=2)
        for n, (k, name) in enumerate(batch):
            cases[:, k, n] = tails[name]
        for (k, name), without in zip(batch, diagrams.tails(*cases)[0], strict=True):
            (failed, working), (less, more) = given[:, k, 0], tails[name]
            drop = failed - less if failed < working else more - working
            drop *= abs(drop) > _NOISE * min(failed, working)
            slope = measures[leaves.top.leaves[k].name].birnbaum
            with np.errstate(all="ignore"):
                found[name] = Component(float(slope * drop / top + 0.0), float(top / without))
    unsolved = tuple(element.name for _, element in inner if element.name not in tails)
    found |= dict.fromkeys(unsolved, Component(math.nan, math.nan))
    ranked = sorted(found, key=lambda name: -np.nan_to_num(found[name].criticality, nan=-np.inf))
    return Components({name: found[name] for name in ranked}, unsolved)


def _members(leaf: Leaf) -> Iterator[Element]:
    yield from basic_events([leaf])
    if isinstance(leaf, EntangledModule):
        yield from (gate for gate in leaf.dynamic if gate.kind == "pdep")


def _tails_without(
    leaves: Leaves,
    leaf: Leaf,
    element: Element,
    now: float,
    known: Mapping[str, tuple[float, float]],
) -> dict[str, tuple[float, float]]:
    """Those of the module, under the element's name. Nothing if there are only bounds."""
    if solution := leaves.solutions.get(leaf.name):
        if solution.bounded:
            return {}
        for pair in (pair for swap in solution.swaps for pair in swap):
            if solution.method == "chain" and element.name in pair and known.keys() & pair:
                return {element.name: next(known[name] for name in pair if name in known)}
    if isinstance(element, Gate):
        element = replace(element, probability=0.0)
    else:
        element = replace(element, distribution="exponential", attributes={"lambda": 0.0})
    check_time()
    tree = replace(leaves.tree, elements={**leaves.tree.elements, element.name: element})
    block = Block(leaf.name, failure_of(0), (_with(leaf, element),))
    alone = Leaves(tree, block, leaves.values, left(), leaves.states)
    try:
        alone.prepare(np.array([now]))
        failed, working = alone.at(np.array([now]))
    except InputError:  # an integral that does not converge
        return {}
    return {} if alone.bounded else {element.name: (failed[0, 0], working[0, 0])}


def _with(leaf: Leaf, element: Element) -> Leaf:
    """A private gate holds its events itself. An entangled module reads them from the tree."""

    def chosen(event: BasicEvent) -> BasicEvent:
        return element if isinstance(element, BasicEvent) and element.name == event.name else event

    if isinstance(leaf, SpareModule):
        spares = tuple((chosen(spare), dorm) for spare, dorm in leaf.spares)
        return replace(leaf, primary=chosen(leaf.primary), spares=spares)
    if isinstance(leaf, PandModule):
        inputs = (
            replace(b, leaves=tuple(_with(x, element) for x in b.leaves)) for b in leaf.inputs
        )
        return replace(leaf, inputs=tuple(inputs))
    return chosen(leaf) if isinstance(leaf, BasicEvent) else leaf
