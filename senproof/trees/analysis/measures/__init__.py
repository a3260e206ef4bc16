"""The measures of `senproof analyze`, in the order of its output. Each is a `Measure`."""

from senproof.trees.analysis.measures.average import Average
from senproof.trees.analysis.measures.b_life import BLife
from senproof.trees.analysis.measures.components import ComponentRanking
from senproof.trees.analysis.measures.cut_sequences import ShortestSequences
from senproof.trees.analysis.measures.cut_sets import MinimalCutSets
from senproof.trees.analysis.measures.frequency import Frequency
from senproof.trees.analysis.measures.importance import Ranking
from senproof.trees.analysis.measures.mean_time import MeanTime
from senproof.trees.analysis.measures.requirements import Requirements
from senproof.trees.analysis.measures.steady_state import SteadyState
from senproof.trees.analysis.measures.uncertainty import Uncertainty
from senproof.trees.analysis.report import Measure

MEASURES: list[type[Measure]] = [
    Requirements,
    Average,
    Frequency,
    MeanTime,
    BLife,
    SteadyState,
    Uncertainty,
    MinimalCutSets,
    ShortestSequences,
    Ranking,
    ComponentRanking,
]
