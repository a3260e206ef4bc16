"""Must-accept and must-reject cases for every rule. `make test` runs them under -O as well."""

import copy
import dataclasses
import pickle
from types import SimpleNamespace

import pytest

from senproof import *
from senproof import kernel as K
from senproof.terms import (
    BOUND,
    CERTAIN,
    EMPTY,
    EVENT,
    FALSE,
    IMPOSSIBLE,
    INDEX,
    LIFE,
    ONE,
    PROP,
    REAL,
    Term,
    Var,
    app,
    make,
    nat,
    num,
    substitute,
    var,
)

S, T, J, U = index_set("S"), index_set("T"), index_set("J"), index_sets("U")
X, Y, Z, t, u = lifetimes("X"), lifetime("Y"), lifetime("Z"), instant("t"), instant("u")
k, m, x, y = var("k", INDEX), var("m", INDEX), var("x", REAL), var("y", REAL)
p, q = var("p", PROP), var("q", PROP)
A, B, C = (var(name, EVENT) for name in "ABC")
given = K.assume


def E(i):
    return app("E", EVENT, nat(i) if isinstance(i, int) else i)


def f(i):
    return app("f", REAL, i)


def implies(conditions, claim):
    return make("implies", make("and", *conditions), claim)


def refl(term):
    return K.congruence(term, term)


def multiplied(*events):
    return eq(prob(make("inter", *events)), make("mul", *map(prob, events)))


def induct(motive, *, over=S, base=None, conditions=None, larger=None, extra=()):
    """Induction with an assumed base, and a step that z3 proves from the `extra` assumptions."""
    conditions = conditions or [finite(T), subset(T, over), member(k, over), ~member(k, T), motive]
    larger = substitute(motive, {T.data: T | indices(k)}) if larger is None else larger
    step = K.smt(implies(conditions, larger), *map(given, extra))
    base = substitute(motive, {T.data: EMPTY}) if base is None else base
    return K.induction(given(finite(over)), given(base), step)


FAMILY, LISTED = given(independent(S, E)), given(independent(indices(0, 1, 2), E))
IN_S = given(member(k, S))
ON_S = given(forall(S, lambda i: eq(f(i), 1)))
FACTORS = [1 - var(f"x{n}", REAL) for n in range(24)]

