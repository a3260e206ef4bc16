"""Each construct of docs/spec/dynamic.md, against a value worked out from that page."""

import math
from math import exp

import pytest

from senproof.errors import InputError
from senproof.trees import analyze

F = 1 - exp(-1)  # of one event of rate 1 by t = 1
TWO_IN_TURN = 1 - 2 * exp(-1)
FIRST_OF_TWO = (1 - exp(-2)) / 2
IN_ORDER = F**2 / 2


@pytest.mark.parametrize(
    ("body", "value"),
    [
        ("T and L R; L csp A S; R csp B S; S lambda=1 dorm=0;", 1 - 4 / math.e + 5 * exp(-2)),
        ("T or L R; L csp A S; R csp B S; S lambda=1 dorm=0;", 1 - 3 * exp(-2)),
        ("T csp A G; G or B C;", F**2),  # a subtree is cold as a whole
        ("T csp A G; G csp B C;", 1 - 2.5 / math.e),
        ("T wsp A A;", F),
        ("T and L R; L hsp A B; R hsp A C;", F**3),
        ("T csp A B; D fdep C A B;", 1 - 2 * exp(-2)),
        ("T hsp A B; D fdep A B;", F),
        ("T pand A B; D fdep A B;", FIRST_OF_TWO),  # the trigger is first
        ("T pand B A; D fdep A B;", IN_ORDER),
        ("T pand A A;", F),
        ("T pand-excl A A;", 0),
        ("T pand G H; G or A B; H or A;", F),
        ("T por A B;", FIRST_OF_TWO),
        ("T por A G; G or A B;", FIRST_OF_TWO),
        ("T por-excl A G; G or A B;", 0),
        ("T and A B; S seq A B;", TWO_IN_TURN),
        ("T or B; S seq A B; B lambda=1 phases=2;", 1 - 2.5 / math.e),
        ("T or B; G or A B; S seq G B;", TWO_IN_TURN),
        ("T or B; S seq A B; B prob=0.5;", F / 2),  # the demand waits
        ("T or A; M mutex A B;", FIRST_OF_TWO),
        ("T and A B; M mutex A B;", 0),
        ("T or A; D pdep=0.25 B A; A lambda=0;", F / 4),
        ("T and A B; D pdep=0.25 C A B; A lambda=0; B lambda=0;", F / 4),  # one toss
        ("T csp A B; D pdep=0.25 C A B; A lambda=0; B lambda=0;", F / 4),
        ("T and A B; B lambda=1 transient=1;", TWO_IN_TURN),
        ("T csp G B; G or A P; P prob=1;", F),
        ("T pand G B; D fdep C G; G and A Z; Z lambda=0; H por C C;", IN_ORDER),
    ],
)
def test_values(body, value, extremes):
    assert extremes(body) == pytest.approx((value, value), rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("body", "low", "high", "words"),
    [
        (
            "T pand A B; D fdep C A B; A lambda=0; B lambda=0;",
            0,
            F,
            'through the fdep gate "D", and their order matters to the pand gate "T"',
        ),
        ("T pand P Q; P prob=0.5; Q prob=0.25;", 0, 0.125, "can fail from the start"),
        (
            "T or L; L csp A S; R csp A S; S lambda=0;",
            0,
            F,
            'when "A" fails, the csp gate "L" and the csp gate "R" need a spare',
        ),
    ],
)
def test_a_range_names_its_cause(body, low, high, words, tree):
    found = analyze(tree(body), quick=True).range(1)
    assert (*found.low, *found.high) == pytest.approx((low, high), rel=1e-10, abs=0)
    assert words in found.cause


def test_an_order_that_changes_nothing_is_no_range(module):
    modules, leaf = module("T and L R; L csp A S; R csp B S; D fdep C A B; S lambda=1 dorm=0;")
    solution = modules.solve(leaf)
    assert solution.cause is None
    assert solution.low is solution.high


def test_the_moment_of_waking_decides_what_is_activated(tree, reference):
    """G2 wakes when P fails. It uses U1 then only if X has not failed yet, and then Y ages."""
    read = tree(
        "T or G1 Z; G1 wsp P U; U or W; W lambda=0; H and G2 W; G2 wsp U1 V; U1 or X Y;"
        "D fdep A P X; K fdep Y Z; N fdep H Z; P lambda=0; X lambda=0; V lambda=0; Z lambda=0;"
        "Y lambda=1 dorm=0;"
    )
    assert reference.engine_range(read, 1)[:2] == pytest.approx((0, TWO_IN_TURN))


@pytest.mark.parametrize(
    ("body", "value", "words"),
    [
        (
            "T csp A B; A lambda=0.5; B lambda=0.7;",
            1 - 3.5 * exp(-0.5) + 2.5 * exp(-0.7),
            "where Storm takes dorm=1",
        ),
        (
            "T or P G; P wsp A B; G and B C; A lambda=0.5; B lambda=0.3 dorm=0.2; C lambda=0.4;",
            0.153806331490,
            "active from the start",
        ),
        (
            "T 3of3 A F B; F fdep C A; A lambda=0.1; B lambda=0.2; C lambda=0.4;",
            0.0713238910008,
            "it is an AND of the other 2",
        ),
        ("T and B S; S seq B C;", F, "lists a seq, which is left out"),
        (
            "T or A; F fdep G A; G or S B; S csp B C; B lambda=1 dorm=0; C lambda=1 dorm=0;",
            F,
            "is never activated",
        ),
    ],
)
def test_what_may_surprise_is_warned_of(body, value, words, tree):
    analysis = analyze(tree(body), quick=True)
    assert analysis.curve(1).unreliability[0] == pytest.approx(value, rel=1e-10)
    assert {words in warning for warning in analysis.warnings} == {True}


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("T pand N B; N not A;", 'the not gate "N" can stop having failed'),
        ("T and L N; N not R; L csp A C; R csp B C;", 'the not gate "N" can stop having failed'),
        ("T or B; N not A; F fdep N B;", 'the not gate "N" is in a trigger'),
        ("T seq A B;", "is a seq: it cannot fail"),
        ("T or A; F fdep S A; S seq B C;", "has a seq as an input"),
        ("T por A W; W rate=1 shape=2;", '"W", in the entangled module "T", has a weibull law'),
        ("T por A W; W;", "has no law"),
        ("T por A W; W lambda=1e-200;", "outside 1e-140"),
        ("T por A W; W lambda=1 repair=2;", "repair"),
    ],
)
def test_refusals_name_their_cause(body, words, tree):
    with pytest.raises(InputError) as caught:
        analyze(tree(body), quick=True).curve(1)
    assert words in str(caught.value)


def test_a_negation_may_stand_above_a_module(tree):
    analysis = analyze(tree("T not G; G por A B;"), quick=True)
    assert analysis.curve(1).reliability[0] == pytest.approx(FIRST_OF_TWO)
