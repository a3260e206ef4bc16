"""Compare two formulas of one shape part by part, where multiplying them out would be too much."""

from functools import reduce
from operator import mul

from senproof import kernel
from senproof.kernel import Theorem
from senproof.prover.arithmetic.steps import linearly
from senproof.prover.arithmetic.system import certified
from senproof.prover.conditions import holds
from senproof.prover.context import Context
from senproof.prover.lemmas import lemma
from senproof.prover.lemmas.order_lemmas import a, b, product_sign, x, y
from senproof.prover.polynomials import ARITHMETIC, atoms
from senproof.prover.propositions import le
from senproof.prover.rules import apply_law, put_back, stand_ins, under
from senproof.terms import ONE, ZERO, Term, make

FEW = 6  # atoms, for which a certificate is as cheap


@lemma
def product_order() -> Theorem:
    conditions = [le(ZERO, a), le(a, b), le(ZERO, x), le(x, y)]
    return under(conditions, lambda *facts: certified(le(a * x, b * y), *facts))


def termwise(goal: Term, context: Context) -> Theorem | None:
    low, high = goal.args
    if len(atoms(low, high)) <= FEW or not _alike(low, high):
        return None
    return _ordered(low, high, context) or context.give_up("two parts are not in order", goal)


def _alike(low: Term, high: Term) -> bool:
    return low.op in ARITHMETIC and (low.op, len(low.args)) == (high.op, len(high.args))


def _ordered(low: Term, high: Term, context: Context) -> Theorem | None:
    """low ≤ high, where the two are alike, or the first is 0, or the second 1."""
    goal = le(low, high)
    if low is high:
        return linearly(goal)
    if low.op == "mul" and (high is ONE or _alike(low, high)):
        return _of_products(goal, context)
    if low is ZERO and high.op == "mul":
        signs = _all([(ZERO, factor) for factor in high.args], context)
        return _regrouped(reduce(_times, signs), goal) if signs else None
    if low is ZERO and high.op == "sub" and high.args[0] is ONE:
        pairs = [(high.args[1], ONE)]
    elif high is ONE and low.op == "sub" and low.args[0] is ONE:
        pairs = [(ZERO, low.args[1])]
    elif _alike(low, high):
        pairs = list(zip(low.args, high.args, strict=True))
        pairs = [pairs[0], pairs[1][::-1]] if low.op == "sub" else pairs
    else:
        return holds(goal, context)
    parts = _all(pairs, context)
    return linearly(goal, *parts) if parts else None


def _of_products(goal: Term, context: Context) -> Theorem | None:
    low, high = goal.args
    larger = [ONE] * len(low.args) if high is ONE else high.args
    orders = _all(list(zip(low.args, larger, strict=True)), context)
    signs = _all([(ZERO, factor) for factor in low.args], context) if orders else []
    if not signs:
        return None
    sign, order = signs[0], orders[0]
    for facts in zip(signs[1:], orders[1:], strict=True):
        values = dict(zip("abxy", (*order.conclusion.args, *facts[1].conclusion.args), strict=True))
        order = apply_law(product_order(), sign, order, *facts, **values)
        sign = _times(sign, facts[0])
    return _regrouped(order, goal)


def _times(first: Theorem, second: Theorem) -> Theorem:
    values = {"x": first.conclusion.args[1], "y": second.conclusion.args[1]}
    return apply_law(product_sign("nonnegative"), first, second, **values)


def _regrouped(found: Theorem, goal: Term) -> Theorem:
    """The goal, from the same with each product taken two factors at a time."""
    sides = zip(found.conclusion.args, goal.args, strict=True)
    steps = [_flat(nested, flat) for nested, flat in sides if nested is not flat]
    return kernel.rewrite(found, goal, *steps) if steps else found


def _flat(nested: Term, flat: Term) -> Theorem:
    """With a variable for each factor, so that none is multiplied out."""
    if flat is ONE:
        return kernel.ring(nested, flat)
    names = stand_ins(flat.args, [flat])
    factors = [names[factor] for factor in flat.args]
    return put_back(kernel.ring(reduce(mul, factors), make("mul", *factors)), names)


def _all(pairs: list[tuple[Term, Term]], context: Context) -> list[Theorem]:
    """None of the comparisons, unless all hold."""
    found = []
    for low, high in pairs:
        if (part := _ordered(low, high, context)) is None:
            return []
        found.append(part)
    return found
