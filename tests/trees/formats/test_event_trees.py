"""What the elements of an event tree mean, and what is refused."""

import math

import pytest

from senproof.errors import InputError
from senproof.trees import analyze, analyze_event_trees, diff, open_psa, parse, simulate
from senproof.trees.formats import psa_paths

from .event_texts import end, factor, fork, formula, house, in_state, named, plant, start, tree
from .texts import EVENTS, TIME, A, B, C, event, floats, gate, parameter, tagged

H, G = '<house-event name="H"/>', '<gate name="G"/>'
DATA = EVENTS + '<define-house-event name="H"/>'
SWITCHED = gate("G", tagged("or", A, tagged("and", B, H)))
LINK = named("define-sequence", "Go", named("event-tree", "Next"))


def solved(*parts, **values):
    return analyze_event_trees(parse(plant(*parts, DATA), "f.xml"), values)


def figures(*parts, t=(), **values):
    found = solved(start(), *parts, **values).probabilities(t)["I"]
    return pytest.approx({name: each[0] for name, each in found.items()}, rel=1e-13)


def test_a_success_is_a_negation_and_paths_are_joined_by_or():
    first, second = tagged("or", A, C), tagged("or", B, C)
    later = fork("G", up=formula(tagged("not", second)) + end(), down=formula(second) + end("U"))
    body = fork("F", up=formula(tagged("not", first)) + later, down=formula(first) + end("U"))
    assert figures(tree(body, sequences="S U")) == {"S": 0.468, "U": 0.532}
    overlapping = fork("F", a=formula(A) + end(), b=formula(B) + end())
    assert figures(tree(overlapping)) == {"S": 0.28}


def test_expressions_multiply_along_a_path_and_paths_add_up():
    law = tagged("exponential", 0.5, TIME)
    branch = named("define-branch", "Rest", factor(law), factor(law), end())
    body = fork("F", a=factor(0.25) + named("branch", "Rest"), b=factor(0.5) + end())
    assert figures(tree(body, branches=branch), t=2) == {"S": 0.5 + (1 - math.exp(-1)) ** 2 / 4}


def test_a_house_event_holds_from_where_it_is_set_and_on_that_path_only():
    body = fork(
        "F",
        before=house("H", True) + formula(G) + end("Set"),
        after=formula(G) + house("H", True) + end("Late"),
        both=formula(tagged("not", G)) + house("H", True) + formula(G) + end("Both"),
        back=house("H", True) + house("H", False) + formula(G) + end("Back"),
    )
    parts = tree(body, sequences="Set Late Both Back"), SWITCHED
    assert figures(*parts) == {"Set": 0.28, "Late": 0.1, "Both": 0.18, "Back": 0.1}
    assert figures(*parts, H=True) == {"Set": 0.28, "Late": 0.28, "Both": 0, "Back": 0.1}


def test_a_link_keeps_formulas_and_house_events_but_no_states():
    first = tree(fork("F", on=formula(C) + house("H", True) + end("Go")), sequences=LINK)
    test = tagged("if", in_state("F", "on"), formula(tagged("not", C)))
    assert figures(first, tree(test + formula(G) + end(), "Next"), SWITCHED) == {"S": 0.35 * 0.28}


def test_tests_in_conditions_parameters_and_expressions():
    big = parameter("big", tagged("ite", '<test-initiating-event name="J"/>', 0.5, 0.25))
    rule = tagged("if", in_state("F", "b"), factor('<parameter name="big"/>'), factor(1))
    last = named("define-sequence", "S", named("rule", "R"))
    body = fork("F", a=factor(0.1) + end(), b=factor(0.8) + end())
    parts = start(), start("J"), big, named("define-rule", "R", rule), tree(body, sequences=last)
    found = solved(*parts).probabilities()
    assert (found["I"]["S"], found["J"]["S"]) == (0.3, 0.5)


def test_a_condition_follows_a_value_that_is_set():
    choice = tagged("if", '<parameter name="p"/>', formula(A), formula(B))
    parts = parameter("p", floats(0)), tree(choice + end())
    assert (figures(*parts), figures(*parts, p=True)) == ({"S": 0.2}, {"S": 0.1})


