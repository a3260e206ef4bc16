"""The lines of formulas and figures that the terminal, the page and the Markdown log share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from senproof.display import probability
from senproof.trees.evidence.descriptions import symbol

if TYPE_CHECKING:
    from senproof.trees.analysis.report import Formulas, Report

MAX_ROWS = 1000  # of a table or a listing, on a page and in a Markdown log
_COLUMNS = 400


def formulas(report: Report) -> dict[str, Sequence[str]]:
    """Lines under their headings."""
    return headed(report.formulas, "availability" in report.words)


def headed(given: Formulas, restored: bool) -> dict[str, Sequence[str]]:
    closed_form, exact, laws = given
    state = "is down at" if restored else "has failed by"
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


def other_instants(report: Report) -> list[list[str]]:
    """A heading, and the figures at the instants that the log does not have."""
    curve = report.curve
    return [
        ["time", *report.words],
        *(
            [f"{t:.12g}", probability(working, failed), probability(failed, working)]
            for t, working, failed in (zip(curve.time, *curve.tails, strict=True) if curve else ())
            if curve and t not in curve.certified
        ),
    ]


def abridged(lines: Sequence[str], most: int, remedy: str) -> list[str]:
    kept = [line if len(line) <= _COLUMNS else f"{line[:_COLUMNS]} …" for line in lines[:most]]
    return kept if kept == list(lines) else [*kept, f"… ({remedy})"]
