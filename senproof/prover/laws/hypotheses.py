"""Find the laws of a lifetime among the facts, and give the rest of the prover their instances."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.conversions import normal
from senproof.prover.equations import left, result, right
from senproof.prover.independence.family import indices_in
from senproof.prover.laws.cases import known
from senproof.prover.lemmas.null_lemmas import independent_at_an_instant
from senproof.prover.linear import solve
from senproof.prover.propositions import conjuncts, member, topics
from senproof.prover.rules import apply_law, smt
from senproof.terms import INDEX, LIFE, Term, apply, replace, subterms, var

_HOLE = var("\x02", INDEX)  # no user's name starts so
_OF_A_LIFETIME = ("cdf", "rel", "dft_event", "drbd_event", "simultaneous")

Proof = Callable[[], Theorem | None]


def is_law(claim: Term) -> bool:
    return "law" in topics(claim)


def has_laws(context: Context) -> bool:
    return any(map(is_law, context.facts))


def places(over: Term, body: Term, life: Term, context: Context) -> list[Term]:
    """The indices at which a binder's body may speak of the lifetime."""
    opened = list(subterms(apply(body, _HOLE)))
    patterns = [p.args[0] for p in opened if p.op == "app" and _HOLE.data in p.free and not p.loose]
    solved = [solve(pattern, _HOLE, index) for index in indices_in(life) for pattern in patterns]
    tests = [part.args[0] for part in opened if part.op == "where"]
    listed = [i for p in subterms(over, *tests) if p.op in ("indices", "eq") for i in p.args]
    found = [*solved, *reversed(context.scope), *listed]
    closed = [i for i in found if i is not None and i.sort is INDEX and not i.loose]
    return [index for index in dict.fromkeys(closed) if _HOLE.data not in index.free]


def laws_of(life: Term, context: Context) -> list[Theorem]:
    """The facts about all instants that speak of a normal lifetime, and the signs of its rates."""

    def find() -> list[Theorem]:
        facts = context.facts.items()
        return [law for c, f in facts for law in _about(life, c, partial(_given, f), context)]

    return context.remember(("laws", life), find) or []


def _given(fact: Theorem) -> Theorem:
    return fact


def _about(life: Term, claim: Term, proof: Proof, context: Context) -> Iterator[Theorem]:
    """Nothing is proved until an instance is seen to speak of the lifetime."""
    if not is_law(claim):
        return
    if claim.op == "forall_real":
        named = [p.args[0] for p in subterms(claim) if p.op in _OF_A_LIFETIME and p.loose]
        steps = {each: normal(each, context) for each in named if not each.loose}
        if any(result(each, step) is life for each, step in steps.items()) and (law := proof()):
            used = list(filter(None, steps.values()))
            plain = replace(claim, {left(step): right(step) for step in used})
            yield kernel.rewrite(law, plain, *used) if used else law
    elif claim.op == "forall":
        for index in places(claim.args[0], claim.args[1], life, context):
            instance = partial(_at, proof, member(index, claim.args[0]), context)
            yield from _about(life, apply(claim.args[1], index), instance, context)
    elif claim.op in ("and", "or", "where"):
        for part in claim.args:
            found = list(_about(life, part, partial(_part, proof, part, context), context))
            yield from found
            if found and claim.op == "and" and topics(claim.args[0]) == {"real"}:
                yield from filter(None, [_part(proof, claim.args[0], context)])


def _at(proof: Proof, membership: Term, context: Context) -> Theorem | None:
    inside = context.try_show(membership)
    general = inside and proof()
    return inside and general and kernel.specialise(general, inside)


def _part(proof: Proof, part: Term, context: Context) -> Theorem | None:
    if (whole := proof()) is None:
        return None
    if whole.conclusion.op == "and":
        return smt(part, whole)
    return without_laws(context).knowing([whole]).try_show(part)


def without_laws(context: Context) -> Context:
    """The facts that the rest of the prover can read."""

    def plain() -> Context:
        facts = [
            fact if part is claim else smt(part, fact)
            for claim, fact in context.facts.items()
            for part in (conjuncts(claim) if is_law(claim) else [claim])
            if not is_law(part)
        ]
        return Context(context.search, facts, context.scope)

    return (has_laws(context) and context.remember("without laws", plain)) or context


def at_instants(instants: Sequence[Term], ops: Sequence[str], context: Context) -> list[Theorem]:
    """What the facts with these operators say of the instants."""
    facts = [fact for claim, fact in context.facts.items() if is_law(claim)]
    return [found for t in instants for fact in facts for found in _then(fact, t, ops, context)]


def _then(fact: Theorem, t: Term, ops: Sequence[str], context: Context) -> Iterator[Theorem]:
    claim = fact.conclusion
    if claim.op == "independent_lifetimes" and claim.op in ops:
        over, body = claim.args
        yield apply_law(independent_at_an_instant(), fact, S=over, X=body, t=t)
    elif claim.op == "forall_real" and claim.op in ops:
        found = kernel.specialise_real(fact, t)
        if found.conclusion.op != "implies":
            yield found
        elif all(signs := [known(each, context) for each in found.conclusion.args[0].args]):
            yield kernel.cut(found, *filter(None, signs))
    elif claim.op == "forall":
        index, inner = context.inside(claim.args[0])
        inside = inner.facts[member(index, claim.args[0])]
        for found in _then(kernel.specialise(fact, inside), t, ops, inner):
            yield kernel.generalise(found, index, claim.args[0])
    elif claim.op == "and":
        for part in filter(is_law, claim.args):
            yield from _then(smt(part, fact), t, ops, context)


def instants_in(*terms: Term) -> list[Term]:
    timed = [p for p in subterms(*terms) if p.op in _OF_A_LIFETIME and p.args[1].sort is not LIFE]
    return list(dict.fromkeys(part.args[1] for part in timed if not part.args[1].loose))
