"""Turn a candidate into a theorem, by proving its conditions."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.hints.candidates import Candidate
from senproof.prover.hints.closing import linearly
from senproof.prover.hints.guide import BRIEF, LONG, Guide
from senproof.prover.hints.matching import ARITHMETIC, as_term, fingerprint
from senproof.prover.hints.premises import Premises
from senproof.prover.hints.sites import Sites, pieces
from senproof.prover.hints.spelling import as_spelled, spelled, spelled_fact
from senproof.prover.hints.stops import Failed, Unmet
from senproof.prover.propositions import is_relation, mentions, topics
from senproof.prover.trace import Obligation
from senproof.terms import PROP, REAL, Term, make, replace, substitute

ProveCondition = Callable[[Term, Premises], Theorem]  # raises Failed

_COUNTS = ("to_real", "card", "choose")


@dataclass(frozen=True)
class Lacking:
    """A candidate whose condition of this number, from 1, is not proved from what is known."""

    candidate: Candidate
    number: int
    condition: Term
    stop: Obligation
    known: tuple[Term, ...]

    def unmet(self, name: str) -> Unmet:
        rule = self.candidate.rule
        own = self.number <= len(rule.conditions) - len(rule.members)
        what = f"its hypothesis H{self.number}" if own else "membership of the range of its claim"
        subject = f"the lemma {name} cannot be applied, as {what}"
        return Unmet.of(f"using {name}", subject, self.condition, self.stop, self.known)


def instance(
    candidate: Candidate, members: list[Term], premises: Premises, prove: ProveCondition
) -> Theorem | Lacking:
    """The candidate's claim, said of all `members`: those of the binders in which it matched."""
    rule, inner, proofs = candidate.rule, premises.aside.assuming(*members), []
    for number, general in enumerate(rule.conditions, 1):
        condition = substitute(general, candidate.values)
        try:
            proofs.append(prove(condition, inner))
        except Failed as failed:
            return Lacking(candidate, number, spelled(condition), failed.stop, tuple(inner.facts))
    values = {v: substitute(value, candidate.values) for v, value in rule.values.items()}
    changed = {v: value for v, value in values.items() if value is not as_term(v)}
    theorem = kernel.instantiate(rule.theorem, changed) if changed else rule.theorem
    hypotheses = len(proofs) - len(rule.members)
    theorem = kernel.cut(theorem, *proofs[:hypotheses]) if rule.lemma else theorem
    for inside_its_set in proofs[hypotheses:]:
        theorem = kernel.specialise(theorem, inside_its_set)
    for member in reversed(members):
        theorem = kernel.generalise(theorem, *member.args)
    return spelled_fact(theorem)


def as_at_the_sites(fact: Theorem, sites: Sites, guide: Guide) -> Theorem:
    """The fact with its atoms written as they are here: `rel` for `prob`, or b + a for a + b."""
    for atom in pieces(fact.conclusion):
        twin = sites.spellings.get(fingerprint(atom), atom)
        if atom in sites.terms or twin is atom or twin.sort is not atom.sort:
            continue
        if atom.op not in ARITHMETIC and atom.sort is not PROP:
            same = guide.try_prove(make("eq", atom, twin), Premises(), BRIEF, "goal")
            if same and (claim := replace(fact.conclusion, {atom: twin})) is not fact.conclusion:
                fact = kernel.rewrite(fact, claim, same)
    return fact


def side_condition(condition: Term, premises: Premises, guide: Guide, *, keen: bool) -> Theorem:
    """Many that are tried are false, so only a `keen` search is a long one. Raises Failed."""

    def prove(goal: Term) -> Theorem:
        earlier = (each for each in guide.conditions[goal] if each.context <= premises.assumed)
        if found := premises.facts.get(goal) or next(earlier, None) or linearly(goal, premises):
            return found
        *first, last = _tries(goal, premises, keen)
        for level, effort in first:
            with suppress(Failed):
                return guide.prove(goal, premises.aside, effort, level)
        return guide.prove(goal, premises.aside, last[1], last[0])

    def remembered(goal: Term) -> Theorem:
        guide.conditions[goal].append(prove(goal))
        return guide.conditions[goal][-1]

    return as_spelled(condition, remembered)


def _tries(goal: Term, premises: Premises, keen: bool) -> Iterator[tuple[str, int]]:
    """The levels of the strategy to try, each with its limit of effort."""
    on_indices = topics(goal) <= {"finite", "nonempty"}
    if on_indices or (is_relation(goal, REAL) and not keen):
        yield "condition", LONG if keen else BRIEF
    related = [fact for fact in (goal, *premises.facts) if not fact.free.isdisjoint(goal.free)]
    if keen and (not on_indices or goal.op == "forall" or mentions(_COUNTS, goal, *related)):
        yield "claim", LONG
    elif not on_indices and not is_relation(goal, REAL):
        yield "claim", BRIEF
