"""Instances for the report's networks: choose a theorem, and number the switches for it."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from senproof import language as s
from senproof.errors import InputError
from senproof.laws import Spare, as_law
from senproof.laws.parameters import Parameter, checked
from senproof.networks.sizes import DEFAULT_DORMANCY, DiagramSizes, default_spares, diagram, stages
from senproof.numerics.claims import variables_of
from senproof.numerics.instance import Instance, in_time, instantiate
from senproof.terms import Term

if TYPE_CHECKING:
    from senproof.result import Result

MODELS = ("dft", "drbd")

_FIRST_PAIR = 5  # the report keeps the indices 0 to 4 for itself


def shuffle_exchange(
    network: str,
    measure: str,
    size: int,
    law: Any,
    *,
    spares: int | None = None,
    dormancy: Parameter = DEFAULT_DORMANCY,
    model: str = "drbd",
) -> Instance:
    """The report's diagram of an N×N "sen" or "sen+", in which every switch has the same law.

    The report's own theorem is used where it fits. For any other number of spares, and where one of
    its sets would be empty, the formula is derived and proved for the same kind of `model`.
    """
    shape = diagram(network, measure, size, spares)
    if model not in MODELS:
        raise InputError(f"the model must be dft or drbd, not {model!r}")
    law = as_law(law)
    if law.varies or isinstance(checked(dormancy, "the dormancy", high=1), np.ndarray):
        raise InputError("for switches that differ, bind a theorem's sets with `instantiate`")
    if choice := _report_theorem(shape):
        names, counts = choice
        result = _report(names[MODELS.index(model)])
    else:
        plain = shape.single_points - shape.spares
        counts = {"Spared": shape.spares, "Plain": plain, "L1": shape.path, "L2": shape.path}
        counts = {name: n for name, n in counts.items() if n}
        result = _derived(model, frozenset(counts), bool(shape.pairs))

    values: dict[Any, Any] = {}
    start = 2 * (_FIRST_PAIR + shape.pairs)
    for name, n in counts.items():
        values[name], start = range(start, start + n), start + n
    if shape.pairs:
        values["L"] = range(_FIRST_PAIR, _FIRST_PAIR + shape.pairs)
    variables = {variable.name for variable in variables_of(result.statement)}
    if "X" in variables:
        values["X"] = law
    if shape.spares:
        gates = [(main, f"{main}s_a", f"{main}s_d") for main in sorted(variables & {"Y", "Z"})]
        values |= dict.fromkeys(gates, Spare(law, dormancy))
    return instantiate(result, values)


def curve_theorem(shape: DiagramSizes, model: str) -> tuple[str, dict[str, int]]:
    """The library's theorem that has the whole curve of exponential switches, and its naturals."""
    if shape.spares == default_spares(shape.network, shape.measure, shape.size):
        name = f"{shape.network.replace('+', 'plus')}_{shape.measure}_{model}"
        return name, {"n": stages(shape.size)}
    sizes = shape.spares, shape.single_points, shape.pairs, shape.path, shape.switches
    return f"diagram_{model}", dict(zip("kmqpw", sizes, strict=True))


def _report_theorem(shape: DiagramSizes) -> tuple[tuple[str, str], dict[str, int]] | None:
    """The DFT and the DRBD theorem that fit, and the sizes of their sets other than the pairs."""
    spares, plain, path = shape.spares, shape.single_points - shape.spares, shape.path
    if shape.network == "sen":
        if not (spares and plain):
            return None
        if spares == 1 and shape.measure != "network":
            return ("2.3", "2.9"), {"L": plain}
        return ("4.1", "4.5"), {"L1": spares, "L2": plain}
    if shape.measure == "terminal":
        return (("2.7", "2.11"), {"L1": path, "L2": path}) if spares == 2 else None
    if shape.measure == "broadcast":
        return (("3.1", "3.2"), {"L1": path, "L2": path, "L3": plain}) if spares == 1 else None
    if not (spares and plain and path):
        return None
    halves = {"L2": path, "L3": path}
    if spares == 1:
        return ("4.3", "4.7"), {"L1": shape.inputs - 1, **halves, "L4": shape.outputs}
    # L1 and L4 are both in series with the rest, so L4 can take every switch that has no spare.
    return ("4.4", "4.8"), {"L1": spares - 1, **halves, "L4": plain}


@cache
def _report(name: str) -> Result:
    from senproof.api import prove
    from senproof.theorems import report

    return in_time(prove(report()[name], witness=False))


@cache
def _derived(model: str, sets: frozenset[str], pairs: bool) -> Result:
    """The diagram with the parts that it has, and no empty ones."""
    from senproof.api import derive

    series, both, either, spare = {
        "dft": (s.n_or, s.d_or, s.d_and, s.wsp),
        "drbd": (s.nr_and, s.r_and, s.r_or, s.r_wsp),
    }[model]
    X, Y, active, dormant = map(s.lifetimes, ["X", "Y", "Ys_a", "Ys_d"])
    parts: list[Term] = []
    if "Spared" in sets:
        parts.append(series(s.index_set("Spared"), lambda i: spare(Y[i], active[i], dormant[i])))
    if "Plain" in sets:
        parts.append(series(s.index_set("Plain"), X))
    if pairs:
        parts.append(series(s.index_set("L"), lambda j: either(X[2 * j], X[2 * j + 1])))
    if "L1" in sets:
        parts.append(either(series(s.index_set("L1"), X), series(s.index_set("L2"), X)))
    top = both(*parts) if parts[1:] else parts[0]
    return derive(top, s.instant("t"), name=f"derived-{model}")
