"""`senproof compare`: one of the report's diagrams against the wired network."""

import argparse
import json
import sys
import textwrap
from typing import Any

from senproof.errors import InputError
from senproof.networks.graphs import EXTRA_STAGES, NetworkMeasure
from senproof.networks.report_models import PAIRED_STAGE, check_has_diagram
from senproof.networks.sizes import MEASURES
from senproof.numerics import plots
from senproof.wired import Comparison, Undecided, Witness, compare, draw_comparison, report_diagram

LIMITS = {"terminal": 4096, "broadcast": 2048, "network": 256}

_MEANING = {
    "exact": "The diagram's reliability equals the network's, for any switches.",
    "lower bound": "The diagram's reliability is at most the network's, for any switches.",
    "upper bound": "The diagram's reliability is at least the network's, for any switches.",
    "neither": "The diagram's reliability can be above or below the network's.",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--network",
        required=True,
        type=str.lower,
        choices=EXTRA_STAGES,
        help="the report has no diagram of sen+2",
    )
    parser.add_argument("--measure", required=True, type=str.lower, choices=MEASURES)
    parser.add_argument("--size", required=True, type=int, metavar="N", help="a power of two")
    parser.add_argument(
        "--model", choices=("drbd", "dft"), default="drbd", help="the report's model (default drbd)"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--plot", metavar="FILE", help="draw the witnesses (.png, .svg or .pdf)")


def _basis(problem: NetworkMeasure) -> dict[str, list[str]]:
    assumed = ["Links never fail, and a switch with its spare counts as one switch."]
    if (problem.network, problem.measure) == ("sen+", "network"):
        assumed.append(
            f"Stage {PAIRED_STAGE}, the first inner one, forms the diagram's parallel pairs; "
            "the report does not say which stage does."
        )
    computed = (
        "z3, not the kernel, decided both implications for this N, and that no witness is smaller. "
        "Each witness is confirmed on the graph and on the diagram."
    )
    return {"proved": [], "assumed": assumed, "computed": [computed]}


def _implications(comparison: Comparison) -> dict[str, tuple[str, Witness | None]]:
    return {
        "diagram_implies_network": (
            "the diagram works, so does the network",
            comparison.optimistic,
        ),
        "network_implies_diagram": (
            "the network works, so does the diagram",
            comparison.pessimistic,
        ),
    }


def _as_json(witness: Witness | None) -> dict[str, Any]:
    if witness is None:
        return {"holds": True, "failed": None, "cut_off": None}
    failed: Any = witness.failed
    ports: Any = witness.cut_off
    return {
        "holds": False,
        "failed": [switch._asdict() for switch in failed],
        "cut_off": ports and dict(ports),
    }


def run(args: argparse.Namespace) -> int:
    problem = NetworkMeasure(args.network, args.measure, args.size)
    check_has_diagram(problem)
    if problem.size > LIMITS[problem.measure]:
        raise InputError(
            f"a {problem.measure} diagram is compared up to N = {LIMITS[problem.measure]}, "
            f"not at N = {problem.size}"
        )
    if args.plot is not None:
        plots.check_destination(args.plot)
    diagram = report_diagram(args.network, args.measure, args.size, args.model)
    try:
        comparison = compare(diagram.model, diagram.connection, diagram.blocks)
    except Undecided as error:
        print(f"senproof compare: {error}", file=sys.stderr)
        return 1
    title = f"{diagram.connection.graph.name}, {problem.measure} diagram"
    if args.plot is not None:
        plots.save(draw_comparison(comparison, title), args.plot)
    implications, basis = _implications(comparison), _basis(problem)
    if args.json:
        asked = {**vars(problem), "model": diagram.name}
        answers = {key: _as_json(witness) for key, (_, witness) in implications.items()}
        print(json.dumps({"relation": comparison.relation, **asked, **answers, "basis": basis}))
        return 0
    print(f"{title} ({diagram.name}): {comparison.relation}\n{_MEANING[comparison.relation]}\n")
    for claim, witness in implications.values():
        print(f"Whenever {claim}: {'true' if witness is None else 'false. A smallest witness:'}")
        if witness is not None:
            print(f"  {witness}")
    print()
    for kind, sentences in basis.items():
        for sentence in sentences:
            print(textwrap.fill(f"{kind.capitalize()}: {sentence}", 100, subsequent_indent="    "))
    return 0
