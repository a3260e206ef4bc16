"""Parameters and deviates stay in the tree, by name, however deep or shared they are."""

from fractions import Fraction

import pytest

from senproof.trees import parse
from senproof.trees.model.expressions import Call, call, rewritten, value
from senproof.trees.model.rounding import rounded

from .texts import TIME, A, B, event, failure, gate, model, parameter, tagged

DEVIATE = tagged("uniform-deviate", 0.1, 0.3)


def named(n):
    return f'<parameter name="p{n}"/>'


def test_a_shared_deviate_is_one_variable_and_a_parameter_can_be_replaced():
    laws = event("A", tagged("exponential", named(0), TIME)) + event(
        "B", tagged("mul", named(0), DEVIATE)
    )
    tree = parse(model(gate("T", f"<or>{A}{B}</or>"), laws, parameter("p0", DEVIATE)))
    rate, chance = tree.elements["A"].attributes["lambda"], tree.elements["B"].attributes["prob"]
    shared, own = chance.args
    assert (rate.name, rate.label, rate.args[0].name) == ("parameter", "p0", "uniform-deviate")
    assert shared is rate
    assert own is not rate.args[0]

    def setting(part, args):
        if part is rate:
            return Fraction(1, 2)
        return call(part.name, args, part.label) if isinstance(part, Call) else part

    assert value(chance, {}) == Fraction(1, 25)
    assert value(rewritten(chance, setting, {}), {}) == Fraction(1, 10)


@pytest.mark.parametrize(
    ("start", "step", "expected"),
    [
        ('<float value="0.3"/>', lambda p: tagged("mean", p, p), 0.3),
        ('<float value="0.3"/>', lambda p: tagged("mul", 2, p, tagged("sub", 1, p)), 0.5),
        (tagged("div", TIME, 4000), lambda p: p, 0.25),
    ],
)
def test_a_long_chain_of_shared_parameters_is_solved(start, step, expected):
    chain = "".join(parameter(f"p{n + 1}", step(named(n))) for n in range(1500))
    text = model(gate("T", A), event("A", named(1500)), parameter("p0", start), chain)
    assert failure(text) == pytest.approx(expected)
    tree = parse(text)
    assert tree == parse(text)
    assert rounded(tree).elements["A"].distribution == tree.elements["A"].distribution


def test_a_switch_may_have_many_cases():
    cases = tagged("case", 0, 0.5) * 3000
    assert failure(model(gate("T", A), event("A", tagged("switch", cases, 0.25)))) == 0.25
