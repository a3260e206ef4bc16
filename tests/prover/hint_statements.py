"""Statements with hints: true ones by how a hint is used, and others by what goes wrong."""

from senproof import *
from senproof import exp
from senproof.theorems import report

X, W, t = lifetimes("X"), lifetimes("W"), instant("t")
A, B = lifetime("A"), lifetime("B")
L, M = index_set("L"), index_set("M")
a, b, c, r, u, v, x, y = map(parameter, "abcruvxy")
p, q = parameters("p"), parameters("q")
j, k, m, n = map(natural, "jkmn")


def R(i):
    return rel(X[i], t)


def F(i):
    return cdf(X[i], t)


def up(i):
    return drbd_event(X[i], t)


def below(end):
    return index_range(0, end)


HARD = le(Fraction(36, 100), exp(-1))  # true, and beyond the prover alone

same_order = Statement("same_order", [le(0, a), le(0, b)], le(0, (a - b) * (a**n - b**n)))
under_exp = Statement("under_exp", [le(0, x), le(x, 1)], le((1 - x) ** n, exp(-(n * x))))
two_terms = Statement(
    "two_terms", [], eq(total(below(m + 2), p), total(below(m), p) + p[m] + p[m + 1])
)
bernoulli = Statement("bernoulli", [le(-1, x)], le(1 + n * x, (1 + x) ** n))
larger_base = Statement("larger_base", [le(0, a), le(a, b)], le(a**n, b**n))
fewer = Statement("fewer", [le(0, x), le(x, 1), le(m, n)], le(x**n, x**m))
series = Statement(
    "series", [finite(L), independent(L, up)], eq(rel(nr_and(L, X), t), product(L, R))
)
in_pairs = Statement(
    "in_pairs",
    [le(0, a), le(a, 1), le(0, b), le(b, 1)],
    le(1 - (1 - a * b) ** m, (1 - (1 - a) ** m) * (1 - (1 - b) ** m)),
)
absorbed = Statement("absorbed", [], eq(d_or(A, d_and(A, B)), A))
halving = Statement(
    "halving",
    [le(p[0], 1), forall(below(n), lambda i: le(2 * p[i + 1], p[i]))],
    forall(below(n + 1), lambda i: le(2**i * p[i], 1)),
    induct=n,
)
positive_rate = Statement(
    "positive_rate",
    [le(1, n)],
    le(Fraction(36, 100) ** n, exp(-n)),
    have=[HARD],
    induct=n,
    using=[under_exp.at({x: Fraction(1, 32), n: 32})],
)
FIBONACCI = [
    eq(p[0], 0),
    eq(p[1], 1),
    forall(below(n), lambda i: eq(p[i + 2], p[i + 1] + p[i])),
]

