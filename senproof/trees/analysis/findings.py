"""Fill in a report: the numbers, then what the proof adds; or else a simulation's estimate."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from senproof.errors import InputError
from senproof.laws.base import Tails
from senproof.laws.parameters import Floats
from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.measures import MEASURES
from senproof.trees.analysis.measures.requirements import Requirements
from senproof.trees.analysis.report import Asked, Curve, Formulas, Measure, Report
from senproof.trees.analysis.requirements import require
from senproof.trees.evidence import standing
from senproof.trees.evidence.standing import Part
from senproof.trees.evidence.statement import tail_names, title
from senproof.trees.formats.settings import with_settings
from senproof.trees.laws.leaves import Leaves
from senproof.trees.laws.lifetimes import is_tested, may_jump
from senproof.trees.laws.repair import check_repair
from senproof.trees.model import Tree
from senproof.trees.model.settings import checked_values
from senproof.trees.structure.blocks import basic_events

SMALL = 20_000  # nodes of decision diagrams, up to which measures that nobody asked for are cheap
_USEFUL = 2  # the ratio of two bounds, past which a simulation is the better way
_BOUNDS = Part("computed", "The bounds for a static part that is too large. No log can hold them.")
_PAGE_WORK = 200_000_000  # nodes times instants, up to which a page draws the curve


def ask(analysis: Analysis, times: Sequence[float], flags: Mapping[str, Any]) -> Asked:
    return Asked(times, times[-1] if times else 0.0 if analysis.timeless else None, flags)


def numbers(analysis: Analysis, asked: Asked) -> Report:
    """All that needs no proof. Raises InputError."""

    def at(time: Sequence[float] | Floats) -> Curve:
        return Curve(list(time), analysis.curve(time), analysis.range(time))

    def measured() -> tuple[Measure, ...]:
        return tuple(filter(None, (kind.find(analysis, asked) for kind in MEASURES)))

    leaves, bounded = analysis.leaves, analysis.event.bounded
    measures = measured() if bounded else ()  # most are then refused, and bounds take long
    report = Report(
        leaves.tree,
        title(analysis.top, analysis.event.question.name, leaves.values),
        leaves.values,
        keys=tail_names(analysis.availability),
        words=tail_names(analysis.restored),
        warnings=analysis.warnings,
        weakest=Part("assumed", "Nothing is proved yet."),
    )
    if asked.last is not None:
        curve = at(asked.times or [asked.last])
        covered = [] if bounded else standing.certified(np.array(curve.time), leaves).tolist()
        parts = tuple(
            standing.number_parts(leaves, 0 if bounded else len(set(curve.time)), len(covered))
        )
        if bounded:  # `replay` sees nothing of the tree
            parts = (_BOUNDS, *(part for part in parts if part.standing != "checked"))
        tails = zip(*(tail[:, 0] for tail in leaves.at(np.array([asked.last]))), strict=True)
        last = {leaf.name: pair for leaf, pair in zip(leaves.top.leaves, tails, strict=True)}
        report = replace(report, basis=parts, weakest=standing.weakest(parts), leaves=last)
        if asked.times:
            curve = replace(curve, certified=covered, uncertain=analysis.uncertain(asked.times))
            report = replace(report, curve=curve)
            report = (
                report if bounded else _with_teeth(replace(report, between=at), analysis, asked)
            )
        else:
            report = replace(report, probability=float(curve.tails[1][0]), timeless=curve)
        report = replace(report, warnings=(*report.warnings, *_advice(analysis, report)))
    measures = measures if bounded else measured()
    warnings = (*report.warnings, *(text for each in measures for text in each.warnings()))
    return replace(report, measures=measures, warnings=warnings)


def _advice(analysis: Analysis, report: Report) -> Iterator[str]:
    """Point to a simulation, if the bounds say little and the tree can be simulated."""
    span, events = report.range, basic_events(analysis.leaves.top.leaves)
    if not span or not (analysis.event.bounded or analysis.leaves.bounded):
        return
    if analysis.event.negated or analysis.restored:
        return
    if np.any(span.high > _USEFUL * span.low) and all(
        e.distribution != "expression" for e in events
    ):
        yield (
            f"the bounds are more than a factor of {_USEFUL} apart; --simulate"
            f"{'' if report.curve else ', with any --time,'} gives a confidence interval, "
            "also for a rare event"
        )


def _with_teeth(report: Report, analysis: Analysis, asked: Asked) -> Report:
    """A curve with jumps takes many more instants to draw."""
    if not any(map(may_jump, basic_events(analysis.event.block.leaves))):
        return report
    from senproof.trees.analysis.timeline import Timeline

    line = Timeline(analysis.leaves, analysis.event.diagrams)

    def between(time: Floats) -> Curve:
        return Curve(list(time), line.tails(time))

    def corners(end: float, thrifty: bool) -> Floats:
        size = line.diagrams.nodes + 20 * len(set(line.laws))
        return line.corners(end, max(_PAGE_WORK // size, 60)) if thrifty else line.corners(end)

    return replace(report, between=between, corners=corners, hint=hint_for(analysis.leaves, asked))


def hint_for(leaves: Leaves, asked: Asked) -> str:
    tested = any(map(is_tested, basic_events(leaves.top.leaves)))
    hint = "With periodic tests, the probability rises and falls. --average gives its mean, PFDavg."
    return hint * (tested and bool(asked.times) and not asked.flags["average"])


def proved(report: Report, analysis: Analysis) -> Report:
    """The report with its formulas, its verdict and all that it rests on."""
    event = analysis.event
    logic = standing.formula_part(None if event.closed_form else event.unproved)
    parts = [logic, *(report.basis or standing.module_parts(analysis.leaves))]
    if event.bounded:
        parts = list(report.basis or [_BOUNDS])
    parts += [part for each in report.measures for part in each.parts()]
    found = [each for each in report.measures if not each.warnings() and not each.parts()]
    for word in dict.fromkeys(each.standing for each in found):
        names = ", ".join(each.name.lower() for each in found if each.standing == word)
        parts.append(
            Part(word, f"The measures{', by one program alone' * (word == 'computed')}: {names}.")
        )
    premises = standing.premises(analysis.leaves, analysis.restored)
    return replace(
        report,
        weakest=report.weakest if report.basis else standing.weakest(parts),
        verdict=analysis.verdict,
        basis=tuple(sorted([*premises, *parts], key=standing.rank)),
        formulas=Formulas(analysis.formula, analysis.closed_forms, analysis.laws),
    )


def for_page(report: Report, analysis: Analysis, asked: Asked) -> Iterator[Measure]:
    """The report's measures, and those that a small tree's page has without being asked."""
    event = analysis.event
    cheap = not (event.quick or event.bounded) and event.diagrams.nodes <= SMALL
    for kind in MEASURES:
        found = next((each for each in report.measures if type(each) is kind), None)
        if cheap and kind.unasked and not is_asked(kind, asked.flags):
            with suppress(InputError):
                found = kind.find(analysis, asked._replace(flags={**asked.flags, **kind.unasked}))
        if found:
            yield found


def is_asked(kind: type[Measure], flags: Mapping[str, Any]) -> bool:
    values = (flags[flag[2:].replace("-", "_")] for flag in kind.flags)
    return any(value is not None and value is not False for value in values)


def simulated(
    tree: Tree,
    times: Sequence[float],
    values: Mapping[str, float],
    runs: int,
    seed: int,
    required: Sequence[str] = (),
) -> Report:
    from senproof.trees.dynamic import simulate

    tree = with_settings(tree, values)
    check_repair(tree, availability=False)
    values = checked_values(tree, values)
    found = simulate(tree, times, values, runs=runs, seed=seed)
    target = "the value for orders picked at random" if found.chose else "the true value"
    rare = ", drawn from the cases in which the tree can fail" * bool(min(found.condition) < 1)
    method = Part(
        "computed",
        f"An estimate from {found.runs:,} simulated runs with the seed {found.seed}{rare}. The "
        f"interval holds {target} with {found.confidence:.0%} confidence, at each instant by "
        "itself.",
    )
    tails = Tails(1 - found.unreliability, found.unreliability)
    return Report(
        tree,
        f"Failure of {text_name(tree.top)}, simulated",
        values,
        tail_names(False),
        tail_names(False),
        found.warnings,
        method,
        Curve(times, tails, interval=list(zip(found.low, found.high, strict=True))),
        measures=(Requirements(require(found, *required)),) if required else (),
        basis=(Part("assumed", "The laws that the file gives."), method),
        sampling={key: getattr(found, key) for key in ("runs", "seed", "confidence", "condition")},
    )
