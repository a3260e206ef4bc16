"""The laws of lifetimes. Each gives reliability and unreliability, both accurate in their own tail.

To add a law, subclass `Law` and write `tails`; everything else has a default.
"""

from typing import TYPE_CHECKING

from senproof.exports import lazily
from senproof.laws.base import Law, Tails
from senproof.laws.closed import Exponential, Fixed, Lognormal, Weibull

if TYPE_CHECKING:
    from senproof.laws.adapters import as_law
    from senproof.laws.spares import Spare, Standby

__all__ = [
    "Exponential", "Fixed", "Law", "Lognormal", "Spare", "Standby", "Tails", "Weibull", "as_law",
]  # fmt: skip

# These load the quadrature, which a static tree does not need.
__getattr__ = lazily(__name__, Spare=".spares", Standby=".spares", as_law=".adapters")
