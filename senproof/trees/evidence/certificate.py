"""The log of a tree, with its certificate (docs/spec/certificate.md)."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from senproof.language import Statement, eq, prob
from senproof.laws.parameters import Floats
from senproof.logs.folder import LogFolder, source_of
from senproof.logs.json_text import json_text
from senproof.terms.table import Table
from senproof.trees.analysis.top_event import TopEvent
from senproof.trees.evidence.citations import theorems_of
from senproof.trees.evidence.statement import Question, has_repair, tail_names
from senproof.trees.laws.basic_events import described
from senproof.trees.laws.leaves import LeafTails, Leaves
from senproof.trees.model import BasicEvent
from senproof.trees.model.expressions import written
from senproof.trees.model.settings import unset
from senproof.trees.structure.blocks import Block, Leaf, basic_events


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


def assumed_in(
    asked: Question, top: Block, certificate: Any, citing: bool = True
) -> tuple[str, ...]:
    """The laws of the modules, as a log with this certificate, or with none, lists them."""

    def note(k: int) -> str:
        if certificate and certificate["leaves"][k]["law"]["kind"] == "chain":
            return "Checked by the certificate in the JSON log, and assumed without it. "
        if citing and (names := ", ".join(theorems_of(top.leaves[k]))):
            return f"Proved in the library ({names}), and assumed without it. "
        return ""

    modules = [k for k, leaf in enumerate(top.leaves) if not isinstance(leaf, BasicEvent)]
    return tuple(note(k) + law for k, law in zip(modules, asked.assumed, strict=True))


def log_files(event: TopEvent, certificate: dict[str, Any]) -> dict[str, str]:
    """The content of each file by its name. The Markdown is only that of the proof."""
    name = event.question.name
    if event.closed_form is None:
        return {f"{name}.json": checked_log(open_statement(event.question), certificate)}
    from senproof.logs.json_log import json_log
    from senproof.logs.markdown import markdown_log

    record = replace(
        event.closed_form, assumed=assumed_in(event.question, event.block, certificate)
    )
    return {f"{name}.md": markdown_log(record), f"{name}.json": json_log(record, certificate)}


def checked_log(statement: Statement, certificate: Mapping[str, object]) -> str:
    """The text of a log that has a certificate and no proof."""
    table = Table()
    log = {
        "format": 2,
        "generator": "senproof",
        "name": statement.name,
        "verdict": "checked",
        "statement": table.add(statement.term),
        "certificate": certificate,
        **{key: [] for key in ("steps", "lemmas", "axioms", "definitions")},
        "terms": table.rows,
    }
    return json_text(log)


def put_log(
    name: str,
    source: str,
    files: Mapping[str, str],
    folder: str | os.PathLike[str],
    warn: Callable[[str], object],
) -> Path:
    """Write a log's files, and return its path. `warn` is told if it was another source's."""
    logs = LogFolder(folder)
    for warning in logs.begin({name: source_of(source, folder) if os.path.exists(source) else ""}):
        warn(warning)
    logs.put_all(files)
    return logs.path / f"{name}.json"


def leaf_entries(leaves: Leaves, tails: LeafTails) -> list[dict[str, Any]]:
    entries: list[dict[str, Any]] = [
        {"name": leaf.name, "law": law_of(leaf, leaves), "curve": _curve(*own)}
        for leaf, *own in zip(leaves.top.leaves, *tails, strict=True)
    ]
    for leaf, entry in zip(leaves.top.leaves, entries, strict=True):
        if entry["law"]["kind"] == "given":
            entry["events"] = as_written(leaf)
            if tails.failed.size and (solution := leaves.solutions.get(leaf.name)):
                entry["explored"] = {"states": solution.states, "horizon": leaves.modules.horizon}
    return entries


def _curve(failed: Floats, working: Floats) -> dict[str, list[float]]:
    return {"failed": failed.tolist(), "working": working.tolist()}


def certificate_of(event: TopEvent, leaves: Leaves, time: Floats, repair: bool) -> dict[str, Any]:
    blank = np.zeros((len(leaves.top.leaves), 0))
    greatest = leaves.at(time) if len(time) else LeafTails(blank, blank)
    entries = leaf_entries(leaves, greatest)
    found: dict[str, Any] = {
        "top": leaves.top.name if leaves.tree.top_chosen else None,
        "toplevel": leaves.top.name,
        "measure": tail_names(repair or has_repair(leaves.top))[1],
        "parameters": dict(leaves.values),
        "repair": repair,
        "times": time.tolist(),
        "curve": _curve(*event.diagrams.tails(*greatest)) if len(time) else _curve(time, time),
    }
    if len(time) and leaves.causes:
        least = leaves.at(time, least=True)
        found["low"] = _curve(*event.diagrams.tails(*least))
        for entry, *tails in zip(entries, *least, strict=True):
            if (solution := leaves.solutions.get(entry["name"])) and solution.cause:
                entry["low"] = _curve(*tails)
    if (network := leaves.tree.network) and any(network.chosen):
        found["terminals"] = network.chosen._asdict()
    found["leaves"] = entries
    if event.closed_form is None:
        found["diagram"] = event.diagrams.certificate(*greatest)
    if leaves.dynamic:
        found["dynamic"] = leaves.modules.certificate()
    return found