def test_a_tiny_sequence_keeps_its_digits_beside_one_near_1():
    rare = event("R", 1e-150) + event("Q", 1e-140)
    both = tagged("and", '<event name="R"/>', '<event name="Q"/>')
    body = fork("F", up=formula(tagged("not", both)) + end(), down=formula(both) + end("U"))
    found = solved(start(), rare, tree(body, sequences="S U")).probabilities()["I"]
    assert (found["S"], found["U"] / 1e-290) == (1, pytest.approx(1))


ONE = tree(formula(A) + end())


@pytest.mark.parametrize(
    ("third_line", "expected", "words"),
    [
        (tree(fork("F", a=formula(A) + end(), b=end())), 1, "SCRAM leaves it out"),
        (tree(tagged("if", in_state("F", "x"), formula(A)) + end()), 1, "is always false"),
        (tree(tagged("if", named("test-initiating-event", "X"), formula(A)) + end()), 1, "false"),
        (tree(fork("F", a=formula(A) + fork("F", a=formula(B) + end()))), 0.02, "both forks count"),
        (tree(end("Go"), sequences=LINK.replace("</d", formula(B) + "</d"))
         + tree(formula(A) + end(), "Next"), 0.1, "after a link"),
        (ONE + tree(end(), "Other", ""), 0.1, '"Other" follows no initiating event'),
        (tree(formula(A) + end(), sequences="S U"), 0.1, "at the end of no path"),
        (ONE + '<define-initiating-event name="J"/>', 0.1, "has no event tree"),
        (ONE + gate("T", B), 0.1, '--top "T" analyzes it'),
        (ONE + '<define-consequence name="K"/>', 0.1, "is ignored"),
        (ONE.replace("<sequence ", '<sequence weight="2" '), 0.1, "unknown attribute weight"),
    ],
    ids=lambda value: str(value)[:30],
)  # fmt: skip
def test_nothing_is_left_out_in_silence(third_line, expected, words):
    analysis = solved(start(), third_line)
    (warning,) = analysis.warnings
    assert warning.startswith("f.xml:3: ")
    assert words in warning
    assert analysis.probabilities()["I"]["S"][0] == pytest.approx(expected)


def chain(count, step):
    """Named branches, each of which leads to the next as `step` has it."""
    ends = [*(named("branch", f"B{n}") for n in range(1, count)), end()]
    branches = (named("define-branch", f"B{n}", step(n, rest)) for n, rest in enumerate(ends))
    return tree(named("branch", "B0"), branches="".join(branches))


def rule(name, *others):
    return named("define-rule", name, *(named("rule", other) for other in others))