# The proof of each needs every one of its lemmas.
TRUE = [
    Statement(
        "other_names_and_order",
        [le(0, u), le(0, v)],
        le(2 * (u + v) ** k, 2**k * (v**k + u**k)),
        using=[same_order],
        induct=k,
    ),
    Statement(
        "probabilities_for_variables",
        [],
        le(2 * (R(0) + R(1)) ** k, 2**k * (R(0) ** k + R(1) ** k)),
        using=[same_order],
        induct=k,
    ),
    Statement(
        "number_for_an_exponent",
        [],
        le(Fraction(19, 20) ** 20, exp(-1)),
        using=[under_exp.at({"x": Fraction(1, 20), "n": 20})],
    ),
    Statement(
        "solved_for_a_real", [le(0, r), le(r, 1)], le(r**k, exp(k * r - k)), using=[under_exp]
    ),
    Statement(
        "family_is_found",
        [],
        eq(total(below(2 * n), F), total(below(n), lambda i: F(2 * i) + F(2 * i + 1))),
        using=[two_terms],
        induct=n,
    ),
    Statement(
        "some_values_given",
        [],
        eq(total(below(2 * n), q), total(below(n), lambda i: q[2 * i] + q[2 * i + 1])),
        using=[two_terms.at({p: q})],
        induct=n,
    ),
    Statement(
        "instance_for_the_new_member",
        [finite(L), forall(L, lambda i: le(0, p[i]) & le(p[i], 1))],
        le(product(L, lambda i: (1 - p[i]) ** n), exp(-(n * total(L, p)))),
        using=[under_exp],
        induct=L,
    ),
    Statement(
        "new_member_and_the_rest",
        [finite(L)],
        le(1 - (1 - product(L, R)) ** m, product(L, lambda i: 1 - (1 - R(i)) ** m)),
        using=[in_pairs],
        induct=L,
    ),
    Statement(
        "condition_from_another_lemma",
        [],
        le(Fraction(36, 100) ** k, exp(-1) ** k),
        using=[larger_base.at({a: Fraction(36, 100), b: exp(-1), n: k}), positive_rate],
    ),
    Statement("whole_claim_of_a_lemma", halving.assume, halving.claim, using=[halving]),
    Statement(
        "instance_under_a_sum",
        [finite(L)],
        le(total(L, lambda i: (1 - F(i)) ** n), total(L, lambda i: exp(-(n * F(i))))),
        using=[under_exp],
    ),
    Statement(
        "claim_for_all_members",
        [],
        forall(L, lambda i: le(1 + i * R(i), (1 + R(i)) ** i)),
        using=[bernoulli],
    ),
    Statement(
        "two_instances",
        [le(0, x), le(0, u)],
        le(2 + n * x + m * u, (1 + x) ** n + (u + 1) ** m),
        using=[bernoulli],
    ),
    Statement(
        "two_lemmas",
        [le(0, r), le(r, 1), le(k, j)],
        le((1 - r) ** j, exp(-(k * r))),
        using=[fewer, under_exp],
    ),
    Statement(
        "gates_of_other_parts",
        [finite(M), independent(M, lambda i: drbd_event(r_or(X[i], W[i]), t))],
        eq(
            prob(drbd_event(nr_and(M, lambda i: r_or(X[i], W[i])), t)),
            product(M, lambda i: rel(r_or(X[i], W[i]), t)),
        ),
        using=[series],
    ),
    Statement(
        "equation_of_lifetimes",
        [],
        eq(cdf(before(d_or(d_and(W[1], X[0]), X[0]), W[2]), t), cdf(before(X[0], W[2]), t)),
        using=[absorbed],
    ),
    Statement(
        "lemma_for_all_members",
        [le(q[0], 1), forall(below(m + 3), lambda i: le(2 * q[i + 1], q[i]))],
        le(2**m * q[m], 1),
        using=[halving.at({n: m + 3})],
    ),
    Statement(
        "condition_fails_at_an_edge",
        [],
        le(Fraction(36, 100) ** k, exp(-k)),
        using=[positive_rate],
    ),
    Statement(
        "base_case_above_zero",
        [le(4, n)],
        le(n * n, 2**n),
        have=[~le(4, n) | le(2 * n + 1, n * n)],
        induct=n,
    ),
    Statement(
        "from_one_natural_to_another",
        [le(m, n), forall(below(n), lambda i: le(p[i], p[i + 1]))],
        le(p[m], p[n]),
        induct=n,
    ),
    Statement("sum_of_a_recurrence", FIBONACCI, eq(total(below(n), p), p[n + 1] - 1), induct=n),
    Statement(
        "set_with_a_member",
        [finite(L), nonempty(L), forall(L, lambda i: lt(p[i], q[i]))],
        lt(total(L, p), total(L, q)),
        induct=L,
    ),
    Statement(
        "size_has_a_name",
        [finite(L), eq(card(L), n), forall(L, lambda i: le(0, p[i]) & le(p[i], r))],
        le(0, product(L, p)) & le(product(L, p), r**n),
        induct=L,
    ),
    Statement(
        "step_names_the_new_member",
        [finite(L)],
        le(1 - total(L, F), product(L, R)),
        have=[le(R(k) * (1 - total(L, F)), R(k) * product(L, R))],
        induct=L,
    ),
    Statement(
        "step_about_the_smaller_set",
        [finite(L), forall(L, lambda i: le(0, p[i]) & le(p[i], 1))],
        le(1 - total(L, p), product(L, lambda i: 1 - p[i])),
        have=[le(0, total(L, p))],
        induct=L,
    ),
    Statement(
        "induction_for_all_smaller",
        [],
        forall(below(k + 1), lambda i: le(choose(n, i), 2**n)),
        induct=n,
    ),
    Statement(
        "step_with_a_variable_of_its_own",
        [le(0, r)],
        le(2 + k * r + m * r, (1 + r) ** k + (1 + r) ** m),
        have=[le(1 + j * r, (1 + r) ** j)],
    ),
    Statement(
        "step_needs_a_hypothesis_of_the_induction",
        [le(0, r), le(r + n, n + 1)],
        le(r**n, 1),
        have=[le(r, 1)],
        induct=n,
    ),
    Statement(
        "theorem_of_the_report",
        report()["2.2"].assume,
        le(*report()["2.2"].claim.args[::-1]),
        using=[report()["2.2"]],
    ),
]

