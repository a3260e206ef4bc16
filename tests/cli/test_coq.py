"""`senproof coq` from the command line: with Coq, without it, and with a faulty stand-in."""

import json
import os
import re
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from senproof.cli import main
from senproof.coq.checking import AXIOMS

STATEMENTS = """
from senproof import *
a, b = lifetime("a"), lifetime("b")
first = Statement("first", [], le(d_or(a, b), a))
second = Statement("second", [le(a, b)], eq(d_and(a, b), b))
"""

# Compiles nothing. What it says of a theorem is in the environment.
STAND_IN = """#!/bin/sh
for file; do :; done
case $file in
  --version) echo "version 0.0" ;;
  theorems/Theorem*) eval "$THEOREM" ;;
  *) eval "${OTHERS:-:}" && : > "${file}o" ;;
esac
"""
CLOSED = "echo Closed under the global context"


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    root = tmp_path_factory.mktemp("proved")
    (root / "mine.py").write_text(STATEMENTS)
    assert main(["verify", str(root / "mine.py"), "--out", str(root / "logs"), "--jobs", "1"]) == 0
    return root / "logs"


@pytest.fixture
def logs(proved, tmp_path):
    return shutil.copytree(proved, tmp_path / "logs")


@pytest.fixture
def run(logs, tmp_path, capsys):
    def run(*options, path=logs):
        capsys.readouterr()
        status = main(["coq", str(path), "--out", str(tmp_path / "coq"), "--json", *options])
        out, err = capsys.readouterr()
        return status, {row["name"]: row for row in json.loads(out)["results"]} if out else err

    return run


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("the stand-in is a shell script")
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/coqc").write_text(STAND_IN)
    (tmp_path / "bin/coqc").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return monkeypatch.setenv


