"""Check the relation between two trees: its witnesses, and then its inclusions."""

from typing import Any

from senproof.replay.certificates.comparison.modules import cancel
from senproof.replay.certificates.comparison.pieces import Pieces
from senproof.replay.certificates.comparison.twins import read_twins
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.certificates.sequences.cases import Cases
from senproof.replay.certificates.sequences.runs import Runs
from senproof.replay.certificates.sequences.structure import (
    Factors,
    Structure,
    read_events,
    read_structure,
)
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import require

SIDES = ("old", "new")
RELATIONS = {(): "equivalent", ("old",): "better", ("new",): "worse", SIDES: "incomparable"}


def check_comparison(comparison: dict[str, Any], proved: bool, solver: Solver) -> str:
    """The relation. If `proved`, its inclusions are left to the log's theorem."""
    factors: Factors = {}
    old, new = [_structure(comparison, side, factors) for side in SIDES]
    # A key that is missing counts as a witness here, and is rejected as one below.
    alone = tuple(side for side in SIDES if comparison.get(f"only_{side}_fails", []) is not None)
    work = Work()
    for side in alone:
        key = f"only_{side}_fails"
        names = field(comparison, key, list)
        with within(key):
            events = read_events(names, old.events | new.events)
            fails, other = (old, new) if side == "old" else (new, old)
            require(any(_ends(fails, events, work)), "that tree does not fail")
            require(not any(_ends(other, events, work)), "the other tree fails too")
    relation = RELATIONS[alone]
    stated = field(comparison, "relation", str)
    require(stated == relation, f"its witnesses are those of '{relation}', not of its relation")

    if proved:
        for key in ("twins", "cancelled", "pieces", "order"):
            require(key not in comparison, f"a proved log has no '{key}'")
    elif alone != SIDES:
        order = field(comparison, "order", list)  # a hint, of no use to a solver
        require(all(type(name) is str for name in order), "the key 'order' must hold names")
        twins = read_twins(field(comparison, "twins", list), old, new)
        with within("cancelled"):
            old, new = cancel(field(comparison, "cancelled", list), old, new, twins, work)
        pieces = Pieces(old, new, twins, work)
        for position, record in enumerate(field(comparison, "pieces", list)):
            with within(f"piece {position}"):
                pieces.add(record)
        for n, side in enumerate(SIDES):
            if side not in alone:
                answer = pieces.fails_alone(n, solver)
                require(answer != "sat", f"by its pieces, the {side} tree may fail alone")
                require(answer == "unsat", f"cvc5 does not confirm an inclusion: {answer}")
    return relation


def _structure(comparison: dict[str, Any], side: str, factors: Factors) -> Structure:
    record = field(comparison, side, dict)
    with within(side):
        structure = read_structure(record, factors)
        never = any("never" in element for element in record["elements"])
        require(not never, "nothing in it may be 'never'")
    return structure


def _ends(structure: Structure, events: list[str], work: Work) -> list[bool]:
    """Whether the top event holds, for each way in which the runs of a witness can end."""
    runs, cases = Runs(structure, work), Cases(structure.parts.equations, work)
    situation = runs.first
    for event in events:
        situation = runs.after(situation, event)
    cases.add(runs.cases(situation))
    return cases.holds(structure.tree.top, structure.parts.constant)
