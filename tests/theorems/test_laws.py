"""The theorems that `analyze` and `evaluate` cite have the formulas that those two compute.

`make verify` proves and replays them all. Here their right sides are evaluated as they stand.
"""

from itertools import product

import numpy as np
import pytest

from senproof import instant
from senproof.laws import citations
from senproof.laws.ordered import Ordered
from senproof.library import statements
from senproof.networks.sizes import MEASURES, NETWORKS, diagram
from senproof.networks.switches import MODELS, curve_theorem
from senproof.numerics import Exponential, Spare, Standby, Weibull, formula, shuffle_exchange
from senproof.numerics.bindings import bind
from senproof.numerics.compiler import compile_formula
from senproof.numerics.lifetimes import Lifetimes
from senproof.numerics.scope import Scope
from senproof.trees import analyze, parse
from senproof.trees.evidence.citations import theorems_of

TIMES = np.array([0.3, 2.0])
MAIN, OTHER, THIRD = Weibull(3, 2), Weibull(2, 1), Weibull(1.5, 4)
WORN = "A rate=2 shape=3; B rate=1 shape=2"


def unreliability(name, values):
    """By the theorem's right side, from those of the values that it has a variable for."""
    left, right = statements()[name].claim.args
    used = {variable.name for variable in right.free}
    bindings = bind(right.free, {key: value for key, value in values.items() if key in used})
    plan = compile_formula(right, Scope(bindings, instant("t")), Lifetimes())
    found = formula.values(plan, TIMES)
    return pytest.approx(found.value if left.op == "cdf" else found.complement, rel=1e-7)


def solved(body):
    return analyze(parse(f"toplevel T; {body}"), quick=True)


@pytest.mark.parametrize(("network", "measure", "model"), [*product(NETWORKS, MEASURES, MODELS)])
def test_evaluate_computes_the_curves_of_the_networks(network, measure, model):
    smallest = 2 if network == "sen" else 4
    for size, spares, dormancy in [
        (smallest, None, 1),
        (8, None, 0),
        (128, None, 0.1),
        (16, 3, 0.5),
    ]:
        spares = 0 if (network, measure, spares) == ("sen+", "terminal", 3) else spares
        name, naturals = curve_theorem(diagram(network, measure, size, spares), model)
        assert name.startswith("diagram") == (spares is not None) and name.endswith(model)
        law = Exponential(0.1 / size)
        curve = shuffle_exchange(network, measure, size, law, spares=spares, dormancy=dormancy)
        values = {"λ": law.rate, "α": dormancy, **naturals}
        assert curve.curve(TIMES).unreliability == unreliability(name, values)


@pytest.mark.parametrize(
    ("body", "values"),
    [
        (f"T pand A B; {WORN};", {"A": MAIN, "B": OTHER}),
        (f"T csp A B; {WORN};", {"Y": MAIN, "Z": OTHER}),
        (f"T hsp A B; {WORN};", {"Y": MAIN, "Z": OTHER}),
        ("T wsp A B; A rate=2 shape=3; B lambda=1 dorm=0.3;", {"Y": MAIN, "Z": Exponential(1)}),
    ],
)
def test_analyze_computes_the_integrals_that_it_cites(body, values):
    analysis = solved(body)
    (name,) = theorems_of(*analysis.leaves.dynamic)
    assert analysis.curve(TIMES).unreliability == unreliability(name, values | {"α": 0.3})


@pytest.mark.parametrize(
    ("law", "values"),
    [
        (Ordered(OTHER, MAIN, after=True), {"A": MAIN, "B": OTHER}),
        (Ordered(MAIN, OTHER, after=False), {"A": MAIN, "B": OTHER}),
        (Spare(MAIN, 0, OTHER), {"Y": MAIN, "Z": OTHER}),
        (Spare(MAIN, 1, OTHER), {"Y": MAIN, "Z": OTHER}),
        (Spare(MAIN, 0.3, Exponential(1)), {"Y": MAIN, "Z": Exponential(1), "α": 0.3}),
        (Standby(MAIN, OTHER, THIRD), {"Y": MAIN, "Z": OTHER, "Xd": THIRD}),
    ],
)
def test_a_law_computes_the_integral_that_it_cites(law, values):
    (sentence,) = law.theorems
    names = sentence.split("`")[1].split()[3:]
    assert law.tails(TIMES).unreliability == unreliability(names[0], values)
    assert set(names) <= statements().keys()


@pytest.mark.parametrize("name", citations.EXPONENTIAL_SPARE)
@pytest.mark.parametrize("rates", [(1, 3, 2), (1, 1, 0), (2, 0, 1), (1, 2, 0.25)])
def test_an_exponential_spare_has_the_closed_form_that_it_cites(name, rates):
    law = Standby(*map(Exponential, rates))
    assert law.tails(TIMES).unreliability == unreliability(
        name, dict(zip("abd", rates, strict=True))
    )
    assert name in law.theorems[0]


@pytest.mark.parametrize(
    ("name", "top"),
    [
        ("shared_spare_law", "T or L; U or R;"),
        ("shared_spare_exponential", "T or L; U or R;"),
        ("shared_spare_both_fail", "T and L R;"),
    ],
)
def test_a_shared_spare_has_the_law_of_its_markov_chain(name, top):
    tree = f"{top} L wsp A S; R wsp B S; A lambda=1; B lambda=0.5; S lambda=2 dorm=0.125;"
    rates = {"a1": 1, "a2": 0.5, "b": 2, "d": 0.25}
    laws = dict(zip(["Y1", "Y2", "Z", "Xd"], map(Exponential, rates.values()), strict=True))
    assert solved(tree).curve(TIMES).unreliability == unreliability(name, rates | laws)
