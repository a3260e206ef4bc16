"""Follow citations from log to log, as "Format 3" of docs/spec/log-format.md specifies them.

Each log is first checked alone, with what it cites assumed. It becomes a lemma only after all
that it cites has, so no statement can rest on itself.
"""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import Unreadable
from senproof.replay.proofs.terms import Rejected, Term, require

_NAME = re.compile(r"(?!\.)[^/\\:\x00-\x1f\ud800-\udfff]+")
MAX_NAME_BYTES = 200


@dataclass(frozen=True)
class Citation:
    name: str
    log: str
    statement: Term

    def __post_init__(self) -> None:
        plain = _NAME.fullmatch(self.name) and len(self.name.encode()) <= MAX_NAME_BYTES
        require(plain, "its name cannot be that of a log's file")
        places = (f"{self.name}.json", f"../{self.name}.json")
        require(self.log in places, "its 'log' must be NAME.json or ../NAME.json")

    def path(self, folder: Path) -> Path:
        """The cited file, from a folder with no links in its path."""
        return (folder.parent if self.log.startswith("../") else folder) / f"{self.name}.json"

    def fails(self, kind: str, detail: str) -> str:
        return f"the cited lemma {quoted(self.name)} is {kind}: {detail}"


@dataclass
class Claim:
    """A statement that follows from these axioms, if the pending citations hold."""

    statement: Term
    axioms: set[str]
    pending: list[Citation]  # the next to be followed is the last


@dataclass(frozen=True)
class _Fault:
    log: Path  # where it lies
    reason: str
    through: Citation | None = None  # which leads there, if that is another log


class CitedLogs:
    """The lemmas that one run has accepted or rejected. It does not see later changes to them."""

    def __init__(self) -> None:
        self._known: dict[Path, Claim | _Fault] = {}  # no claim here has a pending citation


def follow(path: Path, claim: Claim, check: Callable[[Path], Claim], cited: CitedLogs) -> set[str]:
    """All the axioms on which the log at `path` rests. Raises Rejected if a citation fails.

    `claim` comes from checking that log alone, and `check` does the same for a cited one.
    """
    try:
        path = path.parent.resolve() / path.name
    except OSError as error:
        raise Rejected(f"cannot find its folder: {error.strerror}") from None
    known = cited._known
    waiting = {} if isinstance(known.get(path), _Fault) else {path: claim}
    while waiting:
        _advance(waiting, known, check)
    result = known[path]
    if isinstance(result, Claim):
        return result.axioms
    if result.through is None:
        raise Rejected(result.reason)
    place = quoted(os.path.relpath(result.log, path.parent))
    raise Rejected(result.through.fails("not proved", f"{place}: {result.reason}"))


def _advance(
    waiting: dict[Path, Claim], known: dict[Path, Claim | _Fault], check: Callable[[Path], Claim]
) -> None:
    """One move on `waiting`, a stack of logs in which each waits for the next."""

    def settle(result: Claim | _Fault) -> None:
        known[waiting.popitem()[0]] = result

    log, claim = next(reversed(waiting.items()))
    if not claim.pending:
        settle(claim)
        return
    citation = claim.pending[-1]
    target = citation.path(log.parent)
    if target in waiting:
        while target in waiting:  # each log of the circle, so that the order of a run is no matter
            log, claim = next(reversed(waiting.items()))
            back = f"it leads back to {quoted(log.name)}"
            settle(_Fault(log, claim.pending[-1].fails("circular", back)))
    elif (lemma := known.get(target)) is None:
        try:
            waiting[target] = check(target)
        except Unreadable as error:
            settle(_Fault(log, citation.fails("missing", f"{quoted(citation.log)}: {error}")))
        except Rejected as error:
            known[target] = _Fault(target, str(error))
        except MemoryError:
            known[target] = _Fault(target, "there is not enough memory to check it")
    elif isinstance(lemma, _Fault):
        settle(replace(lemma, through=citation))
    elif not _same(citation.statement, lemma.statement):
        other = f"{quoted(citation.log)} has another statement"
        settle(_Fault(log, citation.fails("altered", other)))
    else:
        claim.axioms |= lemma.axioms
        claim.pending.pop()


def _same(ours: Term, theirs: Term) -> bool:
    """Whether terms of two logs are equal. Within one log, equal terms are one object."""
    partners: dict[Term, Term] = {}
    todo = [(ours, theirs)]
    while todo:
        a, b = todo.pop()
        if a not in partners:
            if (a.op, a.data, len(a.args)) != (b.op, b.data, len(b.args)):
                return False
            partners[a] = b
            todo.extend(zip(a.args, b.args, strict=True))
        elif partners[a] is not b:
            return False
    return True
