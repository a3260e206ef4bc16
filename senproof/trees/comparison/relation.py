"""The relation between two lawless trees, with its witnesses and what a checker needs for it."""

import time
from typing import Any, Literal, NamedTuple

from senproof.site.markup import counted
from senproof.trees import static
from senproof.trees.comparison.cancelling import cancel
from senproof.trees.comparison.deciding import Answer, Decision, Limits, decide
from senproof.trees.comparison.pairs import Conflict
from senproof.trees.comparison.pieces import divide
from senproof.trees.comparison.sides import Failure, Side, twins
from senproof.trees.comparison.witnesses import surely_works
from senproof.trees.model import Tree, quoted
from senproof.trees.sequences.shortest import shortest_sequences
from senproof.trees.structure.wiring import name_of

MAX_REPLAYED = 200_000  # moves from pair to pair, for the second checker

Word = Literal["equivalent", "better", "worse", "incomparable", "undecided"]


class Relation(NamedTuple):
    """`hints` are the keys with which a checker confirms it; None if it is past that."""

    word: Word
    only_old_fails: tuple[str, ...] | None
    only_new_fails: tuple[str, ...] | None
    remarks: tuple[str, ...]
    hints: dict[str, Any] | None


def relate(old: Side, new: Side, limits: Limits) -> Relation:
    deadline = time.monotonic() + limits.seconds

    def shortest(module: Tree) -> Failure:
        found = shortest_sequences(module, 1, deadline - time.monotonic(), limits.states).shortest
        return found[0].events if found else ()

    try:
        before, after, cancelled = cancel(old, new, shortest)
        names = {before.failure(name): name for name in cancelled}
        division = divide(before, after)
        decision = decide(division, (before, after), limits, deadline)
    except static.TooLarge as error:
        remark = f"The trees are too entangled: {error}. --max-nodes gives more room."
        return Relation("undecided", None, None, (remark,), None)
    only_old, only_new = decision.answers[0], decision.answers[1]
    word = _word(only_old, only_new)
    pieces = [
        {
            key: [[name_of(n), "all" if isinstance(n, str) else "own"] for n in outputs]
            for key, outputs in zip(("old", "new"), piece.outputs, strict=True)
        }
        | {"same": piece.same, "explored": piece in decision.explored}
        for piece in division.pieces
    ]
    hints = {
        "twins": twins(old, new) if cancelled or pieces else [],
        "cancelled": cancelled,
        "pieces": pieces,
        "order": [names.get(failure, failure[0]) for failure in decision.order],
    }
    checkable = word != "undecided" and sum(decision.explored.values()) <= MAX_REPLAYED
    for witness, other in ((only_old.witness, new), (only_new.witness, old)):
        if checkable and witness is not None and other.partition.parts:
            checkable = surely_works(other, witness, limits.states)
    remarks = tuple(dict.fromkeys(_remarks(decision, word)))
    return Relation(word, only_old.witness, only_new.witness, remarks, hints if checkable else None)


def _word(only_old: Answer, only_new: Answer) -> Word:
    """An open order counts as the new tree's worst against the old tree's best."""
    if not all(answer.never or answer.witness is not None for answer in (only_old, only_new)):
        return "undecided"
    if only_new.never:
        return "equivalent" if only_old.never else "better"
    if only_old.never:
        return "worse"
    return "incomparable" if only_old.certain else "undecided"


def _remarks(decision: Decision, word: Word) -> list[str]:
    remarks = []
    for which, answer in zip(
        ("old", "new"), map(decision.answers.__getitem__, (0, 1)), strict=True
    ):
        if answer.conflict:
            remarks.append(_told(answer.conflict))
        elif answer.never and word == "undecided":
            remarks.append(f"The {which} tree fails only when the other does.")
        elif not answer.never and answer.witness is None:
            limit = f"the exploration stopped at {decision.stopped}"
            remarks.append(f"It is not known whether the {which} tree can fail alone: {limit}.")
        if not answer.certain:
            remarks.append(
                f"Whether only the {which} tree fails after its sequence may depend on the order "
                "of simultaneous failures, which the trees leave open."
            )
        if not answer.shortest:
            size = counted(len(answer.witness or ()), "failure")
            limit = f"the exploration stopped at {decision.stopped}"
            remarks.append(f"The {which} tree may fail alone after fewer than {size}: {limit}.")
    return remarks


def _told(conflict: Conflict) -> str:
    history, event, old, new = conflict
    when = f"After {', then '.join(map(quoted, history))}" if history else "At the start"
    if "0" in (old, new):
        can, cannot = ("new", "old") if old == "0" else ("old", "new")
        how = f"can fail in the {can} tree but not in the {cannot} one"
    else:
        how = f"ages at the speed {old} in the old tree and {new} in the new one"
    return f"{when}, {quoted(event)} {how}. So no order of failures stands for both trees."
