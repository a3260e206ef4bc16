"""`analyze` on static trees: measures in every form of output, and faults seen in other tools."""

import csv
import json
import math
from pathlib import Path

import pytest

from senproof.cli import main

WORTH = """toplevel Top; Top and Valve Vote Any; Vote 2of3 Valve Pump Fan; Any or Pump Relay;
Valve prob=0.05; Pump prob=0.1; Fan prob=0.2; Relay prob=0.001;"""
REPAIR = "toplevel T; T and A B; A lambda=0.01 repair=0.5; B lambda=0.02 repair=0.5;"
NO_LAWS = "toplevel T; T or A G; G and B C; A; B; C;"
TWO_TOPS = "toplevel T1; toplevel T2; T1 or A B; T2 and A B; A prob=0.1; B prob=0.2;"
NOT = """toplevel T; T or G H; G and A N; N not B; H and B C; A prob=0.1; B prob=0.2; C prob=0.3;"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def analyze(tree, *words, status=0):
        Path("t.dft").write_text(tree, encoding="utf-8")
        assert main(["analyze", "t.dft", *words]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in words else out

    return analyze


@pytest.mark.parametrize(("options", "verdict"), [([], "proved"), (["--quick"], "checked")])
def test_measures_in_json(run, options, verdict):
    report = run(WORTH, "--time", "1", "--importance", "--cut-sets", "1", "--json", *options)
    assert report["verdict"] == verdict
    assert bool(report["formula"]) == bool(report["basis"]["proved"]) == (verdict == "proved")
    assert report["unreliability"] == pytest.approx([0.005009])
    assert report["importance"]["Valve"]["reduction_worth"] is None
    assert report["importance"]["Valve"]["achievement_worth"] == pytest.approx(20)
    assert list(report["importance"]["Pump"].values()) == pytest.approx(
        [0.04999, 0.998003593532, 0.998203234178, 9.98203234178, 500.9], rel=1e-11
    )
    assert (report["cut_sets"]["count"], report["cut_sets"]["by_order"]) == (2, {"2": 1, "3": 1})
    assert report["cut_sets"]["likeliest"] == [
        {"events": ["Valve", "Pump"], "probability": pytest.approx(0.005)}
    ]


def test_measures_in_the_table_need_no_time_for_fixed_probabilities(run):
    out = run(WORTH, "--importance", "--cut-sets")
    assert "Probability, at any time: 0.005009" in out
    assert "2 minimal cut sets: 1 of order 2, 1 of order 3." in out
    assert next(line for line in out.splitlines() if line.startswith("  Valve ")).endswith("∞")


def test_measures_in_csv_keep_names_as_text(run):
    tree = 'toplevel T; T and "=1+1" "a,b"; "=1+1" prob=0.5; "a,b" prob=0.25;'
    heading, *rows = csv.reader(run(tree, "--time", "1", "--importance", "--csv").splitlines())
    assert heading[:2] == ["event", "birnbaum"]
    assert [row[:2] + row[-1:] for row in rows] == [["a,b", "0.5", "inf"], ["'=1+1", "0.25", "inf"]]
    cut_sets = list(csv.reader(run(tree, "--cut-sets", "--csv").splitlines()))
    assert cut_sets == [["probability", "order", "events"], ["0.125", "2", '"=1+1", "a,b"']]


@pytest.mark.parametrize(
    ("tree", "words", "expected"),
    [
        (NOT, [], 0.14),
        (TWO_TOPS, ["--top", "T1"], 0.28),
        (TWO_TOPS, ["--top", "T2"], 0.02),
        (WORTH, ["--top", "Fan"], 0.2),
        ("toplevel T; T or A N; A lambda=0.1; N lambda=1e-320;", [], 0.0951625819640),
        (
            "toplevel T; T 3of3 A F B; F fdep X A; A lambda=0.1; B lambda=0.2; X lambda=0.4;",
            [],
            0.0713238910008,
        ),
    ],
)
@pytest.mark.parametrize("quick", [[], ["--quick"]])
def test_a_value_with_a_log_that_replays(run, tree, words, expected, quick):
    report = run(tree, "--time", "1", "--json", *words, *quick)
    assert report["unreliability"] == pytest.approx([expected], rel=1e-11)
    assert main(["replay", report["log"], "--against", "t.dft", "--jobs", "1"]) == 0


def test_a_table_shows_neither_1_nor_0_for_what_is_not(run):
    assert "0.99999999999999\n" in run("toplevel T; T or A B; A prob=0.9999999; B prob=0.9999999;")
    tiny = "toplevel T; T and A B; A lambda=1e-200; B lambda=1e-200;"
    rows = run(tiny, "--time", "0", "1").splitlines()[3:5]
    assert [row.split() for row in rows] == [
        ["0", "1", "0"],
        ["1", "0.9999999999999999", "<1e-300"],
    ]


def test_events_without_laws_have_a_formula_and_cut_sets(run):
    report = run(NO_LAWS, "--cut-sets", "--json")
    assert report["formula"] == ["unreliability = 1 − (1 − F[A]) · (1 − F[B] · F[C])"]
    assert [cut["events"] for cut in report["cut_sets"]["likeliest"]] == [["A"], ["B", "C"]]


def test_availability(run):
    report = run(REPAIR, "--availability", "--time", "1", "--json")
    assert report["unavailability"] == pytest.approx([1.22165033022e-4], rel=1e-11)
    assert report["steady_unavailability"] == pytest.approx(0.01 / 0.51 * 0.02 / 0.52)
    assert "reliability" not in report
    assert main(["replay", report["log"], "--against", "t.dft", "--jobs", "1"]) == 0


def test_what_cannot_change_the_top_event_causes_no_refusal(run):
    tree = REPAIR + "S wsp C D; C lambda=1; D lambda=1 dorm=0; F fdep A E; E prob=0;"
    assert "unavailability" in run(tree, "--availability", "--json")
    assert run(tree, "--top", "S", "--time", "1", "--json")["unreliability"] == pytest.approx(
        [1 - 2 / math.e]
    )
    assert main(["export", "t.dft"]) == 0


@pytest.mark.parametrize("time", [[], ["--time", "50"]])
def test_a_law_that_is_an_expression_is_compared_as_written(run, time):
    tree = (Path(__file__).parents[2] / "examples" / "brakes.xml").read_text("utf-8")
    report = run(tree, *time, "--json")
    assert ("takes as given" in " ".join(report["basis"]["checked"])) == bool(time)
    words = ["replay", report["log"], "--against", "t.dft", "--jobs", "1"]
    assert main(words) == 0
    Path("t.dft").write_text(tree.replace('"500"', '"5000"'), encoding="utf-8")
    assert main(words) == 1


def test_a_periodic_test_has_no_steady_state(run):
    tree = (Path(__file__).parents[2] / "examples" / "brakes.xml").read_text("utf-8")
    report = run(tree, "--top", "Lamp", "--availability", "--time", "600", "--json")
    assert report["unavailability"] == pytest.approx([-math.expm1(-2e-3)])
    assert report["steady_unavailability"] is None
    assert '"Lamp" has no steady state' in report["warnings"][0]


@pytest.mark.parametrize(
    ("tree", "words", "cause"),
    [
        (NO_LAWS, ["--time", "1"], '"A": it has no law'),
        (TWO_TOPS, [], '"T1", "T2": choose one with --top'),
        (TWO_TOPS, ["--top", "T3"], 'no gate or event is named "T3"'),
        (REPAIR, ["--time", "1"], "--availability"),
        (REPAIR, ["--availability", "--mttf"], "not a lifetime"),
        (REPAIR.replace("and", "pand"), ["--availability"], '"T" is dynamic (pand)'),
        (NOT, ["--mttf"], "with a negation"),
        ("toplevel A; A lambda=1;", ["--importance"], "needs --time"),
        ("a,b\n1,2\n", [], "format of this file is unknown"),
    ],
)
def test_a_refusal_names_its_cause(run, tree, words, cause):
    assert cause in run(tree, *words, status=2)
    assert not Path("build").exists()


@pytest.mark.parametrize("quick", [[], ["--quick"]])
@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("prob=0.2", "prob=0.21"),
        ("2of3", "3of3"),
        ("Relay", "Relais"),
        ("toplevel Top;", "toplevel New; New or Top Fan;"),
    ],
)
def test_the_log_of_another_tree_is_rejected(run, quick, old, new):
    log = run(WORTH, "--time", "1", "--json", *quick)["log"]
    Path("t.dft").write_text(WORTH.replace(old, new))
    assert main(["replay", log, "--against", "t.dft", "--jobs", "1"]) == 1


def test_a_tree_without_basic_events(run):
    gate = '<define-gate name="T"><constant value="true"/></define-gate>'
    tree = f'<opsa-mef><define-fault-tree name="F">{gate}</define-fault-tree></opsa-mef>'
    assert run(tree, "--time", "1").splitlines()[3].split() == ["1", "0", "1"]
