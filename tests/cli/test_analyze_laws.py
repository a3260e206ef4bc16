"""What `analyze` says of its gates' integrals, and of a mean life with parameters."""

import json
from pathlib import Path

import pytest

from senproof.library import statements

WORN = "A rate=2 shape=3; B rate=1 shape=2"
PAIR = "param a; param b; toplevel T; T and A B; A lambda=a; B lambda=b;"


@pytest.mark.parametrize(
    ("body", "names"),
    [
        (f"T pand A B; {WORN};", ["pand_law"]),
        (f"T csp A B; {WORN};", ["cold_spare_law"]),
        (f"T hsp A B; {WORN};", ["hot_spare_law"]),
        ("T wsp A B; A rate=2 shape=3; B lambda=1 dorm=0.5;", ["slowed_spare_law"]),
        (f"T pand G C; G csp A B; C lambda=1; {WORN};", ["pand_law", "cold_spare_law"]),
        (f"T wsp A B; {WORN} dorm=0.5;", []),
        (f"T pand G C; G wsp A B; C lambda=1; {WORN} dorm=0.5;", []),
    ],
)
def test_an_integral_is_proved_only_if_the_library_has_it(cli, body, names):
    done = cli.analyze(f"toplevel T; {body}", "--time", "1", "--quick", "--json")
    basis, weakest = done.data["basis"], "computed" if names else "assumed"
    cited = [line.split("`")[1].split()[3:] for line in basis["proved"]]
    assert cited == [names] * bool(names) and set(names) <= statements().keys()
    assert any("integral" in line for line in basis["assumed"]) == (not names)
    assert any("service starts" in line for line in basis["assumed"]) == ("sp " in body)
    (result,) = cli("replay", done.path, "--against", "t.dft", "--json").data["results"]
    assert done.data["weakest"] == result["weakest"] == weakest


def test_the_cited_command_writes_a_proof_that_replay_accepts(cli):
    basis = cli.analyze(f"toplevel T; T csp A B; {WORN};", "--quick", "--json").data["basis"]
    assert cli(*basis["proved"][0].split("`")[1].split()[1:], "--out", "cited").status == 0
    (result,) = cli("replay", "cited", "--json").data["results"]
    assert (result["name"], result["verdict"]) == ("cold_spare_law", "accepted")


def test_a_log_cites_the_right_theorem_or_none(cli):
    done = cli.analyze(f"toplevel T; T pand A B; {WORN};", "--time", "1")
    (law,) = done.log["assumed"]
    assert law.startswith("Proved in the library (pand_law), and assumed without it. The law")
    for text, status in ((law.partition("it. ")[2], 0), (law.replace("pand_law", "por_law"), 1)):
        Path("t.dft.json").write_text(json.dumps(done.log | {"assumed": [text]}))
        assert cli("replay", "t.dft.json", "--against", "t.dft").status == status


def test_a_mean_life_needs_no_values(cli):
    done = cli.analyze(PAIR, "--mttf")
    line = "Mean time to failure: 1/a + 1/b − 1/(a + b), if a > 0 and b > 0"
    assert line in done.out and line.replace(">", "&gt;") in done.page.read_text("utf-8")
    data = cli.analyze(PAIR, "--mttf", "--json").data
    assert data["mean_life"]["sympy"] == "1/a + 1/b - 1/(a + b)"
    assert "mean_time_to_failure" not in data and data["weakest"] == "computed"
    assert "no theorem" in data["weakest_part"]


def test_with_values_it_has_both_or_says_why_not(cli):
    values = ("--mttf", "--quick", "--set", "a=1", "--set", "b=1")
    assert "Mean time to failure: 1.5\nAs a formula: 1/a" in cli.analyze(PAIR, *values).out
    worn = PAIR.replace("lambda=b", "rate=b shape=2")
    assert "has no formula, since the law of" in cli.analyze(worn, *values).out
    refused = cli("analyze", "t.dft", "--mttf")
    assert refused.status == 2 and "no formula" in refused.err and "--set a=VALUE" in refused.err
