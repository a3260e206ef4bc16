"""`senproof analyze` and `replay` on the event trees of a pressurized-water reactor.

Usage: reactor.py [FOLDER], by default ../shared/event-trees/pwr. The files are those of
openpra-org/generic-pwr-model. Each run is a whole process, with its log and its page. Times are CPU
seconds, and the memory is the peak.
"""

import json
import sys
import tempfile
from pathlib import Path

from aralia import ROOT, timed

MODELS = ROOT.parent / "shared" / "event-trees" / "pwr"
MAX_SECONDS, MAX_MEGABYTES = 30, 2048
RUNS = {"--quick": ["--quick"], "analyze": [], "with measures": ["--cut-sets", "--importance"]}


def main(folder: Path, scratch: Path) -> int:
    models, met = sorted(folder.glob("*.xml")), True
    if not models:
        print(f"Not measured, because {folder} has no models")
        return 0
    print(f"{'':24}{'sequences':>10}" + "".join(f"{name:>18}" for name in [*RUNS, "replay"]))
    senproof = sys.executable, "-m", "senproof"
    for model in models:
        common = model, "--time", 1000, "--json", "--out", scratch
        runs = [timed(4 * MAX_SECONDS, *senproof, "analyze", *common, *x) for x in RUNS.values()]
        log = scratch / f"{model.name}.json"
        runs.append(timed(4 * MAX_SECONDS, *senproof, "replay", log, "--against", model))
        found = json.loads(runs[0].output or "{}").get("initiating_events", {})
        cells = [f"{run.seconds:.1f} s {run.megabytes:4.0f} MB" for run in runs]
        cells = ["FAILED" if run.status else cell for run, cell in zip(runs, cells, strict=True)]
        count = sum(map(len, found.values()))
        print(f"{model.stem[:24]:24}{count:10}" + "".join(f"{c:>18}" for c in cells), flush=True)
        met = met and all(
            not run.status and run.seconds <= MAX_SECONDS and run.megabytes <= MAX_MEGABYTES
            for run in runs
        )
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as logs:
        sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else MODELS, Path(logs)))
