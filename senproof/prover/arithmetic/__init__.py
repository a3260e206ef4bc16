"""Certificates for relations between polynomials. `problem` is the way in."""

from senproof.kernel import Theorem
from senproof.prover.context import Context
from senproof.terms import Term

__all__ = ["prove_real"]


def prove_real(goal: Term, context: Context) -> Theorem | None:
    """A relation between reals or indices, a combination of such, or `false`."""
    with context.aside():
        return context.solve(goal, "numbers")
    return None
