"""A law as mathematics has the law's value."""

import math

import pytest

from senproof.trees.model.expressions import MISSION_TIME as T
from senproof.trees.model.expressions import call, tails_of
from senproof.trees.model.mathematics import mathematics


def of(name, *args):
    return call(name, args)


DECAY = of("exponential", 0.2, T)


@pytest.mark.parametrize(
    "law",
    [
        of("mul", 0.95, DECAY),
        of("exponential", 0.2, of("add", T, 1)),
        of("Weibull", 4, 1.5, 1, T),
        of("mul", 0.5, of("Weibull", 4, 2, 0, of("div", T, 2))),
        of("GLM", 0.1, 0.2, 0.7, T),
        of("GLM", 0.1, 0, 0, T),
        of("sub", 1, of("sub", 1, DECAY), of("div", DECAY, of("mul", 2, T))),
        of("pow", of("pow", DECAY, 2), of("div", 1, T)),
        of("exp", of("neg", of("pow", T, 2))),
        of("mul", 0.5, of("ite", of("and", of("gt", T, 1), of("leq", T, 4)), DECAY, 0.25)),
        of("min", 1, of("div", of("log", of("add", T, 1)), 9)),
    ],
    ids=mathematics,
)
def test_the_formula_has_the_value_of_the_law(law):
    python = mathematics(law).translate(str.maketrans({"−": "-", "·": "*", "^": "**", "≤": "<="}))
    for t in (0.5, 3, 7):
        found = eval(python, {"t": t, "exp": math.exp, "ln": math.log})
        assert found == pytest.approx(tails_of(law, t)[0], rel=1e-12)


def test_a_periodic_test_is_explained():
    assert mathematics(of("periodic-test", 2e-5, 500, 100, T)) == (
        "1 − exp(−2e-05·(t − s)), where s is the last test before t, or 0 "
        "(tests are at 100 and then every 500)"
    )
    told = mathematics(of("periodic-test", 1, 2, 3, 40, 5, 0.6, 7, 1, 0.9, 0.1, T))
    assert "repair rate 3; period 40; first test 5;" in told and "length of a test 7;" in told


@pytest.mark.parametrize("name", ["GLM", "Weibull", "periodic-test"])
def test_nested_laws_do_not_double_at_each_level(name):
    law = T
    for _ in range(60):
        law = of(name, 0.5, law, 2, T) if name != "periodic-test" else of(name, 1, 2, 3, law)
    assert len(mathematics(law)) < 20_000
