"""Statements about reals, sums, products, sizes and powers. Those named false_… are false."""

from senproof import *
from senproof import exp
from senproof.terms import make, num

X, W = map(lifetimes, "XW")
A, B, J, L, M = map(index_set, "ABJLM")
S = index_sets("S")
t, u = instant("t"), instant("u")
r, q, x, y, z, rate, mu = map(parameter, ["r", "q", "x", "y", "z", "rate", "mu"])
p, w, rates = map(parameters, ["p", "w", "rates"])
k, m, n = map(natural, "kmn")
half = Fraction(1, 2)
upto = index_range


def up(i):
    return drbd_event(X[i], t)


def R(i):
    return rel(X[i], t)


def F(i):
    return cdf(X[i], t)


def Q(i):
    return rel(W[i], t)


def unit(*values):
    return [le(0, value) & le(value, 1) for value in values]


def either(a, b):
    return 1 - (1 - a) * (1 - b)


def first(size):
    return indices(*range(size))


def same(over, value=r):
    return forall(over, lambda i: eq(R(i), value))


def binomial(size, j, a=r):
    return choose(size, j) * a**j * (1 - a) ** (size - j)


def claim(name, assume, statement):
    globals()[name] = Statement(name, assume, statement)


SERIES, PARALLEL = rel(nr_and(L, X), t), rel(nr_or(L, X), t)
FREE = [finite(L), independent(L, up)]
DECAY = forall(L, lambda i: eq(R(i), exp(-rate * t)))

# Polynomials

claim("variance_bound", [], le(R(0) * F(0), Fraction(1, 4)))
claim("tmr_better", [unit(r), le(half, r)], le(r, 3 * r**2 - 2 * r**3))
claim("tmr_strictly", [lt(half, r), lt(r, 1)], lt(r, 3 * r**2 - 2 * r**3))
claim("tmr_exactly", [lt(0, r), lt(r, 1)], eq(le(r, 3 * r**2 - 2 * r**3), le(half, r)))
claim("tmr_crossings", [eq(r, 3 * r**2 - 2 * r**3)], eq(r, 0) | eq(r, half) | eq(r, 1))
claim("tmr_monotone", [unit(r, q), le(r, q)], le(3 * r**2 - 2 * r**3, 3 * q**2 - 2 * q**3))
claim("squares", [], le(x * y + y * z + x * z, x * x + y * y + z * z))
claim("means", [le(0, x), le(0, y), le(0, z)], le(27 * x * y * z, (x + y + z) ** 3))
claim("quartic", [], lt(0, x**4 - 3 * x + 3))
claim("no_zero_divisor", [eq(x * y, 0), ~eq(x, 0)], eq(y, 0))
claim("not_equal", [lt(0, x), lt(x, 1)], ~eq(x * x, x))
claim("conditional", [], eq(where(le(x, 0), -x, x) ** 2, x * x))
claim(
    "long_series",
    [independent(first(30), up)],
    le(rel(nr_and(first(30), X), t), R(7) * R(21)),
)
claim(
    "long_parallel",
    [independent(first(6), up), same(first(6))],
    eq(rel(nr_or(first(6), X), t), 1 - (1 - r) ** 6) | lt(t, 0),
)
claim(
    "better_parts_bridge",
    [forall(first(5), lambda i: le(0, p[i]) & le(p[i], w[i]) & le(w[i], 1))],
    le(
        *[
            v[2] * either(v[0], v[1]) * either(v[3], v[4])
            + (1 - v[2]) * either(v[0] * v[3], v[1] * v[4])
            for v in (p, w)
        ]
    ),
)
claim("false_tmr", unit(r), le(r, 3 * r**2 - 2 * r**3))
claim("false_threshold", [unit(r), le(Fraction(618, 1000), r)], le(1, r * (2 - r * r)))
claim("false_strict", unit(r), lt(r * (1 - r), Fraction(1, 4)))

# Products

