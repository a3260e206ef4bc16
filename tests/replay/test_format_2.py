"""What format 2 adds: each operator and definition, with cases to accept and to reject."""

import pytest

from senproof.replay.proofs import theory
from senproof.replay.proofs.terms import FIRST_FORMAT, Terms

OPERATORS = [
    *("monus(j, k)", "choose(n, k)", "card(S)", "index_range(j, k)", "set_inter(S, L)"),
    *("set_minus(S, L)", "to_real(k)", "power(x, k)", "exp(x)", "total(S, f[_0])"),
    *("at_least_of(S, E[_0], k)", "vote(S, X[_0], k)"),
]

ILL_SORTED = [
    *("monus(x, y)", "choose(x, k)", "card(A)", "index_range(k)", "set_inter(A, B)"),
    *("set_minus(S, L, T)", "to_real(x)", "power(x, y)", "power(j, k)", "exp(k)", "total(S, _0)"),
    *("at_least_of(S, E[_0])", "vote(S, E[_0], k)", "vote(S, X[_0], x)"),
    *("inter(S, L)", "sub(j, k)", "mul(card(S), k)"),
]

NEW, MORE = "and_(finite(S), not_(member(k, S)))", "union(S, indices(k))"

# Each statement, with a part of it and a replacement for that part which makes it false.
DEFINITIONS = {
    "total_empty": ("eq(total(indices(), f[_0]), '0')", "'0'", "'1'"),
    "total_insert": (
        f"implies({NEW}, eq(total({MORE}, f[_0]), add(f[k], total(S, f[_0]))))",
        *("add", "mul"),
    ),
    "finite_range": ("finite(index_range(k, n))", "index_range(k, n)", "S"),
    "card_empty": ("eq(card(indices()), 0)", "0", "1"),
    "card_insert": (f"implies({NEW}, eq(card({MORE}), add(card(S), 1)))", NEW, "and_(finite(S))"),
    "choose_zero": ("eq(choose(n, 0), 1)", "n, 0", "0, n"),
    "choose_empty": ("eq(choose(0, add(k, 1)), 0)", "add(k, 1)", "k"),
    "choose_next": (
        "eq(choose(add(n, 1), add(k, 1)), add(choose(n, k), choose(n, add(k, 1))))",
        *("choose(n, k)", "choose(k, n)"),
    ),
    "power_zero": ("eq(power(x, 0), '1')", "'1'", "x"),
    "power_next": ("eq(power(x, add(n, 1)), mul(x, power(x, n)))", "mul", "add"),
    "exp_add": ("eq(exp(add(x, y)), mul(exp(x), exp(y)))", "mul", "add"),
    "exp_bound": ("le(add('1', x), exp(x))", "le", "eq"),
    "at_least_of_zero": ("eq(at_least_of(S, E[_0], 0), certain)", "certain", "impossible"),
    "at_least_of_empty": (
        "eq(at_least_of(indices(), E[_0], add(n, 1)), impossible)",
        *("add(n, 1)", "n"),
    ),
    "at_least_of_insert": (
        f"implies({NEW}, eq(at_least_of({MORE}, E[_0], add(n, 1)), union("
        "at_least_of(S, E[_0], add(n, 1)), inter(E[k], at_least_of(S, E[_0], n)))))",
        *("E[k]", "E[n]"),
    ),
    "vote_zero": ("eq(vote(S, X[_0], 0), at('0'))", "at('0')", "never"),
    "vote_event": (
        "implies(and_(finite(S), le(1, n)), eq("
        "dft_event(vote(S, X[_0], n), t), at_least_of(S, dft_event(X[_0], t), n)))",
        *("le(1, n)", "le(0, n)"),
    ),
}

