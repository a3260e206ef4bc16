"""Read a large diagram out of OxiDD through its DDDMP export, with no call for a single node."""

import os
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from senproof.gate_graphs.levels import FlatDiagram, flattened, of_nodes


def exported(*roots: Any) -> FlatDiagram:
    """As `flattened`, which is what it falls back on if there is no room for the file."""
    try:
        with TemporaryDirectory() as folder:
            roots[0].manager.export_dddmp(path := os.path.join(folder, "nodes"), roots, ascii=True)
            header, rows = _read(path)
    except (OSError, ValueError):
        return flattened(*roots)
    # Node n of the file is 2n − 2 here, and its complement 2n − 1. Its first node is true.
    variable = np.array(header[".ids"], np.int32)[rows[:, 0]].repeat(2)
    high, low = (_edges(np.stack([ids, -ids], 1).ravel()) for ids in rows.T[1:])
    tops = _edges(np.array(header[".rootids"], np.int32))
    order = np.argsort(variable, kind="stable")
    levels = np.split(order, np.flatnonzero(np.diff(variable[order])) + 1)
    met = np.zeros(2 + len(variable), bool)
    met[tops] = True
    for n, level in enumerate(levels):
        levels[n] = level = level[met[level + 2]]
        met[high[level]] = met[low[level]] = True
    # A level is sorted by its branches, so that nothing depends on the order of the file.
    number, count = np.zeros(len(met), np.int32), 2
    number[0] = 1
    for n in range(len(levels) - 1, -1, -1):
        level = levels[n]
        keys = number[high[level]].astype(np.int64) * count + number[low[level]]
        levels[n] = level = level[np.argsort(keys)]
        number[level + 2] = np.arange(count, count + len(level))
        count += len(level)
    kept = np.concatenate(levels[::-1])
    columns = ([-1, -1], variable[kept]), ([0, 1], number[high[kept]]), ([0, 1], number[low[kept]])
    variable, high, low = (np.concatenate(column, dtype=np.int32) for column in columns)
    return of_nodes(variable, high, low, number[tops].tolist())


def _edges(ids: Any) -> Any:
    return 2 * np.abs(ids) - 2 + (ids < 0)


def _read(path: str) -> tuple[dict[str, list[str]], Any]:
    """The header, and for each inner node its place among `.ids` and its two branches."""
    header: dict[str, list[str]] = {}
    with open(path, encoding="ascii") as file:
        while ".nodes" not in header:
            key, *words = file.readline().split()
            header[key] = words
        if file.readline().split() != ["1", "T", "0", "0"]:
            raise ValueError("the first node is not the true one")
    if not (count := int(header[".nnodes"][0]) - 1):
        raise ValueError("there are only constants")
    rows = np.loadtxt(path, np.int32, None, " ", skiprows=len(header) + 1, max_rows=count, ndmin=2)
    if not np.array_equal(rows[:, 0], np.arange(2, count + 2)):
        raise ValueError("the file is cut short")
    return header, rows[:, 1:]
