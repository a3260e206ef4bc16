"""Two redundant paths of any length. Try: senproof verify examples/two_paths.py --hypotheses"""

from senproof import *

X, t = lifetimes("X"), instant("t")
upper, lower = index_set("L1"), index_set("L2")


def all_work(switches):
    return product(switches, lambda i: rel(X[i], t))


two_paths = Statement(
    "two-paths",
    assume=[
        finite(upper, lower),
        disjoint(upper, lower),
        independent(upper | lower, lambda i: drbd_event(X[i], t)),
    ],
    claim=eq(
        rel(r_or(nr_and(upper, X), nr_and(lower, X)), t),
        all_work(upper) + all_work(lower) - all_work(upper | lower),
    ),
)
