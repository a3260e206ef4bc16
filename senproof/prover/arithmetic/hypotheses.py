"""The hypotheses about numbers, with each ∀ taken at the indices that a goal speaks of."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.conditions import holds
from senproof.prover.context import Context
from senproof.prover.linear import solve
from senproof.prover.propositions import conjuncts, is_relation, le, lt, member, topics
from senproof.terms import INDEX, ONE, PROP, REAL, ZERO, Term, apply, subterms, var
from senproof.terms.coercion import as_real

MAX_INSTANCES = 300

_HOLE = var("\x02", INDEX)  # no user's name starts so
_ABSURD = le(ONE, ZERO)


@lru_cache(maxsize=4096)
def relations_in(claim: Term) -> tuple[Term, ...]:
    """The comparisons of numbers under a proposition's connectives and quantifiers."""
    if claim.op in ("eq", "le") and claim.args[0].sort in (REAL, INDEX):
        return (claim,)
    return tuple(part for arg in claim.args if arg.sort is PROP for part in relations_in(arg))


def negation(claim: Term) -> Term:
    return claim.args[0] if claim.op == "not" else ~claim


def alternatives(claim: Term) -> list[Term]:
    """Propositions of which one holds exactly if the claim does."""
    match claim:
        case Term("or", parts):
            return [case for part in parts for case in alternatives(part)]
        case Term("implies", (condition, then)):
            return [*alternatives(~condition), *alternatives(then)]
        case Term("and", (only,)) | Term("not", (Term("not", (only,)),)):
            return alternatives(only)
        case Term("not", (Term("and", parts),)):
            return [case for part in parts for case in alternatives(~part)]
        case Term("not", (Term("eq", (a, b)),)) if a.sort in (REAL, INDEX):
            return [lt(a, b), lt(b, a)]
        case Term("eq", (a, b)) if a.sort is PROP:
            return [a & b, ~a & ~b]
    return [claim]


def _parts(claim: Term) -> Sequence[Term]:
    """Propositions that all hold if the claim does."""
    match claim:
        case Term("and", parts):
            return parts
        case Term("not", (Term("or", parts),)):
            return [negation(part) for part in parts]
        case Term("not", (Term("implies", (condition, then)),)):
            return [condition, negation(then)]
    return ()


@dataclass
class Hypotheses:
    """Relations between reals or between indices, and the cases that disjunctions leave open."""

    relations: list[Theorem] = field(default_factory=list)
    cases: list[Term] = field(default_factory=list)


def instances(
    terms: Sequence[Term], context: Context, wanted: Callable[[Term], bool]
) -> Hypotheses:
    """What the facts with a wanted relation say of the terms' indices."""
    found = Hypotheses()
    members = [part for part in subterms(*terms) if part.op == "app" and not part.args[0].loose]

    def read(fact: Theorem) -> None:
        claim = fact.conclusion
        if not any(map(wanted, relations_in(claim))):
            return
        if not context.budget.within(
            MAX_INSTANCES, len(found.relations), "instances of hypotheses"
        ):
            return
        if is_relation(claim, REAL, INDEX):
            found.relations.append(fact)
        elif claim.op == "forall":
            for index in dict.fromkeys(_triggers(claim, members, context)):
                if inside := holds(member(index, claim.args[0]), context):
                    read(kernel.specialise(fact, inside))
        elif parts := _parts(claim):
            for part in parts:
                if any(map(wanted, relations_in(part))):
                    read(linearly(part, fact))
        elif (cases := alternatives(claim)) != [claim]:
            against = {case: _evident(negation(case), context) for case in cases}
            left = [case for case in cases if against[case] is None]
            if len(left) <= 1:
                read(linearly(left[0] if left else _ABSURD, fact, *filter(None, against.values())))
            elif not any(_evident(case, context) for case in left):
                found.cases.append(left[0])

    for fact in list(context.facts.values()):
        read(fact)
    return found


def _evident(claim: Term, context: Context) -> Theorem | None:
    if claim in context.facts or "real" in topics(claim):
        if claim not in context.facts and (double := ~~claim) in context.facts:
            return linearly(claim, context.facts[double])
        return context.facts.get(claim)
    return holds(claim, context)


def _triggers(claim: Term, members: list[Term], context: Context) -> Iterator[Term]:
    """The indices at which a ∀ speaks of the given members of families, and the known members."""
    over = claim.args[0]
    opened = [apply(part.args[1], _HOLE) for part in conjuncts(claim)]
    patterns = [
        p for p in subterms(*opened) if p.op == "app" and _HOLE.data in p.free and not p.loose
    ]
    for pattern in patterns:
        for other in members:
            if (
                other.data == pattern.data
                and (index := solve(pattern.args[0], _HOLE, other.args[0])) is not None
            ):
                yield index
    for fact in context.facts:
        if fact.op == "member" and (fact.args[1] is over or not patterns):
            yield fact.args[0]
    if over.op == "indices" and not patterns:
        yield from over.args


def in_reals(fact: Theorem) -> Theorem:
    """A relation between indices as one between reals; m < n becomes m + 1 ≤ n."""
    claim = fact.conclusion
    if is_relation(claim, REAL):
        return fact
    if claim.op == "not":
        high, low = claim.args[0].args
        return linearly(le(as_real(low) + 1, as_real(high)), fact)
    return linearly(Term(claim.op, map(as_real, claim.args)), fact)


def range_bounds(context: Context) -> list[Theorem]:
    """m ≤ i < n, for each known member i of a range."""
    found = []
    for claim, fact in context.facts.items():
        match claim:
            case Term("member", (index, Term("index_range", (start, stop)))):
                found += [linearly(le(start, index), fact), linearly(lt(index, stop), fact)]
    return found


def shared_reals(context: Context) -> Iterator[tuple[Term, Term]]:
    """Each real that a ∀ compares with something at every member, with the set."""
    for fact in context.facts:
        for part in relations_in(fact) if fact.op == "forall" else ():
            for side in part.args:
                if side.sort is REAL and not side.loose:
                    yield fact.args[0], side
