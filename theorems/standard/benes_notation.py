"""The Beneš network, as one connection sees it.

A network for 2 terminals is one switch. In a larger one, a connection passes an entry switch,
either of two networks of half the size, and an exit switch.

The whole network is Net[1], and has m switches in its middle stage. For v < m, Net[v] has the entry
X[2v], the exit X[2v + 1], and the halves Net[2v] and Net[2v + 1]. The others are middle switches.
"""

from senproof import (
    cdf,
    eq,
    forall,
    independent,
    index_range,
    lifetimes,
    natural,
    parameter,
    parameters,
    r_and,
    r_or,
    rel,
)
from senproof.terms import Term, nat

from .notation import Components, R, X, t, up

m, n, v = map(natural, "mnv")
r, T, Net = parameter("r"), parameters("T"), lifetimes("Net")

OUTER, MIDDLE, SWITCHES = index_range(1, m), index_range(m, 2 * m), index_range(2, 3 * m)


def wired(net: Term) -> Term:
    halves = r_or(Net[2 * net], Net[2 * net + 1])
    return eq(Net[net], r_and(X[2 * net], halves, X[2 * net + 1]))


NETWORK = [
    forall(OUTER, wired),
    forall(MIDDLE, lambda i: eq(Net[i], X[m + i])),
    independent(SWITCHES, up),
]
IDENTICAL = forall(SWITCHES, lambda i: eq(R(i), r))


def reliability(net: Term | int) -> Term:
    return rel(Net[net], t)


def by_halves(net: Term) -> Term:
    both_fail = cdf(Net[2 * net], t) * cdf(Net[2 * net + 1], t)
    return eq(rel(Net[net], t), R(2 * net) * R(2 * net + 1) * (1 - both_fail))


def recursion(sequence: Components = T, switch: Term = r, steps: Term = n) -> list[Term]:
    """T[0] = r, and T[k + 1] = r² · (1 − (1 − T[k])²)."""

    def step(k: Term) -> Term:
        return eq(sequence(k + 1), switch**2 * (1 - (1 - sequence(k)) ** 2))

    return [eq(sequence(nat(0)), switch), forall(index_range(0, steps), step)]
