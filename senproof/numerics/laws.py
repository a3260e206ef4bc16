"""The names of `senproof.laws`, at their released place."""

from senproof.laws import Exponential, Fixed, Law, Lognormal, Spare, Standby, Tails, Weibull, as_law

__all__ = [
    "Exponential", "Fixed", "Law", "Lognormal", "Spare", "Standby", "Tails", "Weibull", "as_law",
]  # fmt: skip
