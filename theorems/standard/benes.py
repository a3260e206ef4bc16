"""The terminal reliability of the Beneš network, for every size.

T[n] is the reliability of one connection through the network for 2ⁿ⁺¹ terminals, if the switches
are independent and each has the reliability r.
"""

from senproof import Statement, eq, forall, le, parameter, parameters

from .benes_lemmas import Halves, Levels
from .benes_notation import IDENTICAL, NETWORK, OUTER, T, by_halves, m, n, r, recursion, reliability

q, U = parameter("q"), parameters("U")

different_switches = Statement(
    "benes_by_halves",
    title="The reliability of each network from those of its halves, for switches that differ",
    assume=NETWORK,
    claim=forall(OUTER, by_halves),
    using=[Halves.any_network],
)

terminal_reliability = Statement(
    "benes_terminal_reliability",
    title="The terminal reliability of the Beneš network for 2ⁿ⁺¹ terminals is T[n]",
    assume=[NETWORK, eq(m, 2**n), IDENTICAL, recursion()],
    claim=eq(reliability(1), T[n]),
    using=[different_switches, Levels.one_level, Levels.whole],
)

PROBABLE = [le(0, r), le(r, 1)]

bounds = Statement(
    "benes_bounds",
    title="A Beneš network is no worse than one path, and no better than its two outer switches",
    assume=[PROBABLE, recursion(), le(1, n)],
    claim=le(r ** (2 * n + 1), T[n]) & le(T[n], r**2),
)

floor = Statement(
    "benes_bound_for_all_sizes",
    title="However large a Beneš network is, its terminal reliability is at least 2 − 1/r²",
    assume=[PROBABLE, recursion()],
    claim=le(2 * r**2 - 1, r**2 * T[n]),
)

falls_with_size = Statement(
    "benes_falls_with_size",
    title="Doubling a Beneš network never raises its terminal reliability",
    assume=[PROBABLE, recursion(steps=n + 1)],
    claim=le(T[n + 1], T[n]),
)

grows_with_r = Statement(
    "benes_grows_with_r",
    title="Better switches never lower the terminal reliability of a Beneš network",
    assume=[le(0, r), le(r, q), le(q, 1), recursion(), recursion(U, q)],
    claim=le(T[n], U[n]),
)
