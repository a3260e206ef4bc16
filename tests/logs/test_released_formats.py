"""Logs that a release wrote stay readable. Never regenerate the files in format-1/."""

import json
from pathlib import Path

from senproof import kernel
from senproof.cli import main

FORMAT_1 = Path(__file__).with_name("format-1")


def test_format_1_is_accepted(capsys):
    assert main(["replay", str(FORMAT_1), "--json"]) == 0
    results = json.loads(capsys.readouterr().out)["results"]
    assert len(results) == 7
    assert [result["name"] for result in results if result["compared"]] == ["2.2", "5.1"]


def test_the_samples_use_every_rule():
    logs = [json.loads(file.read_text()) for file in FORMAT_1.glob("*.json")]
    proofs = [proof for log in logs for proof in (log, *log["lemmas"])]
    used = {step["rule"] for proof in proofs for step in proof["steps"]}
    assert used == {name for name in kernel.__all__ if name.islower()}
