"""Check the certificate of a fault tree, as docs/spec/certificate.md specifies it."""

from collections.abc import Sequence
from typing import Any

from senproof.replay.certificates.closed_form import Formula
from senproof.replay.certificates.confirmed import Confirmed
from senproof.replay.certificates.curves import Figure, confirm, nonnegative, read_curve
from senproof.replay.certificates.gates import GateRow, event_gates
from senproof.replay.certificates.leaves import Leaf, leaf_events, read_leaves
from senproof.replay.certificates.requirements import check_requirements, tails_of_top_event
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import Rejected, Term, Terms, parts, require


def check_certificate(
    certificate: dict[str, Any], statement: Term, proved: bool, terms: Terms, solver: Solver
) -> Confirmed:
    """If `proved`, the caller has checked a proof of the statement."""
    if "sequences" in certificate:
        from senproof.replay.certificates.event_trees import check_event_trees

        require(not proved, "with 'sequences', the log's verdict must be 'checked'")
        return check_event_trees(certificate, statement, terms)
    times = nonnegative(certificate, "times")
    leaves = read_leaves(certificate, times, terms)
    events = leaf_events(statement, len(leaves), terms)
    left, right = parts(statement.args[1], "eq", "the claim")
    top = parts(left, "prob", "the claim's left side")[0]
    gates = event_gates(top, events)
    if proved:
        formula = Formula(terms, right, events)
    else:
        require(right is terms.make("prob", top), "a checked log must state prob(E) = prob(E)")
        require("diagram" in certificate, "a checked log must have a 'diagram'")
    kinds = [leaf.kind for leaf in leaves]
    require("dynamic" in certificate or "chain" not in kinds, "a 'chain' leaf needs 'dynamic'")

    cases = {"curve": [leaf.curve for leaf in leaves]}
    if any(leaf.low for leaf in leaves):
        _require_monotone(gates, leaves)
        cases["low"] = [leaf.low or leaf.curve for leaf in leaves]
    else:
        require("low" not in certificate, "it has a 'low', but no leaf has one")
    claims = {key: read_curve(certificate, key, len(times)) for key in cases}

    if "diagram" in certificate:
        from senproof.replay.certificates.static import check_diagram

        with within("diagram"):
            diagram = field(certificate, "diagram", dict)
            computed = check_diagram(diagram, gates, list(cases.values()), times, terms)
    else:
        computed = [formula.curve(case, len(times)) for case in cases.values()]
    source = "the diagram" if "diagram" in certificate else "the formula"
    for key, curve in zip(cases, computed, strict=True):
        with within(f"the top event's {key}"):
            confirm(claims[key], curve, times, source)

    if "dynamic" in certificate:
        from senproof.replay.certificates.dynamic import check_dynamic

        check_dynamic(certificate, top, solver)
    high, low = claims["curve"], claims.get("low", claims["curve"])
    figures = tuple(map(Figure, times, high.failed, high.working, low.failed, low.working))
    found = Confirmed(
        instants=len(times),
        chains=kinds.count("chain"),
        trusted=kinds.count("given"),
        figures=figures,
        requirements=check_requirements(
            certificate, tails_of_top_event(certificate, figures), terms
        ),
    )
    if "cut_sequences" in certificate:
        from senproof.replay.certificates.sequences import check_cut_sequences

        found["sequences"] = check_cut_sequences(field(certificate, "cut_sequences", dict))
    if "cut_sets" in certificate:
        from senproof.replay.certificates.sequences import check_cut_sets

        found["cut_sets"] = check_cut_sets(field(certificate, "cut_sets", list), gates, len(leaves))
    return found


def _require_monotone(gates: Sequence[GateRow], leaves: Sequence[Leaf]) -> None:
    """Only then do the ends of the leaves' ranges give the ends of the top event's."""
    ranged = [leaf.low is not None for leaf in leaves]
    for gate in gates:
        ranged.append(any(ranged[node] for node in gate.inputs))
        if gate.op == "complement" and ranged[-1]:
            raise Rejected("the top event has a complement above a leaf with a 'low'")
