"""Logs of kernel theorems, and a Coq that has the library. Tests that need Coq skip without it."""

import json
import re
import runpy
import shutil
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from senproof import Statement, eq, kernel, lifetime, prove
from senproof.coq import Project, check, export, find_coq
from senproof.coq.compiler import restore_library
from senproof.coq.project import LOAD_PATH, TOOLS
from senproof.terms import BOUND, app, var
from senproof.terms.table import Table

SOUNDNESS = Path(__file__).parents[1] / "soundness"
collect_ignore = ["soak.py"]


def _generators(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(SOUNDNESS)
        return SimpleNamespace(**runpy.run_path(str(SOUNDNESS / f"{name}.py")))


@pytest.fixture(scope="session")
def random_terms():
    return _generators("random_terms")


@pytest.fixture(scope="session")
def random_steps():
    return _generators("random_steps")


def _log(theorem, name):
    """The log of any theorem, whatever rules made it, with its context as hypotheses."""
    theorem = kernel.discharge(theorem, *sorted(theorem.context, key=repr))
    table, lemmas = Table(), []

    def proof(root, title):
        steps, positions = [], {}

        def add(step):
            if step not in positions:
                row = {"rule": step.rule, "conclusion": table.add(step.conclusion), "premises": []}
                row |= {"name": step.detail["name"]} if "name" in step.detail else {}
                if step.rule == "lemma":
                    lemmas.append(proof(step.premises[0], row["name"]))
                else:
                    row["premises"] = [add(premise) for premise in step.premises]
                for key in step.detail.keys() & {"variable", "value"}:
                    row[key] = table.add(step.detail[key])
                for v, value in step.detail.get("substitution", ()):
                    old = app(v.name, v.sort, BOUND) if v.family else var(v.name, v.sort)
                    row.setdefault("substitution", []).append([table.add(old), table.add(value)])
                positions[step] = len(steps)
                steps.append(row)
            return positions[step]

        add(root)
        return {"name": title, "statement": table.add(root.conclusion), "steps": steps}

    log = {"format": 3, "citations": [], "verdict": "proved", **proof(theorem, name)}
    return log | {"lemmas": lemmas, "terms": table.rows}


@pytest.fixture
def write_logs(tmp_path):
    """Write a log for each named theorem, and give their paths."""

    def write(theorems):
        for name, theorem in theorems.items():
            (tmp_path / f"{name}.json").write_text(json.dumps(_log(theorem, name)))
        return [tmp_path / f"{name}.json" for name in theorems]

    return write


@pytest.fixture(scope="session")
def compiled(tmp_path_factory):
    """A project folder in which the library is compiled."""
    if not shutil.which("coqc") or not shutil.which("coqtop"):
        pytest.skip("Coq is not installed")
    folder, a = tmp_path_factory.mktemp("coq"), lifetime("a")
    prove(Statement("same", [], eq(a, a))).write(folder)
    project = Project(folder, export([folder / "same.json"]))
    project.write()
    if not restore_library(coq := find_coq(), folder):
        assert [r.verdict for r in check(project, coq, jobs=1, seconds=600)] == ["accepted"]
    return folder


@pytest.fixture
def coq_says(compiled):
    """Coq's output for a text. It goes on after an error, so that one run can try many proofs."""

    def run(text):
        command = ["coqtop", "-q", "-w", "-all", *LOAD_PATH]
        ran = subprocess.run(command, input=text.encode(), cwd=compiled, capture_output=True)
        return (ran.stdout + ran.stderr).decode(errors="replace")

    return run


@pytest.fixture
def accepted_by_coq(coq_says):
    """The names of the logs whose exported proof Coq takes for their statement."""

    def run(logs):
        exported = export(logs)
        theorems = [theorem for theorem in exported.theorems if theorem.verdict == "exported"]
        parts = [t.statement for t in theorems if "part_1" in t.statement]
        text = "\n".join([TOOLS, *parts, *exported.store.sentences]).replace(
            "Qed.", "Qed. Abort All."
        )
        for n, theorem in enumerate(theorems):
            statement = "" if theorem.statement in parts else theorem.statement
            text += f"\nModule M{n}. {statement} Definition ok{n} : statement := {theorem.proof}."
            text += f"\nEnd M{n}.\n"
        return {theorems[int(n)].name for n in re.findall(r"ok(\d+) is defined", coq_says(text))}

    return run
