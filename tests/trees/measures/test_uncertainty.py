"""Each deviate against its distribution, and what becomes of a draw outside its range."""

from math import exp, log

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from senproof.errors import InputError
from senproof.trees.static import building, runs

from .models import BOTH, COMMON, COMPLETE, TIME, ageing, model, one, proof_test, solved, tag

RUNS = 20_000
SIGMA = log(3) / stats.norm.ppf(0.95)
UNIFORM = tag("uniform-deviate", 0, 0.2)
SHARED = '<parameter name="p"/>'
BINS = tag("bin", 0.2, 0.1), tag("bin", 0.3, 0), tag("bin", 0.6, 0.3)


def defined(law):
    return f'<define-parameter name="p">{law}</define-parameter>'


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (UNIFORM, stats.uniform(0, 0.2)),
        (tag("normal-deviate", 0.5, 0.02), stats.norm(0.5, 0.02)),
        (tag("lognormal-deviate", -9, 0.7), stats.lognorm(0.7, scale=exp(-9))),
        (
            tag("lognormal-deviate", 1e-3, 3, 0.95),
            stats.lognorm(SIGMA, 0, 1e-3 / exp(SIGMA**2 / 2)),
        ),
        (tag("lognormal-deviate", -460, 0.1), stats.lognorm(0.1, scale=exp(-460))),
        (tag("gamma-deviate", 2, 1e-3), stats.gamma(2, scale=1e-3)),
        (tag("beta-deviate", 2, 30), stats.beta(2, 30)),
        (
            tag("histogram", 0.1, *BINS),
            stats.rv_histogram(([1, 0, 3], [0.1, 0.2, 0.3, 0.6]), density=False),
        ),
        (ageing(tag("gamma-deviate", 1, 0.25)), stats.beta(1, 4)),
    ],
    ids=lambda value: value[1:12] if isinstance(value, str) else "",
)
def test_each_deviate_has_its_distribution(law, expected):
    found = one(law).uncertainty(1, RUNS)
    assert stats.kstest(found.values, expected.cdf).pvalue > 1e-3
    assert abs(found.mean - expected.mean()) < 4 * found.standard_error
    assert (found.clipped, found.left_out, found.warnings) == (0, 0, ())
    assert sum(found.histogram.counts) == found.runs == RUNS


def test_a_histogram_of_values():
    law = tag("histogram", 0.1, *BINS).replace("<histogram>", '<histogram reading="values">')
    values, counts = np.unique(one(law).uncertainty(0, RUNS).values, return_counts=True)
    assert values.tolist() == [0, 0.1, 0.3] and counts / RUNS == approx([0.2, 0.2, 0.6], abs=0.015)


def test_a_shared_parameter_is_drawn_once():
    alone = one(UNIFORM).uncertainty(0, RUNS).values
    shared = solved(model(BOTH, defined(UNIFORM), A=SHARED, B=SHARED)).uncertainty(0, RUNS)
    assert shared.values == approx(alone**2)
    assert solved(model(BOTH, A=UNIFORM, B=UNIFORM)).uncertainty(0, RUNS).mean == approx(0.01, 0.03)
    group = solved(model(BOTH, COMMON.format(UNIFORM))).uncertainty(0, RUNS)
    assert group.values == approx(0.1 * alone + (1 - 0.1 * alone) * (0.9 * alone) ** 2)


def test_a_deviate_of_a_deviate():
    assert one(tag("uniform-deviate", 0, UNIFORM)).uncertainty(0, RUNS).sd == approx(
        0.2 * 7**0.5 / 12, 0.03
    )


@pytest.mark.parametrize("place", [0, 2, 3, 4, 6, 8])
def test_a_drawn_parameter_of_a_test(place):
    def law(factor):
        return proof_test(
            *COMPLETE[:place], tag("mul", COMPLETE[place], factor), *COMPLETE[place + 1 :]
        )

    deviate = tag("uniform-deviate", 0.5, 1)
    exact = [
        one(law(x)).curve(222).unreliability[0]
        for x in one(deviate).uncertainty(0, 4).values.tolist()
    ]
    assert one(law(deviate)).uncertainty(222, 4).values == approx(exact, rel=1e-11)