claim("positive_product", [finite(L), forall(L, lambda i: lt(0, p[i]))], lt(0, product(L, p)))
claim("below_each_factor", [finite(L)], forall(L, lambda i: le(product(L, R), R(i))))
claim("fewer_factors", [finite(L), subset(M, L)], le(product(L, R), product(M, R)))
claim("split_product", [finite(L)], eq(product(L, p), product(L & M, p) * product(L - M, p)))
claim(
    "overlapping_products",
    [finite(L, M)],
    eq(product(L | M, p) * product(L & M, p), product(L, p) * product(M, p)),
)
claim("overlap_helps", [finite(L, M)], le(product(L, R) * product(M, R), product(L | M, R)))
claim("one_factor", [finite(L), member(k, L)], eq(product(L, p), p[k] * product(L - indices(k), p)))
claim("identical_series", [FREE, same(L)], eq(SERIES, r ** card(L)))
claim(
    "identical_parallel", [FREE, same(L), eq(card(L), n), le(0, t)], eq(PARALLEL, 1 - (1 - r) ** n)
)
claim("identical_five", [FREE, same(L), eq(card(L), 5)], eq(SERIES, r**5))
claim(
    "identical_to_a_member",
    [FREE, member(0, L), forall(L, lambda i: eq(R(i), R(0)))],
    eq(SERIES, R(0) ** card(L)),
)
claim(
    "pairwise_identical",
    [FREE, member(0, L), forall(L, lambda i: forall(L, lambda j: eq(R(i), R(j))))],
    eq(SERIES, R(0) ** card(L)),
)
claim("worst_part", [FREE, le(0, r), forall(L, lambda i: le(r, R(i)))], le(r ** card(L), SERIES))
claim("best_part", [FREE, eq(card(L), n), forall(L, lambda i: le(R(i), r))], le(SERIES, r**n))
claim("perfect_parts", [FREE, same(L, 1)], eq(SERIES, 1))
claim("perfect_series", [FREE, eq(SERIES, 1)], forall(L, lambda i: eq(R(i), 1)))
claim("zero_product", [finite(L), eq(product(L, p), 0)], ~forall(L, lambda i: ~eq(p[i], 0)))
claim(
    "imperfect_series",
    [finite(L), nonempty(L), forall(L, lambda i: lt(R(i), 1))],
    lt(product(L, R), 1),
)
claim(
    "weierstrass_plus",
    [finite(L), forall(L, lambda i: le(0, p[i]))],
    le(1 + total(L, p), product(L, lambda i: 1 + p[i])),
)
claim(
    "redundancy_generic",
    [finite(L)],
    le(either(product(L, R), product(L, Q)), product(L, lambda i: either(R(i), Q(i)))),
)
claim(
    "doubling",
    [finite(L)],
    le(either(product(L, R), product(L, R)), product(L, lambda i: either(R(i), R(i)))),
)
claim(
    "nested_monotone",
    [finite(J), forall(J, lambda j: finite(S[j])), forall(union(J, S), lambda i: le(R(i), Q(i)))],
    le(*[1 - product(J, lambda j, Z=Z: 1 - product(S[j], Z)) for Z in (R, Q)]),
)
claim(
    "identical_grid",
    [finite(J), forall(J, lambda j: finite(S[j]) & eq(card(S[j]), n)), same(union(J, S))],
    eq(product(J, lambda j: 1 - product(S[j], R)), (1 - r**n) ** card(J)),
)
claim(
    "product_by_cases",
    [finite(L), subset(M, L)],
    eq(product(L, lambda i: where(member(i, M), r, q)), r ** card(M) * q ** (card(L) - card(M))),
)
claim(
    "scaled_product", [finite(L)], eq(product(L, lambda i: 2 * p[i]), 2 ** card(L) * product(L, p))
)
claim("powers_of_factors", [finite(L)], eq(product(L, lambda i: p[i] ** n), product(L, p) ** n))
claim("false_more_factors", [finite(L), subset(M, L)], le(product(M, R), product(L, R)))
claim(
    "false_without_sign",
    [finite(L), forall(L, lambda i: le(p[i], w[i]))],
    le(product(L, p), product(L, w)),
)
claim("false_empty_set", [finite(L)], le(product(L, R) + product(L, F), 1))
claim("false_overlap", [finite(L, M)], eq(product(L | M, R), product(L, R) * product(M, R)))
claim("false_weierstrass", [finite(L)], le(product(L, R), 1 - total(L, F)))

