"""A user's fault tree, in any format (docs/trees.md). Each name is loaded when it is asked for."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from senproof.trees.analysis import Analysis, analyze
    from senproof.trees.dynamic import simulate
    from senproof.trees.evidence.statement import statement_of
    from senproof.trees.formats import parse, read
    from senproof.trees.formats.psa_writer import open_psa

__all__ = ["Analysis", "analyze", "open_psa", "parse", "read", "simulate", "statement_of"]

_HOMES = {
    "Analysis": "analysis",
    "analyze": "analysis",
    "open_psa": "formats.psa_writer",
    "parse": "formats",
    "read": "formats",
    "simulate": "dynamic",
    "statement_of": "evidence.statement",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
