"""The importance of basic events inside dynamic modules, against solving each variant in full."""

import math
import re

import pytest

from senproof.trees import analyze

UNITS = "A lambda=1; B lambda=2 dorm=0.5; C lambda=0.5 dorm=0; S lambda=0.25;"


@pytest.mark.parametrize(
    "gates",
    [
        "T or A G; G and B C S;",
        "T or G S; G wsp A B C;",
        "T and G S; G pand H C; H wsp A B;",
        "T and G H; G wsp A B; H wsp S B C;",
        "T wsp A B; F fdep S B C; R or C;",
        "T wsp A B; P pdep=0.3 S A B;",
        "T and N S; N not G; G por A B C;",
        "T pand A B; F fdep S A B;",
    ],
)
def test_each_event_as_if_it_never_failed(solve, failure, gates):
    body = gates + UNITS
    found, top = solve(body).components(1), failure(body)
    assert len(found.events) >= 3 and not found.unsolved
    for name, (criticality, worth) in found.events.items():
        without = failure(re.sub(rf"\b({name} (lambda|pdep))=[\d.]+", r"\1=0", body))
        assert criticality == pytest.approx((top - without) / top, abs=1e-8)
        assert 1 / worth == pytest.approx(without / top, abs=1e-8)
    shares = [each.criticality for each in found.events.values()]
    assert shares == sorted(shares, reverse=True)


def test_a_law_that_needs_an_integral(solve):
    found = solve("T csp A B; A shape=2 rate=1; B lambda=1;").components(1).events
    assert found == {"A": (pytest.approx(1), math.inf), "B": (pytest.approx(1), math.inf)}


def test_a_limit_gives_no_number(lettered):
    found = analyze(lettered("T or G C; G wsp A B;"), quick=True, timeout=1e-9).components(1)
    assert found.unsolved == ("A", "B") and list(found.events) == ["C", "A", "B"]
    assert math.isnan(found.events["A"].criticality) and found.events["C"].criticality > 0
