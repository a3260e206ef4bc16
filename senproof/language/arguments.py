"""Check the arguments of constructors, and turn a Python function into a binder's body."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from inspect import isfunction
from itertools import count

from senproof.terms import (
    INDEX,
    REAL,
    SET,
    Sort,
    Term,
    abstract,
    deep_recursion,
    make,
    subterms,
    var,
)
from senproof.terms.coercion import ARGUMENT, coerce, describe

Value = Term | int | Fraction
Function = Callable[[Term], Value]

_arguments = count()


def checked_name(name: str, caller: str) -> str:
    if not isinstance(name, str):
        raise TypeError(f"{caller}: name must be a string, not {describe(name)}")
    if not name or name[0] < " " or any("\ud800" <= c <= "\udfff" for c in name):
        raise ValueError(f"{caller}: the name {name!r} is empty or does not start as text")
    return str(name)


def as_instant(t: Value, caller: str) -> Term:
    if isinstance(t, Term) and t.sort not in (REAL, INDEX):
        raise TypeError(f"{caller}: t must be an instant, not {describe(t)}")
    term = coerce(t, REAL, f"{caller}: the instant t")
    if any(part.op in ("prob", "cdf", "rel", "product") for part in subterms(term)):
        raise TypeError(f"{caller}: t must be an instant, not {describe(t)}")
    return term


def closed_over(
    f: Function, of: Sort, sorts: Sequence[Sort], caller: str, name: str = "f"
) -> tuple[Term, Term, Term]:
    """f as a binder's body, of one of the sorts; the variable that f was given; and its value."""
    noun, letter = ("index", "i") if of is INDEX else ("instant", "s")
    if not callable(f):
        raise TypeError(f"{caller}: {name} must be a function of one {noun}, not {describe(f)}")
    named = f.__code__.co_varnames[: f.__code__.co_argcount] if isfunction(f) else ()
    argument = var(f"{ARGUMENT}{next(_arguments)}:{named[0] if named else letter}", of)
    found = f(argument)
    sort = found.sort if isinstance(found, Term) and found.sort in sorts else sorts[0]
    with deep_recursion():
        value = coerce(found, sort, f"{caller}: the value of {name}")
        return abstract(value, argument), argument, value


def opened(
    S: Term, f: Function, sorts: Sequence[Sort], caller: str, place: str = "the first argument"
) -> tuple[Term, Term]:
    """The set and the body of a binder. The body has one of the sorts."""
    over = coerce(S, SET, f"{caller}: {place}")
    return over, closed_over(f, INDEX, sorts, caller)[0]


def bind(op: str, S: Term, f: Function, *sorts: Sort, caller: str = "") -> Term:
    return make(op, *opened(S, f, sorts, caller or op))


def bind_vote(op: str, k: Term | int, S: Term, f: Function, sort: Sort) -> Term:
    needed = coerce(k, INDEX, f"{op}: k")
    return make(op, *opened(S, f, [sort], op, "the second argument"), needed)


def each_as(values: Sequence[object], sort: Sort, caller: str) -> list[Term]:
    return [coerce(value, sort, f"{caller}: argument {n}") for n, value in enumerate(values, 1)]


def conjunction(parts: list[Term]) -> Term:
    return parts[0] if len(parts) == 1 else make("and", *parts)
