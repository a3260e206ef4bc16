"""Both ways to integrate a chain, against its exact solution in 700 digits."""

from fractions import Fraction
from random import Random

import mpmath
import pytest

from senproof.replay.certificates.dynamic import curves
from senproof.replay.certificates.dynamic.chain import Chain, Choice, Wait
from senproof.replay.certificates.dynamic.forms import solve_exactly
from senproof.replay.certificates.dynamic.values import Fractions
from senproof.replay.certificates.dynamic.work import Work

TIMES = [1.0, 0.0, 1e-9, 0.3, 600.0]


def random_chain(random, powers):
    places = [Wait(1, ())]
    for n in range(1, random.randint(2, 14)):
        targets = sorted({n - 1, random.randint(max(0, n - 3), n - 1)})
        rates = [random.randint(1, 3) * Fraction(10) ** random.choice(powers) for _ in targets]
        places.append(Wait(0, tuple(zip(targets, rates, strict=True))))
    return Chain(places, ((len(places) - 1, 1),))


def require_digits(chain):
    form = solve_exactly(chain, Fractions({}, Work()), Work())
    least, greatest = curves.laws(chain, TIMES, Work())
    with mpmath.workdps(700):
        for n, t in enumerate(map(mpmath.mpf, TIMES)):
            exact = mpmath.mpmathify
            failed = sum(exact(c) * t**k * mpmath.exp(-exact(r) * t) for (k, r), c in form.items())
            for law in least, greatest:
                expected = pytest.approx([float(failed), float(1 - failed)], rel=1e-10, abs=1e-292)
                assert [law[1][n], law[0][n]] == expected


@pytest.mark.parametrize("seed", range(4))
def test_uniformisation(seed):
    require_digits(random_chain(Random(seed), [-15, -3, -1, 0]))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("powers", [[0], range(-15, 16)])
def test_collocation(seed, powers, monkeypatch):
    monkeypatch.setattr(curves, "MAX_JUMPS", 0)
    require_digits(random_chain(Random(seed), powers))


def test_the_best_choice_changes_with_time():
    """After a wait at rate 1, one may take an even chance at once, or wait at rate 1 again."""
    half, one = Fraction(1, 2), Fraction(1)
    choice = Choice((((0, half), (1, half)), ((2, 1),)))
    places = [Wait(1, ()), Wait(0, ()), Wait(0, ((0, one),)), choice, Wait(0, ((3, one),))]
    times = [0.5, 0.69, 0.6932, 0.7, 1, 2, 30]
    least, greatest = curves.laws(Chain(places, ((4, 1),)), times, Work())
    for law, best in (least, min), (greatest, max):
        for t, found in zip(times, law[1], strict=True):
            expected = mpmath.quad(
                lambda u, t=t, best=best: mpmath.exp(u - t) * best(0.5, -mpmath.expm1(-u)),
                [0, min(t, mpmath.ln2), t],
            )
            assert found == pytest.approx(float(expected), rel=1e-8)
