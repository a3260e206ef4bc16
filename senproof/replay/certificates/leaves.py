"""The leaves of a certificate: their curves, and their events in the statement."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from senproof.replay.certificates.curves import Curve, agree, confirm, read_curve
from senproof.replay.certificates.laws import law_curve
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field, within
from senproof.replay.proofs.terms import Term, Terms, require


@dataclass(frozen=True)
class Leaf:
    kind: str
    curve: Curve
    low: Curve | None


def leaf_events(statement: Term, n: int, terms: Terms) -> list[Term]:
    """The n leaves, once the statement's hypothesis is found to be their independence."""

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
    return [leaf(k) for k in numbers]


def read_leaves(certificate: dict[str, Any], times: Sequence[float], terms: Terms) -> list[Leaf]:
    """Each curve is confirmed from its law, unless that is `chain` or `given`."""
    records = field(certificate, "leaves", list)
    return [_leaf(k, record, times, terms) for k, record in enumerate(records)]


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