# Sums and sizes

claim(
    "linear_sum",
    [finite(L)],
    eq(total(L, lambda i: x * p[i] - w[i] + 1), x * total(L, p) - total(L, w) + card(L)),
)
claim("working_and_failed", [finite(L)], eq(total(L, R) + total(L, F), card(L)))
claim("expected_count", [finite(L)], le(0, total(L, R)) & le(total(L, R), card(L)))
claim("equal_terms", [finite(L), same(L), eq(card(L), n)], eq(total(L, R), n * r))
claim("termwise", [finite(L), forall(L, lambda i: le(p[i], w[i]))], le(total(L, p), total(L, w)))
claim("largest_term", [finite(L), forall(L, lambda i: le(p[i], x))], le(total(L, p), card(L) * x))
claim(
    "strict_sum",
    [finite(L), nonempty(L), forall(L, lambda i: lt(p[i], w[i]))],
    lt(total(L, p), total(L, w)),
)
claim("one_term", [finite(L), member(3, L)], le(F(3), total(L, F)))
claim("zero_sum", [finite(L), eq(total(L, F), 0)], forall(L, lambda i: eq(F(i), 0)))
claim("fewer_terms", [finite(L), subset(M, L)], le(total(M, F), total(L, F)))
claim(
    "cross_terms",
    [finite(L)],
    le(total(L, lambda i: 2 * p[i] * w[i]), total(L, lambda i: p[i] ** 2 + w[i] ** 2)),
)
claim(
    "sums_commute",
    [finite(J, L)],
    eq(
        total(L, lambda i: total(J, lambda j: p[i + 2 * j])),
        total(J, lambda j: total(L, lambda i: p[i + 2 * j])),
    ),
)
claim(
    "weighted_sums_commute",
    [finite(J, L)],
    eq(
        total(L, lambda i: w[i] * total(J, lambda j: R(j) * p[i + j])),
        total(J, lambda j: R(j) * total(L, lambda i: w[i] * p[i + j])),
    ),
)
claim(
    "product_of_sums",
    [finite(J, L)],
    eq(total(J, p) * total(L, w), total(J, lambda j: total(L, lambda i: p[j] * w[i]))),
)
claim(
    "mixture",
    [finite(L), forall(L, lambda i: le(0, w[i])), eq(total(L, w), 1)],
    le(total(L, lambda i: w[i] * R(i)), 1),
)
claim("squares_of_terms", [finite(L)], le(total(L, lambda i: F(i) ** 2), total(L, F) ** 2))
claim("size_subadditive", [finite(A, B)], le(card(A | B), card(A) + card(B)))
claim(
    "size_of_subset",
    [finite(B), subset(A, B)],
    le(card(A), card(B)) & eq(card(B - A), card(B) - card(A)),
)
claim("size_zero", [finite(A)], eq(eq(card(A), 0), ~nonempty(A)))
claim("size_of_range", [], eq(card(upto(m, n)), n - m))
claim("size_of_image", [finite(A)], eq(card(image(A, lambda i: 2 * i + 1)), card(A)))
claim("size_of_any_image", [finite(A)], le(card(image(A, lambda i: i - 1)), card(A)))
claim("each_listed_term", [], forall(first(3), lambda j: le(F(j), total(first(3), F))))
claim("size_of_listed", [], eq(card(indices(1, 4, 9)), 3))
claim("size_with_member", [finite(A), ~member(k, A)], eq(card(A | indices(k)), card(A) + 1))
claim(
    "size_of_family",
    [finite(J), pairwise_disjoint(J, S), forall(J, lambda j: finite(S[j]) & eq(card(S[j]), n))],
    eq(card(union(J, S)), card(J) * n),
)
claim(
    "pigeonhole",
    [finite(L), subset(A, L), subset(B, L), lt(card(L), card(A) + card(B))],
    nonempty(A & B),
)
claim("same_size", [finite(B), subset(A, B), eq(card(A), card(B))], eq(A, B))
claim("size_of_bounded", [subset(A, upto(0, n))], le(card(A), n))
claim(
    "split_range", [le(m, n)], eq(total(upto(0, n), p), total(upto(0, m), p) + total(upto(m, n), p))
)
claim("last_factor", [], eq(product(upto(0, n + 1), p), product(upto(0, n), p) * p[n]))
claim("shifted_sum", [], eq(total(upto(1, n + 1), p), total(upto(0, n), lambda i: p[i + 1])))
claim("reversed_sum", [], eq(total(upto(0, n + 1), p), total(upto(0, n + 1), lambda i: p[n - i])))
claim("telescope", [], eq(total(upto(0, n), lambda i: p[i + 1] - p[i]), p[n] - p[0]))
claim("gauss", [], eq(2 * total(upto(0, n + 1), lambda i: i), n * (n + 1)))
claim(
    "sum_of_squares", [], eq(6 * total(upto(1, n + 1), lambda i: i * i), n * (n + 1) * (2 * n + 1))
)
claim("geometric", [], eq((1 - r) * total(upto(0, n), lambda i: r**i), 1 - r**n))
claim("geometric_tail", [le(m, n)], eq((1 - r) * total(upto(m, n), lambda i: r**i), r**m - r**n))
claim("geometric_law", unit(r), le(total(upto(0, n), lambda i: r**i * (1 - r)), 1))
claim("false_size", [finite(A, B)], eq(card(A | B), card(A) + card(B)))
claim("false_infinite", [], le(card(A & B), card(A)))
claim("false_gauss", [], eq(2 * total(upto(0, n), lambda i: i), n * (n + 1)))
claim("false_split", [], eq(total(upto(0, n), p), total(upto(0, m), p) + total(upto(m, n), p)))

