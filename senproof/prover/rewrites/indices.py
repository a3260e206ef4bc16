"""The simplest form of an index: a sum, or one difference of two sums with nothing in common."""

from collections import Counter

from senproof.kernel import Theorem
from senproof.prover.arithmetic.algebra import in_order
from senproof.prover.arithmetic.steps import same
from senproof.prover.conditions import holds
from senproof.prover.context import Context
from senproof.prover.conversions import Form
from senproof.prover.equations import Equation
from senproof.prover.linear import Linear, linear, written
from senproof.prover.notation import monus
from senproof.prover.polynomials import atoms
from senproof.prover.propositions import le
from senproof.terms import Term


def spelled(form: Linear) -> Term:
    """A linear form with signs as an index, which is 0 where the form is negative."""
    return monus(written(+form), written(-form)) if +form and -form else written(+form)


def collected(index: Term, context: Context, _: Form) -> Equation:
    """Collect like terms, also across the differences that are known not to stop at 0."""
    facts: list[Theorem] = []

    def signed(term: Term) -> Linear:
        form: Linear = Counter()
        for part, count in linear(term).items():
            inner: Linear = Counter({part: 1})
            match part:
                case Term("monus", (a, b)) if fact := holds(le(b, a), context):
                    facts.append(fact)
                    inner = outermost(part)
            form.update({each: count * value for each, value in inner.items()})
        return form

    def outermost(term: Term) -> Linear:
        if term.op != "monus":
            return signed(term)
        form = outermost(term.args[0])
        form.subtract(signed(term.args[1]))
        return form

    simple = spelled(outermost(index))
    return None if simple is index else same(index, simple, *facts)


def as_index(real: Term) -> Term | None:
    """The index that a real counts, if it is a sum of indices."""
    if any(atom.op != "to_real" for atom in atoms(real)):
        return None
    algebra = in_order(real)
    form: Linear = Counter()
    for monomial, value in algebra.polynomial(real).items():
        factors = algebra.factors(monomial)
        if value.denominator != 1 or factors[1:]:
            return None
        form[factors[0].args[0] if factors else None] = int(value)
    return spelled(form)
