"""Cut sequences and `senproof diff` on the public trees.

Usage: designs.py [FOLDER], by default ../shared, with galileo/dynamic.tsv and open-psa/Aralia.
Each command runs in this process, once its code is loaded, and includes its log and its page. Times
are CPU seconds.
"""

import csv
import io
import json
import random
import sys
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from senproof.cli import main as senproof
from senproof.errors import InputError
from senproof.runtime.limits import OutOfTime, time_limit
from senproof.trees import open_psa, read
from senproof.trees.model import Gate
from senproof.trees.structure.relevance import mattering

SHARED = Path(__file__).parents[2] / "shared"
MAX_RATIO, TIMEOUT = 5, 30  # of the times with and without sequences; or else the limit is kept
QUICK_SECONDS, DIFF_SECONDS = 1, 10


def timed(scratch: Path, *words: object) -> tuple[float, dict[str, Any]]:
    start, output = time.process_time(), io.StringIO()
    with redirect_stdout(output), redirect_stderr(io.StringIO()):
        senproof([*map(str, words), "--json", "--out", tempfile.mkdtemp(dir=scratch)])
    return time.process_time() - start, json.loads(output.getvalue() or "{}")


def sequences(folder: Path, scratch: Path) -> bool:
    with (folder / "dynamic.tsv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    print(f"{'':50}{'analyze':>9}{'with 20':>9}  order")
    met, ratios = True, []
    for row in rows:
        command = "analyze", folder / row["file"], "--time", row["time"], "--timeout", TIMEOUT
        if row is rows[0]:
            timed(scratch, *command, "--cut-sequences")
        seconds, result = timed(scratch, *command, "--cut-sequences")
        plain, found = timed(scratch, *command)[0], result["cut_sequences"]
        stopped = found["stopped"]
        line = f"{row['file']:50}{plain:7.2f} s{seconds:7.2f} s  {found['order']}"
        print(line + (f", stopped after {stopped['searched']}" if stopped else ""), flush=True)
        ratios += [] if stopped else [seconds / plain]
        met &= seconds <= plain + 1.2 * TIMEOUT if stopped else ratios[-1] <= MAX_RATIO
    print(f"{len(ratios)} of {len(rows)} are complete, in at most {max(ratios):.1f} times as long")
    return met


def revise(file: Path, copy: Path) -> None:
    """Turn a random AND gate into an OR gate, or the reverse."""
    tree = read(file)
    gates = [e for e in mattering(tree) if isinstance(e, Gate) and e.kind in ("and", "or")]
    gate = random.Random(file.name).choice([gate for gate in gates if len(gate.inputs) > 1])
    other = replace(gate, kind="and" if gate.kind == "or" else "or")
    text = open_psa(replace(tree, elements={**tree.elements, gate.name: other}))
    copy.write_text(text, encoding="utf-8")


def comparisons(folder: Path, scratch: Path) -> bool:
    print(f"{'':10}{'--quick':>9}{'diff':>9}")
    met, times, copy = True, [], scratch / "revised.xml"
    for file in sorted(folder.glob("*.xml")):
        quick, solved = QUICK_SECONDS + 1.0, {}
        with suppress(OutOfTime, InputError), time_limit(3 * QUICK_SECONDS):
            quick, solved = timed(scratch, "analyze", file, "--quick", "--time", 1000)
        if solved and quick <= QUICK_SECONDS:
            revise(file, copy)
            seconds, found = timed(scratch, "diff", file, copy)
            outcome = f"{found['relation']}, {found['verdict']}"
            print(f"{file.stem:10}{quick:7.2f} s{seconds:7.2f} s  {outcome}", flush=True)
            times.append(seconds)
            met &= seconds <= DIFF_SECONDS and found["relation"] != "undecided"
    print(f"{len(times)} trees are compared, each in at most {max(times, default=0):.1f} s")
    return met


def main(shared: Path, scratch: Path) -> int:
    met = True
    for measure, folder in ((sequences, "galileo"), (comparisons, "open-psa/Aralia")):
        if (shared / folder).is_dir():
            met &= measure(shared / folder, scratch)
        else:
            print(f"Not measured, because {shared / folder} is missing")
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as logs:
        sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else SHARED, Path(logs)))
