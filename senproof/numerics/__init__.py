"""Numbers from proved formulas (docs/numbers.md)."""

from typing import TYPE_CHECKING

from senproof.exports import lazily
from senproof.laws.exponential_spare import spare_formula
from senproof.numerics.instance import Curve, Instance, instantiate
from senproof.numerics.laws import Exponential, Fixed, Law, Lognormal, Spare, Standby, Weibull

if TYPE_CHECKING:
    from senproof.networks.switches import shuffle_exchange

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

# `shuffle_exchange` is public here, but is built on this package.
__getattr__ = lazily(__name__, shuffle_exchange="senproof.networks.switches")
