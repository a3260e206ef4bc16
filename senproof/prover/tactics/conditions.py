"""Tactics for side conditions. Most of those that are asked for are false, so they fail fast."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.problem import quickly
from senproof.prover.conditions import finiteness, known_size, require
from senproof.prover.context import Context
from senproof.prover.lemmas.fold_lemmas import size_of_empty, size_of_nonempty
from senproof.prover.linear import difference
from senproof.prover.models import is_false
from senproof.prover.propositions import is_relation, topics
from senproof.prover.rules import instance
from senproof.terms import REAL, Term, apply, make, subterms

UNMET = "a condition on the index sets does not follow"


def each_member(goal: Term, context: Context) -> Theorem | None:
    """A ∀ of what z3 does not decide: finiteness, or a relation between reals."""
    over, body = goal.args
    if body.op != "finite" and not is_relation(body, REAL):
        return None
    index, inner = context.inside(over)
    return kernel.generalise(require(apply(body, index), inner), index, over)


def of_reals(goal: Term, context: Context) -> Theorem | None:
    if not is_relation(goal, REAL):
        return None
    return quickly(goal, context) or context.give_up("no certificate was found", goal)


def by_coefficients(goal: Term, context: Context) -> Theorem | None:
    """m ≤ n, where each variable counts on one side at least as often as on the other."""
    gap = difference(*goal.args[::-1])
    if gap[None] < 0 and max(gap.values()) <= 0:
        raise context.stuck("the left side is the larger", goal)
    return kernel.smt(goal) if min(gap.values(), default=0) >= 0 else None


def by_z3(goal: Term, context: Context) -> Theorem:
    return context.try_show(goal) or context.give_up(UNMET, goal)


def by_z3_thoroughly(goal: Term, context: Context) -> Theorem:
    return context.show(goal, UNMET)


def with_sizes(goal: Term, context: Context) -> Theorem:
    """z3 is told the sizes in the goal and in the facts on indices, or that they count members."""
    plain = [fact for fact in context.facts if not topics(fact)]
    found = []
    for size in [part for part in subterms(goal, *plain) if part.op == "card" and not part.loose]:
        (members,) = size.args
        if value := known_size(size, context):
            found.append(value)
        elif goal.free and (finite := finiteness(members, context)):
            positive = kernel.cut(instance(size_of_nonempty(), S=members), finite)
            some = make("nonempty", members)
            if not is_false(some, context) and (inhabited := context.try_show(some)):
                found.append(kernel.cut(positive, inhabited))
            else:
                found += [positive, instance(size_of_empty(), S=members)]
    return context.knowing(found).try_show(goal) or context.give_up(UNMET, goal)