# Powers and exp

claim("power_laws", [], eq((x * y) ** (m + 2 * n + 1), x**m * y**m * (x**n * y**n) ** 2 * x * y))
claim("power_of_power", [], eq((x**m) ** n, (x**n) ** m))
claim("one_less", [le(1, n)], eq(r**n, r * r ** (n - 1)))
claim("powers_fall", [unit(r), le(m, n)], le(r**n, r**m))
claim("powers_rise", [le(1, x), le(m, n)], le(x**m, x**n))
claim("powers_fall_strictly", [lt(0, r), lt(r, 1), lt(m, n)], lt(r**n, r**m))
claim("power_below_base", [unit(r), le(1, n)], le(r**n, r))
claim("larger_base", [le(0, x), le(x, y)], le(x**n, y**n))
claim("larger_power", [le(0, x), le(0, y), le(1, n), le(x**n, y**n)], le(x, y))
claim("even_power", [], le(0, x ** (2 * n)))
claim("halves", [], eq(num(half) ** n * 4**n, 2**n))
claim("zero_base", [le(1, n)], eq(0**n, 0))
claim("bernoulli", [le(-1, x)], le(1 + n * x, (1 + x) ** n))
claim("bernoulli_of_a_sum", [le(0, r)], le(1 - (2 * k + n) * (1 - r), r ** (2 * k + n)))
claim("bernoulli_parallel", unit(r), le(1 - (1 - r) ** n, n * r))
claim("bernoulli_second_order", unit(q), le((1 - q) ** n, 1 - n * q + choose(n, 2) * q * q))
claim("exponential_growth", [], lt(n, 2**n))
claim("series_below_parallel", [unit(r), le(1, n)], le(r**n, 1 - (1 - r) ** n))
claim("exponential_series", [FREE, DECAY], eq(SERIES, exp(-card(L) * rate * t)))
claim(
    "exponential_series_n",
    [FREE, DECAY, eq(card(L), n + 1)],
    eq(SERIES, exp(-((n + 1) * rate) * t)),
)
claim(
    "exponential_pair",
    [independent(first(2), up), eq(R(0), exp(-rate * t)), eq(R(1), exp(-mu * t))],
    eq(rel(r_or(X[0], X[1]), t), exp(-rate * t) + exp(-mu * t) - exp(-(rate + mu) * t)),
)
claim(
    "exponential_tmr",
    [independent(first(3), up), same(first(3), exp(-rate * t))],
    eq(prob(at_least(2, up(0), up(1), up(2))), 3 * exp(-2 * rate * t) - 2 * exp(-3 * rate * t)),
)
claim(
    "small_rates", [], eq(exp(Fraction(-1, 100_000) * t) ** 128, exp(Fraction(-128, 100_000) * t))
)
claim("memoryless", [], eq(exp(-rate * (t + u)), exp(-rate * t) * exp(-rate * u)))
claim(
    "decay_in_unit_interval", [le(0, rate), le(0, t)], lt(0, exp(-rate * t)) & le(exp(-rate * t), 1)
)
claim("decay_falls", [le(0, rate), le(t, u)], le(exp(-rate * u), exp(-rate * t)))
claim("decay_falls_strictly", [lt(0, rate), lt(t, u)], lt(exp(-rate * u), exp(-rate * t)))
claim("rare_event", [], le(1 - exp(-rate * t), rate * t))
claim("rare_event_sum", [], le(1 - exp(-(rate + mu) * t), (rate + mu) * t))
claim(
    "cold_standby",
    [le(0, x)],
    le(2 * exp(-x) - exp(-2 * x), exp(-x) * (1 + x)) & le(exp(-x) * (1 + x), 1),
)
claim("exp_injective", [eq(exp(x), exp(y))], eq(x, y))
claim("exp_inverse", [], eq(exp(x - y) * exp(y), exp(x)))
claim("exp_convex", [], le(2 * exp(half * (x + y)), exp(x) + exp(y)))
claim("power_below_exp", unit(q), le((1 - q) ** n, exp(-n * q)))
claim("false_powers_fall", [le(0, r), le(m, n)], le(r**n, r**m))
claim("false_one_less", [], eq(r**n, r * r ** (n - 1)))
claim("false_bernoulli", [], le(1 + n * x, (1 + x) ** n))
claim("euler", [], le(2, exp(1)) & le(exp(1), 3))
claim(
    "nines",
    [finite(L), le(3, card(L)), forall(L, lambda i: le(F(i), half))],
    le(8 * product(L, F), 1),
)
claim("recurrence", [forall(upto(0, n), lambda i: eq(p[i + 1], r * p[i]))], eq(p[n], r**n * p[0]))
claim("false_decay", [le(t, u)], le(exp(-rate * u), exp(-rate * t)))

