"""The average, the frequency, the B-life and the uncertainty in each output."""

import csv
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from senproof.numerics import plots

from ..trees.measures.models import BOTH, RACE, model, proof_test, tag

TESTED = model(BOTH, **dict.fromkeys("AB", proof_test(2e-6, 8760, 8760)))
COLD = "toplevel T; T csp A B; A lambda=0.001; B lambda=0.001 dorm=0;"
BATCH = model(
    BOTH,
    f'<define-parameter name="p">{tag("uniform-deviate", 0, 0.2)}</define-parameter>',
    **dict.fromkeys("AB", '<parameter name="p"/>'),
)
EVENT_TREES = Path(__file__).parents[1] / "logs" / "event-trees" / "mixed.xml"


def test_every_output_has_them(cli):
    words = COLD, "--quick", "--time", 500, "--average", "--frequency", "--b-life", 10
    done, data = cli.analyze(*words), cli.analyze(*words, "--json").data
    expected = {
        "average": 5 * np.exp(-0.5) - 3,
        "frequency": 5e-4 * np.exp(-0.5),
        "b_life": 531.81160839,
    }
    tables = [
        csv.DictReader(t.splitlines()) for t in cli.analyze(*words, "--csv").out.split("\n\n")
    ]
    for (key, value), table in zip(expected.items(), tables, strict=True):
        assert data[key] == approx(value if key == "b_life" else [value], rel=1e-9)
        assert float(next(table)[key]) == approx(value, rel=1e-9)
        assert all(
            f"{value:.10g}"[:-5] in text for text in (done.out, done.page.read_text("utf-8"))
        )
    assert any("average, frequency, b-life" in line for line in data["basis"]["computed"])
    assert cli("replay", "out", "--against", "t.dft").status == 0


@pytest.mark.parametrize(
    ("value", "band"),
    [(0.1, "no SIL"), (0.01, "SIL 1"), (0.00999, "SIL 2"), (1e-4, "SIL 3"), (1e-9, "SIL 4")],
)
def test_the_band(cli, value, band):
    assert f": {band}," in cli.analyze(f"toplevel A; A prob={value};", "--quick", "--average").out


def test_peaks_point_to_the_average_and_each_tooth_is_drawn(cli, monkeypatch):
    drawn = []
    monkeypatch.setattr(plots, "save", lambda figure, _: drawn.append(figure.axes[1].lines[0]))
    done = cli.analyze(TESTED, "--quick", "--time", 100 * 8760, "--plot", "teeth.png")
    page = done.page.read_text("utf-8")
    assert "--average" in done.out and "--average" in page
    heights = np.array(re.findall(r",([\d.]+)", re.search('points="(.*?)"', page)[1]), float)
    for line in (drawn[0].get_ydata(), heights.max() - heights):
        assert np.count_nonzero(np.diff(line) < -0.99 * line.max()) == 99
    done = cli.analyze(TESTED, "--quick", "--time", 17520, "--average")
    assert "0.000100983281: SIL 3" in done.out and "--average" not in done.out


def test_ranges(cli):
    data = cli.analyze(RACE, "--quick", "--time", 9, "--average", "--b-life", 50, "--json").data
    ((low, high),) = data["range"]["average"]
    assert low < 1 / 3 < high == data["average"][0]
    assert data["range"]["b_life"] == [data["b_life"], None]


def test_requirements(cli):
    def verdicts(tree, *texts):
        Path("t.dft").write_text(tree, encoding="utf-8")
        done = cli("analyze", "t.dft", "--quick", "--time", 8760, "--json", "--require", *texts)
        return [(each["verdict"], each["standing"]) for each in done.data["requirements"]]

    found = verdicts(TESTED, "average < 2e-4", "average < 1e-4", "frequency <= 1e-7")
    assert found == [(word, "computed") for word in ("met", "violated", "met")]
    assert cli("replay", "build/proofs", "--against", "t.dft").status == 0
    assert verdicts(RACE, "average <= 0.5") == [("undecided", "computed")]


def test_the_uncertainty(cli):
    words = BATCH, "--quick", "--uncertainty", 50_000, "--seed", 3
    done = cli.analyze(*words, "--json")
    found = done.data["uncertainty"]
    figures = [found["mean"], found["sd"], found["quantiles"]["0.95"], found["standard_error"]]
    assert figures == approx([0.04 / 3, 0.011926, 0.0361, 0.011926 / 50_000**0.5], rel=0.02)
    assert cli.analyze(*words, "--json").data["uncertainty"] == found
    assert 'aria-label="histogram"' in done.page.read_text("utf-8")
    assert cli("replay", "out", "--against", "t.dft").status == 0
    assert "Computed: The uncertainty, from 50,000 runs with the seed 3" in cli.analyze(*words).out
    assert f"mean,{found['mean']}," in cli.analyze(*words, "--csv").out
    assert cli.analyze(*words, "--json", "--set", "p=0.1").data["uncertainty"]["sd"] == 0


def test_event_trees(cli):
    data = cli("analyze", EVENT_TREES, "--time", 1, "--average", "--json").data
    keys = [set(own) for each in data["sequences"].values() for own in each.values()]
    assert keys and all("average" in own and "sil" not in own for own in keys)
    assert "not for event trees" in cli("analyze", EVENT_TREES, "--time", 1, "--frequency").err


def test_the_sequences_of_an_event_tree_share_their_draws(cli):
    share = '<parameter name="p"/>'
    ends = {"Yes": share, "No": tag("sub", 1, share)}
    paths = "".join(
        f'<path state="{name}">{tag("collect-expression", factor)}<sequence name="{name}"/></path>'
        for name, factor in ends.items()
    )
    law = proof_test(tag("uniform-deviate", 0, 0.01), 24, 24)
    Path("t.xml").write_text(
        '<opsa-mef><define-initiating-event name="I" event-tree="E"/><define-event-tree name="E">'
        '<define-functional-event name="F"/><define-sequence name="Yes"/>'
        f'<define-sequence name="No"/><initial-state><fork functional-event="F">{paths}</fork>'
        f'</initial-state></define-event-tree><model-data><define-parameter name="p">{law}'
        "</define-parameter></model-data></opsa-mef>"
    )
    data = cli("analyze", "t.xml", "--time", 48, "--uncertainty", 100, "--json").data
    yes, no = (data["sequences"]["I"][name]["uncertainty"] for name in ends)
    assert yes["sd"] > 0.01 and yes["mean"] + no["mean"] == approx(1, rel=1e-12)
    assert "--average" in cli("analyze", "t.xml", "--time", 48).out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--average"], "--average needs --time"),
        (["--frequency"], "--frequency needs --time"),
        (["--uncertainty"], "--uncertainty needs --time"),
        (["--b-life", 0], "between 0 and 100"),
        (["--time", 1, "--seed", 1], "--seed is for"),
        (["--time", 1, "--simulate", "--average"], "does not go with --average"),
        (["--time", 1e12, "--plot", "t.png"], "more than 100,000 tests"),
    ],
)
def test_refusals(cli, words, cause):
    Path("t.xml").write_text(TESTED, encoding="utf-8")
    done = cli("analyze", "t.xml", "--quick", *words)
    assert done.status == 2 and cause in done.err


def test_their_code_is_loaded_only_on_request():
    code = "import sys, senproof.cli.analyze; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    assert not re.findall(
        r"senproof\S*(?:timeline|crossing|flows|arrays|quadrature)", loaded.stdout
    )