def test_the_seed_repeats_it_in_any_batches(monkeypatch):
    first = one(UNIFORM).uncertainty(0, 500, seed=7).values.tolist()
    monkeypatch.setattr("senproof.trees.analysis.uncertainty._CELLS", 1)
    assert one(UNIFORM).uncertainty(0, 500, seed=7).values.tolist() == first
    assert one(UNIFORM).uncertainty(0, 500, seed=8).values.tolist() != first


@pytest.mark.parametrize("scale", [1e-6, 1])
def test_runs_agree_with_the_first_diagram(scale, monkeypatch):
    monkeypatch.setattr(runs, "_CHEAP", 1)
    chosen = np.random.default_rng(1)
    cuts = {f"G{n}": " ".join(f"E{k}" for k in chosen.choice(24, 3, False)) for n in range(30)}
    text = "".join(f"{gate} and {events};" for gate, events in cuts.items())
    text += "".join(f"E{k} prob=0.1;" for k in range(24))
    diagrams = solved(f"toplevel T; T or {' '.join(cuts)}; {text}").event.diagrams
    failed = scale * chosen.random((diagrams.leaves, 50))
    shrunk = runs.Runs(diagrams.modules, RUNS)
    expected = diagrams.tails(failed, 1 - failed)[0]
    assert shrunk.probability(failed, 1 - failed) == approx(expected, rel=1e-12, abs=0)
    built = diagrams.modules[-1]
    assert building.smaller(built.graph, 10**4, 1).diagram.size <= built.diagram.size


def test_the_intervals_cover():
    analysis = one(UNIFORM)
    samples = [analysis.uncertainty(0, 400, seed=seed) for seed in range(200)]
    ends = np.array([[s.mean_interval, s.interval(0.05), s.interval(0.95)] for s in samples])
    shares = ((ends[..., 0] <= [0.1, 0.01, 0.19]) & (ends[..., 1] >= [0.1, 0.01, 0.19])).mean(0)
    assert shares == approx([0.95] * 3, abs=0.04)


@pytest.mark.parametrize(
    "law",
    [
        tag("uniform-deviate", -0.1, 0.3),
        tag("uniform-deviate", 0.4, 1.2),
        ageing(tag("uniform-deviate", -1, 3)),
    ],
    ids=["low", "high", "rate"],
)
def test_a_draw_outside_its_range_is_moved_and_counted(law):
    found = one(law).uncertainty(1, RUNS)
    assert found.clipped == np.isin(found.values, (0, 1)).sum() == approx(RUNS / 4, rel=0.05)
    assert (
        f"{found.clipped:,} of the 20,000 runs" in found.warnings[0] and '"A"' in found.warnings[0]
    )


def test_a_run_without_a_value_is_left_out_and_counted():
    scale = tag("uniform-deviate", -1, 3)
    found = one(tag("Weibull", scale, 2, 0, TIME)).uncertainty(1, RUNS)
    assert found.left_out == RUNS - found.runs == approx(RUNS / 4, rel=0.05)
    assert "Weibull needs a scale" in found.warnings[0]
    guarded = tag("ite", tag("gt", SHARED, 0), tag("Weibull", SHARED, 2, 0, TIME), 1)
    assert not solved(model("{A}", defined(scale), A=guarded)).uncertainty(1, RUNS).warnings


def test_refusals():
    with pytest.raises(InputError, match=r"confidence level above 0\.5"):
        one(tag("lognormal-deviate", 0.01, 3, 0.5)).uncertainty(0)
    with pytest.raises(InputError, match="only Open-PSA"):
        solved("toplevel A; A prob=0.1;").uncertainty(0)
    for count in (0, 1, 10**7 + 1, 2.5):
        with pytest.raises(InputError, match="from 2 to 10,000,000 runs"):
            one(UNIFORM).uncertainty(0, count)
    assert "no random deviate" in one(ageing(1)).uncertainty(1, 2).warnings[0]
