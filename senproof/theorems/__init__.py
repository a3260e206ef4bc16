"""The report's theorems, as statements.

A wheel holds the modules of the top-level folder `theorems/` in this package. In a checkout they
stay where they are, and the package's path is extended to find them.
"""

from importlib import import_module
from pathlib import Path

from senproof.language import Statement

__all__ = ["report", "weaker"]

_HERE = Path(__file__).resolve().parent
if not (_HERE / "terminal.py").exists():
    __path__.append(str(_HERE.parents[1] / "theorems"))


def _statements(*modules: str) -> dict[str, Statement]:
    return {
        value.name: value
        for module in modules
        for value in vars(import_module(f"{__name__}.{module}")).values()
        if isinstance(value, Statement)
    }


def report() -> dict[str, Statement]:
    """The 24 theorems, "2.1" to "5.3", and the three equivalences left to the reader, by name."""
    return _statements("terminal", "broadcast", "network", "equivalence")


def weaker() -> dict[str, Statement]:
    """The equivalences under weaker hypotheses than the report's, by name."""
    return _statements("weak_equivalence")
