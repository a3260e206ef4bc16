"""Whether readings meet a requirement, by how much, and why not (docs/spec/requirements.md)."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from senproof.display import STANDINGS, figure, probability, span
from senproof.errors import InputError
from senproof.trees.analysis.requirements.quantities import Blame, Quantity, Reading, Subject
from senproof.trees.analysis.requirements.syntax import Requirement, parse

_VERDICTS = ("met", "undecided", "violated")  # the last that some instant has is the verdict
_UNDERFLOW = math.ulp(0)  # stands for a probability that is too small for a float
TOO_CLOSE, _TINY = 2e-8, 1e-289  # for the second checker to tell a figure from the limit


class Judgement(NamedTuple):
    """The figures are those of the instant that is least in the requirement's favour.

    `value` is the end that is so, or a simulation's estimate. `margin` is how far that end is
    within the limit, and negative if it is past it.
    """

    text: str
    verdict: str
    value: float
    time: float | None
    low: float
    high: float
    margin: float
    standing: str
    contributors: tuple[str, ...]
    explanation: str
    logged: dict[str, Any]  # its entry in a certificate


class Judgements(tuple[Judgement, ...]):
    """True only if all are met, so that it can be asserted."""

    def __bool__(self) -> bool:
        return all(each.verdict == "met" for each in self)

    def __repr__(self) -> str:
        return "\n".join(each.explanation for each in self)

    def certificate(self) -> dict[str, Any]:
        return {"requirements": [each.logged for each in self]}


class _Outcome(NamedTuple):
    """Of one reading. `margins` are those of its less and its more favourable end."""

    verdict: str
    margins: tuple[float, float]
    standing: str
    tied: bool
    reading: Reading


def parsed(texts: Iterable[str], quantities: Mapping[str, Quantity]) -> list[Requirement]:
    """All that can be refused without the tree. Raises InputError."""
    found = [parse(text, quantities) for text in texts]
    for each in found:
        if each.limit > (most := quantities[each.name].most):
            raise each.error(f"{each.name} is never above {most:g}")
    return found


def judge(texts: Iterable[str], subject: Subject, quantities: Mapping[str, Quantity]) -> Judgements:
    """Raises InputError."""
    judgements, readings = [], dict[str, Iterable[Reading]]()
    for requirement in parsed(texts, quantities):
        quantity = quantities[name := requirement.name]
        try:
            readings[name] = readings.get(name) or quantity.read(subject)
        except InputError as error:
            raise requirement.error(str(error)) from None
        outcomes = _outcomes(requirement, quantity, readings[name])
        judgements.append(_judgement(requirement, quantity, subject, outcomes))
    return Judgements(judgements)


def _outcomes(
    asked: Requirement, quantity: Quantity, readings: Iterable[Reading]
) -> list[_Outcome]:
    """Near 1, a probability is judged by its complement, which has the digits."""
    limit, rest, near_one = float(asked.limit), float(1 - asked.limit), 2 * asked.limit > 1
    outcomes = []
    for reading in readings:
        ends, bound, ceiling = reading.ends, limit, asked.is_ceiling
        if reading.rest and near_one:
            ends, bound, ceiling = reading.rest, rest, not ceiling
        gaps = sorted(bound - end if ceiling else end - bound for end in ends)
        worse, better = (0 if abs(gap) <= quantity.rounding * bound else gap for gap in gaps)
        passes = sum(gap > 0 or (gap == 0 and "=" in asked.relation) for gap in (worse, better))
        close = min(map(abs, gaps)) <= max(TOO_CLOSE * bound, _TINY)
        standing = max(reading.standing, "computed" if close else "proved", key=STANDINGS.index)
        tied = worse == 0 and gaps[0] != 0
        outcomes.append(_Outcome(_VERDICTS[2 - passes], (worse, better), standing, tied, reading))
    return outcomes


def _judgement(
    asked: Requirement, quantity: Quantity, subject: Subject, outcomes: list[_Outcome]
) -> Judgement:
    worst = max(outcomes, key=lambda each: (_VERDICTS.index(each.verdict), -each.margins[0]))
    verdict, reading = worst.verdict, worst.reading
    alike = [each for each in outcomes if each.verdict == verdict]
    if verdict == "violated":  # one instant is enough
        standing = min((each.standing for each in alike), key=STANDINGS.index)
    else:
        standing = max((each.standing for each in outcomes), key=STANDINGS.index)
    unsafe = verdict != "met" and asked.is_ceiling == quantity.harmful
    blame = quantity.blame(subject, reading) if unsafe else Blame()
    where = f" at {len(alike):,} of {len(outcomes):,} instants" * (len(alike) < len(outcomes))
    sentences = [f"{asked} is {verdict}{where}: {_figures(asked, worst)}.", blame.sentence]
    others = sum(each.reading.time is not None and not each.reading.logged for each in outcomes)
    return Judgement(
        asked.text,
        verdict,
        reading.ends[asked.is_ceiling] if reading.estimate is None else reading.estimate,
        reading.time,
        *reading.ends,
        worst.margins[0],
        standing,
        blame.events,
        " ".join(filter(None, sentences)),
        {"text": str(asked), "verdict": verdict, "other_times": others},
    )


def _figures(asked: Requirement, outcome: _Outcome) -> str:
    reading, (worse, better) = outcome.reading, outcome.margins
    low, high = map(figure, reading.ends)
    if reading.rest:
        pairs = zip(reading.ends, reading.rest[::-1], strict=True)
        low, high = (probability(p * (p > _UNDERFLOW), q, 10, p == _UNDERFLOW) for p, q in pairs)
    words = f"it is {span(low, high)}"
    words += f" at t = {reading.time:.12g}" if reading.time is not None else ""
    if outcome.verdict == "violated" and _UNDERFLOW < -better < math.inf:
        side = "over" if asked.is_ceiling else "under"
        words += f", which is {'at least ' * (low != high)}{-better:.4g} {side} the limit"
        if asked.is_ceiling and asked.limit and reading.ends[0] >= 1.01 * float(asked.limit):
            words += f", or {reading.ends[0] / float(asked.limit):.3g} times it"
    elif outcome.tied:
        words += ", which equals the limit but for rounding"
    return words + f"; {reading.cause}" * bool(reading.cause and worse != better)
