"""What `prove`, `derive` and `dual` return."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from senproof.logs.folder import LogFolder
from senproof.logs.record import Record
from senproof.terms import Term
from senproof.terms.printing import latex


@dataclass(frozen=True, repr=False)
class Result(Record):
    """A statement with its verdict, and the evidence for it.

    `proof` and `witness` go with "proved", `counterexample` with "refuted", `conflict` with
    "vacuous" and `obligation` with "unknown". `model` is the model that `derive` was given, or
    the one that `dual` found.
    """

    model: Term | None = None

    def __bool__(self) -> bool:
        """Whether the statement is proved, so that `assert prove(statement)` can fail."""
        return self.verdict == "proved"

    @property
    def formula(self) -> Term:
        """The right side of a proved equation."""
        claim = self.statement.claim
        if self.verdict != "proved" or claim.op != "eq":
            raise ValueError(f"{self.statement.name} is no proved equation ({self.verdict})")
        return claim.args[1]

    def to_latex(self) -> str:
        """The claim, for LaTeX's math mode."""
        return latex(self.statement.claim)

    def to_sympy(self) -> Any:
        """`formula` as a sympy expression. What sympy then does with it is not proved."""
        from senproof.verdicts.to_sympy import to_sympy

        return to_sympy(self.formula)

    @property
    def log(self) -> str:
        """The Markdown log."""
        from senproof.logs.markdown import markdown_log

        return markdown_log(self)

    def write(self, folder: str | os.PathLike[str] = "build/proofs") -> Path:
        """Write NAME.json and NAME.md, and return the path of the first."""
        logs = LogFolder(folder)
        logs.begin({self.statement.name: ""})
        return logs.write(self)

    def _repr_html_(self) -> str:
        from senproof.site import summary_html

        return summary_html(self)

    def __repr__(self) -> str:
        lines = [f"{self.verdict.upper()}: {self.statement!r}"]
        if self.counterexample:
            lines += ["Counterexample:", *(f"  {line}" for line in self.counterexample.lines())]
        elif self.obligation:
            lines.append(f"Stopped because {self.obligation}")
        elif self.conflict:
            lines.append("In conflict: " + ", ".join(f"H{n}" for n in self.conflict))
        lines += [f"H{n} is {need}" for n, need in enumerate(self.needs, 1)]
        return "\n".join(lines)
