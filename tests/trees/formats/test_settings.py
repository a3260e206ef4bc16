"""Values for an Open-PSA model's parameters, house events and basic events."""

import math

import pytest

from senproof.errors import InputError
from senproof.trees import analyze, diff, open_psa, parse, simulate

from .texts import TIME, A, B, C, event, floats, gate, group, model, parameter, tagged

P, H = '<parameter name="p"/>', '<house-event name="H"/>'
HOUSE = '<define-house-event name="H"/>'
PAIR = model(
    gate("T", tagged("and", A, tagged("or", B, H))),
    parameter("p", tagged("uniform-deviate", 0, 0.2)) + parameter("q", tagged("mul", 2, P)),
    event("A", P) + event("B", '<parameter name="q"/>') + HOUSE,
)


def failure(text, values, t=1):
    return analyze(parse(text, "f.xml"), values).curve(t).unreliability[0]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, 0.1 * 0.2),
        ({"p": 0.3}, 0.3 * 0.6),
        ({"q": 0.5}, 0.1 * 0.5),
        ({"F.p": 0.3, "B": 0.5}, 0.3 * 0.5),
        ({"H": True}, 0.1),
        ({"H": 1, "A": True}, 1),
        ({"H": False, "B": False}, 0),
        ({"p": 0.9, "B": 0.5}, 0.45),  # the law that B no longer has would be 1.8
    ],
)
def test_a_value_replaces_the_files_own(values, expected):
    assert failure(PAIR, values) == pytest.approx(expected, rel=1e-14)


def test_a_rate_keeps_its_law_and_a_set_deviate_gives_no_warning():
    text = model(
        gate("T", A), parameter("p", tagged("uniform-deviate", 0, 1)),
        event("A", tagged("exponential", P, TIME)),
    )  # fmt: skip
    analysis = analyze(parse(text))
    changed = analysis.with_values({"p": 0.25})
    assert changed.mean_time_to_failure() == pytest.approx(4)
    assert len(analysis.warnings) == 1
    assert not changed.warnings
    assert changed.with_values({"A": 0.5}).curve(9).unreliability[0] == 0.5
    assert analysis.curve(1).unreliability[0] == pytest.approx(1 - math.exp(-0.5))


def test_a_condition_follows_its_parameter():
    text = model(gate("T", A), parameter("p", floats(0)), event("A", tagged("ite", P, 0.3, 0.4)))
    assert [failure(text, {"p": value}) for value in (True, 0)] == [0.3, 0.4]


def test_common_causes():
    beta = group("beta-factor", P, members=A + B)
    text = model(gate("T", tagged("and", A, B)), parameter("p", floats(0.2)), beta)
    assert failure(text, {"p": 0.5}) == pytest.approx(0.05 + 0.95 * 0.05**2)
    assert failure(text, {"[A B]": 0}) == pytest.approx(0.08**2)
    assert failure(text, {"A": 1}) == pytest.approx(0.02 + 0.98 * 0.08)
    assert "makes independent" in analyze(parse(text), {"A": 1}).warnings[0]
    with pytest.raises(InputError, match=r"f.xml:4: .* between 0 and 1 \(with the values of --set"):
        failure(text, {"p": 1.5})


def test_an_event_without_a_law_gets_one():
    analysis = analyze(parse(model(gate("T", tagged("and", A, C)), event("A", 0.5))), {"C": 0.5})
    assert (analysis.curve(1).unreliability[0], analysis.warnings) == (0.25, ())


def test_a_parameter_and_an_event_of_one_name():
    text = model(gate("T", tagged("and", A, B)), parameter("A", floats(0.1)))
    text = text.replace(
        "</define-f", event("A", 0.5) + event("B", P.replace('"p"', '"A"')) + "</define-f"
    )
    assert failure(text, {"parameter:A": 0.2, "event:A": 0.25}) == pytest.approx(0.05)
    with pytest.raises(InputError, match='write "parameter:A" or "event:A"'):
        failure(text, {"A": 0.2})


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"pp": 1}, 'is no parameter, house event or basic event; did you mean "p"'),
        ({"parameter:A": 1}, "is no parameter"),
        ({"T": 1}, "is a gate"),
        ({"T#1": 1}, "is no parameter"),
        ({"H": 0.5}, "takes true or false, not 0.5"),
        ({"A": 1.5}, "takes a probability, not 1.5"),
        ({"p": 0.1, "F.p": 0.2}, 'another name of "p"'),
        ({"p": 0.6}, 'f.xml:4: <define-basic-event name="B"> has the probability 1.2'),
        ({"p": math.nan}, "must be a number"),
        ({"p": [0.1, 0.2]}, "takes one number"),
    ],
)
def test_a_value_that_cannot_be_is_refused(values, words):
    with pytest.raises(InputError, match=words):
        failure(PAIR, values)


def test_a_galileo_param_takes_no_truth_value():
    with pytest.raises(InputError, match="takes a number, not true"):
        failure("param x; toplevel A; A prob=x;", {"x": True})


def test_export_and_simulation_take_the_values():
    assert failure(open_psa(parse(PAIR), {"H": True, "p": 0.3}), {}) == 0.3
    assert simulate(parse(PAIR), 1, {"H": True, "A": 1}, runs=20).unreliability[0] == 1


def test_diff_gives_each_tree_the_values_that_it_has_a_name_for():
    old, new = parse(PAIR), parse(model(gate("T", A), event("A", 0.1)))
    assert diff(old, new, quick=True).relation == "worse"
    assert diff(old, new, {"H": True}, quick=True).relation == "equivalent"
    with pytest.raises(InputError, match='"G" is no parameter'):
        diff(old, new, {"G": True}, quick=True)
