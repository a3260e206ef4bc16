"""Open-PSA files: what each element means, files as people save them, and the refusals."""

import itertools
import math
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from senproof.errors import InputError
from senproof.galileo import analyze, parse
from senproof.trees.formats import read
from senproof.trees.formats.psa_writer import open_psa

from .texts import (
    CHANCES,
    EVENTS,
    TIME,
    A,
    B,
    C,
    event,
    failure,
    floats,
    gate,
    group,
    model,
    parameter,
    tagged,
)


@pytest.mark.parametrize(
    ("formula", "meaning"),
    [
        (f"<nand>{A}{B}{C}</nand>", lambda a, b, c: not (a and b and c)),
        (f"<nor>{A}{B}</nor>", lambda a, b, c: not (a or b)),
        (f"<xor>{A}{B}{C}</xor>", lambda a, b, c: (a + b + c) % 2),
        (f"<iff>{A}{B}</iff>", lambda a, b, c: a == b),
        (f"<iff>{A}{B}{C}</iff>", lambda a, b, c: (a == b) == c),
        (f"<imply>{A}{B}</imply>", lambda a, b, c: b or not a),
        (f'<atleast min="2">{A}{B}{C}</atleast>', lambda *x: sum(x) >= 2),
        (f'<atleast min="0">{A}{B}</atleast>', lambda *x: True),
        (f'<cardinality min="1" max="2">{A}{B}{C}</cardinality>', lambda *x: 1 <= sum(x) <= 2),
        (f'<cardinality min="0" max="1">{A}{B}{C}</cardinality>', lambda *x: sum(x) <= 1),
        (f"<or><and>{A}<not>{B}</not></and><and>{B}{C}</and></or>", lambda a, b, c: c if b else a),
        (f'<and>{A}<constant value="true"/><house-event name="On"/></and>', lambda a, b, c: a),
        (f'<or>{B}<event name="Off"/></or>', lambda a, b, c: b),
        (C, lambda a, b, c: c),
    ],
)
def test_a_connective_has_its_truth_table(formula, meaning):
    houses = (
        '<define-house-event name="On"><constant value="true"/></define-house-event>'
        '<define-house-event name="Off"/>'
    )
    expected = sum(
        math.prod(p if x else 1 - p for p, x in zip(CHANCES.values(), state, strict=True))
        for state in itertools.product([False, True], repeat=3)
        if meaning(*state)
    )
    text = model(gate("T", formula), EVENTS, houses)
    assert failure(text) == pytest.approx(expected, rel=1e-12)
    assert failure(open_psa(parse(text))) == pytest.approx(expected, rel=1e-12)


# The periodic tests with repair are SCRAM 0.16.2's values, to its six digits.
LAWS = [
    (tagged("exponential", 1e-20, TIME), 1e-17),
    (tagged("exponential", 1e-3, 24), -math.expm1(-0.024)),
    (tagged("Weibull", 2000, 1.5, 0, TIME), -math.expm1(-(0.5**1.5))),
    (tagged("Weibull", 2000, 2, 600, TIME), -math.expm1(-0.04)),
    (tagged("GLM", 0.1, 1e-3, 2e-3, TIME), 1 / 3 - (1 / 3 - 0.1) * math.exp(-3)),
    (tagged("periodic-test", 1e-4, 300, 50, TIME), -math.expm1(-0.005)),
    (tagged("periodic-test", 1e-4, 500, 0, TIME), -math.expm1(-0.05)),
    (tagged("periodic-test", 1e-3, 0.01, 300, 50, TIME), 0.192177),
    (tagged("periodic-test", 1e-3, 2e-3, 0.01, 300, 50, 0.02, 20, 1, 0.9, 0.05, TIME), 0.26451),
    (tagged("periodic-test", 1e-3, 2e-3, 0.01, 300, 90, 0.02, 20, 0, 0.9, 0.05, TIME), 0.998457),
    (tagged("div", tagged("sub", 9, 2, 3), tagged("pow", 2, 3), 5), 0.1),
    (tagged("mul", 1e-4, tagged("min", TIME, 5000)), 0.1),
    (tagged("ite", tagged("gt", TIME, 10), 0.3, tagged("log", tagged("neg", TIME))), 0.3),
    (tagged("switch", tagged("case", tagged("lt", TIME, 5), 0.1), tagged("mean", 0.2, 0.4)), 0.3),
    (tagged("uniform-deviate", 0.1, 0.2), 0.15),
    (tagged("lognormal-deviate", 1e-3, 3, 0.95), 1e-3),
    (tagged("lognormal-deviate", -5, 0.5), math.exp(-4.875)),
    (tagged("gamma-deviate", 2, 0.01), 0.02),
    (tagged("beta-deviate", 1, 9), 0.1),
    (tagged("histogram", 0, tagged("bin", 0.1, 3), tagged("bin", 0.3, 1)), 0.0875),
]


