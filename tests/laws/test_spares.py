"""The spare's law: floats against the closed form, and both methods against simulation."""

from fractions import Fraction
from itertools import product

import mpmath
import numpy as np
import pytest
import sympy
from scipy import stats

from senproof.errors import InputError
from senproof.laws.intervals import intervals
from senproof.numerics import Exponential, Lognormal, Spare, Standby, Weibull, spare_formula

a, b, d, t = sympy.symbols("a b d t", nonnegative=True)
TRIALS = 400_000


def test_the_formula_has_the_known_special_cases():
    alpha = sympy.Symbol("alpha", positive=True)
    rate = sympy.Symbol("rate", positive=True)
    decay = sympy.exp(-rate * t)
    for dormant, known in [
        (alpha * rate, decay * (1 + (1 - sympy.exp(-alpha * rate * t)) / alpha)),
        (0, decay * (1 + rate * t)),
        (rate, 1 - (1 - decay) ** 2),
    ]:
        assert sympy.simplify(spare_formula().subs({a: rate, b: rate, d: dormant}) - known) == 0
    assert spare_formula().subs({a: 1, b: 3, d: 2}) == sympy.exp(-t) + t * sympy.exp(-3 * t)


def test_floats_keep_twelve_digits_of_the_formula():
    formula = sympy.lambdify((a, b, d, t), spare_formula(), "mpmath")
    rates = [0, 1e-30, 1e-9, 0.5, 1, 1.5, 1.5 + 2**-40, 1e7]
    times = np.array([0, 1e-140, 1e-12, 0.03, 0.051, 1, 40, 600, 1e12])
    with mpmath.workdps(420):
        for three in product(rates, repeat=3):
            found = Standby(*map(Exponential, three)).tails(times)
            works = [formula(*map(mpmath.mpf, (*three, now))) for now in times]
            truth = [[float(x) for x in works], [float(1 - x) for x in works]]
            np.testing.assert_allclose(found, truth, rtol=1e-12, atol=1e-312, err_msg=str(three))


@pytest.mark.parametrize("rates", [(1, 3, 2), (1, 1, 0), (2, 0, 1), (1, 2, Fraction(1, 3))])
def test_enclosures_agree_with_floats(rates):
    law, iv = Standby(*map(Exponential, rates)), intervals(128)
    enclosed = [iv.nearest(x) for x in law.enclose(Fraction(3, 2), iv)]
    np.testing.assert_allclose(enclosed, np.ravel(law.tails(np.array([1.5]))), rtol=1e-14)


def wsp(main, active, dormant):
    """The gate's definition, outcome by outcome."""

    def before(x, y):
        return np.where(x < y, x, np.inf)

    def simultaneous(x, y):
        return np.where(x == y, x, np.inf)

    return np.minimum.reduce(
        [
            np.maximum(main, before(dormant, main)),
            np.maximum(active, before(main, active)),
            simultaneous(main, active),
            simultaneous(main, dormant),
        ]
    )


def assert_simulated(law, main, waiting, service):
    """The spare fails at `waiting` if that comes first, and otherwise serves for `service`."""
    lost = waiting < main
    failures = wsp(main, np.where(lost, np.inf, main + service), np.where(lost, waiting, np.inf))
    times = np.quantile(failures, [0.02, 0.3, 0.7, 0.98]).round(3)
    expected = law.tails(times).unreliability
    observed = (failures[:, None] <= times).mean(axis=0)
    assert (abs(observed - expected) < 4 * np.sqrt(expected * (1 - expected) / TRIALS)).all()


@pytest.mark.parametrize("dormancy", [0, 0.3, 1])
@pytest.mark.parametrize(
    ("law", "same"),
    [
        (Exponential(0.5), stats.expon(scale=2)),
        (Weibull(2.5, 3), stats.weibull_min(2.5, scale=3)),
        (Lognormal(0.5, 0.8), stats.lognorm(0.8, scale=np.exp(0.5))),
        (stats.uniform(1, 4), stats.uniform(1, 4)),
    ],
)
def test_a_spare_that_ages_against_simulation(law, same, dormancy):
    main, life = same.rvs((2, TRIALS), random_state=1)
    waiting = life / dormancy if dormancy else np.full(TRIALS, np.inf)
    assert_simulated(Spare(law, dormancy), main, waiting, life - dormancy * main)


@pytest.mark.parametrize(
    "parts",
    [
        (stats.weibull_min(0.6, scale=2), stats.gamma(3), stats.lognorm(1, scale=4)),
        (stats.expon(scale=1), stats.expon(scale=1 / 3), stats.expon(scale=1 / 2)),
    ],
)
def test_a_spare_that_starts_anew_against_simulation(parts):
    random = np.random.default_rng(2)
    main, service, waiting = (part.rvs(TRIALS, random_state=random) for part in parts)
    laws = [Exponential(1 / part.mean()) if part.dist.name == "expon" else part for part in parts]
    assert_simulated(Standby(*laws), main, waiting, service)


@pytest.mark.parametrize("dormancy", [0, 0.1, 1])
def test_quadrature_matches_the_closed_form_in_both_tails(dormancy):
    times = np.array([0, 1e-120, 1e-3, 50, 1e4, 6e4, 1e300])
    found, error = Spare(Weibull(1, 100), dormancy).estimate(times)
    np.testing.assert_allclose(found, Spare(Exponential(0.01), dormancy).tails(times), rtol=1e-11)
    assert 0 < error < 1e-11


@pytest.mark.parametrize("law", [Weibull(0.1, 5), Weibull(40, 5), Lognormal(1.6, 0.01)])
def test_a_hot_spare_is_a_parallel_pair_for_singular_and_narrow_densities(law):
    times = np.array([0.01, 4.8, 4.95, 5.1, 5.6])
    works, failed = law.tails(times)
    expected = [works * (1 + failed), failed**2]
    np.testing.assert_allclose(Spare(law, 1).tails(times), expected, rtol=1e-10, atol=1e-300)


def test_a_density_that_loses_mass_is_refused():
    class Leaky(Weibull):
        def density(self, t):
            return 0.99 * super().density(t)

    with pytest.raises(InputError, match="does not converge"):
        Spare(Leaky(2, 1), 0).tails(np.ones(1))
