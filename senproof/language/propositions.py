"""Propositions, and terms that choose by one."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations

from senproof.language.arguments import (
    Function,
    Value,
    bind,
    conjunction,
    each_as,
    opened,
)
from senproof.language.sets import indices
from senproof.terms import (
    EMPTY,
    EVENT,
    IMPOSSIBLE,
    INDEX,
    LIFE,
    PROP,
    REAL,
    SET,
    TRUE,
    Term,
    apply,
    make,
)
from senproof.terms.coercion import coerce, common_sort, describe


def _sides(caller: str, a: Value, b: Value) -> list[Term]:
    sort = common_sort(a, b)
    if caller != "eq" and sort not in (INDEX, REAL, LIFE):
        wrong = a if isinstance(a, Term) and a.sort is sort else b
        hint = " (write subset)" if sort in (SET, EVENT) else ""
        raise TypeError(
            f"{caller}: a and b must be indices, reals or lifetimes, not {describe(wrong)}{hint}"
        )
    sides = []
    for name, side in (("a", a), ("b", b)):
        if sort is LIFE and isinstance(side, int | Fraction):
            side = make("at", coerce(side, REAL, f"{caller}: {name}"))
        sides.append(coerce(side, sort, f"{caller}: {name}"))
    return sides


def eq(a: Value, b: Value) -> Term:
    """a = b, on any sort; for lifetimes and events, at every outcome."""
    return Term("eq", _sides("eq", a, b))


def le(a: Value, b: Value) -> Term:
    """a ≤ b, for indices, reals, or lifetimes at every outcome."""
    return Term("le", _sides("le", a, b))


def lt(a: Value, b: Value) -> Term:
    """a < b, for indices, reals, or lifetimes at every outcome."""
    small, large = _sides("lt", a, b)
    if small.sort is LIFE:  # ¬(b ≤ a) would only say that a < b at some outcome
        return make("and", make("le", small, large), make("distinct", small, large))
    return make("not", make("le", large, small))


def member(i: Term | int, S: Term) -> Term:
    """i ∈ S."""
    return make("member", coerce(i, INDEX, "member: i"), coerce(S, SET, "member: S"))


def subset(A: Term, B: Term) -> Term:
    """A ⊆ B, for two index sets or two events."""
    sort = EVENT if common_sort(A, B) is EVENT else SET
    small, large = coerce(A, sort, "subset: A"), coerce(B, sort, "subset: B")
    if sort is EVENT:
        return make("eq", make("inter", small, large), small)
    return make("subset", small, large)


def forall(S: Term, f: Function) -> Term:
    """f(i) holds for every i in S."""
    return bind("forall", S, f, PROP)


def finite(*S: Term) -> Term:
    """Each of the sets is finite."""
    return conjunction([make("finite", part) for part in each_as(S, SET, "finite")])


def nonempty(*S: Term) -> Term:
    """Each of the sets has a member."""
    return conjunction([make("nonempty", part) for part in each_as(S, SET, "nonempty")])


def _exclusive(E: Term, F: Term) -> Term:
    return make("eq", make("inter", E, F), IMPOSSIBLE)


def disjoint(*S: Term) -> Term:
    """No two of the sets share a member, or no two of the events an outcome."""
    if common_sort(*S) is EVENT:
        pairs = combinations(each_as(S, EVENT, "disjoint"), 2)
        return conjunction([_exclusive(E, F) for E, F in pairs])
    sets = each_as(S, SET, "disjoint")
    return make("disjoint", *sets) if len(sets) > 1 else TRUE


def pairwise_disjoint(J: Term, f: Function) -> Term:
    """The sets, or the events, f(j) and f(k) are disjoint for different members j and k of J."""
    over, body = opened(J, f, (SET, EVENT), "pairwise_disjoint")
    if body.sort is SET:
        return make("pairwise_disjoint", over, body)
    return forall(
        over,
        lambda j: forall(over, lambda k: eq(j, k) | _exclusive(apply(body, j), apply(body, k))),
    )


def independent(S: Term, f: Function) -> Term:
    """The events, or the lifetimes, f(i), i in S, are mutually independent."""
    over, body = opened(S, f, (EVENT, LIFE), "independent")
    return make("independent" if body.sort is EVENT else "independent_lifetimes", over, body)


def independent_events(E: Term, F: Term, *more: Term) -> Term:
    """The listed events are mutually independent."""
    *events, last = each_as((E, F, *more), EVENT, "independent_events")
    listed = [(event, position) for position, event in enumerate(events)]
    return independent(indices(*range(len(events) + 1)), event_set(listed, lambda _: last))


def distinct(*Q: Term) -> Term:
    """At every outcome, no two of the lifetimes are equal. Two values of +∞ are equal."""
    parts = each_as(Q, LIFE, "distinct")
    return make("distinct", *parts) if len(parts) > 1 else TRUE


def proper(Q: Term) -> Term:
    """0 ≤ Q < +∞ at every outcome."""
    return make("proper", coerce(Q, LIFE, "proper: Q"))


def where(condition: Term, a: Value, b: Value) -> Term:
    """a if the condition holds, otherwise b."""
    test, sort = coerce(condition, PROP, "where: condition"), common_sort(a, b)
    return make("where", test, coerce(a, sort, "where: a"), coerce(b, sort, "where: b"))


def event_set(listed: Sequence[tuple[Term, int]], family: Function) -> Callable[[Term], Term]:
    """The report's event_set: a listed index gives its listed event, any other the family's."""

    def event(i: Term) -> Term:
        result = coerce(family(i), EVENT, "event_set: the value of family")
        for special, index in reversed(listed):
            result = where(eq(i, index), special, result)
        return result

    return event


def ind_set(sets: Sequence[Term]) -> Callable[[Term], Term]:
    """The report's ind_set: k gives the k-th set of the list, and the empty set past its end."""
    checked = each_as(sets, SET, "ind_set")

    def kth(k: Term) -> Term:
        result = EMPTY
        for position in reversed(range(len(checked))):
            result = where(eq(k, position), checked[position], result)
        return result

    return kth
