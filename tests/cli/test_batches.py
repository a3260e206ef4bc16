"""`verify` and `replay` in other people's CI: limits, broken tools, JUnit, the site's checks."""

import json
import os
import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from xml.etree import ElementTree

import pytest

import senproof
from senproof import theorems
from senproof.cli import main

ALONE = "accepted, not compared"
ODD = "a&b 'é' --"
STATEMENTS = f"""
from senproof import *
a, b = lifetime("a"), lifetime("b")
first = Statement("first", [], le(d_or(a, b), a))
second = Statement({ODD!r}, [], le(a, d_and(a, b)), title="--> <b>\\0")
wrong = Statement("wrong", [], le(lifetime("<\\x01>"), b))
"""


@pytest.fixture(scope="module")
def proved(tmp_path_factory):
    root = tmp_path_factory.mktemp("proved")
    (root / "mine.py").write_text(STATEMENTS, encoding="utf-8")
    words = [root / "mine.py", "--out", root / "out", "--junit", root / "new" / "verify.xml"]
    assert main(["verify", "--jobs", "1", *map(str, words)]) == 1
    return root


@pytest.fixture
def here(proved, tmp_path, monkeypatch):
    shutil.copytree(proved, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def in_children(tmp_path, monkeypatch):
    """Run this code at the start of every process that the command starts."""

    def install(code):
        (tmp_path / "custom").mkdir()
        (tmp_path / "custom" / "sitecustomize.py").write_text(code)
        path = [str(tmp_path / "custom"), str(Path(senproof.__file__).parents[1])]
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join(path))

    return install


def failures(file):
    cases = ElementTree.parse(file).iter("testcase")
    return {case.get("name"): [f.get("message") for f in case.iter("failure")] for case in cases}


def shown():
    """The second checker's word on each statement, which the index and its page must agree on."""
    table = ElementTree.parse("out/index.html").find(".//*[@id='statements']//tbody")
    words = {row[0].findtext(".//a"): "".join(row[3].itertext()) for row in table}
    for name, word in words.items():
        page = ElementTree.parse(f"out/pages/{name}.html")
        assert page.findtext(".//*[@id='replay']/span", "") == word
    return words


def test_junit_has_a_case_for_each_statement(here):
    assert main(["replay", "out", "--jobs", "1", "--junit", "replay.xml"]) == 1
    for file, verdict in [("new/verify.xml", "refuted: "), ("replay.xml", "rejected: ")]:
        found = failures(file)
        assert found.pop("wrong")[0].startswith(verdict)
        assert found == {"first": [], ODD: []}
        assert ElementTree.parse(file).find("testsuite").get("failures") == "1"


def test_no_old_report_is_left_and_no_other_file_replaced(here):
    assert main(["verify", "absent.py", "--junit", "new/verify.xml"]) == 2
    assert not Path("new/verify.xml").exists()
    for place in ("mine.py", "out"):
        assert main(["replay", "out", "--junit", place]) == 2
    assert Path("mine.py").read_text(encoding="utf-8") == STATEMENTS


@pytest.mark.parametrize("option", ["--jobs=0", "--jobs=x", "--timeout=0", "--timeout=nan"])
def test_bad_options_are_refused(option, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["verify", option])
    assert "is not a" in capsys.readouterr().err


def test_the_site_shows_an_acceptance_of_that_very_log_only(here):
    assert shown() == {"first": "not replayed", ODD: "not replayed", "wrong": ""}
    main(["replay", "out", "--jobs", "1"])
    assert shown() == {"first": ALONE, ODD: ALONE, "wrong": ""}
    with open(f"out/{ODD}.json", "a") as log:
        log.write(" ")  # still a valid proof, but not the log that the page was made from
    main(["verify", "mine.py", "--only", "first", "--out", "out"])
    assert shown() == {"first": "not replayed", ODD: "log changed", "wrong": ""}
    Path("mine.py").write_text(STATEMENTS.replace("d_or(a, b), a", "a, a"), encoding="utf-8")
    main(["replay", "out", "--jobs", "1", "--against", "mine.py"])
    assert shown() == {"first": "rejected", ODD: "log changed", "wrong": ""}


def test_a_page_with_a_broken_entry_is_left_out(here):
    page = Path("out/pages/wrong.html")
    page.write_bytes(page.read_bytes().replace(b'"repairs":0', b'"repairs":"<script>"'))
    assert main(["replay", "out/first.json"]) == 0
    assert shown() == {"first": ALONE, ODD: "not replayed"}


@pytest.mark.parametrize(
    ("act", "limit", "reason"),
    [
        ("os._exit(9)", "60", "its worker died (status 9)"),
        ("sum(range(10**13))", "1", "the time limit of 1 s ran out"),
    ],
)
def test_a_worker_that_dies_or_stalls_costs_one_statement(
    act, limit, reason, here, in_children, capsys
):
    in_children(
        "import os, senproof.verdicts.proving as proving\nsearch = proving.find_proof\n"
        f"proving.find_proof = lambda s, *d: {act} if s.name == 'first' else search(s, *d)"
    )
    only = ["--only", "first", *[ODD] * (limit == "60")]
    words = ["mine.py", "--out", "out", "--jobs", "1", "--timeout", limit, "--json", *only]
    assert main(["verify", *words]) == 1
    first, *rest = json.loads(capsys.readouterr().out)["results"]
    assert first["verdict"] == "unknown" and reason in first["obligation"]
    assert json.loads(Path(first["log"]).read_bytes())["verdict"] == "unknown"
    assert [result["verdict"] for result in rest] == ["proved"] * (limit == "60")


@pytest.mark.parametrize(
    ("library", "words"),
    [("cvc5", ["replay", "out/first.json"]), ("z3", ["verify", "mine.py", "--out", "out"])],
)
def test_a_solver_that_cannot_run_is_status_2(library, words, here, monkeypatch, capsys):
    Path("broken").mkdir()
    Path(f"broken/{library}.py").write_text("raise ImportError('its library is missing')")
    monkeypatch.syspath_prepend("broken")
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert not out and "cannot start" in err and "its library is missing" in err


def test_replay_works_with_libraries_from_sys_path_append(here):
    import cvc5

    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "bare"], check=True)
    python = Path(sysconfig.get_path("scripts", "venv", {"base": "bare"}), "python")
    path = [str(Path(module.__file__).parents[1]) for module in (senproof, cvc5)]
    code = f"import sys; sys.path += {path!r}; from senproof.cli import main; sys.exit(main())"
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    subprocess.run([python, "-c", code, "replay", "out/first.json"], env=environment, check=True)


def test_all_puts_each_collection_under_its_heading(here):
    collections = theorems.collections()[:2]
    names = [next(iter(collection.statements)) for collection in collections]
    assert main(["verify", "--all", "--only", *names, "--jobs", "1", "--out", "out"]) == 0
    sections = ElementTree.parse("out/index.html").findall(".//section")
    listed = [(section.findtext("h2"), section.findtext(".//td/b/a")) for section in sections[:3]]
    expected = [(c.heading, name) for c, name in zip(collections, names, strict=True)]
    assert listed == [*expected, ("Statements", "first")]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ctrl_c_is_status_130_and_leaves_nothing_behind(tmp_path):
    script = runpy.run_path(str(Path(__file__).with_name("interrupts.py")))
    assert script["interrupt"](["verify", "--all", "--out", str(tmp_path)], 1.5, tmp_path) == []
