"""Statements on order, additivity and association beside those of the library, true and false."""

from senproof import *

A, B, C, Y, Xa, Xd = map(lifetime, ["A", "B", "C", "Y", "Xa", "Xd"])
X, W = lifetimes("X"), lifetimes("W")
L, M, N, J, K = map(index_set, ["L", "M", "N", "J", "K"])
S, U = index_sets("S"), index_sets("U")
s, t = instant("s"), instant("t")
p, q, r = map(parameter, "pqr")
k, m, n = map(natural, "kmn")

TRUE, FALSE = {}, {}


def true(name, claim, *assume):
    TRUE[name] = Statement(name, assume, claim)


def false(name, claim, *assume):
    FALSE[name] = Statement(name, assume, claim)


def fails(model):
    return dft_event(model, t)


def works(model):
    return drbd_event(model, t)


def down(i):
    return fails(X[i])


def up(i):
    return works(X[i])


def F(i):
    return cdf(X[i], t)


def R(i):
    return rel(X[i], t)


def first(count):
    return indices(*range(count))


def all_finite(J, S):
    return [finite(J), forall(J, lambda j: finite(S[j]))]


def paths(J=J, S=S):
    return nr_or(J, lambda j: nr_and(S[j], X))


def two_of_three(a, b, c):
    return r_or(r_and(a, b), r_and(a, c), r_and(b, c))


# Gates over generic sets inside temporal gates
true(
    "before_nested_gates",
    eq(before(n_or(J, lambda j: n_or(S[j], X)), A), n_or(union(J, S), lambda i: before(X[i], A))),
    all_finite(J, S),
)
true("member_not_before_its_gate", eq(before(X[0], n_or(L, X)), NEVER), finite(L), member(0, L))
true(
    "hot_spare_of_gates",
    eq(wsp(n_or(L, X), n_or(M, W), n_or(M, W)), d_and(n_or(L, X), n_or(M, W))),
    finite(L, M),
)
true(
    "strictly_before_a_gate",
    lt(A, nr_and(L, X)),
    finite(L),
    nonempty(L),
    forall(L, lambda i: lt(A, X[i])),
)
true("hypothesis_on_a_gate", forall(L, lambda i: le(A, X[i])), finite(L), le(A, nr_and(L, X)))
true("pand_of_three", eq(pand(A, B, C), d_and(pand(A, B), pand(B, C))))
true(
    "gate_over_two_ranges",
    eq(n_or(index_range(0, n), X), d_or(n_or(index_range(0, m), X), n_or(index_range(m, n), X))),
    le(m, n),
)
true(
    "gate_over_a_shifted_range",
    eq(n_or(index_range(1, n + 1), X), n_or(index_range(0, n), lambda i: X[i + 1])),
)
true("vote_inside_before", eq(before(vote(1, L, X), A), before(n_or(L, X), A)), finite(L))
true("vote_inside_pand", le(cdf(pand(vote(k, L, X), A), t), cdf(vote(k, L, X), t)), finite(L))
true("row_of_lifetimes", le(X[0], X[n]), forall(index_range(0, n), lambda i: le(X[i], X[i + 1])))

# Additivity
true(
    "three_exclusive",
    eq(prob(fails(A) | fails(B) | fails(C)), cdf(A, t) + cdf(B, t) + cdf(C, t)),
    disjoint(fails(A), fails(B), fails(C)),
)
true("union_bound_of_ten", le(cdf(d_or(*map(X, range(10))), t), sum(F(i) for i in range(10))))
true(
    "union_bound_of_nested_gates",
    le(cdf(n_or(J, lambda j: n_or(S[j], X)), t), total(J, lambda j: total(S[j], F))),
    all_finite(J, S),
)
true(
    "union_bound_by_size",
    le(cdf(n_or(L, X), t), card(L) * q),
    finite(L),
    forall(L, lambda i: le(F(i), q)),
)
true("markov_for_a_vote", le(2 * prob(at_least(2, *map(down, range(3)))), F(0) + F(1) + F(2)))
true(
    "conditional_probabilities",
    eq(cdf(A, t), p * cdf(B, t) + q * rel(B, t)),
    eq(prob(fails(A) & fails(B)), p * cdf(B, t)),
    eq(prob(fails(A) & works(B)), q * rel(B, t)),
)
true(
    "bounds_by_numbers",
    le(Fraction(7, 10), rel(r_and(A, B), t)),
    le(Fraction(9, 10), rel(A, t)),
    le(cdf(B, t), Fraction(1, 5)),
)
true(
    "three_instants",
    eq(
        prob(dft_event(A, t) & drbd_event(A, p)),
        prob(dft_event(A, t) & drbd_event(A, s)) + prob(dft_event(A, s) & drbd_event(A, p)),
    ),
    le(p, s),
    le(s, t),
)
true(
    "partly_independent",
    le(cdf(d_and(A, B, C), t), cdf(A, t) * cdf(B, t)),
    independent_events(fails(A), fails(B)),
)
true(
    "conditional_on_many_cases",
    eq(cdf(A, t), total(L, lambda i: parameters("c")[i] * F(i))),
    finite(L),
    pairwise_disjoint(L, down),
    eq(prob(union(L, down)), 1),
    forall(L, lambda i: eq(prob(fails(A) & down(i)), parameters("c")[i] * F(i))),
)
first_spared, last = n_or(L - indices(0), lambda i: wsp(A, X[i], X[i])), n_and(L, X)
true(
    "orders_of_two_generic_gates",
    eq(
        cdf(pand(first_spared, last), t) + cdf(before(last, first_spared), t),
        cdf(d_and(first_spared, last), t) + prob(fails(last) & works(first_spared)),
    ),
    finite(L),
)

