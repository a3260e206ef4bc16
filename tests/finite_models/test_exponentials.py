"""Sums of exponentials are compared exactly, or not at all."""

import random
from fractions import Fraction

import mpmath
import pytest

from senproof.finite_models.budget import Exhausted
from senproof.finite_models.exponentials import bounds, exp, read_real
from senproof.finite_models.quotients import divide, near

F = Fraction


def precise(x):
    return mpmath.mpf(x.numerator) / x.denominator


@pytest.mark.parametrize("q", [F(1), F(-1, 3), F(700, 9), F(-1999), F(1, 10**40)])
def test_the_bounds_enclose_the_value(q):
    low, high = bounds(q, 30)
    with mpmath.workdps(100):
        assert precise(low) < mpmath.exp(precise(q)) < precise(high)
    assert high / low - 1 < F(1, 10**24)


def test_order_agrees_with_mpmath():
    rng = random.Random(0)
    for _ in range(100):
        a, b, c, d = (F(rng.randint(-9, 9), rng.randint(1, 5)) for _ in range(4))
        with mpmath.workdps(60):
            value = (precise(a) - mpmath.exp(precise(b))) * mpmath.exp(precise(c)) - precise(d)
            assert ((a - exp(b)) * exp(c) <= d) == (value <= 0)
            assert (d < (a - exp(b)) * exp(c)) == (value > 0)


def test_quotients_agree_with_mpmath():
    rng = random.Random(0)
    for _ in range(50):
        a, b, c, d = (
            F(rng.choice((-1, 1)) * rng.randint(1, 9), rng.randint(1, 5)) for _ in range(4)
        )
        x, y = a - exp(b), c + exp(d)
        found = divide(divide(x, y) + c, x) - divide(a, exp(d))
        a, b, c, d = map(precise, (a, b, c, d))
        value = 1 / (c + mpmath.exp(d)) + c / (a - mpmath.exp(b)) - a / mpmath.exp(d)
        assert float(near(found)) == pytest.approx(value) and (found > 0) == (value > 0)
        assert divide(x, y) * y == x and divide(x * 3, x) == 3 and found != found + exp(F(-99))


def test_identities_are_exact():
    assert exp(F(1, 3)) * exp(F(-1, 3)) == 1 and type(exp(F(0))) is Fraction
    assert (1 - exp(F(-2))) * (1 + exp(F(-2))) == 1 - exp(F(-4))
    assert exp(F(1, 10**60)) > 1 + F(1, 10**60)
    assert exp(F(5)) < float("inf") and not exp(F(5)) >= float("inf")


def test_what_cannot_be_decided_is_refused():
    with pytest.raises(Exhausted):
        exp(exp(F(1)))
    with pytest.raises(Exhausted):
        sorted([exp(F(10**9)), F(1)])


def test_text_gives_the_number_back():
    number = F(2, 3) - 5 * exp(F(-1, 2))
    assert read_real(str(number)) == number and read_real("-1/2") == F(-1, 2)
    with pytest.raises(ValueError, match="Invalid literal"):
        read_real("1*exp(1) + x")
