"""True statements that are not in the report. `senproof verify` can be run on this file."""

from functools import reduce

from senproof import *

X, W, U, t = lifetimes("X"), lifetimes("W"), lifetimes("U"), instant("t")
Xa, Xd = lifetimes("Xa"), lifetimes("Xd")
Y, Ya, Yd, Z = map(lifetime, ["Y", "Ya", "Yd", "Z"])
J, K, L, M, L1, L2, L3 = map(index_set, ["J", "K", "L", "M", "L1", "L2", "L3"])
S, A, T = index_sets("S"), index_sets("A"), index_sets("T")


def F(i):
    return cdf(X[i], t)


def R(i):
    return rel(X[i], t)


def fails(i):
    return dft_event(X[i], t)


def works(i):
    return drbd_event(X[i], t)


def state(name, claim, *assume):
    globals()[f"statement_{name}"] = Statement(name, assume, claim)


def all_finite(over, family):
    return [finite(over), forall(over, lambda j: finite(family[j]))]


def equivalent(drbd, dft):
    return eq(drbd_event(drbd, t), complement(dft_event(dft, t)))


# Families of sets
two_levels = [all_finite(J, S), pairwise_disjoint(J, S), independent(union(J, S), fails)]
state(
    "or_of_ands",
    eq(cdf(n_or(J, lambda j: n_and(S[j], X)), t), 1 - product(J, lambda j: 1 - product(S[j], F))),
    two_levels,
    le(0, t),
)
state(
    "parallel_series_from_dft_facts",
    eq(rel(nr_or(J, lambda j: nr_and(S[j], X)), t), 1 - product(J, lambda j: 1 - product(S[j], R))),
    two_levels,
    le(0, t),
)
state(
    "series_of_series_as_one_product",
    eq(rel(nr_and(J, lambda j: nr_and(S[j], X)), t), product(union(J, S), R)),
    two_levels,
)
state(
    "gate_over_a_big_union",
    eq(rel(nr_and(union(J, S), X), t), product(J, lambda j: product(S[j], R))),
    two_levels,
)
three_levels = [
    all_finite(J, A),
    forall(union(J, A), lambda a: finite(S[a])),
    pairwise_disjoint(J, A),
    pairwise_disjoint(union(J, A), S),
    independent(union(union(J, A), S), works),
    le(0, t),
]
state(
    "three_levels",
    eq(
        rel(nr_and(J, lambda j: nr_or(A[j], lambda a: nr_and(S[a], X))), t),
        product(J, lambda j: 1 - product(A[j], lambda a: 1 - product(S[a], R))),
    ),
    three_levels,
)
state(
    "four_levels",
    eq(
        cdf(n_and(K, lambda k: n_or(T[k], lambda j: n_and(A[j], lambda a: n_or(S[a], X)))), t),
        product(
            K,
            lambda k: (
                1
                - product(
                    T[k],
                    lambda j: 1 - product(A[j], lambda a: 1 - product(S[a], lambda i: 1 - F(i))),
                )
            ),
        ),
    ),
    finite(K),
    forall(
        K,
        lambda k: (
            finite(T[k])
            & forall(T[k], lambda j: finite(A[j]) & forall(A[j], lambda a: finite(S[a])))
        ),
    ),
    pairwise_disjoint(K, T),
    pairwise_disjoint(union(K, T), A),
    pairwise_disjoint(union(union(K, T), A), S),
    independent(union(union(union(K, T), A), S), fails),
    le(0, t),
)
state(
    "two_families_under_one_gate",
    eq(
        rel(nr_and(J, lambda j: r_or(nr_and(S[j], X), nr_and(T[j], X))), t),
        product(J, lambda j: product(S[j], R) + product(T[j], R) - product(S[j] | T[j], R)),
    ),
    finite(J),
    forall(J, lambda j: finite(S[j], T[j])),
    forall(J, lambda j: disjoint(S[j], T[j])),
    pairwise_disjoint(J, lambda j: S[j] | T[j]),
    independent(union(J, lambda j: S[j] | T[j]), works),
)
state(
    "family_at_paired_indices",
    eq(
        cdf(n_or(J, lambda j: d_and(n_or(S[2 * j], X), n_or(S[2 * j + 1], X))), t),
        1 - product(J, lambda j: 1 - (1 - product(S[2 * j], R)) * (1 - product(S[1 + j + j], R))),
    ),
    finite(J),
    forall(
        both := image(J, lambda j: 2 * j) | image(J, lambda j: 2 * j + 1), lambda a: finite(S[a])
    ),
    pairwise_disjoint(both, S),
    independent(union(both, S), fails),
)
state(
    "finite_from_the_union",
    eq(rel(nr_and(J, lambda j: nr_and(S[j], X)), t), product(union(J, S), R)),
    finite(J, union(J, S)),
    pairwise_disjoint(J, S),
    independent(union(J, S), works),
)

