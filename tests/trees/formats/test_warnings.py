"""Nothing in a file is ignored in silence, and where other tools differ the user is told."""

import pytest

from senproof.trees import analyze, parse

from .texts import TIME, A, B, document, event, gate, group, model, node, parameter, tagged

RATE = parameter("p", '<float value="0.1"/>')
HISTOGRAM = tagged("histogram", 0, tagged("bin", 0.5, 0.001), tagged("bin", 1, 0.003))


def solved(text):
    analysis = analyze(parse(text, "f"), quick=True)
    return analysis.curve(1).unreliability[0], analysis.warnings


def xml(third_line):
    return model(gate("T", A), third_line)


def dft(third_line, gates="T and A B;"):
    return f"toplevel T; {gates}\nA lambda=1 dorm=1;\n{third_line}"


def storm(**data):
    return document({"name": "T", "type": "or", "children": ["1"]}, node("A", **data))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (xml(event("A", 0.1) + '<define-house-event name="H" value="true"/>'), 'value="true"'),
        (xml(event("A", '<float value="0.1" unit="fit"/>')), 'unit="fit"'),
        (xml(event("A", 0.1).replace(">", ' prob="0.5">', 1)), 'prob="0.5"'),
        (model(event("A", 0.1), gate("T", f'<atleast min="1" max="1">{A}</atleast>')), "max="),
        (xml(event("A", '<parameter name="p" unit="years-1"/>') + RATE), '"years-1"'),
        (xml(event("A", 0.1) + RATE.replace(">", ' unit="days-1">', 1)), '"days-1"'),
        (xml(event("A", 0.1) + RATE.replace(">", ' unit=" fit ">', 1)), '"fit"'),
        (xml(event("A", tagged("exponential", 1, '<system-mission-time unit="s"/>'))), '"s"'),
        (xml(event("A", tagged("exponential", 1, tagged("mod", TIME, 1.5)))), "truncates"),
        (xml(event("A", tagged("mod", 2.5, 2))), "truncates"),
        (xml(event("A", HISTOGRAM)), "0.625. By the Open-PSA standard's formula"),
        (xml(event("A", HISTOGRAM)), "0.002. Choose with"),
        (xml(group("phi-factor", 0.7, 0.2, 0.1)), "than the group's 0.1 says: 1.2 times"),
        (storm(phases=3), '"phases"'),
        (storm(distribution="prob", prob=0.5), '"rate"'),
        (storm(dormancy=0), '"dormancy"'),
        (storm().replace('"nodes"}]', '"nodes", "rate": 2}]'), '"rate"'),
        (storm()[:-1] + ', "time": 5}', '"time"'),
        (storm()[:-1] + ', "parameters": {"x": "5"}}', 'parameter "x"'),
        (storm(distribution="erlang", phases=2, transient=True), "Storm ignores transient"),
        (dft("B lambda=1 transient=1;"), "Storm ignores transient"),
        (dft("B lambda=2 phases=3;", "T and A B; S seq A B;"), "early phases run"),
        (dft("B lambda=2 phases=3;", "T or A B; S mutex B A;"), "early phases run"),
        (dft("B lambda=2 phases=3;", "T or B; D fdep A B;"), "in Storm only in its last"),
        (dft("B lambda=2 phases=3 dorm=0.5;", "T wsp A G; G or B;"), "applies it to the last"),
        (dft("B rate=1 shape=1 dorm=0;", "T wsp A B;"), "Storm drops the dorm"),
        (dft("B mean=1 stddev=1 dorm=0.5;", "T wsp A B;"), "Storm drops the dorm"),
        (dft("P pand B C; B lambda=1; C lambda=1;", "T wsp P A;"), "Storm gives it up"),
    ],
    ids=lambda value: value[:30] if len(value) < 50 else "",
)
def test_a_file_is_solved_with_a_warning_that_names_the_line(text, words):
    value, warnings = solved(text)
    assert 0 <= value < 1
    assert any(w.startswith("f:3: ") and words in w for w in warnings), warnings


@pytest.mark.parametrize(
    "text",
    [
        xml(event("A", '<parameter name="p" unit="hours-1"/>') + RATE),
        xml(event("A", tagged("mod", 7, 2))),
        xml(group("phi-factor", 0.7, 0.3, members=A + B)),
        xml(event("A", 0.1)).replace(">", ' xmlns:xsi="x" xsi:schemaLocation="y" name="M">', 1),
        storm(relevant=True, transient=True),
        dft("B lambda=2 phases=3;", "T and A B; S seq B A;"),
        dft("B rate=1 shape=2 dorm=1;", "T wsp A B;"),
    ],
    ids=range(7),
)
def test_a_plain_file_has_no_warning(text):
    assert solved(text)[1] == ()


@pytest.mark.parametrize(("reading", "mean"), [("weights", 0.625), ("values", 0.002)])
def test_the_reading_of_a_histogram_can_be_chosen(reading, mean):
    value, warnings = solved(xml(event("A", HISTOGRAM.replace(">", f' reading="{reading}">', 1))))
    assert value == mean
    assert not any("readings" in warning for warning in warnings)


def test_many_warnings_are_counted():
    _, warnings = solved(storm(**{f"key{n}": 0 for n in range(150)}))
    assert warnings[100:] == ("there are 50 more warnings",)
