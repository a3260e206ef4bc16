"""Counting, powers and the temporal gates mean what the manual says, and print readably."""

import math
from itertools import product as tuples

import pytest

from senproof import *
from senproof import exp
from senproof.finite_models import FiniteModel, evaluate
from senproof.finite_models.model import Cell, Random
from senproof.terms.printing import latex, text

a, b, c = map(lifetime, "abc")
X, L, M, t = lifetimes("X"), index_set("L"), index_set("M"), instant("t")
k, n, r, p = natural("k"), natural("n"), parameter("r"), parameters("p")
E, F, G = (dft_event(life, t) for life in (a, b, c))
INF, HALF = math.inf, Fraction(1, 2)


def value(term, values, factors=()):
    cells = {Cell(v.data, v.args[0].data if v.args else None): x for v, x in values.items()}
    return evaluate(term, FiniteModel(factors, cells))


def test_the_temporal_gates_in_every_order():
    for x, y, z in tuples([Fraction(-1), Fraction(2), Fraction(3), INF], repeat=3):
        expected = {
            inclusive_before(a, b): x if x <= y else INF,
            pand(a, b): y if x <= y else INF,
            pand(a, b, c): z if x <= y <= z else INF,
            por(a, b, c): x if x <= min(y, z) else INF,
            fdep(a, b): min(x, y),
            NEVER: INF,
        }
        assert {gate: value(gate, {a: x, b: y, c: z}) for gate in expected} == expected


def test_a_vote_is_the_kth_failure():
    times = {X[0]: Fraction(4), X[1]: Fraction(-1), X[2]: Fraction(4)}
    assert [value(vote(j, indices(0, 1, 2), X), times) for j in range(5)] == [0, -1, 4, 4, INF]


def test_lt_on_lifetimes_speaks_of_every_outcome():
    sometimes = {a: Random(0, (Fraction(1), Fraction(2))), b: Fraction(2)}
    assert not value(lt(a, b), sometimes, ((HALF, HALF),))
    assert value(lt(a, 3), sometimes, ((HALF, HALF),))


def test_the_relations_on_events():
    coin = (
        Random(0, (Fraction(0), INF)),
        Random(0, (INF, Fraction(0))),
        Random(1, (Fraction(0), INF)),
    )

    def holds(fact):
        return value(fact, dict(zip((a, b, c), coin, strict=True)), ((HALF, HALF),) * 2)

    assert holds(disjoint(E, F)) and not holds(disjoint(E, F, G))
    assert holds(subset(E - G, ~F)) and not holds(subset(~F, E - G))
    assert holds(independent_events(E, G)) and not holds(independent_events(E, G, F))
    assert holds(pairwise_disjoint(indices(0, 1), lambda i: where(eq(i, 0), E, F)))
    assert not holds(pairwise_disjoint(indices(0, 1), lambda i: E))


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        (k - n, 0),
        ((k - n) * r, 0),
        (r * 0 + k - n, -3),
        (-k, -2),
        (k + -3, -1),
        (k * n, 10),
        (k**2 + HALF, Fraction(9, 2)),
        (1 - where(eq(k, 2), 2, 0), -1),
        (choose(n, k) * r**k, Fraction(10, 9)),
        (Fraction(1, 3) ** k + 2**n, 32 + Fraction(1, 9)),
        ((r - r) ** (k - n), 1),
        (card(index_range(k, n) - indices(3)), 2),
        (total(index_range(0, 40) & index_range(n, 7), lambda i: i), 11),
    ],
)
def test_indices_among_reals(term, expected):
    assert value(term, {k: 2, n: 5, r: Fraction(1, 3)}) == expected


@pytest.mark.parametrize(
    ("term", "plain", "tex"),
    [
        (n - k + 1, "(n ∸ k) + 1", r"\left(n \mathbin{\dot{-}} k\right) + 1"),
        ((1 - r) ** (n + 1), "(1 − r)^(n + 1)", r"{\left(1 - r\right)}^{n + 1}"),
        ((r**n) ** k, "(r^n)^k", r"{\left({r}^{n}\right)}^{k}"),
        (choose(n, k) * r, "C(n, k) · r", r"\binom{n}{k} \cdot r"),
        (card(L - (L & M)), "|L ∖ (L ∩ M)|", r"\left|L \setminus \left(L \cap M\right)\right|"),
        (
            -r * t - -(r + t),
            "(−r) · t − (−(r + t))",
            r"\left(-r\right) \cdot t - \left(-\left(r + t\right)\right)",
        ),
        (lt(r, 1), "r < 1", "r < 1"),
        (exp(r), "exp(r)", r"\exp\left(r\right)"),
        (
            total(index_range(k, n), p),
            "∑[i ∈ [k, n)](p[i])",
            r"\sum_{i \in \left[k, n\right)} \left({p}_{i}\right)",
        ),
        (pand(a, por(b, c)), "PAND(a, b ⊴ c)", r"\mathrm{PAND}\left(a, b \unlhd c\right)"),
        (
            vote(k, L, X),
            "VOTE(k; X[i] | i ∈ L)",
            r"\mathrm{VOTE}_{i \in L}\left(k;\, {X}_{i}\right)",
        ),
    ],
)
def test_printing(term, plain, tex):
    assert (text(term), latex(term)) == (plain, tex)


def test_the_number_of_a_vote_lies_outside_its_binder():
    nested = n_or(M, lambda j: vote(j, L, lambda i: X[i + j]))
    assert text(nested) == "n_OR(VOTE(j; X[i + j] | i ∈ L) | j ∈ M)"


def test_only_the_exact_shape_prints_as_pand():
    assert text(d_and(c, inclusive_before(a, b))) == "D_AND(c, a ⊴ b)"
    assert "⊴" not in text(d_or(before(a, b), simultaneous(a, c)))


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: union(L, X), r"not a lifetime, X\[i\] \(write dft_event"),
        (lambda: product(L, lambda j: r ** X[j]), r"must be an index, not a lifetime, X\[j\]$"),
        (lambda: r**r, "exponent of \\*\\* must be an index"),
        (lambda: 0.5**n, "not the float"),
        (lambda: r <= 1, r"write le\(a, b\) or lt"),
        (lambda: min(a, b), r"write le\(a, b\) or lt"),
        (lambda: r // 2, r"no // or %: write a / b"),
        (lambda: 0 in L, r"member\(i, S\)"),
        (lambda: math.exp(r), "from senproof import exp"),
        (lambda: r == 1, r"write eq\(a, b\)"),
        (lambda: (p[0] == p[1]) & finite(L), "Python value False.*write eq, le"),
        (lambda: forall(L, lambda i: p[i] != r), "Python value True.*write eq, le"),
        (lambda: Statement("s", [-1], finite(L)), "write eq, le"),
        (lambda: le(E, F), "write subset"),
        (lambda: r * E, r"prob\(E\)"),
        (lambda: vote(L, 2, X), "vote: k must be an index"),
        (lambda: at_least_of(2, [E, F], X), "the second argument must be an index set"),
        (lambda: subset(E, L), "subset: B must be an event"),
        (lambda: disjoint(L, E), "argument 2 must be an index set"),
    ],
)
def test_a_mistake_is_named_in_the_users_words(build, message):
    with pytest.raises(TypeError, match=message):
        build()


def test_equality_and_hashing_still_work():
    assert p[0] == p[0] and p[0] != p[1] and {p[0]: 1}[p[0]] == 1 and p[1] in [p[0], p[1]]