# rule -> [(step, its conclusion, its context)]
ACCEPT = {
    "assume": [(lambda: given(p), p, {p})],
    "discharge": [
        (lambda: K.discharge(given(p), p), implies([p], p), set()),
        (lambda: K.discharge(given(p), q), implies([q], p), {p}),
    ],
    "cut": [(lambda: K.cut(given(implies([p], q)), given(p)), q, {implies([p], q), p})],
    "generalise": [(lambda: K.generalise(IN_S, k, S), forall(S, lambda i: member(i, S)), set())],
    "specialise": [
        (lambda: K.specialise(ON_S, IN_S), eq(f(k), 1), {ON_S.conclusion, IN_S.conclusion})
    ],
    "instantiate": [
        (lambda: K.instantiate(refl(x + y), {x.data: y, y.data: x}), eq(y + x, y + x), set()),
        (  # the free k is not captured by the product
            lambda: K.instantiate(
                refl(product(S, f)), {Var("f", REAL, True): cdf(X[BOUND + k], t)}
            ),
            eq(*[product(S, lambda i: cdf(X[i + k], t))] * 2),
            set(),
        ),
        (  # a body with a binder of its own, put under two binders
            lambda: K.instantiate(
                refl(product(J, lambda j: product(S, lambda i: f(j)))),
                {
                    Var("f", REAL, True): Term(
                        "product", [U[BOUND], cdf(X[BOUND + Term("bound", (), 1)], t)]
                    )
                },
            ),
            eq(
                *[
                    product(
                        J, lambda j: product(S, lambda i: product(U[j], lambda a: cdf(X[a + j], t)))
                    )
                ]
                * 2
            ),
            set(),
        ),
    ],
    "congruence": [
        (lambda: K.congruence(1 - y, 1 - x, given(eq(x, y))), eq(1 - y, 1 - x), {eq(x, y)}),
        (
            lambda: K.congruence(product(S, f), product(S, lambda i: 1), ON_S),
            eq(product(S, f), product(S, lambda i: 1)),
            {ON_S.conclusion},
        ),
    ],
    "rewrite": [
        (
            lambda: K.rewrite(given(finite(S)), finite(T), given(eq(S, T))),
            finite(T),
            {finite(S), eq(S, T)},
        )
    ],
    "extensionality": [
        (
            lambda: K.extensionality(K.smt(eq(dft_event(d_or(Y, Y), t), dft_event(Y, t)))),
            eq(d_or(Y, Y), Y),
            set(),
        )
    ],
    "axiom": [(lambda: K.axiom("total_mass"), eq(prob(CERTAIN), 1), set())],
    "definition": [(lambda: K.definition("finite_empty"), finite(EMPTY), set())],
    "lemma": [(lambda: K.lemma("same", refl(x)), eq(x, x), set())],
    "induction": [(lambda: induct(subset(T, S)), subset(S, S), {finite(S), subset(EMPTY, S)})],
    "smt": [
        (lambda: K.smt(~eq(2 * k, 2 * m + 1)), ~eq(2 * k, 2 * m + 1), set()),
        (lambda: K.smt(le(0, k)), le(0, k), set()),
        (
            lambda: K.smt(~member(k, T), given(disjoint(S, J, T)), IN_S),
            ~member(k, T),
            {disjoint(S, J, T), member(k, S)},
        ),
        (lambda: K.smt(eq(at_least(2, A, B, A), A)), eq(at_least(2, A, B, A), A), set()),
        (lambda: K.smt(FALSE, given(distinct(Y, Y))), FALSE, {distinct(Y, Y)}),
    ],
    "ring": [
        (
            lambda: K.ring(1 - (1 - x) * (1 - y), x + y - x * y),
            eq(1 - (1 - x) * (1 - y), x + y - x * y),
            set(),
        ),
        (lambda: K.ring(Fraction(1, 3) * x * 3, x), eq(Fraction(1, 3) * x * 3, x), set()),
    ],
    "independence": [
        (
            lambda: K.independence(LISTED, [E(0) | ~E(2), E(1)]),
            multiplied(E(0) | ~E(2), E(1)),
            {LISTED.conclusion},
        ),
        (
            lambda: K.independence(
                FAMILY, [E(k), union(T, E)], IN_S, given(subset(T, S) & ~member(k, T))
            ),
            multiplied(E(k), union(T, E)),
            {FAMILY.conclusion, IN_S.conclusion, subset(T, S) & ~member(k, T)},
        ),
    ],
    "grouping": [
        (
            lambda: K.grouping(
                given(independent(union(J, lambda j: indices(2 * j, 2 * j + 1)), E)),
                J,
                E(2 * BOUND) & E(2 * BOUND + 1),
            ),
            independent(J, lambda j: E(2 * j) & E(2 * j + 1)),
            {independent(union(J, lambda j: indices(2 * j, 2 * j + 1)), E)},
        )
    ],
    "shannon": [
        (
            lambda: K.shannon((A | B) & (A | C), A),
            eq((A | B) & (A | C), (A & CERTAIN) | (~A & (B & C))),
            set(),
        ),
        (
            lambda: K.shannon(at_least(2, A, B, C), A),
            eq(at_least(2, A, B, C), (A & (B | C)) | (~A & (B & C))),
            set(),
        ),
        (lambda: K.shannon(~A, A), eq(~A, (A & IMPOSSIBLE) | (~A & CERTAIN)), set()),
    ],
    "regroup": [
        (
            lambda: K.regroup((A | B) | (C | A), C | (B | A)),
            eq((A | B) | (C | A), C | (B | A)),
            set(),
        )
    ],
}