# Binomial coefficients

claim("choose_numbers", [], eq(choose(10, 4), 210))
claim("choose_two", [], eq(2 * choose(n, 2), n * (n - 1)))
claim("choose_edges", [], eq(choose(n, n) + choose(n, 1) + choose(n, n + 1), n + 1))
claim("choose_all_but_one", [], eq(choose(n + 1, n), n + 1))
claim("choose_symmetric", [le(k, n)], eq(choose(n, k), choose(n, n - k)))
claim(
    "choose_pascal", [le(1, k), le(1, n)], eq(choose(n, k), choose(n - 1, k - 1) + choose(n - 1, k))
)
claim("choose_committee", [], eq((k + 1) * choose(n + 1, k + 1), (n + 1) * choose(n, k)))
claim("choose_grows", [], le(choose(n, k), choose(n + 1, k)))
claim("choose_positive", [le(k, n)], lt(0, choose(n, k)))
claim("hockey_stick", [], eq(total(upto(0, n), lambda i: choose(i, k)), choose(n, k + 1)))
claim("row_sum", [], eq(total(upto(0, n + 1), lambda j: choose(n, j)), 2**n))
claim(
    "binomial_theorem",
    [],
    eq(total(upto(0, n + 1), lambda j: choose(n, j) * x**j * y ** (n - j)), (x + y) ** n),
)
claim(
    "binomial_swapped",
    [],
    eq(total(upto(0, n + 1), lambda j: choose(n, j) * x ** (n - j) * y**j), (x + y) ** n),
)
claim(
    "alternating_row", [le(1, n)], eq(total(upto(0, n + 1), lambda j: choose(n, j) * (-1) ** j), 0)
)
claim("binomial_law", [], eq(total(upto(0, n + 1), lambda j: binomial(n, j)), 1))
claim("binomial_mean", [], eq(total(upto(0, n + 1), lambda j: j * binomial(n, j)), n * r))
claim("binomial_tail", unit(r), le(total(upto(k, n + 1), lambda j: binomial(n, j)), 1))
claim("binomial_some", [], eq(total(upto(1, n + 1), lambda j: binomial(n, j)), 1 - (1 - r) ** n))
claim("false_symmetric", [], eq(choose(n, k), choose(n, n - k)))
claim("false_short_row", [], eq(total(upto(0, n), lambda j: binomial(n, j)), 1))
claim(
    "binomial_variance",
    [],
    eq(total(upto(0, n + 1), lambda j: (j - n * r) ** 2 * binomial(n, j)), n * r * (1 - r)),
)
claim(
    "binomial_skew",
    [],
    eq(
        total(upto(0, n + 1), lambda j: (j - n * r) ** 3 * binomial(n, j)),
        n * r * (1 - r) * (1 - 2 * r),
    ),
)
claim("binomial_term", unit(r), le(binomial(n, k), 1))
claim("choose_below_row", [], le(choose(n, k), 2**n))
claim("choose_below_a_longer_row", [], le(choose(n + m, k), 2 ** (n + m)))
claim("choose_grows", [le(n, m)], le(choose(n, k), choose(m, k)))
claim(
    "larger_majority",
    [le(half, r), le(r, 1)],
    le(
        total(upto(0, n + 2), lambda j: binomial(2 * n + 3, j)),
        total(upto(0, n + 1), lambda j: binomial(2 * n + 1, j)),
    ),
)
claim("false_variance", [], eq(total(upto(0, n + 1), lambda j: j * j * binomial(n, j)), n * r))
claim("false_binomial_term", [le(0, r)], le(binomial(n, k), 1))

