"""The one way to a side condition: the tactics of the level "condition"."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.conversions import simplify
from senproof.prover.propositions import bodies
from senproof.prover.rules import matched
from senproof.prover.trace import Stuck
from senproof.terms import Term, make


def require(condition: Term, context: Context) -> Theorem:
    """Raises Stuck."""
    if condition not in context.proved:
        context.proved[condition] = context.solve(condition, "condition")
    return context.proved[condition]


def holds(condition: Term, context: Context) -> Theorem | None:
    with context.aside():
        return require(condition, context)
    return None


def finiteness(members: Term, context: Context) -> Theorem | None:
    return holds(make("finite", members), context)


def conclude(law: Theorem, context: Context, *facts: Theorem) -> Theorem:
    """A lemma's conclusion, where each condition is among the facts or is proved. Raises Stuck."""
    if law.conclusion.op != "implies":
        return law
    known, conditions = {fact.conclusion: fact for fact in facts}, law.conclusion.args[0].args
    # Finiteness last: it is the dearest to prove, and the least likely to fail.
    for each in sorted(conditions, key=lambda each: next(bodies(each), each).op == "finite"):
        known[each] = known.get(each) or require(each, context)
    return kernel.cut(law, *[known[each] for each in conditions])


def applied(law: Theorem, context: Context, *facts: Theorem) -> Theorem | None:
    """As `conclude`, but None if a condition fails."""
    with context.aside():
        return conclude(law, context, *facts)
    return None


def use(law: Theorem, term: Term, context: Context) -> Theorem | None:
    """A lemma as a rewrite of the term. A condition that fails is noted as unmet."""
    try:
        return conclude(matched(law, term), context)
    except Stuck as stuck:
        context.unmet(stuck)
        return None


def known_size(size: Term, context: Context) -> Theorem | None:
    """That of a range, or of listed members."""
    return simplify(size, context) if size.args[0].op in ("index_range", "indices") else None
