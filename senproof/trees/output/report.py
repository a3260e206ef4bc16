"""All that `analyze` found, as plain data for JSON, the table and the page."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from senproof.errors import InputError
from senproof.trees.analysis import Analysis


@dataclass(frozen=True)
class Asked:
    times: Sequence[float] = ()
    birnbaum: bool = False
    importance: bool = False
    cut_sets: int | None = None
    mean_time: bool = False


def tail_names(analysis: Analysis) -> tuple[str, str]:
    return (
        ("availability", "unavailability")
        if analysis.availability
        else ("reliability", "unreliability")
    )


def last_instant(analysis: Analysis, times: Sequence[float]) -> float | None:
    """The instant of the measures. Any will do if nothing depends on the time."""
    return times[-1] if times else 0.0 if analysis.timeless else None


def findings(analysis: Analysis, asked: Asked) -> dict[str, Any]:
    """The keys of `analyze --json` but for `time`, `log` and `basis`."""
    times, now = asked.times, last_instant(analysis, asked.times)
    warnings = list(analysis.warnings)
    report: dict[str, Any] = {name: [] for name in tail_names(analysis)}
    if now is not None:
        curve = analysis.curve(times or [now])
        if times:
            report = dict(zip(tail_names(analysis), curve, strict=True))
        else:
            report["probability"] = float(curve.unreliability[0])
        if found := analysis.range(times or [now]):
            report["range"] = found._asdict()
    if asked.mean_time:
        report["mean_time_to_failure"] = least = analysis.mean_time_to_failure()
        most = analysis.mean_time_to_failure(greatest=True) if analysis.leaves.causes else least
        if not math.isclose(least, most, rel_tol=1e-8):
            values = report[tail_names(analysis)[1]]
            span = {"low": values, "high": values, "cause": "; ".join(analysis.leaves.causes)}
            report["range"] = span | report.get("range", {})
            report["range"]["mean_time_to_failure"] = [least, most]
    if analysis.availability:
        try:
            report["steady_unavailability"] = analysis.steady_unavailability()
        except InputError as error:
            if not times:
                raise
            report["steady_unavailability"] = None
            warnings.append(str(error))
    if asked.importance or (asked.birnbaum and times):
        if now is None:
            raise InputError("--importance needs --time, unless all probabilities are fixed")
        measures = analysis.measures(now)
        report["birnbaum"] = {"time": now, "events": {n: m.birnbaum for n, m in measures.items()}}
        if asked.importance:
            report["importance"] = {name: asdict(each) for name, each in measures.items()}
    if asked.cut_sets is not None:
        report["cut_sets"] = cut_sets(analysis, asked.cut_sets, now)
    forms = {
        name: {key: getattr(form, key) for key in ("text", "latex", "sympy", "conditions")}
        for name, form in analysis.closed_forms.items()
    }
    return report | {
        "toplevel": analysis.top,
        "verdict": analysis.verdict,
        "formula": analysis.formula,
        "closed_forms": forms,
        "laws": analysis.laws,
        "parameters": dict(analysis.leaves.values),
        "warnings": warnings,
    }


def cut_sets(analysis: Analysis, count: int, time: float | None) -> dict[str, Any]:
    found = analysis.cut_sets(count, time)
    return found._asdict() | {"likeliest": [each._asdict() for each in found.likeliest]}
