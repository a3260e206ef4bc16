"""The fixed table of definitions and probability axioms. A test pins every statement.

The report does not print its definitions; docs/trust.md says how these were reconstructed.
"""

from collections.abc import Mapping
from types import MappingProxyType

from senproof.terms import (
    BOUND,
    BOUND_REAL,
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
    laws,
    make,
    nat,
    shift,
    var,
)

a, b, Y, Xa, Xd = (var(name, LIFE) for name in ("a", "b", "Y", "Xa", "Xd"))
A, B, S, k, t = var("A", EVENT), var("B", EVENT), var("S", SET), var("k", INDEX), var("t", REAL)
n, x, y = var("n", INDEX), var("x", REAL), var("y", REAL)
INSERTED = make("union", S, make("indices", k))
NEW_MEMBER = [make("finite", S), make("not", make("member", k, S))]


def _given(conditions: list[Term], left: Term, right: Term) -> Term:
    return make("implies", make("and", *conditions), make("eq", left, right))


def _fold(op: str, start: Term, combine: str, family: str) -> dict[str, Term]:
    """A big operator is given on finite sets only: on the empty set, and on one more member."""
    body = app(family, start.sort, BOUND)
    return {
        f"{op}_empty": make("eq", make(op, EMPTY, body), start),
        f"{op}_insert": _given(
            NEW_MEMBER,
            make(op, INSERTED, body),
            make(combine, app(family, start.sort, k), make(op, S, body)),
        ),
    }


def _next(index: Term) -> Term:
    return make("add", index, nat(1))


def _of(over: Term, needed: Term) -> Term:
    return make("at_least_of", over, app("E", EVENT, BOUND), needed)


def _real(index: Term) -> Term:
    return make("to_real", index)


_X = app("X", LIFE, BOUND)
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
        # Format 2.
        **_fold("total", ZERO, "add", "f"),
        "finite_range": make("finite", make("index_range", k, n)),
        "card_empty": make("eq", make("card", EMPTY), nat(0)),
        "card_insert": _given(NEW_MEMBER, make("card", INSERTED), _next(make("card", S))),
        "choose_zero": make("eq", make("choose", n, nat(0)), nat(1)),
        "choose_empty": make("eq", make("choose", nat(0), _next(k)), nat(0)),
        "choose_next": make(
            "eq",
            make("choose", _next(n), _next(k)),
            make("add", make("choose", n, k), make("choose", n, _next(k))),
        ),
        "power_zero": make("eq", make("power", x, nat(0)), ONE),
        "power_next": make("eq", make("power", x, _next(n)), make("mul", x, make("power", x, n))),
        "exp_add": make(
            "eq", make("exp", make("add", x, y)), make("mul", make("exp", x), make("exp", y))
        ),
        "exp_bound": make("le", make("add", ONE, x), make("exp", x)),
        "at_least_of_zero": make("eq", _of(S, nat(0)), CERTAIN),
        "at_least_of_empty": make("eq", _of(EMPTY, _next(n)), IMPOSSIBLE),
        "at_least_of_insert": _given(
            NEW_MEMBER,
            _of(INSERTED, _next(n)),
            make("union", _of(S, _next(n)), make("inter", app("E", EVENT, k), _of(S, n))),
        ),
        "vote_zero": make("eq", make("vote", S, _X, nat(0)), make("at", ZERO)),
        # This fixes the lifetime, by `extensionality`. It is false of n = 0 at negative instants.
        "vote_event": _given(
            [make("finite", S), make("le", nat(1), n)],
            make("dft_event", make("vote", S, _X, n), t),
            make("at_least_of", S, make("dft_event", _X, t), n),
        ),
        # Format 3.
        "div": _given([make("not", make("eq", y, ZERO))], make("mul", make("div", x, y), y), x),
        "index_mul": make("eq", _real(make("index_mul", k, n)), make("mul", _real(k), _real(n))),
        "index_power": make("eq", _real(make("index_power", k, n)), make("power", _real(k), n)),
    }
)

# Kolmogorov's three, with additivity for two events only.
_KOLMOGOROV = {
    "nonnegativity": make("le", ZERO, make("prob", A)),
    "total_mass": make("eq", make("prob", CERTAIN), ONE),
    "additivity": _given(
        [make("eq", make("inter", A, B), IMPOSSIBLE)],
        make("prob", make("union", A, B)),
        make("add", make("prob", A), make("prob", B)),
    ),
}


def _continuity() -> Term:
    """P(a < +∞) is the limit of F(a, s)."""
    bounded = laws.always(make("le", make("cdf", a, BOUND_REAL), x))
    return make("implies", make("and", bounded), make("le", make("prob", make("fails", a)), x))


def _no_ties() -> Term:
    """A lifetime without atoms almost never ties with one that is independent of it."""
    first, second = app("X", LIFE, k), app("X", LIFE, n)
    given = [make("independent_lifetimes", S, _X), make("member", k, S), make("member", n, S)]
    given += [make("not", make("eq", k, n)), laws.continuous(first)]
    return _given(given, make("prob", laws.tie(first, second)), ZERO)


def _exponential_integral() -> Term:
    """Integration by parts of yⁿ · exp(x · y), against the density r · exp(−r · y)."""
    r = var("r", REAL)

    def wave(at: Term, exponent: Term, growth: Term) -> Term:
        return make("mul", make("power", at, exponent), make("exp", make("mul", growth, at)))

    upper, lower = (
        make("integral", Y, t, wave(BOUND_REAL, m, x)) for m in (n, make("monus", n, nat(1)))
    )
    ends = make("sub", make("power", ZERO, n), wave(t, n, make("sub", x, r)))
    return _given(
        [make("le", ZERO, r), laws.exponential_law(Y, r), make("le", ZERO, t)],
        make("mul", make("sub", r, x), upper),
        make("add", make("mul", _real(n), lower), make("mul", r, ends)),
    )


def _mean_life() -> Term:
    """The integral of sᵐ · exp(−g · s) over s ≥ 0 is m! / gᵐ⁺¹, if g > 0."""
    f, g, m = app("f", REAL, BOUND), app("g", REAL, BOUND), app("m", INDEX, BOUND)
    s = shift(BOUND_REAL)  # under the binder of the sum
    terms = make("total", S, make("mul", f, make("power", s, m), laws.decay(g, s)))
    factorial = make("product", make("index_range", nat(0), m), make("add", _real(BOUND), ONE))
    return _given(
        [
            make("finite", S),
            make("forall", S, make("not", make("le", g, ZERO))),
            laws.always(make("eq", make("rel", a, BOUND_REAL), terms)),
        ],
        make("mean_life", a),
        make("total", S, make("mul", f, make("div", factorial, make("power", g, _next(m))))),
    )


# Those after Kolmogorov's are of format 3. In Coq they follow from countable additivity.
AXIOMS: Mapping[str, Term] = MappingProxyType(
    {
        **_KOLMOGOROV,
        "continuity": _continuity(),
        "no_ties": _no_ties(),
        "integral_constant": make(
            "eq", make("integral", Y, t, x), make("mul", x, make("prob", laws.window(Y, t)))
        ),
        "exponential_integral": _exponential_integral(),
        "mean_life": _mean_life(),
    }
)
