"""Numbers from proved formulas (docs/numbers.md)."""

from senproof.numerics.instance import Curve, Instance, instantiate
from senproof.numerics.laws import Exponential, Fixed, Law, Lognormal, Spare, Standby, Weibull
from senproof.numerics.laws.exponential_spare import spare_formula
from senproof.numerics.switches import shuffle_exchange

__all__ = [
    "Curve",
    "Exponential",
    "Fixed",
    "Instance",
    "Law",
    "Lognormal",
    "Spare",
    "Standby",
    "Weibull",
    "instantiate",
    "shuffle_exchange",
    "spare_formula",
]
