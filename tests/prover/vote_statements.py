"""Statements about k out of n. Those named false_… are false."""

from functools import partial, reduce
from operator import and_, mul

from senproof import *
from senproof import exp

X, W, Wa, Wd = map(lifetimes, ["X", "W", "Wa", "Wd"])
Y = lifetime("Y")
J, L, M = map(index_set, "JLM")
S = index_sets("S")
t, u = instant("t"), instant("u")
r, q, rate = map(parameter, ["r", "q", "rate"])
k, m, n = map(natural, "kmn")
upto = index_range


def up(i):
    return drbd_event(X[i], t)


def down(i):
    return dft_event(X[i], t)


def R(i):
    return rel(X[i], t)


def F(i):
    return cdf(X[i], t)


def working(needed, over=L):
    return prob(at_least_of(needed, over, up))


def terms(start, stop, a=r, size=n):
    return total(upto(start, stop), lambda j: choose(size, j) * a**j * (1 - a) ** (size - j))


def claim(name, assume, statement):
    globals()[name] = Statement(name, assume, statement)


FREE = [finite(L), independent(L, up)]
SAME = [FREE, forall(L, lambda i: eq(R(i), r))]
SIZED = [SAME, eq(card(L), n)]

# Events and lifetimes

claim("one_of", [finite(L)], eq(at_least_of(1, L, up), union(L, up)))
claim("all_of", [finite(L), eq(card(L), n)], eq(at_least_of(n, L, up), intersection(L, up)))
claim("none_of", [], eq(working(0), 1))
claim("too_many", [finite(L), lt(card(L), k)], eq(working(k), 0) & eq(vote(k, L, X), NEVER))
claim("first_failure", [finite(L)], eq(vote(1, L, X), n_or(L, X)))
claim(
    "last_failure",
    [finite(L), nonempty(L), forall(L, lambda i: proper(X[i]))],
    eq(vote(card(L), L, X), n_and(L, X)),
)
claim(
    "duality",
    [finite(L), le(k, card(L))],
    eq(at_least_of(k, L, up), ~at_least_of(card(L) - k + 1, L, down)),
)
claim(
    "good_and_failed",
    [finite(L), eq(card(L), n), le(1, k), le(k, n)],
    eq(drbd_event(vote(k, L, X), t), at_least_of(n - k + 1, L, up)),
)
claim("fewer_needed", [finite(L), le(m, k)], subset(at_least_of(k, L, up), at_least_of(m, L, up)))
claim(
    "more_parts",
    [finite(L), subset(M, L)],
    le(prob(at_least_of(k, M, down)), prob(at_least_of(k, L, down))),
)
claim("more_parts_working", [finite(L), subset(M, L)], le(working(k, M), working(k)))
claim("order_statistics", [finite(L), le(1, m), le(m, k)], le(vote(m, L, X), vote(k, L, X)))
claim("more_parts_fail_sooner", [finite(L, M)], le(vote(k, L | M, X), vote(k, L, X)))
claim(
    "longer_lives",
    [finite(L), forall(L, lambda i: le(X[i], W[i]))],
    le(vote(k, L, X), vote(k, L, W)),
)
claim("falls_with_time", [finite(L), le(t, u)], le(rel(vote(k, L, X), u), rel(vote(k, L, X), t)))
claim(
    "nested_votes",
    [finite(J), forall(J, lambda j: finite(S[j]))],
    le(nr_and(J, lambda j: vote(k + 1, S[j], X)), nr_and(J, lambda j: vote(k + 2, S[j], X))),
)
claim(
    "median",
    [],
    eq(vote(2, indices(0, 1, 2), X), d_or(d_and(X[0], X[1]), d_and(X[0], X[2]), d_and(X[1], X[2]))),
)
claim("listed", [], eq(at_least_of(3, upto(0, 6), up), at_least(3, *map(up, range(6)))))
claim(
    "one_more_part",
    [finite(L), ~member(0, L)],
    eq(
        at_least_of(k + 1, L | indices(0), up),
        at_least_of(k + 1, L, up) | (up(0) & at_least_of(k, L, up)),
    ),
)
claim(
    "two_majorities",
    [finite(L), lt(card(L), 2 * k)],
    disjoint(at_least_of(k, L, up), at_least_of(k, L, down)),
)
claim(
    "common_trigger",
    [finite(L), le(1, k), le(k, card(L))],
    eq(vote(k, L, lambda i: fdep(Y, X[i])), fdep(Y, vote(k, L, X))),
)
claim(
    "two_groups",
    [finite(L, M), disjoint(L, M)],
    subset(at_least_of(k, L, down) & at_least_of(m, M, down), at_least_of(k + m, L | M, down)),
)
claim("false_more_needed", [finite(L)], le(working(k), working(k + 1)))
claim("false_zeroth", [finite(L)], le(vote(k, L, X), vote(k + 1, L, X)))
claim("false_duality", [finite(L)], eq(at_least_of(k, L, up), ~at_least_of(card(L) - k, L, down)))

