"""`diff`, and the comparison that it gives."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple
from warnings import warn

import numpy as np

from senproof import progress
from senproof.errors import InputError
from senproof.files import all_or_nothing
from senproof.laws.base import Tails
from senproof.laws.parameters import Floats, Parameter, instants
from senproof.logs.folder import tree_log_names
from senproof.runtime.limits import OutOfTime, check_time, checked_seconds, time_limit
from senproof.terms import subterms
from senproof.trees.comparison.changes import changes, named_gates
from senproof.trees.comparison.deciding import Limits
from senproof.trees.comparison.logs import log_files, log_name
from senproof.trees.comparison.relation import Relation, Word, relate
from senproof.trees.comparison.sides import sides_of
from senproof.trees.comparison.theorem import NotStatable, Stating
from senproof.trees.evidence.certificate import put_log
from senproof.trees.formats import Files, Nodes, tree_from
from senproof.trees.formats.assembly import NoDiagram
from senproof.trees.formats.settings import with_shared
from senproof.trees.laws.leaves import EXPLORATION_SECONDS
from senproof.trees.laws.repair import check_repair, needs_availability
from senproof.trees.model import Tree
from senproof.trees.model.limits import MAX_STATES
from senproof.trees.model.settings import checked_states
from senproof.trees.output.changes import account_of
from senproof.trees.output.comparison import comparison_head
from senproof.trees.output.markdown import with_markdown
from senproof.trees.sequences.structures import lawless, structure_of
from senproof.trees.structure.blocks import decompose

if TYPE_CHECKING:
    from senproof.result import Result

# Past these sizes of a statement, the second checker's solver may not follow the kernel's.
_MAX_TERMS, _MAX_TIMED = 4000, 24
_SAME, _SAME_IN_RANGE = 1e-8, 1e-6  # relative: how far two solutions of one tree may differ


class Figures(NamedTuple):
    """Both trees' tails, in the worst case where there is a range. `measure` names the second."""

    time: Floats
    old: Tails
    new: Tails
    likelier: list[bool]  # whether the new tree is likelier to have failed
    measure: str
    remarks: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Comparison:
    """Made by `diff`. `result` is the kernel's theorem; without one, `unproved` says why."""

    relation: Word
    verdict: Literal["proved", "checked", "computed"]
    only_old_fails: tuple[str, ...] | None
    only_new_fails: tuple[str, ...] | None
    changed: tuple[str, ...]
    removed: tuple[str, ...]
    added: tuple[str, ...]
    remarks: tuple[str, ...]
    gates: tuple[tuple[str, ...], ...] = field(repr=False)  # of each tree, that the other lacks
    marked: tuple[tuple[str, ...], ...] = field(repr=False)  # with those that a reader made
    warnings: tuple[str, ...] = field(repr=False)
    result: Result | None = field(repr=False)
    unproved: str = field(repr=False)
    trees: tuple[Tree, Tree] = field(repr=False)
    _certificate: dict[str, Any] = field(repr=False)
    _limits: Limits = field(repr=False)

    def figures(self, times: Parameter) -> Figures:
        """Solve both trees, with their own laws. Raises InputError."""
        from senproof.trees.analysis import analyze

        (seconds, states, nodes), time = self._limits, instants(times)
        tails, remarks, restored = [], [], False
        for which, tree in zip(("old", "new"), self.trees, strict=True):
            given = {
                k: v for k, v in self._certificate["parameters"].items() if k in tree.parameters
            }
            analysis = analyze(
                tree,
                given,
                quick=True,
                availability=needs_availability(tree),
                timeout=seconds,
                max_nodes=nodes,
                max_states=states,
            )
            analysis.event.require_diagrams()  # two upper bounds say nothing of which is likelier
            tails.append(analysis.curve(time))
            restored |= analysis.restored
            if found := analysis.range(time):
                remarks.append(f"The {which} tree's value is its worst case: {found.cause}.")
        old, new = tails
        margin = 1 + (_SAME_IN_RANGE if remarks else _SAME)
        likelier = np.where(
            old.unreliability < 0.5,
            new.unreliability > old.unreliability * margin,
            old.reliability > new.reliability * margin,
        )
        measure = "unavailability" if restored else "unreliability"
        return Figures(time, old, new, likelier.tolist(), measure, tuple(remarks))

    @all_or_nothing()
    def write(
        self,
        folder: str | os.PathLike[str] = "build/proofs",
        warn: Callable[[str], object] = warn,
        figures: Figures | None = None,
    ) -> Path:
        """Write the log. `warn` is told if that replaces the log of another file.

        The Markdown log has the `figures` too.
        """
        name = _name(*self.trees)
        files = log_files(name, self.verdict, self._certificate, self.result)
        log = {"name": name, "verdict": self.verdict, "comparison": self._certificate}
        files = with_markdown(files, comparison_head(log), self.trees, account_of(self, figures))
        return put_log(name, self.trees[1].source, files, folder, warn)


