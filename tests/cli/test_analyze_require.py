"""`analyze --require`, its report and its log, and the example of a design in CI."""

import json
import math
import shlex
from pathlib import Path
from xml.etree import ElementTree

import pytest

from senproof.errors import InputError
from senproof.trees import analyze, parse, require, simulate

DESIGN = Path(__file__).parents[2] / "examples" / "design"
LOG = Path("build/proofs/t.dft.json")

PAIR = "toplevel T; T and A B; A lambda=0.001; B lambda=0.001;"
FIXED = "toplevel T; T and A B; A prob=0.1; B prob=0.1;"
TINY = "toplevel T; T and A B; A lambda=1e-200; B lambda=1e-200;"
NEVER = "toplevel T; T and A B; A lambda=1; B lambda=0;"
RACE = "toplevel T; T pand A B; D fdep X A B; X lambda=1; A lambda=0; B lambda=0;"  # 0 to 0.632
SUPPLY = """toplevel T; T wsp Pump Standby; D fdep Supply Pump Standby;
Pump lambda=1e-5; Standby lambda=1e-5 dorm=0.1; Supply lambda=1e-5;"""
REPAIRED = "toplevel A; A lambda=1 repair=9;"


def run(cli, tree, *words):
    Path("t.dft").write_text(tree, encoding="utf-8")
    return cli("analyze", "t.dft", "--quick", *words)


def judged(tree, text, *times, **options):
    return require(analyze(parse(tree), quick=True, **options), text, times=times)[0]


@pytest.mark.parametrize(
    ("tree", "text", "times", "verdict", "value", "standing"),
    [
        (PAIR, "unreliability <= 0.4", [1000], "met", 0.3995764009, "checked"),
        (PAIR, "Reliability≥.9", [2000, 100], "violated", 0.2523549276, "checked"),
        (PAIR, "unreliability > 1E-2", [100, 2000], "violated", 0.009055917006, "checked"),
        (PAIR, "unreliability < 1", range(40), "met", 0.001463008775, "computed"),
        (PAIR, "mttf > 1400", [], "met", 1500, "computed"),
        (PAIR, "mttf >= 1500", [], "met", 1500, "computed"),
        (PAIR, "mttf > 1.5e+3", [], "violated", 1500, "computed"),
        (PAIR, "order >= 2", [], "met", 2, "computed"),
        (PAIR, "order > 2", [], "violated", 2, "computed"),
        (FIXED, "unreliability <= 0.01", [], "met", 0.01, "computed"),
        (FIXED, "unreliability < 0.01", [], "violated", 0.01, "computed"),
        (FIXED, "unreliability <= 0.00999999999", [], "violated", 0.01, "computed"),
        (FIXED, "reliability >= 0.99", [], "met", 0.99, "computed"),
        (PAIR, "reliability >= 1", [1e-12], "violated", 1, "checked"),
        (PAIR, "reliability >= 0.99999999999999999999", [1e-6], "violated", 1, "checked"),
        (PAIR, "reliability >= 0.99999999999999999999", [1e-8], "met", 1, "checked"),
        (TINY, "unreliability <= 0", [1], "violated", 0, "computed"),
        (NEVER, "unreliability <= 0", [1], "met", 0, "computed"),
        (NEVER, "order >= 9", [], "met", math.inf, "computed"),
        (NEVER, "mttf < 1e300", [], "violated", math.inf, "computed"),
        (RACE, "unreliability <= 0.5", [1], "undecided", 0.6321205588, "checked"),
        (RACE, "reliability > 0.5", [1], "undecided", 0.3678794412, "checked"),
        (RACE, "unreliability >= 0.1", [1], "undecided", 0, "checked"),
        (RACE, "unreliability <= 0.7", [1], "met", 0.6321205588, "checked"),
        (RACE, "unreliability >= 0.7", [1, 9], "violated", 0, "checked"),
        (RACE, "mttf >= 2", [], "undecided", 1, "computed"),
    ],
)
def test_verdicts_and_what_replay_confirms(cli, tree, text, times, verdict, value, standing):
    done = run(cli, tree, "--require", text, "--json", *(["--time", *times] if times else []))
    (found,) = done.data["requirements"]
    assert (found["text"], found["verdict"], found["standing"]) == (text, verdict, standing)
    assert found["value"] == (None if value == math.inf else pytest.approx(value))
    assert done.status == (verdict != "met")
    (replayed,) = cli("replay", LOG, "--against", "t.dft", "--json").data["results"]
    assert "page" not in replayed
    (logged,) = replayed["requirements"]
    assert (logged["verdict"], logged["confirmed"]) == (verdict, standing == "checked")


