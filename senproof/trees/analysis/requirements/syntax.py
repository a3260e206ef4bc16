"""A requirement as the user writes it: a name, a relation and a number."""

import re
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from senproof.errors import InputError
from senproof.trees.formats.assembly import listed, suggestion
from senproof.trees.model import quoted
from senproof.trees.model.quantities import NUMBER, number

_FORM = re.compile(r"([^<>=]+)(<=|>=|<|>)([^<>=]{1,100})")
_IN_A_LOG = re.compile(r"[0-9]+(\.[0-9]+)?(e-?[0-9]{1,3})?")


class Requirement(NamedTuple):
    """`text` is as it was given, and `str` writes it as a log has it."""

    text: str
    name: str
    relation: str
    number: str

    def __str__(self) -> str:
        return f"{self.name} {self.relation} {self.number}"

    @property
    def limit(self) -> Fraction:
        return Fraction(self.number)

    @property
    def is_ceiling(self) -> bool:
        return self.relation.startswith("<")

    def error(self, message: str) -> InputError:
        return _refusal(self.text, message)


def _refusal(text: str, message: str) -> InputError:
    return InputError(f"the requirement {quoted(text)}: {message}")


def parse(text: str, names: Collection[str]) -> Requirement:
    """Raises InputError."""
    if not isinstance(text, str):
        raise InputError(f"a requirement is one string, such as 'order >= 2', not {text!r}")
    if not (found := _FORM.fullmatch(text.replace("≤", "<=").replace("≥", ">="))):
        form = 'write NAME <= NUMBER, or with <, >= or >, in quotes, as in "order >= 2"'
        raise _refusal(text, form)
    name, relation, digits = map(str.strip, found.groups())
    name = name if name in names or name.lower() not in names else name.lower()
    if name not in names:
        known = f"{quoted(name)} is none of {listed(list(names))}"
        raise _refusal(text, known + suggestion(name, list(names)))
    if not NUMBER.fullmatch(digits):
        raise _refusal(text, f"{quoted(digits)} is no plain number, such as 0.001 or 1e-3")
    try:
        value = number(digits)
    except ValueError as error:
        raise _refusal(text, str(error)) from None
    if value < 0:
        raise _refusal(text, f"{name} is never negative")
    if not _IN_A_LOG.fullmatch(digits):
        digits = f"{Decimal(digits):g}".replace("+", "") if value else "0"
    return Requirement(text, name, relation, digits)
