"""Models refuse bad data, and the evaluator gives the values that can be worked out on paper."""

import pytest

from senproof import *
from senproof.finite_models import FiniteModel, evaluate, evaluation
from senproof.finite_models.budget import Exhausted
from senproof.finite_models.model import NEVER, Cell, Random
from senproof.finite_models.results import show
from senproof.terms import BOUND, IMPOSSIBLE, make, num

X, Y, L, t = lifetimes("X"), lifetime("Y"), index_set("L"), instant("t")
HALVES = (Fraction(1, 2), Fraction(1, 2))
EARLY, LATE = Fraction(0), Fraction(1)


def at(value):
    return make("never") if value == NEVER else make("at", num(value))


@pytest.mark.parametrize(
    ("main", "active", "dormant", "dft", "drbd"),
    [
        (1, 3, NEVER, 3, 3),  # the spare takes over
        (2, NEVER, 1, 2, 2),  # the spare failed while dormant
        (2, 1, 3, NEVER, NEVER),
        (2, 2, NEVER, 2, NEVER),  # only ties tell the two apart
        (2, 3, 2, 2, 3),
        (NEVER, NEVER, NEVER, NEVER, NEVER),
    ],
)
def test_spare_gates(main, active, dormant, dft, drbd):
    parts, model = [at(main), at(active), at(dormant)], FiniteModel((), {})
    assert (evaluate(wsp(*parts), model), evaluate(r_wsp(*parts), model)) == (dft, drbd)


def test_the_first_case_that_applies_is_taken():
    def cases(i):
        rest = where(eq(i + 1, 4), 13, where(eq(i, 3), 14, where(eq(i, 4), 15, 16)))
        return where(eq(i, 1), 10, where(eq(i, 2), 11, where(eq(i, 1), 12, rest)))

    values = [evaluate(image(indices(n), cases), FiniteModel((), {})) for n in range(6)]
    assert values == [{16}, {10}, {11}, {13}, {15}, {16}]


def test_an_outcome_of_probability_zero_counts():
    weights = (Fraction(1), Fraction(0))
    model = FiniteModel((weights,), {Cell(Y.data): Random(0, (LATE, Fraction(-1)))})
    assert evaluate(cdf(Y, 0), model) == 0
    assert evaluate(eq(dft_event(Y, 0), IMPOSSIBLE), model) is False
    assert evaluate(proper(Y), model) is False


def test_pairwise_independence_is_not_mutual():
    first, second = Random(0, (EARLY, LATE)), Random(1, (EARLY, LATE))
    parity = Random(0, (second, Random(1, (LATE, EARLY))))
    cells = {Cell(X[0].data, n): value for n, value in enumerate([first, second, parity])}
    model = FiniteModel((HALVES, HALVES), cells)
    for members, expected in [((0, 1), True), ((0, 2), True), ((1, 2), True), ((0, 1, 2), False)]:
        fact = independent(indices(*members), lambda i: dft_event(X[i], t))
        assert evaluate(fact, model) is expected


@pytest.mark.parametrize(
    ("factors", "cell", "value"),
    [
        (((Fraction(1, 2),),), Cell(t.data), EARLY),
        (((0.5, 0.5),), Cell(t.data), EARLY),
        (((Fraction(2), Fraction(-1)),), Cell(t.data), EARLY),
        ((), Cell(t.data), NEVER),
        ((), Cell(Y.data), 0.5),
        ((), Cell(Y.data, 3), EARLY),
        ((), Cell(L.data), frozenset({-1})),
        ((), Cell(Y.data), Random(0, (EARLY, LATE))),
        ((HALVES,), Cell(t.data), Random(0, (EARLY, LATE))),
        ((HALVES,), Cell(Y.data), Random(0, (EARLY,))),
        ((HALVES,), Cell(Y.data), Random(0, (EARLY, Random(0, (EARLY, LATE))))),
    ],
)
def test_an_ill_formed_model_is_refused(factors, cell, value):
    with pytest.raises(ValueError, match=r"weights|cannot have this value"):
        FiniteModel(factors, {cell: value})


@pytest.mark.parametrize(
    "data",
    [
        {},
        {"factors": [["1/0"]], "values": [], "tables": []},
        {"factors": [], "values": [], "tables": [{"factor": 0, "values": [{"table": 0}]}]},
    ],
)
def test_other_json_is_refused(data):
    with pytest.raises(ValueError, match="no finite model"):
        FiniteModel.from_json(data)


def test_an_open_term_is_refused():
    with pytest.raises(ValueError, match="closed"):
        evaluate(X[BOUND], FiniteModel((), {}))


def test_a_number_that_doubles_its_digits_for_ever_exhausts_the_budget(monkeypatch):
    monkeypatch.setattr(evaluation, "MAX_STEPS", 10_000)
    power = num(3)
    for _ in range(100):
        power = power * power
    with pytest.raises(Exhausted):
        evaluate(power, FiniteModel((), {}))


def test_a_long_fraction_is_marked_as_rounded():
    assert show(Fraction(-1, 3)) == "−1/3"
    assert show(Fraction(1, 3 * 10**9000)) == "about 3.33333E−9001"
