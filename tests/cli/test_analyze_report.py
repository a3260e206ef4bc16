"""What `analyze` calls its numbers, in which order it prints them, and how a measure is added."""

import csv
import io
import re
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import pytest

from senproof.verdicts import derivation

SHARED = (Path(__file__).parents[2] / "examples" / "standby.dft").read_text("utf-8")
PLAIN = "toplevel T; T and A B; A lambda=1; B lambda=2;"
WORN = "toplevel T; T pand A B; A rate=2 shape=3; B rate=1 shape=2;"
AGEING = "toplevel T; T wsp A B; A rate=2 shape=3; B rate=1 shape=2 dorm=0.5;"


def pump(law, *numbers):
    given = "".join(f'<float value="{number}"/>' for number in numbers)
    return (
        '<opsa-mef><define-fault-tree name="F">'
        '<define-gate name="Top"><basic-event name="Pump"/></define-gate>'
        f'<define-basic-event name="Pump"><{law}>{given}<system-mission-time/></{law}>'
        "</define-basic-event></define-fault-tree></opsa-mef>"
    )


@pytest.mark.parametrize(
    ("tree", "words", "weakest", "part"),
    [
        (PLAIN, [], "proved", "the closed form"),
        (PLAIN, ["--mttf"], "computed", "mean time"),
        (PLAIN, ["--time", "1", "--mttf"], "checked", "the numbers"),
        (PLAIN, ["--time", "0:1:33"], "computed", "1 of the 33 instants"),
        (SHARED, ["--time", "1"], "checked", "the numbers"),
        (SHARED, ["--time", "1", "--max-states", "2"], "computed", "bounds"),
        (WORN, [], "computed", "integral"),
        (WORN, ["--time", "1"], "computed", "quadrature"),
        (AGEING, ["--time", "1"], "assumed", "integral"),
        (pump("GLM", 0.1, 1, 2), ["--time", "1"], "computed", "expression"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_the_weakest_part_heads_every_output(cli, tree, words, weakest, part):
    done = cli.analyze(tree, *words)
    heading = re.search(r'</h1>\s*<p><span class="badge (\w+)', done.page.read_text("utf-8"))
    assert heading[1] == weakest
    assert re.search(
        f"The result is {weakest}. Its weakest part is [^.]*{part}", " ".join(done.out.split())
    )
    assert cli.analyze(tree, *words, "--json").data["weakest"] == weakest
    (result,) = cli("replay", "out", "--against", "t.dft", "--json").data["results"]
    assert result["verdict"] == "accepted" and "page" not in result


def test_a_simulation_is_computed(cli):
    Path("t.dft").write_text(PLAIN)
    report = cli("analyze", "t.dft", "--time", "1", "--simulate", "100", "--json").data
    assert (report["verdict"], report["weakest"], report["runs"]) == ("computed", "computed", 100)
    ((low, high),) = report["interval"]["unreliability"]
    assert low < report["unreliability"][0] < high and report["log"] is None
    assert "unreliability_low" in cli("analyze", "t.dft", "--time", "1", "--simulate", "100").out


@pytest.mark.parametrize(
    ("tree", "times", "certified"),
    [
        (SHARED, ["1e300"], []),
        (SHARED, ["5", "1e300"], [5]),
        (SHARED, ["0", "1e-200", "1e200"], [0, 1e200]),
        (SHARED.replace("0.3", "1e100"), ["1", "1e200"], [1]),
        ("toplevel S; S wsp A B; A lambda=1; B lambda=2 dorm=0.5;", ["1", "1e300"], [1]),
        (PLAIN, ["1e300"], [1e300]),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_only_what_replay_can_reach_is_called_checked(cli, tree, times, certified):
    report = cli.analyze(tree, "--quick", "--json", "--time", *times).data
    assert cli("replay", "out", "--against", "t.dft").status == 0
    assert report["certified"] == certified
    assert (report["weakest"] == "checked") == (len(certified) == len(times))


def test_every_output_marks_the_instants_that_are_checked(cli):
    words = "--quick", "--time", "1:40:40"
    done = cli.analyze(PLAIN, *words)
    times, rows = done.log["certificate"]["times"], map(str.split, done.out.splitlines()[3:43])
    assert [float(row[0]) for row in rows if row[-1] == "yes"] == times and len(times) == 32
    assert cli.analyze(PLAIN, *words, "--json").data["certified"] == times
    assert ", ".join(f"{t:g}" for t in times) in cli.analyze(PLAIN, *words, "--csv").err
    logged = done.page.read_text("utf-8").partition("that the log does not have")[0]
    assert list(map(float, re.findall(r"<tr><td[^>]*>(\d+)<", logged))) == times


@pytest.mark.parametrize("tree", [pump("GLM", 0, 0.001, 0.1), pump("periodic-test", 1e-3, 50, 30)])
def test_with_repair_or_tests_the_text_says_availability(cli, tree):
    done = cli.analyze(tree, "--time", "1000", "--plot", "p.svg")
    for text in (done.out, done.page.read_text("utf-8"), Path("p.svg").read_text("utf-8")):
        assert "unavailability" in text.lower()
        assert not re.search("reliability|has failed by", text, re.IGNORECASE)
    assert {"reliability", "unreliability"} <= cli.analyze(
        tree, "--time", "1", "--json"
    ).data.keys()
    assert cli.analyze(tree, "--time", "1", "--csv").out.startswith(
        "time,reliability,unreliability"
    )


def test_a_lifetime_that_is_an_expression_has_a_reliability(cli):
    assert "availability" not in cli.analyze(pump("Weibull", 500, 2, 100), "--time", "1000").out


@pytest.mark.parametrize("words", [["--importance"], ["--time", "1"], ["--importance", "--csv"]])
def test_importance_leads_with_the_events_that_carry_the_risk(cli, words):
    bolts = [f"Bolt{n}" for n in range(24)]
    tree = f"toplevel T; T or Pumps {' '.join(bolts)}; Pumps and PumpA PumpB;"
    tree += "PumpA prob=0.1; PumpB prob=0.1;" + "".join(f"{bolt} prob=1e-7;" for bolt in bolts)
    out = cli.analyze(tree, *words).out
    assert re.findall(r"(?<!\[)\b(?:Pump|Bolt)\w+", out)[:2] == ["PumpA", "PumpB"]


def test_the_numbers_are_flushed_before_the_proof_starts(cli, monkeypatch):
    class Pipe(io.StringIO):
        flushed = ""

        def flush(self):
            self.flushed = self.getvalue()

    def prove(*args, prove=derivation.derive_probability, **named):
        seen.append(pipe.flushed)
        return prove(*args, **named)

    pipe, seen = Pipe(), []
    monkeypatch.setattr(derivation, "derive_probability", prove)
    with redirect_stdout(pipe):
        cli.analyze(PLAIN, "--time", "1", "--mttf")
    assert "F[A] · F[B]" in pipe.getvalue()
    assert all(text in seen[0] for text in ("0.546572", "Mean time", "--quick skips that"))
    assert "--quick" not in cli.analyze(PLAIN, "--time", "1", "--quick").out


def test_a_new_measure_is_one_class_and_one_entry(cli, request):
    from senproof.trees.analysis.measures import MEASURES
    from senproof.trees.analysis.report import Measure, Table

    @dataclass(frozen=True)
    class Odds(Measure):
        name = "Odds"
        flags: ClassVar = {"--odds-below": {"type": float}}
        value: float
        passed: bool = True

        @classmethod
        def find(cls, analysis, asked):
            if asked.flags["odds_below"] is not None:
                (working,), (failed,) = analysis.curve(asked.last)
                return cls(float(failed / working), failed / working < asked.flags["odds_below"])

        def to_json(self):
            return {"odds": self.value}

        def certificate(self):
            return {"odds": self.value}

        def table(self):
            return Table("Against success", ["event", "odds"], [["=T", self.value]])

    MEASURES.append(Odds)
    request.addfinalizer(MEASURES.pop)
    tree, words = "toplevel A; A prob=0.75;", ("--quick", "--odds-below", "4")
    done = cli.analyze(tree, *words)
    assert "=T     3" in done.out and "by one program alone: odds" in done.out
    assert "<td>=T</td><td>3</td>" in done.page.read_text("utf-8")
    assert cli.analyze(tree, *words, "--json").data["odds"] == done.log["certificate"]["odds"] == 3
    assert "nothing would check" in cli("replay", "out", "--against", "t.dft").out
    assert list(csv.reader(cli.analyze(tree, *words, "--csv").out.split()))[1] == ["'=T", "3.0"]
    assert cli("analyze", "t.dft", "--quick", "--odds-below", "2").status == 1
    assert "not go with --odds-below" in cli("analyze", "t.dft", *words[1:], "--simulate").err