# Inclusions and sums inside polynomials
true("monotone_factor", le(rel(A, t) * rel(C, t), rel(B, t) * rel(C, t)), le(A, B))
true(
    "product_falls_with_time",
    le(product(L, R), product(L, lambda i: rel(X[i], s))),
    finite(L),
    le(s, t),
)
true("square_of_a_joint_failure", le(cdf(d_and(A, B), t) ** 2, cdf(A, t) * cdf(B, t)))
true(
    "pand_of_identical_inputs",
    le(cdf(pand(X[0], X[1]), t), q * q),
    independent(first(2), down),
    eq(F(0), q),
    eq(F(1), q),
)
true(
    "hot_spare_of_identical_parts",
    eq(rel(wsp(X[0], X[1], X[1]), t), 2 * r - r**2),
    independent(first(2), up),
    eq(R(0), r),
    eq(R(1), r),
)
true(
    "hot_spares_in_series",
    eq(
        cdf(n_or(L, lambda i: wsp(X[2 * i], X[2 * i + 1], X[2 * i + 1])), t),
        1 - product(L, lambda i: 1 - F(2 * i) * F(2 * i + 1)),
    ),
    finite(L),
    independent(image(L, lambda i: 2 * i) | image(L, lambda i: 2 * i + 1), down),
)

# Overlapping gates
true(
    "three_overlapping_paths",
    eq(
        rel(r_or(nr_and(L, X), nr_and(M, X), nr_and(N, X)), t),
        product(L, R)
        + product(M, R)
        + product(N, R)
        - product(L | M, R)
        - product(L | N, R)
        - product(M | N, R)
        + product(L | M | N, R),
    ),
    finite(L, M, N),
    independent(L | M | N, up),
)
true(
    "working_and_failed_sets",
    eq(
        prob(intersection(L, up) & intersection(M, down)),
        where(disjoint(L, M), product(L, R) * product(M, F), 0),
    ),
    finite(L, M),
    independent(L | M, up),
)
true(
    "gate_and_its_member",
    eq(prob(down(k) & union(L, up)), F(k) - product(L, F)),
    finite(L),
    member(k, L),
    independent(L, up),
)
true(
    "some_groups_but_not_all",
    eq(
        prob(
            union(J, lambda j: intersection(S[j], up))
            & ~intersection(J, lambda j: intersection(S[j], up))
        ),
        1 - product(J, lambda j: product(S[j], R)) - product(J, lambda j: 1 - product(S[j], R)),
    ),
    all_finite(J, S),
    pairwise_disjoint(J, S),
    nonempty(J),
    independent(union(J, S), up),
)
true(
    "pivot_on_a_gate",
    eq(
        rel(r_or(r_and(nr_and(L, X), paths()), paths(K, U)), t),
        product(L, R) * rel(r_or(paths(), paths(K, U)), t)
        + (1 - product(L, R)) * rel(paths(K, U), t),
    ),
    finite(L),
    all_finite(J, S),
    all_finite(K, U),
    le(0, t),
    disjoint(L, union(J, S) | union(K, U)),
    independent(L | union(J, S) | union(K, U), up),
)

