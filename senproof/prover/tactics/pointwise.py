"""Tactics for what holds at every outcome: identities and order of events and of lifetimes."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.budget import QUERY_EFFORT
from senproof.prover.context import Context
from senproof.prover.conversions import decide, normal, open_condition
from senproof.prover.cores import needed
from senproof.prover.equations import restore, result
from senproof.prover.facts.gates import NEVER, START, informed
from senproof.prover.independence.family import BIG, LEAVES
from senproof.prover.lemmas import by_cases, lemma
from senproof.prover.lemmas.event_lemmas import a, b, t
from senproof.prover.propositions import eq, given
from senproof.prover.rules import abstractly, instance, stand_ins
from senproof.terms import REAL, TRUE, VOTES, Term, make, replace, subterms


def show(goal: Term, context: Context) -> Theorem | None:
    """A first-order claim about events or lifetimes, if it follows."""
    if (found := context.try_show(goal)) is not None:
        return found
    richer = informed([goal], context)
    for hard in (False, True):
        if (facts := richer.grounds(goal, thorough=hard)) is not None:
            context.proved[goal] = kernel.smt(goal, *facts)
            break
    return context.proved.get(goal)


def firmly(goal: Term, context: Context, reason: str) -> Theorem:
    """As `show`, but raises Stuck."""
    return show(goal, context) or context.show(goal, reason)


def by_z3(goal: Term, context: Context) -> Theorem:
    return firmly(goal, context, "z3 does not derive the claim")


def equal_events(goal: Term, context: Context) -> Theorem:
    steps = [normal(side, context) for side in goal.args]
    a, b = map(result, goal.args, steps)
    if steps[0] is not None:
        context.remark("With gates and cases unfolded, the left side is", a, steps[0])
    if steps[1] is not None and a is b:
        context.remark("The right side unfolds to that very formula", TRUE, steps[1])
    elif steps[1] is not None:
        context.remark("The right side unfolds to", b, steps[1])
    if a is b:
        return restore(None, goal, *steps)
    middle = equal_normal_events(a, b, context)
    context.remark("z3 shows that the two sides agree", TRUE, middle)
    return restore(middle, goal, *steps)


def equal_normal_events(a: Term, b: Term, context: Context) -> Theorem:
    # First as a law of Boolean algebra, in the parts that the sides have in common.
    common = set(subterms(a)) & set(subterms(b))
    shared = [p for p in subterms(a) if p in common and p.op in (*BIG, *LEAVES) and not p.loose]
    context.budget.spend(QUERY_EFFORT if shared else 0)
    law = replace(eq(a, b), stand_ins(shared, [a, b]))
    if shared and needed([], law, thorough=False) is not None:
        return abstractly(eq(a, b), shared)
    # What is known of a vote depends on its number, so z3 cannot take these cases by itself.
    if (
        any(p.op in VOTES for p in subterms(a, b))
        and (test := open_condition(a, b)) is not None
        and decide(test, context) is None
    ):
        with context.quietly():
            cases = [equal_events(eq(a, b), context.assuming(case)) for case in (test, ~test)]
        return by_cases(test, *cases)
    return firmly(eq(a, b), context, "the two sides may differ")


def inclusion(small: Term, large: Term, context: Context) -> Theorem | None:
    """small ∩ large = small, if that follows."""
    with context.aside():
        return equal_events(eq(small & large, small), context)
    return None


def equal_lifetimes(goal: Term, context: Context) -> Theorem:
    if (found := context.try_show(goal)) is not None:
        return found
    instant = context.unused("u", REAL)
    failed = eq(*[make("dft_event", side, instant) for side in goal.args])
    return kernel.extensionality(equal_events(failed, context))


@lemma
def fails_first() -> Theorem:
    early, late = make("dft_event", a, t), make("dft_event", b, t)
    return kernel.smt(
        given([eq(late & early, late)], eq(make("dft_event", make("min", a, b), t), early))
    )


@lemma
def least_is_first() -> Theorem:
    return kernel.smt(given([eq(make("min", a, b), a)], make("le", a, b)))


def ordered_lifetimes(goal: Term, context: Context) -> Theorem:
    """a ≤ b, because a has failed wherever b has."""
    if (found := context.try_show(goal)) is not None:
        return found
    first, second = goal.args
    instant = context.unused("u", REAL)
    early, late = (make("dft_event", side, instant) for side in goal.args)
    with context.quietly():
        inside = equal_events(eq(late & early, late), context)
    words = "With the gates unfolded, z3 shows that at any instant the left side has failed if the"
    context.remark(f"{words} right side has", TRUE, inside)
    same = kernel.cut(instance(fails_first(), a=first, b=second, t=instant), inside)
    return kernel.cut(instance(least_is_first(), a=first, b=second), kernel.extensionality(same))


@lemma
def proper_if_finite() -> Theorem:
    return kernel.smt(given([make("le", START, a), make("distinct", a, NEVER)], make("proper", a)))


def proper_lifetime(goal: Term, context: Context) -> Theorem:
    if (found := context.try_show(goal)) is not None:
        return found
    law = instance(proper_if_finite(), a=goal.args[0])
    late, finite = law.conclusion.args[0].args
    return kernel.cut(
        law, ordered_lifetimes(late, context), firmly(finite, context, "a lifetime may be +∞")
    )
