"""Propositions as a quantifier-free z3 problem, for small sets and a space with one outcome.

A lifetime is a real up to the constant `never`, which lies above every instant. A probability is
0 or 1.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from senproof.finite_models.budget import Budget, Undecided
from senproof.finite_models.circuits import Encoder, Index, Places
from senproof.finite_models.model import NEVER, Cell, Value
from senproof.finite_models.solver import Solution, call, real
from senproof.terms import BINDERS, EVENT, INDEX, LIFE, PROP, REAL, SET, VOTES, Term, Var

Scope = tuple[Index, ...]

_SORTS = {INDEX: "Int", REAL: "Real", LIFE: "Real", EVENT: "Bool", PROP: "Bool"}
_ROUND = ("5.0", "10.0", "0.5", "0.0", "(- 1.0)")
_GATES = """(declare-const never Real) (assert (> never 0.0))
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun most ((a Real) (b Real)) Real (ite (<= a b) b a))
(define-fun before ((a Real) (b Real)) Real (ite (< a b) a never))
(define-fun simultaneous ((a Real) (b Real)) Real (ite (= a b) a never))
(define-fun after ((a Real) (b Real)) Real (ite (> a b) a never))
(define-fun r_wsp ((y Real) (a Real) (d Real)) Real (least (after a y) (after y d)))
(define-fun wsp ((y Real) (a Real) (d Real)) Real (ite (or (<= d y) (= a y)) y (after a y)))"""
_HEADS = {
    **dict.fromkeys(("min", "d_or", "r_and", "n_or", "nr_and"), "least"),
    **dict.fromkeys(("max", "d_and", "r_or", "n_and", "nr_or"), "most"),
    **{"add": "+", "sub": "-", "mul": "*", "eq": "=", "le": "<=", "implies": "=>"},
    **{"dft_event": "<=", "cdf": "<=", "drbd_event": ">", "rel": ">", "complement": "not"},
    **{"certain": "true", "impossible": "false", "div": "/", "index_mul": "*"},
}


def solve(
    facts: Sequence[Term], size: int, literals: Sequence[int], budget: Budget
) -> Callable[[Cell], Value | None] | None:
    """z3's values for the cells, if it meets the facts; None for a cell that they leave free.

    Each set may hold `size` indices besides the literals, and is not empty if that is possible.
    """
    encoding = _Encoding(size, literals, budget)
    for fact in facts:
        encoding.script.add(f"(assert {encoding.value(fact, ())})")
    both = encoding.plain + encoding.small
    wishes = [both + encoding.from_one, both, encoding.plain, encoding.small]
    solution = encoding.script.solve([encoding.all(wish) for wish in wishes])
    return None if solution is None else lambda cell: encoding.read(solution, cell)


class _Encoding(Encoder):
    def __init__(self, size: int, literals: Sequence[int], budget: Budget) -> None:
        super().__init__(budget)
        self.size, self.literals = size, literals
        self.script.add(_GATES)
        self.symbols: dict[Var, str] = {}
        self.plain: list[str] = []  # sets are not empty, and times are positive and finite
        self.small: list[str] = []  # numbers are short
        self.from_one: list[str] = []  # no index is 0
        self._known: dict[tuple[Term, Scope], Any] = {}

    def value(self, term: Term, scope: Scope) -> Any:
        key = term, scope[: term.loose]
        if key not in self._known:
            self.budget.spend()
            self._known[key] = self._value(term, scope)
        return self._known[key]

    def _value(self, term: Term, scope: Scope) -> Any:
        op, args = term.op, term.args
        match op:
            case "nat":
                return term.data
            case "num":
                return f"{term.data}.0" if term.data in (0, 1) else real(term.data)
            case "bound":
                return scope[term.data]
            case "var" | "app":
                return self._variable(term.data, [self.value(arg, scope) for arg in args])
            case "where":
                test = self.value(args[0], scope)
                if test in ("true", "false"):
                    return self.value(args[1 if test == "true" else 2], scope)
                a, b = self.value(args[1], scope), self.value(args[2], scope)
                if term.sort is SET:
                    return self.within(test, a) + self.within(self.negate(test), b)
                if a in self._bits and b in self._bits:
                    return self.bit(self.name("Bool", "ite", test, self._bits[a], self._bits[b]))
                return self.name(_SORTS[term.sort], "ite", test, a, b)
            case "finite" | "independent" | "independent_lifetimes":
                return "true"
            case "forall_real" | "integral" | "mean_life":
                raise Undecided("no query ranges over instants")
        if op in BINDERS:
            places = [place for place in self.value(args[0], scope) if place[0] != "false"]
            bodies = [self.value(args[1], (i, *scope)) for _, i in places]
            if op in VOTES:
                return self._vote(op, self.value(args[2], scope), self.once(places), bodies)
            return self._binder(term, places, bodies)
        parts = [self.value(arg, scope) for arg in args]
        if term.sort is SET or (args and args[-1].sort is SET):
            return self._on_sets(op, parts)
        return self._operator(term, parts)

    def _on_sets(self, op: str, parts: list[Any]) -> Any:
        match op:
            case "indices":
                return [("true", index) for index in parts]
            case "union":
                return list(dict.fromkeys(place for part in parts for place in part))
            case "index_range":
                return self.between(parts[0], parts[1], self.size + 1 + len(self.literals))
            case "set_inter":
                return [(self.all([f, self.member(i, parts[1])]), i) for f, i in parts[0]]
            case "set_minus":
                outside = [(f, self.negate(self.member(i, parts[1])), i) for f, i in parts[0]]
                return [(self.all([f, kept]), i) for f, kept, i in outside]
            case "card":
                return self.count(self.once(parts[0]))
            case "member":
                return self.member(*parts)
            case "subset":
                return self.subset(*parts)
            case "eq":
                return self.all([self.subset(*parts), self.subset(*parts[::-1])])
            case "nonempty":
                return self.any([filled for filled, _ in parts[0]])
        return self.negate(self.any([self.meet(a, b) for a, b in combinations(parts, 2)]))

    def _operator(self, term: Term, parts: list[Any]) -> Any:
        op = term.op
        if op in ("at", "dft_event", "drbd_event", "cdf", "rel"):
            self.script.add(f"(assert (< {parts[-1]} never))")
        match op:
            case "and" | "inter":
                return self.all(parts)
            case "or" | "union":
                return self.any(parts)
            case "at":
                return parts[0]
            case "prob":
                return self.bit(parts[0])
            case "cdf" | "rel":
                return self.bit(self.name("Bool", _HEADS[op], *parts))
            case "sub" if parts[0] == "1.0" and parts[1] in self._bits:
                return self.bit(self.negate(self._bits[parts[1]]))
            case "mul" if term.sort is REAL:
                return self.multiply(parts)
            case "eq":
                return self.equal(*parts)
            case "proper":
                return self.name("Bool", "and", f"(<= 0.0 {parts[0]})", f"(< {parts[0]} never)")
            case "at_least":
                return self.name("Bool", ">=", self.count(parts), term.data)
            case "monus":
                return self.name("Int", "ite", call("<", parts), 0, call("-", parts))
            case "fails":
                return self.name("Bool", "<", parts[0], "never")
            case "plus":
                finite, total = f"(< (most {parts[0]} {parts[1]}) never)", call("+", parts)
                self.script.add(f"(assert (=> {finite} (< {total} never)))")
                return self.name("Real", "ite", finite, total, "never")
            case "power" | "index_power" | "choose" | "exp":
                return getattr(self, op)(*parts)
        return self.name(_SORTS[term.sort], _HEADS.get(op, op), *parts)

    def _vote(self, op: str, k: Index, present: list[str], bodies: list[str]) -> str:
        rows = list(zip(present, bodies, strict=True))
        if op == "at_least_of":
            return self.name("Bool", ">=", self.count(map(self.all, rows)), k)
        smallest: list[str] = []
        for filled, body in rows:
            life = self.name("Real", "ite", filled, body, "never")
            for n, other in enumerate(smallest):
                smallest[n], life = (self.name("Real", f, other, life) for f in ("least", "most"))
            smallest.append(life)
        return self.table("Real", k, ["0.0", *smallest, "never"])

    def _binder(self, term: Term, places: Places, bodies: list[Any]) -> Any:
        rows = [(filled, i, body) for (filled, i), body in zip(places, bodies, strict=True)]
        match term.op:
            case "image":
                return [(filled, body) for filled, _, body in rows]
            case "big_union" if term.sort is SET:
                return [place for filled, _, body in rows for place in self.within(filled, body)]
            case "big_union":
                return self.any([self.all([filled, body]) for filled, _, body in rows])
            case "big_inter" | "forall":
                return self.all([self.any([self.negate(f), body]) for f, _, body in rows])
            case "pairwise_disjoint":
                clashes = [
                    self.all([f, g, self.negate(self.equal(i, j)), self.meet(a, b)])
                    for (f, i, a), (g, j, b) in combinations(rows, 2)
                ]
                return self.negate(self.any(clashes))
            case "product":
                factors = []
                for skipped, body in zip(map(self.negate, self.once(places)), bodies, strict=True):
                    if body in self._bits:
                        factors.append(self.bit(self.any([skipped, self._bits[body]])))
                    else:
                        factors.append(self.name("Real", "ite", skipped, "1.0", body))
                return self.multiply(factors)
            case "total":
                pairs = zip(self.once(places), bodies, strict=True)
                return self.name(
                    "Real", "+", "0.0", "0.0", *(f"(ite {f} {x} 0.0)" for f, x in pairs)
                )
        head = _HEADS[term.op]
        total = "never" if head == "least" else "0.0"
        for filled, _, body in rows:
            total = self.name("Real", "ite", filled, call(head, [body, total]), total)
        return total

    def _symbol(self, name: str, sort: str, args: list[Index]) -> str:
        self.script.add(f"(declare-fun {name} ({'Int' * len(args)}) {sort})")
        applied = call(name, args)
        if sort == "Int":
            self.script.add(f"(assert (>= {applied} 0))")
            self.small.append(f"(<= {applied} 20)")
            self.from_one.append(f"(> {applied} 0)")
        return applied

    def _variable(self, variable: Var, args: list[Index]) -> Any:
        name = self.symbols.setdefault(variable, f"v{len(self.symbols)}")
        if variable.sort is SET:
            free = [self._symbol(f"{name}.at{n}", "Int", args) for n in range(self.size)]
            indices: list[Index] = [*free, *self.literals]
            filled = [self._symbol(f"{name}.in{n}", "Bool", args) for n in range(len(indices))]
            self.plain.append(self.any(filled))
            return list(zip(filled, indices, strict=True))
        applied = self._symbol(name, _SORTS[variable.sort], args)
        if variable.sort is LIFE:
            self.script.add(f"(assert (<= {applied} never))")
        if variable.sort in (LIFE, REAL):
            self.plain.append(f"(< 0.0 {applied} never)")
        if variable.sort is REAL:
            self.small.append(f"(or {' '.join(f'(= {applied} {t})' for t in _ROUND)})")
        return applied

    def read(self, solution: Solution, cell: Cell) -> Value | None:
        name, sort = self.symbols.get(cell.variable), cell.variable.sort
        if name is None:
            return None
        args = () if cell.at is None else (cell.at,)
        if sort is SET:
            free = [solution.get(f"{name}.at{n}", *args) for n in range(self.size)]
            indices = [*(max(int(i or 0), 0) for i in free), *self.literals]
            filled = [solution.get(f"{name}.in{n}", *args) for n in range(len(indices))]
            return frozenset(i for i, present in zip(indices, filled, strict=True) if present)
        value = solution.get(name, *args)
        if value is None:
            return None
        if sort is LIFE and value >= (solution.get("never") or Fraction(1)):
            return NEVER
        return (
            max(int(value), 0) if sort is INDEX else value if sort in (LIFE, REAL) else bool(value)
        )
