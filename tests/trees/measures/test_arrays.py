"""Each function and law, on arrays and differentiated, against its exact values."""

import numpy as np
import pytest
from pytest import approx

from senproof.trees.laws.basic_events import Unavailability
from senproof.trees.laws.flows import flows
from senproof.trees.model.arithmetic import DEVIATES, FUNCTIONS
from senproof.trees.model.arrays import Evaluation
from senproof.trees.model.expressions import MISSION_TIME, call, tails_of, value

from .models import COMPLETE


@pytest.mark.parametrize("name", sorted({*FUNCTIONS, "exponential"} - {*DEVIATES, "pi"}))
def test_functions(name):
    def law(time):
        least, most, _ = FUNCTIONS.get(name, (2, 2, None))
        args = [call("mul", [time, 0.9]), call("add", [time, 1]), 0.4][: max(least, min(most, 3))]
        return call("add", [0.1, call("mul", [0.9, time]), call("div", [call(name, args), 50])])

    times, expression = np.array([0.2, 0.7]), law(MISSION_TIME)
    exact = [float(value(law(time), {})) for time in times.tolist()]
    assert Evaluation(times, 2).of(expression).value == approx(exact, rel=1e-14)
    low, high = (Evaluation(times + step, 2).of(expression).value for step in (-1e-6, 1e-6))
    assert flows(Unavailability(expression, "A"), times)[2] == approx((high - low) / 2e-6, rel=1e-8)


@pytest.mark.parametrize(
    ("name", "args"),
    [
        ("exponential", [1.5]),
        ("Weibull", [30, 2, 20]),
        ("GLM", [0.1, 0.01, 0.2]),
        ("GLM", [0.1, 0, 0]),
        ("periodic-test", [0.01, 50, 20]),
        ("periodic-test", [0.01, 0.01, 50, 20]),
        ("periodic-test", COMPLETE),
        ("periodic-test", [*COMPLETE[:7], 0, *COMPLETE[8:]]),
    ],
)
def test_laws(name, args):
    law, times = call(name, [*args, MISSION_TIME]), np.array([0, 5, 20, 22, 24, 70, 74, 99, 370.0])
    exact = np.transpose([tails_of(law, time) for time in times.tolist()])
    assert np.array(Evaluation(times, len(times)).of(law)[:2]) == approx(exact, rel=1e-12, abs=0)
