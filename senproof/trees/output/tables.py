"""The words and the rows that the terminal, CSV and the page share."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from senproof.display import probability
from senproof.site.markup import counted
from senproof.terms.printing import text_name
from senproof.trees.analysis import Analysis
from senproof.trees.evidence.descriptions import symbol

_COLUMNS = 400


def title(analysis: Analysis) -> str:
    settings = "".join(f", {name} = {value:g}" for name, value in analysis.leaves.values.items())
    return f"Failure of {text_name(analysis.top)} in {analysis.event.question.name}{settings}"


def shown(value: float, digits: int = 10) -> str:
    """A number for a reader. A ratio of 0 to 0 has no value."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞"
    return probability(value, digits=digits) if value <= 1 else f"{value:.{digits}g}"


def summary(report: Mapping[str, Any]) -> Iterator[str]:
    """The results that are single numbers, and the cause of a range."""
    span = report.get("range", {})
    if "probability" in report:
        ends = [*span.get("low", []), report["probability"]]
        yield f"Probability, at any time: {' to '.join(map(probability, ends))}"
    if "mean_time_to_failure" in report:
        ends = span.get("mean_time_to_failure", [report["mean_time_to_failure"]])
        means = ["infinite" if math.isinf(mean) else f"{mean:.10g}" for mean in ends]
        yield f"Mean time to failure: {' to '.join(means)}"
    if (steady := report.get("steady_unavailability")) is not None:
        yield f"Steady unavailability: {probability(steady)}"
    if span:
        yield f"There is only a range, and single values are its worst case: {span['cause']}."


def cut_set_summary(found: Mapping[str, Any]) -> Iterator[str]:
    orders = ", ".join(f"{n:,} of order {order}" for order, n in found["by_order"].items())
    yield counted(found["count"], "minimal cut set") + (f": {orders}." if orders else ".")
    yield from found["remarks"]


def cut_set_rows(found: Mapping[str, Any], write: Callable[[float], str]) -> list[list[str]]:
    sets = found["likeliest"]
    known = all(each["probability"] is not None for each in sets)
    rows = [["probability", "order", "events"]]
    for each in sets:
        events = ", ".join(map(text_name, each["events"])) or "(none: it occurs without a failure)"
        rows.append([write(each["probability"]) if known else "", str(len(each["events"])), events])
    return rows if known else [row[1:] for row in rows]


def importance_rows(
    measures: Mapping[str, Mapping[str, float]], write: Callable[[float], str]
) -> list[list[str]]:
    heading = ["birnbaum", "criticality", "diagnosis", "achievement_worth", "reduction_worth"]
    body = [[name, *(write(each[key]) for key in heading)] for name, each in measures.items()]
    return [["event", *heading], *body]


def formulas(report: Mapping[str, Any]) -> dict[str, list[str]]:
    """Lines under their headings."""
    exact = [
        f"{symbol(name)}(t) = {form['text']}"
        + f", if {' and '.join(form['conditions'])}" * bool(form["conditions"])
        for name, form in report["closed_forms"].items()
    ]
    found = {
        "Closed form, where F[e] is the probability that e has failed by t": report["formula"],
        "Exact laws of the dynamic modules": exact,
        "Laws": report["laws"] if report["formula"] else [],
    }
    return {heading: lines for heading, lines in found.items() if lines}


def abridged(lines: Sequence[str], most: int, remedy: str) -> list[str]:
    kept = [line if len(line) <= _COLUMNS else f"{line[:_COLUMNS]} …" for line in lines[:most]]
    return kept if kept == list(lines) else [*kept, f"… ({remedy})"]
