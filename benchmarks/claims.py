"""The slowest statements of the collections, and of the shared claims if they are there.

Each statement is proved with its witness in a process of its own, which has loaded the libraries
but proved no lemma. Its log is then replayed. Names on the command line choose statements.
"""

import importlib
import multiprocessing
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from senproof import Statement, prove
from senproof.cli.statement_files import load_statements
from senproof.replay import Solver, check_log
from senproof.runtime.allocator import keep_freed_memory
from senproof.theorems import collections

LIMIT = 5.0  # seconds of CPU for one statement
LIMITS = {"The laws of the dynamic gates": 10.0}  # a network's time has that of its four lemmas
COLLECTIONS = ("plots", "standard", "laws")
SHARED = Path(__file__).resolve().parents[2] / "shared" / "claims"
SHARED_FILES = {"The shared standard results": "standard_results.py", "The shared laws": "laws.py"}


def measure(statement: Statement, folder: str) -> tuple[float, str, bool]:
    """The seconds, the verdict, and whether a witness was found."""
    start = time.process_time()
    result = prove(statement)
    seconds = time.process_time() - start
    result.write(folder)
    return seconds, result.verdict, result.witness is not None


def groups() -> dict[str, dict[str, Statement]]:
    found = {c.heading: c.statements for c in collections() if c.name in COLLECTIONS}
    for heading, name in SHARED_FILES.items():
        if (SHARED / name).exists():
            found[heading] = load_statements([str(SHARED / name)])
        else:
            print(f"skipped: there is no {SHARED / name}")
    return found


def report(heading: str, statements: dict[str, Statement], solver: Solver) -> bool:
    seconds, problems, unwitnessed = {}, [], []
    for name, statement in statements.items():
        with tempfile.TemporaryDirectory() as folder:
            with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as child:
                seconds[name], verdict, witness = child.submit(measure, statement, folder).result()
            reason = check_log(Path(folder, f"{name}.json"), solver).reason
        unwitnessed += [] if witness else [name]
        if verdict != "proved" or reason is not None:
            problems.append(f"{name}: {verdict if verdict != 'proved' else f'rejected: {reason}'}")
    times = sorted(seconds.values())
    limit = LIMITS.get(heading, LIMIT)
    met = times[-1] <= limit and not problems
    print(f"{heading}: {len(times) - len(problems)} of {len(times)} proved and replayed")
    print(f"  median {times[len(times) // 2]:.2f} s, all {sum(times):.1f} s")
    for name in sorted(seconds, key=seconds.__getitem__, reverse=True)[:3]:
        print(f"  {seconds[name]:5.2f} s  {name}")
    print(f"  without a witness: {', '.join(unwitnessed) or 'none'}", *problems, sep="\n  ")
    print(f"  each at most {limit:g} s: {'met' if met else 'MISSED'}", flush=True)
    return met


def main(names: list[str]) -> int:
    keep_freed_memory()  # as the command does
    for library in ("z3", "sympy", "numpy"):
        importlib.import_module(library)
    outcomes = []
    with Solver() as solver:
        for heading, statements in groups().items():
            if chosen := {n: s for n, s in statements.items() if not names or n in names}:
                outcomes.append(report(heading, chosen, solver))
    return int(not outcomes or not all(outcomes))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
