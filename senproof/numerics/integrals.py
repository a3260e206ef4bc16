"""The value of an `integral` in a formula, by quadrature over the density of its lifetime."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from senproof.errors import InputError
from senproof.laws import Law, Tails
from senproof.laws.parameters import Floats, exact, floats
from senproof.laws.quantiles import landmarks
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.scope import Scope
from senproof.terms import REAL, Term, apply, nat, var
from senproof.terms.printing import text

_MAX_ERROR = 1e-6
_PIECES = 4
_ARITHMETIC: dict[str, Callable[..., Any]] = {
    **dict.fromkeys(("add", "total"), lambda *parts: reduce(np.add, parts, 0.0)),
    **dict.fromkeys(("mul", "product"), lambda *parts: reduce(np.multiply, parts, 1.0)),
    **{"sub": np.subtract, "div": np.divide, "exp": np.exp},
}


@dataclass(frozen=True, eq=False, repr=False)
class Integral(Law):
    """In the shape of a law, so that a plan takes it as an atom: its value, and 1 less that."""

    term: Term
    scope: Scope
    lifetimes: Lifetimes

    @staticmethod
    def of(term: Term, scope: Scope, lifetimes: Lifetimes) -> "Integral":
        for index in (scope.only(), *scope.outer) if term.loose else ():
            term = apply(term, nat(index))
        return Integral(term, scope.home(term), lifetimes)

    def __repr__(self) -> str:
        return text(self.term)

    def tails(self, t: Floats) -> Tails:
        return self.estimate(t)[0]

    def estimate(self, t: Floats) -> tuple[Tails, float]:
        readers = [_Reader(self.scope.at(exact(now)), self.lifetimes) for now in t]
        found = floats([reader.value(self.term, {}) for reader in readers])
        error = max((reader.error for reader in readers), default=0.0)
        if not (error <= _MAX_ERROR and np.isfinite(found).all()):
            raise InputError(f"quadrature finds no value to {_MAX_ERROR:g} for {self!r:.200}")
        return Tails(found, 1 - found), error


@dataclass
class _Reader:
    """Reals at one instant of the curve. `bound` has arrays for the variables of integrals."""

    scope: Scope
    lifetimes: Lifetimes
    error: float = 0.0

    def value(self, term: Term, bound: Mapping[Term, Any]) -> Any:
        op, args = term.op, term.args
        match op:
            case "var" if term in bound:
                return bound[term]
            case "total" | "product":
                parts = [apply(args[1], nat(member)) for member in self.scope.set(args[0])]
                return _ARITHMETIC[op](*[self.value(part, bound) for part in parts])
            case _ if op in _ARITHMETIC:
                return _ARITHMETIC[op](*[self.value(arg, bound) for arg in args])
            case "power":
                return np.power(self.value(args[0], bound), float(self.scope.fixed(args[1])))
            case "where":
                return self.value(self.scope.branch(term), bound)
            case "cdf" | "rel":
                law = self.lifetimes.source(self.scope, args[0]).law
                return _each(lambda t: law.tails(t)[op == "cdf"], self.value(args[1], bound))
            case "integral":
                return self.integral(term, bound)
        return float(self.scope.real(term))

    def integral(self, term: Term, bound: Mapping[Term, Any]) -> Any:
        """The atom at 0, if the law has one, and then the rest."""
        life, end, body = term.args
        law, y = self.lifetimes.source(self.scope, life).law, var(f"\0{len(bound)}", REAL)
        integrand, upper = apply(body, y), np.asarray(self.value(end, bound))
        before, at_zero, last = law.tails(floats([-5e-324, 0, upper.max()])).unreliability
        total = np.zeros(upper.shape)
        if at_zero > before:
            total = (upper >= 0) * (at_zero - before) * self.value(integrand, {**bound, y: 0.0})
        if last <= at_zero:
            return total
        if any(law.steps):
            raise InputError(f"{text(life):.200} has no density, which an integral's value needs")

        def weighted(points: Floats, *outer: Floats) -> Any:
            reals = {**dict(zip(bound, outer, strict=True)), y: points}
            density = np.nan_to_num(_each(law.density, points), posinf=0)  # a pole at 0
            return self.value(integrand, reals) * density

        return total + self.quadrature(weighted, law, upper, bound.values())

    def quadrature(self, f: Callable[..., Any], law: Law, upper: Any, outer: Iterable[Any]) -> Any:
        """∫ f from 0 to each upper end, in pieces that end at quantiles of the law."""
        from scipy.integrate import tanhsinh

        marks = np.sort(landmarks(law.tails))
        cuts = floats([0, *marks[marks > 0][:: len(marks) // _PIECES + 1], np.inf])
        ends = np.minimum(cuts, np.maximum(upper, 0)[..., None])
        low, high = ends[..., :-1], ends[..., 1:]
        args = tuple(np.asarray(values)[..., None] for values in outer)
        found = tanhsinh(f, low, high, args=args, atol=1e-300, maxlevel=7)
        wide = high > low * (1 + 1e-14) + 1e-300
        pieces, errors = np.where(wide, found.integral, 0), np.where(wide, found.error, 0)
        size = np.abs(pieces).sum(-1).max()
        self.error = float(np.max([self.error, errors.sum(-1).max() / size if size else 0.0]))
        return pieces.sum(-1)


def _each(function: Callable[[Floats], Floats], points: Any) -> Any:
    """A law takes a flat array."""
    return function(floats(points).ravel()).reshape(np.shape(points))
