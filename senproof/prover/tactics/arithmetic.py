"""The tactics of arithmetic: a certificate from the facts, and connectives, induction and cases."""

from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.hypotheses import alternatives, negation, shared_reals
from senproof.prover.arithmetic.problem import COMPOUND, Problem, quickly
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.arithmetic.system import relation_atoms
from senproof.prover.conditions import holds
from senproof.prover.context import Context
from senproof.prover.conversions import open_condition
from senproof.prover.equations import replacing, right
from senproof.prover.lemmas import by_cases, lemma
from senproof.prover.linear import difference, written
from senproof.prover.propositions import eq, given, is_relation, le, member, mentions, topics
from senproof.prover.rules import abstractly, instance
from senproof.prover.tactics.induction import induct
from senproof.prover.trace import Stuck
from senproof.prover.votes.probabilities import binomial_formula
from senproof.prover.votes.sums import sums_as_votes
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


def by_arithmetic(goal: Term, context: Context) -> Theorem:
    """Use the hypotheses about numbers, and the laws of sums, products and powers."""
    budget, mark = context.budget, len(context.search.trail)
    start, until = budget.effort, budget.effort + PATIENCE - budget.wasted
    try:
        found = _solve(goal, context, cases=MAX_CASES, induction=True, until=until)
    except Stuck:
        budget.wasted += budget.effort - start
        context.search.rewind(mark)  # the conditions that it missed were of its own making
        raise
    if goal.op == "eq":
        outcome = "the two sides are equal"
    elif is_relation(goal, REAL, INDEX):
        outcome = "the difference of the two sides is a sum of products of terms of known sign"
    else:
        outcome = "the contrary is impossible"
    context.remark(f"By the hypotheses and the laws of arithmetic, {outcome}", TRUE, found)
    return found


def _solve(goal: Term, context: Context, **allowance: int) -> Theorem:
    with context.budget.allowing(**allowance):
        return context.solve(goal, "arithmetic")


def _patient(context: Context) -> bool:
    patient = context.budget.effort < context.budget.allowance.until
    if not patient:
        context.budget.cut_off(f"further cases and inductions, after {PATIENCE} effort in vain")
    return patient


def _problem(goal: Term, context: Context) -> Problem:
    """All tactics share one, so that no facts are gathered twice."""
    with context.quietly():
        found = context.remember(("problem", goal), lambda: Problem(goal, context))
    return found or context.give_up("it needs itself", goal)


def _shared(goal: Term, context: Context) -> list[tuple[Term, Term]]:
    return [] if goal.op == "eq" else [pair for pair in shared_reals(context) if pair[1].free]


def _inhabited(goal: Term, context: Context) -> list[Term]:
    return list(dict.fromkeys(make("nonempty", over) for over, _ in _shared(goal, context)))


def connectives(goal: Term, context: Context) -> Theorem | None:
    if goal is FALSE or is_relation(goal, REAL, INDEX):
        return None
    match goal:
        case Term("and", parts):
            return linearly(goal, *[_solve(part, context) for part in parts])
        case Term("eq", (a, b)) if a.sort is PROP:
            return linearly(goal, _solve(given([a], b) & given([b], a), context))
        case Term("forall", (over, body)):
            index, inner = context.inside(over)
            return kernel.generalise(_solve(apply(body, index), inner), index, over)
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
    found = kernel.discharge(_solve(last, inner), *supposed)
    return found if found.conclusion is goal else linearly(goal, found)


def of_indices(goal: Term, context: Context) -> Theorem | None:
    return holds(goal, context) if is_relation(goal, INDEX) else None


def with_shared_bounds(goal: Term, context: Context) -> Theorem | None:
    """If r is the probability of each member of a set that has one, it lies between 0 and 1."""
    found: dict[Term, Theorem] = {}
    for over, value in dict.fromkeys(_shared(goal, context)):
        for bound in (le(ZERO, value), le(value, ONE)):
            known = bound in context.facts or bound in found
            if not known and (proof := _at_a_member(make("nonempty", over), bound, context)):
                found[bound] = proof
    return _solve(goal, context.knowing(list(found.values()))) if found else None


def choices_as_votes(goal: Term, context: Context) -> Theorem | None:
    with context.quietly():
        step = sums_as_votes(goal, context) if mentions(("at_least_of",), goal) else None
    return step and kernel.rewrite(_solve(right(step), context), goal, step)


def by_certificate(goal: Term, context: Context) -> Theorem:
    with context.quietly():
        found = context.remember(("certificate", goal), _problem(goal, context).solve)
    reason = (
        "the two sides are different formulas" if goal.op == "eq" else "no certificate was found"
    )
    return found or context.give_up(reason, goal)