REJECT = {
    "assume": [lambda: given(x), lambda: given(member(BOUND, S)), lambda: given(True)],
    "discharge": [lambda: K.discharge(SimpleNamespace(conclusion=FALSE, context=frozenset()))],
    "cut": [
        lambda: K.cut(given(p), given(p)),
        lambda: K.cut(given(implies([p], q)), given(q)),
        lambda: K.cut(given(implies([p, q], FALSE)), given(p)),
    ],
    "generalise": [
        lambda: K.generalise(given(eq(k, 0)), k, S),
        lambda: K.generalise(IN_S, k, T),
        lambda: K.generalise(K.smt(member(k, indices(k))), k, indices(k)),
        lambda: K.generalise(K.smt(eq(nat(1), 1)), nat(1), S),
        lambda: K.generalise(refl(x), x, S),
    ],
    "specialise": [
        lambda: K.specialise(ON_S, given(member(k, T))),
        lambda: K.specialise(ON_S, given(~member(k, S))),
        lambda: K.specialise(given(independent(S, E)), IN_S),
    ],
    "instantiate": [
        lambda: K.instantiate(given(eq(x, 0)), {x.data: ONE}),
        lambda: K.instantiate(refl(x), {x.data: S}),
        lambda: K.instantiate(refl(product(S, lambda i: x)), {x.data: f(BOUND)}),
        lambda: K.instantiate(ON_S, {Var("f", REAL, True): num(0)}),
    ],
    "congruence": [
        lambda: K.congruence(x, y),
        lambda: K.congruence(x, k),
        lambda: K.congruence(x, y, given(le(x, y))),
        lambda: K.congruence(product(T, f), product(T, lambda i: 1), ON_S),
        lambda: K.congruence(f(k), ONE, ON_S),
        lambda: K.congruence(at_least(1, A, B), at_least(2, A, B)),
        lambda: K.congruence(make("add", x, y), make("add", x, y, y)),
        # f(k) = 1 for one k says nothing of the bound index
        lambda: K.congruence(product(S, f), product(S, lambda i: 1), given(eq(f(k), 1))),
        # the equation holds on S, but here f is applied to a member of T
        lambda: K.congruence(
            product(T, lambda j: product(S, lambda i: f(j))),
            product(T, lambda j: product(S, lambda i: 1)),
            ON_S,
        ),
    ],
    "rewrite": [
        lambda: K.rewrite(given(p), q),
        lambda: K.rewrite(given(finite(S)), finite(T), given(subset(S, T))),
        lambda: K.rewrite(given(eq(A, A)), eq(A, B), given(eq(prob(A), prob(B)))),
    ],
    "extensionality": [
        lambda: K.extensionality(given(eq(dft_event(Y, t), dft_event(Z, t)))),
        lambda: K.extensionality(
            K.smt(eq(dft_event(make("at", num(1)), 0), dft_event(make("at", num(2)), 0)))
        ),
        lambda: K.extensionality(
            K.smt(eq(dft_event(make("at", t), t), dft_event(make("at", t - 1), t)))
        ),
        lambda: K.extensionality(given(eq(dft_event(Y, t), dft_event(Z, u)))),
    ],
    "axiom": [lambda: K.axiom("product_law"), lambda: K.axiom("wsp")],
    "definition": [lambda: K.definition("additivity")],
    "lemma": [lambda: K.lemma("open", given(p))],
    "induction": [
        lambda: induct(subset(T, S), base=finite(S)),
        lambda: induct(subset(T, S), larger=subset(T, S)),
        lambda: induct(~nonempty(T), extra=[~member(k, S)]),
        lambda: induct(~nonempty(T), extra=[subset(S, T)]),
        lambda: induct(subset(T, T), over=T),
        lambda: induct(le(0, k) & subset(T, S)),
        lambda: induct(
            ~nonempty(T),
            conditions=[FALSE, subset(T, S), member(k, S), ~member(k, T), ~nonempty(T)],
        ),
        lambda: K.induction(given(finite(S)), given(p), given(p)),
        lambda: K.induction(given(nonempty(S)), *induct(subset(T, S)).premises[1:]),
    ],
    "smt": [
        lambda: K.smt(FALSE),
        lambda: K.smt(nonempty(S)),
        lambda: K.smt(finite(S)),
        lambda: K.smt(le(0, t)),
        lambda: K.smt(le(0, Y)),
        lambda: K.smt(eq(wsp(Y, Z, X[0]), r_wsp(Y, Z, X[0]))),
        lambda: K.smt(eq(A, CERTAIN) | eq(A, IMPOSSIBLE)),  # true at each outcome, but not at all
        lambda: K.smt(eq(A, B), given(eq(prob(A), prob(B)))),
        lambda: K.smt(eq(cdf(X[k], t), cdf(X[m], t))),
        lambda: K.smt(forall(S, lambda i: finite(U[i])), given(finite(U[k]))),
        lambda: K.smt(eq(n_or(S, X), make("at", t)), given(eq(n_or(T, X), make("at", t)))),
        lambda: K.smt(disjoint(S, T, J), given(disjoint(S, T)), given(disjoint(T, J))),
        lambda: K.smt(pairwise_disjoint(S, lambda i: indices(i, i + 1))),
        lambda: K.smt(pairwise_disjoint(indices(0, 2, 3), lambda i: indices(i, i + 1))),
        lambda: K.smt(FALSE, given(pairwise_disjoint(indices(1, 1), U)), given(nonempty(U[1]))),
        lambda: K.smt(eq(lifetime("X"), X[0])),
        lambda: K.smt(eq(index_set("a b"), index_set("a-b"))),
        lambda: K.smt(nonempty(index_set("x) (assert false) (declare-const y"))),
        lambda: K.smt(forall(S, lambda i: eq(i, var("i0", INDEX)))),
        lambda: K.smt(forall(S, lambda i: eq(i, var("\0i0", INDEX)))),
        lambda: K.smt(x),
    ],
    "ring": [
        lambda: K.ring(x + y, x * y),
        lambda: K.ring(x * x, x),
        lambda: K.ring(cdf(Y, t), 1 - rel(Y, t)),
        lambda: K.ring(product(S, lambda i: 0), num(0)),
        lambda: K.ring(k + m, m + k),
        lambda: K.ring(make("mul", *FACTORS), make("mul", *reversed(FACTORS))),
    ],
    "independence": [
        lambda: K.independence(LISTED, [E(0), E(0) | E(1)]),
        lambda: K.independence(LISTED, [E(0), E(3)]),
        lambda: K.independence(LISTED, [E(0), A]),
        lambda: K.independence(LISTED, [E(0), app("F", EVENT, nat(1))]),
        lambda: K.independence(LISTED, [E(0)]),
        lambda: K.independence(LISTED, [E(0), where(p, E(0), E(1))]),
        lambda: K.independence(FAMILY, [E(k), E(m)], IN_S, given(member(m, S))),
        lambda: K.independence(FAMILY, [E(k), union(T, E)], IN_S, given(~member(k, T))),
        lambda: K.independence(given(independent(indices(0, 1), lambda i: E(2 * i))), [E(0), E(1)]),
        lambda: K.independence(given(finite(S)), [E(0), E(1)]),
    ],
    "grouping": [
        lambda: K.grouping(
            given(independent(S | image(S, lambda i: i + 1), E)), S, E(BOUND) & E(BOUND + 1)
        ),
        lambda: K.grouping(FAMILY, J, E(BOUND)),
        lambda: K.grouping(FAMILY, S, E(k), IN_S),
        lambda: K.grouping(
            FAMILY, J, make("big_union", U[BOUND], E(BOUND)), given(subset(union(J, U), S))
        ),
        lambda: K.grouping(FAMILY, S, f(BOUND)),
    ],
    "shannon": [lambda: K.shannon(S, A), lambda: K.shannon(A, p), lambda: K.shannon(E(BOUND), A)],
    "regroup": [
        lambda: K.regroup(A | B, A & B),
        lambda: K.regroup(A | B, A),
        lambda: K.regroup(A | (B & C), (A | B) & C),
        lambda: K.regroup(at_least(1, A, B), at_least(2, A, B)),
    ],
}


