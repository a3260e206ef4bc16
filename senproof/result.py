"""What `prove`, `derive` and `dual` return."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from senproof.files import all_or_nothing
from senproof.logs.folder import LogFolder
from senproof.terms.names import for_pdflatex
from senproof.terms.printing import latex
from senproof.verdicts.record import Record


@dataclass(frozen=True, repr=False)
class Result(Record):
    """A statement with its verdict, and the evidence for it.

    `proof` and `witness` go with "proved", `counterexample` with "refuted", `conflict` with
    "vacuous" and `obligation` with "unknown". `model` is the model that `derive` was given, or
    the one that `dual` found.
    """

    @classmethod
    def of(cls, record: Record) -> Result:
        """The record, with the ways to show and to write it."""
        without = None if record.without is None else tuple(map(cls.of, record.without))
        # Only one level is converted: a chain of lemmas may be longer than Python's stack is deep.
        lemmas = tuple(cls(**vars(lemma)) for lemma in record.lemmas)
        return cls(**{**vars(record), "without": without, "lemmas": lemmas})

    def to_latex(self, theorem: bool = False) -> str:
        """The claim, for LaTeX's math mode. It needs amsmath and amssymb.

        With `theorem`, the whole statement for running text, in lines that TeX breaks.
        """
        from senproof.logs.latex import theorem_latex

        return theorem_latex(self) if theorem else for_pdflatex(latex(self.statement.claim))

    def to_sympy(self) -> Any:
        """`formula` as a sympy expression. What sympy then does with it is not proved."""
        from senproof.verdicts.to_sympy import to_sympy

        return to_sympy(self.formula)

    @property
    def log(self) -> str:
        """The Markdown log."""
        from senproof.logs.markdown import markdown_log

        return markdown_log(self)

    @all_or_nothing()
    def write(self, folder: str | os.PathLike[str] = "build/proofs") -> Path:
        """Write NAME.json and NAME.md, and return the path of the first. Its lemmas get theirs."""
        from senproof.logs.citations import lemma_records
        from senproof.logs.writing import write_logs

        logs = LogFolder(folder)
        lemmas = lemma_records(self)
        logs.begin({record.statement.name: "" for record in (*lemmas, self)})
        for lemma in lemmas:
            write_logs(lemma, logs)
        return write_logs(self, logs)

    def _repr_html_(self) -> str:
        from senproof.site import summary_html

        return summary_html(self)