# Probabilities

claim("binomial_by_size", SAME, eq(working(k), terms(k, card(L) + 1, size=card(L))))
claim("binomial_lower", SIZED, eq(working(k), 1 - terms(0, k)))
claim(
    "binomial_range",
    [independent(upto(0, n), up), forall(upto(0, n), lambda i: eq(R(i), r))],
    eq(working(k, upto(0, n)), terms(k, n + 1)),
)
claim(
    "binomial_failures",
    [finite(L), eq(card(L), n), independent(L, down), forall(L, lambda i: eq(F(i), q)), le(1, k)],
    eq(cdf(vote(k, L, X), t), terms(k, n + 1, q)),
)
claim(
    "binomial_reliability",
    [SIZED, le(1, k), le(k, n)],
    eq(rel(vote(n - k + 1, L, X), t), terms(k, n + 1)),
)
claim("binomial_few_failures", [SIZED, le(0, t)], eq(rel(vote(k, L, X), t), terms(0, k, 1 - r)))
claim("binomial_reflected", [SIZED, le(k, n)], eq(working(k), terms(0, n - k + 1, 1 - r)))
claim("exactly", SIZED, eq(working(k) - working(k + 1), choose(n, k) * r**k * (1 - r) ** (n - k)))
claim("all_but_one", [SIZED, le(1, n)], eq(working(n - 1), n * r ** (n - 1) - (n - 1) * r**n))
claim("two_of_n", SIZED, eq(working(2), 1 - (1 - r) ** n - n * r * (1 - r) ** (n - 1)))
claim("two_of_three", [SAME, eq(card(L), 3)], eq(working(2), 3 * r**2 - 2 * r**3))
claim("five_of_nine", [SAME, eq(card(L), 9), le(Fraction(1, 2), r)], le(r, working(5)))
claim(
    "listed_binomial",
    [independent(upto(0, 7), up), forall(upto(0, 7), lambda i: eq(R(i), r))],
    eq(working(4, upto(0, 7)), terms(4, 8, size=7)),
)
claim(
    "listed_any_k",
    [independent(upto(0, 4), up), forall(upto(0, 4), lambda i: eq(R(i), r))],
    eq(working(k, upto(0, 4)), terms(k, 5, size=4)),
)
claim(
    "exponential",
    [FREE, eq(card(L), n), forall(L, lambda i: eq(R(i), exp(-rate * t)))],
    eq(
        working(k),
        total(
            upto(k, n + 1),
            lambda j: choose(n, j) * exp(-(j * rate * t)) * (1 - exp(-rate * t)) ** (n - j),
        ),
    ),
)
claim(
    "with_voter",
    [
        finite(L),
        ~member(0, L),
        independent(L | indices(0), up),
        forall(L, lambda i: eq(R(i), r)),
        eq(card(L), n),
    ],
    eq(prob(up(0) & at_least_of(k, L, up)), R(0) * terms(k, n + 1)),
)
claim(
    "two_votes",
    [finite(L, M), disjoint(L, M), independent(L | M, up), le(0, t)],
    eq(rel(r_and(vote(k, L, X), vote(m, M, X)), t), rel(vote(k, L, X), t) * rel(vote(m, M, X), t)),
)
claim(
    "vote_of_paths",
    [
        finite(J),
        pairwise_disjoint(J, S),
        forall(J, lambda j: finite(S[j]) & eq(card(S[j]), m)),
        independent(union(J, S), up),
        forall(union(J, S), lambda i: eq(R(i), r)),
        eq(card(J), n),
    ],
    eq(prob(at_least_of(k, J, lambda j: intersection(S[j], up))), terms(k, n + 1, r**m)),
)
claim(
    "stages_of_votes",
    [
        finite(J),
        pairwise_disjoint(J, S),
        forall(J, lambda j: finite(S[j]) & eq(card(S[j]), 3)),
        independent(union(J, S), up),
        forall(union(J, S), lambda i: eq(R(i), r)),
    ],
    eq(rel(nr_and(J, lambda j: vote(2, S[j], X)), t), (3 * r**2 - 2 * r**3) ** card(J)),
)
claim(
    "recursion_on_range",
    [independent(upto(0, n + 1), up), le(1, k)],
    eq(
        working(k, upto(0, n + 1)),
        R(n) * working(k - 1, upto(0, n)) + F(n) * working(k, upto(0, n)),
    ),
)
claim("above_series", [FREE, le(k, card(L))], le(product(L, R), working(k)))
claim("below_parallel", [FREE, le(1, k)], le(working(k), 1 - product(L, F)))
claim(
    "better_parts",
    [
        FREE,
        independent(L, lambda i: drbd_event(W[i], t)),
        forall(L, lambda i: le(R(i), rel(W[i], t))),
        le(1, k),
    ],
    le(rel(vote(k, L, X), t), rel(vote(k, L, W), t)),
)
claim("better_chance", [le(0, r), le(r, q), le(q, 1)], le(terms(k, n + 1), terms(k, n + 1, q)))
claim(
    "one_more_trial",
    [],
    eq(terms(k + 1, n + 2, size=n + 1), r * terms(k, n + 1) + (1 - r) * terms(k + 1, n + 1)),
)
claim("mean_count", [finite(L)], eq(total(upto(1, card(L) + 1), lambda j: working(j)), total(L, R)))
claim("above_a_power", [SAME, le(k, card(L))], le(r**k, working(k)))
claim(
    "rare_failures",
    [FREE, forall(L, lambda i: le(F(i), q)), le(0, q), le(1, k)],
    le(cdf(vote(k, L, X), t), choose(card(L), k) * q**k),
)
claim(
    "rare_failures_counted_as_survivors",
    [SAME, nonempty(L), le(k, card(L))],
    le(1 - choose(card(L), k + 1) * (1 - r) ** (k + 1), working(card(L) - k)),
)
claim("some_k_suffice", [FREE, subset(M, L)], le(product(M, R), working(card(M))))
claim(
    "two_of_different_parts",
    FREE,
    eq(working(2), 1 - product(L, F) - total(L, lambda i: R(i) * product(L - indices(i), F))),
)
claim(
    "all_but_one_of_different_parts",
    [FREE, nonempty(L)],
    eq(working(card(L) - 1), product(L, R) + total(L, lambda i: F(i) * product(L - indices(i), R))),
)


