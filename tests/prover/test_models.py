"""A small model only ever stops the search for a claim that is false."""

from functools import partial

import pytest

from senproof import *
from senproof.prover import attempt
from senproof.prover.models import is_false
from senproof.theorems import everything

X, L, M, t = lifetimes("X"), index_set("L"), index_set("M"), instant("t")
r, k, n = parameter("r"), natural("k"), natural("n")


def up(i):
    return drbd_event(X[i], t)


def rejects(statement):
    return attempt(statement.assume, statement.claim, partial(is_false, statement.claim))


@pytest.mark.parametrize(
    ("assume", "claim"),
    [
        ([finite(L, M)], eq(card(L | M), card(L) + card(M))),
        ([le(0, r), le(k, n)], le(r**n, r**k)),
        ([finite(L), independent(L, up)], le(prob(at_least_of(k, L, up)), rel(nr_and(L, X), t))),
        (
            [finite(L), eq(card(L), n), forall(L, lambda i: eq(rel(X[i], t), r))],
            eq(rel(nr_and(L, X), t), r ** (n + 1)),
        ),
    ],
)
def test_false_claims_are_noticed(assume, claim):
    assert rejects(Statement("false", assume, claim))


def test_no_theorem_of_the_collections_is_false_in_a_model():
    assert [name for name, statement in everything().items() if rejects(statement)] == []
