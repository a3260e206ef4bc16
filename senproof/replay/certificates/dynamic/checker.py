"""Check a certificate's `dynamic`: the leaves, their independence, the top event, each chain."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import isfinite
from typing import Any

import numpy as np

from senproof.replay.certificates.curves import RELATIVE
from senproof.replay.certificates.dynamic.arrays import Array
from senproof.replay.certificates.dynamic.elements import Element, read_elements, what_matters
from senproof.replay.certificates.dynamic.forms import evaluate_form, read_form
from senproof.replay.certificates.dynamic.logic import FALSE, TRUE, VoteGraph, least_solution
from senproof.replay.certificates.dynamic.modules import SAME, Modules, close
from senproof.replay.certificates.dynamic.parts import Model, Parts, reached
from senproof.replay.certificates.dynamic.quotients import Quotients
from senproof.replay.certificates.dynamic.symmetry import read_swaps
from senproof.replay.certificates.dynamic.tree import Tree, build_tree
from senproof.replay.certificates.dynamic.values import Fractions, Numbers, evaluate, read_fraction
from senproof.replay.certificates.dynamic.work import Work
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import at, field, within
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import Rejected, Term, require

RANGE_AGREEMENT = 1e-6  # in place of RELATIVE, where the least and the greatest differ

Record = dict[str, Any]


def check_dynamic(certificate: Record, event: Term, solver: Solver) -> None:
    """Raise Rejected unless `dynamic` is valid for the top event E.

    The caller has checked `times`, and the shape of `leaves` with their laws and curves.
    """
    with within("dynamic"):
        dynamic: Any = certificate.get("dynamic")
        top, work = field(dynamic, "top", str), Work()
        values = dynamic.get("values")
        require(isinstance(values, dict), "the key 'values' must be present and hold an object")
        numbers = Fractions({name: read_fraction(text) for name, text in values.items()}, work)
        elements = what_matters(read_elements(field(dynamic, "elements", list), numbers), top)
        tree = build_tree(elements, top)
        parts = Parts(tree)

        leaves, records = certificate["leaves"], {}
        for record in field(dynamic, "modules", list):
            k = field(record, "leaf", int)
            at(leaves, k, "the leaf of a module")
            require(k not in records, f"leaf {k} has two modules")
            records[k] = record
        names = [f"leaf {k} ({quoted(leaf['name'])})" for k, leaf in enumerate(leaves)]
        things = []
        for k, leaf in enumerate(leaves):
            with within(names[k]):
                if k in records:
                    things.append(_module_event(records[k], leaf, tree, parts, work))
                else:
                    things.append(_plain_event(leaf, elements, parts, numbers))
        _check_independence(things, names, parts, work)
        _check_top_event(tree.top, things, parts, event, solver, work)

        modules = Modules(parts, certificate["times"], numbers, work)
        fields: dict[str, Numbers] = {"closed_form": numbers, "symbolic_form": Quotients(work)}
        for k, record in records.items():
            if leaves[k]["law"]["kind"] == "chain":
                with within(names[k]):
                    swaps = read_swaps(record.get("swaps", []), tree)
                    model = parts.model([things[k]], swaps)
                    _check_forms(record, model, modules, fields)
                    if certificate["times"]:
                        in_parts = record.get("method") == "parts"
                        found = modules.by_parts(things[k], swaps) if in_parts else None
                        _check_curves(leaves[k], *(found or modules.by_chain(model)))


def _module_event(record: Record, leaf: Record, tree: Tree, parts: Parts, work: Work) -> int:
    law = leaf["law"]["kind"]
    require(law in ("chain", "given"), "it has a module, so its law must be 'chain' or 'given'")
    if law == "given":
        unchecked = "closed_form" in record or "symbolic_form" in record
        require(not unchecked, "its law is given, so it can have no closed or symbolic form")

    def named(name: object) -> int:
        if not isinstance(name, str) or name not in tree.named:
            raise Rejected("its module names something that is no event or gate that matters")
        return tree.named[name]

    thing, scope = named(record.get("element")), record.get("scope")
    require(tree.nodes[thing].kind not in ("seq", "mutex"), "its element is a restriction")
    if scope == "all":
        return thing
    require(scope == "own" or isinstance(scope, list), "its scope is not 'all', 'own' or a list")
    require(not tree.nodes[thing].basic, "its scope needs a gate, but its element is a basic event")
    gate = tree.declared.get(thing, thing)
    if scope == "own":
        return gate
    work.spend(len(tree.nodes[gate].inputs) // 4)
    return parts.regroup(gate, [named(name) for name in record["scope"]])


def _plain_event(
    leaf: Record, elements: Mapping[str, Element], parts: Parts, numbers: Numbers
) -> int:
    name, law = leaf["name"], leaf["law"]
    require(law["kind"] != "chain", "its law is 'chain', but it has no module")
    thing = parts.own_failures.get(name, parts.tosses.get(name))
    if thing is None:
        raise Rejected("it has no module, and is no free event and no toss")
    if elements[name].kind != "other" and law["kind"] != "given":
        require(_is_law_of(elements[name], law, numbers), "its law is not that of its element")
    return thing


def _is_law_of(element: Element, law: Record, numbers: Numbers) -> bool:
    if element.kind not in ("exponential", "erlang"):
        probability = evaluate(element.probability, numbers)
        if "working" in law and not _is_rounded(1 - probability, law["working"]):
            return False
        return law["kind"] == "fixed" and _is_rounded(probability, law.get("prob"))
    rate = evaluate(element.rate, numbers)
    if law["kind"] == "fixed":
        return bool(rate == 0 and law.get("prob") == 0)
    phases = {"exponential": 1, "erlang": law.get("phases")}.get(law["kind"])
    return phases == element.phases and _is_rounded(rate, law.get("lambda"))


def _is_rounded(exact: Fraction, written: object) -> bool:
    """To 8 digits, or to the last one that a tiny float has."""
    if not (type(written) is int or (type(written) is float and isfinite(written))):
        return False
    return abs(exact - Fraction(written)) <= max(exact * Fraction(RELATIVE), Fraction(5e-324))


def _check_independence(
    things: Sequence[int], names: Sequence[str], parts: Parts, work: Work
) -> None:
    owners: dict[int, int] = {}
    for k, thing in enumerate(things):
        below = reached(parts.equations, thing)
        work.spend(5 * sum(1 + len(parts.equations.get(x, parts.nodes[x]).inputs) for x in below))
        for x in below:
            varies = x not in parts.equations and parts.constant(x) is None
            if varies and owners.setdefault(parts.source(x), k) != k:
                other, name = names[owners[parts.source(x)]], quoted(parts.nodes[x].name)
                raise Rejected(f"{other} and {names[k]} are not independent, because of {name}")
    require(len(set(things)) == len(things), "two leaves are the same event")


def _check_top_event(
    top: int, things: Sequence[int], parts: Parts, event: Term, solver: Solver, work: Work
) -> None:
    circuit = VoteGraph(len(things), work)
    variables = {thing: circuit.leaf(k) for k, thing in enumerate(things)}

    def given(thing: int) -> int:
        if thing in variables:
            return variables[thing]
        if parts.constant(thing) is None:
            name = quoted(parts.nodes[thing].name)
            raise Rejected(f"the top event depends on {name} other than through a leaf")
        return TRUE if parts.constant(thing) else FALSE

    equations = {x: node for x, node in parts.equations.items() if x not in variables}
    solution = least_solution(equations, top, circuit, given)
    circuit.require_equal(solution, circuit.of_event(event), solver)


def _check_forms(
    record: Record, model: Model, modules: Modules, fields: Mapping[str, Numbers]
) -> None:
    for node in model.nodes:
        if node.kind in ("other", "not"):
            raise Rejected(f"its module has no Markov chain, because of {quoted(node.name)}")
    for key, numbers in fields.items():
        if key in record:
            written = read_form(field(record, key, list), key == "symbolic_form")
            solution = modules.form(model, numbers)
            require(solution == evaluate_form(written, numbers), f"its {key} is not its chain's")


def _check_curves(leaf: Record, least: Array, greatest: Array) -> None:
    tolerance = RELATIVE if close(least, greatest, SAME) else RANGE_AGREEMENT

    def require_curve(key: str, computed: Array, what: str) -> None:
        claimed = np.array([leaf[key]["failed"], leaf[key]["working"]], dtype=float)
        for n in range(computed.shape[1]):
            if not close(claimed[:, n], computed[:, n], tolerance):
                failed, working = computed[:, n]
                raise Rejected(
                    f"its {key} at time {n} of the list is not its chain's {what}: "
                    f"failed {failed:.10g}, working {working:.10g}"
                )

    require_curve("curve", greatest, "probability" if tolerance == RELATIVE else "greatest")
    require_curve("low" if "low" in leaf else "curve", least, "least")
