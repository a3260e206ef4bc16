"""A closed form as a sympy expression, for display and calculus. No text is ever parsed.

F_X(i, t) and R_X(i, t) are cdf and rel. A product over a set L runs over L[1], …, L[|L|].
"""

from typing import Any

import sympy

from senproof.terms import INDEX, LIFE, Term, apply, deep_recursion, subterms, var
from senproof.terms.printing import text

_ARITHMETIC = {"add": sympy.Add, "mul": sympy.Mul, "sub": lambda a, b: a - b}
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
            return sympy.Symbol(term.data.name, real=True)
        if op in _ARITHMETIC:
            return _ARITHMETIC[op](*map(self, args))
        if op in _LOGIC and all(arg.sort in ("index", "real", "proposition") for arg in args):
            return _LOGIC[op](*map(self, args))
        if op == "member":
            name, indices = self.named(args[1])
            return sympy.Eq(sympy.Function(f"in_{name}")(*indices, self(args[0])), 1)
        if op == "where":
            return sympy.Piecewise((self(args[1]), self(args[0])), (self(args[2]), True))
        if op == "product":
            return self.product(term)
        if op == "prob" and args[0].op in ("dft_event", "drbd_event"):
            op, args = "cdf" if args[0].op == "dft_event" else "rel", args[0].args
        if op in ("cdf", "rel"):
            name, indices = self.named(args[0])
            return sympy.Function(f"{'F' if op == 'cdf' else 'R'}_{name}")(*indices, self(args[1]))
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
        return text(term), [self(index) for index in self.scope if index.data in term.free]

    def product(self, term: Term) -> Any:
        over, body = term.args
        if over.op == "indices" and all(member.op == "nat" for member in over.args):
            return sympy.Mul(*[self(apply(body, member)) for member in dict.fromkeys(over.args)])
        label = f"i{len(self.scope) + 1}"
        while label in self.taken:
            label += "_"
        name, indices = self.named(over)
        position = sympy.Symbol(label, integer=True, positive=True)
        size = sympy.Symbol(f"|{name}|", integer=True, nonnegative=True)
        size = sympy.Function(f"|{name}|")(*indices) if indices else size
        index = var(label, INDEX)
        outer, self.done = self.done, {i: self.done[i] for i in self.scope}
        self.done[index] = sympy.IndexedBase(sympy.Symbol(name))[(*indices, position)]
        self.scope.append(index)
        factor = self(apply(body, index))
        self.scope.pop()
        self.done = outer
        return sympy.Product(factor, (position, 1, size))
