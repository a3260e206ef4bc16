"""For each rule, proofs that must be accepted, and proofs whose last step must be rejected."""

import pytest

from senproof.replay.proofs.rules import RULES

FAMILY = "given: independent(S, E[_0])"
LISTED = "given: independent(indices(0, 1, 2), E[_0])"
ALL = "given: forall(S, eq(X[_0], Y[_0]))"
SAME = "smt: eq(dft_event(min(a, b), t), dft_event(min(b, a), t))"
ADDITIVE = "eq(prob(union(A, B)), add(prob(A), prob(B)))"


def split(*events):
    return f"eq(prob(inter({', '.join(events)})), mul({', '.join(f'prob({e})' for e in events)}))"


def cases(event, present, absent, x="A"):
    return f"shannon: eq({event}, union(inter({x}, {present}), inter(complement({x}), {absent})))"


def inductive(phi="subset({}, L)", over="S", end="S", base="indices()", **changes):
    facts = {
        "finite": "finite(T)",
        "inside": f"subset(T, {over})",
        "member": f"member(k, {over})",
        "new": "not_(member(k, T))",
        "phi": phi.format("T"),
    }
    reached, given = changes.pop("to", "union(T, indices(k))"), changes.pop("given", "p")
    facts = ", ".join(filter(None, (facts | changes).values()))
    step = f"implies(and_({facts}), {phi.format(reached)})"
    # The step case is cut from an assumption with no variables, so its context is under control.
    return (
        f"given: finite({over}); given: or_(); given: {given}; smt 1: {phi.format(base)};"
        f"smt 1 2: {step}; induction 0 3 4: {phi.format(end)}"
    )


def insert(op, family, combine):
    return (
        f"definition name={op}_insert: implies(and_(finite(S), not_(member(k, S))), eq("
        f"{op}(union(S, indices(k)), {family}[_0]), {combine}({family}[k], {op}(S, {family}[_0]))))"
    )


ACCEPT = [
    "assume: p; discharge 0: implies(and_(p), p)",
    "assume: p; discharge 0: implies(and_(q, p, p), p)",
    "given: p; discharge 0: implies(and_(), p)",
    "given: implies(and_(p, q), r); given: p; given: q; cut 0 1 2: r",
    "given: implies(and_(), r); cut 0: r",
    "assume: member(k, S); generalise 0 variable=k: forall(S, member(_0, S))",
    "smt: forall(L, le(k, add(k, _0)));"
    "generalise 0 variable=k: forall(S, forall(L, le(_1, add(_1, _0))))",
    f"{ALL}; given: member(add(k, 1), S); specialise 0 1: eq(X[add(k, 1)], Y[add(k, 1)])",
    "given: forall(S, forall(L[_0], le(_0, _1))); given: member(3, S);"
    "specialise 0 1: forall(L[3], le(_0, 3))",
    "smt: le(min(a, b), a); instantiate 0 a->b b->a: le(min(b, a), b)",
    "smt: le(X[k], X[k]); instantiate 0 X[_0]->Y[add(_0,k)] k->2: le(Y[add(2, k)], Y[add(2, k)])",
    "smt: forall(S, le(X[_0], never)); instantiate 0 X[_0]->n_or(L[_0],Y[add(_0,_1)]):"
    "forall(S, le(n_or(L[_0], Y[add(_0, _1)]), never))",
    "smt: le(X[0], X[0]); instantiate 0 X->a: le(X[0], X[0])",
    "given: proper(X); smt 0: le(X[0], never); instantiate 1 X[_0]->a: le(a, never)",
    "congruence: eq(a, a)",
    "given: eq(a, b); congruence 0: eq(min(a, b), min(b, a))",
    f"{ALL}; congruence 0: eq(n_or(S, Y[_0]), n_or(S, X[_0]))",
    "given: eq(S, L); congruence 0: eq(n_or(S, X[_0]), n_or(L, X[_0]))",
    "given: forall(S, le(a, X[_0])); given: eq(b, a); rewrite 0 1: forall(S, le(b, X[_0]))",
    "given: p; rewrite 0: p",
    f"{SAME}; extensionality 0: eq(min(a, b), min(b, a))",
    "axiom name=nonnegativity: le('0', prob(A))",
    "axiom name=total_mass: eq(prob(certain), '1')",
    f"axiom name=additivity: implies(and_(eq(inter(A, B), impossible)), {ADDITIVE})",
    "definition name=r_or: eq(r_or(a, b), max(a, b))",
    "definition name=rel: eq(rel(a, t), prob(drbd_event(a, t)))",
    "definition name=nr_or_empty: eq(nr_or(indices(), X[_0]), at('0'))",
    insert("product", "f", "mul"),
    insert("nr_and", "X", "min"),
    inductive(),
    inductive(over="union(S, J)", end="union(S, J)"),
    "given: le(t, u); given: le(u, v); smt 0 1: le(t, v)",
    "ring: eq(mul(sub(t, u), add(t, u)), sub(mul(t, t), mul(u, u)))",
    "ring: eq(add(mul('1/3', prob(A)), mul(prob(A), '-2/6')), '0')",
    f"{LISTED}; independence 0: {split('E[0]', 'at_least(1, complement(E[1]), E[2], certain)')}",
    f"{LISTED}; independence 0: {split('E[0]', 'E[add(1, 1)]', 'impossible')}",
    f"{FAMILY}; given: subset(union(L, J), S); given: disjoint(L, J);"
    f"independence 0 1 2: {split('big_union(L, E[_0])', 'big_inter(J, complement(E[_0]))')}",
    f"{LISTED}; independence 0: {split('where(p, E[0], E[1])', 'where(p, E[1], E[0])')}",
    f"{FAMILY}; given: subset(L, S); grouping 0 1: independent(L, complement(E[_0]))",
    f"{FAMILY}; given: pairwise_disjoint(J, L[_0]); given: subset(big_union(J, L[_0]), S);"
    "grouping 0 1 2: independent(J, big_inter(L[_0], E[_0]))",
    cases("union(A, B)", "certain", "B"),
    cases("inter(complement(A), B, B, C)", "impossible", "inter(B, C)"),
    cases("at_least(2, A, B, C)", "union(B, C)", "inter(B, C)"),
    cases("at_least(3, A, B, B, C)", "at_least(2, B, B, C)", "inter(B, C)"),
    cases("inter(A, at_least(1, B, impossible))", "B", "impossible"),
    cases("inter(union(A, B), C)", "C", "impossible", x="union(A, B)"),
    cases("where(p, A, B)", "where(p, A, B)", "where(p, A, B)"),
    "regroup: eq(union(A, union(B, C)), union(union(C, A), B, A))",
    "regroup: eq(inter(A, A), A)",
    "regroup: eq(union(S, L), union(L, S))",
]

