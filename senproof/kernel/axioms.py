"""The fixed table of definitions and probability axioms. A test pins every statement.

The report does not print its definitions; docs/trust.md says how these were reconstructed.
"""

from collections.abc import Mapping
from types import MappingProxyType

from senproof.terms import (
    BOUND,
    CERTAIN,
    EMPTY,
    EVENT,
    IMPOSSIBLE,
    INDEX,
    LIFE,
    ONE,
    REAL,
    SET,
    ZERO,
    Term,
    app,
    make,
    var,
)

a, b, Y, Xa, Xd = (var(name, LIFE) for name in ("a", "b", "Y", "Xa", "Xd"))
A, B, S, k, t = var("A", EVENT), var("B", EVENT), var("S", SET), var("k", INDEX), var("t", REAL)
INSERTED = make("union", S, make("indices", k))


def _given(conditions: list[Term], left: Term, right: Term) -> Term:
    return make("implies", make("and", *conditions), make("eq", left, right))


def _fold(op: str, start: Term, combine: str, family: str) -> dict[str, Term]:
    """A big operator is given on finite sets only: on the empty set, and on one more member."""
    body = app(family, start.sort, BOUND)
    return {
        f"{op}_empty": make("eq", make(op, EMPTY, body), start),
        f"{op}_insert": _given(
            [make("finite", S), make("not", make("member", k, S))],
            make(op, INSERTED, body),
            make(combine, app(family, start.sort, k), make(op, S, body)),
        ),
    }


_WSP = make(
    "min",
    make("min", make("max", Y, make("before", Xd, Y)), make("max", Xa, make("before", Y, Xa))),
    make("min", make("simultaneous", Y, Xa), make("simultaneous", Y, Xd)),
)

DEFINITIONS: Mapping[str, Term] = MappingProxyType(
    {
        "d_or": make("eq", make("d_or", a, b), make("min", a, b)),
        "d_and": make("eq", make("d_and", a, b), make("max", a, b)),
        "r_and": make("eq", make("r_and", a, b), make("min", a, b)),
        "r_or": make("eq", make("r_or", a, b), make("max", a, b)),
        "wsp": make("eq", make("wsp", Y, Xa, Xd), _WSP),
        "r_wsp": make(
            "eq", make("r_wsp", Y, Xa, Xd), make("min", make("after", Xa, Y), make("after", Y, Xd))
        ),
        "drbd_event": make(
            "eq", make("drbd_event", a, t), make("complement", make("dft_event", a, t))
        ),
        "cdf": make("eq", make("cdf", a, t), make("prob", make("dft_event", a, t))),
        "rel": make("eq", make("rel", a, t), make("prob", make("drbd_event", a, t))),
        "finite_empty": make("finite", EMPTY),
        "finite_insert": make("implies", make("and", make("finite", S)), make("finite", INSERTED)),
        **_fold("n_or", make("never"), "min", "X"),
        **_fold("n_and", make("at", ZERO), "max", "X"),
        **_fold("nr_and", make("never"), "min", "X"),
        **_fold("nr_or", make("at", ZERO), "max", "X"),
        **_fold("product", ONE, "mul", "f"),
    }
)

# Kolmogorov's three, with additivity for two events only.
AXIOMS: Mapping[str, Term] = MappingProxyType(
    {
        "nonnegativity": make("le", ZERO, make("prob", A)),
        "total_mass": make("eq", make("prob", CERTAIN), ONE),
        "additivity": _given(
            [make("eq", make("inter", A, B), IMPOSSIBLE)],
            make("prob", make("union", A, B)),
            make("add", make("prob", A), make("prob", B)),
        ),
    }
)
