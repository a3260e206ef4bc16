"""Laws of order, probability, sums, sizes, powers and votes, about random terms.

Each law takes a `Draw` and gives a claim that is true under the hypotheses that the Draw collects.
"""

import math
from functools import reduce

from senproof import *
from senproof import exp
from senproof.terms import ONE

X, W, p, q = lifetimes("X"), lifetimes("W"), parameters("p"), parameters("q")
A, B, C = map(lifetime, "ABC")
L, M = map(index_set, "LM")
k, n, m = map(natural, "knm")
t, s, x, y, r = map(parameter, "tsxyr")


def up(i):
    return drbd_event(X[i], t)


def R(i):
    return rel(X[i], t)


class Draw:
    """Random terms, and the hypotheses that they need."""

    def __init__(self, rng):
        self.rng, self.facts = rng, []

    def one_of(self, *options):
        return self.rng.choice(options)

    def assume(self, *facts):
        self.facts += [fact for fact in facts if fact not in self.facts]

    def index(self):
        return self.one_of(k, n, m, n, n + 1, k + m, 2 * k, n - k, self.rng.randrange(4))

    def set(self, depth=1):
        """A finite set."""
        kind = self.rng.random()
        if depth and kind < 0.3:
            a, b = self.set(depth - 1), self.set(depth - 1)
            return self.one_of(a | b, a & b, a - b)
        if kind < 0.75:
            members = self.one_of(L, M)
            self.assume(finite(members))
            return members
        if kind < 0.88:
            return index_range(self.one_of(0, 0, 1, k), self.one_of(n, n + 1))
        return indices(*self.rng.sample(range(5), self.rng.randint(1, 3)))

    def unit(self, value):
        self.assume(le(0, value), le(value, 1))
        return value

    def real(self):
        return self.one_of(x, y, r, x + y, x * y, 1 - x, 2 * x, -y, x * t, Fraction(1, 2), R(0))

    def reals(self):
        """A function of an index."""
        c = self.real()
        return self.one_of(p, q, R, lambda i: c * p[i], lambda i: 1 - q[i], lambda i: p[i + 1] + c)

    def chances(self, over):
        """A function of an index, with values from 0 to 1 on the set."""
        if self.rng.random() < 0.5:
            return self.one_of(R, lambda i: cdf(W[i], t), lambda i: R(i) * rel(W[i], s))
        f = self.one_of(p, q)
        self.assume(forall(over, lambda i: le(0, f[i]) & le(f[i], 1)))
        return self.one_of(f, lambda i: 1 - f[i], lambda i: f[i] ** 2)

    def lives(self):
        return self.one_of(
            X, X, W, lambda i: d_and(X[i], W[i]), lambda i: fdep(A, X[i]), lambda i: X[i + 1]
        )

    def coherent(self, depth=2):
        """A structure that no part's longer life shortens, as a function of the family of parts."""
        kind = self.rng.random()
        if depth and kind < 0.5:
            gate = self.one_of(d_or, d_and, r_and, r_or)
            a, b = self.coherent(depth - 1), self.coherent(depth - 1)
            return lambda f: gate(a(f), b(f))
        if kind < 0.75:
            i = self.rng.randrange(3)
            return lambda f: f(i)
        over, needed = self.set(0), self.index()
        fold = self.one_of(n_or, n_and, nr_and, nr_or, lambda S, f: vote(needed, S, f))
        return lambda f: fold(over, f)

    def life(self, depth=1):
        kind = self.rng.random()
        if depth and kind < 0.35:
            gate = self.one_of(
                d_or, d_and, r_or, pand, por, fdep, before, inclusive_before, simultaneous, after
            )
            return gate(self.life(depth - 1), self.life(depth - 1))
        if depth and kind < 0.42:
            return self.one_of(wsp, r_wsp)(self.life(0), B, self.one_of(C, B, NEVER))
        if depth and kind < 0.6:
            return self.coherent(0)(X)
        return self.one_of(A, B, C, A, B, X[0], X[1], X[k], NEVER)

    def event(self, depth=1):
        kind = self.rng.random()
        if depth and kind < 0.3:
            a, b = self.event(depth - 1), self.event(depth - 1)
            return self.one_of(a | b, a & b, a - b, ~a)
        if depth and kind < 0.4:
            return at_least_of(self.index(), self.set(0), up)
        return self.one_of(dft_event, drbd_event)(self.life(depth), t)

    def identical(self, over, value):
        self.assume(independent(over, up), forall(over, lambda i: eq(R(i), value)))


def law_temporal(g):
    a, b, c = g.life(), g.life(), g.life(0)
    return g.one_of(
        le(d_and(a, b), pand(a, b)),
        le(a, por(a, b, c)),
        le(inclusive_before(a, b), before(a, b)),
        eq(d_or(pand(a, b), pand(b, a)), d_and(a, b)),
        eq(d_or(por(a, b), por(b, a)), d_or(a, b)),
        eq(por(a, b, c), d_and(por(a, b), por(a, c))),
        eq(before(d_or(a, b), c), d_or(before(a, c), before(b, c))),
        eq(pand(a, NEVER), NEVER) & eq(fdep(NEVER, b), b),
        eq(wsp(a, b, b), d_and(a, b)),
        eq(fdep(c, d_and(a, b)), d_and(fdep(c, a), fdep(c, b))),
        le(a, r_wsp(a, b, c)),
    )