VALID = [
    "and_(eq(monus(5, 2), 3), eq(monus(2, 5), 0))",
    "le(k, n) => eq(add(monus(n, k), k), n)",
    "and_(le(0, card(S)), le(0, choose(n, k)), le('0', to_real(monus(j, k))))",
    "eq(to_real(add(n, 1)), add(to_real(n), '1'))",
    "not_(eq(to_real(n), '1/2'))",
    "le('0', x) => le('0', mul(to_real(card(S)), x))",
    "eq(index_range(1, 3), indices(1, 2))",
    "le(n, k) => eq(index_range(k, n), indices())",
    "eq(index_range(0, add(n, 1)), union(index_range(0, n), indices(n)))",
    "eq(image(index_range(0, n), add(_0, 1)), index_range(1, add(n, 1)))",
    "forall(index_range(0, 2), proper(X[_0])) => proper(X[1])",
    "eq(union(set_inter(S, L), set_minus(S, L)), S)",
    "disjoint(set_minus(S, L), set_inter(S, L), set_minus(L, S))",
    "eq(set_minus(indices(0, 1), indices(1, 2)), indices(0))",
    "eq(set_inter(image(S, mul(2, _0)), indices(1)), indices())",
    "eq(x, y) => eq(j, add(n, 1)) => eq(power(x, j), power(y, add(n, 1)))",
    "eq(exp(add(x, y)), exp(add(y, x)))",
    "eq(prob(A), '1') => eq(power(prob(A), 2), power('1', 2))",
    "eq(j, k) => eq(choose(j, k), choose(k, k))",
    "forall(S, le(exp(f[_0]), t)) => member(k, S) => le(exp(f[k]), t)",
    "eq(j, k) => and_(eq(card(L[j]), card(L[k])), eq(total(L[j], f[_0]), total(L[k], f[_0])))",
    "eq(card(S), n) => eq(total(L, power(f[_0], card(S))), total(L, power(f[_0], n)))",
    "eq(choose(j, k), monus(n, 1)) => eq(prob(E[choose(j, k)]), prob(E[monus(n, 1)]))",
    "eq(k, n) => eq(at_least_of(L[n], E[_0], k), at_least_of(L[n], E[_0], n))",
    "eq(k, n) => eq(vote(S, X[add(_0, n)], k), vote(S, X[add(_0, n)], n))",
    "eq(k, n) => eq(prob(at_least_of(S, E[_0], k)), prob(at_least_of(S, E[_0], n)))",
    "forall(S, proper(vote(L, X[_0], _0))) => member(k, S) => proper(vote(L, X[_0], k))",
]

INVALID = [
    "eq(add(monus(n, k), k), n)",
    "le(1, card(S))",
    "le(1, choose(n, k))",
    "eq(choose(n, k), choose(k, n))",
    "le(to_real(j), to_real(k))",
    "member(n, index_range(0, n))",
    "not_(member(1, index_range(1, 2)))",
    "nonempty(index_range(k, n))",
    "subset(S, set_inter(S, L))",
    "subset(L, set_inter(S, L))",
    "subset(set_minus(S, L), L)",
    "subset(set_inter(S, L), set_minus(S, L))",
    "eq(power(x, j), power(x, k))",
    "eq(power(x, k), power(y, k))",
    "eq(exp(x), exp(y))",
    "le(exp(f[0]), t) => forall(S, le(exp(f[_0]), t))",
    "eq(card(S), card(L))",
    "eq(card(L[j]), card(L[k]))",
    "eq(total(S, f[_0]), product(S, f[_0]))",
    "eq(total(S, f[_0]), total(S, f[0]))",
    "eq(at_least_of(S, E[_0], j), at_least_of(S, E[_0], k))",
    "eq(at_least_of(S, E[_0], k), at_least_of(L, E[_0], k))",
    "eq(at_least_of(S, E[_0], k), at_least_of(S, F[_0], k))",
    "eq(at_least_of(L[j], E[_0], k), at_least_of(L[k], E[_0], j))",
    "or_(eq(at_least_of(S, E[_0], k), certain), eq(at_least_of(S, E[_0], k), impossible))",
    "eq(vote(S, X[_0], j), vote(S, X[_0], k))",
    "or_(le(vote(S, X[_0], k), at(t)), le(at(t), vote(S, X[_0], k)))",
    "le(at('0'), vote(S, X[_0], k))",
    "proper(vote(L, X[_0], 0)) => forall(S, proper(vote(L, X[_0], _0)))",
    # These are true, but only by a definition or by congruence.
    "eq(power(x, 0), '1')",
    "eq(S, L) => eq(card(S), card(L))",
    "eq(x, y) => eq(total(S, x), total(S, y))",
]

