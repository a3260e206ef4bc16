import json
import math
from pathlib import Path

import pytest

from senproof.cli import main

EXAMPLE = str(Path(__file__).resolve().parents[2] / "examples" / "cooling.dft")


@pytest.fixture(autouse=True)
def tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t.dft").write_text(
        "param x; toplevel T; T and S C;\nS wsp A B; A lambda=x; B lambda=x; C prob=0.5;"
    )


def test_json_has_the_numbers_and_a_log_that_replays(capsys):
    assert main(["analyze", "t.dft", "--time", "0", "2", "--set", "x=0.5", "--mttf", "--json"]) == 0
    out, err = capsys.readouterr()
    report, both = json.loads(out), (1 - math.exp(-1)) ** 2
    assert report["time"] == [0, 2]
    assert report["unreliability"] == pytest.approx([0, both / 2])
    assert report["reliability"] == pytest.approx([1, 1 - both / 2])
    assert report["birnbaum"]["events"] == pytest.approx({"S": 0.5, "C": both})
    assert report["mean_time_to_failure"] is None
    assert report["formula"] == ["unreliability = F[S] · F[C]"]
    assert "warning: t.dft:2:" in err
    assert Path(report["log"]).parent == Path("build/proofs")
    assert "∫ F[B]" in Path(report["log"]).with_suffix(".md").read_text("utf-8").replace("\\", "")
    assert main(["replay", "build/proofs"]) == 0


def test_without_times_the_formula_needs_no_values(capsys):
    assert main(["analyze", "t.dft"]) == 0
    out = capsys.readouterr().out
    assert "F[A](t) = 1 − exp(−x·t)" in out
    assert "Proved:" in out and "Assumed:" in out and "Computed:" not in out


def test_the_example_as_csv_and_as_a_plot(capsys):
    assert main(["analyze", EXAMPLE, "--time", "0:8760:3", "--csv", "--plot", "curve.svg"]) == 0
    rows = capsys.readouterr().out.splitlines()
    assert rows[0] == "time,reliability,unreliability" and len(rows) == 4
    assert "<svg" in Path("curve.svg").read_text("utf-8")


@pytest.mark.parametrize("name", ["-a:b?.dft", "con.dft", ".dft", "2.7.dft", "é" * 120])
def test_any_file_name_gives_a_log(name):
    Path(name).write_text("toplevel A; A prob=0.5;")
    assert main(["analyze", f"./{name}", "--out", "logs"]) == 0
    assert main(["replay", "logs"]) == 0


def test_long_lists_are_abridged_unless_asked_for(capsys):
    names = [f"E{n}" for n in range(30)]
    events = "".join(f"{name} prob=0.5;" for name in names)
    Path("wide.dft").write_text(f"toplevel T; T and {' '.join(names)}; {events}")
    for options, shown in (([], False), (["--full"], True)):
        assert main(["analyze", "wide.dft", *options]) == 0
        assert ("F[E29](t) = 0.5" in capsys.readouterr().out) is shown


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["t.dft", "--time", "1"], "--set x=VALUE"),
        (["t.dft", "--set", "y=1"], 'no param is named "y"'),
        (["t.dft", "--set", "x=1", "x=2"], "two values"),
        (["t.dft", "--time", "1", "--set", "x=-1"], "t.dft:2:"),
        (["t.dft", "--out", "t.dft/logs"], "t.dft/logs: cannot write the log"),
        (["missing.dft", "--time", "1"], "cannot read"),
        ([".", "--time", "1"], "cannot read"),
    ],
)
def test_bad_input_gives_status_2_and_no_output(words, cause, capsys):
    assert main(["analyze", *words, "--json"]) == 2
    out, err = capsys.readouterr()
    assert out == "" and cause in err
    assert not Path("build").exists()


@pytest.mark.filterwarnings("error")
def test_a_name_that_the_font_lacks_is_plotted_as_an_escape():
    Path("p.dft").write_text("toplevel 泵é; 泵é lambda=1;", encoding="utf-8")
    assert main(["analyze", "p.dft", "--time", "1", "--plot", "p.svg"]) == 0
    assert r"Failure of \u6cf5é" in Path("p.svg").read_text(encoding="utf-8")
