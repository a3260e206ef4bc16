"""Witnesses and counterexamples, and how they read in the user's own names."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from senproof.finite_models.budget import Undefined
from senproof.finite_models.exponentials import Exponential, Real
from senproof.finite_models.failure import Failure
from senproof.finite_models.model import (
    NEVER,
    Cell,
    Continuous,
    Derived,
    FiniteModel,
    Random,
    Value,
)
from senproof.finite_models.quotients import Quotient
from senproof.terms import EVENT, LIFE, REAL, SET, Term, apply, nat, num, var
from senproof.terms.printing import text

MAX_LINES = 12
MAX_LISTED = 8
MAX_FORMULA = 160


@dataclass(frozen=True, eq=False)
class Witness:
    """A model in which every hypothesis was evaluated exactly, and holds."""

    model: FiniteModel
    in_full: bool = False  # a lifetime is given by its values, and never by P(X ≤ t)

    def lines(self) -> list[str]:
        """The model in plain text. A large one is abridged; `to_json` is always complete."""
        constants, groups = self._parts
        lines = [*constants, *(full for full, _ in groups)]
        if len(self.model.factors) + len(self.model.sources) > 1:
            lines.append("apart from what is shown together, everything is independent")
        return lines or ["the statement has no variable that needs a value"]

    def __str__(self) -> str:
        constants, groups = self._parts
        parts = [*constants, *(brief for _, brief in groups)]
        separator = "; " if self.in_full or any(" with " in part for part in parts) else ", "
        return separator.join(parts) or "any values"

    def to_json(self) -> dict[str, Any]:
        """The complete model, which FiniteModel.from_json reads, and its `lines`."""
        return {"lines": self.lines(), **self.model.to_json()}

    @cached_property
    def _parts(self) -> tuple[list[str], list[tuple[str, str]]]:
        return list(_constants(self.model)), _distributions(self.model, self.in_full)


@dataclass(frozen=True, eq=False)
class Counterexample:
    """A model in which, by exact evaluation, every hypothesis holds and the claim does not."""

    model: FiniteModel
    reason: str
    note: str = ""  # what the user may have meant
    in_full: bool = False  # as for a witness

    def lines(self) -> list[str]:
        """The model in plain text, then what the claim comes to in it."""
        model = Witness(self.model, self.in_full).lines() if self.model.values else []
        return [*model, self.reason] + [self.note] * bool(self.note)

    def __str__(self) -> str:
        reason = f"{self.reason}. {self.note}" if self.note else self.reason
        return f"{Witness(self.model, self.in_full)}: {reason}" if self.model.values else reason

    def to_json(self) -> dict[str, Any]:
        """The complete model, which FiniteModel.from_json reads, and its `lines`."""
        return {"lines": self.lines(), **self.model.to_json()}


def explain(failure: Failure, claim: Term, one_outcome: bool) -> str:
    """What the claim comes to."""
    part, sides = failure.part, [show(side) for side in failure.sides]
    formula = _formula(part, failure.scope)
    if not sides:
        reason = "the claim is false" if part is claim else f"the claim's part {formula} is false"
        if failure.probability is None:
            return reason
        return f"{reason} at outcomes that have probability {show(failure.probability)}"
    if part.op == "proper":
        reason = f"the lifetime is {sides[0]}"
    elif part.args[0].sort is EVENT:
        occurs, other = ("left", "right") if failure.sides[0] else ("right", "left")
        reason = f"the event on the {occurs} side occurs, the one on the {other} side does not"
    else:
        reason = f"the left side is {sides[0]}, the right side {sides[1]}"
        left, right = failure.sides
        if (
            isinstance(left, Real | Quotient)
            and isinstance(right, Real | Quotient)
            and "about" in reason
        ):
            reason += f", and they differ by {show(max(left, right) - min(left, right))}"
    if failure.outcome is not None and not one_outcome:
        reason = f"at some outcome {reason}"
    return reason if part is claim else f"in {formula}, {reason}"


def without_value(cause: Undefined, stand_ins: Mapping[str, Fraction]) -> str:
    """What a counterexample says first if it rests on a value of which nothing is known."""
    what = {"div": "a quotient by 0", "mean_life": "a mean life that diverges"}
    names = {**what, cause.term.op: "it"}
    taken = " and ".join(
        f"{show(stand_ins[op])} for {names[op]}"
        for op in sorted(stand_ins, key=lambda op: op != cause.term.op)
    )
    formula = _formula(cause.term, cause.scope)
    return f"the cause is {what[cause.term.op]}, {formula}, of which nothing is known: with {taken}"


def _formula(term: Term, scope: tuple[Any, ...]) -> str:
    for value in scope:
        real = num(value) if isinstance(value, Fraction) else var("·", REAL)
        term = apply(term, nat(value) if isinstance(value, int) else real)
    formula = text(term)
    return formula if len(formula) <= MAX_FORMULA else formula[:MAX_FORMULA] + "…"


def show(value: Value | Quotient) -> str:
    if isinstance(value, Continuous):
        law = f"exponential with rate {show(value.rate)}"
        if value.shape > 1:
            law = f"Weibull with Rel(s) = exp(−{show(value.rate)}·s^{value.shape})"
        return f"{show(value.start)} plus a time that is {law}" if value.start else law
    if isinstance(value, Quotient):
        return _about(value.near())
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, frozenset):
        return "{" + _listed([str(member) for member in sorted(value)]) + "}"
    if isinstance(value, Exponential):
        return _exponential(value) if len(value.terms) < 3 else _about(value.near())
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) > 10**20:
        return _about(value)
    return "+∞" if value == NEVER else str(value).replace("-", "−")


def _about(value: Fraction) -> str:
    rounded = Context(prec=6).divide(Decimal(value.numerator), Decimal(value.denominator))
    return f"about {rounded}".replace("-", "−")


def _exponential(value: Exponential) -> str:
    parts = []
    for q, c in sorted(value.terms, key=lambda term: term[1] < 0):
        factors = [show(abs(c))] * (abs(c) != 1 or not q) + [f"exp({show(q)})"] * bool(q)
        parts.append(("− " if c < 0 else "+ ") + "·".join(factors))
    written = " ".join(parts).removeprefix("+ ")
    return _about(value.near()) if "about" in written else written


def _listed(items: Sequence[str], most: int = MAX_LISTED) -> str:
    if len(items) <= most:
        return ", ".join(items)
    return f"{', '.join(items[: most - 1])}, … ({len(items) - most + 1} more)"


def _in_order(cells: Iterable[Cell]) -> list[Cell]:
    return sorted(cells, key=lambda cell: (cell.variable.sort is not SET, cell.order))


def _constants(model: FiniteModel) -> Iterator[str]:
    cells = _in_order(
        c
        for c, value in model.values.items()
        if not isinstance(value, Random | Continuous | Derived)
    )
    for random in (False, True):
        chosen = [cell for cell in cells if (cell.variable.sort in (LIFE, EVENT)) is random]
        if chosen:
            yield _listed([f"{cell} = {show(model[cell])}" for cell in chosen], 3 * MAX_LISTED)


def _distributions(model: FiniteModel, in_full: bool) -> list[tuple[str, str]]:
    """For each factor a full and a brief sentence. Single cells with one law share theirs."""
    columns: dict[int, dict[Cell, tuple[Value, ...]]] = {}
    derived, continuous = [], {}
    for cell in _in_order(model.values):
        value = model[cell]
        parts = value.values if isinstance(value, Random) else ()
        if isinstance(value, Derived) or any(isinstance(part, Random | Derived) for part in parts):
            derived.append(str(cell))
        elif isinstance(value, Random):
            columns.setdefault(value.factor, {})[cell] = value.values
        elif isinstance(value, Continuous):
            continuous[cell] = value
    sentences = [(sentence, sentence) for sentence in _continuous(continuous)]
    alike: dict[tuple[Any, ...], list[Cell]] = {}
    for factor, table in columns.items():
        if len(table) == 1:
            ((cell, column),) = table.items()
            alike.setdefault((cell.variable.sort, column, model.factors[factor]), []).append(cell)
        else:
            rows = [f"({_listed([show(v) for v in r])})" for r in zip(*table.values(), strict=True)]
            law = _law(rows, model.factors[factor])
            sentence = f"({_listed([str(cell) for cell in table])}) is {law}"
            sentences.append((sentence, sentence))
    instants = [cell for cell in model.values if cell.variable.sort is REAL and not in_full]
    sentences += [_single(model, instants, cells, *key[1:]) for key, cells in alike.items()]
    if derived:
        sentence = f"{_listed(derived)}: as the hypotheses define"
        sentences.insert(0, (sentence, sentence))
    if len(sentences) > MAX_LINES:
        rest = f"… ({len(sentences) - MAX_LINES + 1} more distributions)"
        sentences[MAX_LINES - 1 :] = [(rest, rest)]
    return sentences


def _continuous(lifetimes: Mapping[Cell, Continuous]) -> Iterator[str]:
    """The lifetimes of each law, and then each that shares its source with an earlier one."""
    laws: dict[str, list[str]] = {}
    for cell, life in lifetimes.items():
        laws.setdefault(show(life), []).append(str(cell))
    for law, names in laws.items():
        yield f"{'each of ' * (len(names) > 1)}{_listed(names)} is {law}"
    first: dict[int, Cell] = {}
    for cell, life in lifetimes.items():
        if (other := first.setdefault(life.source, cell)) is not cell:
            ratio = lifetimes[other].rate / life.rate
            shift = life.start - ratio * lifetimes[other].start
            line = (
                f"{show(ratio)}·" * (ratio != 1) + str(other) + f" + {show(shift)}" * (shift != 0)
            )
            yield f"{cell} = {line.replace('+ −', '− ')} at every outcome"


def _law(values: Sequence[str], weights: Sequence[Real]) -> str:
    if len(set(weights)) == 1 and len(values) <= MAX_LISTED:
        return f"{' or '.join(values)} with probability {show(weights[0])} each"
    pairs = zip(values, weights, strict=True)
    return _listed([f"{value} with probability {show(weight)}" for value, weight in pairs])


def _single(
    model: FiniteModel,
    instants: list[Cell],
    cells: list[Cell],
    column: tuple[Any, ...],
    weights: tuple[Real, ...],
) -> tuple[str, str]:
    names = _listed([str(cell) for cell in cells])
    subject = f"each of {names}" if cells[1:] else names
    full = f"{subject} is {_law([show(value) for value in column], weights)}"
    if any(isinstance(value, Continuous) for value in column):
        if weights[1:] == (Fraction(0),):
            full = f"{subject} is {show(column[0])}, but {show(column[1])} with probability 0"
        return full, full
    if len(instants) != 1 or cells[0].variable.sort is not LIFE or len(column) != 2:
        return full, full
    failed = [w for v, w in zip(column, weights, strict=True) if v <= model[instants[0]]]
    if len(failed) != 1:
        return full, full
    shown = [f"P({cell} ≤ {instants[0]})" for cell in cells]
    values = f"{subject} is {show(min(column))} or {show(max(column))}"
    if len(shown) > 4:
        brief = f"P(· ≤ {instants[0]}) = {show(failed[0])} for {subject}"
        return (
            f"{values}, and has failed by {instants[0]} with probability {show(failed[0])}",
            brief,
        )
    brief = " = ".join([*shown, show(failed[0])])
    return f"{brief}: {values}", brief
