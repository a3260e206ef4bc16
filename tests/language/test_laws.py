"""The constructors of laws: what they stand for, how they print, and what they refuse."""

import pytest
import sympy

import senproof
from senproof import *
from senproof import exp
from senproof.language.source import as_python
from senproof.site.typesetting import Typesetter
from senproof.terms.printing import latex
from senproof.verdicts.to_sympy import to_sympy

A, B, C, X, L = lifetime("A"), lifetime("B"), lifetime("C"), lifetimes("X"), index_set("L")
a, b, s, t, m, n = *map(parameter, "abst"), natural("m"), natural("n")
NESTED = integral(C, t, lambda z: integral(B, z, lambda y: cdf(A, z - y)))

PRINTED = {
    "indep_lifetimes(X[i] | i ∈ L)": independent(L, X),
    "indep_lifetimes(A, B, C)": independent_lifetimes(A, B, C),
    "∀j ∈ L. indep_lifetimes(A, X[j])": forall(L, lambda i: independent_lifetimes(A, X[i])),
    "indep_lifetimes(if i = 0 then A else X[i] | i ∈ {0, 1})": independent(
        indices(0, 1), lambda i: where(eq(i, 0), A, X[i])
    ),
    "∀u ≥ 0. Rel(A, u) ≤ s": always(lambda u: le(rel(A, u), s)),
    "0 ≤ a + b ∧ (∀s ≥ 0. Rel(A, s) = exp(−(a + b) · s))": exponential(A, a + b),
    "∀s. F(A, s) = F(B, s)": same_law(A, B),
    "∀s. P(fails(A Δ const(s))) = 0": continuous(A),
    "WSP(A, A + B, +∞)": wsp(A, A + B, NEVER),
    "(A ◁ B) + C": before(A, B) + C,
    "∫[0 ≤ y ≤ t](∫[0 ≤ z ≤ y](F(A, y − z)) dF(B, z)) dF(C, y)": NESTED,
    "mean_life(A) = 1 / a": eq(mean_life(A), 1 / a),
    "a · (b / t) = a · b / t": eq(a * (b / t), a * b / t),
    "a / (b / t) = a / b / (t · s)": eq(a / (b / t), a / b / (t * s)),
    "(a / b)^n": (a / b) ** n,
    "1/6 · a = a / 0": eq(a / 6, a / 0),
    "X[m · n]": X[m * n],
    "X[2^(n + 1) ∸ 1]": X[2 ** (n + 1) - 1],
    "[0, n · 2^(n ∸ 1))": index_range(0, n * 2 ** (n - 1)),
    "a^(n · n ∸ m)": a ** (n**2 - m),
    "2^n − 1 ≤ m · n": le(2**n - 1, m * n),
}


@pytest.mark.parametrize("text", PRINTED)
def test_each_is_printed_and_typeset(text):
    term = PRINTED[text]
    assert repr(term) == text
    for shown in (latex(term), Typesetter([term]).formula(term)):
        assert all(variable.name in shown for variable in term.free)
        assert ">_<" not in shown


@pytest.mark.parametrize(
    "text", [text for text in PRINTED if "∸ 1]" not in text and "∸ m" not in text]
)
def test_each_is_written_back_as_python(text):
    term = PRINTED[text]
    names = {name: getattr(senproof, name) for name in (*senproof.__all__, "exp")}
    assert eval(as_python(term, []), names) is term


def test_latex_and_mathml():
    term = integral(B, t, lambda y: y / a)
    assert latex(term) == r"\int_{[0,\, t]} \left(\frac{y}{a}\right) \mathrm{d}F_{B}(y)"
    assert "<mfrac><mrow><mi>y</mi></mrow><mrow><mi>a</mi></mrow></mfrac>" in Typesetter(
        [term]
    ).formula(term)


def test_products_and_powers_are_indices_only_where_one_is_expected():
    assert [side.sort for side in eq(m * n, 2**n - 1).args] == ["real", "real"]
    assert X[2 * m * 3].args[0].op == "mul"
    assert member(m * n - 1, L).args[0].op == "monus"


@pytest.mark.parametrize("index", [-n, -n * m, m * n + -1, m * n / 2, n / m, n * a, a**n, exp(n)])
def test_what_is_no_index_is_refused(index):
    with pytest.raises(TypeError, match="must be an index"):
        X[index]


@pytest.mark.parametrize(
    ("g", "named"),
    [
        (lambda y: a + 1 / y, "1 / y"),
        (lambda y: where(le(y, 1), a, y), "if y ≤ 1 then a else y"),
        (lambda y: y * prob(dft_event(A, y)), r"P\(DFT_event\(A, y\)\)"),
        (lambda y: a ** where(le(y, 1), m, n), r"a\^"),
        (lambda y: integral(B, t, lambda z: z / y), "∫.*z / y"),
    ],
)
def test_an_integrand_outside_the_class_is_refused_by_name(g, named):
    with pytest.raises(TypeError, match=f"outside the class of integrands.*({named})"):
        integral(A, t, g)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: always(eq(a, b)), "always: p must be a function of one instant"),
        (lambda: always(lambda u: u), "always: the value of p must be a proposition"),
        (lambda: exponential(A, 0.5), "exponential: rate must be a real, not the float"),
        (lambda: exponential(a, A), "exponential: X must be a lifetime"),
        (lambda: independent_lifetimes(A, fails(B)), "argument 2 must be a lifetime"),
        (lambda: integral(t, A, lambda y: y), "integral: Y must be a lifetime"),
        (lambda: A + 1, r"an operand of \+ must be a lifetime"),
        (lambda: A / 2, "an operand of / must be a real"),
        (lambda: a // b, "no // or %"),
    ],
)
def test_wrong_arguments_are_named(build, message):
    with pytest.raises(TypeError, match=message):
        build()


def test_an_instant_cannot_leave_its_lambda():
    kept = []
    law = always(lambda u: kept.append(u) or le(0, u))
    with pytest.raises(ValueError, match="outside its lambda"):
        Statement("leak", [law], le(0, kept[0]))


def test_sympy_evaluates_an_integral_and_a_mean_life():
    y, end = sympy.Symbol("y", real=True), sympy.Symbol("t", real=True)
    found = to_sympy(integral(B, t, lambda y: y / 2) + mean_life(A) / a)
    found = found.replace(sympy.Function("F_B"), lambda u: u**2).subs(end, 1)
    found = found.replace(sympy.Function("R_A"), lambda u: sympy.exp(-2 * u)).doit()
    assert found.subs(sympy.Symbol("a", real=True), 3) == sympy.Rational(1, 2)
    assert y not in found.free_symbols


def test_a_sum_and_a_failure_at_any_time_are_drawn():
    picture = draw(fails(wsp(A, A + B, NEVER)))._repr_svg_()
    assert "a + b" in picture
    assert "fails at some time" in picture
