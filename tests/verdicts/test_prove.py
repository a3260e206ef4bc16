import dataclasses

import pytest

from senproof import *
from senproof.theorems import report

X, Y, L, M, t = lifetimes("X"), lifetime("Y"), index_set("L"), index_set("M"), instant("t")
TRUE_CLAIM, FALSE_CLAIM = eq(cdf(Y, t), 1 - rel(Y, t)), eq(cdf(Y, t), rel(Y, t))


@pytest.mark.parametrize("claim", [TRUE_CLAIM, FALSE_CLAIM])
@pytest.mark.parametrize(
    ("assume", "conflict"),
    [
        ([finite(L), nonempty(L), le(0, t), disjoint(L, L)], (2, 4)),
        ([member(0, L), disjoint(indices(0), L, M)], (1, 2)),
        ([le(1, t), le(t, 0)], (1, 2)),
        ([finite(L), distinct(Y, Y)], (2,)),
        ([proper(Y), eq(Y, before(Y, Y))], (1, 2)),
        ([finite(L), eq(cdf(Y, t), 2)], (2,)),
        ([eq(cdf(Y, t), Fraction(1, 2)), eq(rel(Y, t), Fraction(1, 3))], (1, 2)),
        ([eq(1, 2)], (1,)),
    ],
)
def test_contradictory_hypotheses_are_vacuous(assume, conflict, claim):
    for witness in (True, False):
        result = prove(Statement("s", assume, claim), witness=witness)
        assert (result.verdict, result.conflict) == ("vacuous", conflict)
        assert not result


def test_the_log_says_when_no_witness_and_no_conflict_is_found():
    endless = [member(0, L), forall(L, lambda i: member(i + 1, L))]
    result = prove(Statement("s", endless, TRUE_CLAIM))
    assert result.verdict == "proved" and result.witness is None
    assert "No model of the hypotheses was found" in result.log


def test_which_hypotheses_matter():
    result = prove(report()["2.9"], hypotheses=True)
    assert result.needs == ("needed", "undecided", "not needed", "needed")
    assert result.without[0].counterexample is not None
    assert result.without[2].proof.theorem.conclusion is result.without[2].statement.term


def test_a_result_cannot_be_relabelled():
    proved, refuted = (prove(Statement("s", [], claim)) for claim in (TRUE_CLAIM, FALSE_CLAIM))
    assert (proved.verdict, refuted.verdict) == ("proved", "refuted")
    for result, change in [
        (refuted, {"verdict": "proved"}),
        (refuted, {"verdict": "proved", "proof": proved.proof}),
        (proved, {"statement": refuted.statement}),
        (proved, {"verdict": "vacuous"}),
    ]:
        with pytest.raises(ValueError, match="lacks its evidence"):
            dataclasses.replace(result, **change)
    with pytest.raises(ValueError, match="no proved equation"):
        _ = refuted.formula
