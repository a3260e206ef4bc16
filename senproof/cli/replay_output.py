"""Say what `senproof replay` found for a log: as text, as JSON and on the audit site."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from senproof.cli.replay_job import Checked
from senproof.display import probability, span
from senproof.errors import InputError
from senproof.logs.folder import LogFolder
from senproof.replay import Outcome
from senproof.site.checks import WITHHELD
from senproof.site.entries import Check
from senproof.site.markup import counted
from senproof.site.publishing import record_checks


class Replayed(NamedTuple):
    name: str
    checked: Checked
    compared: bool
    seconds: float = 0.0


def as_json(replayed: Replayed) -> dict[str, Any]:
    name, checked, compared, _ = replayed
    outcome = checked.outcome
    if not outcome.accepted:
        return {"name": name, "verdict": "rejected", "compared": compared, "reason": outcome.reason}
    result = {"name": name, "verdict": "accepted", "compared": compared}
    result |= {"steps": outcome.steps, "axioms": outcome.axioms}
    result |= {"citations": outcome.citations} if outcome.citations else {}
    if outcome.instants is not None:
        counts = {"instants": outcome.instants, "chains": outcome.chains, "given": outcome.trusted}
        result |= {"standing": outcome.standing, "certificate": counts}
    listed = {"cut_sequences": outcome.sequences, "cut_sets": outcome.cut_sets}
    result |= {key: count for key, count in listed.items() if count}
    if outcome.relation and _is_tied(checked):
        result |= {"standing": outcome.standing, "relation": outcome.relation}
    if outcome.requirements:
        result["requirements"] = [each._asdict() for each in outcome.requirements]
    if outcome.figures:
        time, failed, working, least, _ = zip(*outcome.figures, strict=True)
        ends = {"low": least, "high": failed} if _is_range(outcome) else None
        result["weakest"] = _weakest(checked)
        result["figures"] = {"time": time, "failed": failed, "working": working, "range": ends}
    if outcome.end_states and outcome.instants:
        result["weakest"] = _weakest(checked)
        found: dict[str, dict[str, Sequence[float]]] = {}
        result["figures"] = {"time": outcome.end_states[0].time, "initiating_events": found}
        for each in outcome.end_states:
            found.setdefault(each.initiating_event, {})[each.name] = each.probability
    notes = {"subject": checked.subject, "not_compared": _left_out(replayed), "page": checked.views}
    result |= {key: note for key, note in notes.items() if note}
    return result if compared else result | {"statement": outcome.statement}


def as_text(replayed: Replayed) -> str:
    name, checked, compared, _ = replayed
    name, outcome = name if name.isprintable() else ascii(name), checked.outcome
    if not outcome.accepted:
        return f"rejected  {name}: {outcome.reason}"
    head, lines = f"accepted  {name} ({_extent(outcome)})", list(_figures(checked))
    if compared:
        head += f": {checked.subject}" * bool(checked.subject)
    elif outcome.standing != "proved":
        head += ", not compared with any tree"
    else:
        proves = ["The log proves:", *outcome.statement.split("\n")]
        source = "statement" if outcome.instants is None and not outcome.relation else "tree"
        head += f", not compared with any {source}" + ("" if lines else f". {proves.pop(0)}")
        lines += proves
    lines += filter(None, [_left_out(replayed)])
    lines += [f"Warning: {checked.views}."] * bool(checked.views)
    return "\n    ".join([head, *lines])


def show_on_site(folder: Path, replayed: Sequence[Replayed], against: Sequence[str]) -> None:
    """A log that was not checked has no digest, which takes any earlier acceptance off the site."""
    checks, files = {}, ", ".join(Path(file).name for file in against)
    for each in replayed:
        outcome, digest, subject, _, views, *_ = each.checked
        extent = f"It checked {_extent(outcome)}"
        if not outcome.accepted:
            word, note = "rejected", f"Against {files}: " * bool(files) + (outcome.reason or "")
        elif views:
            word, note = WITHHELD, f"No acceptance is shown, because {views}."
        elif each.compared:
            word, note = "accepted", f"{extent}, and compared the log with {files or 'its source'}"
            note += f": {subject}" * bool(subject) + f". {_left_out(each)}"
        else:
            word, note = "accepted, not compared", f"{extent}. No --against said what it must show."
        listing = "" if views else "\n".join(_figures(each.checked))
        checks[each.name] = Check(digest, word, note, listing, files)
    try:
        entries = record_checks(LogFolder(folder), "replay", checks)
    except (InputError, OSError) as error:
        print(f"senproof replay: warning: the site is not up to date: {error}", file=sys.stderr)
        return
    for entry in entries:
        shown = entry.checks.get("replay", Check("", ""))
        if shown.against and shown.verdict == "rejected" and checks.get(entry.name, shown) != shown:
            kept = f"the site keeps an earlier rejection of {entry.name!r}: {shown.note!r}"
            print(f"senproof replay: warning: {kept}", file=sys.stderr)


def _extent(outcome: Outcome) -> str:
    """What was checked."""
    parts = [f"{outcome.steps} steps" if outcome.standing == "proved" else "no proof"]
    if outcome.citations:
        parts.append(counted(len(outcome.citations), "cited lemma"))
    if outcome.instants is not None:
        parts.append(f"a certificate for {counted(outcome.instants, 'instant')}")
        parts += [counted(outcome.chains, "Markov chain")] * bool(outcome.chains)
        trusted = outcome.trusted if outcome.instants else 0
        parts += [f"with {counted(trusted, 'law')} taken as given"] * bool(trusted)
    parts += [counted(len(outcome.end_states), "sequence")] * bool(outcome.end_states)
    parts += [counted(outcome.sequences, "minimal cut sequence")] * bool(outcome.sequences)
    parts += [counted(outcome.cut_sets, "minimal cut set")] * bool(outcome.cut_sets)
    parts += ["a comparison"] * bool(outcome.relation)
    return ", ".join(parts)


def _left_out(replayed: Replayed) -> str:
    """What a comparison did not cover."""
    outcome, subject = replayed.checked.outcome, replayed.checked.subject
    if subject and outcome.instants is None and not outcome.relation:
        return (
            "The log has no certificate and no figures. Compared: its formula, its leaves' names "
            "and the laws within spare and PAND gates. Not compared: the laws of all other events."
        )
    unseen = replayed.compared and not subject and outcome.instants is not None
    return "Its certificate was not compared with any tree." * unseen


def _is_tied(checked: Checked) -> bool:
    """Only the files say that the theorem of a proved comparison is about its two trees."""
    return bool(checked.subject) or checked.outcome.standing != "proved"


def _weakest(checked: Checked) -> str:
    return checked.given if checked.outcome.trusted else "checked"


def _is_range(outcome: Outcome) -> bool:
    return any(probability(f.least_failed) != probability(f.failed) for f in outcome.figures)


def _figures(checked: Checked) -> Iterator[str]:
    relation, standing = checked.outcome.relation, checked.outcome.standing
    if relation and _is_tied(checked):
        yield f"The relation of the new tree to the old one is {standing}: {relation}."
    elif checked.outcome.figures:
        ranged = ", and only a range" * _is_range(checked.outcome)
        yield f"The top event's probability is {_weakest(checked)}{ranged}:"
        for time, failed, working, least, most in checked.outcome.figures:
            ends = probability(least, most), probability(failed, working)
            yield f"  t = {time:.12g}: {span(*ends)}"
    elif checked.outcome.instants == 0:
        yield "The log has no figures."
    elif sequences := checked.outcome.end_states:
        times = ", ".join(f"{time:.12g}" for time in sequences[0].time)
        yield f"The probability of each sequence is {_weakest(checked)}, at t = {times}:"
        for each in sequences:
            name = f"{each.initiating_event}.{each.name}"
            figures = ", ".join(map(probability, each.probability))
            yield f"  {name if name.isprintable() else ascii(name)}: {figures}"
    for text, verdict, confirmed in checked.outcome.requirements:
        opening = "Confirmed from these figures" if confirmed else "Not confirmed, only recorded"
        yield f"{opening}: {text if text.isprintable() else ascii(text)} is {verdict}."
    if not relation or _is_tied(checked):
        yield from checked.lists
