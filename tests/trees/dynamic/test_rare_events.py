"""Simulation of rare failures: the precondition loses no run, and the intervals hold the value."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from senproof.trees import analyze, parse
from senproof.trees.dynamic import simulate, simulation
from senproof.trees.static import TooLarge, modules, sampling


def pool(gates, spares, needed, dorm=0.3, top=None):
    names = " ".join(f"E{k}" for k in range(spares))
    lines = [top or f"T {needed}of{gates} {' '.join(f'S{k}' for k in range(gates))};"]
    lines += [f"S{k} wsp P{k} {names}; P{k} lambda={1 + k / 10};" for k in range(gates)]
    lines += [f"E{k} lambda={1 + k / 10} dorm={dorm};" for k in range(spares)]
    return "\n".join(lines)


RARE = [
    pool(4, 2, 2),
    pool(5, 3, 3, dorm=0),
    pool(4, 2, 4, dorm=2),
    pool(4, 2, 0, top="T or G H; G and S0 S1; H pand S2 S3;"),
    "T or G F; G and A B C D; F prob=1e-12;",  # ways of very different lengths, equally likely
    "T pand A B C; A lambda=2 phases=3;",
    "T and A G; G csp B C; F pdep=1e-4 D B C;",
    "T or D; Q seq A B C D;",
    "T and G C; G and A B; F fdep G C; H fdep C A;",  # a circle of triggers
]


@pytest.mark.parametrize("body", RARE)
def test_intervals_are_narrow_and_hold_the_exact_value(body, tree):
    read, times = tree(body), [1e-3, 1e-5]
    exact = analyze(read, quick=True).curve(times).unreliability
    found = simulate(read, times, runs=5000, confidence=0.9999)
    assert np.all((found.low <= exact) & (exact <= found.high) & (found.high < 2 * found.low))
    assert exact[0] < 1e-5


def test_the_coverage_is_the_confidence(tree):
    read = tree(pool(4, 2, 3))
    (exact,) = analyze(read, quick=True).curve(0.01).unreliability
    found = [simulate(read, 0.01, runs=200, seed=seed, confidence=0.8) for seed in range(100)]
    assert 72 <= sum(each.low[0] <= exact <= each.high[0] for each in found) <= 95
    assert np.mean([each.unreliability for each in found]) == pytest.approx(exact, rel=0.03, abs=0)


def test_weibull_and_lognormal_laws(tree):
    read = tree("T pand W L; W rate=200 shape=2; L mean=5 stddev=1;")

    def density(s):
        return math.exp(-((math.log(s) - 5) ** 2) / 2) / s / math.sqrt(2 * math.pi)

    exact = quad(lambda s: -math.expm1(-((s / 200) ** 2)) * density(s), 0, 1, epsabs=0)[0]
    found = simulate(read, 1, runs=5000, confidence=0.9999)
    assert found.low[0] < exact < found.high[0] < 1.2 * found.low[0] < 1e-10


def test_a_long_curve_has_few_series_of_runs(tree):
    read, times = tree(pool(4, 2, 3)), np.linspace(0, 1, 200)[::-1] ** 2
    exact = analyze(read, quick=True).curve(times).unreliability
    found = simulate(read, times, runs=2000, confidence=1 - 1e-6)
    assert np.all((found.low <= exact) & (exact <= found.high))
    assert 5 < len(set(found.condition)) <= 9 and found.condition[0] == 1


def test_no_run_fails_without_the_precondition(reference, monkeypatch):
    """Were the condition wrong, some of the runs that are drawn from its complement would fail."""
    draw, tried = sampling.Draws.draw, 0
    monkeypatch.setattr(sampling.Draws, "draw", lambda *given: draw(*given, holds=False))
    monkeypatch.setattr(simulation, "_RARE", 0.999)
    pools = [f"toplevel T; {body}" for body in RARE[:4]]
    for text in [*pools, *map(reference.random_tree, range(150))]:
        found = simulate(parse(text), 0.8, runs=300)
        tried += found.condition[0] < 1
        assert found.condition[0] == 1 or found.unreliability[0] == 0, text
    assert tried > 100


def test_a_part_too_large_for_a_diagram_is_left_to_the_runs(tree, monkeypatch):
    read = tree("T and V F; V 2of3 A B C; F prob=1e-9;")
    (exact,) = analyze(read, quick=True).curve(1).unreliability

    def refuse(*_):
        raise TooLarge("no room")

    monkeypatch.setattr(modules, "build", refuse)
    found = simulate(read, 1, runs=2000, confidence=0.9999)
    assert found.condition[0] == pytest.approx(1e-9, abs=0)
    assert found.low[0] < exact < found.high[0] < 1e-9
