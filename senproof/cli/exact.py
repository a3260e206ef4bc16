"""The part of `senproof evaluate` that computes the wired network instead of its diagram."""

import argparse
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from senproof.errors import InputError

if TYPE_CHECKING:
    from senproof.laws import Law

# An unreliability near underflow is off by up to 5e-324. This many of them still hide below 1e-311.
_FEW_SWITCHES = 10**12
_NEAR_UNDERFLOW = 1e-300
_LONG_DIGITS = 420  # 1e-311, shared among the 10^79 switches of the largest network


class _OfWiredNetwork(argparse.Action):
    """Store a value that only the wired network can use."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option: Any = None) -> None:
        setattr(namespace, self.dest, values)
        namespace.exact = True


def configure(parser: argparse.ArgumentParser) -> None:
    """Add --exact, --samples and --seed. Each of them sets args.exact."""
    group = parser.add_argument_group("the wired network")
    group.add_argument(
        "--exact", action="store_true", help="compute the wired network, not the report's diagram"
    )
    group.add_argument(
        "--samples",
        type=int,
        action=_OfWiredNetwork,
        metavar="K",
        help="estimate the wired network from K Monte Carlo trials, with a 95%% interval",
    )
    group.add_argument(
        "--seed", type=int, action=_OfWiredNetwork, metavar="S", help="for --samples (default 0)"
    )


def diagram_caveat(network: str, measure: str, size: int) -> str | None:
    """One line on how the diagram's value differs from the wired network's; None if it does not."""
    if network != "sen+" or measure == "terminal" or size <= 4:  # N = 4 has one inner stage
        return None
    fault = {
        "broadcast": "is only a lower bound on the wired network's",
        "network": "is not the wired network's, and no bound on it",
    }[measure]
    return f"This diagram's reliability {fault}; use --exact for that."


def _long_reliability(law: "Law", time: float) -> Decimal:
    from senproof.laws.intervals import intervals
    from senproof.laws.parameters import exact

    iv = intervals(8192)  # the spare's formula divides by the dormancy, which costs digits
    enclosure: Any = law.enclose(exact(time), iv)
    return iv.decimals(enclosure[0], _LONG_DIGITS)[1]


def curve(args: argparse.Namespace) -> dict[str, Any]:
    """The wired network's two tails at args.time, exact or estimated, and what they rest on."""
    from senproof.laws import Exponential, Spare
    from senproof.laws.parameters import instants
    from senproof.networks.graphs import NetworkMeasure
    from senproof.networks.reliability import Point, estimated_curve, exact_curve, method
    from senproof.networks.sizes import default_spares
    from senproof.networks.tails import ScalarTails

    if args.seed is not None and args.samples is None:
        raise InputError("--seed needs --samples: an exact value uses no random numbers")
    problem = NetworkMeasure(args.network, args.measure, args.size)
    spares = args.spares
    if spares is None:
        spares = default_spares(args.network, args.measure, args.size)
    switch = Exponential(args.rate)
    laws = switch, Spare(switch, args.dormancy)
    plain, spared = (
        [
            ScalarTails(float(r), float(q))
            for r, q in zip(*law.tails(instants(args.time)), strict=True)
        ]
        for law in laws
    )
    points = list(map(Point, plain, spared))
    for n, time in enumerate(args.time if problem.single_points > _FEW_SWITCHES else ()):
        if time > 0 and args.rate > 0 and spared[n].unreliability < _NEAR_UNDERFLOW:
            long = _long_reliability(laws[0], time), _long_reliability(laws[1], time)
            points[n] = Point(plain[n], spared[n], long)
    assumed = [
        "Switches fail independently, each at the given constant rate, and links never fail.",
        *(laws[1].assumptions if spares else ()),
    ]
    values: list[Any]
    if args.samples is None:
        values, more = exact_curve(problem, points, spares), {}
        computed = (
            f"The wired network's exact value, by {method(problem)}, rounded in floating point. "
            "It is not proved by the kernel; the method is cross-checked against enumeration and "
            "simulation of the graph."
        )
    else:
        seed = args.seed or 0
        values = estimated_curve(problem, points, spares, args.samples, seed)
        intervals = [list(value.interval) for value in values]
        more = {"interval": intervals, "samples": args.samples, "seed": seed}
        computed = (
            f"A Monte Carlo estimate for the wired network, not proved by the kernel: "
            f"{args.samples} trials of the redundant switches with seed {seed}, times the exact "
            "value of the single points of failure. Each interval is a 95% Clopper–Pearson "
            "interval for its own instant."
        )
    return {
        "reliability": [value.reliability for value in values],
        "unreliability": [value.unreliability for value in values],
        "spares": spares,
        **more,
        "basis": {"proved": [], "assumed": assumed, "computed": [computed]},
    }
