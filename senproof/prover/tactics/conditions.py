"""Tactics for side conditions. Most of those that are asked for are false, so they fail fast."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.problem import quickly
from senproof.prover.conditions import conclude, finiteness, known_size, require
from senproof.prover.context import Context
from senproof.prover.conversions import take_branch
from senproof.prover.equations import right
from senproof.prover.lemmas import by_cases, definition, set_lemmas
from senproof.prover.lemmas.fold_lemmas import size_of_empty, size_of_nonempty
from senproof.prover.linear import truth
from senproof.prover.models import is_false
from senproof.prover.propositions import eq, is_relation, topics
from senproof.prover.rules import detach, instance, matched
from senproof.prover.trace import Stuck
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


def at_sight(goal: Term, context: Context) -> Theorem | None:
    if (value := truth(goal)) is False:
        raise context.stuck("it is plainly false", goal)
    return kernel.smt(goal) if value else None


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


def halves(members: Term) -> Theorem:
    """A listed set, or a union of many, as the union of two."""
    middle = (len(members.args) + 1) // 2
    parts = [
        args[0] if members.op == "union" and len(args) == 1 else make(members.op, *args)
        for args in (members.args[:middle], members.args[middle:])
    ]
    both = make("union", *parts)
    return kernel.regroup(members, both) if members.op == "union" else kernel.smt(eq(members, both))


def finite_set(goal: Term, context: Context) -> Theorem:
    (members,) = goal.args
    stop = None
    try:
        if (found := _by_shape(goal, context)) is not None:
            return found
    except Stuck as stuck:
        stop = stuck
    known = list(context.instances("finite", members.args if members.op == "app" else ()))
    for fact in known:
        if fact.conclusion is goal:
            return fact
    ranges = [part for part in subterms(*context.facts) if part.op == "index_range"]
    known += [require(make("finite", part), context) for part in ranges if not part.loose]
    for fact in known:
        larger = fact.conclusion.args[0]
        if inside := context.try_show(make("subset", members, larger)):
            law = instance(set_lemmas.finite_subset(), A=members, S=larger)
            return kernel.cut(law, fact, inside)
    for claim, fact in context.facts.items():  # the set may be defined by an equation
        if claim.op == "eq" and members in claim.args and members not in context.search.pending:
            with context.search.working_on(members):
                if other := finiteness(claim.args[claim.args[0] is members], context):
                    return kernel.rewrite(other, goal, fact)
    if found := context.try_show(goal):
        return found
    raise stop or context.stuck("a set is not known to be finite", goal)


def _by_shape(goal: Term, context: Context) -> Theorem | None:
    (members,) = goal.args
    match members.op, len(members.args):
        case "indices", 0:
            return definition("finite_empty")
        case "indices", count if count <= 8:
            return matched(set_lemmas.finite_listed(count), goal)
        case "union", 2:
            return conclude(matched(set_lemmas.finite_union(), goal), context)
        case "indices" | "union", _:
            split = halves(members)
            return kernel.rewrite(require(make("finite", right(split)), context), goal, split)
        case "image", _:
            return conclude(matched(set_lemmas.finite_image(), goal), context)
        case "big_union", _:
            return conclude(matched(set_lemmas.finite_big_union(), goal), context)
        case "index_range", _:
            return matched(definition("finite_range"), goal)
        case "set_inter" | "set_minus", _:
            for larger in members.args[: 1 + (members.op == "set_inter")]:
                if fact := finiteness(larger, context):
                    return detach(instance(set_lemmas.finite_subset(), A=members, S=larger), fact)
        case "where", _ if decided := take_branch(members, context):
            return kernel.rewrite(require(make("finite", right(decided)), context), goal, decided)
        case "where", _:
            condition, proofs = members.args[0], []
            for case, branch in zip([condition, ~condition], members.args[1:], strict=True):
                inner = context.assuming(case)
                same = kernel.smt(eq(members, branch), inner.facts[case])
                proofs.append(kernel.rewrite(require(make("finite", branch), inner), goal, same))
            return by_cases(condition, *proofs)
    return None
