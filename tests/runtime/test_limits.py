"""The time limit and Ctrl-C in the Python API, and what it leaves of the caller's process."""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from itertools import combinations
from pathlib import Path

import pytest
import z3

import senproof
from senproof import *
from senproof.finite_models.budget import Budget
from senproof.kernel import KernelError, solvers
from senproof.runtime.interrupts import reliable_interrupts
from senproof.runtime.limits import OutOfTime, time_limit
from senproof.terms import deep_recursion
from senproof.verdicts.proving import find_proof

X, L, t = lifetimes("X"), index_set("L"), instant("t")
TRUE = Statement("true", [le(0, t), le(t, 1)], le(d_or(X[0], X[1]), X[0]))
FALSE = Statement("false", [], le(X[0], X[1]))


@pytest.fixture
def keyboard():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def pigeons(monkeypatch):
    """A query that takes z3 far longer than any test, with no limit on its work."""
    monkeypatch.setattr(solvers, "RLIMIT", 0)
    solvers._z3_answer.cache_clear()
    lines = [f"(declare-const p{n} Int)(assert (<= 1 p{n} 29))" for n in range(30)]
    lines += [f"(assert (distinct p{a} p{b}))" for a, b in combinations(range(30), 2)]
    return "".join(lines)


def endless(*_):
    budget = Budget(10**18)
    while True:
        budget.spend()


def test_ctrl_c_stops_z3_and_is_not_remembered(pigeons, keyboard):
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solvers._z3_answer(pigeons)
    assert solvers._z3_answer.cache_info().currsize == 0


def test_no_clock_is_remembered(pigeons, monkeypatch):
    with pytest.raises(OutOfTime), time_limit(0.1):
        solvers._z3_answer(pigeons)
    monkeypatch.setattr(solvers, "MAX_SECONDS", 0.1)
    monkeypatch.setattr(solvers, "query", lambda *_: pigeons)
    with pytest.raises(KernelError, match="out of time"):
        solvers.smt(le(0, 1))
    assert solvers._z3_answer.cache_info().currsize == 0


def test_the_limit_covers_the_search_for_a_counterexample(monkeypatch):
    assert prove(FALSE).verdict == "refuted"
    with monkeypatch.context() as patch:
        patch.setattr("senproof.verdicts.proving.find_counterexample", endless)
        late = prove(FALSE, timeout=0.5)
    assert (late.verdict, late.timed_out) == ("unknown", True)
    assert "limit of 0.5 s ran out in the search for a counterexample" in late.obligation.reason
    assert prove(FALSE).verdict == "refuted"


def test_a_hypothesis_that_stalls_leaves_time_for_the_next(monkeypatch):
    def stalling(statement, *rest):
        return endless() if statement.name.endswith("H1") else find_proof(statement, *rest)

    assert prove(TRUE, hypotheses=True).needs == ("not needed", "not needed")
    monkeypatch.setattr("senproof.verdicts.proving.find_proof", stalling)
    result = prove(TRUE, hypotheses=True, timeout=2)
    assert (result.verdict, result.needs) == ("proved", ("undecided", "not needed"))
    assert result.timed_out and result.without[1].log


def test_derive_and_dual_refuse_past_the_limit():
    with pytest.raises(InputError, match="derive: the time limit of 1e-09 s ran out"):
        derive(n_or(L, X), t, timeout=1e-9)
    with pytest.raises(InputError, match="dual: the time limit"):
        dual(n_or(L, X), timeout=1e-9)


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "5", True, None])
def test_a_bad_limit_is_refused(timeout):
    with pytest.raises(InputError, match="positive number of seconds"):
        prove(TRUE, timeout=timeout)


def test_an_interrupt_that_python_drops_or_a_library_hides_still_arrives(keyboard):
    class Finalised:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt), reliable_interrupts():
        Finalised()
        for _ in range(3000):
            time.sleep(0.01)
        pytest.fail("the work went on")
    with pytest.raises(KeyboardInterrupt), reliable_interrupts():
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("initialization failed") from None
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_threads_that_overlap_keep_their_room_and_restore_the_recursion_limit():
    before, inside, leave = sys.getrecursionlimit(), threading.Event(), threading.Event()

    def other():
        with deep_recursion():
            inside.set()
            leave.wait()

    thread = threading.Thread(target=other)
    with deep_recursion():
        thread.start()
        inside.wait()
    meanwhile = sys.getrecursionlimit()
    leave.set()
    thread.join()
    assert meanwhile > before == sys.getrecursionlimit()


def early_python_3_12():
    if (3, 12) <= sys.version_info < (3, 12, 3):
        return sys.executable
    root = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    return shutil.which(root / "versions" / "3.12.1" / "bin" / "python")


@pytest.mark.skipif(not early_python_3_12(), reason="needs Python 3.12.1")
def test_a_deep_model_is_proved_on_early_python_3_12():
    code = (
        "from senproof import *\n"
        "X = lifetimes('X'); model = X[0]\n"
        "for n in range(1, 250): model = (d_or if n % 2 else d_and)(X[n], model)\n"
        "assert derive(model, instant('t'))"
    )
    path = os.pathsep.join(str(Path(module.__file__).parents[1]) for module in (senproof, z3))
    command = [early_python_3_12(), "-B", "-c", code]
    subprocess.run(command, env=os.environ | {"PYTHONPATH": path}, check=True)


@pytest.mark.skipif(sys.platform != "linux", reason="limits the address space")
def test_oxidd_works_or_refuses_in_a_small_address_space():
    code = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (1_200_000 * 1024,) * 2)
from senproof.cli import main
words = "evaluate --network sen+2 --measure network --size 16 --rate 1e-5 --time 1000 --exact"
assert main(words.split()) == 0
from oxidd.bdd import BDDManager
from senproof.runtime.oxidd_managers import open_manager
open_manager(BDDManager, 2**28, 2**20, variables=10)
"""
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    done = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert done.returncode == 1 and b"MemoryError: a decision diagram of" in done.stderr