ALL = "given: forall(S, eq(X[_0], Y[_0]))"
FAMILY = "given: independent(S, E[_0]); given: subset(union(L, indices(0)), S)"
VOTE = "at_least_of(L, E[_0], k)"
SPLIT = f"eq(prob(inter({VOTE}, E[0])), mul(prob({VOTE}), prob(E[0])))"
NESTED = "given: forall(S, proper(vote(L[_0], X[add(_0, _1)], _0))); given: member(k, S)"
ANY_K = "smt: forall(S, le(X[_0], never)); instantiate 0 X[_0]->vote(L,Y[_0],_0)"
SHANNON = "shannon: eq({0}, union(inter(E[0], {1}), inter(complement(E[0]), {2})))"

ACCEPT = [
    f"{ALL}; congruence 0: eq(vote(S, X[_0], k), vote(S, Y[_0], k))",
    f"{ALL}; given: eq(j, k); congruence 0 1: eq(vote(S, X[_0], j), vote(S, Y[_0], k))",
    "given: forall(S, eq(f[_0], x)); congruence 0: eq(total(S, f[_0]), total(S, x))",
    "given: eq(S, L); congruence 0: eq(card(S), card(L))",
    f"{NESTED}; specialise 0 1: proper(vote(L[k], X[add(_0, k)], k))",
    f"{ANY_K}: forall(S, le(vote(L, Y[_0], _0), never))",
    "smt: le(n_or(S, X[_0]), never); instantiate 0 X[_0]->vote(L,Y[_1],_0):"
    "le(n_or(S, vote(L, Y[_1], _0)), never)",
    "smt: le(vote(S, X[_0], h[k]), never); instantiate 0 h[_0]->add(_0,1):"
    "le(vote(S, X[_0], add(k, 1)), never)",
    f"{FAMILY}; given: not_(member(0, L)); independence 0 1 2: {SPLIT}",
    "given: independent(S, E[_0]); given: pairwise_disjoint(J, L[_0]);"
    "given: subset(big_union(J, L[_0]), S);"
    "grouping 0 1 2: independent(J, at_least_of(L[_0], E[_0], _0))",
    "ring: eq(mul(exp(x), add(power(x, n), '1')), add(exp(x), mul(power(x, n), exp(x))))",
    SHANNON.format(VOTE, VOTE, VOTE),
]

REJECT = [
    (f"{ALL}; congruence 0: eq(vote(S, X[_0], j), vote(S, Y[_0], k))", "no equation relates"),
    (f"{ALL}; congruence 0: eq(vote(L, X[_0], k), vote(L, Y[_0], k))", "no equation relates"),
    (
        "given: forall(S, eq(E[_0], F[_0])); given: eq(at_least_of(S, E[_0], 0), certain);"
        "rewrite 1 0: eq(at_least_of(S, F[_0], 1), certain)",
        "no equation relates",
    ),
    (
        "given: forall(S, eq(_0, 1));"
        "congruence 0: eq(n_or(L, vote(S, X[_0], _0)), n_or(L, vote(S, X[_0], 1)))",
        "no equation relates",
    ),
    (f"{NESTED}; specialise 0 1: proper(vote(L[k], X[add(k, k)], k))", "not that instance"),
    (f"{ANY_K}: forall(S, le(vote(L, Y[_1], _0), never))", "not that instance"),
    ("smt: le(X[0], never); instantiate 0 X[_0]->vote(L,a,_1): le(a, never)", "without a binder"),
    (
        "given: proper(vote(S, X[_0], k));"
        "generalise 0 variable=k: forall(L, proper(vote(S, X[_0], _0)))",
        "free",
    ),
    (f"{FAMILY}; independence 0 1: {SPLIT}", "supports"),
    (f"{FAMILY}; given: not_(member(0, L)); independence 0 2: {SPLIT}", "supports"),
    (f"{FAMILY}; independence 0 1: {SPLIT.replace('E[_0]', 'F[_0]')}", "not built from"),
    (f"{FAMILY}; grouping 0 1: independent(L, at_least_of(L, E[_0], _0))", "supports"),
    ("ring: eq(power(x, 2), mul(x, x))", "different polynomials"),
    ("ring: eq(to_real(1), '1')", "different polynomials"),
    ("ring: eq(exp(add(x, y)), exp(add(y, x)))", "different polynomials"),
    (SHANNON.format("at_least_of(indices(0), E[0], 1)", "certain", "impossible"), "cofactors"),
]


