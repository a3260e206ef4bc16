"""Translate the logs that a log cites, each once, and without recursion."""

from dataclasses import dataclass
from pathlib import Path

from senproof.coq.logs import Citation, Log, Malformed, NoProof, Unsupported, content_of, read_log
from senproof.coq.source import Printer, Store
from senproof.coq.steps import Cited, Translation
from senproof.runtime.limits import OutOfTime, ran_out, time_limit
from senproof.terms import deep_recursion

FAULTS = (Malformed, TypeError, Unsupported, ValueError, OutOfTime, RecursionError, MemoryError)


def verdict_on(fault: BaseException, place: str, seconds: float) -> tuple[str, str]:
    """For one of FAULTS: `rejected` or `unsupported`, and the reason."""
    # A TypeError is an ill-sorted term, and a ValueError one past the limit on depth.
    verdict = "rejected" if isinstance(fault, Malformed | TypeError) else "unsupported"
    reason = str(fault)
    if isinstance(fault, OutOfTime):
        reason = f"{ran_out(seconds)} in the export"
    elif isinstance(fault, RecursionError | MemoryError):
        reason = "it is too large for the export"
    return verdict, f"{place}: {reason}" if place else reason


@dataclass(frozen=True)
class _Fault:
    """Why a log is no lemma. `reason` is about the log in which the fault lies."""

    kind: str
    reason: str
    verdict: str = "rejected"

    def of(self, citation: Citation) -> str:
        return f"the cited lemma {citation.name!a} is {self.kind}: {self.reason}"


class CitedLogs:
    """The lemmas of one export. Each has the time limit to itself."""

    def __init__(self, store: Store, seconds: float) -> None:
        self.store, self.seconds = store, seconds
        self._known: dict[Path, Cited | _Fault] = {}

    def of(self, path: Path, log: Log) -> dict[str, Cited]:
        """What the log cites, by name. Raises Malformed or Unsupported."""
        path = path.parent.resolve() / path.name
        waiting = {path: (log, list(reversed(log.citations)))}  # with those still to be followed
        while True:
            citing, (last, open_citations) = next(reversed(waiting.items()))
            if open_citations:
                target = open_citations.pop().path(citing)
                if target not in self._known and target not in waiting:
                    self._open(target, waiting)
            elif citing is not path:
                self._known[citing] = self._translate(citing, last)
                waiting.popitem()
            else:
                break
        found = self._cited(path, log)
        if isinstance(found, dict):
            return found
        citation, fault = found
        raise (Malformed if fault.verdict == "rejected" else Unsupported)(fault.of(citation))

    def _open(self, path: Path, waiting: dict[Path, tuple[Log, list[Citation]]]) -> None:
        kind = "missing"
        try:
            content, kind = content_of(path), "not proved"
            log = read_log(path, content)
            waiting[path] = log, list(reversed(log.citations))
        except FAULTS as fault:
            verdict, reason = verdict_on(fault, ascii(path.name), self.seconds)
            self._known[path] = _Fault(
                kind, reason, "rejected" if type(fault) is NoProof else verdict
            )

    def _cited(self, path: Path, log: Log) -> dict[str, Cited] | tuple[Citation, _Fault]:
        """All citations have been followed, so one that is not known yet leads back here."""
        lemmas = {}
        for citation in log.citations:
            found = self._known.get(citation.path(path))
            if found is None:
                return citation, _Fault("circular", f"it leads back to {path.name!a}")
            if isinstance(found, _Fault):
                return citation, found
            if found.last.conclusion is not citation.statement:
                return citation, _Fault("altered", f"{citation.name + '.json'!a} states another")
            lemmas[citation.name] = found
        return lemmas

    def _translate(self, path: Path, log: Log) -> Cited | _Fault:
        lemmas = self._cited(path, log)
        if not isinstance(lemmas, dict):
            citation, fault = lemmas
            if fault.kind in ("missing", "altered"):
                return _Fault("not proved", f"{path.name!a}: {fault.of(citation)}", fault.verdict)
            return fault
        translation = Translation(Printer(self.store))
        try:
            with deep_recursion(), time_limit(self.seconds):
                return translation.as_lemma(log, lemmas)
        except FAULTS as error:
            verdict, reason = verdict_on(error, translation.place, self.seconds)
            kind = "not proved" if verdict == "rejected" else "not exported"
            return _Fault(kind, f"{path.name!a}: {reason}", verdict)
