"""What a log takes from the logs of the user's lemmas that it cites."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from senproof.logs.derivation import derivation
from senproof.verdicts.record import Record

if TYPE_CHECKING:
    from senproof.prover import Proof


class Basis(NamedTuple):
    """The names of what a theorem takes on trust, through all of its lemmas."""

    axioms: frozenset[str]
    definitions: frozenset[str]
    rules: frozenset[str]


_of_lemmas: WeakKeyDictionary[Proof, Basis] = WeakKeyDictionary()


def basis(record: Record) -> Basis:
    """Each lemma is visited once in its life, so a long chain costs no more than its length."""
    pending = list(record.citations)
    while pending:
        lemma = pending.pop()
        if lemma.proof is None or lemma.proof in _of_lemmas:
            continue
        if missing := [each for each in lemma.citations if each.proof not in _of_lemmas]:
            pending += [lemma, *missing]
        else:
            _of_lemmas[lemma.proof] = _joined(lemma)
    return _joined(record)


def _joined(record: Record) -> Basis:
    proof = derivation(record)
    own = proof.axioms, proof.definitions, [step.theorem.rule for step in proof.everything]
    cited = [_of_lemmas[lemma.proof] for lemma in record.citations if lemma.proof]
    return Basis(*(frozenset().union(*names) for names in zip(own, *cited, strict=True)))


def lemma_records(record: Record) -> list[Record]:
    """The records of all lemmas that a statement uses, directly or not, each name once."""
    found: dict[str, Record] = {}
    pending = list(record.lemmas)
    while pending:
        lemma = pending.pop()
        if lemma.statement.name not in found:
            found[lemma.statement.name] = lemma
            pending += lemma.lemmas
    return list(found.values())
