"""A quadratic form in sums over one set is half a sum over the pairs of its members.

If no pair contributes less than 0, neither is the whole. That gives the inequalities of Cauchy and
Schwarz and of Chebyshev, and that a variance is not negative.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import Algebra, TooLarge, added, multiplied, number
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.conditions import finiteness, holds
from senproof.prover.context import Context
from senproof.prover.lemmas.fold_lemmas import fold_monotone, total_of_zeros
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import le
from senproof.prover.rules import instance
from senproof.terms import ONE, ZERO, Term, abstract, apply, num


def by_pairs(problem: Problem) -> Iterator[Theorem | None]:
    """That the part of high − low that is quadratic in the sums is not negative."""
    goal, facts, context = problem.simple, problem.facts, problem.context
    if goal.op != "le":
        return
    gap = goal.args[1] - goal.args[0]
    for over in dict.fromkeys(atom.args[0] for atom in atoms(gap) if atom.op == "total"):
        if finite := finiteness(over, context):
            with suppress(TooLarge):
                yield _summed(_products(gap, over, _unit(over, facts)), finite, context)


def _body(atom: Term, over: Term) -> Term | None:
    match atom:
        case Term("total", (members, body)) if members is over:
            return body
        case Term("to_real", (Term("card", (members,)),)) if members is over:
            return ONE
    return None


def _unit(over: Term, facts: Iterable[Term]) -> Term | None:
    """The body of a sum that the facts make 1, such as the weights of a mixture."""
    for fact in facts:
        for side, value in (fact.args, fact.args[::-1]) if fact.op == "eq" else ():
            if value.op == "num" and value.data and (body := _body(side, over)) is not None:
                return num(1 / value.data) * body
    return None


def _products(gap: Term, over: Term, unit: Term | None) -> list[tuple[Term, Term, Term]]:
    """Each term c · Σf · Σg as (c, f, g). The unit fills up terms that have fewer sums."""
    algebra, found, quadratic = Algebra(atoms(gap)), [], False
    for monomial, value in algebra.polynomial(gap).items():
        factors = algebra.factors(monomial)
        bodies = [body for factor in factors if (body := _body(factor, over)) is not None]
        rest = [factor for factor in factors if _body(factor, over) is None]
        quadratic |= len(bodies) == 2
        bodies += [] if unit is None else [unit] * (2 - len(bodies))
        if len(bodies) == 2:
            found.append((multiplied([number(value), *rest]), bodies[0], bodies[1]))
    return found if quadratic and found[1:] else []


def _summed(
    products: list[tuple[Term, Term, Term]], finite: Theorem, context: Context
) -> Theorem | None:
    (over,) = finite.conclusion.args
    i, outer = context.inside(over)
    j, inner = outer.inside(over)
    pair = [c * apply(f, a) * apply(g, b) for c, f, g in products for a, b in ((i, j), (j, i))]
    found = holds(le(ZERO, added(pair)), inner) if pair else None
    if found is None:
        return None
    zeros = kernel.cut(instance(total_of_zeros(), S=over), finite)
    for index in (j, i):
        body = abstract(found.conclusion.args[1], index)
        law = instance(fold_monotone("total"), S=over, f=ZERO, h=body)
        summed = kernel.cut(law, finite, kernel.generalise(found, index, over))
        found = linearly(le(ZERO, summed.conclusion.args[1]), summed, zeros)
    return found
