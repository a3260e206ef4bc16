"""Galileo fault trees. These are names of `senproof.trees`, which reads the other formats too."""

from typing import TYPE_CHECKING

from senproof.exports import lazily

if TYPE_CHECKING:
    from senproof.trees import Analysis, analyze, parse, statement_of

__all__ = ["Analysis", "analyze", "parse", "statement_of"]

__getattr__ = lazily(__name__, **dict.fromkeys(__all__, "senproof.trees"))
