"""Galileo fault trees (docs/galileo.md). The prover is loaded only when `analyze` is asked for."""

from typing import TYPE_CHECKING, Any

from senproof.galileo.reader import parse
from senproof.galileo.statement import statement_of

if TYPE_CHECKING:
    from senproof.galileo.analysis import Analysis, analyze

__all__ = ["Analysis", "analyze", "parse", "statement_of"]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from senproof.galileo import analysis

    return getattr(analysis, name)