@pytest.mark.parametrize(
    ("third_line", "words"),
    [
        (tree(end("X")), '<sequence name="X"> is undefined'),
        (tree(named("branch", "X")), 'is undefined in the event tree "E"'),
        (tree(named("rule", "X") + end()), '<rule name="X"> is undefined'),
        (tree(end("Go"), sequences=LINK), '<event-tree name="Next"> is undefined'),
        (tree(formula(G) + end()), '<gate name="G"> is undefined'),
        (tree(formula('<basic-event name="X"/>') + end()), 'name="X"> is undefined'),
        (tree(factor('<parameter name="X"/>') + end()), 'name="X"> is undefined'),
        (tree(house("X", True) + end()), 'name="X"> is undefined'),
        (tree(house("A", True) + end()), "it is a basic-event"),
        (tree(fork("F", a=end())).replace('name="F"', 'name="G"'), 'functional event "F"'),
        (ONE + start("J", "X"), 'event tree "X", which is undefined'),
        (ONE + start(), "duplicate"),
        (ONE + ONE, "duplicate"),
        (ONE + tree(end(), "Other"), "duplicate"),
        (ONE + rule("R") * 2, "duplicate"),
        (tree(fork("F", a=end(), b=end()).replace('"b"', '"a"')), 'the state "a" twice'),
        (tree(end(), branches=named("define-branch", "B", named("branch", "B"))), '"B" -> "B"'),
        (ONE + rule("R", "Q") + rule("Q", "R"), "is in a cycle"),
        (tree(end("Go"), sequences=LINK) + tree(end("Go"), "Next", ""), "is in a cycle"),
        (tree(formula(G) + end()) + gate("G", G), "gates form a cycle"),
        (tree(named("event-tree", "Next") + end()) + tree(end(), "Next", ""), "only a sequence"),
        (tree(fork("F", a=formula(A) + end(), b=factor(0.1) + end())), "not both"),
        (tree(factor(1.5) + end()), "not between 0 and 1"),
        (tree(fork("F", a=factor(0.6) + end(), b=factor(0.6) + end())), "add up to 1.2"),
        (tree(fork("F", a=factor(0.6) + end(), b=end())), "the sum would exceed 1"),
        (tree(tagged("if", tagged("lt", TIME, 1), formula(A)) + end()), "depends on the time"),
        (tree(tagged("if", tagged("div", 1, 0), formula(A)) + end()), "without a value"),
        (ONE + event("D", in_state("F", "a")), "which only a path has"),
        (tree(formula(A)), "must end in"),
        (tree(end() + formula(A)), "must come last"),
        (tree("<colect-formula/>" + end()), "did you mean collect-formula"),
        (tree(named("set-gate", "G", A) + end()), "only house events"),
        (tree(house("H", True).replace(">", ' direction="both">', 1) + end()), "only forward"),
        (named("define-event-tree", "E"), "needs one <initial-state>"),
        (ONE + '<define-initiating-event-group name="J"/>', "not supported"),
        (chain(201, lambda n, rest: fork(f"F{n}", a=rest)), "limit of 200 forks"),
        (chain(201, lambda n, rest: formula(A) + rest), "limit of 200 that one path collects"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_mistake_is_named_with_its_line(third_line, words):
    with pytest.raises(InputError) as caught:
        solved(start(), third_line)
    assert str(caught.value).startswith("f.xml:3: ")
    assert words in str(caught.value)


def test_what_doubles_at_each_step_is_refused(monkeypatch):
    with pytest.raises(InputError, match=r"f.xml:2: .* limit of 10,000 paths"):
        solved(start(), chain(60, lambda n, rest: fork(f"F{n}", a=rest, b=rest)))
    monkeypatch.setattr(psa_paths, "MAX_INSTRUCTIONS", 5000)
    rules = rule("R60") + "".join(rule(f"R{n}", *[f"R{n + 1}"] * 2) for n in range(60))
    with pytest.raises(InputError, match="limit of 5,000 steps"):
        solved(start(), tree(named("rule", "R0") + end()), rules)


def test_what_depends_on_the_time_is_checked_at_each_instant():
    law = factor(tagged("exponential", 1, TIME))
    analysis = solved(start(), tree(fork("F", a=law + end(), b=law + end())))
    assert analysis.probabilities(0.5)["I"]["S"][0] == pytest.approx(2 - 2 * math.exp(-0.5))
    with pytest.raises(InputError, match=r'f.xml:3: the paths to "S" add up to 1.26.* at t = 1,'):
        analysis.probabilities([0.5, 1])
    with pytest.raises(InputError, match="a collected expression depends on the time: give --time"):
        analysis.probabilities()


def test_a_model_needs_an_initiating_event():
    with pytest.raises(InputError, match="no initiating event has an event tree"):
        solved(ONE)
    with pytest.raises(InputError, match="one fault tree"):
        solved(gate("T", A))


@pytest.mark.parametrize("use", [analyze, open_psa, lambda t: simulate(t, 1), lambda t: diff(t, t)])
def test_nothing_takes_event_trees_for_one_top_event(use):
    with pytest.raises(InputError, match=r'no one top event.*"I.S"'):
        use(parse(plant(start(), ONE, DATA)))


def test_top_names_a_sequence_or_leaves_the_event_trees_aside():
    text = plant(start(), tree(house("H", True) + formula(G) + end()), SWITCHED, DATA)
    for analysis in (analyze(parse(text, top="S")), analyze(parse(text), top="I.S")):
        assert analysis.curve(1).unreliability[0] == pytest.approx(0.28)
        assert analysis.with_values({"B": 1}).curve(1).unreliability[0] == 1
    apart = analyze(parse(text.replace("<initial-state>", "<initial-state><odd/>"), top="G"))
    assert apart.curve(1).unreliability[0] == 0.1
    assert "left aside" in apart.warnings[0]
    with pytest.raises(InputError, match='no gate or event is named "GG"; did you mean "G"'):
        parse(text.replace(start(), ""), top="GG")
    with pytest.raises(InputError, match=r'several initiating events: choose "I.S", "J.S"'):
        parse(plant(start(), start("J"), ONE, DATA), top="S")
