import random
from xml.etree import ElementTree

import pytest

from senproof import *
from senproof.site.typesetting import Typesetter
from senproof.terms import EVENT, INDEX, REAL, Term, make, var
from senproof.terms.notation import FORMS, INFIX
from senproof.terms.printing import text
from senproof.terms.signature import FIXED, VARIADIC

X, L, t = lifetimes("X"), index_set("L"), instant("t")


def typeset(term):
    return ElementTree.fromstring(Typesetter([term], longest=10**9).formula(term))


def signs(term):
    return "".join(typeset(term).itertext())


@pytest.mark.parametrize(
    ("sort", "operators"), [(REAL, ["add", "sub", "mul"]), (EVENT, ["union", "inter"])]
)
def test_signs_and_brackets_are_those_of_the_logs_however_a_formula_wraps(sort, operators):
    rng = random.Random(0)

    def grown(depth):
        if not depth or rng.random() < 0.15:
            return var(rng.choice(["x", "y", "long"]), sort)
        op = rng.choice(operators)
        return Term(op, [grown(depth - 1) for _ in range(2 if op == "sub" else rng.randint(2, 3))])

    for _ in range(150):
        term = grown(5)
        assert signs(term) == text(term).replace(" ", "").replace("·", "⋅").replace("^", "")


def test_every_operator_shows_all_its_arguments():
    variadic = [(op, sort, sort) for op, (_, sorts) in VARIADIC.items() for sort in sorts]
    variadic.remove(("mul", INDEX, INDEX))  # two index variables cannot be multiplied
    for op, *sorts in [*FIXED, *variadic]:
        args = [var(f"v{n}", sort) for n, sort in enumerate(sorts)]
        shown = signs(Term(op, args, 2 if op == "at_least" else None))
        assert shown
        assert all(shown.count(arg.data.name) == 1 for arg in args), (op, shown)
    assert {*FORMS, *INFIX} <= {op for op, *_ in [*FIXED, *variadic]}


def test_bound_indices_capture_nothing():
    named = index_set("i")
    term = n_or(L, lambda j: n_and(named, lambda k: X[j + 2 * k]))
    assert signs(term) == "n_ORj∈L(n_ANDa∈i(Xj+2a))"


def test_a_name_is_not_taken_for_a_member_of_a_family():
    term = make("and", proper(lifetime("X_i")), proper(lifetime("X1")), proper(X[1]))
    formula = typeset(term)
    assert [element.text for element in formula.iter("mi")] == ["X_i", "X1", "X"]


def test_cases_and_ind_set():
    listed = ind_set([indices(0), L])
    term = union(L, lambda i: where(member(i, L), indices(i), listed(i)))
    assert signs(term) == "⋃i∈L({i}ifi∈Lind_set[{0};L](i)otherwise)"


def test_a_long_formula_comes_in_pieces_that_can_wrap():
    term = make("mul", *(1 - cdf(X[n], t) for n in range(40)))
    assert len(list(typeset(term).iter("math"))) == 40


def test_powers_votes_and_order():
    k, r, Y = natural("k"), instant("r"), lifetime("Y")
    term = lt(r * (1 - r) ** (k - 1), card(index_range(1, k)))
    assert signs(term) == "r⋅(1−r)k∸1<|[1,k)|"
    assert ["".join(part.itertext()) for part in typeset(term).find(".//msup")] == ["(1−r)", "k∸1"]
    assert signs(pand(vote(k, L, X), por(Y, X[0]))) == "PAND(VOTE(k;Xi∣i∈L),Y⊴X0)"
