"""Write proof logs as a Coq project, and have Coq check it. See docs/spec/coq.md."""

from senproof.coq.checking import Result, check
from senproof.coq.compiler import find_coq
from senproof.coq.export import Export, Theorem, export
from senproof.coq.project import Project

__all__ = ["Export", "Project", "Result", "Theorem", "check", "export", "find_coq"]
