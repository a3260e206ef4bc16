"""Check that the figures allow the verdict that a certificate records for each requirement."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from senproof.replay.certificates.confirmed import Requirement
from senproof.replay.certificates.curves import Figure, agree
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.terms import Rejected, Terms, require

VERDICTS = frozenset({"met", "violated", "undecided"})

_TEXT = re.compile(r"(?s)(?! )(.+)(?<! ) ([<>])=? ([0-9]{1,400}(\.[0-9]{1,400})?(e-?[0-9]{1,3})?)")

Ends = Sequence[tuple[float, float]]  # of a probability, at each time
Tails = Callable[[str], Sequence[Ends]]  # a name's ends if it has any, and perhaps the other tail's


def tails_of_top_event(certificate: dict[str, Any], figures: Sequence[Figure]) -> Tails:
    failed = [(figure.failed, figure.least_failed) for figure in figures]
    working = [(figure.working, figure.most_working) for figure in figures]

    def tails(name: str) -> Sequence[Ends]:
        if name in ("unreliability", "reliability"):
            repair = certificate.get("repair", False)
            require(type(repair) is bool, "the key 'repair' must hold a Boolean")
            require(not repair, f"with repair, there is no {name}")
        elif name not in ("unavailability", "availability"):
            return ()
        return (failed, working) if name.startswith("un") else (working, failed)

    return tails


def check_requirements(
    certificate: dict[str, Any], tails: Tails, terms: Terms
) -> tuple[Requirement, ...]:
    """The caller has confirmed the figures."""
    records = field(certificate, "requirements", list) if "requirements" in certificate else []
    terms.spend(len(records) * len(certificate["times"]))
    found = []
    for position, record in enumerate(records):
        with within(f"requirement {position}"):
            found.append(_requirement(record, tails))
    return tuple(found)


def _requirement(record: Any, tails: Tails) -> Requirement:
    text, verdict = field(record, "text", str), field(record, "verdict", str)
    other_times = field(record, "other_times", int)
    require(len(record) == 3, "it must have exactly the keys text, verdict and other_times")
    require(verdict in VERDICTS, f"unknown verdict {quoted(verdict)}")
    require(other_times >= 0, "'other_times' is negative")
    if not (match := _TEXT.fullmatch(text)):
        raise Rejected(f"{quoted(text)} is not a name, a relation and a number")
    if not (both := tails(match[1])):
        return Requirement(text, verdict, False)

    ends, below, bound = both[0], match[2] == "<", Fraction(match[3])
    require(bound <= 1, "its number is greater than 1")
    if len(both) > 1 and 2 * bound > 1:
        ends, below, bound = both[1], not below, 1 - bound
    rounded = float(bound)
    instants = [_at_one_time(pair, below, rounded) for pair in ends]
    instants += [VERDICTS] * (other_times > 0)
    require(instants, "it is required at no instant")
    possible = {"violated"} if any("violated" in one for one in instants) else set()
    if all(one != {"violated"} for one in instants) and any("undecided" in one for one in instants):
        possible.add("undecided")
    if all("met" in one for one in instants):
        possible.add("met")
    require(verdict in possible, f"by the figures, {quoted(text)} cannot be {verdict}")
    return Requirement(text, verdict, len(possible) == 1)


def _at_one_time(ends: tuple[float, float], below: bool, bound: float) -> frozenset[str]:
    """An end that equals the bound agrees with it, so a strict relation is like the other."""
    a, b = [(True, False) if agree(end, bound) else ((end < bound) == below,) for end in ends]
    return frozenset(("violated", "undecided", "met")[x + y] for x in a for y in b)
