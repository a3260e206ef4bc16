"""Statements with hints: each proved, replayed and put to Coq; and chains of lemmas.

A statement's time is CPU time with its lemmas and witnesses, in a process that has proved nothing.
"""

import importlib
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import claims

from senproof.cli.statement_files import statements_with_files
from senproof.replay import Solver
from senproof.runtime.allocator import keep_freed_memory

SHARED = claims.SHARED / "hints.py"
SHORT, LONG = 50, 200
MOST = 1.25 * LONG / SHORT  # times as long as the short chain, both less the time of one lemma

CHAIN = """
from senproof import *

x, X, t = parameter("x"), lifetimes("X"), instant("t")
last = Statement("lemma_0", [le(0, x)], le(0, x * rel(X[0], t)))
for n in range(1, COUNT):
    earlier = last.at({x: 2 * x}) if n % 2 else last
    last = Statement(f"lemma_{n}", [le(0, x)], le(-n, x * rel(X[0], t)), using=[earlier])
"""


def cpu_seconds(*words: str) -> float:
    """Of a command that must succeed, with its workers."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(
        [sys.executable, "-m", "senproof", *words], stdout=subprocess.DEVNULL, check=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def shared_statements(scratch: str) -> bool:
    if not SHARED.exists():
        print(f"skipped: there is no {SHARED}")
        return True
    statements = {each.name: each for each, _ in statements_with_files([str(SHARED)])}
    with Solver() as solver:
        met = claims.report("The shared statements with hints", statements, solver)
    if shutil.which("coqc") is None:
        print("  skipped: Coq is not installed")
        return met
    cpu_seconds("verify", str(SHARED), "--out", f"{scratch}/logs")
    seconds = cpu_seconds("coq", f"{scratch}/logs", "--check", "--out", f"{scratch}/coq")
    print(f"  Coq accepts them and their lemmas, in {seconds:.0f} s")
    return met


def chains(scratch: str) -> bool:
    seconds: dict[str, dict[int, float]] = {"verify": {}, "replay": {}}
    for count in (1, SHORT, LONG):
        file, out = f"{scratch}/chain{count}.py", f"{scratch}/{count}"
        Path(file).write_text(CHAIN.replace("COUNT", str(count)))
        seconds["verify"][count] = cpu_seconds("verify", file, "--out", out, "--jobs", "1")
        seconds["replay"][count] = cpu_seconds("replay", out, "--against", file, "--jobs", "1")
    print(f"Chains of 1, {SHORT} and {LONG} lemmas, each citing the one before it:")
    ratios = [(took[LONG] - took[1]) / (took[SHORT] - took[1]) for took in seconds.values()]
    for (command, took), ratio in zip(seconds.items(), ratios, strict=True):
        times = ", ".join(f"{each:.1f} s" for each in took.values())
        verdict = "met" if ratio <= MOST else "MISSED"
        print(f"  {command}: {times}; growth {ratio:.1f}, at most {MOST:g}: {verdict}")
    return max(ratios) <= MOST


def main(parts: list[str]) -> int:
    keep_freed_memory()  # as the command does
    for library in ("z3", "sympy", "numpy"):
        importlib.import_module(library)
    chosen = [part for part in (shared_statements, chains) if not parts or part.__name__ in parts]
    with tempfile.TemporaryDirectory() as scratch:
        outcomes = [part(scratch) for part in chosen]
    return int(not outcomes or not all(outcomes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
