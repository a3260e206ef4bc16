"""Hypotheses that can be met get a model with nothing trivial in it; contradictions get none."""

import json

import pytest

from senproof import *
from senproof.finite_models import FiniteModel, evaluate, find_witness
from senproof.terms import SET, TRUE, Term, make, subterms
from senproof.theorems import report, weaker

X, Y, Z, A, D = lifetimes("X"), *map(lifetime, "YZAD")
L, M, J, S = *map(index_set, "LMJ"), index_sets("S")
t, u, p = map(instant, "tup")
THEOREMS = report() | weaker()


def fails(i):
    return dft_event(X[i], t)


def witnessed(statement):
    """The witness's model as read back from JSON, after checking it."""
    found = find_witness(statement)
    assert found is not None
    model = FiniteModel.from_json(json.loads(json.dumps(found.to_json(), allow_nan=False)))
    assert all(evaluate(fact, model) is True for fact in statement.assume)
    for variable in statement.term.free:
        if variable.sort is SET and not variable.family:
            assert evaluate(Term("var", (), variable), model)
    for fact in statement.assume:
        if fact.op == "independent":
            chance = make("prob", fact.args[1])
            assert evaluate(make("product", fact.args[0], chance * (1 - chance)), model) > 0
    assert len(found.lines()) <= 16
    assert "\n" not in str(found)
    return model


@pytest.mark.parametrize("name", THEOREMS)
def test_every_theorem_has_a_witness_in_which_it_holds(name):
    theorem = THEOREMS[name]
    model = witnessed(theorem)
    assert evaluate(theorem.claim, model) is True
    for side in theorem.claim.args:
        assert 0 < evaluate(side if side.sort == "real" else prob(side), model) < 1


MANY = indices(*range(30))
SATISFIABLE = {
    "nothing": [],
    "a family": [nonempty(J), pairwise_disjoint(J, S), forall(J, lambda j: nonempty(S[j]))],
    "nested sets": [subset(L, M), ~eq(L, M), independent(M, fails)],
    "a defined set": [eq(M, image(L, lambda i: 2 * i) | indices(1001)), independent(M, fails)],
    "a large set": [subset(indices(*range(100, 112)), L), independent(L, fails)],
    "a long set": [eq(L, indices(*range(200))), independent(L, fails)],
    "ordered instants": [le(u, t), le(t + 3, 0), independent(L, fails)],
    "fixed probabilities": [
        independent(L, fails),
        forall(L, lambda i: eq(cdf(X[i], t), Fraction(1, 1000))),
    ],
    "a named probability": [independent(MANY, fails), forall(MANY, lambda i: eq(cdf(X[i], t), p))],
    "a joint probability": [
        eq(prob(fails(1) & fails(2)), Fraction(1, 10)),
        eq(prob(fails(1)), Fraction(1, 2)),
        eq(prob(fails(2)), Fraction(1, 2)),
    ],
    "distinct and independent": [independent(MANY, fails), distinct(*[X[k] for k in range(30)])],
    "a chain": [le(X[k], X[k + 1]) for k in range(10)],
    "a defined top": [eq(Y, n_or(MANY, X)), independent(MANY, fails), proper(Y)],
    "a shared spare": [
        independent(indices(0, 1), lambda i: dft_event(wsp(X[i], A, D), t)),
        distinct(X[0], X[1], A, D),
    ],
    "dependence": [~independent(indices(1, 2), fails)],
    "a bounded lifetime": [le(100, Y), le(Y, 101), ~eq(Y, Z)],
}


@pytest.mark.parametrize("name", SATISFIABLE)
def test_satisfiable_hypotheses(name):
    witnessed(Statement(name, SATISFIABLE[name], TRUE))


@pytest.mark.parametrize(
    "assume",
    [
        [nonempty(L), disjoint(L, L)],
        [distinct(Y, Y)],
        [eq(cdf(Y, t), 2)],
        [proper(Y), le(t + 1, 0), eq(cdf(Y, t), Fraction(1, 2))],
        [independent(indices(1, 2), lambda i: fails(0)), eq(cdf(X[0], t), Fraction(1, 2))],
        [~finite(L)],
    ],
)
def test_no_witness_where_there_is_no_finite_model(assume):
    assert find_witness(Statement("none", assume, TRUE)) is None


def test_a_set_is_empty_where_it_must_be():
    found = find_witness(Statement("empty", [disjoint(L, L), nonempty(M)], TRUE))
    assert evaluate(L, found.model) == frozenset()


def test_thousands_of_independent_lifetimes():
    top = prob(make("union", *map(fails, range(3000))))
    statement = Statement("wide", independent(indices(*range(3000)), fails), le(top, 1))
    found = find_witness(statement)
    assert len(str(found)) < 200
    assert sum(part.op == "app" for part in subterms(top)) == len(found.model.factors) == 3000
    assert evaluate(top, found.model) == 1 - Fraction(1, 2**3000)


def test_names_stay_on_one_line():
    odd = index_set("a\nb <i>")
    assert str(find_witness(Statement("odd", nonempty(odd), TRUE))) == '"a\\nb <i>" = {1}'
