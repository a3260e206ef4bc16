"""The fixed tables of definitions and axioms."""

from fractions import Fraction

from senproof.replay.terms import Term, Terms


def definitions(terms: Terms) -> dict[str, Term]:
    m = terms.make
    a, b, Y, Xa, Xd = (m("var", data=(name, "lifetime")) for name in ("a", "b", "Y", "Xa", "Xd"))
    t, S, k = (
        m("var", data=("t", "real")),
        m("var", data=("S", "set")),
        m("var", data=("k", "index")),
    )
    i, empty, inserted = m("bound", data=0), m("indices"), m("union", S, m("indices", k))
    zero, one = m("num", data=Fraction(0)), m("num", data=Fraction(1))

    in_turn = m("min", m("max", Y, m("before", Xd, Y)), m("max", Xa, m("before", Y, Xa)))
    at_once = m("min", m("simultaneous", Y, Xa), m("simultaneous", Y, Xd))
    equations = [
        (m("d_or", a, b), m("min", a, b)),
        (m("r_and", a, b), m("min", a, b)),
        (m("d_and", a, b), m("max", a, b)),
        (m("r_or", a, b), m("max", a, b)),
        (m("wsp", Y, Xa, Xd), m("min", in_turn, at_once)),
        (m("r_wsp", Y, Xa, Xd), m("min", m("after", Xa, Y), m("after", Y, Xd))),
        (m("drbd_event", a, t), m("complement", m("dft_event", a, t))),
        (m("cdf", a, t), m("prob", m("dft_event", a, t))),
        (m("rel", a, t), m("prob", m("drbd_event", a, t))),
    ]
    table = {left.op: m("eq", left, right) for left, right in equations}
    table["finite_empty"] = m("finite", empty)
    table["finite_insert"] = m("implies", m("and", m("finite", S)), m("finite", inserted))

    is_new = m("and", m("finite", S), m("not", m("member", k, S)))
    for op, family, start, combine in [
        ("n_or", ("X", "lifetime"), m("never"), "min"),
        ("nr_and", ("X", "lifetime"), m("never"), "min"),
        ("n_and", ("X", "lifetime"), m("at", zero), "max"),
        ("nr_or", ("X", "lifetime"), m("at", zero), "max"),
        ("product", ("f", "real"), one, "mul"),
    ]:
        body = m("app", i, data=family)
        combined = m(combine, m("app", k, data=family), m(op, S, body))
        table[f"{op}_empty"] = m("eq", m(op, empty, body), start)
        table[f"{op}_insert"] = m("implies", is_new, m("eq", m(op, inserted, body), combined))
    return table


def axioms(terms: Terms) -> dict[str, Term]:
    m = terms.make
    A, B = m("var", data=("A", "event")), m("var", data=("B", "event"))
    exclusive = m("eq", m("inter", A, B), m("impossible"))
    additive = m("eq", m("prob", m("union", A, B)), m("add", m("prob", A), m("prob", B)))
    return {
        "nonnegativity": m("le", m("num", data=Fraction(0)), m("prob", A)),
        "total_mass": m("eq", m("prob", m("certain")), m("num", data=Fraction(1))),
        "additivity": m("implies", m("and", exclusive), additive),
    }
