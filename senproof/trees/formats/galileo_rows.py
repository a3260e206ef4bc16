"""A statement of Galileo, as a row of words and attributes."""

from dataclasses import dataclass

from senproof.trees.model.expressions import Quantity


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    line: int
    bare: bool

    @property
    def keyword(self) -> str:
        return self.text.lower() if self.bare else ""


@dataclass(frozen=True, slots=True)
class Attribute:
    key: str
    line: int
    value: Quantity | None  # None for quoted text


Row = tuple[Word | Attribute, ...]
