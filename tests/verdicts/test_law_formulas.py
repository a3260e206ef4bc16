"""`derive` gives an integral for any laws, and a closed form for exponential ones."""

import pytest

from senproof import *
from senproof.errors import InputError

A, B, Y, Z, Xa, Xd = map(lifetime, ["A", "B", "Y", "Z", "Xa", "Xd"])
a, b, t = parameter("a"), parameter("b"), instant("t")
RATES = [exponential(A, a), exponential(B, b)]


def test_a_lone_gate_gets_its_integral_and_the_hypotheses_for_it():
    derived = derive(pand(A, B), t)
    assert derived.formula is integral(B, t, lambda y: cdf(A, y))
    assert set(derived.statement.assume) == {independent_lifetimes(A, B), le(0, B)}
    assert derive(por(A, B), t).formula is integral(A, t, lambda y: 1 - cdf(B, y))


def test_a_spare_stays_a_leaf_unless_it_is_asked_for_or_says_how_it_ages():
    assert derive(wsp(Y, Xa, Xd), t).formula is cdf(wsp(Y, Xa, Xd), t)
    model = d_or(wsp(Y, Y + Z, NEVER), A)
    assert "∫" not in repr(derive(model, t).formula)
    assert "∫" in repr(derive(model, t, assume=[]).formula)


def test_equal_rates_are_a_case_of_the_closed_form():
    derived = derive(wsp(A, A + B, NEVER), t, assume=RATES)
    assert derived.formula.args[0] is eq(a, b) and le(0, t) in derived.statement.assume


def test_spares_over_a_generic_set_get_an_integral_each():
    X, L = lifetimes("X"), index_set("L")
    model = n_and(L, lambda i: wsp(X[2 * i], X[2 * i] + X[2 * i + 1], NEVER))
    assert repr(derive(model, t, assume=[]).formula).startswith("∏[i ∈ L](∫")


def test_a_mean_life():
    derived = derive(mean_life(r_or(A, B)), assume=RATES)
    assert derived.formula is 1 / a + 1 / b - 1 / (a + b)
    assert {lt(0, a), lt(0, b)} < set(derived.statement.assume)


@pytest.mark.parametrize(
    ("assume", "cause"), [(RATES, "may be infinite"), ([], "only for exponential parts")]
)
def test_a_mean_life_without_a_formula_is_refused(assume, cause):
    with pytest.raises(InputError, match=cause):
        derive(mean_life(pand(A, B)), assume=assume)


def test_a_model_needs_an_instant():
    with pytest.raises(TypeError, match="needs an instant t"):
        derive(pand(A, B))