wrong = Statement("wrong", [], le(x, x * x))
empty = Statement("empty", [lt(x, 0), lt(0, x)], le(1, 0))
beyond = Statement("beyond", [], HARD)

# False claims, each with a hint that would prove it if it were taken on trust.
FALSE = [
    Statement("false_step", [], le(x, 0), have=[le(x, -1)]),
    Statement("false_lemma", [], le(y, y * y), using=[wrong]),
    Statement("vacuous_lemma", [], le(x, 0), using=[empty]),
    Statement("unmet_hypothesis", [], le(x**3, x**2), using=[fewer.at({m: 2, n: 3})]),
    Statement("no_base", [], le(1, total(below(n), R)), induct=n),
    Statement("no_step", [], le(n, 2), induct=n),
    Statement("hypothesis_is_not_inherited", [le(2, n)], le(n * n, 2**n), induct=n),
    Statement("step_is_the_claim", [], le(n, 1), have=[le(n + 1, 1)], induct=n),
    Statement("one_member_only", [finite(L)], le(total(L, R), 1), induct=L),
    Statement("variable_is_not_general", [le(0, x)], le(0, y), have=[le(0, x)]),
]

# True claims whose hints fail: the hint that is named, words of the reason, and if it is false.
UNKNOWN = [
    (Statement("a", [], le(0, x * x), have=[le(0, 1), le(0, x)]), "have 2", "is false", True),
    (Statement("b", [], le(0, x * x), have=[HARD]), "have 1", "no counterexample", False),
    (Statement("c", [], le(0, x * x), using=[wrong]), "using wrong", "is false", True),
    (Statement("d", [], le(0, x * x), using=[empty]), "using empty", "contradict", False),
    (Statement("e", [], HARD, using=[beyond]), "using beyond", "is not proved", False),
    (
        Statement("f", [], HARD, using=[under_exp.at({x: 2, n: 32})]),
        "using under_exp",
        "its hypothesis H2 is false",
        True,
    ),
    (
        Statement("g", [], le(0, y * y), using=[bernoulli.at({x: y, n: 2})]),
        "using bernoulli",
        "its hypothesis H1 is false",
        True,
    ),
    (Statement("h", [], HARD, using=[absorbed]), "using absorbed", "no instance", False),
    (Statement("i", [], subset(L, L | M), induct=L), "induct=L", "finite", False),
    (Statement("j", [], le(n, n) & HARD, induct=n), "induct=n", "the base case", False),
    (Statement("k", [], eq(n, 0) | HARD, induct=n), "induct=n", "the step", False),
    (Statement("l", [], le(0, 2**n), have=[le(2**n, 4)], induct=n), "have 1", "is false", True),
]
