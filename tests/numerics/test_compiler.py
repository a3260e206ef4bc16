"""Compiled formulas against a naive reading in exact arithmetic, on random terms."""

import random
from fractions import Fraction
from math import comb, prod

import numpy as np
import pytest

from senproof import *
from senproof.numerics import Exponential, Fixed
from senproof.numerics.bindings import bind
from senproof.numerics.compiler import compile_formula
from senproof.numerics.formula import bounds, values
from senproof.numerics.index_sets import index_set as concrete
from senproof.numerics.index_sets import united
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.scope import Scope
from senproof.terms import make

X, U, S, t = lifetimes("X"), lifetimes("U"), index_sets("S"), instant("t")
A, B = index_set("A"), index_set("B")


def chance(i):
    return ["0.25", "1e-40", "0.999999999999", "0.5", "1e-7", "0.9", "0.03"][i % 7]


def random_indices(rng):
    if rng.random() < 0.3:
        return rng.sample(range(14), rng.randrange(6))
    return range(rng.randrange(6), rng.randrange(16), rng.choice([1, 1, 2, 3]))


def naive(term, sets, bound=()):
    def body(i):
        return naive(term.args[1], sets, (i, *bound))

    def members():
        return sorted(naive(term.args[0], sets, bound))

    binders = {
        "product": lambda: prod(map(body, members())),
        "image": lambda: set(map(body, members())),
        "big_union": lambda: set().union(*map(body, members())),
        "forall": lambda: all(map(body, members())),
        "pairwise_disjoint": lambda: (
            sum(len(body(i)) for i in members()) == len(set().union(*map(body, members())))
        ),
    }
    if term.op in binders:
        return binders[term.op]()
    if term.op in ("cdf", "rel"):
        life = term.args[0]
        failed = Fraction(chance(naive(life.args[0], sets, bound) if life.data.name == "X" else 6))
        return failed if term.op == "cdf" else 1 - failed
    x = [naive(arg, sets, bound) for arg in term.args]
    return {
        "nat": lambda: term.data,
        "num": lambda: term.data,
        "bound": lambda: bound[term.data],
        "var": lambda: set(sets[term.data.name]),
        "app": lambda: set(sets["S"](x[0])),
        "indices": lambda: set(x),
        "union": lambda: set().union(*x),
        "add": lambda: sum(x),
        "mul": lambda: prod(x),
        "sub": lambda: x[0] - x[1],
        "where": lambda: x[1] if x[0] else x[2],
        "eq": lambda: x[0] == x[1],
        "le": lambda: x[0] <= x[1],
        "member": lambda: x[0] in x[1],
        "subset": lambda: x[0] <= x[1],
        "disjoint": lambda: not x[0] & x[1],
        "nonempty": lambda: bool(x[0]),
        "not": lambda: not x[0],
        "and": lambda: all(x),
        "or": lambda: any(x),
    }[term.op]()


class Terms:
    def __init__(self, rng):
        self.rng = rng

    def pick(self, depth, leaves, *more):
        return self.rng.choice([*leaves, *more] if depth > 0 else leaves)()

    def index(self, names, depth=1):
        def small():
            return self.rng.randrange(4)

        def name():
            return self.rng.choice(names) if names else small()

        return self.pick(
            depth,
            [small, name, name, lambda: small() * name() + small(), lambda: name() + name()],
            lambda: where(self.test(names, depth - 1), name(), self.index(names, 0)),
        )

    def set(self, names, depth):
        return self.pick(
            depth,
            [lambda: A, lambda: B, lambda: S[self.index(names, 0)]],
            lambda: indices(self.index(names, 0), self.index(names, 0)),
            lambda: self.set(names, depth - 1) | self.set(names, depth - 1),
            lambda: image(self.set(names, depth - 1), lambda i: self.index([*names, i, i])),
            lambda: union(self.set(names, 0), lambda i: self.set([*names, i], depth - 1)),
            lambda: where(self.test(names, depth - 1), A, self.set(names, depth - 1)),
        )

    def test(self, names, depth):
        return self.pick(
            depth,
            [
                lambda: eq(self.index(names, 0), self.index(names, 0)),
                lambda: le(self.index(names, 0), self.index(names, 0) + 3),
                lambda: member(self.index(names, 0), self.set(names, depth)),
            ],
            lambda: ~self.test(names, depth - 1) | self.test(names, depth - 1),
            lambda: self.rng.choice([disjoint, subset, eq])(self.set(names, 1), self.set(names, 1)),
            lambda: nonempty(self.set(names, 1)),
            lambda: forall(self.set(names, 0), lambda i: self.test([*names, i], depth - 1)),
            lambda: pairwise_disjoint(self.set(names, 0), lambda i: self.set([*names, i], 1)),
        )

    def real(self, names, depth):
        def inner():
            return self.real(names, depth - 1)

        def atom():
            return self.rng.choice([cdf, rel])(self.rng.choice([X, X, U])[self.index(names)], t)

        def over():
            return product(self.set(names, 1), lambda i: self.real([*names, i], depth - 1))

        def shannon():
            p = inner()
            return p * inner() + (1 - p) * inner()

        def either():
            a, b = atom(), inner()
            return a + b - a * b

        def choose():
            return where(self.test(names, 1), inner(), inner())

        more = over, over, over, shannon, either, choose, lambda: 1 - inner() * inner()
        return self.pick(depth, [atom], *more)