def law_ordered(g):
    a, b = g.life(), g.life()
    g.assume(g.one_of(le, lt)(a, b))
    return g.one_of(
        eq(pand(a, b), b), eq(por(a, b), a), le(rel(a, t), rel(b, t)), le(cdf(b, t), cdf(a, t))
    )


def law_monotone(g):
    structure, gate = g.coherent(), g.one_of(d_and, r_or, pand, lambda a, b: r_wsp(a, b, C))
    small, large = structure(X), structure(lambda i: gate(X[i], W[i]))
    return g.one_of(
        le(small, large),
        le(rel(small, t), rel(large, t)),
        subset(dft_event(large, t), dft_event(small, t)),
    )


def law_time(g):
    life = g.life(2)
    g.assume(g.one_of(le, lt)(s, t))
    return g.one_of(le(rel(life, t), rel(life, s)), le(cdf(life, s), cdf(life, t)))


def law_additive(g):
    a, b, c = g.event(), g.event(), g.event(0)
    return g.one_of(
        eq(prob(a | b) + prob(a & b), prob(a) + prob(b)),
        eq(prob(a), prob(a & b) + prob(a - b)),
        le(prob(a | b | c), prob(a) + prob(b) + prob(c)),
        le(prob(a) + prob(b) - 1, prob(a & b)),
        le(prob(a & c), prob(a | b)),
        le(prob(a) * prob(b), prob(a)),
    )


def law_related_events(g):
    a, b, c = g.event(0), g.event(), g.event(0)
    fact, claim = g.one_of(
        (disjoint(a, b), eq(prob(a | b), prob(a) + prob(b))),
        (disjoint(a, b, c), le(prob(a) + prob(b) + prob(c), 1)),
        (subset(a, b), eq(prob(b - a), prob(b) - prob(a))),
        (subset(a, b), le(prob(a & c), prob(b))),
        (independent_events(a, b), eq(prob(a - b), prob(a) * (1 - prob(b)))),
        (independent_events(a, b, c), eq(prob(a & (b | c)), prob(a) * prob(b | c))),
    )
    g.assume(fact)
    return claim


def law_union_bound(g):
    over, f = g.set(), g.lives()
    failures = total(over, lambda i: cdf(f(i), t))
    return g.one_of(
        le(cdf(n_or(over, f), t), failures),
        le(1 - failures, rel(nr_and(over, f), t)),
        forall(over, lambda i: le(rel(nr_and(over, f), t), rel(f(i), t))),
    )


def law_association(g):
    over = g.one_of(indices(0, 1, 2), g.set())
    g.assume(independent(over | indices(0, 1, 2), up))

    def increasing():
        a, b = (X[i] for i in g.rng.sample(range(3), 2))
        return g.one_of(r_or(a, b), r_and(a, b), r_or(a, nr_and(over, X)), nr_and(over, X))

    a, b = increasing(), increasing()
    return g.one_of(
        le(rel(a, t) * rel(b, t), rel(r_and(a, b), t)),
        le(rel(r_or(a, b), t), 1 - cdf(a, t) * cdf(b, t)),
    )


def law_sums(g):
    S, T, f, h, c = g.set(), g.set(0), g.reals(), g.reals(), g.real()
    fold, join = g.one_of((total, lambda a, b: a + b), (product, lambda a, b: a * b))
    return g.one_of(
        eq(fold(S, lambda i: join(f(i), h(i))), join(fold(S, f), fold(S, h))),
        eq(fold(S, f), join(fold(S & T, f), fold(S - T, f))),
        eq(
            fold(S, lambda i: fold(T, lambda j: f(i + 2 * j))),
            fold(T, lambda j: fold(S, lambda i: f(i + 2 * j))),
        ),
        eq(total(S, lambda i: c * f(i)), c * total(S, f)),
        eq(total(S, lambda _: c), c * card(S)),
        eq(product(S, lambda _: c), c ** card(S)),
        eq(fold(index_range(0, n + 1), f), join(fold(index_range(0, n), f), f(n))),
        le(
            total(T, lambda i: f(i) * h(i)) ** 2,
            total(T, lambda i: f(i) ** 2) * total(T, lambda i: h(i) ** 2),
        ),
        eq(total(T, lambda i: total(T - indices(i), f)), (-1 + card(T) * ONE) * total(T, f)),
        eq(2 * total(index_range(0, n + 1), lambda i: c * i), c * n * (n + 1)),
    )


def law_bounds(g):
    S = g.set()
    f, h = g.chances(S), g.chances(S)
    return g.one_of(
        le(0, product(S, f)) & le(product(S, f), 1),
        le(0, total(S, f)) & le(total(S, f), card(S)),
        le(product(S, lambda i: f(i) * h(i)), product(S, f)),
        le(total(S, lambda i: f(i) * h(i)), total(S, h)),
        le(1 - total(S, f), product(S, lambda i: 1 - f(i))),
        le(product(S, f), product(S & M, f)),
        forall(S, lambda i: le(f(i), total(S, f))),
    )


