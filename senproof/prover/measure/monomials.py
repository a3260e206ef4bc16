"""Linear arithmetic in which each product, and each term that is no arithmetic, is one unknown."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.cores import needed
from senproof.prover.lemmas import given
from senproof.prover.polynomials import ARITHMETIC
from senproof.prover.rules import Equation, abstractly, present, result, stand_ins
from senproof.terms import PROP, REAL, ZERO, Term, make, num, replace

MAX_MONOMIALS = 200

Polynomial = dict[tuple[int, ...], Fraction]


def sides(claim: Term) -> Iterator[Term]:
    """The reals that a proposition compares, under its connectives."""
    if claim.op in ("eq", "le") and claim.args[0].sort is REAL:
        yield from claim.args
    elif claim.op in ("and", "or", "not", "implies", "eq") and claim.sort is PROP:
        for part in claim.args:
            yield from sides(part) if part.sort is PROP else ()


def unknowns(claims: Sequence[Term]) -> list[Term]:
    found: dict[Term, bool] = {}

    def visit(term: Term) -> None:
        if term not in found and term.op != "num":
            scaled = term.op == "mul" and sum(arg.op != "num" for arg in term.args) <= 1
            found[term] = not scaled and term.op not in ("add", "sub")
            for arg in () if found[term] else term.args:
                visit(arg)

    for claim in claims:
        for side in sides(claim):
            visit(side)
    return [term for term, whole in found.items() if whole]


def linear_core(goal: Term, claims: Sequence[Term]) -> list[Term] | None:
    """Some of the claims, from which the goal follows linearly."""
    every = [goal, *claims]
    names = stand_ins(unknowns(every), every)
    plain, *facts = replace(make("and", *every), names).args
    core = needed(facts, plain, thorough=False)
    return None if core is None else [claims[n] for n in core]


def linearly(goal: Term, *facts: Theorem) -> Theorem:
    claims = [fact.conclusion for fact in facts]
    return kernel.cut(abstractly(given(claims, goal), unknowns([goal, *claims])), *facts)


class Expander:
    """Multiplies polynomials out, and spells a monomial the same way each time."""

    def __init__(self) -> None:
        self.atoms: dict[Term, int] = {}
        self.values: dict[Term, Polynomial | None] = {}

    def __call__(self, term: Term) -> Equation:
        polynomial = self.value(term)
        if polynomial is None:
            return None
        atoms, summands = list(self.atoms), []
        for monomial, coefficient in polynomial.items():
            factors = [atoms[n] for n in monomial]
            whole = [make("mul", *factors)] if factors[1:] else factors
            scale = [num(coefficient)] if coefficient != 1 or not whole else []
            summands.append(make("mul", *scale, *whole) if scale and whole else (scale + whole)[0])
        written = make("add", *summands) if summands[1:] else summands[0] if summands else ZERO
        return None if written is term else kernel.ring(term, written)

    def value(self, term: Term) -> Polynomial | None:
        if term not in self.values:
            self.values[term] = self._value(term)
        return self.values[term]

    def _value(self, term: Term) -> Polynomial | None:
        if term.op == "num":
            return {(): term.data}
        if term.op not in ARITHMETIC:
            return {(self.atoms.setdefault(term, len(self.atoms)),): Fraction(1)}
        total, *rest = map(self.value, term.args)
        for other in rest:
            if total is None or other is None or len(total) * len(other) > MAX_MONOMIALS**1.5:
                return None
            if term.op == "mul":
                terms = [(m + n, c * d) for m, c in total.items() for n, d in other.items()]
            else:
                sign = 1 if term.op == "add" else -1
                terms = [*total.items(), *((n, sign * d) for n, d in other.items())]
            sums: Polynomial = {}
            for monomial, coefficient in terms:
                key = tuple(sorted(monomial))
                sums[key] = sums.get(key, 0) + coefficient
            total = {monomial: c for monomial, c in sums.items() if c}
        return total if total is not None and len(total) <= MAX_MONOMIALS else None


def with_sides(claim: Term, convert: Callable[[Term], Equation]) -> tuple[Term, list[Theorem]]:
    """The claim with each real side converted, and the equations that lead there and back."""
    steps = {side: convert(side) for side in sides(claim)}
    changed = replace(claim, {side: result(side, step) for side, step in steps.items()})
    return changed, present(steps.values())


def converted(fact: Theorem, convert: Callable[[Term], Equation]) -> Theorem:
    claim, equations = with_sides(fact.conclusion, convert)
    return fact if claim is fact.conclusion else kernel.rewrite(fact, claim, *equations)


def by_monomials(goal: Term, *facts: Theorem) -> Theorem:
    """The goal, if it follows linearly once every product is multiplied out."""
    expand = Expander()
    expanded, equations = with_sides(goal, expand)
    proof = linearly(expanded, *[converted(fact, expand) for fact in facts])
    return proof if expanded is goal else kernel.rewrite(proof, goal, *equations)