# Index arithmetic
triples = union(L, lambda i: indices(3 * i, 3 * i + 1, 3 * i + 2))
state(
    "triples",
    eq(
        cdf(n_or(L, lambda i: d_and(X[3 * i], d_and(X[3 * i + 1], X[i * 3 + 2]))), t),
        1 - product(L, lambda i: 1 - F(3 * i + 2) * F(3 * i) * F(1 + 3 * i)),
    ),
    finite(L),
    independent(triples, fails),
)
state(
    "two_out_of_three",
    eq(
        cdf(
            n_and(
                L,
                lambda i: d_or(
                    d_and(X[3 * i], X[3 * i + 1]),
                    d_and(X[3 * i], X[3 * i + 2]),
                    d_and(X[3 * i + 1], X[3 * i + 2]),
                ),
            ),
            t,
        ),
        product(
            L,
            lambda i: (
                F(3 * i) * F(3 * i + 1)
                + F(3 * i) * F(3 * i + 2)
                + F(3 * i + 1) * F(3 * i + 2)
                - 2 * F(3 * i) * F(3 * i + 1) * F(3 * i + 2)
            ),
        ),
    ),
    finite(L),
    le(0, t),
    independent(triples, fails),
)
evens, odds = image(L, lambda i: 2 * i), image(L, lambda i: 2 * i + 1)
state(
    "pairs_in_series",
    eq(rel(nr_and(L, lambda i: r_and(X[2 * i], X[2 * i + 1])), t), product(evens | odds, R)),
    finite(L),
    independent(evens | odds, works),
)
state(
    "gate_over_an_image",
    eq(cdf(n_or(image(L, lambda i: i + 5), X), t), 1 - product(L, lambda i: R(5 + i))),
    finite(L),
    independent(L, lambda i: fails(i + 5)),
)
state(
    "inner_gate_over_a_listed_set",
    eq(
        rel(nr_and(L, lambda i: nr_or(indices(0, 1), lambda j: X[2 * i + j])), t),
        product(L, lambda i: 1 - F(2 * i) * F(2 * i + 1)),
    ),
    finite(L),
    le(0, t),
    independent(evens | odds, works),
)
state(
    "grid",
    eq(
        cdf(n_and(J, lambda j: n_or(K, lambda i: X[10 * j + i])), t),
        product(J, lambda j: 1 - product(K, lambda i: R(10 * j + i))),
    ),
    finite(J, K),
    forall(K, lambda i: le(i, 9)),
    le(0, t),
    independent(union(J, lambda j: image(K, lambda i: 10 * j + i)), fails),
)

