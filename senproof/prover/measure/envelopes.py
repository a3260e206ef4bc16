"""The static events nearest to an event of temporal gates, from below and from above.

A PAND lies inside the AND of its inputs, and a hot spare is that AND. Independence says nothing of
a temporal gate, but gives the probability of its envelopes.
"""

from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.prover.conversions import under_binder
from senproof.prover.equations import Equation, with_args
from senproof.prover.facts.gates import depends_on_order
from senproof.prover.independence.family import LEAVES
from senproof.prover.measure.cells import Venn
from senproof.prover.notation import opposite
from senproof.prover.propositions import eq
from senproof.prover.tactics.pointwise import equal_events
from senproof.terms import BINDERS, CERTAIN, EVENT, IMPOSSIBLE, REAL, Term, make

MAX_INPUTS = 5


def _inputs(event: Term, context: Context) -> list[Term] | None:
    """The failures of the static parts that the event is built from."""
    found: dict[Term, None] = {}

    def visit(part: Term, instant: Term | None) -> bool:
        if part.op in LEAVES:
            return visit(part.args[0], part.args[1])
        if depends_on_order(part) or (part.sort is EVENT and part.op not in BINDERS):
            plain = part.op not in (*BINDERS, "where", "fails")
            return plain and all(visit(arg, instant) for arg in part.args)
        if part.op != "never":
            found[part if instant is None else make("dft_event", part, instant)] = None
        return True

    few = visit(event, None) and context.budget.within(
        MAX_INPUTS, len(found), "inputs of temporal gates"
    )
    return list(found) if few else None


def envelopes(event: Term, context: Context) -> tuple[Term, Term] | None:
    """The greatest static event inside this one, and the least around it; not yet proved."""
    inputs = _inputs(event, context) if depends_on_order(event) else None
    venn = None if inputs is None else Venn.of([*inputs, event], context)
    if inputs is None or venn is None:
        return None

    def tree(rows: list[tuple[bool, ...]], position: int, value: bool) -> Term:
        values = {row[-1] for row in rows}
        if len(values) == 1 or position > len(inputs):
            return CERTAIN if (value if len(values) > 1 else values.pop()) else IMPOSSIBLE
        cases = [[row for row in rows if row[position] is side] for side in (True, False)]
        branches = [tree(case, position + 1, value) for case in cases if case]
        return _choice(venn.events[position], branches[0], branches[-1])

    return tree(venn.rows, 1, False), tree(venn.rows, 1, True)


def _choice(pivot: Term, high: Term, low: Term) -> Term:
    if high is low:
        return high
    if low in (CERTAIN, IMPOSSIBLE) and high not in (CERTAIN, IMPOSSIBLE):
        return pivot & high if low is IMPOSSIBLE else opposite(pivot) | high
    if high is CERTAIN:
        return pivot if low is IMPOSSIBLE else pivot | low
    if high is IMPOSSIBLE:
        return opposite(pivot) if low is CERTAIN else opposite(pivot) & low
    return (pivot & high) | (opposite(pivot) & low)


def static_form(term: Term, context: Context) -> Equation:
    """A normal real or event, with each part that has one envelope replaced by it."""
    if term.sort not in (REAL, EVENT) or not depends_on_order(term):
        return None
    if term.sort is EVENT and (found := _exactly(term, context)) is not None:
        return found
    if term.op in BINDERS:
        return under_binder(term, context, static_form)
    return with_args(term, [static_form(arg, context) for arg in term.args])


def _exactly(event: Term, context: Context) -> Theorem | None:
    both = envelopes(event, context)
    with context.aside():
        if both is not None and both[0] is both[1]:
            return equal_events(eq(event, both[0]), context)
    return None
