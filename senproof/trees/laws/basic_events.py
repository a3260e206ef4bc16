"""Give a basic event its law, for given values of the parameters."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from senproof.errors import InputError
from senproof.laws.base import Law, Tails
from senproof.laws.closed import Erlang, Exponential, Fixed, Lognormal, Weibull
from senproof.laws.parameters import Floats
from senproof.trees.laws.lifetimes import tails_at
from senproof.trees.model import BasicEvent, Tree, quoted
from senproof.trees.model.expressions import MISSION_TIME, Expression, call, reduced, value
from senproof.trees.model.quantities import checked_value
from senproof.trees.model.settings import require_values


@dataclass(frozen=True)
class Unavailability(Law):
    """The probability of being down as any function of the time. It need not be a lifetime's."""

    expression: Expression
    subject: str = field(compare=False)  # names the event in messages

    def tails(self, t: Floats) -> Tails:
        pairs = []
        for time in np.ravel(t).tolist():
            try:
                pairs.append(tails_at(self.expression, time))
            except ValueError as error:
                raise InputError(f"{self.subject} at t = {time:g}: {error}") from None
        failed, working = np.reshape(pairs, (-1, 2)).T
        return Tails(working.reshape(np.shape(t)), failed.reshape(np.shape(t)))


def basic_law(tree: Tree, event: BasicEvent, values: Mapping[str, float]) -> Law:
    if event.distribution == "expression":
        return Unavailability(
            reduced(event.attributes["prob"]), tree.about(event, quoted(event.name))
        )
    match described(tree, event, values):
        case {"kind": "fixed"}:
            return Fixed(value(event.attributes.get("prob", 0.0), values))
        case {"kind": "exponential", "lambda": float(rate)}:
            return Exponential(rate)
        case {"kind": "erlang", "lambda": float(rate), "phases": int(phases)}:
            return Erlang(rate, phases)
        case {"kind": "weibull", "scale": float(scale), "shape": float(shape)}:
            return Weibull(shape=shape, scale=scale)
        case {"kind": "lognormal", "mean": float(mean), "stddev": float(deviation)}:
            return Lognormal(mean, deviation)
        case {"kind": "repaired", "lambda": float(rate), "repair": float(repair)}:
            law = call("GLM", (0.0, rate, repair, MISSION_TIME))
            return Unavailability(law, tree.about(event, quoted(event.name)))
    raise TypeError(f"{event.name} has an unknown law")


def described(tree: Tree, event: BasicEvent, values: Mapping[str, float]) -> dict[str, str | float]:
    """The law as a certificate has it (docs/spec/certificate.md)."""
    if event.distribution == "expression":
        return {"kind": "given"}
    require_values(tree, [event], values)
    try:
        if event.distribution == "none":
            hint = ". If another file gives it, name that file too" * (tree.format == "xml")
            raise ValueError(
                f"it has no law, and numbers need one; the formula and cut sets do not{hint}"
            )
        exact = {k: checked_value(k, v, values) for k, v in event.attributes.items()}
        given = {key: float(number) for key, number in exact.items()}
        if given.get("repair") and event.distribution != "exponential":
            raise ValueError("repair= is supported only beside lambda= alone")
    except ValueError as error:
        raise tree.error(event, f"{quoted(event.name)}: {error}") from None
    if event.distribution == "weibull":
        return {"kind": "weibull", "scale": given["rate"], "shape": given["shape"]}
    if event.distribution == "lognormal":
        return {"kind": "lognormal", "mean": given["mean"], "stddev": given["stddev"]}
    rate, phases = given.get("lambda", 0.0), int(given.get("phases", 1))
    if rate == 0:
        failed, working = given.get("prob", 0.0), float(1 - exact.get("prob", 0))
        lost = not math.isclose(1 - failed, working, rel_tol=1e-8)
        return {"kind": "fixed", "prob": failed, **({"working": working} if lost else {})}
    if given.get("repair"):
        return {"kind": "repaired", "lambda": rate, "repair": given["repair"]}
    if phases > 1:
        return {"kind": "erlang", "lambda": rate, "phases": phases}
    return {"kind": "exponential", "lambda": rate}
