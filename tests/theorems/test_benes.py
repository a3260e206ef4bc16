"""The recursion is that of the Beneš network as it is wired."""

from itertools import combinations

import pytest
from senproof.theorems.standard.benes_notation import T, recursion

from senproof import Fraction, Statement, eq, prove

R = Fraction(9, 10)


def paths(size, source, target, place=()):
    """The switches of each path. Switch i of an outer stage serves terminal i of both halves."""
    if size == 2:
        return [{place}]
    outer = {(*place, "in", source // 2), (*place, "out", target // 2)}
    halves = (paths(size // 2, source // 2, target // 2, (*place, half)) for half in (0, 1))
    return [outer | path for half in halves for path in half]


@pytest.mark.parametrize("n", [1, 2, 3])
def test_the_recursion_gives_the_probability_that_some_path_works(n):
    routes = paths(2 ** (n + 1), 1, 2)
    groups = (group for count in range(1, len(routes) + 1) for group in combinations(routes, count))
    exact = -sum((-1) ** len(group) * R ** len(set().union(*group)) for group in groups)
    assert prove(Statement("wired", recursion(T, R, n), eq(T[n], exact)), witness=False)
