"""Linear arithmetic in which each product, and each term that is no arithmetic, is one unknown."""

from collections.abc import Sequence

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.cores import needed
from senproof.prover.equations import Equation, converted, in_relation
from senproof.prover.polynomials import Monomials
from senproof.prover.propositions import given, operands_of
from senproof.prover.rules import abstractly, stand_ins
from senproof.terms import REAL, ZERO, Term, make, num, replace

MAX_MONOMIALS = 200


def unknowns(claims: Sequence[Term]) -> list[Term]:
    found: dict[Term, bool] = {}

    def visit(term: Term) -> None:
        if term not in found and term.op != "num":
            scaled = term.op == "mul" and sum(arg.op != "num" for arg in term.args) <= 1
            found[term] = not scaled and term.op not in ("add", "sub")
            for arg in () if found[term] else term.args:
                visit(arg)

    for claim in claims:
        for side in operands_of(claim):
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


class Expander(Monomials):
    """Multiplies polynomials out, and spells a monomial the same way each time."""

    def __init__(self) -> None:
        super().__init__(MAX_MONOMIALS, int(MAX_MONOMIALS**1.5))

    def __call__(self, term: Term) -> Equation:
        polynomial = self.value(term) if term.sort is REAL else None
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


def by_monomials(goal: Term, *facts: Theorem) -> Theorem:
    """The goal, if it follows linearly once every product is multiplied out."""
    expand = Expander()
    expanded, equations = in_relation(goal, expand)
    proof = linearly(expanded, *[converted(fact, expand) for fact in facts])
    return proof if expanded is goal else kernel.rewrite(proof, goal, *equations)
