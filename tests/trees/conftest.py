import re
import runpy
from pathlib import Path
from types import SimpleNamespace

import pytest

from senproof.errors import InputError
from senproof.galileo import analyze, parse


@pytest.fixture(scope="session")
def all_orders():
    """The brute force for sequences and comparisons. It is also a script."""
    return SimpleNamespace(**runpy.run_path(str(Path(__file__).parent / "sequences/all_orders.py")))


@pytest.fixture
def lettered():
    """The tree of statements whose top event is T. A letter that is not defined has rate 1."""

    def read(body):
        statements = [part.split() for part in body.split(";") if part.split()]
        used = {
            word for words in statements for word in words[2:] if re.fullmatch(r"[A-Z]\d*", word)
        }
        rest = sorted(used - {words[0] for words in statements})
        return parse(f"toplevel T; {body}" + "".join(f"{name} lambda=1;" for name in rest))

    return read


@pytest.fixture
def solve():
    """The analysis of statements whose top event is T."""
    return lambda body, **values: analyze(parse(f"toplevel T;\n{body}"), values)


@pytest.fixture
def failure(solve):
    return lambda body, t=1, **values: solve(body, **values).curve(t).unreliability[0]


@pytest.fixture
def refusal(solve):
    """The message with which the statements are refused. They start on line 2."""

    def message(body, t=1, **values):
        with pytest.raises(InputError) as caught:
            solve(body, **values).curve(t)
        return str(caught.value)

    return message