# Association
true(
    "working_and_failing_are_opposed",
    le(prob(works(paths()) & down(0)), rel(paths(), t) * F(0)),
    all_finite(J, S),
    le(0, t),
    independent(union(J, S) | indices(0), up),
)
true(
    "associated_with_a_repeated_event",
    le(
        rel(paths(), t) * rel(two_of_three(X[0], X[1], X[2]), t),
        rel(r_and(paths(), two_of_three(X[0], X[1], X[2])), t),
    ),
    all_finite(J, S),
    le(0, t),
    independent(union(J, S) | first(3), up),
)
true(
    "path_bound_in_series",
    le(rel(r_and(X[0], paths()), t), R(0) * (1 - product(J, lambda j: 1 - product(S[j], R)))),
    all_finite(J, S),
    le(0, t),
    ~member(0, union(J, S)),
    independent(union(J, S) | indices(0), up),
)

# Connectives
true("implication", ~le(A, B) | le(rel(A, t), rel(B, t)))
true("exactly_when", eq(le(A, nr_and(L, X)), forall(L, lambda i: le(A, X[i]))), finite(L))
true(
    "cases_of_a_hypothesis", le(rel(r_and(A, B), t), rel(C, t)), le(A, C) | le(rel(B, t), rel(C, t))
)
true("by_contradiction", ~le(A, B), lt(rel(B, t), rel(A, t)))

# False: a hypothesis is missing, or the comparison is turned round
FIRST = index_range(0, n)
PAIRS = total(FIRST, lambda i: total(index_range(0, i), lambda j: prob(down(i) & down(j))))
COMPETING = eq(
    cdf(n_or(L, X), t), total(L, lambda i: cdf(before(X[i], n_or(L - indices(i), X)), t))
)
true(
    "listed_event_with_an_index_beyond_the_list",
    eq(prob(fails(A) & up(2)), cdf(A, t) * R(2)),
    independent_events(fails(A), down(2)),
)
true("bonferroni", le(total(FIRST, F) - PAIRS, cdf(n_or(FIRST, X), t)))
true(
    "bonferroni_on_a_set",
    le(
        2 * total(L, F)
        - total(L, lambda i: total(L - indices(i), lambda j: prob(down(i) & down(j)))),
        2 * cdf(n_or(L, X), t),
    ),
    finite(L),
)
true(
    "union_bound_less_neighbours",
    le(
        cdf(n_or(index_range(0, n + 1), X), t),
        total(index_range(0, n + 1), F) - total(FIRST, lambda i: prob(down(i) & down(i + 1))),
    ),
)
true(
    "each_risk_against_the_others",
    COMPETING,
    finite(L),
    forall(L, lambda i: forall(L - indices(i), lambda j: distinct(X[i], X[j]))),
)

false(
    "before_the_last_failure",
    eq(before(n_and(L, X), A), n_or(L, lambda i: before(X[i], A))),
    finite(L),
)
false("cold_spare_with_ties", eq(wsp(Y, Xa, NEVER), d_and(Xa, before(Y, Xa))))
false("dependent_hot_spare", eq(cdf(wsp(Y, A, A), t), cdf(Y, t) * cdf(A, t)))
false(
    "second_order_bound_from_above",
    le(cdf(n_or(FIRST, X), t), total(FIRST, F) - PAIRS),
)
false("competing_risks_with_ties", COMPETING, finite(L))
false("pand_orders_with_ties", eq(cdf(pand(A, B), t) + cdf(pand(B, A), t), cdf(d_and(A, B), t)))
false("overlap_ignored", eq(cdf(d_or(A, B), t), cdf(A, t) + cdf(B, t)))
false(
    "some_of_no_components",
    eq(prob(union(L, up) & ~intersection(L, up)), 1 - product(L, R) - product(L, F)),
    finite(L),
    independent(L, up),
)
false("likelier_is_not_later", le(A, B), le(rel(A, t), rel(B, t)))
false("reliability_rises", le(rel(A, s), rel(A, t)), le(s, t))
false(
    "path_bound_reversed",
    le(1 - product(J, lambda j: 1 - product(S[j], R)), rel(paths(), t)),
    all_finite(J, S),
    le(0, t),
    independent(union(J, S), up),
)
false(
    "system_redundancy_is_better",
    le(nr_and(L, lambda i: r_or(X[i], W[i])), r_or(nr_and(L, X), nr_and(L, W))),
    finite(L),
)
false("longer_main_part_helps", le(rel(wsp(A, Xa, Xd), t), rel(wsp(B, Xa, Xd), t)), le(A, B))
false("empty_gate_is_proper", proper(n_or(L, X)), finite(L), forall(L, lambda i: proper(X[i])))
false("lifetimes_are_comparable", le(A, B) | le(B, A))
