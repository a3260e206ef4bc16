"""Requirements on a design, such as "unreliability <= 1e-3" (docs/spec/requirements.md)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from senproof.errors import InputError
from senproof.laws.parameters import Parameter, instants
from senproof.trees.analysis import Analysis
from senproof.trees.analysis.requirements.judging import Judgements, judge
from senproof.trees.analysis.requirements.quantities import QUANTITIES, Subject

if TYPE_CHECKING:
    from senproof.trees.analysis.event_trees import EventTreeAnalysis
    from senproof.trees.dynamic.simulation import Estimate
    from senproof.trees.formats import File


def require(
    result: Analysis | EventTreeAnalysis | Estimate,
    *texts: str,
    times: Parameter = (),
    out: File | None = None,
) -> Judgements:
    """Judge an analysis at these instants, or a simulation at its own. Raises InputError.

    With `out`, the log of the analysis is written to that folder, and records the verdicts.
    """
    from senproof.trees.analysis.event_trees import EventTreeAnalysis
    from senproof.trees.analysis.requirements.end_states import judge_sequences

    if not texts:
        raise InputError("no requirement is given")
    if not isinstance(result, Analysis | EventTreeAnalysis):
        if np.size(times) or out is not None:
            raise InputError("a simulation has its own instants and no log: give no times or out")
        return judge(texts, Subject(None, result.time.tolist(), result), QUANTITIES)
    asked = instants(times).tolist() if np.size(times) else []
    if isinstance(result, Analysis):
        found = judge(texts, Subject(result, asked), QUANTITIES)
    else:
        found = judge_sequences(result, texts, asked)
    if out is not None:
        result.write(out, asked or [0.0] * result.timeless, more=found.certificate())
    return found
