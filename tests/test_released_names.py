"""Each name in an `__all__` of a release can still be imported from there. Never drop an entry."""

import json
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = json.loads(Path(__file__).with_name("released_names.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_name_stays(path):
    module = import_module(path)
    assert [name for name in RELEASED[path] if not hasattr(module, name)] == []