# Sums that telescope, and sums over pairs


def dot(f, g):
    return total(L, lambda i: f[i] * g[i])


def entry(i, j):
    return p[i] * w[j]


WEIGHTS = [finite(L), eq(total(L, w), 1)]
SPREAD = le(dot(w, p) ** 2, total(L, lambda i: w[i] * p[i] ** 2))

claim("cubes", [], eq(total(upto(0, n), lambda i: i**3), total(upto(0, n), lambda i: i) ** 2))
claim(
    "mean_number_of_tries",
    [],
    eq((1 - r) ** 2 * total(upto(0, n), lambda i: i * r**i), r - n * r**n + (n * r - r) * r**n),
)
claim("cauchy_schwarz", [finite(L)], le(dot(p, w) ** 2, dot(p, p) * dot(w, w)))
claim("square_of_the_mean", [finite(L)], le(total(L, p) ** 2, card(L) * dot(p, p)))
claim("variance_of_a_mixture", [WEIGHTS, forall(L, lambda i: le(0, w[i]))], SPREAD)
claim(
    "triangle",
    [],
    eq(
        total(upto(0, n), lambda i: total(upto(0, i), lambda j: entry(i, j))),
        total(upto(0, n), lambda j: total(upto(j + 1, n), lambda i: entry(i, j))),
    ),
)
claim(
    "off_the_diagonal",
    [finite(L)],
    eq(
        total(L, p) * total(L, w),
        dot(p, w) + total(L, lambda i: total(L - indices(i), lambda j: entry(i, j))),
    ),
)
claim("perfect_product", [finite(L), eq(product(L, R), 1)], forall(L, lambda i: eq(R(i), 1)))
claim("false_variance_of_a_mixture", WEIGHTS, SPREAD)

