"""The constructors of the statement language (docs/language.md)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import NoReturn

from senproof.terms import (
    EMPTY,
    EVENT,
    INDEX,
    LIFE,
    PROP,
    REAL,
    SET,
    TRUE,
    Sort,
    Term,
    abstract,
    app,
    deep_recursion,
    make,
    subterms,
    var,
)
from senproof.terms.coercion import ARGUMENT, coerce, common_sort, describe

Value = Term | int | Fraction
Function = Callable[[Term], Value]

_arguments = count()


@dataclass(frozen=True)
class Family:
    """Indexed variables: `X[i]`, or `X(i)`, so that `X` itself serves as a function of an index."""

    name: str
    sort: Sort

    def __getitem__(self, index: Term | int) -> Term:
        return app(self.name, self.sort, coerce(index, INDEX, f"the index of {self.name}"))

    __call__ = __getitem__

    def __iter__(self) -> NoReturn:
        raise TypeError(f"the family {self.name} has no end: index it, as in {self.name}[i]")

    def __repr__(self) -> str:
        return f"the family {self.name}"


def _name(name: str, caller: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"{caller}: name must be a string, not {describe(name)}")
    if not name or name[0] < " " or any("\ud800" <= c <= "\udfff" for c in name):
        raise ValueError(f"{caller}: the name {name!r} is empty or does not start as text")
    return str(name)


def _instant(t: Value, caller: str) -> Term:
    if isinstance(t, Term) and t.sort not in (REAL, INDEX):
        raise TypeError(f"{caller}: t must be an instant, not {describe(t)}")
    term = coerce(t, REAL, f"{caller}: the instant t")
    if any(part.op in ("prob", "cdf", "rel", "product") for part in subterms(term)):
        raise TypeError(f"{caller}: t must be an instant, not {describe(t)}")
    return term


def _bind(op: str, S: Term, f: Function, *sorts: Sort, caller: str = "") -> Term:
    caller = caller or op
    over = coerce(S, SET, f"{caller}: the first argument")
    if not callable(f):
        raise TypeError(f"{caller}: f must be a function of one index, not {describe(f)}")
    argument = var(f"{ARGUMENT}{next(_arguments)}", INDEX)
    value = f(argument)
    sort = value.sort if isinstance(value, Term) and value.sort in sorts else sorts[0]
    with deep_recursion():
        return make(op, over, abstract(coerce(value, sort, f"{caller}: the value of f"), argument))


def _all(values: Sequence[object], sort: Sort, caller: str) -> list[Term]:
    return [coerce(value, sort, f"{caller}: argument {n}") for n, value in enumerate(values, 1)]


def _gate(op: str, inputs: Sequence[Term]) -> Term:
    """Binary gates, as a balanced tree when there are more than two inputs."""
    if len(inputs) == 1:
        return inputs[0]
    half = (len(inputs) + 1) // 2
    return make(op, _gate(op, inputs[:half]), _gate(op, inputs[half:]))


def _of_lifetimes(op: str, **parts: Term) -> Term:
    return Term(op, [coerce(part, LIFE, f"{op}: {name}") for name, part in parts.items()])


def _conjunction(parts: list[Term]) -> Term:
    return parts[0] if len(parts) == 1 else make("and", *parts)


def _comparison(op: str, a: Value, b: Value) -> Term:
    sort = common_sort(a, b)
    if op == "le" and sort not in (INDEX, REAL, LIFE):
        raise TypeError(f"le: a and b must be indices, reals or lifetimes, not {describe(a)}")
    sides = []
    for name, side in (("a", a), ("b", b)):
        if sort is LIFE and isinstance(side, int | Fraction):
            side = make("at", coerce(side, REAL, f"{op}: {name}"))
        sides.append(coerce(side, sort, f"{op}: {name}"))
    return Term(op, sides)


# Variables


def index_set(name: str) -> Term:
    """A set of natural numbers; it may be empty or infinite."""
    return var(_name(name, "index_set"), SET)


def index_sets(name: str) -> Family:
    """A family of index sets, `S[j]`."""
    return Family(_name(name, "index_sets"), SET)


def instant(name: str) -> Term:
    """A finite real; it may be negative."""
    return var(_name(name, "instant"), REAL)


def lifetime(name: str) -> Term:
    """A failure time: at each outcome a real, possibly negative, or +∞."""
    return var(_name(name, "lifetime"), LIFE)


def lifetimes(name: str) -> Family:
    """A family of lifetimes, `X[i]`."""
    return Family(_name(name, "lifetimes"), LIFE)


# Index sets


def indices(*members: Term | int) -> Term:
    """The set of exactly these indices: `indices(0, 3)` is {0, 3}, not a range."""
    return make("indices", *_all(members, INDEX, "indices"))


def image(S: Term, f: Function) -> Term:
    """{f(i) | i ∈ S}."""
    return _bind("image", S, f, INDEX)


def union(S: Term, f: Function) -> Term:
    """The union of the events, or of the index sets, f(i) for i in S."""
    return _bind("big_union", S, f, EVENT, SET, caller="union")


# Gates


def d_or(a: Term, b: Term, *more: Term) -> Term:
    """DFT OR: fails with its first input."""
    return _gate("d_or", _all((a, b, *more), LIFE, "d_or"))


def d_and(a: Term, b: Term, *more: Term) -> Term:
    """DFT AND: fails with its last input."""
    return _gate("d_and", _all((a, b, *more), LIFE, "d_and"))


def r_and(a: Term, b: Term, *more: Term) -> Term:
    """DRBD series: works while all blocks work."""
    return _gate("r_and", _all((a, b, *more), LIFE, "r_and"))


def r_or(a: Term, b: Term, *more: Term) -> Term:
    """DRBD parallel: works while any block works."""
    return _gate("r_or", _all((a, b, *more), LIFE, "r_or"))


def n_or(S: Term, f: Function) -> Term:
    """DFT OR over a finite set: the fold of min, from +∞."""
    return _bind("n_or", S, f, LIFE)


def n_and(S: Term, f: Function) -> Term:
    """DFT AND over a finite set: the fold of max, from 0."""
    return _bind("n_and", S, f, LIFE)


def nr_and(S: Term, f: Function) -> Term:
    """DRBD series over a finite set: the fold of min, from +∞."""
    return _bind("nr_and", S, f, LIFE)


def nr_or(S: Term, f: Function) -> Term:
    """DRBD parallel over a finite set: the fold of max, from 0."""
    return _bind("nr_or", S, f, LIFE)


def before(a: Term, b: Term) -> Term:
    """a where a < b, otherwise +∞."""
    return _of_lifetimes("before", a=a, b=b)


def simultaneous(a: Term, b: Term) -> Term:
    """a where a = b, otherwise +∞."""
    return _of_lifetimes("simultaneous", a=a, b=b)


def after(a: Term, b: Term) -> Term:
    """a where a > b, otherwise +∞."""
    return _of_lifetimes("after", a=a, b=b)


def wsp(Y: Term, Xa: Term, Xd: Term) -> Term:
    """The DFT spare gate: main part Y, and a spare that fails at Xa if active, Xd if dormant."""
    return _of_lifetimes("wsp", Y=Y, Xa=Xa, Xd=Xd)


def r_wsp(Y: Term, Xa: Term, Xd: Term) -> Term:
    """The DRBD spare construct. It differs from `wsp` only where Y ties with Xa or Xd."""
    return _of_lifetimes("r_wsp", Y=Y, Xa=Xa, Xd=Xd)


# Events


def dft_event(Q: Term, t: Value) -> Term:
    """{Q ≤ t}: Q has failed by t."""
    return make("dft_event", coerce(Q, LIFE, "dft_event: Q"), _instant(t, "dft_event"))


def drbd_event(Q: Term, t: Value) -> Term:
    """{Q > t}: Q still works at t."""
    return make("drbd_event", coerce(Q, LIFE, "drbd_event: Q"), _instant(t, "drbd_event"))


def complement(E: Term) -> Term:
    """The outcomes outside E."""
    return make("complement", coerce(E, EVENT, "complement: E"))


def intersection(S: Term, f: Function) -> Term:
    """The intersection of the events f(i), i in S; the whole space if S is empty."""
    return _bind("big_inter", S, f, EVENT, caller="intersection")


def at_least(k: int, first: Term, *more: Term) -> Term:
    """The event that at least k of the listed events occur."""
    if type(k) is not int or k < 0:
        raise TypeError(f"at_least: k must be a natural number, not {describe(k)}")
    return Term("at_least", _all((first, *more), EVENT, "at_least"), k)


# Reals


def prob(E: Term) -> Term:
    """The probability of an event."""
    return make("prob", coerce(E, EVENT, "prob: E"))


def cdf(Q: Term, t: Value) -> Term:
    """P(Q ≤ t), the unreliability."""
    return make("cdf", coerce(Q, LIFE, "cdf: Q"), _instant(t, "cdf"))


def rel(Q: Term, t: Value) -> Term:
    """P(Q > t), the reliability."""
    return make("rel", coerce(Q, LIFE, "rel: Q"), _instant(t, "rel"))


def product(S: Term, f: Function) -> Term:
    """The product of f(i) over a finite set."""
    return _bind("product", S, f, REAL)


# Propositions


def eq(a: Value, b: Value) -> Term:
    """a = b, on any sort; for lifetimes and events, at every outcome."""
    return _comparison("eq", a, b)


def le(a: Value, b: Value) -> Term:
    """a ≤ b, for indices, reals, or lifetimes at every outcome."""
    return _comparison("le", a, b)


def member(i: Term | int, S: Term) -> Term:
    """i ∈ S."""
    return make("member", coerce(i, INDEX, "member: i"), coerce(S, SET, "member: S"))


def subset(A: Term, B: Term) -> Term:
    """A ⊆ B."""
    return make("subset", coerce(A, SET, "subset: A"), coerce(B, SET, "subset: B"))


def forall(S: Term, f: Function) -> Term:
    """f(i) holds for every i in S."""
    return _bind("forall", S, f, PROP)


def finite(*S: Term) -> Term:
    """Each of the sets is finite."""
    return _conjunction([make("finite", part) for part in _all(S, SET, "finite")])


def nonempty(*S: Term) -> Term:
    """Each of the sets has a member."""
    return _conjunction([make("nonempty", part) for part in _all(S, SET, "nonempty")])


def disjoint(*S: Term) -> Term:
    """No two of the sets share a member."""
    sets = _all(S, SET, "disjoint")
    return make("disjoint", *sets) if len(sets) > 1 else TRUE


def pairwise_disjoint(J: Term, f: Function) -> Term:
    """f(j) and f(k) share no member when j and k are different members of J."""
    return _bind("pairwise_disjoint", J, f, SET)


def independent(S: Term, f: Function) -> Term:
    """The events f(i), i in S, are mutually independent."""
    return _bind("independent", S, f, EVENT)


def distinct(*Q: Term) -> Term:
    """At every outcome, no two of the lifetimes are equal. Two values of +∞ are equal."""
    parts = _all(Q, LIFE, "distinct")
    return make("distinct", *parts) if len(parts) > 1 else TRUE


def proper(Q: Term) -> Term:
    """0 ≤ Q < +∞ at every outcome."""
    return make("proper", coerce(Q, LIFE, "proper: Q"))


# Dispatch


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
    checked = _all(sets, SET, "ind_set")

    def kth(k: Term) -> Term:
        result = EMPTY
        for position in reversed(range(len(checked))):
            result = where(eq(k, position), checked[position], result)
        return result

    return kth
