"""Check the certificate of a fault tree, as docs/spec/certificate.md specifies it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from senproof.replay.certificates.closed_form import Formula
from senproof.replay.certificates.confirmed import Confirmed
from senproof.replay.certificates.curves import (
    Curve,
    Figure,
    agree,
    confirm,
    nonnegative,
    read_curve,
)
from senproof.replay.certificates.gates import GateRow, event_gates
from senproof.replay.certificates.laws import law_curve
from senproof.replay.certificates.requirements import check_requirements, tails_of_top_event
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.solver import Solver
from senproof.replay.proofs.terms import Rejected, Term, Terms, parts, require


@dataclass(frozen=True)
class Leaf:
    kind: str
    curve: Curve
    low: Curve | None


def check_certificate(
    certificate: dict[str, Any], statement: Term, proved: bool, terms: Terms, solver: Solver
) -> Confirmed:
    """If `proved`, the caller has checked a proof of the statement."""
    times, records = nonnegative(certificate, "times"), field(certificate, "leaves", list)
    leaves = [_leaf(k, record, times, terms) for k, record in enumerate(records)]
    events, top, right = _statement(statement, len(leaves), terms)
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


def _statement(statement: Term, n: int, terms: Terms) -> tuple[list[Term], Term, Term]:
    """The leaves, E and the right side of `implies(and(H), eq(prob(E), right side))`."""

    def leaf(index: Term) -> Term:
        lifetime = terms.make("app", index, data=("X", "lifetime"))
        return terms.make("dft_event", lifetime, terms.make("var", data=("t", "real")))

    numbers = [terms.make("nat", data=k) for k in range(n)]
    family = leaf(terms.make("bound", data=0))
    independent = terms.make("independent", terms.make("indices", *numbers), family)
    require(
        statement.args[0] is terms.make("and", independent),
        f"the statement's one hypothesis must be that the {n} leaves are independent",
    )
    left, right = parts(statement.args[1], "eq", "the claim")
    return [leaf(k) for k in numbers], parts(left, "prob", "the claim's left side")[0], right


def _leaf(k: int, record: Any, times: Sequence[float], terms: Terms) -> Leaf:
    with within(f"leaf {k}"):
        name = field(record, "name", str)
    with within(f"leaf {k} ({quoted(name)})"):
        law, curve = field(record, "law", dict), read_curve(record, "curve", len(times))
        kind = field(law, "kind", str)
        if kind not in ("chain", "given"):
            confirm(curve, law_curve(law, times, terms), times, "its law")
            require("low" not in record, "only a 'chain' or 'given' leaf may have a 'low'")
        if "low" not in record:
            return Leaf(kind, curve, None)
        low = read_curve(record, "low", len(times))
        pairs = zip(low.failed + curve.working, curve.failed + low.working, strict=True)
        require(all(a <= b or agree(a, b) for a, b in pairs), "its 'low' is above its 'curve'")
        return Leaf(kind, curve, low)


def _require_monotone(gates: Sequence[GateRow], leaves: Sequence[Leaf]) -> None:
    """Only then do the ends of the leaves' ranges give the ends of the top event's."""
    ranged = [leaf.low is not None for leaf in leaves]
    for gate in gates:
        ranged.append(any(ranged[node] for node in gate.inputs))
        if gate.op == "complement" and ranged[-1]:
            raise Rejected("the top event has a complement above a leaf with a 'low'")
