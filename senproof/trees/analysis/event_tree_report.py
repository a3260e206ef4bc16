"""The result of `senproof analyze` for event trees. Every form of output is written from it."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from senproof import progress
from senproof.display import probability
from senproof.errors import InputError
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.event_trees import EventTreeAnalysis
from senproof.trees.analysis.findings import SMALL, hint_for, is_asked
from senproof.trees.analysis.measures import MEASURES
from senproof.trees.analysis.measures.components import ComponentRanking
from senproof.trees.analysis.measures.cut_sequences import ShortestSequences
from senproof.trees.analysis.measures.cut_sets import MinimalCutSets
from senproof.trees.analysis.measures.importance import Ranking
from senproof.trees.analysis.measures.requirements import Requirements
from senproof.trees.analysis.report import Asked, Measure
from senproof.trees.analysis.requirements import require
from senproof.trees.evidence import standing
from senproof.trees.evidence.standing import Part
from senproof.trees.evidence.statement import sequences_title
from senproof.trees.model import Tree, quoted
from senproof.trees.model.event_trees import EndState, EventTrees
from senproof.trees.static.cut_sets import NEGATIONS

_PAGE_SEQUENCES, _PAGE_NODES = 64, 200_000  # up to which a page has measures without being asked
_SUCCESSES = (
    "Its paths have negations: these are the minimal sets of failures that lead to it while all "
    "else works. A set's probability leaves the successes out, so it can exceed the sequence's."
)
_OF_EACH = [kind for kind in MEASURES if kind is not Requirements]
_OF_EVENTS = (MinimalCutSets, ShortestSequences, Ranking, ComponentRanking)  # which a sum lacks


class Row(NamedTuple):
    """A sequence's tails at each instant, and whether a tail of 0.0 is an underflow."""

    sequence: EndState
    values: Sequence[float]
    rests: Sequence[float]
    underflows: Sequence[bool]
    measures: tuple[Measure, ...] = ()

    def figure(self, instant: int, digits: int = 12) -> str:
        tails = self.values[instant], self.rests[instant]
        return probability(*tails, digits, uncertain=self.underflows[instant])


@dataclass(frozen=True)
class EventTreeReport:
    """Without times, a row has one value if nothing depends on the time, and else none."""

    tree: Tree
    event_trees: EventTrees
    title: str
    asked: Asked
    certified: Sequence[float]
    rows: Sequence[Row]
    measures: tuple[Measure, ...]  # of the whole model
    warnings: tuple[str, ...]
    weakest: Part
    basis: tuple[Part, ...]
    log: str | None = None
    hint: str = ""


def report_of(
    analysis: EventTreeAnalysis, times: Sequence[float], flags: Mapping[str, Any]
) -> EventTreeReport:
    """Raises InputError."""
    asked = Asked(times, times[-1] if times else 0.0 if analysis.timeless else None, flags)
    for kind in (kind for kind in _OF_EACH if kind.not_for_sequences and is_asked(kind, flags)):
        cause = f"{next(iter(kind.flags))} is not for event trees: {kind.not_for_sequences}"
        raise InputError(f"{cause}. Choose a gate with --top NAME")
    measured = any(is_asked(kind, flags) for kind in _OF_EACH)
    model, count = analysis.model, len(analysis.model.sequences)
    tails, underflows, certified = np.zeros((count, 2, 0)), np.zeros((count, 0), bool), []
    parts = [Part("checked", "The modules of the sequences' formulas.")]
    if asked.last is not None or not measured:
        time = analysis.instants(times)
        tails, certified = analysis.tails(time), standing.certified(time, analysis.leaves).tolist()
        underflows = analysis.underflows(time, tails)
        instants = len(set(time.tolist())), len(certified)
        parts = list(standing.number_parts(analysis.leaves, *instants, "the sequences"))
    required = flags["require"] and Requirements(require(analysis, *flags["require"], times=times))
    columns = zip(model.sequences, *tails.swapaxes(0, 1).tolist(), underflows.tolist(), strict=True)
    rows = [Row(*each) for each in columns]
    if measured:
        rows = [_measured(analysis, row, asked) for row in rows]
    measures = (required,) if required else ()
    return EventTreeReport(
        model.tree,
        model.event_trees,
        sequences_title(model.name, model.tree.settings),
        asked,
        certified if times else [],
        rows,
        measures,
        (*analysis.warnings, *_warnings(rows, asked)),
        standing.weakest(parts),
        tuple(sorted([*parts, *_other_parts(rows, measures)], key=standing.rank)),
        hint=hint_for(analysis.leaves, asked),
    )


