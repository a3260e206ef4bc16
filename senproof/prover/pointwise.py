"""Claims that hold at every outcome: identities and order of events and of lifetimes."""

from collections.abc import Iterator, Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import QUERY_EFFORT, Context
from senproof.prover.conversions import decide, open_condition
from senproof.prover.event_lemmas import a, b, t
from senproof.prover.family import BIG, LEAVES
from senproof.prover.folds import NEVER, START, depends_on_order, fold_facts, unfolded_gates
from senproof.prover.lemmas import by_cases, eq, given, lemma
from senproof.prover.normal import normal
from senproof.prover.search import needed
from senproof.prover.tactics import abstractly, instance, restore, result, stand_ins
from senproof.terms import FOLDS, LIFE, REAL, TRUE, VOTES, Term, make, replace, subterms

MAX_GATES = 4  # that are compared pair by pair


def about(terms: Sequence[Term]) -> Term:
    """A proposition with the topics and the variables of the terms."""
    return make("and", *[eq(term, term) for term in terms])


def informed(terms: Sequence[Term], context: Context) -> Context:
    """The context, with the facts on the generic gates in the terms and in related hypotheses."""
    related = context.relevant(about(terms), everything=True)
    parts = [*terms, *(fact.conclusion for fact in related)]
    instants = [p.args[1] for p in subterms(*parts) if p.op in LEAVES and not p.args[1].loose]
    rivals = [
        life for p in subterms(*terms) if p.op == "distinct" and not p.loose for life in p.args
    ]
    latest = {life: make("n_and", *life.args[:2]) for life in rivals if life.op == "vote"}
    parts += [*unfolded_gates(terms), *latest.values()]
    instants = list(dict.fromkeys(instants))
    facts = fold_facts(parts, instants, rivals, context)
    if any(part.op in VOTES for part in subterms(*parts)):
        from senproof.prover.votes.inclusions import vote_facts

        facts += vote_facts(parts, instants, context)
        for vote, last in latest.items():  # a vote fails if all its inputs do
            with context.attempt.aside():
                facts.append(ordered_lifetimes(make("le", vote, last), context))
        if depends_on_order(about(terms)):
            facts += _votes_in_time(terms, instants, context)
    return context.knowing(facts)


def _votes_in_time(
    terms: Sequence[Term], instants: Sequence[Term], context: Context
) -> Iterator[Theorem]:
    """For votes inside temporal gates: when they fail, and their order among the other gates."""
    closed = [p for p in subterms(*terms) if p.sort is LIFE and not p.loose]
    votes = [p for p in closed if p.op == "vote" and not depends_on_order(p)][:MAX_GATES]
    for vote in votes:
        events = [make("dft_event", vote, instant) for instant in instants]
        yield from filter(None, [normal(event, context) for event in events])
        others = [p for p in closed if p.op in (*FOLDS, "app") and not p.free.isdisjoint(vote.free)]
        pairs = [pair for other in others[:MAX_GATES] for pair in ((vote, other), (other, vote))]
        for first, second in [*pairs, *((vote, other) for other in votes if other is not vote)]:
            with context.attempt.aside():
                if not depends_on_order(about([first, second])):
                    yield ordered_lifetimes(make("le", first, second), context)


def show(goal: Term, context: Context, *, thorough: bool = True) -> Theorem | None:
    """A first-order claim about events or lifetimes, if it follows."""
    if (found := context.try_show(goal)) is not None:
        return found
    richer = informed([goal], context)
    for hard in (False, True)[: 1 + thorough]:
        if (facts := richer.grounds(goal, thorough=hard)) is not None:
            context.proved[goal] = kernel.smt(goal, *facts)
            break
    return context.proved.get(goal)


def firmly(goal: Term, context: Context, reason: str) -> Theorem:
    """As `show`, but raises Stuck."""
    return show(goal, context) or context.show(goal, reason)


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
    context.attempt.spend(QUERY_EFFORT)
    if needed([], replace(eq(a, b), stand_ins(shared, [a, b])), thorough=False) is not None:
        return abstractly(eq(a, b), shared)
    # What is known of a vote depends on its number, so z3 cannot take these cases by itself.
    if (
        any(p.op in VOTES for p in subterms(a, b))
        and (test := open_condition(a, b)) is not None
        and decide(test, context) is None
    ):
        with context.attempt.quietly():
            cases = [equal_events(eq(a, b), context.assuming(case)) for case in (test, ~test)]
        return by_cases(test, *cases)
    return firmly(eq(a, b), context, "the two sides may differ")


def inclusion(small: Term, large: Term, context: Context) -> Theorem | None:
    """small ∩ large = small, if that follows."""
    with context.attempt.aside():
        return equal_events(eq(small & large, small), context)
    return None


def _any_instant(context: Context) -> Term:
    instant = context.fresh("u", REAL)
    context.attempt.taken.add(instant.data.name)
    return instant


def equal_lifetimes(goal: Term, context: Context) -> Theorem:
    if (found := context.try_show(goal)) is not None:
        return found
    instant = _any_instant(context)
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
    instant = _any_instant(context)
    early, late = (make("dft_event", side, instant) for side in goal.args)
    with context.attempt.quietly():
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
