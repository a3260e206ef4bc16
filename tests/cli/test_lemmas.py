"""Lemmas from the command line: their logs, and how `replay` and `coq` follow citations."""

import inspect
import json
from collections import Counter
from pathlib import Path

import pytest

from senproof.replay import checker
from senproof.verdicts import proving

SOURCE = """
from senproof import *
x, y, A, t = parameter("x"), parameter("y"), lifetime("A"), instant("t")
class Lemmas:
    low = Statement("low", [], le(0, cdf(A, t)))
    middle = Statement("middle [#1]", [le(1, x)], le(1, x + cdf(A, t)), using=[low])
top = Statement(
    "top", [le(2, y), le(0, t)], le(1, y + cdf(A, t)), using=[Lemmas.middle], have=[le(1, y)]
)
"""
MIDDLE = Path("out/middle [#1].json")


@pytest.fixture
def proved(cli):
    Path("mine.py").write_text(SOURCE)
    done = cli("verify", "mine.py", "--out", "out", "--json")
    assert [row["name"] for row in done.data["results"]] == ["low", "middle [#1]", "top"]
    assert done.status == 0


def edit(path, change):
    log = json.loads(Path(path).read_text())
    change(log)
    Path(path).write_text(json.dumps(log))


def test_a_log_cites_its_lemma_and_rests_on_its_axioms(cli, proved):
    low, top = (json.loads(Path(f"out/{name}.json").read_text()) for name in ("low", "top"))
    assert (low["format"], top["format"]) == (1, 3)
    assert [entry["log"] for entry in top["citations"]] == [MIDDLE.name]
    assert not top["axioms"]
    done = cli("replay", "out", "--against", "mine.py", "--json")
    assert done.status == 0
    assert not any("page" in row for row in done.data["results"])
    assert done.data["results"][-1]["citations"] == ["middle [#1]"]
    assert "nonnegativity" in done.data["results"][-1]["axioms"]
    assert "nonnegativity" in Path("out/top.md").read_text("utf-8")
    assert 'id="axiom-nonnegativity"' in Path("out/pages/top.html").read_text("utf-8")


def test_the_outline_and_the_page_link_to_lemmas_and_steps(proved):
    text, page = (Path("out", name).read_text("utf-8") for name in ("top.md", "pages/top.html"))
    assert r"By the lemma [middle \[\#1\]](middle%20%5B%231%5D.md) (step" in text
    assert 'By the lemma <a href="middle%20%5B%231%5D.html">middle [#1]</a> (<a href="#step' in page
    assert "have 1. 1 ≤ y" in text
    assert "Have 1 holds" in page
    assert Path("out/pages/middle [#1].html").exists()


def circular(log):
    log["citations"] = [{"name": "low", "log": "low.json", "statement": log["statement"]}]
    log["format"] = 3


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (MIDDLE.unlink, "is missing"),
        (Path("out/low.json").unlink, "'low' is missing"),
        (lambda: edit(MIDDLE, lambda log: log.update(verdict="unknown")), "is not proved"),
        (lambda: edit("out/low.json", lambda log: log["steps"].pop()), "is not proved"),
        (lambda: edit("out/low.json", circular), "circular"),
        (
            lambda: edit("out/top.json", lambda log: log["citations"][0].update(log="/low.json")),
            "'log'",
        ),
    ],
)
def test_both_checkers_reject_a_broken_citation(cli, proved, damage, words):
    damage()
    for command in ("replay", "coq"):
        done = cli(command, "out/top.json", "--json")
        ((verdict, reason),) = [(row["verdict"], row["reason"]) for row in done.data["results"]]
        assert (done.status, verdict) == (1, "rejected")
        assert words in reason


def test_a_lemma_that_was_proved_again_as_another_is_altered(cli, proved):
    Path("other.py").write_text(SOURCE.replace("[], le(0, cdf(A, t))", "[], le(cdf(A, t), 1)"))
    assert cli("verify", "other.py", "--out", "out", "--only", "low").status == 0
    for command in ("replay", "coq"):
        assert "'low' is altered" in cli(command, "out/top.json").out


def test_against_compares_the_lemmas_of_a_single_log(cli, proved):
    assert cli("replay", "out/top.json", "--against", "mine.py").status == 0
    Path("mine.py").write_text(SOURCE.replace("[], le(0, cdf(A, t))", "[], le(cdf(A, t), 1)"))
    done = cli("replay", "out/top.json", "--against", "mine.py", "--json")
    (row,) = done.data["results"]
    assert "'low.json': not the expected statement" in row["reason"]


def test_a_proof_without_a_hypothesis_cites_the_folder_above(cli):
    Path("mine.py").write_text(SOURCE)
    assert cli("verify", "mine.py", "--out", "out", "--only", "top", "--hypotheses").status == 0
    log = json.loads(Path("out/hypotheses/top-without-H2.json").read_text())
    assert log["citations"][0]["log"] == f"../{MIDDLE.name}"
    assert cli("replay", "out/hypotheses").status == cli("coq", "out/hypotheses").status == 0


def test_a_lemma_that_is_false_gets_its_log_and_stops_the_proof(cli):
    Path("mine.py").write_text(SOURCE.replace("le(0, cdf(A, t))", "le(1, cdf(A, t))"))
    done = cli("verify", "mine.py", "--out", "out", "--json")
    assert [row["verdict"] for row in done.data["results"]] == ["refuted", "unknown", "unknown"]
    assert done.data["results"][1]["trace"]["hint"] == "using low"
    assert "the lemma low is false" in done.err


def test_a_lemma_of_a_neighbour_or_of_the_library(cli):
    Path("mine.py").write_text(SOURCE)
    Path("next.py").write_text(
        "from senproof import *\nfrom mine import top\nfrom senproof.library import theorem_2_1\n"
        "last = Statement('last', top.assume, top.claim, using=[top, theorem_2_1])"
    )
    done = cli("verify", "mine.py", "next.py", "--out", "out")
    assert done.status == 0
    assert "the lemma 2.1 is proved, but no step needs it" in done.out
    assert cli("replay", "out", "--against", "mine.py", "next.py").status == 0


def test_two_files_cannot_give_one_name_to_different_lemmas(cli):
    Path("mine.py").write_text(SOURCE)
    Path("next.py").write_text(SOURCE.replace('"top"', '"next"').replace("le(1, x)", "le(2, x)"))
    done = cli("verify", "mine.py", "next.py", "--out", "out")
    assert done.status == 2
    assert "two different statements are named 'middle [#1]'" in done.err


CHAIN = """
from senproof import *
x = parameter("x")
last = Statement("0", [le(0, x)], le(0, x))
for n in range(1, 60):
    last = Statement(str(n), [le(0, x)], le(-n, x), using=[last])
"""


def test_a_chain_is_proved_once_and_needs_no_deep_stack(cli, monkeypatch):
    calls, depths = Counter(), []

    def counted(module, name):
        function = getattr(module, name)

        def call(*args):
            calls[name] += 1
            depths.append(len(inspect.stack(0)))
            return function(*args)

        monkeypatch.setattr(module, name, call)

    counted(proving, "find_proof")
    counted(checker, "_check_proof")
    Path("chain.py").write_text(CHAIN)
    assert cli("verify", "chain.py", "--out", "out").status == 0
    assert cli("replay", "out", "--against", "chain.py").status == 0
    assert cli("coq", "out/59.json").status == 0
    assert calls["find_proof"] == 60
    assert calls["_check_proof"] <= 2 * 60
    assert max(depths) - min(depths) < 20
