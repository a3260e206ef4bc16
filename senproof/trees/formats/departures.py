"""Warn where Storm reads the same file and gives another number (docs/spec/dynamic.md)."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from senproof.trees.formats.assembly import Remarks
from senproof.trees.model import (
    DEPENDENCY_KINDS,
    PRIORITY_KINDS,
    RESTRICTION_KINDS,
    SPARE_KINDS,
    Element,
    Gate,
    Tree,
    quoted,
)
from senproof.trees.model.expressions import reduced
from senproof.walks import pre_order

_REMARKS = {
    "blocked unit": "stays in use as a unit once it can no longer fail; Storm gives it up if "
    "another unit fails in that same step",
    "resting phases": "has dorm= applied to every phase, where Storm applies it to the last",
    "held phases": "waits in every phase while a seq or mutex forbids its failure; Storm lets the "
    "early phases run, and gives another number",
    "triggered phases": "fails by its trigger in any phase, and in Storm only in its last",
    "resting law": "ages by its dorm= while it waits; Storm drops the dorm of such a law",
    "transient": "is transient; Storm ignores transient here, as it takes it only from an "
    "exponential event in JSON",
}


def from_storm(tree: Tree) -> Tree:
    remarks = Remarks()
    for element, case in _departures(tree):
        remarks.add(case, tree.about(element, f"{quoted(element.name)} {_REMARKS[case]}"))
    return replace(tree, warnings=(*tree.warnings, *remarks.told()))


def _below(tree: Tree, roots: Iterable[str]) -> set[str]:
    def inputs(name: str) -> tuple[str, ...]:
        gate = tree.elements[name]
        return gate.inputs if isinstance(gate, Gate) and gate.kind not in DEPENDENCY_KINDS else ()

    return set(pre_order(roots, inputs))


def _departures(tree: Tree) -> Iterator[tuple[Element, str]]:
    def inputs(kinds: Iterable[str], start: int) -> set[str]:
        gates = (e for e in tree.elements.values() if isinstance(e, Gate) and e.kind in kinds)
        return {name for gate in gates for name in gate.inputs[start:]}

    units, dependents = inputs(SPARE_KINDS, 0), inputs(DEPENDENCY_KINDS, 1)
    resting, cold = _below(tree, inputs(SPARE_KINDS, 1)), _below(tree, inputs(["csp"], 1))
    held = _below(tree, inputs(RESTRICTION_KINDS, 1) | inputs(["mutex"], 0))
    for name, element in tree.elements.items():
        if isinstance(element, Gate):
            if element.kind in PRIORITY_KINDS and name in units:
                yield element, "blocked unit"
            continue
        given, law = element.attributes, element.distribution
        slowed = name in resting and reduced(given.get("dorm", float(name not in cold))) != 1
        phased = law == "erlang" and reduced(given["phases"]) != 1
        cases = {
            "resting phases": phased and slowed,
            "held phases": phased and name in held,
            "triggered phases": phased and name in dependents,
            "resting law": slowed and law in ("weibull", "lognormal"),
            "transient": element.transient and (tree.format == "dft" or law != "exponential"),
        }
        yield from ((element, case) for case, holds in cases.items() if holds)
