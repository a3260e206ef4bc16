"""A closed form as a sympy expression, for display and calculus. No text is ever parsed.

F_X(i, t) and R_X(i, t) are cdf and rel. A product or a sum over a set L runs over L[1], …, L[|L|].
An integral over the law of Y is written with the derivative of F_Y, which is right where Y has a
density. Quotients are sympy's, which takes x / x for 1.
"""

from typing import Any

import sympy

from senproof.terms import INDEX, LIFE, REAL, Term, apply, deep_recursion, make, subterms, var
from senproof.terms.notation import real_name
from senproof.terms.printing import text

_ARITHMETIC = {
    "add": sympy.Add,
    "mul": sympy.Mul,
    "sub": lambda a, b: a - b,
    "monus": lambda m, n: sympy.Max(m - n, 0),
    "power": sympy.Pow,
    "index_mul": sympy.Mul,
    "index_power": sympy.Pow,
    "div": lambda x, y: x / y,
    "exp": sympy.exp,
    "choose": sympy.binomial,
    "to_real": lambda n: n,
}
_FOLDS = {"product": (sympy.Mul, sympy.Product), "total": (sympy.Add, sympy.Sum)}
_NATURAL = {"integer": True, "nonnegative": True}
_LOGIC = {"and": sympy.And, "or": sympy.Or, "not": sympy.Not, "eq": sympy.Eq, "le": sympy.Le}


def to_sympy(formula: Term) -> Any:
    with deep_recursion():
        return _Converter(formula)(formula)


class _Converter:
    def __init__(self, formula: Term) -> None:
        self.done: dict[Term, Any] = {}
        self.taken = {variable.name for variable in formula.free}
        self.scope: list[Term] = []

    def __call__(self, term: Term) -> Any:
        if term not in self.done:
            self.done[term] = self.convert(term)
        return self.done[term]

    def convert(self, term: Term) -> Any:
        op, args = term.op, term.args
        if op in ("nat", "num"):
            return sympy.Rational(term.data.numerator, term.data.denominator)
        if op == "var":
            return sympy.Symbol(
                term.data.name, **_NATURAL if term.sort is INDEX else {"real": True}
            )
        if op == "app" and term.sort in (REAL, INDEX):
            return sympy.Function(term.data.name)(self(args[0]))
        if op == "card":
            return self.size(args[0])
        if op in _ARITHMETIC:
            return _ARITHMETIC[op](*map(self, args))
        if op in _LOGIC and all(arg.sort in ("index", "real", "proposition") for arg in args):
            return _LOGIC[op](*map(self, args))
        if op == "member" and args[1].op == "index_range":
            index, start, stop = map(self, (args[0], *args[1].args))
            return sympy.And(start <= index, index < stop)
        if op == "member":
            name, indices = self.named(args[1])
            return sympy.Eq(sympy.Function(f"in_{name}")(*indices, self(args[0])), 1)
        if op == "where":
            return sympy.Piecewise((self(args[1]), self(args[0])), (self(args[2]), True))
        if op in _FOLDS:
            return self.fold(term)
        if op in ("integral", "mean_life"):
            return self.integral(term)
        if op == "prob" and args[0].op == "fails":
            name, indices = self.named(args[0].args[0])
            return sympy.Function(f"F_{name}")(*indices, sympy.oo)
        if op == "prob" and args[0].op in ("dft_event", "drbd_event"):
            op, args = "cdf" if args[0].op == "dft_event" else "rel", args[0].args
        if op in ("cdf", "rel"):
            name, indices = self.named(args[0])
            return sympy.Function(f"{'F' if op == 'cdf' else 'R'}_{name}")(*indices, self(args[1]))
        if op == "prob" and args[0].op == "at_least_of":
            free = [var(v.name, v.sort) for v in sorted(term.free) if not v.family]
            numbers = [self(part) for part in free if part.sort in (INDEX, REAL)]
            return sympy.Function(text(term))(*numbers)
        raise ValueError(f"to_sympy: {text(term)} is not part of a closed form")

    def named(self, term: Term) -> tuple[str, list[Any]]:
        """A name for a lifetime or a set, and the indices that it depends on."""
        members = [part for part in subterms(term) if part.op == "app"]
        shared = {part.args[0] for part in members}
        if term.op == "app" or (term.sort is LIFE and len(shared) == 1 and term.depth < 9):
            (index,) = [term.args[0]] if term.op == "app" else shared
            if not index.loose:
                names = {part: part.data.name for part in members}
                return text(term, names), [self(index)]
        free = [var(v.name, INDEX) for v in sorted(term.free) if v.sort is INDEX and not v.family]
        return text(term), [self(index) for index in free]

    def size(self, over: Term) -> Any:
        if over.op == "index_range":
            return sympy.Max(self(over.args[1]) - self(over.args[0]), 0)
        if _is_listed(over):
            return sympy.Integer(len(set(over.args)))
        name, indices = self.named(over)
        if indices:
            return sympy.Function(f"|{name}|")(*indices)
        return sympy.Symbol(f"|{name}|", **_NATURAL)

    def integral(self, term: Term) -> Any:
        label, life = real_name("integral", self.taken), term.args[0]
        y = var(label, REAL)
        self.taken.add(label)
        if term.op == "mean_life":
            return sympy.Integral(self(make("rel", life, y)), (self(y), 0, sympy.oo))
        density = sympy.Derivative(self(make("cdf", life, y)), self(y))
        end = sympy.Max(0, self(term.args[1]))  # sympy would invert a range that runs backwards
        return sympy.Integral(self(apply(term.args[2], y)) * density, (self(y), 0, end))

    def fold(self, term: Term) -> Any:
        (over, body), (listed, generic) = term.args, _FOLDS[term.op]
        if _is_listed(over):
            return listed(*[self(apply(body, member)) for member in dict.fromkeys(over.args)])
        label = f"i{len(self.scope) + 1}"
        while label in self.taken:
            label += "_"
        if over.op == "index_range":
            member = position = sympy.Symbol(label, **_NATURAL)
            first, stop = map(self, over.args)
            last = sympy.Max(first, stop) - 1  # sympy would invert a range that runs backwards
        else:
            name, indices = self.named(over)
            position = sympy.Symbol(label, integer=True, positive=True)
            member = sympy.IndexedBase(sympy.Symbol(name))[(*indices, position)]
            first, last = 1, self.size(over)
        index = var(label, INDEX)
        outer, self.done = self.done, {i: self.done[i] for i in self.scope}
        self.done[index] = member
        self.scope.append(index)
        part = self(apply(body, index))
        self.scope.pop()
        self.done = outer
        return generic(part, (position, first, last))


def _is_listed(over: Term) -> bool:
    return over.op == "indices" and all(member.op == "nat" for member in over.args)
