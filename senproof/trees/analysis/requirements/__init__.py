"""Requirements on a design, such as "unreliability <= 1e-3" (docs/spec/requirements.md)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from senproof.errors import InputError
from senproof.laws.parameters import Parameter, instants
from senproof.trees.analysis.requirements.judging import Judgements, judge
from senproof.trees.analysis.requirements.quantities import QUANTITIES, Subject

if TYPE_CHECKING:
    from senproof.trees.analysis import Analysis
    from senproof.trees.dynamic.simulation import Estimate


def require(result: Analysis | Estimate, *texts: str, times: Parameter = ()) -> Judgements:
    """Judge an analysis at these instants, or a simulation at its own. Raises InputError."""
    from senproof.trees.dynamic.simulation import Estimate

    if not texts:
        raise InputError("no requirement is given")
    if not isinstance(result, Estimate):
        subject = Subject(result, instants(times).tolist() if np.size(times) else [])
    elif np.size(times):
        raise InputError("a simulation is judged at its own instants: leave out the times")
    else:
        subject = Subject(None, result.time.tolist(), result)
    return judge(texts, subject, QUANTITIES)
