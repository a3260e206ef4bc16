"""The first trees of soak.py, without Storm."""

import numpy as np
import pytest

from senproof.trees.dynamic import Modules, modules, simulate
from senproof.trees.formats import parse
from senproof.trees.structure.blocks import EntangledModule, decompose


@pytest.mark.parametrize("first", range(0, 60, 20))
def test_the_engine_agrees_with_the_direct_reading(first, reference):
    for seed in range(first, first + 20):
        tree = parse(reference.random_tree(seed))
        low, high, _ = reference.engine_range(tree, 1)
        meaning = reference.Meaning(tree)
        assert meaning.solve(1) == pytest.approx((low, high), abs=1e-7), seed
        assert low - 0.1 < meaning.simulate(1, 400, seed) < high + 0.1, seed
        estimate = simulate(tree, 1, runs=3000, seed=seed, confidence=1 - 1e-6)
        assert estimate.low[0] <= high and low <= estimate.high[0] + 1e-12, seed


def test_parts_and_symmetries_change_no_value(reference, monkeypatch):
    methods, times = set(), np.array([0.3, 2])
    texts = [*map(reference.random_tree, range(100, 140)), *map(reference.mirrored_tree, range(12))]
    for text in texts:
        top, _ = decompose(tree := parse(text))
        for leaf in (leaf for leaf in top.leaves if isinstance(leaf, EntangledModule)):
            plain = Modules(tree, top, {}).solve(leaf)
            with monkeypatch.context() as patch:
                patch.setattr(modules, "_SMALL", 0)  # as if each module were large
                reduced = Modules(tree, top, {}).solve(leaf)
            methods.add((reduced.method, bool(reduced.swaps)))
            for one, other in ((plain.low, reduced.low), (plain.high, reduced.high)):
                np.testing.assert_allclose(one.tails(times), other.tails(times), rtol=1e-9)
    assert methods >= {("parts", False), ("chain", False), ("chain", True)}
