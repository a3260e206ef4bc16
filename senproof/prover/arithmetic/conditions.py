"""Side conditions on indices and sets, which z3 decides with what is known of sizes."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic import fold_lemmas as laws
from senproof.prover.context import Context, topics
from senproof.prover.finiteness import establish
from senproof.prover.linear import linear
from senproof.prover.tactics import instance
from senproof.prover.worlds import is_false
from senproof.terms import INDEX, Sort, Term, make, subterms


def unused(context: Context, stem: str, sort: Sort) -> Term:
    """A variable that this search has not used, and will not use again."""
    found = context.fresh(stem, sort)
    context.attempt.taken.add(found.data.name)
    return found


def binder_depth(term: Term, context: Context) -> int:
    """How far in the innermost binder lies whose index the term has."""
    return max((n for n, k in enumerate(context.scope, 1) if k.data in term.free), default=0)


def finiteness(members: Term, context: Context) -> Theorem | None:
    with context.attempt.aside():
        return establish(make("finite", members), context)
    return None


def met(law: Theorem, context: Context, *facts: Theorem) -> Theorem | None:
    """A lemma's conclusion, if each condition is among the facts or is a side condition."""
    if law.conclusion.op != "implies":
        return law
    known, proofs = {fact.conclusion: fact for fact in facts}, []
    for condition in law.conclusion.args[0].args:
        found = known.get(condition)
        if found is None and condition.op == "finite":
            found = finiteness(condition.args[0], context)
        elif found is None:
            found = holds(condition, context)
        if found is None:
            return None
        proofs.append(found)
    return kernel.cut(law, *proofs)


def holds(condition: Term, context: Context) -> Theorem | None:
    if condition in context.proved:
        return context.proved[condition]
    if condition.op == "le" and condition.args[0].sort is INDEX:
        gap = linear(condition.args[1])
        gap.subtract(linear(condition.args[0]))
        if min(gap.values(), default=0) >= 0:
            return context.proved.setdefault(condition, kernel.smt(condition))
        if gap[None] < 0 and max(gap.values()) <= 0:
            return None
    if is_false(condition, context):
        return None
    return context.knowing(size_facts([condition], context)).try_show(condition)


def size_facts(claims: list[Term], context: Context) -> list[Theorem]:
    """The sizes in the claims and in the facts on indices, or how they relate to emptiness."""
    plain = [fact for fact in context.facts if not topics(fact)]
    sizes = [part for part in subterms(*claims, *plain) if part.op == "card" and not part.loose]
    found = []
    for size in sizes[:6]:
        (members,) = size.args
        if value := known_size(size, context):
            found.append(value)
        elif (
            any(claim.free for claim in claims)
            and (finite := finiteness(members, context)) is not None
        ):
            found.append(kernel.cut(_law(members, some=True), finite))
            found.append(_law(members, some=False))
            if some := _some(members, context):
                found[-2:] = [kernel.cut(found[-2], some)]
    return found


def known_size(size: Term, context: Context) -> Theorem | None:
    """That of a range, or of listed members."""
    from senproof.prover.arithmetic.simplify import simplify

    return simplify(size, context) if size.args[0].op in ("index_range", "indices") else None


def _some(members: Term, context: Context) -> Theorem | None:
    claim = make("nonempty", members)
    return None if is_false(claim, context) else context.try_show(claim)


def _law(members: Term, *, some: bool) -> Theorem:
    return instance(laws.size_of_nonempty() if some else laws.size_of_empty(), S=members)
