"""Requirements on the sequences of event trees, such as "Fire.Missed <= 1e-4"."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from senproof.display import STANDINGS
from senproof.errors import InputError
from senproof.trees.analysis.event_trees import EventTreeAnalysis
from senproof.trees.analysis.requirements.judging import TOO_CLOSE, Judgement, Judgements, judge
from senproof.trees.analysis.requirements.quantities import (
    Blame,
    Quantity,
    Reading,
    Subject,
    blame_events,
)
from senproof.trees.analysis.requirements.syntax import Requirement, parse
from senproof.trees.evidence import standing
from senproof.trees.formats.assembly import sequence_named


def judge_sequences(
    analysis: EventTreeAnalysis, texts: Sequence[str], times: Sequence[float]
) -> Judgements:
    """A log has each with the name of its initiating event. Raises InputError."""
    sequences = analysis.model.sequences
    names = dict.fromkeys([*(e.label for e in sequences), *(e.name for e in sequences)])
    asked = [parse(text, names) for text in texts]
    time = analysis.instants(sorted(set(times)))
    tails = analysis.tails(time)
    tails[:, 0] = np.where(analysis.underflows(time, tails), math.ulp(0), tails[:, 0])
    logged = set(standing.certified(time, analysis.leaves).tolist())
    word = standing.weakest(standing.number_parts(analysis.leaves, 1, 1)).standing

    def readings(position: int, limit: float) -> Iterator[Reading]:
        for now, value, rest in zip(time.tolist(), *tails[position].tolist(), strict=True):
            # The log has one tail, so near 1 it tells less from the limit than both would.
            sure = now in logged and abs(value - limit) > TOO_CLOSE * limit
            yield Reading(
                (value, value),
                now if times else None,
                rest=(rest, rest),
                logged=now in logged,
                standing=word if sure else max(word, "computed", key=STANDINGS.index),
            )

    def judged(each: Requirement) -> Judgement:
        sequence = sequence_named(analysis.model.tree, each.name, "--require")

        def blame(_: Subject, reading: Reading) -> Blame:
            with suppress(InputError):  # the verdict stands without it
                if not sequence.arithmetic:
                    return blame_events(Subject(analysis.apart(sequence), times), reading)
            return Blame()

        found = list(readings(sequences.index(sequence), float(each.limit)))
        table = {sequence.label: Quantity(lambda _: found, blame, harmful=True, most=1)}
        (judgement,) = judge([str(each._replace(name=sequence.label))], Subject(None, times), table)
        return judgement._replace(text=each.text)

    return Judgements(map(judged, asked))
