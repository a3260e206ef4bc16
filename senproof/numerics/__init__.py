"""Numbers from proved formulas (docs/numbers.md)."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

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


def __getattr__(name: str) -> Any:
    """`shuffle_exchange` is public here, but is built on this package."""
    if name != "shuffle_exchange":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return import_module("senproof.networks.switches").shuffle_exchange
