"""Random statements about laws, integrals and mean lives, which start out true by construction.

The closed forms of the topic "chain" are the Markov engine's. The others are from the textbooks.
"""

import random
from contextlib import suppress
from functools import reduce

from oracles import NoOracle, markov_law
from random_statements import altered

from senproof import *
from senproof import exp
from senproof.finite_models.model import Cell, Continuous, FiniteModel
from senproof.terms import LIFE, ONE, ZERO, make, num, replace, subterms

X, rates, L = lifetimes("X"), parameters("rate"), index_set("L")
t, u, a, b, d = map(parameter, "tuabd")
k, n = natural("k"), natural("n")
GATES = [d_or, d_and, r_and, r_or, pand, pand, por, before]


def names(rng):
    """Lifetimes without end: variables, or the members of one family."""
    if rng.random() < 0.25:
        return (X[i] for i in range(26))
    return map(lifetime, "ABCDEFGHIJKLM")


def parts(*terms):
    return [p for p in subterms(*terms) if p.sort is LIFE and p.op in ("var", "app")]


def apart(*terms):
    found = parts(*terms)
    if found[0].op == "app":
        return [independent(indices(*[part.args[0] for part in found]), X)]
    return [independent_lifetimes(*found)] if found[1:] else []


def gate(rng, fresh, size, shared=()):
    """A lifetime of about that many parts, among which may be the shared ones."""
    if size == 1:
        return rng.choice(shared) if shared and rng.random() < 0.3 else next(fresh)
    if size < 4 and rng.random() < 0.3:
        main = next(fresh)
        total = main + next(fresh)
        return (
            wsp(main, total, next(fresh))
            if size == 3
            else rng.choice([total, wsp(main, total, NEVER)])
        )
    left = gate(rng, fresh, half := rng.randrange(1, size), shared)
    inputs = [*shared, *parts(left)] if shared is not None and rng.random() < 0.3 else ()
    return rng.choice(GATES)(left, gate(rng, fresh, size - half, inputs))


def separate(rng, count, sizes=(1, 1, 1, 2)):
    fresh = names(rng)
    return [gate(rng, fresh, rng.choice(sizes)) for _ in range(count)]


def sum_of(terms):
    return reduce(lambda x, y: x + y, terms) if terms else ZERO


def chain(rng):
    """A tree with known rates, all of them numbers or multiples of a."""
    fresh = names(rng)
    life = gate(rng, fresh, rng.choice((2, 2, 3, 3, 4)))
    if rng.random() < 0.1:
        first, second, service, wait = (next(fresh) for _ in range(4))
        pairs = [(first, second), (second, first)]
        life = rng.choice(GATES)(*[wsp(y, y + service, d_or(wait, z)) for y, z in pairs])
    speeds = {part: Fraction(rng.choice((1, 1, 2, 4))) for part in parts(life)}
    cells = [Cell(part.data, *[i.data for i in part.args]) for part in speeds]
    values = [Continuous(*pair) for pair in enumerate(speeds.values())]
    law = markov_law(life, FiniteModel((), dict(zip(cells, values, strict=True))))
    unit = rng.choice([a, a, ONE])

    def times(number):
        return num(number) if unit is ONE else unit if number == 1 else num(number) * unit

    def failed(s):
        return sum_of(
            [num(c) * (unit * s) ** m * exp(-times(r) * s) if r else num(c) for c, m, r in law]
        )

    facts = [apart(life), [exponential(part, times(speed)) for part, speed in speeds.items()]]
    limit, positive = sum(c for c, _, r in law if not r), [lt(0, a)] * (unit is a)
    mean = sum(
        -c * reduce(lambda p, j: p * j, range(1, m + 1), 1) / r ** (m + 1) for c, m, r in law if r
    )
    return rng.choice(
        [
            ([facts, le(0, t)], eq(cdf(life, t), failed(t))),
            ([facts, le(0, t)], eq(rel(life, t), 1 - failed(t))),
            (facts, always(lambda s: eq(cdf(life, s), failed(s)))),
            ([facts, positive], eq(prob(fails(life)), num(limit))),
        ]
        + [([facts, positive], eq(mean_life(life), num(mean) / unit))] * 3 * (limit == 1)
    )


