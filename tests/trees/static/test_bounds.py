"""Bounds for modules that are made too large, against their exact values."""

import random

import numpy as np
import pytest

from senproof.terms import Term, make
from senproof.trees.static import TooLarge, bounds, crowns, modules, solve, sweeps
from senproof.trees.static.bounds import Bounds
from senproof.trees.structure.blocks import failure_of

LEAVES = 40
X = [failure_of(k) for k in range(LEAVES)]


def tangle(source, parts, negations):
    """Random gates over the parts, of which a vote or an OR reads the last few."""
    nodes = list(parts)
    for _ in range(2 * len(parts)):
        inputs = source.sample(nodes, source.randint(2, 4))
        inputs = [make("complement", x) if source.random() < negations else x for x in inputs]
        op = source.choice(["inter", "union", "at_least"])
        nodes.append(Term(op, inputs, 2) if op == "at_least" else make(op, *inputs))
    return Term("at_least", nodes[-5:], source.randint(1, 5))


def nested(seed):
    """A tangle that is one variable of another."""
    source, negations = random.Random(seed), seed % 2 * 0.2
    return tangle(source, [tangle(source, X[:20], negations), *X[20:]], negations)


def columns(seed):
    """Rare, mixed, nearly certain, and certain failures."""
    exponents = np.random.default_rng(seed).random((LEAVES, 4)) * [12, 2, 12, 0]
    small = 0.5 * 10**-exponents
    small[:, 3] = 0
    flipped = np.array([0, 0, 1, 0], bool) | (np.arange(LEAVES)[:, None] * [0, 0, 0, 1] % 2 == 1)
    return np.where(flipped, 1 - small, small), np.where(flipped, small, 1 - small)


def ends(event, tails, monkeypatch):
    """The best and the worst case, if no module of over ten variables gets a diagram."""
    build, refusals = modules.build, []

    def refusing(graph, *limits):
        if graph.variables > 10:
            raise TooLarge("it has over ten variables")
        return build(graph, *limits)

    with monkeypatch.context() as patch:
        patch.setattr(modules, "build", refusing)
        found = Bounds(solve(event, LEAVES, 1000, (), refusals))
    assert refusals
    return [np.array(found.tails(*tails, least)) for least in (True, False)]


def test_both_tails_are_enclosed_however_little_is_followed(monkeypatch):
    open_ = 0
    for seed in range(24):
        monkeypatch.setattr(crowns, "_SIZES", [(0,), (8,), (64,)][seed % 3])
        monkeypatch.setattr(sweeps, "_TRIAL_WIDTH", 1 + seed % 5)
        monkeypatch.setattr(bounds, "WORK", [1, 10**6, 10**7, 2 * 10**7][seed // 6])
        event, tails = nested(seed), columns(seed)
        exact = np.array(solve(event, LEAVES).tails(*tails))
        best, worst = ends(event, tails, monkeypatch)
        slack = 1 + 1e-12
        assert np.all(best[0] <= exact[0] * slack) and np.all(exact[0] <= worst[0] * slack), seed
        assert np.all(worst[1] <= exact[1] * slack) and np.all(exact[1] <= best[1] * slack), seed
        open_ += worst[0, 1] - best[0, 1] > 1e-6
    assert open_ >= 8  # or the test would be of exact values


@pytest.mark.parametrize("seed", [0, 1])
def test_with_enough_work_the_bounds_meet(seed, monkeypatch):
    monkeypatch.setattr(crowns, "_SIZES", (8,))
    event, (failed, working) = nested(seed), columns(seed)
    tails = failed[:, :2], working[:, :2]
    for end in ends(event, tails, monkeypatch):
        np.testing.assert_allclose(end, solve(event, LEAVES).tails(*tails), rtol=1e-6)


def test_states_whose_hashes_clash_stay_apart(monkeypatch):
    monkeypatch.setattr(crowns, "_SIZES", (8,))
    monkeypatch.setattr(bounds, "WORK", 10**7)
    event, tails = nested(2), [tail[:, 1:2] for tail in columns(2)]
    monkeypatch.setattr(np, "einsum", lambda _, keys, *__, dtype: np.zeros(len(keys), dtype))
    best, worst = ends(event, tails, monkeypatch)
    exact = solve(event, LEAVES).tails(*tails)[0]
    assert 0 < best[0] <= exact * (1 + 1e-12) and exact <= worst[0] * (1 + 1e-12) < 1