def law_sizes(g):
    S, T, i = g.set(), g.set(), g.index() + k
    return g.one_of(
        eq(card(S | T) + card(S & T), card(S) + card(T)),
        eq(card(S - T), card(S) - card(S & T)),
        le(card(S & T), card(T)),
        le(card(S | T), card(S) + card(T)),
        eq(card(index_range(i, n)), n - i),
        le(card(image(S, lambda j: j - 1)), card(S)),
        eq(choose(i + 1, m + 1), choose(i, m) + choose(i, m + 1)),
        le(choose(i, m), choose(i + n, m)),
        le(choose(i, m), 2**i),
        eq(choose(i, i), 1) & eq(choose(i, 1), i),
    )


def law_powers(g):
    i, j, c = g.index() + n, g.index() + k, g.real()
    if g.rng.random() < 0.5:
        return g.one_of(
            eq(c ** (i + j), c**i * c**j),
            eq((c * y) ** i, c**i * y**i),
            eq((1 - c) * total(index_range(0, i), lambda e: c**e), 1 - c**i),
            le(0, (c * c) ** i),
        )
    base = g.one_of(g.unit(r), 1 - r, r * r, r * R(1))
    return g.one_of(
        le(base ** (i + j), base**i),
        le(0, base**i) & le(base**i, 1),
        le(1 - i * base, (1 - base) ** i),
        le((base * r) ** i, base**i),
    )


def law_polynomial(g):
    """A sum of products of factors that are not negative, split between the two sides."""
    values = [g.one_of(R(0), R(1), g.unit(g.one_of(x, r))) for _ in range(2)]

    def term():
        a, b = values
        factors = [g.one_of(a, b, 1 - a, 1 - b, (a - b) ** 2, 2 - a) for _ in range(3)]
        return math.prod(factors[: g.rng.randint(1, 3)], start=g.rng.randint(1, 3))

    common = term()
    return le(common, reduce(lambda a, b: a + b, [term(), common, term()][: g.rng.randint(2, 3)]))


def law_exp(g):
    a, b, S = g.real(), g.real(), g.set(0)
    if g.rng.random() < 0.3:
        g.assume(le(a, b))
        return g.one_of(le(exp(a), exp(b)), le(exp(a - b), 1))
    return g.one_of(
        eq(exp(a + b), exp(a) * exp(b)),
        eq(exp(a) * exp(-a), 1),
        le(1 + a, exp(a)),
        lt(0, exp(a) + exp(b)),
        eq(exp(a) ** n, exp(n * a)),
        eq(product(S, lambda i: exp(a * p[i])), exp(a * total(S, p))),
    )


def law_votes(g):
    S, f, i = g.set(), g.lives(), g.index()

    def down(j):
        return dft_event(f(j), t)

    return g.one_of(
        subset(at_least_of(i + 1, S, down), at_least_of(i, S, down)),
        le(prob(at_least_of(i, S & M, down)), prob(at_least_of(i, S, down))),
        eq(at_least_of(1, S, down), union(S, down)),
        eq(at_least_of(card(S), S, down), intersection(S, down)),
        eq(at_least_of(i + 1, S, down), ~at_least_of(card(S) - i, S, lambda j: ~down(j))),
        eq(dft_event(vote(i + 1, S, f), t), at_least_of(i + 1, S, down)),
        le(vote(i + 1, S, f), vote(i + 2, S, f)),
        eq(vote(1, S, f), n_or(S, f)),
        eq(vote(card(S) + 1, S, f), NEVER),
        eq(vote(0, S, f), 0),
        subset(at_least_of(i + 1, S, down), at_least_of(i, S - indices(k), down)),
        eq(
            at_least_of(i, image(S, lambda j: j + 1), down),
            at_least_of(i, S, lambda j: down(j + 1)),
        ),
    )


def law_identical(g):
    S, i = g.set(), g.index()
    value, size = g.one_of(r, r, 1 - x, exp(-x * t)), card(S)
    g.identical(S, value)
    tail = total(
        index_range(i, size + 1), lambda j: choose(size, j) * value**j * (1 - value) ** (size - j)
    )
    return g.one_of(
        eq(prob(at_least_of(i, S, up)), tail),
        eq(rel(nr_and(S, X), t), value**size),
        eq(prob(union(S, up)), 1 - (1 - value) ** size),
        le(rel(nr_and(S, X), t), value ** (size - 1)),
        lt(size, i) | le(value**i, prob(at_least_of(i, S, up))),
    )


LAWS = {name[4:]: law for name, law in list(globals().items()) if name.startswith("law_")}


def true_law(rng, name):
    draw = Draw(rng)
    claim = LAWS[name](draw)
    needed = [fact for fact in draw.facts if fact.op != "finite" or fact.free <= claim.free]
    return Statement("random", needed, claim)
