"""Statements about laws: true ones of each kind, and near misses with what each of them lacks."""

from fractions import Fraction

from senproof import *
from senproof import exp

A, B, C, D, Y, Y2, Z, Xd = map(lifetime, ["A", "B", "C", "D", "Y", "Y2", "Z", "Xd"])
X, rates = lifetimes("X"), parameters("rate")
L, L1, L2 = map(index_set, ["L", "L1", "L2"])
s, t = instant("s"), instant("t")
a, b, c, d, r, alpha = map(parameter, ["a", "b", "c", "d", "r", "alpha"])
k, m, n = map(natural, "kmn")

apart, NOW = independent_lifetimes, le(0, t)
COLD, WARM = wsp(Y, Y + Z, NEVER), wsp(Y, Y + Z, Xd)
FIRST, SECOND = wsp(Y, Y + Z, d_or(Xd, Y2)), wsp(Y2, Y2 + Z, d_or(Xd, Y))
TRUE_LAWS, NEAR_MISSES = {}, {}


def true(name, assume, claim):
    TRUE_LAWS[name] = Statement(name, assume, claim)


def lacking(reason, like, without):
    """A true statement less one hypothesis."""
    whole = TRUE_LAWS[like]
    kept = [fact for fact in whole.assume if fact is not without]
    assert len(kept) < len(whole.assume)
    NEAR_MISSES[f"{like} without {without!r}"] = whole.assuming(kept, like), reason


def at_rates(parts, *speeds):
    return [apart(*parts), [exponential(*pair) for pair in zip(parts, speeds, strict=True)]]


def all_at(members, rate):
    return forall(members, lambda i: exponential(X[i], rate))


def positive(*values):
    return [lt(0, value) for value in values]


def lasts(rate):
    return exp(-rate * t)


# Independence.

both = dft_event(A, s) & drbd_event(B, t)
true("two_instants", apart(A, B), eq(prob(both), cdf(A, s) * rel(B, t)))
true(
    "gate_and_part",
    apart(A, B, C),
    eq(cdf(d_and(pand(A, B), C), t), cdf(pand(A, B), t) * cdf(C, t)),
)
true("separate_gates", apart(A, B, C, D), apart(pand(A, B), d_or(C, D)))
true(
    "separate_folds",
    [finite(L1, L2), disjoint(L1, L2), independent(L1 | L2, X)],
    apart(nr_and(L1, X), nr_or(L2, X)),
)

# Symmetry.

ALIKE = [same_law(A, B), continuous(A)]
true("half_the_and", [apart(A, B), ALIKE], eq(2 * cdf(pand(A, B), t), cdf(d_and(A, B), t)))
true(
    "one_order_in_six",
    [apart(A, B, C), ALIKE, same_law(B, C)],
    eq(6 * cdf(pand(A, B, C), t), cdf(A, t) ** 3),
)
true("swapped", [apart(A, B), same_law(A, B)], eq(cdf(pand(A, B), t), cdf(pand(B, A), t)))

# Integrals, for any laws.


def spare_is_gone(y):
    return cdf(Xd, y) + rel(Xd, y) * cdf(Z, t - y)


def fails_first(early, late):
    return integral(early, t, lambda y: (cdf(late, t) - cdf(late, y)) * spare_is_gone(y))


def in_order(first, second, end=t):
    return integral(second, end, lambda y: cdf(first, y))


SIGNS = [le(0, Y), le(0, Z)]
true("pand_integral", [apart(A, B), le(0, B)], eq(cdf(pand(A, B), t), in_order(A, B)))
true(
    "por_integral",
    [apart(A, B), le(0, A), continuous(B)],
    eq(cdf(por(A, B), t), integral(A, t, lambda y: rel(B, y))),
)
true("convolution", [apart(Y, Z), SIGNS], eq(cdf(COLD, t), integral(Y, t, lambda y: cdf(Z, t - y))))
true(
    "warm_spare_integral", [apart(Y, Z, Xd), SIGNS], eq(cdf(WARM, t), integral(Y, t, spare_is_gone))
)
true(
    "nested_integrals",
    [apart(A, B, C), le(0, B), le(0, C)],
    eq(cdf(pand(A, B, C), t), integral(C, t, lambda z: in_order(A, B, z))),
)
true(
    "shared_spare",
    [apart(Y, Y2, Z, Xd), SIGNS, le(0, Y2), continuous(Y)],
    eq(cdf(d_and(FIRST, SECOND), t), fails_first(Y, Y2) + fails_first(Y2, Y)),
)
true(
    "by_parts",
    [apart(A, B), le(0, A), le(0, B), continuous(A)],
    eq(in_order(A, B) + in_order(B, A), cdf(A, t) * cdf(B, t)),
)
true(
    "both_kinds_of_spare",
    [apart(Y, Z, Xd), SIGNS, continuous(Z), continuous(Xd)],
    eq(cdf(r_wsp(Y, Y + Z, Xd), t), cdf(WARM, t)),
)
true("integral_below_the_and", le(0, B), le(in_order(A, B), cdf(A, t) * cdf(B, t)))

# Exponential parts.

