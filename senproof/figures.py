"""`python -m senproof.figures [DIR]` redraws the report's six plots of the 128×128 SEN+."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from senproof.cli import run_command
from senproof.drawing.plot_style import default_style
from senproof.files import all_or_nothing
from senproof.networks.sizes import DEFAULT_DORMANCY, default_spares
from senproof.numerics import Exponential, plots, shuffle_exchange

_SIZE, _RATE = 128, 1e-5
_HORIZONS = {"terminal": 100_000, "broadcast": 5000, "network": 3000}
# As in the report, a fault tree gives the probability of failure and a block diagram reliability.
_QUANTITIES = {"dft": "Probability of failure", "drbd": "Reliability"}


@all_or_nothing()
def draw_all(folder: Path) -> list[Path]:
    folder.mkdir(parents=True, exist_ok=True)
    return [_draw(folder, measure, model) for measure in _HORIZONS for model in _QUANTITIES]


@default_style()
def _draw(folder: Path, measure: str, model: str) -> Path:
    time = np.linspace(0, _HORIZONS[measure], 200)
    spares = default_spares("sen+", measure, _SIZE)
    spared, bare = (
        shuffle_exchange("sen+", measure, _SIZE, Exponential(_RATE), spares=n, model=model)
        for n in (spares, 0)
    )
    tail = "unreliability" if model == "dft" else "reliability"
    with_spares, without = (getattr(each.curve(time), tail) for each in (spared, bare))
    figure, (main, gain) = plots.new_figure(
        f"{_SIZE}×{_SIZE} SEN+, the report's {measure} {model.upper()} "
        f"(Theorem {spared.result.statement.name}): rate {_RATE:g}, dormancy {DEFAULT_DORMANCY}",
        panels=2,
    )
    label = f"with {spares} spare{'s' * (spares > 1)}"
    plots.draw(main, time, {label: with_spares, "without spares": without}, _QUANTITIES[model])
    # One spare moves the broadcast curve by less than the width of its line.
    plots.draw(gain, time, {label: with_spares - without}, "With spares minus without")
    file = folder / f"{measure}-{model}.png"
    plots.save(figure, file)
    return file


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m senproof.figures", description=__doc__)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path("build/figures"), metavar="DIR"
    )

    def command() -> int:
        print(*draw_all(parser.parse_args(argv).folder), sep="\n")
        return 0

    return run_command(parser.prog, command)


if __name__ == "__main__":
    sys.exit(main())
