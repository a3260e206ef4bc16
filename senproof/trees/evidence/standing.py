"""How strong each part of a tree's result is, and which instants the second checker can reach."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from senproof.display import STANDINGS
from senproof.laws.citations import SERVICE, cited
from senproof.laws.parameters import Floats
from senproof.trees.evidence.citations import has_spare, is_unproved, theorems_of
from senproof.trees.formats.assembly import listed
from senproof.trees.laws.leaves import Leaves
from senproof.trees.model.quantities import checked_value
from senproof.trees.structure.blocks import EntangledModule, Leaf, basic_events

if TYPE_CHECKING:
    from senproof.trees.model.event_trees import EndState

MAX_INSTANTS = 32
MAX_ENTRIES = 50_000  # leaves times instants, where there are more than two instants

# Within the second checker's limits (docs/spec/replay.md). Its work on a chain is estimated.
_MAX_SPREAD = 1e279  # of a rate times a time, and of one time over another
_FEW_STATES, _MAX_STATE_JUMPS, _MAX_STATES_WITH_CHOICES = 5000, 2e9, 250_000


class Part(NamedTuple):
    """One of STANDINGS, and a sentence on what has that standing."""

    standing: str
    sentence: str

    @property
    def conclusion(self) -> str:
        """Of a result whose weakest part this is."""
        word, part = self
        claim = "the claim " * part.startswith("That ")
        return f"The result is {word}. Its weakest part is {claim}{part[0].lower()}{part[1:]}"


def rank(part: Part) -> int:
    return STANDINGS.index(part.standing)


def weakest(parts: Iterable[Part]) -> Part:
    """The first of those with the weakest standing."""
    return max(parts, key=rank)


def certified(time: Floats, leaves: Leaves) -> Floats:
    """The instants of a certificate: of those within reach, an even choice with both ends."""
    time = np.array(sorted(set(time.tolist())), float)  # np.unique would load numpy.ma
    for leaf in leaves.dynamic:
        if len(time) and leaves.modules.law_kind(leaf) == "chain":
            time = time[time <= _reach(leaf, leaves)]
            time = time[(time == 0) | (time >= time.max(initial=0) / _MAX_SPREAD)]
    count = min(len(time), MAX_INSTANTS, max(2, MAX_ENTRIES // max(len(leaves.top.leaves), 1)))
    return np.take(time, np.linspace(0, len(time) - 1, count).round().astype(int))


def _reach(leaf: Leaf, leaves: Leaves) -> float:
    """The last time up to which the second checker follows this leaf's chain; negative if none."""
    speed = 1e-300
    for event in basic_events([leaf]):
        given = {k: float(checked_value(k, v, leaves.values)) for k, v in event.attributes.items()}
        speed += given.get("lambda", 0) * max(given.get("dorm", 1), 1)
    solution = leaves.modules.solve(leaf)
    states, choices = (solution.states, solution.cause) if solution else (0, None)
    if speed > _MAX_SPREAD or (choices and states > _MAX_STATES_WITH_CHOICES):
        return -1
    return (_MAX_SPREAD if states <= _FEW_STATES else _MAX_STATE_JUMPS / states) / speed


def module_parts(leaves: Leaves) -> Iterator[Part]:
    """The standing of the law of each dynamic module."""
    groups: dict[Part, list[str]] = {}
    for leaf in leaves.dynamic:
        if leaves.modules.law_kind(leaf) == "chain":
            part = Part("checked", "The law of each dynamic module, by its Markov chain")
        elif is_unproved(leaf):
            what = "The listed integral of a spare that ages while it waits and is not exponential"
            part = Part("assumed", what)
        elif not isinstance(leaf, EntangledModule):
            what = "The match of a spare or PAND gate with its proved integral, and the quadrature"
            part = Part("computed", what)
        elif leaf.name not in leaves.unchecked:
            part = Part("assumed", "The law of a module for which none is known")
        elif leaves.unchecked[leaf.name].bounded:
            part = Part("computed", "The bounds from a partly explored chain")
        else:
            part = Part("computed", "The law from a chain that is too large to replay")
        groups.setdefault(part, []).append(leaf.name)
    if proved := {leaf.name: names for leaf in leaves.dynamic if (names := theorems_of(leaf))}:
        subject = f"The integrals that are listed for {listed(list(proved))}"
        yield Part("proved", cited(subject, chain.from_iterable(proved.values())))
    yield from (Part(word, f"{what}: {listed(names)}.") for (word, what), names in groups.items())


def number_parts(
    leaves: Leaves, asked: int, covered: int, top: str = "the top event"
) -> Iterator[Part]:
    """All that the probabilities rest on, if a certificate covers so many of the instants."""
    modules = list(module_parts(leaves))
    events = basic_events(leaves.top.leaves)
    expressions = [event.name for event in events if event.distribution == "expression"]
    if covered:
        where = f" at {covered} of the {asked} instants" * (covered < asked)
        trusted = [leaf.name for leaf in leaves.dynamic if leaves.modules.law_kind(leaf) != "chain"]
        what = f"The numbers{where}, which `senproof replay` reaches from the log by itself."
        if trusted or expressions:
            given = f"takes as given the numbers of {listed([*trusted, *expressions])}"
            what = f"The step from the leaves to {top}{where}. `senproof replay` {given}."
        yield Part("checked", what)
    yield from modules
    if expressions:
        what = "The probabilities of events whose law is an expression"
        yield Part("computed", f"{what}: {listed(expressions)}.")
    if covered < asked:
        why = "past the number of instants, or the times, that `senproof replay` checks"
        where = f"{asked - covered} of the {asked} instants" if covered else "these instants"
        yield Part("computed", f"The numbers at {where}, {why}.")


def formula_part(unproved: str | None) -> Part:
    """`unproved` says why there is no closed form, if there is none."""
    if unproved is None:
        return Part("proved", "The closed form, for any independent F[…].")
    return Part("checked", f"The tree's modules. No closed form is proved: {unproved}.")


def premises(leaves: Leaves, restored: bool) -> list[Part]:
    """What is always assumed, and so does not count as the weakest part."""
    repaired = " in failure and repair" * restored
    laws = f"The basic events are independent{repaired}, with the laws that the file gives."
    spares = any(map(has_spare, leaves.dynamic))
    return [Part("assumed", laws), *[Part("assumed", SERVICE)] * spares]


def sequence_parts(sequences: Sequence["EndState"]) -> Iterator[Part]:
    """What is assumed of event trees."""
    if any(each.arithmetic for each in sequences):
        apart = "Each collected expression is a probability given the path so far"
        yield Part("assumed", f"{apart}, and the paths to one sequence exclude each other.")
    if not all(each.arithmetic for each in sequences):
        laws = "with the laws that the file gives, once the initiating event has occurred"
        yield Part("assumed", f"The basic events are independent, {laws}.")


def listing_parts(noun: str, logged: int, listed: int) -> list[Part]:
    """For a list of cut sets or sequences, of which the first so many are in the log."""
    which = f"Each listed {noun}" if logged == listed else f"Each of the first {logged:,} {noun}s"
    checked = f"{which} fails the top event and is minimal: `senproof replay` runs it by itself."
    others = f", and that the other {listed - logged:,} are minimal {noun}s" * (logged < listed)
    computed = f"That no {noun} is missing from the list or the figures{others}."
    return [*[Part("checked", checked)] * bool(logged), Part("computed", computed)]
