"""The hint `using`: prove a goal with instances of lemmas, and of facts that have a ∀."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.connectives import by_logic, disjuncts
from senproof.prover.hints.candidates import Candidate, Rule, as_given, candidates, rules_of
from senproof.prover.hints.cases import where_it_fails
from senproof.prover.hints.closing import close, linearly
from senproof.prover.hints.guide import BRIEF, LONG, Guide
from senproof.prover.hints.instances import Lacking, as_at_the_sites, instance, side_condition
from senproof.prover.hints.matching import fingerprint
from senproof.prover.hints.premises import Premises
from senproof.prover.hints.sites import IN_A_FACT, IN_THE_GOAL, Sites, last_apart
from senproof.prover.hints.spelling import as_spelled
from senproof.prover.hints.stops import Failed
from senproof.prover.lemmas import by_cases
from senproof.prover.propositions import topics
from senproof.prover.trace import Obligation
from senproof.terms import INDEX, Term, Var, apply, make

# The instances of one rule that the first and the second round take, and those that they try.
MAX_TAKEN, MAX_TRIED = (3, 8), (8, 20)
NEARLY_AS_GOOD = 0.15  # the first round takes no instance that scores more below the first
MAX_ALONE = 6  # instances that are tried one by one
MAX_SPLITS = 2  # nested
PATIENCE = 400_000  # effort on one goal, after which nothing more is begun for it


def with_lemmas(claim: Term, premises: Premises, guide: Guide, splits: int = MAX_SPLITS) -> Theorem:
    """Raises Failed."""

    def by_parts(goal: Term) -> Theorem:
        if goal in premises.facts:
            return premises.facts[goal]
        if goal.op in ("and", "forall") and (found := _Goal(goal, premises, guide, splits).cited()):
            return found
        if goal.op == "and" and goal.args:
            return by_logic(goal, *[with_lemmas(p, premises, guide, splits) for p in goal.args])
        if goal.op != "forall":
            return _Goal(goal, premises, guide, splits).prove()
        over, body = goal.args
        index = guide.fresh("kij", INDEX)
        inside = make("member", index, over)
        try:
            found = with_lemmas(apply(body, index), premises.assuming(inside), guide, splits)
        except Failed as failed:
            stop = failed.stop
            local, indices = (inside, *stop.local), (index, *stop.indices)
            raise Failed(replace(stop, local=local, indices=indices)) from None
        return kernel.generalise(found, index, over)

    return as_spelled(claim, by_parts)


def _is_an_implication(claim: Term) -> bool:
    """The language writes one as ~condition | claim."""
    return claim.op == "or" and bool(claim.args) and disjuncts(claim)[0].op == "not"


class _Goal:
    def __init__(self, claim: Term, premises: Premises, guide: Guide, splits: int) -> None:
        self.claim, self.premises, self.guide, self.splits = claim, premises, guide, splits
        self.limit = min(guide.budget.effort + PATIENCE, guide.budget.limit)
        self.sites = Sites(guide.fresh)
        self.instances: list[Theorem] = []
        self.known = premises  # with the instances
        self.lacking: list[Lacking] = []
        self.present = set(map(fingerprint, premises.facts))
        self.refused: set[tuple[object, ...]] = set()

    def cited(self) -> Theorem | None:
        """The claim, if a lemma has it as it is given."""
        for rule in self._lemmas():
            found = as_given(rule, self.claim, self.premises.facts, self.sites)
            if found is not None and found.claim is self.claim and self._take(found, keen=True):
                return self.instances[-1] if self.instances else None
        return None

    def prove(self) -> Theorem:
        """With the surest instances, then with the likely ones, and then in other ways."""
        lemmas = self._lemmas()
        if lemmas or self._facts():
            self._look_at([self.claim, last_apart(self.claim)])
        for rule in lemmas:
            self._take_as_given(rule)
        # An instance that the user chose must be tried, even if the claim can do without it.
        tried = self.guide.applied | self.guide.unapplied.keys()
        owed = self.premises.main and any(
            each.values and each.number not in tried for each in self.premises.lemmas
        )
        of_facts = self._the_surest(self._facts())
        if not owed and (theorem := linearly(self.claim, self.known)) is not None:
            return theorem
        ranked = self._the_surest(lemmas) + of_facts
        if (theorem := linearly(self.claim, self.known)) is not None:
            return theorem
        if _is_an_implication(self.claim) and ranked and (theorem := self._by_denying_the_rest()):
            return theorem
        for found in ranked:
            self._take_the_best([each for each in found if self._is_likely(each)], 0)
        # What a lemma brings in may be just what a fact with a ∀ speaks of.
        if self.instances:
            self._look_at([fact.conclusion for fact in self.instances])
            for found in self._candidates(self._facts()):
                self._take_the_best([each for each in found if self._is_likely(each)], 0)
        first = len(self.instances)
        try:
            return close(self.claim, self.known, self.guide)
        except Failed as failed:
            for theorem in self._other_ways(failed.stop, first):
                if theorem is not None:
                    return theorem
                if self.guide.budget.effort > self.limit:
                    self.guide.budget.cut_off("further instances of lemmas, for lack of effort")
                    break
            raise

    def _other_ways(self, stop: Obligation, first: int) -> Iterator[Theorem | None]:
        claim, premises = self.claim, self.premises
        at_an_edge = [each for each in self._splittable() if not topics(each) - {"nonempty"}][:1]
        yield from map(self._in_cases, at_an_edge)
        # The prover's own form of the goal, and the first instances, may have more sites.
        self._look_at([stop.goal] * (not stop.local) + [f.conclusion for f in self.instances])
        for found in self._candidates(self._lemmas() + self._facts()):
            self._take_the_best(found, 1)
        if self.instances[first:]:
            yield self._closed(self.instances, LONG)
        if self.instances:
            yield self._closed([], LONG)
        for one in self.instances[:MAX_ALONE] if self.instances[1:] else ():
            yield self._closed([one], 2 * BRIEF)
        if claim.op == "or" and self.lacking and not _is_an_implication(claim):
            yield self._by_denying_the_rest()
        yield from map(self._in_cases, [c for c in self._splittable() if c not in at_an_edge][:1])
        if premises.steps:  # more facts can lead the search astray
            yield self.guide.try_prove(claim, replace(premises, steps=()), LONG)

    def _closed(self, instances: Sequence[Theorem], effort: int) -> Theorem | None:
        with suppress(Failed):
            return close(self.claim, self.premises.knowing(*instances), self.guide, effort)
        return None

    def _splittable(self) -> list[Term]:
        """The conditions that likely instances lack, and that are not known to fail."""
        ranked = sorted(self.lacking, key=lambda each: -each.candidate.score)
        conditions = [
            each.condition
            for each in ranked
            if self.splits
            and self._is_likely(each.candidate)
            and not self.sites.scope([each.condition])
        ]
        return [c for c in list(dict.fromkeys(conditions))[:3] if not linearly(~c, self.premises)]

    def _in_cases(self, condition: Term) -> Theorem | None:
        """With an instance where its condition holds, and without it elsewhere."""

        def prove(claim: Term, premises: Premises, *_: object) -> Theorem:
            return with_lemmas(claim, premises, self.guide, self.splits - 1)

        with suppress(Failed):
            holds = prove(self.claim, self.premises.assuming(condition))
            fails = where_it_fails(condition, self.claim, self.premises, prove)
            return by_cases(condition, holds, fails)
        return None

    def _by_denying_the_rest(self) -> Theorem | None:
        *others, last = disjuncts(self.claim)
        denied = [~other for other in others]
        with suppress(Failed):
            found = with_lemmas(last, self.premises.assuming(*denied), self.guide, self.splits)
            return by_logic(self.claim, kernel.discharge(found, *denied))
        return None

    def _fixed(self) -> frozenset[Var]:
        return self.guide.statement.term.free.union(*[each.free for each in self.premises.assumed])

    def _lemmas(self) -> list[Rule]:
        fixed = self._fixed()
        return [r for lemma in self.premises.lemmas for r in rules_of(lemma.theorem, fixed, lemma)]

    def _facts(self) -> list[Rule]:
        known, fixed = self.known, self._fixed()
        return [
            rule for fact in (*known.steps, *known.hypotheses) for rule in rules_of(fact, fixed)
        ]

    def _look_at(self, near: Sequence[Term]) -> None:
        self.sites.add(near, IN_THE_GOAL)
        self.sites.add(self.known.facts, IN_A_FACT)

    def _candidates(self, rules: Sequence[Rule]) -> list[list[Candidate]]:
        """For each rule that has any, the best first."""
        facts = list(self.known.facts)
        return list(filter(None, (candidates(r, self.claim, facts, self.sites) for r in rules)))

    def _take_as_given(self, rule: Rule) -> None:
        """That needs no matching: for the user's instance, or where the hypotheses are there."""
        facts, main = self.known.facts, self.premises.main
        if (found := as_given(rule, self.claim, facts, self.sites)) is None:
            return
        at_hand = bool(found.conditions) and all(each in facts for each in found.conditions)
        if found.is_exact or (rule.is_chosen and main):
            self._take(found, keen=True)
        elif (at_hand and main) or ((at_hand or rule.is_chosen) and self._is_likely(found)):
            self._take(found, keen=False)

    def _the_surest(self, rules: Sequence[Rule]) -> list[list[Candidate]]:
        """Take the instances that the user chose and those that are the goal, and rank them all."""
        ranked = self._candidates(rules)
        for found in ranked:
            if found[0].rule.is_chosen and self.premises.main:
                self._take(found[0], keen=True)
            for candidate in [each for each in found if each.is_exact][:2]:
                if self._take(candidate, keen=True):
                    break
        return ranked

    def _is_likely(self, candidate: Candidate) -> bool:
        """The prover has its own use for the hypotheses, and a step needs only what is near it."""
        rule, claim = candidate.rule, candidate.claim
        if rule.lemma is not None and self.premises.main:
            return rule.is_chosen or self.sites.fit(claim) > 0
        if rule.theorem in self.premises.hypotheses and self.sites.scope([claim]):
            return False
        return candidate.is_exact or self.sites.touches_the_goal(claim)

    def _take_the_best(self, found: Sequence[Candidate], round_: int) -> None:
        """A long search is for the conditions of the user's own instance, once it is needed."""
        taken: list[Candidate] = []
        found = [c for c in found if c.rule.lemma or fingerprint(c.claim) not in self.present]
        for number, candidate in enumerate(found[: MAX_TRIED[round_]]):
            margin = 0 if candidate.rule.is_chosen else NEARLY_AS_GOOD
            worse = taken and not round_ and candidate.score <= taken[0].score - margin
            if worse and (
                candidate.rule.is_chosen or self.sites.fit(candidate.claim) < IN_THE_GOAL
            ):
                continue
            keen = bool(round_) and not number and (candidate.rule.is_chosen or candidate.is_exact)
            if len(taken) < MAX_TAKEN[round_] and self._take(candidate, keen=keen):
                taken.append(candidate)

    def _take(self, candidate: Candidate, *, keen: bool) -> bool:
        rule, lemma, guide = candidate.rule, candidate.rule.lemma, self.guide
        mark = fingerprint(candidate.claim)
        if mark in self.present and (lemma is None or lemma.number in guide.applied):
            return True
        attempt = rule.theorem, mark, *candidate.values.values(), len(self.instances)
        if (attempt, True) in self.refused or (attempt, keen) in self.refused:
            return False
        members = self.sites.scope(candidate.values.values())
        found = instance(candidate, members, self.known, partial(self._condition, rule, keen))
        if isinstance(found, Lacking):
            self.refused.add((attempt, keen))
            if lemma and all(each.candidate.rule.lemma is not lemma for each in self.lacking):
                guide.unapplied[lemma.number] = found.unmet(lemma.name)
            self.lacking.append(found)
            return False
        guide.applied |= {lemma.number} if lemma else set()
        if mark not in self.present:
            self.present.add(mark)
            found = as_at_the_sites(found, self.sites, guide)
            self.instances.append(found)
            self.known = self.known.knowing(found)
            if lemma is not None:
                guide.remark("By the lemma", found.conclusion, found, lemma.name)
        return True

    def _condition(self, rule: Rule, keen: bool, condition: Term, premises: Premises) -> Theorem:
        """That of an instance on which much depends may take the other lemmas and the steps."""
        others = tuple(lemma for lemma in premises.lemmas if lemma is not rule.lemma)
        if not (keen and self.splits and topics(condition) and (others or premises.steps)):
            return side_condition(condition, premises, self.guide, keen=keen)
        with suppress(Failed):
            return side_condition(condition, premises, self.guide, keen=False)
        return with_lemmas(condition, replace(premises, lemmas=others), self.guide, 0)
