"""Logs that a release wrote stay readable. Never regenerate the files in format-*/ and trees/."""

import json
from pathlib import Path

from senproof import kernel
from senproof.cli import main
from senproof.terms.signature import FORMAT_2 as NEW_OPERATORS
from senproof.terms.signature import OF_FORMAT_3

FORMAT_1 = Path(__file__).with_name("format-1")
FORMAT_2 = Path(__file__).with_name("format-2")
FORMAT_3 = Path(__file__).with_name("format-3")
TREES = Path(__file__).with_name("trees")
LAWS = Path(__file__).with_name("format-3") / "laws"
RULES_OF_LAWS = {"generalise_real", "specialise_real", "integrate", "linearity"}
RULES_OF_LAWS |= {"conditioning", "exchange"}


def test_format_1_is_accepted(capsys):
    assert main(["replay", str(FORMAT_1), "--json"]) == 0
    results = json.loads(capsys.readouterr().out)["results"]
    assert len(results) == 7
    assert [result["name"] for result in results if result["compared"]] == ["2.2", "5.1"]


def test_the_samples_use_every_rule():
    logs = [json.loads(file.read_text()) for file in FORMAT_1.glob("*.json")]
    proofs = [proof for log in logs for proof in (log, *log["lemmas"])]
    used = {step["rule"] for proof in proofs for step in proof["steps"]}
    assert used == {name for name in kernel.__all__ if name.islower()} - RULES_OF_LAWS


def test_format_2_is_accepted(capsys):
    assert main(["replay", str(FORMAT_2), "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["results"]) == 6


def test_the_samples_of_format_2_use_all_that_it_adds():
    logs = [json.loads(file.read_text()) for file in FORMAT_2.glob("*.json")]
    assert {log["format"] for log in logs} == {2}
    assert {row[0] for log in logs for row in log["terms"]} >= {op for op, *_ in NEW_OPERATORS}
    cited = {entry["name"] for log in logs for entry in log["definitions"]}
    names = list(kernel.DEFINITIONS)
    assert cited >= set(names[names.index("total_empty") : names.index("div")])


def test_the_samples_of_laws_use_all_that_they_add():
    logs = [json.loads(file.read_text()) for file in LAWS.glob("*.json")]
    assert {row[0] for log in logs for row in log["terms"]} >= OF_FORMAT_3
    assert {step["rule"] for log in logs for step in log["steps"]} >= RULES_OF_LAWS
    cited = {step.get("name") for log in logs for step in log["steps"]}
    names = list(kernel.DEFINITIONS)
    assert cited >= {*kernel.AXIOMS, *names[names.index("div") :]}


def test_the_citations_of_format_3_are_followed(capsys):
    """To logs of formats 1, 2 and 3, and from `hypotheses/` to the folder above."""
    assert main(["replay", str(FORMAT_3 / "hypotheses"), "--json"]) == 0
    (result,) = json.loads(capsys.readouterr().out)["results"]
    assert result["citations"] == ["mean_life", "at_most_certain"]
    assert "total_mass" in result["axioms"]


def test_the_logs_of_trees_are_accepted_against_their_files(capsys):
    """One of format 1, and two with certificates."""
    trees = [str(TREES / name) for name in ("released.dft", "entangled.dft", "diagrams.xml")]
    assert main(["replay", str(TREES), "--against", *trees, "--json"]) == 0
    results = json.loads(capsys.readouterr().out)["results"]
    assert [result.get("standing") for result in results] == [None, "proved", "checked"]
    assert results[1]["certificate"] == {"instants": 2, "chains": 2, "given": 0}
