"""Prove a claim by its kind."""

from contextlib import suppress
from functools import partial

from senproof import kernel
from senproof.kernel import KernelError, Theorem
from senproof.prover import pointwise
from senproof.prover.connectives import by_logic, disjuncts, negated_inward, supposed
from senproof.prover.context import Context, Stuck, is_nonlinear, topics
from senproof.prover.equations import by_arithmetic, compare_reals
from senproof.prover.finiteness import establish
from senproof.prover.normal import OVERLAPPING_RANGE
from senproof.prover.probability import NO_INDEPENDENCE, independent_groups
from senproof.prover.search import needed
from senproof.prover.tactics import abstractly
from senproof.terms import EVENT, FALSE, INDEX, LIFE, PROP, REAL, SET, Term, apply, make, subterms

MAX_CASES = 8  # that the disjunctions among the hypotheses may split a proof into

_COUNTS = ("card", "choose")
_NUMBERS = (*_COUNTS, "prob", "cdf", "rel", "product", "total", "power", "exp")


def prove_claim(claim: Term, context: Context) -> Theorem:
    """As `prove_goal`, and if that is Stuck, by the cases of a hypothesis or by induction."""
    try:
        return prove_goal(claim, context)
    except Stuck:
        with context.attempt.aside():
            if (found := _in_each_case(claim, context, MAX_CASES)) is not None:
                return found
            if topics(claim) <= {"nonempty"} and _speak_of(("card",), claim, *context.facts):
                return by_arithmetic(claim, context)
            from senproof.prover.arithmetic.invariants import by_invariant

            if (found := by_invariant(claim, context, prove_goal)) is not None:
                return found
        raise


def prove_goal(goal: Term, context: Context) -> Theorem:
    """Raises Stuck or OutOfEffort."""
    context.attempt.spend()
    if goal in context.proved:
        return context.proved[goal]
    op, args = goal.op, goal.args
    compared = args[0].sort if op in ("eq", "le") else None
    if op == "and":
        proofs = [prove_goal(part, context) for part in args]
        return kernel.cut(abstractly(make("implies", goal, goal), args), *proofs)
    if op == "forall":
        index, inner = context.inside(args[0])
        return kernel.generalise(prove_goal(apply(args[1], index), inner), index, args[0])
    if op == "independent":
        return independent_groups(goal, context)
    if op == "finite":
        return establish(goal, context)
    if op == "proper":
        return pointwise.proper_lifetime(goal, context)
    if compared in (EVENT, SET):
        return pointwise.equal_events(goal, context)
    if compared is LIFE:
        prove = pointwise.equal_lifetimes if op == "eq" else pointwise.ordered_lifetimes
        return prove(goal, context)
    if compared is REAL:
        return _about_reals(goal, context)
    return pointwise.show(goal, context) or _beyond_first_order(goal, context)


def _beyond_first_order(goal: Term, context: Context) -> Theorem:
    op, args = goal.op, goal.args
    relation = args[0] if op == "not" else goal
    if relation.op in ("eq", "le") and relation.args[0].sort in (REAL, INDEX):
        spoken = subterms(goal, *context.facts)
        if relation.args[0].sort is REAL or any(part.op in _COUNTS for part in spoken):
            return _about_reals(goal, context)
    if op == "where":
        cases = zip((args[0], ~args[0]), args[1:], strict=True)
        return by_logic(goal, *[_supposing([case], branch, context) for case, branch in cases])
    if op == "eq" and args[0].sort is PROP:
        return by_logic(goal, *[_supposing([a], b, context) for a, b in (args, args[::-1])])
    if op == "implies":
        return by_logic(goal, _supposing([args[0]], args[1], context))
    if op == "or" and args:
        return _one_of(goal, context)
    if op == "not" and (inner := negated_inward(goal)) is not goal:
        return by_logic(goal, prove_goal(inner, context))
    return _indirectly(goal, context) or context.show(goal, "z3 does not derive the claim")


def _indirectly(goal: Term, context: Context) -> Theorem | None:
    """The goal, because the hypotheses on probabilities rule out its negation."""
    if not any(_has_chances(fact) for fact in context.facts):
        return None
    found = contradiction(supposed([~goal], context))
    return found and by_logic(goal, kernel.discharge(found, ~goal))


def _has_chances(claim: Term) -> bool:
    return "probability" in topics(claim)


def _speak_of(ops: tuple[str, ...], *claims: Term) -> bool:
    return any(part.op in ops for part in subterms(*claims))


