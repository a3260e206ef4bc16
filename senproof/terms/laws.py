"""What is said of laws in terms of other operators: how to build it, and how to find it. Trusted.

A `body` stands under a binder of a real, which it has as BOUND_REAL.
"""

from collections.abc import Sequence

from senproof.terms.binding import apply, shift
from senproof.terms.core import BOUND, BOUND_REAL, ZERO, Term, make, nat

_FROM_ZERO = make("and", make("le", ZERO, BOUND_REAL))


def always(body: Term) -> Term:
    """The body holds at every instant s ≥ 0."""
    return make("forall_real", make("implies", _FROM_ZERO, body))


def always_body(term: Term) -> Term | None:
    """The body, if the term is `always(body)`."""
    match term:
        case Term("forall_real", (Term("implies", (guard, body)),)) if guard is _FROM_ZERO:
            return body
    return None


def up_to(t: Term, body: Term) -> Term:
    """The body holds at every instant from 0 to t."""
    guard = make("and", make("le", ZERO, BOUND_REAL), make("le", BOUND_REAL, shift(t)))
    return make("forall_real", make("implies", guard, body))


def decay(rate: Term, s: Term) -> Term:
    """exp(−rate · s)."""
    return make("exp", make("sub", ZERO, make("mul", rate, s)))


def exponential_law(life: Term, rate: Term) -> Term:
    """Rel(life, s) = exp(−rate · s) at every s ≥ 0."""
    return always(make("eq", make("rel", shift(life), BOUND_REAL), decay(shift(rate), BOUND_REAL)))


def same_law(a: Term, b: Term) -> Term:
    """F(a, s) = F(b, s) at every s."""
    return make("forall_real", make("eq", *[make("cdf", shift(x), BOUND_REAL) for x in (a, b)]))


def tie(a: Term, b: Term) -> Term:
    """The event that a and b are equal and finite."""
    return make("fails", make("simultaneous", a, b))


def continuous(life: Term) -> Term:
    """P(life = s) = 0 at every s."""
    at_one_instant = tie(shift(life), make("at", BOUND_REAL))
    return make("forall_real", make("eq", make("prob", at_one_instant), ZERO))


def window(life: Term, t: Term) -> Term:
    """The event that 0 ≤ life ≤ t."""
    negative = make("fails", make("before", life, make("at", ZERO)))
    return make("inter", make("complement", negative), make("dft_event", life, t))


def independent_lifetimes(lives: Sequence[Term]) -> Term:
    """The listed lifetimes, as the members 0, 1, … of a family, are independent."""
    body = shift(lives[-1])
    for position in reversed(range(len(lives) - 1)):
        body = make("where", make("eq", BOUND, nat(position)), shift(lives[position]), body)
    return make("independent_lifetimes", make("indices", *map(nat, range(len(lives)))), body)


def listed_lifetimes(term: Term) -> tuple[Term, ...]:
    """The lifetimes, if the term is `independent_lifetimes` of two or more, and otherwise ()."""
    if term.op != "independent_lifetimes" or term.args[0].op != "indices":
        return ()
    rest, found = term.args[1], list[Term]()
    while rest.op == "where" and len(found) + 1 < len(term.args[0].args):
        found.append(rest.args[1])
        rest = rest.args[2]
    lives = tuple(apply(life, nat(0)) for life in (*found, rest))
    return lives if found and term is independent_lifetimes(lives) else ()