def closed_form(rng):
    """Two or three parts with rates in symbols."""
    A, B, C = separate(rng, 3, [1])
    p, q, w = (
        rng.choice([x, x, x, x + y, 2 * x, x * y, num(3)]) for x, y in ((a, d), (b, a), (d, b))
    )
    two = [apart(A, B), exponential(A, p), exponential(B, q)]
    three = [apart(A, B, C), *two[1:], exponential(C, w), le(0, t)]
    now, live, cold = le(0, t), [lt(0, p), lt(0, q)], rng.choice([A + B, wsp(A, A + B, NEVER)])

    def left(rate):
        return exp(-rate * t)

    warm = left(p) + p * (left(q) - left(p + w)) / (p + w - q)
    return rng.choice(
        [
            (
                [two, now, lt(0, p + q)],
                eq(cdf(pand(A, B), t), (p + q * left(p + q)) / (p + q) - left(q)),
            ),
            ([two, now, lt(0, p + q)], eq(cdf(por(A, B), t), p * (1 - left(p + q)) / (p + q))),
            ([two, now, ~eq(p, q)], eq(rel(cold, t), (q * left(p) - p * left(q)) / (q - p))),
            ([two, now, eq(p, q)], eq(rel(cold, t), (1 + p * t) * left(q))),
            ([three, ~eq(p + w, q)], eq(rel(wsp(A, A + B, C), t), warm)),
            ([three], le(rel(wsp(A, A + B, C), t), rel(cold, t))),
            ([two, lt(0, p + q)], eq(prob(fails(rng.choice([before, por])(A, B))), p / (p + q))),
            ([two, live], eq(mean_life(r_or(A, B)), 1 / p + 1 / q - 1 / (p + q))),
            ([two, live], eq(mean_life(cold), 1 / p + 1 / q)),
            ([two, live], lt(mean_life(d_or(A, B)), mean_life(A))),
            (two, exponential(d_or(A, B), p + q)),
            ([two[1], now, le(0, u)], eq(rel(A, t + u) / rel(A, u), rel(A, t))),
            ([two[1], now], eq(p * integral(A, t, lambda y: y), 1 - (1 + p * t) * left(p))),
            (two, continuous(rng.choice([A, d_or(A, B)])) & eq(prob(fails(simultaneous(A, B))), 0)),
        ]
    )


def conditioning(rng):
    """Gates of separate parts, with any laws."""
    A, B, C = separate(rng, 3)

    def given(*lives):
        return [apart(*lives), [le(0, part) for part in parts(*lives)]]

    def warm(y):
        return cdf(C, y) + rel(C, y) * cdf(B, t - y)

    return rng.choice(
        [
            (given(A, B), eq(cdf(pand(A, B), t), integral(B, t, lambda y: cdf(A, y)))),
            (
                [given(A, B), continuous(B)],
                eq(cdf(por(A, B), t), integral(A, t, lambda y: rel(B, y))),
            ),
            (given(A, B), eq(cdf(before(A, B), t), integral(A, t, lambda y: rel(B, y)))),
            (given(A, B), eq(cdf(A + B, t), integral(A, t, lambda y: cdf(B, t - y)))),
            (given(A, B, C), eq(cdf(wsp(A, A + B, C), t), integral(A, t, warm))),
            (
                given(A, B, C),
                eq(
                    cdf(pand(A, B, C), t),
                    integral(C, t, lambda z: integral(B, z, lambda y: cdf(A, y))),
                ),
            ),
            (given(A, B), le(integral(B, t, lambda y: cdf(A, y)), cdf(A, t) * cdf(B, t))),
        ]
    )


def integrals(rng):
    """What holds of the integral of any function."""
    Y, A = separate(rng, 2)

    def function(depth=2):
        if depth == 0 or rng.random() < 0.4:
            plain = [lambda y: y, lambda _: a, lambda y: exp(-b * y), lambda y: cdf(A, y)]
            return rng.choice([*plain, lambda y: rel(A, t - y), lambda y: y**k])
        f, g, op = function(depth - 1), function(depth - 1), rng.choice(["add", "sub", "mul"])
        return lambda y: make(op, f(y), g(y))

    f, g = function(), function(1)
    F, G = integral(Y, t, f), integral(Y, t, g)
    return rng.choice(
        [
            ([], eq(integral(Y, t, lambda y: d * f(y) + g(y)), d * F + G)),
            ([], le(F, integral(Y, t, lambda y: f(y) + g(y) * g(y)))),
            ([le(0, Y)], eq(integral(Y, t, lambda _: f(u)), f(u) * cdf(Y, t))),
            ([lt(t, 0)], eq(F, 0)),
            ([always(lambda s: eq(rel(A, s), f(s)))], eq(integral(Y, t, lambda y: rel(A, y)), F)),
            ([~eq(d, 0)], eq(integral(Y, t, lambda y: f(y) / d), F / d)),
        ]
    )


