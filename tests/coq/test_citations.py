"""Coq checks a log together with the logs that it cites."""

import json
import shutil
from pathlib import Path

SAMPLES = Path(__file__).parents[1] / "logs" / "format-3"


def test_a_wrong_step_of_a_lemma_costs_the_theorem_that_cites_it(tmp_path, accepted_by_coq):
    folder = shutil.copytree(SAMPLES, tmp_path / "logs")
    citing = [folder / "twice_at_most_two.json"]
    assert accepted_by_coq(citing) == {"twice_at_most_two"}
    log = json.loads((folder / "at_most_certain.json").read_text())
    log["steps"][-1:] = [
        {**log["steps"][-1], "rule": "axiom", "name": "total_mass", "premises": []}
    ]
    (folder / "at_most_certain.json").write_text(json.dumps(log))
    assert accepted_by_coq(citing) == set()
