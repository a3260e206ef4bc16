"""The lines of formulas that the terminal and the page share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from senproof.trees.evidence.descriptions import symbol

if TYPE_CHECKING:
    from senproof.trees.analysis.report import Report

_COLUMNS = 400


def formulas(report: Report) -> dict[str, Sequence[str]]:
    """Lines under their headings."""
    closed_form, exact, laws = report.formulas
    state = "is down at" if "availability" in report.words else "has failed by"
    found = {
        f"Closed form, where F[e] is the probability that e {state} t": closed_form,
        "Exact laws of the dynamic modules": [
            f"{symbol(name)}(t) = {form.text}"
            + f", if {' and '.join(form.conditions)}" * bool(form.conditions)
            for name, form in exact.items()
        ],
        "Laws": laws if closed_form else [],
    }
    return {heading: lines for heading, lines in found.items() if lines}


def abridged(lines: Sequence[str], most: int, remedy: str) -> list[str]:
    kept = [line if len(line) <= _COLUMNS else f"{line[:_COLUMNS]} …" for line in lines[:most]]
    return kept if kept == list(lines) else [*kept, f"… ({remedy})"]
