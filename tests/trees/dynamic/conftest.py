"""The generators of this folder as fixtures. soak.py, a script, imports them directly."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from senproof.trees.dynamic import Modules
from senproof.trees.formats import parse
from senproof.trees.structure.blocks import decompose

collect_ignore = ["soak.py"]


def _names(file):
    return runpy.run_path(str(Path(__file__).with_name(file)))


@pytest.fixture(scope="session")
def reference():
    return SimpleNamespace(**_names("direct.py") | _names("random_trees.py"))


@pytest.fixture
def tree():
    """The tree of statements whose top event is T. A to E have rate 1 unless they are defined."""

    def read(body):
        words = body.replace(";", " ; ").split()
        defined = {
            word for before, word in zip([";", *words], words, strict=False) if before == ";"
        }
        rest = "".join(f"{name} lambda=1;" for name in "ABCDE" if name in set(words) - defined)
        return parse(f"toplevel T;\n{body}\n{rest}")

    return read


@pytest.fixture
def extremes(tree, reference):
    """The least and the greatest unreliability of such statements."""
    return lambda body, t=1, **limits: reference.engine_range(tree(body), t, **limits)[:2]


@pytest.fixture
def module(tree):
    """The engine for such statements, and their first leaf."""

    def make(body, values=None, **limits):
        top, _ = decompose(read := tree(body))
        return Modules(read, top, values or {}, **limits), top.leaves[0]

    return make
