"""`senproof analyze --quick` beside SCRAM on the Aralia fault trees.

Usage: aralia.py [FOLDER], by default ../shared/open-psa/Aralia. SCRAM's repository has the trees in
input/Aralia. Each run is a whole process, and senproof's includes writing its log. Times are CPU
seconds, and so is the limit on a run.
"""

import compileall
import json
import os
import resource
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).parents[1]
TREES = ROOT.parent / "shared" / "open-psa" / "Aralia"
SCRAM_SECONDS, OWN_SECONDS = 40, 120
MAX_RATIO = 1  # of the total times, on the trees that SCRAM solves
HARD, HARD_SECONDS, HARD_MEGABYTES = "das9701", 30, 4096
BOUNDED = "nus9601"  # neither solves it, and rare.py has its bounds


@dataclass(frozen=True)
class Run:
    status: int
    output: bytes
    seconds: float
    megabytes: float


def timed(limit: int, *words: object) -> Run:
    def restrict() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with tempfile.TemporaryFile() as output:
        command = list(map(str, words))
        child = subprocess.Popen(
            command, stdout=output, stderr=subprocess.DEVNULL, preexec_fn=restrict
        )
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
        return Run(child.returncode, output.read(), usage.ru_utime + usage.ru_stime, megabytes)


def own(tree: Path, scratch: Path) -> tuple[Run, float | None]:
    options = ["--quick", "--time", 1000, "--json", "--out", scratch]
    run = timed(OWN_SECONDS, sys.executable, "-m", "senproof", "analyze", tree, *options)
    return run, None if run.status else json.loads(run.output)["unreliability"][0]


def scram(tree: Path) -> tuple[Run, float | None]:
    run = timed(SCRAM_SECONDS, "scram", "--bdd", "--probability", 1, "--limit-order", 1, tree)
    found = None if run.status else ElementTree.fromstring(run.output).find(".//sum-of-products")
    return run, None if found is None else float(found.attrib["probability"])


def cell(run: Run, value: float | None) -> str:
    outcome = "refused" if run.status == 2 else "unsolved" if value is None else f"{value:.5e}"
    return f"{outcome:>12}{run.seconds:7.2f} s{run.megabytes:6.0f} MB"


def main(folder: Path, scratch: Path) -> int:
    trees, peer = (
        sorted(t for t in folder.glob("*.xml") if t.stem != BOUNDED),
        shutil.which("scram"),
    )
    if not trees:
        print(f"Not measured, because {folder} has no trees")
        return 0
    compileall.compile_dir(ROOT / "senproof", quiet=1)  # as pip does
    print(f"{'':10}{'senproof':>12}{'SCRAM' if peer else '':>30}")
    met, pairs = True, []
    for tree in trees:
        run, value = own(tree, scratch)
        line = f"{tree.stem:10}{cell(run, value)}"
        met = met and run.status == 0
        if tree.stem == HARD:
            within = run.seconds < HARD_SECONDS and run.megabytes < HARD_MEGABYTES
            met = met and value is not None and within
        if peer:
            other, reference = scram(tree)
            line += cell(other, reference)
            if reference is not None:
                pairs.append((run.seconds, other.seconds))
                if value is None or abs(value - reference) > 1e-5 * reference:  # it prints 6 digits
                    met, line = False, f"{line}  DIFFERENT"
        print(line, flush=True)
    if pairs:
        ours, theirs = map(sum, zip(*pairs, strict=True))
        print(
            f"On the {len(pairs)} trees that SCRAM solves in {SCRAM_SECONDS} s: {ours:.1f} s "
            f"against {theirs:.1f} s, {ours / theirs:.2f} times as long"
        )
        met = met and ours <= MAX_RATIO * theirs
    if not peer:
        print("SCRAM: not measured, because `scram` is not installed")
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as logs:
        sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else TREES, Path(logs)))