# Formulas that are too long to multiply out


def two_paths(f):
    return f(0) * either(product(upto(1, 7), f), product(upto(7, 13), f)) * f(13)


BETTER = forall(first(14), lambda i: le(R(i), Q(i)))

claim("long_series_of_better_parts", [BETTER], le(product(first(14), R), product(first(14), Q)))
claim("long_paths_of_better_parts", [BETTER], le(two_paths(R), two_paths(Q)))


def with_a_repeated_pair(f):
    return make("mul", f(0), f(1), f(0) * f(1), *map(f, range(2, 5)))


claim("repeated_factors", [BETTER], le(with_a_repeated_pair(R), with_a_repeated_pair(Q)))
claim("false_long_paths", [BETTER], le(two_paths(Q), two_paths(R)))


# Invariants


def within(value, low=0, high=1):
    return le(low, value) & le(value, high)


def steps(rule, start=0):
    return forall(upto(start, n), rule)


def always_so(rule, start=0):
    return forall(upto(start, n + 1), rule)


DOUBLED = [unit(r), eq(p[0], r), steps(lambda i: eq(p[i + 1], r**2 * (1 - (1 - p[i]) ** 2)))]
TWO_STATES = [
    unit(r),
    unit(q),
    eq(p[0], 1),
    eq(w[0], 0),
    steps(lambda i: eq(p[i + 1], r * p[i] + (1 - q) * w[i])),
    steps(lambda i: eq(w[i + 1], (1 - r) * p[i] + q * w[i])),
]
AVERAGED = steps(lambda i: eq(2 * p[i], p[i - 1] + 3), 1)

claim(
    "invariant_of_two_parts",
    [within(p[0]), steps(lambda i: ~within(p[i]) | within(p[i + 1]))],
    within(p[n]),
)
claim("invariant_under_forall", DOUBLED, always_so(lambda i: le(p[i], 1)))
claim("invariant_that_needs_its_other_half", DOUBLED, le(0, p[n]))
claim("invariant_of_a_member", [DOUBLED, le(k, n)], within(p[k]))
claim("invariant_from_the_first_step", DOUBLED, always_so(lambda i: le(p[i], r**2), 1))
claim("invariant_of_two_sequences", TWO_STATES, eq(p[n] + w[n], 1) & le(0, p[n]) & le(0, w[n]))
claim(
    "invariants_under_two_foralls",
    [le(2, p[0]), le(2, w[0]), steps(lambda i: eq(p[i + 1], w[i] + 1) & eq(w[i + 1], p[i] ** 2))],
    always_so(lambda i: le(2, p[i])) & always_so(lambda i: le(2, w[i])),
)
claim(
    "invariant_from_what_is_assumed",
    [within(p[1], 2, 4), steps(lambda i: eq(p[i + 1], 2 + (p[i] - 3) ** 2), 1), le(1, n)],
    le(p[n], 4),
)
claim("invariant_looking_back", [within(p[0], 2, 4), AVERAGED, lt(k, n)], within(p[k], 2, 4))
claim(
    "falling_sequence", [steps(lambda i: le(p[i + 1], p[i]))], always_so(lambda i: le(p[n], p[i]))
)
claim("power_between_two_bounds", [within(x, -1)], within(x**n, -1))
claim("false_invariant", DOUBLED, always_so(lambda i: le(r, p[i])))
claim("false_invariant_past_the_end", DOUBLED, within(p[n + 1]))
