"""The way from the wiring of a Beneš network to its recursion.

The halves of each network are independent, since the parts stay so as the networks are put together
one by one, from the last. And all networks of one level have the same reliability.
"""

from functools import reduce
from operator import and_

from senproof import (
    Fraction,
    Statement,
    cdf,
    eq,
    forall,
    independent,
    index_range,
    le,
    lifetime,
    lt,
    member,
    parameters,
    r_and,
    r_or,
    rel,
    where,
)
from senproof.terms import Term, nat

from .benes_notation import (
    IDENTICAL,
    MIDDLE,
    NETWORK,
    OUTER,
    SWITCHES,
    Net,
    T,
    by_halves,
    m,
    n,
    recursion,
    reliability,
    v,
    wired,
)
from .notation import A, B, Components, L, W, X, Y, t, up, works

p, first = parameters("p"), parameters("first")
In, Out = lifetime("In"), lifetime("Out")


def parts(whole: Term) -> Components:
    """The switches of the networks below this number, and then the halves that they lead to."""
    return lambda i: where(lt(i, 2 * whole), X[i], Net[i - whole])


def are_independent(whole: Term, lives: Components | None = None) -> Term:
    return independent(index_range(2, 3 * whole), lambda i: works((lives or parts(whole))(i)))


def assembled(lives: Components) -> Term:
    """Network m, from its four parts among those for m + 1."""
    return r_and(lives(2 * m), r_or(lives(3 * m + 1), lives(3 * m + 2)), lives(2 * m + 1))


def with_assembled(lives: Components) -> Components:
    return lambda i: where(
        lt(i, 2 * m), lives(i), where(eq(i, 2 * m), assembled(lives), lives(i + 1))
    )


class Halves:
    equal_lifetimes = Statement(
        "equal_lifetimes_are_independent_alike",
        title="Components are independent exactly when others with the same lifetimes are",
        assume=[forall(L, lambda i: eq(W[i], X[i]))],
        claim=eq(independent(L, lambda i: works(W[i])), independent(L, up)),
    )

    four_parts = Statement(
        "benes_four_parts_as_one",
        title="A network of four independent parts is independent of the remaining parts",
        assume=[le(1, m)],
        claim=~are_independent(m + 1, X) | are_independent(m, with_assembled(X)),
    )

    formula_of_four = Statement(
        "benes_formula_of_four_parts",
        title="The reliability of a network of four independent parts",
        assume=[
            le(1, m),
            are_independent(m + 1, X),
            [eq(In, X[2 * m]), eq(Out, X[2 * m + 1]), eq(A, X[3 * m + 1]), eq(B, X[3 * m + 2])],
            eq(Y, assembled(X)),
        ],
        claim=eq(rel(Y, t), rel(In, t) * rel(Out, t) * (1 - cdf(A, t) * cdf(B, t))),
    )

    every_network = Statement(
        "benes_all_networks_assembled",
        title="The parts of a Beneš network stay independent as it is put together from the middle",
        assume=[le(1, v), le(v, m), forall(OUTER, wired)],
        claim=~are_independent(m) | are_independent(v),
        using=[
            four_parts.at({X: parts(m + 1)}),
            equal_lifetimes.at({L: SWITCHES, X: with_assembled(parts(m + 1)), W: parts(m)}),
        ],
        induct=m,
    )

    any_network = Statement(
        "benes_one_network_by_halves",
        title="The reliability of one inner network, from those of its halves",
        assume=[NETWORK, member(v, OUTER)],
        claim=by_halves(v),
        using=[
            equal_lifetimes.at({L: SWITCHES, W: parts(m)}),
            every_network.at({v: v + 1}),
            formula_of_four.at(
                {
                    m: v,
                    X: parts(v + 1),
                    Y: Net[v],
                    In: X[2 * v],
                    Out: X[2 * v + 1],
                    A: Net[2 * v],
                    B: Net[2 * v + 1],
                }
            ),
        ],
    )


def on_level(net: Term, level: Term | int) -> Term:
    """Each level, counted from the middle stage, starts at `first` and has as many networks."""
    return le(first[level], net) & le(net + 1, 2 * first[level])


def has_its_value(level: Term | int) -> Term:
    return forall(index_range(1, 2 * m), lambda i: ~on_level(i, level) | eq(p[i], T[level]))


def inherited(values: Components, steps: Term = n) -> list[Term]:
    """The middle stage has T[0], and a network whose halves have T[k] has T[k + 1]."""

    def step(k: Term, net: Term) -> Term:
        halves = eq(values(2 * net), T[k]) & eq(values(2 * net + 1), T[k])
        return ~halves | eq(values(net), T[k + 1])

    return [
        forall(MIDDLE, lambda i: eq(values(i), T[0])),
        forall(index_range(0, steps), lambda k: forall(OUTER, lambda i: step(k, i))),
    ]


def halving(sequence: Components) -> list[Term]:
    return [
        eq(sequence(nat(0)), m),
        forall(index_range(0, n), lambda k: eq(sequence(k), 2 * sequence(k + 1))),
        forall(index_range(0, n + 1), lambda k: le(sequence(k), m)),
    ]


def halved(k: Term) -> Term:
    return m * Fraction(1, 2) ** k


HALVES_HAVE_IT = forall(
    index_range(1, 2 * m),
    lambda i: (
        ~on_level(i, n + 1) | (member(i, OUTER) & eq(p[2 * i], T[n]) & eq(p[2 * i + 1], T[n]))
    ),
)


class Levels:
    first_level = Statement(
        "benes_first_level",
        title="Level 0 is the middle stage",
        assume=[eq(first[0], m), inherited(p)[0]],
        claim=has_its_value(0),
    )

    level_below = Statement(
        "benes_level_below",
        title="The halves of the networks of one level lie on the level before",
        assume=[eq(first[n], 2 * first[n + 1]), le(first[n], m), has_its_value(n)],
        claim=HALVES_HAVE_IT,
    )

    next_level = Statement(
        "benes_next_level",
        title="A level inherits its value from the halves of its networks",
        assume=[inherited(p, n + 1), HALVES_HAVE_IT],
        claim=has_its_value(n + 1),
    )

    levels = Statement(
        "benes_levels",
        title="The networks that lie n levels from the middle stage all have the value T[n]",
        assume=[halving(first), inherited(p)],
        claim=has_its_value(n),
        using=[first_level, level_below, next_level],
        have=[HALVES_HAVE_IT],
        induct=n,
    )

    last_level = Statement(
        "benes_last_level",
        title="The level that starts with network 1 has the whole network",
        assume=[halving(first), has_its_value(n)],
        claim=~eq(first[n], 1) | eq(p[1], T[n]),
    )

    n_levels = Statement(
        "benes_number_of_levels",
        title="With 2ⁿ switches in the middle stage, network 1 starts level n",
        assume=[eq(m, 2**n)],
        claim=reduce(and_, halving(halved), eq(halved(n), 1)),
    )

    whole = Statement(
        "benes_whole_network",
        title="With 2ⁿ switches in the middle stage, the whole network has the value T[n]",
        assume=[eq(m, 2**n), inherited(reliability)],
        claim=eq(reliability(1), T[n]),
        using=[
            n_levels,
            *[lemma.at({p: reliability, first: halved}) for lemma in (levels, last_level)],
        ],
    )

    one_level = Statement(
        "benes_one_level",
        title="With identical switches, each level's reliability gives that of the next",
        assume=[NETWORK[1], forall(OUTER, by_halves), IDENTICAL, recursion()],
        claim=reduce(and_, inherited(reliability)),
    )
