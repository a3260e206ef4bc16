"""Decide a relation between polynomials from facts about their atoms, whatever the atoms are."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress

from senproof import kernel
from senproof.kernel import KernelError, Theorem
from senproof.prover.arithmetic.algebra import Algebra, Polynomial, TooLarge, divide, unknowns
from senproof.prover.arithmetic.certificates import (
    Certificate,
    Checker,
    Known,
    constant,
    known,
    plus,
    sides,
)
from senproof.prover.arithmetic.elimination import Substitution
from senproof.prover.arithmetic.positivity import Positivity
from senproof.prover.arithmetic.programming import refutation
from senproof.prover.budget import Budget, Exhausted, Share
from senproof.prover.equations import converted, in_relation
from senproof.prover.lemmas import event_lemmas, lemma
from senproof.prover.lemmas import order_lemmas as laws
from senproof.prover.polynomials import agree, atoms, identity, parts
from senproof.prover.propositions import eq, le
from senproof.prover.rules import apply_law, instance
from senproof.terms import FALSE, ONE, PROP, Term, make, var

WORK, QUICK_WORK = 60_000, 6000  # in terms of polynomials handled
MAX_SUSPECTS = 8


def relation_atoms(*relations: Term) -> list[Term]:
    return atoms(*(side for each in relations if each is not FALSE for side in sides(each)[:2]))


class System:
    """Equations, ≤ and < between reals. Equations are solved first where they can be."""

    def __init__(self, facts: Iterable[Theorem], budget: Budget) -> None:
        self.budget, self.substitution = budget, Substitution()
        given = list({fact.conclusion: fact for fact in facts}.values())
        equations = [fact for fact in given if fact.conclusion.op == "eq"]
        while (left := [e for e in equations if not self.substitution.absorb(e)]) != equations:
            equations = left
        self.facts = [*equations, *(fact for fact in given if fact.conclusion.op != "eq")]

    def prove(self, goal: Term, *, quick: bool = False) -> Theorem | None:
        """The goal is a relation like the facts, or `false`."""
        self._prefer_complements(goal)
        simple, equations = in_relation(goal, self.substitution)
        found = None
        if simple.op == "eq" and agree(*simple.args):
            a, b = simple.args
            found = kernel.congruence(a, b) if a is b else identity(a, b, self.budget)
        else:
            share = Share(QUICK_WORK if quick else WORK, self.budget)
            facts = [converted(fact, self.substitution) for fact in self.facts]
            try:
                with suppress(Exhausted):
                    found = _Polynomials(simple, facts, share, quick).prove(simple)
            except (TooLarge, OverflowError):
                self.budget.cut_off("a polynomial that is too large to expand")
            self.budget.spend(share.used // 2)
        return kernel.rewrite(found, goal, *equations) if found and simple is not goal else found

    def _prefer_complements(self, goal: Term) -> None:
        """A product of n factors 1 − P(A) has 2ⁿ terms, but only one in the P(Aᶜ)."""
        simple = in_relation(goal, self.substitution)[0]
        votes = Counter[Term]()
        for part in parts(*sides(simple)[:2]) if simple is not FALSE else ():
            for arg in part.args if part.op == "mul" else ():
                if arg.op == "prob":
                    votes[arg] -= 1
                elif arg.op == "sub" and arg.args[0] is ONE and arg.args[1].op == "prob":
                    votes[arg.args[1]] += 1
        for probability, count in votes.items():
            if count > 0 and probability.args[0].op != "complement":
                self.substitution.add(instance(by_complement(), A=probability.args[0]))


def certified(goal: Term, *facts: Theorem) -> Theorem:
    """A step of a lemma's proof, which must succeed."""
    found = System(facts, Budget()).prove(goal)
    if found is None:
        raise KernelError(f"no certificate was found for {goal!r}")
    return found


@lemma
def by_complement() -> Theorem:
    probability, other = (make("prob", event) for event in (event_lemmas.A, ~event_lemmas.A))
    return kernel.smt(eq(probability, ONE - other), event_lemmas.prob_complement())


@lemma
def unless_absurd(strict: bool) -> Theorem:
    p = var("p", PROP)
    claim, contrary = (~p, p) if strict else (p, ~p)
    absurd = make("implies", make("and", contrary), FALSE)
    return kernel.smt(make("implies", make("and", absurd), claim))


