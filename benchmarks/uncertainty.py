"""`senproof analyze --uncertainty` beside SCRAM, on baobab1 with a lognormal law for each event.

Usage: uncertainty.py [FILE], by default baobab1.xml in ../shared/open-psa/Aralia. Each run is a
whole process, and senproof's includes its log and its page. Times are the best of three, in CPU
seconds.
"""

import compileall
import json
import math
import re
import shutil
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from aralia import OWN_SECONDS, ROOT, TREES, Run, timed

RUNS = 10_000
LOGNORMAL = r'<lognormal-deviate>\g<0><float value="3"/><float value="0.95"/></lognormal-deviate>'


def best(*words: object) -> Run:
    return min((timed(OWN_SECONDS, *words) for _ in range(3)), key=lambda run: run.seconds)


def main(source: Path, scratch: Path) -> int:
    if not source.is_file() or not shutil.which("scram"):
        print(f"Not measured, because it needs `scram` and {source}")
        return 0
    compileall.compile_dir(ROOT / "senproof", quiet=1)  # as pip does
    tree = scratch / source.name
    tree.write_text(re.sub("<float [^>]*/>", LOGNORMAL, source.read_text("utf-8")), "utf-8")
    options = ["--quick", "--uncertainty", RUNS, "--json", "--out", scratch / "logs"]
    ours = best(sys.executable, "-m", "senproof", "analyze", tree, *options)
    theirs = best("scram", "--uncertainty", 1, "--num-trials", RUNS, "--limit-order", 1, tree)
    found = json.loads(ours.output)["uncertainty"]
    (mean,) = (float(e.attrib["value"]) for e in ElementTree.XML(theirs.output).iter("mean"))
    print(
        f"senproof {ours.seconds:5.2f} s, mean {found['mean']:.4e} ± {found['standard_error']:.1e}"
    )
    print(f"SCRAM    {theirs.seconds:5.2f} s, mean {mean:.4e}")
    print(f"{RUNS:,} runs take {ours.seconds / theirs.seconds:.2f} times as long as SCRAM's")
    alike = abs(mean - found["mean"]) <= 4 * math.sqrt(2) * found["standard_error"]
    met = alike and ours.seconds <= theirs.seconds
    print("The target is met" if met else "The target is MISSED" if alike else "The means DIFFER")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else TREES / "baobab1.xml", Path(folder)))
