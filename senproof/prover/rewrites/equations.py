"""Equations among the hypotheses as rewrite rules, which also reach under sums and products."""

from senproof.kernel import Theorem
from senproof.prover.arithmetic.elimination import complexity, solved
from senproof.prover.arithmetic.hypotheses import instances, relations_in
from senproof.prover.context import Context
from senproof.prover.conversions import Form, normal, normal_real
from senproof.prover.equations import Equation, converted, flipped, left, right
from senproof.prover.polynomials import agree, atoms
from senproof.terms import INDEX, REAL, Term, subterms

_PLAIN = ("prob", "app", "var")
_INDEX_RANKS = {"card": 3, "choose": 2, "app": 1, "var": 0}


def by_hypothesis(atom: Term, context: Context, form: Form) -> Equation:
    """atom = value, if a hypothesis can be solved for the atom and for none that ranks higher."""
    names = {name for name in atom.free if name.sort is not INDEX} or atom.free

    def wanted(relation: Term) -> bool:
        alike = relation.op == "eq" and relation.args[0].sort is atom.sort
        return alike and not names.isdisjoint(relation.free)

    if not any(wanted(part) for fact in context.facts for part in relations_in(fact)):
        return None
    for fact in instances([atom], context, wanted).relations:
        if fact.conclusion.op == "eq" and (rule := _rule(fact, context)) and left(rule) is atom:
            return rule
    return None


def _rule(fact: Theorem, context: Context) -> Equation:
    orient = _real_rule if left(fact).sort is REAL else _index_rule
    with context.aside():
        return context.remember(("rule", fact.conclusion), lambda: orient(fact, context))
    return None


def _real_rule(fact: Theorem, context: Context) -> Equation:
    equation = converted(fact, lambda side: normal_real(side, context))
    sides = equation.conclusion.args
    if agree(*sides):
        return None
    parts = atoms(*sides)
    inner = {part for atom in parts for part in subterms(*atom.args)}
    deepest = context.binder_depth(equation.conclusion)
    plain = [
        a for a in parts if a.op in _PLAIN and a not in inner and context.binder_depth(a) == deepest
    ]
    return solved(equation, sorted(plain, key=complexity, reverse=True))


def _index_rule(fact: Theorem, context: Context) -> Equation:
    equation = converted(fact, lambda side: normal(side, context))
    a, b = equation.conclusion.args
    choices = [
        ((context.binder_depth(side), _INDEX_RANKS[side.op], repr(side)), side)
        for side, other in ((a, b), (b, a))
        if side.op in _INDEX_RANKS and side not in list(subterms(other))
    ]
    if not choices:
        return None
    return equation if max(choices)[1] is not right(equation) else flipped(equation)
