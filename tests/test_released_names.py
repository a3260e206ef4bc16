"""A call of a name in an `__all__` of a release (e6190e5, 22671c0) still works.

released_names.json has each name, with the parameters of a function or class. Never drop an entry.
"""

import json
from importlib import import_module
from inspect import Parameter, signature
from pathlib import Path

import pytest

RELEASED = json.loads(Path(__file__).with_name("released_names.json").read_text(encoding="utf-8"))
BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def taking(parameters):
    return eval(f"lambda {parameters[1:-1]}: None")


def still_takes(function, parameters):
    """Whether each call that the released `parameters` allowed binds as it did."""
    old = list(signature(taking(parameters)).parameters.values())
    new = list(signature(function).parameters.values())
    positions = [p for p in new if p.kind in BY_POSITION]
    names = {p.name: p for p in new if p.kind in BY_NAME}
    required = {p.name for p in new if p.default is p.empty and p.kind not in VARIADIC}
    for position, was in enumerate(old):
        if was.kind in VARIADIC:
            shifted = was.kind is was.VAR_POSITIONAL and len(positions) != position
            if shifted or was.kind not in {p.kind for p in new}:
                return False
            continue
        ways = []
        if was.kind in BY_POSITION:
            ways.append(positions[position] if position < len(positions) else None)
        if was.kind in BY_NAME:
            ways.append(names.get(was.name))
        if ways[0] is None or ways[0] is not ways[-1]:
            return False
        if was.default is was.empty:
            required.discard(ways[0].name)
    return not required


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_name_stays_with_its_parameters(path):
    module = import_module(path)
    assert [name for name in RELEASED[path] if not hasattr(module, name)] == []
    broken = [
        name + parameters
        for name, parameters in RELEASED[path].items()
        if parameters and not still_takes(getattr(module, name), parameters)
    ]
    assert broken == []


@pytest.mark.parametrize(
    ("released", "now", "compatible"),
    [
        ("(a, b=...)", "(a=1, b=2, c=3, *, d=4)", True),
        ("(a, /, *, b)", "(renamed, b)", True),
        ("(a, *rest)", "(a, *others, b=1)", True),
        ("(a, b)", "(b, a)", False),
        ("(a, b)", "(a, renamed)", False),
        ("(a, b)", "(a, *, b)", False),
        ("(a, b)", "(a, b, /)", False),
        ("(a, b=...)", "(a)", False),
        ("(a, b=...)", "(a, b)", False),
        ("(a)", "(a, *, b)", False),
        ("(a, *, b=...)", "(a)", False),
        ("(a, *rest)", "(a, b=1, *rest)", False),
        ("(a, **named)", "(a)", False),
    ],
)
def test_which_changes_break_a_call(released, now, compatible):
    assert still_takes(taking(now), released) == compatible
