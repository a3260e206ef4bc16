"""`replay --against FILE` means that the log's figures are those of that file."""

import copy
import json
import math
from pathlib import Path
from random import Random

import pytest

from senproof.trees import analyze
from senproof.trees.dynamic import exploration

ROOT = Path(__file__).parents[2]
SHARED = (ROOT / "examples" / "standby.dft").read_text("utf-8")
BRAKES = (ROOT / "examples" / "brakes.xml").read_text("utf-8")
OWN = "toplevel T; T or S C; S wsp A B; A lambda=1; B lambda=2 dorm=0.5; C prob=0.1;"
WORN = "toplevel T; T or P C; P pand A B; A rate=2 shape=3; B rate=1 shape=2; C prob=0.1;"
RACE = "param x; toplevel T; T pand C D; F fdep E C D; C lambda=x; D lambda=2; E lambda=0.25;"
STATIC = "toplevel T; T or A G; G 2of3 A B C; A lambda=0.1; B prob=0.2; C lambda=1 phases=2;"


def against(cli, path, log, *words):
    path.write_text(json.dumps(log), "utf-8")
    return cli("replay", path, "--against", "t.dft", *words)


def bare(law):
    """Without the note that the certificate checks it."""
    return law.rpartition("without it. ")[2]


def curve(failed):
    return {"failed": [failed], "working": [1 - failed]}


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("tree", "old", "new"),
    [
        (SHARED, "Dry and", "Dry or"),
        (OWN, "wsp", "pand"),
        (OWN, "lambda=2", "lambda=3"),
        (OWN, " C", " Cable"),
    ],
    ids=["shared", "gate", "rate", "name"],
)
def test_without_its_certificate_a_log_passes_for_no_other_tree(cli, version, tree, old, new):
    done = cli.analyze(tree, "--time", "5")
    del done.log["certificate"]
    done.log["assumed"] = list(map(bare, done.log["assumed"]))
    Path("t.dft").write_text(tree.replace(old, new))
    assert against(cli, done.path, done.log | {"format": version}).status == 1


def test_a_log_of_format_1_says_what_was_not_compared(cli):
    log, tree = (ROOT / "tests/logs/trees" / f"released.dft{end}" for end in (".json", ""))
    done = cli("replay", log, "--against", tree)
    assert done.status == 0 and "Not compared: the laws of all other events" in done.out
    assert "no figures" in cli("replay", log, "--against", tree, "--json").out


def test_the_proof_of_a_tree_alone_is_such_a_log(cli):
    Path("t.dft").write_text(STATIC)
    done = cli("replay", analyze("t.dft").result.write("out"), "--against", "t.dft")
    assert done.status == 0 and "Not compared" in done.out


@pytest.mark.parametrize("explored", [None, 2, 5, 600_000])
@pytest.mark.parametrize("states", ["2", "600000"])
@pytest.mark.parametrize(("low", "high"), [(0.01, 0.99), (0, 1), (None, 0.5), (0.5, 0.5)])
def test_an_invented_range_or_value_is_rejected(cli, states, explored, low, high):
    done = cli.analyze(SHARED, "--time", "5", "--max-states", states)
    certificate = done.log["certificate"]
    (leaf,), (module,) = certificate["leaves"], certificate["dynamic"]["modules"]
    module.pop("closed_form", None)
    rates = {"PumpA": {"lambda": "0.3"}, "PumpB": {"lambda": "0.3"}}
    leaf |= {
        "law": {"kind": "given"},
        "events": rates | {"Spare": {"lambda": "0.4", "dorm": "0.25"}},
    }
    leaf.pop("explored", None)
    leaf |= {"explored": {"states": explored, "horizon": 5}} if explored else {}
    done.log["assumed"] = list(map(bare, done.log["assumed"]))
    for part in (certificate, leaf):
        part.pop("low", None)
        part |= {"curve": curve(high)} | ({} if low is None else {"low": curve(low)})
    found = against(cli, done.path, done.log)
    assert found.status == 1 and 'the curve of "Dry" is not the tree' in found.out
    assert "probability is assumed" in cli("replay", done.path).out


def test_bounds_are_accepted_as_computed_however_the_exploration_ended(cli, monkeypatch):
    def accepted(*words):
        done = cli.analyze(SHARED, "--time", "5", "--quick", "--json", *words)
        (result,) = cli("replay", done.path, "--against", "t.dft", "--json").data["results"]
        assert result["figures"]["range"]["low"] == done.data["range"]["low"]
        return result["weakest"], done.log["certificate"]["leaves"][0]["explored"]["states"]

    assert accepted("--max-states", "2") == ("computed", 2)
    monkeypatch.setattr(exploration, "_EDGES_PER_STATE", -99_998 / 100)  # room for two transitions
    assert accepted("--max-states", "100") == ("computed", 1)


