"""Conditions on which a formula depends: the sign of an instant, or whether two rates are equal.

Whatever meets an open one raises `Undecided`. The work then starts again in each of the two cases.
"""

from collections.abc import Callable
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.hypotheses import negation
from senproof.prover.conditions import holds
from senproof.prover.connectives import by_logic
from senproof.prover.context import Context
from senproof.prover.conversions import Conversion, in_cases
from senproof.prover.equations import Equation
from senproof.prover.lemmas import by_cases
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import eq, is_nonlinear, is_relation, le, operands_of
from senproof.prover.rules import smt
from senproof.terms import REAL, ZERO, Term, abstract, apply, make, var

MAX_SPLITS = 6  # one inside the other


class Undecided(Exception):
    def __init__(self, condition: Term) -> None:
        super().__init__()
        self.condition = condition


def known(claim: Term, context: Context) -> Theorem | None:
    """By z3, or by a short certificate if the claim or a fact about it is not linear."""
    if (found := context.try_show(claim)) is not None or not is_relation(claim, REAL):
        return found
    related = context.related(claim)
    of_members = any(fact.op == "forall" for fact in related)  # it may hold as a set has one
    if of_members and (facts := context.grounds(claim, thorough=True)) is not None:
        return smt(claim, *facts)
    plain = all(atom.op in ("var", "app") for atom in atoms(*operands_of(claim)))
    linear = plain and not any(map(is_nonlinear, [claim, *related]))
    return None if linear else holds(claim, context)


def is_true(condition: Term, context: Context) -> tuple[bool, Theorem]:
    """Whether the condition holds, with the proof of that. Raises Undecided."""
    for value, claim in ((True, condition), (False, ~condition)):
        if (found := known(claim, context)) is not None:
            return value, found
    raise Undecided(condition)


def in_case(case: Term, context: Context) -> Context:
    """Where a sum of rates is 0, so is each of them."""
    inner = context.assuming(case)
    parts = atoms(case.args[0]) if case.op == "eq" and case.args[0].op == "add" else []
    return inner.knowing(list(filter(None, [inner.try_show(eq(part, ZERO)) for part in parts])))


def each_case(
    goal: Term, context: Context, prove: Callable[[Context], Theorem], room: int = MAX_SPLITS
) -> Theorem:
    """Prove the goal in each case of the conditions that this meets. Raises Stuck."""
    mark = len(context.search.trail)
    try:
        return prove(context)
    except Undecided as undecided:
        condition = undecided.condition
        context.search.rewind(mark)
    if not context.budget.within(MAX_SPLITS, MAX_SPLITS + 1 - room, "cases of rates and instants"):
        raise context.stuck("it depends on too many cases", goal)

    def given(case: Term) -> Theorem:
        if (absurd := known(negation(case), context)) is not None:
            return by_logic(goal, absurd, kernel.assume(case))
        return each_case(goal, in_case(case, context), prove, room - 1)

    usual, special = (~condition, condition) if condition.op == "eq" else (condition, ~condition)
    proofs = {usual: given(usual)}
    with context.quietly():
        proofs[special] = given(special)
    found = by_cases(condition, proofs[condition], proofs[~condition])
    context.remark("In the same way, the claim follows in the case", special, found)
    return found


def with_cases(
    term: Term, context: Context, convert: Conversion, variable: Term, room: int = MAX_SPLITS
) -> Equation:
    """Convert a binder's body. A condition on its variable becomes a `where`."""
    try:
        return convert(term, context)
    except Undecided as undecided:
        condition = undecided.condition
        if variable.data not in condition.free:
            raise
    if not context.budget.within(MAX_SPLITS, MAX_SPLITS + 1 - room, "cases under one binder"):
        return None
    inner = partial(with_cases, convert=convert, variable=variable, room=room - 1)
    return in_cases(term, condition, context, inner)


def in_body(term: Term, context: Context, convert: Conversion) -> Equation:
    """As `under_binder`, with such cases."""
    over, body = term.args
    index, inner = context.inside(over)
    step = with_cases(apply(body, index), inner, convert, index)
    if step is None:
        return None
    changed = make(term.op, over, abstract(step.conclusion.args[1], index))
    return kernel.congruence(term, changed, kernel.generalise(step, index, over))


def from_zero(context: Context, end: Term | None = None) -> tuple[Term, Context]:
    """An arbitrary instant from 0 on, or from 0 to the end, and the context in which it is one."""
    taken = context.search.taken | {v.name for fact in context.facts for v in fact.free}
    names = (f"y{number or ''}" for number in range(len(taken) + 1))
    y = var(next(name for name in names if name not in taken), REAL)
    inner = context.assuming(le(ZERO, y))
    return y, inner if end is None else inner.assuming(le(y, end))


def at_all_instants(theorem: Theorem, y: Term) -> Theorem:
    """`always`, from the claim at an instant of `from_zero`."""
    return kernel.generalise_real(kernel.discharge(theorem, le(ZERO, y)), y)


def integrated(theorem: Theorem, y: Term, life: Term, end: Term) -> Theorem:
    """A relation between integrals, from that at an instant of `from_zero`."""
    pointwise = kernel.discharge(theorem, le(ZERO, y), le(y, end))
    return kernel.integrate(kernel.generalise_real(pointwise, y), life)
