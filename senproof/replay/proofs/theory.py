"""The fixed tables of definitions and axioms."""

from fractions import Fraction

from senproof.replay.proofs.terms import Term, Terms


def definitions(terms: Terms, version: int) -> dict[str, Term]:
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
    folds = [
        ("n_or", ("X", "lifetime"), m("never"), "min"),
        ("nr_and", ("X", "lifetime"), m("never"), "min"),
        ("n_and", ("X", "lifetime"), m("at", zero), "max"),
        ("nr_or", ("X", "lifetime"), m("at", zero), "max"),
        ("product", ("f", "real"), one, "mul"),
    ]
    if version >= 2:
        folds.append(("total", ("f", "real"), zero, "add"))
        table |= _arithmetic(terms) | _counting(terms)
    if version >= 3:
        table |= _quotients_and_indices(terms)
    for op, family, start, combine in folds:
        body = m("app", i, data=family)
        combined = m(combine, m("app", k, data=family), m(op, S, body))
        table[f"{op}_empty"] = m("eq", m(op, empty, body), start)
        table[f"{op}_insert"] = m("implies", is_new, m("eq", m(op, inserted, body), combined))
    return table


def _arithmetic(terms: Terms) -> dict[str, Term]:
    m = terms.make
    n, k = (m("var", data=(name, "index")) for name in "nk")
    x, y = (m("var", data=(name, "real")) for name in "xy")
    zero, one, unit = m("nat", data=0), m("nat", data=1), m("num", data=Fraction(1))
    next_n, next_k = m("add", n, one), m("add", k, one)
    pascal = m("add", m("choose", n, k), m("choose", n, next_k))
    return {
        "finite_range": m("finite", m("index_range", k, n)),
        "choose_zero": m("eq", m("choose", n, zero), one),
        "choose_empty": m("eq", m("choose", zero, next_k), zero),
        "choose_next": m("eq", m("choose", next_n, next_k), pascal),
        "power_zero": m("eq", m("power", x, zero), unit),
        "power_next": m("eq", m("power", x, next_n), m("mul", x, m("power", x, n))),
        "exp_add": m("eq", m("exp", m("add", x, y)), m("mul", m("exp", x), m("exp", y))),
        "exp_bound": m("le", m("add", unit, x), m("exp", x)),
    }


def _counting(terms: Terms) -> dict[str, Term]:
    m = terms.make
    n, k = (m("var", data=(name, "index")) for name in "nk")
    S, t = m("var", data=("S", "set")), m("var", data=("t", "real"))
    i, zero, one = m("bound", data=0), m("nat", data=0), m("nat", data=1)
    E, X = m("app", i, data=("E", "event")), m("app", i, data=("X", "lifetime"))
    empty, inserted, next_n = m("indices"), m("union", S, m("indices", k)), m("add", n, one)
    is_new = m("and", m("finite", S), m("not", m("member", k, S)))

    one_more = m("eq", m("card", inserted), m("add", m("card", S), one))
    with_k = m("inter", m("app", k, data=E.data), m("at_least_of", S, E, n))
    either = m("union", m("at_least_of", S, E, next_n), with_k)
    by_cases = m("eq", m("at_least_of", inserted, E, next_n), either)
    enough = m("at_least_of", S, m("dft_event", X, t), n)
    failed = m("eq", m("dft_event", m("vote", S, X, n), t), enough)
    return {
        "card_empty": m("eq", m("card", empty), zero),
        "card_insert": m("implies", is_new, one_more),
        "at_least_of_zero": m("eq", m("at_least_of", S, E, zero), m("certain")),
        "at_least_of_empty": m("eq", m("at_least_of", empty, E, next_n), m("impossible")),
        "at_least_of_insert": m("implies", is_new, by_cases),
        "vote_zero": m("eq", m("vote", S, X, zero), m("at", m("num", data=Fraction(0)))),
        "vote_event": m("implies", m("and", m("finite", S), m("le", one, n)), failed),
    }


def _quotients_and_indices(terms: Terms) -> dict[str, Term]:
    m = terms.make
    n, k = (m("var", data=(name, "index")) for name in "nk")
    x, y = (m("var", data=(name, "real")) for name in "xy")
    nonzero = m("and", m("not", m("eq", y, m("num", data=Fraction(0)))))
    real_k, real_n = m("to_real", k), m("to_real", n)
    return {
        "div": m("implies", nonzero, m("eq", m("mul", m("div", x, y), y), x)),
        "index_mul": m("eq", m("to_real", m("index_mul", k, n)), m("mul", real_k, real_n)),
        "index_power": m("eq", m("to_real", m("index_power", k, n)), m("power", real_k, n)),
    }


