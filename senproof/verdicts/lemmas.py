"""Prove the lemmas of a statement before it, each once, and without recursion."""

from collections.abc import Callable
from threading import Lock

from senproof.language import Statement
from senproof.verdicts.record import Record

# The records of lemmas, by the `id` of the statement. Equal statements may differ in their hints.
Known = dict[int, Record]

MAX_RECENT = 256

_recent: Known = {}
_remembering = Lock()


def proved_lemmas(
    statement: Statement,
    prove: Callable[[Statement, tuple[Record, ...]], Record],
    known: Known | None,
) -> tuple[Record, ...]:
    """The record of each lemma in `using`. `prove` takes a lemma and the records of its own.

    `known` is the memory of one run. Without one, the latest lemmas of the process are kept.
    """
    if not statement.using:
        return ()
    with _remembering:
        records = dict(_recent) if known is None else known

    def of(citing: Statement) -> tuple[Record, ...]:
        return tuple({hint.lemma.name: records[id(hint.lemma)] for hint in citing.using}.values())

    pending, fresh = [hint.lemma for hint in reversed(statement.using)], []
    while pending:
        lemma = pending.pop()
        if id(lemma) in records:
            continue
        if missing := [hint.lemma for hint in lemma.using if id(hint.lemma) not in records]:
            pending += [lemma, *reversed(missing)]
            continue
        fresh.append(records.setdefault(id(lemma), prove(lemma, of(lemma))))
    found = of(statement)
    for record in fresh:
        if known is None and not record.timed_out:
            _remember(record)
        elif record.timed_out and record is not fresh[0]:  # the others had only part of the limit
            del records[id(record.statement)]
    return found


def _remember(record: Record) -> None:
    with _remembering:
        _recent[id(record.statement)] = record
        if len(_recent) > MAX_RECENT:
            del _recent[next(iter(_recent))]