REJECT = [
    ("given: p; assume 0: q", "0 premise"),
    ("given: p; discharge 0: implies(and_(p), q)", "not the premise"),
    ("given: p; discharge 0: implies(p, p)", "must be and"),
    ("given: implies(and_(p, q), r); given: p; cut 0 1: r", "not its hypotheses"),
    ("given: implies(and_(p, q), r); given: p; given: q; cut 0 2 1: r", "not its hypotheses"),
    ("given: implies(and_(p), q); given: p; cut 0 1: r", "claim"),
    ("cut: r", "at least one"),
    ("given: le(k, 1); generalise 0 variable=k: forall(S, le(_0, 1))", "free"),
    ("assume: member(k, L); generalise 0 variable=k: forall(S, member(_0, L))", "free"),
    ("smt: eq(k, k); generalise 0 variable=k: forall(S, eq(_0, k))", "free"),
    ("smt: le(0, k); generalise 0 variable=k: forall(indices(k), le(0, _0))", "free"),
    ("smt: le(0, 1); generalise 0 variable=0: forall(S, le(_0, 1))", "index var"),
    ("smt: le(0, k); generalise 0 variable=k: forall(S, le(1, _0))", "not the body"),
    ("smt: le(0, k); generalise 0: forall(S, le(0, _0))", "position"),
    (f"{ALL}; given: member(k, L); specialise 0 1: eq(X[k], Y[k])", "different sets"),
    (f"{ALL}; given: member(k, S); specialise 0 1: eq(X[k], Y[j])", "not that instance"),
    ("given: le(a, b); instantiate 0 a->c: le(c, b)", "free in the context"),
    ("given: proper(X[1]); instantiate 0 X[_0]->a: proper(a)", "free in the context"),
    ("smt: le(min(a, b), a); instantiate 0 a->b b->c: le(min(c, c), c)", "not that instance"),
    ("smt: eq(a, a); instantiate 0 a->t: eq(t, t)", "another sort"),
    ("smt: le(0, 1); instantiate 0 0->2: le(2, 1)", "only variables"),
    ("smt: eq(X[0], X[0]); instantiate 0 X[0]->a: eq(a, a)", "only variables"),
    ("smt: eq(a, a); instantiate 0 a->b a->c: eq(c, c)", "twice"),
    ("smt: forall(S, le(0, k)); instantiate 0 k->_0: forall(S, le(0, _0))", "without a binder"),
    ("smt: le(X[0], never); instantiate 0 X[_0]->Y[_1]: le(Y[0], never)", "without a binder"),
    (
        "smt: forall(S, le(X[_0], never)); instantiate 0 X[_0]->n_or(L,Y[_1]):"
        "forall(S, le(n_or(L, Y[_0]), never))",
        "not that instance",
    ),
    ("congruence: eq(min(a, b), max(a, b))", "no equation relates"),
    ("congruence: eq(at_least(1, A, B), at_least(2, A, B))", "no equation relates"),
    ("congruence: eq(union(A, B), union(A, B, C))", "no equation relates"),
    ("given: le(a, b); congruence 0: eq(a, b)", "must be eq"),
    (f"{ALL}; congruence 0: eq(n_or(L, X[_0]), n_or(L, Y[_0]))", "no equation relates"),
    (f"{ALL}; congruence 0: eq(n_or(S, X[_0]), n_and(S, Y[_0]))", "no equation relates"),
    (f"{ALL}; congruence 0: eq(n_or(S, X[_0]), n_or(L, Y[_0]))", "no equation relates"),
    (
        f"{ALL}; congruence 0: eq(n_or(S, n_or(L, X[_0])), n_or(S, n_or(L, Y[_0])))",
        "no equation relates",
    ),
    ("given: forall(S, eq(a, b)); congruence 0: eq(a, b)", "no equation relates"),
    ("given: le(a, c); given: eq(a, b); rewrite 0 1: le(a, b)", "no equation relates"),
    ("rewrite: p", "at least one"),
    ("given: eq(dft_event(a, t), dft_event(b, t)); extensionality 0: eq(a, b)", "free"),
    (
        "smt: eq(dft_event(at(t), t), dft_event(at(sub(t, '1')), t));"
        "extensionality 0: eq(at(t), at(sub(t, '1')))",
        "free",
    ),
    ("given: eq(dft_event(a, '1'), dft_event(b, '1')); extensionality 0: eq(a, b)", "a var"),
    ("given: eq(dft_event(a, t), dft_event(b, u)); extensionality 0: eq(a, b)", "one instant"),
    (f"{SAME}; extensionality 0: eq(a, b)", "not their equation"),
    ("given: p; axiom 0 name=total_mass: eq(prob(certain), '1')", "0 premise"),
    ("given: p; definition 0 name=finite_empty: finite(indices())", "0 premise"),
    ("lemma name=absent: p", "no lemma 'absent'"),
    (inductive(end="J"), "property of S"),
    (inductive(base="indices(0)"), "empty set"),
    (inductive(to="T"), "with k added"),
    (inductive(new=""), "five hypotheses"),
    (inductive(new="member(k, T)"), "k is new"),
    (inductive(inside="subset(S, T)"), "subset(T, S)"),
    (inductive(member="member(k, J)"), "member(k, S)"),
    (inductive(member="member(0, S)"), "must be vars"),
    (inductive(given="le(k, 3)"), "context"),
    (inductive(given="nonempty(T)"), "context"),
    (inductive(over="indices(k)", end="indices(k)"), "free in S"),
    (inductive("subset({}, indices(k))"), "free in the property"),
    ("given: le(t, u); smt: le(t, u)", "refutes"),
    ("given: le(t, u); smt 0: le(u, t)", "refutes"),
    ("ring: eq(mul(t, t), t)", "different polynomials"),
    ("ring: eq(sub(t, u), sub(u, t))", "different polynomials"),
    ("ring: eq(mul('3', '333333333333333333333/1000000000000000000000'), '1')", "different"),
    ("ring: eq(prob(A), prob(B))", "different polynomials"),
    ("ring: eq(a, a)", "reals"),
    ("ring: le(t, t)", "must be eq"),
    (f"{LISTED}; independence 0: {split('E[0]', 'union(E[0], E[1])')}", "supports"),
    (f"{LISTED}; independence 0: {split('E[0]', 'E[1]', 'E[0]')}", "supports"),
    (f"{LISTED}; independence 0: {split('E[0]', 'E[3]')}", "supports"),
    (f"{LISTED}; independence 0: {split('E[2]', 'E[add(1, 1)]')}", "supports"),
    (f"{LISTED}; independence 0: {split('E[0]', 'F[1]')}", "not built from"),
    (f"{LISTED}; independence 0: {split('E[0]', 'E')}", "not built from"),
    (f"{LISTED}; independence 0: {split('where(p, E[0], E[1])', 'E[1]')}", "supports"),
    (f"{LISTED}; independence 0: {split('big_union(indices(0, 1), E[_0])', 'E[1]')}", "supports"),
    (f"{LISTED}; independence 0: eq(prob(inter(E[0], E[1])), prob(E[0]))", "not the product"),
    (f"given: independent(indices(j, k), E[_0]); independence 0: {split('E[j]', 'E[k]')}", "supp"),
    (f"given: independent(indices(0, 1), E[0]); independence 0: {split('E[0]', 'E[1]')}", "family"),
    (f"{FAMILY}; independence 0: {split('E[0]', 'E[1]')}", "supports"),
    (f"{FAMILY}; grouping 0: independent(L, E[_0])", "supports"),
    (f"{LISTED}; grouping 0: independent(indices(1, 2), inter(E[0], E[_0]))", "supports"),
    (f"{FAMILY}; grouping 0: independent(S, big_union(S, E[_0]))", "supports"),
    (f"{FAMILY}; grouping 0: independent(S, F[_0])", "not built from"),
    (cases("union(A, B)", "B", "certain"), "cofactors"),
    (cases("at_least(2, A, B, C)", "inter(B, C)", "inter(B, C)"), "cofactors"),
    (cases("at_least(3, A, B, B, C)", "inter(B, C)", "inter(B, C)"), "cofactors"),
    (cases("complement(A)", "certain", "impossible"), "cofactors"),
    ("shannon: eq(A, union(inter(A, certain), inter(complement(B), impossible)))", "cofactors"),
    ("shannon: eq(S, union(S, S))", "must be inter"),
    ("regroup: eq(union(A, B), inter(A, B))", "different operands"),
    ("regroup: eq(union(A, B, C), union(A, B))", "different operands"),
    ("regroup: eq(union(A, inter(B, C)), union(A, B, C))", "different operands"),
    ("regroup: eq(sub(t, u), sub(u, t))", "a union or an inter"),
]