def independence(rng):
    A, B, C = separate(rng, 3, (1, 1, 2, 3))
    Y, Z = separate(rng, 2, [1])
    alike, join = [apart(Y, Z), same_law(Y, Z)], rng.choice(GATES)
    return rng.choice(
        [
            (apart(A, B), eq(prob(dft_event(A, u) & drbd_event(B, t)), cdf(A, u) * rel(B, t))),
            (apart(A, B), eq(cdf(d_and(A, B), t), cdf(A, t) * cdf(B, t))),
            (apart(A, B), eq(prob(fails(A + B)), prob(fails(A)) * prob(fails(B)))),
            (apart(A, B, C), independent_lifetimes(join(A, B), C)),
            (apart(A, B), independent_events(dft_event(A, t), fails(B))),
            (alike, eq(cdf(join(Y, Z), t), cdf(join(Z, Y), t))),
            ([alike, continuous(Y)], eq(2 * cdf(pand(Y, Z), t), cdf(d_and(Y, Z), t))),
        ]
    )


def families(rng):
    """Generic sets, Weibull parts, and sizes that are powers of 2."""
    rate, fold = rng.choice([rates, lambda _: a, lambda i: a * i]), rng.choice([nr_and, n_or])
    size = rng.choice([2**n, n * 2 ** (n - 1), 2**n - 1, k * n, 3**n + k])
    over = rng.choice([L, index_range(0, size), index_range(1, size + 1), indices(0, 1, 2)])
    given = [[finite(L)] * (over is L), independent(over, X)]
    laws = [given, forall(over, lambda i: exponential(X[i], rate(i)))]
    shape, both = rng.choice([k, 2, 3]), total(over, rate)

    def weibull(life, c):
        return always(lambda s: eq(rel(life, s), exp(-c * s**shape)))

    return rng.choice(
        [
            ([laws, le(0, t)], eq(rel(fold(over, X), t), exp(-both * t))),
            (laws, exponential(fold(over, X), both)),
            ([laws, lt(0, both)], eq(mean_life(fold(over, X)), 1 / both)),
            ([given, forall(over, lambda i: weibull(X[i], rate(i)))], weibull(fold(over, X), both)),
            (
                [given, forall(over, lambda i: eq(rel(X[i], t), d))],
                eq(rel(fold(over, X), t), d ** card(over)),
            ),
            ([], eq(card(index_range(size, 2 * size)), card(index_range(0, size)))),
        ]
    )


def arithmetic(rng):
    """Quotients, and sums of lifetimes at every outcome."""
    A, B, C = separate(rng, 3)
    x, y, z = (rng.choice([a, b, a + b, a - d, b * d, exp(-a), rel(A, t), n + 1]) for _ in range(3))
    return rng.choice(
        [
            ([~eq(y, 0)], eq(x / y * y, x)),
            ([~eq(y, 0), ~eq(z, 0)], eq(x / y + 1 / z, (x * z + y) / (y * z))),
            ([lt(0, y), le(x, z)], le(x / y, z / y)),
            ([le(0, B)], le(A, A + B)),
            ([le(0, B)], eq(wsp(A, A + B, NEVER), A + B)),
            ([le(0, B), le(0, C)], le(cdf(A + B + C, t), cdf(A, t))),
            ([], le(cdf(A, t), prob(fails(A)))),
        ]
    )


TOPICS = {
    topic.__name__: topic
    for topic in (chain, closed_form, conditioning, integrals, independence, families, arithmetic)
}
SHARES = [5, 4, 3, 2, 2, 2, 1]


def true_statement(rng, topic):
    while True:
        with suppress(NoOracle):
            return Statement(topic, *TOPICS[topic](rng))


def law_statement(seed):
    """A statement, the name of its topic, and that of its alteration."""
    rng = random.Random(seed)
    (topic,) = rng.choices(list(TOPICS), SHARES)
    original, name = true_statement(rng, topic), f"law-{seed}"
    lives = [part for part in parts(original.term) if not part.loose]
    old, new = rng.choice([(b, a), (d, a), (a, ZERO), rng.sample(lives * 2 or [a, b], 2)])
    if rng.random() < 0.15 and old is not new:  # equal rates, a rate of 0, or a shared part
        facts = [replace(fact, {old: new}) for fact in original.assume]
        kept = [f for f in facts if f.op not in ("not", "independent_lifetimes")]
        facts = kept + [f for f in original.assume if f.op == "independent_lifetimes"]
        return Statement(name, facts, replace(original.claim, {old: new})), topic, "identified"
    statement, alteration = altered(rng, original, name)
    return statement, topic, alteration
