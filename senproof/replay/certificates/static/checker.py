"""Confirm that the top gate is the event, the modules are independent, and the values are right."""

from collections.abc import Sequence
from typing import Any

from senproof.replay.certificates.curves import Curve, confirm, read_curve
from senproof.replay.certificates.gates import GateRow
from senproof.replay.certificates.static.diagrams import Plain, TooLarge, build, operations
from senproof.replay.certificates.static.modules import Module, read_modules
from senproof.replay.certificates.static.normal_forms import same_form
from senproof.replay.certificates.static.values import module_curves
from senproof.replay.certificates.static.worker import module_curves_apart
from senproof.replay.proofs.reading import at, field
from senproof.replay.proofs.terms import Rejected, Terms, require

QUICK_STEPS = 200_000  # about as long as it takes to start a process with lib-bdd
STEPS_PER_OPERATION = 8  # a tree that is wide but plain stays in this process, up to:
MAX_STEPS = 2_000_000


def check_diagram(
    diagram: dict[str, Any],
    event: Sequence[GateRow],
    cases: Sequence[Sequence[Curve]],
    times: Sequence[float],
    terms: Terms,
) -> list[Curve]:
    """The event's curve in each case. A case is a curve for each leaf; modules give the first."""
    n = len(cases[0])
    gates = read_gates(field(diagram, "gates", list), n)
    require(same_form(event, gates, n), "its top gate is not the statement's top event")
    records = field(diagram, "modules", list)
    modules = read_modules(records, gates, n, terms)
    claims = [read_curve(record, "curve", len(times)) for record in records]
    curves = computed_curves(modules, cases, len(times))
    for position, (claim, computed) in enumerate(zip(claims, curves, strict=True)):
        confirm(claim, computed[0], times, f"the diagram of module {position}")
    return curves[-1]


def computed_curves(
    modules: Sequence[Module], cases: Sequence[Sequence[Curve]], instants: int
) -> list[list[Curve]]:
    """`module_curves`, in this process if the diagrams are small."""
    if not instants:
        return [[Curve((), ()) for _ in cases] for module in modules for _ in module.results]
    plain = Plain(min(MAX_STEPS, QUICK_STEPS + STEPS_PER_OPERATION * sum(map(operations, modules))))
    try:
        return module_curves(modules, cases, instants, lambda module: build(module, plain))
    except TooLarge:
        return module_curves_apart(modules, cases, instants)


def read_gates(rows: list[object], n: int) -> list[GateRow]:
    require(rows, "it has no gates")
    gates = []
    for node, row in enumerate(rows, n):
        match row:
            case ["inter" | "union" as op, *inputs]:
                k = 0
            case ["complement" as op, a]:
                k, inputs = 0, [a]
            case ["at_least" as op, count, *inputs] if type(count) is int and count >= 0 and inputs:
                k = count
            case _:
                raise Rejected(f"row {node - n} of 'gates' is malformed")
        what = f"an input of row {node - n} of 'gates'"
        gates.append(GateRow(op, tuple([at(range(node), a, what) for a in inputs]), k))
    return gates
