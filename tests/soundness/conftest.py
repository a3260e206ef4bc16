"""The generators of this folder as fixtures. soak.py, a script, imports one of them directly."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

collect_ignore = ["soak.py"]


def load(name):
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name(f"{name}.py"))))


@pytest.fixture(scope="session")
def random_terms():
    return load("random_terms")


@pytest.fixture(scope="session")
def random_steps():
    return load("random_steps")


@pytest.fixture(scope="session")
def random_statements():
    return load("random_statements")
