"""A diagram that is read through OxiDD's export is the one that is read node by node."""

import random

import numpy as np
import pytest
from oxidd.bcdd import BCDDManager

from senproof.gate_graphs import exported as module
from senproof.gate_graphs.exported import exported
from senproof.gate_graphs.levels import flattened


def roots(seed):
    source, manager = random.Random(seed), BCDDManager(10_000, 1000, 1)
    manager.add_vars(12)
    made = [manager.var(k) for k in source.sample(range(12), 9)]
    for _ in range(40):
        one, other = source.sample(made, 2)
        made.append(source.choice([one & other, one | ~other, one ^ other]))
    return [*made[-3:], ~made[-1], made[0], manager.false(), manager.true()]


def probabilities(diagram):
    chances, values = np.linspace(0.1, 0.9, 12), np.zeros(diagram.size)
    values[1] = 1
    diagram.fold(values, lambda n, high, low: chances[n] * high + (1 - chances[n]) * low)
    return diagram.size, values[list(diagram.roots)].tolist()


@pytest.mark.parametrize("seed", range(8))
def test_both_ways_agree(seed, monkeypatch):
    monkeypatch.setattr(module, "flattened", None)
    assert probabilities(exported(*roots(seed))) == probabilities(flattened(*roots(seed)))


def test_constants_alone():
    assert exported(*roots(0)[-2:]).roots == (0, 1)


def test_without_a_temporary_folder(monkeypatch, tmp_path):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "missing"))
    assert probabilities(exported(*roots(0))) == probabilities(flattened(*roots(0)))
