"""Open-PSA files as other tools write them."""

import math

import pytest

from senproof.errors import InputError
from senproof.trees import analyze, open_psa, parse

from .texts import EVENTS, TIME, A, B, C, event, failure, gate, model, parameter, tagged

BAD = tagged("div", 0.001, 0)
P = '<parameter name="p"/>'
PRIVATE = event("X", 0.1).replace(">", ' role="private">', 1)
BOTH = gate("T", '<or><gate name="X"/><basic-event name="X"/></or>')


def test_the_dialect_of_xfta():
    text = model(gate("T", A), event("A", tagged("exponential", 0.2, "<mission-time/>")))
    assert failure(text.replace("opsa-mef", "open-psa"), 1) == pytest.approx(-math.expm1(-0.2))


@pytest.mark.parametrize(
    "parts",
    [
        (gate("T", f'<or><event name="G" type=" gate "/>{A}</or>'), gate("G", B)),
        (gate("T", f'<or><event name="B" type="basic-event "/>{A}</or>'),),
        (BOTH, PRIVATE, gate("X", B)),
        (BOTH, PRIVATE, f'</define-fault-tree><define-fault-tree name="O">{gate("X", B)}'),
    ],
)
def test_a_reference_finds_its_kind(parts):
    assert failure(model(*parts, EVENTS)) == pytest.approx(0.28)


def test_a_unit_may_be_padded():
    rate = parameter("p", '<float value="0.1"/>').replace(">", ' unit="hours-1">', 1)
    assert (
        failure(model(gate("T", A), event("A", P.replace("/", ' unit=" hours-1"/')), rate)) == 0.1
    )


@pytest.mark.parametrize("first", [A, '<event name="A"/>', '<house-event name="A"/>'])
def test_undeclared_events_have_a_formula_and_cut_sets_but_no_numbers(first):
    analysis = analyze(parse(model(gate("T", f"<or>{first}<and>{B}{C}</and></or>"))))
    assert "F[A]" in analysis.formula[0]
    assert [each.events for each in analysis.cut_sets().likeliest] == [("A",), ("B", "C")]
    assert "is undefined" in analysis.warnings[0]
    with pytest.raises(InputError, match='tree:2: "A": it has no law'):
        analysis.curve(1)


def test_an_undeclared_gate_is_refused():
    with pytest.raises(InputError, match=r'tree:2: <gate name="G"> is undefined'):
        parse(model(gate("T", '<gate name="G"/>')))


@pytest.mark.parametrize(
    "law",
    [
        tagged("switch", tagged("case", tagged("gt", 0, 0), BAD), 0.25),
        tagged("switch", tagged("case", 1, 0.25), tagged("case", BAD, 0.1), BAD),
        tagged("switch", tagged("case", tagged("lt", TIME, 5), BAD), 0.25),
        tagged("ite", tagged("gt", TIME, 5), 0.25, tagged("exponential", -1, TIME)),
        tagged("ite", 0, P, 0.25),
        tagged("ite", 1, 0.25, '<extern-function name="f"/>'),
    ],
)
def test_only_the_branch_that_is_taken_needs_a_value(law):
    text = model(gate("T", A), event("A", law), parameter("p", BAD) * (P in law))
    assert failure(text) == failure(open_psa(parse(text))) == 0.25


def test_the_branch_that_is_taken_is_refused_where_it_has_no_value():
    with pytest.raises(InputError, match=r"tree:4: <div> is invalid: div\(0.001, 0\)"):
        parse(model(gate("T", A), event("A", tagged("ite", 1, P, 0.25)), parameter("p", BAD)))
    late = tagged("ite", tagged("gt", TIME, 5), BAD, 0.25)
    with pytest.raises(InputError, match=r"at t = 1000: div\(0.001, 0\)"):
        failure(model(gate("T", A), event("A", late)))


def mean_life(law):
    return analyze(parse(model(gate("T", A), event("A", law))), quick=True).mean_time_to_failure()


SCALED = tagged("div", TIME, 500)


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (tagged("Weibull", 500, 2, 100, TIME), 100 + 500 * math.gamma(1.5)),
        (tagged("GLM", 0.1, 0.01, 0, TIME), 90),
        (tagged("exponential", 0.01, tagged("mul", 2, TIME)), 50),
        (
            tagged("sub", 1, tagged("exp", tagged("neg", tagged("pow", SCALED, 2)))),
            500 * math.gamma(1.5),
        ),
        (tagged("min", 1, SCALED), 250),
        (tagged("div", 1, tagged("add", 1, tagged("pow", SCALED, -2))), 250 * math.pi),
        (tagged("switch", tagged("case", tagged("lt", TIME, 70), 0), 1), 70),
        (tagged("mul", 0.95, tagged("exponential", 0.01, TIME)), math.inf),
    ],
)
def test_a_lifetime_that_is_an_expression_has_its_mean(law, mean):
    assert mean_life(law) == pytest.approx(mean, rel=1e-8)


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (tagged("GLM", 0, 0.01, 0.1, TIME), "is repaired"),
        (tagged("mul", 0.5, tagged("periodic-test", 0.01, 100, 0, TIME)), "is repaired"),
        (tagged("exp", tagged("neg", TIME)), "it falls"),
        (
            tagged(
                "ite",
                tagged("and", tagged("gt", TIME, 500), tagged("lt", TIME, 501)),
                0,
                tagged("exponential", 0.01, TIME),
            ),
            "it falls",
        ),
        (SCALED, "must be between 0 and 1"),
    ],
)
def test_a_law_of_no_lifetime_has_no_mean(law, words):
    with pytest.raises(InputError, match=words):
        mean_life(law)
