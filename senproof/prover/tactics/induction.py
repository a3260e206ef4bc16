"""Induction on a set or a natural of a claim, with the claim itself as the hypothesis."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import finiteness, holds, require
from senproof.prover.context import Context
from senproof.prover.conversions import normal_real
from senproof.prover.equations import Equation, in_relation
from senproof.prover.facts.regions import BOOLEAN
from senproof.prover.lemmas.induction import by_induction, by_naturals
from senproof.prover.notation import NOUGHT, span
from senproof.prover.propositions import given, is_relation, member, topics
from senproof.terms import INDEX, REAL, SET, TRUE, Term, make, replace, subterms

Step = Callable[[Term, Context], Theorem]  # proves a base or a step, or raises Stuck

MAX_CHOICES = 2  # of sets, and of naturals


def induct(goal: Term, context: Context, prove: Step) -> Theorem | None:
    """By induction on one of the goal's sets or naturals; None if it has neither."""

    def in_normal_form(side: Term) -> Equation:
        return normal_real(side, context) if side.sort is REAL else None

    def on(subject: Term, claim: Term, conditions: Sequence[Theorem]) -> Theorem:
        with context.quietly():
            found = (_on_set if subject.sort is SET else _on_index)(
                _supposing(conditions, claim), subject, context, prove
            )
        found = kernel.cut(found, *conditions) if conditions else found
        if claim is not plain:
            found = kernel.rewrite(found, plain, *[fact for _, fact in sizes.values()])
        context.remark(f"The proof is by induction on {subject!r}", TRUE, found)
        return kernel.rewrite(found, goal, *unfolded) if unfolded else found

    def ways() -> Iterator[Callable[[], Theorem]]:
        counted = replace(plain, {name: size for name, (size, _) in sizes.items()})
        for over in context.budget.first(MAX_CHOICES, sets, "sets to induct on"):
            for conditions in _kinds_of_subset(over, context):
                yield partial(on, over, counted, conditions)
        counters = [index for index in _counters(plain, context) if index not in sizes]
        for index in context.budget.first(MAX_CHOICES, counters, "naturals to induct on"):
            yield partial(on, index, plain, _conditions_on(index, context))

    with context.quietly():
        plain, unfolded = (goal, []) if goal.op == "and" else in_relation(goal, in_normal_form)
    sets = _ranges(plain) or _ranges(*[fact for fact in context.facts if is_relation(fact, REAL)])
    sizes = _named_sizes(sets, context)
    return context.search.any_of(ways())


def _with(facts: Sequence[Theorem], context: Context) -> Context:
    return Context(context.search, [*context.facts.values(), *facts], context.scope)


def _supposing(conditions: Sequence[Theorem], goal: Term) -> Term:
    return given([fact.conclusion for fact in conditions], goal) if conditions else goal


def _kinds_of_subset(over: Term, context: Context) -> list[list[Theorem]]:
    """All subsets; else those that have a member, or that meet the set's hypotheses."""
    if finiteness(over, context) is None:
        return []
    some = list(filter(None, [holds(make("nonempty", over), context)]))
    stated = [f for c, f in context.facts.items() if is_relation(c, REAL) and over in _ranges(c)]
    return [[], *filter(None, (some, stated))]


def _on_set(goal: Term, over: Term, context: Context, prove: Step) -> Theorem:
    T, k = context.unused("T", SET), context.unused("l", INDEX)

    def step(claim: Term, facts: list[Theorem]) -> Theorem:
        return prove(claim, _with(facts, context))

    finite, motive = require(make("finite", over), context), replace(goal, {over: T})
    return by_induction(finite, motive, lambda base: prove(base, context), step, T, k)


def _conditions_on(index: Term, context: Context) -> list[Theorem]:
    """They become part of the claim."""
    plain = [claim for claim in context.facts if not topics(claim) and claim.op != "forall"]
    return [context.facts[claim] for claim in plain if index.data in claim.free]


def _on_index(goal: Term, index: Term, context: Context, prove: Step) -> Theorem:
    previous = context.unused("l", INDEX)

    def step(larger: Term, before: Theorem) -> Theorem:
        earlier = kernel.assume(member(previous, span(NOUGHT, index)))
        return prove(larger, _with([earlier, before], context))

    return by_naturals(goal, index, lambda base: prove(base, context), step, previous)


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