def diff(
    old: Tree | Files,
    new: Tree | Files,
    values: Mapping[str, float] | None = None,
    *,
    top: str | None = None,
    quick: bool = False,
    timeout: float = EXPLORATION_SECONDS,
    max_nodes: int | None = None,
    max_states: int = MAX_STATES,
    sources: Nodes = (),
    targets: Nodes = (),
) -> Comparison:
    """Compare two trees, or the trees in two files. Raises InputError.

    `values` go to whichever tree has the parameter, and `top` to both. `quick` skips the theorem.
    `sources` and `targets` go to whichever is a diagram.
    The limits are those of `analyze`; the proof gets `timeout` seconds of its own.
    """
    limits = Limits(checked_seconds(timeout), checked_states(max_states), max_nodes)
    first, second = _trees((old, new), top, sources, targets)
    trees, given = with_shared(first, second, values or {})
    for tree in trees:
        check_repair(tree, needs_availability(tree))
    warnings = dict.fromkeys(warning for tree in trees for warning in decompose(tree)[1])
    structures = [structure_of(tree, given, any_law=True) for tree in trees]
    plain = list(map(lawless, trees, structures))
    with progress.working("Comparing the trees"):
        sides = sides_of(*plain)
        found = relate(*sides, limits)
    result, unproved = None, "it was not asked for" if quick else "the relation is undecided"
    if not quick and found.word != "undecided":
        result, unproved = _prove(_name(*trees), plain, found, limits.seconds)
    certificate = {
        "top": first.top if first.top_chosen else None,
        **{
            f"{which}_terminals": tree.network.chosen._asdict()
            for which, tree in zip(("old", "new"), trees, strict=True)
            if tree.network and any(tree.network.chosen)
        },
        "parameters": given,
        "relation": found.word,
        "only_old_fails": found.only_old_fails,
        "only_new_fails": found.only_new_fails,
        **({"distinct": bool(result.statement.assume)} if result else found.hints or {}),
        **dict(zip(("old", "new"), structures, strict=True)),
    }
    changed, removed, added, *gates = changes(trees, sides, given)
    return Comparison(
        found.word,
        "proved" if result else "checked" if found.hints else "computed",
        found.only_old_fails,
        found.only_new_fails,
        changed,
        removed,
        added,
        found.remarks,
        named_gates(trees, gates),
        tuple(gates),
        tuple(warnings),
        result,
        unproved,
        trees,
        certificate,
        limits,
    )


def _trees(
    given: Sequence[Tree | Files], top: str | None, sources: Nodes, targets: Nodes
) -> list[Tree]:
    trees, refusals = [], []
    for each in given:
        try:
            trees.append(tree_from(each, top, sources, targets))
        except NoDiagram as refusal:
            trees.append(tree_from(each, top, (), ()))
            refusals.append(refusal)
    if len(refusals) == len(trees):
        raise refusals[0]
    return trees


def _name(old: Tree, new: Tree) -> str:
    return log_name(*(tree_log_names(tree.source, tree.format)[0] for tree in (old, new)))


def _prove(
    name: str, trees: list[Tree], found: Relation, seconds: float
) -> tuple[Result | None, str]:
    """The theorem, or why there is none. Distinct lifetimes are assumed only if need be."""
    try:
        stating = Stating(*trees)
    except NotStatable as lack:
        return None, f"the language cannot state {lack}"
    except InputError:
        return None, "the statement would be too deep"
    from senproof.prover import Proof, find_proof
    from senproof.result import Result
    from senproof.verdicts.proving import judge

    with progress.working("Proving the relation; --quick skips this"):
        with suppress(OutOfTime), time_limit(seconds):
            for distinct in (False, True)[: 1 + (len(stating.timed) > 1)]:
                claim = stating.claim(name, found.only_old_fails, found.only_new_fails, distinct)
                size = sum(1 for _ in subterms(claim.statement.claim))
                if size > _MAX_TERMS or len(stating.timed) > _MAX_TIMED:
                    return None, "the statement would be too large"
                if isinstance(proof := find_proof(claim.statement), Proof):
                    record = judge(claim.statement, proof, witness=distinct)
                    if record.verdict == "proved":
                        return Result(**{**vars(record), "legend": claim.legend}), ""
        check_time()
    return None, "the prover found none within its limits"