def test_a_violation_shows_by_how_much_and_why():
    found = judged(SUPPLY, "unreliability <= 0.001", 10, 1000)
    assert found.explanation == (
        "unreliability <= 0.001 is violated at 1 of 2 instants: it is 0.01000423932 at t = 1000, "
        "which is 0.009004 over the limit, or 10 times it. Most critical at t = 1000 (the share "
        "that goes if the event cannot fail): Supply (99.5%), Pump (0.541%), Standby (0.541%)."
    )
    assert found.margin == pytest.approx(-0.00900423932)
    assert judged(SUPPLY, "mttf > 1e6").contributors[0] == "Supply"
    assert judged(SUPPLY, "order >= 2").explanation.endswith("are enough: Supply.")
    assert judged(PAIR, "order >= 3").explanation.endswith("are enough: A and B.")


def test_bounds_and_a_stopped_search_decide_only_what_they_can():
    spares = "".join(f"S{n} lambda={n + 1} dorm=0.5;" for n in range(6))
    tree = f"""toplevel T; T and G H; G wsp A S0 S1 S2 S3 S4 S5; H wsp B S0 S1 S2 S3 S4 S5;
    A lambda=1; B lambda=2; {spares}"""
    exact = judged(tree, "unreliability <= 1", 0.3).value
    found = judged(tree, f"unreliability <= {exact * 1.01}", 0.3, max_states=20)
    assert found.verdict == "undecided" and found.low < exact < found.high
    assert judged(tree, "order >= 1", max_states=20).verdict == "met"
    assert judged(tree, "order >= 8", max_states=20).verdict == "undecided"
    assert judged(tree, "order >= 8").verdict == "met"


def test_a_simulation_never_passes_by_its_estimate(cli):
    Path("t.dft").write_text(PAIR)
    texts = ["unreliability <= 0.9", "unreliability <= 0.46", "reliability >= 0.9"]
    done = cli("analyze", "t.dft", "--time", 1000, "--simulate", 100, "--json", "--require", *texts)
    found = done.data["requirements"]
    assert [each["verdict"] for each in found] == ["met", "undecided", "violated"]
    assert done.status == 1 and found[1]["value"] < 0.46 < found[1]["high"]
    estimate = simulate(parse(RACE), [1], runs=1000)
    assert estimate.high[0] < 0.5 and not require(estimate, "unreliability <= 0.5")
    with pytest.raises(InputError, match="a simulation gives only the reliability"):
        require(estimate, "mttf > 1")


