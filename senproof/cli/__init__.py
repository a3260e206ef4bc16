"""The `senproof` command. Each subcommand is a module with `configure(parser)` and `run(args)`.

Nothing is imported before `main` runs, because Ctrl-C would end in a traceback until then.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser
    from collections.abc import Callable, Sequence

__all__ = ["main"]

_COMMANDS = {
    "verify": "prove the report's theorems, or the statements in your files",
    "search": "find a statement of the library, to cite as a lemma",
    "replay": "check proof logs with the second checker",
    "evaluate": "compute the reliability of a shuffle-exchange network",
    "compare": "check one of the report's diagrams against the wired network",
    "analyze": "solve a fault tree, or a block diagram in GraphML",
    "diff": "compare two fault trees: does the new one fail only when the old one does",
    "export": "write a network as Galileo, or a static tree as Open-PSA",
    "coq": "write proof logs as a Coq project, and have Coq check it",
}


def main(argv: "Sequence[str] | None" = None) -> int:
    """Run the command line.

    The status is 0 for success, 1 for a failed check, 2 for bad input or a checker that cannot
    run, 130 for an interrupt, and 141 if the reader of standard output has left.
    """
    words = list(sys.argv[1:] if argv is None else argv)
    name = " ".join(["senproof", *(word for word in words[:1] if word in _COMMANDS)])

    def command() -> int:
        args = _parser(words[:1]).parse_args(words)
        return int(args.run(args))

    return run_command(name, command)


def run_command(name: str, command: "Callable[[], int]") -> int:
    """The command's status. Whatever ends it early gets one line of explanation."""
    try:
        from senproof.runtime.interrupts import ignore_interrupts_at_exit, reliable_interrupts

        ignore_interrupts_at_exit()
        with reliable_interrupts():
            return _run(name, command)
    except KeyboardInterrupt:
        from senproof.cli.console import complain

        complain(f"{name}: interrupted")
        # If the interrupt passed through an exec() of text, Python has noted it as unhandled, and
        # would end by the signal instead of with this status. The next such call clears the note.
        exec("")
        return 130


def _run(name: str, command: "Callable[[], int]") -> int:
    from senproof.cli.console import complain, safe_streams
    from senproof.errors import InputError
    from senproof.files import all_or_nothing
    from senproof.runtime.allocator import keep_freed_memory
    from senproof.runtime.threads import on_usual_stack

    keep_freed_memory()
    try:
        with safe_streams():
            return on_usual_stack(all_or_nothing()(command))
    except BrokenPipeError:
        return 141
    except InputError as error:
        cause = str(error)
    except OSError as error:
        cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except ImportError as error:
        cause = f"a library cannot be loaded: {error}"
    except MemoryError as error:
        cause = str(error) or "there is not enough memory"
    complain(f"{name}: error: {cause}")
    return 2


def _parser(chosen: list[str]) -> "ArgumentParser":
    from argparse import ArgumentParser
    from importlib import import_module

    from senproof import __version__

    parser = ArgumentParser(prog="senproof", description="Prove and evaluate DFTs and DRBDs.")
    parser.add_argument("--version", action="version", version=f"senproof {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, job in _COMMANDS.items():
        command = commands.add_parser(name, help=job, description=f"{job[0].upper()}{job[1:]}.")
        if name in chosen:  # load one subcommand only: replay must not import the prover
            module = import_module(f"{__name__}.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
