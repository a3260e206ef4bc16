"""Symbolic verification of dynamic fault trees and dynamic reliability block diagrams.

Each name is loaded when it is first used, and the solvers when `prove` or `derive` is called. So
the command can take charge of Ctrl-C at once, and a worker process loads only what it needs.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fractions import Fraction

    from senproof.api import derive, dual, prove
    from senproof.drawing import draw
    from senproof.errors import InputError
    from senproof.language import *
    from senproof.language import exp as exp  # not in __all__: `import *` would hide math.exp
    from senproof.result import Result

__version__ = "0.1.0"

__all__ = [
    "NEVER",
    "Fraction",
    "InputError",
    "Repair",
    "Result",
    "Statement",
    "after",
    "always",
    "at_least",
    "at_least_of",
    "before",
    "card",
    "cdf",
    "choose",
    "complement",
    "continuous",
    "d_and",
    "d_or",
    "derive",
    "dft_event",
    "disjoint",
    "distinct",
    "draw",
    "drbd_event",
    "dual",
    "eq",
    "event_set",
    "exponential",
    "fails",
    "fdep",
    "finite",
    "forall",
    "image",
    "inclusive_before",
    "ind_set",
    "independent",
    "independent_events",
    "independent_lifetimes",
    "index_range",
    "index_set",
    "index_sets",
    "indices",
    "instant",
    "integral",
    "intersection",
    "le",
    "lifetime",
    "lifetimes",
    "lt",
    "mean_life",
    "member",
    "n_and",
    "n_or",
    "natural",
    "nonempty",
    "nr_and",
    "nr_or",
    "pairwise_disjoint",
    "pand",
    "parameter",
    "parameters",
    "por",
    "prob",
    "product",
    "proper",
    "prove",
    "r_and",
    "r_or",
    "r_wsp",
    "rel",
    "same_law",
    "simultaneous",
    "subset",
    "total",
    "union",
    "vote",
    "where",
    "wsp",
]

_HOMES = ("senproof.errors", "senproof.language", "senproof.api", "senproof.drawing", "fractions")


def _load(name: str) -> object:
    from importlib import import_module
    from importlib.util import find_spec

    if name in __all__ or name == "exp":
        home = next(module for module in map(import_module, _HOMES) if hasattr(module, name))
        return globals().setdefault(name, getattr(home, name))
    if name.isidentifier() and not name.startswith("_") and find_spec(f"{__name__}.{name}"):
        return import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__, "exp"})


if not TYPE_CHECKING:  # a type checker would take any name for one of ours
    __getattr__ = _load