TWO = at_rates([A, B], a, b)
SPARED = lasts(a) * (1 + (1 - lasts(alpha * a)) / alpha)
true(
    "rates_add",
    [finite(L), independent(L, X), forall(L, lambda i: exponential(X[i], rates[i])), NOW],
    eq(rel(nr_and(L, X), t), lasts(total(L, rates))),
)
true(
    "exponential_pand",
    [TWO, positive(a + b), NOW],
    eq(cdf(pand(A, B), t), a / (a + b) - lasts(b) + b / (a + b) * lasts(a + b)),
)
true(
    "pand_of_three",
    [at_rates([A, B, C], a, a, a), NOW],
    eq(cdf(pand(A, B, C), t), (1 - lasts(a)) ** 3 / 6),
)
true(
    "exponential_por",
    [TWO, positive(a + b), NOW],
    eq(cdf(por(A, B), t), a * (1 - lasts(a + b)) / (a + b)),
)
true("equal_rates", [at_rates([Y, Z], a, a), NOW], eq(rel(COLD, t), (1 + a * t) * lasts(a)))
true(
    "different_rates",
    [at_rates([Y, Z], a, b), ~eq(a, b), NOW],
    eq(rel(COLD, t), (b * lasts(a) - a * lasts(b)) / (b - a)),
)
true(
    "dormancy_factor",
    [at_rates([Y, Z, Xd], a, a, alpha * a), NOW],
    eq(rel(WARM, t), where(eq(alpha, 0), (1 + a * t) * lasts(a), SPARED)),
)
true("memoryless", [exponential(A, a), le(0, s), NOW], eq(rel(A, s + t) / rel(A, s), rel(A, t)))
true("minimum", TWO, exponential(d_or(A, B), a + b))
true(
    "cold_warm_hot",
    [at_rates([Y, Z, Xd], a, b, d), le(d, b)],
    le(rel(WARM, t), rel(COLD, t)) & le(rel(r_or(Y, Z), t), rel(WARM, t)),
)


def weibull(part, scale):
    return always(lambda u: eq(rel(part, u), exp(-scale * u**k)))


true("weibull_series", [apart(A, B), weibull(A, a), weibull(B, b)], weibull(r_and(A, B), a + b))

# Races and mean lives.

THREE = indices(0, 1, 2)
true("race_of_two", [TWO, positive(a + b)], eq(prob(fails(before(A, B))), a / (a + b)))
true("mean_life_of_one_part", [exponential(A, a), positive(a)], eq(mean_life(A), 1 / a))
true(
    "mean_life_of_two_stages",
    [always(lambda u: eq(rel(A, u), (1 + a * u) * exp(-a * u))), positive(a)],
    eq(mean_life(A), 2 / a),
)
true(
    "mean_lives_of_pairs",
    [TWO, positive(a, b)],
    eq(mean_life(r_or(A, B)), 1 / a + 1 / b - 1 / (a + b))
    & eq(mean_life(wsp(A, A + B, NEVER)), 1 / a + 1 / b),
)
true(
    "two_of_three",
    [independent(THREE, X), all_at(THREE, a), positive(a)],
    lt(mean_life(vote(2, THREE, X)), mean_life(X[0])),
)
true("rate_as_a_quotient", [exponential(A, 1 / c), positive(c)], eq(mean_life(A) / c, Fraction(1)))

# Networks whose sizes are products and powers.


def switches(count):
    members = index_range(0, count)
    each = forall(members, lambda i: eq(rel(X[i], t), r))
    return [independent(members, lambda i: drbd_event(X[i], t)), each]


def series(start, stop, inputs=X):
    return nr_and(index_range(start, stop), inputs)


def spared(i):
    return wsp(X[i], X[i] + X[i + 1], X[i + 2])


def with_spare(i):
    return exponential(X[i], a) & exponential(X[i + 1], a) & exponential(X[i + 2], alpha * a)


SIZE, ENDS = n * 2 ** (n - 1), indices(*range(6))
true("network", switches(SIZE), eq(rel(series(0, SIZE), t), r**SIZE))
true(
    "broadcast",
    switches(2**n - 1),
    eq(rel(series(0, n, lambda j: series(2**j - 1, 2 ** (j + 1) - 1)), t), r ** (2**n - 1)),
)
true(
    "exponential_network",
    [independent(index_range(0, SIZE), X), all_at(index_range(0, SIZE), a), le(1, n), NOW],
    eq(rel(series(0, SIZE), t), lasts(n * 2**n * a / 2)),
)
rows = nr_or(index_range(0, m), lambda j: series(j * n, (j + 1) * n))
true("grid", [switches(m * n), NOW], eq(rel(rows, t), 1 - (1 - r**n) ** m))
true(
    "a_spare_for_each",
    [
        independent(index_range(0, 3 * SIZE), X),
        forall(index_range(0, SIZE), lambda i: with_spare(3 * i)),
        positive(alpha),
        NOW,
    ],
    eq(rel(series(0, SIZE, lambda i: spared(3 * i)), t), SPARED**SIZE),
)
true(
    "a_spare_at_each_end",
    [
        [finite(L1, L2), disjoint(ENDS, L1, L2), independent(ENDS | L1 | L2, X)],
        [all_at(indices(0, 1, 3, 4) | L1 | L2, a), all_at(indices(2, 5), alpha * a)],
        [positive(alpha), NOW],
    ],
    eq(
        rel(r_and(spared(0), r_or(nr_and(L1, X), nr_and(L2, X)), spared(3)), t),
        SPARED**2 * (1 - (1 - lasts(card(L1) * a)) * (1 - lasts(card(L2) * a))),
    ),
)

lacking("no hypothesis makes these lifetimes independent", "exponential_por", apart(A, B))
lacking("may share a part", "separate_folds", disjoint(L1, L2))
lacking("a divisor may be 0: b − a ≠ 0", "different_rates", ~eq(a, b))
lacking("a lifetime may be negative: const(0) ≤ B", "pand_integral", le(0, B))
lacking("a lifetime may be negative: const(0) ≤ Z", "convolution", le(0, Z))
lacking("at one instant with positive probability", "por_integral", continuous(B))
lacking("may fail at the same instant", "half_the_and", continuous(A))
lacking("a mean life may be infinite", "mean_life_of_one_part", lt(0, a))
lacking("given t < 0", "equal_rates", NOW)