def rows(table):
    return [
        pytest.param(rule, case, id=f"{rule}-{n}")
        for rule in table
        for n, case in enumerate(table[rule])
    ]


def test_every_rule_has_both_kinds_of_case():
    rules = {name for name in K.__all__ if name.islower()}
    of_laws = {"generalise_real", "specialise_real", *vars(K.laws)}  # law_steps.py has theirs
    assert set(ACCEPT) == set(REJECT) == rules - of_laws


@pytest.mark.parametrize(("rule", "case"), rows(ACCEPT))
def test_must_accept(rule, case):
    step, conclusion, context = case
    theorem = step()
    assert theorem.rule == rule
    assert theorem.conclusion is conclusion
    assert theorem.context == context


@pytest.mark.parametrize(("rule", "step"), rows(REJECT))
def test_must_reject(rule, step):
    with pytest.raises(K.KernelError, match=f"^{rule}: "):
        step()


def test_an_unknown_answer_is_no_proof(monkeypatch):
    from senproof.kernel import solvers

    goal = implies([disjoint(S, T), member(41, S)], ~member(41, T))
    with monkeypatch.context() as patch:
        patch.setattr(solvers, "RLIMIT", 1)
        with pytest.raises(K.KernelError, match="unknown"):
            K.smt(goal)
    solvers._z3_answer.cache_clear()
    assert K.smt(goal).conclusion is goal


@pytest.mark.parametrize(
    "forge",
    [
        lambda theorem: K.Theorem(),
        lambda theorem: dataclasses.replace(theorem, conclusion=FALSE),
        copy.copy,
        pickle.dumps,
    ],
)
def test_nothing_else_makes_a_theorem(forge):
    with pytest.raises(K.KernelError):
        forge(refl(x))


def test_theorems_terms_and_tables_are_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        refl(x).conclusion = FALSE
    with pytest.raises(dataclasses.FrozenInstanceError):
        x.op = "num"
    with pytest.raises(TypeError):
        K.AXIOMS["anything"] = FALSE


@pytest.mark.parametrize(
    "build",
    [
        lambda: make("prob", x),
        lambda: make("eq", x, k),
        lambda: make("mul", k, m),
        lambda: make("magic"),
        lambda: Term("nat", (), -1),
        lambda: Term("nat", (), True),
        lambda: Term("num", (), 0.5),
        lambda: Term("app", (), Var("X", LIFE, True)),
        lambda: Term("var", (), Var("X", LIFE, True)),
    ],
)
def test_an_ill_sorted_term_cannot_be_built(build):
    with pytest.raises(TypeError):
        build()
