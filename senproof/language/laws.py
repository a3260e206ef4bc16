"""Laws of lifetimes: what holds at every instant, integrals and mean lives."""

from senproof.language.arguments import Function, Value, as_instant, closed_over, each_as
from senproof.terms import LIFE, PROP, REAL, ZERO, Term, laws, make, subterms
from senproof.terms.coercion import coerce, describe

# For each operator, the arguments in which an integral's variable may stand.
_IN_INTEGRANDS = {
    **dict.fromkeys(("add", "sub", "mul", "exp"), slice(None)),
    **dict.fromkeys(("power", "div"), slice(0, 1)),
    **dict.fromkeys(("cdf", "rel", "where", "total", "product", "integral"), slice(1, None)),
}


def independent_lifetimes(A: Term, B: Term, *more: Term) -> Term:
    """The listed lifetimes are mutually independent, at all instants, negative ones too."""
    return laws.independent_lifetimes(each_as((A, B, *more), LIFE, "independent_lifetimes"))


def always(p: Function) -> Term:
    """p(s) holds at every instant s ≥ 0."""
    return laws.always(closed_over(p, REAL, [PROP], "always", "p")[0])


def exponential(X: Term, rate: Value) -> Term:
    """0 ≤ rate, and rel(X, s) = exp(−rate · s) at every s ≥ 0."""
    life, speed = coerce(X, LIFE, "exponential: X"), coerce(rate, REAL, "exponential: rate")
    return make("and", make("le", ZERO, speed), laws.exponential_law(life, speed))


def same_law(A: Term, B: Term) -> Term:
    """The two have the same cdf at every instant, negative ones too."""
    return laws.same_law(coerce(A, LIFE, "same_law: A"), coerce(B, LIFE, "same_law: B"))


def continuous(X: Term) -> Term:
    """No single finite instant has positive probability."""
    return laws.continuous(coerce(X, LIFE, "continuous: X"))


def fails(Q: Term) -> Term:
    """{Q < +∞}: Q fails at some time."""
    return make("fails", coerce(Q, LIFE, "fails: Q"))


def mean_life(Q: Term) -> Term:
    """∫ rel(Q, s) ds over s ≥ 0. Nothing is known of it where that diverges."""
    return make("mean_life", coerce(Q, LIFE, "mean_life: Q"))


def integral(Y: Term, t: Value, g: Function) -> Term:
    """∫ g(y) dF_Y(y) over 0 ≤ y ≤ t, which is E[g(Y); 0 ≤ Y ≤ t]. Y needs no density."""
    life, end = coerce(Y, LIFE, "integral: Y"), as_instant(t, "integral")
    body, y, value = closed_over(g, REAL, [REAL], "integral", "g")
    if (part := _foreign_part(value, y)) is not None:
        raise TypeError(
            f"integral: g is outside the class of integrands, because of {describe(part)}. "
            f"{y!r} may stand under +, -, *, exp, sums and products, in the base of **, the "
            "top of /, the instant of cdf and rel, a branch of where, and an inner integral"
        )
    return make("integral", life, end, body)


def _foreign_part(value: Term, y: Term) -> Term | None:
    """The outermost closed part that has y in a place where an integrand may not."""
    found: dict[Term, Term] = {}
    for part in subterms(value):
        allowed = range(len(part.args))[_IN_INTEGRANDS.get(part.op, slice(0))]
        inner = [found[arg] for arg in part.args if arg in found]
        if any(y.data in arg.free for n, arg in enumerate(part.args) if n not in allowed):
            found[part] = part
        elif inner:
            found[part] = part if inner[0].loose else inner[0]
    return found.get(value)