def test_the_project_is_written_without_coq_z3_or_the_prover(logs, tmp_path):
    program = (
        "import sys; from senproof.cli import main; status = main(sys.argv[1:]); "
        "sys.exit(status or any(m in sys.modules for m in ('z3', 'sympy', 'senproof.prover')))"
    )
    command = [sys.executable, "-c", program, "coq", str(logs), "--out", str(tmp_path / "coq")]
    ran = subprocess.run(command, env=os.environ | {"PATH": ""}, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert "2 exported, 0 rejected, 0 unsupported. Coq has not checked them" in ran.stdout
    listed = re.findall(r"^\S+\.v$", (tmp_path / "coq/_CoqProject").read_text(), re.MULTILINE)
    assert {tmp_path / "coq" / name for name in listed} == set((tmp_path / "coq").rglob("*.v"))
    text = (tmp_path / "coq/theorems/Theorem_second.v").read_text(encoding="utf-8")
    assert "    a ≤ b ->\n    D_AND a b = b.\n" in text
    assert text.endswith("Print Assumptions theorem.\n")


@pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")
def test_coq_accepts_a_proof_and_rejects_a_wrong_step_that_two_logs_share(logs, run, tmp_path):
    (logs / "second.json").unlink()
    for name in ("wrong", "wrong too"):
        terms = [["var", "x", "real"], ["num", "1"], ["eq", 0, 1], ["and"], ["implies", 3, 2]]
        steps = [
            {"rule": "ring", "premises": [], "conclusion": 2},
            {"rule": "discharge", "premises": [0], "conclusion": 4},
        ]
        log = {"format": 1, "name": name, "verdict": "proved", "terms": terms, "statement": 4}
        (logs / f"{name}.json").write_text(json.dumps(log | {"steps": steps, "lemmas": []}))
    status, results = run("--check", "--junit", str(tmp_path / "report.xml"))
    assert status == 1
    assert [row["verdict"] for row in results.values()] == ["accepted", "rejected", "rejected"]
    assert set() < set(results["first"]["axioms"]) <= set(AXIOMS)
    assert results["wrong"]["reason"].startswith("step 0 (ring): Coq says: ")
    cases = ElementTree.parse(tmp_path / "report.xml").iter("testcase")
    assert {case.get("name"): len(case) for case in cases} == {
        "first": 0,
        "wrong": 1,
        "wrong too": 1,
    }


def test_without_coq_it_says_how_to_install_it(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", "")
    status, message = run("--check")
    assert status == 2
    assert "apt install coq" in message
    assert not (tmp_path / "coq").exists()


@pytest.mark.parametrize(
    ("behaviour", "verdict", "reason"),
    [
        ("printf 'Axioms:\\nClassical_Prop.classic : P\\nmine :\\n  False'", "rejected", "mine"),
        ("printf 'Axioms:\\nclassic : False'", "rejected", "it assumes classic"),
        ("printf 'Axioms:\\nloop is assumed to be guarded.'", "rejected", "guarded"),
        ("true", "rejected", "what Coq did not list"),
        (f"{CLOSED}; exit 1", "unsupported", "status 1"),
        ("kill -9 $$", "unsupported", "status -9"),
        ("sleep 60", "unsupported", "the time limit of 2 s ran out"),
    ],
)
def test_only_a_clean_answer_is_a_pass(behaviour, verdict, reason, stand_in, run, logs):
    stand_in("THEOREM", behaviour)
    limit = "2" if "sleep" in behaviour else "600"
    status, results = run("--check", "--timeout", limit, path=logs / "first.json")
    assert (status, results["first"]["verdict"]) == (1, verdict)
    assert reason in results["first"]["reason"]


def test_a_coq_that_cannot_compile_the_library_is_no_verdict(stand_in, run):
    stand_in("OTHERS", "echo 'Error: no such module' >&2; false")
    status, message = run("--check")
    assert status == 2
    assert "does not compile library/Countable.v: no such module" in message


def test_the_library_is_compiled_once_and_the_site_shows_only_current_results(
    stand_in, run, logs, tmp_path
):
    stand_in("THEOREM", CLOSED)
    assert run("--check")[0] == 0
    page = logs / "pages/second.html"
    assert re.search('id="coq">Coq: <[^>]*>accepted.*D_AND a b = b', page.read_text("utf-8"), re.S)
    stand_in("OTHERS", 'test "$file" = theorems/Shared.v')
    with (logs / "second.json").open("a") as log:
        log.write("\n")
    assert run("--check", path=logs / "first.json")[0] == 0
    assert 'id="coq"' not in page.read_text("utf-8")
    assert not (tmp_path / "coq/theorems/Theorem_second.v").exists()


@pytest.mark.parametrize(
    ("change", "verdict", "reason"),
    [
        ({"verdict": "checked", "steps": []}, "unsupported", "holds no proof"),
        ({"format": 4}, "unsupported", "formats 1 to 3"),
        ({"name": "other"}, "rejected", "not of its file's name"),
        ({"terms": [["min", 0, 0]]}, "rejected", "term 0"),
        ({"terms": [["var", "a", "colour"]]}, "rejected", "term 0"),
        ({"statement": 0}, "rejected", "the statement is not"),
        ({"steps": []}, "rejected", "no steps"),
        ({"lemmas": None}, "rejected", "'lemmas'"),
    ],
)
def test_one_bad_log_costs_the_others_nothing(change, verdict, reason, run, logs):
    path = logs / "first.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    status, results = run()
    assert (status, results["second"]["verdict"]) == (1, "exported")
    assert results["first"]["verdict"] == verdict
    assert reason in results["first"]["reason"]


def test_it_says_that_a_certificate_is_not_coqs_to_check(run, logs):
    path = logs / "first.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"certificate": {}}))
    _, results = run()
    assert "not its certificate" in results["first"]["note"]
    assert "note" not in results["second"]


def test_names_that_coq_would_confuse_get_different_files(run, logs):
    for name in ("a.b", "a-b", "A b"):
        log = json.loads((logs / "first.json").read_text()) | {"name": name}
        (logs / f"{name}.json").write_text(json.dumps(log))
    assert len({row["file"].lower() for row in run()[1].values()}) == 5


def test_a_file_of_the_users_is_neither_replaced_nor_removed(run, tmp_path):
    theorems = tmp_path / "coq/theorems"
    theorems.mkdir(parents=True)
    (theorems / "Mine.v").write_text("Check 1.")
    assert run()[0] == 0
    (theorems / "Theorem_first.v").write_text("Check 2.")
    status, message = run()
    assert (status, "is in the way" in message) == (2, True)
    assert (theorems / "Mine.v").read_text() == "Check 1."
    assert (theorems / "Theorem_first.v").read_text() == "Check 2."
    assert (theorems / "Theorem_second.v").exists()


def test_bad_arguments(run, tmp_path):
    assert run(path=tmp_path / "missing")[0] == 2
    assert "holds no logs" in run(path=tmp_path)[1]
    assert "needs --check" in run("--junit", str(tmp_path / "report.xml"))[1]


def test_rocq_is_found_where_there_is_no_coqc(run, stand_in, tmp_path):
    (tmp_path / "bin/coqc").rename(tmp_path / "bin/rocq")
    stand_in("PATH", str(tmp_path / "bin"))
    stand_in("THEOREM", f'[ "$1" = compile ] && {CLOSED}')
    status, rows = run("--check")
    assert (status, [row["verdict"] for row in rows.values()]) == (0, ["accepted"] * 2)
