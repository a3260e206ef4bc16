from fractions import Fraction
from itertools import product

import mpmath
import pytest
import sympy

from senproof.errors import InputError
from senproof.networks.graphs import NetworkMeasure, redundant_part
from senproof.networks.reliability import Point, estimated_curve
from senproof.networks.tails import read_tails
from senproof.wired import (
    connection,
    estimate,
    exact_reliability,
    graph_polynomial,
    graph_reliability,
    polynomial,
)

r = sympy.Symbol("r")
MEASURES = ["terminal", "broadcast", "network"]

# The lowest power of r, and the coefficients from there up.
POLYNOMIALS = {
    ("sen+", "terminal", 8): (4, [2, 0, -1]),
    ("sen+", "broadcast", 8): (8, [2, 2, -4, 1]),
    ("sen+", "network", 8): (12, [2, 0, 4, -8, 3]),
    ("sen+", "broadcast", 16): (16, [2, 2, 8, -12, -12, 20, -8, 1]),
    ("sen+", "network", 16): (28, [2, 0, 0, 0, 12, -8, 16, -48, 50, -104, 152, -88, 17]),
    ("sen+2", "terminal", 8): (5, [4, 0, -4, -2, 4, -1]),
    ("sen+2", "broadcast", 8): (9, [4, 4, -6, -14, 20, -8, 1]),
    ("sen+2", "network", 8): (13, [4, 8, -16, 16, -48, 66, -36, 7]),
}

# From a switch that has all but failed to one that all but never does.
BOTH_TAILS = [Fraction(1, 10**6), Fraction(3, 10), Fraction(9, 10), 1 - Fraction(1, 10**25)]


def close(expected, digits=12):
    return pytest.approx(expected, rel=10.0**-digits, abs=0)


def tails(value):
    return float(value), float(1 - value)


@pytest.mark.parametrize("case", POLYNOMIALS)
def test_reference_polynomials(case):
    lowest, coefficients = POLYNOMIALS[case]
    expected = sum(c * r**power for power, c in enumerate(coefficients, lowest))
    assert polynomial(*case) == expected
    assert graph_polynomial(connection(*case)) == expected


@pytest.mark.parametrize(
    "case",
    [
        *product(["sen", "sen+"], MEASURES, [2, 4, 8, 16]),
        *product(["sen+2"], MEASURES, [2, 4, 8]),
        ("sen+2", "terminal", 16),
        ("sen+2", "broadcast", 16),
    ],
    ids=str,
)
def test_both_tails_agree_with_enumeration_of_the_graph(case, enumerated):
    for switch in BOTH_TAILS:
        assert exact_reliability(*case, tails(switch)) == close(tails(enumerated(*case, switch)))


@pytest.mark.parametrize(("measure", "size"), [("network", 32), ("broadcast", 128)])
def test_the_recursions_agree_with_the_decision_diagram(measure, size):
    wired = connection("sen+", measure, size)
    for switch in [(0.3, 0.7), (1 - 1e-13, 1e-13)]:
        expected = graph_reliability(wired, switch)
        assert exact_reliability("sen+", measure, size, switch) == close(expected)


@pytest.mark.parametrize(
    ("network", "measure", "size", "switch"),
    [
        ("sen+", "terminal", 32, 0.8),
        ("sen+", "terminal", 128, 0.8),
        ("sen+", "broadcast", 32, 0.9),
        ("sen+", "broadcast", 128, 0.95),
        ("sen+", "network", 32, 0.95),
        ("sen+", "network", 64, 0.98),
        ("sen+", "network", 128, 0.99),
        ("sen+", "network", 256, 0.995),
        ("sen+2", "network", 16, 0.8),
        ("sen+2", "broadcast", 128, 0.9),
    ],
)
def test_the_inner_stages_agree_with_simulation(network, measure, size, switch):
    problem, samples = NetworkMeasure(network, measure, size), 30_000
    spares = problem.single_points
    exact = exact_reliability(network, measure, size, switch, spares=spares, spared=1).reliability
    simulated = estimate(redundant_part(problem), switch, samples=samples, seed=5)
    assert 0.1 < exact < 0.9
    assert abs(simulated.reliability - exact) < 4 * (exact * (1 - exact) / samples) ** 0.5


@pytest.mark.parametrize("size", [32, 128])
def test_the_whole_graph_agrees_with_simulation(size):
    low, high = estimate(connection("sen+", "network", size), 0.99, samples=30_000).interval
    assert low < exact_reliability("sen+", "network", size, 0.99).reliability < high


