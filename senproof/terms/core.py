"""The term type. Trusted.

Terms are immutable, well-sorted by construction and interned, so `is` decides equality and shared
parts are stored once. Bound indices and reals are de Bruijn numbers, in one numbering, so no
substitution can capture one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from threading import RLock
from typing import Any, NamedTuple, cast
from weakref import WeakValueDictionary

from senproof.terms.operators import Operators
from senproof.terms.signature import BODY, INDEX, REAL, REAL_BINDERS, Sort, result_sort

MAX_DEPTH = 2000


class Var(NamedTuple):
    """A variable. A family takes one index, as in X[i], and `sort` is that of its members."""

    name: str
    sort: Sort
    family: bool = False


@dataclass(frozen=True, slots=True, weakref_slot=True, eq=False, init=False, repr=False)
class Term(Operators):
    """An operator applied to arguments.

    `data` is a Var for "var" and "app", an int for "nat", "bound", "bound_real" and "at_least",
    a Fraction for "num", and otherwise None.
    """

    op: str
    args: tuple[Term, ...]
    data: Any
    sort: Sort
    free: frozenset[Var]
    loose: int  # how many binders must enclose the term before it is closed
    unbound: int  # bit 2n: it has an index of the n-th binder around it; bit 2n + 1: a real
    depth: int

    def __new__(cls, op: str, args: Iterable[Term] = (), data: Any = None) -> Term:
        args = tuple(args)
        if type(data) is not _DATA.get(op, type(None)):
            raise TypeError(f"{op} cannot carry {data!r}")
        if any(type(arg) is not Term for arg in args):
            raise TypeError(f"the arguments of {op} must be terms")
        known = _INTERNED.get((op, args, data))
        if known is not None:
            return known
        sort = _sort_of(op, args, data)
        free = frozenset([data] if type(data) is Var else [])
        unbound, depth = (_BITS[op] << 2 * cast(int, data) if op in _BITS else 0), 1
        for position, arg in enumerate(args):
            free = arg.free if free <= arg.free else free | arg.free
            if arg.unbound:
                unbound |= _outside(op, arg) if position == BODY.get(op) else arg.unbound
            depth = max(depth, arg.depth + 1)
        if depth > MAX_DEPTH:
            raise ValueError(f"a term is nested more than {MAX_DEPTH} levels deep")
        term = object.__new__(Term)
        values = (op, args, data, sort, free, (unbound.bit_length() + 1) // 2, unbound, depth)
        for field, value in zip(_FIELDS, values, strict=True):
            object.__setattr__(term, field, value)
        with _INTERNING:  # another thread may have made the same term meanwhile
            return _INTERNED.setdefault((op, args, data), term)

    def __reduce__(self) -> tuple[Any, ...]:
        return Term, (self.op, self.args, self.data)


_FIELDS = ("op", "args", "data", "sort", "free", "loose", "unbound", "depth")
_BITS = {"bound": 1, "bound_real": 2}
_DATA: dict[str, type] = {"var": Var, "app": Var, "num": Fraction}
_DATA |= dict.fromkeys(("nat", "at_least", *_BITS), int)
_INTERNED: WeakValueDictionary[tuple[str, tuple[Term, ...], Any], Term] = WeakValueDictionary()
_INTERNING = RLock()


def _outside(binder: str, body: Term) -> int:
    """What a body leaves unbound outside its binder."""
    if body.unbound & _BITS["bound" if binder in REAL_BINDERS else "bound_real"]:
        raise TypeError(f"the body of {binder} takes an index for a real, or a real for an index")
    return body.unbound >> 2


def _sort_of(op: str, args: tuple[Term, ...], data: Any) -> Sort:
    sorts = [arg.sort for arg in args]
    sort: Sort | None
    if op in ("var", "app"):
        fits = data.family is (op == "app") and sorts == [INDEX] * data.family
        sort = data.sort if fits and type(data.name) is str and type(data.sort) is Sort else None
    elif op in ("nat", "num", *_BITS):
        too_far = op in _BITS and data > MAX_DEPTH  # no term has that many binders
        sort = None if args or too_far else INDEX if op in ("nat", "bound") else REAL
    else:
        sort = result_sort(op, sorts)
    if sort is None or (type(data) is int and data < 0):
        raise TypeError(f"{op} does not apply to ({', '.join(sorts)}) with data {data!r}")
    if op == "mul" and sort is INDEX and sum(arg.op != "nat" for arg in args) > 1:
        raise TypeError("an index can be multiplied only by a whole number, as in 2 * i")
    return sort


def make(op: str, *args: Term) -> Term:
    return Term(op, args)


def var(name: str, sort: Sort) -> Term:
    return Term("var", (), Var(name, sort))


def app(name: str, sort: Sort, index: Term) -> Term:
    return Term("app", (index,), Var(name, sort, True))


def nat(value: int) -> Term:
    return Term("nat", (), value)


def num(value: int | Fraction) -> Term:
    return Term("num", (), Fraction(value))


def subterms(*roots: Term) -> Iterator[Term]:
    """Every distinct subterm once, arguments before the term that holds them."""
    seen: set[Term] = set()
    stack = [(TRUE, iter(roots))]  # each term with its unvisited arguments; the first is a dummy
    while stack:
        for term in stack[-1][1]:
            if term not in seen:
                seen.add(term)
                stack.append((term, iter(term.args)))
                break
        else:
            holder = stack.pop()[0]
            if stack:
                yield holder


BOUND, BOUND_REAL = Term("bound", (), 0), Term("bound_real", (), 0)
TRUE, FALSE = make("and"), make("or")
EMPTY = make("indices")
CERTAIN, IMPOSSIBLE = make("certain"), make("impossible")
ZERO, ONE = num(0), num(1)
