"""`senproof analyze` on grids with failing links, from one corner to the opposite one.

Each run is a whole process, with its log and page. Times are CPU seconds, and the target is a
ratio to the smallest grid, whose time is mostly the program's start.
"""

import json
import sys
import tempfile
from pathlib import Path

import networkx as nx
from analyze import timed

SIDES = (2, 4, 6, 7)
TARGET_SIDE, MAX_RATIO = 6, 4


def main(folder: Path) -> int:
    seconds = {}
    for side in SIDES:
        grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
        nx.set_edge_attributes(grid, 1e-4, "lambda")
        nx.set_node_attributes(grid, {0: "source", side * side - 1: "target"}, "role")
        nx.write_graphml(grid, file := folder / f"grid-{side}.graphml")
        options = ["--time", 1000, "--json", "--out", folder / "proofs"]
        seconds[side], output = timed("-m", "senproof", "analyze", file, *options)
        found = json.loads(output)
        replay = timed("-m", "senproof", "replay", found["log"], "--against", file)[0]
        print(
            f"{side} × {side}, {grid.number_of_edges()} links: {found['unreliability'][0]:.6g}, "
            f"{found['verdict']}, {seconds[side]:.2f} s; replay {replay:.2f} s"
        )
    ratio = seconds[TARGET_SIDE] / seconds[SIDES[0]]
    print(f"{TARGET_SIDE} × {TARGET_SIDE} takes {ratio:.1f} times as long as the smallest")
    print("The target is met" if ratio <= MAX_RATIO else "The target is MISSED")
    return int(ratio > MAX_RATIO)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(Path(scratch)))
