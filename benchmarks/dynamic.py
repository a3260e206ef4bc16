"""`senproof analyze` beside Storm on public dynamic fault trees.

Usage: dynamic.py [FOLDER], by default ../shared/galileo, with the table dynamic.tsv in it. Each run
is a whole process that finds the unreliability at one time; senproof's includes the proof, the
closed forms and the certificate. Times are CPU seconds, and so is the limit on a run. Outside the
comparison, each log is replayed against its file, and each mean time is held against the table.
"""

import csv
import json
import math
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from aralia import Run, timed

TREES = Path(__file__).parents[2] / "shared" / "galileo"
SECONDS, MEGABYTES = 60, 4096
MAX_RATIO = 1  # of the total times, on the trees that Storm solves
TOLERANCE = 1e-6  # of the smaller tail
HARD = {
    "benchmarks/vgs_7.dft": 10000,
    "benchmarks/cm_1_1_7_dp_f.dft": 0.2,
    "dftcalc/tests/ftpp_large.dft": 1,
    "benchmarks/Herzogenrath_scheduled_refined.json": 90,
}
MAX_GAP = 0.25  # between the bounds on a hard tree, relative to the upper one

STORM = """
import sys, stormpy, stormpy.dft as dft
load = dft.load_dft_json_file if sys.argv[1].endswith(".json") else dft.load_dft_galileo_file
settings = dft.DftEnvironment()
settings.model_builder_environment.use_symmetry_reduction = False
settings.analysis_environment.use_modularisation = True
asked = stormpy.parse_properties(f'Pmax=? [F<={sys.argv[2]} "failed"]')
print(dft.analyze_dft(dft.prepare_for_analysis(load(sys.argv[1])), asked, environment=settings)[0])
"""


def senproof(*words: object) -> Run:
    return timed(SECONDS, sys.executable, "-m", "senproof", *words)


def analyze(tree: Path, time: float, scratch: Path) -> tuple[Run, float, float, Run | None]:
    """The run, the least and the greatest value, and the replay of the log."""
    folder = tempfile.mkdtemp(dir=scratch)
    run = senproof("analyze", tree, "--time", time, "--json", "--out", folder)
    if run.status:
        return run, math.nan, math.nan, None
    found = json.loads(run.output)
    high = found["unreliability"][0]
    low = found["range"]["low"][0] if "range" in found else high
    return run, low, high, senproof("replay", found["log"], "--against", tree)


def mean_time(tree: Path, scratch: Path) -> float:
    run = senproof("analyze", tree, "--quick", "--mttf", "--json", "--out", scratch / "means")
    if run.status:
        return math.nan
    found = json.loads(run.output)["mean_time_to_failure"]
    return math.inf if found is None else float(found)


def holds(value: float, reference: float) -> bool:
    return abs(value - reference) <= TOLERANCE * min(reference, 1 - reference)


def table(folder: Path, scratch: Path) -> bool:
    peer, met, pairs, unsolved, replays = find_spec("stormpy"), True, [], [], []
    print(f"{'':40}{'value':>13}{'analyze':>10}{'replay':>10}{'Storm' if peer else '':>10}")
    with (folder / "dynamic.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows:
        tree, time = folder / row["file"], float(row["time"])
        run, low, high, replay = analyze(tree, time, scratch)
        faults = {
            "WRONG VALUE": not (holds(low, float(row["low"])) and holds(high, float(row["high"]))),
            "NOT ACCEPTED": replay is None or replay.status != 0,
            "WRONG MEAN TIME": bool(row["mttf"])
            and not math.isclose(mean_time(tree, scratch), float(row["mttf"]), rel_tol=TOLERANCE),
        }
        met = met and not any(faults.values())
        replays.append(replay.seconds if replay else math.nan)
        line = f"{row['file'][-40:]:40}{high:13.6e}{run.seconds:8.2f} s{replays[-1]:8.2f} s"
        if peer:
            other = timed(SECONDS, sys.executable, "-c", STORM, tree, time)
            line += f"{other.seconds:8.2f} s"
            if other.status:
                line += "  Storm gives no value"
                unsolved.append((run.seconds, other.seconds))
            else:
                pairs.append((run.seconds, other.seconds))
                if not holds(value := float(other.output.split()[-1]), float(row["high"])):
                    line += f"  Storm gives {value:.6e}"
        print(line, *(fault for fault, found in faults.items() if found), flush=True)
    print(f"Replay takes {sum(replays):.1f} s in all, and at most {max(replays):.1f} s")
    if not pairs:
        print("Storm: not measured, because stormpy is not installed")
        return met
    ours, theirs = map(sum, zip(*pairs, strict=True))
    print(f"On the {len(pairs)} trees that Storm solves: {ours:.1f} s against {theirs:.1f} s,")
    print(f"which is {ours / theirs:.2f} times as long")
    if unsolved:
        mine, spent = map(sum, zip(*unsolved, strict=True))
        print(f"With the rest: {ours + mine:.1f} s against more than {theirs + spent:.1f} s")
    return met and ours <= MAX_RATIO * theirs


def hard_trees(folder: Path, scratch: Path) -> bool:
    met = True
    for name, time in HARD.items():
        run, low, high, replay = analyze(folder / name, time, scratch)
        value = f"{high:.9e}" if low == high else f"{low:.6e} to {high:.6e}"
        replayed = "accepted" if replay and not replay.status else "NOT ACCEPTED"
        print(
            f"{name}, t = {time}: {value}, {run.seconds:.1f} s, {run.megabytes:.0f} MB, {replayed}"
        )
        useful = high - low <= MAX_GAP * high and run.megabytes < MEGABYTES
        met = met and useful and replayed == "accepted"
    return met


def main(folder: Path, scratch: Path) -> int:
    if not (folder / "dynamic.tsv").exists():
        print(f"Not measured, because {folder} has no dynamic.tsv")
        return 0
    met = table(folder, scratch) & hard_trees(folder, scratch)
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        sys.exit(main(Path(sys.argv[1]) if len(sys.argv) > 1 else TREES, Path(temporary)))
