"""A file's decimals are exact, with both tails of a probability, down to the log."""

import json
import math
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from senproof.cli import main
from senproof.errors import InputError
from senproof.trees import analyze, open_psa, parse

from .texts import TIME, A, event, gate, model, tagged

ROOT = Path(__file__).parents[3]


def one(law):
    return model(gate("T", A), event("A", law))


def near(number):
    return pytest.approx(number, rel=1e-12, abs=0)


@pytest.mark.parametrize("rate", ["0.1+0.2", "0.1*3", "0.09^0.5", "1-0.7", "0.9/3", "x*(0.1+0.2)"])
def test_equal_rates_are_equal(solve, rate):
    analysis = solve(f"param x; T csp A B; A lambda={rate}; B lambda=x*0.3 dorm=0;", x=1)
    assert len(analysis.closed_forms["T"].terms) == 3
    assert "t·exp(" in analysis.closed_forms["T"].text


@pytest.mark.parametrize(
    ("text", "failed", "working"),
    [
        ("toplevel A; A prob=1-0.8-0.2;", 0, 1),
        ("toplevel A; A prob=1-0.7-0.3;", 0, 1),
        ("toplevel A; A prob=0.999999999;", 0.999999999, 1e-9),
        ("toplevel A; A prob=1-0.999999999;", 1e-9, 0.999999999),
        ("toplevel A; A prob=0.99999999999999999999;", 1, 1e-20),
        ("toplevel T; T or A B; D pdep=1-1e-20 B A; A prob=1-1e-30; B prob=0;", 1, 1e-30),
        ("toplevel A; A prob=(1-1e-30)^1e9;", 1, 1e-21),
        (
            '{"toplevel":"0","nodes":[{"data":{"id":"0","type":"be_prob","prob":"1-1e-20"}}]}',
            1,
            1e-20,
        ),
        (one(tagged("sub", 1, 0.8, 0.2)), 0, 1),
        (one(tagged("div", tagged("ceil", tagged("mul", 0.1, 3, 10)), 10)), 0.3, 0.7),
        (one(tagged("ite", tagged("eq", tagged("add", 0.1, 0.2), 0.3), 0.25, 0.5)), 0.25, 0.75),
        (one(tagged("exponential", 1, 100)), 1, math.exp(-100)),
        (one(tagged("mul", 1, tagged("exponential", 100, TIME))), 1, math.exp(-100)),
        (one(tagged("sub", 1, tagged("exp", tagged("mul", -1e-20, TIME)))), 1e-20, 1),
        (one(tagged("sub", 1, tagged("mul", 1e-20, TIME))), 1, 1e-20),
    ],
    ids=lambda value: str(value)[-60:],
)
def test_both_tails_reach_the_log(text, failed, working, tmp_path):
    from senproof.trees.evidence.against import compare

    (file := tmp_path / "f.txt").write_text(text)
    analysis = analyze(file, quick=True)
    assert tuple(tail[0] for tail in analysis.curve(1)) == (near(working), near(failed))
    log = json.loads(analysis.write(tmp_path / "out", 1).read_text())
    assert log["certificate"]["curve"] == {"failed": [near(failed)], "working": [near(working)]}
    assert "rounded" not in str(compare(log, [str(file)]))
    if "pdep" not in text:
        assert analyze(parse(open_psa(file)), quick=True).curve(1)[0][0] == near(working)


def test_replay_checks_probabilities_near_1(tmp_path):
    file = tmp_path / "f.dft"
    file.write_text(
        "toplevel T; T or A B S; A prob=0.999999999; B prob=1-1e-20;"
        "S wsp C D; C prob=1-1e-12; D prob=1-1e-18 dorm=1;"
    )
    analysis = analyze(file, quick=True)
    assert analysis.curve(1).reliability[0] == near(1e-29 * (1e-12 + 1e-18))
    log = analysis.write(tmp_path / "out", 1)
    assert '"given"' not in log.read_text()
    assert main(["replay", str(log), "--against", str(file)]) == 0


@pytest.mark.parametrize(
    "text",
    [
        "toplevel A; A prob=0.10000000000000001+0.90000000000000002;",
        one(tagged("add", '<float value="0.10000000000000001"/>', 0.9)),
    ],
)
def test_a_value_that_is_allowed_only_in_floats_is_rounded_with_a_warning(text):
    analysis = analyze(parse(text), quick=True)
    assert analysis.curve(1).unreliability[0] == 1
    assert "rounded to floating point" in analysis.warnings[0]


@pytest.mark.parametrize(("period", "first"), [(0.1, 0), (0.3, 0.2), (0.7, 0.7), (1.1, 0.3)])
def test_a_periodic_test_has_not_yet_happened_at_its_instant(period, first):
    analysis = analyze(parse(one(tagged("periodic-test", 1e-3, period, first, TIME))), quick=True)
    computed = first + period * np.arange(1, 40)
    for times in (computed, computed.round(9)):
        assert analysis.curve(times).unreliability == near([-math.expm1(-1e-3 * period)] * 39)
    assert max(analysis.curve(computed + 1e-9).unreliability) < 2e-12


def test_a_test_that_takes_time_holds_both_its_ends():
    law = tagged("periodic-test", 1e-3, 1e-3, 1, 0.1, 0.1, 0, 0.03, 0, 1, 0, TIME)
    starts = np.arange(2, 40) / 10
    times = np.append(starts, (starts + 0.03).round(9))
    assert min(analyze(parse(one(law)), quick=True).curve(times).unreliability) > 0.99


def test_the_drawn_curve_of_the_brakes_peaks_at_the_test(tmp_path):
    words = ["analyze", str(ROOT / "examples/brakes.xml"), "--time", "1000"]
    assert main([*words, "--out", str(tmp_path)]) == 0
    points = re.search(
        r'class="high" points="([^"]*)"', (tmp_path / "pages/brakes.xml.html").read_text()
    )
    places, depths = np.array([point.split(",") for point in points[1].split()], float).T
    (peak,) = np.flatnonzero(np.diff(depths) > 0)
    assert places[peak] == places[peak + 1] == (places[0] + places[-1]) / 2


@pytest.mark.parametrize(
    ("name", "old", "new"), [("sums.dft", "0.2", "0.2000001"), ("shares.xml", "1.1", "1.1000001")]
)
def test_a_log_that_was_rounded_through_floats_is_still_its_files(name, old, new, tmp_path, capsys):
    shutil.copytree(ROOT / "tests/logs/rounded", tmp_path, dirs_exist_ok=True)
    file = tmp_path / name
    words = ["replay", f"{file}.json", "--against", str(file)]
    assert main(words) == 0
    assert "rounded to floating point" in capsys.readouterr().out
    file.write_text(file.read_text().replace(old, new))
    assert main(words) == 1


@pytest.mark.parametrize(
    "value", ["9^9^9", "1.0000001^1e300", "((((((((7^16)^16)^16)^16)^16)^16)^16)^16)"]
)
def test_a_huge_power_is_refused_without_being_computed(value):
    with pytest.raises(InputError, match="no finite number"):
        parse(f"toplevel A; A lambda={value};")
