import subprocess
import sys

import pytest

import senproof
from senproof import *
from senproof.terms.printing import latex, text

X, Y, L, M, t = lifetimes("X"), lifetime("Y"), index_set("L"), index_set("M"), instant("t")


def test_variables_are_the_same_by_name_and_sort():
    assert index_set("L") is L and lifetimes("X")[1] is X[1]
    assert instant("L") != L and lifetime("X") != X[0]


def test_bound_names_do_not_matter_and_are_not_captured():
    assert n_or(L, lambda a: X[a]) is n_or(L, X)
    inner_outer = union(L, lambda j: image(M, lambda i: 2 * i + j))
    assert inner_outer is not union(L, lambda j: image(M, lambda i: 2 * j + i))
    assert text(inner_outer) == "⋃[j ∈ L]({2i + j | i ∈ M})"


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: cdf(Y, 0.5), "cdf: the instant t must be a real, not the float 0.5"),
        (lambda: cdf(Y, cdf(Y, t)), "cdf: t must be an instant"),
        (lambda: 0.5 * cdf(Y, t), "operand of \\* must be a real, not the float"),
        (lambda: dft_event(t, Y), "dft_event: Q must be a lifetime"),
        (lambda: prob(Y), "prob: E must be an event, not a lifetime"),
        (lambda: d_or(Y, 3), "d_or: argument 2 must be a lifetime"),
        (lambda: wsp(Y, X, Y), "wsp: Xa must be a lifetime"),
        (lambda: product(L, X), "product: the value of f must be a real"),
        (lambda: n_or(L, Y), "n_or: f must be a function"),
        (lambda: n_or({1, 2}, X), "n_or: the first argument must be an index set"),
        (lambda: eq(L, t), "eq: b must be an index set"),
        (lambda: le(L, M), "le: a and b must be"),
        (lambda: X[1.0], "the index of X must be an index"),
        (lambda: X[True], "the index of X must be an index"),
        (lambda: Y - 1, "operand of - must be a real"),
        (lambda: image(L, lambda i: -i * i), "an index is made of indices"),
        (lambda: where(True, Y, Y), "where: condition must be a proposition"),
        (lambda: where(finite(L), Y, t), "where: b must be a lifetime"),
        (lambda: list(X), "has no end"),
        (lambda: Statement("s", [finite(L)], cdf(Y, t)), "claim must be a proposition"),
        (lambda: Statement("s", [L], finite(L)), "assume must be a proposition"),
        (lambda: Statement("s", [], L == L), "claim must be a proposition, not the Python value"),
    ],
)
def test_wrong_sorts_are_refused_by_name(build, message):
    with pytest.raises(TypeError, match=message):
        build()


def test_a_negative_index_is_refused():
    with pytest.raises(ValueError, match="natural number"):
        X[-1]


@pytest.mark.parametrize(
    "body",
    [
        lambda i: Y if member(i, M) else X[i],
        lambda i: Y if i == 0 else X[i],
        lambda i: Y if i != 0 else X[i],
        lambda i: Y if i in (0, 1) else X[i],
        lambda j: n_or(M, lambda i: Y if i == j else X[i]),
    ],
)
def test_python_cannot_branch_on_an_index(body):
    with pytest.raises(TypeError, match="where"):
        n_or(L, body)


def test_a_lambdas_argument_cannot_escape():
    escaped = []
    n_or(L, lambda i: escaped.append(i) or X[i])
    with pytest.raises(ValueError, match="outside its lambda"):
        Statement("s", [], member(escaped[0], L))


def test_hypotheses_are_numbered_one_by_one():
    statement = Statement("s", assume=[finite(L, M), [nonempty(L)]], claim=finite(L))
    assert statement.assume == (finite(L), finite(M), nonempty(L))


def test_whole_numbers_in_where_serve_as_reals_or_indices():
    assert (
        text(product(L, lambda i: where(member(i, M), 1, 0))) == "∏[i ∈ L](if i ∈ M then 1 else 0)"
    )
    assert X[where(finite(L), 1, 0)].args[0].sort == "index"


@pytest.mark.parametrize(
    ("term", "plain", "tex"),
    [
        (1 - (t - 2), "1 − (t − 2)", r"1 - \left(t - 2\right)"),
        (
            (t + 1) * Fraction(-1, 2),
            "(t + 1) · (−1/2)",
            r"\left(t + 1\right) \cdot \left(-\frac{1}{2}\right)",
        ),
        (cdf(X[3], t), "F(X[3], t)", "F_{{X}_{3}}(t)"),
        (product(index_set("i"), lambda i: t), "∏[j ∈ i](t)", r"\prod_{j \in i} \left(t\right)"),
        (~member(1, L), "1 ∉ L", r"1 \notin L"),
        (lifetime("X[1]"), '"X[1]"', r'{\text{"X[1]"}}'),
    ],
)
def test_printing(term, plain, tex):
    assert (text(term), latex(term)) == (plain, tex)


def test_a_name_is_never_a_latex_command():
    written = latex(lifetime("}\\input{x}$%\n"))
    assert r"\input" not in written and "\n" not in written
    assert written.replace(r"\{", "").count("{") == written.replace(r"\}", "").count("}")


def test_the_star_import_loads_no_solver_and_keeps_its_names():
    code = (
        "from senproof import *; import sys;"
        "print([m for m in ('z3', 'sympy', 'numpy', 'senproof.kernel') if m in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
    assert all(callable(getattr(senproof, name)) for name in {*senproof.__all__} - {"NEVER"})
    assert "exp" not in senproof.__all__
    assert repr(senproof.exp(1)) == "exp(1)"
