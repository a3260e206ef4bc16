"""`senproof evaluate`, as a user runs it."""

import csv
import json
from decimal import Decimal, localcontext

import pytest

from senproof.cli import main

NETWORK = "--network sen+ --measure network --size 128 --rate 1e-5"


@pytest.fixture
def evaluate(capsys):
    def run(words, *more):
        try:
            status = main(["evaluate", *words.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def parsed(out):
    return json.loads(out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.mark.parametrize(("model", "theorem"), [("dft", "4.4"), ("drbd", "4.8")])
def test_json(evaluate, model, theorem):
    status, out, err = evaluate(
        f"{NETWORK} --time 1000 0 --mttf --target 0.5 --json --model {model}"
    )
    found = parsed(out)
    assert (status, err, found["time"], found["theorem"]) == (0, "", [1000, 0], theorem)
    assert found["unreliability"] == pytest.approx([0.809847977181, 0], rel=1e-11)
    assert found["reliability"] == pytest.approx([0.1901520228, 1], rel=1e-9)
    assert found["mean_time_to_failure"] == pytest.approx(630.3289071, rel=1e-9)
    assert (found["spares"], found["dormancy"]) == (64, 0.1)
    assert found["curve_theorem"] == f"senplus_network_{model}"
    assert f"--only senplus_network_{model}`" in found["basis"]["proved"][-1]
    assert all(found["basis"][kind] for kind in ("proved", "assumed", "computed"))
    assert "--exact" in found["caveat"]
    again = parsed(evaluate(f"{NETWORK} --json --time", found["time_to_target"])[1])
    assert again["reliability"] == pytest.approx([0.5], rel=1e-13)


def test_the_table_says_what_it_rests_on(evaluate):
    status, out, _ = evaluate(f"{NETWORK} --time 100")
    assert status == 0
    assert ["100", "0.917437239623", "0.0825627603773"] in [row.split() for row in out.splitlines()]
    assert all(word in out for word in ("Proved: Theorem 4.8", "Assumed:", "Computed:", "--exact"))
    assert "--exact" not in evaluate(f"{NETWORK} --time 100 --measure terminal")[1]


def test_csv_holds_only_the_curve(evaluate):
    _, out, err = evaluate(f"{NETWORK} --time 0:1000:3 --time 7 --csv")
    rows = list(csv.DictReader(out.splitlines()))
    assert [float(row["time"]) for row in rows] == [0, 500, 1000, 7]
    assert float(rows[2]["unreliability"]) == pytest.approx(0.809847977181, rel=1e-11)
    assert "--exact" in err


def test_digits_read_the_decimals_as_typed(evaluate):
    rate = "0.1000000000000000000000001"
    one = f"--network sen --measure terminal --size 2 --spares 0 --rate {rate}"
    interval = parsed(evaluate(f"{one} --time 3 --digits 50 --json")[1])["interval"]
    low, high = map(Decimal, interval["reliability"][0])
    with localcontext(prec=80):
        assert low < (-3 * Decimal(rate)).exp() < high <= low + Decimal("2e-50")


def test_a_network_that_never_fails_is_valid_json(evaluate):
    found = parsed(evaluate(f"{NETWORK} --rate 0 --time 1e308 --mttf --target 0.5 --json")[1])
    assert (found["reliability"], found["unreliability"]) == ([1], [0])
    assert found["mean_time_to_failure"] is found["time_to_target"] is None


def test_the_wired_network(evaluate):
    found = parsed(evaluate(f"{NETWORK} --time 1000 --exact --json")[1])
    assert found["reliability"] == pytest.approx([0.3112966019], rel=1e-9)
    assert found["basis"]["proved"] == [] and "caveat" not in found
    _, out, _ = evaluate(f"{NETWORK} --network sen+2 --size 8 --time 1e4 --samples 2000 --csv")
    (row,) = csv.DictReader(out.splitlines())
    assert (
        float(row["reliability_low"]) < float(row["reliability"]) < float(row["reliability_high"])
    )


@pytest.mark.parametrize(
    ("name", "start", "times"), [("a $x^.png", b"\x89PNG", "1000"), ("b.SVG", b"<?xml", "1e-3 1e3")]
)
def test_plot(evaluate, tmp_path, name, start, times):
    status, out, _ = evaluate(f"{NETWORK} --time {times} --json --plot", tmp_path / name)
    assert status == 0 and parsed(out)["time"]
    assert [file.read_bytes()[: len(start)] for file in tmp_path.iterdir()] == [start]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--size 100", "power of two"),
        ("--size 1", "power of two"),
        ("--size -8", "power of two"),
        ("--size 2", "too small"),
        ("--rate -1e-5", "not negative"),
        ("--rate nan", "finite"),
        ("--rate 1e-999", "too small"),
        ("--rate 1e305", "rate must be"),
        ("--time -1", "not negative"),
        ("--time nan", "finite"),
        ("--time inf", "finite"),
        ("--time soon", "not a number"),
        ("--time 0:5", "START:STOP:COUNT"),
        ("--spares 129", "too many spares"),
        ("--spares -1", "from 0 up"),
        ("--dormancy 1.5", "dormancy"),
        ("--network sen+2", "--exact"),
        ("--digits 0", "--digits"),
        ("--digits 5 --exact", "--digits is for the report's diagrams"),
        ("--target 1", "between 0 and 1"),
        ("--json --csv", "not allowed"),
        ("--plot curve.txt", ".png"),
        ("--plot no/such/folder/curve.png", "does not exist"),
    ],
)
def test_bad_input_is_status_2_with_its_cause(evaluate, words, cause):
    status, out, err = evaluate(f"{NETWORK} --time 1 {words}")
    assert (status, out) == (2, "")
    assert cause in err.splitlines()[-1]


def test_something_must_be_asked(evaluate):
    status, _, err = evaluate(NETWORK)
    assert status == 2 and "--time" in err
    assert "Mean time to failure: 630.3289071" in evaluate(f"{NETWORK} --mttf")[1]


def test_a_target_nearer_to_1_than_any_float(capsys):
    words = "evaluate --network sen --measure terminal --size 4 --spares 0 --rate 1 --json"
    assert main([*words.split(), "--target", "0." + "9" * 20]) == 0
    found = json.loads(capsys.readouterr().out)["time_to_target"]
    assert found == pytest.approx(0.5e-20, rel=1e-11, abs=0)