# Arrangements of the closed form
paths = [finite(L1, L2, L3), disjoint(L1, L2, L3), independent(L1 | L2 | L3, works)]
state(
    "inclusion_exclusion",
    eq(
        rel(r_or(nr_and(L1, X), nr_and(L2, X)), t),
        product(L1, R) + product(L2, lambda i: 1 - F(i)) - product(L2 | L1, R),
    ),
    paths,
)
state(
    "sides_swapped",
    eq(product(L3 | (L2 | L1), R), 1 - cdf(d_or(n_or(L1 | L3, X), n_or(L2, X)), t)),
    paths,
)
state(
    "overlapping_union_left_whole",
    eq(cdf(n_or(L1 | L2, X), t), 1 - product(L2 | L1, R)),
    finite(L1, L2),
    independent(L1 | L2, fails),
)
state(
    "overlapping_gates_as_one",
    eq(rel(r_and(nr_and(L1, X), nr_and(L2, X)), t), product(L1 | L2, R)),
    finite(L1, L2),
    independent(L1 | L2, works),
)
state(
    "set_given_by_an_equation",
    eq(rel(nr_and(L, X), t), product(L1, R) * product(L2, R)),
    finite(L),
    eq(L, L1 | L2),
    disjoint(L1, L2),
    independent(L, works),
)
state(
    "subset_of_an_independent_family",
    eq(rel(nr_and(L1, X), t), product(L1, R)),
    finite(L),
    forall(L1, lambda i: member(i, L)),
    independent(L, works),
)
state(
    "two_models_in_one_claim",
    eq(rel(nr_and(L1 | L2, X), t), rel(nr_and(L1, X), t) * rel(nr_and(L2, X), t)),
    paths,
)
state(
    "products_alone",
    eq(
        product(L1 | L2, lambda i: F(i) * R(i)),
        product(L1, F) * product(L2, F) * product(L2 | L1, R),
    ),
    finite(L1, L2),
    disjoint(L1, L2),
)
state(
    "halves",
    eq(
        2 * rel(nr_and(L1, X), t) * Fraction(1, 2),
        product(L1, lambda i: Fraction(1, 2) * (2 - 2 * F(i))),
    ),
    paths,
)
state("cdf_and_rel_add_up", eq(cdf(n_or(L, X), t) + rel(nr_and(L, X), t), 1), finite(L))
state(
    "plain_events", eq(prob(union(L1, lambda i: complement(works(i)))), 1 - product(L1, R)), paths
)
state(
    "literal_instant",
    eq(cdf(n_and(L, X), 3), product(L, lambda i: cdf(X[i], 3))),
    finite(L),
    independent(L, lambda i: dft_event(X[i], 3)),
)
state(
    "and_gate_of_proper_lifetimes",
    eq(cdf(n_and(L, X), t), product(L, F)),
    finite(L),
    nonempty(L),
    forall(L, lambda i: proper(X[i])),
    independent(L, fails),
)
state(
    "and_gate_at_any_instant",
    eq(cdf(n_and(L, X), t), where(le(0, t), product(L, F), 0)),
    finite(L),
    independent(L, fails),
)
state("empty_gate", eq(cdf(n_or(indices(), X), t), 0))
state(
    "listed_set",
    eq(cdf(n_or(indices(*range(12)), X), t), 1 - product(indices(*range(11, -1, -1)), R)),
    independent(indices(*range(12)), fails),
)

# Repeated events
state(
    "repeated_event",
    eq(cdf(d_and(d_or(X[0], X[1]), d_or(X[0], X[2])), t), F(0) + R(0) * F(1) * F(2)),
    independent(indices(0, 1, 2), fails),
)
state(
    "repeated_gate",
    eq(
        rel(r_or(r_and(nr_and(L1, X), nr_and(L2, X)), r_and(nr_and(L1, X), nr_and(L3, X))), t),
        product(L1, R) * (1 - (1 - product(L2, R)) * (1 - product(L3, R))),
    ),
    paths,
)
state(
    "common_cause",
    eq(cdf(n_and(L, lambda i: d_or(X[0], X[i])), t), F(0) + R(0) * product(L, F)),
    finite(L),
    le(0, t),
    disjoint(indices(0), L),
    independent(indices(0) | L, fails),
)


# Spares and dispatch
def gate(i):
    return where(member(i, M), wsp(W[i], Xa[i], Xd[i]), X[i])


def block(i):
    return where(member(i, M), r_wsp(W[i], Xa[i], Xd[i]), X[i])


