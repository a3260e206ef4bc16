"""The rules of laws: integrals, conditioning on one lifetime, and lifetimes of the same law."""

from functools import lru_cache

from senproof.kernel.events import family_of, support
from senproof.kernel.solvers import entailed
from senproof.kernel.theorem import KernelError, Theorem, _conclude, require
from senproof.terms import (
    BOUND,
    BOUND_REAL,
    EVENT,
    INDEX,
    LIFE,
    REAL,
    Term,
    Var,
    abstract,
    app,
    make,
    substitute,
    var,
)
from senproof.terms.laws import same_law, up_to, window

# Each keeps a function measurable, and bounded on [0, t]: `cdf` and `rel` are monotone.
_IN_INTEGRANDS = ("add", "sub", "mul", "exp", "power", "cdf", "rel")


@lru_cache(maxsize=1 << 12)
def is_integrand(body: Term) -> bool:
    """Whether a closed integral's body is in the class on which it is linear and monotone."""
    if not body.loose or body is BOUND_REAL:
        return True
    parts = [is_integrand(arg) if arg.sort is REAL else not arg.loose for arg in body.args]
    return body.op in _IN_INTEGRANDS and all(parts)


def _integral(rule: str, life: Term, t: Term, body: Term) -> Term:
    try:
        return make("integral", life, t, body)
    except TypeError as error:
        raise KernelError(f"{rule}: {error}") from None


def integrate(pointwise: Theorem, life: Term) -> Theorem:
    """From f(y) = g(y), or f(y) ≤ g(y), for 0 ≤ y ≤ t: the same of their integrals up to t."""
    match pointwise.conclusion:
        case Term(
            "forall_real", (Term("implies", (Term("and", (_, Term("le", (_, t)))), relation)),)
        ) if not t.loose and pointwise.conclusion is up_to(t, relation):
            require(relation.op in ("eq", "le"), "integrate", "the premise is no = or ≤")
        case _:
            raise KernelError("integrate: the premise is not of every y from 0 to some t")
    sides = [_integral("integrate", life, t, body) for body in relation.args]
    allowed = relation.op == "eq" or all(map(is_integrand, relation.args))
    require(allowed, "integrate", "a side of the inequality is outside the class of integrands")
    return _conclude("integrate", make(relation.op, *sides), [pointwise])


def linearity(life: Term, t: Term, c: Term, f: Term, g: Term) -> Theorem:
    """∫(c · f + g) = c · ∫f + ∫g. f and g are bodies, and c is closed."""
    require(c.sort is REAL and not c.loose, "linearity", "the factor is not a closed real")
    first, second = [_integral("linearity", life, t, body) for body in (f, g)]
    allowed = is_integrand(f) and is_integrand(g)
    require(allowed, "linearity", "a function is outside the class of integrands")
    whole = make("integral", life, t, make("add", make("mul", c, f), g))
    return _conclude("linearity", make("eq", whole, make("add", make("mul", c, first), second)))


def _built(rule: str, independent: Theorem, event: Term) -> tuple[Term, Var, Term]:
    """The set, the family of lifetimes, and the condition that the event is built from these."""
    over, family = family_of(rule, independent)
    require(family.sort is LIFE, rule, "the family is not one of lifetimes")
    require(event.sort is EVENT and not event.loose, rule, "it takes a closed event")
    return over, family, make("subset", support(event, family), over)


def conditioning(independent: Theorem, event: Term, k: Term, t: Term, *facts: Theorem) -> Theorem:
    """P(E ∩ {0 ≤ X[k] ≤ t}) = ∫ P(E with y for X[k]) dF(y), for an E built from the family X."""
    over, family, inside = _built("conditioning", independent, event)
    fits = (k.sort, t.sort) == (INDEX, REAL) and not k.loose and not t.loose
    require(fits, "conditioning", "it takes a closed index and a closed instant")
    y = var(max([v.name for v in event.free | k.free], key=len, default="") + "'", REAL)  # fresh
    given, each = app(family.name, LIFE, k), app(family.name, LIFE, BOUND)
    pinned = substitute(event, {family: make("where", make("eq", BOUND, k), make("at", y), each)})
    integral = make("integral", given, t, abstract(make("prob", pinned), y))
    conclusion = make("eq", make("prob", make("inter", event, window(given, t))), integral)
    goal = make("and", make("member", k, over), inside)
    query = entailed("conditioning", goal, facts)
    return _conclude("conditioning", conclusion, [independent, *facts], goal=goal, query=query)


def exchange(
    independent: Theorem, others: Theorem, alike: Theorem, event: Term, *facts: Theorem
) -> Theorem:
    """P(E) = P(E with f(i) for each X[i]), if the f(i) are independent too, with the same laws."""
    over, family, goal = _built("exchange", independent, event)
    second = others.conclusion
    same_set = second.op == "independent_lifetimes" and second.args[0] is over
    require(same_set, "exchange", "the second premise is not independence over the same set")
    laws = make("forall", over, same_law(independent.conclusion.args[1], second.args[1]))
    require(alike.conclusion is laws, "exchange", "the third premise is not that the laws agree")
    exchanged = substitute(event, {family: second.args[1]})
    conclusion = make("eq", make("prob", event), make("prob", exchanged))
    query = entailed("exchange", goal, facts)
    premises = [independent, others, alike, *facts]
    return _conclude("exchange", conclusion, premises, goal=goal, query=query)
