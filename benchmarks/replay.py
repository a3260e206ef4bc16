"""How `senproof replay --against` grows with the width of a gate, beside `senproof analyze`.

Each run is a whole process, and times are CPU seconds.
"""

import sys
import tempfile
from pathlib import Path

from analyze import timed

WIDTHS = (1200, 12_000)
NOISE = 1.5  # by which replay's growth may exceed analyze's


def main(folder: Path) -> int:
    met = True
    for options in ([], ["--quick"]):
        seconds = []
        for width in WIDTHS:
            events, tree = [f"e{k}" for k in range(width)], folder / f"or{width}.dft"
            laws = "".join(f"{event} lambda=1e-6;\n" for event in events)
            tree.write_text(f"toplevel T;\nT or {' '.join(events)};\n{laws}")
            solve = ["analyze", tree, "--time", 1, "--out", folder / "logs", *options]
            check = ["replay", folder / "logs" / f"{tree.name}.json", "--against", tree]
            seconds.append([timed("-m", "senproof", *words)[0] for words in (solve, check)])
        solving, checking = (wide / narrow for narrow, wide in zip(*seconds, strict=True))
        print(
            f"{' '.join(['analyze', *options])}: ten times the events take {solving:.1f} times "
            f"as long, and {checking:.1f} times to replay ({seconds[1][1]:.1f} s)"
        )
        met = met and checking <= NOISE * solving
    print("The targets are met" if met else "A target is MISSED")
    return 0 if met else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
