"""Find hypotheses that give a law at one instant, where the claim needs it at others too."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from senproof.finite_models.grounding import LAWS, is_cell, is_random, uses
from senproof.terms import Term, abstract, make, subterms
from senproof.terms.laws import always
from senproof.terms.printing import text

_AT_AN_INSTANT = ("cdf", "rel", "dft_event", "drbd_event")
_OVER_TIME = {"before", "simultaneous", "after", "wsp", "r_wsp", "plus", "fails", *LAWS}


def at_every_instant(facts: Sequence[Term], claim: Term) -> dict[Term, Term]:
    """For each hypothesis such as Rel(A, t) = exp(−a · t), the same of all instants."""
    return {fact: law for fact in facts for law in _laws(fact, claim)}


def advice(fact: Term, facts: Sequence[Term]) -> str:
    return (
        f"{text(fact)} gives a law at one instant only, and the claim depends on others. With such "
        "laws at every instant, no counterexample was found: write exponential(X, rate), or "
        "always(…) for another law"
    ) + ", and independent_lifetimes(…)" * uses(["independent"], *facts)


def _laws(fact: Term, claim: Term) -> Iterator[Term]:
    if fact.op == "forall":
        yield from (make("forall", fact.args[0], law) for law in _laws(fact.args[1], claim))
    for side, value in permutations(fact.args) if fact.op == "eq" else ():
        life, t = side.args if side.op in ("cdf", "rel") else (side, side)
        plain = life is not side and is_cell(life) and t.op == "var" and not is_random(value)
        if plain and t.data in value.free and uses(["exp"], value):
            parts = [part for part in subterms(claim) if life.data in part.free]
            if any(
                p.op in _OVER_TIME or (p.op in _AT_AN_INSTANT and p.args[1] is not t) for p in parts
            ):
                yield always(abstract(fact, t))
