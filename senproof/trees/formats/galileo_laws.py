"""A basic event from attributes in Galileo's words, which diagrams use too."""

from collections.abc import Sequence

from senproof.errors import InputError
from senproof.trees.formats import assembly
from senproof.trees.formats.galileo_rows import Attribute, Word
from senproof.trees.model import (
    BasicEvent,
    Distribution,
    Element,
    place,
    quoted,
)
from senproof.trees.model.expressions import Quantity, parameters_of, reduced
from senproof.trees.model.quantities import RANGES
from senproof.trees.model.rounding import IN_FLOATS, admitted

_DISTRIBUTIONS: dict[frozenset[str], Distribution] = {
    frozenset(): "none",
    frozenset({"lambda"}): "exponential",
    frozenset({"lambda", "phases"}): "erlang",
    frozenset({"prob"}): "fixed",
    frozenset({"rate", "shape"}): "weibull",
    frozenset({"mean", "stddev"}): "lognormal",
}
# attribute -> (what it stands for, the value at which it has no effect)
_OTHER_ATTRIBUTES: dict[str, tuple[str, float | None]] = {
    "cov": ("imperfect coverage", 1),
    "res": ("restoration", 0),
    "repl": ("replication", 1),
    "interval": ("an inspection threshold", None),
    "aph": ("a phase-type law in another file", None),
}
LAW_WORDS = (*RANGES, *_OTHER_ATTRIBUTES, "scale", "transient")


class LawReader:
    """`symbols` has each use of a parameter."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.symbols: list[tuple[str, Attribute]] = []
        self.remarks = assembly.Remarks()

    def error(self, at: Word | Attribute | Element, message: str) -> InputError:
        return InputError(f"{place(self.source, at.line)}: {message}")

    def basic_event(self, head: Word, parts: Sequence[Word | Attribute]) -> BasicEvent:
        attributes: dict[str, Quantity] = {}
        for part in parts:
            if isinstance(part, Word):
                stray = f"{quoted(part.text)} stands among the attributes of {quoted(head.text)}"
                raise self.error(part, f"{stray}; is a ; missing?")
            try:
                self.attribute(part, attributes)
            except ValueError as error:
                raise self.error(part, f"{quoted(head.text)}: {error}") from None
        if "lambda" in attributes and reduced(attributes.get("prob", 1.0)) == 0:
            del attributes["prob"]
            message = (
                f"prob=0 beside the lambda= of {quoted(head.text)} is taken as no failure at the "
                "start, so lambda= alone gives the law"
            )
            self.remarks.add("prob", str(self.error(head, message)))
        if reduced(attributes.get("repair", 1.0)) == 0:
            del attributes["repair"]
        transient = bool(attributes.pop("transient", False))
        given = [key for key in attributes if key not in ("dorm", "repair")]
        distribution = _DISTRIBUTIONS.get(frozenset(given))
        if distribution is None:
            has = " with ".join(f"{key}=" for key in given)
            raise self.error(
                head,
                f"{quoted(head.text)} has {has}, which is not supported. Give lambda=, "
                "lambda= with phases=, prob=, rate= with shape=, or mean= with stddev=",
            )
        return BasicEvent(head.text, head.line, distribution, attributes, transient)

    def attribute(self, part: Attribute, attributes: dict[str, Quantity]) -> None:
        key, value = part.key, part.value
        if key in _OTHER_ATTRIBUTES:
            meaning, neutral = _OTHER_ATTRIBUTES[key]
            if value is None or value != neutral:
                raise ValueError(f"{key}= ({meaning}) is not supported")
            return
        if key == "scale":
            raise ValueError('unknown attribute "scale"; the scale of a Weibull law is rate=')
        if key not in RANGES and key != "transient":
            raise ValueError(
                f"unknown attribute {quoted(key)}{assembly.suggestion(key, list(RANGES))}"
            )
        if key in attributes:
            raise ValueError(f"{key}= is given twice")
        if key != "transient":
            attributes[key] = self.quantity(key, part)
        elif value in (0, 1, "false", "true"):
            attributes[key] = float(value in (1, "true"))
        else:
            raise ValueError("transient= takes 0 or 1")

    def quantity(self, attribute: str, part: Attribute) -> Quantity:
        if part.value is None:
            raise ValueError(f"{part.key}= takes a number, without quotation marks")
        symbols = [(symbol, part) for symbol in parameters_of(part.value)]
        self.symbols += symbols
        found = part.value if symbols else admitted(attribute, part.value)
        if found is not part.value:
            self.remarks.add(IN_FLOATS, str(self.error(part, f"{part.key}= {IN_FLOATS}")))
        return found