def window(terms: Terms, Y: Term, t: Term) -> Term:
    """The event 0 ≤ Y ≤ t."""
    m = terms.make
    negative = m("fails", m("before", Y, m("at", m("num", data=Fraction(0)))))
    return m("inter", m("complement", negative), m("dft_event", Y, t))


def _laws(terms: Terms) -> dict[str, Term]:
    m = terms.make
    a, Y = (m("var", data=(name, "lifetime")) for name in "aY")
    n, k = (m("var", data=(name, "index")) for name in "nk")
    r, t, x = (m("var", data=(name, "real")) for name in "rtx")
    S, i, s = m("var", data=("S", "set")), m("bound", data=0), m("bound_real", data=0)
    zero, unit, one = m("num", data=Fraction(0)), m("num", data=Fraction(1)), m("nat", data=1)

    def given(*facts: Term) -> Term:
        return m("implies", m("and", *facts[:-1]), facts[-1])

    def always(fact: Term) -> Term:
        return m("forall_real", given(m("le", zero, s), fact))

    def decay(rate: Term, time: Term) -> Term:
        return m("exp", m("sub", zero, m("mul", rate, time)))

    def X(index: Term) -> Term:
        return m("app", index, data=("X", "lifetime"))

    def no_tie(other: Term) -> Term:
        return m("eq", m("prob", m("fails", m("simultaneous", X(k), other))), zero)

    def moment(order: Term) -> Term:
        return m("integral", Y, t, m("mul", m("power", s, order), m("exp", m("mul", x, s))))

    two = m("independent_lifetimes", S, X(i)), m("member", k, S), m("member", n, S)
    no_atom = m("forall_real", no_tie(m("at", s)))

    exponential = m("le", zero, r), always(m("eq", m("rel", Y, s), decay(r, s)))
    at_the_end = m("mul", m("power", t, n), m("exp", m("mul", m("sub", x, r), t)))
    ends = m("mul", r, m("sub", m("power", zero, n), at_the_end))
    by_parts = m("add", m("mul", m("to_real", n), moment(m("monus", n, one))), ends)
    recurrence = m("eq", m("mul", m("sub", r, x), moment(n)), by_parts)

    f, g = (m("app", i, data=(name, "real")) for name in "fg")
    order, s_in_sum = m("app", i, data=("m", "index")), m("bound_real", data=1)
    law = m("total", S, m("mul", f, m("power", s_in_sum, order), decay(g, s_in_sum)))
    decaying = m("finite", S), m("forall", S, m("not", m("le", g, zero)))
    below = m("index_range", m("nat", data=0), order)
    factorial = m("product", below, m("add", m("to_real", i), unit))
    mean = m("total", S, m("mul", f, m("div", factorial, m("power", g, m("add", order, one)))))
    return {
        "continuity": given(
            always(m("le", m("cdf", a, s), x)), m("le", m("prob", m("fails", a)), x)
        ),
        "no_ties": given(*two, m("not", m("eq", k, n)), no_atom, no_tie(X(n))),
        "integral_constant": m(
            "eq", m("integral", Y, t, x), m("mul", x, m("prob", window(terms, Y, t)))
        ),
        "exponential_integral": given(*exponential, m("le", zero, t), recurrence),
        "mean_life": given(
            *decaying, always(m("eq", m("rel", a, s), law)), m("eq", m("mean_life", a), mean)
        ),
    }


def axioms(terms: Terms, version: int = 3) -> dict[str, Term]:
    m = terms.make
    A, B = m("var", data=("A", "event")), m("var", data=("B", "event"))
    exclusive = m("eq", m("inter", A, B), m("impossible"))
    additive = m("eq", m("prob", m("union", A, B)), m("add", m("prob", A), m("prob", B)))
    return {
        "nonnegativity": m("le", m("num", data=Fraction(0)), m("prob", A)),
        "total_mass": m("eq", m("prob", m("certain")), m("num", data=Fraction(1))),
        "additivity": m("implies", m("and", exclusive), additive),
    } | (_laws(terms) if version >= 3 else {})
