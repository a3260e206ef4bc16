"""Formulas that cancel, and formulas that are none."""

import pytest

from senproof.replay.certificates.closed_form import Formula
from senproof.replay.certificates.curves import Curve
from senproof.replay.proofs.reading import read_terms
from senproof.replay.proofs.terms import Rejected, Terms

F, R = "cdf(X[0], t)", "rel(X[0], t)"


def value(draft, formula, failed, working=None, instants=1):
    root, leaf, terms = draft.term(formula), draft.term("dft_event(X[0], t)"), Terms(10**6)
    table = read_terms(terms, draft.rows)
    leaves = [Curve((failed,), (1 - failed if working is None else working,))]
    curve = Formula(terms, table[root], [table[leaf]]).curve(leaves, instants)
    return curve.failed[0], curve.working[0]


@pytest.mark.parametrize(
    ("formula", "leaf", "expected"),
    [
        (f"sub('1', mul({R}, {R}))", [1e-200], (2e-200, 1)),
        (f"mul({F}, {F})", [1, 1e-200], (1, 2e-200)),
        (f"sub(add({F}, {R}), '1')", [1e-100], (0, 1)),
        (f"mul(sub({F}, '1'), '-1/3')", [0.25], (0.25, 0.75)),
        ("prob(dft_event(X[0], t))", [0.25], (0.25, 0.75)),
        ("prob(complement(dft_event(X[0], t)))", [0.25], (0.75, 0.25)),
        (f"sub(add({F}, '{10**900}'), '{10**900}')", [0.25], (0.25, 0.75)),
    ],
    ids=range(7),
)
def test_both_tails_keep_their_digits(draft, formula, leaf, expected):
    assert value(draft, formula, *leaf) == pytest.approx(expected, rel=1e-12, abs=1e-300)


@pytest.mark.parametrize(
    "formula", ["x", "cdf(X[1], t)", "cdf(X[0], u)", "rel(Y[0], t)", "prob(certain)", "exp('1')"]
)
def test_anything_else_is_no_formula(draft, formula):
    with pytest.raises(Rejected, match="not about one of the leaves"):
        value(draft, formula, 0.5)


@pytest.mark.parametrize(("squarings", "reason"), [(20, "cancels more"), (80, "overflows")])
def test_huge_numbers_are_given_up_on(draft, squarings, reason):
    huge = draft.term("'3'")
    for _ in range(squarings):
        huge = draft.row("mul", huge, huge)
    with pytest.raises(Rejected, match=reason):
        value(draft, draft.row("sub", huge, huge), 0.5)


def test_the_work_limit(draft):
    with pytest.raises(Rejected, match="so many times"):
        value(draft, F, 0.5, instants=10**9)
