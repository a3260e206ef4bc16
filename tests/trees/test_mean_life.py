"""The mean time to failure as a formula, against textbooks and against the numbers."""

import math

import pytest
import sympy

from senproof import InputError
from senproof.trees import analyze, parse

PARTS = "A lambda=a; B lambda=b dorm=c;"
SHARED = "T and L R; L wsp A B; R wsp C B; C lambda=a;"


def solved(body, values=None):
    return analyze(parse(f"param a; param b; param c; toplevel T; {body}"), values, quick=True)


@pytest.mark.parametrize(
    ("body", "text", "more"),
    [
        ("T and A B; A lambda=a; B lambda=b;", "1/a + 1/b − 1/(a + b)", ()),
        ("T csp A B; A lambda=a; B lambda=b;", "(a + b)/(a·b)", ()),
        ("T 2of3 A B C; A lambda=a; B lambda=a; C lambda=a;", "5/(6·a)", ()),
        ("T or A; A lambda=a phases=4;", "4/a", ()),
        ("T or A B; A lambda=a; B prob=b;", "(1 − b)/a", ()),
        ("T or A B; A lambda=a; B prob=1;", "0", ()),
        ("T or A; A lambda=a-b;", "1/(a − b)", ("a − b > 0", "a ≠ b")),
        ("T pand A B; A lambda=a; B lambda=b;", "infinite", ()),
        ("T and A B; A lambda=a; B prob=b;", "infinite", ("b ≠ 1",)),
    ],
)
def test_known_formulas(body, text, more):
    found = solved(body).mean_life()
    assert found.text == text
    assert set(found.conditions) - {"a > 0", "b > 0"} == set(more) and "a > 0" in found.conditions


@pytest.mark.parametrize("values", [(0.5, 0.3, 0.25), (1, 1, 1), (0.5, 1, 0.5)])
@pytest.mark.parametrize(
    "body",
    [
        f"T wsp A B; {PARTS}",
        f"{SHARED} {PARTS}",
        f"T or G C; G pand A B; C lambda=0.5 phases=3; {PARTS}",
        f"T and G H; G or A C; H or B C; C lambda=1/c; {PARTS}",
        "T or G C; G csp A B; A lambda=1; B lambda=2; C lambda=a*b;",
        "T csp A B; D pdep=c C B; A lambda=a; B lambda=b; C lambda=1;",
        f"T pand A B; {PARTS}",
    ],
    ids=lambda body: body[:24],
)
def test_the_formula_has_the_computed_value_even_at_equal_rates(body, values):
    given = dict(zip("abc", values, strict=True))
    analysis = solved(body, given)
    formula = analysis.mean_life()
    assert formula == solved(body).mean_life() and not formula.unequal
    value = float(sympy.sympify(formula.sympy).subs(given))
    assert math.isclose(value, analysis.mean_time_to_failure(), rel_tol=1e-7)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("T or A B; A lambda=a; B rate=2 shape=2;", 'the law of "B" is not exponential'),
        ("T or A; A lambda=a^0.5;", "rational in the parameters"),
        ("T csp A B; A lambda=a; B rate=2 shape=2;", 'the module "T" has no exact law'),
        ("T or A; A lambda=1;", "no parameters"),
        ("T or A; A lambda=1/(a-a);", "divides by 0"),
        ("T or A; A lambda=a repair=1;", "not supported"),
        (
            f"T and {' '.join(f'E{n}' for n in range(9))};"
            + "".join(f"E{n} lambda=a+{2**n};" for n in range(9)),
            "too long",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_a_tree_without_a_formula_is_told_why(body, reason):
    with pytest.raises(InputError, match=reason):
        solved(body).mean_life()
