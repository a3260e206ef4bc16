"""The values that a user gives to a tree's parameters."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from senproof.errors import InputError
from senproof.laws.parameters import LARGEST, checked
from senproof.trees.model import BasicEvent, Element, Tree, place, quoted
from senproof.trees.model.expressions import parameters_of


def checked_values(tree: Tree, values: Mapping[str, float]) -> dict[str, float]:
    for name, value in values.items():
        if name not in tree.parameters:
            known = ", ".join(map(quoted, list(tree.parameters)[:20])) or "none"
            fixed = ", since Open-PSA's parameters are fixed by the file" * (tree.format == "xml")
            raise InputError(
                f"{tree.source}: no param is named {quoted(name)}; it has {known}{fixed}"
            )
        if np.ndim(checked(value, f"the param {quoted(name)}", -LARGEST)):
            raise InputError(f"the param {quoted(name)} takes one number")
    return {name: float(value) for name, value in values.items()}


def shared_values(trees: Sequence[Tree], values: Mapping[str, float]) -> dict[str, float]:
    """Each must be a parameter of one of the trees."""
    found: dict[str, float] = {}
    for name, value in values.items():
        tree = next((tree for tree in trees if name in tree.parameters), trees[-1])
        found |= checked_values(tree, {name: value})
    return found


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
            "the formula alone, without --time and --mttf"
        )