def test_the_tables_are_complete():
    assert {term.split("(")[0] for term in OPERATORS} == {
        op for op, n in FIRST_FORMAT.items() if n == 2
    }
    old, new = (theory.definitions(Terms(10_000), version) for version in (1, 2))
    assert set(new) == set(old) | set(DEFINITIONS)
    assert not set(old) & set(DEFINITIONS)


def test_format_2_needs_no_new_operator(draft, check):
    assert check(draft.follows("le(a, never)").log(2)).reason is None


@pytest.mark.parametrize("term", OPERATORS)
def test_format_1_has_no_new_operator_even_if_unused(term, draft, check):
    position = draft.term(term)
    log = draft.follows("le(a, never)").log(2)
    assert check(log).reason is None
    reason = f"term {position}: format 1 has no operator '{term.split('(')[0]}'"
    assert check(log | {"format": 1}).reason == reason


@pytest.mark.parametrize("term", ILL_SORTED)
def test_rejects_an_ill_sorted_row(term, draft, check):
    position = draft.term(term)
    assert check(draft.follows("le(a, never)").log(2)).reason.startswith(f"term {position}: ")


@pytest.mark.parametrize("name", DEFINITIONS)
def test_a_definition_is_accepted_only_as_it_stands(name, draft, check):
    statement, old, new = DEFINITIONS[name]
    assert check(draft.script(f"definition name={name}: {statement}").log(2)).reason is None
    changed = type(draft)().script(f"definition name={name}: {statement.replace(old, new)}")
    assert check(changed.log(2)).reason == f"the definition '{name}' has been changed"


@pytest.mark.parametrize("text", VALID)
def test_valid(text, draft, check):
    assert check(draft.follows(text).log(2)).reason is None


@pytest.mark.parametrize("text", INVALID)
def test_invalid(text, draft, check):
    assert "(smt): cvc5 refutes" in check(draft.follows(text).log(2)).reason


@pytest.mark.parametrize("script", ACCEPT)
def test_accepts(script, draft, check):
    assert check(draft.script(script).log(2)).reason is None


@pytest.mark.parametrize(("script", "reason"), REJECT)
def test_rejects(script, reason, draft, check):
    found = check(draft.script(script).log(2)).reason
    assert found.startswith(f"step {script.count(';')} (")
    assert reason in found


@pytest.mark.parametrize("term", ["vote(S, X[_0], _0)", "at_least_of(S, E[_0], _0)"])
def test_a_vote_does_not_bind_in_its_k(term, draft, check):
    reason = check(draft.script(f"assume: eq({term}, {term}); smt: and_()").log(2)).reason
    assert reason == "step 0 (assume): the conclusion is not a closed proposition"


def test_the_k_of_a_vote_is_printed_outside_its_binder(draft, check):
    log = draft.follows("forall(S, le(vote(L, X[_0], _0), never))").log(2)
    assert check(log).statement.endswith("forall(S, #1 ↦ le(vote(L, #2 ↦ X[#2], #1), never()))")
