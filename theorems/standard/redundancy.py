"""Where redundancy pays, and better components do."""

from senproof import (
    NEVER,
    Fraction,
    Statement,
    at_least_of,
    card,
    choose,
    eq,
    finite,
    forall,
    independent,
    index_range,
    indices,
    le,
    lt,
    member,
    natural,
    parameter,
    prob,
    rel,
    subset,
    where,
)
from senproof.terms import Term

from .notation import DEAD, FINITE_PATHS, Components, J, L, M, Path, R, X, by_paths, t, up

k, m, n = map(natural, "kmn")
a, b, r = map(parameter, "abr")


def in_parallel(reliability: Term) -> Term:
    return 1 - (1 - reliability) ** m


parallel_pairs = Statement(
    "redundancy_of_two_in_series",
    title="m copies of a series pair are no more reliable than m copies of each of the two",
    assume=[le(0, a), le(a, 1), le(0, b), le(b, 1)],
    claim=le(in_parallel(a * b), in_parallel(a) * in_parallel(b)),
)

component_redundancy = Statement(
    "component_redundancy_of_any_size",
    title="m copies of a series of n are no more reliable than m copies of each component",
    assume=[le(0, r), le(r, 1)],
    claim=le(in_parallel(r**n), in_parallel(r) ** n),
    using=[parallel_pairs.at({a: r, b: r**n})],
    induct=n,
)


def identical(members: Term, size: Term) -> list[Term]:
    alike = forall(members, lambda i: eq(R(i), r))
    return [finite(members), eq(card(members), size), independent(members, up), alike]


TWO_MAJORITIES = [identical(L, 2 * n + 1), identical(M, 2 * n + 3)]
SMALLER, LARGER = prob(at_least_of(n + 1, L, up)), prob(at_least_of(n + 2, M, up))

TIE = choose(2 * n + 1, n) * (r * (1 - r)) ** (n + 1)

majority_gain = Statement(
    "gain_of_a_larger_majority",
    title="What a majority of 2n + 3 identical components gains over one of 2n + 1",
    assume=TWO_MAJORITIES,
    claim=eq(LARGER - SMALLER, (2 * r - 1) * TIE) & le(0, TIE),
)

larger_majority = Statement(
    "larger_majority_is_better",
    title="If r ≥ 1/2, a majority of 2n + 3 is at least as reliable as one of 2n + 1",
    assume=[TWO_MAJORITIES, le(Fraction(1, 2), r)],
    claim=le(SMALLER, LARGER),
    using=[majority_gain],
)

smaller_majority = Statement(
    "smaller_majority_is_better",
    title="If r ≤ 1/2, a majority of 2n + 1 is at least as reliable as one of 2n + 3",
    assume=[TWO_MAJORITIES, le(r, Fraction(1, 2))],
    claim=le(LARGER, SMALLER),
    using=[majority_gain],
)


def paths_within(members: Term) -> list[Term]:
    return [*FINITE_PATHS, forall(J, lambda j: subset(Path[j], members))]


def in_place_of_k(life: Term, others: Components = X) -> Term:
    return by_paths(lambda i: where(eq(i, k), life, others(i)))


PERFECT, FAILED = (rel(in_place_of_k(life), t) for life in (NEVER, DEAD))

one_likelier = Statement(
    "one_likelier_component_helps",
    title="A likelier component X[m] in place of X[k] never lowers a coherent system's reliability",
    assume=[
        paths_within(L),
        member(k, L),
        ~member(m, L),
        independent(L | indices(m), up),
        le(R(k), R(m)),
    ],
    claim=le(rel(by_paths(), t), rel(in_place_of_k(X[m]), t)),
    have=[
        eq(rel(by_paths(), t), R(k) * PERFECT + (1 - R(k)) * FAILED),
        eq(rel(in_place_of_k(X[m]), t), R(m) * PERFECT + (1 - R(m)) * FAILED),
        le(FAILED, PERFECT),
    ],
)

# The components are numbered below n, and X[n + i] is the one that may take the place of X[i].
OLD = index_range(0, n)
LIKELIER = [
    paths_within(OLD),
    independent(index_range(0, 2 * n), up),
    forall(OLD, lambda i: le(R(i), R(n + i))),
]


def renewed(count: Term | int) -> Components:
    return lambda i: where(lt(i, count), X[n + i], X[i])


def after(count: Term | int) -> Term:
    return rel(by_paths(renewed(count)), t)


class Lemmas:
    """Statements that serve only in the proof of the next."""

    next_replacement = Statement(
        "next_likelier_component_helps",
        title="With the first k components replaced by likelier ones, replacing the next helps too",
        assume=[LIKELIER, member(k, OLD)],
        claim=le(after(k), after(k + 1)),
        using=[one_likelier.at({X: renewed(k), L: OLD, m: n + k})],
        have=[eq(in_place_of_k(renewed(k)(n + k), renewed(k)), by_paths(renewed(k + 1)))],
    )

    some_replacements = Statement(
        "first_likelier_components_help",
        title="Replacing the first k components by likelier ones never lowers the reliability",
        assume=[LIKELIER, le(k, n)],
        claim=le(after(0), after(k)),
        using=[next_replacement],
        induct=k,
    )


likelier_components = Statement(
    "likelier_components_help",
    title="Likelier components make any coherent system more reliable, however its paths overlap",
    notes=["X[n + i] takes the place of X[i]. Old and new components are independent together."],
    assume=LIKELIER,
    claim=le(rel(by_paths(), t), rel(by_paths(lambda i: X[n + i]), t)),
    using=[Lemmas.some_replacements.at({k: n})],
    have=[eq(after(0), rel(by_paths(), t)), eq(after(n), rel(by_paths(lambda i: X[n + i]), t))],
)
