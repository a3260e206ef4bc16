"""The report's variables, Definition 2.1, and the requirements that its theorems share.

Elderhalli, Hasan and Tahar, "Dynamic Dependability Analysis of Shuffle-exchange Networks using HOL
Theorem Proving", technical report, Concordia University, 2019, arXiv:1910.11203.

The report does not print its three `_set_req` predicates; they are reconstructed from its prose.
"""

from collections.abc import Callable

from senproof import (
    Repair,
    dft_event,
    disjoint,
    drbd_event,
    finite,
    forall,
    image,
    ind_set,
    independent,
    index_set,
    indices,
    instant,
    lifetime,
    lifetimes,
    nonempty,
    pairwise_disjoint,
    union,
)
from senproof.terms import Term

Indexed = Callable[[Term], Term]

X, t = lifetimes("X"), instant("t")
s, L, L1, L2, L3, L4 = map(index_set, ["s", "L", "L1", "L2", "L3", "L4"])
Y, Ysa, Ysd, Z, Zsa, Zsd = map(lifetime, ["Y", "Ys_a", "Ys_d", "Z", "Zs_a", "Zs_d"])
# Section 4 reuses the names Y, Ys_a and Ys_d for indexed families.
Yi, Ysai, Ysdi = map(lifetimes, ["Y", "Ys_a", "Ys_d"])

PAIRS = image(L, lambda i: 2 * i) | image(L, lambda i: 2 * i + 1)

SOURCE = (
    "This is the theorem of this number in Elderhalli, Hasan and Tahar, 2019, arXiv:1910.11203. "
    "The probability space p, the casts Normal and real, MAP … SET_TO_LIST and the braces "
    "around events are left implicit. The binary gates + and · are named (D_AND, R_OR, …), F(X, t) "
    "is the CDF, and ᶜ is p_space p DIFF."
)
DEFINITION_2_1 = "Definition 2.1 is written out: rv_to_devent X t i is DFT_event(X[i], t)."
DISPATCH = (
    "event_set is written out as if-then-else, DRBD_series as ⋂ and DRBD_parallel as ⋃. "
    "ind_set[A; B; …](k) is the k-th set of the list, counted from 0."
)


def rv_to_devent(X: Indexed, t: Term) -> Indexed:
    """Definition 2.1: the DFT events of indexed lifetimes."""
    return lambda i: dft_event(X(i), t)


def rv_to_event(X: Indexed, t: Term) -> Indexed:
    """The DRBD events of indexed lifetimes."""
    return lambda i: drbd_event(X(i), t)


def reconstructed(requirement: str, count: int, first: int = 1) -> str:
    return (
        f"H{first} to H{first + count - 1} spell out {requirement}, which the report describes "
        "but does not print."
    )


def switches(leaves: Indexed, branches: Indexed, top: Term) -> Term:
    """The indices at the lowest level of a hierarchy."""
    return union(union(top, branches), leaves)


def unclosed(start: str) -> Repair:
    return Repair(f"({start} …", f"({start} …)", "The bracket is never closed.")


def _hierarchy(leaves: Indexed, branches: Indexed, top: Term, events: Indexed) -> list[Term]:
    return [
        pairwise_disjoint(top, branches),
        pairwise_disjoint(union(top, branches), leaves),
        independent(switches(leaves, branches, top), events),
    ]


def SEN_set_req(
    L1: Term, L2: Term, leaves: Indexed, branches: Indexed, top: Term, events: Indexed
) -> list[Term]:
    """Finite non-empty sets, unique indices at both levels, and independent leaf events."""
    return [finite(L1, L2), nonempty(L1, L2), *_hierarchy(leaves, branches, top, events)]


def SEN_broad_set_req(
    L1: Term, L2: Term, L3: Term, leaves: Indexed, branches: Indexed, top: Term, events: Indexed
) -> list[Term]:
    """As SEN_set_req, with the set of output switches."""
    return [finite(L1, L2, L3), nonempty(L1, L2, L3), *_hierarchy(leaves, branches, top, events)]


def network_sets(L1: Term, L2: Term, L3: Term, L4: Term, L: Term) -> list[Term]:
    """The hypotheses that Theorems 4.2 and 4.6 print."""
    pairs = image(L, lambda i: 2 * i) | image(L, lambda i: 2 * i + 1)
    return [
        *(finite(part) & nonempty(part) for part in (L1, L2, L3, L4)),
        finite(L),
        disjoint(indices(0, 1, 3, 4), L),
        forall(L, lambda i: disjoint(indices(2 * i, 2 * i + 1), indices(0, 1, 2, 3, 4))),
        pairwise_disjoint(indices(0, 1, 2, 3, 4, 5), ind_set([indices(0), L1, L2, L3, L4, pairs])),
    ]


def SEN_network_set_req(
    L1: Term,
    L2: Term,
    L3: Term,
    L4: Term,
    L: Term,
    leaves: Indexed,
    branches: Indexed,
    top: Term,
    events: Indexed,
) -> list[Term]:
    """The set conditions of Theorem 4.2, and independent leaf events."""
    return [
        *network_sets(L1, L2, L3, L4, L),
        independent(switches(leaves, branches, top), events),
    ]