def for_page(report: EventTreeReport, analysis: EventTreeAnalysis) -> EventTreeReport:
    """With the cut sets and the importance of the small sequences, as far as the room goes."""
    flags = dict(report.asked.flags)
    kinds = [kind for kind in _OF_EACH if kind.unasked and not is_asked(kind, flags)]
    kinds = [kind for kind in kinds if kind is not Ranking or report.asked.last is not None]
    for kind in kinds:
        flags |= kind.unasked
    rows, asked = list(report.rows), report.asked._replace(flags=flags)
    room = _PAGE_NODES - sum(each.nodes for each in analysis.diagrams)
    for n, row in enumerate(rows[:_PAGE_SEQUENCES] if kinds and not flags["quick"] else ()):
        if room < 0:
            break
        with suppress(InputError):
            own = analysis.apart(row.sequence)
            room -= own.event.diagrams.nodes
            if own.event.diagrams.nodes <= SMALL:
                found = [*row.measures, *_found(analysis, row.sequence, own, asked, kinds)]
                found.sort(key=lambda each: MEASURES.index(type(each)))
                rows[n] = row._replace(measures=tuple(found))
    return replace(report, rows=rows)


def _measured(analysis: EventTreeAnalysis, row: Row, asked: Asked) -> Row:
    label = quoted(row.sequence.label)
    with progress.working(f"Measuring {label}"):
        try:
            own = analysis.apart(row.sequence, availability=asked.flags["availability"])
            return row._replace(measures=_found(analysis, row.sequence, own, asked, _OF_EACH))
        except InputError as error:
            raise InputError(f"{error} (for the sequence {label})") from None


def _found(
    analysis: EventTreeAnalysis,
    sequence: EndState,
    own: Analysis,
    asked: Asked,
    kinds: Sequence[type[Measure]],
) -> tuple[Measure, ...]:
    """`own` has the sequence for its top event, and so only the events that it depends on."""
    found: list[Measure | None] = []
    for kind in kinds:
        if not sequence.arithmetic or kind not in _OF_EVENTS:
            found.append(kind.find(own, asked))
        elif kind is MinimalCutSets and (count := asked.flags["cut_sets"]) is not None:
            found.append(
                MinimalCutSets(analysis.paths(sequence, count, asked.last), [], asked.when)
            )
    return tuple(_reworded(each.unlogged()) for each in found if each)


def _reworded(measure: Measure) -> Measure:
    if isinstance(measure, MinimalCutSets) and NEGATIONS in measure.found.remarks:
        return replace(measure, found=measure.found._replace(remarks=(_SUCCESSES,)))
    return measure


def _warnings(rows: Sequence[Row], asked: Asked) -> Iterator[str]:
    summed = dict.fromkeys(r.sequence.initiating_event for r in rows if r.sequence.arithmetic)
    for name in summed if asked.flags["importance"] or asked.flags["cut_sequences"] else ():
        yield f"the paths of {quoted(name)} collect expressions: it has no events to rank or order"
    for row in rows:
        for measure in row.measures:
            yield from (f"{quoted(row.sequence.label)}: {text}" for text in measure.warnings())


def _other_parts(rows: Sequence[Row], measures: Sequence[Measure]) -> Iterator[Part]:
    yield from (part for measure in measures for part in measure.parts())
    if names := dict.fromkeys(each.name.lower() for row in rows for each in row.measures):
        yield Part("computed", f"The measures, by one program alone: {', '.join(names)}.")
    yield from standing.sequence_parts([row.sequence for row in rows])
