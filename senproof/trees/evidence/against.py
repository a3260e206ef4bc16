"""Compare a log with the tree in its files. `replay` then checks the log itself."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from senproof.errors import InputError
from senproof.language import Statement
from senproof.laws.parameters import Floats
from senproof.trees.evidence.certificate import as_written, law_of, open_statement
from senproof.trees.evidence.statement import question
from senproof.trees.formats import read
from senproof.trees.formats.assembly import UnknownTop
from senproof.trees.laws.leaves import EXPLORATION_SECONDS, Leaves
from senproof.trees.laws.repair import check_repair
from senproof.trees.model import BasicEvent, Tree, quoted
from senproof.trees.model.rounding import rounded
from senproof.trees.model.settings import checked_values
from senproof.trees.structure.blocks import EntangledModule, Leaf, decompose


class Differs(Exception):
    """The log is not about this tree."""


def compare(log: Any, files: Sequence[str]) -> tuple[Statement, str]:
    """The statement that the log must have but for its right side, and its top event and values.

    Raises Differs, or InputError for files that hold no tree.
    """
    if not isinstance(log, dict):
        raise Differs("it is no JSON object")
    certificate = log.get("certificate", {"top": None})
    if not isinstance(certificate, dict) or not isinstance(certificate.get("top", 0), str | None):
        raise Differs("its certificate is malformed")
    try:
        tree = read(files, certificate["top"])
    except UnknownTop:
        raise Differs(f"the tree has no top event {quoted(certificate['top'])}") from None
    try:
        return _compare(log, certificate, tree)
    except Differs as difference:
        try:
            statement, subject = _compare(log, certificate, rounded(tree))
        except (Differs, InputError):
            raise difference from None
    return statement, f"{subject}, with the file's arithmetic rounded to floating point"


def _compare(log: Any, certificate: dict[str, Any], tree: Tree) -> tuple[Statement, str]:
    block, values = decompose(tree)[0], {}
    try:
        check_repair(tree, availability=certificate.get("repair") is True)
        if "certificate" in log:
            values = checked_values(tree, certificate["parameters"])
            _compare_certificate(certificate, Leaves(tree, block, values, EXPLORATION_SECONDS))
    except InputError as error:
        raise Differs(str(error)) from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise Differs("its certificate is malformed") from None
    subject = [
        f"top event {quoted(tree.top)}" + " (chosen with --top)" * tree.top_chosen,
        *(f"{quoted(k)} = {v!r}" for k, v in values.items()),
    ]
    return open_statement(question(block, tree.source, tree.format)), ", ".join(subject)


def _compare_certificate(certificate: dict[str, Any], leaves: Leaves) -> None:
    time, entries = np.array(certificate["times"], dtype=float), certificate["leaves"]
    if [entry["name"] for entry in entries] != [leaf.name for leaf in leaves.top.leaves]:
        raise Differs("the names or the order of its leaves are not the tree's")
    for leaf, entry in zip(leaves.top.leaves, entries, strict=True):
        other_kind = isinstance(leaf, BasicEvent) and entry["law"] != law_of(leaf, leaves)
        if other_kind or (entry["law"]["kind"] == "given" and entry["events"] != as_written(leaf)):
            raise Differs(f"the law of {quoted(leaf.name)} is not the tree's")
        if entry["law"]["kind"] == "given" and len(time):  # the checker confirms all others
            _compare_curve(entry, leaf, leaves, time)
    if leaves.dynamic or "dynamic" in certificate:
        from senproof.trees.dynamic.certificate import tree_part

        expected, logged = tree_part(leaves.tree, leaves.top, leaves.values), certificate["dynamic"]
        modules = [{k: m[k] for k in ("leaf", "element", "scope")} for m in logged["modules"]]
        for key, part in expected.items():
            if part != (modules if key == "modules" else logged[key]):
                raise Differs(f"the {key} in its dynamic part and in the tree differ")


def _compare_curve(entry: dict[str, Any], leaf: Leaf, leaves: Leaves, time: Floats) -> None:
    """A range in the log may be wider than the tree's own, as it may come from fewer states."""
    leaves.horizon = float(time.max())
    least, greatest = (leaves.law(leaf, least).tails(time) for least in (True, False))
    entangled = isinstance(leaf, EntangledModule)
    if entangled and leaves.solutions[leaf.name].bounded:
        least, greatest = greatest, least  # two pairs of bounds need only overlap
    low, high = entry.get("low", entry["curve"]), entry["curve"]
    ordered = [
        (low["failed"], least.unreliability),
        (least.reliability, low["working"]),
        (greatest.unreliability, high["failed"]),
        (high["working"], greatest.reliability),
    ]
    holds = all(np.all(np.less_equal(a, np.multiply(b, 1 + 1e-8) + 1e-290)) for a, b in ordered)
    if not holds or ("low" in entry and not entangled):
        raise Differs(f"the curve of {quoted(leaf.name)} is not the tree's")