def test_junit(cli):
    words = ["--junit", "r.xml", "--time", 1, "--availability", "--require"]
    done = run(cli, REPAIRED, *words, "unavailability<0.2", "--require", "availability > 0.95")
    passed, failed = ElementTree.parse("r.xml").iter("testcase")
    assert done.status == 1 and "Requirements met: 1 of 2." in done.out
    assert (passed.get("name"), len(passed)) == ("unavailability<0.2", 0)
    assert failed[0].get("type") == "violated" and "0.05 under the limit" in failed[0].text
    assert run(cli, REPAIRED, *words, "unreliability < 0.2").status == 2
    assert not Path("r.xml").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--require", "unreliabilty < 1"], "did you mean unreliability?"),
        (["--require", "reliability > 0.9"], "it needs --time"),
        (["--require", "reliability > 99.9"], "reliability is never above 1"),
        (["--require", "reliability > 99%"], "no plain number"),
        (["--require", "mttf > nan"], "no plain number"),
        (["--require", "mttf > 1e999"], "outside the range"),
        (["--require", "mttf > -1"], "never negative"),
        (["--require", "order == 2"], "write NAME <= NUMBER"),
        (["--require", "1 < order < 3"], "write NAME <= NUMBER"),
        (["--require", "order"], "in quotes"),
        (["--junit", "r.xml"], "--junit needs --require"),
    ],
)
def test_refusals(cli, words, message):
    done = run(cli, PAIR, *words)
    assert done.status == 2 and message in done.err and not LOG.exists()


def test_a_log_from_python_and_a_forged_verdict(cli):
    texts = ["unreliability <= 0.001", "order >= 2"]
    assert not require(analyze(parse(FIXED), quick=True), *texts, out="out")
    path = Path("out/tree.dft.json")
    done = cli("replay", path)
    assert done.status == 0 and "these figures: unreliability <= 0.001 is violated" in done.out
    assert "Not confirmed, only recorded: order >= 2 is met" in done.out
    log = json.loads(path.read_text("utf-8"))
    log["certificate"]["requirements"][0]["verdict"] = "met"
    path.write_text(json.dumps(log))
    assert cli("replay", path).status == 1


def test_the_example_of_a_design(cli):
    """The commands of check.sh, for the design and for its revision."""
    lines = (DESIGN / "check.sh").read_text().replace("\\\n", "").splitlines()
    commands = [line.split("||")[0] for line in lines if line.strip().startswith("senproof")]

    def check(name):
        paths = {'$(basename "$1")': name, "$1": DESIGN / name, "$2": DESIGN / "water.dft"}
        for command in commands:
            for variable, path in paths.items():
                command = command.replace(variable, Path(path).as_posix())
            yield cli(*shlex.split(command)[1:])

    assert [done.status for done in check("water.dft")] == [0, 0, 0]
    analysed, replayed, compared = check("water_revised.dft")
    assert (analysed.status, replayed.status, compared.status) == (1, 0, 1)
    assert "order >= 2 is violated" in analysed.out and "are enough: SupplyA." in analysed.out
    assert "Only the new tree has failed after this: SupplyA" in compared.out
    assert ElementTree.parse("build/requirements.xml").getroot().get("failures") == "1"


@pytest.mark.parametrize(
    ("law", "numbers"), [("GLM", (0, 0.001, 0.1)), ("periodic-test", (0.001, 10, 0))]
)
def test_an_availability_meets_no_requirement_on_the_reliability(cli, law, numbers):
    """At 1000 the availability is 0.99, and the reliability exp(−1)."""
    values = "".join(f'<float value="{number}"/>' for number in numbers)
    tree = f"""<opsa-mef><define-fault-tree name="F">
    <define-gate name="T"><basic-event name="A"/></define-gate>
    <define-basic-event name="A"><{law}>{values}<system-mission-time/></{law}></define-basic-event>
    </define-fault-tree></opsa-mef>"""
    for text in "reliability >= 0.9", "unreliability <= 0.1":
        done = run(cli, tree, "--time", 1000, "--require", text)
        assert done.status == 2 and "require availability or unavailability" in done.err
    done = cli.analyze(tree, "--quick", "--time", 1000, "--require", "availability >= 0.9")
    assert cli("replay", done.path, "--against", "t.dft").status == 0
    done.log["certificate"]["requirements"][0]["text"] = "reliability >= 0.9"
    done.path.write_text(json.dumps(done.log), encoding="utf-8")
    assert "figures are an availability" in cli("replay", done.path, "--against", "t.dft").out
