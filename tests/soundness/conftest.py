"""The generators of this folder as fixtures. soak.py, a script, imports them directly."""

import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

collect_ignore = ["soak.py", "random_hints.py", "random_statements.py", "trials.py"]
collect_ignore += ["law_soak.py", "law_trials.py", "random_integrals.py", "random_law_steps.py"]


def load(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parent)
        return SimpleNamespace(**runpy.run_path(str(Path(__file__).with_name(f"{name}.py"))))


def fixture_of(name):
    return pytest.fixture(scope="session", name=name)(lambda: load(name))


random_terms = fixture_of("random_terms")
random_steps = fixture_of("random_steps")
random_statements = fixture_of("random_statements")
random_hints = fixture_of("random_hints")
random_laws = fixture_of("random_laws")
random_integrals = fixture_of("random_integrals")
trials = fixture_of("trials")
law_trials = fixture_of("law_trials")
