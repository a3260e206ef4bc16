"""Tactics for connectives and quantifiers, for cases, and for proof by contradiction."""

from contextlib import suppress
from functools import partial

from senproof import kernel
from senproof.kernel import KernelError, Theorem
from senproof.prover.connectives import by_logic, disjuncts, negated_inward, supposed
from senproof.prover.context import Context
from senproof.prover.conversions import decide, take_branch
from senproof.prover.cores import needed
from senproof.prover.equations import left, right
from senproof.prover.facts.gates import informed
from senproof.prover.lemmas import by_cases
from senproof.prover.models import is_false
from senproof.prover.propositions import compares, has_probabilities, is_nonlinear, mentions, topics
from senproof.prover.rules import abstractly
from senproof.prover.trace import Stuck
from senproof.terms import FALSE, REAL, Term, apply, make, replace, subterms

MAX_CASES = 8  # that the disjunctions among the hypotheses may split a proof into

_NUMBERS = ("card", "choose", "prob", "cdf", "rel", "product", "total", "power", "exp")


def as_it_stands(claim: Term, context: Context) -> Theorem:
    return context.solve(claim)


def conjunction(goal: Term, context: Context) -> Theorem:
    proofs = [context.solve(part) for part in goal.args]
    return kernel.cut(abstractly(make("implies", goal, goal), goal.args), *proofs)


def universal(goal: Term, context: Context) -> Theorem:
    over, body = goal.args
    index, inner = context.inside(over)
    return kernel.generalise(inner.solve(apply(body, index)), index, over)


def _supposing(facts: list[Term], goal: Term, context: Context) -> Theorem:
    """facts ⇒ goal."""
    return kernel.discharge(supposed(facts, context).solve(goal), *facts)


def implications(goal: Term, context: Context) -> Theorem:
    """An implication, or the two that make up an equivalence or a `where`."""
    first, *rest = goal.args
    pairs = [(first, rest[0])]
    if goal.op != "implies":
        pairs.append((rest[0], first) if goal.op == "eq" else (~first, rest[1]))
    return by_logic(goal, *[_supposing([case], claim, context) for case, claim in pairs])


def disjunction(goal: Term, context: Context) -> Theorem | None:
    """One of the parts, where the others fail."""
    parts = disjuncts(goal)
    found = context.search.any_of(
        partial(_supposing, [~other for other in parts if other is not part], part, context)
        for part in reversed(parts)
    )
    return found and by_logic(goal, found)


def negation_inward(goal: Term, context: Context) -> Theorem | None:
    inner = negated_inward(goal)
    return None if inner is goal else by_logic(goal, context.solve(inner))


def in_small_models(goal: Term, context: Context) -> None:
    """Proves nothing, but saves the other tactics their work on a false goal."""
    if is_false(goal, context):
        raise context.stuck("it is false in a small model of what is known", goal)


def hypothesis_cases(claim: Term, context: Context, room: int = MAX_CASES) -> Theorem | None:
    for fact, theorem in context.facts.items():
        cases = disjuncts(negated_inward(fact))
        if len(cases) < 2 or any(case in context.facts for case in cases):
            continue
        if context.budget.within(
            MAX_CASES, len(cases) * MAX_CASES // room, "cases of the hypotheses"
        ):
            with context.quietly():
                proofs = [_in_case(claim, case, context, room // len(cases)) for case in cases]
            found = by_logic(claim, theorem, *proofs)
            context.remark("The claim follows in each case of", fact, found)
            return found
    return None


def _in_case(claim: Term, case: Term, context: Context, room: int) -> Theorem:
    inner = supposed([case], context)
    try:
        return kernel.discharge(inner.solve(claim), case)
    except Stuck:
        absurd = contradiction(inner)
        found = by_logic(claim, absurd) if absurd else hypothesis_cases(claim, inner, room)
        if found is None:
            raise
        return kernel.discharge(found, case)


def where_cases(goal: Term, context: Context) -> Theorem | None:
    """Take each branch of a `where` between reals, in the goal and in the facts at once."""
    known = [claim for claim in context.facts if not claim.free.isdisjoint(goal.free)]
    for part in reversed(_real_wheres(*known, goal)):
        condition = part.args[0]
        if decide(condition, context) is None:
            with context.quietly():
                cases = [supposed([case], context) for case in (condition, ~condition)]
                found = by_cases(condition, *[_in_branches(goal, case) for case in cases])
            context.remark("The claim follows with and without the condition", condition, found)
            return found
    return _in_branches(goal, context) if _real_wheres(goal) else None


def _real_wheres(*claims: Term) -> list[Term]:
    return [p for p in subterms(*claims) if p.op == "where" and p.sort is REAL and not p.loose]


def _in_branches(goal: Term, context: Context) -> Theorem:
    steps = list(
        filter(None, [take_branch(p, context) for p in _real_wheres(goal, *context.facts)])
    )
    branches = {left(step): right(step) for step in steps}
    plainer = [
        kernel.rewrite(fact, changed, *steps)
        for claim, fact in context.facts.items()
        if (changed := replace(claim, branches)) not in context.facts
    ]
    changed = replace(goal, branches)
    found = context.knowing(plainer).solve(changed)
    return found if changed is goal else kernel.rewrite(found, goal, *steps)


def by_contradiction(goal: Term, context: Context) -> Theorem | None:
    """The goal, because the hypotheses on probabilities rule out its negation."""
    if not has_probabilities(*context.facts) or (has_probabilities(goal) and compares(goal, REAL)):
        return None
    found = contradiction(supposed([~goal], context))
    if found is None:
        raise context.stuck("its negation is not shown to be impossible", goal)
    return by_logic(goal, kernel.discharge(found, ~goal))


def contradiction(context: Context) -> Theorem | None:
    """A proof of `false` from the facts, if one is found."""
    with context.aside(), suppress(KernelError):
        return context.solve(FALSE, "contradiction")
    return None


def inconsistent(goal: Term, context: Context) -> Theorem | None:
    """`false`, by z3. Where it cannot see all that the facts say of numbers, others may go on."""
    plain = [fact for fact in context.facts if "independent" not in topics(fact)]
    known = informed([fact for fact in plain if not has_probabilities(fact)], context)
    facts = [fact for claim, fact in known.facts.items() if "independent" not in topics(claim)]
    linear = [fact for fact in facts if not is_nonlinear(fact.conclusion)]
    core = needed([fact.conclusion for fact in linear], goal, thorough=True)
    if core is None and linear == facts and not mentions(_NUMBERS, *plain):
        raise context.stuck("z3 finds no contradiction", goal)
    return None if core is None else kernel.smt(goal, *[linear[n] for n in core])
