"""Public trees and their reference values, where a copy lies beside the repository.

SENPROOF_PUBLIC=all takes in the slow ones too.
"""

import csv
import json
import os
import re
from pathlib import Path

import pytest

from senproof.cli import main
from senproof.errors import InputError
from senproof.replay import Solver, check_log
from senproof.trees import analyze, analyze_event_trees

SHARED = Path(__file__).resolve().parents[3] / "shared"
ALL = os.environ.get("SENPROOF_PUBLIC") == "all"
QUICK_ARALIA = re.compile("baobab2|chinese|das920[1349]|ftr10|isp960[357]")
SLOW_GALILEO = re.compile("ftpp|hecs|mcs_4CM|all_gates|deathegg|benchmarks/(?!sap|.*single|hecs_8)")

pytestmark = pytest.mark.skipif(not SHARED.is_dir(), reason="the public files are not here")


def rows(table, key, slow):
    lines = (SHARED / table).read_text().splitlines() if (SHARED / table).exists() else []
    found = csv.DictReader(lines, delimiter="\t")
    return [pytest.param(row, id=row[key]) for row in found if ALL or not slow(row[key])]


@pytest.fixture(scope="module")
def solver():
    with Solver() as running:
        yield running


@pytest.mark.parametrize("row", rows("galileo/expected.tsv", "file", SLOW_GALILEO.search))
def test_a_galileo_file_gives_its_value_or_is_refused_with_a_line(row, solver, tmp_path):
    try:
        analysis = analyze(SHARED / "galileo" / row["file"])
        found = analysis.curve(1).unreliability[0]
    except InputError as error:
        assert row["must_solve"] == "no", error
        assert re.search(r"\.dft:\d+: ", str(error))
        return
    if expected := row["unreliability_at_1"]:
        assert found == pytest.approx(float(expected), rel=1e-6, abs=0)
    assert check_log(analysis.write(tmp_path, 1), solver).reason is None


@pytest.mark.parametrize(
    "row",
    rows("open-psa/expected.tsv", "files", lambda f: "Aralia" in f and not QUICK_ARALIA.search(f)),
)
def test_an_open_psa_model_gives_its_value_and_cut_sets(row, solver, tmp_path, capsys):
    files = [str(SHARED / "open-psa" / file) for file in row["files"].split()]
    words = ["analyze", *files, "--time", "1000", "--json", "--out", str(tmp_path)]
    words += ["--top", row["top"]] * bool(row["top"]) + ["--cut-sets"] * bool(row["cut_sets"])
    status = main(words + ["--quick"] * (not ALL and "aobab" in files[0]))
    out, err = capsys.readouterr()
    if row["files"] == "EventTrees/bcd.xml":  # the table of fault trees expects a refusal
        sequences = {"Success": [pytest.approx(0.594)], "Failure": [pytest.approx(0.406)]}
        assert json.loads(out)["initiating_events"] == {"I": sequences}
        return
    assert status in {"value": [0], "refusal": [2], "either": [0, 2]}[row["expect"]], err
    if status:
        assert re.search(r"\.xml:\d+: ", err)
        return
    report = json.loads(out)
    digits = 1e-9 if "bdd" in row["reference"] else 1e-5
    expected = float(row["unreliability_at_1000"])
    assert report["unreliability"] == pytest.approx([expected], rel=digits, abs=0)
    if row["cut_sets"]:
        assert report["cut_sets"]["count"] == int(row["cut_sets"])
    assert check_log(Path(report["log"]), solver).reason is None


@pytest.mark.parametrize("row", rows("galileo/dynamic.tsv", "file", SLOW_GALILEO.search))
def test_a_dynamic_tree_gives_its_range_and_mean_time(row, solver, tmp_path):
    analysis, time = analyze(SHARED / "galileo" / row["file"]), float(row["time"])
    high = analysis.curve(time).unreliability[0]
    low = found.low[0] if (found := analysis.range(time)) else high
    for value, expected in ((low, float(row["low"])), (high, float(row["high"]))):
        assert abs(value - expected) <= 1e-6 * min(expected, 1 - expected)
    if row["mttf"]:
        assert analysis.mean_time_to_failure() == pytest.approx(float(row["mttf"]), rel=1e-6)
    assert check_log(analysis.write(tmp_path, time), solver).reason is None


def event_trees():
    table = SHARED / "event-trees/expected.json"
    found = json.loads(table.read_text()) if table.exists() else []
    quick = [row for row in found if ALL or not re.search("FLI|FRI", row["files"][0])]
    return [pytest.param(row, id=row["files"][0]) for row in quick]


@pytest.mark.parametrize("row", event_trees())
def test_event_trees_give_their_sequences_or_are_refused_with_a_line(row, solver, tmp_path):
    files = [SHARED / "event-trees" / name for name in row["files"]]
    if row["sequences"] is None:
        with pytest.raises(InputError, match=r"\.xml:\d+: "):
            analyze_event_trees(files)
        return
    analysis = analyze_event_trees(files)
    found = analysis.probabilities(1000)
    assert found.keys() == row["sequences"].keys()
    for start, expected in row["sequences"].items():
        figures = {name: each[0] for name, each in found[start].items()}
        assert figures == pytest.approx(expected, rel=1e-5, abs=0)
    assert check_log(analysis.write(tmp_path, 1000), solver).accepted
