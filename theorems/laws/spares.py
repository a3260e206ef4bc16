"""The laws of cold, warm and hot spares."""

from collections.abc import Callable

from senproof import (
    NEVER,
    Statement,
    cdf,
    continuous,
    eq,
    exponential,
    independent_lifetimes,
    integral,
    le,
    lt,
    mean_life,
    r_wsp,
    rel,
    where,
    wsp,
)
from senproof.terms import Term

from .notation import Xd, Y, Z, a, b, d, dormancy, lasts, rate, t

COLD, WARM, HOT = (Y, Y + Z, NEVER), (Y, Y + Z, Xd), (Y, Z, Z)
TWO, THREE = independent_lifetimes(Y, Z), independent_lifetimes(Y, Z, Xd)

SERVICE = "The main part fails at Y. The spare then serves for Z, and so fails at Y + Z."
WAIT = f"{SERVICE} It is lost if it fails while it waits, at Xd."
ALIKE = "The main part fails at Y, and the spare at Z, whether it waits or serves."

cold_law = Statement(
    "cold_spare_law",
    title="The law of a cold spare, for any laws of the parts: their convolution",
    assume=[TWO, le(0, Y), le(0, Z)],
    claim=eq(cdf(wsp(*COLD), t), integral(Y, t, lambda y: cdf(Z, t - y))),
    notes=[SERVICE],
)

warm_law = Statement(
    "warm_spare_law",
    title="The law of a warm spare, for any laws of the parts",
    assume=[THREE, le(0, Y), le(0, Z)],
    claim=eq(cdf(wsp(*WARM), t), integral(Y, t, lambda y: cdf(Xd, y) + rel(Xd, y) * cdf(Z, t - y))),
    notes=[WAIT],
)

hot_law = Statement(
    "hot_spare_law",
    title="The law of a hot spare, for any laws of the parts",
    assume=[TWO, le(0, Y)],
    claim=eq(cdf(wsp(*HOT), t), integral(Y, t, lambda y: cdf(Z, t))),
    notes=[ALIKE, "The integrand is constant, so this is the product F(Y, t) · F(Z, t)."],
)

slowed_law = Statement(
    "slowed_spare_law",
    title="The law of an exponential spare that ages α times as fast while it waits",
    assume=[THREE, le(0, Y), exponential(Z, b), exponential(Xd, dormancy * b), le(0, dormancy)],
    claim=eq(cdf(wsp(*WARM), t), integral(Y, t, lambda y: cdf(Z, dormancy * y + t - y))),
    notes=[WAIT, "The main part may have any law."],
)


def in_the_drbd(law: Statement, *untied: Term) -> Statement:
    """The same law for the DRBD's gate, under further hypotheses that rule out ties."""
    (gate, _), formula = law.claim.args[0].args, law.claim.args[1]
    return Statement(
        f"{law.name}_drbd",
        title=f"DRBD: t{law.title[1:]}",
        assume=[law.assume, untied],
        claim=eq(cdf(r_wsp(*gate.args), t), formula),
        notes=[*law.notes, "The gates of the DRBD and of the DFT differ where failures tie."],
    )


cold_law_drbd = in_the_drbd(cold_law, eq(cdf(Z, 0), 0))
warm_law_drbd = in_the_drbd(warm_law, eq(cdf(Z, 0), 0), continuous(Xd))
hot_law_drbd = in_the_drbd(hot_law, continuous(Z))
slowed_law_drbd = in_the_drbd(slowed_law)

SERVING = [exponential(Y, a), exponential(Z, b)]

cold_exponential = Statement(
    "cold_spare_exponential",
    title="A part that fails at the rate a, with a cold spare that fails at the rate b",
    assume=[TWO, SERVING, le(0, t)],
    claim=eq(
        rel(wsp(*COLD), t),
        where(eq(a, b), (1 + a * t) * lasts(a), (b * lasts(a) - a * lasts(b)) / (b - a)),
    ),
    notes=[SERVICE],
)

hot_exponential = Statement(
    "hot_spare_exponential",
    title="A part that fails at the rate a, with a hot spare that fails at the rate b",
    assume=[TWO, SERVING, le(0, t)],
    claim=eq(rel(wsp(*HOT), t), lasts(a) + lasts(b) - lasts(a + b)),
    notes=[ALIKE],
)

# The reliability that the spare adds to that of the main part.
COVERED = where(eq(a + d, b), a * t * lasts(b), a * (lasts(b) - lasts(a + d)) / (a + d - b))

# The factor by which a spare of its own kind raises a part's reliability.
GAIN = where(eq(dormancy, 0), 1 + rate * t, 1 + (1 - lasts(dormancy * rate)) / dormancy)

GATES: dict[str, Callable[..., Term]] = {"dft": wsp, "drbd": r_wsp}


def warm_exponential(model: str) -> Statement:
    return Statement(
        f"warm_spare_exponential_{model}",
        title=f"{model.upper()}: a warm spare, with the rates a, b in service, and d while waiting",
        assume=[THREE, SERVING, exponential(Xd, d), le(0, t)],
        claim=eq(rel(GATES[model](*WARM), t), lasts(a) + COVERED),
        notes=[WAIT],
    )


def identical_spare(model: str) -> Statement:
    return Statement(
        f"identical_spare_{model}",
        title=f"{model.upper()}: a part with the rate λ, and a spare like it with the dormancy α",
        assume=[
            THREE,
            [exponential(Y, rate), exponential(Z, rate), exponential(Xd, dormancy * rate)],
            le(0, t),
        ],
        claim=eq(rel(GATES[model](*WARM), t), GAIN * lasts(rate)),
        notes=[WAIT],
    )


warm_dft, warm_drbd = map(warm_exponential, GATES)
identical_dft, identical_drbd = map(identical_spare, GATES)

warm_mean_life = Statement(
    "warm_spare_mean_life",
    title="A warm spare adds its own mean life, times the probability that it survives its wait",
    assume=[THREE, SERVING, exponential(Xd, d), lt(0, a), lt(0, b)],
    claim=eq(mean_life(wsp(*WARM)), 1 / a + a / (a + d) * (1 / b)),
    notes=[WAIT],
)