class _Polynomials:
    def __init__(self, goal: Term, facts: Sequence[Theorem], share: Share, quick: bool) -> None:
        self.algebra = Algebra(relation_atoms(goal, *(fact.conclusion for fact in facts)))
        self.share, self.quick, self.checker = share, quick, Checker(self.algebra)
        distinct: dict[tuple[Polynomial, bool, bool], Known] = {}
        for fact in facts:
            with suppress(TooLarge):
                entry = known(fact, self.algebra)
                distinct.setdefault((entry.polynomial, entry.strict, not entry.equation), entry)
        self.facts = list(distinct.values())
        self.search = Positivity(self.algebra, self.facts, share)

    def prove(self, goal: Term) -> Theorem | None:
        if goal.op == "eq":
            a, b = goal.args
            difference = self.algebra.polynomial(a - b)
            if self.search.samples.refute(difference) or self.search.samples.refute(-difference):
                return None
            first = self.prove(le(a, b))
            second = first and self.prove(le(b, a))
            return first and second and apply_law(laws.antisymmetry(), first, second, a=a, b=b)
        if goal is FALSE:
            found = None if self.search.samples.count else self._refute(self.facts, self.facts)
            return self.checker.absurdity(found) if found else None
        low, high, strict = sides(goal)
        difference = self.algebra.polynomial(high - low)
        with suppress(Exhausted):
            if found := self._direct(self.search, difference, strict):
                return self.checker.inequality(goal, found)
        self.share.left = max(self.share.left, 0) + QUICK_WORK
        if self.search.samples.refute(difference, strict=strict):
            return None
        contrary = goal.args[0] if strict else ~goal
        denial = known(kernel.assume(contrary), self.algebra)
        facts = _linked(self.facts, difference) if self.search.samples.count else self.facts
        if (found := self._refute([*facts, denial], facts)) is None:
            return None
        absurd = kernel.discharge(self.checker.absurdity(found), contrary)
        return apply_law(unless_absurd(strict), absurd, p=contrary if strict else goal)

    def _direct(self, search: Positivity, target: Polynomial, strict: bool) -> Certificate | None:
        show = search.positive if strict else search.nonnegative
        multiples, rest = [], target
        for fact in [fact for fact in search.relations if fact.equation is not None] * 2:
            lead = max(fact.polynomial, key=sum)
            quotient, rest = divide(rest, fact.polynomial, lead.index(max(lead)))
            multiples += [fact.times(quotient)] if quotient else []
        if found := show(rest):
            return plus(found, *multiples)
        return show(target) if multiples else None

    def _refute(self, facts: list[Known], suspects: list[Known]) -> Certificate | None:
        """The facts contradict each other: linearly, by the contrary of one, or in products."""
        budget = self.share.budget
        if Positivity(self.algebra, facts, Share(WORK, budget)).samples.count:
            return None
        for fact in facts:
            if fact.polynomial.is_ground and (value := fact.polynomial.const()) and fact.equation:
                return plus(fact.times(self.algebra.ring(-1 / value)), constant(1))
            if fact.polynomial.is_ground and (value < 0 or (value == 0 and fact.strict)):
                return plus(fact.certificate, constant(-value))
        suspects = [fact for fact in suspects if fact in self.search.relations]
        if suspects[3:] and (found := refutation(facts, 1, budget)):
            return found
        with suppress(Exhausted):
            for fact in budget.first(MAX_SUSPECTS, suspects, "facts that may be contradicted"):
                others = Positivity(self.algebra, [f for f in facts if f is not fact], self.share)
                for sign in (1, -1) if fact.equation else (1,):
                    if found := self._direct(others, -sign * fact.polynomial, not fact.strict):
                        own = fact.certificate if sign == 1 else fact.times(-self.algebra.ring.one)
                        return plus(own, found)
        for degree in (1, 2) if self.quick else (1, 2, 3, 4):
            self.share.used += 2000 * degree**2
            if found := refutation(facts, degree, budget):
                return found
        return None


def _linked(facts: Sequence[Known], target: Polynomial) -> list[Known]:
    """The facts that share unknowns with the target, at once or through each other."""
    reached, uses = set(unknowns(target)), {fact: set(unknowns(fact.polynomial)) for fact in facts}
    while more := [used for used in uses.values() if used & reached and used - reached]:
        reached.update(*more)
    return [fact for fact in facts if uses[fact] & reached]
