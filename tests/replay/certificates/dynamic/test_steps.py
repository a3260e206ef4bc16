"""The chains, with all their reductions, against a literal run of docs/spec/dynamic.md with none.

SENPROOF_TREES=2000 draws more trees.
"""

import os
from functools import cache
from itertools import pairwise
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


class Literal:
    """A state is (failed, blocked, uses, active groups, spent, phases), all of them frozen sets."""

    def __init__(self, tree):
        self.nodes, self.top = tree.nodes, tree.top
        self.events = [x for x, node in enumerate(self.nodes) if node.basic]
        self.restrictions = [n for n in self.nodes if n.kind in ("seq", "mutex")]
        self.gates = frozenset(
            x for x, n in enumerate(self.nodes) if n.kind in ("vote", "pand", "por", "spare")
        )
        self.step = cache(self.step)

    def first(self):
        uses = frozenset((g, n.inputs[0]) for g, n in enumerate(self.nodes) if n.kind == "spare")
        none = frozenset()
        return none, none, uses, self.activate(frozenset([None]), uses), none, none

    def activate(self, active, uses):
        for _ in uses:
            active |= {self.nodes[u].group for g, u in uses if self.nodes[g].group in active}
        return active

    def update(self, g, before, failed, blocked, uses):
        node = self.nodes[g]
        down = [x in failed for x in node.inputs]
        if g in failed or g in blocked:
            return failed, blocked, uses
        if node.kind == "spare":
            if dict(uses)[g] not in failed:
                return failed, blocked, uses
            free = [x for x in node.inputs if x not in failed and x not in dict(uses).values()]
            uses = frozenset([(h, u) for h, u in uses if h != g] + [(g, x) for x in free[:1]])
            fails, blocks = not free, False
        elif node.kind == "pand":
            together = sum(x in failed - before for x in node.inputs) > 1
            blocks = down != sorted(down, reverse=True) or (together and not node.inclusive)
            fails = all(down) and not blocks
        elif node.kind == "por":
            fails = down[0] and (node.inclusive or sum(down) == 1)
            blocks = not fails and any(down[1:])
        else:
            fails, blocks = sum(down) >= node.threshold, False
        return failed | {g} if fails else failed, blocked | {g} if blocks else blocked, uses

    def step(self, state, e):
        before, blocked, uses, active, spent, phases = state
        partial = {(self.gates, before | {e}, blocked, uses)}
        for _ in self.gates:
            partial = {
                (left - {g}, *self.update(g, before, *rest))
                for left, *rest in partial
                for g in left
                if not left.intersection(self.nodes[g].inputs)
            }
        return [
            (failed, blocked, uses, self.activate(active, uses), spent, phases)
            for _, failed, blocked, uses in partial
            if self.valid(e, before, failed)
        ]

    def valid(self, e, before, failed):
        for node in self.restrictions:
            down = [x in failed for x in node.inputs]
            if sum(down) > 1 if node.kind == "mutex" else any(b > a for a, b in pairwise(down)):
                return False
            lefts = {left for left, x in pairwise(node.inputs) if x == e}
            if node.kind == "seq" and not lefts <= before:
                return False
        return self.top in failed or not self.nodes[e].transient

    def moves(self, state):
        """The due demands as (p, outcomes, spent), and the rates as (rate, outcomes)."""
        failed, _, _, active, spent, phases = state
        due, rates = [], []
        for e in self.events:
            node = self.nodes[e]
            if self.top in failed or e in failed or not (outcomes := self.step(state, e)):
                continue
            for n, demand in enumerate(node.demands):
                if demand.trigger in {None, *failed} and (e, n) not in spent:
                    passed = (*state[:4], spent | {(e, n)}, phases)
                    sure = demand.probability == 1
                    due.append(
                        (float(demand.probability), outcomes, outcomes[0] if sure else passed)
                    )
            phase = sum(x == e for x, _ in phases) + 1
            if phase < node.phases:
                outcomes = [(*state[:5], phases | {(e, phase)})]
            if rate := node.rate * (1 if node.group in active else node.dormancy):
                rates.append((float(rate), outcomes))
        return due, [] if due else rates

    def range(self):
        """The least and the greatest unreliability at the time 1."""
        moves, todo = {}, [self.first()]
        while todo:
            if (state := todo.pop()) not in moves:
                due, rates = moves[state] = self.moves(state)
                todo += [s for move in due + rates for s in move[1]] + [move[2] for move in due]
        number = {state: n for n, state in enumerate(moves)}
        table = [
            (
                [(p, [number[s] for s in step], number[passed]) for p, step, passed in due],
                [(rate, [number[s] for s in step]) for rate, step in rates],
            )
            for due, rates in moves.values()
        ]
        start = [float(self.top in state[0]) for state in moves]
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


def compare(dynamic):
    """The range, once the literal run, the whole chain and the parts agree on it."""
    work, top = Work(), dynamic["top"]
    numbers = Fractions({}, work)
    tree = build_tree(what_matters(read_elements(dynamic["elements"], numbers), top), top)
    parts = Parts(tree)
    modules, expected = Modules(parts, [1.0], numbers, work), Literal(tree).range()
    whole = modules.by_chain(parts.model([tree.top]))
    for found in whole, modules.by_parts(tree.top) or whole:
        tails = np.array([[p, 1 - p] for p in expected])
        assert np.array(found)[:, :, 0] == pytest.approx(tails, abs=1e-6), dynamic
    return expected


def test_random_trees(tree_of, random_tree):
    seeds = range(int(os.environ.get("SENPROOF_TREES", "60")))
    ranges = [compare(tree_of(random_tree(Random(seed)))) for seed in seeds]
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
def test_trees_with_a_range(tree_of, text):
    low, high = compare(tree_of(text))
    assert high > low + 1e-3


def test_a_blocked_spare_can_be_in_use(tree_of):
    text = "T or G X; X and P H; G wsp p P; H wsp q P; P por a b;"
    compare(tree_of(text + "; ".join(f"{name} lambda=1" for name in "pqab")))
