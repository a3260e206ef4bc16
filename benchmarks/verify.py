"""`senproof verify` against importing its solvers, `replay` against `verify`, and wider models."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5
SENPROOF = [sys.executable, "-m", "senproof"]

PARALLEL_PATHS = """
from functools import reduce
from math import prod
from senproof import *

X, t = lifetimes("X"), instant("t")
paths = [index_set(f"L{n}") for n in range(COUNT)]
parallel = Statement(
    "parallel",
    assume=[finite(*paths), nonempty(*paths), disjoint(*paths),
            independent(reduce(lambda a, b: a | b, paths), lambda i: drbd_event(X[i], t))],
    claim=eq(rel(reduce(r_or, [nr_and(path, X) for path in paths]), t),
             1 - prod(1 - product(path, lambda i: rel(X[i], t)) for path in paths)),
)
"""


def run(command: list[str]) -> tuple[float, float]:
    """Wall seconds and peak megabytes of one process, which must succeed."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return time.perf_counter() - start, megabytes


def main() -> int:
    samples: dict[str, list[tuple[float, float]]] = {}
    with tempfile.TemporaryDirectory() as scratch:
        for count in (4, 40):
            Path(scratch, f"{count}.py").write_text(PARALLEL_PATHS.replace("COUNT", str(count)))
        for n in range(RUNS):  # interleaved, and each into a new folder
            out = f"{scratch}/{n}"
            commands = {
                "import z3, sympy": [sys.executable, "-c", "import z3, sympy"],
                "verify": [*SENPROOF, "verify", "--out", out],
                "replay": [*SENPROOF, "replay", out],
                "4 paths": [*SENPROOF, "verify", f"{scratch}/4.py", "--out", f"{out}-4"],
                "40 paths": [*SENPROOF, "verify", f"{scratch}/40.py", "--out", f"{out}-40"],
                "replay 40 paths": [*SENPROOF, "replay", f"{out}-40"],
            }
            for name, command in commands.items():
                samples.setdefault(name, []).append(run(command))
    seconds = {name: statistics.median(s for s, _ in runs) for name, runs in samples.items()}
    peak = {name: max(megabytes for _, megabytes in runs) for name, runs in samples.items()}
    for name in samples:
        print(f"{name:<18}{seconds[name]:6.2f} s {peak[name]:5.0f} MB")
    targets = [
        ("verify / import", seconds["verify"] / seconds["import z3, sympy"], 10),
        ("verify, MB", peak["verify"], 300),
        ("replay / verify", seconds["replay"] / seconds["verify"], 1),
        ("40 paths / 4 paths", seconds["40 paths"] / seconds["4 paths"], 10),
    ]
    for name, value, limit in targets:
        print(f"{name:<20}{value:7.2f}  at most {limit}: {'met' if value <= limit else 'MISSED'}")
    return int(any(value > limit for _, value, limit in targets))


if __name__ == "__main__":
    sys.exit(main())