@pytest.mark.parametrize(("law", "expected"), LAWS)
def test_a_law_gives_its_probability_at_the_mission_time(law, expected):
    text = model(gate("T", A), event("A", law))
    assert failure(text) == pytest.approx(expected, rel=2e-6, abs=0)
    assert failure(open_psa(parse(text))) == failure(text)
    deviate = "deviate" in law or "histogram" in law
    assert any("stands for its mean" in w for w in parse(text).warnings) == deviate


@pytest.mark.parametrize(
    ("definition", "one", "two", "three"),
    [
        (group("beta-factor", 0.2, first=3), 0.08, 0, 0.02),
        (group("MGL", 0.2, 0.25), 0.08, 0.0075, 0.005),
        (group("alpha-factor", 0.7, 0.2, 0.1, first=1), 0.05, 0.02 / 1.4, 0.03 / 1.4),
        (group("phi-factor", 0.7, 0.2, 0.1), 0.07, 0.02, 0.01),
    ],
)
def test_a_common_cause_group_fails_its_members_together(definition, one, two, three):
    any_fails = 1 - (1 - one) ** 3 * (1 - two) ** 3 * (1 - three)
    assert failure(model(gate("T", f"<or>{A}{B}{C}</or>"), definition)) == pytest.approx(any_fails)
    a_fails = 1 - (1 - one) * (1 - two) ** 2 * (1 - three)
    assert failure(model(gate("T", A), definition)) == pytest.approx(a_fails)


def test_a_private_name_hides_a_public_one_inside_its_component():
    def train(name, chance):
        parameter = f'<define-parameter name="p">{floats(chance)}</define-parameter>'
        inside = gate("Fails", A) + event("A", '<parameter name="p"/>') + parameter
        return f'<define-component name="{name}" role="private">{inside}</define-component>'

    top = gate("T", f'<and>{A}<gate name="Left.Fails"/><gate name="F.Right.Fails"/></and>')
    text = model(top, event("A", 0.5), train("Left", 0.1), train("Right", 0.2))
    assert failure(text) == pytest.approx(0.01)
    assert failure(text, top="F.Right.Fails") == pytest.approx(0.2)


def test_several_files_make_one_model(tmp_path):
    gates, data = tmp_path / "gates.xml", tmp_path / "data.xml"
    gates.write_text(model(gate("T", f"<and>{A}{B}</and>")))
    data.write_text(f"<opsa-mef><model-data>{EVENTS}</model-data></opsa-mef>")
    assert analyze([gates, data]).curve(1).unreliability[0] == pytest.approx(0.02)
    with pytest.raises(InputError, match=r'gates\.xml:2: "A": it has no law.* another file'):
        analyze(gates).curve(1)
    with pytest.raises(InputError, match=r"data\.xml:1: .* duplicate"):
        read([gates, data, data])


