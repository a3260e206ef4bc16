"""The first-order reading of each operator: what must follow, and what must not."""

import pytest

from senproof.replay import Solver
from senproof.replay.proofs import solver as solver_module

VALID = [
    "le(0, k)",
    "le(0, h[k])",
    "forall(S, le(0, _0))",
    "not_(eq(mul(2, j), add(mul(2, k), 1)))",
    "eq(where(le(t, u), t, u), where(le(u, t), u, t))",
    "eq(and_(), not_(or_()))",
    "le(at(t), never)",
    "not_(eq(certain, impossible))",
    "not_(proper(never))",
    "not_(distinct(never, before(a, a)))",
    "eq(dft_event(never, t), impossible)",
    "eq(dft_event(at(t), t), certain)",
    "eq(simultaneous(a, a), a)",
    "eq(after(never, a), never)",
    "eq(min(before(a, b), min(simultaneous(a, b), after(a, b))), a)",
    "eq(before(at('1'), at('2')), after(at('1'), at('0')))",
    "eq(drbd_event(r_or(a, b), t), complement(inter(dft_event(a, t), dft_event(b, t))))",
    "eq(dft_event(d_or(a, b), t), union(dft_event(a, t), dft_event(b, t)))",
    "distinct(a, b, c) => eq(wsp(a, b, c), r_wsp(a, b, c))",
    "proper(a) => le(at('0'), a)",
    "eq(at_least(2, A, A, B), A)",
    "eq(at_least(0, A), complement(at_least(99999999999, A)))",
    "eq(at_least(2, A, B, C), union(inter(A, B), inter(A, C), inter(B, C)))",
    "eq(big_inter(indices(), E[_0]), certain)",
    "eq(big_union(big_union(J, L[_0]), E[_0]), big_union(J, big_union(L[_0], E[_0])))",
    "eq(big_union(image(L, mul(3, _0)), E[add(_0, 2)]), big_union(L, E[add(mul(3, _0), 2)]))",
    "disjoint(image(L, add(mul(3, _0), 2)), image(J, mul(6, _0)), indices(1))",
    "disjoint(S, T, L, J) => and_(disjoint(S, T), disjoint(J, L), disjoint(T, J))",
    "pairwise_disjoint(indices(k, k), L)",
    "pairwise_disjoint(image(J, 0), L)",
    "member(1, indices(0, k)) => eq(k, 1)",
    "p => eq(where(p, S, L), S)",
    "forall(S, le(prob(E[_0]), t)) => member(k, S) => le(prob(E[k]), t)",
    "forall(S, finite(L[_0])) => member(1, S) => finite(L[1])",
    "eq(j, k) => eq(n_or(L[j], X[add(_0, j)]), n_or(L[k], X[add(_0, k)]))",
    "le(mul('2', t, u), add(mul(t, t), mul(u, u)))",
    "le('0', t) => le(t, u) => le(mul(t, t), mul(u, u))",
]

INVALID = [
    "le('0', t)",
    "le(1, k)",
    "eq(h[j], h[k])",
    "le(at('0'), a)",
    "nonempty(S)",
    "eq(a, b)",
    "eq(wsp(a, b, c), r_wsp(a, b, c))",
    "eq(before(a, a), a)",
    "eq(after(a, a), a)",
    "eq(X, X[0])",
    "or_(le(a, b), le(b, a))",
    "or_(eq(A, certain), eq(A, impossible))",
    "or_(le(n_or(S, X[_0]), a), le(a, n_or(S, X[_0])))",
    "or_(eq(dft_event(n_or(S, X[_0]), t), certain), eq(dft_event(n_or(S, X[_0]), t), impossible))",
    "not_(eq(a, b)) => distinct(a, b)",
    "distinct(a, b) => distinct(b, c) => distinct(a, b, c)",
    "le(at('0'), a) => proper(a)",
    "eq(at_least(2, A, B), union(A, B))",
    "eq(prob(A), prob(B))",
    "eq(cdf(a, t), rel(a, t))",
    "eq(cdf(a, t), cdf(a, u))",
    "eq(prob(E[j]), prob(E[k]))",
    "eq(cdf(X[j], f[k]), cdf(X[k], f[j]))",
    "eq(product(S, f[_0]), product(S, f[0]))",
    "eq(n_or(S, X[_0]), n_and(S, X[_0]))",
    "finite(L[0]) => forall(S, finite(L[_0]))",
    "member(k, S) => finite(L[k]) => forall(S, finite(L[_0]))",
    "subset(S, L) => eq(S, L)",
    "subset(union(S, L, indices(0)), union(S, indices(0)))",
    "disjoint(S, T) => disjoint(T, L) => disjoint(S, T, L)",
    "disjoint(union(S, T), union(L, J)) => disjoint(S, T) => disjoint(S, T, L, J)",
    "disjoint(union(S, T), union(L, J)) => disjoint(L, J) => disjoint(S, T, L, J)",
    "pairwise_disjoint(J, indices(0))",
    "not_(member(1, indices(0, k)))",
    "eq(where(p, S, L), S)",
    "eq(big_union(S, A), A)",
    "eq(big_inter(J, big_union(indices(0, 1), E[add(_0, _1)])),"
    "big_union(indices(0, 1), big_inter(J, E[add(_0, _1)])))",
    "le(t, mul(t, t))",
]


@pytest.mark.parametrize("text", VALID)
def test_valid(text, draft, check):
    assert check(draft.follows(text).log()).reason is None


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text, draft, check):
    assert "(smt): cvc5 " in check(draft.follows(text).log()).reason


def test_a_deep_term_still_depends_on_its_index(draft, check):
    deep = "complement(" * 50 + "E[_0]" + ")" * 50
    text = (
        f"member(k, S) => le(prob({deep.replace('_0', 'k')}), t) => forall(S, le(prob({deep}), t))"
    )
    assert "(smt): cvc5 " in check(draft.follows(text).log()).reason


def test_variables_of_one_name_and_two_sorts_differ(draft, check):
    lifetime, real = draft.row("var", "x", "lifetime"), draft.row("var", "x", "real")
    draft.step("smt", [], draft.row("or", draft.row("le", draft.row("at", real), lifetime)))
    assert "(smt): cvc5 " in check(draft.log()).reason


def test_the_solver_can_check_its_own_proofs(draft, check):
    log = draft.follows("distinct(a, b, c) => eq(wsp(a, b, c), r_wsp(a, b, c))").log()
    with Solver(check_proofs=True) as careful:
        assert check(log, solver=careful).accepted


def test_a_solver_that_is_stopped_is_no_pass_and_is_restarted(draft, check, monkeypatch):
    product = f"mul({', '.join(f'sub(t, f[{n}])' for n in range(40))})"
    hard = draft.follows(f"le('0', mul({product}, {product}))").log()
    with Solver() as solver:
        with monkeypatch.context() as patch:
            patch.setattr(solver_module, "SECONDS", 0.2)
            assert "unknown" in check(hard, solver=solver).reason
        assert check(type(draft)().follows("le(min(a, b), a)").log(), solver=solver).accepted
