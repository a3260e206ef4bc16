"""Reliability of the wired shuffle-exchange networks: which method serves which size.

A single point of failure factors out, so each value is a product over those switches, some with
spares, times the reliability of the redundant inner stages.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from senproof.errors import InputError
from senproof.networks import butterfly, decision, recursions
from senproof.networks.graphs import NetworkMeasure, redundant_part
from senproof.networks.simulation import Estimate, check_sampling, simulate
from senproof.networks.sizes import check_spare_count
from senproof.networks.tails import (
    Reliability,
    ScalarTails,
    long_decimals,
    narrow,
    read_tails,
    widen,
)

# The largest N of each method. What is not listed has no limit.
EXACT_LIMITS = {
    ("sen+", "network"): 2 ** (butterfly.MOST_STAGES + 1),
    ("sen+2", "broadcast"): 1024,
    ("sen+2", "network"): 32,
}
SIMULATION_LIMITS = {"broadcast": 8192, "network": 2048}
POLYNOMIAL_LIMITS = {"sen": 1024, "sen+": 32, "sen+2": 16}


@dataclass(frozen=True)
class Point:
    """The law of the switches at one instant: without a spare, and with one.

    `long` has the same two reliabilities as decimals, where an unreliability is too small for a
    float and yet counts, because there are so many switches.
    """

    plain: ScalarTails
    spared: ScalarTails
    long: tuple[Decimal, Decimal] | None = None


def _is_series(problem: NetworkMeasure) -> bool:
    return problem.network == "sen" or problem.size == 2


def method(problem: NetworkMeasure) -> str:
    """How the exact value is computed, as a noun phrase."""
    if _is_series(problem):
        return "a product over switches in series"
    if problem.network == "sen+2":
        return "a binary decision diagram of the graph"
    return {
        "terminal": "the formula for two disjoint paths",
        "broadcast": "a recursion down the tree of destinations",
        "network": "a recursion over the two halves of the inner stages",
    }[problem.measure]


def check_spares(problem: NetworkMeasure, spares: int) -> None:
    check_spare_count(spares)
    if spares > problem.single_points:
        raise InputError(
            f"too many spares: {spares}, but {problem} has {problem.single_points} "
            "switches that are single points of failure"
        )


def _check_exact(problem: NetworkMeasure) -> None:
    limit = EXACT_LIMITS.get((problem.network, problem.measure), problem.size)
    if problem.size > limit:
        most = SIMULATION_LIMITS[problem.measure]
        raise InputError(
            f"{problem} is beyond the exact method, which stops at N = {limit}. Up to N = {most}, "
            "--samples 10000 [--seed S] gives a Monte Carlo estimate with a confidence interval "
            "(in Python, estimate())"
        )


@lru_cache(maxsize=4)
def _decision_diagram(problem: NetworkMeasure) -> decision.DecisionDiagram:
    inner = redundant_part(problem)
    order = decision.by_target(inner)
    if problem.measure == "network":
        order.reverse()
    room = 2**23 if problem.measure == "network" and problem.size > 16 else decision.MOST_NODES
    diagram = decision.in_order(inner, order, room)
    if diagram is None:
        raise InputError(f"the decision diagram for {problem} does not fit in {room} nodes")
    return diagram


def _inner(problem: NetworkMeasure, switch: ScalarTails) -> Decimal:
    if _is_series(problem):
        return Decimal(1)
    if problem.network == "sen+2":
        diagram = _decision_diagram(problem)
        return widen(diagram.tails(dict.fromkeys(diagram.order, switch)))
    if problem.measure == "network":
        return widen(butterfly.halves_connect(problem.order - 1, switch))
    recursion = recursions.terminal if problem.measure == "terminal" else recursions.broadcast
    return recursion(problem.order - 1, widen(switch))


def _single_points(problem: NetworkMeasure, point: Point, spares: int) -> Decimal:
    product = Decimal(1)
    plain, spared = point.long or (widen(point.plain), widen(point.spared))
    for reliability, count in ((spared, spares), (plain, problem.single_points - spares)):
        if count:
            product *= reliability ** int(count)
    return product


def exact_curve(problem: NetworkMeasure, points: Sequence[Point], spares: int) -> list[ScalarTails]:
    """The exact value at each point, with spares on `spares` single points of failure."""
    check_spares(problem, spares)
    _check_exact(problem)
    with long_decimals(problem.size):
        return [
            narrow(_single_points(problem, point, spares) * _inner(problem, point.plain))
            for point in points
        ]


def estimated_curve(
    problem: NetworkMeasure, points: Sequence[Point], spares: int, samples: int, seed: int
) -> list[Estimate]:
    """As `exact_curve`, with the inner stages simulated; the other switches stay exact."""
    check_spares(problem, spares)
    check_sampling(samples, seed)
    limit = SIMULATION_LIMITS.get(problem.measure, problem.size)
    if _is_series(problem):
        estimates = [Estimate(1.0, 0.0, (1.0, 1.0), samples, seed)] * len(points)
    elif problem.size > limit:
        raise InputError(f"{problem} is beyond the simulation, which stops at N = {limit}")
    else:
        inner = redundant_part(problem)
        law = [point.plain.unreliability for point in points]
        estimates = simulate(inner, dict.fromkeys(inner.switches, law), len(points), samples, seed)
    scaled = []
    with long_decimals(problem.size):
        for point, found in zip(points, estimates, strict=True):
            factor = _single_points(problem, point, spares)
            works, fails = narrow(
                factor * widen(ScalarTails(found.reliability, found.unreliability))
            )
            low, high = (float(factor * Decimal(end)) for end in found.interval)
            scaled.append(
                replace(found, reliability=works, unreliability=fails, interval=(low, high))
            )
    return scaled


def exact_reliability(
    network: str,
    measure: str,
    size: int,
    r: Reliability,
    *,
    spares: int = 0,
    spared: Reliability | None = None,
) -> ScalarTails:
    """The reliability and unreliability of a wired network whose switches have reliability `r`.

    `spares` of the single points of failure have `spared` instead. To keep the digits
    of a tiny unreliability, give either as the pair (reliability, unreliability).

    >>> round(exact_reliability("sen+", "network", 128, 0.99).reliability, 10)
    0.1629203802
    """
    problem, plain = NetworkMeasure(network, measure, size), read_tails(r, "r")
    if spares and spared is None:
        raise InputError("spares needs spared, the reliability of a switch with its spare")
    point = Point(plain, plain if spared is None else read_tails(spared, "spared"))
    return exact_curve(problem, [point], spares)[0]


def polynomial(network: str, measure: str, size: int) -> Any:
    """The reliability without spares, as a sympy polynomial in the symbol r.

    >>> polynomial("sen+", "terminal", 8)
    -r**6 + 2*r**4
    """
    import sympy

    problem = NetworkMeasure(network, measure, size)
    limit = POLYNOMIAL_LIMITS[network]
    if problem.size > limit:
        raise InputError(f"polynomials of {network.upper()} stop at N = {limit}, not N = {size}")
    inner = [1] if _is_series(problem) else _decision_diagram(problem).coefficients()
    r = sympy.Symbol("r")
    return sympy.Add(*(c * r**power for power, c in enumerate(inner, problem.single_points)))