def scope_for(rng):
    table = [random_indices(rng) for _ in range(5)]
    sets = {"A": random_indices(rng), "B": random_indices(rng), "S": lambda j: table[j % 5]}
    failed = [float(chance(i)) for i in range(4000)]
    each = rng.choice([Fixed(failed), lambda i: Fixed(failed[i])])
    variables = make("mul", product(A | B | S[0], lambda i: rel(X[i], t)), rel(U[0], t)).free
    return sets, Scope(bind(variables, {**sets, X: each, U: Fixed(0.03)}), t)


@pytest.mark.parametrize("seed", range(6))
def test_random_formulas(seed):
    rng = random.Random(seed)
    for _ in range(50):
        sets, scope = scope_for(rng)
        formula = Terms(rng).real([], 3)
        plan, truth = compile_formula(formula, scope, Lifetimes()), naive(formula, sets)
        found = values(plan, np.ones(2))
        for value, ends, expected in zip(
            (found.value, found.complement),
            bounds(plan, Fraction(1), 20),
            (truth, 1 - truth),
            strict=True,
        ):
            assert value == pytest.approx(float(expected), rel=1e-12, abs=1e-310), formula
            assert Fraction(ends[0]) <= expected <= Fraction(ends[1]), formula


def test_random_conditions():
    rng = random.Random(0)
    for _ in range(800):
        sets, scope = scope_for(rng)
        fact = Terms(rng).test([], 3)
        assert scope.holds(fact) == naive(fact, sets), (fact, sets)


def test_set_algebra_against_python_sets():
    rng = random.Random(0)

    def some():
        parts = [
            rng.choice(
                [
                    range(rng.randrange(50), rng.randrange(300), rng.choice([1, 2, 3, 6, 35, 40])),
                    rng.sample(range(200), rng.randrange(9)),
                ]
            )
            for _ in range(rng.choice([1, 2, 3, 40]))
        ]
        runs = [run for part in parts for run in concrete(part, "a set").runs]
        return united(runs), set().union(*parts)

    for _ in range(300):
        (a, plain_a), (b, plain_b) = some(), some()
        assert sorted(a) == sorted(plain_a) and a.size == len(plain_a)
        assert sorted(a & b) == sorted(plain_a & plain_b)
        assert sorted(a - b) == sorted(plain_a - plain_b)
        assert sorted(a.preimage(3, 2, range(1, 80, 2))) == [
            i for i in range(1, 80, 2) if 3 * i + 2 in plain_a
        ]


def with_rate_1(formula, times):
    scope = Scope(bind(formula.free, {X: Exponential(1)}), t)
    plan = compile_formula(formula, scope, Lifetimes())
    found = values(plan, np.array(times))
    return plan, found.value, found.complement


def test_a_deep_shared_shannon_graph_keeps_both_tails():
    """At least 3 of 900 have failed: as a tree, the formula has over 10^8 nodes."""
    n = 900
    atoms = [cdf(X[k], t) for k in range(n)]
    one, two, three = atoms[0], None, None
    for p in atoms[1:]:
        if two is not None:
            three = p * two if three is None else p * two + (1 - p) * three
        two = p * one if two is None else p * one + (1 - p) * two
        one = p + (1 - p) * one
    times = [1e-100, 1e-3, 0.5]
    failed = -np.expm1(-np.array(times))
    plan, value, complement = with_rate_1(three, times)
    assert plan.stable
    for q, found in zip(map(Fraction, failed), zip(value, complement, strict=True), strict=True):
        fewer = sum(comb(n, k) * q**k * (1 - q) ** (n - k) for k in range(3))
        assert found == pytest.approx((float(1 - fewer), float(fewer)), rel=1e-12, abs=0)


def test_a_form_that_cancels():
    p, q = rel(X[0], t), rel(X[1], t)
    _, value, complement = with_rate_1(p + q - p * q, [1e-90])
    assert (value[0], complement[0]) == (1, pytest.approx(1e-180, rel=1e-14, abs=0))
