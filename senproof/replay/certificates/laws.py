"""The curve of a leaf, from its law. Neither tail loses its digits to a subtraction."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from senproof.replay.certificates.curves import Curve, number
from senproof.replay.proofs.printing import quoted
from senproof.replay.proofs.reading import field
from senproof.replay.proofs.terms import Rejected, Terms, require

MAX_PHASES = 10**9

Tails = tuple[float, float]  # failed, working


def law_curve(law: dict[str, Any], times: Sequence[float], terms: Terms) -> Curve:
    kind = field(law, "kind", str)
    require(kind in _LAWS, f"unknown law {quoted(kind)}")
    tails, keys = _LAWS[kind]
    values = [number(law.get(key), f"'{key}' of its law") for key in keys]
    for key, value in zip(keys, values, strict=True):
        if not _ADMISSIBLE[key](value):
            raise Rejected(f"'{key}' of its law cannot be {value!r}")
    if kind == "erlang":
        terms.spend(len(times) * math.isqrt(int(values[1])))
    pairs = [tails(t, *values) for t in times]
    if kind == "fixed" and "working" in law:
        working = number(law["working"], "'working' of its law")
        whole = 0 <= working <= 1 and abs(values[0] + working - 1) <= 1e-15
        require(whole, "'prob' and 'working' of its law do not add up to 1")
        pairs = [(values[0], working)] * len(times)
    return Curve(tuple(p for p, _ in pairs), tuple(q for _, q in pairs))


@cache
def _precise() -> Any:
    """Arithmetic with 50 digits and no overflow, for the steps that magnify a rounding error."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = 50
    return context


def _fixed(t: float, prob: float) -> Tails:
    return prob, 1 - prob


def _exponential(t: float, rate: float) -> Tails:
    return -math.expm1(-rate * t), math.exp(-rate * t)


def _erlang(t: float, rate: float, phases: float) -> Tails:
    """A Poisson count has reached `phases`. Sum the tail that lies away from the mean."""
    mp, mean = _precise(), rate * t
    if mean == 0 or mean == math.inf:
        return _exponential(t, rate)
    early = mean < phases
    count = phases if early else phases - 1
    exact = mp.mpf(rate) * t
    first = math.exp(float(count * mp.log(exact) - exact - mp.loggamma(count + 1)))
    total, term = 0.0, 1.0
    while term > 1e-18 * total:
        total += term
        term *= mean / (count + 1) if early else count / mean
        count += 1 if early else -1
    tail = first * total  # at most 1 − 1/e
    return (tail, 1 - tail) if early else (1 - tail, tail)


def _weibull(t: float, scale: float, shape: float) -> Tails:
    mp = _precise()
    exponent = float(shape * mp.log(mp.mpf(t) / scale))
    return _exponential(1, math.exp(min(exponent, 700)))


def _lognormal(t: float, mean: float, stddev: float) -> Tails:
    z = float((_precise().log(t) - mean) / stddev) / math.sqrt(2)
    return math.erfc(-z) / 2, math.erfc(z) / 2


def _repaired(t: float, rate: float, repair: float) -> Tails:
    if rate == 0:
        return 0, 1
    total = _precise().mpf(rate) + repair
    settled, fresh = _exponential(1, float(total * t))
    return float(rate / total) * settled, float(repair / total) + float(rate / total) * fresh


_LAWS: dict[str, tuple[Callable[..., Tails], list[str]]] = {
    "fixed": (_fixed, ["prob"]),
    "exponential": (_exponential, ["lambda"]),
    "erlang": (_erlang, ["lambda", "phases"]),
    "weibull": (_weibull, ["scale", "shape"]),
    "lognormal": (_lognormal, ["mean", "stddev"]),
    "repaired": (_repaired, ["lambda", "repair"]),
}
_ADMISSIBLE: dict[str, Callable[[float], bool]] = {
    "prob": lambda x: 0 <= x <= 1,
    "lambda": lambda x: x >= 0,
    "repair": lambda x: x >= 0,
    "phases": lambda x: x.is_integer() and 1 <= x <= MAX_PHASES,
    "scale": lambda x: x > 0,
    "shape": lambda x: x > 0,
    "mean": lambda x: True,
    "stddev": lambda x: x > 0,
}
