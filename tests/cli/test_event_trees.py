"""`senproof analyze` and `replay` on event trees, and on Open-PSA models with `--set`."""

import csv
import json
import math
import re
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests/logs/event-trees"
TANK = (ROOT / "examples/overfill.xml").read_text(encoding="utf-8")
LOG, PAGE = Path("out/t.xml.json"), Path("out/pages/t.xml.html")


def release(t, power=1e-3):
    sensors = math.expm1(-2e-5 * t) ** 2
    return 0.05 * (power + (1 - power) * sensors * 0.01)


@pytest.fixture
def run(cli):
    def analyze(*words, text=TANK):
        Path("t.xml").write_text(text, encoding="utf-8")
        return cli("analyze", "t.xml", "--out", "out", *words)

    analyze.replay = lambda *words: cli("replay", LOG, "--against", "t.xml", *words)
    return analyze


def test_the_figures_in_each_form(run):
    found = run("--time", 0, 8760, "--json").data
    figures = found["initiating_events"]["ValveSticks"]
    assert list(figures) == ["Safe", "Contained", "Release"]
    assert figures["Release"] == pytest.approx([release(0), release(8760)], rel=1e-13)
    assert (found["weakest"], found["certified"], found["warnings"]) == ("checked", [0, 8760], [])
    assert re.search(r"Release +5e-05 +6.29010752828e-05\n", run("--time", 0, 8760).out)
    assert re.search(r"Release +8760 +6.29010752828e-05\n", run("--time", "0:8760:6").out)
    rows = list(csv.reader(run("--time", 8760, "--csv").out.splitlines()))
    assert rows[0] == ["initiating_event", "sequence", "time", "probability"]
    assert rows[3] == ["ValveSticks", "Release", "8760.0", str(figures["Release"][1])]


def test_without_a_time(run):
    assert '"SensorA" depends on the time: give --time' in run().err
    fixed = run("--set", "SensorA=0", "SensorB=0", "--json").data
    assert fixed["initiating_events"]["ValveSticks"]["Release"] == [pytest.approx(5e-5)]
    assert run.replay().status == 0
    shapes = run("--cut-sets", "--json").data
    assert shapes["initiating_events"]["ValveSticks"]["Release"] == []
    assert shapes["sequences"]["ValveSticks"]["Release"]["cut_sets"]["by_order"] == {"2": 1, "4": 1}
    assert "The log has no figures" in run.replay().out


def test_each_sequence_has_its_measures(run):
    done = run("--time", 8760, "--cut-sets", 1, "--importance", "--json")
    found = done.data["sequences"]["ValveSticks"]
    assert found["Contained"]["cut_sets"]["likeliest"] == [
        {"events": ["Power"], "probability": 1e-3}
    ]
    assert "leaves the successes out" in found["Contained"]["cut_sets"]["remarks"][0]
    assert found["Release"]["cut_sets"]["checked"] == 0  # the log has none
    share = found["Release"]["importance"]["Power"]["criticality"]
    assert share == pytest.approx(1 - release(8760, 0) / release(8760))
    assert found["Contained"]["importance"]["DrainOpen"]["birnbaum"] < 0
    assert "cut sets, importance" in done.data["basis"]["computed"][0]
    table = run("--time", 8760, "--cut-sets", 1, "--csv").out.splitlines()
    assert table[2] == "ValveSticks,Contained,0.001,1,Power"


def test_paths_stand_for_cut_sets_where_expressions_are_collected(run):
    text = (SAMPLES / "mixed.xml").read_text(encoding="utf-8")
    found = run("--time", 100, "--cut-sets", "--importance", "--json", text=text).data
    first, second = found["sequences"]["Leak"]["Fire"]["cut_sets"]["likeliest"]
    assert first["events"] == ["Early=no", "Late=yes"]
    assert first["probability"] == pytest.approx(0.9 * -math.expm1(-1))
    assert second == {"events": ["Early=yes"], "probability": 0.1}
    assert "no events to rank" in found["warnings"][0]
    assert found["weakest"] == run.replay("--json").data["results"][0]["weakest"] == "computed"


def test_a_requirement_names_a_sequence(run):
    texts = "Release <= 6e-5", "ValveSticks.Safe >= 0.99", "Safe >= 0.998741978"
    done = run("--time", 100, 8760, "--require", *texts, "--junit", "j.xml", "--json")
    violated, met, close = done.data["requirements"]
    assert (done.status, violated["verdict"], met["verdict"]) == (1, "violated", "met")
    assert (violated["text"], violated["value"]) == (texts[0], pytest.approx(release(8760)))
    assert violated["contributors"][:2] == ["DrainOpen", "Power"]
    assert Path("j.xml").read_text().count("<failure") == 1
    (result,) = run.replay("--json").data["results"]
    assert result["requirements"][0]["text"] == "ValveSticks.Release <= 6e-5"
    assert [each["confirmed"] for each in result["requirements"]] == [True, True, False]
    assert [each["standing"] for each in (violated, met, close)] == ["checked"] * 2 + ["computed"]
    assert "page" not in result
    assert run("--time", 100, "--require", texts[0]).status == 0


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--require", "unreliability <= 1"], 'is none of "ValveSticks.Safe"'),
        (["--require", "Safe <= 2"], "never above 1"),
        (["--plot", "p.svg"], "choose a sequence or a gate with --top"),
        (["--simulate"], "choose a sequence or a gate with --top"),
        (["--mttf"], '(for the sequence "ValveSticks.Safe")'),
        (["--max-nodes", 5], "limit on nodes"),
        (["--time", "0:1:700000"], "limit of 2,000,000 figures"),
    ],
)
def test_a_refusal_writes_nothing(run, words, message):
    done = run("--time", 1, *words)
    assert (done.status, done.out, LOG.exists()) == (2, "", False)
    assert message in done.err


