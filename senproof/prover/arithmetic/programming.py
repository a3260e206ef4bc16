"""Find a contradiction among products of facts by linear programming.

Each monomial counts as an unknown of its own. HiGHS chooses the products in floating point, and
their weights are then solved for exactly.
"""

from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement
from math import comb, prod
from typing import Any

from senproof.prover.arithmetic.algebra import Monomial, Polynomial, rational, unknowns
from senproof.prover.arithmetic.certificates import (
    Certificate,
    Known,
    constant,
    plus,
    square,
    times,
)
from senproof.prover.budget import Budget

MAX_COLUMNS, MAX_ENTRIES = 3000, 40_000


def refutation(facts: Sequence[Known], degree: int, budget: Budget) -> Certificate | None:
    """A strict certificate for 0, from products of up to `degree` facts."""
    columns = _products(facts, degree, budget)
    if not columns:
        budget.cut_off(f"products of {degree} facts, as too many for a linear program")
    weights = _weights(columns) if columns else None
    if weights is None:
        return None
    terms = [times(constant(weight), column.certificate) for column, weight in weights]
    return plus(*terms)


def _products(facts: Sequence[Known], degree: int, budget: Budget) -> list[Known]:
    ring = facts[0].polynomial.ring
    signs = [fact for fact in facts if fact.equation is None]
    equations = [fact for fact in facts if fact.equation is not None]
    used = [ring.gens[x] for x in sorted({x for f in facts for x in unknowns(f.polynomial)})]
    roots = [*used, *(a - b for a, b in combinations(used, 2))] if len(used) <= 6 else used
    squares = [Known(root**2, square(root)) for root in roots] if degree > 1 else []
    if comb(len(signs) + degree, degree) > MAX_COLUMNS:
        return []
    level = [(0, Known(ring.one, constant(1)))]
    columns, entries = [level[0][1]], 0
    for n in range(degree):
        extra = [_both(column, part) for column in columns for part in squares if n == degree - 1]
        level = [
            (at, _both(column, signs[at]))
            for last, column in level
            for at in range(last, len(signs))
        ]
        columns += [column for _, column in level]
        columns += budget.first(MAX_COLUMNS, extra, "squares in a linear program")
        entries += sum(len(column.polynomial) for _, column in level)
        if entries > MAX_ENTRIES:
            return []
    for n in range(degree):
        for factors in combinations_with_replacement(used, n):
            for factor in (prod(factors, start=ring.one), prod(factors, start=-ring.one)):
                columns += [Known(factor * e.polynomial, e.times(factor)) for e in equations]
        if len(columns) > 3 * MAX_COLUMNS:
            return []
    return columns


def _both(a: Known, b: Known) -> Known:
    return Known(a.polynomial * b.polynomial, times(a.certificate, b.certificate))


def _weights(columns: list[Known]) -> list[tuple[Known, Any]] | None:
    """Weights at which the columns add up to 0, and those of the strict ones to 1."""
    from scipy.optimize import linprog
    from scipy.sparse import coo_array
    from sympy import QQ
    from sympy.polys.matrices import DomainMatrix

    rows: dict[Monomial | None, int] = {None: 0}
    entries = [
        (rows.setdefault(monomial, len(rows)), n, float(value))
        for n, column in enumerate(columns)
        for monomial, value in _entries(column)
    ]
    at, of, values = zip(*entries, strict=True)
    found = linprog(
        [1.0] * len(columns),
        A_eq=coo_array((values, (at, of)), shape=(len(rows), len(columns))),
        b_eq=[1.0] + [0.0] * (len(rows) - 1),
        method="highs-ds",
        options={"maxiter": 3000},
    )
    if found.status != 0:
        return None
    chosen = [column for column, weight in zip(columns, found.x, strict=True) if weight > 1e-10]
    system: dict[int, dict[int, Polynomial]] = {0: {len(chosen): QQ.one}}
    for n, column in enumerate(chosen):
        for monomial, value in _entries(column):
            system.setdefault(rows[monomial], {})[n] = value
    reduced, pivots = DomainMatrix(system, (len(rows), len(chosen) + 1), QQ).rref()
    if len(chosen) in pivots:
        return None
    solved = reduced.to_dod()
    weights = [(chosen[n], solved[row].get(len(chosen), QQ.zero)) for row, n in enumerate(pivots)]
    return None if any(weight < 0 for _, weight in weights) else weights


def _entries(column: Known) -> list[tuple[Monomial | None, Any]]:
    return [*column.polynomial.items(), *([(None, rational(1))] if column.strict else [])]
