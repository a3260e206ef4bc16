"""Confirm diagrams that hold several events as the inputs of their top gate: their roots."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from senproof.replay.certificates.curves import Curve, confirm, read_curve
from senproof.replay.certificates.gates import event_gates
from senproof.replay.certificates.static.checker import computed_curves, read_gates
from senproof.replay.certificates.static.modules import Module, read_modules
from senproof.replay.certificates.static.normal_forms import Forms
from senproof.replay.proofs.reading import at, field, within
from senproof.replay.proofs.terms import Rejected, Term, Terms, require


def check_shared_diagrams(
    diagrams: list[Any],
    sequences: Sequence[Term | None],
    leaves: Sequence[Term],
    curves: Sequence[Curve],
    times: Sequence[float],
    terms: Terms,
) -> dict[int, Curve]:
    """The curve of each of the sequences that has an event, by its position."""
    n, forms = len(leaves), Forms()
    events = {i: event for i, event in enumerate(sequences) if event is not None}
    table = event_gates(
        terms.make("at_least", terms.make("certain"), *events.values(), data=1), leaves
    )
    waiting = dict(zip(events, forms.numbers(table, n, table[-1].inputs[1:]), strict=True))

    modules: list[Module] = []
    # For each curve that the modules will give: its sequence, or else where it is claimed.
    claims: list[int | tuple[str, int, Curve]] = []
    for number, diagram in enumerate(diagrams):
        with within(place := f"diagram {number}"):
            terms.spend(n // 16)
            gates = read_gates(field(diagram, "gates", list), n)
            listed = [
                at(range(len(sequences)), i, "a sequence")
                for i in field(diagram, "sequences", list)
            ]
            top = gates[-1]
            shaped = (top.op, top.k, len(top.inputs)) == ("at_least", 1, len(listed))
            require(
                shaped, "its top gate must be at_least 1, with a root for each of its sequences"
            )
            for j, (i, form) in enumerate(
                zip(listed, forms.numbers(gates, n, top.inputs), strict=True)
            ):
                require(i in waiting, f"sequence {i} is arithmetic, or has a root already")
                require(waiting.pop(i) == form, f"root {j} is not its sequence")
            records = field(diagram, "modules", list)
            *inner, last = read_modules(records, gates, n, terms)
            rows = {node: gate for node, gate in last.gates.items() if node != last.gate}
            modules += [*inner, replace(last, gates=rows, roots=top.inputs)]
            claims += [
                (place, k, read_curve(records[k], "curve", len(times))) for k in range(len(inner))
            ]
            claims += listed
    if waiting:
        raise Rejected(f"sequence {min(waiting)} is in no diagram")

    # One job for all, so that its limits hold for the log. A module's variables are leaves and
    # the modules just before it, so it does no harm that the diagrams number their rows alike.
    found = {}
    for claim, [curve] in zip(claims, computed_curves(modules, [curves], len(times)), strict=True):
        if isinstance(claim, int):
            found[claim] = curve
        else:
            with within(claim[0]):
                confirm(claim[2], curve, times, f"the diagram of module {claim[1]}")
    return found
