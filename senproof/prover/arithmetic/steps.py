"""Solver steps in linear arithmetic."""

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.propositions import eq, given
from senproof.prover.rules import abstractly
from senproof.terms import REAL, Term, subterms

_OPAQUE = {"prob", "cdf", "rel", "product", "total", "power", "exp", "card", "choose"}
_OPAQUE |= {"div", "integral", "mean_life"}


def _opaque(term: Term) -> bool:
    if term.op == "mul" and term.sort is REAL:
        return sum(arg.op != "num" for arg in term.args) > 1
    return term.op in _OPAQUE


def linearly(goal: Term, *premises: Theorem) -> Theorem:
    """A solver step that sees a variable for each product, probability, power and size."""
    claim = given([premise.conclusion for premise in premises], goal) if premises else goal
    hidden = [part for part in subterms(claim) if _opaque(part) and not part.loose]
    if not hidden or any(_opaque(part) and part.loose for part in _outside(claim)):
        return kernel.smt(goal, *premises)
    found = abstractly(claim, hidden)
    return kernel.cut(found, *premises) if premises else found


def _outside(term: Term) -> list[Term]:
    """The subterms that no opaque one hides."""
    found, pending = dict[Term, None](), [term]
    while pending:
        if (part := pending.pop()) not in found:
            found[part] = None
            pending += () if _opaque(part) else part.args
    return list(found)


def same(a: Term, b: Term, *premises: Theorem) -> Theorem:
    return linearly(eq(a, b), *premises)
