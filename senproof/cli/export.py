"""`senproof export`: a network's diagram or a user's tree in another tool's format."""

import argparse

from senproof.cli import curves, tree_options
from senproof.errors import InputError
from senproof.laws.parameters import checked
from senproof.networks.fault_trees import element_count, galileo_lines
from senproof.networks.sizes import DEFAULT_DORMANCY, MEASURES, NETWORKS, diagram
from senproof.trees import formats
from senproof.trees.formats.psa_writer import open_psa
from senproof.trees.formats.settings import with_settings
from senproof.trees.model.limits import MAX_ELEMENTS
from senproof.trees.model.settings import checked_values

_NETWORK = ("network", "measure", "size", "rate")


def configure(parser: argparse.ArgumentParser) -> None:
    curves.read_negative_numbers(parser)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a static fault tree, in place of a network")
    tree_options.configure(parser)
    add(
        "--format",
        type=str.lower,
        choices=("galileo", "open-psa"),
        help="default: galileo for a network, open-psa for a FILE",
    )
    add("--network", type=str.lower, metavar="|".join(NETWORKS))
    add("--measure", type=str.lower, choices=MEASURES)
    add("--size", type=int, metavar="N", help="a power of two")
    add("--rate", type=curves.non_negative, help="failure rate of a switch")
    add("--dormancy", type=curves.non_negative, default=DEFAULT_DORMANCY, help="as in evaluate")
    add("--spares", type=int, metavar="K", help="as in evaluate")
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> int:
    print(_tree(args) if args.files else _network(args), end="")
    return 0


def _tree(args: argparse.Namespace) -> str:
    for option in (*_NETWORK, "spares"):
        if getattr(args, option) is not None:
            raise InputError(f"--{option} is for a network, and does not go with a FILE")
    if args.format == "galileo":
        raise InputError("a FILE is written as Open-PSA only; --format galileo is for networks")
    tree = with_settings(tree_options.read(args, args.files), tree_options.values(args))
    tree_options.warn(args, tree.warnings)
    return open_psa(tree, checked_values(tree, tree_options.values(args)))


def _network(args: argparse.Namespace) -> str:
    if missing := [f"--{option}" for option in _NETWORK if getattr(args, option) is None]:
        args.usage_error(f"without a FILE, these arguments are required: {', '.join(missing)}")
    if args.top is not None or args.set:
        raise InputError("--top and --set are for a FILE, not for a network")
    if args.source or args.target:
        raise InputError("--source and --target are for a FILE, not for a network")
    shape = diagram(args.network, args.measure, args.size, args.spares)
    rate, dormancy = checked(args.rate, "the rate"), checked(args.dormancy, "the dormancy", high=1)
    if (count := element_count(shape)) > MAX_ELEMENTS:
        raise InputError(
            f"the tree would have {count} elements, past the limit of {MAX_ELEMENTS} for a "
            "Galileo file; `senproof evaluate` takes this size"
        )
    if args.format == "open-psa" and shape.spares:
        raise InputError("Open-PSA has no spare gates: give --spares 0")
    text = "".join(f"{line}\n" for line in galileo_lines(shape, rate, dormancy))
    return open_psa(formats.parse(text)) if args.format == "open-psa" else text
