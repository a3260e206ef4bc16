"""Compare a log with the tree in its files (docs/spec/certificate.md, "Against a file").

`replay` then checks the log itself. Between the two, each key is either confirmed, or compared, or
known to hold no figure.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from senproof.errors import InputError
from senproof.language import Statement
from senproof.laws.parameters import Floats, instants
from senproof.trees.evidence.certificate import as_written, assumed_in, law_of, open_statement
from senproof.trees.evidence.citations import is_unproved
from senproof.trees.evidence.end_states import EndStates
from senproof.trees.evidence.statement import Question, has_repair, question, tail_names
from senproof.trees.formats import Files, read
from senproof.trees.formats.assembly import UnknownTerminal, UnknownTop, listed
from senproof.trees.formats.settings import with_settings
from senproof.trees.laws.leaves import Leaves
from senproof.trees.laws.repair import check_repair
from senproof.trees.model import BasicEvent, Tree, quoted, setting_text
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.model.network import Terminals
from senproof.trees.model.rounding import rounded
from senproof.trees.model.settings import checked_values
from senproof.trees.sequences.structures import structure_of
from senproof.trees.structure.blocks import Block, EntangledModule, Leaf, decompose

MAX_EXPLORED = 10 * MAX_STATES


def keys(plain: str, **nested: Any) -> dict[str, Any]:
    return dict.fromkeys(plain.split()) | nested


_CURVE = keys("failed working")
LOG_KEYS = keys(
    "format generator name verdict statement title notes abbreviations solvers witness repairs "
    "assumed legend steps lemmas axioms definitions terms"
)
_KEYS = LOG_KEYS | keys(
    "",
    certificate=keys(
        "top toplevel measure parameters repair times cut_sets",
        cut_sequences=keys("tree", listed=keys("events any_order")),
        terminals=keys("sources targets"),
        requirements=keys("text verdict other_times"),
        curve=_CURVE,
        low=_CURVE,
        leaves=keys("name law events", explored=keys("states horizon"), curve=_CURVE, low=_CURVE),
        diagram=keys("gates", modules=keys("gate order", curve=_CURVE)),
        dynamic=keys(
            "top elements values",
            modules=keys("leaf element scope method states swaps closed_form symbolic_form"),
        ),
    ),
)
_SEQUENCE_KEYS = keys(
    "format generator name verdict statement steps lemmas axioms definitions terms",
    certificate=keys(
        "top parameters times",
        requirements=keys("text verdict other_times"),
        sequences=keys("initiating_event name probability"),
        leaves=keys("name law events", curve=_CURVE),
        diagrams=keys("sequences gates", modules=keys("gate order", curve=_CURVE)),
    ),
)


class Differs(Exception):
    """The log is not about this tree."""


class Compared(NamedTuple):
    statement: Statement  # that the log must have, but for its right side
    subject: str  # its top event and values
    given: str  # the standing of the laws that the second checker takes as given
    whole: bool = False  # whether the right side must be the statement's too
    trees: tuple[Tree, ...] = ()  # as the files give them, with the log's values


def compare(log: Any, files: Sequence[str]) -> Compared:
    """Raises Differs, or InputError for files that hold no tree."""
    if not isinstance(log, dict):
        raise Differs("it is no JSON object")
    certificate = log.get("certificate", {"top": None})
    if not isinstance(certificate, dict) or not isinstance(certificate.get("top", 0), str | None):
        raise Differs("its certificate is malformed")
    require_known(log, _SEQUENCE_KEYS if "sequences" in certificate else _KEYS)
    try:
        tree = read_as_logged(files, certificate["top"], certificate.get("terminals", {}))
    except UnknownTop:
        raise Differs(f"the tree has no top event {quoted(certificate['top'])}") from None
    if not isinstance(values := certificate.get("parameters", {}), dict):
        raise Differs("its certificate is malformed")
    try:
        tree = with_settings(tree, values)
    except InputError as error:
        raise Differs(str(error)) from None
    if tree.event_trees and "sequences" in certificate:
        return _compare_sequences(certificate, EndStates.of(tree, tree.event_trees))
    if tree.event_trees:
        raise Differs("it is about one top event, and the model has event trees")
    if "sequences" in certificate:
        raise Differs("it is about event trees, and the model has one top event")
    try:
        return _compare(log, tree)
    except Differs as difference:
        try:
            found = _compare(log, rounded(tree))
        except (Differs, InputError):
            raise difference from None
    subject = f"{found.subject}, with the file's arithmetic rounded to floating point"
    return found._replace(subject=subject, trees=(tree,))


def read_as_logged(files: Files, top: str | None, terminals: Any) -> Tree:
    """With the sources and targets that a log records. Raises Differs or InputError."""
    if not isinstance(terminals, dict) or not all(
        key in Terminals._fields and isinstance(names, list) and {*map(type, names)} <= {str}
        for key, names in terminals.items()
    ):
        raise Differs("its sources and targets are malformed")
    try:
        return read(files, top, **terminals)
    except UnknownTerminal as error:
        raise Differs(str(error)) from None


def chosen_terminals(tree: Tree) -> list[str]:
    chosen = tree.network.chosen if tree.network else Terminals()
    flags = zip(("--source", "--target"), chosen, strict=True)
    return [f"{flag} {listed(names, ' ')}" for flag, names in flags if names]


def told(values: Mapping[str, float]) -> list[str]:
    return [f"{quoted(name)} = {setting_text(value, '')}" for name, value in values.items()]


def require_known(value: Any, known: dict[str, Any]) -> None:
    for record in value if isinstance(value, list) else [value]:
        for key, part in record.items() if isinstance(record, dict) else ():
            if key not in known:
                raise Differs(f"it has a key {quoted(key)}, which nothing would check")
            if known[key]:
                require_known(part, known[key])


@contextmanager
def _comparing() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise Differs(str(error)) from None
    except (LookupError, TypeError, ValueError, AttributeError, OverflowError):
        raise Differs("it is malformed") from None


def _compare_sequences(certificate: dict[str, Any], model: EndStates) -> Compared:
    """The statement ties each position to its paths and formulas, and this ties it to its name."""
    values = model.tree.settings
    with _comparing():
        _require(certificate, {"parameters": values})
        names = [(each["initiating_event"], each["name"]) for each in certificate["sequences"]]
        if names != [(each.initiating_event, each.name) for each in model.sequences]:
            raise Differs("the names or the order of its sequences are not the model's")
        leaves = Leaves(model.tree, model.block, values, math.inf)
        _require_leaves(certificate, leaves)
        _compare_laws(certificate, leaves)
    starts = [each.name for each in model.event_trees.initiating_events]
    subject = ", ".join([f"the sequences of {listed(starts)}", *told(values)])
    return Compared(model.statement, subject, "computed", True, (model.tree,))


def _compare(log: dict[str, Any], tree: Tree) -> Compared:
    block = decompose(tree)[0]
    asked, certificate = question(block, tree.source, tree.format), log.get("certificate", {})
    with _comparing():
        check_repair(tree, availability=certificate.get("repair") is True)
        values = checked_values(tree, certificate["parameters"] if certificate else {})
        leaves = Leaves(tree, block, values, math.inf)
        if certificate:
            _compare_certificate(certificate, leaves)
        elif log.get("format") != 1:
            raise Differs("its certificate is missing")
        elif leaves.entangled:
            names = listed([leaf.name for leaf in leaves.entangled])
            raise Differs(f"it has no certificate, and only one could describe {names}")
        _compare_text(log, asked, block)
    subject = [
        f"top event {quoted(tree.top)}" + " (chosen with --top)" * tree.top_chosen,
        *chosen_terminals(tree),
        *told(values),
    ]
    given = {e["name"] for e in certificate.get("leaves", ()) if e["law"]["kind"] == "given"}
    unproved = {leaf.name for leaf in leaves.dynamic if is_unproved(leaf)}
    standing = "assumed" if given & unproved else "computed"
    return Compared(open_statement(asked), ", ".join(subject), standing, trees=(tree,))


def _require(record: dict[str, Any], expected: dict[str, Any], where: str = "") -> None:
    for key, value in expected.items():
        if record.get(key) != value:
            raise Differs(f"the key '{key}'{where} is not the tree's")


def _require_if_present(record: dict[str, Any], expected: dict[str, Any]) -> None:
    _require(record, {key: value for key, value in expected.items() if key in record})


def _compare_text(log: dict[str, Any], asked: Question, block: Block) -> None:
    """What it tells a reader. Without a certificate, nothing else says what its leaves are."""
    _require_if_present(
        log, {"title": asked.title, "notes": [], "abbreviations": {}, "repairs": []}
    )
    if log["verdict"] == "proved" or "legend" in log or "assumed" in log:
        rows = log["terms"]
        legend = [(*rows[n][:3], *rows[rows[n][3]], name) for n, name in log["legend"]]
        names = [
            ("app", "X", "lifetime", "nat", str(k), e.name) for k, e in enumerate(block.leaves)
        ]
        if legend != names:
            raise Differs("the names or the order of its leaves are not the tree's")
        # A log may leave out the theorems, as released ones do.
        forms = (assumed_in(asked, block, log.get("certificate"), c) for c in (True, False))
        if log["assumed"] not in map(list, forms):
            raise Differs("the laws that it lists as assumed are not the tree's")


def _compare_certificate(certificate: dict[str, Any], leaves: Leaves) -> None:
    _require_leaves(certificate, leaves)
    if not isinstance(certificate["repair"], bool):
        raise Differs("its certificate is malformed")
    restored = certificate["repair"] or has_repair(leaves.top)
    required = {each["text"].rsplit(" ", 2)[0] for each in certificate.get("requirements", ())}
    if restored and not required.isdisjoint(tail_names(availability=False)):
        raise Differs("it has a verdict on the reliability, and the figures are an availability")
    measure = tail_names(restored)[1]
    _require_if_present(certificate, {"toplevel": leaves.top.name, "measure": measure})
    if leaves.dynamic or "dynamic" in certificate:
        from senproof.trees.dynamic.certificate import tree_part

        logged = certificate["dynamic"]
        modules = [{k: m[k] for k in ("leaf", "element", "scope")} for m in logged["modules"]]
        expected = tree_part(leaves.tree, leaves.top, leaves.values)
        _require(logged | {"modules": modules}, expected, " of its dynamic part")
    if "cut_sequences" in certificate:
        structure = structure_of(leaves.tree, leaves.values)
        _require(certificate["cut_sequences"], {"tree": structure}, " of its cut sequences")
    _compare_laws(certificate, leaves)


def _require_leaves(certificate: dict[str, Any], leaves: Leaves) -> None:
    if [e["name"] for e in certificate["leaves"]] != [leaf.name for leaf in leaves.top.leaves]:
        raise Differs("the names or the order of its leaves are not the tree's")


def _compare_laws(certificate: dict[str, Any], leaves: Leaves) -> None:
    time = certificate["times"]
    for leaf, entry in zip(leaves.top.leaves, certificate["leaves"], strict=True):
        given, basic = entry["law"]["kind"] == "given", isinstance(leaf, BasicEvent)
        law = law_of(leaf, leaves) if basic else {"kind": "given" if given else "chain"}
        if entry["law"] != law or entry.get("events") != (as_written(leaf) if given else None):
            raise Differs(f"the law of {quoted(leaf.name)} is not the tree's")
        if given and time:  # the checker confirms all others
            _compare_curve(entry, leaf, leaves, instants(time))


def _compare_curve(entry: dict[str, Any], leaf: Leaf, leaves: Leaves, time: Floats) -> None:
    """Bounds must be those that come from as many states as the log says were explored."""
    advice = ""
    if isinstance(leaf, EntangledModule):
        from senproof.trees.dynamic import Modules

        explored = entry.get("explored", {"states": MAX_STATES, "horizon": time.max()})
        states, horizon = explored["states"], explored["horizon"]
        if type(states) is not int or not 0 < states <= MAX_EXPLORED:
            raise Differs(f"the states of {quoted(leaf.name)} must be from 1 to {MAX_EXPLORED:,}")
        horizon = None if horizon is None else float(instants(horizon)[0])
        engine = Modules(
            leaves.tree, leaves.top, leaves.values, horizon, math.inf, states, "explored" in entry
        )
        if (solution := engine.solve(leaf)) is None:
            raise TypeError(leaf.name)
        laws = {"curve": solution.high} | ({"low": solution.low} if solution.cause else {})
        advice = f", from {solution.states:,} states"
    else:
        laws = {"curve": leaves.law(leaf)}
    for key in ("curve", "low"):
        logged = [entry[key]["working"], entry[key]["failed"]] if key in entry else []
        found = laws[key].tails(time) if key in laws else []
        if np.shape(logged) != np.shape(found) or not np.allclose(logged, found, 1e-8, 1e-290):
            raise Differs(f"the curve of {quoted(leaf.name)} is not the tree's{advice}")
