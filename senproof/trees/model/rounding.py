"""A file's arithmetic in binary floating point, as other tools and older logs have it."""

from dataclasses import replace
from fractions import Fraction

from senproof.trees.model import Element, Gate, Tree
from senproof.trees.model.arithmetic import JUMPING, fraction
from senproof.trees.model.expressions import Call, Expression, Quantity, call, reduced, rewritten
from senproof.trees.model.quantities import checked_value

IN_FLOATS = "has a value that is allowed only when rounded to floating point, and so it is rounded"


def rounded(tree: Tree) -> Tree:
    done: dict[Expression, Expression] = {}

    def element(old: Element) -> Element:
        if isinstance(old, Gate):
            return replace(old, probability=in_floats(old.probability, done))
        if old.law is not None:
            return old.with_law(in_floats(old.law, done))
        return replace(old, attributes={k: in_floats(q, done) for k, q in old.attributes.items()})

    return replace(tree, elements={name: element(old) for name, old in tree.elements.items()})


def in_floats(quantity: Quantity, done: dict[Expression, Expression]) -> Quantity:
    return rewritten(quantity, _part, done) if isinstance(quantity, Call | Fraction) else quantity


def admitted(attribute: str, constant: Quantity) -> Quantity:
    """As it is, or rounded if the attribute can have only that value. Raises ValueError."""
    try:
        checked_value(attribute, constant, {})
    except ValueError as error:
        try:
            checked_value(attribute, constant := in_floats(constant, {}), {})
        except ValueError:
            raise error from None
    return constant


def _part(part: Expression, args: list[Expression]) -> Expression:
    if isinstance(part, Fraction):
        return fraction(float(part))
    if isinstance(part, str) or not args:
        return part
    if part.name in JUMPING and isinstance(reduced(part), Fraction):
        return part  # a residue that decided a comparison gave a wrong figure, not a rounded one
    return call(part.name, args, part.label, binary=True)
