"""The generators of this folder as fixtures. soak.py, a script, imports them directly."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

collect_ignore = ["soak.py", "random_hints.py", "random_statements.py", "trials.py"]


def load(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parent)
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


@pytest.fixture(scope="session")
def random_hints():
    return load("random_hints")


@pytest.fixture(scope="session")
def random_laws():
    return load("random_laws")


@pytest.fixture(scope="session")
def trials():
    return load("trials")
