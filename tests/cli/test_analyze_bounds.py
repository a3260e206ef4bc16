"""A static tree past the limit on nodes, in each output."""

import random
from pathlib import Path

import pytest

from senproof.errors import InputError
from senproof.trees import analyze, diff, parse, require
from senproof.trees.static import bounds

SMALL = ["--max-nodes", 1000, "--quick"]


def triples(events, gates, law="lambda=0.05"):
    source, names = random.Random(0), [f"E{k}" for k in range(events)]
    lines = [f"G{n} and {' '.join(source.sample(names, 3))};" for n in range(gates)]
    used = {name for line in lines for name in line[:-1].split()[2:]}
    top = f"toplevel T; T or {' '.join(f'G{n}' for n in range(gates))};"
    return "\n".join([top, *lines, *(f"{name} {law};" for name in sorted(used))])


TREE = triples(30, 70)


@pytest.fixture(autouse=True)
def little_work(monkeypatch):
    monkeypatch.setattr(bounds, "WORK", 3 * 10**6)


@pytest.fixture(scope="module")
def exact():
    return analyze(parse(TREE), quick=True).curve([1, 2]).unreliability


def run(cli, *words, tree=TREE):
    Path("t.dft").write_text(tree, encoding="utf-8")
    return cli("analyze", "t.dft", "--out", "out", *words)


def test_bounds_are_a_computed_range_without_a_log(cli, exact):
    earlier = cli.analyze(TREE, "--quick", "--time", 1)
    found = run(cli, *SMALL, "--time", 0, 1, 2, "--json", "--plot", "p.svg").data
    low, high = found["range"]["low"], found["range"]["high"]
    assert high == found["unreliability"] and low[0] == high[0] == 0
    assert all(low[1:] < exact) and all(exact < high[1:]) and high[2] < 2 * low[2]
    assert found["verdict"] == found["weakest"] == "computed"
    assert found["basis"]["checked"] == found["certified"] == found["warnings"] == []
    assert found["log"] is None and not earlier.path.exists() and Path("p.svg").exists()
    page, index = (p.read_text(encoding="utf-8") for p in (earlier.page, Path("out/index.html")))
    assert f"{low[1]:.12g} to {high[1]:.12g}" in page
    assert "t.dft.json" not in page + index and "t.dft.html" in index
    assert "unreliability_low" in run(cli, *SMALL, "--time", 1, "--csv").out


def test_fixed_probabilities_have_a_range_too(cli):
    tree = triples(30, 70, "prob=0.05")
    found = run(cli, *SMALL, "--json", tree=tree).data
    assert found["range"]["low"][0] < found["range"]["high"][0] == found["probability"]
    assert (
        f"{found['range']['low'][0]:.12g} to {found['probability']:.12g}"
        in run(cli, *SMALL, tree=tree).out
    )


def test_a_requirement_is_met_only_by_both_ends():
    analysis = analyze(parse(TREE), quick=True, max_nodes=1000)
    (low,), (high,), _ = analysis.range(1)
    limits = (0.999 * low, low + 0.99 * (high - low), 1.001 * high)
    found = require(analysis, *(f"unreliability <= {limit}" for limit in limits), times=1)
    assert [each.verdict for each in found] == ["violated", "undecided", "met"]
    assert {each.standing for each in found} == {"computed"}


@pytest.mark.parametrize("flag", ["--mttf", "--cut-sets", "--importance"])
def test_other_measures_are_refused(flag, cli):
    done = run(cli, *SMALL, "--time", 1, flag)
    assert done.status == 2 and "only bounds" in done.err and "--max-nodes" in done.err


def test_bounds_are_neither_logged_nor_compared(tmp_path):
    with pytest.raises(InputError, match="only bounds"):
        analyze(parse(TREE), quick=True, max_nodes=1000).write(tmp_path, 1)
    with pytest.raises(InputError, match="only bounds"):
        diff(parse(TREE), parse(TREE), quick=True, max_nodes=1000).figures(1)


def test_a_closed_form_needs_no_room():
    tree = parse(triples(20, 40, "prob=0.5"))
    assert analyze(tree, quick=True, max_nodes=1000).event.bounded
    proved = analyze(tree, max_nodes=1000)
    assert proved.verdict == "proved" and proved.range(0) is None
    assert proved.curve(0).unreliability == analyze(tree, quick=True).curve(0).unreliability


def test_useless_bounds_point_to_a_simulation(cli, monkeypatch):
    monkeypatch.setattr(bounds, "WORK", 1)
    assert "--simulate" in run(cli, *SMALL, "--time", 1).err
    pool = "toplevel T; T and G H; G wsp A C D; H wsp B C D;"
    pool += "".join(f"{name} lambda={k} dorm=0.5;" for k, name in enumerate("ABCD", 1))
    assert "--simulate" in run(cli, "--time", 1, "--max-states", 3, "--quick", tree=pool).err
    assert not run(cli, "--time", 1, "--quick", tree=pool).err
