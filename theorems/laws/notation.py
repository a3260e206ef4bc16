"""The variables that the laws share."""

from senproof import exp, instant, lifetime, parameter
from senproof.terms import Term

A, B, Y, Z, Xd = map(lifetime, ["A", "B", "Y", "Z", "Xd"])
t = instant("t")
a, b, d, rate, dormancy = map(parameter, ["a", "b", "d", "λ", "α"])


def lasts(speed: Term) -> Term:
    """The reliability at t of a part that fails at this rate."""
    return exp(-(speed * t))
