"""No file's log takes the place of another's in silence."""

import json
from pathlib import Path

import pytest

from senproof.cli import main

LONG = "cooling_water_system_of_the_second_unit_variant"


@pytest.fixture
def analyze(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(file, rate=1):
        Path(file).parent.mkdir(exist_ok=True)
        Path(file).write_text(f"toplevel T; T or A B; A lambda={rate}; B lambda=2;")
        capsys.readouterr()
        assert main(["analyze", file, "--time", "1", "--quick", "--json", "--out", "out"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def replay(*files):
    return main(["replay", "out", "--jobs", "1", "--against", *files])


def test_long_names_keep_their_logs_apart(analyze):
    stems = [LONG[:45], f"{LONG}_a", f"{LONG}_b", f"{LONG}(", f"{LONG}["]
    stems += [start + end for start in ("x" * 240, "泵" * 80) for end in "12"]
    files = [f"{stem}.dft" for stem in stems]
    reports = [analyze(file, rate) for rate, file in enumerate(files, 1)]
    assert len({report["log"] for report in reports}) == len(files)
    assert reports[1]["log"] == str(Path("out", f"{LONG}_a.dft.json"))
    assert not any(report["warnings"] for report in reports)
    assert replay(*files) == 0


def test_a_log_under_the_first_45_characters_is_still_compared(analyze):
    analyze(f"{LONG[:45]}.dft")
    long = Path(f"{LONG[:45]}.dft").rename(f"{LONG}.dft")
    assert replay(str(long)) == 0
    analyze(str(long))  # the folder has both now
    assert replay(str(long)) == 0
    analyze(str(long), rate=5)
    assert replay(str(long)) == 1


@pytest.mark.parametrize(
    ("first", "second"), [("a/x.dft", "b/x.dft"), ("x(.dft", "x[.dft"), ("x.dft", "x.txt")]
)
def test_replacing_the_log_of_another_tree_gives_a_warning(analyze, first, second):
    assert analyze(first)["warnings"] == analyze(f"./{first}", rate=2)["warnings"] == []
    (warning,) = analyze(second)["warnings"]
    assert f"held the log of {first!r}, which is replaced by that of {second!r}" in warning
    assert analyze(second)["warnings"] == []


def test_so_does_replacing_that_of_another_files_statement(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for file in ("a.py", "b.py"):
        Path(file).write_text(
            'from senproof import *\nx = lifetime("x")\ns = Statement("s", [], le(x, x))'
        )
        assert main(["verify", file, "--jobs", "1"]) == 0
        assert ("held the log of 'a.py'" in capsys.readouterr().err) == (file == "b.py")
