"""From a model's event trees to the probability of each sequence, and to their log."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from warnings import warn

import numpy as np
from numpy.typing import NDArray

from senproof.display import STANDINGS
from senproof.errors import InputError
from senproof.files import all_or_nothing
from senproof.laws.parameters import Floats, Parameter, instants, quietly
from senproof.trees.analysis import Analysis, CutSet, CutSets, analyze
from senproof.trees.evidence.certificate import checked_log, leaf_entries, put_log
from senproof.trees.evidence.end_states import EndStates
from senproof.trees.evidence.standing import certified, number_parts, sequence_parts
from senproof.trees.formats import Files, read
from senproof.trees.formats.assembly import sequence_named
from senproof.trees.formats.settings import with_settings
from senproof.trees.laws.leaves import LeafTails, Leaves
from senproof.trees.model import BasicEvent, Tree, event_trees, quoted
from senproof.trees.model.event_trees import EndState
from senproof.trees.model.expressions import reduced, tails_of
from senproof.trees.model.limits import MAX_FIGURES
from senproof.trees.output.markdown import Account, with_markdown
from senproof.trees.output.opening import sequences_head
from senproof.trees.static.shared import RootTooLarge, SharedDiagram, solve_together
from senproof.walks import pre_order

_ROUNDING = 1e-12  # by which a sum of paths may pass 1
_AT_ONCE = 1024  # instants


@dataclass(frozen=True, eq=False, repr=False)
class EventTreeAnalysis:
    """Made by `analyze_event_trees`. Each probability is given its initiating event."""

    model: EndStates
    leaves: Leaves
    diagrams: tuple[SharedDiagram, ...]
    max_nodes: int | None

    def __repr__(self) -> str:
        return "\n".join(each.label for each in self.model.sequences)

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.model.tree.warnings

    @property
    def timeless(self) -> bool:
        """Whether every event has a fixed probability."""
        return self.leaves.fixed

    def probabilities(self, times: Parameter = ()) -> dict[str, dict[str, Floats]]:
        """By initiating event and sequence, at each instant. Fixed probabilities need none."""
        found: dict[str, dict[str, Floats]] = {}
        for each, tails in zip(self.model.sequences, self.tails(self.instants(times)), strict=True):
            found.setdefault(each.initiating_event, {})[each.name] = tails[0]
        return found

    def sequence(self, name: str, *, quick: bool = False) -> Analysis:
        """One sequence as a top event, for its cut sets, importance and formula.

        Write `Fire.Late` if the sequence `Late` follows other initiating events too.
        """
        return self.apart(sequence_named(self.model.tree, name, "sequence"), quick)

    def apart(self, sequence: EndState, quick: bool = True, availability: bool = False) -> Analysis:
        tree = self.model.tree
        below = pre_order([sequence.element], lambda n: getattr(tree.elements[n], "inputs", ()))
        own = replace(tree, elements={name: tree.elements[name] for name in below}, warnings=())
        own = replace(own, top=sequence.element, top_chosen=True, event_trees=None)
        return analyze(own, quick=quick, availability=availability, max_nodes=self.max_nodes)

    def paths(self, sequence: EndState, count: int, time: float | None) -> CutSets:
        """What stands for the cut sets of a sequence whose paths collect expressions."""
        failed = None if time is None else self.leaves.at(self.instants(time)).failed
        found = [
            CutSet(path.states, None if failed is None else self._product(path, failed).item())
            for path in sequence.paths
        ]
        found.sort(key=lambda each: (-(each.probability or 0), len(each.events)))
        orders = dict(sorted(Counter(len(each.events) for each in found).items()))
        remark = "Its paths collect expressions and no events, so each path stands for a cut set."
        return CutSets(len(found), orders, tuple(found[:count]), (remark,))

    def with_values(self, values: Mapping[str, float]) -> EventTreeAnalysis:
        """With these values for parameters, house events and basic events."""
        return analyze_event_trees(self.model.tree, values, max_nodes=self.max_nodes)

    @all_or_nothing()
    def write(
        self,
        folder: str | os.PathLike[str] = "build/proofs",
        times: Parameter = (),
        warn: Callable[[str], object] = warn,
        more: Mapping[str, object] | None = None,
        account: Account | None = None,
    ) -> Path:
        """Write the log, with the certificate of the numbers at these instants.

        `warn` is told if that replaces the log of another file. `more` goes into the certificate.
        The Markdown log has the measures of an `account` too.
        """
        numbers = np.size(times) or self.timeless
        time = certified(self.instants(times), self.leaves) if numbers else np.zeros(0)
        blank = np.zeros((len(self.model.block.leaves), 0))
        tails = self.leaves.at(time) if numbers else LeafTails(blank, blank)
        figures = self._tails(tails, time)[:, 0].tolist()
        certificate = {
            "top": None,
            "parameters": dict(self.leaves.values),
            "times": time.tolist(),
            "sequences": [
                {"initiating_event": each.initiating_event, "name": each.name, "probability": row}
                for each, row in zip(self.model.sequences, figures, strict=True)
            ],
            "leaves": leaf_entries(self.leaves, tails),
            "diagrams": [diagram.certificate(*tails) for diagram in self.diagrams],
        }
        statement, certificate = self.model.statement, certificate | dict(more or {})
        if account is None:
            parts = [*number_parts(self.leaves, len(time), len(time), "the sequences")]
            word = max(["checked", *(word for word, _ in parts)], key=STANDINGS.index)
            account = Account(word, [*parts, *sequence_parts(self.model.sequences)])
        log = {"name": statement.name, "verdict": "checked", "certificate": certificate}
        files = {f"{statement.name}.json": checked_log(statement, certificate)}
        head = sequences_head(log, account.standing)
        files = with_markdown(files, head, [self.model.tree], account)
        return put_log(statement.name, self.model.tree.source, files, folder, warn)

    def instants(self, times: Parameter) -> Floats:
        """0 stands for any, if nothing depends on the time. Raises InputError."""
        time = instants(times) if np.size(times) else np.zeros(1)
        if len(time) * len(self.model.sequences) > MAX_FIGURES:
            limit = f"the limit of {MAX_FIGURES:,} figures"
            raise InputError(f"so many instants for each sequence are past {limit}")
        self.leaves.prepare(time)
        if not np.size(times) and not self.timeless:
            event = next(e for e in self._events if e.distribution != "fixed")
            what = "a collected expression" if event.name in self._factors else quoted(event.name)
            raise self.model.tree.error(event, f"{what} depends on the time: give --time")
        return time

    def tails(self, time: Floats) -> Floats:
        """Indexed by sequence, then 0 for it and 1 for its complement, then instant."""
        parts = np.array_split(time, 1 + len(time) // _AT_ONCE)
        return np.concatenate([self._tails(self.leaves.at(part), part) for part in parts], 2)

    def underflows(self, time: Floats, tails: Floats) -> NDArray[np.bool_]:
        """For each sequence and instant, whether it can occur although its tail is 0.0."""
        found: NDArray[np.bool_] = tails[:, 0] == 0
        for part in np.array_split(np.flatnonzero(found.any(0)), 1 + len(time) // _AT_ONCE):
            found[:, part] &= self._evaluated(self.leaves.halved(time[part]))[:, 0] > 0
        return found

    @cached_property
    def _events(self) -> list[BasicEvent]:
        return [leaf for leaf in self.model.block.leaves if isinstance(leaf, BasicEvent)]

    @cached_property
    def _factors(self) -> dict[str, int]:
        """The leaf of each collected expression."""
        used = {f for each in self.model.sequences for path in each.paths for f in path.factors}
        return {event.name: k for k, event in enumerate(self._events) if event.name in used}

    @quietly
    def _evaluated(self, leaves: LeafTails) -> Floats:
        tails = np.zeros((len(self.model.sequences), 2, leaves.failed.shape[1]))
        for diagram in self.diagrams:
            tails[diagram.positions] = diagram.tails(*leaves)
        for row, each in zip(tails, self.model.sequences, strict=True):
            for path in each.paths if each.arithmetic else ():
                row[0] += self._product(path, leaves.failed)
        return tails

    def _product(self, path: event_trees.Path, failed: Floats) -> Floats:
        return np.asarray(failed[[self._factors[name] for name in path.factors]].prod(0))

    def _tails(self, leaves: LeafTails, time: Floats) -> Floats:
        tails = self._evaluated(leaves)
        for row, each in zip(tails, self.model.sequences, strict=True):
            event = self.model.tree.elements[each.element]
            if not isinstance(event, BasicEvent):
                continue
            if isinstance(total := reduced(event.law or 0), Fraction):  # exact, so 1 is just that
                row[0], row[1] = tails_of(total, 0)
                continue
            for now, value in zip(time.tolist(), row[0].tolist(), strict=True):
                if value > 1 + _ROUNDING:
                    message = (
                        f"the paths to {quoted(each.name)} add up to {value:.12g} at t = {now:g}"
                    )
                    raise self.model.tree.error(event, f"{message}, which is no probability")
            row[0] = np.minimum(row[0], 1)
            row[1] = 1 - row[0]
        return tails


def analyze_event_trees(
    tree: Tree | Files, values: Mapping[str, float] | None = None, *, max_nodes: int | None = None
) -> EventTreeAnalysis:
    """Solve the event trees of an Open-PSA model, or of its files. Raises InputError.

    `values` replace those of parameters, house events and basic events. `max_nodes` limits the
    size of a decision diagram.
    """
    tree = with_settings(tree if isinstance(tree, Tree) else read(tree), values)
    if not tree.event_trees:
        raise InputError(f"{tree.source}: this is one fault tree, for analyze; it has no sequences")
    model = EndStates.of(tree, tree.event_trees)
    events, groups = {}, dict[str, list[int]]()
    for position, each in enumerate(model.sequences):
        if not each.arithmetic:
            events[position] = model.events[each.element]
            groups.setdefault(each.initiating_event, []).append(position)
    try:
        diagrams = solve_together(events, list(groups.values()), len(model.block.leaves), max_nodes)
    except RootTooLarge as error:
        large = tree.elements[model.sequences[error.position].element]
        remedy = "analyze another sequence with --top NAME, or give more room with --max-nodes N"
        raise tree.error(large, f"{quoted(large.name)}: {error}; {remedy}") from None
    leaves = Leaves(tree, model.block, dict(tree.settings), 0)
    return EventTreeAnalysis(model, leaves, tuple(diagrams), max_nodes)
