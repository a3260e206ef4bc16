"""A user's fault tree, in any format (docs/trees.md). Each name is loaded when it is asked for."""

from typing import TYPE_CHECKING

from senproof.exports import lazily

if TYPE_CHECKING:
    from senproof.trees.analysis import Analysis, analyze
    from senproof.trees.analysis.event_trees import EventTreeAnalysis, analyze_event_trees
    from senproof.trees.analysis.requirements import require
    from senproof.trees.comparison.result import Comparison, diff
    from senproof.trees.dynamic import simulate
    from senproof.trees.evidence.statement import statement_of
    from senproof.trees.formats import parse, read
    from senproof.trees.formats.psa_writer import open_psa
    from senproof.trees.output.pictures import draw

__all__ = [
    "Analysis",
    "Comparison",
    "EventTreeAnalysis",
    "analyze",
    "analyze_event_trees",
    "diff",
    "draw",
    "open_psa",
    "parse",
    "read",
    "require",
    "simulate",
    "statement_of",
]

__getattr__ = lazily(
    __name__,
    Analysis=".analysis",
    Comparison=".comparison.result",
    EventTreeAnalysis=".analysis.event_trees",
    analyze=".analysis",
    analyze_event_trees=".analysis.event_trees",
    diff=".comparison.result",
    draw=".output.pictures",
    open_psa=".formats.psa_writer",
    parse=".formats",
    read=".formats",
    require=".analysis.requirements",
    simulate=".dynamic",
    statement_of=".evidence.statement",
)
