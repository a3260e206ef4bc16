"""derive and dual find what the report has, and handle models that it lacks."""

import pytest
import sympy

from senproof import *
from senproof.theorems import report

X, W, Xa, Xd, t = *map(lifetimes, ["X", "W", "Xa", "Xd"]), instant("t")
Y, Ya, Yd = map(lifetime, ["Y", "Ya", "Yd"])
J, K, L, L1, L2 = map(index_set, ["J", "K", "L", "L1", "L2"])
S, A, T = map(index_sets, "SAT")

CLOSED_FORMS = [
    name for name, statement in report().items() if statement.claim.args[0].op == "prob"
]


def same_formula(derived, expected, *assume):
    claim = eq(derived.formula, expected)
    return prove(Statement("same", [*assume, derived.statement.assume], claim), witness=False)


def test_every_closed_form_of_the_report_is_covered():
    assert len(CLOSED_FORMS) == 14


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_the_formula_equals_the_reports(name):
    statement = report()[name]
    left, right = statement.claim.args
    derived = derive(*left.args[0].args)
    assert derived.verdict == "proved" and derived.witness is not None
    # 4.4 and 4.8 say by a hypothesis that some X[i] are spares.
    given = [fact for fact in statement.assume if fact.op == "forall" and fact.args[1].op == "eq"]
    assert same_formula(derived, right, *given).verdict == "proved"


def test_a_four_level_model():
    model = nr_or(K, lambda k: nr_and(T[k], lambda j: nr_or(A[j], lambda a: nr_and(S[a], X))))
    derived = derive(model, t)

    def parallel(over, works):
        return 1 - product(over, lambda i: 1 - works(i))

    def path(a):
        return product(S[a], lambda i: rel(X[i], t))

    expected = parallel(K, lambda k: product(T[k], lambda j: parallel(A[j], path)))
    assert derived.statement.claim is eq(rel(model, t), expected)
    assert derived.witness is not None


def test_the_hypotheses_are_the_plain_ones():
    derived = derive(r_or(nr_and(L1, X), nr_and(L2, X)), t)
    events = independent(L1 | L2, lambda i: drbd_event(X[i], t))
    assert derived.statement.assume == (finite(L1), finite(L2), disjoint(L1, L2), events)


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (X[3], cdf(X[3], t)),
        (
            n_or(L, lambda i: where(member(i, K), wsp(X[i], Xa[i], Xd[i]), X[i])),
            1
            - product(
                L, lambda i: where(member(i, K), rel(wsp(X[i], Xa[i], Xd[i]), t), rel(X[i], t))
            ),
        ),
        (
            r_or(nr_and(L | L1, X), nr_and(L | L2, X)),
            product(L, lambda i: rel(X[i], t))
            * (
                1
                - (1 - product(L1, lambda i: rel(X[i], t)))
                * (1 - product(L2, lambda i: rel(X[i], t)))
            ),
        ),
        (n_or(indices(), X), 0),
        (d_and(Y, Ya), cdf(Y, t) * cdf(Ya, t)),
        (
            d_and(d_or(X[0], X[1]), d_or(X[0], X[2])),
            1 - rel(X[0], t) * (1 - cdf(X[1], t) * cdf(X[2], t)),
        ),
        (
            nr_and(L, lambda i: r_or(X[i], W[i])),
            product(L, lambda i: 1 - cdf(X[i], t) * cdf(W[i], t)),
        ),
        (
            r_and(Y, nr_and(L, X), nr_and(L, W)),
            rel(Y, t) * product(L, lambda i: rel(X[i], t) * rel(W[i], t)),
        ),
        (
            n_and(L, lambda i: d_or(Y, X[i])),
            cdf(Y, t) + rel(Y, t) * product(L, lambda i: cdf(X[i], t)),
        ),
        (
            n_or(L, lambda i: wsp(X[3 * i], X[3 * i + 1], X[3 * i + 2])),
            1 - product(L, lambda i: rel(wsp(X[3 * i], X[3 * i + 1], X[3 * i + 2]), t)),
        ),
        (
            n_or(L, lambda i: where(member(i, K), W[i], X[i])),
            1 - product(L, lambda i: where(member(i, K), rel(W[i], t), rel(X[i], t))),
        ),
    ],
)
def test_other_models(model, expected):
    assert same_formula(derive(model, t), expected).verdict == "proved"


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (d_and(wsp(X[0], Ya, Yd), wsp(X[1], Ya, Yd)), "also used elsewhere"),
        (n_or(L, lambda i: wsp(X[i], Ya, Yd)), "share a part"),
    ],
)
def test_shared_parts_are_not_taken_for_independent_copies(model, cause):
    with pytest.raises(InputError, match=cause):
        derive(model, t)


