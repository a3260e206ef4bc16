"""What is tried around the facts about a goal's atoms: connectives, induction, denial and cases."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.conditions import holds
from senproof.prover.arithmetic.hypotheses import alternatives, is_relation, negation, shared_reals
from senproof.prover.arithmetic.index_forms import difference
from senproof.prover.arithmetic.induction import inductions
from senproof.prover.arithmetic.order_lemmas import le
from senproof.prover.arithmetic.proving import COMPOUND, Problem, side_condition
from senproof.prover.arithmetic.steps import linearly, member
from senproof.prover.arithmetic.system import relation_atoms
from senproof.prover.arithmetic.termwise import termwise
from senproof.prover.context import Context, topics
from senproof.prover.conversions import open_condition
from senproof.prover.lemmas import by_cases, eq, given, lemma
from senproof.prover.linear import written
from senproof.prover.tactics import abstractly, instance, replacing, right
from senproof.prover.worlds import is_false
from senproof.terms import (
    FALSE,
    INDEX,
    ONE,
    PROP,
    REAL,
    SET,
    TRUE,
    ZERO,
    Term,
    apply,
    make,
    replace,
    subterms,
    var,
)

MAX_CASES = 3  # nested
PATIENCE = 80_000  # effort in vain, after which no more cases or inductions are begun


def prove_real(goal: Term, context: Context) -> Theorem | None:
    """A relation between reals or indices, a combination of such, or `false`."""
    attempt, strategy, found = context.attempt, _Strategy(context), None
    start = attempt.effort
    with attempt.aside():
        found = strategy.prove(goal, context, MAX_CASES, induct=True)
    if found is None:
        attempt.wasted += attempt.effort - start
    else:
        context.remark(_words(goal, strategy.induced), TRUE, found)
    return found


def _words(goal: Term, induced: Term | None) -> str:
    how = "arithmetic" if induced is None else f"arithmetic, with an induction on {induced!r}"
    if goal.op == "eq":
        outcome = "the two sides are equal"
    elif is_relation(goal, REAL, INDEX):
        outcome = "the difference of the two sides is a sum of products of terms of known sign"
    else:
        outcome = "the contrary is impossible"
    return f"By the hypotheses and the laws of {how}, {outcome}"


class _Strategy:
    def __init__(self, context: Context) -> None:
        self.attempt = context.attempt
        self.limit = context.attempt.effort + PATIENCE - context.attempt.wasted
        self.induced: Term | None = None

    def patient(self) -> bool:
        return self.attempt.effort < self.limit

    def prove(self, goal: Term, context: Context, cases: int, induct: bool) -> Theorem | None:
        if goal in context.proved:
            return context.proved[goal]
        if is_false(goal, context):
            return None
        if goal is not FALSE and not is_relation(goal, REAL, INDEX):
            return self._compound(goal, context, cases, induct)
        if is_relation(goal, INDEX) and (found := holds(goal, context)):
            return found
        shared = [] if goal.op == "eq" else [pair for pair in shared_reals(context) if pair[1].free]
        context = context.knowing(list(_shared_bounds(shared, context)))
        if found := termwise(goal, context):
            return found
        if _has(("at_least_of",), goal):
            from senproof.prover.votes.sums import sums_as_votes

            step = sums_as_votes(goal, context, side_condition)
            if step and (found := self.prove(right(step), context, cases, induct)):
                return kernel.rewrite(found, goal, step)
        problem = Problem(goal, context)
        routes: list[Callable[[], Theorem | None]] = [problem.solve]
        if induct and all(_has_a_member(over, context) for over, _ in shared):
            routes.append(partial(self._without_votes, problem, cases))
        ranges = {part.args[0] for part in subterms(problem.simple) if part.op == "at_least_of"}
        for solve in routes[::-1] if len(ranges) > 1 else routes:  # few laws relate such votes
            if found := solve():
                return found
        forced = open_condition(problem.simple)
        if forced is not None and forced not in context.facts and ~forced not in context.facts:
            return self._by_cases(forced, goal, context, cases, induct)
        if found := self._by_members(goal, context, cases):
            return found
        inhabited = list(dict.fromkeys(make("nonempty", over) for over, _ in shared))
        for claim in () if _has(COMPOUND, problem.simple) else inhabited:
            if found := _at_a_member(claim, goal, context):
                return found
        induct = induct and not _has(("at_least_of",), problem.simple)
        for route in (self._by_induction, self._by_denial) if induct else ():
            if found := route(goal, context):
                return found
        conditions = [c.args[0] if c.op == "not" else c for c in (*problem.cases, *inhabited)]
        conditions = [c for c in dict.fromkeys(conditions) if cases and _open(c, context)]
        for condition in conditions[: 3 if cases == MAX_CASES else 1]:
            if self.patient() and (found := self._by_cases(condition, goal, context, cases - 1)):
                return found
        return None

    def _compound(self, goal: Term, context: Context, cases: int, induct: bool) -> Theorem | None:
        def show(claim: Term, inner: Context = context) -> Theorem | None:
            return self.prove(claim, inner, cases, induct)

        match goal:
            case Term("and", parts):
                proofs = list(takewhile(bool, map(show, parts)))
                return linearly(goal, *filter(None, proofs)) if len(proofs) == len(parts) else None
            case Term("eq", (a, b)) if a.sort is PROP:
                found = show(given([a], b) & given([b], a))
                return found and linearly(goal, found)
            case Term("forall", (over, body)):
                index, inner = context.inside(over)
                found = show(apply(body, index), inner)
                return found and kernel.generalise(found, index, over)
            case Term("implies", (condition, last)):
                supposed = list(condition.args) if condition.op == "and" else [condition]
            case Term("not", (Term("eq", (a, _)) as equation,)) if a.sort in (REAL, INDEX):
                supposed, last = [equation], FALSE
            case _:
                *others, last = sorted(alternatives(goal), key=lambda case: case.depth)
                supposed = [negation(other) for other in others]
        if last is goal:
            if found := holds(goal, context):
                return found
            supposed, last = [negation(goal)], FALSE
        inner = context
        for fact in supposed:
            if "real" not in topics(fact) and (absurd := holds(negation(fact), context)):
                return linearly(goal, absurd)
            inner = _assuming(fact, inner)
        found = show(last, inner)
        found = found and kernel.discharge(found, *supposed)
        return found and (found if found.conclusion is goal else linearly(goal, found))

    def _by_cases(
        self, condition: Term, goal: Term, context: Context, cases: int, induct: bool = False
    ) -> Theorem | None:
        first = self.prove(goal, _assuming(condition, context), cases, induct)
        second = first and self.prove(goal, _assuming(~condition, context), cases, induct)
        return first and second and by_cases(condition, first, second)

    def _without_votes(self, problem: Problem, cases: int) -> Theorem | None:
        """Votes of identical inputs by their formulas, which an induction can take."""
        if not _has(("at_least_of",), problem.simple):
            return None
        from senproof.prover.votes.probabilities import binomial_formula

        votes = [atom for atom in relation_atoms(problem.simple) if _has(("at_least_of",), atom)]
        formulas = [binomial_formula(v, problem.context) for v in votes if v.op == "prob"]
        step = replacing(problem.simple, list(filter(None, formulas)))
        if step is None or _has(("at_least_of",), right(step)):
            return None
        found = self.prove(right(step), problem.context, cases, induct=True)
        return problem.restored(found and kernel.rewrite(found, problem.simple, step))

    def _by_members(self, goal: Term, context: Context, cases: int) -> Theorem | None:
        """For each listed value of an index."""
        for claim, fact in context.facts.items():
            match claim:
                case Term("member", (Term("var") as k, Term("indices", values))) if (
                    k.data in goal.free
                ):
                    proofs = []
                    for value in values:
                        found = (
                            self.prove(replace(goal, {k: value}), context, 0, False)
                            if cases
                            else None
                        )
                        if found is None:
                            return None
                        case = kernel.rewrite(found, goal, kernel.assume(eq(k, value)))
                        proofs.append(kernel.discharge(case, eq(k, value)))
                    law = given([claim, *(proof.conclusion for proof in proofs)], goal)
                    return kernel.cut(abstractly(law, [goal]), fact, *proofs)
        return None

    def _by_induction(self, goal: Term, context: Context) -> Theorem | None:
        def step(claim: Term, inner: Context) -> Theorem:
            base = inner is context  # it comes after the step, which must not have been in vain
            go_on = base or self.patient()
            found = self.prove(claim, inner, MAX_CASES - 1, False) if go_on else None
            if found is None:
                raise inner.stuck("an induction does not go through", claim)
            return found

        for subject, found in inductions(goal, context, step):
            if found is not None:
                self.induced = subject
                return found
        return None

    def _by_denial(self, goal: Term, context: Context) -> Theorem | None:
        """The contrary of the goal may let a hypothesis on powers or sums be compared by terms."""
        stated = [fact for fact in context.facts if is_relation(fact, REAL)]
        if goal is FALSE or not self.patient() or not _has(COMPOUND, *stated):
            return None
        found = Problem(FALSE, context.assuming(negation(goal))).solve()
        return found and linearly(goal, kernel.discharge(found, negation(goal)))


def _has(ops: tuple[str, ...], *claims: Term) -> bool:
    return any(part.op in ops for part in subterms(*claims))


def _open(condition: Term, context: Context) -> bool:
    cases = condition, ~condition
    if "real" in topics(condition):
        return not any(case in context.facts for case in cases)
    return not any(holds(case, context) for case in cases)


def _assuming(case: Term, context: Context) -> Context:
    """The context in a case, with the equation that the case forces on an index, if any."""
    inner = context.assuming(case)
    if is_relation(case, INDEX) and case.op != "eq":
        high, low = case.args[0].args if case.op == "not" else case.args[::-1]
        gap = difference(high, low + 1 if case.op == "not" else low)
        if tight := holds(eq(written(+gap), written(-gap)), inner):
            return inner.knowing([tight])
    return inner


def _shared_bounds(shared: list[tuple[Term, Term]], context: Context) -> Iterator[Theorem]:
    """If r is the probability of each member of a set that has one, it lies between 0 and 1."""
    found = set(context.facts)
    for over, value in dict.fromkeys(shared):
        for bound in (le(ZERO, value), le(value, ONE)):
            if bound not in found and (
                proof := _at_a_member(make("nonempty", over), bound, context)
            ):
                found.add(bound)
                yield proof


@lemma
def by_any_member() -> Theorem:
    S, p = var("S", SET), var("p", PROP)
    return kernel.smt(given([make("nonempty", S), make("forall", S, p)], p))


def _has_a_member(over: Term, context: Context) -> Theorem | None:
    claim = make("nonempty", over)
    if over.op == "index_range" and (first := holds(member(over.args[0], over), context)):
        return kernel.smt(claim, first)
    return holds(claim, context)


def _at_a_member(inhabited: Term, goal: Term, context: Context) -> Theorem | None:
    """A goal that follows from what is known of any member of a set, if the set has one."""
    (over,) = inhabited.args
    some = _has_a_member(over, context)
    index, inner = context.inside(over)
    if some is None or (found := side_condition(goal, inner)) is None:
        return None
    law = instance(by_any_member(), S=over, p=goal)
    return kernel.cut(law, some, kernel.generalise(found, index, over))
