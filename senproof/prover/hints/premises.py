"""What is known at one point of a proof with hints."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from senproof import kernel, terms
from senproof.kernel import Theorem
from senproof.prover.connectives import by_logic, negated_inward
from senproof.prover.hints.spelling import spelled_fact
from senproof.terms import Term, Var


@dataclass(frozen=True)
class Lemma:
    """An entry of `using`: its position there, its theorem, and the values that the user chose."""

    number: int
    name: str
    theorem: Theorem
    values: tuple[tuple[Var, Term], ...]


@dataclass(frozen=True)
class Premises:
    """The `hypotheses` and cases that are assumed, and the `steps` that hints have given.

    The goals of `main` premises are the heart of the proof: they get more effort, and their
    proofs are told in the outline.
    """

    hypotheses: tuple[Theorem, ...] = ()
    steps: tuple[Theorem, ...] = ()
    lemmas: tuple[Lemma, ...] = ()
    main: bool = False

    @cached_property
    def assumed(self) -> frozenset[Term]:
        """The context that a theorem proved here may have."""
        return frozenset().union(*[fact.context for fact in (*self.hypotheses, *self.steps)])

    @cached_property
    def facts(self) -> dict[Term, Theorem]:
        return {fact.conclusion: fact for fact in (*self.hypotheses, *self.steps)}

    @property
    def aside(self) -> Premises:
        return replace(self, main=False)

    def given(self, *facts: Theorem) -> Premises:
        return replace(self, hypotheses=(*self.hypotheses, *self._new(facts)))

    def assuming(self, *facts: Term) -> Premises:
        return self.given(*map(kernel.assume, facts))

    def knowing(self, *steps: Theorem) -> Premises:
        return replace(self, steps=(*self.steps, *self._new(steps)))

    def _new(self, facts: Iterable[Theorem]) -> list[Theorem]:
        known = self.facts
        parts = {part.conclusion: part for fact in facts for part in _parts(spelled_fact(fact))}
        return [part for claim, part in parts.items() if claim not in known]

    def lemmas_at(self, values: Mapping[Term, Term]) -> Premises:
        """With these variables replaced in the instances that the user chose."""
        lemmas = [
            replace(each, values=tuple((v, terms.replace(x, values)) for v, x in each.values))
            for each in self.lemmas
        ]
        return replace(self, lemmas=tuple(lemmas))

    def rewritten(self, equation: Theorem, old: Term, new: Term) -> Premises:
        """With one side of an equation in place of the other, and without the equation."""

        def changed(facts: Iterable[Theorem]) -> Iterator[Theorem]:
            for fact in facts:
                claim = terms.replace(fact.conclusion, {old: new})
                if claim is fact.conclusion:
                    yield fact
                elif fact is not equation:
                    yield kernel.rewrite(fact, claim, equation)

        bare = replace(self, hypotheses=(), steps=()).lemmas_at({old: new})
        return bare.given(*changed(self.hypotheses)).knowing(*changed(self.steps))


def _parts(fact: Theorem) -> Iterator[Theorem]:
    plain = negated_inward(fact.conclusion)
    if plain.op == "and":
        for part in plain.args:
            yield from _parts(by_logic(part, fact))
    else:
        yield by_logic(plain, fact) if fact.conclusion.depth > plain.depth else fact
