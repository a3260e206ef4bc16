"""`senproof evaluate`: the reliability of a shuffle-exchange network, from a proved formula."""

import argparse
import math
from typing import Any

from senproof.cli import curves, exact
from senproof.errors import InputError
from senproof.laws.citations import cited
from senproof.laws.parameters import Floats, checked
from senproof.networks.sizes import DEFAULT_DORMANCY, MEASURES, NETWORKS, diagram
from senproof.networks.switches import MODELS, curve_theorem
from senproof.numerics import Exponential, Instance, shuffle_exchange
from senproof.numerics.formula import MAX_DIGITS

_DIAGRAM_ONLY = ("model", "digits", "mttf", "target")


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--network", required=True, type=str.lower, choices=[*NETWORKS, "sen+2"])
    add("--measure", required=True, type=str.lower, choices=MEASURES)
    add(
        "--size", required=True, type=int, metavar="N", help="inputs of the network, a power of two"
    )
    add("--rate", required=True, type=curves.rate, help="failure rate of a switch")
    add(
        "--dormancy",
        type=curves.non_negative,
        default=DEFAULT_DORMANCY,
        help="a waiting spare's share of the rate, from 0 (cold) to 1 (hot); default %(default)s",
    )
    add("--spares", type=int, metavar="K", help="spares, input side first; default: the report's")
    curves.configure(parser, time_required=False)
    add("--model", choices=MODELS, help="use the DFT theorems or the DRBD theorems (default)")
    add("--digits", type=int, metavar="D", help="add guaranteed bounds with D significant digits")
    add("--mttf", action="store_true", default=None, help="add the mean time to failure")
    add(
        "--target", type=curves.non_negative, metavar="R", help="add the time when reliability is R"
    )
    exact.configure(parser)


def run(args: argparse.Namespace) -> int:
    curves.check(args)
    checked(args.rate, "the rate")
    checked(args.dormancy, "the dormancy", high=1)
    if args.exact:
        _wired(args)
    else:
        _diagram(args)
    return 0


def _wired(args: argparse.Namespace) -> None:
    for option in _DIAGRAM_ONLY:
        if getattr(args, option) is not None:
            raise InputError(f"--{option} is for the report's diagrams, not for the wired network")
    if not args.time:
        raise InputError("give the instants with --time")
    report = {**_settings(args), "source": "wired network", **exact.curve(args)}
    curves.show(args, _title(report), report, uncertain=() if args.samples else _uncertain(args))


def _diagram(args: argparse.Namespace) -> None:
    if args.network not in NETWORKS:
        raise InputError(
            f"the report has no {args.network.upper()} diagram; add --exact for the wired network"
        )
    if not (args.time or args.mttf or args.target is not None):
        raise InputError("give the instants with --time, or ask for --mttf or --target")
    if args.digits is not None and not (1 <= args.digits <= MAX_DIGITS and args.time):
        raise InputError(f"--digits needs --time and a number from 1 to {MAX_DIGITS}")
    shape = diagram(args.network, args.measure, args.size, args.spares)
    model = args.model or "drbd"
    instance = shuffle_exchange(
        args.network,
        args.measure,
        args.size,
        Exponential(args.rate),
        spares=shape.spares,
        dormancy=args.dormancy,
        model=model,
    )
    curve, (whole, naturals) = instance.curve(args.time), curve_theorem(shape, model)
    report = {
        "reliability": curve.reliability,
        "unreliability": curve.unreliability,
        **_settings(args),
        "spares": shape.spares,
        "source": "report's diagram",
        "model": model,
        "theorem": instance.result.statement.name,
        "curve_theorem": whole,
        "caveat": exact.diagram_caveat(args.network, args.measure, args.size),
        "basis": {kind: list(lines) for kind, lines in vars(curve.basis).items()},
    }
    sizes = ", ".join(f"{name} = {size}" for name, size in naturals.items())
    subject = f"The whole curve, from the laws of independent switches and spares, at {sizes}"
    report["basis"]["proved"].append(cited(subject, [whole]))
    notes = _add_extras(report, instance, args)

    def tails(time: Floats) -> tuple[Floats, Floats]:
        dense = instance.curve(time)
        return dense.reliability, dense.unreliability

    caveats = [report["caveat"]] if report["caveat"] else []
    curves.show(args, _title(report), report, notes + caveats, tails, _uncertain(args))


def _add_extras(report: dict[str, Any], instance: Instance, args: argparse.Namespace) -> list[str]:
    """Put what --digits, --mttf and --target ask for in the report; return the lines to print."""
    notes, computed = [], report["basis"]["computed"]
    if args.digits is not None:
        found = [instance.interval(now, args.digits) for now in args.time]
        ends = {tail: [getattr(bounds, tail) for bounds in found] for tail in curves.TAILS}
        report["interval"] = {"digits": args.digits, **ends}
        computed.append("The bounds, in interval arithmetic from the decimals as they were typed.")
    if args.mttf:
        mean = report["mean_time_to_failure"] = instance.mean_time_to_failure()
        notes.append(f"Mean time to failure: {'infinite' if math.isinf(mean) else f'{mean:.10g}'}")
        computed.append("The mean time to failure, by quadrature of the reliability.")
    if args.target is not None:
        time = instance.time_to(args.target)
        report |= {"target": args.target, "time_to_target": time}
        when = "never" if math.isinf(time) else f"{time:.10g}"
        notes.append(f"Time at which reliability falls to {args.target}: {when}")
        computed.append("The time to the target, by bisection.")
    return notes


def _uncertain(args: argparse.Namespace) -> list[bool]:
    return [args.rate > 0 and now > 0 for now in args.time]


def _settings(args: argparse.Namespace) -> dict[str, Any]:
    return {key: getattr(args, key) for key in ("network", "measure", "size", "rate", "dormancy")}


def _short(rate: float) -> str:
    """Six digits at most, and none that a subnormal float does not have."""
    return min(f"{rate:g}", repr(rate), key=len)


def _title(report: dict[str, Any]) -> str:
    size, spares = report["size"], report["spares"]
    spared = f"{spares} spare{'s' * (spares != 1)} of dormancy {report['dormancy']:g}"
    return (
        f"{size}×{size} {report['network'].upper()}, {report['measure']} reliability of the "
        f"{report['source']}: rate {_short(report['rate'])}, {spared if spares else 'no spares'}"
    )