def _about_reals(goal: Term, context: Context) -> Theorem:
    """The cheap ways first: an identity of normal forms, additivity, and only then arithmetic."""
    attempt = context.attempt
    if not any(map(_has_chances, (goal, *context.facts))):
        return compare_reals(goal, context)
    marks = len(attempt.outline), len(attempt.setbacks)
    if goal.op == "eq":
        try:
            return compare_reals(goal, context, thorough=False)
        except Stuck as stuck:
            attempt.suspect(next(iter(attempt.setbacks), stuck.obligation))
    attempt.suspect(context.stuck("the claim does not follow", goal).obligation)
    from senproof.prover.measure import routes
    from senproof.prover.worlds import is_false

    unfolding = attempt.outline[marks[0] :]
    del attempt.outline[marks[0] :]
    hopeless = is_false(goal, context)
    found = None if hopeless else attempt.maybe(partial(routes.at_first, goal, context))
    if found is None:
        attempt.outline += unfolding
        try:
            return compare_reals(goal, context)
        except Stuck:
            del attempt.outline[marks[0] :]
            found = None if hopeless else attempt.maybe(partial(routes.at_last, goal, context))
            if found is None and not (hopeless or _has_chances(goal)):
                found = _indirectly(goal, context)
            if found is None:
                _forget_independence(goal, context, marks[1])
                raise
    del attempt.setbacks[marks[1] :]
    return found


def _forget_independence(goal: Term, context: Context, mark: int) -> None:
    """A claim that needs no independence did not fail for the lack of it."""
    if not context.has_independence and not _multiplies(goal):
        setbacks, beside_the_point = context.attempt.setbacks, (NO_INDEPENDENCE, OVERLAPPING_RANGE)
        setbacks[mark:] = [each for each in setbacks[mark:] if each.reason not in beside_the_point]


def _multiplies(goal: Term) -> bool:
    """Whether the claim has a product of unknowns, as one that needs independence must."""
    counts = ("num", "to_real")
    return any(
        part.op in ("product", "power")
        or (
            part.op == "mul"
            and part.sort is REAL
            and sum(a.op not in counts for a in part.args) > 1
        )
        for part in subterms(goal)
    )


def _supposing(facts: list[Term], goal: Term, context: Context) -> Theorem:
    """facts ⇒ goal."""
    return kernel.discharge(prove_goal(goal, supposed(facts, context)), *facts)


def _one_of(goal: Term, context: Context) -> Theorem:
    """A disjunction: one of its parts, where the others fail."""
    parts, stops = disjuncts(goal), []
    for part in reversed(parts):
        others = [~other for other in parts if other is not part]
        try:
            return by_logic(goal, _supposing(others, part, context))
        except Stuck as stuck:
            stops.append(stuck)
    raise stops[0]


def _in_each_case(claim: Term, context: Context, room: int) -> Theorem | None:
    for fact, theorem in context.facts.items():
        cases = disjuncts(negated_inward(fact))
        if not 1 < len(cases) <= room or any(case in context.facts for case in cases):
            continue
        proofs = []
        for case in cases:
            inner, found = supposed([case], context), None
            with suppress(Stuck):
                found = prove_goal(claim, inner)
            if found is None and (absurd := contradiction(inner)) is not None:
                found = by_logic(claim, absurd)
            found = found or _in_each_case(claim, inner, room // len(cases))
            if found is None:
                return None
            proofs.append(kernel.discharge(found, case))
        return by_logic(claim, theorem, *proofs)
    return None


def contradiction(context: Context) -> Theorem | None:
    """A proof of `false` from the facts, if one is found."""
    with context.attempt.aside(), suppress(KernelError):
        plain = [fact for fact in context.facts if "independent" not in topics(fact)]
        known = pointwise.informed([fact for fact in plain if not _has_chances(fact)], context)
        facts = [fact for claim, fact in known.facts.items() if "independent" not in topics(claim)]
        linear = [fact for fact in facts if not is_nonlinear(fact.conclusion)]
        core = needed([fact.conclusion for fact in linear], FALSE, thorough=True)
        if core is not None:
            return kernel.smt(FALSE, *[linear[n] for n in core])
        if linear != facts or _speak_of(_NUMBERS, *plain):
            with suppress(Stuck):
                return by_arithmetic(FALSE, context)
            from senproof.prover.measure import routes

            return routes.at_first(FALSE, context) or routes.at_last(FALSE, context)
    return None
