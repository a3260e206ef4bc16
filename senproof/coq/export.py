"""Translate a set of logs, each as far as it goes. One log's failure costs the others nothing."""

import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from senproof.coq.citations import FAULTS, CitedLogs, verdict_on
from senproof.coq.logs import content_of, digest, read_log
from senproof.coq.source import Printer, Store
from senproof.coq.statement import write_statement
from senproof.coq.steps import Translation
from senproof.runtime.limits import time_limit
from senproof.terms import deep_recursion


@dataclass(frozen=True)
class Theorem:
    """One log. `verdict` is `exported`, or else `rejected` or `unsupported` with a `reason`.

    `places` gives the log's step for the name of a sentence.
    """

    name: str
    module: str
    verdict: str = "exported"
    reason: str = ""
    digest: str = ""
    certificate: bool = False
    statement: str = ""
    proof: str = ""
    places: Mapping[str, str] = field(default_factory=dict)
    seconds: float = 0.0


@dataclass(frozen=True)
class Export:
    store: Store
    theorems: tuple[Theorem, ...]


def export(logs: Sequence[Path], seconds: float = float("inf")) -> Export:
    """The Coq text of these logs, with a time limit for each."""
    store, theorems = Store(), []
    lemmas = CitedLogs(store, seconds)
    for log, module in zip(logs, _modules([log.stem for log in logs]), strict=True):
        start = time.monotonic()
        theorem = _translate(lemmas, log, Theorem(log.stem, module), seconds)
        theorems.append(replace(theorem, seconds=time.monotonic() - start))
    return Export(store, tuple(theorems))


def _modules(names: Sequence[str]) -> list[str]:
    """Names for Coq files, which differ even where the file system ignores case."""
    modules: dict[str, str] = {}
    for name in names:
        stem = module = "Theorem_" + re.sub("[^A-Za-z0-9]", "_", name)[:80]
        copy = 1
        while module.lower() in modules:
            copy += 1
            module = f"{stem}_{copy}"
        modules[module.lower()] = module
    return list(modules.values())


def _translate(lemmas: CitedLogs, path: Path, theorem: Theorem, seconds: float) -> Theorem:
    translation = Translation(Printer(lemmas.store))
    try:
        content = content_of(path)
        theorem = replace(theorem, digest=digest(content))
        log = read_log(path, content)
        cited = lemmas.of(path, log)
        with deep_recursion(), time_limit(seconds):
            statement = write_statement(log.theorem.statement, log.legend)
            theorem = replace(theorem, certificate=log.certificate, statement=statement.text)
            translation.show.adopt(statement.parts, theorem.module)
            proof = translation.theorem(log, statement, cited)
        return replace(theorem, proof=proof, places=translation.places)
    except FAULTS as fault:
        verdict, reason = verdict_on(fault, translation.place, seconds)
    inert = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in reason)
    return replace(theorem, verdict=verdict, reason=inert)
