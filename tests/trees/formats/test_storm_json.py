from dataclasses import replace

import pytest

from senproof.errors import InputError
from senproof.galileo import parse

from .texts import document
from .texts import node as event


def test_it_gives_the_tree_that_galileo_gives():
    text = document(
        {"name": "T", "type": "vot", "voting": 2, "children": ["1", "2", 6]},
        {"name": "P", "type": "por", "inclusive": False, "children": ["4", "5"]},
        {"name": "S", "type": "spare", "children": ["7", "8"]},
        {"name": "D", "type": "pdep", "probability": "0.25", "children": ["4", "6"]},
        event("A", rate="2*x", transient=True),
        event("B", distribution="erlang", phases=3, rate=1e-3),
        {"name": "C", "type": "be", "distribution": "const", "failed": True},
        event("E", type="be_exp", repair="2"),
        {"name": "F", "type": "be", "distribution": "weibull", "rate": "9", "shape": "2"},
        {"name": "box", "type": "compound"},
        parameters={"x": ""},
    )
    galileo = parse(
        """param x; toplevel T; T 2of3 P S C; P por-excl A B; S spare E F; D pdep=0.25 A C;
        A lambda=2*x dorm=1 transient=1; B lambda=1e-3 phases=3 dorm=1; C prob=1;
        E lambda=0.5 dorm=1 repair=2; F rate=9 shape=2;"""
    )
    found, expected = (
        [replace(e, line=0) for e in t.elements.values()] for t in (parse(text), galileo)
    )
    assert found == expected


def test_nodes_of_one_name_stay_apart_and_any_can_be_the_top():
    text = document({"name": "T", "type": "and", "children": ["1", "2"]}, event("A"), event("A"))
    assert parse(text).elements["T"].inputs == ("A_1", "A_2")
    assert parse(text, top="A_2").top == parse(text, top="2").top == "A_2"


@pytest.mark.parametrize(
    ("node", "words"),
    [
        (event("A", rate="fast"), '"fast" is no number and no parameter'),
        (event("A", rate="0,5"), "has a comma"),
        (event("A", rate=-1), "0 or more"),
        (event("A", rate=float("nan")), "no number"),
        (event("A", rate=None), 'as its "rate"'),
        (event("A", distribution="gamma"), "not supported"),
        (event("A", id="0"), "id of another node"),
        ({"name": "A", "type": "adn"}, "unknown type"),
        ({"name": "A", "type": "or", "children": ["7"]}, "undefined"),
        ({"name": "A", "type": "or", "children": ["1"]}, "cycle"),
        ({"name": "A", "type": "or", "children": []}, "cannot have 0 children"),
        ({"name": "A", "type": "vot", "voting": "2", "children": ["0"]}, '"voting" from 1'),
    ],
)
def test_a_mistake_is_named_with_its_line(node, words):
    with pytest.raises(InputError) as caught:
        parse(document({"name": "T", "type": "or", "children": ["1"]}, node), "f.json")
    assert str(caught.value).startswith("f.json:3: ")
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"nodes": ' + "[" * 100_000, "deeper than the limit"),
        ('{"nodes": [],\n"nodes": []}', "twice"),
        ('{"nodes": [\n}', ":2: the JSON is malformed"),
        ('// note\n{"toplevel": "0"}', ":1: the JSON is malformed"),
        ('```json\n{"toplevel": "0"}\n```', "format of this file is unknown"),
        ('{"nodes": [1]}', 'no "data"'),
        ('{"nodes": []}', "--top"),
    ],
    ids=range(7),
)
def test_files_that_hold_no_tree(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)
