"""The values of indices, sets, instants and conditions in an instance.

A binder's body is read once for a whole run of indices, not once for each: the innermost bound
index stands for the run, and an index term is then scale·i + offset. Where the members of a run
would take different branches, the run is split and each part is read again.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from math import comb, prod
from typing import Any, NoReturn, TypeVar

from senproof.errors import InputError
from senproof.numerics.bindings import Bindings, missing
from senproof.numerics.index_sets import IndexSet, Run, count, scaled, single, united
from senproof.terms import INDEX, REAL, SET, Term
from senproof.terms.printing import text

T = TypeVar("T")

_MAX_BITS = 10**6  # of an exact power or binomial coefficient


class UndecidedError(InputError):
    """The value of a term depends on probabilities or on outcomes."""


class NeedsTimeError(InputError):
    """The value of a term depends on the instant."""


class _Split(Exception):
    def __init__(self, scope: "Scope", parts: Iterable[Run]) -> None:
        self.scope, self.parts = scope, parts


@dataclass(eq=False, slots=True)
class Scope:
    """The innermost bound index ranges over `run`; `outer` has the others, innermost first."""

    bindings: Bindings
    time: Term | None
    now: Fraction | None = None
    run: Run = range(0)
    outer: tuple[int, ...] = ()
    root: "Scope | None" = None
    memo: dict[Any, Any] = field(default_factory=dict)

    def home(self, term: Term) -> "Scope":
        """The scope in which to read a term, so that a closed one is read only once."""
        return self if term.loose else self.root or self

    def at(self, now: Fraction) -> "Scope":
        root = self.root.at(now) if self.root else None
        return Scope(self.bindings, self.time, now, self.run, self.outer, root)

    def each(self, binder: Term, read: Callable[["Scope", Term], T]) -> Iterator[tuple[Run, T]]:
        """`read` of the binder's body, for runs that together make up the binder's set."""
        over, body = binder.args[:2]
        outer = (self.only(), *self.outer) if binder.loose else ()
        pending: list[Iterator[Run]] = [iter(self.set(over).runs)]
        while pending:
            if (run := next(pending[-1], None)) is None:
                pending.pop()
                continue
            inner = Scope(self.bindings, self.time, self.now, run, outer, self.root or self)
            try:
                value = read(inner, body)
            except _Split as split:
                if split.scope is not inner:
                    raise
                pending.append(iter(split.parts))
            else:
                yield run, value

    def only(self) -> int:
        """The innermost bound index, for a term that must be read one index at a time."""
        if count(self.run) > 1:
            raise _Split(self, map(single, IndexSet((self.run,))))
        return int(self.run[0])

    def index(self, term: Term) -> tuple[int, int]:
        """Scale and offset. The scale is 0 if the index is the same all over the run."""
        match term.op:
            case "nat":
                return 0, term.data
            case "bound" if term.data:
                return 0, self.outer[term.data - 1]
            case "bound":
                return (1, 0) if count(self.run) > 1 else (0, int(self.run[0]))
            case "where":
                return self.index(self.branch(term))
            case "add":
                scale, offset = 0, 0
                for a, b in map(self.index, term.args):
                    scale, offset = scale + a, offset + b
                return scale, offset
            case "mul":
                scale, offset = 0, 1
                for a, b in map(self.index, term.args):  # at most one factor has a scale
                    scale, offset = scale * b + offset * a, offset * b
                return scale, offset
            case "var" if term.data in self.bindings.naturals:
                return 0, self.bindings.naturals[term.data]
            case "card":
                return 0, self.set(term.args[0]).size
            case "index_mul":
                return 0, prod(map(self.fixed, term.args))
            case "index_power":
                n, k = map(self.fixed, term.args)
                return 0, int(_power(Fraction(n), k))
            case "monus" | "choose":
                n, k = map(self.fixed, term.args)
                return 0, max(n - k, 0) if term.op == "monus" else _choose(n, k)
        self._refuse(term)

    def fixed(self, term: Term) -> int:
        scale, offset = self.index(term)
        return scale * self.only() + offset if scale else offset

    def set(self, term: Term) -> IndexSet:
        """A set that is the same all over the run."""
        home = self.home(term)
        found: IndexSet | None = home.memo.get(term)
        if found is None:
            found = home.memo[term] = home._set(term)
        return found

    def _set(self, term: Term) -> IndexSet:
        match term.op:
            case "var" | "app":
                return self.bindings.set_of(term.data, *map(self.fixed, term.args))
            case "where":
                return self.set(self.branch(term))
            case "indices":
                return united([single(self.fixed(arg)) for arg in term.args])
            case "union":
                return united([run for arg in term.args for run in self.set(arg).runs])
            case "index_range":
                return united([range(*map(self.fixed, term.args))])
            case "set_inter":
                return self.set(term.args[0]) & self.set(term.args[1])
            case "set_minus":
                return self.set(term.args[0]) - self.set(term.args[1])
            case "image":
                return united([scaled(run, *at) for run, at in self.each(term, Scope.index)])
        return united([run for _, runs in self.each(term, Scope.sweep) for run in runs])

    def sweep(self, term: Term) -> list[Run]:
        """Runs whose union is that of the set over the whole run."""
        if term.op == "where":
            return self.sweep(self.branch(term))
        if term.op == "union":
            return [run for arg in term.args for run in self.sweep(arg)]
        if term.op == "indices":
            return [scaled(self.run, *self.index(arg)) for arg in term.args]
        return list(self.set(term).runs)

    def real(self, term: Term) -> Fraction:
        """A real that involves no probability."""
        match term.op:
            case "num":
                return Fraction(term.data)
            case "var" if term is self.time:
                if self.now is None:
                    raise NeedsTimeError(f"a set or a spare's part cannot depend on {text(term)}")
                return self.now
            case "var" | "app" if term.data in self.bindings.reals:
                return self.bindings.reals[term.data]
            case "app":
                return self.bindings.real_of(term.data, self.fixed(term.args[0]))
            case "to_real":
                return Fraction(self.fixed(term.args[0]))
            case "power":
                return _power(self.real(term.args[0]), self.fixed(term.args[1]))
            case "div":
                top, bottom = map(self.real, term.args)
                if not bottom:
                    raise UndecidedError(f"{text(term):.200} divides by 0")
                return top / bottom
            case "total":
                return sum((x * count(run) for run, x in self.each(term, Scope.real)), Fraction(0))
            case "product":
                powers = (_power(x, count(run)) for run, x in self.each(term, Scope.real))
                return prod(powers, start=Fraction(1))
            case "where":
                return self.real(self.branch(term))
            case "add" | "mul" | "sub":
                parts = [self.real(arg) for arg in term.args]
                if term.op == "sub":
                    return parts[0] - parts[1]
                return Fraction(sum(parts) if term.op == "add" else prod(parts))
        self._refuse(term)

    def branch(self, where: Term) -> Term:
        return where.args[1] if self.holds(where.args[0]) else where.args[2]

    def holds(self, term: Term) -> bool:
        """A condition on indices, sets and instants, which is the same all over the run."""
        self, args = self.home(term), term.args
        sort = args[0].sort if args else None
        match term.op:
            case "and":
                return all(self.holds(arg) for arg in args)
            case "or":
                return any(self.holds(arg) for arg in args)
            case "not":
                return not self.holds(args[0])
            case "implies":
                return not self.holds(args[0]) or self.holds(args[1])
            case "where":
                return self.holds(self.branch(term))
            case "forall":
                return all(value for _, value in self.each(term, Scope.holds))
            case "member":
                return self.contains(args[1], self.index(args[0]))
            case "finite":
                self.sweep(args[0]) if term.loose else self.set(args[0])
                return True  # every set that has a value is finite
            case "nonempty":
                return bool(self.sweep(args[0]) if term.loose else self.set(args[0]))
            case "subset":
                return not self.set(args[0]) - self.set(args[1])
            case "disjoint":
                return not any(self._intersect(a, b) for a, b in combinations(args, 2))
            case "pairwise_disjoint":
                return self.overlap(term) is None
            case "eq" | "le" if sort is INDEX:
                return self._compare(term.op, self.index(args[0]), self.index(args[1]))
            case "eq" | "le" if sort is REAL:
                a, b = self.real(args[0]), self.real(args[1])
                return a == b if term.op == "eq" else a <= b
            case "eq" if sort is SET:
                a_set, b_set = self.set(args[0]), self.set(args[1])
                return not (a_set - b_set or b_set - a_set)
            case "eq" if sort is term.sort:
                return self.holds(args[0]) == self.holds(args[1])
        self._refuse(term)

    def contains(self, members: Term, index: tuple[int, int]) -> bool:
        if members.loose and members.op == "indices":
            return any(self._compare("eq", index, self.index(arg)) for arg in members.args)
        scale, offset = index
        if not scale:
            return bool(self.set(members) & IndexSet((single(offset),)))
        return self._uniform(self.set(members).preimage(scale, offset, self.run))

    def overlap(self, binder: Term) -> tuple[int, int, int] | None:
        """Two members of a `pairwise_disjoint` and an index that their sets share, if any."""

        def sizes(scope: Scope, body: Term) -> tuple[int, list[Run]]:
            while body.op == "where":
                body = scope.branch(body)
            size = len(body.args) if body.op == "indices" else scope.set(body).size
            return size * count(scope.run), scope.sweep(body)

        found = [value for _, value in self.each(binder, sizes)]
        if united([run for _, runs in found for run in runs]).size == sum(n for n, _ in found):
            return None
        owners: dict[int, int] = {}
        sets = sorted(value for _, value in self.each(binder, lambda s, b: (s.only(), s.set(b))))
        if len(sets) <= 64:
            pairs = combinations(sets, 2)
            return next(((j, k, (a & b).least) for (j, a), (k, b) in pairs if a & b), None)
        shared = ((owners.setdefault(i, k), k, i) for k, members in sets for i in members)
        return next((clash for clash in shared if clash[0] != clash[1]), None)

    def _intersect(self, a: Term, b: Term) -> bool:
        for first, second in ((a, b), (b, a)):
            if first.loose and first.op == "indices":
                return any(self.contains(second, self.index(arg)) for arg in first.args)
        return bool(self.set(a) & self.set(b))

    def _compare(self, op: str, a: tuple[int, int], b: tuple[int, int]) -> bool:
        scale, room = a[0] - b[0], b[1] - a[1]  # is scale·i = room, or ≤ room?
        if not scale:
            return room == 0 if op == "eq" else room >= 0
        if op == "eq":
            solutions = range(0) if room % scale else single(room // scale)
        elif scale > 0:
            solutions = range(room // scale + 1)
        else:
            solutions = range(-(room // -scale), int(self.run[-1]) + 1)
        return self._uniform(united([solutions]) & IndexSet((self.run,)))

    def _uniform(self, where_true: IndexSet) -> bool:
        if where_true and where_true.size < count(self.run):
            raise _Split(self, where_true.runs + (IndexSet((self.run,)) - where_true).runs)
        return bool(where_true)

    def _refuse(self, term: Term) -> NoReturn:
        if term.op in ("var", "app"):
            raise missing(term.data)
        raise UndecidedError(f"{text(term):.200} cannot be decided from sets and instants alone")


def _choose(n: int, k: int) -> int:
    if min(k, n - k) * n.bit_length() > _MAX_BITS:
        raise InputError(f"choose({n}, {k}) is too large to compute")
    return comb(n, k)


def _power(x: Fraction, n: int) -> Fraction:
    if n * (max(abs(x.numerator), x.denominator).bit_length() - 1) > _MAX_BITS:
        raise UndecidedError(f"a power with the exponent {n} is too large to compute exactly")
    return x**n
