"""The log of a tree, with its certificate (docs/spec/certificate.md)."""

from dataclasses import replace
from typing import Any

import numpy as np

from senproof.language import Statement, eq, prob
from senproof.laws.parameters import Floats
from senproof.logs.json_text import json_text
from senproof.terms.table import Table
from senproof.trees.analysis.top_event import TopEvent
from senproof.trees.evidence.statement import Question
from senproof.trees.laws.basic_events import described
from senproof.trees.laws.leaves import Chances, Leaves
from senproof.trees.model import BasicEvent
from senproof.trees.model.expressions import written
from senproof.trees.model.settings import unset
from senproof.trees.structure.blocks import Leaf, basic_events

MAX_INSTANTS = 32
MAX_ENTRIES = 50_000  # leaves times instants, where there are more than two instants


def certified(time: Floats, leaves: int) -> Floats:
    """The instants that a certificate covers: all, or an even choice with the first and last."""
    time = np.array(sorted(set(time.tolist())), float)  # np.unique would load numpy.ma
    count = min(len(time), MAX_INSTANTS, max(2, MAX_ENTRIES // max(leaves, 1)))
    return np.take(time, np.linspace(0, len(time) - 1, count).round().astype(int))


def law_of(leaf: Leaf, leaves: Leaves) -> dict[str, Any]:
    if not isinstance(leaf, BasicEvent):
        return {"kind": leaves.modules.law_kind(leaf)}
    if leaf.distribution == "none" or any(unset([leaf], leaves.values)):
        return {"kind": "given"}
    return described(leaves.tree, leaf, leaves.values)


def as_written(leaf: Leaf) -> dict[str, dict[str, str]]:
    """The attributes of the leaf's basic events, which tie a law that is only `given` to a file."""
    events = basic_events([leaf])
    return {e.name: {key: written(value) for key, value in e.attributes.items()} for e in events}


def open_statement(asked: Question) -> Statement:
    """What every log of the tree states, but for the right side of the claim."""
    return Statement(asked.name, asked.assume, eq(prob(asked.event), prob(asked.event)))


def log_files(event: TopEvent, leaves: Leaves, time: Floats, repair: bool) -> dict[str, str]:
    """The content of each file by its name."""
    name = event.question.name
    certificate = _certificate(event, leaves, certified(time, len(leaves.top.leaves)), repair)
    if event.closed_form is None:
        table = Table()
        log = {
            "format": 2,
            "generator": "senproof",
            "name": name,
            "verdict": "checked",
            "statement": table.add(open_statement(event.question).term),
            "certificate": certificate,
            **{key: [] for key in ("steps", "lemmas", "axioms", "definitions")},
            "terms": table.rows,
        }
        return {f"{name}.json": json_text(log)}
    from senproof.logs.json_log import json_log
    from senproof.logs.markdown import markdown_log

    laws = dict(zip((leaf.name for leaf in leaves.dynamic), event.question.assumed, strict=True))
    checked = [entry["name"] for entry in certificate["leaves"] if entry["law"]["kind"] == "chain"]
    note = "Checked by the certificate in the JSON log, and assumed without it. "
    assumed = tuple(note * (leaf in checked) + law for leaf, law in laws.items())
    record = replace(event.closed_form.result, assumed=assumed)
    return {f"{name}.md": markdown_log(record), f"{name}.json": json_log(record, certificate)}


def _curve(failed: Floats, working: Floats) -> dict[str, list[float]]:
    return {"failed": failed.tolist(), "working": working.tolist()}


def _certificate(event: TopEvent, leaves: Leaves, time: Floats, repair: bool) -> dict[str, Any]:
    blank = np.zeros((len(leaves.top.leaves), 0))
    greatest = leaves.at(time) if len(time) else Chances(blank, blank)
    entries: list[dict[str, Any]] = [
        {"name": leaf.name, "law": law_of(leaf, leaves), "curve": _curve(*tails)}
        for leaf, *tails in zip(leaves.top.leaves, *greatest, strict=True)
    ]
    for leaf, entry in zip(leaves.top.leaves, entries, strict=True):
        if entry["law"]["kind"] == "given":
            entry["events"] = as_written(leaf)
    found: dict[str, Any] = {
        "top": leaves.top.name if leaves.tree.top_chosen else None,
        "parameters": dict(leaves.values),
        "repair": repair,
        "times": time.tolist(),
        "curve": _curve(*event.tails(greatest)) if len(time) else _curve(time, time),
    }
    if len(time) and leaves.causes:
        least = leaves.at(time, least=True)
        found["low"] = _curve(*event.tails(least))
        for entry, *tails in zip(entries, *least, strict=True):
            if (solution := leaves.solutions.get(entry["name"])) and solution.cause:
                entry["low"] = _curve(*tails)
    found["leaves"] = entries
    if event.closed_form is None:
        found["diagram"] = event.diagrams.certificate(*greatest)
    if leaves.dynamic:
        found["dynamic"] = leaves.modules.certificate()
    return found
