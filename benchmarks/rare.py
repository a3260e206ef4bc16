"""Where no exact value is within reach: bounds for a static tree, and a rare event by simulation.

Usage: rare.py [FILE], by default ../shared/open-psa/Aralia/nus9601.xml, which SCRAM's repository
has in input/Aralia. Each run is a whole process, and times are CPU seconds.
"""

import json
import sys
import tempfile
from pathlib import Path

from aralia import TREES, timed

BOUNDS_SECONDS, BOUNDS_RATIO = 60, 1.05
SIMULATION_SECONDS, SIMULATION_RATIO = 10, 2


def spare_pool() -> str:
    """Twelve units share six warm spares, and six of them may not fail."""
    spares = " ".join(f"E{k}" for k in range(6))
    lines = ["toplevel T;", f"T 6of12 {' '.join(f'S{k}' for k in range(12))};"]
    lines += [f"S{k} wsp P{k} {spares}; P{k} lambda={10 + k}e-7;" for k in range(12)]
    lines += [f"E{k} lambda={10 + k}e-7 dorm=0.3;" for k in range(6)]
    return "\n".join(lines)


def measured(tree: Path, seconds: float, ratio: float, *options: object) -> bool:
    run = timed(120, sys.executable, "-m", "senproof", "analyze", tree, "--json", *options)
    if run.status:
        print(f"{tree.name}: no result after {run.seconds:.1f} s")
        return False
    found = json.loads(run.output)
    if "interval" in found:
        low, high = found["interval"]["unreliability"][0]
    else:
        low, high = (found["range"][end][0] for end in ("low", "high"))
    print(f"{tree.name}: {low:.5e} to {high:.5e}, {run.seconds:.1f} s, {run.megabytes:.0f} MB")
    return run.seconds <= seconds and high <= ratio * low


def main(tree: Path, scratch: Path) -> int:
    (pool := scratch / "spare_pool.dft").write_text(spare_pool(), encoding="utf-8")
    met = measured(pool, SIMULATION_SECONDS, SIMULATION_RATIO, "--time", 100_000, "--simulate")
    if tree.exists():
        met &= measured(tree, BOUNDS_SECONDS, BOUNDS_RATIO, "--out", scratch)
    else:
        print(f"Bounds: not measured, because there is no {tree}")
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else TREES / "nus9601.xml", Path(folder)))