def test_no_hypothesis_rules_out_a_case_of_the_dispatch():
    derived = derive(n_or(L, lambda i: where(eq(i, 0), wsp(Y, Ya, Yd), X[i])), t)
    assert "WSP" in repr(derived.formula)
    assert [fact.op for fact in derived.statement.assume] == ["finite", "independent"]


def test_what_is_no_model_is_refused():
    with pytest.raises(TypeError, match="derive: model must be a lifetime"):
        derive(L, t)


@pytest.mark.parametrize(
    "name", ["5.1", "5.2", "5.3", "network-sen-spares", "network-senplus-spares"]
)
def test_dual_gives_the_reports_other_model(name):
    left, right = report()[name].claim.args
    drbd, dft = left.args[0], right.args[0].args[0]
    assert dual(drbd).model is dft
    assert dual(dft).model is drbd
    assert dual(dft).statement.claim is report()[name].claim


def test_dual_refuses_a_mixed_model():
    with pytest.raises(InputError, match="mixes"):
        dual(d_or(Y, r_or(Ya, Yd)))


def test_sympy_gives_the_value_of_the_formula():
    expression = derive(nr_and(J, lambda j: r_or(X[2 * j], X[2 * j + 1])), t).to_sympy()
    (size,) = [symbol for symbol in expression.free_symbols if symbol.name == "|J|"]
    two_pairs = expression.subs(size, 2).doit()
    value = two_pairs.replace(sympy.Function("R_X"), lambda *_: sympy.Rational(1, 2))
    assert value == sympy.Rational(9, 16)


@pytest.mark.parametrize("name", ["2.7", "4.4", "4.5"])
def test_results_convert_and_display(name):
    result = prove(report()[name])
    assert result.to_sympy().has(sympy.Product)
    assert r"\prod" in result.to_latex()
    assert "<svg" in result._repr_html_() and "<math" in result._repr_html_()


def test_a_name_is_never_parsed_by_sympy():
    name = "__import__('os').getcwd()"
    expression = derive(lifetime(name), instant("lambda")).to_sympy()
    assert [symbol.name for symbol in expression.free_symbols] == ["lambda"]
    assert "getcwd" in expression.func.__name__


@pytest.mark.parametrize(
    ("model", "expected"),
    [
        (d_and(por(Y, Ya, Yd), X[0]), cdf(por(Y, Ya, Yd), t) * cdf(X[0], t)),
        (r_and(pand(Y, Ya), X[0]), rel(pand(Y, Ya), t) * rel(X[0], t)),
        (
            nr_and(L, lambda i: pand(X[2 * i], X[2 * i + 1])),
            product(L, lambda i: rel(pand(X[2 * i], X[2 * i + 1]), t)),
        ),
        (
            r_and(pand(n_or(L1, X), Y), nr_and(L2, X)),
            rel(pand(n_or(L1, X), Y), t) * product(L2, lambda i: rel(X[i], t)),
        ),
        (
            d_and(fdep(Y, X[0]), fdep(Y, X[1])),
            cdf(Y, t) + rel(Y, t) * cdf(X[0], t) * cdf(X[1], t),
        ),
    ],
)
def test_a_dynamic_gate_is_a_leaf(model, expected):
    derived = derive(model, t)
    assert derived.witness is not None
    assert same_formula(derived, expected).verdict == "proved"


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (n_or(L, lambda i: d_and(X[i], X[i + 1])), "fails for consecutive indices"),
        (nr_and(L, lambda i: r_or(X[i], X[i + 2])), "fails for consecutive indices"),
        (n_or(L, lambda i: d_and(X[i], X[2 * i + 1])), "fails for consecutive indices"),
        (d_and(n_or(L, X), n_or(L, lambda i: X[i + 1])), "fails for consecutive indices"),
        (n_or(L, lambda i: pand(X[i], X[i + 1])), "a member of X .* also used elsewhere"),
        (d_or(pand(Y, Ya), Y), "Y is part of .* also used elsewhere"),
        (d_and(pand(n_or(L, X), Y), n_or(L, X)), "also used elsewhere"),
        (d_and(pand(n_or(indices(0, 1), X), Y), X[1]), "also used elsewhere"),
        (d_and(n_or(L, lambda i: wsp(X[i], Xa[i], Xd[i])), n_or(L, X)), "also used elsewhere"),
    ],
)
def test_no_hypothesis_rules_out_the_model(model, cause):
    with pytest.raises(InputError, match=cause):
        derive(model, t)


