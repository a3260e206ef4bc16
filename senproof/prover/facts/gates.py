"""What z3 must be told about gates over generic sets, whose definitions are not first-order.

A fold is bounded by its inputs, and where it has failed by an instant it equals one of them or its
start. No gate looks ahead in time, so that settles every event at that instant.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.conditions import require
from senproof.prover.context import Context
from senproof.prover.conversions import normal
from senproof.prover.independence.family import LEAVES
from senproof.prover.lemmas import lemma
from senproof.prover.lemmas.event_lemmas import FIRST_FAILURE, X, a, about_folds, fold_event, t
from senproof.prover.lemmas.induction import T
from senproof.prover.propositions import eq, given, mentions
from senproof.prover.rules import instance
from senproof.terms import BINDERS, FOLDS, LIFE, ZERO, Term, apply, make, subterms

START, NEVER = make("at", ZERO), make("never")

MAX_GATES = 4  # that are compared pair by pair

_TEMPORAL = ("before", "after", "simultaneous", "wsp", "r_wsp")


@dataclass(frozen=True)
class Gates:
    """What z3 is about to be asked about."""

    terms: Sequence[Term]
    parts: Sequence[Term]  # those, the related hypotheses, and the gates that they stand for
    instants: Sequence[Term]
    rivals: Sequence[Term]  # the lifetimes that are to be distinct
    context: Context


def about(terms: Sequence[Term]) -> Term:
    """A proposition with the topics and the variables of the terms."""
    return make("and", *[eq(term, term) for term in terms])


def informed(terms: Sequence[Term], context: Context) -> Context:
    """The context, with the facts on the generic gates in the terms and in related hypotheses."""
    parts = [*terms, *context.related(about(terms), everything=True)]
    instants = [p.args[1] for p in subterms(*parts) if p.op in LEAVES and not p.args[1].loose]
    rivals = [x for p in subterms(*terms) if p.op == "distinct" and not p.loose for x in p.args]
    parts += _unfolded_gates(terms)
    parts += [make("n_and", *life.args[:2]) for life in rivals if life.op == "vote"]
    gates = Gates(terms, parts, list(dict.fromkeys(instants)), rivals, context)
    rows = [row for row in context.search.strategy.gate_facts if mentions(row.on, *parts)]
    return context.knowing([fact for row in rows for fact in row.source(gates) if fact])


def of_folds(gates: Gates) -> list[Theorem]:
    return _fold_facts(gates.parts, gates.instants, gates.rivals, gates.context)


def votes_in_time(gates: Gates) -> Iterator[Theorem | None]:
    """For votes that may tie or are in temporal gates: when they fail, and in which order."""
    context = gates.context
    pairs = [(life, make("n_and", *life.args[:2])) for life in gates.rivals if life.op == "vote"]
    closed = [p for p in subterms(*gates.terms) if p.sort is LIFE and not p.loose]
    static = [p for p in closed if not depends_on_order(p)] * mentions(_TEMPORAL, *gates.terms)
    votes = context.budget.first(MAX_GATES, [p for p in static if p.op == "vote"], "votes to order")
    for vote in votes:
        yield from (normal(make("dft_event", vote, each), context) for each in gates.instants)
        others = [p for p in static if p.op in (*FOLDS, "app") and not p.free.isdisjoint(vote.free)]
        for other in context.budget.first(MAX_GATES, others, "gates to order against a vote"):
            pairs += [(vote, other), (other, vote)]
        pairs += [(vote, other) for other in votes if other is not vote]
    for pair in dict.fromkeys(pairs):
        found = None
        with context.aside():
            found = context.solve(make("le", *pair))
        yield found


@lemma
def fold_bounds(op: str) -> Theorem:
    fold = make(op, T, X)
    if op in FIRST_FAILURE:
        return about_folds(make("forall", T, make("le", fold, X)), op)
    return about_folds(make("le", START, fold) & make("forall", T, make("le", X, fold)), op)


@lemma
def fold_attained(op: str) -> Theorem:
    fold = make(op, T, X)
    ties = make("big_union", T, make("dft_event", make("simultaneous", X, fold), t))
    if op not in FIRST_FAILURE:
        ties |= make("dft_event", make("simultaneous", START, fold), t)
    failed = make("dft_event", fold, t)
    return about_folds(eq(failed & ties, failed), op)


@lemma
def fold_distinct(op: str) -> Theorem:
    fold, each = make(op, T, X), make("forall", T, make("distinct", X, a))
    if op in FIRST_FAILURE:
        not_the_start = make("nonempty", T) | make("distinct", NEVER, a)
    else:
        late = make("nonempty", T) & make("forall", T, make("le", START, X))
        not_the_start = late | make("distinct", START, a)
    empty = make("nonempty", T) | eq(fold, NEVER if op in FIRST_FAILURE else START)
    return about_folds(given([each, not_the_start], make("distinct", fold, a)) & empty, op)


def depends_on_order(term: Term) -> bool:
    return mentions(_TEMPORAL, term)


def _unfolded_gates(terms: Sequence[Term]) -> list[Term]:
    """The folds that big unions stand for, where it may matter that one input fails first."""
    gates = [p for p in subterms(*terms) if p.op in ("big_union", "big_inter") and not p.loose]
    if not any(part.op in _TEMPORAL and part.loose for part in subterms(*gates)):
        return []
    folds = []
    for gate in gates:
        over, body = gate.args
        if body.op in ("dft_event", "drbd_event") and not depends_on_order(body):
            first = (gate.op == "big_union") == (body.op == "dft_event")
            folds.append(make("n_or" if first else "n_and", over, body.args[0]))
    return folds


def _fold_facts(
    terms: Iterable[Term], instants: Sequence[Term], rivals: Sequence[Term], context: Context
) -> list[Theorem]:
    """Facts on each finite fold in the terms: at the instants, and on ties with the rivals."""
    facts: list[Theorem] = []
    for part in subterms(*terms):
        if part.loose or part.op not in BINDERS:
            continue
        if part.op in FOLDS:
            with context.aside():
                facts += list(_of_one(part, instants, rivals, context))
        over, body = part.args[:2]
        if any(inner.op in FOLDS and inner.loose for inner in subterms(body)):
            index, inside = context.inside(over)
            for fact in _fold_facts([apply(body, index)], instants, rivals, inside):
                if index.data in fact.conclusion.free:
                    facts.append(kernel.generalise(fact, index, over))
    return facts


def _of_one(
    fold: Term, instants: Sequence[Term], rivals: Sequence[Term], context: Context
) -> Iterator[Theorem]:
    over, body = fold.args
    finite = require(make("finite", over), context)

    def cited(law: Theorem, **more: Term) -> Theorem:
        return kernel.cut(instance(law, S=over, X=body, **more), finite)

    yield cited(fold_bounds(fold.op))
    for instant in instants:
        if fold.op not in FIRST_FAILURE:  # for a minimum, the other two facts imply this one
            yield cited(fold_event("dft_event", fold.op), t=instant)
        yield cited(fold_attained(fold.op), t=instant)
    for rival in rivals:
        if rival is not fold:
            yield cited(fold_distinct(fold.op), a=rival)
