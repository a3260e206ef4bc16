"""Binomial coefficients."""

from senproof import Statement, choose, eq, forall, index_range, natural, total
from senproof.terms import Term

k, m, n = map(natural, "kmn")


def up_to(last: Term | int) -> Term:
    return index_range(0, last + 1)


def split_choices(second: Term, chosen: Term) -> Term:
    """The ways to choose from two groups, by the number that is taken from the first, of size m."""
    return total(up_to(chosen), lambda i: choose(m, i) * choose(second, chosen - i))


def identity(second: Term, chosen: Term) -> Term:
    return eq(split_choices(second, chosen), choose(m + second, chosen))


ROW = forall(up_to(k), lambda i: identity(n, i))


class Lemmas:
    """Statements that serve only in the proof of the next."""

    vandermonde_recurrence = Statement(
        "vandermonde_recurrence",
        title="The choices from two groups obey Pascal's rule in the size of the second",
        assume=[],
        claim=eq(split_choices(n + 1, k + 1), split_choices(n, k) + split_choices(n, k + 1)),
        have=[
            forall(
                up_to(k),
                lambda i: eq(choose(n + 1, k + 1 - i), choose(n, k - i) + choose(n, k + 1 - i)),
            ),
            eq(
                total(up_to(k), lambda i: choose(m, i) * choose(n + 1, k + 1 - i)),
                split_choices(n, k)
                + total(up_to(k), lambda i: choose(m, i) * choose(n, k + 1 - i)),
            ),
        ],
    )

    next_row = Statement(
        "vandermonde_next_row",
        title="Vandermonde's identity for a second group of n + 1, from its cases for n",
        assume=[ROW],
        claim=identity(n + 1, k),
        using=[vandermonde_recurrence],
        have=[
            identity(n, k),
            identity(n, k + 1),
            eq(choose(m + n + 1, k + 1), choose(m + n, k) + choose(m + n, k + 1)),
        ],
        induct=k,
    )

    vandermonde_row = Statement(
        "vandermonde_row",
        title="Vandermonde's identity for all choices of up to k, which an induction on n needs",
        assume=[],
        claim=ROW,
        using=[next_row],
        induct=n,
    )


vandermonde = Statement(
    "vandermonde_identity",
    title="Vandermonde's identity",
    assume=[],
    claim=eq(split_choices(n, k), choose(m + n, k)),
    using=[Lemmas.vandermonde_row],
)