no_ties = forall(M, lambda i: distinct(W[i], Xa[i], Xd[i]))
state(
    "undecided_dispatch",
    eq(
        cdf(n_or(L, gate), t),
        1 - product(L, lambda i: where(member(i, M), 1 - cdf(wsp(W[i], Xa[i], Xd[i]), t), R(i))),
    ),
    finite(L),
    independent(L, lambda i: dft_event(gate(i), t)),
)
state(
    "drbd_from_dft_facts",
    eq(
        rel(nr_and(L | M, block), t),
        product(M, lambda i: 1 - cdf(wsp(W[i], Xa[i], Xd[i]), t)) * product(L, R),
    ),
    finite(L, M),
    disjoint(L, M),
    no_ties,
    independent(M | L, lambda i: dft_event(gate(i), t)),
)
state("undecided_equivalence", equivalent(nr_or(L, block), n_and(L, gate)), finite(L), no_ties)
state(
    "named_lifetimes",
    eq(rel(r_or(r_wsp(Y, Ya, Yd), Z), t), 1 - cdf(wsp(Y, Ya, Yd), t) * cdf(Z, t)),
    distinct(Y, Ya, Yd),
    independent(
        indices(4, 7), lambda i: where(eq(i, 4), dft_event(wsp(Y, Ya, Yd), t), dft_event(Z, t))
    ),
)
state(
    "dispatch_by_order",
    eq(
        cdf(n_or(L1 | L2, lambda i: where(le(i, 9), W[i], X[i])), t),
        1 - product(L1, lambda i: rel(W[i], t)) * product(L2, R),
    ),
    finite(L1, L2),
    forall(L1, lambda i: le(i, 9)),
    forall(L2, lambda i: le(10, i)),
    independent(L1 | L2, lambda i: where(member(i, L1), dft_event(W[i], t), fails(i))),
)
state(
    "two_families_of_lifetimes",
    eq(
        rel(r_or(nr_and(L1, X), nr_and(L2, W)), t),
        1 - (1 - product(L1, R)) * (1 - product(L2, lambda i: rel(W[i], t))),
    ),
    finite(L1, L2),
    disjoint(L1, L2),
    independent(L1 | L2, lambda i: drbd_event(where(member(i, L1), X[i], W[i]), t)),
)
state(
    "spare_over_gates",
    equivalent(r_wsp(r_and(X[0], X[1]), Ya, Yd), wsp(d_or(X[0], X[1]), Ya, Yd)),
    distinct(d_or(X[0], X[1]), Ya, Yd),
)
state(
    "spare_over_generic_gates",
    equivalent(r_wsp(nr_and(L, X), Ya, Yd), wsp(n_or(L, X), Ya, Yd)),
    finite(L),
    distinct(nr_and(L, X), Ya, Yd),
)
state(
    "lifetime_defined_as_a_gate",
    eq(cdf(n_or(L, X), t), 1 - product(L, lambda i: 1 - cdf(d_and(W[i], U[i]), t))),
    finite(L),
    forall(L, lambda i: eq(X[i], d_and(W[i], U[i]))),
    independent(L, fails),
)

# Other kinds of hypotheses
state(
    "independent_modules",
    eq(cdf(n_and(J, lambda j: n_or(S[j], X)), t), product(J, lambda j: cdf(n_or(S[j], X), t))),
    finite(J),
    le(0, t),
    independent(J, lambda j: dft_event(n_or(S[j], X), t)),
)
state(
    "independent_level_by_level",
    eq(cdf(n_and(J, lambda j: n_or(S[j], X)), t), product(J, lambda j: 1 - product(S[j], R))),
    all_finite(J, S),
    le(0, t),
    independent(J, lambda j: dft_event(n_or(S[j], X), t)),
    forall(J, lambda j: independent(S[j], fails)),
)
state(
    "known_probabilities",
    eq(rel(r_or(X[0], X[1]), t), Fraction(7, 8)),
    eq(F(0), Fraction(1, 2)),
    eq(R(1), Fraction(3, 4)),
    independent(indices(0, 1), fails),
)
state(
    "identical_switches",
    eq(rel(nr_and(L, X), t), product(L, lambda i: rel(Y, t))),
    finite(L),
    forall(L, lambda i: eq(F(i), cdf(Y, t))),
    independent(L, works),
)
state(
    "reliability_from_the_dft_value",
    eq(rel(nr_and(L, X), t), Fraction(9, 10)),
    finite(L),
    eq(cdf(n_or(L, X), t), Fraction(1, 10)),
)
state("independent_gates", independent(J, lambda j: drbd_event(nr_and(S[j], X), t)), two_levels)