PLAIN = model(gate("Kühlung", f"<label>x &amp; y</label><or>{A}{B}</or>"), EVENTS)
SAVINGS = {
    "bom": PLAIN.encode("utf-8-sig"),
    "crlf": ("\n" + '<?xml version="1.0"?>' + PLAIN).replace("\n", "\r\n").encode(),
    "comments": PLAIN.replace("><", "><!-- <and> &x; --><").encode(),
    "doctype": ('<!DOCTYPE opsa-mef SYSTEM "missing.dtd">' + PLAIN).encode(),
    "namespace": PLAIN.replace("<opsa-mef", '<opsa-mef xmlns="urn:x"').encode(),
    "prefix": PLAIN.replace("<", "<m:").replace("<m:/", "</m:").encode(),
    **{
        name: f'<?xml version="1.0" encoding="{name}"?>{PLAIN}'.encode(name)
        for name in ("UTF-16", "UTF-32BE", "ISO-8859-1", "cp850", "GB18030", "cp037")
    },
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_saving_a_file_again_changes_nothing(saving, tmp_path):
    (tmp_path / "model.txt").write_bytes(SAVINGS[saving])
    tree = read(tmp_path / "model.txt")
    assert (tree.top, tree.elements["Kühlung"].inputs) == ("Kühlung", ("A", "B"))
    assert tree.elements["B"].attributes == {"prob": 0.2}


DOUBLING = parameter("p0", TIME) + "".join(
    parameter(f"p{n + 1}", tagged("add", *[f'<parameter name="p{n}"/>'] * 2)) for n in range(60)
)


@pytest.mark.parametrize(
    ("third_line", "words"),
    [
        ('<define-substitution name="S"/>', "substitution"),
        ('<define-event-tree name="E"/>', "event tree"),
        ('<define-alignment name="E"/>', "phases"),
        ('<define-extern-library name="E" path="x.so"/>', "never run"),
        ('<xi:include href="other.xml"/>', "not followed"),
        ("<define-gait/>", "<define-gait> is unknown"),
        (gate("U", f"<adn>{A}</adn>"), "no Boolean connective"),
        (gate("U", f"<not>{A}{B}</not>"), "takes 1 argument, not 2"),
        (gate("U", A + B), "takes 1 argument"),
        (gate("U", f'<atleast min="3">{A}{B}</atleast>'), "only 2 arguments"),
        (gate("U", '<gate name="A"/>'), "it is a basic-event"),
        (gate("U", '<gate name="U"/>'), 'cycle: "U" -> "U"'),
        (gate("U", "<not>" * 200 + A + "</not>" * 200), "deeper than the limit"),
        (gate("T", A), "duplicate"),
        (event("D", 1.5), "not between 0 and 1"),
        (event("D", '<float value="0,5"/>'), "decimal point"),
        (event("D", '<float value="nan"/>'), "no number"),
        (event("D", "0.5"), "stray text"),
        (event("D", tagged("div", 1, 0)), "no finite number"),
        (event("D", tagged("exponential", -1, TIME)), "not negative"),
        (event("D", tagged("GLM", 1, TIME)), "takes 4 arguments"),
        (event("D", '<extern-function name="f"/>'), "no supported expression"),
        (parameter("p", '<parameter name="p"/>'), "cycle of parameters"),
        (DOUBLING, "more than the limit"),
        (group("MGL", 0.1, members='<basic-event name="D"/>'), "2 or more"),
        (group("phi-factor", 0.5, 0.1, members=(A + B).replace('="', '="x')), "sum is 0.6"),
        ("<a></b>", "malformed"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_named_with_its_line(third_line, words):
    with pytest.raises(InputError) as caught:
        parse(model(gate("T", A) + EVENTS, third_line), "f.xml")
    assert str(caught.value).startswith("f.xml:3: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    "doctype", ['[<!ENTITY e "A">]', '[<!ENTITY e SYSTEM "secret.txt">]', 'SYSTEM "missing.dtd"']
)
def test_no_entity_is_expanded(doctype):
    text = model(gate("T", '<basic-event name="A&e;"/>'), EVENTS)
    with pytest.raises(InputError, match="entities are not expanded"):
        parse(f"<!DOCTYPE opsa-mef {doctype}>{text}")


def test_two_top_events_are_listed():
    with pytest.raises(InputError, match=r'"T", "U": choose one with --top'):
        parse(model(gate("T", A), gate("U", B), EVENTS))


def test_a_probability_that_leaves_its_range_in_time_is_refused():
    with pytest.raises(InputError, match=r'tree:3: "A" at t = 1000: the probability is 10,'):
        failure(model(gate("T", A), event("A", tagged("mul", 0.01, TIME))))


@pytest.mark.parametrize("text", ["<html></html>", '{"a": 1}', "[1]\n", "a,b\n1,2\n", "x = 1;"])
def test_a_file_of_another_kind_is_told_so(text):
    with pytest.raises(InputError, match="format of this file is unknown"):
        parse(text)


AWKWARD = """toplevel "top <1>"; "top <1>" or V "a.b" N; V 2of4 "1" "1" "é" a_b; N and M M;
M not W; "a.b" lambda=1e-4; a_b prob=0.2; "1" rate=3000 shape=2; "é" prob=0.3; W prob=0.9;"""


def test_an_export_keeps_names_apart_and_counts_a_repeated_vote_twice():
    assert failure(open_psa(parse(AWKWARD))) == pytest.approx(failure(AWKWARD), rel=1e-14)
    with pytest.raises(InputError, match=r'"S" is dynamic \(wsp\)'):
        open_psa(parse("toplevel S; S wsp A B; A lambda=1; B lambda=1;"))


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
@pytest.mark.parametrize("tree", [AWKWARD, "toplevel T; T 2of3 A A C; A prob=0.1; C prob=0.3;"])
def test_scram_loads_an_export_and_agrees(tree, tmp_path):
    (tmp_path / "f.xml").write_text(open_psa(parse(tree)))
    words = ["scram", "--bdd", "--probability", "1", "--mission-time", "1000", tmp_path / "f.xml"]
    found = ElementTree.fromstring(subprocess.check_output(words)).find(".//sum-of-products")
    assert float(found.get("probability")) == pytest.approx(failure(tree), rel=1e-5)