def by_binomial_formula(goal: Term, context: Context, *, several: bool = False) -> Theorem | None:
    """Votes of identical inputs by their formulas, which an induction can take."""
    problem = _problem(goal, context)
    ranges = {part.args[0] for part in subterms(problem.simple) if part.op == "at_least_of"}
    if not (ranges and context.budget.allowance.induction) or several != (len(ranges) > 1):
        return None
    if not all(_has_a_member(over, context) for over, _ in _shared(goal, context)):
        return None
    with context.quietly():
        votes = [atom for atom in relation_atoms(problem.simple) if atom.op == "prob"]
        formulas = [binomial_formula(vote, context) for vote in votes]
    step = replacing(problem.simple, list(filter(None, formulas)))
    if step is None or mentions(("at_least_of",), right(step)):
        return None
    return problem.restored(kernel.rewrite(_solve(right(step), context), problem.simple, step))


def by_binomial_formulas(goal: Term, context: Context) -> Theorem | None:
    """Few laws relate votes over different sets, so their formulas come first."""
    return by_binomial_formula(goal, context, several=True)


def open_where(goal: Term, context: Context) -> Theorem | None:
    condition = open_condition(_problem(goal, context).simple)
    if condition is None or condition in context.facts or ~condition in context.facts:
        return None
    return _both_cases(condition, goal, context)


def _both_cases(condition: Term, goal: Term, context: Context, **allowance: int) -> Theorem:
    cases = (_assuming(case, context) for case in (condition, ~condition))
    return by_cases(condition, *[_solve(goal, case, **allowance) for case in cases])


def by_listed_members(goal: Term, context: Context) -> Theorem | None:
    """For each listed value of an index."""
    for claim, fact in context.facts.items() if context.budget.allowance.cases else ():
        match claim:
            case Term("member", (Term("var") as k, Term("indices", values))) if k.data in goal.free:
                proofs = []
                for value in values:
                    found = _solve(replace(goal, {k: value}), context, cases=0, induction=False)
                    case = kernel.rewrite(found, goal, kernel.assume(eq(k, value)))
                    proofs.append(kernel.discharge(case, eq(k, value)))
                law = given([claim, *(proof.conclusion for proof in proofs)], goal)
                return kernel.cut(abstractly(law, [goal]), fact, *proofs)
    return None


def at_any_member(goal: Term, context: Context) -> Theorem | None:
    claims = _inhabited(goal, context)
    if not claims or mentions(COMPOUND, _problem(goal, context).simple):
        return None
    found = next(filter(None, (_at_a_member(claim, goal, context) for claim in claims)), None)
    return found or context.give_up("it does not follow from what holds of each member", goal)


def _may_induct(goal: Term, context: Context) -> bool:
    votes = mentions(("at_least_of",), _problem(goal, context).simple)
    return context.budget.allowance.induction and not votes


def inductively(goal: Term, context: Context) -> Theorem | None:
    def step(claim: Term, inner: Context) -> Theorem:
        # The base comes after the step, which must not have been in vain.
        if inner is not context and not _patient(context):
            raise inner.stuck("too much effort was in vain before", claim)
        return _solve(claim, inner, cases=MAX_CASES - 1, induction=False)

    return induct(goal, context, step) if _may_induct(goal, context) else None


def by_denial(goal: Term, context: Context) -> Theorem | None:
    """The contrary of the goal may let a hypothesis on powers or sums be compared by terms."""
    stated = [fact for fact in context.facts if is_relation(fact, REAL)]
    if goal is FALSE or not mentions(COMPOUND, *stated):
        return None
    if not (_may_induct(goal, context) and _patient(context)):
        return None
    found = by_certificate(FALSE, context.assuming(negation(goal)))
    return linearly(goal, kernel.discharge(found, negation(goal)))


def by_likely_cases(goal: Term, context: Context) -> Theorem | None:
    """Split on a condition that a fact has missed."""
    room, likely = context.budget.allowance.cases, _problem(goal, context).cases
    conditions = [c.args[0] if c.op == "not" else c for c in likely + _inhabited(goal, context)]
    if conditions and not room:
        context.budget.cut_off("further splits into cases, inside others")
    conditions = [c for c in dict.fromkeys(conditions) if room and _open(c, context)]
    tried = context.budget.first(room if room == MAX_CASES else 1, conditions, "splits on one goal")
    return context.search.any_of(
        partial(_both_cases, condition, goal, context, cases=room - 1, induction=False)
        for condition in tried
        if _patient(context)
    )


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
    if some is None or (found := quickly(goal, inner)) is None:
        return None
    law = instance(by_any_member(), S=over, p=goal)
    return kernel.cut(law, some, kernel.generalise(found, index, over))
