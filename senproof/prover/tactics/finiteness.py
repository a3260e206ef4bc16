"""The tactic that proves a set finite: by its shape, or by one that is known to be."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import conclude, finiteness, require
from senproof.prover.context import Context
from senproof.prover.conversions import take_branch
from senproof.prover.lemmas import by_cases, definition, detach, eq, set_lemmas
from senproof.prover.rules import instance, matched, right
from senproof.prover.trace import Stuck
from senproof.terms import Term, make, subterms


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
