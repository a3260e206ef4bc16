"""`senproof analyze` beside Storm on the exported network model: a 200-point curve.

Each run is a whole process, and senproof's includes the proof and writing its log. Times are CPU
seconds. Storm needs `pip install stormpy`; without it, only the growth of the time is measured.
"""

import json
import os
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

SIZES = (128, 256, 512, 1024)
POINTS, LAST = 200, 2000
MAX_GROWTH = 1.5  # of the time for each basic event, from the first size to the last

# Storm's best correct mode here: it needs modules to finish, and symmetry reduction gives it wrong
# values on these trees.
STORM = """
import json, sys, stormpy, stormpy.dft as dft
tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(sys.argv[1]))
settings = dft.DftEnvironment()
settings.model_builder_environment.use_symmetry_reduction = False
settings.analysis_environment.use_modularisation = True
asked = stormpy.parse_properties(";".join(f'P=? [F<={t} "failed"]' for t in sys.argv[2:]))
print(json.dumps({"unreliability": dft.analyze_dft(tree, asked, environment=settings)}))
"""


def timed(*words: object) -> tuple[float, str]:
    before = os.times()
    done = subprocess.run(
        [sys.executable, *map(str, words)], stdout=subprocess.PIPE, text=True, check=True
    )
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4]), done.stdout


def curve(output: str) -> list[float]:
    return list(json.loads(output.splitlines()[-1])["unreliability"])


def main(folder: Path) -> int:
    times = [LAST * (n + 1) / POINTS for n in range(POINTS)]
    seconds, events, curves = {}, {}, {}
    for size in SIZES:
        model = ["--network", "sen+", "--measure", "network", "--size", size, "--rate", 1e-5]
        text = timed("-m", "senproof", "export", *model)[1]
        tree = folder / f"network-{size}.dft"
        tree.write_text(text)
        options = ["--json", "--out", folder / "proofs", "--time", *times]
        seconds[size], output = timed("-m", "senproof", "analyze", tree, *options)
        events[size], curves[size] = text.count("lambda="), curve(output)
        print(f"analyze, N = {size} ({events[size]} basic events): {seconds[size]:.2f} s")
    first, last = SIZES[0], SIZES[-1]
    ratio, more = seconds[last] / seconds[first], events[last] / events[first]
    print(f"{more:.1f} times the events take {ratio:.1f} times as long")
    met = ratio <= MAX_GROWTH * more
    if find_spec("stormpy") is None:
        print("Storm: not measured, because stormpy is not installed")
    else:
        storm, output = timed("-c", STORM, folder / f"network-{first}.dft", *times)
        gap = max(abs(a / b - 1) for a, b in zip(curve(output), curves[first], strict=True))
        print(f"Storm, N = {first}: {storm:.2f} s, {storm / seconds[first]:.1f} times as long")
        print(f"The two curves differ by at most {gap:.1e}, relatively")
        met = met and storm > seconds[first] and gap < 1e-6
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