def exactly(count, among, leaf=None, over=L, chosen=()):
    """Nested sums, each over the set that `among` gives for the indices chosen so far."""
    if len(chosen) < count:
        onward = partial(exactly, count, among, leaf, over)
        return total(among(chosen) if chosen else over, lambda i: onward((*chosen, i)))
    return (leaf or just)(chosen, over - indices(*chosen))


def just(chosen, others, a=R, b=F):
    return reduce(mul, map(a, chosen)) * product(others, b)


def all_but(chosen, others):
    return just(chosen, others, F, R)


def unchosen(chosen):
    return L - indices(*chosen)


def lower(chosen):
    return L & upto(0, chosen[-1])


def higher(chosen):
    return L - upto(0, chosen[-1] + 1)


def ordered(chosen, others):
    return where(reduce(and_, map(lt, chosen, chosen[1:])), just(chosen, others), 0)


def alone(chosen, others):
    return prob(reduce(and_, map(up, chosen)) & intersection(others, down))


def three_needed(pairs):
    return eq(working(3), 1 - product(L, F) - exactly(1, lower) - pairs)


HALF, FIRST = Fraction(1, 2), upto(0, n)
claim("three_of_different_parts", FREE, three_needed(HALF * exactly(2, unchosen)))
claim("three_by_falling_pairs", FREE, three_needed(exactly(2, lower)))
claim("three_by_a_condition", FREE, three_needed(exactly(2, lambda _: L, ordered)))
claim(
    "three_with_factors_outside",
    FREE,
    three_needed(
        total(
            L,
            lambda i: (
                HALF
                * R(i)
                * total(
                    L,
                    lambda j: where(
                        eq(i, j), 0, R(j) * product(L - indices(i) - indices(j), lambda h: 1 - R(h))
                    ),
                )
            ),
        )
    ),
)
claim(
    "two_by_one_product",
    FREE,
    eq(
        working(1) - working(2),
        total(L, lambda i: product(L, lambda j: where(eq(i, j), R(j), F(j)))),
    ),
)
claim(
    "three_of_dependent_parts",
    [finite(L)],
    eq(2 * (working(2) - working(3)), exactly(2, unchosen, alone)),
)
claim(
    "five_of_different_parts",
    FREE,
    eq(working(5), 1 - product(L, F) - sum(exactly(count, higher) for count in range(1, 5))),
)
claim(
    "exactly_four_in_any_order",
    FREE,
    eq(24 * prob(at_least_of(4, L, up) - at_least_of(5, L, up)), exactly(4, unchosen)),
)
claim(
    "all_but_three_of_different_parts",
    [FREE, le(3, card(L))],
    eq(working(card(L) - 3), product(L, R) + sum(exactly(c, lower, all_but) for c in (1, 2, 3))),
)
claim(
    "third_failure_of_a_range",
    [independent(FIRST, up)],
    eq(
        rel(vote(3, FIRST, X), t),
        product(FIRST, R)
        + exactly(1, None, all_but, FIRST)
        + total(
            upto(0, n - 1),
            lambda i: total(upto(i + 1, n), lambda j: all_but((i, j), FIRST - indices(i, j))),
        ),
    ),
)
claim("pairs_bound_a_vote", FREE, le(exactly(2, lower), working(2)))
claim("false_pairs_counted_twice", FREE, three_needed(exactly(2, unchosen)))
claim("false_pairs_of_dependent_parts", [finite(L)], three_needed(exactly(2, lower)))
claim("one_part_less", [finite(L)], le(working(k + 1), working(k, L - indices(0))))
claim("one_part_less_of_a_range", [], le(working(k + 1, upto(0, n + 1)), working(k, upto(0, n))))
claim(
    "renumbered",
    [finite(L)],
    eq(at_least_of(k, image(L, lambda i: i + 1), up), at_least_of(k, L, lambda i: up(i + 1))),
)
claim(
    "proper_vote",
    [finite(L), le(k, card(L)), forall(L, lambda i: proper(X[i]))],
    proper(vote(k, L, X)),
)
claim(
    "associated_with_a_series",
    [finite(L, M), independent(L | M, up)],
    le(working(k) * rel(nr_and(M, X), t), prob(at_least_of(k, L, up) & intersection(M, up))),
)
ODD = upto(0, 2 * n + 1)
claim(
    "fair_majority",
    [independent(ODD, up), forall(ODD, lambda i: eq(2 * R(i), 1))],
    eq(2 * working(n + 1, ODD), 1),
)
ROW, THREE = upto(1, n), upto(0, 3)
claim("all_of_a_range", [], eq(at_least_of(n - 1, ROW, up), intersection(ROW, up)))
claim("duality_on_a_range", [], eq(at_least_of(k + 1, ROW, up), ~at_least_of(n - 1 - k, ROW, down)))
claim("any_k_of_three", [], eq(at_least_of(k + 1, THREE, up), ~at_least_of(3 - k, THREE, down)))
claim(
    "duality_with_a_common_cause",
    [],
    eq(
        at_least_of(k + 1, upto(0, n), lambda i: dft_event(fdep(Y, X[i]), t)),
        ~at_least_of(n - k, upto(0, n), lambda i: drbd_event(fdep(Y, X[i]), t)),
    ),
)
claim("before_any_vote", [finite(L), le(Y, vote(k, L, X))], le(cdf(vote(k, L, X), t), cdf(Y, t)))
claim("false_power", SAME, le(r**k, working(k)))
claim("false_proper", [finite(L), forall(L, lambda i: proper(X[i]))], proper(vote(k, L, X)))
claim(
    "false_renumbering",
    [finite(L)],
    eq(at_least_of(k, image(L, lambda i: i - 1), up), at_least_of(k, L, lambda i: up(i - 1))),
)
claim("false_binomial", SIZED, eq(working(k), terms(k, n)))
claim("false_majority", [SAME, eq(card(L), 3)], le(r, working(2)))
