"""The one type of a tree's values: expressions over numbers, parameters and the mission time.

An expression stays as the file wrote it. It may be deep and share its parts, so only `rewritten`
walks it. All else reads its `reduced` form, whose size the readers limit.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar
from weakref import WeakValueDictionary

from senproof.trees.model.arithmetic import (
    INFIX,
    MANY,
    NEAR,
    OPERATIONS,
    Number,
    Overflow,
    Undefined,
    bounded,
    fraction,
)
from senproof.trees.model.built_ins import LAWS, TailPair, law_tails

T = TypeVar("T")

_TIME = "system-mission-time"
RESIDUE = 1e-15  # that rounded numbers can leave in a probability
_VARIABLES = ("t", "s", "n")  # of time, integrals and sums, in the laws that are printed


@dataclass(frozen=True, eq=False, slots=True, weakref_slot=True)
class Call:
    """Made by `call`, so that equal calls are one object.

    `name` is in OPERATIONS or LAWS, or is "ite", or "parameter" with its definition as the
    argument. `label` is a parameter's name, tells one random deviate from another, and marks
    an "ite" that is a case of a switch.
    """

    name: str
    args: tuple[Expression, ...] = field(repr=False)
    label: str
    binary: bool  # it is computed in binary floating point
    size: int  # how many calls it has when written out
    folded: Expression | None  # its reduced form, unless it is that itself
    fault: str  # why it has no value at any time

    def __reduce__(self) -> tuple[object, ...]:
        return call, (self.name, self.args, self.label, self.binary)


Expression = Fraction | str | Call  # a string is a parameter that the user gives a value
Quantity = Expression | float  # a float is short for the decimal that it prints as

_made: WeakValueDictionary[object, Call] = WeakValueDictionary()


def call(name: str, args: Iterable[Quantity], label: str = "", binary: bool = False) -> Call:
    parts = tuple(arg if isinstance(arg, str | Call) else fraction(arg) for arg in args)
    key = (name, parts, label, binary)
    if (found := _made.get(key)) is None:
        size = min(1 + sum(part.size for part in parts if isinstance(part, Call)), MANY)
        try:
            found = Call(*key, size, _folded(*key), "")
        except Undefined as error:
            found = Call(*key, size, None, str(error))
        _made[key] = found
    return found


def reduced(quantity: Quantity) -> Expression:
    """With each constant part as its number, and each random deviate as its mean."""
    if isinstance(quantity, Call):
        return quantity if quantity.folded is None else quantity.folded
    return quantity if isinstance(quantity, str) else fraction(quantity)


def fault_of(quantity: Quantity) -> str:
    return found.fault if isinstance(found := reduced(quantity), Call) else ""


def _folded(name: str, args: tuple[Expression, ...], label: str, binary: bool) -> Expression | None:
    parts = tuple(map(reduced, args))
    numbers = [part for part in parts if isinstance(part, Fraction)]
    for part in parts[:1] if name == "ite" else parts:  # a branch not taken needs no value
        if name == "parameter" or fault_of(part):
            return part
    whole = binary and label and len(numbers) < 3  # older logs have such a switch written out
    if name == "ite" and isinstance(parts[0], Fraction) and not whole:
        return parts[1 if parts[0] else 2]
    if parts != args:
        return reduced(call(name, parts, label, binary))
    if name != _TIME and len(numbers) == len(parts):
        return fraction(_applied(name, numbers, binary))
    if name in LAWS and tuple(numbers) == parts[:-1]:
        _applied(name, [*numbers, Fraction(0)], binary)  # a bad parameter shows before any time
    return None


def _applied(name: str, args: Sequence[Number], binary: bool) -> Number:
    args = [float(arg) if binary else fraction(arg) for arg in args]
    try:
        if name in LAWS:
            failed, working = law_tails(name, args)
            return 1 - fraction(working) if working < NEAR and not binary else failed
        found = bounded(OPERATIONS[name](*args))
        return float(found) if binary else found
    except Undefined:
        raise
    except (ArithmeticError, ValueError) as error:
        shown = ", ".join(f"{float(arg):g}" for arg in args[:9])
        kind = Overflow if isinstance(error, OverflowError) else Undefined
        raise kind(f"{name}({shown}) is no finite number") from None


def _value(expression: Expression, values: Mapping[str, float], time: Number) -> Number:
    if not isinstance(expression, Call):
        return fraction(values[expression]) if isinstance(expression, str) else expression
    name, args = expression.name, expression.args
    if expression.fault:
        raise Undefined(expression.fault)
    if name == _TIME:
        return time
    if name == "ite":
        return _value(args[1] if _value(args[0], values, time) else args[2], values, time)
    return _applied(name, [_value(arg, values, time) for arg in args], expression.binary)


def value(quantity: Quantity, values: Mapping[str, float]) -> Fraction:
    """Of what does not depend on the time; 0 if it is too small for a float. Raises Undefined."""
    found = fraction(_value(reduced(quantity), values, 0))
    return found if float(found) else Fraction(0)


def tails_of(quantity: Quantity, time: Number) -> TailPair:
    """The expression as a probability, and its complement. Raises Undefined."""
    law, time = reduced(quantity), fraction(time)
    binary = isinstance(law, Call) and law.binary
    if isinstance(law, Call) and law.name in LAWS and not law.fault:
        args = (_value(arg, {}, time) for arg in law.args)
        return law_tails(law.name, [float(arg) if binary else fraction(arg) for arg in args])
    found = _value(law, {}, time)
    if not -RESIDUE <= found <= 1 + RESIDUE:
        raise Undefined(f"the probability is {written(found)}, but must be between 0 and 1")
    found = min(max(found, 0), 1)
    return float(found), float(1 - (float(found) if binary else fraction(found)))


def parts_of(expression: Expression) -> Iterator[Expression]:
    """Of a reduced form: itself, and all inside it."""
    yield expression
    for arg in expression.args if isinstance(expression, Call) else ():
        yield from parts_of(arg)


def parameters_of(quantity: Quantity) -> Iterator[str]:
    """Those that the user gives a value. Only infix arithmetic can hold one."""
    if isinstance(quantity, str):
        yield quantity
    elif isinstance(quantity, Call) and quantity.name in INFIX:
        for arg in quantity.args:
            yield from parameters_of(arg)


def rewritten(
    root: Expression, change: Callable[[Expression, list[T]], T], done: dict[Expression, T]
) -> T:
    """`change` gets each distinct part once, with its new arguments. `done` keeps the results."""
    pending = [root]
    while pending:
        part = pending[-1]
        args = part.args if isinstance(part, Call) and part not in done else ()
        if waiting := [arg for arg in args if arg not in done]:
            pending += waiting
        elif pending.pop() not in done:
            done[part] = change(part, [done[arg] for arg in args])
    return done[root]


def written(quantity: Quantity, inner: bool = False) -> str:
    """The quantity as a factor of a formula. A parameter that looks like a variable gets quotes."""
    found = reduced(quantity)
    if isinstance(quantity, Call) and quantity.name in INFIX and (inner or isinstance(found, Call)):
        return f"({quantity.name.join(written(arg, True) for arg in quantity.args)})"
    if isinstance(found, Call):
        args = ", ".join(map(written, found.args))
        return "t" if found is MISSION_TIME else f"{found.name}({args})"
    if isinstance(found, str):
        return f'"{found}"' if found in _VARIABLES else found
    if rest := lost_rest(found):
        return f"(1{-rest:+})"
    digits = repr(float(found)).removesuffix(".0")
    return f"({digits})" if found.numerator < 0 else digits


def lost_rest(number: Fraction) -> float:
    """1 − number, if the number is so near 1 that a float would lose digits of that; else 0."""
    if not 0.5 < float(number) < 2:  # the usual case, without exact arithmetic
        return 0
    return float(1 - number) if abs(1 - number) < NEAR and fraction(float(number)) != number else 0


MISSION_TIME = call(_TIME, ())
