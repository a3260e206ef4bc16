"""`senproof replay` from the command line."""

import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import senproof.replay
from senproof.cli import main

STATEMENTS = """
from senproof import *
a, b = lifetime("a"), lifetime("b")
first = Statement("first", [], le(d_or(a, b), a))
second = Statement("second", [le(a, b)], eq(d_and(a, b), b))
"""


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    root = tmp_path_factory.mktemp("proved")
    (root / "mine.py").write_text(STATEMENTS)
    assert main(["verify", "--out", str(root / "report")]) == 0
    assert main(["verify", str(root / "mine.py"), "--out", str(root / "mine")]) == 0
    return root


@pytest.fixture
def replay(proved, tmp_path, monkeypatch, capsys):
    """Run the command with --json, next to a copy of mine.py and its logs."""
    shutil.copytree(proved / "mine", tmp_path / "mine")
    shutil.copy(proved / "mine.py", tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(*words):
        capsys.readouterr()
        status = main(["replay", *map(str, words), "--json"])
        results = json.loads(capsys.readouterr().out)["results"]
        return status, {result["name"]: result for result in results}

    return run


def test_the_report_is_accepted(proved, replay):
    status, results = replay(proved / "report")
    assert (status, len(results)) == (0, 27)
    assert {(r["verdict"], r["compared"]) for r in results.values()} == {("accepted", True)}
    assert not any("page" in result for result in results.values())


def test_other_logs_are_printed_and_marked_as_not_compared(replay, capsys):
    status, results = replay("mine")
    assert (status, [r["compared"] for r in results.values()]) == (0, [False, False])
    assert results["second"]["statement"].endswith("H1. le(a, b)\n⊢ eq(d_and(a, b), b)")
    assert main(["replay", "mine/first.json"]) == 0
    out = capsys.readouterr().out
    assert "⊢ le(d_or(a, b), a)" in out
    assert out.endswith("1 accepted (1 not compared), 0 rejected\n")


def test_against_compares(replay):
    status, results = replay("mine", "--against", "mine.py", "--check-solver-proofs")
    assert (status, [r["compared"] for r in results.values()]) == (0, [True, True])
    Path("mine.py").write_text(STATEMENTS.replace("[le(a, b)]", "[]"))
    status, results = replay("mine", "--against", "mine.py")
    assert (status, results["first"]["verdict"]) == (1, "accepted")
    assert "not the expected statement" in results["second"]["reason"]


def test_against_needs_a_statement_for_each_log_and_a_log_for_each_statement(proved, replay):
    Path("mine/second.json").unlink()
    shutil.copy(proved / "report/2.1.json", "mine")
    status, results = replay("mine", "--against", "mine.py")
    assert status == 1
    assert "no log" in results["second"]["reason"]
    assert "no statement" in results["2.1"]["reason"]
    assert replay("mine/first.json", "--against", "mine.py")[0] == 0


@pytest.mark.parametrize(("name", "reason"), [("first", "log of 'first'"), ("2.7", "expected")])
def test_a_log_cannot_pass_for_a_theorem_of_the_report(name, reason, replay):
    log = json.loads(Path("mine/first.json").read_text(encoding="utf-8"))
    Path("2.7.json").write_text(json.dumps(log | {"name": name}))
    status, results = replay("2.7.json")
    assert (status, results["2.7"]["verdict"]) == (1, "rejected")
    assert reason in results["2.7"]["reason"]


def test_a_bad_log_does_not_stop_the_others_and_other_files_are_not_logs(replay):
    Path("mine/pages").mkdir(exist_ok=True)
    for name in ("broken.json", ".hidden.json", "pages/inner.json", "notes.md"):
        Path("mine", name).write_text("{")
    Path("mine/folder.json").mkdir()
    status, results = replay("mine")
    rejected = {name for name, result in results.items() if result["verdict"] == "rejected"}
    assert (status, len(results), rejected) == (1, 4, {"broken", "folder"})


def test_nothing_to_check_is_never_a_pass(replay, capsys):
    Path("empty").mkdir()
    assert replay("empty", "--against", "mine.py")[0] == 1
    for words in (["empty"], ["absent"], [""], ["mine", "--against", "absent.py"]):
        assert main(["replay", *words]) == 2
        out, err = capsys.readouterr()
        assert not out
        assert err.startswith("senproof replay: error: ")


@pytest.mark.parametrize("words", [["report/2.2.json"], ["mine", "--against", "mine.py"]])
def test_the_process_loads_no_part_of_the_prover(words, proved, tmp_path):
    # Python runs sitecustomize in the solver's child process too.
    (tmp_path / "sitecustomize.py").write_text(
        "import sys\n"
        f"file = open({str(tmp_path / 'loaded')!r}, 'a', buffering=1)\n"
        "class Spy:\n"
        "    find_spec = staticmethod(lambda name, *_: print(name, file=file))\n"
        "sys.meta_path.insert(0, Spy)\n"
    )
    path = os.pathsep.join([str(tmp_path), str(Path(senproof.__file__).parents[1])])
    command = [sys.executable, "-m", "senproof", "replay", *words]
    subprocess.run(command, cwd=proved, env=os.environ | {"PYTHONPATH": path}, check=True)
    loaded = set((tmp_path / "loaded").read_text().split())
    assert {"senproof.replay.proofs.rules", "cvc5.cvc5_python_base"} <= loaded
    assert not loaded & {"senproof.kernel", "senproof.prover", "z3", "sympy"}


def test_the_checker_imports_nothing_else_of_senproof():
    imported = set()
    for file in Path(senproof.replay.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {prefix + alias.name for alias in node.names}
    ours = {name.split(".")[1] for name in imported if name.startswith("senproof.")}
    assert ours == {"replay", "errors"}


def test_a_log_is_compared_with_its_fault_tree(tmp_path, capsys):
    tree, logs = tmp_path / "pump.dft", str(tmp_path / "logs")
    tree.write_text("toplevel T; T and A B; A prob=0.1; B prob=0.2;")
    assert main(["analyze", str(tree), "--time", "1", "--out", logs]) == 0
    assert main(["replay", logs, "--against", str(tree)]) == 0
    tree.write_text("toplevel T; T or A B; A prob=0.1; B prob=0.2;")
    assert main(["replay", logs, "--against", str(tree)]) == 1
    assert "the claim differs" in capsys.readouterr().out


def test_a_user_may_reuse_the_name_of_a_standard_result(tmp_path, capsys):
    name, mine = "path_set_bound", tmp_path / "mine.py"
    mine.write_text(f"from senproof import *\ns = Statement({name!r}, [], le(0, 1))")
    for out, words in (("ours", ["--all", "--only", name]), ("mine", [str(mine)])):
        assert main(["verify", *words, "--out", str(tmp_path / out), "--jobs", "1"]) == 0
    assert main(["replay", str(tmp_path / "mine")]) == 0
    assert "not compared" in capsys.readouterr().out
    (tmp_path / "mine" / f"{name}.json").replace(tmp_path / "ours" / f"{name}.json")
    assert main(["replay", str(tmp_path / "ours")]) == 1
