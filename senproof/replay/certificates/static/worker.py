"""Build large diagrams in a child process, where time and memory can be limited and C may crash."""

import faulthandler
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait

from senproof.replay.certificates.curves import Curve
from senproof.replay.certificates.static.diagrams import Cudd, Manager, Plain, TooLarge
from senproof.replay.certificates.static.modules import Module
from senproof.replay.certificates.static.values import module_curves
from senproof.replay.proofs.terms import Rejected

MAX_SECONDS = 600
CUDD_MEMORY = 3 * 2**30
MAX_MEMORY = 8 * 2**30  # of address space, for the whole process, on Linux
PLAIN_STEPS = 40_000_000
_STACK = 2**28  # CUDD recurses once for each level

_START = (
    f"import json, sys; sys.path[:] = json.loads(sys.argv[1]); import {__name__} as w; w.main()"
)


def module_curves_apart(
    modules: Sequence[Module], cases: Sequence[Sequence[Curve]], instants: int
) -> list[list[Curve]]:
    """`module_curves`, with CUDD if it is installed."""
    # Both pickles are written by this file, from values that have been checked: never by a log.
    job = pickle.dumps((modules, cases, instants, CUDD_MEMORY, PLAIN_STEPS))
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
    answer: list[list[Curve]] | str = pickle.loads(child.stdout)
    if isinstance(answer, str):
        raise Rejected(answer)
    return answer


def _answer(job: bytes) -> list[list[Curve]] | str:
    """The curves, or the reason why there are none."""
    modules, cases, instants, memory, steps = pickle.loads(job)
    manager: Manager
    try:
        manager, limit = Cudd(memory), f"{memory >> 20} MiB in CUDD"
    except ImportError:
        manager, limit = Plain(steps), f"{steps} steps, and CUDD (dd.cudd) is not installed"
    try:
        return module_curves(modules, cases, instants, manager)
    except (TooLarge, RecursionError):
        return f"its diagrams take more than {limit}"
    except MemoryError:
        return "there is not enough memory for its diagrams"
    except Rejected as error:
        return str(error)


def main() -> None:
    """The arguments are the parent's `sys.path` and its process id."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides
    faulthandler.dump_traceback_later(MAX_SECONDS + 10, exit=True)  # even inside C
    if sys.platform == "linux":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_AS)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY, hard))
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints is no part of the answer
    sys.setrecursionlimit(1_000_000)
    threading.stack_size(_STACK - 2**16)  # Windows wants less than 2^28
    answer = ThreadPoolExecutor(1).submit(_answer, sys.stdin.buffer.read())
    while wait([answer], timeout=1).not_done:
        if os.name == "posix" and os.getppid() != int(sys.argv[2]):
            os._exit(1)
    pickle.dump(answer.result(), output)
    output.close()
    os._exit(0)
