"""`analyze --cut-sequences` and `components`, and what `replay` confirms of listed failures."""

import json
import re
from pathlib import Path

import pytest

POOL = """toplevel T; T or Cooling Valve; Cooling and Left Right; Left wsp P1 S; Right wsp P2 S;
P1 lambda=0.001; P2 lambda=0.002; S lambda=0.001 dorm=0.2; Valve lambda=1e-05;"""


def test_the_json_looks_inside_a_module(cli):
    flags = "--time 1000 --quick --cut-sequences --cut-sets --importance --json"
    data = cli.analyze(POOL, *flags.split()).data
    assert data["cut_sequences"] == {
        "order": 1,
        "shortest": [["Valve"], ["P1", "P2", "S"]],
        "any_order": [False, True],
        "checked": 2,
        "stopped": None,
    }
    assert "--cut-sequences" in data["cut_sets"]["remarks"][-1]
    shares = {name: each["criticality"] for name, each in data["components"].items()}
    inner = dict.fromkeys(["P1", "P2", "S"], 0.9679215524812766)
    assert shares == pytest.approx(inner | {"Valve": 0.022350674191919828}, rel=1e-7)


def test_text_and_page_say_what_is_checked(cli):
    done = cli.analyze(POOL, "--quick", "--cut-sequences")
    for text in (done.out, re.sub("</?a\\b.*?>", "", done.page.read_text(encoding="utf-8"))):
        assert "P1, P2, S (in any order)" in text
    assert "Checked: Each listed cut sequence fails the top event and is minimal" in done.out
    assert "Computed: That no cut sequence is missing" in done.out


def test_a_stopped_search_is_not_a_safe_tree(cli):
    units = [f"U{n}" for n in range(30)]
    tree = f"toplevel T; T hsp {' '.join(units)};" + "".join(f"{u} lambda=1;" for u in units)
    done = cli.analyze(tree, "--quick", "--cut-sequences", "--max-states", 100)
    assert "stopped at --max-states 100: there is none of up to" in done.out
    assert "cannot occur" not in done.out


def test_replay_runs_each_listed_sequence_and_set(cli):
    done = cli.analyze(POOL, "--quick", "--cut-sequences", "--cut-sets")
    (found,) = cli("replay", done.path, "--against", "t.dft", "--json").data["results"]
    assert (found["verdict"], found["cut_sequences"], found["cut_sets"]) == ("accepted", 2, 2)
    lines = [line.strip() for line in cli("replay", done.path).out.splitlines()]
    assert lines[-7:-1] == [
        "These are minimal cut sets; whether there are others is not checked:",
        "Cooling",
        "Valve",
        "These are minimal cut sequences; whether there are others is not checked:",
        "Valve",
        "P1, P2, S (in any order)",
    ]


@pytest.mark.parametrize(
    "change",
    [
        lambda found: found["cut_sequences"]["listed"][1]["events"].pop(),
        lambda found: found["cut_sequences"]["listed"][0]["events"].insert(0, "S"),
        lambda found: found["cut_sequences"]["tree"]["elements"][-1].update(fixed=True),
        lambda found: found["cut_sets"].append([0, 1]),
        lambda found: found["cut_sets"].append([0]),
        lambda found: found["cut_sequences"]["listed"].append(
            {"events": ["S", "P2", "P1"], "any_order": True}
        ),
        lambda found: found["cut_sequences"]["listed"].append(
            {"events": ["Valve"], "any_order": True}
        ),
    ],
)
def test_replay_rejects_an_altered_list(cli, change):
    done = cli.analyze(POOL, "--quick", "--cut-sequences", "--cut-sets")
    change(done.log["certificate"])
    Path(done.path).write_text(json.dumps(done.log), encoding="utf-8")
    assert cli("replay", done.path, "--against", "t.dft").status == 1


@pytest.mark.parametrize("flags", [["--cut-sequences"], ["--require", "order >= 2"]])
def test_an_order_that_counts_a_certain_failure_says_so(cli, flags):
    tree = """toplevel T; T and A B C; P pdep={0} S A B;
    S lambda=1; A lambda=1; B lambda=1; C prob={0};"""
    assert 'may be enough: "P", "C".' in cli.analyze(tree.format(1), "--quick", *flags).out
    assert "may be enough" not in cli.analyze(tree.format(0.5), "--quick", *flags).out


def test_a_tree_that_is_one_module_does_not_rank_its_own_top_event(cli):
    done = cli.analyze(POOL, "--top", "Cooling", "--time", 10)
    assert "birnbaum" not in done.out and "--importance ranks the basic events" in done.out
    done = cli.analyze(POOL, "--top", "Cooling", "--time", 10, "--importance")
    assert "birnbaum" not in done.out and "inside dynamic modules too" in done.out
