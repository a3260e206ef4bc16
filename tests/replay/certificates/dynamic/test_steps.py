"""The chains, with all their reductions, against a literal run of docs/spec/dynamic.md with none.

SENPROOF_TREES=2000 draws more trees.
"""

import os
from functools import cache
from random import Random

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from senproof.replay.certificates.dynamic.elements import read_elements, what_matters
from senproof.replay.certificates.dynamic.modules import Modules
from senproof.replay.certificates.dynamic.parts import Parts
from senproof.replay.certificates.dynamic.tree import build_tree
from senproof.replay.certificates.dynamic.values import Fractions
from senproof.replay.certificates.dynamic.work import Work


def moves_from(run, state):
    """The due demands as (p, outcomes, spent), and the rates as (rate, outcomes)."""
    failed, _, _, active, spent, phases = state
    due, rates = [], []
    for e in run.events:
        node = run.nodes[e]
        if run.top in failed or e in failed or not (outcomes := run.step(state, e)):
            continue
        for n, demand in enumerate(node.demands):
            if demand.trigger in {None, *failed} and (e, n) not in spent:
                passed = (*state[:4], spent | {(e, n)}, phases)
                sure = demand.probability == 1
                due.append((float(demand.probability), outcomes, outcomes[0] if sure else passed))
        phase = sum(x == e for x, _ in phases) + 1
        if phase < node.phases:
            outcomes = [(*state[:5], phases | {(e, phase)})]
        if rate := node.rate * (1 if node.group in active else node.dormancy):
            rates.append((float(rate), outcomes))
    return due, [] if due else rates


def literal_range(run):
    """The least and the greatest unreliability at the time 1."""
    moves, todo = {}, [run.first()]
    while todo:
        if (state := todo.pop()) not in moves:
            due, rates = moves[state] = moves_from(run, state)
            todo += [s for move in due + rates for s in move[1]] + [move[2] for move in due]
    number = {state: n for n, state in enumerate(moves)}
    table = [
        (
            [(p, [number[s] for s in step], number[passed]) for p, step, passed in due],
            [(rate, [number[s] for s in step]) for rate, step in rates],
        )
        for due, rates in moves.values()
    ]
    start = [float(run.top in state[0]) for state in moves]
    return [integrate(table, start, best) for best in (min, max)]


def integrate(table, start, best):
    def values(y):
        @cache
        def value(s):
            options = [
                p * best(map(value, step)) + (1 - p) * value(passed)
                for p, step, passed in table[s][0]
            ]
            return best(options) if options else y[s]

        return value

    def slope(_, y):
        value = values(y.tolist())
        return [
            sum(rate * (best(map(value, step)) - value(s)) for rate, step in rates)
            for s, (_, rates) in enumerate(table)
        ]

    return values(solve_ivp(slope, (0, 1), start, "DOP853", rtol=1e-9, atol=1e-11).y[:, -1])(0)


def compare(dynamic, literal):
    """The range, once the literal run, the whole chain and the parts agree on it."""
    work, top = Work(), dynamic["top"]
    numbers = Fractions({}, work)
    tree = build_tree(what_matters(read_elements(dynamic["elements"], numbers), top), top)
    parts = Parts(tree)
    modules, expected = Modules(parts, [1.0], numbers, work), literal_range(literal(tree))
    whole = modules.by_chain(parts.model([tree.top]))
    for found in whole, modules.by_parts(tree.top) or whole:
        tails = np.array([[p, 1 - p] for p in expected])
        assert np.array(found)[:, :, 0] == pytest.approx(tails, abs=1e-6), dynamic
    return expected


def test_random_trees(tree_of, random_tree, literal):
    seeds = range(int(os.environ.get("SENPROOF_TREES", "60")))
    ranges = [compare(tree_of(random_tree(Random(seed))), literal) for seed in seeds]
    assert any(high > low + 1e-3 for low, high in ranges)


@pytest.mark.parametrize(
    "text",
    [
        # A race for a spare, and one that a restriction decides in only one order.
        "T and G x; G wsp p s; H wsp p s; p lambda=1; s lambda=1 dorm=0; x lambda=1",
        "T pand G H; G csp p s; H csp p s u; p lambda=1; s lambda=1; u lambda=2; R mutex H x;"
        " x lambda=1",
        # The order of two demands decides whether b's group wakes.
        "T and W f; W wsp p U; U or x y; H and G x; G wsp V z; V or a b; D fdep t p a;"
        " F fdep b f; K fdep H f; p lambda=0; x lambda=0; y lambda=1; z lambda=0; a lambda=0;"
        " b lambda=3 dorm=0; t lambda=2; f lambda=0",
        # The best order of the dependents changes with the time that is left.
        "T or P Q; P pand a b c; Q pand b a d; D fdep t a b; t lambda=2; a lambda=0; b lambda=0;"
        " c lambda=1; d lambda=5 phases=3",
        # A demand that waits for a restriction.
        "T pand b c; S seq a b; D fdep t b; F fdep a c; t lambda=1; a lambda=1; b lambda=1;"
        " c lambda=1",
    ],
)
def test_trees_with_a_range(tree_of, literal, text):
    low, high = compare(tree_of(text), literal)
    assert high > low + 1e-3


def test_a_blocked_spare_can_be_in_use(tree_of, literal):
    text = "T or G X; X and P H; G wsp p P; H wsp q P; P por a b;"
    compare(tree_of(text + "; ".join(f"{name} lambda=1" for name in "pqab")), literal)
