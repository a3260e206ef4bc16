"""The rules on binders of reals, and on integrals over the law of a lifetime."""

from collections.abc import Callable
from fractions import Fraction

from senproof.replay.proofs.reading import at
from senproof.replay.proofs.rules import (
    Context,
    Log,
    Step,
    is_family,
    premises_of,
    require_absent,
    require_follows,
)
from senproof.replay.proofs.terms import Rejected, Term, Terms, parts, require
from senproof.replay.proofs.theory import window

_BOUNDED = {"bound_real", "add", "sub", "mul", "exp", "power", "cdf", "rel"}


def generalise_real(log: Log, step: Step) -> Context:
    (premise,) = premises_of(step, 1)
    (body,) = parts(step.conclusion, "forall_real", "the conclusion")
    u = at(log.table, step.record.get("variable"), "the key 'variable'")
    require(u.op == "var" and u.sort == "real", "the variable must be a real var")
    require(log.terms.apply(body, u) is premise, "the premise is not the body at the variable")
    require_absent(log, [u], [step.conclusion, *step.context], "the variable is free in the result")
    return step.context


def specialise_real(log: Log, step: Step) -> Context:
    (body,) = parts(premises_of(step, 1)[0], "forall_real", "the premise")
    x = at(log.table, step.record.get("value"), "the key 'value'")
    require(x.sort == "real" and not x.loose, "the value must be a closed real")
    require(log.terms.apply(body, x) is step.conclusion, "the conclusion is not that instance")
    return step.context


def integrate(log: Log, step: Step) -> Context:
    make, (premise,) = log.terms.make, premises_of(step, 1)
    relation = "eq" if step.conclusion.op == "eq" else "le"
    left, right = parts(step.conclusion, relation, "the conclusion")
    Y, t, f = parts(left, "integral", "its left side")
    Z, u, g = parts(right, "integral", "its right side")
    require(Y is Z and t is u, "the two integrals have different lifetimes or ends")
    y = make("bound_real", data=0)
    guard = make("and", make("le", make("num", data=Fraction(0)), y), make("le", y, t))
    pointwise = make("forall_real", make("implies", guard, make(relation, f, g)))
    require(premise is pointwise, "the premise is not that relation for every y from 0 to t")
    if relation == "le":
        _require_integrands(log.terms, f, g)
    return step.context


def linearity(log: Log, step: Step) -> Context:
    make = log.terms.make
    premises_of(step, 0)
    left, right = parts(step.conclusion, "eq", "the conclusion")
    Y, t, body = parts(left, "integral", "its left side")
    scaled, g = _two(body, "add", "the body")
    c, f = _two(scaled, "mul", "the body's first summand")
    require(not c.loose, "the factor mentions the integral's real")
    first, second = make("integral", Y, t, f), make("integral", Y, t, g)
    require(right is make("add", make("mul", c, first), second), "the right side is another")
    _require_integrands(log.terms, f, g)
    return step.context


def conditioning(log: Log, step: Step) -> Context:
    terms, make = log.terms, log.terms.make
    S, X = _independent_lifetimes(step)
    left, right = parts(step.conclusion, "eq", "the conclusion")
    event, given = _two(parts(left, "prob", "its left side")[0], "inter", "the event on the left")
    Y, t, body = parts(right, "integral", "its right side")
    require(Y.op == "app" and Y.data == X.data, "the integral is not over a member of the family")
    require(given is window(terms, Y, t), "the second event is not 0 ≤ X[k] ≤ t")
    k, y = Y.args[0], _fresh(terms, "real")
    pinned = make("where", make("eq", X.args[0], k), make("at", y), X)
    expected = make("prob", terms.substitute(event, {X: pinned}))
    require(terms.apply(body, y) is expected, "the body is not the event with y for X[k]")
    for goal in [make("member", k, S), make("subset", log.events.support(event, X), S)]:
        require_follows(log, step.premises[1:], goal, "k and the support are in the family's set")
    return step.context


def exchange(log: Log, step: Step) -> Context:
    terms, make = log.terms, log.terms.make
    require(len(step.premises) >= 3, "it takes at least three premises")
    S, X = _independent_lifetimes(step)
    T, f = parts(step.premises[1], "independent_lifetimes", "the second premise")
    U, laws = parts(step.premises[2], "forall", "the third premise")
    require(S is T is U, "the premises are about different sets")
    i, s = _fresh(terms, "index"), _fresh(terms, "real")
    (law,) = parts(terms.apply(laws, i), "forall_real", "the third premise's body")
    same = make("eq", make("cdf", terms.apply(X, i), s), make("cdf", terms.apply(f, i), s))
    require(terms.apply(law, s) is same, "the third premise is not that the laws are the same")
    left, right = parts(step.conclusion, "eq", "the conclusion")
    (event,) = parts(left, "prob", "its left side")
    require(right is terms.substitute(left, {X: f}), "the right side is not the left exchanged")
    inside = make("subset", log.events.support(event, X), S)
    require_follows(log, step.premises[3:], inside, "the support is in the family's set")
    return step.context


RULES: dict[str, Callable[[Log, Step], Context]] = {
    "generalise_real": generalise_real,
    "specialise_real": specialise_real,
    "integrate": integrate,
    "linearity": linearity,
    "conditioning": conditioning,
    "exchange": exchange,
}


def _fresh(terms: Terms, sort: str) -> Term:
    """The names in a log are strings, so no log has this variable."""
    return terms.make("var", data=(None, sort))


def _two(term: Term, op: str, what: str) -> tuple[Term, ...]:
    require(len(parts(term, op, what)) == 2, f"{what} must have two arguments")
    return term.args


def _independent_lifetimes(step: Step) -> tuple[Term, Term]:
    require(step.premises, "it takes at least one premise")
    S, family = parts(step.premises[0], "independent_lifetimes", "the first premise")
    require(is_family(family), "the first premise must be about a family X[bound 0]")
    return S, family


def _require_integrands(terms: Terms, *bodies: Term) -> None:
    """Each is measurable and bounded on [0, t]. Only the integral's real is loose in a body."""
    seen, todo = set(), list(bodies)
    while todo:
        part = todo.pop()
        terms.spend(1)
        if part.loose and part not in seen:
            if part.sort != "real" or part.op not in _BOUNDED:
                raise Rejected(f"no integrand has the integral's real in {part.op}(…)")
            seen.add(part)
            todo += part.args
