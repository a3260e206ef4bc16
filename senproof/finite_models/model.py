"""Finite models as data, and their JSON form."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from senproof.finite_models import pointwise
from senproof.finite_models.budget import Exhausted
from senproof.finite_models.exponentials import Exponential, Real, read_real
from senproof.terms import EVENT, INDEX, LIFE, PROP, REAL, SET, Sort, Var, deep_recursion
from senproof.terms.printing import text_name

NEVER = pointwise.NEVER


class Cell(NamedTuple):
    """A variable, or the member of a family at one index."""

    variable: Var
    at: int | None = None

    def __str__(self) -> str:
        name = text_name(self.variable.name)
        return name if self.at is None else f"{name}[{self.at}]"

    @property
    def order(self) -> tuple[str, str, int]:
        return self.variable.name, self.variable.sort, -1 if self.at is None else self.at


@dataclass(frozen=True, eq=False)
class Random:
    """A lifetime or an event, by its value at each outcome of one factor.

    Such a value may in turn be a Random of a later factor.
    """

    factor: int
    values: tuple[Value, ...]


@dataclass(frozen=True)
class Continuous:
    """The lifetime start + (E / rate)^(1/shape), where the source E is exponential with rate 1.

    So Rel(start + s) = exp(−rate · s^shape). Sources are independent of each other and of factors.
    """

    source: int
    rate: Fraction
    shape: int = 1
    start: Fraction = Fraction(0)

    def __post_init__(self) -> None:
        kinds = [type(x) for x in (self.source, self.shape, self.rate, self.start)]
        if kinds != [int, int, Fraction, Fraction] or self.source < 0 or self.rate <= 0:
            raise ValueError(f"{self} needs a natural source, and a Fraction above 0 as its rate")
        if self.shape < 1:
            raise ValueError(f"{self} needs a shape of 1 or more")


@dataclass(frozen=True, eq=False)
class Derived:
    """At each outcome, a function of constants and continuous lifetimes."""

    function: Callable[..., Any]
    values: tuple[Value, ...]

    @cached_property
    def parts(self) -> tuple[Continuous, ...]:
        return tuple(dict.fromkeys(part for value in self.values for part in parts_of(value)))


def parts_of(value: object) -> tuple[Continuous, ...]:
    """The continuous lifetimes in a value that is no Random."""
    if isinstance(value, Continuous):
        return (value,)
    return value.parts if isinstance(value, Derived) else ()


Value = bool | int | frozenset[int] | Real | float | Random | Continuous | Derived

DEFAULTS: dict[Sort, Value] = {
    INDEX: 0,
    SET: frozenset(),
    REAL: Fraction(0),
    LIFE: NEVER,
    EVENT: False,
    PROP: False,
}


@dataclass(frozen=True, eq=False)
class FiniteModel:
    """A value for every variable, over a product of finitely many independent factors and sources.

    A factor is given by the probabilities of its outcomes; with no factor or source there is one
    outcome. A cell that is not listed has its sort's value in DEFAULTS. `undefined` may give a
    value to every "div" by 0, and to every "mean_life" that diverges.
    """

    factors: tuple[tuple[Real, ...], ...]
    values: Mapping[Cell, Value]
    undefined: Mapping[str, Fraction] = field(default_factory=dict)
    sources: set[int] = field(default_factory=set, init=False)

    def __post_init__(self) -> None:
        for weights in self.factors:
            if any(not _is_real(w) or w < 0 for w in weights) or sum(weights, Fraction(0)) != 1:
                raise ValueError(f"the weights {weights} are not Fractions ≥ 0 that sum to 1")
        for cell, value in self.values.items():
            if cell.variable.family is (cell.at is None) or not self._fits(value, cell):
                raise ValueError(f"{cell} cannot have this value: it is a {cell.variable.sort}")

    def _fits(self, root: Value, cell: Cell) -> bool:
        sort, pending = cell.variable.sort, [(root, -1)]
        seen: set[Random | Derived] = set()
        while pending:
            value, earlier = pending.pop()
            if not isinstance(value, Random):
                if _is_constant(value, sort) or value in seen:
                    continue
                if sort is not LIFE or not parts_of(value):
                    return False
                self.sources.update(part.source for part in parts_of(value))
                if isinstance(value, Derived):
                    if (value.function, len(value.values)) not in pointwise.GATES.values():
                        return False
                    seen.add(value)
                    pending += [(part, len(self.factors)) for part in value.values]
            elif sort not in (LIFE, EVENT) or not earlier < value.factor < len(self.factors):
                return False
            elif value not in seen:
                if len(value.values) != len(self.factors[value.factor]):
                    return False
                seen.add(value)
                pending += [(part, value.factor) for part in value.values]
        return True

    def __getitem__(self, cell: Cell) -> Value:
        return self.values.get(cell, DEFAULTS[cell.variable.sort])

    def to_json(self) -> dict[str, Any]:
        """The whole model; docs/spec/finite-models.md describes the keys."""
        tables: list[dict[str, Any]] = []
        positions: dict[Random | Derived, int] = {}

        def write(value: Value) -> Any:
            if not isinstance(value, Random | Derived):
                return _write_constant(value)
            if value not in positions:
                table: dict[str, Any] = (
                    {"factor": value.factor}
                    if isinstance(value, Random)
                    else {"gate": value.function.__name__}
                )
                table["values"] = [write(v) for v in value.values]
                positions[value] = len(tables)
                tables.append(table)
            return {"table": positions[value]}

        rows = []
        with deep_recursion():
            for cell in sorted(self.values, key=lambda cell: cell.order):
                row: dict[str, Any] = {"name": cell.variable.name, "sort": cell.variable.sort.value}
                row |= {} if cell.at is None else {"index": cell.at}
                rows.append(row | {"value": write(self.values[cell])})
        return {
            "factors": [[str(weight) for weight in weights] for weights in self.factors],
            "values": rows,
            "tables": tables,
            "otherwise": {sort.value: _write_constant(value) for sort, value in DEFAULTS.items()},
        } | (
            {"undefined": {op: str(x) for op, x in self.undefined.items()}}
            if self.undefined
            else {}
        )

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> FiniteModel:
        """The model that `to_json` wrote. Anything else raises ValueError."""
        tables: dict[int, Random | Derived] = {}

        def read(value: Any) -> Value:
            match value:
                case {"table": int(position)}:
                    return tables[position]
                case {"source": source, "rate": str(rate), "shape": shape, "start": str(start)}:
                    return Continuous(source, Fraction(rate), shape, Fraction(start))
                case str():
                    return NEVER if value == "inf" else read_real(value)
                case list():
                    return frozenset(value)
                case int():
                    return value
            raise ValueError(f"{value!r} is no value of a finite model")

        try:
            for position, table in enumerate(data["tables"]):
                parts = tuple(map(read, table["values"]))
                if "gate" in table:
                    tables[position] = Derived(pointwise.GATES[table["gate"]][0], parts)
                else:
                    tables[position] = Random(table["factor"], parts)
            values = {}
            for row in data["values"]:
                variable = Var(row["name"], Sort(row["sort"]), "index" in row)
                values[Cell(variable, row.get("index"))] = read(row["value"])
            factors = tuple(
                tuple(read_real(str(w)) for w in weights) for weights in data["factors"]
            )
            undefined = {op: Fraction(str(x)) for op, x in dict(data.get("undefined", {})).items()}
            return FiniteModel(factors, values, undefined)
        except (KeyError, TypeError, ZeroDivisionError, Exhausted) as error:
            raise ValueError(f"this is no finite model: {error!r}") from None


def _is_real(value: object) -> bool:
    return type(value) in (Fraction, Exponential)


def _is_constant(value: Value, sort: Sort) -> bool:
    if sort is INDEX:
        return type(value) is int and value >= 0
    if sort is SET:
        return isinstance(value, frozenset) and all(_is_constant(i, INDEX) for i in value)
    if sort in (EVENT, PROP):
        return type(value) is bool
    return _is_real(value) or (sort is LIFE and value == NEVER)


def _write_constant(value: Value) -> Any:
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, Continuous):
        return {key: x if isinstance(x, int) else str(x) for key, x in vars(value).items()}
    return value if isinstance(value, int) else str(value)
