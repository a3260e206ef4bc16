"""A block diagram through the commands, and `--draw`."""

import json
import shutil
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
LOG = Path("build/proofs/bridge.graphml.json")
AS_TREE = """toplevel T; T or Both Ends Left Right; Both and A B; A or FeederA BusA;
B or FeederB BusB; Ends and C D; C or TrafoA BusA; D or TrafoB BusB; Left and A Tie D;
Right and B Tie C; BusA; BusB; FeederA; FeederB; Tie; TrafoA; TrafoB;"""


@pytest.fixture
def bridge(cli):
    return Path(shutil.copy(EXAMPLES / "bridge.graphml", "."))


def test_every_measure_the_page_and_replay_apply(cli, bridge):
    words = ["--time", 8760, "--mttf", "--cut-sets", "--cut-sequences", "--importance", "--json"]
    found = cli("analyze", bridge, *words).data
    assert found["cut_sets"]["by_order"] == {"2": 7, "3": 2}
    assert (found["verdict"], found["warnings"]) == ("proved", [])
    assert "Grid (source)" in Path("build/proofs/pages/bridge.graphml.html").read_text("utf-8")
    (replayed,) = cli("replay", LOG, "--against", bridge, "--json").data["results"]
    assert replayed["verdict"] == "accepted" and "page" not in replayed
    bridge.write_text(bridge.read_text().replace('"BusA" target="BusB"', '"BusA" target="Load"'))
    assert cli("replay", LOG, "--against", bridge).status == 1


@pytest.mark.parametrize(
    "forged", [None, {"targets": ["BusB"]}, {"targets": ["X"]}, {"targets": [1]}, {"top": []}, []]
)
def test_the_log_records_the_terminals(cli, bridge, forged):
    assert cli("analyze", bridge, "--time", 1, "--target", "BusA", "--quick").status == 0
    done = cli("replay", LOG, "--against", bridge)
    assert done.status == 0 and '"Grid to BusA", --target "BusA"' in done.out
    log = json.loads(LOG.read_text("utf-8"))
    del log["certificate"]["terminals"]
    log["certificate"] |= {} if forged is None else {"terminals": forged}
    LOG.write_text(json.dumps(log))
    assert cli("replay", LOG, "--against", bridge).status == 1


def test_a_diagram_is_compared_with_a_tree(cli, bridge):
    Path("t.dft").write_text(AS_TREE)
    found = cli("diff", bridge, "t.dft", "--json").data
    assert (found["relation"], found["verdict"]) == ("equivalent", "proved")
    found = cli("diff", bridge, "t.dft", "--target", "Load", "BusA", "--json").data
    assert (found["relation"], found["only_old_fails"]) == ("better", ["BusA"])
    done = cli("replay", found["log"], "--against", bridge, "t.dft")
    assert done.status == 0 and '--target "Load" "BusA"' in done.out
    assert "for a diagram" in cli("diff", "t.dft", "t.dft", "--source", "Grid").err


def test_draw(cli, bridge):
    assert cli("analyze", bridge, "--quick", "--draw", "a.svg").status == 0
    assert 'aria-label="block diagram"' in Path("a.svg").read_text("utf-8")
    Path("t.dft").write_text(AS_TREE)
    assert cli("analyze", "t.dft", "--time", 1, "--draw", "a.svg").status == 2  # it has no laws
    assert 'aria-label="fault tree"' in Path("a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--draw", "a.gif"], "the name of a drawing must end in"),
        (["--draw", "missing/a.svg"], "does not exist"),
        (["--draw", "a.svg", "--plot", "./a.svg", "--time", 1], "both name"),
        ([EXAMPLES / "brakes.xml"], "this is a diagram, and only Open-PSA files"),
    ],
)
def test_refusals(cli, bridge, words, message):
    done = cli("analyze", bridge, *words)
    assert done.status == 2 and message in done.err