def test_the_page_draws_the_tree_and_links_each_end_to_its_sequence(run):
    run("--time", 8760, "--draw", "d.svg", text=TANK.replace("Contained", "&lt;b&gt;&amp;"))
    page = PAGE.read_text(encoding="utf-8")
    links = re.findall(r'<a href="#(sequence-\d)"><text[^>]*>(.*?)<', page)
    assert [name for _, name in links] == ["Safe", "Safe", "&lt;b&gt;&amp;", "Release"]
    assert all(f'id="{anchor}"' in page for anchor, _ in links)
    assert "<b>&" not in page
    assert page.count("<h3>Cut sets</h3>") == page.count("<h3>Importance</h3>") == 3
    assert ">leaks<" in Path("d.svg").read_text(encoding="utf-8")
    done = run.replay()
    assert "ValveSticks.Release: 6.29010752828e-05" in done.out
    assert "Warning" not in done.out


def test_a_page_has_no_bar_for_a_negative_share_and_tells_an_underflow_from_0(run):
    run("--time", "0:8760:40", "--set", "Power=1e-200", "DrainOpen=1e-200", "ReliefValve=0")
    safe, _, rare = PAGE.read_text(encoding="utf-8").split('<summary id="sequence-')[1:]
    assert set(re.findall(r'<rect width="(.*?)%"', safe)) == {"0.0"}
    assert rare.count("&lt;1e-300") == 41
    assert "Warning" not in run.replay().out


def swap(log, key):
    first, second = log["certificate"]["sequences"][1:]
    first[key], second[key] = second[key], first[key]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda log: swap(log, "name"), "the names or the order of its sequences"),
        (lambda log: swap(log, "probability"), "certificate: "),
        (lambda log: log["certificate"]["sequences"].pop(), "order of its sequences"),
        (lambda log: log["certificate"].update(parameters={}), "the law of"),
        (lambda log: log["certificate"]["parameters"].update(Bypassed=True), "not the expected"),
        (lambda log: log["certificate"]["parameters"].update(X=1), '"X" is no parameter'),
        (lambda log: log["certificate"].update(parameters=[]), "malformed"),
        (lambda log: log["certificate"].update(top="NoTrip"), "has one top event"),
        (lambda log: log["certificate"]["sequences"][0].update(total=1), "nothing would check"),
        (lambda log: log.update(title="All is well"), "nothing would check"),
    ],
)
def test_replay_ties_each_figure_to_the_file(run, change, reason):
    run("--time", 8760, "--quick", "--set", "Power=0.002")
    assert '"Power" = 0.002' in run.replay().out
    log = json.loads(LOG.read_text(encoding="utf-8"))
    change(log)
    LOG.write_text(json.dumps(log), encoding="utf-8")
    done = run.replay()
    assert done.status == 1
    assert reason in done.out


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('<not><gate name="NoRelief"/></not>', '<gate name="NoRelief"/>'),
        ('<sequence name="Contained"/>', '<sequence name="Release"/>'),
        ('"0.05"', '"0.04"'),
    ],
)
def test_a_log_is_rejected_against_a_changed_file(run, old, new):
    run("--time", 8760, "--quick")
    Path("t.xml").write_text(TANK.replace(old, new), encoding="utf-8")
    assert run.replay().status == 1


def test_a_sequence_as_the_top_event_with_values(run):
    values = "--set", "Bypassed=TRUE", "ReliefValve=0.5"
    found = run("--top", "Release", "--time", 1, *values, "--json").data
    assert found["unreliability"] == [pytest.approx(0.05 * (1 - 0.999 * 0.5))]
    assert (found["verdict"], found["toplevel"]) == ("proved", "ValveSticks.Release")
    assert found["parameters"] == {"Bypassed": True, "ReliefValve": 0.5}
    assert '"Bypassed" = true, "ReliefValve" = 0.5' in run.replay().out
    log = json.loads(LOG.read_text(encoding="utf-8"))
    for key, value in (("parameters", {"Bypassed": False, "ReliefValve": 0.5}), ("top", None)):
        LOG.write_text(json.dumps(log | {"certificate": log["certificate"] | {key: value}}))
        assert run.replay().status == 1


def test_the_sample_logs_are_accepted_against_their_files(cli):
    shutil.copytree(SAMPLES, "logs")
    done = cli("replay", "logs", "--against", ROOT / "examples/overfill.xml", "logs/mixed.xml")
    assert "2 accepted, 0 rejected" in done.out