def test_replay_prints_the_figures_and_says_when_they_are_a_range(cli):
    path = cli.analyze(SHARED, "--time", "5").path
    assert "is checked:\n      t = 5: 0.483843098709\n" in cli("replay", path).out
    report = cli.analyze(RACE, "--set", "x=1", "--time", "1", "2", "--json").data
    assert "only a range:\n      t = 1: 0.229136765475 to 0.303077211027" in cli("replay", path).out
    (result,) = cli("replay", path, "--against", "t.dft", "--json").data["results"]
    assert (result["standing"], result["weakest"]) == ("proved", "checked")
    assert result["figures"] == {
        "time": [1, 2],
        "failed": report["unreliability"],
        "working": report["reliability"],
        "range": {key: report["range"][key] for key in ("low", "high")},
    }


def places(value, path=()):
    """The path to every part of a JSON value."""
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield (*path, key)
            yield from places(part, (*path, key))


def at(value, path):
    for key in path:
        value = value[key]
    return value


def edit(log, donors, random):
    """Change a value, remove a key, or add one that is found elsewhere or nowhere."""
    keys = ("certificate", "certificate", "certificate", "legend", "assumed")
    paths = [(key, *path) for key in keys if key in log for path in [(), *places(log[key])]]
    *above, key = random.choice(paths or [("format",)])
    parent = at(log, above)
    match random.randrange(4), parent[key]:
        case 0, _:
            del parent[key]
        case 1, _ if isinstance(parent, dict):
            name, value = random.choice([*donors, ("probability", 0.001)])
            parent[name] = copy.deepcopy(value)
        case _, float() | int() as number:
            parent[key] = random.choice([number / 2, number + 1, number * 1.00001, 0])
        case _, str(text):
            parent[key] = random.choice(["given", "chain", "1/3", text.replace("2", "3")])


def forge(log, events, random):
    """Give a leaf other numbers, and the top event those that follow, as a forger would."""
    certificate = log["certificate"]
    leaf, *others = certificate["leaves"]
    rest = math.prod(other["curve"]["working"][0] for other in others)
    low, high = sorted(random.choice([random.random(), *leaf["curve"]["failed"]]) for _ in "lh")
    for key, failed in [("curve", high), ("low", random.choice([low, None]))]:
        for part, value in ((leaf, failed), (certificate, failed and 1 - (1 - failed) * rest)):
            part.pop(key, None)
            part |= {} if failed is None else {key: curve(value)}
    if leaf["law"]["kind"] == "chain":
        leaf["law"] = {"kind": "given"}
        certificate["dynamic"]["modules"][0].pop("closed_form", None)
        certificate["dynamic"]["modules"][0].pop("symbolic_form", None)
        leaf["events"] = events
        log["assumed"] = list(map(bare, log["assumed"]))


# These tell the checker how to go about it.
HINTS = {"kind", "events", "method", "states", "swaps", "explored", "order", "gate", "gates"}


def figures(value, path=()):
    """All that a reader could take from the log, by its place."""
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from () if key in HINTS else figures(part, (*path, key))
    else:
        yield path, bare(value) if isinstance(value, str) else value


@pytest.mark.parametrize(
    ("tree", "words"),
    [
        (SHARED, []),
        (SHARED, ["--max-states", "3"]),
        (OWN, []),
        (WORN, []),
        (RACE, ["--set", "x=1"]),
        (STATIC, ["--quick"]),
        (BRAKES, ["--quick"]),
    ],
    ids=["shared", "bounds", "own", "worn", "race", "static", "brakes"],
)
def test_no_edit_of_a_log_brings_in_a_wrong_figure(cli, tree, words):
    """What is accepted may say less than the true log, and nothing else."""
    bounded = cli.analyze(tree, "--time", "3", *words, "--quick", "--max-states", "1").log[
        "certificate"
    ]
    events = bounded["leaves"][0].get("events")
    quick = cli.analyze(tree, "--time", "3", *words, "--quick").log  # it has a true diagram
    done = cli.analyze(tree, "--time", "3", *words)
    done.page.unlink()
    donors = [
        (path[-1], at(source, path))
        for source in (bounded, done.log["certificate"])
        for path in places(source)
        if isinstance(path[-1], str)
    ]
    true, random, rejected = (
        dict([*figures(quick), *figures(done.log)]),
        Random(tree + str(words)),
        0,
    )
    assert against(cli, done.path, done.log).status == 0
    for _ in range(40):
        log = copy.deepcopy(done.log)
        if "diagram" not in log["certificate"] and random.random() < 0.3:
            forge(log, events, random)
        else:
            for _ in range(random.choice([1, 1, 2])):
                edit(log, donors, random)
        found = against(cli, done.path, log)
        rejected += found.status == 1
        for path, value in figures(log) if found.status != 1 else ():
            single = tuple(
                "curve" if key == "low" else key for key in path
            )  # as a range, it is true
            expected = true.get(path, true.get(single, math.nan))
            assert value == expected or value == pytest.approx(float(expected), rel=1e-6), path
    assert rejected >= 20