# Events and lifetimes
state(
    "nested_equivalence",
    equivalent(nr_or(J, lambda j: nr_and(S[j], X)), n_and(J, lambda j: n_or(S[j], X))),
    all_finite(J, S),
)
state(
    "commuted_equivalence",
    equivalent(
        nr_and(L, lambda i: r_or(X[2 * i + 1], r_and(Z, X[2 * i]))),
        n_or(L, lambda i: d_and(d_or(X[2 * i], Z), X[2 * i + 1])),
    ),
    finite(L),
)
state(
    "distributive",
    eq(dft_event(d_and(Y, n_or(L, X)), t), dft_event(n_or(L, lambda i: d_and(X[i], Y)), t)),
    finite(L),
)
state(
    "exchanged_gates",
    eq(
        dft_event(n_or(J, lambda j: n_or(K, lambda i: X[i + j])), t),
        union(K, lambda i: union(J, lambda j: fails(j + i))),
    ),
    finite(J, K),
)
state(
    "nested_event",
    eq(dft_event(n_or(J, lambda j: n_or(S[j], X)), t), union(union(J, S), fails)),
    all_finite(J, S),
)
state("equal_lifetimes", eq(n_or(L1 | L2, X), d_or(nr_and(L2, X), n_or(L1, X))), finite(L1, L2))
state("absorption", eq(d_or(Y, d_and(Y, Z)), Y))
state("bounded", le(cdf(n_or(L, X), t), 1), finite(L))
state("commuted_probability", eq(cdf(d_or(Y, Z), t), 1 - rel(r_and(Z, Y), t)))


# Overlaps that do no harm, and ranges that hypotheses relate
successors = L | image(L, lambda i: i + 1)
state(
    "overlapping_pairs_in_series",
    eq(cdf(n_or(L, lambda i: d_or(X[i], X[i + 1])), t), 1 - product(successors, R)),
    finite(L),
    independent(successors, fails),
)
state(
    "overlapping_family",
    eq(cdf(n_or(J, lambda j: n_or(S[j], X)), t), 1 - product(union(J, S), R)),
    all_finite(J, S),
    independent(union(J, S), fails),
)
state(
    "range_in_two_parts",
    eq(product(L, R), product(L1, R) * product(L2, R)),
    finite(L),
    disjoint(L1, L2),
    subset(L1 | L2, L),
    subset(L, L1 | L2),
)
state(
    "dispatch_between_gates",
    eq(
        cdf(n_or(J | K, lambda j: where(member(j, K), n_and(S[j], X), n_or(S[j], X))), t),
        1 - product(K, lambda j: 1 - product(S[j], F)) * product(union(J, S), R),
    ),
    all_finite(J | K, S),
    disjoint(J, K),
    le(0, t),
    pairwise_disjoint(J | K, S),
    independent(union(J | K, S), fails),
)
state(
    "listed_sets",
    eq(
        rel(nr_or(indices(0, 1, 2), lambda j: nr_and(ind_set([L1, L2, L3])(j), X)), t),
        1 - (1 - product(L1, R)) * (1 - product(L2, R)) * (1 - product(L3, R)),
    ),
    paths,
    le(0, t),
)
state(
    "bridge",
    eq(
        rel(
            r_or(
                r_and(X[1], X[4]),
                r_and(X[2], X[5]),
                r_and(X[1], X[3], X[5]),
                r_and(X[2], X[3], X[4]),
            ),
            t,
        ),
        R(3) * (1 - F(1) * F(2)) * (1 - F(4) * F(5))
        + F(3) * (1 - (1 - R(1) * R(4)) * (1 - R(2) * R(5))),
    ),
    independent(indices(1, 2, 3, 4, 5), works),
)


state("repeated_set", eq(rel(nr_and(L1 | (L1 | L2), X), t), product(L2 | L1, R)), paths)


state(
    "balanced_gates_by_recursion",
    eq(
        cdf(d_or(*[X[n] for n in range(40)]), t),
        reduce(lambda a, b: a + b - a * b, map(F, range(40))),
    ),
    independent(indices(*range(40)), fails),
)


def parallel_paths(count, arrange):
    sets = [index_set(f"P{n}") for n in range(count)]
    model = reduce(r_or, [nr_and(part, X) for part in sets])
    facts = [finite(*sets), disjoint(*sets), independent(reduce(lambda a, b: a | b, sets), works)]
    return eq(rel(model, t), arrange([product(part, R) for part in sets])), facts


state(
    "paths_in_reverse",
    *parallel_paths(20, lambda p: 1 - reduce(lambda a, b: a * b, [1 - x for x in reversed(p)])),
)
state("paths_by_recursion", *parallel_paths(20, lambda p: reduce(lambda a, b: a + b - a * b, p)))
state(
    "paths_with_turned_signs",
    *parallel_paths(20, lambda p: 1 - reduce(lambda a, b: b * a, [x - 1 for x in p])),
)