def test_a_consecutive_system_of_a_given_size_has_a_closed_form():
    derived = derive(nr_and(index_range(0, 2), lambda i: r_or(X[i], X[i + 1])), t)
    expected = rel(X[1], t) + cdf(X[1], t) * rel(X[0], t) * rel(X[2], t)
    assert same_formula(derived, expected).verdict == "proved"


def test_a_second_row_of_parts_may_be_numbered_after_the_first():
    derived = derive(n_or(L, lambda i: d_and(X[i], X[i + 100])), t)
    assert disjoint(L, image(L, lambda i: i + 100)) in derived.statement.assume


def test_a_row_may_start_at_a_generic_index():
    n = natural("n")
    row = index_range(0, n)
    derived = derive(n_or(row, lambda i: d_and(X[i], X[i + n])), t)
    expected = 1 - product(row, lambda i: 1 - cdf(X[i], t) * cdf(X[i + n], t))
    assert derived.formula is expected and len(derived.statement.assume) == 1
    two_families = derive(n_or(L, lambda i: d_and(W[i], X[i + n])), t)
    assert all(fact.op != "disjoint" for fact in two_families.statement.assume)


@pytest.mark.parametrize(
    "model",
    [
        wsp(fdep(W[0], Y), fdep(W[0], Ya), fdep(W[0], Yd)),
        wsp(fdep(W[0], Y), Ya, fdep(W[0], Yd)),
        r_wsp(r_and(W[0], Y), r_and(W[0], Ya), Yd),
        d_or(pand(Y, d_and(Ya, Yd)), por(X[0], X[1], X[2])),
        r_or(fdep(Y, Ya), fdep(Y, Yd)),
    ],
)
def test_dual_assumes_nothing_about_a_trigger_or_an_order(model):
    assert dual(model).statement.assume == ()


def test_dual_lets_lifetimes_tie_at_infinity():
    assert dual(wsp(Y, Ya, NEVER)).statement.assume == (distinct(Y, Ya),)
    main = pand(X[0], X[1])
    assert eq(simultaneous(main, Yd), NEVER) in dual(wsp(main, Ya, Yd)).statement.assume


def test_dual_keeps_a_pand_whole():
    assert dual(d_or(pand(Y, d_or(Ya, Yd)), X[0])).model is r_and(pand(Y, r_and(Ya, Yd)), X[0])


def test_a_listed_vote_is_written_out():
    a, b, c = (cdf(X[i], t) for i in range(3))
    derived = derive(vote(2, indices(0, 1, 2), X), t)
    assert same_formula(derived, a * b + a * c + b * c - 2 * a * b * c).verdict == "proved"


def test_a_generic_vote_keeps_its_probability():
    derived = derive(r_and(vote(2, L1, X), nr_and(L2, X)), t)
    expected = rel(vote(2, L1, X), t) * product(L2, lambda i: rel(X[i], t))
    assert same_formula(derived, expected).verdict == "proved"
    assert "binomial" in derived.statement.notes[0] and derived.to_sympy().has(sympy.Product)


def test_every_input_of_a_vote_is_assumed_independent():
    derived = derive(vote(2, L, lambda i: d_and(X[i], W[i])), t)
    claim = forall(L, lambda i: eq(cdf(d_and(X[i], W[i]), t), cdf(X[i], t) * cdf(W[i], t)))
    assert prove(Statement("parts", derived.statement.assume, claim), witness=False)


def test_dual_swaps_the_gates_below_a_vote():
    k = natural("k")
    model = d_or(Y, vote(k, L, lambda i: d_and(X[i], W[i])))
    assert dual(model).model is r_and(Y, vote(k, L, lambda i: r_or(X[i], W[i])))


@pytest.mark.parametrize(
    ("over", "left"),
    [
        (indices(1) | index_set("L"), False),
        (index_range(1, natural("n") + 2), False),
        (index_range(1, natural("n")), True),
        (index_set("L"), True),
    ],
    ids=str,
)
def test_a_product_of_zeros_stays_only_where_its_set_may_be_empty(over, left):
    model = n_or(over, lambda i: fdep(lifetimes("X")[i], lifetime("T")))
    assert ("](0)" in repr(derive(model, instant("t")).formula)) == left
    assert not left or "](0)" not in repr(derive(model, 1, assume=[nonempty(over)]).formula)
