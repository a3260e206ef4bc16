"""Build large diagrams in a child process, which has limits and is free to crash."""

import faulthandler
import json
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial

from senproof.errors import InputError
from senproof.replay.certificates.curves import Curve
from senproof.replay.certificates.static.diagrams import (
    LibBdd,
    Plain,
    Table,
    TooLarge,
    build,
    operations,
)
from senproof.replay.certificates.static.modules import Module
from senproof.replay.certificates.static.values import module_curves
from senproof.replay.proofs.terms import Rejected

MAX_SECONDS = 600
MAX_NODES = 2**26  # of one diagram in lib-bdd
MAX_MEMORY = 8 * 2**30  # of address space, for the whole process, on Linux
PLAIN_STEPS = 40_000_000
MANY_OPERATIONS = 20_000  # past this, sharing nodes is worth more than compiled code

_START = (
    f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); import {__name__} as w; w.main()"
)


def module_curves_apart(
    modules: Sequence[Module], cases: Sequence[Sequence[Curve]], instants: int
) -> list[list[Curve]]:
    """`module_curves`, with lib-bdd. Raises InputError if that is needed and not installed."""
    # Both pickles are written by this file, from values that have been checked: never by a log.
    job = pickle.dumps((modules, cases, instants, MAX_NODES, PLAIN_STEPS))
    path = json.dumps([str(entry) for entry in sys.path])
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-c", _START, path, str(os.getpid())],
            input=job,
            capture_output=True,
            timeout=MAX_SECONDS,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # each would take address space
        )
    except subprocess.TimeoutExpired:
        raise Rejected(f"its diagrams take more than {MAX_SECONDS} s") from None
    except OSError as error:
        raise Rejected(f"no process could be started for its diagrams: {error}") from None
    if child.returncode != 0:
        cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2][:200]
        raise Rejected(f"the process for its diagrams died (status {child.returncode}): {cause!a}")
    answer: list[list[Curve]] | Exception = pickle.loads(child.stdout)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _tables(module: Module, nodes: int, steps: int) -> Iterable[Table]:
    plain_first = operations(module) > MANY_OPERATIONS
    if plain_first:
        with suppress(TooLarge):
            return build(module, Plain(steps))
    try:
        return build(module, LibBdd(len(module.order), nodes))
    except TooLarge:
        raise Rejected(f"its diagrams take more than {nodes} nodes, or 65,533 levels") from None
    except ImportError:
        if not plain_first:
            with suppress(TooLarge):
                return build(module, Plain(steps))
    raise InputError(
        f"a log's diagrams take more than {steps} steps in plain Python, and need the package "
        "biodivine-aeon: install senproof with its extra `large`, as in pip install '.[large]'"
    )


def _answer(job: bytes) -> list[list[Curve]] | Exception:
    """The curves, or the reason why there are none."""
    modules, cases, instants, nodes, steps = pickle.loads(job)
    try:
        return module_curves(modules, cases, instants, partial(_tables, nodes=nodes, steps=steps))
    except (MemoryError, RecursionError):
        return Rejected("there is not enough memory for its diagrams")
    except (Rejected, InputError) as error:
        return error


def main() -> None:
    """The arguments are the parent's `sys.path` and its process id."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    faulthandler.dump_traceback_later(MAX_SECONDS + 10, exit=True)  # even inside compiled code
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, hard))
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints is no part of the answer
    sys.setrecursionlimit(1_000_000)
    answer = ThreadPoolExecutor(1).submit(_answer, sys.stdin.buffer.read())
    while wait([answer], timeout=1).not_done:
        if os.name == "posix" and os.getppid() != int(sys.argv[2]):
            os._exit(1)
    pickle.dump(answer.result(), output)
    output.close()
    os._exit(0)
