"""Prove a linear relation between probabilities from the cells of their Venn diagram.

The search first takes each formula to equal the probability that it reads as. If the goal follows,
the comparisons that it rests on are proved; one that fails is dropped, and the search repeated.
"""

from collections.abc import Sequence

from senproof.kernel import Theorem
from senproof.prover.budget import QUERY_EFFORT
from senproof.prover.context import Context
from senproof.prover.lemmas import axiom
from senproof.prover.lemmas import measure_lemmas as laws
from senproof.prover.measure.cells import Venn
from senproof.prover.measure.monomials import linear_core, linearly, unknowns
from senproof.prover.measure.readings import compared, needs_independence, reading
from senproof.prover.notation import prob
from senproof.prover.propositions import le, size
from senproof.terms import TRUE, ZERO, Term

MAX_EVENTS = 40


def by_additivity(goal: Term, facts: Sequence[Theorem], context: Context) -> Theorem | None:
    """The goal, from facts about reals and from how the events that they speak of overlap."""
    known = {fact.conclusion: fact for fact in [axiom("total_mass"), *facts]}
    terms = unknowns([goal, *known])
    if not context.has_independence:
        terms = [term for term in terms if not needs_independence(term)]
    read = {term: event for term in terms if (event := reading(term)) is not None}
    if set(unknowns([goal])) - set(read) - set(unknowns(list(known))):
        return None  # nothing bounds that part of the goal
    events = sorted(dict.fromkeys(read.values()), key=size)
    few = context.budget.within(MAX_EVENTS, len(events), "events in a Venn diagram")
    venn = Venn.of(events, context) if few and len(events) > 1 else None
    if venn is None:
        return None
    links = {
        le(*pair): term
        for term, event in read.items()
        for pair in [(term, prob(event)), (prob(event), term)] * (term.op != "prob")
    }
    sums = venn.sums()
    signs = [le(ZERO, prob(cell)) for cell in venn.cells()]
    while True:
        context.budget.spend(QUERY_EFFORT)
        core = linear_core(goal, [*known, *links, *sums, *signs])
        if core is None:
            return None
        for claim in [claim for claim in core if claim in links]:
            found = compared(claim, links.pop(claim), context)
            if found is None:
                break
            known[found.conclusion] = found
        else:
            used = unknowns([goal, *(c for c in core if c not in sums and c not in signs)])
            return _from_cells(goal, known, [e for e in events if prob(e) in used], context)


def _from_cells(
    goal: Term, known: dict[Term, Theorem], events: Sequence[Term], context: Context
) -> Theorem | None:
    """The proof, in the diagram of only the events that it needs."""
    venn = Venn.of(events, context)
    if venn is None:
        return None
    sums = {claim: position for position, claim in enumerate(venn.sums())}
    signs = {le(ZERO, prob(cell)): cell for cell in venn.cells()}
    core = linear_core(goal, [*known, *sums, *signs])
    if core is None:
        return None
    facts = [
        known.get(claim)
        or (venn.proof(sums[claim]) if claim in sums else laws.nonnegative(signs[claim]))
        for claim in core
    ]
    proof = linearly(goal, *facts)
    for fact in facts:
        if fact.conclusion not in context.facts and (words := _why(fact.conclusion)):
            context.remark(words, fact.conclusion, fact)
    context.remark(
        f"The events split the outcomes into {len(signs)} disjoint cases. Each probability is the "
        "sum over its cases, none of which is negative, and the claim follows by linear arithmetic",
        TRUE,
        proof,
    )
    return proof


def _why(claim: Term) -> str:
    """The reason for a comparison between a formula and the probability that it reads as."""
    if claim.op not in ("eq", "le"):
        return ""
    for term, other in (claim.args, claim.args[::-1]):
        if other.op == "prob" and other.args[0] is reading(term):
            return _REASONS.get((term.op == "total", claim.op), "") * (term.op in _COMPOUND)
    return ""


_COMPOUND = ("mul", "product", "total")
_REASONS = {
    (False, "eq"): "Independent events multiply",
    (False, "le"): "Increasing events of independent components are positively associated",
    (True, "eq"): "The probabilities of disjoint events add up",
    (True, "le"): "By induction, a union is no likelier than the sum of its parts",
}
