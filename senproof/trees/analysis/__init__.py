"""From a tree to its top event's probability: its numbers, its formula and its log."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple
from warnings import warn

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.files import all_or_nothing
from senproof.laws.base import Tails
from senproof.laws.parameters import Floats, Parameter, instants, quietly
from senproof.runtime.limits import checked_seconds
from senproof.trees import static
from senproof.trees.analysis.report import Formulas
from senproof.trees.analysis.top_event import TopEvent
from senproof.trees.evidence import standing
from senproof.trees.evidence.descriptions import laws_of
from senproof.trees.evidence.statement import formula_lines, has_repair, tail_names
from senproof.trees.formats import Files, Nodes, tree_from
from senproof.trees.formats.settings import with_settings
from senproof.trees.laws.leaves import EXPLORATION_SECONDS, LeafTails, Leaves
from senproof.trees.laws.lifetimes import why_no_lifetime
from senproof.trees.laws.repair import check_repair, in_the_long_run
from senproof.trees.model import Tree, quoted
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.model.settings import checked_states, checked_values
from senproof.trees.structure.blocks import basic_events, decompose

if TYPE_CHECKING:
    from senproof.result import Result
    from senproof.trees.analysis.components import Components
    from senproof.trees.analysis.uncertainty import Sample
    from senproof.trees.dynamic import ClosedForm
    from senproof.trees.dynamic.notation import MeanLife
    from senproof.trees.output.markdown import Account
    from senproof.trees.sequences.shortest import CutSequences


RUNS = 10_000  # for the uncertainty, by default
_SAME = 1e-10  # relative; closer ends of a range differ by rounding alone


class Range(NamedTuple):
    """The least and the greatest unreliability at each instant, and why they differ."""

    low: Floats
    high: Floats
    cause: str


class CutSet(NamedTuple):
    events: tuple[str, ...]
    probability: float | None


class CutSets(NamedTuple):
    """`remarks` say what these are where the tree has negations or dynamic gates."""

    count: int  # type: ignore[assignment]
    by_order: dict[int, int]
    likeliest: tuple[CutSet, ...]
    remarks: tuple[str, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """Made by `analyze`. Where a value has a range, all methods but `range` give the worst case."""

    warnings: tuple[str, ...]
    availability: bool
    event: TopEvent
    leaves: Leaves

    def __repr__(self) -> str:
        return "\n".join([*self.formula, *self.laws])

    @property
    def top(self) -> str:
        """The name of the top event."""
        return self.event.block.name

    @property
    def verdict(self) -> Literal["proved", "checked", "computed"]:
        """The standing of the formula and of the entangled modules. It may prove and solve them."""
        if self.leaves.unchecked or self.event.bounded:
            return "computed"
        return "proved" if self.event.closed_form and not self.leaves.entangled else "checked"

    @property
    def result(self) -> Result:
        """The proof of the top event's probability in terms of its leaves'. Raises InputError."""
        if self.event.closed_form is None:
            raise InputError(f"{quoted(self.top)} has no proved closed form: {self.event.unproved}")
        return self.event.closed_form

    @property
    def formula(self) -> list[str]:
        """The proved formula, then the shared parts that it names. Empty if there is none."""
        proof, subject = self.event.closed_form, tail_names(self.restored)[1]
        return formula_lines(proof.formula, self._names, subject) if proof else []

    @property
    def restored(self) -> bool:
        """Whether the curve is an availability: on request, or for repair or a test."""
        return self.availability or has_repair(self.event.block)

    @property
    def laws(self) -> list[str]:
        """The law of each F[…] in the formula. Parameters stay symbolic."""
        return [line for leaf in self.event.block.leaves for line in laws_of(leaf)]

    @cached_property
    def closed_forms(self) -> dict[str, ClosedForm]:
        """The exact law of each dynamic module that is small enough."""
        found = ((m.name, self.leaves.modules.closed_form(m)) for m in self.leaves.dynamic)
        return {name: form for name, form in found if form}

    def with_values(self, values: Mapping[str, float]) -> Analysis:
        """With these values for parameters; the same proof, unless the tree is Open-PSA's."""
        old = self.leaves
        if (tree := with_settings(old.tree, values)) is not old.tree:
            event = TopEvent(tree, decompose(tree)[0], self.event.quick, self.event.max_nodes)
            leaves = Leaves(tree, event.block, tree.settings, old.seconds, old.states)
            return Analysis(tree.warnings, self.availability, event, leaves)
        merged = {**old.values, **checked_values(old.tree, values)}
        leaves = Leaves(old.tree, old.top, merged, old.seconds, old.states)
        return Analysis(self.warnings, self.availability, self.event, leaves)

    def curve(self, times: Parameter, *, least: bool = False) -> Tails:
        """Reliability and unreliability at one instant or several; availability, if asked for.

        With `least`, they are the best case of a range.
        """
        return self._tails(self._instants(times), least)

    def range(self, times: Parameter) -> Range | None:
        """None if the least and the greatest value agree at these instants."""
        time = self._instants(times)
        if not (causes := [*self.event.causes, *self.leaves.causes]):
            return None
        low, high = (self._tails(time, least) for least in (True, False))
        if np.allclose(low, high, rtol=_SAME, atol=0):
            return None
        least = np.minimum(low.unreliability, high.unreliability)
        return Range(least, high.unreliability, "; ".join(causes))

    def mean_time_to_failure(self, *, greatest: bool = False) -> float:
        """The integral of reliability over all time; inf if the tree may never fail."""
        from senproof.laws import summaries

        self._require_lifetime()
        self.event.require_diagrams()
        self._instants([])
        whole = next(iter(self.leaves.solutions.values()), None) if self.event.is_one_leaf else None
        if whole and (means := whole.mean_times()):
            return means[greatest]
        for name in self.leaves.bounded:
            cause = f"the chain of {quoted(name)} is too large to explore in full"
            raise InputError(f"the mean time to failure is not known: {cause}")
        return summaries.mean_time(lambda time: self._tails(time, greatest))

    def mean_life(self) -> MeanLife:
        """The mean time to failure as a formula in the parameters. Raises InputError."""
        from senproof.trees.analysis.mean_life import mean_life

        self._require_lifetime()
        with progress.working("Finding the formula of the mean time to failure"):
            return mean_life(self.leaves)

    def average(self, times: Parameter, *, least: bool = False) -> Floats:
        """The mean of the top event's probability from 0 to each instant: PFDavg."""
        from senproof.trees.analysis.over_time import average

        return average(self.event, self.leaves, self._instants(times), least)

    def frequency(self, times: Parameter) -> Floats:
        """The expected failures per unit of time, just before each instant. A range has none."""
        from senproof.trees.analysis.over_time import frequency

        return frequency(self.event, self.leaves, self._instants(times))

    def b_life(self, percent: float, *, latest: bool = False) -> float:
        """The first time at which the top event's probability reaches that; inf if never."""
        from senproof.trees.analysis.over_time import b_life

        self._instants([])
        return b_life(self.event, self.leaves, percent, latest)

    def uncertainty(self, time: float, runs: int = RUNS, *, seed: int = 0) -> Sample:
        """The top event's probability at one instant, in runs that each draw the deviates."""
        from senproof.trees.analysis.uncertainty import sample

        self._column(time, "the uncertainty")
        with progress.working("Drawing the random deviates"):
            return sample(self.leaves, self.event.diagrams, float(time), runs, seed)

    def steady_unavailability(self) -> float:
        """The limit of the top event's probability. Raises InputError if an event has none."""
        tree, values = self.leaves.tree, self.leaves.values
        check_repair(tree, availability=True)
        limits = [in_the_long_run(tree, e, values) for e in basic_events(self.event.block.leaves)]
        failed, working = np.reshape(limits, (-1, 2)).T
        return float(self.event.diagrams.tails(failed[:, None], working[:, None])[0][0])

    def importance(self, time: float) -> dict[str, float]:
        """Birnbaum importance of each leaf at one instant, the largest first."""
        return {name: measures.birnbaum for name, measures in self.measures(time).items()}

    def measures(self, time: float) -> dict[str, static.Importance]:
        """Each leaf's five measures at one instant, by falling Birnbaum importance."""
        found = self.event.diagrams.importance(*self._column(time, "importance"))
        return dict(
            sorted(zip(self._names, found, strict=True), key=lambda item: -item[1].birnbaum)
        )

    def components(self, time: float) -> Components:
        """Two measures of each basic event, inside dynamic modules too."""
        from senproof.trees.analysis.components import components

        return components(self.leaves, self.event.diagrams, self.measures(time), time)

    def cut_sequences(self, count: int = 20) -> CutSequences:
        """The `count` shortest minimal orders of failures, as far as the limits allow."""
        from senproof.trees.sequences.shortest import shortest_sequences
        from senproof.trees.sequences.structures import lawless, structure_of

        leaves, count = self.leaves, static.checked_count(count, "cut sequences")
        tree = lawless(leaves.tree, structure_of(leaves.tree, leaves.values))
        with self.event.explaining():
            return shortest_sequences(tree, count, leaves.seconds, leaves.states, self.event.solve)

    def cut_sets(self, count: int = 20, time: float | None = None) -> CutSets:
        """The minimal cut sets, with the `count` likeliest at a time, or else the shortest."""
        static.checked_count(count, "cut sets")
        time = 0.0 if time is None and self.timeless else time
        failed = None if time is None else self._column(time, "a cut set's probability")[0]
        with self.event.explaining():
            found, names = self.event.diagrams.cut_sets(count, failed), self._names
        listed = [CutSet(tuple(names[k] for k in c.leaves), c.probability) for c in found.likeliest]
        remarks = [found.remark] if found.remark else []
        if self.leaves.dynamic:
            remarks.append("A dynamic module counts as one event, under its own name.")
            remarks.append("--cut-sequences lists the failures of basic events that it takes.")
        return CutSets(found.count, found.by_order, tuple(listed), tuple(remarks))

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
        The Markdown log has the measures of an `account` too. Bounds on a static tree have no log.
        """
        from senproof.trees.evidence.certificate import certificate_of, log_files, put_log
        from senproof.trees.output.markdown import with_markdown
        from senproof.trees.output.opening import tree_head

        self.event.require_diagrams()
        time = self._instants(times) if np.size(times) else np.zeros(0)
        event, name = self.event, self.event.question.name
        covered = standing.certified(time, self.leaves)
        certificate = certificate_of(event, self.leaves, covered, self.availability)
        certificate |= more or {}
        files, account = log_files(event, certificate), account or self._account(len(covered))
        verdict = "proved" if event.closed_form else "checked"
        log = {"name": name, "verdict": verdict, "certificate": certificate}
        files = with_markdown(files, tree_head(log, account.standing), [self.leaves.tree], account)
        return put_log(name, event.tree.source, files, folder, warn)

    def _account(self, instants: int) -> Account:
        """Of a log with so many instants, and no measures."""
        from senproof.trees.output.formulas import headed
        from senproof.trees.output.markdown import Account

        logic = standing.formula_part(None if self.event.closed_form else self.event.unproved)
        parts = list(standing.number_parts(self.leaves, instants, instants))
        weakest = standing.weakest(parts if instants else [logic, *parts])
        premises = standing.premises(self.leaves, self.restored)
        basis = sorted([logic, *parts, *premises], key=standing.rank)
        formulas = headed(Formulas(self.formula, {}, self.laws), self.restored)
        told = Account(weakest.standing, basis, [weakest.conclusion])
        return told._replace(warnings=self.warnings, formulas=formulas)

    def uncertain(self, times: Sequence[float]) -> list[bool]:
        """For each instant, whether a tail of 0.0 is known to be an underflow."""
        if not times or min(map(np.min, self.curve(times))) > 0:
            return []
        halves = self.leaves.halved(self._instants(times))
        if self.event.bounded:  # each instant costs, and only an upper bound of 0.0 can mislead
            zero = self.curve(times).unreliability == 0
            zero[zero] = self.event.tails(LeafTails(*(h[:, zero] for h in halves)), True)[0] > 0
            return [bool(each) for each in zero]
        return [bool(each) for each in np.minimum(*self.event.tails(halves)) > 0]

    @property
    def timeless(self) -> bool:
        """Whether every leaf has a fixed probability that is known."""
        return self.leaves.fixed

    @property
    def _names(self) -> list[str]:
        return [leaf.name for leaf in self.event.block.leaves]

    def _require_lifetime(self) -> None:
        for cause in self._reasons_to_recover():
            raise InputError(f"the mean time to failure is not supported: {cause}")

    def _reasons_to_recover(self) -> Iterator[str]:
        if self.event.negated:
            yield "with a negation, the top event can occur and then cease"
        yield from filter(None, map(why_no_lifetime, basic_events(self.event.block.leaves)))

    def _instants(self, times: Parameter) -> Floats:
        time = instants(times) if np.size(times) else np.zeros(0)
        self.leaves.prepare(time)
        self.event.check_ranges(self.leaves)
        return time

    def _column(self, time: float, what: str) -> tuple[Floats, Floats]:
        if np.ndim(time):
            raise InputError(f"{what} is for one instant at a time")
        failed, working = self.leaves.at(self._instants(time))
        return failed[:, 0], working[:, 0]

    @quietly
    def _tails(self, time: Floats, least: bool = False) -> Tails:
        parts = [
            self.event.tails(self.leaves.at(part, least), least)
            for part in np.array_split(time, 1 + len(time) // 1024 * (not self.event.bounded))
        ]
        failed, working = np.hstack(parts)
        return Tails(working, failed)


def analyze(
    tree: Tree | Files,
    values: Mapping[str, float] | None = None,
    *,
    top: str | None = None,
    quick: bool = False,
    availability: bool = False,
    timeout: float = EXPLORATION_SECONDS,
    max_nodes: int | None = None,
    max_states: int = MAX_STATES,
    sources: Nodes = (),
    targets: Nodes = (),
) -> Analysis:
    """Solve a tree, the tree in one or more files, or a networkx graph. Raises InputError.

    `values` are those of its parameters; only the numbers need them. The closed form is proved when
    it is first needed, and never with `quick`. `timeout` limits the seconds spent on exploring
    Markov chains, `max_states` the states of one chain, and `max_nodes` the size of one module's
    decision diagram; past them, there are bounds. `sources` and `targets` replace a diagram's
    nodes of that role.
    """
    checked_states(max_states)
    tree = with_settings(tree_from(tree, top, sources, targets), values)
    check_repair(tree, availability)
    given, seconds = checked_values(tree, values or {}), checked_seconds(timeout)
    block, warnings = decompose(tree)
    with progress.working("Solving the tree"):
        event = TopEvent(tree, block, quick, max_nodes)
    return Analysis(warnings, availability, event, Leaves(tree, block, given, seconds, max_states))
