"""The values that a user gives to a tree's parameters."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from senproof.errors import InputError
from senproof.laws.parameters import LARGEST, checked
from senproof.trees.model import BasicEvent, Element, Tree, place, quoted, setting_text
from senproof.trees.model.expressions import parameters_of


class BadSetting(InputError):
    """An Open-PSA model cannot take a value that the user gives."""


class UnknownSetting(BadSetting):
    """It has nothing of that `name`."""

    name = ""


def checked_values(tree: Tree, values: Mapping[str, float]) -> dict[str, float]:
    """An Open-PSA model must have been read with them: see `formats.with_settings`."""
    if tree.format == "xml" and values.items() <= tree.settings.items():
        return dict(tree.settings)
    for name, value in values.items():
        if name not in tree.parameters:
            known = ", ".join(map(quoted, list(tree.parameters)[:20])) or "none"
            raise InputError(f"{tree.source}: no param is named {quoted(name)}; it has {known}")
        if isinstance(value, bool):
            raise InputError(f"the param {quoted(name)} takes a number, not {setting_text(value)}")
    return {name: one_value(name, value) for name, value in values.items()}


def one_value(name: str, value: float) -> float:
    """A truth value as it is, or a finite number as a float. Raises InputError."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if np.ndim(checked(value, f"the param {quoted(name)}", -LARGEST)):
        raise InputError(f"the param {quoted(name)} takes one number")
    return float(value)


def checked_states(limit: int) -> int:
    if type(limit) is not int or limit < 1:
        raise InputError(f"the limit on states must be a whole number from 1, not {limit!r}")
    return limit


def unset(elements: Iterable[Element], values: Mapping[str, float]) -> Iterator[str]:
    """The parameters that these elements use, and that have no value."""
    for element in elements:
        used = (
            element.attributes.values()
            if isinstance(element, BasicEvent)
            else [element.probability]
        )
        yield from (name for part in used for name in parameters_of(part) if name not in values)


def require_values(tree: Tree, elements: Iterable[Element], values: Mapping[str, float]) -> None:
    for name in unset(elements, values):
        raise InputError(
            f"{place(tree.source, tree.parameters[name])}: the param {quoted(name)} "
            f"has no value, and numbers need one: give --set {name}=VALUE, or ask for "
            "the formula alone, without --time"
        )
