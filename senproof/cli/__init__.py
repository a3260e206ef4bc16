"""The `senproof` command. Each subcommand is a module with `configure(parser)` and `run(args)`."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from senproof import __version__
from senproof.cli.allocator import keep_freed_memory
from senproof.errors import InputError

__all__ = ["main"]

_COMMANDS = {
    "verify": "prove the report's theorems, or the statements in your files",
    "replay": "check proof logs with the second checker",
    "evaluate": "compute the reliability of a shuffle-exchange network",
    "compare": "check one of the report's diagrams against the wired network",
    "analyze": "prove a closed form for a Galileo fault tree, and evaluate it",
    "export": "write a network model as a Galileo fault tree",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line. The status is 0 for success, 1 for a failed check, 2 for bad input."""
    keep_freed_memory()
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="senproof", description="Prove and evaluate DFTs and DRBDs."
    )
    parser.add_argument("--version", action="version", version=f"senproof {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, job in _COMMANDS.items():
        command = commands.add_parser(name, help=job, description=f"{job[0].upper()}{job[1:]}.")
        if words[:1] == [name]:  # load one subcommand only: replay must not import the prover
            module = import_module(f"{__name__}.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(words)
    try:
        status = int(args.run(args))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, OSError) as error:
        print(f"senproof {args.command}: error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"senproof {args.command}: interrupted", file=sys.stderr)
        return 130