@pytest.mark.parametrize("n", [5, 6, 7, 8])
def test_rare_failures_of_a_large_network_are_its_fatal_pairs(n):
    """Two positions k stages apart share a path with 2^k others; a pair can be AB or BA."""
    size, q = 2**n, 1e-20
    pairs = size // 4 * (n - 1 + 2 * sum((n - 1 - k) * 2**k for k in range(1, n - 1)))
    found = exact_reliability("sen+", "network", size, (1.0, q), spares=size, spared=1)
    assert found == close((1, pairs * q * q))


@pytest.mark.parametrize(("size", "switch", "half"), [(128, 0.028, 192), (256, 0.215, 448)])
def test_rare_successes_of_a_large_network_have_one_whole_half(size, switch, half):
    found = exact_reliability("sen+", "network", size, switch, spares=size, spared=1)
    assert found.reliability == close(2 * switch**half)
    assert 1e-300 < found.reliability < 1e-297


@pytest.mark.parametrize("n", [20, 60, 200])
def test_huge_sizes_keep_their_digits(n):
    size = 2**n
    with mpmath.workdps(200):
        for q in (1e-30 / size, 1 / size, 100 / size):
            series = (1 - mpmath.mpf(q)) ** (size - 1)
            assert exact_reliability("sen", "broadcast", size, (1 - q, q)) == close(tails(series))
    # Inner failures matter in pairs only: at most 2nN of them, and so far less than one output.
    found = exact_reliability("sen+", "broadcast", size, (1.0, 1e-30 / size))
    assert found.unreliability == close(1e-30 * (1 / 2 + 1 / size))


def test_terminal_reliability_has_no_size_limit():
    values = [exact_reliability(n, "terminal", 2**100, 0.99)[0] for n in ("sen", "sen+", "sen+2")]
    assert values[:2] == close([0.99**100, 0.99**2 * (1 - (1 - 0.99**99) ** 2)])
    assert values[1] < values[2] < 0.99**2


@pytest.mark.parametrize("network", ["sen", "sen+", "sen+2"])
@pytest.mark.parametrize("measure", MEASURES)
def test_spares_are_better_single_points_of_failure(network, measure):
    wired = connection(network, measure, 8)
    singles = [switch for switch in wired.switches if not wired.works([switch])]
    for spares in (1, len(singles)):
        each = dict.fromkeys(wired.switches, 0.9) | dict.fromkeys(singles[:spares], 0.97)
        found = exact_reliability(network, measure, 8, 0.9, spares=spares, spared=0.97)
        assert found == close(graph_reliability(wired, each))
    assert exact_reliability(network, measure, 16, 0) == (0, 1)
    assert exact_reliability(network, measure, 16, 1) == (1, 0)


def test_an_estimate_does_not_depend_on_the_other_points_of_its_curve():
    points = [
        Point(read_tails(value), read_tails(value)) for value in (1, 0.99, 0.95, 0.9, 0.8, 0.7, 0)
    ]
    problem = NetworkMeasure("sen+2", "network", 8)
    curve = estimated_curve(problem, points, 0, 20_001, 3)
    assert curve == [estimated_curve(problem, [point], 0, 20_001, 3)[0] for point in points]
    assert (curve[0].reliability, curve[-1].reliability) == (1, 0)


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        (("sen+", "network", 512, 0.9), {}, "stops at N = 256.*Monte Carlo"),
        (("sen+2", "network", 64, 0.9), {}, "stops at N = 32.*Monte Carlo"),
        (("sen+2", "broadcast", 2**40, 0.9), {}, "stops at N = 1024"),
        (("sen", "network", 8, 1.5), {}, "from 0 to 1"),
        (("sen", "network", 8, float("nan")), {}, "from 0 to 1"),
        (("sen", "network", 8, (0.9, 0.9)), {}, "add up to 1"),
        (("sen+", "terminal", 8, 0.9), {"spares": 3, "spared": 1}, "too many spares"),
        (("sen+", "terminal", 8, 0.9), {"spares": -1, "spared": 1}, "whole number"),
        (("sen+", "terminal", 8, 0.9), {"spares": 1}, "needs spared"),
    ],
)
def test_refusals(arguments, options, cause):
    with pytest.raises(InputError, match=cause):
        exact_reliability(*arguments, **options)


def test_polynomials_are_for_small_sizes():
    assert polynomial("sen", "network", 128) == r**448
    with pytest.raises(InputError, match="stop at N = 32"):
        polynomial("sen+", "network", 64)
