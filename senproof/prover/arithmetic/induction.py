"""Induction on a set or a natural of a claim, with the claim itself as the hypothesis."""

from collections.abc import Callable, Iterator, Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.conditions import finiteness, holds, unused
from senproof.prover.arithmetic.elimination import in_relation
from senproof.prover.arithmetic.hypotheses import is_relation
from senproof.prover.arithmetic.regions import BOOLEAN
from senproof.prover.arithmetic.steps import NOUGHT, by_naturals, member, span
from senproof.prover.context import Context, topics
from senproof.prover.lemmas import by_induction, given
from senproof.prover.reals import normal_real
from senproof.prover.tactics import Equation
from senproof.terms import INDEX, REAL, SET, Term, make, replace, subterms

Step = Callable[[Term, Context], Theorem]  # proves a base or a step, or raises Stuck

MAX_CHOICES = 2  # of sets, and of naturals


def inductions(goal: Term, context: Context, prove: Step) -> Iterator[tuple[Term, Theorem | None]]:
    """Each thing that an induction is tried on, with the proof if it goes through."""

    def in_normal_form(side: Term) -> Equation:
        return normal_real(side, context) if side.sort is REAL else None

    def restored(proof: Theorem | None, claim: Term, equations: Sequence[Theorem]) -> Equation:
        return kernel.rewrite(proof, claim, *equations) if proof and equations else proof

    plain, unfolded = (goal, []) if goal.op == "and" else in_relation(goal, in_normal_form)
    stated = [fact for fact in context.facts if is_relation(fact, REAL)]
    sets = _ranges(plain) or _ranges(*stated)
    sizes = _named_sizes(sets, context)
    counted = replace(plain, {name: size for name, (size, _) in sizes.items()})
    for over in sets[:MAX_CHOICES]:
        found = _on_set(counted, over, context, prove)
        found = restored(found, plain, [fact for _, fact in sizes.values()])
        yield over, restored(found, goal, unfolded)
    for index in [index for index in _counters(plain, context) if index not in sizes][:MAX_CHOICES]:
        yield index, restored(_on_index(plain, index, context, prove), goal, unfolded)


def _with(facts: Sequence[Theorem], context: Context) -> Context:
    return Context(context.attempt, [*context.facts.values(), *facts], context.scope)


def _supposing(conditions: Sequence[Theorem], goal: Term) -> Term:
    return given([fact.conclusion for fact in conditions], goal) if conditions else goal


def _on_set(goal: Term, over: Term, context: Context, prove: Step) -> Theorem | None:
    """For all subsets; else for those that have a member, or that meet the set's hypotheses."""
    finite = finiteness(over, context)
    if finite is None:
        return None
    T, k = unused(context, "T", SET), unused(context, "l", INDEX)

    def step(claim: Term, facts: list[Theorem]) -> Theorem:
        return prove(claim, _with(facts, context))

    some = list(filter(None, [holds(make("nonempty", over), context)]))
    stated = [f for c, f in context.facts.items() if is_relation(c, REAL) and over in _ranges(c)]
    for conditions in [[], *filter(None, (some, stated))]:
        motive = replace(_supposing(conditions, goal), {over: T})
        with context.attempt.aside():
            found = by_induction(finite, motive, lambda base: prove(base, context), step, T, k)
            return kernel.cut(found, *conditions) if conditions else found
    return None


def _on_index(goal: Term, index: Term, context: Context, prove: Step) -> Theorem | None:
    """The conditions on the index become part of the claim."""
    previous = unused(context, "l", INDEX)
    conditions = [
        fact
        for claim, fact in context.facts.items()
        if index.data in claim.free and not topics(claim) and claim.op != "forall"
    ]

    def step(larger: Term, before: Theorem) -> Theorem:
        earlier = kernel.assume(member(previous, span(NOUGHT, index)))
        return prove(larger, _with([earlier, before], context))

    def base(claim: Term) -> Theorem:
        return prove(claim, context)

    with context.attempt.aside():
        found = by_naturals(_supposing(conditions, goal), index, base, step, previous)
        return kernel.cut(found, *conditions) if conditions else found
    return None


def _ranges(*claims: Term) -> list[Term]:
    """The generic sets of the folds, outermost first, but for those that `regions` deals with."""
    folds = [part for part in subterms(*claims) if part.op in ("product", "total", "card")]
    sets = list(dict.fromkeys(fold.args[0] for fold in reversed(folds) if not fold.args[0].loose))
    mixed = set(subterms(*[each for each in sets if each.op in BOOLEAN and sets[1:]]))
    return [
        each for each in sets if each.op not in ("indices", "index_range") and each not in mixed
    ]


def _counters(claim: Term, context: Context) -> list[Term]:
    """The naturals that count factors or terms; failing those, any that the claim is about."""
    places, others = [], []
    for part in subterms(claim):
        if part.op in ("power", "index_range", "choose"):
            places.append(part.args[part.op != "choose"])
        elif part.op == "to_real":
            others.append(part)
    for fact in context.facts:
        if fact.op == "forall" and fact.args[0].op == "index_range":
            others.append(fact.args[0].args[1])
    names = [part for part in subterms(*places or others) if part.op == "var"]
    return [name for name in names if name.sort is INDEX and name.data in claim.free]


def _named_sizes(sets: Sequence[Term], context: Context) -> dict[Term, tuple[Term, Theorem]]:
    """Each natural that a hypothesis makes the size of one of the sets."""
    found: dict[Term, tuple[Term, Theorem]] = {}
    for claim, fact in context.facts.items():
        if claim.op == "eq" and {side.op for side in claim.args} == {"card", "var"}:
            size, name = sorted(claim.args, key=lambda side: side.op)
            if size.args[0] in sets:
                found.setdefault(name, (size, fact))
    return found
