"""Solve equations for atoms, and substitute the solutions before anything is expanded."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import Algebra, TooLarge, by_powers, number
from senproof.prover.equations import Equation, chain, converted, flipped, left, right, with_args
from senproof.prover.lemmas import order_lemmas as laws
from senproof.prover.polynomials import ARITHMETIC, agree, atoms
from senproof.prover.rules import apply_law
from senproof.terms import Term, subterms

_RANKS = {"var": 0, "real": 1, "app": 2, "exp": 3, "power": 4, "total": 5, "product": 5, "prob": 6}


def complexity(atom: Term) -> tuple[Any, ...]:
    """Equations are solved for the atom that ranks highest."""
    return _RANKS.get(atom.op, 2), len(list(subterms(atom))), repr(atom)


def solved(equation: Theorem, candidates: Iterable[Term]) -> Theorem | None:
    """x = y, for the first candidate x that the equation has with a constant coefficient."""
    a, b = equation.conclusion.args
    algebra = Algebra(atoms(a, b))
    for atom in candidates:
        if atom in (a, b) and atom not in atoms(b if atom is a else a):
            return equation if atom is a else flipped(equation)
        with suppress(TooLarge):
            rest, *powers = by_powers(algebra.polynomial(a - b), algebra.atoms.index(atom))
            if len(powers) == 1 and powers[0].is_ground:
                scale = 1 / powers[0].const()
                value, factor = algebra.term(rest.mul_ground(-scale)), number(scale)
                same = kernel.ring(atom, value + factor * (a - b))
                law = laws.equal_by_multiple()
                return apply_law(law, equation, same, a=a, b=b, u=atom, x=factor, y=value)
    return None


class Substitution:
    """A triangular system of solved equations, as a conversion."""

    def __init__(self) -> None:
        self.rules: dict[Term, Theorem] = {}
        self._done: dict[Term, Equation] = {}

    def __call__(self, term: Term) -> Equation:
        if term not in self._done:
            step = None
            if term.op in ARITHMETIC:
                step = with_args(term, [self(arg) for arg in term.args])
            elif term in self.rules:
                step = chain(self.rules[term], self(right(self.rules[term])))
            self._done[term] = step
        return self._done[term]

    def add(self, rule: Theorem) -> None:
        self.rules[left(rule)] = rule
        self._done = {}

    def absorb(self, equation: Theorem) -> bool:
        """Whether the equation has become a rule, or already follows from the rules."""
        equation = converted(equation, self)
        a, b = equation.conclusion.args
        if agree(a, b):
            return True
        # A lemma has on its left the atom that it explains.
        ranked = sorted(atoms(a, b), key=lambda x: (x is a and x.op != "var", complexity(x)))
        rule = solved(equation, reversed(ranked))
        if rule is not None:
            self.add(rule)
        return rule is not None
