"""What arithmetic knows of a quotient whose divisor is shown to differ from 0."""

from collections.abc import Iterator

from senproof.kernel import Theorem
from senproof.prover.arithmetic.problem import Problem
from senproof.prover.conditions import holds
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import Equation
from senproof.prover.lemmas import quotient_lemmas as laws
from senproof.prover.measure.monomials import by_monomials, linearly
from senproof.prover.notation import div
from senproof.prover.propositions import eq, le, lt
from senproof.prover.rules import apply_law
from senproof.terms import ONE, ZERO, Term


def _sign(divisor: Term, context: Context) -> Theorem | None:
    return holds(lt(ZERO, divisor), context) or holds(lt(divisor, ZERO), context)


def _unit(divisor: Term, context: Context) -> Theorem | None:
    nonzero = context.try_show(~eq(divisor, ZERO))
    if nonzero is None and (sign := _sign(divisor, context)):
        nonzero = linearly(~eq(divisor, ZERO), sign)
    return nonzero and laws.reciprocal(nonzero)


def as_product(term: Term, context: Context, _: Form) -> Equation:
    """x / y = x · (1 / y)."""
    x, y = term.args
    one = None if x is ONE else _unit(y, context)
    return one and apply_law(laws.quotient_as_product(), one, w=div(ONE, y), x=x, y=y)


def of_reciprocals(problem: Problem) -> Iterator[Theorem]:
    """(1 / y) · y = 1, and 1 / y has the sign of y."""
    for atom in problem.atoms():
        if (
            atom.op == "div"
            and atom.args[0] is ONE
            and (one := _unit(atom.args[1], problem.context))
        ):
            yield one
            if sign := _sign(atom.args[1], problem.context):
                w, y = atom, atom.args[1]
                w, y = (w, y) if sign.conclusion is lt(ZERO, y) else (-w, -y)
                facts = by_monomials(eq(w * y, ONE), one), linearly(le(ZERO, y), sign)
                yield apply_law(laws.inverse_positive(), *facts, w=w, y=y)