def rule_of(line):
    return line.split(":")[0].split()[0]


@pytest.mark.parametrize("script", ACCEPT)
def test_accepts(script, draft, check):
    assert check(draft.script(script).log()).reason is None


@pytest.mark.parametrize(("script", "reason"), REJECT)
def test_rejects(script, reason, draft, check):
    *before, last = script.split(";")
    found = check(draft.script(script).log()).reason
    assert found.startswith(f"step {len(before)} ({rule_of(last)}): ")
    assert reason in found


@pytest.mark.parametrize("term", ["a", "le(_0, 1)"])
def test_a_conclusion_is_a_closed_proposition(term, draft, check):
    reason = check(draft.script(f"assume: {term}; given: p").log()).reason
    assert reason == "step 0 (assume): the conclusion is not a closed proposition"


def test_every_rule_has_both_tables():
    accepted = {rule_of(line) for script in ACCEPT for line in script.split(";")}
    assert accepted | {"lemma"} >= set(RULES)  # lemmas are accepted in test_checker.py
    assert {rule_of(script.split(";")[-1]) for script, _ in REJECT} == set(RULES)


@pytest.mark.parametrize(
    "script",
    [
        "assume: p",
        "assume: p; discharge 0: implies(and_(q), p)",
        "given: implies(and_(p), q); assume: p; cut 0 1: q",
        "assume: p; smt 0: or_(p, q)",
        "assume: p; smt 0: le(0, k); generalise 1 variable=k: forall(S, le(0, _0))",
        "assume: forall(S, p); given: member(k, S); specialise 0 1: p",
        "assume: p; instantiate 0 a->b: p",
        "assume: eq(a, b); congruence 0: eq(b, a)",
        "given: proper(a); assume: eq(a, b); rewrite 0 1: proper(b)",
        "assume: eq(a, b); smt 0: eq(dft_event(a, t), dft_event(b, t)); extensionality 1: eq(a, b)",
        inductive().replace("given: finite", "assume: finite"),
        f"{LISTED.replace('given', 'assume')}; independence 0: {split('E[0]', 'E[1]')}",
        f"{FAMILY}; assume: subset(L, S); grouping 0 1: independent(L, E[_0])",
    ],
)
def test_no_rule_loses_an_assumption(script, draft, check):
    assert "still rests on 1 assumption" in check(draft.script(script).log()).reason
